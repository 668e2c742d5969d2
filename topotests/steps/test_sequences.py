# SPDX-License-Identifier: GPL-2.0-or-later
"""Which offsets are sent, and when. r1 and r2 close a ring that exists only as LSPs.

    r1 ------ r2      r1 and r2 have two links, of metrics 10 and 10,000.
    |          |
    x - ... -- y      x and y are scripted, and so is the chain between them.
"""

import time
from contextlib import contextmanager

import pytest

from harness import Topology, holds, wait_for, wait_until
from harness import reverse_metric as rm
from harness.flooded import Network
from harness.reverse_metric import DRAIN, MAX, STEPS

INTERVAL = 200


def topology():
    plan = Topology(ipv6=False, isis=[rm.RECEIVE, f"{STEPS} {INTERVAL}"])
    for host, router in (("x", "r1"), ("y", "r2")):
        plan.host(host)
        plan.link(router, host)
    plan.link("r1", "r2", (10, 15))
    plan.link("r1", "r2", 10_000)
    return plan


@contextmanager
def ring_of(lab, size):
    r1, r2 = lab["r1"], lab["r2"]
    with Network.ring(size, 10).flooded(lab):
        wait_until(lambda: all(len(router.routes()) > size for router in (r1, r2)))
        try:
            yield rm.plan(r1, "interface to-r2")["offsets"]
        finally:
            r1.show("clear isis drain")
        wait_settled(lab)
    wait_until(lambda: not r1.entries(r1, lab.nodes["x"]) and len(r1.routes()) < size)


def wait_settled(lab):
    r1, r2 = lab["r1"], lab["r2"]
    wait_for(lambda: r1.metrics(r1, r2) + r1.metrics(r2, r1), [10, 10_000, 15, 10_000], timeout=90)


@pytest.fixture
def r1(lab):
    wait_settled(lab)
    return lab["r1"]


def test_link_that_cannot_loop_takes_no_step_and_no_wait(lab, r1, change):
    change(r1, None, f"{STEPS} 60000", undo=[f"no {STEPS}", f"{STEPS} {INTERVAL}"])
    logged = len(r1.log())
    for _ in range(2):
        r1.show("isis drain to-r2 600")
        wait_for(lambda: r1.metrics(lab["r2"], r1), [10_000, MAX])
        r1.show("clear isis drain")
        wait_settled(lab)
    assert rm.offsets_logged(r1, logged) == [MAX, 0] * 2


def test_thirty_steps_wait_for_no_lsp_gen_interval(lab, r1, change):
    with ring_of(lab, 60) as planned:
        assert len(planned) >= 30
        for router in (r1, lab["r2"]):
            # Longer than any wait in this test.
            change(router, None, "lsp-gen-interval 120", undo=["lsp-gen-interval 1"])
        logged, start = len(r1.log()), time.monotonic()
        r1.show("isis drain to-r2 600")
        sent = wait_until(lambda: (now := rm.sent(r1, "to-r2")).get("step", 0) > 2 and now)
        assert (sent["steps"], sent["finalMetric"]) == (len(planned), MAX)
        assert (sent["metric"], sent["stepsSecondsLeft"] > 0) == (planned[sent["step"] - 1], True)
        assert rm.drain(r1, "to-r2") == "in-use"
        wait_for(lambda: rm.drain(r1, "to-r2"), "drained")
        assert time.monotonic() - start >= (len(planned) - 1) * INTERVAL / 1000
        assert "step" not in rm.sent(r1, "to-r2")
        r1.show("clear isis drain")
        wait_settled(lab)
        assert rm.offsets_logged(r1, logged) == [*planned, *planned[-2::-1], 0]
        for router in (r1, lab["r2"]):
            router.configure_isis("lsp-gen-interval 1")


def test_neighbour_that_holds_its_lsp_back_delays_a_step_and_merges_none(lab, r1, change):
    r2 = lab["r2"]
    with ring_of(lab, 6) as planned:
        change(r2, None, "lsp-gen-interval 8", undo=["lsp-gen-interval 1"])
        # Spends its budget, as a neighbour on an older release does within a long sequence.
        for offset in (2, 1) * 6:
            r1.configure_interface("to-r2", f"{DRAIN} {offset}")
            wait_for(lambda: rm.received(r2, "to-r1"), [(r1.system_id, offset, True)])
        r1.configure_interface("to-r2", f"no {DRAIN}")
        wait_settled(lab)
        r1.show("isis drain to-r2 600")

        def lead():
            own, far = min(r1.metrics(r1, r2)) - 10, min(r1.metrics(r2, r1)) - 15
            steps = [0, *planned[:-1]]
            return steps.index(own) - steps.index(far) if own in steps and far in steps else 0

        wait_until(lambda: "far end" in rm.advice(r1, "to-r2"))
        holds(lambda: lead() <= 1, True, 3)
        wait_for(lambda: rm.drain(r1, "to-r2"), "drained")
        r2.configure_isis("lsp-gen-interval 1")
    r2.stop()
    wait_for(lambda: r1.metrics(r1, r2), [])
    r2.start()


def test_neighbour_that_ignores_offsets_does_not_stop_the_steps(lab, r1, change):
    change(lab["r2"], "to-r1", f"{DRAIN} receive ignore")
    with ring_of(lab, 6):
        r1.show("isis drain to-r2 600")
        wait_for(lambda: rm.drain(r1, "to-r2"), "one-way")
        wait_for(lambda: rm.plan(r1, "interface to-r2")["neighborApplies"], "no")


def test_now_skips_the_steps_and_moves_one_direction_first(lab, r1):
    r2 = lab["r2"]
    with ring_of(lab, 6) as planned:
        logged, start = len(r1.log()), time.monotonic()
        r1.show("isis drain to-r2 600 now")
        wait_for(lambda: r1.metrics(r2, r1), [10_000, MAX])
        assert time.monotonic() - start > 1
        r1.show("clear isis drain")
        wait_settled(lab)
        assert rm.offsets_logged(r1, logged) == [MAX, *planned[-2::-1], 0]


def test_link_comes_up_at_its_final_offset_and_steps_down(lab, r1, change):
    r2 = lab["r2"]
    with ring_of(lab, 6) as planned:
        change(r1, "to-r2", f"{DRAIN} on-link-up 3")
        r1.set_link("to-r2", False)
        wait_for(lambda: r1.metrics(r2, r1), [10_000])
        logged = len(r1.log())
        r1.set_link("to-r2", True)
        wait_for(lambda: r1.metrics(r2, r1), [10_000, MAX])
        wait_settled(lab)
        assert rm.offsets_logged(r1, logged) == [MAX, *planned[-2::-1], 0]


def test_failure_of_the_link_ends_the_sequence(lab, r1, change):
    change(r1, None, f"{STEPS} 60000", undo=[f"no {STEPS}", f"{STEPS} {INTERVAL}"])
    with ring_of(lab, 6) as planned:
        r1.show("isis drain to-r2 600")
        wait_for(lambda: rm.sent(r1, "to-r2")["metric"], planned[0])
        r1.set_link("to-r2", False)
        wait_for(lambda: (rm.sent(r1, "to-r2")["metric"], r1.via(lab["r2"])), (MAX, ["to-x"]))
        r1.show("clear isis drain")
        r1.set_link("to-r2", True)


def test_one_change_at_a_time(lab, r1):
    with ring_of(lab, 12) as planned:
        logged = len(r1.log())
        assert r1.vtysh("isis drain to-r2 600", "isis drain to-r2-2 600").status == 0
        assert "another change" in rm.advice(r1, "to-r2-2")
        assert r1.vtysh("isis await-drain 30").status == 0
        assert rm.offsets_logged(r1, logged) == [*planned, MAX]
