# SPDX-License-Identifier: GPL-2.0-or-later
"""Failures as neighbours really meet them, and probes on both colours until all has settled."""

import os
import time
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Callable, Collection, Iterator

from . import colours
from .lab import Lab
from .mesh_probes import MeshProbes, Pair
from .router import Router
from .topology import Interface, Topology

FAMILIES = {family: [f"{colour}{family}" for colour in colours.COLOURS] for family in (4, 6)}

# Routes move only after a hold, so probes are dense only then.
_DENSE, _SPARSE = 0.02, 0.25
_AFTER_HOLD = 2.5
_TIMEOUT = 240


@dataclass(frozen=True)
class Failure:
    """The attachments that stop working. Only for those in `noisy` is carrier lost."""

    ends: tuple[Interface, ...] = ()
    noisy: tuple[Interface, ...] = ()

    def spares(self, end: Interface) -> bool:
        return not any(end is one for one in self.ends)


def every_failure(plan: Topology) -> dict[str, tuple[Interface, ...]]:
    """Each link, each port on a LAN, each whole LAN, and each router that others cross."""
    found: dict[str, tuple[Interface, ...]] = {
        f"{end.node.name}-{end.name}": (end,) for end, _ in plan.links
    }
    for name, members in plan.lans.items():
        found |= {f"{end.node.name}-{name}": (end,) for end in members} | {name: tuple(members)}
    for node in plan.nodes.values():
        if len(node.interfaces) > 1:
            found[node.name] = tuple(node.interfaces.values())
    return found


def chosen_failures(plan: Topology, sample: list[str]) -> list[str]:
    """All of them under `./dev test failures`, and otherwise the sample."""
    return list(every_failure(plan)) if "DETOUR_EVERY_FAILURE" in os.environ else sample


@contextmanager
def failing(lab: Lab, failure: Failure) -> Iterator[None]:
    with ExitStack() as repairs:
        for end in failure.ends:
            node = lab.nodes[end.node.name]
            if any(end is one for one in failure.noisy):
                node.set_link(end.name, False)
                repairs.callback(node.set_link, end.name, True)
            elif end.lan:
                lab.set_bridged(end, False)
                repairs.callback(lab.set_bridged, end, True)
            else:
                for side in (end, *end.peers):
                    tc = partial(lab.nodes[side.node.name].must_run, "tc", "qdisc")
                    tc("add", "dev", side.name, "root", "pfifo", "limit", "0")
                    repairs.callback(tc, "del", "dev", side.name, "root")
        yield


def joined_to(lab: Lab, source: Router, failure: Failure) -> list[Router]:
    reached = [source]
    for router in reached:
        for end in filter(failure.spares, router.interfaces.values()):
            peers = {lab[peer.node.name] for peer in end.peers if failure.spares(peer)}
            reached += peers.difference(reached)
    return reached


def joined_pairs(lab: Lab, failure: Failure) -> set[Pair]:
    return {
        (source, sink)
        for source in lab.routers.values()
        for sink in joined_to(lab, source, failure)[1:]
    }


def have_settled(lab: Lab, failure: Failure) -> bool:
    """Whether the largest part of the network is still, on trees over just the links that work."""
    part = max((joined_to(lab, router, failure) for router in lab.routers.values()), key=len)
    links = sum(
        1 if end.lan else 0.5
        for router in part
        for end in filter(failure.spares, router.interfaces.values())
        if any(map(failure.spares, end.peers))
    )
    return colours.agree_on_links(part, int(links))


class ColourProbes(MeshProbes):
    """On both colours and in both families, between all routers."""

    def __init__(self, lab: Lab) -> None:
        streams = {
            f"{colour}{family}": partial(colours.address, colour=colour, family=family)
            for colour in colours.COLOURS
            for family in FAMILIES
        }
        super().__init__(lab.routers.values(), streams)

    def run_until(self, done: Callable[[], object], watcher: Router) -> range:
        """Returns the rounds sent. `watcher` is a router that will see every hold."""
        first = self.send_round()
        deadline = time.monotonic() + _TIMEOUT
        dense_until = next_look = 0.0
        while (now := time.monotonic()) < next_look or not done():
            assert now < deadline, "the trees did not settle"
            if now >= next_look:
                next_look = now + _SPARSE
                islands = watcher.json("show isis mrt json")["islands"]
                if not islands or any(one.get("holdRemainingMs", 999) < 600 for one in islands):
                    dense_until = now + _AFTER_HOLD
            time.sleep(_DENSE if now < dense_until else _SPARSE)
            self.send_round()
        return range(first, self.send_round() + 1)

    def lost_on(
        self, streams: list[str], pairs: Collection[Pair], rounds: range
    ) -> dict[Pair, int]:
        """How many probes each pair lost on all of these streams."""
        self.collect()
        return {pair: len(lost) for pair in pairs if (lost := self.lost(pair, streams, rounds))}
