# SPDX-License-Identifier: GPL-2.0-or-later
"""Waits that labs on FRR's default timers need."""

import time
from typing import Iterable

from .router import Router
from .wait import wait_until

LSP_GEN_INTERVAL = 30


def own_sequences(router: Router) -> list[str]:
    """The name and sequence number of each LSP that the router originates."""
    rows = (line.split() for line in router.show("show isis database").splitlines())
    return [f"{row[0]} {row[3]}" for row in rows if row[1:2] == ["*"]]


def wait_idle(routers: Iterable[Router], seconds: float = LSP_GEN_INTERVAL + 1) -> None:
    """Waits until none has built an LSP for that long: by default, until none would hold one."""
    watched = list(routers)
    last: list[list[str]] = []
    since = time.monotonic()

    def idle() -> bool:
        nonlocal last, since
        now = [own_sequences(router) for router in watched]
        if now != last:
            last, since = now, time.monotonic()
        time.sleep(0.3)
        return time.monotonic() - since >= seconds

    wait_until(idle, f"{watched} have been idle for {seconds} s", timeout=seconds + 120)


def hold_lsps_as_by_default(routers: Iterable[Router]) -> None:
    """Gives a lab that converged on fast timers FRR's own lsp-gen-interval, and waits it out."""
    slowed = list(routers)
    wait_idle(slowed, 2)
    for router in slowed:
        router.configure_isis(f"lsp-gen-interval {LSP_GEN_INTERVAL}")
    wait_idle(slowed)
