# SPDX-License-Identifier: GPL-2.0-or-later
"""zebra must put back the next-hop objects that the kernel drops when a link goes down."""

from harness import PATCHED, Topology, wait_for


def topology():
    plan = Topology(flavour=PATCHED)
    plan.link("r1", "r2")
    plan.link("r1", "r2")
    return plan


def test_both_paths_return_to_the_kernel_after_each_has_flapped(lab):
    r1, r2 = lab.routers.values()
    links = list(r1.interfaces)

    def paths():
        return r1.via(r2), r1.via(r2, 6)

    for flapped, other in (links, links[::-1]):
        wait_for(paths, (links, links))
        r1.set_link(flapped, False)
        wait_for(lambda: r1.metrics(r1, r2) + r1.metrics(r2, r1), [10, 10])
        wait_for(paths, ([other], [other]))
        r1.set_link(flapped, True)
    wait_for(paths, (links, links))
