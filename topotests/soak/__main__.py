# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs the soak: python3 -m soak --help."""

import argparse
import re
import shutil
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from harness import Flavour, Lab, Router, Topology
from harness.builds import LOGS

from . import stock_events, stock_faults
from .compare import first_difference
from .events import INSTANCE_LINES, Events
from .sanitizers import read_findings, sanitized_flavour
from .state import BOTH_LEVELS, State

SETTLING_SECONDS = 120


def topology(flavour: Flavour, modules: bool) -> Topology:
    lines = INSTANCE_LINES * modules
    plan = Topology(flavour=flavour, level=BOTH_LEVELS, ipv6=False, isis=lines, standby=modules)
    plan.path("r1", "r2", "r3", "r4", "r1")
    plan.link("r1", "r2", 20)
    plan.lan("lan", ["r1", "r2", "r3", "r4"])
    return plan


def save_state(router: Router) -> None:
    shows = ("neighbor", "interface", "database detail", "route", "mrt repairs")
    texts = [router.isisd.execute("show run").output]
    texts += [router.isisd.execute(f"show isis {words}").output for words in shows]
    texts += [router.daemons["zebra"].execute("show ip route").output]
    texts += [router.run("ip", "route", "show", "table", "all").output]
    (router.directory / "last-state.txt").write_text("".join(texts))


def settle(lab: Lab, state: State) -> None:
    deadline = time.monotonic() + SETTLING_SECONDS
    while difference := first_difference(lab, state):
        if time.monotonic() > deadline:
            for router in lab.routers.values():
                save_state(router)
            raise AssertionError(f"after {SETTLING_SECONDS} s, {difference}")
        time.sleep(0.5)


def module_objects(router: Router) -> int:
    """How many objects `show memory` counts in the module's group."""
    groups = router.show("show memory").split("--- qmem ")
    ours = "".join(group for group in groups if group.startswith("detour"))
    return sum(int(count) for count in re.findall(r": +(\d+) ", ours))


def check_nothing_is_kept(router: Router, events: Events, state: State) -> None:
    """LeakSanitizer cannot see an object that a stale pointer still reaches."""
    assert module_objects(router) > 0, "show memory counts nothing of the module"
    events.unconfigure(state.routers[router.plan.number])
    assert module_objects(router) == 0, f"{router} keeps objects: {router.show('show memory')}"


def soak(plan: Topology, directory: Path, seed: int, count: int, per_round: int) -> None:
    state = State(plan)
    kinds: Counter[str] = Counter()
    started = time.monotonic()
    with Lab(plan, "soak", converge=False) as lab, open(directory / "events", "w", 1) as log:
        print(f"Seed {seed}. After a failure, see {directory} and {lab.directory}", flush=True)
        events = Events(lab, state, seed, lambda line: print(time.strftime("%T"), line, file=log))
        events.set_up()
        settle(lab, state)
        for done in range(0, count, per_round):
            print("# a new round", file=log)
            kinds.update(events.next() for _ in range(min(per_round, count - done)))
            settle(lab, state)
            print(f"{time.monotonic() - started:5.0f} s: {kinds.total()} events agree", flush=True)
        # The other routers exit with their configuration in place.
        for name in ("r1", "r2"):
            check_nothing_is_kept(lab[name], events, state)
    print("Events:", ", ".join(f"{times} {kind}" for kind, times in kinds.most_common()))


def main() -> int:
    parser = argparse.ArgumentParser(prog="soak", description="Random events under sanitizers")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--events", type=int, default=60)
    parser.add_argument("--per-round", type=int, default=12)
    parser.add_argument("--stock", action="store_true", help=stock_events.__doc__)
    parser.add_argument("--stock-faults", action="store_true", help=stock_faults.__doc__)
    options = parser.parse_args()
    if options.stock_faults:
        return 0 if stock_faults.show_all() else 1
    if options.events < 1 or options.per_round < 1:
        parser.error("--events and --per-round must be positive")

    LOGS.mkdir(parents=True, exist_ok=True)
    directory = Path(tempfile.mkdtemp(prefix="soak-reports-", dir=LOGS))
    plan = topology(sanitized_flavour(directory, options.stock), modules=not options.stock)
    try:
        if options.stock:
            stock_events.run(plan, options.seed, options.events, options.per_round)
        else:
            soak(plan, directory, options.seed, options.events, options.per_round)
    finally:
        findings = read_findings(directory, options.stock)
        for finding, times in sorted(findings.frrs.items()):
            print(f"FRR's own: {finding} ({times} times)")
        print(*findings.ours, f"{len(findings.ours)} sanitizer findings are ours", sep="\n")
    print(f"LeakSanitizer checked {findings.leak_checks} exits")
    if findings.ours or not findings.leak_checks:
        return 1
    shutil.rmtree(directory)
    return 0


if __name__ == "__main__":
    sys.exit(main())
