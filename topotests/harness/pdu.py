# SPDX-License-Identifier: GPL-2.0-or-later
"""Encodes and decodes IS-IS PDUs (ISO 10589, RFC 5304). Shares no code with the module."""

import hmac
import struct
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import Iterable, Optional

from .tlvs import AUTHENTICATION, Reach, Tlv, id_bytes, id_text, packed, read_reach, split, tlv

P2P_HELLO = 17
LAN_HELLO = {1: 15, 2: 16}
LSP = {1: 18, 2: 20}
CSNP = {1: 24, 2: 25}
PSNP = {1: 26, 2: 27}

_HEADER_SIZES = {15: 27, 16: 27, 17: 20, 18: 27, 20: 27, 24: 33, 25: 33, 26: 17, 27: 17}
_LEVELS = {kind: level for table in (LAN_HELLO, LSP, CSNP, PSNP) for level, kind in table.items()}
_LLC = b"\xfe\xfe\x03"
_ALL_ROUTERS = {0: "09002b000005", 1: "0180c2000014", 2: "0180c2000015"}


@dataclass(frozen=True)
class Password:
    secret: str
    md5: bool = False

    def tlv(self, digest: bytes = bytes(16)) -> bytes:
        return tlv(AUTHENTICATION, b"\x36" + digest if self.md5 else b"\1" + self.secret.encode())

    def digest(self, pdu: bytes) -> bytes:
        return hmac.digest(self.secret.encode(), pdu, "md5")


@dataclass
class Pdu:
    """A PDU as heard. `time` is from time.time(), and `level` is 0 for a point-to-point hello."""

    frame: bytes = field(repr=False)
    time: float

    @cached_property
    def raw(self) -> bytes:
        at = 17 if self.kind in (15, 16, 17) else 8
        pdu = self.frame[17:]
        return pdu[:int.from_bytes(pdu[at:at + 2], "big")]

    @property
    def kind(self) -> int:
        return self.frame[21] & 0x1F

    @property
    def level(self) -> int:
        return _LEVELS.get(self.kind, 0)

    @property
    def mac(self) -> str:
        return self.frame[6:12].hex(":")

    @cached_property
    def tlvs(self) -> list[Tlv]:
        return split(self.raw[_HEADER_SIZES[self.kind]:])

    def values(self, kind: int) -> list[bytes]:
        """The value of each TLV of one type."""
        return [value for found, value in self.tlvs if found == kind]

    def authentic(self, password: Password) -> bool:
        if not password.md5:
            return self.values(AUTHENTICATION) == [password.tlv()[2:]]
        header = bytearray(self.raw[:_HEADER_SIZES[self.kind]])
        if isinstance(self, Lsp):
            header[10:12] = header[24:26] = b"\0\0"
        body = (password.tlv() if item.type == AUTHENTICATION else tlv(*item) for item in self.tlvs)
        digest = password.digest(bytes(header) + b"".join(body))
        return self.values(AUTHENTICATION) == [b"\x36" + digest]


class Hello(Pdu):
    @property
    def source(self) -> str:
        return id_text(self.raw[9:15])

    @property
    def priority(self) -> int:
        return self.raw[19] & 0x7F

    @property
    def lan_id(self) -> str:
        return id_text(self.raw[20:27])


class Lsp(Pdu):
    @property
    def lsp_id(self) -> str:
        """Like 0000.0000.0001.00-00."""
        return id_text(self.raw[12:20])

    @property
    def source(self) -> str:
        return id_text(self.raw[12:18])

    @property
    def pseudonode(self) -> bool:
        return self.raw[18] != 0

    @property
    def lifetime(self) -> int:
        return int.from_bytes(self.raw[10:12], "big")

    @property
    def sequence(self) -> int:
        return int.from_bytes(self.raw[20:24], "big")

    @property
    def checksum_ok(self) -> bool:
        return _fletcher_sums(self.raw[12:]) == (0, 0)

    def reach(self, neighbour: str = "") -> list[Reach]:
        """The IS reachability entries, or those whose neighbour starts with the given ID."""
        entries = (entry for item in self.tlvs for entry in read_reach(*item))
        return [entry for entry in entries if entry.neighbour.startswith(neighbour)]


class Snp(Pdu):
    def sequences(self) -> dict[str, int]:
        """The sequence number of each LSP listed."""
        entries = (entry for run in self.values(9) for entry in struct.iter_unpack("!H8sIH", run))
        return {id_text(lsp_id): sequence for _, lsp_id, sequence, _ in entries}

    def covers(self, lsp_id: str) -> bool:
        """Whether this is a CSNP whose range includes the LSP."""
        complete = self.kind in CSNP.values()
        return complete and self.raw[17:25] <= id_bytes(lsp_id) <= self.raw[25:33]


def decode(frame: bytes, time: float) -> Optional[Pdu]:
    """None unless the Ethernet frame holds an IS-IS PDU."""
    if frame[14:18] != _LLC + b"\x83" or len(frame) < 34 or frame[21] not in _HEADER_SIZES:
        return None
    if frame[21] in LSP.values():
        return Lsp(frame, time)
    return Hello(frame, time) if frame[21] <= P2P_HELLO else Snp(frame, time)


def ethernet(pdu: bytes, source: str, lan: bool) -> bytes:
    destination = _ALL_ROUTERS[_LEVELS[pdu[4]] if lan else 0]
    return id_bytes(destination + source) + struct.pack("!H", len(pdu) + 3) + _LLC + pdu


def _fletcher_sums(octets: bytes) -> tuple[int, int]:
    return sum(octets) % 255, sum(accumulate(octets)) % 255


def _encode(
    kind: int, before_length: bytes, after_length: bytes, tlvs: bytes, password: Optional[Password]
) -> bytes:
    size = _HEADER_SIZES[kind]
    signature = password.tlv() if password else b""
    length = struct.pack("!H", size + len(signature) + len(tlvs))
    header = bytes([0x83, size, 1, 0, kind, 1, 0, 0]) + before_length + length + after_length
    if password and password.md5:
        signature = password.tlv(password.digest(header + signature + tlvs))
    return header + signature + tlvs


def hello(
    source: str,
    circuit_type: int,
    hold: int,
    tlvs: bytes,
    password: Optional[Password] = None,
    lan: Optional[tuple[int, int, str]] = None,
) -> bytes:
    """A point-to-point hello, or a LAN hello if `lan` gives (level, priority, LAN ID)."""
    start = bytes([circuit_type]) + id_bytes(source) + struct.pack("!H", hold)
    if lan is None:
        return _encode(P2P_HELLO, start, b"\1", tlvs, password)
    level, priority, lan_id = lan
    return _encode(LAN_HELLO[level], start, bytes([priority]) + id_bytes(lan_id), tlvs, password)


def lsp(
    level: int,
    lsp_id: str,
    sequence: int,
    tlvs: bytes,
    lifetime: int = 1200,
    flags: int = 0x03,
    password: Optional[Password] = None,
) -> bytes:
    """`flags` is the last header octet: 0x04 is overload, 0x03 the IS type."""
    fields = struct.pack("!H8sIHB", 0, id_bytes(lsp_id), sequence, 0, flags)
    pdu = bytearray(_encode(LSP[level], b"", fields, tlvs, password))
    pdu[10:12] = struct.pack("!H", lifetime)
    low, high = _fletcher_sums(bytes(pdu[12:]))
    first = ((len(pdu) - 25) * low - high) % 255 or 255
    pdu[24:26] = first, (-low - first) % 255 or 255
    return bytes(pdu)


def psnp(
    level: int, source: str, entries: Iterable[bytes], password: Optional[Password] = None
) -> bytes:
    """Each entry is the 16 octets of an LSP's header from its lifetime on."""
    return _encode(PSNP[level], b"", id_bytes(source) + b"\0", packed(9, entries), password)
