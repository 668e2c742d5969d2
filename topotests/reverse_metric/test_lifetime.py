# SPDX-License-Identifier: GPL-2.0-or-later
"""Restarts and deletions while a link is drained."""

import pytest

from harness import Topology, holds, wait_for, wait_until
from harness import reverse_metric as rm
from harness.reverse_metric import DRAIN, MAX


def topology():
    plan = Topology(ipv6=False, isis=[rm.RECEIVE])
    plan.link("r1", "r2", config={"r1": [DRAIN]})
    plan.path("r1", "r3", "r2")
    return plan


def view(lab):
    """The link's metrics in r3's database, and each end's route to the other."""
    r1, r2, r3 = lab.routers.values()
    return r3.metrics(r1, r2), r3.metrics(r2, r1), r1.via(r2), r2.via(r1)


DRAINED = [MAX], [MAX], ["to-r3"], ["to-r3"]
UNDRAINED = [10], [10], ["to-r2"], ["to-r1"]


@pytest.fixture(autouse=True)
def drained(lab):
    lab["r1"].configure_interface("to-r2", DRAIN)
    wait_for(lambda: view(lab), DRAINED)


@pytest.mark.parametrize("name, kill", [("r1", False), ("r2", True)], ids=["sender", "receiver"])
def test_restart_never_advertises_the_link_undrained(lab, name, kill):
    r1, r2, r3 = lab.routers.values()
    before = r3.lsps(lab[name])[0].sequence
    with lab.capture("r3", f"to-{name}") as wire:
        lab[name].restart(kill=kill)
        wait_for(lambda: r3.lsps(lab[name])[0].sequence > before, True)
        wait_for(lambda: rm.received(r2, "to-r1"), [(r1.system_id, MAX, True)])
        wait_for(lambda: view(lab), DRAINED)
    for near, far in ((r1, r2), (r2, r1)):
        lsps = wire.lsps(0, near.system_id)
        assert {entry.metric for lsp in lsps for entry in lsp.reach(far.system_id)} <= {MAX}


def test_sender_restarted_without_the_drain_ends_it(lab):
    r1 = lab["r1"]
    assert r1.vtysh("write memory").status == 0
    r1.config_file.write_text(r1.config_file.read_text().replace(f" {DRAIN}\n", ""))
    r1.restart(kill=True, save=False)
    wait_for(lambda: view(lab), UNDRAINED)


def test_drain_outlives_a_restart_of_zebra(lab):
    lab["r1"].restart("zebra")
    wait_until(lambda: "\nisis " in lab["r1"].show("show zebra client summary", "zebra"))
    # isisd gives a new zebra only the routes that change afterwards, so only the LSPs tell.
    holds(lambda: view(lab)[:2], DRAINED[:2], 1.5)
    lab["r1"].configure_interface("to-r2", f"no {DRAIN}")
    wait_for(lambda: view(lab), UNDRAINED)


def test_removing_isis_from_the_interface(lab):
    r1, r2, r3 = lab.routers.values()
    r1.configure_interface("to-r2", "no ip router isis core")
    wait_for(lambda: r3.metrics(r1, r2), [])
    assert DRAIN not in r1.running_config()
    lines = ["ip router isis core", "isis network point-to-point", "isis hello-interval 1"]
    r1.configure_interface("to-r2", *lines)
    wait_for(lambda: view(lab), UNDRAINED)


@pytest.mark.parametrize("name", ["r1", "r2"], ids=["sender", "receiver"])
def test_deleting_the_instance(lab, name):
    router = lab[name]
    router.configure("no router isis core")
    assert router.json("show isis reverse-metric json")["interfaces"] == []
    if name == "r1":  # FRR keeps the interfaces' lines, which must stay editable.
        router.configure_interface("to-r2", f"no {DRAIN}")
    plain = lab.topology.frr_config(router.plan).replace(f" {DRAIN}\n", "")
    router.config_file.write_text(plain)
    router.boot()
    wait_for(lambda: len(router.adjacencies()), 2)
    wait_for(lambda: view(lab), UNDRAINED if name == "r1" else DRAINED)


def test_deleting_the_interface_and_making_it_again(lab):
    r1, r2, r3 = lab.routers.values()
    assert r1.vtysh("isis drain to-r2 600").status == 0
    r1.ip("link delete to-r2")
    wait_for(lambda: view(lab), ([], [], ["to-r3"], ["to-r3"]))
    assert rm.received(r2, "to-r1") == []
    r1.configure("no interface to-r2")
    assert "to-r2" not in r1.show("show isis reverse-metric json")

    r1.ip(f"link add name to-r2 type veth peer name to-r1 netns {r2.pid}")
    for router, name in ((r1, "to-r2"), (r2, "to-r1")):
        address = router.interfaces[name].ipv4
        router.ip(f"address add {address}/24 dev {name}", f"link set {name} up")
    lines = ["ip router isis core", "isis network point-to-point", "isis hello-interval 1"]
    r1.configure_interface("to-r2", *lines)
    wait_for(lambda: view(lab), UNDRAINED)
