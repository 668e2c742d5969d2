# SPDX-License-Identifier: GPL-2.0-or-later
"""Drains that end by themselves: the maintenance window and the drain on link-up."""

import time

import pytest

from harness import Topology, wait_for, wait_until
from harness import reverse_metric as rm
from harness.reverse_metric import DRAIN, MAX


def topology():
    plan = Topology(ipv6=False, isis=[rm.RECEIVE])
    plan.path("r1", "r2", "r3", "r1")
    plan.lan("lan", ["r1", "r4"], dis="r4")
    return plan


def link(lab, far="r2"):
    viewer, r1 = lab["r3"], lab["r1"]
    if far == "r4":
        return viewer.metrics(r1, lab[far]) + viewer.metrics(lab[far], r1, pseudonode=True)
    return viewer.metrics(r1, lab[far]) + viewer.metrics(lab[far], r1)


def run(router, command):
    result = router.vtysh(command)
    assert result.status == 0, result.output


@pytest.fixture(autouse=True)
def undrained(lab):
    run(lab["r1"], "clear isis drain")
    wait_for(lambda: link(lab) + link(lab, "r3") + link(lab, "r4"), [10] * 5 + [0])


def test_timed_drain_ends_by_itself(lab):
    r1, r2 = lab["r1"], lab["r2"]
    with lab.capture("r1", "to-r2") as wire:
        start = time.time()
        run(r1, "isis drain to-r2 4")
        wait_until(lambda: any(hello.values(16) for hello in wire.hellos()))
        wait_for(lambda: wire.hellos(0, r1.system_id)[-1].values(16), [])
        wait_for(lambda: (link(lab), r1.via(r2), r2.via(r1)), ([10, 10], ["to-r2"], ["to-r1"]))
    assert MAX in {entry.metric for lsp in wire.lsps(0, r2.system_id) for entry in lsp.reach()}
    hellos = wire.hellos(0, r1.system_id)
    last = max(index for index, hello in enumerate(hellos) if hello.values(16))
    assert hellos[last + 1].time - start >= 4


def test_timed_drain_shows_its_time_left_and_is_not_stored(lab):
    r1, r2 = lab["r1"], lab["r2"]
    before = r1.running_config()
    run(r1, "isis drain to-r2 600")
    wait_for(lambda: (link(lab), r1.via(r2), r2.via(r1)), ([MAX, MAX], ["to-r3"], ["to-r3"]))
    assert rm.sent(r1, "to-r2")["source"] == "drain"
    wait_until(lambda: 500 < rm.sent(r1, "to-r2")["secondsLeft"] < 599)
    assert "left" in r1.show("show isis reverse-metric interface to-r2")
    assert r1.running_config() == before
    run(r1, "isis drain to-r2 6000")
    assert rm.sent(r1, "to-r2")["secondsLeft"] > 5000


def test_clear_ends_one_drain_or_all(lab):
    r1 = lab["r1"]
    for interface in ("to-r2", "to-r3", "lan"):
        run(r1, f"isis drain {interface} 600")
    wait_for(lambda: link(lab) + link(lab, "r3") + link(lab, "r4"), [MAX] * 6)
    run(r1, "clear isis drain to-r3")
    wait_for(lambda: link(lab) + link(lab, "r3"), [MAX, MAX, 10, 10])
    run(r1, "clear isis drain")
    wait_for(lambda: link(lab) + link(lab, "r4"), [10, 10, 10, 0])


def test_largest_source_is_sent(lab, change):
    r1 = lab["r1"]
    change(r1, "to-r2", f"{DRAIN} 100")
    run(r1, "isis drain to-r2 600")
    wait_for(lambda: link(lab), [MAX, MAX])
    run(r1, "clear isis drain to-r2")
    wait_for(lambda: link(lab), [110, 110])
    assert rm.sent(r1, "to-r2")["source"] == "config"


@pytest.mark.parametrize("interface, far", [("to-r2", "r2"), ("lan", "r4")])
def test_link_up_drain_is_in_the_first_hello_and_lsp(lab, change, interface, far):
    r1, r3 = lab["r1"], lab["r3"]
    change(r1, interface, f"{DRAIN} on-link-up 600")
    r1.set_link(interface, False)
    wait_for(lambda: r3.metrics(r1, lab[far]), [])
    hellos = lab.capture(far, r1.interfaces[interface].peers[0].name)
    with hellos, lab.capture("r3", "to-r1") as flooded:
        r1.set_link(interface, True)
        wait_for(lambda: link(lab, far), [MAX, MAX])
    assert {tuple(one.values(16)) for one in hellos.hellos(0, r1.system_id)} == {(rm.value(MAX),)}
    own = flooded.lsps(0, r1.system_id + ".00")
    assert {entry.metric for lsp in own for entry in lsp.reach(lab[far].system_id)} == {MAX}
    assert rm.sent(r1, interface)["source"] == "link-up"
    assert 500 < rm.sent(r1, interface)["secondsLeft"] <= 600


def test_link_up_drain_ends_by_itself_and_returns_with_the_next_flap(lab, change):
    r1 = lab["r1"]
    change(r1, "to-r2", f"{DRAIN} on-link-up 3")
    for _ in range(2):
        r1.set_link("to-r2", False)
        wait_for(lambda: link(lab), [])
        with lab.capture("r2", "to-r1") as wire:
            r1.set_link("to-r2", True)
            wait_for(lambda: link(lab), [10, 10])
        hellos = wire.hellos(0, r1.system_id)
        assert (hellos[0].values(16), hellos[-1].values(16)) == ([rm.value(MAX)], [])
