# SPDX-License-Identifier: GPL-2.0-or-later
"""Reads routes and silences links without starting a process, which is slow in the guest."""

import socket
import struct
from typing import TYPE_CHECKING, Iterator, NamedTuple, Optional

if TYPE_CHECKING:
    from .node import Node

_HEADER = struct.Struct("IHHII")
_REQUEST, _ACK, _DUMP = 0x1, 0x4, 0x300
_ERROR, _DONE, _SET_LINK, _GET_ROUTE, _NEW_QDISC = 2, 3, 19, 26, 36
_NAME, _GROUP = 3, 27
_DESTINATION, _INTERFACE, _GATEWAY, _MULTIPATH, _TABLE = 1, 4, 5, 9, 15
_ROOT = 0xFFFFFFFF
_KIND, _OPTIONS = 1, 2
_TICKS_PER_MILLISECOND = 15625


class Route(NamedTuple):
    table: int
    prefix: str
    protocol: int
    hops: list[tuple[int, Optional[str]]]  # The interface's index, and the gateway.


def _records(data: bytes, form: str) -> Iterator[tuple[tuple[int, ...], bytes]]:
    """Each starts with its own length."""
    header, offset = struct.Struct(form), 0
    while offset < len(data):
        fields = header.unpack_from(data, offset)
        start, end = offset + header.size, offset + fields[0]
        yield fields, data[start:end]
        offset = (end + 3) & ~3


def _attribute(kind: int, value: bytes) -> bytes:
    return struct.pack("HH", 4 + len(value), kind) + value + bytes(-len(value) % 4)


def _ask(node: "Node", kind: int, flags: int, body: bytes) -> Iterator[bytes]:
    with node.socket(socket.AF_NETLINK, socket.SOCK_RAW) as kernel:
        kernel.send(_HEADER.pack(_HEADER.size + len(body), kind, _REQUEST | flags, 0, 0) + body)
        while True:
            for (_, answer, *_), payload in _records(kernel.recv(1 << 16), _HEADER.format):
                if answer in (_ERROR, _DONE):
                    if error := struct.unpack_from("i", payload)[0]:
                        raise OSError(-error, f"{node}'s kernel refused a request")
                    return
                yield payload


def _attributes(data: bytes) -> dict[int, bytes]:
    return {kind: value for (_, kind), value in _records(data, "HH")}


def _hops(family: int, values: dict[int, bytes]) -> list[tuple[int, Optional[str]]]:
    if _INTERFACE in values:
        found = [(struct.unpack("i", values[_INTERFACE])[0], values)]
    else:
        records = _records(values.get(_MULTIPATH, b""), "HBBi")
        found = [(fields[3], _attributes(rest)) for fields, rest in records]
    return [
        (index, socket.inet_ntop(family, hop[_GATEWAY]) if _GATEWAY in hop else None)
        for index, hop in found
    ]


def routes(node: "Node", family: socket.AddressFamily) -> Iterator[Route]:
    """In every table. Of several to one prefix, the one with the lowest metric comes first."""
    default = bytes(4 if family == socket.AF_INET else 16)
    for payload in _ask(node, _GET_ROUTE, _DUMP, bytes([family]) + bytes(11)):
        length, protocol, values = payload[1], payload[5], _attributes(payload[12:])
        address = socket.inet_ntop(family, values.get(_DESTINATION, default))
        (table,) = struct.unpack("I", values[_TABLE])
        yield Route(table, f"{address}/{length}", protocol, _hops(family, values))


def interface_names(node: "Node") -> dict[int, str]:
    with node.inside():
        return dict(socket.if_nameindex())


def set_group(node: "Node", interface: str, group: int) -> None:
    name = _attribute(_NAME, interface.encode() + b"\0")
    list(
        _ask(node, _SET_LINK, _ACK, bytes(16) + name + _attribute(_GROUP, struct.pack("I", group)))
    )


def set_silent(node: "Node", interface: str, silent: bool) -> None:
    """For a link with delay, which keeps it."""
    with node.inside():
        index = socket.if_nametoindex(interface)
    latency = int(node.delay * _TICKS_PER_MILLISECOND)
    netem = struct.pack("6I", latency, 100_000, 0xFFFFFFFF * silent, 0, 0, 0)
    body = struct.pack("4xiIII", index, 0, _ROOT, 0)
    list(
        _ask(
            node,
            _NEW_QDISC,
            _ACK,
            body + _attribute(_KIND, b"netem\0") + _attribute(_OPTIONS, netem),
        )
    )
