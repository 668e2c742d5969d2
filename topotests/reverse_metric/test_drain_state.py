# SPDX-License-Identifier: GPL-2.0-or-later
"""The answer to "may I unplug it?", checked against every router's kernel routes.

r1 has two parallel links to r2, a link to the unpatched r3, a cut-link to r4, and a LAN with r5
(the DIS) and r6. r2 is the way around.
"""

import pytest

from harness import STOCK, Topology, holds, wait_for, wait_until
from harness import reverse_metric as rm
from harness.reverse_metric import DRAIN, MAX

IN_IPV6 = "isis topology ipv6-unicast"


def topology():
    plan = Topology(multi_topology=True, isis=[rm.RECEIVE])
    plan.router("r3", flavour=STOCK).isis.clear()
    plan.link("r1", "r2")
    plan.link("r1", "r2")
    plan.path("r1", "r3", "r2")
    plan.link("r1", "r4")
    plan.lan("lan", ["r1", "r5", "r6"], dis="r5")
    plan.path("r5", "r2", "r6")
    return plan


def used(lab, interface):
    """Whether a kernel route to any router leaves r1 by the interface, and whether one enters."""
    end = lab["r1"].interfaces[interface]
    link_local = "fe80::ff:fe00:{:x}".format(end.segment << 8 | end.node.number)
    loopbacks = {one for r in lab.routers.values() for one in (r.loopback, r.loopback6)}

    def next_hops(router):
        tables = {**router.routes(4), **router.routes(6)}
        return {hop for prefix, hops in tables.items() if prefix in loopbacks for hop in hops}

    outward = any(name == interface for name, _ in next_hops(lab["r1"]))
    inward = any(
        next_hops(lab[peer.node.name]) & {(peer.name, end.ipv4), (peer.name, link_local)}
        for peer in end.peers
    )
    return outward, inward


def expect(lab, interface, state, outward, inward):
    __tracebackhide__ = True
    wanted = state, (outward, inward)
    wait_for(lambda: (rm.drain(lab["r1"], interface), used(lab, interface)), wanted)


def text(lab, interface):
    return lab["r1"].show(f"show isis reverse-metric interface {interface}")


def test_none_while_nothing_is_sent(lab):
    for interface in lab["r1"].interfaces:
        expect(lab, interface, "none", True, True)


@pytest.mark.parametrize("drained, other", [("to-r2", "to-r2-2"), ("to-r2-2", "to-r2")])
def test_one_of_two_parallel_links_after_a_flap(lab, change, drained, other):
    r1, r2, r3 = lab["r1"], lab["r2"], lab["r3"]
    r1.set_link(drained, False)
    wait_for(lambda: r3.metrics(r1, r2) + r3.metrics(r2, r1), [10] * 4)
    r1.set_link(drained, True)
    wait_for(lambda: r3.metrics(r1, r2) + r3.metrics(r2, r1), [10] * 8)
    change(r1, drained, DRAIN)
    expect(lab, drained, "drained", False, False)
    expect(lab, other, "none", True, True)
    wait_for(lambda: r3.metrics(r1, r2) + r3.metrics(r2, r1), [10, 10, MAX, MAX] * 2)


def test_parallel_link_that_fails_and_returns_drained_stays_unused(lab, change):
    r1, r2, r3 = lab["r1"], lab["r2"], lab["r3"]
    expect(lab, "to-r2", "none", True, True)
    r1.set_link("to-r2", False)
    wait_for(lambda: r3.metrics(r1, r2) + r3.metrics(r2, r1), [10] * 4)
    wait_until(lambda: " to-r2 " not in r1.show("show isis route"))
    change(r1, "to-r2", DRAIN)
    r1.set_link("to-r2", True)
    wait_for(lambda: r3.metrics(r1, r2) + r3.metrics(r2, r1), [10, 10, MAX, MAX] * 2)
    expect(lab, "to-r2", "drained", False, False)


def test_parallel_link_whose_far_end_ignores_the_tlv(lab, change):
    change(lab["r2"], "to-r1", f"{DRAIN} receive ignore")
    change(lab["r1"], "to-r2", DRAIN)
    expect(lab, "to-r2", "one-way", False, True)


def test_other_parallel_link_raised_at_the_far_end_is_not_mistaken_for_ours(lab, change):
    change(lab["r2"], "to-r1", f"{DRAIN} receive ignore")
    change(lab["r2"], "to-r1-2", f"isis metric {MAX}")
    change(lab["r1"], "to-r2", DRAIN)
    wait_for(lambda: lab["r1"].metrics(lab["r2"], lab["r1"]), [10, 10, MAX, MAX])
    expect(lab, "to-r2", "one-way", False, True)


def test_unpatched_neighbour_keeps_its_adjacency_and_its_direction(lab, change):
    r1, r2, r3 = lab["r1"], lab["r2"], lab["r3"]
    change(r1, "to-r3", DRAIN)
    expect(lab, "to-r3", "one-way", False, True)
    assert ("to-r1", "r1") in r3.adjacencies()
    assert (r2.metrics(r1, r3), r2.metrics(r3, r1)) == ([MAX, MAX], [10, 10])
    assert "r3" in text(lab, "to-r3").replace("to-r3", "")

    change(r3, "to-r1", f"isis metric {MAX}")
    expect(lab, "to-r3", "drained", False, False)


def test_cut_link_stays_in_use(lab, change):
    r1, r4 = lab["r1"], lab["r4"]
    change(r1, "to-r4", DRAIN)
    wait_for(lambda: r1.metrics(r4, r1), [MAX, MAX])
    expect(lab, "to-r4", "in-use", True, True)
    assert "no other path" in text(lab, "to-r4").lower()


def test_offset_that_only_ties_leaves_the_link_in_use(lab, change):
    r1, r2 = lab["r1"], lab["r2"]
    change(r1, "to-r2", "isis metric 5")
    change(r2, "to-r1", "isis metric 5")
    change(r1, "to-r2", f"{DRAIN} 5")
    wait_until(lambda: rm.received(r2, "to-r1"))
    expect(lab, "to-r2", "in-use", True, True)
    r1.configure_interface("to-r2", f"{DRAIN} 6")
    expect(lab, "to-r2", "drained", False, False)


def test_inbound_only_is_one_way(lab, change):
    change(lab["r1"], "to-r2", f"{DRAIN} inbound-only")
    expect(lab, "to-r2", "one-way", True, False)


def test_lan_member_and_a_dis_that_ignores_it(lab, change):
    change(lab["r1"], "lan", DRAIN)
    expect(lab, "lan", "drained", False, False)
    change(lab["r5"], "lan", f"{DRAIN} receive ignore")
    expect(lab, "lan", "one-way", False, True)
    assert "r5" in text(lab, "lan")


def test_link_that_one_topology_still_needs_is_not_drained(lab, change):
    r1 = lab["r1"]
    change(r1, "lan", DRAIN)
    expect(lab, "lan", "drained", False, False)
    for name in ("r5", "r6"):
        change(lab[name], "to-r2", f"no {IN_IPV6}", undo=[IN_IPV6])
        change(lab["r2"], f"to-{name}", f"no {IN_IPV6}", undo=[IN_IPV6])
    expect(lab, "lan", "in-use", True, True)
    wait_for(lambda: r1.via(lab["r5"], 6), ["lan"])
    holds(lambda: (rm.drain(r1, "lan"), "lan" in r1.via(lab["r5"])), ("in-use", False), 1.5)
