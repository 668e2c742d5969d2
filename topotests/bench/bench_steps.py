# SPDX-License-Identifier: GPL-2.0-or-later
"""How long loop-free steps take to find and to go through, and how long isisd is held meanwhile."""

import ipaddress
import sys
import time

from harness import Lab, Router, Topology, wait_for, wait_until
from harness import reverse_metric as rm
from harness.flooded import Network, one_router

from .bench_trees import keep_on_cpu, last_spf
from .figures import row, title, verdict

SECONDS_ALLOWED = {1_000: 1.0, 10_000: 10.0}
INTERVAL = 0.2


def backbone(size: int) -> Network:
    """Every link has a subnet, and the real router's two neighbours are the network's hubs."""
    network = Network.mesh(size)
    network.outside.update(range(size))
    for hub in (0, 1):
        for spoke in range(2 + hub, size, size // 10):
            network.link(hub, spoke, 5)
    links = [(a, b, metric) for a in range(size) for b, metric in network.links[a] if a < b]
    for number, (a, b, metric) in enumerate(links):
        subnet = f"{ipaddress.IPv4Address('172.16.0.0') + 2 * number}/31"
        for end in (a, b):
            network.prefixes[end].append((subnet, metric))
    return network


def search(size: int) -> None:
    with Lab(one_router(ipv6=False), "steps") as lab, backbone(size).flooded(lab):
        router = lab["r1"]
        wait_until(lambda: len(router.routes()) > 2.7 * size, timeout=300)
        wait_until(lambda: "(pending)" not in router.show("show isis summary"))
        keep_on_cpu(router)
        spf = last_spf(router).usec / 1e6
        for what in ("interface to-x", "router"):
            start = time.monotonic()
            clear_turns(router)
            offsets = rm.plan(router, what)["offsets"]
            seconds, held = time.monotonic() - start, longest_turn(router)
            cells = f"{seconds:.2f} s", f"{held * 1000:.0f} ms", f"{spf * 1000:.0f} ms"
            row(f"{size:,} routers, {what.split()[0]}", *cells, len(offsets))
            allowed = SECONDS_ALLOWED.get(size, size / 1000)
            met = seconds <= allowed and held <= 0.05
            verdict(f"at most {allowed:g} s, and 50 ms at a time", met)


def _loop_name(router: Router) -> str:
    return "event" if router.isisd.execute("show event cpu").status == 0 else "thread"


def clear_turns(router: Router) -> None:
    router.show(f"clear {_loop_name(router)} cpu")


def longest_turn(router: Router) -> float:
    """By isisd's own accounts: the longest run of a command, or of a timer of the module's."""
    rows = map(str.split, router.show(f"show {_loop_name(router)} cpu").splitlines())
    return max(int(one[6]) for one in rows if one[-1:] in (["expire"], ["vtysh_read"])) / 1e6


def sequence() -> None:
    title("A long sequence between two routers, on default timers")
    lines = [rm.RECEIVE, f"{rm.STEPS} {INTERVAL * 1000:.0f}"]
    plan = Topology(ipv6=False, fast_timers=False, isis=lines)
    for host, name in (("x", "r1"), ("y", "r2")):
        plan.host(host)
        plan.link(name, host)
    plan.link("r1", "r2")
    with Lab(plan, "steps") as lab, Network.ring(32, 10).flooded(lab):
        r1, r2 = lab["r1"], lab["r2"]
        wait_until(lambda: bool(rm.plan(r1, "interface to-r2")["wayRound"]), timeout=90)
        steps = len(rm.plan(r1, "interface to-r2")["offsets"])
        row("", "steps", "x interval", "taken", "ratio")
        ratios = []
        for line, metric in (("isis drain to-r2 600", rm.MAX), ("clear isis drain", 10)):
            start = time.monotonic()
            r1.show(line)
            wait_for(lambda: r1.metrics(r2, r1), [metric])
            taken, due = time.monotonic() - start, steps * INTERVAL
            ratios.append(taken / due)
            row(line, steps, f"{due:.2f} s", f"{taken:.2f} s", f"{ratios[-1]:.2f}x")
        verdict("at most 1.2x", max(ratios) <= 1.2)


def main(sizes: list[int]) -> None:
    title("Finding the steps, on 1.7 links for each router and a subnet for each link")
    row("", "whole plan", "longest turn", "isisd's SPF", "steps")
    for size in sizes:
        search(size)
    sequence()


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or list(SECONDS_ALLOWED))
