# SPDX-License-Identifier: GPL-2.0-or-later
"""The drain that waits for LDP on a LAN, with real ldpd daemons.

r1 joins a LAN with two LDP neighbours. A packet filter keeps its session with r3 down, while
discovery goes on.
"""

import pytest

from harness import Topology, holds, wait_for, wait_until
from harness import reverse_metric as rm
from harness.reverse_metric import DRAIN, MAX

WAIT_FOR_SYNC = 3  # Time enough to discover r3, which says hello every second.


def topology():
    plan = Topology(ipv6=False, isis=[rm.RECEIVE])
    for number in (1, 2, 3):
        ldp = [
            "mpls ldp",
            f"router-id 10.255.0.{number}",
            "discovery hello interval 1",
            f"wait-for-sync {WAIT_FOR_SYNC}",
            "address-family ipv4",
            # The higher address opens the session, and would back off for 15 s if it failed.
            f"discovery transport-address 10.0.1.{number}",
            "interface lan",
        ]
        plan.router(f"r{number}", daemons=["ldpd"], config=ldp)
    plan.lan("lan", ["r1", "r2", "r3"], dis="r2", config={"r1": [f"{DRAIN} ldp-sync"]})
    plan.link("r1", "r2", 100)
    return plan


def sessions(router):
    neighbours = router.json("show mpls ldp neighbor json", "ldpd").get("neighbors", [])
    return sorted(one["neighborId"] for one in neighbours if one["state"] == "OPERATIONAL")


def metrics(lab):
    """Into the LAN from r1 and r3, then out of it to r1 and r3."""
    r1, r2, r3 = lab.routers.values()
    own = [lsp for router in (r1, r3) for lsp in r2.lsps(router)]
    into = [entry.metric for lsp in own for entry in lsp.entries if entry.neighbour[-2:] != "00"]
    return into + r2.metrics(r2, r1, pseudonode=True) + r2.metrics(r2, r3, pseudonode=True)


DRAINED, IN_SYNC = [MAX, 10, MAX, 0], [10, 10, 0, 0]


@pytest.fixture
def rejoin(lab):
    """Takes r1 off the LAN and returns what brings it back without a session to r3."""
    r1, r2, r3 = lab.routers.values()
    wait_for(lambda: (sessions(r1), metrics(lab)), ([r2.loopback, r3.loopback], IN_SYNC))
    block = "table ip ldp { chain in { type filter hook input priority 0; "
    block += "ip saddr 10.0.1.3 tcp dport 646 drop; }; }\n"
    r1.must_run("nft", "-f", "-", stdin=block)
    r1.set_link("lan", False)
    wait_for(lambda: sessions(r1), [])
    for router in (r2, r3):
        router.show("clear mpls ldp neighbor 10.0.1.1", "ldpd")
    yield lambda: r1.set_link("lan", True)
    r1.must_run("nft", "flush", "ruleset")


def test_drain_lasts_until_every_neighbour_is_in_sync(lab, rejoin):
    r1, r2, r3 = lab.routers.values()
    with lab.capture("r2", "lan") as wire:
        rejoin()
        wait_for(lambda: (sessions(r1), metrics(lab)), ([r2.loopback], DRAINED))
        wait_for(lambda: (r1.via(r3), r2.via(r1)), (["to-r2"], ["to-r1"]))
        holds(lambda: metrics(lab), DRAINED, WAIT_FOR_SYNC + 2)
    assert {tuple(one.values(16)) for one in wire.hellos(0, r1.system_id)} == {(rm.value(MAX),)}
    assert rm.sent(r1, "lan")["source"] == "ldp-sync"

    r1.must_run("nft", "flush", "ruleset")
    wait_for(lambda: metrics(lab), IN_SYNC, timeout=90)
    assert sessions(r1) == [r2.loopback, r3.loopback]
    wait_for(lambda: (r1.via(r3), r2.via(r1)), (["lan"], ["lan"]))


def test_hold_down_ends_the_drain(lab, rejoin, change):
    r1, _, r3 = lab.routers.values()
    change(r1, None, "mpls ldp-sync", "mpls ldp-sync holddown 4", undo=["no mpls ldp-sync"])
    with lab.capture("r2", "lan") as wire:
        rejoin()
        wait_until(lambda: wire.hellos(0, r1.system_id))
        wait_for(lambda: wire.hellos(0, r1.system_id)[-1].values(16), [])
    assert wire.hellos(0, r1.system_id)[0].values(16) == [rm.value(MAX)]
    wait_for(lambda: metrics(lab), IN_SYNC)
    assert r3.loopback not in sessions(r1)
