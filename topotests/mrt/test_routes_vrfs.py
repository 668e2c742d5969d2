# SPDX-License-Identifier: GPL-2.0-or-later
"""Instances in one VRF share its colour routes, and another VRF has its own.

r1 runs `core` toward r2, `edge` toward r3, and `far` toward r4 in the VRF `blue`, which is a
network namespace. r2 and r4 have the same red address.
"""

import json

import pytest

from harness import Topology, colours, wait_for
from harness.topology import AREA
from harness.vrfs import move_to_namespace

MRT = [colours.PROFILE, "mrt convergence-bounds 100 100"]
SHARED = "10.99.0.1"
OTHER = "10.99.0.3"


def topology():
    plan = Topology(ipv6=False, isis=MRT)
    for peer, red in (("r2", SHARED), ("r3", OTHER), ("r4", SHARED)):
        plan.router(peer, isis=[f"mrt address red {red}"])
        plan.link("r1", peer)
    return plan


@pytest.fixture(scope="module")
def r1(lab):
    router = lab["r1"]
    move_to_namespace(router, "blue", ["to-r4"])
    for tag, peer, vrf in (("core", "r2", ""), ("edge", "r3", ""), ("far", "r4", " vrf blue")):
        basics = ["lsp-gen-interval 1", "is-type level-2-only", f"net {AREA}.{router.system_id}.00"]
        router.configure(f"router isis {tag}{vrf}", *basics, *MRT)
        link = ["isis network point-to-point", "isis hello-interval 1"]
        router.configure(f"interface to-{peer}{vrf}", f"ip router isis {tag}", *link)
    yield router
    router.stop("isisd")
    router.stop("zebra", kill=True)  # FRR 8.4's crashes as it exits from this back end.


def interfaces(r1):
    """Of the routes to SHARED and OTHER in the default VRF, and to both in `blue`."""
    in_blue = json.loads(r1.must_run("ip", "-n", "blue", "-json", "route"))
    blue = [route["dev"] for route in in_blue if route["dst"] in (SHARED, OTHER)]
    return r1.via(SHARED), r1.via(OTHER), blue


ALL_IN = (["to-r2"], ["to-r3"], ["to-r4"])


def test_each_vrf_has_its_own_routes(r1):
    wait_for(lambda: interfaces(r1), ALL_IN)

    def installed(vrf):
        routes = r1.json(f"show isis vrf {vrf} mrt routes json")["routes"]
        return [(one["area"], hop["interface"]) for one in routes for hop in one["nextHops"]]

    assert installed("blue") == [("far", "to-r4")]
    assert sorted(installed("all")) == [("core", "to-r2"), ("edge", "to-r3"), ("far", "to-r4")]


def test_two_instances_do_not_overwrite_each_other(lab, r1):
    wait_for(lambda: interfaces(r1), ALL_IN)
    lab["r3"].configure_isis(f"mrt address red {SHARED}")
    wait_for(lambda: interfaces(r1), ([], [], ["to-r4"]))
    assert colours.state(r1, SHARED) == "claimed-twice"
    lab["r3"].configure_isis(f"mrt address red {OTHER}")
    wait_for(lambda: interfaces(r1), ALL_IN)


def test_every_vrf_gets_its_routes_back_from_a_new_zebra(r1):
    wait_for(lambda: interfaces(r1), ALL_IN)
    r1.stop("zebra", kill=True)
    for place in ((), ("-n", "blue")):
        r1.must_run("ip", *place, "nexthop", "flush")
        r1.must_run("ip", *place, "route", "flush", "proto", "isis")
    r1.daemons["zebra"].start()
    wait_for(lambda: interfaces(r1), ALL_IN)


def test_an_instance_takes_only_its_own_routes_with_it(r1):
    wait_for(lambda: interfaces(r1), ALL_IN)
    r1.configure("no router isis edge")
    wait_for(lambda: interfaces(r1), (["to-r2"], [], ["to-r4"]))
    r1.configure("router isis far vrf blue", f"no {colours.PROFILE}")
    wait_for(lambda: interfaces(r1), (["to-r2"], [], []))
