# SPDX-License-Identifier: GPL-2.0-or-later
"""Two routers that share two instances agree on which one carries an address.

r1, r2 and r3 are in a triangle of `core`. A second instance, which r1 calls `alpha` and the others
`omega`, has a triangle of further links. r3's addresses are in both.
"""

from harness import Topology, colours, wait_for
from harness.topology import AREA

MRT = [colours.PROFILE, "mrt convergence-bounds 100 100"]
RED = "10.99.0.3"


def topology():
    plan = Topology(ipv6=False, isis=MRT)
    plan.router("r3", isis=[f"mrt address red {RED}"])
    for _ in range(2):
        plan.path("r1", "r2", "r3", "r1")
    return plan


def test_the_owner_ranks_them(lab):
    for router in lab.routers.values():
        tag = "alpha" if router.name == "r1" else "omega"
        basics = ["lsp-gen-interval 1", "is-type level-2-only", f"net {AREA}.{router.system_id}.00"]
        router.configure(f"router isis {tag}", *basics, *router.plan.isis)
        for name in router.interfaces:
            if name.endswith("-2"):
                router.configure_interface(name, "no ip router isis core")
                link = ["isis network point-to-point", "isis hello-interval 1"]
                router.configure_interface(name, f"ip router isis {tag}", *link)

    def sizes(router):
        return [len(island["routers"]) for island in router.json("show isis mrt json")["islands"]]

    for router in (lab["r1"], lab["r2"]):
        wait_for(lambda: (sizes(router), colours.is_still(router)), ([3, 3], True))
        assert colours.routes(router)[RED]["area"] == "core"
    lab["r3"].configure_isis("no mrt address red")
    wait_for(lambda: colours.routes(lab["r1"]).get(RED, {}).get("area"), "alpha")
