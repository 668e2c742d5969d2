# SPDX-License-Identifier: GPL-2.0-or-later
"""Draining a whole router, and what its state and its plan name.

r1 is in a square with stock routers. r5 hangs on r1 alone, while its link is up. r6 runs only
level 1, with r1 and r7 for its ways out.
"""

import json

import pytest

from harness import STOCK, Probes, Topology, colours, holds, wait_for, wait_until
from harness import reverse_metric as rm

SAVED = "reverse-metric router-drain"
OFFSET = 16_000_000


def topology():
    plan = Topology(ipv6=False)
    plan.router("r1", level=3, isis=[f"{rm.STEPS} 1200", "no attached-bit send"])
    plan.router("r6", level=1)
    plan.router("r7", level=3)
    for name in ("r2", "r3", "r4", "r5"):
        plan.router(name, flavour=STOCK, area="49.0002")
    plan.path("r2", "r1", "r3")
    plan.path("r3", "r4", "r2", metric=15)
    plan.link("r1", "r5")
    plan.link("r1", "r6")
    plan.path("r6", "r7", "r4", metric=40)
    for name in ("r11", "r12", "r13", "r14"):
        plan.router(name, isis=[colours.PROFILE])
    plan.path("r11", "r12", "r13", "r14", "r11")
    return colours.add_addresses(plan, ["r11", "r12", "r13", "r14"])


@pytest.fixture
def r1(lab):
    router = lab["r1"]
    router.set_link("to-r5", False)
    wait_for(lambda: lab["r2"].via(lab["r3"]) + lab["r2"].via(lab["r5"]), ["to-r1"])
    wait_for(lambda: lab["r2"].entries(router, lab["r5"]), [])
    yield router
    router.show("clear isis router-drain")
    wait_for(lambda: state(router), "none")


def state(router):
    return rm.router_status(router)["drain"]


def advice(router):
    return " ".join(rm.router_status(router)["advice"])


def test_transit_leaves_and_the_router_stays_reachable(lab, r1):
    r2 = lab["r2"]
    prefixes = r2.lsps(r1)[0].prefixes
    assert rm.router_status(r1) == {"area": "core", "vrf": "default", "drain": "none", "advice": []}
    assert r1.vtysh("isis router-drain 600", "isis await-drain 30").status == 0
    assert r2.via(lab["r3"]) + r2.via(r1) + r1.via(r2) == ["to-r4", "to-r1", "to-r2"]
    assert r2.metrics(r1, r2) + r2.metrics(r2, r1) == [OFFSET + 10, 10]
    assert (r2.lsps(r1)[0].prefixes, rm.sent(r1, "to-r2")) == (prefixes, {})
    assert "router-drain" not in r1.running_config()
    assert "safe to take out" in r1.show("show isis reverse-metric")

    shown = r1.vtysh("show yang operational-data /frr-isisd-reverse-metric:router-drains isisd")
    (entry,) = json.loads(shown.output)["frr-isisd-reverse-metric:router-drains"]["instance"]
    assert (entry["drain"], entry["source"], entry["metric"]) == ("drained", "drain", OFFSET)


def test_it_ends_by_itself(lab, r1):
    r1.show("isis router-drain 2 now")
    wait_for(lambda: lab["r2"].metrics(r1, lab["r2"]), [OFFSET + 10])
    wait_for(lambda: lab["r2"].metrics(r1, lab["r2"]), [10])


def test_it_stays_the_last_resort_and_names_what_would_be_cut_off(lab, r1):
    r1.set_link("to-r5", True)
    wait_for(lambda: lab["r2"].via(lab["r5"]), ["to-r1"])
    plan = rm.plan(r1, "router")
    assert (plan["wayRound"], "r5" in plan["advice"][0]) == (False, True)
    assert "no other path to r5" in r1.vtysh("isis router-drain 600 now").output
    wait_for(lambda: lab["r2"].via(lab["r3"]), ["to-r4"])
    holds(lambda: (state(r1), lab["r2"].via(lab["r5"])), ("in-use", ["to-r1"]), 1.5)
    assert "no other path to r5" in advice(r1)


def test_forwarded_packets_count(lab, r1):
    r2, r3 = lab["r2"], lab["r3"]
    route = f"{r3.loopback} via {r1.interfaces['to-r2'].ipv4} metric 1"
    r2.ip(f"route add {route}")
    with Probes(r2, r3, rate=20):
        r1.show("isis router-drain 600 now")
        wait_until(lambda: 17 <= rm.router_status(r1)["forwardedPacketsPerSecond"] <= 23)
        holds(lambda: state(r1), "in-use", 1.5)
    r2.ip(f"route del {route}")
    wait_for(lambda: state(r1), "drained")


def test_attached_bit_and_redistributed_prefixes_are_named(lab, r1, change):
    r1.ip("route add blackhole 192.0.2.0/24")
    change(r1, None, "redistribute ipv4 kernel level-2")
    change(r1, None, "attached-bit send")
    wait_for(lambda: lab["r6"].via("default"), ["to-r1"])
    r1.show("isis router-drain 600 now")
    wait_until(lambda: "attached bit" in advice(r1) and "192.0.2.0/24" in advice(r1))
    holds(lambda: state(r1), "in-use", 1.5)
    r1.configure_isis("no attached-bit send")
    wait_for(lambda: (state(r1), "192.0.2.0/24" in advice(r1)), ("drained", True))


def test_saved_form_and_on_startup(lab, r1):
    r2 = lab["r2"]
    r1.configure_isis(f"{SAVED} on-startup 6")
    holds(lambda: state(r1), "none", 0.5)
    r1.restart()
    assert rm.router_status(r1)["source"] == "startup"
    wait_for(lambda: r2.metrics(r1, r2), [OFFSET + 10])
    wait_for(lambda: (r2.metrics(r1, r2), state(r1)), ([10], "none"))

    r1.configure_isis(SAVED)
    wait_for(lambda: (state(r1), rm.router_status(r1)["source"]), ("drained", "config"))
    r1.restart()
    holds(lambda: r2.metrics(r1, r2) in ([], [OFFSET + 10]), True, 3)
    r1.configure_isis(f"no {SAVED}")


def test_colour_routes_leave_too(lab):
    r11, r12, r13 = lab["r11"], lab["r12"], lab["r13"]
    addresses = [colours.address(r13, colour) for colour in colours.COLOURS]
    wait_for(lambda: sorted(sum(map(r11.via, addresses), [])), ["to-r12", "to-r14"])
    assert r12.vtysh("isis router-drain 600", "isis await-drain 30").status == 0
    assert sum(map(r11.via, addresses), []) == ["to-r14"] * 2
