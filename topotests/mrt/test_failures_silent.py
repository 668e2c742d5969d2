# SPDX-License-Identifier: GPL-2.0-or-later
"""The same failures on FRR's default timers, with no loss of carrier to tell of them.

Each takes minutes, and so has a lab of its own. `./dev test failures` runs them all.
"""

import pytest

from harness import Lab, Topology, colours
from harness.failures import ColourProbes, Failure, chosen_failures, every_failure
from harness.survival import assert_one_colour_survives


def default_timers():
    return colours.ten_routers(Topology(fast_timers=False, isis=[colours.PROFILE]))


SAMPLE = ["r5"]  # The DIS, and on links too.


@pytest.mark.parametrize("name", chosen_failures(default_timers(), SAMPLE))
def test_one_colour_survives(name):
    with Lab(default_timers(), f"silent-{name}") as lab, ColourProbes(lab) as probes:
        assert_one_colour_survives(lab, probes, Failure(every_failure(lab.topology)[name]))
