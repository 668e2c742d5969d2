# SPDX-License-Identifier: GPL-2.0-or-later
"""RFC 7981, section 3, among routers that have no IPv4 address."""

import ipaddress

import pytest

from harness import Topology, mrt, wait_for

IPV6_ROUTER_ID = 12


def topology():
    plan = Topology(isis=["mrt profile 0", "mrt convergence-bounds 100 100"])
    plan.host("x")
    plan.path("x", "r1", "r2")
    return plan


@pytest.fixture(scope="module")
def x(lab):
    for router in lab.routers.values():
        router.stop("isisd")
        router.stop("zebra")
        router.must_run("ip", "-4", "address", "flush", "scope", "global")
        router.daemons["zebra"].start()
        router.daemons["zebra"].wait_ready()
        router.start("isisd")
    with lab.neighbour("x") as neighbour:
        yield neighbour


def capabilities(x, router):
    return [value for lsp in mrt.fragments_heard(x, router) for value in lsp.values(242)]


def test_an_ipv6_router_id_takes_its_place(lab, x):
    r1, r2 = lab["r1"], lab["r2"]
    header = bytes(5) + bytes([IPV6_ROUTER_ID, 16]) + ipaddress.ip_address(r2.loopback6).packed
    wait_for(lambda: [value[: len(header)] for value in capabilities(x, r2)], [header])
    wait_for(lambda: mrt.settled(r1), ([r1.system_id, r2.system_id], r2.system_id))


def test_with_neither_a_router_advertises_nothing(lab, x):
    r1, r2 = lab["r1"], lab["r2"]
    r2.must_run("ip", "-6", "address", "flush", "scope", "global")
    wait_for(lambda: mrt.standing(r1, r2.system_id), "no M-bit")
    wait_for(lambda: capabilities(x, r2), [])
    wait_for(lambda: "has no router ID" in r2.show("show isis mrt"), True)
