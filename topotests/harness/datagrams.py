# SPDX-License-Identifier: GPL-2.0-or-later
"""Sends and receives many datagrams in one system call, since those are slow in the guest."""

import ctypes
import socket
import struct
from typing import Iterator, Sequence

_LIBC = ctypes.CDLL(None, use_errno=True)


class _Vector(ctypes.Structure):
    _fields_ = [("base", ctypes.c_void_p), ("size", ctypes.c_size_t)]


class _Header(ctypes.Structure):
    _fields_ = [
        ("name", ctypes.c_char_p),
        ("name_size", ctypes.c_uint32),
        ("vector", ctypes.POINTER(_Vector)),
        ("vector_count", ctypes.c_size_t),
        ("control", ctypes.c_void_p),
        ("control_size", ctypes.c_size_t),
        ("flags", ctypes.c_int),
    ]


class _Message(ctypes.Structure):
    _fields_ = [("header", _Header), ("size", ctypes.c_uint)]


def _socket_address(address: str, port: int) -> bytes:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    lead = struct.pack("H", family) + struct.pack("!H", port) + bytes(4 * (":" in address))
    return (lead + socket.inet_pton(family, address)).ljust(28, b"\0")


class Datagrams:
    """Room for `count` of one size."""

    def __init__(self, count: int, size: int) -> None:
        self._count, self._size = count, size
        self._data = ctypes.create_string_buffer(count * size)
        start = ctypes.addressof(self._data)
        self._vectors = [_Vector(start + index * size, size) for index in range(count)]
        self._messages = (_Message * count)()
        for message, vector in zip(self._messages, self._vectors):
            message.header.vector, message.header.vector_count = ctypes.pointer(vector), 1

    def address(self, addresses: Sequence[str], port: int) -> None:
        self._names = [_socket_address(address, port) for address in addresses]
        for message, name in zip(self._messages, self._names):
            message.header.name, message.header.name_size = name, len(name)

    def send(self, sender: socket.socket, payloads: bytes) -> None:
        """One that the kernel refuses, as for lack of a route, is passed over."""
        self._data.raw = payloads
        done = 0
        while done < self._count:
            rest = ctypes.byref(self._messages, done * ctypes.sizeof(_Message))
            done += max(1, _LIBC.sendmmsg(sender.fileno(), rest, self._count - done, 0))

    def receive(self, receiver: socket.socket) -> Iterator[bytes]:
        """All that are waiting, in blocks."""
        count = self._count
        while count == self._count:
            count = _LIBC.recvmmsg(
                receiver.fileno(), self._messages, count, socket.MSG_DONTWAIT, None
            )
            yield self._data.raw[: max(0, count) * self._size]
