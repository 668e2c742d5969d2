# SPDX-License-Identifier: GPL-2.0-or-later
"""A ring of eight in which draining the r1-r2 link can loop, with detour only where it must be.

r1 -10- r2 -7- r3 -12- r4 -10- r5 -31- r6 -10- r7 -9- r8 -14- r1
"""

from contextlib import ExitStack
from typing import Any, Collection, Sequence

from .builds import STOCK
from .lab import Lab
from .probes import Probes
from .reverse_metric import RECEIVE, STEPS
from .topology import Topology

METRICS = (10, 7, 12, 10, 31, 10, 9, 14)
OFFSETS = [16, 36, 54, 68, 82, 16777214]  # 68 is for a link's subnet.
# Each crosses the first link, and must turn round at routers that sent toward it.
STREAMS = [(1, 2), (2, 1), (8, 3), (3, 8), (7, 4), (4, 7), (6, 2), (5, 1)]


def mixed_ring(
    detour: Collection[int] = (1, 2),
    isis: Sequence[str] = (RECEIVE, STEPS),
    *,
    plan: Topology | None = None,
    base: int = 0,
    first_link: bool = True,
    **options: Any,
) -> Topology:
    """On FRR's default timers. With `plan`, it is added there and numbered after `base`."""
    plan = plan or Topology(fast_timers=False, **options)
    plan.real_time = True
    for number in range(1, 9):
        if number in detour:
            plan.router(f"r{base + number}", isis=isis)
        else:
            plan.router(f"r{base + number}", flavour=STOCK)
    for index, metric in enumerate(METRICS):
        if index or first_link:
            plan.link(f"r{base + index + 1}", f"r{base + (index + 1) % 8 + 1}", metric)
    return plan


class Streams(ExitStack):
    """A context manager for probes between pairs of the ring's routers, in each family."""

    def __init__(
        self,
        lab: Lab,
        pairs: Sequence[tuple[int, int]] = STREAMS,
        *,
        base: int = 0,
        rate: float = 100,
    ) -> None:
        super().__init__()
        self.probes: dict[tuple[int, int], Probes] = {}
        for a, b in pairs:
            source, sink = lab[f"r{base + a}"], lab[f"r{base + b}"]
            addresses = [sink.loopback, *[sink.loopback6] * lab.topology.ipv6]
            self.probes[a, b] = self.enter_context(Probes(source, sink, addresses, rate=rate))

    def wait_sent(self, count: int) -> None:
        next(iter(self.probes.values())).wait_sent(count)

    def losses(self) -> dict[tuple[int, str], int]:
        """After the streams have ended: the probes lost by source and address, where any were."""
        lost = {
            (source, address): probes.report(address).lost
            for (source, _), probes in self.probes.items()
            for address in probes.addresses
        }
        return {stream: count for stream, count in lost.items() if count}
