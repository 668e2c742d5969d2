# SPDX-License-Identifier: GPL-2.0-or-later
"""The shortest paths between the routers' loopbacks that follow from the model's entries."""

from math import inf

from . import model
from .model import Node
from .state import Instance, State

Hop = tuple[str, str]  # The interface and the gateway.
_LONGEST_NARROW_PATH = 1023


def _distances(state: State, viewer: Instance, level: int, start: int) -> dict[Node, float]:
    """From a neighbour of the viewer, on paths that do not come back."""
    database = [
        entry
        for entry in model.readable_entries(state, viewer, level)
        if entry.to != Node(viewer.number)
        if entry.origin.pseudonode or not state.routers[entry.origin.router].overloaded
    ]
    found = {Node(start): 0.0}
    for _ in database:
        for entry in database:
            through = found.get(entry.origin, inf) + entry.metric
            if through < found.get(entry.to, inf):
                found[entry.to] = through
    return found


def _routes_at(state: State, viewer: Instance, level: int) -> dict[int, list[Hop]]:
    costs: dict[int, dict[Hop, float]] = {}
    for segment in state.segments:
        ends = model.adjacent(segment, level)
        for end, peer in ((a, b) for a in ends for b in ends if a.router is viewer and b is not a):
            first = model.metric_across(end, peer, ends, level)
            for node, rest in _distances(state, viewer, level, peer.router.number).items():
                if not node.pseudonode and model.can_read(viewer, state.routers[node.router]):
                    hop = (end.name, peer.address.partition("/")[0])
                    costs.setdefault(node.router, {})[hop] = first + rest
    return {
        router: sorted(hop for hop in hops if hops[hop] == min(hops.values()))
        for router, hops in costs.items()
        if viewer.style != "narrow" or min(hops.values()) <= _LONGEST_NARROW_PATH
    }


def routes(state: State, viewer: Instance) -> dict[int, list[Hop]]:
    """By router number. Level 1 wins."""
    return _routes_at(state, viewer, 2) | _routes_at(state, viewer, 1)
