# SPDX-License-Identifier: GPL-2.0-or-later
"""In a ring of eight, taking a router or a link out on purpose costs neither colour a packet."""

from functools import partial

import pytest

from harness import Topology, colours, wait_for, wait_until
from harness import reverse_metric as rm
from harness.failures import FAMILIES, ColourProbes, Failure, failing, have_settled, joined_pairs
from harness.survival import is_whole

INSTANCE, LINK = ("configure", "router isis core"), ("configure", "interface to-r5")
CHANGES = {
    "overload": ((*INSTANCE, "set-overload-bit"), (*INSTANCE, "no set-overload-bit")),
    "profile": ((*INSTANCE, f"no {colours.PROFILE}"), (*INSTANCE, colours.PROFILE)),
    "ineligible": ((*LINK, "isis mrt ineligible"), (*LINK, "no isis mrt ineligible")),
    "drain": (("isis drain to-r5 600",), ("clear isis drain",)),
}


def topology():
    plan = Topology(isis=[colours.PROFILE, rm.RECEIVE])
    plan.path(*(f"r{number}" for number in (*range(1, 9), 1)))
    return colours.add_addresses(plan)


@pytest.fixture
def probes(lab):
    with ColourProbes(lab) as running:
        wait_until(partial(is_whole, lab, running))
        yield running


@pytest.mark.parametrize("name", CHANGES)
def test_neither_colour_loses_a_probe(lab, probes, name):
    r1, r4 = lab["r1"], lab["r4"]
    whole_router = name in ("overload", "profile")
    out = Failure(tuple(r4.interfaces.values()) if whole_router else (r4.interfaces["to-r5"],))
    first = probes.send_round()
    for commands, left in zip(CHANGES[name], (out, Failure())):
        assert r4.vtysh(*commands).status == 0
        last = probes.run_until(partial(have_settled, lab, left), r1).stop
        if whole_router and left is out:
            wait_for(lambda: r4.via(colours.address(r1, "red")), [])
            wait_for(lambda: r1.via(colours.address(r4, "red")), [])
    for stream in FAMILIES[4] + FAMILIES[6]:
        lost = partial(probes.lost_on, [stream], joined_pairs(lab, out), range(first, last))
        wait_for(lost, {}, f"probes lost on {stream}", timeout=5)


def test_a_reply_needs_both_colours_too(lab, probes, change):
    """Red out and red back cover the ring, so any cut breaks one of the two."""
    r1, r5 = lab["r1"], lab["r5"]
    both_ways = [(r1, r5), (r5, r1)]
    for router in lab.routers.values():
        change(router, None, "mrt convergence-bounds 9000 9000", undo=["no mrt convergence-bounds"])
    for cut in (lab["r2"].interfaces["to-r3"], lab["r7"].interfaces["to-r8"]):
        with failing(lab, Failure((cut,))):
            rounds = range(probes.send_round(), probes.send_round() + 1)
        wait_for(partial(probes.lost_on, FAMILIES[4], both_ways, rounds), {})
        assert len(probes.lost_on(["red4"], both_ways, rounds)) == 1
