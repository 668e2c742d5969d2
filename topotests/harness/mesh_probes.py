# SPDX-License-Identifier: GPL-2.0-or-later
"""Numbered UDP probes between every two routers, sent in rounds that the caller paces."""

import socket
import struct
import time
from collections import defaultdict
from contextlib import ExitStack, suppress
from typing import Callable, Collection, Iterable, Mapping

from .node import Node

_PROBE = struct.Struct("!IB")
PORT = 7811

Pair = tuple[Node, Node]


def arrives(
    source: Node, sink: Node, address: str, size: int = 8, timeout: float = 2, vrf: str = ""
) -> bool:
    """Whether one datagram from the source's loopback gets to an address that the sink has."""
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    with source.socket(family, socket.SOCK_DGRAM) as sender:
        with sink.socket(family, socket.SOCK_DGRAM) as receiver:
            for one in (sender, receiver):
                one.setsockopt(socket.SOL_SOCKET, socket.SO_BINDTODEVICE, vrf.encode())
            sender.bind((source.loopback6 if ":" in address else source.loopback, 0))
            receiver.bind((address, 0))
            receiver.settimeout(timeout)
            try:
                sender.sendto(bytes(size), receiver.getsockname())
                return len(receiver.recv(size + 1)) == size
            except OSError:
                return False


class MeshProbes(ExitStack):
    """A context manager. `streams` names each address that a node is probed at."""

    def __init__(
        self, nodes: Collection[Node], streams: Mapping[str, Callable[[Node], str]]
    ) -> None:
        super().__init__()
        self.sent_at: list[float] = []
        self.pairs = [(source, sink) for source in nodes for sink in nodes if sink is not source]
        self._addresses = {
            (node, name): address(node) for node in nodes for name, address in streams.items()
        }
        self._streams = list(streams)
        self._arrived: dict[tuple[int, Node, str], set[int]] = defaultdict(set)
        # A socket for each stream, so that packets queued on a dead path hold up no other.
        self._sockets: dict[tuple[Node, str], socket.socket] = {}
        for (node, name), own in self._addresses.items():
            family = socket.AF_INET6 if ":" in own else socket.AF_INET
            self._sockets[node, name] = self.enter_context(node.socket(family, socket.SOCK_DGRAM))
            self._sockets[node, name].bind((own, PORT))
            self._sockets[node, name].setblocking(False)

    def send_round(self) -> int:
        """Sends one probe for each pair and stream, and returns its number."""
        number = len(self.sent_at)
        self.sent_at.append(time.monotonic())
        for source, sink in self.pairs:
            probe = _PROBE.pack(number, source.plan.number)
            for name in self._streams:
                with suppress(OSError):  # With no route the probe is lost, like any other.
                    self._sockets[source, name].sendto(probe, (self._addresses[sink, name], PORT))
        self.collect()
        return number

    def lost_rounds(self, pairs: Iterable[Pair], rounds: range) -> dict[str, str]:
        """For each pair and stream that lost any probe, such as "r1>r2 ipv6"."""
        self.collect()
        return {
            f"{pair[0]}>{pair[1]} {name}": f"{len(lost)} from {lost[0]} to {lost[-1]}"
            for pair in pairs
            for name in self._streams
            if (lost := self.lost(pair, [name], rounds))
        }

    def collect(self) -> None:
        for (sink, name), receiver in self._sockets.items():
            with suppress(BlockingIOError):
                while True:
                    number, source = _PROBE.unpack(receiver.recv(_PROBE.size))
                    self._arrived[source, sink, name].add(number)

    def lost(self, pair: Pair, streams: Iterable[str], rounds: range) -> list[int]:
        """The rounds in which the pair's probe arrived on none of the streams."""
        arrived = [self._arrived[pair[0].plan.number, pair[1], name] for name in streams]
        return [number for number in rounds if not any(number in some for some in arrived)]

    def round_is_whole(self) -> bool:
        """Sends a round, and tells whether all of it arrived at once."""
        number = self.send_round()
        rounds = range(number, number + 1)
        return not any(
            self.lost(pair, [name], rounds) for pair in self.pairs for name in self._streams
        )

    def longest_gap(self, pair: Pair, streams: Iterable[str], rounds: range) -> float:
        """In seconds, from sending a lost probe to sending the next that arrived."""
        times = [*self.sent_at, time.monotonic()]
        lost = set(self.lost(pair, streams, rounds))
        starts = sorted(number for number in lost if number - 1 not in lost)
        ends = sorted(number + 1 for number in lost if number + 1 not in lost)
        return max((times[end] - times[start] for start, end in zip(starts, ends)), default=0.0)
