# SPDX-License-Identifier: GPL-2.0-or-later
"""A pytest plugin that fits FRR's topotests to our builds, and spares the host's sysctls."""

import importlib
from typing import Any

from harness.framework import wait_for_new_namespaces

_topotest: Any = importlib.import_module("lib.topotest")
_topotest.fix_host_limits = lambda: None
# The LDP tests ask for MPLS, but ldpd forms its sessions without it.
_topotest.module_present = lambda module, load=True: True

_topogen: Any = importlib.import_module("lib.topogen")
# It insists on every daemon, and Debian's package lacks pim6d.
_topogen.diagnose_env = lambda rundir: True


class _PatientNetwork(_topogen.Mininet):  # type: ignore[misc]
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        wait_for_new_namespaces(self)


_topogen.Mininet = _PatientNetwork
