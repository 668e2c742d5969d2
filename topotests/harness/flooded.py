# SPDX-License-Identifier: GPL-2.0-or-later
"""Large networks that exist only as LSPs, behind two scripted neighbours of one real router."""

import ipaddress
import random
from collections import defaultdict
from contextlib import contextmanager
from typing import Any, Iterator

from . import guest, mrt, tlvs
from .lab import Lab
from .neighbour import Neighbour
from .router import Router
from .topology import AREA, Topology
from .wait import wait_until

_HOSTS = ("x", "y")
_FIRST_LOOPBACK = ipaddress.IPv4Address("100.64.0.0")


def one_router(*, lans: bool = False, **options: Any) -> Topology:
    """r1 and its two neighbours, which are nodes 0 and 1 of a Network."""
    plan = Topology(**options)
    for host in _HOSTS:
        plan.host(host)
        if lans:
            plan.lan(f"lan-{host}", ["r1", host], dis="r1")
        else:
            plan.link("r1", host)
    return plan


class Network:
    """Nodes are numbers. Each has a loopback prefix, and MRT unless it is in `outside`."""

    def __init__(self, size: int, *, hostnames: bool = True) -> None:
        self.size = size
        self.hostnames = hostnames
        self.links: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self.prefixes: dict[int, list[tuple[str, int]]] = defaultdict(list)
        self.outside: set[int] = set()

    @classmethod
    def ring(cls, size: int, metric: int) -> "Network":
        """The real router closes the ring."""
        network = cls(size, hostnames=False)  # isisd takes quadratic time to learn them.
        for node in range(1, size):
            network.link(node, (node + 1) % size, metric)
        return network

    @classmethod
    def mesh(cls, size: int) -> "Network":
        """A ring in shuffled order with random chords: 1.7 links for each router."""
        network, draw = cls(size), random.Random(size)
        order = draw.sample(range(size), size)
        pairs = list(zip(order, order[1:] + order[:1]))
        while len(pairs) < 1.7 * size:
            a, b = draw.sample(range(size), 2)
            pairs.append((a, b))
        for a, b in pairs:
            network.link(a, b, draw.randint(1, 100))
        return network

    @staticmethod
    def system_id(node: int) -> str:
        return f"0001.{node >> 16:04x}.{node & 0xFFFF:04x}"

    @staticmethod
    def loopback(node: int) -> str:
        return f"{_FIRST_LOOPBACK + node}/32"

    def link(self, a: int, b: int, metric: int) -> None:
        self.links[a].append((b, metric))
        self.links[b].append((a, metric))

    def sub_tlvs_of(self, node: int) -> list[bytes]:
        return [mrt.profile(), mrt.convergence(20)]

    def tlvs_of(self, node: int) -> bytes:
        router_id = (_FIRST_LOOPBACK + node).packed
        body = tlvs.hostname(f"n{node}") * self.hostnames + tlvs.tlv(134, router_id)
        if node not in self.outside:
            body += tlvs.topologies(mrt.M_BIT)
            body += mrt.capability(*self.sub_tlvs_of(node), router_id=router_id)
        body += tlvs.is_reach((self.system_id(to), metric) for to, metric in self.links[node])
        return body + tlvs.ip_reach([(self.loopback(node), 10), *self.prefixes[node]])

    def lsps_of(self, node: int) -> Iterator[tuple[str, bytes]]:
        body = tlvs.area(AREA) + tlvs.protocols() + self.tlvs_of(node)
        for number, fragment in enumerate(tlvs.fragments(body)):
            yield f"{self.system_id(node)}.00-{number:02x}", fragment

    @contextmanager
    def flooded(self, lab: Lab) -> Iterator[Neighbour]:
        """Gives the neighbour through which further LSPs can be sent."""
        x, y = (
            lab.neighbour(host, system_id=self.system_id(node), lsp_tlvs=self.tlvs_of(node))
            for node, host in enumerate(_HOSTS)
        )
        with x, y:
            x.flood(lsp for node in self._remote() for lsp in self.lsps_of(node))
            if guest.SHARED:  # The guest kernel drops a few of a long flood.
                wait_until(lambda: not self._resend_lost(lab, x), "no LSP is lost", timeout=120)
            yield x

    def _remote(self) -> range:
        """The scripted neighbours send their own LSPs, which also list the real router."""
        return range(len(_HOSTS), self.size)

    def _resend_lost(self, lab: Lab, x: Neighbour) -> list[int]:
        (uplink,) = lab.nodes[_HOSTS[0]].interfaces.values()
        rows = lab[uplink.peers[0].node.name].show("show isis database").splitlines()
        held = {row.partition(".00-00")[0] for row in rows}
        lost = [node for node in self._remote() if not held & {f"n{node}", self.system_id(node)}]
        x.flood(lsp for node in lost for lsp in self.lsps_of(node))
        return lost

    def wait_for_trees(self, router: Router) -> None:
        def members() -> int:
            return len((mrt.settled(router) or [[]])[0])

        wanted = self.size - len(self.outside) + 1
        wait_until(lambda: members() == wanted, f"an island of {wanted} routers", timeout=300)
