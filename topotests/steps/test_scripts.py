# SPDX-License-Identifier: GPL-2.0-or-later
"""`show isis reverse-metric plan` and `isis await-drain`, through the real vtysh.

r1, r2, r3 and r4 are a ring, and r5 hangs on r1.
"""

import os
import pty
import signal
import subprocess

import pytest

from harness import Topology, wait_for, wait_until
from harness import reverse_metric as rm
from harness.flooded import Network
from harness.reverse_metric import MAX


def topology():
    plan = Topology(isis=[rm.RECEIVE, f"{rm.STEPS} 500"])
    plan.path("r1", "r2", "r3", "r4", "r1", "r5")
    for host in ("x", "y"):
        plan.host(host)
        plan.link("r6", host)
    return plan


@pytest.fixture
def r1(lab):
    yield lab["r1"]
    lab["r1"].show("clear isis drain")
    wait_for(lambda: {rm.drain(lab["r1"], name) for name in ("to-r2", "to-r5")}, {"none"})


def ids(lab, *names):
    return [lab[name].system_id for name in names]


def test_plan_of_a_link_changes_nothing(lab, r1):
    before = r1.running_config(), r1.lsps(r1)[0].sequence
    plan = rm.plan(r1, "interface to-r2")
    assert (plan["wayRound"], plan["neighborApplies"]) == (True, "unknown")
    assert (plan["offsets"], plan["durationMs"]) == ([19, MAX], 500)
    assert [(path["family"], path["there"], path["back"]) for path in plan["paths"]] == [
        (family, ids(lab, "r1", "r4", "r3", "r2"), ids(lab, "r2", "r3", "r4", "r1"))
        for family in ("ipv4", "ipv6")
    ]
    cuts = plan["singlePointsOfFailure"]
    assert cuts["nodes"] == ids(lab, "r3", "r4")
    assert [[link["from"], link["to"]] for link in cuts["links"]] == [
        ids(lab, *ends) for ends in (("r1", "r4"), ("r2", "r3"), ("r3", "r4"))
    ]
    text = r1.vtysh("show isis reverse-metric plan interface to-r2").output
    assert all(part in text for part in ("r1 > r4 > r3 > r2", f"19 {MAX}", "r3, r4", "r2-r3"))
    assert (r1.running_config(), r1.lsps(r1)[0].sequence) == before


def test_plan_of_a_cut_link_and_of_no_link(r1):
    plan = rm.plan(r1, "interface to-r5")
    assert (plan["wayRound"], "no other path to r5" in plan["advice"][0]) == (False, True)
    shown = r1.vtysh("show isis reverse-metric plan interface nowhere")
    assert (shown.status, "nowhere" in shown.output) == (1, True)


def test_plan_of_a_router(lab):
    plan = rm.plan(lab["r3"], "router")
    assert (plan["wayRound"], plan["offsets"][-1]) == (True, 16_000_000)
    assert plan["paths"][0]["there"] == ids(lab, "r2", "r1", "r4")


def test_large_plan_is_waited_for_by_vtysh_and_not_by_isisd(lab):
    r6 = lab["r6"]
    with Network.ring(1500, 10).flooded(lab):
        wait_until(lambda: len(r6.routes()) > 1500)
        assert "Ask again" in r6.isisd.execute("show isis reverse-metric plan router").output
        assert len(rm.plan(r6, "router")["offsets"]) > 700


def test_whole_procedure_in_one_line(lab, r1):
    shown = r1.vtysh("isis drain to-r2 3600", "isis await-drain to-r2 30")
    assert (shown.status, shown.output) == (0, "to-r2: drained.\n")
    assert r1.via(lab["r2"]) + lab["r2"].via(r1) == ["to-r4", "to-r3"]
    assert r1.vtysh("configure", "do isis await-drain 5").status == 0
    assert rm.plan(r1, "interface to-r2")["neighborApplies"] == "yes"


def test_no_drain_and_no_time_left_are_failures(r1):
    for command in ("isis await-drain to-r2 30", "isis await-drain 30"):
        shown = r1.vtysh(command)
        assert (shown.status, "There is no drain" in shown.output) == (1, True)
    r1.vtysh("isis drain to-r2 3600", "isis drain to-r5 3600", "isis await-drain to-r2 30")
    wait_until(lambda: "no other path" in rm.advice(r1, "to-r5"))
    shown = r1.vtysh("isis await-drain 1")
    assert (shown.status, "no other path to r5" in shown.output) == (1, True)


def waiting_on_a_terminal(router):
    router.show("isis drain to-r5 3600")
    terminal, its_end = pty.openpty()
    command = [*router.vtysh_command, "-c", "isis await-drain to-r5 60"]
    process = router.popen(command, stdout=subprocess.PIPE, stderr=its_end)
    os.close(its_end)
    seen = b""
    while b"to-r5: in-use" not in seen:
        seen += os.read(terminal, 4096)
    return process, terminal


def test_terminal_shows_progress_and_an_interrupt_is_a_failure(r1):
    process, terminal = waiting_on_a_terminal(r1)
    assert rm.drain(r1, "to-r5") == "in-use"  # isisd is free meanwhile.
    process.send_signal(signal.SIGINT)
    assert ("Interrupted" in process.communicate(timeout=20)[0], process.returncode) == (True, 1)
    os.close(terminal)


def test_death_of_isisd_is_a_failure(r1):
    process, terminal = waiting_on_a_terminal(r1)
    r1.stop(kill=True)
    assert ("not running" in process.communicate(timeout=50)[0], process.returncode) == (True, 1)
    os.close(terminal)
    r1.start()
