# SPDX-License-Identifier: GPL-2.0-or-later
"""`mrt fast-reroute` where something that it needs is missing. Ordinary routing goes on."""

import pytest

from harness import CommandError, Topology, colours, kernel, repairs, wait_for, wait_until
from harness.carrier import cut


def topology():
    plan = Topology(standby=True)
    plan.path("r1", "r2", "r3", "r1")
    return repairs.protect(plan, ["r1", "r2"])


def assert_routing_goes_on(lab, router):
    with cut(lab, lab["r3"].interfaces[f"to-{router}"]):
        wait_until(lambda: router.via(lab["r3"]) not in ([], ["to-r3"]))
    wait_for(lambda: router.via(lab["r3"]), ["to-r3"])


def test_a_kernel_without_tunnels(lab):
    """Where the kernel has them, another's tunnel at the same address has the same effect."""
    r1, lacking = lab["r1"], kernel.lacks(["ipip"])
    if not lacking:
        r1.configure_isis(f"no {repairs.COMMAND}")
        wait_for(lambda: repairs.tunnels(r1), [])
        for colour in colours.COLOURS:
            r1.ip(f"link add {colour} type ipip local {colours.address(r1, colour)}")
        r1.configure_isis(repairs.COMMAND)
    cause = "it needs the module ipip" if lacking else "File exists"
    wait_until(lambda: cause in r1.show("show isis mrt repairs"))
    wait_until(lambda: any(cause in line for line in r1.log()))
    assert repairs.repair(r1, lab["r3"].loopback)["reason"] == "inactive"
    assert "Tunnel: IPv4" not in r1.show("show isis database detail r1.00-00")
    assert_routing_goes_on(lab, r1)


def test_a_zebra_without_the_module(lab):
    r2 = lab["r2"]
    del r2.daemons["zebra"].options[-2:]
    r2.restart("zebra")
    wait_until(lambda: "no-zebra-module" in repairs.warnings(r2))
    wait_until(lambda: any('start it with "-M detour"' in line for line in r2.log()))
    assert_routing_goes_on(lab, r2)


def test_no_colour_addresses(lab, change):
    assert "No instance has" in lab["r3"].show("show isis mrt repairs")
    change(lab["r3"], None, repairs.COMMAND)
    assert repairs.warnings(lab["r3"]) == {"no-address"}


def test_a_code_point_that_another_sub_tlv_has(lab, change):
    r3 = lab["r3"]
    change(r3, None, "mrt code-point address 254")
    before = r3.running_config()
    with pytest.raises(CommandError, match="mrt code-point tunnel"):
        r3.configure_isis(repairs.COMMAND)
    assert r3.running_config() == before
    change(r3, None, "mrt code-point tunnel 200")
    change(r3, None, repairs.COMMAND)
    saved = r3.running_config()
    r3.restart()
    assert r3.running_config() == saved
