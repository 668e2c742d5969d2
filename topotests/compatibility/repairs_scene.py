# SPDX-License-Identifier: GPL-2.0-or-later
"""The same for fast reroute and a drain's plan, which came with format 2."""

import json

from harness import STOCK, Lab, Topology, mrt, repairs, wait_for

from .scene import keys_in, own_lsp

RECORD = "repairs.json"

_JSON_COMMANDS = [
    "show isis mrt repairs json",
    "show isis mrt routers json",
    "show isis reverse-metric plan interface to-r2 json",
    "show isis reverse-metric plan router json",
]


def topology() -> Topology:
    """r1 has repairs of several kinds, and an exit to the stock r4."""
    plan = repairs.plan_with_tunnels(isis=["mrt convergence-time 50"])
    plan.router("r4", flavour=STOCK).isis.clear()
    plan.path("r1", "r2", "r3", "r1", "r4", "r3")
    plan.link("r2", "r5")
    return repairs.protect(plan)


def wait_settled(lab: Lab) -> None:
    def kinds() -> list[str]:
        entries = (repairs.repair(lab["r1"], lab[name].loopback) for name in ("r2", "r4", "r5"))
        return [one.get("by", "") for one in entries]

    wait_for(kinds, ["tunnel"] * 3)
    wait_for(lambda: all(repairs.is_still(lab[name]) for name in ("r1", "r2", "r3")), True)


def json_keys(lab: Lab) -> set[str]:
    return {
        key
        for command in _JSON_COMMANDS
        for key in keys_in(json.loads(lab["r1"].vtysh(command).output), f"{command} ")
    }


def tunnel_sub_tlvs(lab: Lab) -> list[str]:
    lsp = own_lsp(lab, lab["r3"], "to-r1", wait_settled)
    return [value.hex() for kind, value in mrt.sub_tlvs([lsp]) if kind == mrt.TUNNEL]
