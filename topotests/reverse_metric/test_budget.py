# SPDX-License-Identifier: GPL-2.0-or-later
"""Changes skip isisd's timers only within a budget, so that no neighbour can flood the area."""

import time

from harness import Topology, wait_for
from harness import reverse_metric as rm
from harness.reverse_metric import DRAIN, MAX


def topology():
    plan = Topology(ipv6=False, isis=[rm.RECEIVE])
    plan.host("x")
    plan.path("r1", "r2", "r3", "r1", "x")
    return plan


def test_flapping_neighbour_is_paced(lab, change):
    r1, r2 = lab["r1"], lab["r2"]
    interval = 3
    with lab.neighbour("x") as x:
        wait_for(lambda: r2.metrics(r1, x), [10])
        change(r1, None, f"lsp-gen-interval {interval}", undo=["lsp-gen-interval 1"])
        sequence, logged, start = r2.lsps(r1)[0].sequence, len(r1.log()), time.monotonic()
        last = rm.flap(x, 4)
        wait_for(lambda: r2.metrics(r1, x), [10 + last])
        lsps, elapsed = r2.lsps(r1)[0].sequence - sequence, time.monotonic() - start
        assert rm.LSP_BUDGET < lsps <= rm.LSP_BUDGET + 1 + elapsed // interval
        assert len(r1.log()) - logged <= rm.LOG_BUDGET
    wait_for(lambda: r2.metrics(r1, x), [])


def test_drain_waits_for_no_timer_even_after_a_neighbour_has_flapped(lab):
    r1, r2, r3 = lab.routers.values()
    with lab.neighbour("x") as x:
        for router in (r1, r2):
            # Both are longer than any wait in this test.
            router.configure_isis("lsp-gen-interval 120", "spf-interval 120")
        rm.flap(x, 0.5)
        for command, metric, way in ((DRAIN, MAX, "to-r3"), (f"no {DRAIN}", 10, None)) * 2:
            r1.configure_interface("to-r2", command)
            wait_for(lambda: r3.metrics(r1, r2) + r3.metrics(r2, r1), [metric, metric])
            wait_for(lambda: r1.via(r2) + r2.via(r1), [way or "to-r2", way or "to-r1"])
