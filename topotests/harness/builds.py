# SPDX-License-Identifier: GPL-2.0-or-later
"""Where the FRR builds are. Each DETOUR_* variable overrides one directory under build/."""

import os
import sysconfig
from dataclasses import dataclass, field
from pathlib import Path

BUILD = Path(__file__).resolve().parents[2] / "build"


def _directory(variable: str, default: str) -> Path:
    return Path(os.environ.get(variable) or BUILD / default).resolve()


STAGE = _directory("DETOUR_STAGE", "stage")
STOCK_ROOT = _directory("DETOUR_STOCK", "stock")
FRR_SOURCE = _directory("DETOUR_FRR_SOURCE", "frr/src")
LOGS = _directory("DETOUR_LOGS", "topotests")
EMULATOR = _directory("DETOUR_EMULATOR", "emulator")
# Debian's vtysh uses PAM, and the package's PAM file is not installed.
_NO_PAM = "username root nopassword\n"


@dataclass(frozen=True)
class Flavour:
    """One way to run a router: which binaries, and whether isisd loads the module."""

    name: str
    daemons: Path
    vtysh: Path
    isisd_options: tuple[str, ...] = ()
    environment: dict[str, str] = field(default_factory=dict, compare=False)
    vtysh_conf: str = ""


MODULE = Flavour("module", STAGE / "sbin", STAGE / "bin/vtysh", ("-M", "detour"))
PATCHED = Flavour(
    "patched", STAGE / "sbin", STAGE / "bin/vtysh", vtysh_conf=_NO_PAM * (STAGE == STOCK_ROOT)
)
STOCK = Flavour(
    "stock",
    STOCK_ROOT / "usr/lib/frr",
    STOCK_ROOT / "usr/bin/vtysh",
    environment={
        "LD_LIBRARY_PATH": f"{STOCK_ROOT}/usr/lib/{sysconfig.get_config_var('MULTIARCH')}/frr"
    },
    vtysh_conf=_NO_PAM,
)
