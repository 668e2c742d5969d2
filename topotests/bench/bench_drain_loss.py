# SPDX-License-Identifier: GPL-2.0-or-later
"""Probes lost to micro-loops when a link in a ring of eight routers is drained and put back."""

import time
from contextlib import ExitStack

from harness import Lab, Probes, wait_for

from .drains import Twin, twin_topology
from .figures import row, title, verdict

ROUNDS = 10
RATE = 1000
SETTLE = 2.0
# Each stream crosses the 1-2 link, and must turn round at routers that sent toward it.
STREAMS = [(1, 2), (2, 1), (8, 3), (3, 8)]


def measure(twin: Twin, drained: bool) -> int:
    with ExitStack() as running:
        streams = [running.enter_context(Probes(twin[a], twin[b], rate=RATE)) for a, b in STREAMS]
        twin.set_drained(drained)
        time.sleep(SETTLE)
        for near, far, around in ((1, 2, 8), (2, 1, 3)):
            wait_for(lambda: twin[near].via(twin[far]), [f"to-{twin[around if drained else far]}"])
    return sum(stream.report().lost for stream in streams)


def main() -> None:
    title(f"Probes lost in a ring of 8: {len(STREAMS)} streams of {RATE}/s, {ROUNDS} rounds")
    ring = [(number, number % 8 + 1, 10) for number in range(1, 9)]
    lost = {(stock, drained): 0 for drained in (True, False) for stock in (False, True)}
    # An idle network never waits for this interval, so shortening it only saves time between runs.
    with Lab(twin_topology(ring, ["lsp-gen-interval 2"]), "bench") as lab:
        time.sleep(2 * SETTLE)
        for _ in range(ROUNDS):
            for stock, drained in lost:
                lost[stock, drained] += measure(Twin(lab, stock), drained)
    row("", "detour", "stock, by hand")
    row("draining", lost[False, True], lost[True, True])
    row("undoing", lost[False, False], lost[True, False])
    ours, theirs = (lost[stock, True] + lost[stock, False] for stock in (False, True))
    row("in all", ours, theirs)
    verdict("no more than stock", ours <= theirs)


if __name__ == "__main__":
    main()
