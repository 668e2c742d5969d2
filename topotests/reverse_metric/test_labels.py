# SPDX-License-Identifier: GPL-2.0-or-later
"""A link of a ring of four is drained and unplugged under labelled traffic."""

import socket
import struct
from contextlib import ExitStack, contextmanager, suppress

from harness import Probes, Topology, holds, repairs, wait_for, wait_until
from harness import reverse_metric as rm
from harness.builds import FRR_SOURCE
from harness.port import record_arrivals
from harness.segments import FIRST_LABEL, loopback_lines, wait_for_every_label

ALGORITHM, ALGORITHM_INDEX = 128, 100
RTMGRP_MPLS_ROUTE, RTM_NEWROUTE, RTM_DELROUTE = 1 << 26, 24, 25
LABEL_MESSAGE = struct.Struct("4xH26xI")  # Its type, and the first attribute, which is the label.
HAS_FLEXIBLE_ALGORITHMS = (FRR_SOURCE / "isisd/isis_flex_algo.c").exists()


def topology():
    # FRR reads the definitions of flexible algorithms from level 1 alone.
    plan = Topology(level=1, needs=["mpls"], isis=[rm.RECEIVE, rm.STEPS])
    for number in range(1, 5):
        plan.router(f"r{number}", daemons=["ldpd"])
    plan.path("r1", "r2", "r3")
    plan.link("r3", "r4", 15)
    plan.link("r4", "r1")
    return plan


@contextmanager
def segment_routing(lab, *further_lines):
    for router in lab.routers.values():
        index = ALGORITHM_INDEX + router.plan.number
        further = (line.format(own=router.loopback, index=index) for line in further_lines)
        router.configure_isis(*loopback_lines(router), *further)
    wait_for_every_label(lab)
    yield
    for router in lab.routers.values():
        router.configure_isis("no segment-routing on")


def is_labelled(source, address):
    return "encap mpls" in source.must_run("ip", "route", "get", address)


def label_leaves_by(router, label):
    words = router.must_run("ip", "-M", "route", "show", str(label)).split()
    return words[words.index("dev") + 1] if "dev" in words else None


@contextmanager
def no_label_is_deleted(router):
    """Probes seldom meet the moment between a delete and an add, so this asks the kernel."""
    with router.socket(socket.AF_NETLINK, socket.SOCK_RAW, socket.NETLINK_ROUTE) as monitor:
        record_arrivals(monitor)
        monitor.bind((0, RTMGRP_MPLS_ROUTE))
        yield
        labels = {RTM_NEWROUTE: [], RTM_DELROUTE: []}
        with suppress(BlockingIOError):
            while True:
                kind, entry = LABEL_MESSAGE.unpack_from(monitor.recv(4096))
                labels[kind].append(socket.ntohl(entry) >> 12)
    assert labels[RTM_NEWROUTE]
    assert labels[RTM_DELROUTE] == []


def assert_drains_without_loss(lab, streams):
    """`streams` has the source, the sink and the address of each. All cross r1-r2 at first."""
    r1, r2, r4 = lab["r1"], lab["r2"], lab["r4"]
    for source, _, address in streams:
        wait_until(lambda: is_labelled(source, address), f"{source} labels {address}")
    with ExitStack() as running:
        probes = [
            running.enter_context(Probes(source, sink, [address], rate=50))
            for source, sink, address in streams
        ]
        result = r1.vtysh("isis drain to-r2 600", "isis await-drain to-r2 90")
        assert result.status == 0, result.output
        assert all(is_labelled(source, address) for source, _, address in streams)
        probes[0].wait_sent(100)
        with repairs.cut_while_frozen(lab, r1.interfaces["to-r2"]):
            probes[0].wait_sent(50)
        wait_until(lambda: ("to-r2", "r2") in r1.adjacencies())
        wait_for(lambda: r4.metrics(r1, r2) + r4.metrics(r2, r1), [rm.MAX] * 2)
        probes[0].wait_sent(100)
        r1.show("clear isis drain")
        wait_for(lambda: r4.via(r2) + lab["r3"].via(r1), ["to-r1", "to-r2"])
        probes[0].wait_sent(100)
    assert [one.report().lost for one in probes] == [0] * len(streams)


def both_ways(lab, address_of):
    return [
        (lab["r4"], lab["r2"], address_of(lab["r2"])),
        (lab["r3"], lab["r1"], address_of(lab["r1"])),
    ]


def test_ldp(lab):
    for router in lab.routers.values():
        # With targeted hellos, a session outlasts its link.
        links = [
            f"neighbor {end.peers[0].node.loopback} targeted" for end in router.interfaces.values()
        ]
        links += [line for name in router.interfaces for line in (f"interface {name}", "exit")]
        router.configure(
            *("mpls ldp", f"router-id {router.loopback}", "discovery hello interval 1"),
            *("address-family ipv4", f"discovery transport-address {router.loopback}", *links),
        )

    def has_labels_from_both_neighbours(router):
        bindings = router.json("show mpls ldp binding json", "ldpd").get("bindings", [])
        received = [one for one in bindings if one["remoteLabel"] != "-"]
        return sum(one["prefix"].startswith("10.255.") for one in received) == 2 * len(lab.routers)

    wait_until(lambda: all(map(has_labels_from_both_neighbours, lab.routers.values())))
    assert_drains_without_loss(lab, both_ways(lab, lambda sink: sink.loopback))
    for router in lab.routers.values():
        router.configure("no mpls ldp")


def test_segment_routing(lab):
    with segment_routing(lab):
        streams = both_ways(lab, lambda sink: sink.loopback)
        assert_drains_without_loss(lab, streams + both_ways(lab, lambda sink: sink.loopback6))


def test_labels_move_without_being_deleted(lab):
    r1, r2 = lab["r1"], lab["r2"]
    addresses = {index: f"198.51.100.{index}/32" for index in range(105, 255)}
    segments = [f"segment-routing prefix {one} index {index}" for index, one in addresses.items()]
    r2.ip(*(f"address add {one} dev lo" for one in addresses.values()))

    def labels_leave_by(interface):
        lines = r1.must_run("ip", "-M", "route").splitlines()
        ours = [line for line in lines if int(line.split()[0]) - FIRST_LABEL in addresses]
        return sum(f"dev {interface} " in line for line in ours)

    with segment_routing(lab):
        r2.configure_isis(*(f"{segment} no-php-flag" for segment in segments))
        wait_for(lambda: labels_leave_by("to-r2"), len(addresses))
        with no_label_is_deleted(r1):
            r1.show("isis drain to-r2 600")
            wait_for(lambda: labels_leave_by("to-r4"), len(addresses))
            r1.show("clear isis drain")
            wait_for(lambda: labels_leave_by("to-r2"), len(addresses))
        wait_for(lambda: lab["r4"].via(r2) + lab["r3"].via(r1), ["to-r1", "to-r2"])
        r2.configure_isis(*(f"no {segment}" for segment in segments))
    r2.ip(*(f"address del {one} dev lo" for one in addresses.values()))


def test_a_label_that_is_pinned_to_the_link_keeps_it_in_use(lab):
    r1, r2 = lab["r1"], lab["r2"]
    r2.ip("address add 192.0.2.2 dev to-r3")
    r1.ip(f"route add 192.0.2.2 encap mpls {FIRST_LABEL + 2} via {r2.interfaces['to-r1'].ipv4}")
    with segment_routing(lab):
        with Probes(r1, r2, ["192.0.2.2"], rate=50):
            r1.show("isis drain to-r2 600")
            wait_for(lambda: r1.via(r2) + r2.via(r1), ["to-r4", "to-r3"])
            holds(lambda: rm.drain(r1, "to-r2", 1) != "drained", True, 3)
        wait_for(lambda: rm.drain(r1, "to-r2", 1), "drained")
        r1.show("clear isis drain")
        wait_for(lambda: lab["r4"].via(r2) + lab["r3"].via(r1), ["to-r1", "to-r2"])


if HAS_FLEXIBLE_ALGORITHMS:

    def test_a_flexible_algorithm(lab):
        """r4 pushes the label that r2 has in the algorithm."""
        r1, r2, r4 = lab["r1"], lab["r2"], lab["r4"]
        label = FIRST_LABEL + ALGORITHM_INDEX + 2
        definition = [f"flex-algo {ALGORITHM}", "dataplane sr-mpls", "advertise-definition", "exit"]
        own_label = (
            f"segment-routing prefix {{own}}/32 algorithm {ALGORITHM} index {{index}} no-php-flag"
        )
        r2.ip("address add 192.0.2.128 dev to-r3")
        # Over the loopback, so that r4's own label table chooses the first link too.
        r4.ip(f"route add 192.0.2.128 encap mpls {label} dev lo")
        with segment_routing(lab, "mpls-te on", *definition, own_label):
            wait_for_every_label(lab, (ALGORITHM_INDEX,))
            wait_for(lambda: [label_leaves_by(one, label) for one in (r4, r1)], ["to-r1", "to-r2"])
            with no_label_is_deleted(r4):
                assert_drains_without_loss(lab, [(r4, r2, "192.0.2.128")])
