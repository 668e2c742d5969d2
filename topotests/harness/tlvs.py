# SPDX-License-Identifier: GPL-2.0-or-later
"""Builds and splits the standard IS-IS TLVs. Shares no code with the module under test."""

import ipaddress
from dataclasses import dataclass
from typing import Iterable, Iterator, NamedTuple, Union

AUTHENTICATION = 10
PADDING = 8
THREE_WAY = 240


class Tlv(NamedTuple):
    type: int
    value: bytes


@dataclass(frozen=True)
class Reach:
    """An entry of TLV 2, 22 or 222. `neighbour` is like 0000.0000.0002.00."""

    tlv: int
    topology: int
    neighbour: str
    metric: int
    sub_tlvs: tuple[Tlv, ...] = ()

    def sub(self, kind: int) -> list[bytes]:
        return [value for found, value in self.sub_tlvs if found == kind]


def id_bytes(text: str) -> bytes:
    """Packs an area, a MAC address, or a system, node or LSP ID."""
    return bytes.fromhex(text.replace(".", "").replace("-", "").replace(":", ""))


def id_text(octets: bytes) -> str:
    """Formats a system ID (6 octets), a node ID (7) or an LSP ID (8)."""
    text = octets[:7].hex(".", -2)
    return f"{text}-{octets[7]:02x}" if len(octets) == 8 else text


def node_id(text: str) -> bytes:
    """Seven octets, from a system ID or a node ID."""
    return id_bytes(text).ljust(7, b"\0")


def tlv(kind: int, value: bytes = b"") -> bytes:
    """A TLV or a sub-TLV."""
    return bytes([kind, len(value)]) + value


def split(octets: bytes) -> list[Tlv]:
    found, at = [], 0
    while at < len(octets):
        if at + 2 > len(octets) or at + 2 + octets[at + 1] > len(octets):
            raise ValueError(f"TLV at offset {at} overruns {octets.hex()}")
        end = at + 2 + octets[at + 1]
        found.append(Tlv(octets[at], octets[at + 2:end]))
        at = end
    return found


def chunks(items: Iterable[bytes], size: int) -> Iterator[bytes]:
    """Joins whole items into runs of at most `size` octets."""
    run = b""
    for item in items:
        if run and len(run) + len(item) > size:
            yield run
            run = b""
        run += item
    if run:
        yield run


def packed(kind: int, items: Iterable[bytes], topology: int = 0) -> bytes:
    """As many TLVs as the items need, each led by the topology if it is not 0."""
    lead = topology.to_bytes(2, "big") if topology else b""
    return b"".join(tlv(kind, lead + run) for run in chunks(items, 255 - len(lead)))


def fragments(tlvs: bytes, size: int = 1400) -> list[bytes]:
    """Divides TLVs among LSP fragments."""
    return list(chunks((tlv(*item) for item in split(tlvs)), size))


def area(address: str) -> bytes:
    return tlv(1, bytes([len(id_bytes(address))]) + id_bytes(address))


def protocols(ipv6: bool = True) -> bytes:
    return tlv(129, b"\xcc\x8e" if ipv6 else b"\xcc")


def hostname(name: Union[str, bytes]) -> bytes:
    return tlv(137, name.encode() if isinstance(name, str) else name)


def topologies(*entries: int) -> bytes:
    """TLV 229; each entry is a topology with its flags."""
    return packed(229, (entry.to_bytes(2, "big") for entry in entries))


def is_reach(
    links: Iterable[Union[tuple[str, int], tuple[str, int, bytes]]], topology: int = 0
) -> bytes:
    """TLV 22 or 222, from (neighbour, metric) or (neighbour, metric, sub-TLVs)."""

    def entry(neighbour: str, metric: int, sub_tlvs: bytes = b"") -> bytes:
        return node_id(neighbour) + metric.to_bytes(3, "big") + bytes([len(sub_tlvs)]) + sub_tlvs

    return packed(222 if topology else 22, (entry(*link) for link in links), topology)


def ip_reach(prefixes: Iterable[tuple[str, int]], topology: int = 0) -> bytes:
    """TLVs 135 and 236, or 235 and 237, from (prefix, metric)."""
    entries: dict[int, list[bytes]] = {4: [], 6: []}
    for text, metric in prefixes:
        prefix = ipaddress.ip_network(text)
        control = bytes([prefix.prefixlen] if prefix.version == 4 else [0, prefix.prefixlen])
        significant = prefix.network_address.packed[:(prefix.prefixlen + 7) // 8]
        entries[prefix.version].append(metric.to_bytes(4, "big") + control + significant)
    ipv4, ipv6 = (235, 237) if topology else (135, 236)
    return packed(ipv4, entries[4], topology) + packed(ipv6, entries[6], topology)


def read_reach(kind: int, value: bytes) -> Iterator[Reach]:
    """The entries of a TLV 2, 22 or 222; nothing for another type."""
    if kind == 2:
        for at in range(1, len(value), 11):
            yield Reach(2, 0, id_text(value[at + 4:at + 11]), value[at] & 0x3F)
    elif kind in (22, 222):
        topology, at = (int.from_bytes(value[:2], "big") & 0xFFF, 2) if kind == 222 else (0, 0)
        while at < len(value):
            end = at + 11 + value[at + 10]
            metric = int.from_bytes(value[at + 7:at + 10], "big")
            sub_tlvs = tuple(split(value[at + 11:end]))
            yield Reach(kind, topology, id_text(value[at:at + 7]), metric, sub_tlvs)
            at = end
