# SPDX-License-Identifier: GPL-2.0-or-later
"""The harness against Debian's own isisd, so that its verdicts on the module can be trusted."""

import os
import signal

import pytest

from harness import STOCK, CommandError, Probes, Topology, tlvs, wait_for, wait_until
from harness.pdu import Password


def topology():
    plan = Topology(flavour=STOCK, level=3, multi_topology=True)
    plan.host("x")
    plan.link("r1", "r2", (10, 20))
    plan.link("r1", "r2", 30)
    plan.link("r2", "r3", unnumbered=True)
    plan.link("r1", "x", config={"r1": ["isis password md5 secret"]})
    plan.lan("lan", ["r3", "r4", "x"], dis="r3")
    return plan


def test_routes_and_database_follow_the_plan(lab):
    r1, r2, r3, r4 = lab.routers.values()
    wait_for(lambda: (r2.via(r4), r4.via(r1, 6)), (["to-r3"], ["lan"]))
    assert r4.metrics(r2, r1, level=2) == [20, 20, 30, 30]
    assert r1.metrics(r3, r4, level=1, pseudonode=True) == [0]
    with pytest.raises(CommandError):
        r1.configure("no such command")


def test_probes_count_loss(lab):
    r1, r3, r4 = lab["r1"], lab["r3"], lab["r4"]
    with Probes(r1, r4, [r4.loopback, r4.loopback6]) as probes:
        r3.ip(f"route add blackhole {r4.loopback}/32 metric 1")
        probes.wait_sent(20)
        r3.ip(f"route del blackhole {r4.loopback}/32 metric 1")
        probes.wait_sent(5)
    assert probes.report(r4.loopback).lost >= 19
    assert probes.report(r4.loopback).longest_gap >= 0.08
    assert probes.report(r4.loopback6).lost == probes.report().lost == 0


def test_neighbour_floods_and_purges(lab):
    r1 = lab["r1"]
    password = Password("secret", md5=True)
    prefix = tlvs.ip_reach([("192.0.2.0/24", 1)])
    with lab.neighbour("x", "to-r1", hello_password=password, lsp_tlvs=prefix) as x:
        wait_for(lambda: r1.via("192.0.2.0/24"), ["to-x"])
        assert x.port.hellos()[-1].authentic(password)
        assert not x.port.hellos()[-1].authentic(Password("wrong", md5=True))
        wait_until(lambda: any(lsp.reach(x.system_id) for lsp in x.port.lsps(0, r1.system_id)))

        def live():
            return sum(lsp.name.startswith("n") and not lsp.purged for lsp in r1.database(2))

        x.flood(((f"0001.0000.{n:04x}.00-00", tlvs.hostname(f"n{n}")) for n in range(400)), 2)
        wait_for(live, 400)
        x.purge("0001.0000.0000.00-00", 2)
        wait_for(live, 399)
    wait_for(lambda: r1.entries(r1, x), [])


def test_neighbour_on_a_lan_as_member_and_as_dis(lab):
    r3, r4 = lab["r3"], lab["r4"]
    with lab.neighbour("x", "lan", lsp_tlvs=tlvs.ip_reach([("198.51.100.0/24", 1)])) as x:
        wait_for(lambda: r4.via("198.51.100.0/24"), ["lan"])
        x.priority = 127
        wait_until(lambda: r3.entries(r4, x))
        wait_for(lambda: r4.via("198.51.100.0/24"), ["lan"])


def test_a_dead_daemon_is_noticed_and_restarts(lab):
    r1, r2 = lab["r1"], lab["r2"]
    r1.restart("zebra")
    os.kill(r1.isisd.pid, signal.SIGKILL)
    os.waitid(os.P_PID, r1.isisd.pid, os.WEXITED | os.WNOWAIT)
    with pytest.raises(AssertionError, match="r1's isisd died"):
        lab.check()
    with pytest.raises(AssertionError, match="r1's isisd died"):
        r1.stop()
    r1.start()
    wait_until(lambda: ("to-r2", "r2") in r1.adjacencies())
    wait_until(lambda: r1.via(r2))
