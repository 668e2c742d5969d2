# SPDX-License-Identifier: GPL-2.0-or-later
"""`drained` between areas, among metric styles, and on a LAN's DIS. Each has its own network."""

from harness import Probes, Topology, holds, wait_for, wait_until
from harness import reverse_metric as rm
from harness.reverse_metric import DRAIN


def topology():
    plan = Topology(ipv6=False, isis=[rm.RECEIVE])
    for number in (1, 2, 3):
        plan.router(f"r{number}", level=3, area=f"49.000{number}")
    plan.path("r1", "r2", "r3", "r1")
    for name in ("r4", "r5"):
        plan.router(name, metric_style="transition")
    plan.path("r4", "r5", "r6", "r4")
    plan.lan("lan", ["r7", "r8", "r9"], dis="r7")
    plan.path("r7", "r10", "r8")
    plan.link("r10", "r9", 30)
    plan.router("r11", level=3)
    plan.router("r12", level=3)
    plan.lan("both", ["r11", "r12"], dis="r12")
    plan.link("r11", "r12", 20)
    return plan


def test_link_between_areas(lab):
    r1 = lab["r1"]
    r1.show("isis drain to-r2 600")
    wait_for(lambda: [rm.drain(r1, "to-r2", level) for level in (1, 2)], ["drained"] * 2)
    assert r1.via(lab["r2"]) + lab["r2"].via(r1) == ["to-r3"] * 2


def test_transition_ends_with_a_wide_way_round(lab):
    r4, r5 = lab["r4"], lab["r5"]
    r4.show("isis drain to-r5 600")
    wait_for(lambda: rm.drain(r4, "to-r5"), "drained")
    assert r4.via(r5) + r5.via(r4) == ["to-r6"] * 2


def test_level_that_has_no_offset_keeps_the_other_from_drained(lab, change):
    r11, r12 = lab["r11"], lab["r12"]
    change(r11, "both", f"{DRAIN} level-2")
    wait_for(lambda: r11.metrics(r12, r11, 2, pseudonode=True), [rm.MAX])
    holds(lambda: (rm.drain(r11, "both"), r11.via(r12)), ("in-use", ["both"]), 1.5)
    change(r11, "both", f"{DRAIN} level-1")
    wait_for(lambda: rm.drain(r11, "both"), "drained")


def test_dis_is_not_safe_while_other_members_use_its_lan(lab):
    r7, r8, r9 = lab["r7"], lab["r8"], lab["r9"]
    r7.show("isis drain lan 600")
    wait_for(lambda: r7.via(r8) + r8.via(r7) + r8.via(r9), ["to-r10", "to-r10", "lan"])
    holds(lambda: rm.drain(r7, "lan") == "drained", False, 1.5)
    assert "its DIS" in rm.advice(r7, "lan")

    r7.configure_interface("lan", "isis priority 0")
    wait_until(lambda: r7.entries(r8, r9) and rm.drain(r7, "lan") == "drained")
    wait_for(lambda: r8.via(r9) + r9.via(r8), ["lan", "lan"])
    with Probes(r8, r9) as probes:
        r7.set_link("lan", False)
        wait_for(lambda: r8.entries(r7, r9), [])
        probes.wait_sent(300)
    assert probes.report().lost == 0
