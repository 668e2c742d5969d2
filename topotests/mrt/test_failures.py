# SPDX-License-Identifier: GPL-2.0-or-later
"""Every link, LAN and transit router loses carrier in turn and returns, under all-pairs probes."""

import pytest

from harness import Topology, colours
from harness.failures import ColourProbes, Failure, every_failure
from harness.survival import assert_one_colour_survives

# A LAN's ports stay up when another member's goes down, so those failures wait for hold times.
SHORT_HOLD_TIME = "isis hello-multiplier 5"


def topology():
    plan = colours.ten_routers(Topology(isis=[colours.PROFILE]))
    for member in plan.lans["lan"]:
        member.config.append(SHORT_HOLD_TIME)
    return plan


@pytest.fixture(scope="module")
def probes(lab):
    with ColourProbes(lab) as running:
        yield running


@pytest.mark.parametrize("name", every_failure(topology()))
def test_one_colour_survives(lab, probes, name):
    ends = every_failure(lab.topology)[name]
    assert_one_colour_survives(lab, probes, Failure(ends, noisy=ends))
