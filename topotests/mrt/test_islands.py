# SPDX-License-Identifier: GPL-2.0-or-later
"""Real routers agree on the island and its root, and an unpatched one among them is unharmed.

    r1 == r2 -- r3 -- r6 (stock) -- x
     |     |    |
     +--- lan --+-- r4 -- r5

The tests run in order; the first turns MRT on.
"""

import time

from harness import STOCK, Topology, holds, mrt, tlvs, wait_for, wait_until

OURS = ["r1", "r2", "r3", "r4", "r5"]
SEGMENT_ROUTING = ["segment-routing on", "segment-routing global-block 17000 17999"]


def topology():
    plan = Topology()
    plan.router("r1", isis=SEGMENT_ROUTING)
    plan.router("r6", flavour=STOCK)
    plan.host("x")
    plan.link("r1", "r2")
    plan.link("r1", "r2", 20)
    plan.path("r2", "r3", "r6", "x")
    plan.lan("lan", ["r1", "r2", "r3", "r4"], dis="r2")
    plan.link("r4", "r5")
    return plan


def expect_island(lab, members, root, **key):
    """Every member must name these members and this root."""
    __tracebackhide__ = True
    expected = ([lab[name].system_id for name in members], lab[root].system_id)
    wait_for(
        lambda: {name: mrt.settled(lab[name], **key) for name in members},
        {name: expected for name in members},
    )


def forwarding_state(lab):
    return {
        name: (router.adjacencies(), router.routes(4), router.routes(6))
        for name, router in lab.routers.items()
    }


def steady_forwarding_state(lab):
    """The state once it has outlasted isisd's timers, which are one second each."""

    def unchanged():
        state = forwarding_state(lab)
        time.sleep(3)
        return state if forwarding_state(lab) == state else None

    return wait_until(unchanged)


def test_turning_mrt_on_changes_no_adjacency_and_no_route(lab):
    r1, r6 = lab["r1"], lab["r6"]
    assert r1.json("show isis mrt json") == {"islands": []}
    before = steady_forwarding_state(lab)
    for router in lab.routers.values():
        router.configure_isis("log-adjacency-changes")
    hellos = lab.capture("r3", "to-r6")
    for name in OURS:
        lab[name].configure_isis("mrt profile 0")
    expect_island(lab, OURS, "r5")
    assert mrt.standing(r1, r6.system_id) == "no M-bit"
    wait_for(
        lambda: sum("MT Router Info" in line for lsp in r6.database() for line in lsp.lines),
        len(OURS),
    )

    mark = hellos.mark()
    holds(lambda: forwarding_state(lab), before, 2)
    assert not wait_until(lambda: hellos.hellos(mark, lab["r3"].system_id))[0].values(229)
    for router in lab.routers.values():
        assert not [line for line in router.log() if "ADJCHANGE" in line]


def test_a_stock_router_floods_our_lsps_intact_and_still_reads_segment_routing(lab):
    r1, r6 = lab["r1"], lab["r6"]
    sent = lab.capture("r1", "lan")
    with lab.neighbour("x") as x:
        r1.configure_isis("mrt profile 0 priority 200")

        def relayed():
            fragments = mrt.fragments_heard(x, r1)
            return tlvs.split(mrt.profile(0, 200))[0] in mrt.sub_tlvs(fragments) and fragments

        # All but the remaining lifetime, which ends at octet 12.
        assert wait_until(relayed)[0].raw[12:] in [lsp.raw[12:] for lsp in sent.lsps()]
    assert any("Global Block Base: 17000 Range: 1000" in line for line in r6.lsps(r1)[0].lines)
    r1.configure_isis("mrt profile 0")


def test_the_root_fails_and_a_better_one_joins(lab):
    r4, r5 = lab["r4"], lab["r5"]
    lab["r2"].configure_isis("mrt profile 0 priority 100")
    r5.configure_isis("mrt profile 0 priority 99")
    expect_island(lab, OURS, "r5")
    r4.set_link("to-r5", False)
    expect_island(lab, OURS[:4], "r2")
    assert mrt.standing(r4, r5.system_id) == "no eligible link"
    r4.set_link("to-r5", True)
    expect_island(lab, OURS, "r5")
    for name in ("r2", "r5"):
        lab[name].configure_isis("mrt profile 0")


def test_ineligible_links_split_the_island(lab):
    r1, r2, r3 = lab["r1"], lab["r2"], lab["r3"]
    r3.configure_interface("lan", "isis mrt ineligible")
    r1.configure_interface("to-r2", "isis mrt ineligible")
    wait_for(
        lambda: mrt.advertisement(r3, r1.system_id)["ineligibleLinks"],
        [{"topology": 0, "neighbor": r2.system_id, "metric": 10}],
    )
    expect_island(lab, ["r1", "r2", "r3"], "r3")
    expect_island(lab, ["r4", "r5"], "r5")

    r2.configure_interface("to-r1-2", "isis mrt ineligible")
    expect_island(lab, ["r1"], "r1")
    expect_island(lab, ["r2", "r3"], "r3")
    assert r1.via(r2) == ["lan", "to-r2"]

    for router, interface in ((r3, "lan"), (r1, "to-r2"), (r2, "to-r1-2")):
        router.configure_interface(interface, "no isis mrt ineligible")
    expect_island(lab, OURS, "r5")


def test_a_link_drained_by_reverse_metric_leaves_the_island(lab):
    r4, r5 = lab["r4"], lab["r5"]
    r5.configure_interface("to-r4", "isis reverse-metric")
    expect_island(lab, OURS[:4], "r4")
    expect_island(lab, ["r5"], "r5")

    r5.configure_interface("to-r4", "isis reverse-metric 5", "isis mrt ineligible")
    wait_for(
        lambda: mrt.advertisement(r4, r5.system_id)["ineligibleLinks"],
        [{"topology": 0, "neighbor": r4.system_id, "metric": 15}],
    )
    expect_island(lab, OURS[:4], "r4")
    r5.configure_interface("to-r4", "no isis reverse-metric", "no isis mrt ineligible")
    expect_island(lab, OURS, "r5")


def test_each_profile_has_its_own_island_and_outsiders_have_reasons(lab):
    r1, r3, r5 = lab["r1"], lab["r3"], lab["r5"]
    r1.configure_isis("mrt profile 221 priority 1", "mrt profile 9")
    r3.configure_isis("mrt profile 221", "mrt profile 9", "no mrt profile 0")
    r5.configure_isis("set-overload-bit")
    expect_island(lab, ["r1", "r2", "r4"], "r4")
    expect_island(lab, ["r1", "r3"], "r1", profile=221)
    expect_island(lab, ["r1", "r3"], "r3", profile=9)
    wait_for(lambda: mrt.settled(r5), ([], None))

    assert mrt.standing(r1, r3.system_id) == "another profile"
    assert mrt.standing(r1, r5.system_id) == "overloaded"
    assert "noTreesReason" in mrt.island(r1, profile=9)
    assert "noTreesReason" not in mrt.island(r1, profile=221)
    assert "Root: r4" in r1.vtysh("show isis mrt").output
    assert "outside, overloaded" in r1.vtysh("show isis mrt routers").output
