# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs the same events on sanitized stock FRR, to show that it has the findings called FRR's."""

import re
from contextlib import contextmanager
from math import ceil
from typing import Iterator

from harness import Lab, Topology
from harness.timers import wait_idle

from .events import Events
from .state import Instance, State

_NEEDS_THE_MODULE = re.compile(r"reverse-metric|\bmrt\b|isis drain")


class _StockEvents(Events):
    def _run(self, router: Instance, *lines: str) -> None:
        if known := [line for line in lines if not _NEEDS_THE_MODULE.search(line)]:
            super()._run(router, *known)


@contextmanager
def _reported() -> Iterator[None]:
    try:
        yield
    except (AssertionError, OSError) as error:
        print("Stock FRR failed:", str(error).partition("\n")[0], flush=True)


def run(plan: Topology, seed: int, count: int, per_round: int) -> None:
    """Each round has a lab of its own, because the faults that we patch can end one."""
    for number in range(ceil(count / per_round)):
        # The inner one keeps a crash at exit from hiding what ended the round.
        with _reported(), Lab(plan, "stock-soak", converge=False) as lab, _reported():
            events = _StockEvents(lab, State(plan), seed + number, lambda line: None)
            events.set_up()
            wait_idle(lab.routers.values(), 5)
            events.show()
            for _ in range(per_round):
                events.next()
