# SPDX-License-Identifier: GPL-2.0-or-later
"""What the protocol rules say that routers advertise, and which islands follow, once settled."""

from dataclasses import dataclass
from typing import NamedTuple, Optional

from harness.reverse_metric import MAX, UNREACHABLE

from .state import BOTH_LEVELS, End, Instance, Request, State

NARROW_MAX = 63


class Node(NamedTuple):
    """A router, or the pseudonode of which it is DIS."""

    router: int
    pseudonode: bool = False


class Entry(NamedTuple):
    origin: Node
    to: Node
    metric: int
    ineligible: bool = False


@dataclass(frozen=True)
class Offset:
    value: int
    whole_lan: bool = False
    allow_unreachable: bool = False


def _offset(end: End, request: Request) -> Offset:
    value = MAX if request.offset is None else request.offset
    return Offset(
        value if end.router.style == "wide" else min(value, NARROW_MAX),
        request.whole_lan and end.lan,
        request.allow_unreachable and end.settings.dialect == "rfc8500",
    )


def sent(end: End, level: int, *, raising_own: bool = False) -> Optional[Offset]:
    """The largest of the local sources; or of those that raise the sender's own metric."""
    configured = end.settings.requests.get(level) or end.settings.requests.get(BOTH_LEVELS)
    requests = [configured, Request() if end.settings.timed_drain else None]
    offsets = [_offset(end, r) for r in requests if r and not (raising_own and r.inbound_only)]
    return max(offsets, key=lambda offset: offset.value) if offsets else None


def heard(end: End, peer: End, level: int) -> Optional[Offset]:
    return sent(peer, level) if peer.settings.dialect == end.settings.dialect else None


def _policy(end: End) -> str:
    return end.settings.receive or ("enable" if end.router.receive else "ignore")


def _accepted(end: End, peer: End, level: int) -> Optional[Offset]:
    offset = None if _policy(end) == "ignore" else heard(end, peer, level)
    if offset and _policy(end) == "ignore-whole-lan":
        return Offset(offset.value, False, offset.allow_unreachable)
    return offset


def _raised(router: Instance, base: int, *offsets: Optional[Offset]) -> int:
    """Offsets never add up: the one that gives the most applies."""

    def cap(offset: Offset) -> int:
        if router.style != "wide":
            return NARROW_MAX
        return UNREACHABLE if offset.allow_unreachable else MAX

    return max([base, *(min(base + offset.value, cap(offset)) for offset in offsets if offset)])


def _pseudonode_metric(dis: End, member: End, members: list[End], level: int) -> int:
    own = sent(dis, level)
    if (value := dis.settings.neighbour_offsets.get(member.router.number)) is not None:
        covered = own and (own.whole_lan or member is dis)
        return _raised(dis.router, 0, Offset(value), own if covered else None)

    # The DIS first, then by falling MAC address.
    senders = [dis, *(end for end in reversed(members) if end is not dis)]
    offsets = {end: own if end is dis else _accepted(dis, end, level) for end in senders}
    whole = next((offset for offset in offsets.values() if offset and offset.whole_lan), None)
    alone = offsets[member]
    if not alone or alone.whole_lan:
        return _raised(dis.router, 0, whole)
    return _raised(dis.router, 0, alone, whole if dis.settings.dialect == "rfc8500" else None)


def adjacent(segment: list[End], level: int) -> list[End]:
    """The ends that have an adjacency, in order of MAC address."""
    ends = [end for end in segment if end.up and end.settings.enabled and end.router.levels & level]
    return sorted(ends, key=lambda end: end.router.number) if len(ends) > 1 else []


def _dis(ends: list[End]) -> End:
    return max(ends, key=lambda one: (one.settings.priority, one.router.number))


def _from_far_end(end: End, ends: list[End], level: int) -> list[Optional[Offset]]:
    return [_accepted(end, peer, level) for peer in ends if peer is not end and not end.lan]


def _own_metric(end: End, ends: list[End], level: int) -> int:
    offsets = [sent(end, level, raising_own=True), *_from_far_end(end, ends, level)]
    return _raised(end.router, end.settings.metric, *offsets)


def _is_ineligible(end: End, ends: list[End], level: int) -> bool:
    offsets = filter(None, [sent(end, level), *_from_far_end(end, ends, level)])
    is_drained = end.router.style != "wide" and any(one.value >= NARROW_MAX for one in offsets)
    # Without the M-bit, a router's word on links counts for nothing.
    return (end.settings.ineligible or is_drained) and bool(end.router.profiles)


def metric_across(end: End, peer: End, ends: list[End], level: int) -> int:
    beyond = _pseudonode_metric(_dis(ends), peer, ends, level) if end.lan else 0
    return _own_metric(end, ends, level) + beyond


def entries(state: State, level: int) -> list[Entry]:
    found = []
    for segment in state.segments:
        ends = adjacent(segment, level)
        for end in ends:
            node = Node(end.router.number)
            if end.lan:
                far = Node(_dis(ends).router.number, True)
                found.append(Entry(far, node, _pseudonode_metric(_dis(ends), end, ends, level)))
            else:
                far = Node(next(other for other in ends if other is not end).router.number)
            ineligible = _is_ineligible(end, ends, level)
            found.append(Entry(node, far, _own_metric(end, ends, level), ineligible))
    return found


def can_read(viewer: Instance, origin: Instance) -> bool:
    return {viewer.style, origin.style} != {"narrow", "wide"}


def readable_entries(state: State, viewer: Instance, level: int) -> list[Entry]:
    every = entries(state, level)
    return [entry for entry in every if can_read(viewer, state.routers[entry.origin.router])]


def _joined(a: Node, b: Node, database: list[Entry]) -> bool:
    """Whether an eligible link remains. LSPs tell parallel links apart only by their metrics."""
    sides = [sorted(e for e in database if (e.origin, e.to) == pair) for pair in ((a, b), (b, a))]
    links = [(there.metric, back.metric) for there, back in zip(*sides)]
    eligible = [link for link in links if max(link) < MAX]
    for side, listed in enumerate(sides):
        for metric in (entry.metric for entry in listed if entry.ineligible):
            if any(link[side] == metric and link[0] != link[1] for link in links):
                return False
            eligible = [link for link in eligible if metric not in link]
    return bool(eligible)


def island(state: State, viewer: Instance, level: int, profile: int) -> tuple[list[int], int]:
    """The members and the root; ([], 0) for a router that is in no island."""
    database = readable_entries(state, viewer, level)

    def qualifies(node: Node) -> bool:
        if node.pseudonode:
            return not any(entry.to == node and entry.ineligible for entry in database)
        router = state.routers[node.router]
        return profile in router.profiles and not router.overloaded

    members = list(filter(qualifies, [Node(viewer.number)]))
    for node in members:
        near = {entry.to for entry in database if entry.origin == node} - set(members)
        members += [other for other in near if qualifies(other) and _joined(node, other, database)]
    numbers = sorted(node.router for node in members if not node.pseudonode)
    root = min(numbers, key=lambda n: (state.routers[n].profiles[profile], -n), default=0)
    return numbers, root
