# SPDX-License-Identifier: GPL-2.0-or-later
"""The Reverse Metric TLV as RFC 8500 draws it, and readers for what a router reports."""

import json
import re
import time
from typing import Any, Optional

from .neighbour import Neighbour
from .router import Router
from .tlvs import tlv

MAX = 2**24 - 2
UNREACHABLE = 2**24 - 1
W = 0x01
U = S = 0x02  # One bit, which the RFC and the drafts read differently.
RFC_TYPE = 16
DRAFT_TYPE = 254

# What the manual allows the neighbours on one interface in any minute.
LSP_BUDGET = 10
LOG_BUDGET = 20

DRAIN = "isis reverse-metric"
RECEIVE = "reverse-metric receive"
STEPS = "reverse-metric steps"
TRAFFIC_ENGINEERING = ["mpls-te on", "mpls-te router-address 192.0.2.1"]


def link_params(te_metric: int) -> list[str]:
    """Interface lines that give a link a TE metric."""
    return ["link-params", f"metric {te_metric}", "exit-link-params"]


def te_sub_tlv(offset: int) -> bytes:
    return tlv(18, offset.to_bytes(3, "big"))


def value(offset: int, flags: int = 0, te: Optional[int] = None, extra: bytes = b"") -> bytes:
    sub_tlvs = extra + (b"" if te is None else te_sub_tlv(te))
    return bytes([flags]) + offset.to_bytes(3, "big") + bytes([len(sub_tlvs)]) + sub_tlvs


def request(offset: int, flags: int = 0, te: Optional[int] = None, kind: int = RFC_TYPE) -> bytes:
    """The whole TLV."""
    return tlv(kind, value(offset, flags, te))


def status(router: Router, interface: str, level: int = 2) -> dict[str, Any]:
    """One entry of `show isis reverse-metric json`, or {} if there is none."""
    shown = router.json(f"show isis reverse-metric interface {interface} json")
    return next((entry for entry in shown["interfaces"] if entry["level"] == level), {})


def drain(router: Router, interface: str, level: int = 2) -> str:
    return str(status(router, interface, level)["drain"])


def advice(router: Router, interface: str, level: int = 2) -> str:
    return " ".join(status(router, interface, level).get("advice", []))


def router_status(router: Router) -> dict[str, Any]:
    (entry,) = router.json("show isis reverse-metric json")["routers"]
    return dict(entry)


def plan(router: Router, what: str) -> dict[str, Any]:
    """Through vtysh, which waits for it. `what` is "router" or "interface NAME"."""
    shown = router.vtysh(f"show isis reverse-metric plan {what} json")
    (entry,) = json.loads(shown.output)["plans"]
    return dict(entry)


def sent(router: Router, interface: str, level: int = 2) -> dict[str, Any]:
    return status(router, interface, level).get("sent") or {}


def received(router: Router, interface: str, level: int = 2) -> list[tuple[str, int, bool]]:
    """The (system ID, offset, applied) of each neighbour's TLV."""
    entries = status(router, interface, level).get("received", [])
    return sorted((entry["neighbor"], entry["metric"], entry["applied"]) for entry in entries)


def log_lines(router: Router, since: int = 0) -> list[str]:
    """What isisd has logged about Reverse Metric, from line `since` of its log."""
    lines = router.log()[since:]
    return [line for line in lines if "reverse metric" in line.lower().replace("-", " ")]


def offsets_logged(router: Router, since: int = 0) -> list[int]:
    """Each offset that the router has sent, from line `since` of its log. An end is 0."""
    lines = (line for line in log_lines(router, since) if "reverse metric to" in line)
    return [0 if " ended" in line else int(re.findall(r"offset (\d+)", line)[0]) for line in lines]


def flap(neighbour: Neighbour, seconds: float) -> int:
    """Sends 100 hellos a second, each with a new offset, and returns the last, which stays."""
    start, count = time.monotonic(), round(seconds * 100)
    for offset in range(1, count + 1):
        time.sleep(max(0.0, start + offset / 100 - time.monotonic()))
        neighbour.set_hello_tlvs(request(offset))
    return count


def metric_style(style: str) -> tuple[list[str], list[str]]:
    """Lines that take a multi-topology router to a style without it, and lines that undo that."""
    topology = "topology ipv6-unicast"
    return [f"no {topology}", f"metric-style {style}"], ["metric-style wide", topology]
