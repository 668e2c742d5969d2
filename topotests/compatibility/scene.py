# SPDX-License-Identifier: GPL-2.0-or-later
"""A lab in which most of what can be shown is shown, and readers for what a release promises."""

import json
import re
from pathlib import Path
from typing import Any, Callable, Iterator

from harness import Lab, Router, Topology, colours, pdu, wait_for
from harness import reverse_metric as rm

RECORDS = Path(__file__).parent / "formats"
SENDER = "r4"

_JSON_COMMANDS = [
    "show isis reverse-metric json",
    *(f"show isis mrt {words} json" for words in ("", "routers", "routes", "coverage", "prefixes")),
    "show isis mrt next-hops json",
    "show isis mrt next-hops from r3 to r2 json",
    "show isis mrt path r1 r3 json",
    "show isis mrt path r1 r5 json",
]
_OTHER_COMMANDS = [
    "show isis mrt graph to r3",
    "show isis vrf all mrt prefixes from r2 10.0.0.0/8",
    "show isis vrf default reverse-metric interface lan",
    "debug isis mrt",
    "no debug isis reverse-metric",
    "clear isis drain to-r2 vrf default",
    "clear isis drain",
]
_MODELS = ["frr-interface", "frr-isisd", "frr-isisd-reverse-metric", "frr-isisd-mrt"]
_OURS = re.compile("reverse-metric|/mrt|exclude-max-metric")
_OUR_HELLO_TLVS = (rm.RFC_TYPE, rm.DRAFT_TYPE)


def topology() -> Topology:
    """r4 sends one of each TLV. r5 hangs off r2, and r6 has no MRT."""
    plan = Topology(isis=[rm.RECEIVE, colours.PROFILE])
    plan.router(
        SENDER, isis=["mrt convergence-time 50", "mrt profile 0 priority 9", "mrt profile 9"]
    )
    plan.router("r6").isis.clear()
    draft = f"{rm.DRAIN} dialect draft"
    plan.link("r1", "r2")
    plan.link("r2", "r5")
    plan.link("r3", "r6")
    plan.lan("lan", ["r1", "r2", "r3"], dis="r1", config={"r2": [f"{rm.DRAIN} 5"]})
    plan.link("r4", "r1", config={"r4": [f"{rm.DRAIN} 50 allow-unreachable te-metric 5"]})
    refusal = {"r4": [f"{rm.DRAIN} receive ignore"], "r2": [f"{rm.DRAIN} 3 inbound-only"]}
    plan.link("r4", "r2", config=refusal)[0].config.append("isis mrt ineligible")
    plan.link("r4", "r3", config={"r4": [draft, f"{rm.DRAIN} 70"], "r3": [draft]})
    return colours.add_addresses(plan, ["r1", "r2", "r3", "r4", "r5"])


def wait_settled(lab: Lab) -> None:
    """Until the other routers have acted on all that the sender says."""
    r1, sender = lab["r1"], lab[SENDER]
    addresses = [
        colours.address(sender, one, family) for one in colours.COLOURS for family in (4, 6)
    ]

    def view() -> dict[str, Any]:
        (island,) = r1.json("show isis mrt json")["islands"]
        return {
            "metrics": [r1.metrics(lab[name], sender) for name in ("r1", "r2", "r3")],
            "island": (len(island["routers"]), "holdRemainingMs" in island),
            "on eligible links": all(
                lab["r2"].via(one) not in ([], ["to-r4"]) for one in addresses
            ),
        }

    wait_for(view, {"metrics": [[60], [10], [80]], "island": (5, False), "on eligible links": True})


def keys_in(value: Any, path: str) -> Iterator[str]:
    if isinstance(value, dict):
        for key, inner in value.items():
            is_data = re.search("[.:]", key)  # A system ID or a prefix.
            yield from keys_in(inner, f"{path}.{'*' if is_data else key}")
    elif isinstance(value, list):
        for inner in value:
            yield from keys_in(inner, f"{path}[]")
    else:
        yield f"{path}: {type(value).__name__}"


def json_keys(lab: Lab) -> set[str]:
    """Each leaf's command, path and type. Every command must succeed."""
    viewers = ("r1", "r2", SENDER)
    lab["r1"].show("isis drain to-r2 600")
    wait_for(lambda: rm.drain(lab["r1"], "to-r2"), "drained")

    def is_moving() -> bool:
        shown = (lab[name].show(line) for name in viewers for line in _JSON_COMMANDS[1:4])
        return any(re.search("holdRemainingMs|waiting", text) for text in shown)

    wait_for(is_moving, False)
    found = {
        key
        for name in viewers
        for command in _JSON_COMMANDS
        for key in keys_in(json.loads(lab[name].show(command)), " ".join(command.split()) + " ")
    }
    for command in _OTHER_COMMANDS:
        lab["r1"].show(command)
    return found


def yang_paths(router: Router) -> set[str]:
    """Each of our schema nodes, and its access, keys, type, enumerators and default."""
    found = set()
    for model in _MODELS:
        above: dict[int, str] = {}
        text = re.sub(
            r'description\s+"[^"]*";', "", router.show(f"show yang module {model} compiled")
        )
        for indent, keyword, argument in re.findall(
            r"^( *)(\S+) (.*?)(?: {|;)$", text, re.MULTILINE
        ):
            above = {depth: name for depth, name in above.items() if depth < len(indent)}
            path = "".join(above.values())
            if keyword in ("container", "list", "leaf", "leaf-list", "notification"):
                above[len(indent)] = f"/{argument}"
            elif keyword in ("config", "key", "type", "enum", "default") and _OURS.search(path):
                found.add(f"{path}: {keyword} {argument}")
    return found


def wire(lab: Lab) -> dict[str, str]:
    """In hexadecimal: our TLVs in the sender's hellos on each link, and the TLVs of its LSP."""
    sender = lab[SENDER]
    sent = {}
    for name in sender.interfaces:
        with lab.capture(SENDER, name) as capture:
            wait_for(lambda: bool(capture.hellos(source=sender.system_id)), True)
            items = capture.hellos(source=sender.system_id)[-1].tlvs
        sent[name] = _hexadecimal([item for item in items if item.type in _OUR_HELLO_TLVS])
    sent["lsp"] = _hexadecimal(own_lsp(lab, sender, "to-r1", wait_settled).tlvs)
    return sent


def own_lsp(lab: Lab, sender: Router, interface: str, settle: Callable[[Lab], None]) -> pdu.Lsp:
    """As it crosses that link."""
    with lab.capture(sender.name, interface) as capture:
        # Any change makes it send the LSP again.
        sender.configure_isis("set-overload-bit")
        wait_for(lambda: bool(_lsps(capture.heard(), sender, overloaded=True)), True)
        since = capture.mark()
        sender.configure_isis("no set-overload-bit")
        wait_for(lambda: bool(_lsps(capture.heard(since), sender, overloaded=False)), True)
        settle(lab)
        return _lsps(capture.heard(since), sender, overloaded=False)[-1]


def _lsps(heard: list[pdu.Pdu], origin: Router, overloaded: bool) -> list[pdu.Lsp]:
    lsps = (one for one in heard if isinstance(one, pdu.Lsp) and one.source == origin.system_id)
    return [lsp for lsp in lsps if bool(lsp.raw[26] & 0x04) == overloaded]


def _hexadecimal(items: list[Any]) -> str:
    return " ".join(bytes([kind, len(value), *value]).hex() for kind, value in items)
