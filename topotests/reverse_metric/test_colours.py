# SPDX-License-Identifier: GPL-2.0-or-later
"""A drain and the colour routes: `drained` waits until no colour needs the link."""

import pytest

from harness import Probes, Topology, colours, holds, wait_for, wait_until
from harness import reverse_metric as rm
from harness.colours import COLOURS, PROFILE, address
from harness.reverse_metric import DRAIN


def topology():
    plan = Topology(ipv6=False, isis=[rm.RECEIVE, PROFILE])
    for first, style in ((1, "wide"), (3, "narrow"), (5, "transition")):
        ends = [plan.router(f"r{n}", metric_style=style).name for n in (first, first + 1)]
        plan.link(*ends, 10)
        plan.link(*ends, 20)
    plan.path("r7", "r8", "r9", "r10", "r7")
    return colours.add_addresses(plan)


def colour_links(near, far):
    return [a.via(address(b, c)) for a, b in ((near, far), (far, near)) for c in COLOURS]


def wait_for_colours(near, far):
    wait_until(lambda: all(colour_links(near, far)) and colours.is_still(near))
    assert [f"to-{far}"] in colour_links(near, far)


@pytest.mark.parametrize("near, far", [("r1", "r2"), ("r3", "r4"), ("r5", "r6"), ("r8", "r9")])
def test_unplugging_when_told_loses_no_colour(lab, near, far):
    near, far = lab[near], lab[far]
    wait_for_colours(near, far)
    there = Probes(near, far, [address(far, colour) for colour in COLOURS])
    back = Probes(far, near, [address(near, colour) for colour in COLOURS])
    with there, back:
        near.show(f"isis drain to-{far} 600")
        wait_for(lambda: rm.drain(near, f"to-{far}"), "drained")
        near.set_link(f"to-{far}", False)
        there.wait_sent(500)
    assert [one.report(to).lost for one in (there, back) for to in one.addresses] == [0] * 4
    near.show("clear isis drain")
    near.set_link(f"to-{far}", True)


def test_smaller_offset_leaves_the_link_in_the_trees(lab, change):
    r7, r10 = lab["r7"], lab["r10"]
    wait_until(lambda: colours.agree_on_links([lab[f"r{n}"] for n in (7, 8, 9, 10)], 4))
    change(r7, "to-r10", f"{DRAIN} 1000")
    wait_for(lambda: r7.via(r10) + r10.via(r7), ["to-r8", "to-r9"])
    wait_until(lambda: "colour routes still use" in rm.advice(r7, "to-r10"))
    holds(lambda: rm.drain(r7, "to-r10"), "in-use", 1)
    assert ["to-r10"] in colour_links(r7, r10)


def test_drain_that_splits_the_island(lab, change):
    r7, r8 = lab["r7"], lab["r8"]
    change(lab["r9"], "to-r10", "isis mrt ineligible")
    wait_until(lambda: colours.agree_on_links([r7, r8], 6) or colours.agree_on_links([r7, r8], 3))
    change(r7, "to-r8", DRAIN)
    wait_until(lambda: "different MRT islands" in rm.advice(r7, "to-r8"))
    wait_until(lambda: colours.is_still(r7) and not r7.via(address(r8, "red")))
    holds(lambda: rm.drain(r7, "to-r8"), "in-use", 1.5)
