# SPDX-License-Identifier: GPL-2.0-or-later
"""The whole MRT computation beside isisd's own SPF, on the same database in the same process."""

import math
import re
import statistics
import sys
from typing import NamedTuple

from harness import MODULE, PATCHED, Lab, Neighbour, Router, mrt, wait_until
from harness.flooded import Network, one_router

from .figures import row, title, verdict

SIZES = (300, 1_000, 3_000, 10_000)
RUNS = 9


class Spf(NamedTuple):
    runs: int
    usec: int


class Figures(NamedTuple):
    spf: list[int]
    trees: list[int]
    resident_kib: int

    @property
    def ratio(self) -> float:
        return min(self.trees) / min(self.spf)


def last_spf(router: Router) -> Spf:
    found = re.search(
        r"last run duration : (\d+) usec\s+run count +: (\d+)", router.show("show isis summary")
    )
    assert found
    return Spf(int(found[2]), int(found[1]))


def keep_on_cpu(router: Router) -> None:
    """isisd reports elapsed time, which other work would stretch most for the longer SPF."""
    if not router.isisd.run_in_real_time():
        print("  (no real-time priority: other work on this machine distorts the times)")


def change_a_metric(network: Network, x: Neighbour, router: Router) -> int:
    """Returns the microseconds of the SPF that follows."""
    runs = last_spf(router).runs
    node = network.size - 1
    neighbour, metric = network.links[node][0]
    network.links[node][0] = (neighbour, metric ^ 1)
    x.flood(network.lsps_of(node))
    wait_until(lambda: last_spf(router).runs > runs)
    return last_spf(router).usec


def measure(size: int, *, module: bool = True, lans: bool = False) -> Figures:
    flavour, lines = (MODULE, ["mrt profile 0"]) if module else (PATCHED, [])
    network = Network.mesh(size)
    with Lab(one_router(lans=lans, ipv6=False, flavour=flavour, isis=lines), "trees") as lab:
        with network.flooded(lab) as x:
            router = lab.routers["r1"]
            wait_until(lambda: len(router.routes()) > size, timeout=300)
            keep_on_cpu(router)
            spf, trees = [], []
            for _ in range(RUNS):
                spf.append(change_a_metric(network, x, router))
                if module:
                    network.wait_for_trees(router)
                    trees.append(mrt.island(router)["computeUsec"])
            return Figures(spf, trees, router.isisd.resident_kib())


def print_times(label: str, figures: Figures) -> None:
    medians = statistics.median(figures.trees) / statistics.median(figures.spf)
    row(label, min(figures.spf), min(figures.trees), f"{figures.ratio:.2f}x", f"{medians:.2f}x")


def main(sizes: list[int]) -> None:
    title(f"MRT and SPF on 1.7 links for each router, in microseconds: least of {RUNS} runs")
    row("routers", "isisd's SPF", "MRT", "ratio", "of medians")
    results = {}
    for size in sizes:
        results[size] = measure(size)
        print_times(f"{size:,}", results[size])
    smallest, largest = sizes[0], sizes[-1]
    print_times(f"{largest:,}, this one on two LANs", measure(largest, lans=True))
    worst = max(figures.ratio for size, figures in results.items() if size >= min(1_000, largest))
    verdict("at most 0.5x from 1,000 routers", worst <= 0.5)
    verdict("tuned to 0.15x", worst <= 0.15)

    title(f"Growth from {smallest:,} to {largest:,} routers")
    growth = min(results[largest].trees) / min(results[smallest].trees)
    allowed = largest * math.log(largest) / (smallest * math.log(smallest))
    row("", "E log V", "MRT")
    row("factor", f"{allowed:.0f}", f"{growth:.0f}")
    verdict("no faster than E log V", growth <= allowed)

    title(f"isisd's resident memory with {largest:,} routers, in KiB")
    without, loaded = measure(largest, module=False).resident_kib, results[largest].resident_kib
    row("", "no module", "with MRT", "added")
    row("resident", without, loaded, f"{loaded / without - 1:.1%}")
    verdict("at most 20% more", loaded <= 1.2 * without)


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or list(SIZES))
