# SPDX-License-Identifier: GPL-2.0-or-later
"""The same failures with 12 ms on every link: only probes that are on their way can be lost."""

import pytest

from harness import repairs
from harness.failures import Failure, chosen_failures, every_failure
from harness.reroute import OrdinaryProbes, assert_nothing_is_lost

pytestmark = pytest.mark.punctual


def topology():
    return repairs.ten_routers(repairs.plan_with_tunnels(fast_timers=False, delay=12))


@pytest.mark.parametrize("name", chosen_failures(topology(), ["r3-to-r4"]))
def test_no_later_probe_is_lost(lab, name):
    ends = every_failure(lab.topology)[name]
    with OrdinaryProbes(lab) as probes:
        assert_nothing_is_lost(lab, probes, Failure(ends, noisy=ends))
