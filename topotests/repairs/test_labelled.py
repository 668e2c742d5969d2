# SPDX-License-Identifier: GPL-2.0-or-later
"""Labels have no repair, so in a ring of five with LDP or Segment Routing no route waits."""

import pytest

from harness import repairs, segments, wait_for, wait_until
from harness.carrier import cut
from harness.mesh_probes import arrives


def topology():
    plan = repairs.plan_with_tunnels(needs=["mpls"])
    for number in range(1, 6):
        plan.router(f"r{number}", daemons=["ldpd"])
    plan.path("r1", "r2", "r3", "r4", "r5", "r1")
    return repairs.protect(plan)


def with_ldp(router):
    return segments.ldp_lines(router.plan), ["no mpls ldp"]


def with_segment_routing(router):
    instance = "router isis core"
    return [instance, *segments.loopback_lines(router)], [instance, "no segment-routing on"]


@pytest.mark.parametrize("labelling", [with_ldp, with_segment_routing])
def test_labelled_traffic_does_not_wait(lab, labelling):
    r1, r2, r3 = lab["r1"], lab["r2"], lab["r3"]
    routers = lab.routers.values()
    wait_for(lambda: repairs.repair(r1, r3.loopback).get("by"), "tunnel")
    wait_until(lambda: "delays no route" not in r1.show("show isis database detail"))
    assert repairs.instance(r1)["unprotectedLabels"] == 0

    for router in routers:
        router.configure(*labelling(router)[0])
    wait_until(lambda: "encap mpls" in r1.must_run("ip", "route", "show", r3.loopback))
    wait_until(lambda: all("labels" in repairs.warnings(router) for router in routers))
    wait_for(lambda: repairs.repair(r1, r3.loopback).get("labelProtects"), "none")
    assert "; the labels of " in r1.show("show isis mrt repairs")
    wait_for(lambda: r1.show("show isis database detail").count("delays no route"), 5)

    with repairs.holding_for_long(routers), cut(lab, r3.interfaces["to-r2"]):
        wait_for(lambda: r2.via(r3) + r1.via(r3), ["to-r1", "to-r5"], timeout=20)
        wait_until(lambda: arrives(r1, r3, r3.loopback, timeout=0.3), timeout=20)
    for router in routers:
        router.configure(*labelling(router)[1])
    wait_for(lambda: r1.via(r3), ["to-r2"])
