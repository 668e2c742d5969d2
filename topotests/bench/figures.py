# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints a benchmark's figures beside their baseline and target."""


def title(text: str) -> None:
    print(f"\n{text}", flush=True)


def row(label: str, *cells: object) -> None:
    print(f"  {label:<34}" + "".join(f"{cell!s:>16}" for cell in cells), flush=True)


def verdict(target: str, met: bool) -> None:
    print(f"  target: {target}: {'met' if met else 'MISSED'}", flush=True)
