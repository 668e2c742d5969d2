# SPDX-License-Identifier: GPL-2.0-or-later
"""The three SPF fixes. Each test shows the fault in Debian's isisd beside the patched one."""

import pytest

from harness import PATCHED, STOCK, Topology, holds, tlvs, wait_for, wait_until
from harness.reverse_metric import MAX, UNREACHABLE


def topology():
    plan = Topology(flavour=PATCHED, ipv6=False)
    plan.host("x")
    for name in ("r1", "r2", "r3", "r4"):
        plan.router(name, flavour=STOCK)
    for near, far, beyond in (("r1", "r2", "r3"), ("r11", "r12", "r13")):
        plan.link(near, far)
        plan.link(near, far)
        plan.link(far, beyond)
    plan.lan("lan", ["r4", "r14", "r20", "x"])
    plan.link("r4", "r20", 50)
    plan.link("r14", "r20", 50)
    return plan


def test_parallel_links_keep_their_own_metrics_after_a_flap(lab, change):
    pairs = [(lab["r1"], lab["r2"]), (lab["r11"], lab["r12"])]
    for near, far in pairs:
        near.set_link(f"to-{far}", False)
    for near, far in pairs:
        wait_for(lambda: (near.metrics(near, far), near.metrics(far, near)), ([10], [10]))
        near.set_link(f"to-{far}", True)
    for near, far in pairs:
        wait_for(lambda: (near.metrics(near, far), near.metrics(far, near)), ([10, 10], [10, 10]))
        change(near, f"to-{far}", "isis metric 1000")
        change(far, f"to-{near}", "isis metric 1000")

    wait_for(lambda: lab["r1"].via(lab["r2"]), ["to-r2"], "stock isisd takes the dear link")
    wait_for(lambda: lab["r11"].via(lab["r12"]), ["to-r12-2"])
    wait_for(lambda: lab["r12"].via(lab["r11"]), ["to-r11-2"])


def test_pseudonode_metric_counts_on_our_own_lan(lab):
    stock, patched, target = lab["r4"], lab["r14"], lab["r20"]
    with lab.neighbour("x", priority=127, originate=False) as dis:
        members = [(one.system_id, 0) for one in (dis, stock, patched)]
        pseudonode = f"{dis.system_id}.01-00"
        dis.inject(pseudonode, tlvs.is_reach([*members, (target.system_id, 0)]))
        for router in (stock, patched):
            wait_until(lambda: router.entries(router, dis) and router.entries(target, dis))
            wait_for(lambda: router.via(target), ["lan"])

        dis.inject(pseudonode, tlvs.is_reach([*members, (target.system_id, MAX)]))
        wait_for(lambda: patched.via(target), ["to-r20"])
        wait_for(lambda: stock.metrics(dis, target, pseudonode=True), [MAX])
        holds(lambda: stock.via(target), ["lan"], 2, "stock isisd ignores the metric")
        assert patched.via(stock) == ["lan"]


@pytest.mark.parametrize("viewer", ["r12", "r11"], ids=["own-link", "remote-link"])
def test_max_metric_excludes_a_link_only_on_request(lab, change, viewer):
    stock, patched = lab[viewer.replace("r1", "r", 1)], lab[viewer]
    assert stock.vtysh("configure", "router isis core", "spf exclude-max-metric").status
    change(lab["r2"], "to-r3", f"isis metric {UNREACHABLE}")
    change(lab["r12"], "to-r13", f"isis metric {UNREACHABLE}")
    for router, target in ((stock, lab["r3"]), (patched, lab["r13"])):
        wait_until(lambda: cost(router, target) > UNREACHABLE)
        assert router.via(target)

    change(patched, None, "spf exclude-max-metric")
    wait_for(lambda: patched.via(lab["r13"]), [])
    assert " spf exclude-max-metric\n" in patched.running_config()
    lab["r12"].configure_interface("to-r13", f"isis metric {MAX}")
    wait_until(lambda: patched.via(lab["r13"]))


def cost(router, target):
    routes = router.json(f"show ip route {target.loopback}/32 json", "zebra")
    return max((route["metric"] for found in routes.values() for route in found), default=0)
