# SPDX-License-Identifier: GPL-2.0-or-later
"""An iBGP speaker that gives a router's bgpd any number of routes through its own loopback."""

import ipaddress
import socket
import struct
from contextlib import ExitStack
from typing import Sequence

from .node import Node
from .router import Router
from .wait import wait_until

_AS = 65000
_OPEN, _UPDATE, _KEEPALIVE = 1, 2, 4
_PER_UPDATE = 400
_ATTRIBUTES = bytes([0x40, 1, 1, 0, 0x40, 2, 0, 0x40, 5, 4, 0, 0, 0, 100])


def many_prefixes(count: int, ipv6: bool = False) -> list[str]:
    if ipv6:
        first = ipaddress.IPv6Address("3fff::")
        return [f"{first + (number << 80)}/48" for number in range(count)]
    return [f"{ipaddress.IPv4Address('64.0.0.0') + 256 * number}/24" for number in range(count)]


def _message(kind: int, body: bytes = b"") -> bytes:
    return b"\xff" * 16 + struct.pack("!HB", 19 + len(body), kind) + body


def _packed(prefixes: Sequence[str]) -> bytes:
    networks = map(ipaddress.ip_network, prefixes)
    return b"".join(
        bytes([one.prefixlen]) + one.network_address.packed[: (one.prefixlen + 7) // 8]
        for one in networks
    )


class Speaker(ExitStack):
    """A context manager. The router runs bgpd; the session has no hold time."""

    def __init__(self, node: Node, router: Router) -> None:
        super().__init__()
        self._node = node
        peer = f"neighbor {node.loopback}"
        lines = [f"router bgp {_AS}", f"bgp router-id {router.loopback}", f"{peer} remote-as {_AS}"]
        lines += [f"{peer} passive", "address-family ipv6 unicast", f"{peer} activate"]
        assert router.daemons["bgpd"].execute("configure", *lines).status == 0
        self.callback(router.daemons["bgpd"].execute, "configure", f"no router bgp {_AS}")

        families = b"".join(bytes([2, 6, 1, 4, 0, family, 0, 1]) for family in (1, 2))
        hello = struct.pack("!BHH4sB", 4, _AS, 0, socket.inet_aton(node.loopback), len(families))

        def connects() -> bool:
            self._socket = self.enter_context(node.socket(socket.AF_INET, socket.SOCK_STREAM))
            self._socket.settimeout(60)
            self._socket.bind((node.loopback, 0))
            try:
                self._socket.connect((router.loopback, 179))
                self._socket.sendall(_message(_OPEN, hello + families) + _message(_KEEPALIVE))
                return self._socket.recv(19, socket.MSG_WAITALL)[18:] == bytes([_OPEN])
            except ConnectionError:
                return False

        wait_until(connects, f"{router}'s bgpd answers")

    def announce(self, prefixes: Sequence[str]) -> None:
        """They are all of one family."""
        for first in range(0, len(prefixes), _PER_UPDATE):
            routes = _packed(prefixes[first:][:_PER_UPDATE])
            if ":" in prefixes[0]:
                next_hop = socket.inet_pton(socket.AF_INET6, self._node.loopback6)
                value, routes = bytes([0, 2, 1, 16]) + next_hop + b"\0" + routes, b""
                attributes = _ATTRIBUTES + struct.pack("!BBH", 0x90, 14, len(value)) + value
            else:
                attributes = (
                    _ATTRIBUTES + bytes([0x40, 3, 4]) + socket.inet_aton(self._node.loopback)
                )
            lengths = struct.pack("!HH", 0, len(attributes))
            self._socket.sendall(_message(_UPDATE, lengths + attributes + routes))

    def withdraw(self, prefixes: Sequence[str]) -> None:
        """A few, of IPv4."""
        routes = _packed(prefixes)
        self._socket.sendall(_message(_UPDATE, struct.pack("!H", len(routes)) + routes + bytes(2)))
