# SPDX-License-Identifier: GPL-2.0-or-later
"""Without steps, the ring loops packets only for as long as two stock routers take to flood."""

from harness import wait_for
from harness import reverse_metric as rm
from harness.ring import Streams, mixed_ring
from harness.timers import wait_idle

RATE = 100
ROUNDS = 3


def topology():
    return mixed_ring(isis=[rm.RECEIVE], ipv6=False)


def test_no_router_waits_out_its_spf_interval(lab):
    """That would cost a second's probes."""
    r1, r2, r6 = lab["r1"], lab["r2"], lab["r6"]
    wait_idle(lab.routers.values(), 2)
    for command, metric in [("isis drain to-r2 600", rm.MAX), ("clear isis drain", 10)] * ROUNDS:
        with Streams(lab, rate=RATE) as streams:
            r1.show(command)
            wait_for(lambda: r6.metrics(r1, r2) + r6.metrics(r2, r1), [metric] * 2)
            streams.wait_sent(5 * RATE // 2)
        assert max(streams.losses().values(), default=0) < RATE // 2
