# SPDX-License-Identifier: GPL-2.0-or-later
"""Drains one link after another, with random changes just before and during each."""

import random
import time
from collections import Counter
from contextlib import ExitStack
from typing import Callable

from harness import MODULE, STOCK, Lab
from harness import reverse_metric as rm
from harness.topology import Interface

from .judge import Judge
from .network import Model

# For a quiet network: three LSPs in a row may each wait for lsp-gen-interval.
_PATIENCE = 120
_PATIENCE_WITHOUT_HOPE = 6


class Run:
    """The seed decides the drains and the changes, though not how they interleave."""

    def __init__(self, lab: Lab, draw: random.Random, log: Callable[[str], None]) -> None:
        self.tally: Counter[str] = Counter()
        self.faults: list[str] = []
        self._lab = lab
        self._draw = draw
        self._log = log
        self._model = Model(lab.topology)

    def drain(self, count: int) -> None:
        ends = [
            end
            for node in self._lab.topology.nodes.values()
            for end in node.interfaces.values()
            if node.flavour == MODULE
        ]
        hopeful = [end for end in ends if self._model.must_drain(end)] or ends
        with Judge(self._lab) as judge:
            for _ in range(count):
                end = self._draw.choice(hopeful if self._draw.random() < 0.8 else ends)
                with ExitStack() as undo:
                    self._drain_one(judge, end, undo)
                judge.note_change()
                self._lab.check()

    def _drain_one(self, judge: Judge, end: Interface, undo: ExitStack) -> None:
        router, name = self._lab[end.node.name], f"{end.node.name} {end.name}"
        lead = self._draw.randint(2, 20)
        changes = sorted(self._draw.randint(0, lead + 25) for _ in range(self._draw.randint(0, 3)))
        seeds = [self._draw.random() for _ in changes]
        quiet_since, tick = time.monotonic(), 0
        self.tally["drains"] += 1
        while True:
            judge.probe()
            while changes and changes[0] <= tick:
                changes.pop(0)
                self._change(random.Random(seeds.pop()), end, undo)
                judge.note_change()
                quiet_since = time.monotonic()
            if tick == lead:
                self._start(end, undo)
            tick += 1
            if tick <= lead:
                continue
            if rm.drain(router, end.name) == "drained":
                return self._unplug(judge, end, undo)
            must = self._model.must_drain(end)
            if time.monotonic() - quiet_since > (_PATIENCE if must else _PATIENCE_WITHOUT_HOPE):
                self.tally["not drained"] += 1
                stale = must and self._stale_routes(end)
                self.tally["held up by a stock router's kernel"] += bool(stale)
                advice = rm.advice(router, end.name) + f" Stale: {stale}" * bool(stale)
                self._report(must and not stale, f"{name} is not drained: {advice}")
                return

    def _stale_routes(self, end: Interface) -> list[str]:
        """Those over the link in a stock far end's kernel, when its own isisd has none there."""
        far = end.peers[0]
        router = self._lab[far.node.name]
        if far.node.flavour != STOCK or f" {far.name} " in router.show("show isis route"):
            return []
        table = router.routes(4) | router.routes(6)
        return [to for to, hops in table.items() if dict(hops).get(far.name)]

    def _start(self, end: Interface, undo: ExitStack) -> None:
        router = self._lab[end.node.name]
        self._log(f"drain {router} {end.name}")
        router.show(f"isis drain {end.name} 3600")
        undo.callback(router.show, "clear isis drain")
        far = end.peers[0]
        if not end.lan and far.node.flavour == STOCK:
            self._set_metric(far, rm.MAX, undo)  # As the advice says.

    def _unplug(self, judge: Judge, end: Interface, undo: ExitStack) -> None:
        undo.callback(self._lab[end.node.name].set_link, end.name, True)
        verdict = judge.unplug(end)
        name = f"{end.node.name} {end.name}"
        self.tally.update(unplugged=1, probes=verdict.probes)
        if verdict.crossing:
            self._report(True, f"{name} was `drained` with {verdict.crossing} probes on it")
        elif verdict.lost:
            self.tally["lost beside another change"] += verdict.disturbed
            text = f"{name} was unplugged; lost {sorted(verdict.lost)}"
            self._report(not verdict.disturbed, text)
        else:
            self._log(f"{name} was unplugged, and nothing lost")

    def _report(self, fault: bool, text: str) -> None:
        self._log(("FAULT: " if fault else "") + text)
        if fault:
            self.faults.append(text)

    def _change(self, draw: random.Random, drained: Interface, undo: ExitStack) -> None:
        """Half of the changes are at the drained link's own ends."""
        links = [end for link in self._lab.topology.links for end in link]
        others = [end for end in links if end.segment not in {drained.segment, *self._model.down}]
        near = [end for end in others if end.node in (drained.node, drained.peers[0].node)]
        end = draw.choice(near if near and draw.random() < 0.5 else others)
        router = self._lab[end.node.name]
        kind = draw.choice(["cut", "cut", "flap", "metric", "metric", "overload"])
        self._log(f"  {kind} {router} {end.name}")
        if kind == "metric":
            self._set_metric(end, draw.randint(1, 60), undo)
        elif kind == "overload" and router.name not in self._model.overloaded:
            router.configure_isis("set-overload-bit")
            self._model.overloaded.add(router.name)
            undo.callback(router.configure_isis, "no set-overload-bit")
            undo.callback(self._model.overloaded.remove, router.name)
        elif kind == "flap":
            router.set_link(end.name, False)
            router.set_link(end.name, True)
        elif kind == "cut":
            router.set_link(end.name, False)
            self._model.down.add(end.segment)
            undo.callback(router.set_link, end.name, True)
            undo.callback(self._model.down.remove, end.segment)

    def _set_metric(self, end: Interface, metric: int, undo: ExitStack) -> None:
        router = self._lab[end.node.name]
        router.configure_interface(end.name, f"isis metric {metric}")
        undo.callback(router.configure_interface, end.name, f"isis metric {end.metric}")
