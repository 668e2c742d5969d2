# SPDX-License-Identifier: GPL-2.0-or-later
"""A ring of four in the VRF device `blue`: FRR's own LFA, MRT's repairs, and a drain."""

import pytest

from harness import colours, repairs, wait_for, wait_until
from harness import reverse_metric as rm
from harness.mesh_probes import arrives
from harness.vrfs import instance_in

INSTANCE = "router isis far vrf blue"
FAMILIES = ["ip router isis far", "ipv6 router isis far"]
LINK = ["isis network point-to-point", "isis hello-interval 1"]


def topology():
    plan = repairs.plan_with_tunnels(needs=["vrf"])
    plan.path("r1", "r2", "r3", "r4")
    plan.link("r4", "r1", 15)
    return plan


def own_addresses(router):
    return [
        colours.address(router, colour, family) for colour in colours.COLOURS for family in (4, 6)
    ]


@pytest.fixture(scope="module")
def r1(lab):
    for router in lab.routers.values():
        leaving = ["no ip router isis", "no ipv6 router isis"]
        for name in ("lo", *router.interfaces):
            router.configure_interface(name, *leaving)
        router.configure("no router isis core")
        addresses = [router.loopback, router.loopback6, *own_addresses(router)]
        router.ip(
            "link add blue up type vrf table 10",
            *(f"link set {name} master blue" for name in router.interfaces),
            *(f"address add {address} dev blue" for address in addresses),
        )
        wait_until(lambda: "to-" in router.show("show interface vrf blue brief", "zebra"))
        lines = instance_in(router, "blue", "far")
        lines += ["exit", "interface blue", *FAMILIES, "isis passive"]
        for name, end in router.interfaces.items():
            lines += [f"interface {name}", *FAMILIES, f"isis metric {end.metric}", *LINK]
        router.configure(*lines)
    return lab["r1"]


def assert_repaired_over(lab, sink, interfaces):
    r1, addresses = lab["r1"], [sink.loopback, sink.loopback6]
    for address in addresses:
        wait_until(lambda: (repairs.standby(r1, address, table="10") or [""])[0] in interfaces())
    wait_until(
        lambda: all(arrives(r1, sink, address, timeout=0.2, vrf="blue") for address in addresses)
    )
    assert repairs.own_routes(r1, "main") == []
    with repairs.cut_while_frozen(lab, lab["r2"].interfaces["to-r1"]):
        assert [one for one in addresses if not arrives(r1, sink, one, vrf="blue")] == []


def test_lfa(lab, r1, change):
    change(r1, "to-r2", "isis fast-reroute lfa")
    wait_until(lambda: arrives(lab["r4"], lab["r3"], lab["r3"].loopback6, timeout=0.2, vrf="blue"))
    assert_repaired_over(lab, lab["r3"], lambda: ["to-r4"])


def test_mrt(lab, r1):
    for router in lab.routers.values():
        addresses = [
            f"mrt address {colour} {colours.address(router, colour, family)}"
            for colour in colours.COLOURS
            for family in (4, 6)
        ]
        router.configure(INSTANCE, colours.PROFILE, *addresses, repairs.COMMAND)

    def is_whole(router):
        routes = router.json("show isis vrf blue mrt routes json")["routes"]
        installed = sum(one["state"] == "installed" and "waiting" not in one for one in routes)
        islands = router.json("show isis vrf blue mrt json")["islands"]
        return (
            installed == 12
            and "holdRemainingMs" not in islands[0]
            and repairs.instance(router)["protectedPercent"] == 100
        )

    wait_until(lambda: all(map(is_whole, lab.routers.values())), timeout=100)
    assert_repaired_over(lab, lab["r2"], lambda: repairs.tunnels(r1))


def test_a_drain(lab, r1):
    r2, r4 = lab["r2"], lab["r4"]
    for router in lab.routers.values():
        router.configure(INSTANCE, rm.RECEIVE, rm.STEPS)

    def all_arrive():
        pairs = [(r4, r2), (r2, r1)]
        return all(
            arrives(source, sink, address, vrf="blue")
            for source, sink in pairs
            for address in (sink.loopback, sink.loopback6)
        )

    def is_drained():
        assert all_arrive()
        (link,) = r1.json("show isis vrf blue reverse-metric interface to-r2 json")["interfaces"]
        return link["drain"] == "drained"

    wait_until(lambda: "to-r1" in r2.ip(f"route show vrf blue {r1.loopback} proto isis"))
    wait_until(all_arrive)
    r1.show("isis drain to-r2 600 vrf blue")
    wait_until(is_drained, timeout=90)
    with repairs.cut_while_frozen(lab, r1.interfaces["to-r2"]):
        assert all_arrive()
    r1.show("clear isis drain")
    wait_until(lambda: "to-r2" in r1.ip(f"route show vrf blue {r2.loopback} proto isis"))
    wait_until(lambda: repairs.standby(r1, r2.loopback, table="10"))


def test_all_goes_with_the_vrf(r1):
    r1.ip("link delete blue")
    wait_for(lambda: (repairs.own_routes(r1), repairs.tunnels(r1)), ([], []))
