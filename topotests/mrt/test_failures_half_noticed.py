# SPDX-License-Identifier: GPL-2.0-or-later
"""A router dies, and only one of its neighbours loses carrier."""

from harness import Topology, colours, mrt, wait_for, wait_until
from harness.failures import ColourProbes, Failure, failing
from harness.survival import assert_one_colour_survives, is_whole

LINKS = [(3, 4, 35), (4, 7, 46), (2, 7, 29), (2, 6, 55), (6, 8, 18)]
LINKS += [(1, 8, 11), (1, 5, 36), (3, 5, 6), (5, 6, 43), (1, 4, 33)]


def topology():
    plan = Topology(isis=[colours.PROFILE, "mrt convergence-time 255"])
    for a, b, metric in LINKS:
        plan.link(f"r{a}", f"r{b}", metric)
    return colours.add_addresses(plan)


def death_of_r5(lab):
    ends = lab["r5"].interfaces
    return Failure(tuple(ends.values()), noisy=(ends["to-r6"],))


def test_the_surviving_colour_does_not_move_onto_it(lab):
    with ColourProbes(lab) as probes:
        assert_one_colour_survives(lab, probes, death_of_r5(lab))


def test_the_doubt_is_shown(lab):
    r1, r5 = lab["r1"], lab["r5"]
    with ColourProbes(lab) as probes:
        wait_until(lambda: is_whole(lab, probes))
    island = mrt.island(r1, profile=221)
    assert (island["ordered"], island["noticeSeconds"]) == (True, 16)
    with failing(lab, death_of_r5(lab)):
        wait_for(lambda: mrt.island(r1, profile=221).get("inDoubt"), [r5.system_id])
        assert "In doubt, so the trees are held: r5\n" in r1.show("show isis mrt")
        state = r1.json("show yang operational-data /frr-isisd-mrt:mrt")["frr-isisd-mrt:mrt"]
        assert state["level"][0]["island"][0]["in-doubt"] == [r5.system_id]


def test_the_notice_time_follows_the_slowest_router(lab, change):
    change(lab["r7"], "to-r2", "isis hello-multiplier 40", undo=["isis hello-multiplier 15"])
    wait_for(lambda: mrt.island(lab["r1"], profile=221)["noticeSeconds"], 48)
