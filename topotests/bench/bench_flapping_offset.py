# SPDX-License-Identifier: GPL-2.0-or-later
"""What a neighbour that changes its offset 100 times a second causes, on default timers."""

import time

from harness import STOCK, Lab, Neighbour, Router, Topology, wait_for
from harness import reverse_metric as rm

from .figures import row, title, verdict

SECONDS = 25
LSP_GEN_INTERVAL = 30


def topology() -> Topology:
    plan = Topology(ipv6=False, fast_timers=False)
    plan.router("r1", isis=[rm.RECEIVE])
    plan.router("r2", flavour=STOCK)
    plan.host("x")
    plan.path("r1", "x", "r2")
    return plan


def measure(router: Router, neighbour: Neighbour, applies: bool) -> tuple[int, int, float, float]:
    """LSPs, log lines, CPU seconds, and the time until the last offset is advertised."""
    mark, logged = neighbour.port.mark(), len(router.log())
    cpu, start = router.isisd.cpu_seconds(), time.monotonic()
    last = rm.flap(neighbour, SECONDS)
    wait_for(lambda: router.metrics(router, neighbour), [10 + last * applies])
    elapsed, cpu = time.monotonic() - start, router.isisd.cpu_seconds() - cpu
    time.sleep(0.5)
    lsps = {lsp.sequence for lsp in neighbour.port.lsps(mark, router.system_id)}
    return len(lsps), len(router.log()) - logged, cpu, elapsed


def main() -> None:
    title(f"A new offset in each of 100 hellos a second for {SECONDS} s, default timers")
    with Lab(topology(), "bench") as lab:
        pairs = [(router, lab.neighbour("x", f"to-{router}")) for router in lab.routers.values()]
        for router, neighbour in pairs:
            wait_for(lambda: router.metrics(router, neighbour), [10], timeout=90)
        ours, stock = measure(*pairs[0], applies=True), measure(*pairs[1], applies=False)
    lsps, lines, cpu, elapsed = ours
    minutes = int(elapsed // 60) + 1
    allowed = rm.LSP_BUDGET * minutes + int(elapsed // LSP_GEN_INTERVAL) + 1
    row("", "detour", "stock (ignores)", "allowed")
    row("LSPs", lsps, stock[0], allowed)
    row("log lines", lines, stock[1], rm.LOG_BUDGET * minutes)
    row("CPU", f"{cpu:.2f} s", f"{stock[2]:.2f} s")
    row("last offset advertised after", f"{elapsed - SECONDS:.1f} s")
    verdict("within both budgets", lsps <= allowed and lines <= rm.LOG_BUDGET * minutes)


if __name__ == "__main__":
    main()
