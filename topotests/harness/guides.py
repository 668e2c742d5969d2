# SPDX-License-Identifier: GPL-2.0-or-later
"""The code blocks of the operator's guides, to be pasted into a lab."""

import re
from pathlib import Path

from .router import Router

GUIDES = Path(__file__).parents[2] / "docs" / "operator"


def blocks(guide: str) -> list[str]:
    return re.findall(r"^```\n(.*?)^```", (GUIDES / guide).read_text(), re.DOTALL | re.MULTILINE)


def run_in_shell(router: Router, script: str) -> None:
    vtysh = " ".join(router.vtysh_command)
    router.must_run("sh", "-ec", f'vtysh() {{ {vtysh} "$@"; }}\n{script}')
