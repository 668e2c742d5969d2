# SPDX-License-Identifier: GPL-2.0-or-later
"""What zebra and the kernel make of colour routes and addresses, in a ring of four.

r4's links are unnumbered, so that it has no IPv6 address on them.
"""

import socket

import pytest

from harness import Topology, colours, wait_for, wait_until
from harness.colours import COLOURS, address, state
from harness.failures import ColourProbes, Failure, failing, have_settled
from harness.survival import is_whole


def topology():
    plan = Topology(isis=[colours.PROFILE])
    plan.path("r1", "r2", "r3")
    plan.link("r3", "r4", unnumbered=True)
    plan.link("r4", "r1", unnumbered=True)
    return colours.add_addresses(plan)


@pytest.fixture(autouse=True)
def probes(lab):
    with ColourProbes(lab) as running:
        wait_until(lambda: is_whole(lab, running))
        yield running


def shown(router):
    return router.json("show isis mrt routes json")


def test_installed_means_that_zebra_has_selected_it(lab):
    r1, red = lab["r1"], address(lab["r3"], "red")
    wait_for(lambda: state(r1, red), "installed")
    r1.ip(f"route add blackhole {red}/32 metric 5")
    try:
        wait_for(lambda: state(r1, red), "not-installed")
        assert "not installed by zebra" in r1.show(f"show isis mrt routes {red}/32")
    finally:
        r1.ip(f"route del blackhole {red}/32 metric 5")
    wait_for(lambda: state(r1, red), "installed")


def test_routes_that_a_new_zebra_finds_do_not_beat_new_ones(lab, probes):
    r2 = lab["r2"]
    for daemon in ("zebra", "isisd"):
        r2.stop(daemon, kill=True)
    assert all(r2.via(address(lab["r3"], colour)) for colour in COLOURS)
    r2.daemons["zebra"].options += ["-K600"]
    r2.daemons["zebra"].start()
    r2.daemons["zebra"].wait_ready()
    r2.start("isisd")
    wait_until(lambda: is_whole(lab, probes))
    cut = (lab["r3"].interfaces["to-r4"],)
    with failing(lab, Failure(cut, noisy=cut)):
        wait_until(lambda: have_settled(lab, Failure(cut)))
        wait_until(probes.round_is_whole, timeout=10)


@pytest.mark.parametrize("where, links", [("all", ["to-r2", "to-r4"]), ("to-r2", ["to-r2"])])
def test_even_a_loose_rp_filter_is_warned_of(lab, where, links):
    r1 = lab["r1"]
    assert "rp_filter" not in r1.show("show isis mrt routes")
    r1.must_run("sh", "-c", f"echo 2 >/proc/sys/net/ipv4/conf/{where}/rp_filter")
    try:
        assert "Warning: rp_filter on to-r2 " in r1.show("show isis mrt routes")
        assert shown(r1)["rpFilterInterfaces"] == links
    finally:
        r1.must_run("sh", "-c", f"echo 0 >/proc/sys/net/ipv4/conf/{where}/rp_filter")


def test_a_deprecated_address_is_no_source_and_still_receives(lab, probes):
    r4 = lab["r4"]
    own = [address(r4, colour, 6) for colour in COLOURS]
    near = "2001:db8:fff1:1::1"  # It has more bits in common with red than with the loopback.

    def source():
        with r4.socket(socket.AF_INET6, socket.SOCK_DGRAM) as sender:
            sender.connect((near, 9))
            return sender.getsockname()[0]

    def warnings():
        addresses = shown(r4)["addresses"]
        return {one["address"]: one["warnings"] for one in addresses if one["warnings"]}

    lab["r2"].ip(f"address add {near}/128 dev lo")
    wait_until(lambda: r4.via(near, 6))
    assert source() in own
    assert warnings() == {one: ["source-address"] for one in own}
    r4.ip(*(f"address replace {one}/128 dev lo preferred_lft 0" for one in own))
    assert (source(), warnings()) == (r4.loopback6, {})
    wait_until(probes.round_is_whole)
