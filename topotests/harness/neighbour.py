# SPDX-License-Identifier: GPL-2.0-or-later
"""A scripted IS-IS router: forms adjacencies, sends what it is told and records what it hears."""

import ipaddress
import itertools
import random
import time
from collections import deque
from dataclasses import dataclass
from typing import Iterable, Optional

from . import pdu, tlvs
from .port import Port
from .tlvs import id_bytes, tlv
from .topology import AREA, Interface
from .wait import wait_until

_UP, _INITIALIZING, _DOWN = 0, 1, 2
_BURST = 24  # With _BACKLOG, full-size LSPs still fit in isisd's 208 KiB socket buffer.
_BACKLOG = 100_000

# Shared, so that a neighbour's LSPs are newer than those of an earlier one with the same ID.
_sequences = itertools.count(1)


@dataclass
class _Peer:
    hello: pdu.Hello
    hears_us: bool


class Neighbour:
    """Made by `Lab.neighbour`. As a context manager it waits for the adjacency, then leaves.

    `level` is 1, 2, or 3 for both. `hello_tlvs` and `lsp_tlvs` are appended as they are, so they
    may be malformed. With `originate`, the neighbour keeps an LSP of its own that lists its
    adjacency at `metric`, and a pseudonode LSP when it is DIS. The attributes may be changed at
    any time. `port` holds what it has heard.
    """

    def __init__(
        self,
        port: Port,
        interface: Interface,
        *,
        system_id: Optional[str] = None,
        mac: Optional[str] = None,
        level: int = 2,
        area: str = AREA,
        priority: int = 0,
        metric: int = 10,
        ipv6: bool = True,
        multi_topology: bool = False,
        hello_interval: float = 1.0,
        hold: int = 60,
        hello_tlvs: bytes = b"",
        lsp_tlvs: bytes = b"",
        originate: bool = True,
        hello_password: Optional[pdu.Password] = None,
        lsp_password: Optional[pdu.Password] = None,
    ) -> None:
        self.port = port
        self.interface = interface
        self.system_id = system_id or interface.node.system_id
        self.mac = mac or interface.mac
        self.level = level
        self.priority = priority
        self.metric = metric
        self.hello_interval = hello_interval
        self.hold = hold
        self.hello_tlvs = hello_tlvs
        self.lsp_tlvs = lsp_tlvs
        self.originate = originate
        self.hello_password = hello_password
        self.lsp_password = lsp_password
        self.database: dict[tuple[int, str], pdu.Lsp] = {}  # The newest heard, by (level, ID).

        self._levels = [one for one in (1, 2) if level & one]
        self._topologies = (0, 2) if multi_topology else (0,)
        self._identity = tlvs.area(area) + tlvs.protocols(ipv6)
        self._addresses = tlv(132, ipaddress.ip_address(interface.ipv4).packed)
        if ipv6:
            self._addresses += tlv(232, b"\xfe\x80" + bytes(8) + id_bytes(self.mac))
        if multi_topology:
            self._identity += tlvs.topologies(*self._topologies)
        self._peers: dict[tuple[int, str], _Peer] = {}
        self._originated: dict[tuple[int, str], bytes] = {}
        self._sent: dict[tuple[int, str], bytes] = {}
        self._queue: deque[bytes] = deque()
        self._acknowledgements: dict[int, list[bytes]] = {1: [], 2: []}
        self._lock = port.reactor.lock
        self._next_hello = time.monotonic() + hello_interval * random.random()
        with self._lock:
            port.read()
            port.listeners.append(self._hear)
            port.reactor.tickers.append(self._tick)
            self.send_hello()

    def __enter__(self) -> "Neighbour":
        try:
            return self.wait_up()
        except AssertionError:
            self.stop()
            raise

    def __exit__(self, *details: object) -> None:
        self.leave()

    def is_up(self) -> bool:
        """Whether each router on the segment, at each shared level, lists us in its hellos."""
        routers = [peer for peer in self.interface.peers if peer.node.flavour]
        if self.interface.lan:
            wanted = [(n, r.mac) for r in routers for n in self._levels if r.node.level & n]
        else:
            wanted = [(0, router.mac) for router in routers]
        with self._lock:
            return all(key in self._peers and self._peers[key].hears_us for key in wanted)

    def wait_up(self) -> "Neighbour":
        wait_until(self.is_up, f"{self.system_id} has its adjacencies on {self.interface.name}")
        return self

    def stop(self) -> None:
        """Falls silent, which the routers notice when the hold time ends."""
        with self._lock:
            if self._hear in self.port.listeners:
                self.port.listeners.remove(self._hear)
                self.port.reactor.tickers.remove(self._tick)

    def leave(self) -> None:
        """Falls silent after a last hello that ends the adjacency."""
        with self._lock:
            self.stop()
            self._peers.clear()
            self.hold = 1
            self.send_hello()

    def set_hello_tlvs(self, extra: bytes) -> None:
        """Changes what every hello carries, starting with one sent now."""
        with self._lock:
            self.hello_tlvs = extra
            self.send_hello()

    def send_hello(self, extra: Optional[bytes] = None) -> None:
        """Sends a hello now, with `extra` in place of `hello_tlvs` if given."""
        with self._lock:
            for level in self._levels if self.interface.lan else [0]:
                self.send(self.build_hello(level, extra, self.hello_password))

    def build_hello(
        self, level: int, extra: Optional[bytes], password: Optional[pdu.Password]
    ) -> bytes:
        """Level 0 is a point-to-point hello."""
        with self._lock:
            body = self._identity + self._addresses + self._adjacency_tlvs(level)
            body += self.hello_tlvs if extra is None else extra
            lan = (level, self.priority, self._lan_id(level)) if level else None
            return pdu.hello(self.system_id, self.level, self.hold, body, password, lan)

    def send(self, raw_pdu: bytes) -> None:
        self.port.send(pdu.ethernet(raw_pdu, self.mac, self.interface.lan))

    def inject(
        self,
        lsp_id: str,
        body: bytes,
        *,
        level: Optional[int] = None,
        sequence: Optional[int] = None,
        lifetime: int = 1200,
        flags: int = 0x03,
    ) -> None:
        """Floods an LSP, by default newer than any before it and at each of our levels."""
        with self._lock:
            self._enqueue(lsp_id, body, level, sequence, lifetime, flags)
        self._flush()

    def flood(self, lsps: Iterable[tuple[str, bytes]], level: Optional[int] = None) -> None:
        """Floods many (LSP ID, TLVs), as fast as the routers read them."""
        for lsp_id, body in lsps:
            with self._lock:
                self._enqueue(lsp_id, body, level)
        self._flush()

    def purge(self, lsp_id: str, level: Optional[int] = None) -> None:
        self.inject(lsp_id, b"", level=level, lifetime=0)

    def _enqueue(
        self,
        lsp_id: str,
        body: bytes,
        level: Optional[int],
        sequence: Optional[int] = None,
        lifetime: int = 1200,
        flags: int = 0x03,
    ) -> None:
        number = next(_sequences) if sequence is None else sequence
        for one in [level] if level else self._levels:
            raw = pdu.lsp(one, lsp_id, number, body, lifetime, flags, self.lsp_password)
            self._sent[one, lsp_id] = raw
            self._queue.append(raw)

    def _flush(self) -> None:
        deadline = time.monotonic() + 300
        while self._queue:
            assert time.monotonic() < deadline, "the routers stopped reading LSPs"
            if not self._send_burst():
                time.sleep(0.002)

    def _send_burst(self) -> bool:
        with self._lock:
            if not self._queue or self.port.backlog() > _BACKLOG:
                return False
            for _ in range(min(_BURST, len(self._queue))):
                self.send(self._queue.popleft())
            return True

    def _peers_at(self, level: int) -> list[_Peer]:
        return [peer for (heard_at, _), peer in self._peers.items() if heard_at in (0, level)]

    def _adjacency_tlvs(self, level: int) -> bytes:
        peers = self._peers_at(level)
        if level:
            return tlvs.packed(6, (id_bytes(peer.hello.mac) for peer in peers))
        circuit = self.interface.segment.to_bytes(4, "big")
        if not peers:
            return tlv(tlvs.THREE_WAY, bytes([_DOWN]) + circuit)
        theirs = b"".join(peers[0].hello.values(tlvs.THREE_WAY))[1:5]
        state = bytes([_UP if peers[0].hears_us else _INITIALIZING])
        return tlv(tlvs.THREE_WAY, state + circuit + id_bytes(peers[0].hello.source) + theirs)

    def _lan_id(self, level: int) -> str:
        rivals = [(p.hello.priority, p.hello.mac, p.hello.lan_id) for p in self._peers_at(level)]
        return max([(self.priority, self.mac, f"{self.system_id}.01"), *rivals])[2]

    def _hear(self, heard: pdu.Pdu) -> None:
        if isinstance(heard, pdu.Hello):
            self._hear_hello(heard)
        elif isinstance(heard, pdu.Lsp):
            known = self.database.get((heard.level, heard.lsp_id))
            if not known or known.sequence <= heard.sequence:
                self.database[heard.level, heard.lsp_id] = heard
            if not self.interface.lan:
                self._acknowledgements[heard.level].append(heard.raw[10:26])
        elif isinstance(heard, pdu.Snp) and self.originate and heard.level in self._levels:
            self._repair(heard)

    def _hear_hello(self, hello: pdu.Hello) -> None:
        if hello.level not in (self._levels if self.interface.lan else [0]):
            return
        if hello.level:
            hears_us = any(id_bytes(self.mac) in macs for macs in hello.values(6))
        else:
            three_way = b"".join(hello.values(tlvs.THREE_WAY))
            hears_us = three_way[5:11] == id_bytes(self.system_id) and three_way[0] != _DOWN
        before = self._peers.get((hello.level, hello.mac))
        self._peers[hello.level, hello.mac] = _Peer(hello, hears_us)
        if not before or before.hears_us != hears_us:
            self.send_hello()
            if hears_us:  # The router may have restarted with an empty database.
                self._queue.extend(self._sent.values())

    def _repair(self, snp: pdu.Snp) -> None:
        """Resends our own LSPs if the router lacks them, and asks for those that we lack."""
        listed = snp.sequences()
        for level, lsp_id in self._originated:
            raw = self._sent[level, lsp_id]
            if level == snp.level and (lsp_id in listed or snp.covers(lsp_id)):
                if listed.get(lsp_id, 0) < int.from_bytes(raw[20:24], "big"):
                    self._queue.append(raw)
        for lsp_id in listed:
            if (snp.level, lsp_id) not in self._sent and (snp.level, lsp_id) not in self.database:
                self._acknowledgements[snp.level].append(b"\0\1" + id_bytes(lsp_id) + bytes(6))

    def _tick(self, now: float) -> None:
        if now >= self._next_hello:
            self._next_hello = now + self.hello_interval
            self.send_hello()
        if self.originate:
            for level in self._levels:
                self._originate(level)
        for level, entries in self._acknowledgements.items():
            while entries:
                self.send(pdu.psnp(level, self.system_id, entries[:75], self.lsp_password))
                del entries[:75]
        while self._send_burst():
            pass

    def _originate(self, level: int) -> None:
        routers = [peer.hello.source for peer in self._peers_at(level) if peer.hears_us]
        if not routers:
            return
        target = self._lan_id(level) if self.interface.lan else routers[0]
        links = (tlvs.is_reach([(target, self.metric)], one) for one in self._topologies)
        bodies = {f"{self.system_id}.00-00": self._identity + b"".join(links) + self.lsp_tlvs}
        if target.startswith(self.system_id):
            bodies[f"{target}-00"] = tlvs.is_reach((one, 0) for one in [self.system_id, *routers])
        for lsp_id, body in bodies.items():
            if self._originated.get((level, lsp_id)) != body:
                self._originated[level, lsp_id] = body
                self._enqueue(lsp_id, body, level)
