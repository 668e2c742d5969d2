# SPDX-License-Identifier: GPL-2.0-or-later
"""Raw IS-IS sockets in the lab's namespaces, and the one thread that serves them."""

import selectors
import socket
import struct
import threading
import time
from pathlib import Path
from typing import Callable, Optional, Sequence

from . import pdu
from .node import Node

_ETH_P_ALL = 0x0003
_ETH_P_802_2 = 0x0004
_SO_RCVBUFFORCE = 33
_SO_TIMESTAMPNS = 35
_TICK = 0.05


def record_arrivals(receiver: socket.socket) -> None:
    """Makes a socket lose nothing while its reader is off the CPU, and stamp each packet."""
    receiver.setsockopt(socket.SOL_SOCKET, _SO_RCVBUFFORCE, 32 << 20)
    receiver.setsockopt(socket.SOL_SOCKET, _SO_TIMESTAMPNS, 1)
    receiver.setblocking(False)


def read_arrivals(receiver: socket.socket) -> list[tuple[bytes, float]]:
    """Every waiting packet, with the kernel's time of arrival."""
    packets: list[tuple[bytes, float]] = []
    while True:
        try:
            data, control, _, _ = receiver.recvmsg(9216, 64)
        except OSError:  # Nothing waits, or the interface went down.
            return packets
        seconds, nanoseconds = struct.unpack("ll", control[0][2])
        packets.append((data, seconds + nanoseconds / 1e9))


class Reactor:
    """Reads every socket and runs every timer, always holding `lock`."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.tickers: list[Callable[[float], None]] = []
        self.selector = selectors.EpollSelector()
        self._failure: Optional[Exception] = None
        self._running = True
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def check(self) -> None:
        if self._failure:
            raise AssertionError("the scripted neighbours stopped") from self._failure

    def stop(self) -> None:
        self._running = False
        self._thread.join()
        for key in list(self.selector.get_map().values()):
            key.data.close()
        self.selector.close()
        self.check()

    def _run(self) -> None:
        next_tick = 0.0
        try:
            while self._running:
                ready = self.selector.select(_TICK)
                with self.lock:
                    for key, _ in ready:
                        key.data.read()
                    now = time.monotonic()
                    if now >= next_tick:
                        next_tick = now + _TICK
                        for ticker in list(self.tickers):
                            ticker(now)
        except Exception as error:
            self._failure = error


class Capture:
    """The hellos and LSPs on an interface, in order. `since` is a value of `mark()`."""

    def __init__(
        self, reactor: Reactor, node: Node, interface: str, protocol: int = _ETH_P_ALL
    ) -> None:
        self.reactor = reactor
        self.listeners: list[Callable[[pdu.Pdu], None]] = []
        self._heard: list[pdu.Pdu] = []
        self._socket = node.socket(socket.AF_PACKET, socket.SOCK_RAW)
        record_arrivals(self._socket)
        self._socket.bind((interface, protocol))
        reactor.selector.register(self._socket, selectors.EVENT_READ, self)

    def __enter__(self) -> "Capture":
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def close(self) -> None:
        with self.reactor.lock:
            self.read()
            self.reactor.selector.unregister(self._socket)
            self._socket.close()

    def read(self) -> None:
        with self.reactor.lock:
            for frame, arrival in read_arrivals(self._socket):
                if heard := pdu.decode(frame, arrival):
                    if not isinstance(heard, pdu.Snp):
                        self._heard.append(heard)
                    for listener in self.listeners:
                        listener(heard)

    def mark(self) -> int:
        self.read()
        return len(self._heard)

    def heard(self, since: int = 0) -> list[pdu.Pdu]:
        self.read()
        return self._heard[since:]

    def hellos(self, since: int = 0, source: str = "") -> list[pdu.Hello]:
        hellos = (heard for heard in self.heard(since) if isinstance(heard, pdu.Hello))
        return [hello for hello in hellos if hello.source.startswith(source)]

    def lsps(self, since: int = 0, lsp_id: str = "") -> list[pdu.Lsp]:
        """The LSPs whose ID starts with `lsp_id`. Fails if a live one has a wrong checksum."""
        lsps = [heard for heard in self.heard(since) if isinstance(heard, pdu.Lsp)]
        lsps = [lsp for lsp in lsps if lsp.lsp_id.startswith(lsp_id)]
        for lsp in lsps:
            assert lsp.checksum_ok or not lsp.lifetime, f"wrong checksum in {lsp.raw.hex()}"
        return lsps


class Port(Capture):
    """A host's interface, shared by the scripted neighbours on it. It hears only others."""

    def __init__(
        self, reactor: Reactor, node: Node, interface: str, routers: Sequence[Node]
    ) -> None:
        super().__init__(reactor, node, interface, _ETH_P_802_2)
        self._socket_tables = [Path(f"/proc/{router.pid}/net/packet") for router in routers]

    def send(self, frame: bytes) -> None:
        try:
            self._socket.send(frame)
        except OSError:
            pass  # The link is down, so the frame is lost as it would be on a wire.

    def backlog(self) -> int:
        """The most octets that wait in a packet socket of any router on this segment."""
        rows = (row for table in self._socket_tables for row in table.read_text().splitlines()[1:])
        return max((int(row.split()[6]) for row in rows), default=0)


def write_pcap(path: Path, pdus: Sequence[pdu.Pdu]) -> None:
    with path.open("wb") as pcap:
        pcap.write(struct.pack("IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1))
        for heard in pdus:
            size = len(heard.frame)
            stamp = divmod(int(heard.time * 1e6), 1000000)
            pcap.write(struct.pack("IIII", *stamp, size, size) + heard.frame)
