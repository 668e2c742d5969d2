# SPDX-License-Identifier: GPL-2.0-or-later
"""Networks with fast reroute, and readers of standby routes and repairs."""

import json
from contextlib import ExitStack, contextmanager
from typing import Any, Iterable, Iterator, Optional

from . import colours
from .builds import STOCK
from .carrier import cut
from .lab import Lab
from .node import Node
from .router import Router
from .topology import INSTANCE, Interface, Topology
from .wait import wait_until

COMMAND = "mrt fast-reroute"
TUNNELS = ["ipip", "ip6tnl"]
PROTOCOL = "221"
OVERRIDE, STANDBY = 19, 21


def plan_with_tunnels(**options: Any) -> Topology:
    return Topology(standby=True, needs=[*TUNNELS, *options.pop("needs", [])], **options)


def protect(plan: Topology, names: Iterable[str] = ()) -> Topology:
    """Gives fast reroute to those routers, or to all that are not stock."""
    names = list(names) or [
        name for name, node in plan.nodes.items() if node.flavour not in (None, STOCK)
    ]
    for name in names:
        plan.nodes[name].isis += [colours.PROFILE, COMMAND]
        plan.nodes[name].isis += [f"{colours.PROFILE} topology ipv6-unicast"] * plan.multi_topology
    return colours.add_addresses(plan, names)


def add_bfd(plan: Topology, multiplier: int = 3) -> Topology:
    """With BFD's default interval, 300 ms."""
    for node in (node for node in plan.nodes.values() if node.flavour):
        node.daemons += ("bfdd",)
        node.config += ["bfd", " profile lab", f"  detect-multiplier {multiplier}", " exit", "exit"]
        for interface in node.interfaces.values():
            interface.config += ["isis bfd", "isis bfd profile lab"]
    return plan


def ten_routers(plan: Topology, *, lan: bool = False) -> Topology:
    """Two rings whose routers loop packets if they converge in any order but the right one.

    r1 === r2 --- r3 ... r4        === two links, of equal metric for r1 and r2
    |      |             |         ... unnumbered
    |      r9 ---------- r5        With `lan`, one joins r4, r5 and r6.
    |                    |
    r8 === r7 ---------- r6
           |
           r10
    """
    plan.real_time = True
    plan.link("r1", "r2")
    plan.link("r1", "r2")
    plan.link("r2", "r3", 7)
    plan.link("r3", "r4", 12, unnumbered=True)
    if lan:
        plan.lan("lan", ["r4", "r5", "r6"], dis="r5")
    else:
        plan.path("r4", "r5", "r6")
    plan.link("r6", "r7", 31)
    plan.link("r7", "r8", 9)
    plan.link("r7", "r8", 20)
    plan.link("r8", "r1", (14, 5))
    plan.link("r2", "r9", 25)
    plan.link("r9", "r5", 4)
    plan.link("r7", "r10")
    for node in plan.nodes.values():
        # They share one slow processor, so each can be later than the default step allows.
        node.isis.append("mrt convergence-time 250")
    return protect(plan)


@contextmanager
def frozen(routers: Iterable[Router]) -> Iterator[None]:
    """Stops every daemon, so that only the kernels can act."""
    with ExitStack() as thaw:
        for daemon in (daemon for router in routers for daemon in router.daemons.values()):
            thaw.enter_context(daemon.frozen())
        yield


@contextmanager
def cut_while_frozen(lab: Lab, *ends: Interface) -> Iterator[None]:
    """zebra sees the cut before it ends: it loses routes in a flap that it reads all at once."""

    def is_seen(end: Interface) -> bool:
        return lab[end.node.name].sees_down(end.name)

    with ExitStack() as failure:
        with frozen(lab.routers.values()):
            failure.enter_context(cut(lab, *ends))
            yield
        far_ends = [end.peers[0] for end in ends if not end.lan]
        wait_until(lambda: all(map(is_seen, [*ends, *far_ends])), "zebra has seen the cut")


def own_routes(node: Node, table: str = "all") -> list[dict[str, Any]]:
    """The kernel routes that the zebra module has made."""
    found: list[dict[str, Any]] = []
    for family in ("-4", "-6"):
        result = node.run("ip", family, "-json", "route", "show", "table", table, "proto", PROTOCOL)
        found += json.loads(result.output) if result.status == 0 else []
    return found


def standby(
    node: Node, prefix: str, metric: int = STANDBY, table: str = "main"
) -> Optional[list[str]]:
    """The interfaces of a prefix's standby, or of its override."""
    for route in own_routes(node, table):
        if route["dst"] == prefix and route["metric"] == metric:
            return sorted(hop.get("dev", "") for hop in route.get("nexthops", [route]))
    return None


def tunnels(node: Node) -> list[str]:
    return [
        link["ifname"] for link in json.loads(node.ip("link show")) if link["group"] == PROTOCOL
    ]


def wrapped_octets(node: Node) -> int:
    """All that its tunnels have sent, probes included."""
    links = json.loads(
        node.must_run("ip", "-json", "-statistics", "link", "show", "group", PROTOCOL)
    )
    return sum(int(link["stats64"]["tx"]["bytes"]) for link in links if link)


def instance(router: Router, within: str = "") -> dict[str, Any]:
    (only,) = router.json(f"show isis vrf all mrt repairs {within} json")["instances"]
    return dict(only)


def summary(router: Router) -> dict[str, Any]:
    """The same without its repairs, which may be many."""
    return instance(router, "255.255.255.255/32")


def repair(router: Router, prefix: str) -> dict[str, Any]:
    """A host's address stands for its prefix. Empty if there is no route."""
    prefix = prefix if "/" in prefix else f"{prefix}/{128 if ':' in prefix else 32}"
    return next((one for one in instance(router, prefix)["repairs"] if one["prefix"] == prefix), {})


def warnings(router: Router) -> set[str]:
    return {warning["name"] for warning in instance(router)["warnings"]}


def history(router: Router) -> list[dict[str, Any]]:
    (only,) = router.json("show isis vrf all mrt history json")["instances"]
    return list(only["failures"])


@contextmanager
def holding_for_long(routers: Iterable[Router]) -> Iterator[None]:
    """A route that moves meanwhile has not waited, however slow the machine is."""
    line = "mrt convergence-bounds 60000 60000"
    with ExitStack() as undoing:
        for router in routers:
            router.isisd.execute("configure", f"router isis {INSTANCE}", line)
            undoing.callback(
                router.isisd.execute, "configure", f"router isis {INSTANCE}", f"no {line}"
            )
        yield


def is_still(router: Router) -> bool:
    """Whether no ordinary route is waiting to move."""
    state = summary(router)
    return not state["holding"] and not state["waiting"]
