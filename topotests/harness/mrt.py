# SPDX-License-Identifier: GPL-2.0-or-later
"""MRT for tests: the draft's figures as bytes, and readers of `show isis mrt`."""

import struct
from typing import Any, Iterable, Optional

from .neighbour import Neighbour
from .pdu import Lsp
from .router import Router
from .tlvs import Tlv, node_id, split, tlv

M_BIT = 0x2000
PROFILE, INELIGIBLE, CONVERGENCE, ADDRESS, TUNNEL = 250, 251, 252, 253, 254


def capability(*sub_tlvs: bytes, flags: int = 0, router_id: bytes = b"\0\0\0\1") -> bytes:
    return tlv(242, router_id + bytes([flags]) + b"".join(sub_tlvs))


def profile(
    number: int = 0, priority: int = 128, red: int = 0, blue: int = 0, topology: int = 0
) -> bytes:
    return tlv(PROFILE, struct.pack("!HBBHH", topology, number, priority, red, blue))


def ineligible(neighbour: str, metric: Optional[int] = None, topology: int = 0) -> bytes:
    link = node_id(neighbour) + (b"" if metric is None else metric.to_bytes(3, "big"))
    return tlv(INELIGIBLE, struct.pack("!H", topology) + link)


def convergence(milliseconds: int, topology: int = 0, notice: int = 0) -> bytes:
    return tlv(CONVERGENCE, struct.pack("!HB", notice << 12 | topology, milliseconds))


def fragments_heard(neighbour: Neighbour, origin: Router, level: int = 2) -> list[Lsp]:
    """The newest live fragments of `origin` that reached a scripted neighbour, in order."""
    with neighbour.port.reactor.lock:
        database = sorted(neighbour.database.items())
    own = f"{origin.system_id}.00-"
    return [lsp for (at, name), lsp in database if at == level and own in name and lsp.lifetime]


def sub_tlvs(fragments: Iterable[Lsp]) -> list[Tlv]:
    """Everything in the fragments' Router Capability TLVs."""
    return [item for lsp in fragments for value in lsp.values(242) for item in split(value[5:])]


def island(router: Router, profile: int = 0, topology: int = 0, level: int = 2) -> Any:
    """One entry of `show isis mrt json`, or None."""
    for entry in router.json("show isis mrt json")["islands"]:
        if (entry["profile"], entry["topology"], entry["level"]) == (profile, topology, level):
            return entry
    return None


def settled(router: Router, **key: int) -> Optional[tuple[list[str], Optional[str]]]:
    """The island's members and root, or None while a change is waiting."""
    entry = island(router, **key)
    if entry is None or "holdRemainingMs" in entry:
        return None
    return entry["routers"], entry.get("root")


def advertisement(router: Router, system_id: str, level: int = 2) -> Any:
    """One router of `show isis mrt routers json`, or an empty dictionary."""
    for entry in router.json("show isis mrt routers json")["levels"]:
        for other in entry["routers"]:
            if (entry["level"], other["systemId"]) == (level, system_id):
                return other
    return {}


def standing(router: Router, system_id: str, profile: int = 0) -> Optional[str]:
    """Why a router is outside the level-2 island of topology 0, or "member"."""
    for entry in advertisement(router, system_id).get("islands", []):
        if (entry["profile"], entry["topology"]) == (profile, 0):
            return "member" if entry["member"] else str(entry["reason"])
    return None
