# SPDX-License-Identifier: GPL-2.0-or-later
"""Plays the same random events on stock FRR and on detour, in the network that users have."""

import argparse
import json
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, replace
from pathlib import Path
from typing import Sequence

from harness import guest, production
from harness.builds import LOGS
from harness.production import Setting

from . import judge
from .events import Event, draw_event

# In turn, by the seed.
SETTINGS = [
    Setting(),
    Setting(detour=("r2", "r3", "r4", "r5")),
    Setting(labels="ldp"),
    Setting(timers="rfc8405"),
    Setting(labels="sr"),
    Setting(detour=("r1", "r2", "r6"), timers="rfc8405"),
    Setting(timers="default"),
]


def play(setting: Setting, events: Sequence[Event], keep: bool) -> list[judge.Result]:
    """Gives the routes that the network started with, and then each event's result."""
    LOGS.mkdir(parents=True, exist_ok=True)
    directory = Path(tempfile.mkdtemp(prefix="versus-job-", dir=LOGS))
    job, results = directory / "job.json", directory / "results"
    job.write_text(json.dumps({**asdict(setting), "events": events, "keep": keep}))
    command = [sys.executable, "-m", "versus.play", str(job), str(results)]
    plan = production.topology(setting)
    if guest.is_needed(plan):
        status = guest.run(command, plan, "versus", quietly=True)
    else:
        status = subprocess.run(command, stdout=subprocess.DEVNULL).returncode
    if status:
        raise RuntimeError(f"the lab failed, with {setting}; see {directory}")
    played = [json.loads(line) for line in results.read_text().splitlines()]
    if not keep:
        shutil.rmtree(directory)
    return played


def play_both(
    setting: Setting, events: Sequence[Event], keep: bool
) -> tuple[list[judge.Result], list[judge.Result]]:
    with ThreadPoolExecutor() as pool:
        sides = (replace(setting, detour=()), setting)
        (baseline, *stock), (own, *ours) = pool.map(lambda one: play(one, events, keep), sides)
    if baseline != own:
        raise RuntimeError(f"the kernels' routes differ: {set(baseline.items()) ^ set(own.items())}")
    return stock, ours


def compare(seed: int, count: int, options: argparse.Namespace) -> Counter[str]:
    def log(text: str) -> None:
        print(f"{time.strftime('%T')} seed {seed}: {text}", flush=True)

    setting, draw = SETTINGS[seed % len(SETTINGS)], random.Random(seed)
    events = [draw_event(draw, setting) for _ in range(count)]
    events = [event for index, event in enumerate(events) if index in (options.only or [index])]
    log(str(setting))
    stock, ours = play_both(setting, events, options.keep)
    tally = Counter(events=len(events))
    doubtful = []
    for index, (event, theirs, own) in enumerate(zip(events, stock, ours)):
        lost = judge.seconds_lost(theirs), judge.seconds_lost(own)
        log(f"{index}: {event}: all flows lost {lost[1]:.1f} s, against {lost[0]:.1f}")
        tally["stock stayed broken"] += bool(theirs["wrong"] or theirs["broken"])
        tally["detour stayed broken"] += bool(own["wrong"] or own["broken"])
        if found := judge.faults([theirs], [own]):
            log(f"  to be played again: {'; '.join(found[:4])}")
            doubtful.append(index)
    tally["played again"] = len(doubtful)
    repeats = judge.PLAYS - 1
    if doubtful:
        again = [events[index] for index in doubtful for _ in range(repeats)]
        more_stock, more_ours = play_both(setting, again, options.keep)
    for place, index in enumerate(doubtful):
        plays = slice(place * repeats, (place + 1) * repeats)
        found = judge.faults([stock[index], *more_stock[plays]], [ours[index], *more_ours[plays]])
        log(f"{index}: {events[index]}: {'WORSE: ' + '; '.join(found) if found else 'it was noise'}")
        tally["worse"] += bool(found)
    return tally


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev test versus --", description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the first network")
    parser.add_argument("--events", type=int, default=6, help="in all")
    parser.add_argument("--per-network", type=int, default=20)
    parser.add_argument("--at-once", type=int, default=1, help="networks; each takes two cores")
    parser.add_argument("--only", type=int, nargs="+", help="play only these of a network's events")
    parser.add_argument("--keep", action="store_true", help="keep the logs and the figures")
    options = parser.parse_args()
    jobs = [
        (options.seed + index, min(options.per_network, options.events - first))
        for index, first in enumerate(range(0, options.events, options.per_network))
    ]
    total: Counter[str] = Counter(worse=0)
    with ThreadPoolExecutor(options.at_once) as pool:
        for tally in pool.map(lambda job: compare(*job, options), jobs):
            total.update(tally)
    print(", ".join(f"{name}: {count}" for name, count in total.items()))
    return int(total["worse"] > 0)


if __name__ == "__main__":
    sys.exit(main())
