# SPDX-License-Identifier: GPL-2.0-or-later
"""Compares FRR's own test results on two builds: compare.py DIRECTORY SUITE...

The reports are DIRECTORY/SUITE/{stock,patched}/report.xml.
"""

import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcomes(report: Path) -> dict[str, str]:
    if not report.exists():
        return {}
    found: dict[str, str] = {}
    for case in ElementTree.parse(report).iter("testcase"):
        faults = [child.tag for child in case if child.tag in ("failure", "error", "skipped")]
        found[f"{case.get('classname')}.{case.get('name')}"] = "+".join(faults) or "passed"
    return found


def summary(results: dict[str, str]) -> str:
    counts = sorted(Counter(results.values()).items())
    return ", ".join(f"{count} {outcome}" for outcome, count in counts) or "no results"


def agrees(suite: Path) -> bool:
    """Two builds on which nothing passes agree, but prove nothing."""
    stock, patched = (outcomes(suite / build / "report.xml") for build in ("stock", "patched"))
    if not (suite / "stock").exists():
        print(f"{suite.name}: patched {summary(patched)}")
        return set(patched.values()) - {"skipped"} == {"passed"}
    print(f"{suite.name}: stock {summary(stock)}; patched {summary(patched)}")
    for name in sorted(stock.keys() | patched.keys()):
        if stock.get(name) != patched.get(name):
            print(f"  DIFFERS {name}: stock {stock.get(name)}, patched {patched.get(name)}")
        elif stock[name] not in ("passed", "skipped"):
            print(f"  fails on both: {name}")
    return stock == patched and "passed" in stock.values()


if __name__ == "__main__":
    verdicts = [agrees(Path(sys.argv[1], suite)) for suite in sys.argv[2:]]
    sys.exit(0 if verdicts and all(verdicts) else 1)
