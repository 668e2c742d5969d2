# SPDX-License-Identifier: GPL-2.0-or-later
"""Plays the same random events on stock FRR and on detour, in the network that users have."""

import argparse
import random
import sys
import time
from collections import Counter
from dataclasses import replace
from typing import Callable, Optional, Sequence

from harness.production import Setting

from . import judge
from .events import Event, draw_event
from .player import Player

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


def ask_both(players: Sequence[Player], event: Optional[Event]) -> None:
    for player in players:
        player.ask(event)


def compare_event(
    players: Sequence[Player], event: Event, log: Callable[[str], None]
) -> Counter[str]:
    stock: list[judge.Result] = []
    ours: list[judge.Result] = []
    found: list[str] = []
    while not ours or (found and len(ours) < judge.PLAYS):
        ask_both(players, event)
        stock.append(players[0].answer())
        ours.append(players[1].answer())
        found = judge.faults(stock, ours)
        lost = [judge.seconds_lost(plays[-1]) for plays in (ours, stock)]
        worse = "".join(f"\n    {one}" for one in found)
        log(f"{event}: all flows together lost {lost[0]:.1f} s, against {lost[1]:.1f}{worse}")
    return Counter(
        {
            "events": 1,
            "played again": int(len(ours) > 1),
            "stock stayed broken": int(judge.stayed_broken(stock[0])),
            "detour stayed broken": int(judge.stayed_broken(ours[0])),
            "worse": int(bool(found)),
        }
    )


def compare_network(seed: int, count: int, options: argparse.Namespace) -> Counter[str]:
    def log(text: str) -> None:
        print(f"{time.strftime('%T')} seed {seed}: {text}", flush=True)

    setting, draw = SETTINGS[seed % len(SETTINGS)], random.Random(seed)
    log(str(setting))
    tally: Counter[str] = Counter()
    with Player(replace(setting, detour=()), options.keep) as stock:
        with Player(setting, options.keep) as ours:
            if difference := set(stock.answer().items()) ^ set(ours.answer().items()):
                raise RuntimeError(f"the kernels' routes differ: {sorted(difference)}")
            for index in range(count):
                event = draw_event(draw, setting)
                if index in (options.only or [index]):
                    tally.update(
                        compare_event([stock, ours], event, lambda text: log(f"{index}: {text}"))
                    )
            ask_both([stock, ours], None)
            stock.finish()
            ours.finish()
    return tally


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev test versus --", description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the first network")
    parser.add_argument("--events", type=int, default=4, help="in all")
    parser.add_argument("--per-network", type=int, default=45)
    parser.add_argument("--only", type=int, nargs="+", help="play only these of a network's events")
    parser.add_argument("--keep", action="store_true", help="keep the labs' logs")
    options = parser.parse_args()
    total: Counter[str] = Counter()
    for index, first in enumerate(range(0, options.events, options.per_network)):
        count = min(options.per_network, options.events - first)
        total.update(compare_network(options.seed + index, count, options))
    print(", ".join(f"{name}: {count}" for name, count in total.items()))
    return int(total["worse"] > 0)


if __name__ == "__main__":
    sys.exit(main())
