# SPDX-License-Identifier: GPL-2.0-or-later
"""Builds a topology, runs it and takes it down."""

import itertools
import shutil
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any, ClassVar, Optional

from . import kernel
from .builds import LOGS
from .framework import Network
from .neighbour import Neighbour
from .node import IGNORE_DEAD_LINKS, Node
from .port import Capture, Port, Reactor
from .router import Router, private_directories
from .topology import Interface, Topology
from .wait import wait_for

_FIRST_INDEX, _FIRST_PORT_INDEX = 100, 100_000


def _stacking(end: Interface) -> list[str]:
    """What makes a VLAN or a bond of its cable."""
    if end.kind == "veth":
        return []
    on_cable = {
        "vlan": [f"link add link {end.cable} name {end.name} type vlan id 10"],
        "bond": [
            f"link add name {end.name} type bond mode active-backup miimon 100",
            f"link set {end.cable} master {end.name}",
        ],
    }
    return [*on_cable[end.kind], f"link set {end.cable} up"]


def _bridge_port(end: Interface) -> str:
    return f"port{end.segment}-{end.node.number}"


class Lab:
    """A context manager. `lab["r1"]` is a router, and `lab.nodes` has the hosts too.

    Logs go to a new directory under build/topotests, which a lab with no failure removes.
    A process can run one lab at a time.
    """

    current: ClassVar[Optional["Lab"]] = None

    def __init__(self, topology: Topology, name: str = "lab", *, converge: bool = True) -> None:
        if missing := kernel.lacks(topology.needs):
            raise RuntimeError(f"this kernel lacks {', '.join(missing)}; run it in the guest")
        self.topology = topology
        self.nodes: dict[str, Node] = {}
        self.routers: dict[str, Router] = {}
        self.keep_logs = False
        LOGS.mkdir(parents=True, exist_ok=True)
        self.directory = Path(tempfile.mkdtemp(prefix=f"{name}-", dir=LOGS))
        self.directory.chmod(0o755)
        self._converge = converge
        self._ports: dict[tuple[str, str], Port] = {}
        self._cleanup = ExitStack()

    def __getitem__(self, name: str) -> Router:
        return self.routers[name]

    def __enter__(self) -> "Lab":
        assert Lab.current is None, "another lab is running in this process"
        Lab.current = self
        try:
            self._build()
            self._start_daemons()
            if self._converge:
                self.wait_converged()
            if self.topology.real_time:
                for router in self.routers.values():
                    for daemon in router.daemons.values():
                        daemon.run_in_real_time()
        except BaseException as error:
            self.__exit__(type(error))
            raise
        return self

    def __exit__(self, failure: object, *details: object) -> None:
        Lab.current = None
        self._cleanup.close()
        if not failure and not self.keep_logs:
            shutil.rmtree(self.directory)

    def check(self) -> None:
        """Fails if a daemon, or the thread behind the scripted neighbours, has died."""
        self._reactor.check()
        for router in self.routers.values():
            for daemon in router.daemons.values():
                daemon.check()

    def neighbour(self, host: str, interface: Optional[str] = None, **options: Any) -> Neighbour:
        """Starts a scripted neighbour on a host. A LAN interface can carry many."""
        node = self.nodes[host]
        name = interface or next(iter(node.interfaces))
        if (host, name) not in self._ports:
            end = node.interfaces[name]
            routers = [self.nodes[peer.node.name] for peer in end.peers if peer.node.flavour]
            self._ports[host, name] = Port(self._reactor, node, name, routers)
        options.setdefault("level", self.topology.level)
        options.setdefault("ipv6", self.topology.ipv6)
        options.setdefault("multi_topology", self.topology.multi_topology)
        return Neighbour(self._ports[host, name], node.interfaces[name], **options)

    def capture(self, node: str, interface: str) -> Capture:
        """Records the hellos and LSPs that cross an interface in either direction."""
        return Capture(self._reactor, self.nodes[node], interface)

    def set_bridged(self, end: Interface, bridged: bool) -> None:
        """Takes a member off its LAN, or puts it back, with no change of carrier."""
        master = f"master {end.name}" if bridged else "nomaster"
        self._network.run_ip([f"link set {_bridge_port(end)} {master}"])

    def wait_converged(self, timeout: float = 120) -> None:
        """Waits until every link between routers is in every database, and routes are in.

        With routers of different levels, each router's own LSPs are all that is checked.
        """
        wait_for(self._first_gap, None, f"convergence; logs in {self.directory}", timeout)

    def _first_gap(self) -> Optional[str]:
        routers = list(self.routers.values())
        uniform = len({(router.plan.level, router.plan.area) for router in routers}) == 1
        for router in routers:
            known = self._reachable(router) if uniform else [router]
            for level in (1, 2):
                if router.plan.level & level and (gap := self._missing_link(router, known, level)):
                    return gap
            for family in (4, 6) if self.topology.ipv6 else (4,):
                table = router.routes(family)
                for other in known:
                    if (other.loopback if family == 4 else other.loopback6) not in table:
                        if other is not router:
                            return f"{router} has no IPv{family} route to {other}"
        return None

    def _reachable(self, start: Router) -> list[Router]:
        found = [start]
        for router in found:
            names = {peer.node.name for end in router.interfaces.values() for peer in end.peers}
            found += [r for r in self.routers.values() if r.name in names and r not in found]
        return found

    @staticmethod
    def _missing_link(viewer: Router, origins: list[Router], level: int) -> Optional[str]:
        def speaks(peer: Interface, origin: Router) -> bool:
            same_area = level == 2 or peer.node.area == origin.plan.area
            return bool(peer.node.flavour and peer.node.level & level and same_area)

        lsps = viewer.database(level)
        for origin in origins:
            ends = origin.interfaces.values()
            wanted = sum(any(speaks(peer, origin) for peer in end.peers) for end in ends)
            tlv = 2 if origin.plan.metric_style == "narrow" else 22
            own = (lsp for lsp in lsps if lsp.name.startswith(f"{origin.name}.00-"))
            seen = sum(entry.tlv == tlv for lsp in own for entry in lsp.entries)
            if seen < wanted:
                return f"{viewer} knows {seen} of {origin}'s {wanted} level-{level} links"
        return None

    def _build(self) -> None:
        network = self._network = Network(self.directory)
        self._cleanup.callback(network.stop)
        for name, plan in self.topology.nodes.items():
            gear = network.add_node(name, private_directories())
            if plan.flavour:
                self.nodes[name] = self.routers[name] = Router(plan, gear, self.topology)
            else:
                self.nodes[name] = Node(plan, gear)
            # Standby routes must work without it.
            if not self.topology.standby:
                self.nodes[name].set_sysctls(IGNORE_DEAD_LINKS)
        network.run_ip(self._wiring())
        for node in self.nodes.values():
            if stacking := [one for end in node.interfaces.values() for one in _stacking(end)]:
                node.ip(*stacking)
            if self.topology.delay:
                node.set_delay(self.topology.delay)
            node.ip(*self._addressing(node))
            if "mpls" in self.topology.needs:
                accepting = {f"mpls/conf/{name}/input": 1 for name in ("lo", *node.interfaces)}
                node.set_sysctls({"mpls/platform_labels": 100_000, **accepting})
        self._reactor = Reactor()
        self._cleanup.callback(self._reactor.stop)

    def _wiring(self) -> list[str]:
        """Linux acts on a veth's carrier at once only if its peer has another index."""

        def veth(end: Interface, side: int = 0) -> str:
            index = _FIRST_INDEX + 2 * end.segment + side * (not self.topology.like_nics)
            place = f"index {index} netns {self.nodes[end.node.name].pid}"
            return f"name {end.cable} address {end.mac} {place}"

        commands = [
            f"link add {veth(a)} type veth peer {veth(b, 1)}" for a, b in self.topology.links
        ]
        ports = itertools.count(_FIRST_PORT_INDEX)
        for lan, members in self.topology.lans.items():
            commands.append(f"link add name {lan} up type bridge mcast_snooping 0")
            for end in members:
                port = _bridge_port(end)
                # The kernel takes the peer's index only with the first end's.
                first = f"name {port} index {next(ports)} up master {lan}"
                commands.append(f"link add {first} type veth peer {veth(end)}")
        return commands

    def _addressing(self, node: Node) -> list[str]:
        addresses = [(f"{node.loopback}/32", "lo"), (f"{node.loopback6}/128", "lo")]
        for end in node.interfaces.values():
            addresses.append((f"{end.ipv4}/{32 if end.unnumbered else 24}", end.name))
            if not end.unnumbered:
                addresses.append((f"{end.ipv6}/64", end.name))
        return [
            f"address add {address} dev {interface}"
            for address, interface in addresses
            if self.topology.ipv6 or ":" not in address
        ] + [f"link set dev {interface} up" for interface in node.interfaces]

    def _start_daemons(self) -> None:
        daemons = [daemon for router in self.routers.values() for daemon in router.daemons.values()]
        # A daemon that finds no zebra waits a second or more before it tries again.
        servers = [daemon for daemon in daemons if daemon.name in ("mgmtd", "zebra")]
        for wave in (servers, [daemon for daemon in daemons if daemon not in servers]):
            for daemon in wave:
                daemon.start()
                self._cleanup.callback(daemon.stop)
            for daemon in wave:
                daemon.wait_ready()
        for router in self.routers.values():
            router.boot()
