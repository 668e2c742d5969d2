# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs the same events on sanitized stock FRR, to show that it has the findings called FRR's."""

import re

from harness import Lab, Topology
from harness.timers import wait_idle

from .events import Events
from .state import Instance, State

_NEEDS_THE_MODULE = re.compile(r"reverse-metric|\bmrt\b|isis drain")


class _StockEvents(Events):
    def _run(self, router: Instance, *lines: str) -> None:
        if known := [line for line in lines if not _NEEDS_THE_MODULE.search(line)]:
            super()._run(router, *known)


def run(plan: Topology, seed: int, count: int, per_round: int) -> None:
    with Lab(plan, "stock-soak", converge=False) as lab:
        events = _StockEvents(lab, State(plan), seed, lambda line: None)
        events.set_up()
        for done in range(count):
            if done % per_round == 0:
                wait_idle(lab.routers.values(), 2)
            events.next()
