# SPDX-License-Identifier: GPL-2.0-or-later
"""Probes on many flows and TCP transfers beside them, sent by one thread, and what each lost."""

import os
import socket
import struct
import threading
import time
from contextlib import ExitStack, suppress
from typing import Sequence

from .datagrams import Datagrams
from .host import PROBE_PORT, TRANSFER_PORT
from .lab import Lab
from .node import Node
from .production import Flow

INTERVAL = 0.05
_PROBE = struct.Struct("!HI")
_LONGEST = 180
_FLIGHT = 0.1
_SEGMENTS = bytes(3000)  # Full-size ones, which no tunnel has room for.
_ROUNDS_PER_WRITE = 2
_ROUNDS_PER_READ = 6
_SO_SNDBUFFORCE, _SO_RCVBUFFORCE = 32, 33


def _family(address: str) -> int:
    return socket.AF_INET6 if ":" in address else socket.AF_INET


def _run_first() -> None:
    os.sched_setscheduler(0, os.SCHED_RR | os.SCHED_RESET_ON_FORK, os.sched_param(2))


class _Transfer(ExitStack):
    def __init__(self, source: Node, sink: Node, ipv6: bool) -> None:
        super().__init__()
        own, address = (one.loopback6 if ipv6 else one.loopback for one in (source, sink))
        self.name = f"tcp {source}>{address}"
        self.arrivals = [time.monotonic()]
        self._sender = self.enter_context(source.socket(_family(address), socket.SOCK_STREAM))
        with sink.socket(_family(address), socket.SOCK_STREAM) as listener:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            listener.bind((address, TRANSFER_PORT))
            listener.listen()
            self._sender.bind((own, 0))
            self._sender.settimeout(20)
            self._sender.connect((address, TRANSFER_PORT))
            self._receiver = self.enter_context(listener.accept()[0])
        for one in (self._sender, self._receiver):
            one.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            one.setblocking(False)

    def advance(self) -> None:
        with suppress(OSError):
            self._sender.send(_SEGMENTS)
        with suppress(OSError):
            if self._receiver.recv(1 << 20):
                self.arrivals.append(time.monotonic())

    def longest_stall(self, end: float) -> float:
        return max(b - a for a, b in zip(self.arrivals, [*self.arrivals[1:], end]))


class Traffic(ExitStack):
    """A context manager. A probe is delivered if any router takes it for its own."""

    def __init__(
        self, lab: Lab, flows: Sequence[Flow], transfers: Sequence[tuple[str, str, bool]] = ()
    ) -> None:
        super().__init__()
        self._lab = lab
        self._flows = list(flows)
        self._wanted_transfers = transfers
        self._sent_at: list[float] = []
        self._arrived: list[set[int]] = [set() for _ in flows]
        self._inbox = Datagrams(256, _PROBE.size)
        self._stopping = threading.Event()

    def __enter__(self) -> "Traffic":
        with ExitStack() as opening:
            self._sinks = [
                opening.enter_context(self._sink(one)) for one in self._lab.nodes.values()
            ]
            self._senders = [self._open_sender(group, opening) for group in self._groups()]
            self._transfers = [
                opening.enter_context(_Transfer(self._lab[source], self._lab[sink], ipv6))
                for source, sink, ipv6 in self._wanted_transfers
            ]
            self.push(opening.pop_all())
        # Ahead of the daemons, or their work would pause the probes and put off the events. The
        # caller's thread too, since the two share the interpreter's lock.
        with suppress(PermissionError):
            before = os.sched_getscheduler(0) | os.SCHED_RESET_ON_FORK, os.sched_getparam(0)
            _run_first()
            self.callback(os.sched_setscheduler, 0, *before)
        thread = threading.Thread(target=self._run, daemon=True)
        thread.start()
        self.callback(thread.join)
        self.callback(self._stopping.set)
        return self

    @staticmethod
    def _sink(node: Node) -> socket.socket:
        sink = node.socket(socket.AF_INET6, socket.SOCK_DGRAM)
        sink.setsockopt(socket.SOL_SOCKET, _SO_RCVBUFFORCE, 4 << 20)
        sink.bind(("::", PROBE_PORT))
        sink.setblocking(False)
        return sink

    def _groups(self) -> list[list[int]]:
        """The flows that can share a socket."""
        groups: dict[tuple[str, str, int], list[int]] = {}
        for index, flow in enumerate(self._flows):
            groups.setdefault((flow.source, flow.vrf, _family(flow.address)), []).append(index)
        return list(groups.values())

    def _open_sender(
        self, group: list[int], opening: ExitStack
    ) -> tuple[socket.socket, Datagrams, list[int]]:
        flow = self._flows[group[0]]
        node = self._lab[flow.source]
        sender = opening.enter_context(node.socket(_family(flow.address), socket.SOCK_DGRAM))
        if flow.vrf:
            sender.setsockopt(socket.SOL_SOCKET, socket.SO_BINDTODEVICE, flow.vrf.encode())
        else:
            sender.bind((node.loopback6 if ":" in flow.address else node.loopback, 0))
        # Packets that wait for a dead neighbour's address must hold up no other flow.
        sender.setsockopt(socket.SOL_SOCKET, _SO_SNDBUFFORCE, 16 << 20)
        sender.setblocking(False)
        outbox = Datagrams(len(group), _PROBE.size)
        outbox.address([self._flows[index].address for index in group], PROBE_PORT)
        return sender, outbox, group

    def _run(self) -> None:
        with suppress(PermissionError):
            _run_first()
        due = time.monotonic()
        end = due + _LONGEST
        while due < end and not self._stopping.is_set():
            number = len(self._sent_at)
            self._sent_at.append(time.monotonic())
            for sender, outbox, group in self._senders:
                outbox.send(sender, b"".join(_PROBE.pack(index, number) for index in group))
            if number % _ROUNDS_PER_READ == 0:
                self._collect()
            if number % _ROUNDS_PER_WRITE == 0:
                for transfer in self._transfers:
                    transfer.advance()
            due = max(due + INTERVAL, time.monotonic())
            time.sleep(max(0.0, due - time.monotonic()))
        time.sleep(_FLIGHT)
        self._collect()

    def _collect(self) -> None:
        for sink in self._sinks:
            for block in self._inbox.receive(sink):
                for index, number in _PROBE.iter_unpack(block):
                    self._arrived[index].add(number)

    def broken(self, seconds: float = 0.3) -> list[str]:
        """The flows that have lost a probe in that long, or were not yet sent for that long."""
        landed = len(self._sent_at) - _ROUNDS_PER_READ - 2
        recent = range(landed - int(seconds / INTERVAL), landed)
        pairs = zip(self._flows, self._arrived)
        return [str(flow) for flow, arrived in pairs if not all(one in arrived for one in recent)]

    def outages(self) -> dict[str, float]:
        """Afterwards, in seconds: all the time that each flow lost, and each transfer's worst."""
        times = [*self._sent_at, self._sent_at[-1] + INTERVAL]
        lost = {
            str(flow): sum(
                (
                    times[one + 1] - times[one]
                    for one in range(len(times) - 1)
                    if one not in arrived
                ),
                0.0,
            )
            for flow, arrived in zip(self._flows, self._arrived)
        }
        stalls = {one.name: one.longest_stall(times[-1]) for one in self._transfers}
        return {name: round(seconds, 3) for name, seconds in (lost | stalls).items()}
