# SPDX-License-Identifier: GPL-2.0-or-later
"""Whether detour did worse than stock FRR in an event."""

from statistics import median_high
from typing import Any, Sequence

Result = dict[str, Any]

# The probes' spacing, the jitter of BFD and of hellos, and routers that share one processor.
ALLOWANCE = 0.35
# Stock FRR itself takes an SPF interval more or less, by the order in which two LSPs arrive. So an
# event that looks worse is played up to this often: detour's median counts, against stock's worst.
PLAYS = 3


def _limit(flow: str, stock: float) -> float:
    """TCP doubles its wait, so an outage that is a little longer can stall it twice as long."""
    return 2 * max(stock, ALLOWANCE) + ALLOWANCE if flow.startswith("tcp") else stock + ALLOWANCE


def faults(stock: Sequence[Result], ours: Sequence[Result]) -> list[str]:
    found = []
    for flow in ours[0]["outages"]:
        theirs = max(one["outages"][flow] for one in stock)
        own = median_high(one["outages"][flow] for one in ours)
        # Neither got over it, so the figures only say how long each was watched.
        is_stuck_too = any(flow in one["broken"] for one in stock)
        if own > _limit(flow, theirs) and not is_stuck_too:
            found.append(f"{flow} lost {own:.2f} s, against {theirs:.2f}")
    # Even once: a route that stays wrong is no noise.
    for key in sorted({key for one in ours for key in one["wrong"]}):
        if not any(key in one["wrong"] for one in stock):
            found.append(f"the route {key} did not come back as it was")
    return found


def stayed_broken(result: Result) -> bool:
    return bool(result["wrong"] or result["broken"])


def seconds_lost(result: Result) -> float:
    """By all probes together."""
    return float(sum(lost for flow, lost in result["outages"].items() if flow[:3] != "tcp"))
