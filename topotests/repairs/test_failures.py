# SPDX-License-Identifier: GPL-2.0-or-later
"""Links and routers lose carrier and return, on default timers and under all-pairs probes.

`./dev test failures` runs every one.
"""

import pytest

from harness import repairs
from harness.failures import Failure, chosen_failures, every_failure
from harness.reroute import OrdinaryProbes, assert_nothing_is_lost

pytestmark = pytest.mark.punctual


def topology():
    return repairs.ten_routers(repairs.plan_with_tunnels(fast_timers=False))


@pytest.fixture(scope="module")
def probes(lab):
    for router in lab.routers.values():
        # As on any Linux host, a link that is set up has no IPv6 address for a second or two.
        router.set_sysctls({f"ipv6/conf/{name}/accept_dad": 1 for name in router.interfaces})
    with OrdinaryProbes(lab) as running:
        yield running


@pytest.mark.parametrize("name", chosen_failures(topology(), ["r3-to-r4", "r8-to-r1", "r2"]))
def test_no_probe_is_lost(lab, probes, name):
    ends = every_failure(lab.topology)[name]
    assert_nothing_is_lost(lab, probes, Failure(ends, noisy=ends))
