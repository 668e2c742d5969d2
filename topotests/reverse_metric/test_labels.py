# SPDX-License-Identifier: GPL-2.0-or-later
"""A link of a ring of four is drained and unplugged under labelled traffic."""

import time
from contextlib import ExitStack, contextmanager

from harness import Probes, Topology, holds, repairs, wait_for, wait_until
from harness import reverse_metric as rm
from harness.builds import FRR_SOURCE

FIRST_LABEL = 16000
ALGORITHM, ALGORITHM_INDEX = 128, 100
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
        number = router.plan.number
        router.configure_isis(
            "segment-routing on",
            f"segment-routing prefix {router.loopback}/32 index {number} no-php-flag",
            f"segment-routing prefix {router.loopback6}/128 index {10 + number} no-php-flag",
            *(
                line.format(own=router.loopback, index=ALGORITHM_INDEX + number)
                for line in further_lines
            ),
        )
    yield
    for router in lab.routers.values():
        router.configure_isis("no segment-routing on")


def is_labelled(source, address):
    return "encap mpls" in source.must_run("ip", "route", "get", address)


def label_leaves_by(router, label):
    words = router.must_run("ip", "-M", "route", "show", str(label)).split()
    return words[words.index("dev") + 1] if "dev" in words else None


def assert_drains_without_loss(lab, streams, *, only_unplugged=False):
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
            unplugged_at = time.monotonic()
            probes[0].wait_sent(50)
            thawed_at = time.monotonic()
        wait_until(lambda: ("to-r2", "r2") in r1.adjacencies())
        wait_for(lambda: r4.metrics(r1, r2) + r4.metrics(r2, r1), [rm.MAX] * 2)
        probes[0].wait_sent(100)
        r1.show("clear isis drain")
        wait_for(lambda: r4.via(r2) + lab["r3"].via(r1), ["to-r1", "to-r2"])
        probes[0].wait_sent(100)
    lost = [sent for one in probes for sent in one.report().lost_at]
    assert [sent for sent in lost if unplugged_at < sent < thawed_at or not only_unplugged] == []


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
            wait_for(lambda: [label_leaves_by(one, label) for one in (r4, r1)], ["to-r1", "to-r2"])
            # Stock FRR too deletes and adds such a label as it runs SPF.
            assert_drains_without_loss(lab, [(r4, r2, "192.0.2.128")], only_unplugged=True)
