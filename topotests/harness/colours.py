# SPDX-License-Identifier: GPL-2.0-or-later
"""Colour addresses for a lab's routers, and readers of the routes to them.

Router 7 has red 10.201.0.7 and 2001:db8:fff1::7, and blue 10.202.0.7 and 2001:db8:fff2::7.
"""

from typing import Any, Iterable, Optional, Union

from .node import Node
from .router import Router
from .topology import NodePlan, Topology

PROFILE = "mrt profile 221"
COLOURS = ("red", "blue")


def address(owner: Union[Node, NodePlan], colour: str, family: int = 4) -> str:
    number = (owner.plan if isinstance(owner, Node) else owner).number
    index = COLOURS.index(colour) + 1
    return f"10.20{index}.0.{number}" if family == 4 else f"2001:db8:fff{index}::{number}"


def add_addresses(plan: Topology, names: Iterable[str] = ()) -> Topology:
    """Puts colour addresses on lo, and into the IS-IS instance, of those routers or of all."""
    for node in (plan.nodes[name] for name in names or plan.nodes):
        for family, keyword, length in [(4, "ip", 32)] + [(6, "ipv6", 128)] * plan.ipv6:
            for colour in COLOURS if node.flavour else ():
                own = address(node, colour, family)
                node.isis.append(f"mrt address {colour} {own}")
                node.config += ["interface lo", f" {keyword} address {own}/{length}", "exit"]
    return plan


def routes(router: Router) -> dict[str, Any]:
    """The entries of `show isis mrt routes json`, by address."""
    return {entry["address"]: entry for entry in router.json("show isis mrt routes json")["routes"]}


def state(router: Router, destination: str) -> Optional[str]:
    entry = routes(router).get(destination)
    return str(entry["state"]) if entry else None


def computations(router: Router) -> int:
    return sum(island["computations"] for island in router.json("show isis mrt json")["islands"])


def is_still(router: Router) -> bool:
    """Whether no hold is running, and no route is waiting for its turn to move."""
    islands = router.json("show isis mrt json")["islands"]
    holding = any("holdRemainingMs" in island for island in islands)
    return not holding and not any("waiting" in entry for entry in routes(router).values())


def agree_on_links(routers: Iterable[Router], count: int) -> bool:
    """Whether all are still, with one GADAG of that many links. A LAN has one for each member."""
    graphs = set()
    for router in routers:
        graphs.add(router.isisd.execute("show isis mrt graph").output)
        if len(graphs) > 1 or not is_still(router):
            return False
    return graphs.pop().count("->") == count


def link_count(plan: Topology) -> int:
    return len(plan.links) + sum(len(members) for members in plan.lans.values())


def ten_routers(plan: Topology) -> Topology:
    """A network with every kind of link, in which only r7 and its link to r10 are cuts.

    r1 === r2 ---- r3 .... r4        === two parallel links, of equal metric for r1 and r2
    |      |               |         ... unnumbered
    r8 === r9 ---- r5 --- lan
    |                      |
    r7 ------------------- r6
    |
    r10
    """
    plan.real_time = True
    plan.link("r1", "r2")
    plan.path("r1", "r2", "r3")
    plan.link("r3", "r4", unnumbered=True)
    plan.lan("lan", ["r4", "r5", "r6"], dis="r5")
    plan.path("r6", "r7", "r8", "r1")
    plan.path("r5", "r9", "r2")
    plan.link("r8", "r9", 10)
    plan.link("r8", "r9", 20)
    plan.link("r7", "r10")
    return add_addresses(plan)
