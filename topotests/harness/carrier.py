# SPDX-License-Identifier: GPL-2.0-or-later
"""Sets links down or up together, without the time that starting a process takes."""

import fcntl
import socket
import struct
from contextlib import contextmanager
from typing import Iterable, Iterator

from .lab import Lab
from .node import Node
from .topology import Interface
from .wait import wait_until

_GET_FLAGS, _SET_FLAGS = 0x8913, 0x8914
_UP, _RUNNING = 0x1, 0x40
_REQUEST = struct.Struct("16sH22x")


def _call(node: Node, request: int, interface: str, flags: int = 0) -> int:
    with node.socket(socket.AF_INET, socket.SOCK_DGRAM) as handle:
        answer = fcntl.ioctl(handle, request, _REQUEST.pack(interface.encode(), flags))
    return int(_REQUEST.unpack(answer)[1])


def is_running(lab: Lab, end: Interface) -> bool:
    """Whether the kernel takes the link to be up. Unlike `ip`, this does not hurry it."""
    return bool(_call(lab.nodes[end.node.name], _GET_FLAGS, end.name) & _RUNNING)


def set_cable(lab: Lab, end: Interface, up: bool) -> None:
    node = lab.nodes[end.node.name]
    flags = _call(node, _GET_FLAGS, end.cable)
    _call(node, _SET_FLAGS, end.cable, flags | _UP if up else flags & ~_UP)


def set_links(lab: Lab, ends: Iterable[Interface], up: bool) -> None:
    """Returns once the kernel at the far end of each cut link has lost the carrier."""
    ends = list(ends)
    for end in ends:
        set_cable(lab, end, up)
    for far in (end.peers[0] for end in ends if not up and not end.lan):
        node = lab.nodes[far.node.name]
        wait_until(lambda: not is_running(lab, far), f"{node} notices")
        # This waits for the lock under which the kernel drops the link's next hops.
        _call(node, _SET_FLAGS, far.name, _call(node, _GET_FLAGS, far.name))


@contextmanager
def cut(lab: Lab, *ends: Interface) -> Iterator[None]:
    set_links(lab, ends, False)
    try:
        yield
    finally:
        set_links(lab, ends, True)
