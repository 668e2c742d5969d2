# SPDX-License-Identifier: GPL-2.0-or-later
"""What `drained` needs beyond shortest paths: each family's way round, the kernel, and silence.

r1, r2 and r3 are a triangle in one topology, and x floods prefixes from behind r2. r4, r5 and r6
are a triangle of unnumbered links.
"""

import ipaddress
import os
import signal
from contextlib import contextmanager
from pathlib import Path

import pytest

from harness import Probes, Topology, holds, tlvs, wait_for, wait_until
from harness import reverse_metric as rm
from harness.reverse_metric import DRAIN, MAX

IPV6 = "ipv6 router isis core"


def topology():
    plan = Topology(isis=[rm.RECEIVE])
    plan.host("x")
    plan.path("r1", "r2", "r3", "r1")
    plan.link("r2", "x")
    for a, b in (("r4", "r5"), ("r5", "r6"), ("r6", "r4")):
        plan.link(a, b, unnumbered=True)
    return plan


@pytest.fixture(autouse=True)
def undrained(lab):
    yield
    for near, far in ((lab["r1"], lab["r2"]), (lab["r4"], lab["r5"])):
        near.show("clear isis drain")
        wait_for(lambda: near.via(far) + far.via(near), [f"to-{far}", f"to-{near}"])


@contextmanager
def static_route(router, address, interface):
    far = router.interfaces[interface].peers[0]
    link_local = f"fe80::ff:fe00:{far.segment << 8 | far.node.number:x}"
    gateway = link_local if ":" in address else far.ipv4
    route = f"{address} via {gateway} dev {interface} metric 1 onlink"
    router.ip(f"route add {route}")
    try:
        yield
    finally:
        router.ip(f"route del {route}")


def without_ipv6(lab, change, a, b):
    change(lab[a], f"to-{b}", f"no {IPV6}", undo=[IPV6])
    change(lab[b], f"to-{a}", f"no {IPV6}", undo=[IPV6])
    wait_until(lambda: lab[a].via(lab[b], 6) not in ([], [f"to-{b}"]))


def test_way_round_without_ipv6(lab, change):
    r1, r2 = lab["r1"], lab["r2"]
    without_ipv6(lab, change, "r2", "r3")
    wait_until(lambda: "2001:db8:2::/64" not in r1.show("show isis database detail"))
    shown = r1.vtysh("isis drain to-r2 600")
    assert (shown.status, "Warning" in shown.output, "IPv6" in shown.output) == (0, True, True)
    wait_for(lambda: r2.via(r1), ["to-r3"])
    holds(lambda: rm.drain(r1, "to-r2") == "drained", False, 3)
    assert (r2.via(r1, 6), "may not carry IPv6" in rm.advice(r1, "to-r2")) == (["to-r1"], True)

    r2.configure_interface("to-r3", IPV6)
    lab["r3"].configure_interface("to-r2", IPV6)
    wait_for(lambda: rm.drain(r1, "to-r2"), "drained")


def test_way_round_with_only_link_local_ipv6_is_proved_by_an_echo(lab):
    r1 = lab["r1"]
    ends = [lab["r2"].interfaces["to-r3"], lab["r3"].interfaces["to-r2"]]
    for end in ends:
        lab[end.node.name].ip(f"address del {end.ipv6}/64 dev {end.name}")
    wait_until(lambda: "2001:db8:2::/64" not in r1.show("show isis database detail"))
    r1.show("isis drain to-r2 600")
    wait_for(lambda: rm.drain(r1, "to-r2"), "drained")
    for end in ends:
        lab[end.node.name].ip(f"address add {end.ipv6}/64 dev {end.name}")


def test_unnumbered_way_round_without_ipv6(lab, change):
    r4, r5 = lab["r4"], lab["r5"]
    r4.show("isis drain to-r5 600")
    wait_for(lambda: rm.drain(r4, "to-r5"), "drained")
    r4.show("clear isis drain")
    without_ipv6(lab, change, "r5", "r6")
    r4.show("isis drain to-r5 600")
    wait_for(lambda: r5.via(r4), ["to-r6"])
    holds(lambda: rm.drain(r4, "to-r5") == "drained", False, 4)
    assert r5.via(r4, 6) == ["to-r4"]


def routes_over(router, interface):
    table = router.must_run("ip", "route", "show", "proto", "isis")
    return table.count(f" dev {interface} ")


def test_no_kernel_route_is_left_among_ten_thousand(lab):
    r1 = lab["r1"]
    first = ipaddress.IPv4Address("100.64.0.0")
    prefixes = tlvs.ip_reach((f"{first + number}/32", 10) for number in range(10_000))
    with lab.neighbour("x") as x:
        wait_until(lambda: r1.entries(x, lab["r2"]))
        fragments = enumerate(tlvs.fragments(prefixes), 1)
        x.flood((f"{x.system_id}.00-{number:02x}", body) for number, body in fragments)
        wait_until(lambda: routes_over(r1, "to-r2") > 10_000)
        r1.show("isis drain to-r2 600")
        wait_for(lambda: rm.drain(r1, "to-r2"), "drained")
        assert routes_over(r1, "to-r2") == 0


def test_routes_that_zebra_has_not_moved(lab):
    r1, r2 = lab["r1"], lab["r2"]
    os.kill(r1.daemons["zebra"].pid, signal.SIGSTOP)
    try:
        r1.show("isis drain to-r2 600")
        wait_for(lambda: r2.via(r1), ["to-r3"])
        wait_for(lambda: rm.drain(r1, "to-r2"), "one-way")
        assert "kernel" in rm.advice(r1, "to-r2")
    finally:
        os.kill(r1.daemons["zebra"].pid, signal.SIGCONT)
    wait_for(lambda: rm.drain(r1, "to-r2"), "drained")


@pytest.mark.parametrize(
    "near, far, source, family",
    [("r1", "r2", "r1", 4), ("r1", "r2", "r2", 4), ("r1", "r2", "r1", 6), ("r1", "r2", "r2", 6)]
    + [("r4", "r5", "r5", 4)],
)
def test_static_route_that_carries_packets(lab, near, far, source, family):
    sink = lab[far if source == near else near]
    address = sink.loopback if family == 4 else sink.loopback6
    busy, idle = ("outbound", "inbound") if source == near else ("inbound", "outbound")
    router, link = lab[near], f"to-{far}"
    with static_route(lab[source], address, f"to-{sink}"):
        with Probes(lab[source], sink, [address], rate=20):
            router.show(f"isis drain {link} 600")
            wait_for(lambda: router.metrics(lab[far], router), [MAX])
            holds(lambda: rm.drain(router, link) == "drained", False, 1.5)
            wait_until(lambda: 17 <= rm.status(router, link)["packetsPerSecond"][busy] <= 23)
            wait_for(lambda: rm.drain(router, link), "one-way")
            assert rm.status(router, link)["packetsPerSecond"][idle] == 0
    wait_for(lambda: rm.drain(router, link), "drained")


def test_packets_of_the_links_own_addresses_do_not_count(lab):
    r1, r2 = lab["r1"], lab["r2"]
    far = r2.interfaces["to-r1"]
    with Probes(r1, r2, [far.ipv4, far.ipv6], rate=50) as probes:
        r1.show("isis drain to-r2 600")
        wait_for(lambda: rm.drain(r1, "to-r2"), "drained")
        before = r1.packets("to-r2")[1]
        probes.wait_sent(20)
        r1.must_run("ping", "-c", "3", "-i", "0.05", "ff02::1%to-r2")
        assert (rm.drain(r1, "to-r2"), r1.packets("to-r2")[1] - before >= 40) == ("drained", True)


def test_nothing_is_watched_without_a_drain(lab):
    r3 = lab["r3"]

    def descriptors():
        return len(list(Path(f"/proc/{r3.isisd.pid}/fd").iterdir()))

    def packet_sockets():
        return Path(f"/proc/{r3.pid}/net/packet").read_text().count("\n") - 1

    assert rm.drain(r3, "to-r1") == "none"
    wait_for(packet_sockets, len(r3.interfaces))
    before = descriptors()
    r3.show("isis drain to-r1 600")
    wait_for(lambda: rm.drain(r3, "to-r1"), "drained")
    assert packet_sockets() > len(r3.interfaces)
    r3.show("clear isis drain")
    wait_until(lambda: packet_sockets() == len(r3.interfaces) and descriptors() <= before)


def test_link_that_is_unusable_but_was_the_only_way(lab, change):
    r1, r3 = lab["r1"], lab["r3"]
    for router in (r1, lab["r2"], r3):
        change(router, None, "spf exclude-max-metric")
    change(r3, None, "set-overload-bit")
    change(r1, "to-r2", f"{DRAIN} allow-unreachable")
    wait_for(lambda: r1.via(lab["r2"]), [])
    holds(lambda: rm.drain(r1, "to-r2"), "in-use", 1.5)
    assert "no other path to r2" in rm.advice(r1, "to-r2")


def test_timed_drain_outlasts_is_is_on_its_interface(lab):
    r1, r2 = lab["r1"], lab["r2"]
    on = ["ip router isis core", IPV6, "isis network point-to-point", "isis hello-interval 1"]
    off = [f"no {IPV6}", "no ip router isis core"]
    r1.show("isis drain to-r2 600")
    r1.configure_interface("to-r2", *off)
    wait_for(r1.adjacencies, [("to-r3", "r3")])
    r1.configure_interface("to-r2", *on)
    assert 500 < rm.sent(r1, "to-r2")["secondsLeft"] <= 600
    wait_for(lambda: r1.metrics(r1, r2) + r1.metrics(r2, r1), [MAX, MAX])

    r1.configure_interface("to-r2", *off)
    assert r1.vtysh("clear isis drain to-r2").status == 0
    r1.configure_interface("to-r2", *on)
    assert rm.drain(r1, "to-r2") == "none"
