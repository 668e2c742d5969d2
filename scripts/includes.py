# SPDX-License-Identifier: GPL-2.0-or-later
"""Checks that includes run one way: no cycle of files, and none against the order of the layers.

A header and the source of the same name count as one file.
"""

import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

ROOTS = [Path(__file__).resolve().parents[1] / name for name in ("isisd-plugin", "zebra-plugin")]

# Directories, and what their files may not include.
FORBIDDEN = {
    r"(?!frr/|daemon/)": r"frr/",
    r"(?!standby/|daemon/)": r"standby/",
    r"(?!daemon/)": r"daemon/",
    r"(standby|daemon)/": r"(frr/)?(mrt|fast_reroute|reverse_metric)/",
    r"(common|wire|topology)/": r"(mrt|fast_reroute|reverse_metric)/",
    r"(frr/)?mrt/": r"(frr/)?(fast_reroute|reverse_metric)/",
    r"(frr/)?fast_reroute/": r"(frr/)?reverse_metric/",
    r"(frr/)?mrt/island/": r"(frr/)?mrt/(trees|forwarding)/",
    r"(frr/)?mrt/trees/": r"(frr/)?mrt/forwarding/",
}


def read_includes() -> dict[str, set[str]]:
    graph: dict[str, set[str]] = {}
    for root, path in ((root, path) for root in ROOTS for path in root.rglob("*.[ch]*")):
        name = str(path.relative_to(root).with_suffix(""))
        included = re.findall(r'^#include "(.*)\.h(?:pp)?"', path.read_text(), re.MULTILINE)
        graph.setdefault(name, set()).update(set(included) - {name})
    return graph


def main() -> int:
    graph = read_includes()
    faults = [
        f"{name} may not include {other}"
        for name, others in graph.items()
        for other in others
        for layer, above in FORBIDDEN.items()
        if re.match(layer, name) and re.match(above, other)
    ]
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as cycle:
        faults.append("these include each other: " + ", ".join(cycle.args[1]))
    for fault in sorted(faults):
        print(fault)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
