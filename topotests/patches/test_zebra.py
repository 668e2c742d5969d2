# SPDX-License-Identifier: GPL-2.0-or-later
"""The patches that keep the kernel's routes the same as isisd's."""

import re

from harness import PATCHED, Topology, wait_for, wait_until


def topology():
    plan = Topology(flavour=PATCHED)
    plan.link("r1", "r2")
    plan.link("r1", "r2")
    plan.path("r1", "r3", "r2")
    return plan


def test_both_paths_return_to_the_kernel_after_each_has_flapped(lab):
    r1, r2 = lab["r1"], lab["r2"]
    links = ["to-r2", "to-r2-2"]

    def paths():
        return r1.via(r2), r1.via(r2, 6)

    for flapped, other in (links, links[::-1]):
        wait_for(paths, (links, links))
        r1.set_link(flapped, False)
        wait_for(lambda: r1.metrics(r1, r2) + r1.metrics(r2, r1), [10, 10])
        wait_for(paths, ([other], [other]))
        r1.set_link(flapped, True)
    wait_for(paths, (links, links))


def test_a_prefix_with_an_alternate_is_withdrawn(lab, change):
    r1, r2 = lab["r1"], lab["r2"]
    change(r1, "to-r2-2", "isis metric 15", undo=["isis metric 10"])
    change(r1, "to-r2", "isis fast-reroute lfa")
    r2.ip("address add 192.0.2.2/32 dev lo")
    wait_until(lambda: re.search("192.0.2.2/32.*backup", r1.show("show ip route", "zebra")))
    r2.ip("address del 192.0.2.2/32 dev lo")
    wait_for(lambda: r1.via("192.0.2.2"), [])


def test_a_route_on_its_alternate_is_withdrawn(lab, change):
    r1, r2, r3 = lab["r1"], lab["r2"], lab["r3"]
    change(r1, "to-r2-2", "isis metric 15", undo=["isis metric 10"])
    change(r1, "to-r2", "isis fast-reroute lfa")
    wait_until(lambda: re.search(f"{r2.loopback}/32.*backup", r1.show("show ip route", "zebra")))
    # All that r1's next SPF will find: r2 is gone.
    with r1.isisd.frozen():
        r2.ip(*(f"link set {name} down" for name in r2.interfaces))
        wait_for(lambda: r3.metrics(r3, r2), [])
    # Not the kernel's table, which lacks the route for a moment anyway.
    wait_for(lambda: f"{r2.loopback}/32" in r1.show("show ip route", "zebra"), False)
    wait_for(lambda: r1.via(r2), [])
    r2.ip(*(f"link set {name} up" for name in r2.interfaces))
    wait_for(lambda: r1.via(r2), ["to-r2"])
