# SPDX-License-Identifier: GPL-2.0-or-later
"""Drains beside lsp-gen-interval: an LSP that is held back is doubt, and a drain holds none back.

Each test has a network of its own, so that all are idle after one wait.
"""

import pytest

from harness import STOCK, Topology, holds, wait_for, wait_until
from harness import reverse_metric as rm
from harness.reverse_metric import MAX
from harness.timers import hold_lsps_as_by_default

# Far less than lsp-gen-interval, and far more than a repair takes.
PROMPT = 12


def topology():
    plan = Topology(isis=[rm.RECEIVE])
    plan.router("r2", flavour=STOCK).isis.clear()
    for a, b in (("r1", "r2"), ("r9", "r10")) * 2:
        plan.link(a, b)
    plan.path("r3", "r4", "r5", "r3")
    plan.path("r6", "r7", "r8", "r6")
    plan.host("x")
    plan.lan("lan", ["r11", "r13", "x"], dis="r13")
    plan.path("r11", "r13")
    return plan


@pytest.fixture(scope="module", autouse=True)
def idle(lab):
    lab["r1"].set_link("to-r2-2", False)
    wait_for(lambda: lab["r1"].metrics(lab["r2"], lab["r1"]), [10])
    hold_lsps_as_by_default(lab.routers.values())


def test_neighbours_lsp_that_lacks_a_new_parallel_link(lab):
    r1, r2 = lab["r1"], lab["r2"]
    r1.set_link("to-r2-2", True)
    wait_for(lambda: len(r1.adjacencies()), 2)
    r1.show("isis drain to-r2 600")
    wait_for(lambda: r1.via(r2), ["to-r2-2"])
    holds(lambda: rm.drain(r1, "to-r2") == "drained", False, 3)
    assert "to-r1" in r2.via(r1)


def test_only_live_link_is_not_safe(lab):
    r3 = lab["r3"]
    r3.show("isis drain to-r4 600")
    wait_for(lambda: rm.drain(r3, "to-r4"), "drained")
    r3.set_link("to-r5", False)
    wait_for(r3.adjacencies, [("to-r4", "r4")])
    holds(lambda: rm.drain(r3, "to-r4"), "in-use", 2)
    assert "no other path" in rm.advice(r3, "to-r4")


def test_own_lsp_that_is_held_back_is_doubt(lab):
    r6, r7 = lab["r6"], lab["r7"]
    r6.configure_interface("to-r8", "isis metric 11")
    wait_for(lambda: r7.metrics(r6, lab["r8"]), [11])
    r6.show("isis drain to-r7 600")
    wait_for(lambda: rm.drain(r6, "to-r7"), "drained")
    r6.set_link("to-r8", False)
    wait_for(r6.adjacencies, [("to-r7", "r7")])
    assert r7.metrics(r6, lab["r8"]) == [11]
    assert rm.drain(r6, "to-r7") == "in-use"
    assert "to-r8" in rm.advice(r6, "to-r7")


def test_drain_does_not_slow_the_next_repair(lab):
    r9, r10 = lab["r9"], lab["r10"]
    for router in (r9, r10):
        router.configure_isis("spf-interval 30")
    r9.show("isis drain to-r10 600")
    wait_for(lambda: r9.via(r10) + r10.via(r9), ["to-r10-2", "to-r9-2"])
    # An end that heard of it first from the other would spend its SPF run on that, drain or not.
    with r9.isisd.frozen(), r10.isisd.frozen():
        for router, name in ((r9, "to-r10-2"), (r10, "to-r9-2")):
            router.set_link(name, False)
            wait_until(lambda: router.sees_down(name))
    wait_for(lambda: r9.via(r10) + r10.via(r9), ["to-r10", "to-r9"], timeout=PROMPT)


def test_drain_does_not_hold_back_the_pseudonodes_next_lsp(lab):
    r11, r13 = lab["r11"], lab["r13"]
    r11.show("isis drain lan 600")
    wait_for(lambda: r11.metrics(r13, r11, pseudonode=True), [MAX])
    with lab.neighbour("x") as x:
        wait_until(lambda: r11.entries(r13, x, pseudonode=True), timeout=PROMPT)
