# SPDX-License-Identifier: GPL-2.0-or-later
"""FRR's own TI-LFA and remote LFA as standby routes, in a ring of six, which has no plain LFA."""

import pytest

from harness import Topology, repairs, segments, wait_for, wait_until
from harness.mesh_probes import arrives

STATIC = "192.0.2.1"


def topology():
    plan = Topology(standby=True, needs=["mpls"])
    plan.router("r1", daemons=["ldpd", "staticd"], config=[f"ip route {STATIC}/32 10.255.0.2"])
    for number in range(2, 7):
        plan.router(f"r{number}", daemons=["ldpd"])
    plan.path("r1", "r2", "r3", "r4", "r5", "r6", "r1")
    return plan


@pytest.fixture(scope="module", autouse=True)
def static_address(lab):
    lab["r2"].ip(f"address add {STATIC} dev to-r3")


def assert_the_kernel_repairs(lab, addresses):
    r1, r2 = lab["r1"], lab["r2"]

    def is_labelled(address):
        family = "-6" if ":" in address else "-4"
        return "encap mpls" in r1.must_run("ip", family, "route", "show", address, "metric", "21")

    for address in addresses:
        wait_until(lambda: is_labelled(address), f"a labelled standby for {address}")
    with repairs.cut_while_frozen(lab, r2.interfaces["to-r1"]):
        assert [address for address in addresses if not arrives(r1, r2, address)] == []


def test_remote_lfa(lab, change):
    for router in lab.routers.values():
        links = [line for name in router.interfaces for line in (f"interface {name}", "exit")]
        discovery = [
            f"discovery transport-address {router.loopback}",
            "discovery targeted-hello accept",
        ]
        router.configure(
            "mpls ldp", f"router-id {router.loopback}", "address-family ipv4", *discovery, *links
        )
    lines = ["isis fast-reroute lfa", "isis fast-reroute remote-lfa tunnel mpls-ldp"]
    change(lab["r1"], "to-r2", *lines, undo=[f"no {line}" for line in reversed(lines)])
    for router in lab.routers.values():
        links = set(router.interfaces)
        wait_for(lambda: links - set(router.must_run("ip", "-M", "route").split()), set())
    assert_the_kernel_repairs(lab, [lab["r2"].loopback])
    for router in lab.routers.values():
        router.configure("no mpls ldp")


def test_ti_lfa(lab):
    wait_for(lambda: repairs.own_routes(lab["r1"]), [])
    for router in lab.routers.values():
        router.configure_isis(*segments.loopback_lines(router))
    lab["r1"].configure_interface("to-r2", "isis fast-reroute ti-lfa")
    segments.wait_for_every_label(lab)
    addresses = [lab["r2"].loopback, lab["r2"].loopback6, STATIC]
    assert_the_kernel_repairs(lab, addresses)
