# SPDX-License-Identifier: GPL-2.0-or-later
"""The blocks that open each guide work when pasted into routers that already run IS-IS."""

import re

from harness import Topology, wait_until
from harness import reverse_metric as rm
from harness.failures import ColourProbes
from harness.guides import blocks, run_in_shell


def topology():
    plan = Topology()
    plan.path("r1", "r2", "r3", "r4", "r1")
    return plan


def test_the_mrt_guide(lab):
    configuration, at_boot = blocks("mrt.md")
    for router in lab.routers.values():

        def own(block):
            return re.sub(r"(?<=[.:])3\b", str(router.plan.number), block)

        run_in_shell(router, own(at_boot))
        router.configure(*own(configuration).splitlines())
    wait_until(lambda: all("10.202.0" in one.ip("address show lo") for one in lab.routers.values()))
    with ColourProbes(lab) as probes:
        wait_until(probes.round_is_whole)
    assert "Warning" not in lab["r1"].show("show isis mrt routes")


def test_the_drain_guide(lab):
    configuration, link, _, whole_router = blocks("drain.md")
    r1, r3 = lab["r1"], lab["r3"]
    for router in (r1, lab["r2"]):
        router.configure(*configuration.splitlines())
    run_in_shell(r1, link.replace("eth1", "to-r2"))
    assert '"operstate":"DOWN"' in r1.ip("link show to-r2")
    r1.set_link("to-r2", True)
    r1.show("clear isis drain")
    wait_until(lambda: r1.via(lab["r2"]) == ["to-r2"])
    run_in_shell(r3, whole_router)
    assert rm.router_status(r3)["drain"] == "drained"
