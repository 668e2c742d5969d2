# SPDX-License-Identifier: GPL-2.0-or-later
"""All-pairs probes, and what they say of one unplugging."""

import socket
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial

from harness import MODULE, Lab, Router, colours
from harness.mesh_probes import PORT, MeshProbes
from harness.timers import own_sequences
from harness.topology import Interface

_PERIOD = 0.1
# Past the LSPs and SPF runs that the unplugging causes, and MRT's hold after them.
_ROUNDS_AFTER = 25
# A change can move routes for this long after its LSP: spf-interval, or MRT's hold and switch-over.
_AFTERMATH = 2.5
_ETH_P_ALL, _ETH_P_IP, _ETH_P_IPV6 = 0x0003, 0x0800, 0x86DD

Stream = tuple[str, str, str]  # Source, sink and kind.


@dataclass(frozen=True)
class Verdict:
    crossing: int  # Probes on the link between the word `drained` and the unplugging.
    lost: set[Stream]  # Those that were delivered before it, and lost a probe after it.
    disturbed: bool  # A change elsewhere was moving routes meanwhile.
    probes: int


class Judge(ExitStack):
    def __init__(self, lab: Lab) -> None:
        super().__init__()
        self._lab = lab
        routers = list(lab.routers.values())
        ordinary = {"IPv4": lambda node: node.loopback, "IPv6": lambda node: node.loopback6}
        coloured = {
            f"{colour} IPv{family}": partial(colours.address, colour=colour, family=family)
            for colour in colours.COLOURS
            for family in (4, 6)
        }
        members = [router for router in routers if router.flavour == MODULE]
        self._meshes = [
            (self.enter_context(MeshProbes(routers, ordinary)), list(ordinary)),
            (self.enter_context(MeshProbes(members, coloured)), list(coloured)),
        ]
        self._sequences: dict[Router, list[str]] = {}
        self._changed_at: dict[Router, float] = {}
        self._change_made_at = 0.0
        self._rounds = 0

    def note_change(self) -> None:
        self._change_made_at = time.monotonic()

    def probe(self) -> None:
        """One round, at its time."""
        time.sleep(_PERIOD)
        self._send_round()
        if self._rounds % 10 == 0:
            self._read_sequences()

    def unplug(self, end: Interface) -> Verdict:
        router = self._lab[end.node.name]
        with router.socket(socket.AF_PACKET, socket.SOCK_DGRAM) as tap:
            tap.bind((end.name, _ETH_P_ALL))
            self._send_round()
            crossing = _count_probes(tap)
        first, unplugged_at = self._rounds, time.monotonic()
        router.set_link(end.name, False)
        for _ in range(_ROUNDS_AFTER):
            self.probe()
        self._read_sequences()

        lost: set[Stream] = set()
        working = 0
        for mesh, kinds in self._meshes:
            mesh.collect()
            for pair in mesh.pairs:
                for kind in kinds:
                    if not mesh.lost(pair, [kind], range(first - 2, first)):
                        working += 1
                        if mesh.lost(pair, [kind], range(first, self._rounds)):
                            lost.add((pair[0].name, pair[1].name, kind))
        ends = {one.node.name for one in (end, *end.peers)}
        elsewhere = [at for other, at in self._changed_at.items() if other.name not in ends]
        disturbed = max([self._change_made_at, *elsewhere]) > unplugged_at - _AFTERMATH
        return Verdict(crossing, lost, disturbed, working * _ROUNDS_AFTER)

    def _send_round(self) -> None:
        for mesh, _ in self._meshes:
            mesh.send_round()
        self._rounds += 1

    def _read_sequences(self) -> None:
        for router in self._lab.routers.values():
            sequences = own_sequences(router)
            if sequences != self._sequences.get(router):
                self._sequences[router], self._changed_at[router] = sequences, time.monotonic()


def _count_probes(tap: socket.socket) -> int:
    count = 0
    tap.setblocking(False)
    with suppress(BlockingIOError):
        while True:
            packet, (_, protocol, kind, *_) = tap.recvfrom(64)
            port = {_ETH_P_IP: packet[22:24], _ETH_P_IPV6: packet[42:44]}.get(protocol)
            count += port == PORT.to_bytes(2, "big") and kind != socket.PACKET_OTHERHOST
    return count
