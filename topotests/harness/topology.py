# SPDX-License-Identifier: GPL-2.0-or-later
"""Declares a lab, and gives out its names, addresses and FRR configuration.

Node "r7" is number 7; other names count from 101. Node 7 has system ID 0000.0000.0007,
loopbacks 10.255.0.7 and 2001:db8:ffff::7, and on the k-th segment the addresses 10.0.k.7/24 and
2001:db8:k::7/64. Its link to r2 is the interface "to-r2", a parallel one "to-r2-2", and its
interface on a LAN has the LAN's name. The IS-IS instance is "core".
"""

import re
from dataclasses import dataclass, field
from typing import Mapping, Optional, Sequence, Union

from .builds import MODULE, STOCK, Flavour
from .kernel import FEATURES

AREA = "49.0001"
INSTANCE = "core"

IS_TYPES = {1: "level-1", 2: "level-2-only", 3: "level-1-2"}
_FAST_ROUTER = ["lsp-gen-interval 1", "spf-interval 1"]
_FAST_INTERFACE = [
    "isis hello-interval 1",
    "isis hello-multiplier 15",
    "isis csnp-interval 2",
    "isis psnp-interval 1",
]

Lines = Sequence[str]


@dataclass
class Interface:
    """One node's attachment to a link or LAN."""

    node: "NodePlan" = field(repr=False)
    name: str
    segment: int
    lan: bool
    metric: int = 10
    unnumbered: bool = False
    config: list[str] = field(default_factory=list)
    peers: list["Interface"] = field(default_factory=list, repr=False, compare=False)
    kind: str = "veth"

    @property
    def cable(self) -> str:
        """The veth, which a VLAN or a bond lies on."""
        return self.name if self.kind == "veth" else f"cable-{self.segment}"

    @property
    def mac(self) -> str:
        """Grows with the node's number, so the highest number is DIS at equal priority."""
        return bytes([2, 0, 0, *divmod(self.segment, 256), self.node.number]).hex(":")

    @property
    def ipv4(self) -> str:
        if self.unnumbered:
            return self.node.loopback
        return f"10.{self.segment >> 8}.{self.segment & 255}.{self.node.number}"

    @property
    def ipv6(self) -> str:
        return f"2001:db8:{self.segment}::{self.node.number}"


@dataclass
class NodePlan:
    """A router, or with no flavour a host for scripted neighbours."""

    name: str
    number: int
    flavour: Optional[Flavour] = None
    level: int = 2
    metric_style: str = "wide"
    area: str = AREA
    daemons: tuple[str, ...] = ()
    isis: list[str] = field(default_factory=list)
    config: list[str] = field(default_factory=list)
    interfaces: dict[str, Interface] = field(default_factory=dict, repr=False)

    @property
    def system_id(self) -> str:
        return f"0000.0000.{self.number:04d}"

    @property
    def loopback(self) -> str:
        return f"10.255.0.{self.number}"

    @property
    def loopback6(self) -> str:
        return f"2001:db8:ffff::{self.number}"


class Topology:
    """The plan of a lab. `level` is 1, 2, or 3 for both; `isis` lines go to every router.

    A link or LAN that names an undeclared node makes it a router with the defaults.
    `delay` is the milliseconds that each link or LAN takes one way. `needs` names what else the
    kernel must have, from kernel.FEATURES. With `standby`, each zebra but a stock one loads the
    module.
    """

    def __init__(
        self,
        *,
        flavour: Flavour = MODULE,
        level: int = 2,
        metric_style: str = "wide",
        ipv6: bool = True,
        multi_topology: bool = False,
        fast_timers: bool = True,
        isis: Lines = (),
        delay: float = 0,
        needs: Sequence[str] = (),
        standby: bool = False,
    ) -> None:
        if unknown := set(needs) - set(FEATURES):
            raise ValueError(f"unknown needs {sorted(unknown)}; choose from {list(FEATURES)}")
        self.flavour = flavour
        self.level = level
        self.metric_style = metric_style
        self.ipv6 = ipv6
        self.multi_topology = multi_topology
        self.fast_timers = fast_timers
        self.isis = list(isis)
        self.delay = delay
        self.standby = standby
        # For promises that rest on timers, which a router with its own processor would keep.
        self.real_time = False
        # In QEMU, whose clock counts instructions. Times there are those of an idle 1 GHz machine.
        self.emulated = False
        # Linux may then take a second to act on a lost carrier, as it does for a real NIC.
        self.like_nics = False
        # As packages run FRR: without root, and without the harness's ways round its faults.
        self.as_installed = False
        self._needs = set(needs)
        self.nodes: dict[str, NodePlan] = {}
        self.links: list[tuple[Interface, Interface]] = []
        self.lans: dict[str, list[Interface]] = {}

    @property
    def needs(self) -> set[str]:
        return self._needs | {"netem"} if self.delay else self._needs

    def host(self, name: str) -> NodePlan:
        """Adds a namespace with addresses and no daemons."""
        numbered = re.fullmatch(r"r(\d+)", name)
        taken = {node.number for node in self.nodes.values()}
        number = int(numbered[1]) if numbered else max({100, *taken}) + 1
        if name in self.nodes or number in taken or not 0 < number < 255:
            raise ValueError(f"node {name} is declared twice, or after use, or is out of range")
        self.nodes[name] = NodePlan(name, number)
        return self.nodes[name]

    def router(
        self,
        name: str,
        *,
        flavour: Optional[Flavour] = None,
        level: Optional[int] = None,
        metric_style: Optional[str] = None,
        area: str = AREA,
        daemons: Lines = (),
        isis: Lines = (),
        config: Lines = (),
    ) -> NodePlan:
        """`daemons` run beside zebra and isisd; `config` lines end the configuration file."""
        node = self.host(name)
        node.flavour = flavour or self.flavour
        node.level = level or self.level
        node.metric_style = metric_style or self.metric_style
        node.area = area
        node.daemons = tuple(daemons)
        node.isis = [*self.isis, *isis]
        node.config = list(config)
        return node

    def link(
        self,
        a: str,
        b: str,
        metric: Union[int, tuple[int, int]] = 10,
        *,
        unnumbered: bool = False,
        kind: str = "veth",
        config: Optional[Mapping[str, Lines]] = None,
    ) -> tuple[Interface, Interface]:
        """Adds a point-to-point link. `config` has further interface lines for each node.

        `kind` may be "vlan" or "bond".
        """
        self._needs |= {kind} - {"veth"}
        ends = []
        metrics = (metric, metric) if isinstance(metric, int) else metric
        for name, peer, cost in zip((a, b), (b, a), metrics):
            node = self._node(name)
            parallel = sum(
                not other.lan and other.peers[0].node.name == peer
                for other in node.interfaces.values()
            )
            interface = f"to-{peer}-{parallel + 1}" if parallel else f"to-{peer}"
            lines = list((config or {}).get(name, ()))
            ends.append(Interface(node, interface, self._segment(), False, cost, unnumbered, lines))
            ends[-1].kind = kind
        self._join(ends)
        self.links.append((ends[0], ends[1]))
        return self.links[-1]

    def path(self, *names: str, metric: int = 10) -> None:
        """Links each node to the next; name the first again for a ring."""
        for a, b in zip(names, names[1:]):
            self.link(a, b, metric)

    def lan(
        self,
        name: str,
        members: Sequence[str],
        metric: Union[int, Mapping[str, int]] = 10,
        *,
        dis: Optional[str] = None,
        config: Optional[Mapping[str, Lines]] = None,
    ) -> list[Interface]:
        """Adds a bridge. `dis` gets priority 100; the others keep 64."""
        ends = []
        for member in members:
            cost = metric if isinstance(metric, int) else metric.get(member, 10)
            lines = ["isis priority 100"] if member == dis else []
            lines += (config or {}).get(member, ())
            node = self._node(member)
            ends.append(Interface(node, name, self._segment(), True, cost, False, lines))
        self._join(ends)
        self.lans[name] = ends
        return ends

    def frr_config(self, node: NodePlan) -> str:
        """The router's frr.conf. Addresses are set in the kernel, not here."""
        families = [f"ip router isis {INSTANCE}"] + [f"ipv6 router isis {INSTANCE}"] * self.ipv6
        router = _FAST_ROUTER * self.fast_timers + [
            f"is-type {IS_TYPES[node.level]}",
            f"metric-style {node.metric_style}",
            f"net {node.area}.{node.system_id}.00",
            *["topology ipv6-unicast"] * self.multi_topology,
            *node.isis,
        ]
        on_lan = any(end.lan for end in node.interfaces.values())
        if node.flavour == STOCK and node.level == 3 and on_lan:
            # With that bit set, stock FRR 8.4 reads freed adjacencies when such a LAN goes down.
            router.insert(0, "no attached-bit send")
        blocks = {f"router isis {INSTANCE}": router, "interface lo": [*families, "isis passive"]}
        for interface in node.interfaces.values():
            blocks[f"interface {interface.name}"] = [
                *families,
                *["isis network point-to-point"] * (not interface.lan),
                *_FAST_INTERFACE * self.fast_timers,
                f"isis metric {interface.metric}",
                *interface.config,
            ]
        lines = [f"hostname {node.name}", "log timestamp precision 3"]
        if node.flavour == STOCK and not self.as_installed:
            # After a flap, unpatched zebra 8.4 may name a next-hop object that the kernel has
            # dropped. The kernel then refuses the new route and keeps the old one.
            lines.append("no zebra nexthop kernel enable")
        for heading, body in blocks.items():
            lines += [heading, *(f" {line}" for line in body), "exit"]
        return "\n".join([*lines, *node.config, ""])

    def _node(self, name: str) -> NodePlan:
        return self.nodes.get(name) or self.router(name)

    def _segment(self) -> int:
        return len(self.links) + len(self.lans) + 1

    @staticmethod
    def _join(ends: list[Interface]) -> None:
        for end in ends:
            end.peers = [other for other in ends if other is not end]
            end.node.interfaces[end.name] = end
