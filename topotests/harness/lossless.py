# SPDX-License-Identifier: GPL-2.0-or-later
"""Drains that must lose nothing among stock routers on default timers, with or without delay.

A test file takes one scenario's topology, and runs it.
"""

from typing import Any, Callable

from . import reverse_metric as rm
from .builds import PATCHED
from .carrier import set_links
from .lab import Lab
from .ring import OFFSETS, Streams, mixed_ring
from .router import Router
from .timers import wait_idle
from .topology import Topology
from .wait import wait_for, wait_until

_RATE = 100


def _await(router: Router, *commands: str) -> None:
    result = router.vtysh(*commands)
    assert result.status == 0, result.output


def _wait_undone(lab: Lab, streams: Streams, done: Callable[[], bool]) -> None:
    wait_until(done, timeout=90)
    wait_for(lambda: lab["r6"].via(lab["r2"]) + lab["r5"].via(lab["r1"]), ["to-r7", "to-r4"])
    streams.wait_sent(3 * _RATE // 2)


def _under_traffic(lab: Lab) -> Streams:
    wait_idle(lab.routers.values(), 2)
    return Streams(lab, rate=_RATE)


def drain_link(lab: Lab) -> None:
    r1, r2, r5 = lab["r1"], lab["r2"], lab["r5"]
    assert rm.plan(r1, "interface to-r2")["offsets"] == OFFSETS
    with _under_traffic(lab) as streams:
        _await(r1, "isis drain to-r2 600", "isis await-drain to-r2 90")
        assert r5.metrics(r1, r2) + r5.metrics(r2, r1) == [rm.MAX] * 2
        r1.show("clear isis drain")
        _wait_undone(lab, streams, lambda: rm.drain(r1, "to-r2") == "none")
    assert streams.losses() == {}


def reverse_in_mid_sequence(lab: Lab) -> None:
    r1 = lab["r1"]
    with _under_traffic(lab) as streams:
        r1.show("isis drain to-r2 600")
        wait_for(lambda: rm.sent(r1, "to-r2").get("metric", 0), OFFSETS[2])
        r1.show("clear isis drain")
        wait_for(lambda: rm.sent(r1, "to-r2").get("metric", 0), OFFSETS[0])
        r1.show("isis drain to-r2 600")
        wait_for(lambda: rm.sent(r1, "to-r2").get("metric", 0), OFFSETS[1])
        r1.show("clear isis drain")
        _wait_undone(lab, streams, lambda: rm.drain(r1, "to-r2") == "none")
    assert streams.losses() == {}


def drain_router(lab: Lab) -> None:
    """r2 has nothing to do in it."""
    r1 = lab["r1"]
    with _under_traffic(lab) as streams:
        _await(r1, "isis router-drain 600", "isis await-drain 90")
        assert lab["r8"].via(lab["r2"]) + lab["r8"].via(r1) == ["to-r7", "to-r1"]
        r1.show("clear isis router-drain")
        _wait_undone(lab, streams, lambda: bool(rm.router_status(r1)["drain"] == "none"))
    assert streams.losses() == {}


def lan_topology(**options: Any) -> Topology:
    """The first link is a LAN, with r2 its DIS. r9 is a member too, and needs only the patches."""
    plan = mixed_ring(first_link=False, **options)
    plan.router("r9", flavour=PATCHED)
    plan.lan("lan", ["r1", "r2", "r9"], dis="r2")
    plan.link("r9", "r3", 12)
    return plan


def drain_lan(lab: Lab, line: str) -> None:
    r1 = lab["r1"]
    with _under_traffic(lab) as streams, Streams(lab, [(9, 8), (8, 9)], rate=_RATE) as member:
        r1.configure_interface("lan", line)
        _await(r1, "isis await-drain lan 90")
        assert lab["r9"].via(lab["r2"]) == (["to-r3"] if "whole-lan" in line else ["lan"])
        r1.configure_interface("lan", f"no {line}")
        _wait_undone(lab, streams, lambda: rm.drain(r1, "lan") == "none")
    assert (streams.losses(), member.losses()) == ({}, {})


def failure_topology(**options: Any) -> Topology:
    """The way round is short while the r5-r6 link has a cheap twin. No probe uses that at first."""
    plan = mixed_ring(**options)
    plan.link("r5", "r6", 5)
    return plan


def fail_elsewhere_in_mid_sequence(lab: Lab) -> None:
    r1, r5 = lab["r1"], lab["r5"]
    wait_idle([r5, lab["r6"]])
    planned = rm.plan(r1, "interface to-r2")["offsets"]
    # These stay on the drained link through its first step, so the failure costs them nothing.
    with Streams(lab, [(1, 2), (2, 1), (8, 2), (3, 1)], rate=_RATE) as streams:
        logged = len(r1.log())
        r1.show("isis drain to-r2 600")
        wait_for(lambda: rm.sent(r1, "to-r2").get("metric"), planned[0])
        # Starting a process could take until the next step, which moves them onto that link.
        set_links(lab, [r5.interfaces["to-r6-2"]], False)
        _await(r1, "isis await-drain to-r2 90")
    assert streams.losses() == {}
    taken = rm.offsets_logged(r1, logged)
    assert taken[-2:] == OFFSETS[-2:] != planned[-2:]
