# SPDX-License-Identifier: GPL-2.0-or-later
"""What can happen to the network. Each event is plain data, and undoes itself."""

import random
import time
from contextlib import ExitStack, contextmanager
from typing import Callable, ContextManager, Iterator, NamedTuple, Sequence

from harness import Lab, host, netlink, production
from harness.carrier import set_cable
from harness.topology import Interface

# Long enough for BFD to notice, and for every route to move.
_LASTING = 4.0


class Event(NamedTuple):
    """A link is named "r1/to-r2", by the end that is acted on."""

    kind: str
    places: Sequence[str]
    seconds: float = _LASTING
    gap: float = 0  # Between its two parts.

    def __str__(self) -> str:
        gap = f", {self.gap:g} s apart" * bool(self.gap)
        return f"{self.kind} {' '.join(self.places)} for {self.seconds:g} s{gap}"


def _end(lab: Lab, place: str) -> Interface:
    name, interface = place.split("/")
    return lab[name].interfaces[interface]


@contextmanager
def _cut(lab: Lab, *ends: Interface) -> Iterator[None]:
    for end in ends:
        set_cable(lab, end, False)
    yield
    for end in ends:
        set_cable(lab, end, True)


@contextmanager
def _silenced(lab: Lab, *ends: Interface) -> Iterator[None]:
    def silence(silent: bool) -> None:
        for side in (side for end in ends for side in (end, *end.peers)):
            netlink.set_silent(lab[side.node.name], side.name, silent)

    silence(True)
    yield
    silence(False)


def _hellos_only(lab: Lab, event: Event) -> ContextManager[None]:
    end = _end(lab, event.places[0])
    return host.passing_only_hellos(*((lab[side.node.name], side) for side in (end, *end.peers)))


@contextmanager
def _double(lab: Lab, event: Event) -> Iterator[None]:
    with _cut(lab, _end(lab, event.places[0])):
        time.sleep(event.gap)
        with _cut(lab, _end(lab, event.places[1])):
            yield


@contextmanager
def _restart(lab: Lab, event: Event) -> Iterator[None]:
    name, daemon = event.places
    lab[name].stop(daemon, kill=event.kind == "crash")
    yield
    lab[name].start(daemon)


@contextmanager
def _meddling(lab: Lab, event: Event) -> Iterator[None]:
    """At one router, and then a link is cut."""
    router = lab[event.places[0]]
    with ExitStack() as undoing:
        if event.kind == "rp-filter":
            host.apply_systemd_sysctls(router)
        elif event.kind == "networkd":
            host.start_networkd(router)
        elif event.kind == "firewall":
            undoing.enter_context(host.firewall_without_repairs(router))
        else:
            undoing.enter_context(host.colour_routes_refused(router))
        time.sleep(event.gap)
        with _cut(lab, _end(lab, event.places[1])):
            yield


def _every_end(lab: Lab, event: Event) -> list[Interface]:
    return list(lab[event.places[0]].interfaces.values())


_MEDDLING = ("rp-filter", "networkd", "firewall", "route-map")
KINDS: dict[str, Callable[[Lab, Event], ContextManager[None]]] = {
    "cut": lambda lab, event: _cut(lab, _end(lab, event.places[0])),
    "flap": lambda lab, event: _cut(lab, _end(lab, event.places[0])),
    "silent": lambda lab, event: _silenced(lab, _end(lab, event.places[0])),
    "hellos-only": _hellos_only,
    "dead": lambda lab, event: _cut(lab, *_every_end(lab, event)),
    "silently-dead": lambda lab, event: _silenced(lab, *_every_end(lab, event)),
    "double": _double,
    "restart": _restart,
    "crash": _restart,
    **dict.fromkeys(_MEDDLING, _meddling),
}
_WEIGHTS = {"cut": 3, "flap": 5, "dead": 2, "double": 3}


def draw_event(draw: random.Random, setting: production.Setting) -> Event:
    plan = production.topology(setting)
    (kind,) = draw.choices(list(KINDS), [_WEIGHTS.get(kind, 1) for kind in KINDS])
    ends = [draw.choice(link) for link in draw.sample(plan.links, 2)]
    first, second = (f"{end.node.name}/{end.name}" for end in ends)
    node = plan.nodes[draw.choice(production.NAMES)]
    if kind == "flap":
        return Event(kind, [first], round(10 ** draw.uniform(-2, 1), 3))
    if kind == "double":
        return Event(kind, [first, second], gap=round(draw.uniform(0, 1.5), 2))
    if kind in ("restart", "crash"):
        return Event(kind, [node.name, draw.choice(["zebra", "isisd", *node.daemons])], 0.5)
    if kind in _MEDDLING:
        beside = draw.choice([ends[0], *ends[0].peers]).node.name
        return Event(kind, [beside, first], gap=round(draw.uniform(0, 4), 2))
    return Event(kind, [node.name if "dead" in kind else first])
