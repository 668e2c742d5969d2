# SPDX-License-Identifier: GPL-2.0-or-later
"""Catches packets as they run out of hops, which is where every loop ends."""

import ctypes
import socket
import struct
from contextlib import ExitStack, suppress
from datetime import datetime
from typing import Iterable, NamedTuple

from .node import Node

_ETH_P_IP, _ETH_P_IPV6 = 0x0800, 0x86DD
_KEPT_OCTETS = 256
_SO_ATTACH_FILTER, _SO_TIMESTAMP = 26, 29
_LOAD_OCTET, _JUMP_IF_EQUAL, _JUMP_IF_AT_LEAST, _RETURN = 0x30, 0x15, 0x35, 0x06
# By EtherType: where the hop limit and the destination are, and multicast's first octet.
_HEADERS = {_ETH_P_IP: (8, 16, 224), _ETH_P_IPV6: (7, 24, 255)}


def _last_hop_socket(node: Node, ethertype: int) -> socket.socket:
    hops, destination, multicast = _HEADERS[ethertype]
    steps = [
        (_LOAD_OCTET, 0, 0, hops),
        (_JUMP_IF_EQUAL, 0, 3, 1),
        (_LOAD_OCTET, 0, 0, destination),
        (_JUMP_IF_AT_LEAST, 1, 0, multicast),
        (_RETURN, 0, 0, _KEPT_OCTETS),
        (_RETURN, 0, 0, 0),
    ]
    program = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *one) for one in steps))
    receiver = node.socket(socket.AF_PACKET, socket.SOCK_DGRAM, socket.htons(ethertype))
    reference = struct.pack("HP", len(steps), ctypes.addressof(program))
    receiver.setsockopt(socket.SOL_SOCKET, _SO_ATTACH_FILTER, reference)
    receiver.setsockopt(socket.SOL_SOCKET, _SO_TIMESTAMP, 1)
    receiver.setblocking(False)
    with suppress(BlockingIOError):  # What came before the filter.
        while receiver.recv(1):
            pass
    return receiver


class Expired(NamedTuple):
    """The addresses and protocol are those inside any tunnel."""

    time: str
    node: Node
    source: str
    destination: str
    protocol: int


def _innermost(packet: bytes) -> tuple[str, str, int]:
    if packet[0] >> 4 == 4:
        family, protocol, ends, rest = socket.AF_INET, packet[9], packet[12:20], packet[20:]
    else:
        family, protocol, ends, rest = socket.AF_INET6, packet[6], packet[8:40], packet[40:]
    if protocol in (socket.IPPROTO_IPIP, socket.IPPROTO_IPV6):
        return _innermost(rest)
    half = len(ends) // 2
    return socket.inet_ntop(family, ends[:half]), socket.inet_ntop(family, ends[half:]), protocol


class LoopWatch(ExitStack):
    """A context manager."""

    def __init__(self, nodes: Iterable[Node]) -> None:
        super().__init__()
        self._receivers = [
            (node, self.enter_context(_last_hop_socket(node, ethertype)))
            for node in nodes
            for ethertype in _HEADERS
        ]

    def expired(self) -> list[Expired]:
        """The UDP packets since the last call. The routers' own probes are ICMP."""
        found = []
        for node, receiver in self._receivers:
            with suppress(BlockingIOError):
                while True:
                    packet, ((_, _, stamp),), _, _ = receiver.recvmsg(_KEPT_OCTETS, 64)
                    seconds, microseconds = struct.unpack("ll", stamp)
                    time = datetime.fromtimestamp(seconds + microseconds / 1e6)
                    found.append(Expired(f"{time:%T.%f}", node, *_innermost(packet)))
        return [one for one in found if one.protocol == socket.IPPROTO_UDP]
