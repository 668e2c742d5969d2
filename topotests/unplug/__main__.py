# SPDX-License-Identifier: GPL-2.0-or-later
"""The long run: many networks at once, since each mostly waits for isisd's timers."""

import argparse
import random
import sys
import time
from collections import Counter
from multiprocessing import Pool

from harness import Lab

from .network import draw_topology
from .run import Run


def run_network(job: tuple[int, int]) -> tuple[Counter[str], list[str]]:
    seed, drains = job
    draw = random.Random(seed)

    def log(text: str) -> None:
        print(f"{time.strftime('%T')} seed {seed}: {text}", flush=True)

    with Lab(draw_topology(draw), f"unplug-{seed}") as lab:
        run = Run(lab, draw, log)
        run.drain(drains)
        lab.keep_logs = bool(run.faults)
    return run.tally, [f"seed {seed}: {fault}" for fault in run.faults]


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev test unplug --", description=__doc__)
    parser.add_argument("--seed", type=int, default=1, help="of the first network")
    parser.add_argument("--networks", type=int, default=25)
    parser.add_argument("--drains", type=int, default=20, help="in each network")
    parser.add_argument("--at-once", type=int, default=9)
    options = parser.parse_args()
    jobs = [(options.seed + index, options.drains) for index in range(options.networks)]
    total: Counter[str] = Counter()
    faults: list[str] = []
    with Pool(options.at_once, maxtasksperchild=1) as pool:
        for tally, some in pool.imap_unordered(run_network, jobs):
            total += tally
            faults += some
    print(*faults, ", ".join(f"{name}: {count}" for name, count in total.items()), sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
