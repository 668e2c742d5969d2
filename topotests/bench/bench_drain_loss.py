# SPDX-License-Identifier: GPL-2.0-or-later
"""Probes lost when a link of a ring of mostly stock routers is drained and put back."""

import time
from typing import Callable

from harness import Lab, Topology, wait_until
from harness import reverse_metric as rm
from harness.ring import STREAMS, Streams, mixed_ring

from .figures import row, title, verdict

ROUNDS = 10
RATE = 200
SETTLE = 2.5
STEPPED, PLAIN, STOCK = 0, 10, 20  # Each ring's routers are numbered after these.


def topology() -> Topology:
    # An idle network never waits for this interval, so shortening it only saves time between runs.
    plan = Topology(ipv6=False, fast_timers=False, isis=["lsp-gen-interval 2"])
    mixed_ring(plan=plan, base=STEPPED)
    mixed_ring(isis=[rm.RECEIVE], plan=plan, base=PLAIN)
    return mixed_ring((), plan=plan, base=STOCK)


def measure(lab: Lab, base: int, act: Callable[[], object], drained: bool) -> int:
    near, far, watcher = (lab[f"r{base + number}"] for number in (1, 2, 6))
    with Streams(lab, base=base, rate=RATE) as streams:
        act()
        wanted = [rm.MAX if drained else 10] * 2
        wait_until(lambda: watcher.metrics(near, far) + watcher.metrics(far, near) == wanted)
        time.sleep(SETTLE)
    return sum(streams.losses().values())


def by_command(lab: Lab, base: int, drained: bool, now: bool = False) -> int:
    line = f"isis drain to-r{base + 2} 600{' now' * now}" if drained else "clear isis drain"
    return measure(lab, base, lambda: lab[f"r{base + 1}"].show(line), drained)


def by_hand(lab: Lab, drained: bool) -> int:
    def act() -> None:
        for near, far in ((1, 2), (2, 1)):
            lines = f"interface to-r{STOCK + far}", f"isis metric {rm.MAX if drained else 10}"
            assert lab[f"r{STOCK + near}"].isisd.execute("configure", *lines).status == 0

    return measure(lab, STOCK, act, drained)


def main() -> None:
    title(f"Probes lost in a ring of 8: {len(STREAMS)} streams of {RATE}/s, {ROUNDS} rounds")
    lost: dict[str, list[int]] = {"steps": [], "now": [], "no steps": [], "by hand": []}
    with Lab(topology(), "bench") as lab:
        time.sleep(2 * SETTLE)
        for drained in (True, False) * ROUNDS:
            if drained:
                lost["now"].append(by_command(lab, STEPPED, True, now=True))
                lost["steps"].append(by_command(lab, STEPPED, False))
            else:
                lost["steps"].insert(-1, by_command(lab, STEPPED, True))
                lost["now"].append(by_command(lab, STEPPED, False))
            lost["no steps"].append(by_command(lab, PLAIN, drained))
            lost["by hand"].append(by_hand(lab, drained))
    row("", *lost)
    for first, label in enumerate(["draining", "undoing"]):
        changes = [rounds[first::2] for rounds in lost.values()]
        row(label, *(sum(rounds) for rounds in changes))
        row("  in the worst round", *(max(rounds) for rounds in changes))
        row("  rounds with any loss", *(sum(map(bool, rounds)) for rounds in changes))
    verdict("none with steps", not any(lost["steps"]))
    worst = max(sum(lost["now"]), sum(lost["no steps"]))
    verdict("without, no more than by hand", worst <= sum(lost["by hand"]))


if __name__ == "__main__":
    main()
