# SPDX-License-Identifier: GPL-2.0-or-later
"""Counts the verdicts in result directories, and prints `N passed, N failed`.

Each runner leaves NAME.status, holding its exit status, and may leave JUnit reports named
NAME.xml or NAME.GROUP.xml. A skipped test proved nothing, so it counts as failed.
"""

import sys
import textwrap
from pathlib import Path
from typing import Iterator, NamedTuple
from xml.etree import ElementTree


class Verdict(NamedTuple):
    name: str
    passed: bool
    reason: str = ""


def reason_in(fault: ElementTree.Element) -> str:
    """Short, so that the end of a run's output explains every failure."""
    return textwrap.shorten(fault.get("message") or fault.text or "", 400, placeholder=" ...")


def cases_in(report: Path) -> Iterator[Verdict]:
    try:
        cases = list(ElementTree.parse(report).iter("testcase"))
    except ElementTree.ParseError:
        yield Verdict(f"{report.name} is unreadable", False)
        return
    for case in cases:
        found = [child for child in case if child.tag in ("failure", "error", "skipped")]
        faults = [fault.tag for fault in found]
        if case.get("status") == "notrun":
            faults.append("disabled")
        name = " ".join(filter(None, [case.get("classname"), case.get("name"), *faults[:1]]))
        yield Verdict(name, not faults, reason_in(found[0]) if found else "")


def verdicts_of(runner: Path) -> list[Verdict]:
    """A runner's cases; and the runner itself if it has none, or failed when none of them did."""
    reports = sorted(runner.parent.glob(f"{runner.stem}.*xml"))
    verdicts = [verdict for report in reports for verdict in cases_in(report)]
    status = runner.read_text().strip()
    if not verdicts or (status != "0" and all(verdict.passed for verdict in verdicts)):
        verdicts.append(Verdict(f"exit status {status}", status == "0"))
    return verdicts


def main(directories: list[str]) -> int:
    passed = failed = 0
    for directory in directories:
        for runner in sorted(Path(directory).rglob("*.status")):
            for verdict in verdicts_of(runner):
                if verdict.passed:
                    passed += 1
                else:
                    failed += 1
                    print(f"FAILED {runner.relative_to(directory).with_suffix('')}: {verdict.name}")
                    if verdict.reason:
                        print(f"    {verdict.reason}")
    print(f"{passed} passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
