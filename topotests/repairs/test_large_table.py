# SPDX-License-Identifier: GPL-2.0-or-later
"""A BGP table leaves a dead next hop with its next-hop object, and comes back whole.

r1 -- r2 has the table behind it, and r3 is the loop-free alternate. Only r1 has detour.
"""

import re

import pytest

from harness import MODULE, STOCK, Topology, holds, repairs, wait_for, wait_until
from harness.bgp import Speaker, many_prefixes
from harness.carrier import cut
from harness.failures import Failure, failing

LFA = "isis fast-reroute lfa"
SIZE = 3000
TABLES = {"-4": many_prefixes(SIZE), "-6": many_prefixes(SIZE, ipv6=True)}
STATIC = "192.0.2.1"
NO_SPF = (
    "spf-delay-ietf init-delay 30000 short-delay 30000 long-delay 30000 holddown 0 time-to-learn 0"
)


def topology():
    plan = Topology(standby=True, flavour=STOCK)
    # It shares the dead next hop, and is no business of IS-IS's.
    plan.router(
        "r1",
        flavour=MODULE,
        daemons=["staticd", "bgpd"],
        config=[f"ip route {STATIC}/32 10.0.1.2 to-r2"],
    )
    plan.link("r1", "r2", config={"r1": [LFA, f"{LFA} exclude interface to-r3-2"]})
    plan.path("r1", "r3", "r2")
    plan.link("r1", "r3")
    return repairs.add_bfd(plan, multiplier=10)


def count(router, protocol, metric, interface=""):
    """How many of each table's routes the kernel has, perhaps over one interface."""

    def in_family(family):
        shown = router.must_run("ip", family, "route", "show", "proto", protocol, "metric", metric)
        return len(
            set(re.findall(rf"^\S+(?=.* dev {interface})", shown, re.MULTILINE))
            & set(TABLES[family])
        )

    return [in_family(family) for family in TABLES]


@pytest.fixture(scope="module")
def speaker(lab):
    with Speaker(lab["r2"], lab["r1"]) as running:
        for table in TABLES.values():
            running.announce(table)
        yield running


@pytest.fixture
def r1(lab, speaker, change):
    """Its SPF is put off, so isisd sends zebra nothing new."""
    router = lab["r1"]
    wait_until(lambda: router.show("show bfd peers brief", "bfdd").count(" up") == 3)
    wait_for(
        lambda: count(router, "bgp", 20) + count(router, 221, repairs.STANDBY),
        [SIZE] * 4,
        timeout=90,
    )
    wait_for(lambda: router.via(lab["r2"]), ["to-r2"])
    change(router, None, NO_SPF, undo=["no spf-delay-ietf"])
    return router


def test_a_route_that_arrives_while_its_gateway_gets_another_backup(lab, speaker):
    """zebra 8.4.4 cannot resolve it just then, and does not try again."""
    r1, late = lab["r1"], "198.51.100.1"
    wait_for(lambda: repairs.standby(r1, lab["r2"].loopback), ["to-r3"])
    wait_for(lambda: count(r1, 221, repairs.STANDBY), [SIZE] * 2)
    with r1.daemons["zebra"].frozen():
        swap = [f"no {LFA} exclude interface to-r3-2", f"{LFA} exclude interface to-r3"]
        r1.isisd.execute("configure", "interface to-r2", *swap)
        wait_until(
            lambda: " to-r3 " not in r1.show("show isis route backup").split("routing table")[-1]
        )
        speaker.announce([f"{late}/32"])
        bgpd = r1.daemons["bgpd"]
        wait_until(lambda: "best #1" in bgpd.execute(f"show bgp ipv4 unicast {late}/32").output)
        holds(lambda: r1.via(late), [], 0.5)  # bgpd sends it from a work queue.
    wait_for(lambda: r1.via(late), ["to-r2"])


def wait_back(r1):
    def counts():
        return count(r1, "bgp", 20, "to-r2") + count(r1, 221, repairs.OVERRIDE)

    wait_for(counts, [SIZE, SIZE, 0, 0], timeout=90)


def test_after_bfd(lab, r1):
    """From FRR 10, isisd itself then moves its route to the backup, and BGP follows."""

    def repaired():
        both = zip(count(r1, 221, repairs.OVERRIDE, "to-r3"), count(r1, "bgp", 20, "to-r3"))
        return [max(either) for either in both]

    with failing(lab, Failure((r1.interfaces["to-r2"],))):
        wait_for(lambda: count(r1, "bgp", 20, "to-r2") + repaired(), [0, 0, SIZE, SIZE], timeout=28)
        wait_for(lambda: r1.via(STATIC), ["to-r2"])
        assert r1.must_run("cat", "/proc/sys/net/ipv4/nexthop_compat_mode") == "1\n"
    wait_back(r1)


def test_after_a_flap(lab, r1):
    with cut(lab, lab["r2"].interfaces["to-r1"]):
        wait_until(lambda: r1.sees_down("to-r2"))
    wait_back(r1)


def test_after_a_flush(r1):
    """So many at once overrun the module's listener."""
    with r1.daemons["zebra"].frozen():
        for family in TABLES:
            r1.must_run("ip", family, "route", "flush", "proto", "221")
    wait_for(lambda: count(r1, 221, repairs.STANDBY), [SIZE] * 2)
