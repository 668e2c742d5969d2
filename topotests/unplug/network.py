# SPDX-License-Identifier: GPL-2.0-or-later
"""Draws a network, and knows from its own model when a drain has to succeed."""

import random
from dataclasses import dataclass, field
from typing import Callable

from harness import MODULE, STOCK, Topology, colours
from harness import reverse_metric as rm
from harness.topology import Interface


def draw_topology(draw: random.Random) -> Topology:
    """A ring with chords, parallel and unnumbered links and a LAN, on FRR's default timers."""
    size = draw.randint(6, 7)
    names = [f"r{number}" for number in range(1, size + 1)]
    areas = draw.choice([0, 2, 2])
    plan = Topology(fast_timers=False, multi_topology=draw.random() < 0.4, level=3 if areas else 2)
    area = {name: f"49.000{1 + index * areas // size}" for index, name in enumerate(names)}
    stock = draw.sample(names, draw.randint(1, 2))
    lines = [rm.RECEIVE, colours.PROFILE, *[rm.STEPS] * (draw.random() < 0.6)]
    for name in names:
        if name not in stock:
            plan.router(name, area=area[name], isis=lines)
    colours.add_addresses(plan)
    for name in stock:
        plan.router(name, area=area[name], flavour=STOCK)

    ring = list(zip(names, names[1:] + names[:1]))
    chords = [(a, b) for a, b in zip(names, names[2:]) if draw.random() < 0.6]
    for a, b in ring + chords + draw.sample(ring, 2):
        metric = draw.choice([10, 10, draw.randint(1, 40)])
        metrics = metric, draw.choice([metric, metric, draw.randint(1, 40)])
        plan.link(a, b, metrics, unnumbered=draw.random() < 0.25)
    members = draw.sample(names, 3)
    plan.lan("lan", members, draw.randint(5, 20), dis=draw.choice(members))
    return plan


@dataclass
class Model:
    """The plan, and what the random changes have done to it."""

    plan: Topology
    down: set[int] = field(default_factory=set)  # Segments.
    overloaded: set[str] = field(default_factory=set)

    def must_drain(self, end: Interface) -> bool:
        """Whether there is a way round, and the far end can be made to take it.

        An unpatched FRR ignores a pseudonode's metrics, and confuses parallel links.
        """
        parallel = sum(
            peer.node is end.peers[0].node
            for other in end.node.interfaces.values()
            for peer in other.peers
        )
        if any(peer.node.flavour == STOCK for peer in end.peers) and (end.lan or parallel > 1):
            return False
        return all(self._has_way_round(end, peer) for peer in end.peers) and not self._is_dis(end)

    @staticmethod
    def _is_dis(end: Interface) -> bool:
        """At either level: level 1 has a DIS for each area."""
        rivals = [peer for peer in end.peers if peer.node.area == end.node.area]
        return end.lan and (bool(end.config) or (end.node.level == 3 and len(rivals) > 1))

    def _has_way_round(self, end: Interface, peer: Interface) -> bool:
        nodes = self.plan.nodes
        graphs: list[Callable[[str], bool]] = [lambda name: True]
        if end.node.level == 3 and end.node.area == peer.node.area:
            graphs.append(lambda name: nodes[name].area == end.node.area)
        if peer.node.flavour == MODULE:
            for inside in list(graphs):
                graphs.append(self._island_within(inside))
        return all(self._joined(end, peer.node.name, inside) for inside in graphs)

    def _island_within(self, inside: Callable[[str], bool]) -> Callable[[str], bool]:
        return lambda name: inside(name) and self.plan.nodes[name].flavour == MODULE

    def _joined(self, without: Interface, goal: str, inside: Callable[[str], bool]) -> bool:
        reached = [without.node.name]
        for name in reached:
            if name in self.overloaded and name != without.node.name:
                continue
            for end in self.plan.nodes[name].interfaces.values():
                if end is not without and end.segment not in self.down:
                    names = [peer.node.name for peer in end.peers]
                    reached += [one for one in names if inside(one) and one not in reached]
        return goal in reached
