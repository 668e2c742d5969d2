# SPDX-License-Identifier: GPL-2.0-or-later
"""Probes lost to micro-loops when a link in a ring of eight routers is drained and put back."""

import time
from contextlib import ExitStack

from harness import Lab, Probes, wait_for

from .drains import Twin, twin_topology
from .figures import row, title, verdict

ROUNDS = 8
RATE = 1000
SETTLE = 3.2  # Also keeps the changes within the budget of 10 a minute.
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
    # An idle network never waits for this interval, so shortening it only saves time between runs.
    ours, stock = [], []
    with Lab(twin_topology(ring, ["lsp-gen-interval 2"]), "bench") as lab:
        time.sleep(2 * SETTLE)
        for drained in (True, False) * ROUNDS:
            ours.append(measure(Twin(lab, stock=False), drained))
            stock.append(measure(Twin(lab, stock=True), drained))
    row("", "detour", "stock, by hand")
    for first, label in enumerate(["draining", "undoing"]):
        changes = ours[first::2], stock[first::2]
        row(label, *(sum(lost) for lost in changes))
        row("  in the worst round", *(max(lost) for lost in changes))
        row("  rounds with any loss", *(sum(map(bool, lost)) for lost in changes))
    verdict("no more than stock in all", sum(ours) <= sum(stock))


if __name__ == "__main__":
    main()
