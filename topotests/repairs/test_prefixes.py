# SPDX-License-Identifier: GPL-2.0-or-later
"""Every kind of prefix is delivered on its repair by the kernels alone, among other routers.

r9 -lan- r1 --- r2 --- r3 --- r7 --- r8     r1 to r5 and r9 have fast reroute. r6 has only colour
   |     |             |      |             addresses, as an older detour does. r7 and r8 are stock.
   +---- r5 --- r6 --- r4 ----+ (60)

r10 and r11 are level 1 only, in a ring with r1 and r5, which join the levels.
"""

import pytest

from harness import STOCK, colours, repairs, wait_for, wait_until
from harness.carrier import cut
from harness.failures import Failure, joined_pairs
from harness.loops import LoopWatch
from harness.mesh_probes import arrives
from harness.reroute import OrdinaryProbes

ANYCAST = ["192.0.2.1", "2001:db8:aaaa::1"]
BESIDE = "10.99.0.4"  # r4's own, within a prefix that leaves the island there.
BEYOND = "10.99.1.1"


def on_loopback(*addresses):
    return [
        "interface lo",
        *(f" {'ipv6' if ':' in one else 'ip'} address {one}" for one in addresses),
        "exit",
    ]


def topology():
    plan = repairs.plan_with_tunnels()
    for name in ("r1", "r5"):
        plan.router(name, level=3, area="49.0002")
    for name in ("r10", "r11"):
        plan.router(name, level=1, area="49.0002")
    plan.router("r3", config=on_loopback(f"{ANYCAST[0]}/32", f"{ANYCAST[1]}/128"))
    plan.router("r4", config=on_loopback(f"{ANYCAST[0]}/32", f"{ANYCAST[1]}/128", f"{BESIDE}/32"))
    plan.router("r7", flavour=STOCK)
    plan.router("r8", flavour=STOCK, config=on_loopback(f"{BEYOND}/16"))
    plan.path("r1", "r2", "r3", "r7", "r8")
    plan.path("r5", "r6", "r4", "r3")
    plan.link("r4", "r7", 60)
    plan.lan("lan", ["r1", "r5", "r9"], dis="r5")
    plan.link("r9", "r2", 40)
    plan.link("r1", "r10")
    plan.link("r10", "r11")
    plan.link("r11", "r5")
    plan.nodes["r6"].isis.append(colours.PROFILE)
    colours.add_addresses(plan, ["r6"])
    return repairs.protect(plan, ["r1", "r2", "r3", "r4", "r5", "r9", "r10", "r11"])


def protectors(lab):
    return [router for router in lab.routers.values() if repairs.COMMAND in router.plan.isis]


def is_ready(lab):
    def settled(router):
        reasons = {one.get("reason") for one in repairs.instance(router)["repairs"]}
        return (
            colours.is_still(router)
            and repairs.is_still(router)
            and not reasons & {"no-trees", "inactive"}
        )

    links = colours.link_count(lab.topology) - 6
    level_2 = [lab[name] for name in ("r2", "r3", "r4", "r6", "r9")]
    return colours.agree_on_links(level_2, links) and all(map(settled, protectors(lab)))


@pytest.fixture
def ready(lab):
    lab.wait_converged()
    wait_until(lambda: is_ready(lab), timeout=120)
    return lab


def loopbacks(router):
    return [router.loopback, router.loopback6]


# The router that repairs, the end that goes down, the sink, its addresses and the repair.
CASES = {
    "several homes": ("r2", ("r3", None), "r4", lambda lab: ANYCAST, ("tunnel", "node")),
    "beyond the island": (
        "r2",
        ("r3", None),
        "r8",
        lambda lab: [*loopbacks(lab["r8"]), BEYOND],
        ("tunnel", "node"),
    ),
    "beside an exit": ("r2", ("r3", None), "r4", lambda lab: [BESIDE], ("tunnel", "node")),
    "the last link": (
        "r3",
        ("r7", "to-r3"),
        "r8",
        lambda lab: loopbacks(lab["r8"]),
        ("tunnel", "link"),
    ),
    "a LAN": ("r9", ("r9", "lan"), "r5", lambda lab: loopbacks(lab["r5"]), ("tunnel", "link")),
    "the default route": (
        "r10",
        ("r1", "to-r10"),
        "r3",
        lambda lab: loopbacks(lab["r3"]),
        ("tunnel", "node"),
    ),
    "level 1 from both": ("r1", ("r10", "to-r1"), "r11", lambda lab: loopbacks(lab["r11"]), None),
}


def cover(router, prefix):
    entry = repairs.repair(router, prefix)
    return entry.get("by", entry.get("reason")), entry.get("protects")


@pytest.mark.parametrize("case", CASES)
def test_delivery(ready, case):
    lab = ready
    source, (failed, interface), sink, addresses, expected = CASES[case]
    for address in addresses(lab) if expected else ():
        default = "::/0" if ":" in address else "0.0.0.0/0"
        prefix = {"the default route": default}.get(
            case, "10.99.0.0/16" if address == BEYOND else address
        )
        wait_for(lambda: cover(lab[source], prefix), expected)
    ends = [end for end in lab[failed].interfaces.values() if interface in (None, end.name)]
    wait_until(lambda: all(repairs.own_routes(router) for router in protectors(lab)))
    with repairs.cut_while_frozen(lab, *ends):
        assert [one for one in addresses(lab) if not arrives(lab[source], lab[sink], one)] == []


def test_no_tunnel_goes_to_a_router_that_does_not_unwrap(ready):
    entry = repairs.repair(ready["r5"], ready["r6"].loopback)
    assert (entry["protects"], entry["reason"]) == ("none", "no-tunnel-end")
    assert "r6 takes no tunnel" in ready["r5"].show("show isis mrt repairs")


def test_a_colour_route_is_never_repaired(ready):
    """r10's default route, and its standby, cover every colour address."""
    r10 = ready["r10"]
    # isisd would send probes through the tunnels.
    with cut(ready, ready["r11"].interfaces["to-r10"]), r10.isisd.frozen():
        sent = repairs.wrapped_octets(r10)
        for family in (4, 6):
            delivered = [
                arrives(
                    r10, ready["r11"], colours.address(ready["r11"], colour, family), timeout=0.2
                )
                for colour in colours.COLOURS
            ]
            assert sorted(delivered) == [False, True]
        assert repairs.wrapped_octets(r10) == sent


def test_all_converge_together(ready):
    lab = ready
    failure = Failure((lab["r3"].interfaces["to-r7"],))
    level_2 = [router for router in lab.routers.values() if router.plan.level == 2]
    pairs = [pair for pair in joined_pairs(lab, failure) if set(pair) <= set(level_2)]
    with OrdinaryProbes(lab) as probes, cut(lab, *failure.ends):
        wait_for(lambda: lab["r3"].via(lab["r8"]), ["to-r4"])

        def lost_in_a_round():
            number = probes.send_round()
            return probes.lost_rounds(pairs, range(number, number + 1))

        wait_for(lost_in_a_round, {})


def test_a_route_is_not_held_against_a_router_that_has_turned_round(ready, change):
    """r6 takes no turn, and sends r4's packets back to r5 as soon as its link is cut."""
    r4, r5 = ready["r4"], ready["r5"]
    change(r5, None, "mrt convergence-bounds 60000 60000")
    assert r5.via(r4) == ["to-r6"]
    with cut(ready, r4.interfaces["to-r6"]):
        wait_for(lambda: r5.via(r4), ["lan"], timeout=10)
        assert repairs.instance(r5)["holding"]


def test_an_unwrapped_packet_is_not_wrapped_again(ready):
    """With both ways out down, r3 and r4 would each repair to the other.

    It comes last, since stock zebra 10.7 can fail to install r7's routes when the links return.
    """
    lab = ready
    ways_out = lab["r7"].interfaces.values()
    with LoopWatch(lab.routers.values()) as loops, repairs.cut_while_frozen(lab, *ways_out):
        assert not any(
            arrives(lab["r2"], lab["r8"], one, timeout=0.2) for one in loopbacks(lab["r8"])
        )
        assert not loops.expired()
