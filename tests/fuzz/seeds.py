# SPDX-License-Identifier: GPL-2.0-or-later
"""Writes a few valid inputs for each fuzz target: seeds.py DIRECTORY."""

import sys
from ipaddress import ip_address
from pathlib import Path

from harness import mrt
from harness.reverse_metric import DRAFT_TYPE, MAX, U, W, request, value
from harness.tlvs import is_reach, tlv

R2 = "0000.0000.0002"
M_BITS = tlv(229, bytes([0x20, 0, 0x20, 2]))


def address(colour: int, text: str) -> bytes:
    return tlv(mrt.ADDRESS, bytes([0, 0, 221, colour]) + ip_address(text).packed)


SUB_TLVS = [
    mrt.profile(0, 7) + mrt.profile(0, red=10, blue=11, topology=2) + mrt.convergence(40),
    mrt.ineligible(R2, 3) + mrt.ineligible(R2) + tlv(2, b"abc"),
    mrt.profile(221) + address(0, "10.1.0.1") + address(1, "10.2.0.1") + address(0, "2001:db8::1"),
    mrt.profile(221) + tlv(mrt.TUNNEL, bytes([0, 0, 221, 3])),
    mrt.profile(221) + tlv(mrt.TUNNEL, bytes([0, 0, 221, 0x10, 1, 0, 0, 0, 0, 0, 2])),
]


def lsps() -> list[bytes]:
    others = tlv(129, b"\xcc") + tlv(134, bytes([10, 0, 0, 1])) + is_reach([(R2, 10)])
    fragments = [M_BITS + others + mrt.capability(items) for items in SUB_TLVS]
    return [first + b"\xff\xff" + second for first in fragments for second in fragments]


def networks() -> list[bytes]:
    """In the records of database.hpp."""

    def path(*nodes: int, back: int = 3) -> bytes:
        return b"".join(bytes([0, a, b, 3, back]) for a, b in zip(nodes, nodes[1:]))

    def lan(node: int, *members: int) -> bytes:
        return b"".join(path(member, node, back=0) for member in members)

    def fragment(number: int, node: int, tlvs: bytes) -> bytes:
        return bytes([4 + number, node, len(tlvs)]) + tlvs

    ring = path(0, 1, 2, 3, 4, 0)
    prefixes = bytes([2, 2, 0, 1, 2, 4, 0, 5, 2, 5, 1, 1])
    return [
        ring + path(0, 1) + prefixes,
        ring + lan(10, 0, 2, 5) + lan(11, 5, 6, 7) + path(6, 7, 8, 9) + prefixes,
        ring + path(1, 5, 3) + fragment(0, 5, b"") + bytes([3, 4]) + prefixes,
        *(ring + fragment(1, 0, mrt.capability(items)) for items in SUB_TLVS[:2]),
    ]


def seeds() -> dict[str, list[bytes]]:
    return {
        "hello": [
            tlv(129, b"\xcc") + request(MAX, W | U),
            request(100, te=7) + request(5, te=1, kind=DRAFT_TYPE),
            tlv(16, value(1, te=2, extra=tlv(9, b"ab"))) + tlv(8, bytes(9)),
        ],
        "node_id": [R2.encode(), b"aBcD.ef01.2345.1f"],
        "capability": [b"\x40" + mrt.capability(items)[2:] for items in SUB_TLVS],
        "lsp": lsps(),
        "zebra_message": [bytes(12) + bytes([size, *range(size)]) for size in (4, 16)],
        "trees": networks(),
    }


if __name__ == "__main__":
    for target, inputs in seeds().items():
        directory = Path(sys.argv[1], target)
        directory.mkdir(parents=True, exist_ok=True)
        for number, content in enumerate(inputs):
            (directory / f"seed-{number}").write_bytes(content)
