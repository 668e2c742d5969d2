# SPDX-License-Identifier: GPL-2.0-or-later
"""Reads `show isis database detail`, whose JSON form in 8.4 drops repeated entries."""

import re
from dataclasses import dataclass, field
from typing import Optional

_LEVEL = re.compile(r"IS-IS Level-(\d) link-state database")
_HEADER = re.compile(r"(\S+\.\w\w-\w\w) +\*? +\d+ +0x(\w{8}) +0x\w{4} +(\(?) *\d+\)? +\d/\d/(\d)")
_NEIGHBOUR = re.compile(r"  (IS|Extended|MT) Reachability: (\S+) \(Metric: (\d+)\) ?(\S*)")
_PREFIX = re.compile(r"  (?:Extended |MT )?IP(?:v6)? Reachability: (\S+) \(Metric: (\d+)\)")
_TE_METRIC = re.compile(r" +Traffic Engineering Metric: (\d+)")
_TLV_TYPES = {"IS": 2, "Extended": 22, "MT": 222}


@dataclass
class Entry:
    """An IS reachability entry. `neighbour` is like 0000.0000.0002.00."""

    tlv: int
    neighbour: str
    metric: int
    topology: str
    te_metric: Optional[int] = None


@dataclass
class ShownLsp:
    """An LSP as one router shows it. `name` is like r1.00-00."""

    name: str
    level: int
    sequence: int
    purged: bool
    overloaded: bool
    entries: list[Entry] = field(default_factory=list)
    prefixes: dict[str, int] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list, repr=False)


def parse_database(text: str) -> list[ShownLsp]:
    lsps: list[ShownLsp] = []
    level = 0
    for line in text.splitlines():
        if match := _LEVEL.match(line):
            level = int(match[1])
        elif match := _HEADER.match(line):
            name, sequence, purged, overloaded = match.groups()
            lsps.append(ShownLsp(name, level, int(sequence, 16), bool(purged), overloaded == "1"))
        elif lsps and line.startswith("  "):
            _add_line(lsps[-1], line)
    return lsps


def _add_line(lsp: ShownLsp, line: str) -> None:
    lsp.lines.append(line.strip())
    if match := _NEIGHBOUR.match(line):
        lsp.entries.append(Entry(_TLV_TYPES[match[1]], match[2], int(match[3]), match[4]))
    elif match := _PREFIX.match(line):
        lsp.prefixes[match[1]] = int(match[2])
    elif match := _TE_METRIC.match(line):
        lsp.entries[-1].te_metric = int(match[1])
