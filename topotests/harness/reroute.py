# SPDX-License-Identifier: GPL-2.0-or-later
"""The test of the promise that ordinary traffic survives a failure and its repair."""

import time
from typing import Callable, Collection, Optional

from . import repairs
from .carrier import cut
from .failures import Failure, failing, have_settled, joined_pairs, joined_to
from .lab import Lab
from .loops import LoopWatch
from .mesh_probes import MeshProbes, Pair
from .router import Router
from .survival import has_its_dis
from .wait import wait_for

_INTERVAL = 0.03
_TIMEOUT = 240
_MOST_HOPS = 16


class OrdinaryProbes(MeshProbes):
    """Between the loopbacks of all routers, in each family."""

    def __init__(self, lab: Lab) -> None:
        streams = {"ipv4": lambda node: node.loopback, "ipv6": lambda node: node.loopback6}
        super().__init__(lab.routers.values(), streams)
        self.flight = _MOST_HOPS * lab.topology.delay / 1000
        self.loops = self.enter_context(LoopWatch(lab.routers.values()))

    def run_until(self, done: Callable[[], object], what: str) -> range:
        """Returns the rounds sent. They leave the routers at least half of the processor."""
        first = self.send_round()
        deadline = time.monotonic() + _TIMEOUT
        while True:
            for _ in range(10):
                started = time.monotonic()
                self.send_round()
                time.sleep(max(_INTERVAL, time.monotonic() - started))
            if done():
                return range(first, self.send_round() + 1)
            assert time.monotonic() < deadline, f"still waiting until {what}"

    def all_arrive(self) -> bool:
        number = self.send_round()
        time.sleep(self.flight)
        return not self.lost_rounds(self.pairs, range(number, number + 1))

    def assert_none_lost(self, pairs: Collection[Pair], rounds: range, what: str) -> None:
        __tracebackhide__ = True
        nothing: dict[str, str] = {}
        wait_for(lambda: self.lost_rounds(pairs, rounds), nothing, f"{what}, in {rounds}", 5)


def _largest_part(lab: Lab, failure: Failure) -> list[Router]:
    return max((joined_to(lab, router, failure) for router in lab.routers.values()), key=len)


def has_converged(lab: Lab, failure: Failure = Failure()) -> bool:
    """Whether the trees lie on the links that work, and every route has moved."""
    return have_settled(lab, failure) and all(map(repairs.is_still, _largest_part(lab, failure)))


def _obstacle(lab: Lab, probes: OrdinaryProbes) -> Optional[str]:
    if not all(has_its_dis(lab, lan) for lan in lab.topology.lans) or not has_converged(lab):
        return "routes are moving"
    for router in lab.routers.values():
        for entry in repairs.instance(router)["repairs"] or [{"reason": "no route"}]:
            if entry.get("reason") not in (None, "no-other-path", "own-prefix"):
                return f"{router} has {entry}"
    return None if probes.all_arrive() else "probes are lost"


def is_ready(lab: Lab, probes: OrdinaryProbes) -> bool:
    """For the next failure."""
    return not _obstacle(lab, probes)


def wait_ready(lab: Lab, probes: OrdinaryProbes) -> None:
    __tracebackhide__ = True
    wait_for(lambda: _obstacle(lab, probes), None, "every prefix has its repair", 100)


def all_have_noticed(lab: Lab, failure: Failure) -> bool:
    for router in lab.routers.values():
        for interface, name in router.adjacencies():
            end = router.interfaces[interface]
            far = next(peer for peer in end.peers if name in (peer.node.name, peer.node.system_id))
            if not failure.spares(end) or not failure.spares(far):
                return False
    return True


def assert_nothing_is_lost(lab: Lab, probes: OrdinaryProbes, failure: Failure) -> None:
    """From when the failure can be known, until every route has moved after its repair."""
    wait_ready(lab, probes)
    joined = joined_pairs(lab, failure)
    silent = Failure(() if failure.noisy else failure.ends)

    before: Optional[range] = None
    probes.loops.expired()
    with failing(lab, silent):
        if silent.ends:
            wait_for(lambda: all_have_noticed(lab, failure), True, "all have noticed", _TIMEOUT)
        else:
            before = probes.run_until(lambda: True, "probes are under way")
        cut_at = time.monotonic()
        with cut(lab, *failure.noisy):
            during = probes.run_until(lambda: has_converged(lab, failure), "the failure is over")
    after = probes.run_until(lambda: is_ready(lab, probes), "all is as before")

    probes.assert_none_lost(joined, during, "probes lost after the failure")
    probes.assert_none_lost(joined, range(during.stop, after.stop), "probes lost in the return")
    if before:
        # Only those that were on their way can have been on the link.
        landed = sum(probes.sent_at[number] < cut_at - probes.flight for number in before)
        probes.assert_none_lost(joined, before[:landed], "probes lost before the failure")
    # Routes to a router that dies or returns do not wait, and so can loop. See testing.md.
    stayed = {one for it in _largest_part(lab, failure) for one in (it.loopback, it.loopback6)}
    looped = [one for one in probes.loops.expired() if one.destination in stayed]
    assert not looped, f"packets looped: {looped[:20]}"
