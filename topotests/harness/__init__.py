# SPDX-License-Identifier: GPL-2.0-or-later
"""Labs of real FRR routers in network namespaces, for tests, benchmarks and the demo."""

from .builds import MODULE, PATCHED, STOCK, Flavour
from .lab import Lab
from .neighbour import Neighbour
from .probes import Probes
from .router import CommandError, Router
from .topology import Topology
from .wait import holds, wait_for, wait_until

__all__ = [
    "MODULE",
    "PATCHED",
    "STOCK",
    "CommandError",
    "Flavour",
    "Lab",
    "Neighbour",
    "Probes",
    "Router",
    "Topology",
    "holds",
    "wait_for",
    "wait_until",
]
