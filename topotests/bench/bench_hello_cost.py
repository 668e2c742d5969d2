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
COUNTED_HELLOS = 100

_ALLOCATES = re.compile(r"(m|c|re)alloc\b|operator new|strdup|_new$")
_SCHEDULES = re.compile(r"(thread|event)_add|schedule")


def topology(adjacencies: int) -> Topology:
    """r1 applies an offset from every neighbour; r2 is the same isisd without the module."""
    plan = Topology(ipv6=False)
    plan.router("r1", isis=[rm.RECEIVE])
    plan.router("r2", flavour=PATCHED)
    plan.host("x")
    for _ in range(adjacencies):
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
            Counter({metric: len(router.interfaces)}),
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


def read_profile(path: Path) -> tuple[int, int, int]:
    """Instructions in the module's own code, and its calls that allocate and that schedule."""
    instructions = allocations = timers = 0
    in_module, callee, inclusive = False, "", False
    for line in path.read_text().splitlines():
        key, _, value = line.partition("=")
        if key == "ob":
            in_module = "detour" in Path(value).name
        elif key == "cfn":
            callee = value
        elif key == "calls":
            inclusive = True  # The next cost line is the callee's.
            count = int(value.split()[0]) * in_module
            allocations += count * bool(_ALLOCATES.search(callee))
            timers += count * bool(_SCHEDULES.search(callee))
        elif line[:1].isdigit():
            instructions += int(line.split()[1]) * (in_module and not inclusive)
            inclusive = False
    return instructions, allocations, timers


def compare_cpu() -> None:
    title(f"{ADJACENCIES} adjacencies, each with an unchanged offset in one hello a second")
    with Lab(topology(ADJACENCIES), "bench", converge=False) as lab:
        start_neighbours(lab)
        wait_steady(lab)
        windows = cpu_shares([lab["r1"], lab["r2"]])
    ratios = [ours / plain for ours, plain in windows]
    ratio = statistics.median(ratios)
    shares = (f"{statistics.median(one):.2%}" for one in zip(*windows))
    row("", "with module", "without", "ratio")
    row(f"CPU, median of {WINDOWS} windows", *shares, f"{ratio:.3f}x")
    row("  lowest and highest ratio", "", "", f"{min(ratios):.2f}-{max(ratios):.2f}x")
    verdict("at most 1.05x", ratio <= 1.05)


def count_calls() -> None:
    """Changed hellos are the control: they show that the count can see these calls."""
    title(f"The module's work for {COUNTED_HELLOS} hellos, counted by callgrind")
    with Lab(topology(1), "bench") as lab:
        r1 = lab["r1"]
        output = r1.directory / "callgrind"
        options = [f"--callgrind-out-file={output}", "--compress-strings=no", "--compress-pos=no"]
        r1.isisd.wrapper = ["valgrind", "--tool=callgrind", *options]
        r1.restart(save=False)
        neighbour = start_neighbours(lab)[0]
        wait_steady(lab)
        neighbour.hello_interval = 600
        for step in (0, 1):
            vgdb = ["vgdb", f"--pid={r1.isisd.pid}"]
            subprocess.run([*vgdb, "zero"], check=True, capture_output=True)
            for count in range(COUNTED_HELLOS):
                neighbour.send_hello(rm.request(100 + step * count))
                wait_for(neighbour.port.backlog, 0)
            subprocess.run([*vgdb, "dump"], check=True, capture_output=True)
        unchanged, changed = (read_profile(output.with_suffix(f".{dump}")) for dump in (1, 2))
    assert unchanged[0] and all(changed), "callgrind did not see the module's work"
    row("", "unchanged", "changing")
    row("own instructions a hello", *(one[0] // COUNTED_HELLOS for one in (unchanged, changed)))
    row("calls that allocate", unchanged[1], changed[1])
    row("calls that schedule", unchanged[2], changed[2])
    verdict("none of either when unchanged", unchanged[1:] == (0, 0))


if __name__ == "__main__":
    compare_cpu()
    count_calls()
