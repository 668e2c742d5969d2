# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs the sanitized daemons, and tells our findings from those in FRR's own code.

Our code is the modules, and each line that the patches add to FRR. A memory error is ours wherever
it happens. Undefined behaviour is ours if it happens in our code or in a call from a module, and
a leak if any frame of the allocation is our code.
"""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from harness import MODULE, STOCK, Flavour
from harness.builds import BUILD, STOCK_ROOT

_SANITIZED = BUILD / "sanitize"
_PATCHES = BUILD.parent / "frr-patches"
_FRR_LINE = re.compile(r"\bsrc/(\w+/[\w/.-]+\.[ch]):(\d+)")
_MODULE = re.compile(r"-plugin/|detour::|detour\w*\.so|<unknown module>")
_LEAK = re.compile(r"^(?:Direct|Indirect) leak of .*?\n\n", re.MULTILINE | re.DOTALL)
_UNDEFINED = re.compile(r"^(.*): runtime error: .*\n(?:(?!.*: runtime error: ).+\n)*", re.MULTILINE)
_ALLOCATOR = re.compile(r"libsanitizer|libasan|lib/memory\.c")


def sanitized_flavour(directory: Path, stock: bool) -> Flavour:
    """Each isisd and zebra reports to a file of its own there. The rest are the plain programs."""
    plain, programs = MODULE, f"{_SANITIZED}/stage/sbin"
    if stock:
        plain, programs = STOCK, f"{_SANITIZED}/stock/usr/lib/frr"
    exports = "".join(
        f'export {name}="{value}"\n'.replace(str(STOCK_ROOT), f"{_SANITIZED}/stock")
        for name, value in plain.environment.items()
    )
    on_error = "halt_on_error=0" if stock else "abort_on_error=1"
    (directory / "mgmtd").symlink_to(plain.daemons / "mgmtd")
    for name in ("isisd", "zebra"):
        (directory / name).write_text(
            f"#!/bin/sh\n{exports}"
            f"export ASAN_OPTIONS={on_error}:disable_coredump=1:allow_user_segv_handler=0\n"
            "export LSAN_OPTIONS=exitcode=0:log_threads=1 UBSAN_OPTIONS=print_stacktrace=1\n"
            f'exec "{programs}/{name}" "$@" 2>>"{directory}/{name}-$$.report"\n'
        )
        (directory / name).chmod(0o755)
    return replace(plain, name="sanitized", daemons=directory)


@cache
def _added_lines() -> set[tuple[str, str]]:
    """The (file, text) of each line that a patch of any release adds."""
    added = set()
    for patch in _PATCHES.glob("*/*.patch"):
        name = ""
        for line in patch.read_text().splitlines():
            if line.startswith("+++ b/"):
                name = line[6:]
            elif line.startswith("+"):
                added.add((name, line[1:]))
    return added


@cache
def _source(name: str) -> list[str]:
    return (_SANITIZED / "frr/src" / name).read_text(errors="replace").split("\n")


def _is_ours(text: str) -> bool:
    return bool(_MODULE.search(text)) or any(
        (name, _source(name)[int(number) - 1]) in _added_lines()
        for name, number in _FRR_LINE.findall(text)
        if name.split("/")[0] in ("isisd", "lib", "zebra")
    )


@dataclass
class Findings:
    stock: bool
    ours: list[str] = field(default_factory=list)
    frrs: Counter[str] = field(default_factory=Counter)
    leak_checks: int = 0

    def _blames_us(self, text: str) -> bool:
        return not self.stock and _is_ours(text)

    def add(self, report: str) -> None:
        self.leak_checks += "==Processing thread" in report
        if self.stock:
            self.frrs.update(re.findall(r"SUMMARY: AddressSanitizer: (\D.*)", report))
        elif re.search(r"ERROR: AddressSanitizer|Sanitizer has encountered|CHECK failed", report):
            self.ours.append(report)
        for found in _UNDEFINED.finditer(report):
            trace, place = found[0], found[1]
            if not _FRR_LINE.search(place) or self._blames_us(place) or _MODULE.search(trace):
                self.ours.append(trace)
            else:
                self.frrs[f"undefined behaviour at {place.partition('src/')[2]}"] += 1
        for leak in _LEAK.findall(report):
            if self._blames_us(leak):
                self.ours.append(leak)
            elif leak.startswith("Direct"):
                frames = [frame for frame in leak.splitlines()[1:] if not _ALLOCATOR.search(frame)]
                self.frrs["leak from " + " ".join(frames[0].split()[3:4] or ["a library"])] += 1


def read_findings(directory: Path, stock: bool) -> Findings:
    findings = Findings(stock)
    for report in sorted(directory.glob("*.report")):
        findings.add(report.read_text(errors="replace"))
    return findings
