# SPDX-License-Identifier: GPL-2.0-or-later
"""Numbered UDP probes from one node of the lab to another."""

import bisect
import socket
import struct
import threading
import time
from dataclasses import dataclass
from typing import Sequence

from .node import Node
from .port import read_arrivals, record_arrivals
from .wait import wait_until

_NUMBER = struct.Struct("!I")
_MOST_HOPS = 32


def _family(address: str) -> int:
    return socket.AF_INET6 if ":" in address else socket.AF_INET


@dataclass(frozen=True)
class Report:
    """`longest_gap` runs from the sending of a lost probe to that of the next one delivered.

    It is in seconds, and 0 with no loss, so a sender that was kept off the CPU shows no gap.
    """

    sent: int
    lost: int
    longest_gap: float
    lost_at: tuple[float, ...] = ()  # When each lost probe was sent, by time.monotonic().

    def __repr__(self) -> str:
        return f"lost {self.lost} of {self.sent}, longest gap {self.longest_gap * 1000:.0f} ms"


class Probes:
    """A context manager that sends each probe to every address, for at most `seconds`.

    The addresses belong to `sink`, and default to its IPv4 loopback. Entering waits until each
    has answered address resolution and had a probe; those first probes are not counted.
    """

    def __init__(
        self,
        source: Node,
        sink: Node,
        addresses: Sequence[str] = (),
        *,
        rate: float = 200,
        seconds: float = 120,
    ) -> None:
        self.addresses = list(addresses) or [sink.loopback]
        self._interval = 1 / rate
        self._seconds = seconds
        self._longest_flight = _MOST_HOPS * source.delay / 1000
        self._sent_at: list[float] = []
        self._first = 0
        self._delivered: dict[str, set[int]] = {address: set() for address in self.addresses}
        self._sockets: dict[str, tuple[socket.socket, socket.socket]] = {}
        for address in self.addresses:
            sender = source.socket(_family(address), socket.SOCK_DGRAM)
            sender.bind((source.loopback6 if ":" in address else source.loopback, 0))
            sender.setblocking(False)
            receiver = sink.socket(_family(address), socket.SOCK_DGRAM)
            record_arrivals(receiver)
            receiver.bind((address, 0))
            self._sockets[address] = sender, receiver
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)

    def __enter__(self) -> "Probes":
        self._thread.start()
        try:
            wait_until(lambda: all(self._delivered.values()), f"probes reach {self.addresses}")
        except AssertionError:
            self.__exit__()
            raise
        self._first = max(min(numbers.copy()) for numbers in self._delivered.values())
        return self

    def __exit__(self, *details: object) -> None:
        self._stopping.set()
        self._thread.join()
        # Over delayed links, the last probe can overtake others that took a longer path.
        since = max(self._sent_at, default=0.0) - self._longest_flight
        in_flight = set(range(bisect.bisect_left(self._sent_at, since), len(self._sent_at)))
        # Pauses, not a deadline: while a guest kernel is off the CPU, its packets stand still.
        for _ in range(50 + int(self._longest_flight / 0.01)):
            if all(in_flight <= numbers for numbers in self._delivered.values()):
                break
            time.sleep(0.01)
            self._collect()
        for pair in self._sockets.values():
            for one in pair:
                one.close()

    def wait_sent(self, count: int) -> None:
        """Waits until that many more probes have gone out."""
        target = len(self._sent_at) + count
        wait_until(lambda: len(self._sent_at) >= target, f"{count} more probes are sent")

    def report(self, *addresses: str) -> Report:
        """After the stream has ended: a probe is lost if it reached none of the addresses.

        With no address given, that is the merged stream of them all.
        """
        delivered = set().union(*(self._delivered[one] for one in addresses or self.addresses))
        times = [*self._sent_at, self._sent_at[-1] + self._interval]
        lost = [n for n in range(self._first, len(self._sent_at)) if n not in delivered]
        longest, start = 0.0, 0
        for index, number in enumerate(lost):
            if not index or lost[index - 1] != number - 1:
                start = number
            longest = max(longest, times[number + 1] - times[start])
        sent = len(self._sent_at) - self._first
        return Report(sent, len(lost), longest, tuple(times[number] for number in lost))

    def _run(self) -> None:
        due = time.monotonic()
        end = due + self._seconds
        while due < end and not self._stopping.is_set():
            payload = _NUMBER.pack(len(self._sent_at))
            self._sent_at.append(time.monotonic())
            for sender, receiver in self._sockets.values():
                try:
                    sender.sendto(payload, receiver.getsockname())
                except OSError:
                    pass  # With no route the probe is lost, like any other.
            self._collect()
            due = max(due + self._interval, time.monotonic())
            time.sleep(max(0.0, due - time.monotonic()))

    def _collect(self) -> None:
        for address, (_, receiver) in self._sockets.items():
            arrivals = read_arrivals(receiver)
            self._delivered[address].update(_NUMBER.unpack(data)[0] for data, _ in arrivals)
