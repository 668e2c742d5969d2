# SPDX-License-Identifier: GPL-2.0-or-later
"""What `mrt fast-reroute` sets up in the kernel, in a ring of five, and how it is taken down."""

import json
import select
import socket
import struct

import pytest

from harness import colours, holds, repairs, wait_for, wait_until
from harness import reverse_metric as rm
from harness.carrier import cut
from harness.guides import blocks
from harness.mesh_probes import arrives
from harness.reroute import OrdinaryProbes, has_converged, wait_ready

STATE = "show yang operational-data /frr-isisd-mrt:mrt"


def topology():
    plan = repairs.plan_with_tunnels()
    plan.path("r1", "r2", "r3", "r4", "r5", "r1")
    return repairs.protect(plan)


@pytest.fixture(scope="module")
def probes(lab):
    with OrdinaryProbes(lab) as running:
        yield running


@pytest.fixture
def r1(lab, probes):
    wait_ready(lab, probes)
    return lab["r1"]


def footprint(router):
    rules = router.must_run("sh", "-c", "ip -4 rule; ip -6 rule").count(f"proto {repairs.PROTOCOL}")
    return len(repairs.tunnels(router)), rules, bool(repairs.own_routes(router))


SET_UP, NOTHING = (4, 12, True), (0, 0, False)


def test_what_is_shown(lab, r1):
    state = repairs.instance(r1)
    assert (state["prefixes"], state["protected"], state["protectedPercent"]) == (14, 14, 100)
    entry = repairs.repair(r1, lab["r3"].loopback6)
    assert entry == {
        "prefix": f"{lab['r3'].loopback6}/128",
        "level": 2,
        "protects": "node",
        "by": "tunnel",
        "router": lab["r3"].system_id,
        "colour": entry["colour"],
        "address": colours.address(lab["r3"], entry["colour"], 6),
        "primary": [{"neighbor": lab["r2"].system_id, "interface": "to-r2"}],
    }
    assert r1.via(entry["address"]) == ["to-r5"]
    assert "14 of 14 prefixes are protected (100%)" in r1.vtysh("show isis mrt repairs").output
    assert "MRT Tunnel: IPv4 IPv6 (Profile: 221)" in r1.show("show isis database detail r3.00-00")
    (served,) = r1.json(STATE)["frr-isisd-mrt:mrt"]["frr-isisd-mrt-forwarding:fast-reroute"]
    assert served["protected-percent"] == 100
    assert {one["prefix"]: one.get("address") for one in served["repair"]} == {
        one["prefix"]: one.get("address") for one in state["repairs"]
    }


def is_unwrapped(sender, receiver, outer):
    """Whether a wrapped packet that goes to that address reaches a socket behind the tunnel."""
    ipv6 = ":" in outer
    domain = socket.AF_INET6 if ipv6 else socket.AF_INET
    ends = b"".join(
        socket.inet_pton(domain, one.loopback6 if ipv6 else one.loopback)
        for one in (sender, receiver)
    )
    experiment = 253  # A protocol with no checksum.
    if ipv6:
        inner = struct.pack("!IHBB", 6 << 28, 4, experiment, 64) + ends
    else:
        header = struct.pack("!BBHIBB", 0x45, 0, 24, 0, 64, experiment)
        total = sum(struct.unpack("!9H", header + ends))
        inner = header + struct.pack("!H", ~(total + (total >> 16)) & 0xFFFF) + ends
    wrapper = socket.IPPROTO_IPV6 if ipv6 else socket.IPPROTO_IPIP
    with receiver.socket(domain, socket.SOCK_RAW, experiment) as inside:
        with sender.socket(domain, socket.SOCK_RAW, wrapper) as outside:
            outside.sendto(inner + b"mark", (outer, 0))
        return bool(select.select([inside], [], [], 0.5)[0])


def test_only_a_packet_for_a_colour_address_is_unwrapped(lab, r1):
    for family, ordinary in ((4, r1.loopback), (6, r1.loopback6)):
        assert is_unwrapped(lab["r2"], r1, colours.address(r1, "red", family))
        assert not is_unwrapped(lab["r2"], r1, ordinary)


def test_the_guides_configuration(r1):
    r1.configure_isis(f"no {repairs.COMMAND}")
    wait_for(lambda: footprint(r1), NOTHING)
    r1.configure(*blocks("fast-reroute.md")[0].splitlines())
    wait_for(lambda: footprint(r1), SET_UP)


def test_routes_return_after_a_flap_within_the_hold(lab, r1, change):
    """The kernel drops them, while zebra is never told of another next hop."""
    r2 = lab["r2"]
    for router in (r1, r2):
        change(router, None, "mrt convergence-bounds 4000 4000")

    def paths():
        return [r1.via(r2, family) + r2.via(r1, family) for family in (4, 6)]

    wait_for(paths, [["to-r2", "to-r1"]] * 2)
    with cut(lab, r2.interfaces["to-r1"]):
        wait_until(lambda: len(r1.adjacencies()) == len(r2.adjacencies()) == 1)
    wait_for(paths, [["to-r2", "to-r1"]] * 2)
    wait_until(lambda: has_converged(lab))


def test_the_hosts_other_tunnels_are_left_alone(lab, r1):
    for near, far in ((r1, lab["r2"]), (lab["r2"], r1)):
        near.ip(f"link add theirs up type ipip local {near.loopback} remote {far.loopback}")
        near.ip(f"address add 172.16.0.{near.plan.number}/24 dev theirs")
    assert arrives(r1, lab["r2"], "172.16.0.2")
    r1.configure_isis(f"no {repairs.COMMAND}")
    wait_for(lambda: footprint(r1), NOTHING)
    assert arrives(r1, lab["r2"], "172.16.0.2")
    wait_for(lambda: repairs.repair(lab["r2"], r1.loopback).get("reason"), "no-tunnel-end")
    r1.configure_isis(repairs.COMMAND)
    wait_for(lambda: footprint(r1), SET_UP)


@pytest.mark.parametrize("family", [4, 6])
def test_a_full_size_packet_gets_its_icmp_answer(lab, r1, family):
    r3, r5 = lab["r3"], lab["r5"]
    sink = lab["r2"]
    address, headers = (sink.loopback, 28) if family == 4 else (sink.loopback6, 48)
    room = 1480 if family == 4 else 1460
    assert "mtu" in repairs.warnings(r1) and r5.via(sink) == ["to-r1"] != r3.via(sink)
    with repairs.cut_while_frozen(lab, sink.interfaces["to-r1"]):
        assert not arrives(r5, sink, address, 1500 - headers, timeout=0.2)
        assert json.loads(r5.ip(f"route get {address}"))[0]["metrics"] == [{"mtu": room}]
        assert arrives(r5, sink, address, room - headers)


def test_a_tunnel_that_is_removed_is_made_again(lab, r1):
    r1.ip(*(f"link delete {device}" for device in repairs.tunnels(r1)))
    wait_for(lambda: footprint(r1), SET_UP)
    wait_until(
        lambda: all(repairs.standby(r1, one) for one in (lab["r3"].loopback, lab["r3"].loopback6))
    )


def test_reverse_path_filtering(lab, r1):
    setting = "echo {} >/proc/sys/net/ipv4/conf/all/rp_filter"
    r1.must_run("sh", "-c", setting.format(2))
    wait_for(lambda: repairs.repair(lab["r2"], r1.loopback).get("reason"), "no-tunnel-end")
    assert "rp-filter" in repairs.warnings(r1)
    assert repairs.repair(lab["r2"], r1.loopback6)["by"] == "tunnel"
    assert arrives(r1, lab["r3"], lab["r3"].loopback)
    r1.must_run("sh", "-c", setting.format(0))


def test_a_drain(lab, r1, probes):
    assert rm.plan(r1, "interface to-r2")["prefixesLosingRepair"] > 0
    lab["r2"].configure_isis(rm.RECEIVE)
    r1.show("isis drain to-r2 600")
    rounds = probes.run_until(lambda: rm.drain(r1, "to-r2") == "drained", "it is drained")
    with cut(lab, r1.interfaces["to-r2"]):
        probes.run_until(lambda: repairs.is_still(r1) and len(r1.adjacencies()) == 1, "it is out")
    r1.show("clear isis drain")
    end = probes.run_until(
        lambda: r1.via(lab["r2"]) == ["to-r2"] and has_converged(lab), "it is back"
    )
    probes.assert_none_lost(probes.pairs, range(rounds.start, end.stop), "probes lost")


@pytest.mark.parametrize("daemon", ["isisd", "zebra"])
def test_a_crash_leaves_nothing_behind(r1, daemon):
    r1.vtysh("write memory")
    r1.stop("isisd" if daemon == "isisd" else "zebra", kill=True)
    if daemon == "isisd":
        wait_for(lambda: footprint(r1), NOTHING)
    r1.start(daemon)
    wait_for(lambda: footprint(r1), SET_UP)
    holds(lambda: footprint(r1), SET_UP, 1)


def test_the_instance_takes_it_all_with_it(lab, r1):
    r1.configure("no router isis core")
    wait_for(lambda: (footprint(r1), r1.via(lab["r3"])), (NOTHING, []))
