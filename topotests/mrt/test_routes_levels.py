# SPDX-License-Identifier: GPL-2.0-or-later
"""Which island carries an address, with two levels and with multi-topology.

    r1 ---- r2 ---- r4        r1, r2 and r3 run both levels, and r4 only level 2
      \\    /                  the r1-r2 link has no IPv6
        r3
"""

import pytest

from harness import Topology, colours, wait_for, wait_until
from harness.colours import COLOURS, PROFILE, address

IPV6_PROFILE = f"{PROFILE} topology ipv6-unicast"


def topology():
    isis = [PROFILE, IPV6_PROFILE, "mrt convergence-bounds 200 200"]
    plan = Topology(level=3, multi_topology=True, isis=isis)
    plan.router("r4", level=2)
    plan.link("r1", "r2", config={end: ["no isis topology ipv6-unicast"] for end in ("r1", "r2")})
    plan.path("r1", "r3", "r2", "r4")
    return colours.add_addresses(plan)


def island_of(router, to):
    entry = colours.routes(router).get(to, {})
    return entry.get("state"), entry.get("level"), entry.get("topology")


def ways(router, owner, family):
    return sorted(router.via(address(owner, colour, family)) for colour in COLOURS)


@pytest.fixture(autouse=True)
def settled(lab):
    wait_for(lambda: ways(lab["r1"], lab["r4"], 4), [["to-r2"], ["to-r3"]], timeout=90)


def test_each_family_follows_its_own_topology(lab):
    r1, r2 = lab["r1"], lab["r2"]
    wait_for(lambda: island_of(r1, address(r2, "red")), ("installed", 1, 0))
    wait_for(lambda: island_of(r1, address(r2, "red", 6)), ("installed", 1, 2))
    wait_for(lambda: ways(r1, r2, 4), [["to-r2"], ["to-r3"]])
    wait_for(lambda: ways(r1, r2, 6), [["to-r3"], ["to-r3"]])


def test_level_2_serves_what_level_1_does_not(lab, change):
    r1, r2, r4 = lab["r1"], lab["r2"], lab["r4"]
    assert island_of(r1, address(r4, "red")) == ("installed", 2, 0)
    wait_for(lambda: island_of(r1, address(r2, "red")), ("installed", 1, 0))
    only_level_2 = [f"no {PROFILE}", f"{PROFILE} level-2"]
    change(r1, None, *only_level_2, undo=[f"no {PROFILE}", PROFILE])
    wait_for(lambda: island_of(r1, address(r2, "red")), ("installed", 2, 0))
    wait_for(lambda: ways(r1, r2, 4), [["to-r2"], ["to-r3"]])


def test_ipv6_needs_the_profile_in_its_topology(lab, change):
    r1, r2 = lab["r1"], lab["r2"]
    wait_until(lambda: all(ways(r1, r2, 6)))
    change(r2, None, f"no {IPV6_PROFILE}", undo=[IPV6_PROFILE])
    wait_for(lambda: ways(r1, r2, 6), [[], []])
    assert all(ways(r1, r2, 4))
    assert f'is not advertised without "{IPV6_PROFILE}"' in r2.show("show isis mrt routes")
    assert IPV6_PROFILE in r2.configure_isis(f"mrt address red {address(r2, 'red', 6)}")


def test_a_dead_router_at_the_other_level_contests_nothing(lab, change):
    r1, r2, r4 = lab["r1"], lab["r2"], lab["r4"]
    level_1_only = [f"no {PROFILE}", f"no {IPV6_PROFILE}", f"{PROFILE} level-1"]
    change(r1, None, *level_1_only, undo=[f"no {PROFILE}", PROFILE, IPV6_PROFILE])
    own = f"mrt address red {address(r2, 'red')}"
    change(r2, None, f"mrt address red {r4.loopback}", undo=[own])
    wait_for(lambda: colours.state(r1, r4.loopback), "ordinary-prefix")
    r2.set_link("to-r4", False)
    wait_for(lambda: colours.state(r1, r4.loopback), "installed")
