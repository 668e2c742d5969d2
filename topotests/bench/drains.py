# SPDX-License-Identifier: GPL-2.0-or-later
"""One network built twice in a lab, to be drained by Reverse Metric and by hand on stock FRR."""

from dataclasses import dataclass
from typing import Sequence

from harness import STOCK, CommandError, Lab, Router, Topology
from harness import reverse_metric as rm

_STOCK_FROM = 20


def twin_topology(links: Sequence[tuple[int, int, int]]) -> Topology:
    """Routers 1, 2... with the module and their stock twins, from (router, router, metric)."""
    plan = Topology(ipv6=False, fast_timers=False)
    for number in sorted({end for link in links for end in link[:2]}):
        plan.router(f"r{number}", isis=[rm.RECEIVE])
        plan.router(f"r{number + _STOCK_FROM}", flavour=STOCK)
    for base in (0, _STOCK_FROM):
        for a, b, metric in links:
            plan.link(f"r{a + base}", f"r{b + base}", metric)
    return plan


@dataclass(frozen=True)
class Twin:
    """One of the two networks. The link to drain joins its routers 1 and 2, at metric 10."""

    lab: Lab
    stock: bool

    def __getitem__(self, number: int) -> Router:
        return self.lab[f"r{number + _STOCK_FROM * self.stock}"]

    def set_drained(self, drained: bool) -> None:
        """Goes straight to isisd, so that neither method pays for starting vtysh."""
        if self.stock:
            line = f"isis metric {rm.MAX if drained else 10}"
            ends = [(self[1], self[2]), (self[2], self[1])]
        else:
            line = rm.DRAIN if drained else f"no {rm.DRAIN}"
            ends = [(self[1], self[2])]
        for near, far in ends:
            result = near.isisd.execute("configure", f"interface to-{far}", line)
            if result.status:
                raise CommandError(result.output)
