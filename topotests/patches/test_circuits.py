# SPDX-License-Identifier: GPL-2.0-or-later
"""The patches that let a router change its levels, and a LAN its network type."""

import pytest

from harness import PATCHED, Topology, holds, wait_for
from harness.timers import wait_idle


def topology():
    plan = Topology(flavour=PATCHED, level=3, ipv6=False)
    plan.router("r1", level=1)
    plan.router("r2", level=2)
    plan.lan("lan1", ["r1", "r3"], dis="r1")
    plan.lan("lan2", ["r2", "r3"], dis="r2")
    return plan


def levels(router):
    """The level of each adjacency that is up."""
    rows = (line.split() for line in router.show("show isis neighbor").splitlines())
    return sorted(int(row[2]) for row in rows if row[3:4] == ["Up"])


@pytest.mark.parametrize("level, name", [(1, "level-1"), (2, "level-2-only")])
def test_the_default_circuit_type_adds_no_level_to_the_router(lab, change, level, name):
    router = lab[f"r{level}"]
    router.configure_interface(f"lan{level}", f"isis circuit-type {name}", "no isis circuit-type")
    # An adjacency and an election take two hello intervals.
    holds(lambda: levels(router), [level], 3)

    change(router, None, "is-type level-1-2", undo=[f"is-type {name}"])
    wait_for(lambda: levels(router), [1, 2])


def test_a_router_with_a_flexible_algorithm_can_gain_a_level(lab, change):
    r1 = lab["r1"]
    result = r1.vtysh("configure", "router isis core", "flex-algo 128")
    assert result.status == 0 or "FRRouting 8." in r1.show("show version")  # Which has none.
    change(r1, None, "is-type level-1-2", undo=["is-type level-1"])
    wait_for(lambda: r1.via(lab["r2"]), ["lan1"])


def test_a_level_that_returns_at_once_gets_its_neighbours_back(lab, change):
    r1, r3 = lab["r1"], lab["r3"]
    change(r1, None, "is-type level-1-2", undo=["is-type level-1"])
    wait_for(lambda: levels(r3), [1, 2, 2])
    r1.configure_isis("is-type level-1", "is-type level-1-2")
    r1.ip("address add 192.0.2.1/32 dev lo")
    # A second change, so that it is flooded only after r1's first hellos.
    wait_for(lambda: r3.via("192.0.2.1"), ["lan1"])
    r1.ip("address add 192.0.2.2/32 dev lo")
    wait_for(lambda: (lab["r2"].via("192.0.2.2"), levels(r3)), (["lan2"], [1, 2, 2]))


def test_a_prefix_that_both_levels_lose_is_withdrawn(lab, change):
    r1, r3 = lab["r1"], lab["r3"]
    prefix = "192.0.2.3/32"
    change(r1, None, "is-type level-1-2", undo=["is-type level-1"])
    r3.ip(f"address add {prefix} dev lo")
    wait_for(lambda: r1.show("show isis route").count(prefix), 2)
    wait_for(lambda: r1.via("192.0.2.3"), ["lan1"])
    wait_idle([r1, r3], 2)  # A further SPF run between the two levels' would hide the fault.
    r3.ip(f"address del {prefix} dev lo")
    wait_for(lambda: r1.via("192.0.2.3"), [])


def test_a_lan_that_is_shut_can_become_point_to_point(lab, change):
    r2, r3 = lab["r2"], lab["r3"]
    # A member that has lost the election keeps the next one pending.
    wait_for(lambda: r3.via(r2), ["lan2"])
    r3.set_link("lan2", False)
    wait_for(lambda: "State: Up" in r3.show("show isis interface lan2"), False)
    for router in (r2, r3):
        change(router, "lan2", "isis network point-to-point")
    assert ("lan2", "r2") not in r3.adjacencies()

    r3.set_link("lan2", True)
    wait_for(lambda: ("lan2", "r2") in r3.adjacencies(), True)


def test_narrow_prefixes_can_be_shown_as_json(lab, change):
    r2 = lab["r2"]
    change(r2, None, "metric-style transition", undo=["metric-style wide"])
    wait_for(lambda: r2.show("show isis database detail").count(" IP Reachability: 10.255.0.2/"), 2)
    assert r2.json("show isis database detail json")["areas"]
