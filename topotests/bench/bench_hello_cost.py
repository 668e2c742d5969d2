# SPDX-License-Identifier: GPL-2.0-or-later
"""What the module costs an isisd with 200 adjacencies whose hellos do not change."""

import re
import statistics
import subprocess
import time
from collections import Counter
from pathlib import Path

from harness import PATCHED, Lab, Neighbour, Router, Topology, wait_for
from harness import reverse_metric as rm

from .figures import row, title, verdict

ADJACENCIES = 200
WINDOWS = 12
WINDOW = 5.0

_ALLOCATES = re.compile(r"alloc|operator new|strdup|_new$")
_SCHEDULES = re.compile(r"(thread|event)_add|schedule")


def topology() -> Topology:
    """r1 applies an offset from every neighbour; r2 is the same isisd without the module."""
    plan = Topology(ipv6=False)
    plan.router("r1", isis=[rm.RECEIVE])
    plan.router("r2", flavour=PATCHED)
    plan.host("x")
    for _ in range(ADJACENCIES):
        for router in ("r1", "r2"):
            plan.link(router, "x", config={router: ["isis hello-multiplier 100"]})
    return plan


def start_neighbours(lab: Lab) -> list[Neighbour]:
    return [
        lab.neighbour(
            "x",
            end.name,
            system_id=f"0000.0001.{(end.segment + 1) // 2:04d}",
            hello_tlvs=rm.request(100),
            originate=False,
            hold=600,
        )
        for end in lab.nodes["x"].interfaces.values()
    ]


def wait_steady(lab: Lab) -> None:
    for router, metric in ((lab["r1"], 110), (lab["r2"], 10)):
        wait_for(
            lambda: Counter(entry.metric for lsp in router.lsps(router) for entry in lsp.entries),
            Counter({metric: ADJACENCIES}),
            timeout=300,
        )
    time.sleep(WINDOW)


def cpu_shares(routers: list[Router]) -> list[list[float]]:
    """For each window, the share of one core that each isisd used in that same window."""
    windows = []
    for _ in range(WINDOWS):
        before = [router.isisd.cpu_seconds() for router in routers]
        time.sleep(WINDOW)
        windows.append([(r.isisd.cpu_seconds() - old) / WINDOW for r, old in zip(routers, before)])
    return windows


def read_profile(path: Path) -> tuple[int, int, Counter[str]]:
    """Instructions in all and in the module's own code, and the module's calls by callee."""
    total = own = 0
    calls: Counter[str] = Counter()
    in_module, callee, inclusive = False, "", False
    for line in path.read_text().splitlines():
        key, _, value = line.partition("=")
        if key == "ob":
            in_module = "detour" in Path(value).name
        elif key == "cfn":
            callee = value
        elif key == "calls":
            inclusive = True  # The next cost line is the callee's.
            calls[callee] += int(value.split()[0]) * in_module
        elif line[:1].isdigit():
            cost = 0 if inclusive else int(line.split()[1])
            total, own, inclusive = total + cost, own + cost * in_module, False
    return total, own, +calls


def profile(lab: Lab) -> tuple[int, int, Counter[str]]:
    """Runs r1's isisd again under callgrind, which counts while the hellos repeat."""
    r1 = lab["r1"]
    output = r1.directory / "callgrind"
    options = ["--instr-atstart=no", "--compress-strings=no", "--compress-pos=no"]
    r1.isisd.wrapper = ["valgrind", "--tool=callgrind", f"--callgrind-out-file={output}", *options]
    r1.restart(save=False)
    wait_steady(lab)
    for command, pause in (("instrumentation on", WINDOW), ("zero", WINDOW), ("dump", 0)):
        vgdb = ["vgdb", f"--pid={r1.isisd.pid}", *command.split()]
        subprocess.run(vgdb, check=True, capture_output=True)
        time.sleep(pause)
    return read_profile(output.with_suffix(".1"))


def main() -> None:
    title(f"{ADJACENCIES} adjacencies, each with an unchanged offset in one hello a second")
    with Lab(topology(), "bench", converge=False) as lab:
        start_neighbours(lab)
        wait_steady(lab)
        windows = cpu_shares([lab["r1"], lab["r2"]])
        total, own, calls = profile(lab)
    assert own, "callgrind saw none of the module's code"
    ratio = statistics.median(ours / plain for ours, plain in windows)
    shares = (f"{statistics.median(one):.2%}" for one in zip(*windows))
    row("", "with module", "without", "ratio")
    row(f"CPU, median of {WINDOWS} windows", *shares, f"{ratio:.3f}x")
    verdict("at most 1.05x", ratio <= 1.05)
    allocations, timers = (
        sum(count for callee, count in calls.items() if pattern.search(callee))
        for pattern in (_ALLOCATES, _SCHEDULES)
    )
    row("module's share of instructions", f"{own / total:.2%}")
    row("its calls that allocate", allocations)
    row("its calls that schedule", timers)
    verdict("none of either", allocations == timers == 0)


if __name__ == "__main__":
    main()
