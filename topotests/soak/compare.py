# SPDX-License-Identifier: GPL-2.0-or-later
"""Finds the first difference between the running routers and the model."""

from itertools import permutations
from typing import Iterator, Optional

from harness import Lab, Router, repairs

from . import model, route_model
from .model import Node
from .state import Instance, State

_TLVS = {"narrow": [2], "transition": [2, 22], "wide": [22]}

Check = tuple[str, object, object]  # What it is, what the router has, and what the model has.


def _number(system_id: str) -> int:
    return int(system_id[10:14])


def _metrics(router: Router, instance: Instance, state: State) -> Check:
    """The router's own LSPs and its pseudonodes' LSPs."""
    advertised = [
        (lsp.level, lsp.name[-5:-3] != "00", e.tlv, _number(e.neighbour), e.neighbour[-2:] != "00")
        + (e.metric,)
        for lsp in router.database()
        if lsp.name[:-6] in (router.name, router.system_id) and not lsp.purged
        for e in lsp.entries
    ]
    expected = [
        (level, entry.origin.pseudonode, tlv, *entry.to, entry.metric)
        for level in (1, 2)
        for entry in model.entries(state, level)
        if entry.origin in (Node(instance.number), Node(instance.number, True))
        for tlv in _TLVS[instance.style]
    ]
    what = "entries (level, of a pseudonode, TLV, to, to a pseudonode, metric)"
    return what, sorted(advertised), sorted(expected)


def _offsets(router: Router, instance: Instance, state: State) -> Check:
    """A stale offset that is not applied shows only here."""
    # From a neighbour that shares no level, isisd accepts only some hellos, yet keeps an adjacency
    # that never comes up. The last accepted offset may stay on show, but must not be applied.
    unmatched = {
        end.name
        for segment in state.segments
        for end, peer in permutations(segment, 2)
        if end.router is instance and not end.lan and not instance.levels & peer.router.levels
    }
    shown = [
        (entry["name"], entry["level"], _number(item["neighbor"]), item["metric"])
        for entry in router.json("show isis reverse-metric json")["interfaces"]
        for item in entry.get("received", [])
        if item["applied"] or entry["name"] not in unmatched
    ]
    expected = {
        (end.name, shown_at, peer.router.number, offset.value)
        for level in (1, 2)
        for ends in (model.adjacent(segment, level) for segment in state.segments)
        for end in ends
        for peer in ends
        if end.router is instance and peer is not end and (offset := model.heard(end, peer, level))
        # One point-to-point hello serves both levels.
        for shown_at in ([level] if end.lan else [1, 2])
        if instance.levels & shown_at
    }
    return "received offsets (interface, level, from, offset)", sorted(shown), sorted(expected)


def _islands(router: Router, instance: Instance, state: State) -> Check:
    shown = {
        (island["level"], island["profile"]): (
            "a change is waiting"
            if "holdRemainingMs" in island
            else (sorted(map(_number, island["routers"])), _number(island.get("root", "0" * 14)))
        )
        for island in router.json("show isis mrt json")["islands"]
    }
    expected = {
        (level, profile): model.island(state, instance, level, profile)
        for level in (1, 2)
        for profile in instance.profiles
        if instance.levels & level
    }
    return "islands {(level, profile): (members, root)}", shown, expected


def _steps(router: Router, instance: Instance, state: State) -> Check:
    shown = router.json("show isis reverse-metric json")["interfaces"]
    return "unfinished steps", [entry for entry in shown if "steps" in entry], []


def _routes(router: Router, instance: Instance, state: State) -> Check:
    installed = {
        int(prefix.rpartition(".")[2]): hops
        for prefix, hops in router.routes().items()
        if prefix.startswith("10.255.0.")
    }
    return "kernel routes to each router", installed, route_model.routes(state, instance)


def _standbys(router: Router, instance: Instance, state: State) -> Check:
    """The kernel has just the backups that zebra holds, and no route that overrides zebra's."""
    installed = {
        (route["dst"].removesuffix("/32"),)
        # Where the kernel has tunnels, a route that discards leads into one, and has an MTU.
        + (
            (repairs.STANDBY, None, None)
            if "metrics" in route
            else (route["metric"], hop.get("dev"), hop.get("gateway"))
        )
        for route in repairs.own_routes(router, "main")
        for hop in route.get("nexthops", [route])
    }
    held = {
        (prefix.replace("0.0.0.0/0", "default").removesuffix("/32"), repairs.STANDBY)
        + (hop.get("interfaceName"), hop.get("ip"))
        for prefix, routes in router.json("show ip route json", "zebra").items()
        for route in routes
        if route.get("selected")
        for hop in route.get("backupNexthops", [])
    }
    return "standby routes (prefix, metric, interface, gateway)", installed, held


def _differences(lab: Lab, state: State) -> Iterator[str]:
    for check in (_offsets, _metrics, _islands, _steps, _routes, _standbys):
        for number, instance in state.routers.items():
            what, actual, expected = check(lab[f"r{number}"], instance, state)
            if actual != expected:
                yield f"r{number}'s {what}\n  are        {actual}\n  should be  {expected}"


def first_difference(lab: Lab, state: State) -> Optional[str]:
    return next(_differences(lab, state), None)
