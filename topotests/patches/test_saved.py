# SPDX-License-Identifier: GPL-2.0-or-later
"""The patches that let a saved file load whole, though its interfaces precede `router isis`."""

import pytest

from harness import Topology, wait_for


def topology():
    plan = Topology(ipv6=False)
    plan.link("r1", "r2")
    plan.link("r1", "r2")
    return plan


def boot_from_saved_file(router):
    """Unlike `Router.restart`, creates no instance ahead of the file."""
    assert router.vtysh("write memory").status == 0
    saved = router.config_file.read_text()
    assert saved.index("interface to-r2") < saved.index("\nrouter isis")
    router.stop()
    router.isisd.start()
    router.isisd.wait_ready()
    return router.run(*router.vtysh_command, "--boot")


@pytest.mark.parametrize("metric", ["64", "level-1 16777215", "level-2 16777215"])
def test_a_wide_metric_survives_a_restart(lab, change, metric):
    r1 = lab["r1"]
    for interface in r1.interfaces:
        change(r1, interface, f"isis metric {metric}", "isis reverse-metric 5")
    before = r1.running_config()
    result = boot_from_saved_file(r1)
    assert r1.running_config() == before, result.output
    assert result.status == 0
    wait_for(r1.adjacencies, [("to-r2", "r2"), ("to-r2-2", "r2")])


def test_an_interface_stays_out_of_a_topology_after_a_restart(lab, change):
    r1 = lab["r1"]
    change(r1, None, "topology ipv6-unicast")
    for interface in ("lo", *r1.interfaces):
        change(r1, interface, "no isis topology ipv6-unicast", undo=["isis topology ipv6-unicast"])
    before = r1.running_config()
    result = boot_from_saved_file(r1)
    assert r1.running_config() == before, result.output


def test_the_narrow_style_refuses_a_wide_metric(lab, change):
    r2 = lab["r2"]
    change(r2, None, "metric-style narrow")
    assert r2.vtysh("configure", "interface to-r1", "isis metric 64").status != 0
    change(r2, "to-r1", "isis metric 63")


def test_the_transition_style_does_not_use_a_wide_metric(lab, change):
    r2 = lab["r2"]
    change(r2, None, "metric-style transition")
    change(r2, "to-r1", "isis metric 63")
    refused = r2.vtysh("configure", "interface to-r1", "isis metric 64").status != 0
    # FRR 10.3 takes the command and ignores it.
    assert refused or "FRRouting 10." in r2.show("show version")
    assert "Metric: 63," in r2.show("show isis interface to-r1")


def test_a_wide_metric_outlives_its_instance_and_binds_the_next(lab, change):
    r2 = lab["r2"]
    change(r2, "to-r1", "isis metric 64")
    r2.configure("no router isis core")
    assert r2.vtysh("configure", "router isis core", "metric-style narrow").status != 0
    assert " isis metric 64\n" in r2.running_config()
    r2.boot()
