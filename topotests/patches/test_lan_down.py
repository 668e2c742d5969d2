# SPDX-License-Identifier: GPL-2.0-or-later
"""The patch that lets a level-1-2 router with the attached bit lose a LAN."""

from harness import PATCHED, Topology, wait_for


def topology():
    plan = Topology(flavour=PATCHED, level=3, ipv6=False)
    plan.lan("lan", ["r1", "r2", "r3", "r4"], dis="r2")
    return plan


def attached(router):
    own = router.show(f"show isis database {router.system_id}.00-00")
    return "1/0/0" in own


def test_isisd_survives_the_loss_of_a_lan(lab):
    r1 = lab["r1"]
    for _ in range(2):
        wait_for(lambda: (attached(r1), r1.via(lab["r4"])), (True, ["lan"]))
        r1.set_link("lan", False)
        wait_for(lambda: attached(r1), False)
        r1.set_link("lan", True)
