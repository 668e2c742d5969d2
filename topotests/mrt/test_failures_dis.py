# SPDX-License-Identifier: GPL-2.0-or-later
"""On default timers a LAN's DIS dies, and its members' LSPs name the new one only much later.

r1, r2 and r3 share the LAN, and r3, the DIS, has a link to each.
"""

from harness import Topology, colours
from harness.failures import ColourProbes, Failure
from harness.survival import assert_one_colour_survives


def topology():
    plan = Topology(fast_timers=False, isis=[colours.PROFILE])
    # The LAN's hold time ends within the lsp-gen-interval that the lost link has started.
    plan.lan("lan", ["r1", "r2", "r3"], dis="r3", config={"r3": ["isis hello-multiplier 3"]})
    plan.path("r1", "r3", "r2")
    return colours.add_addresses(plan)


def test_the_lan_stays_in_use(lab):
    ends = tuple(lab["r3"].interfaces.values())
    with ColourProbes(lab) as probes:
        assert_one_colour_survives(lab, probes, Failure(ends, noisy=ends))
