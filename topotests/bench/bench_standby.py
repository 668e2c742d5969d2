# SPDX-License-Identifier: GPL-2.0-or-later
"""The gap that a failure leaves with many routes behind the link, and what standby routes cost.

r1 -- r2 is the link, and r3 the way round: a loop-free alternate, or for MRT one that is not.
"""

import re
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Iterator, NamedTuple

from harness import MODULE, STOCK, Lab, Probes, Router, Topology, guest, repairs, tlvs, wait_until
from harness.bgp import Speaker, many_prefixes

from .bench_failure_gap import FASTEST
from .figures import row, title, verdict

SIZES = (10, 10_000, 100_000)
BY_BGP = 100_000
EVERY_PREFIX = "64.0.0.0/6"
LFA = "isis fast-reroute lfa"


class Setup(NamedTuple):
    name: str
    detour: bool = False
    lfa: bool = False
    mrt: bool = False


STANDBY = Setup("standby, LFA", detour=True, lfa=True)
MRT = Setup("standby, MRT", detour=True, mrt=True)
FAST = Setup("stock, fastest")
STOCK_LFA = Setup("and with LFA", lfa=True)


def topology(setup: Setup) -> Topology:
    plan = (
        repairs.plan_with_tunnels(ipv6=False) if setup.mrt else Topology(ipv6=False, standby=True)
    )
    plan.flavour = MODULE if setup.detour else STOCK
    plan.isis = ["log-adjacency-changes", *[FASTEST] * (not setup.detour)]
    # The harness turns next-hop objects off on stock routers, and users do not.
    plan.router("r1", daemons=["bgpd"], config=["zebra nexthop kernel enable"])
    plan.host("x")
    plan.link("r2", "x")
    plan.link("r1", "r2", config={"r1": [LFA] * setup.lfa})
    plan.link("r1", "r3")
    plan.link("r3", "r2", 30 if setup.mrt else 10)
    return repairs.protect(plan) if setup.mrt else plan


def kernel_routes(router: Router) -> int:
    return int(
        re.findall(r"Prefixes: +(\d+)", Path(f"/proc/{router.pid}/net/fib_triestat").read_text())[0]
    )


def probed(size: int) -> list[str]:
    prefixes = many_prefixes(size)
    return [prefixes[index].replace("0/24", "1") for index in (0, size // 3, size // 2, -1)]


@contextmanager
def filled(lab: Lab, setup: Setup, size: int) -> Iterator[float]:
    """Puts the routes behind r2, and gives the seconds until r1's kernel had them all."""
    r1, r2, r3 = lab["r1"], lab["r2"], lab["r3"]
    prefixes = many_prefixes(size)
    r1.must_run("sh", "-c", "echo 0 | tee /proc/sys/net/ipv4/conf/*/ignore_routes_with_linkdown")
    r2.ip(*(f"route add local {address} dev lo" for address in probed(size)))
    r3.ip(f"route add {EVERY_PREFIX} via {r2.interfaces['to-r3'].ipv4}")
    wait_until(lambda: not setup.detour or repairs.standby(r1, r2.loopback))
    wanted = kernel_routes(r1) + size * (2 if setup.detour else 1)
    with ExitStack() as running:
        x = running.enter_context(lab.neighbour("x"))
        speaker = running.enter_context(Speaker(r2, r1)) if size >= BY_BGP else None
        time.sleep(2)
        started = time.monotonic()
        if speaker:
            speaker.announce(prefixes)
        else:
            fragments = tlvs.fragments(tlvs.ip_reach((prefix, 10) for prefix in prefixes))
            x.flood(
                (f"{x.system_id}.00-{number:02x}", body) for number, body in enumerate(fragments, 1)
            )
        wait_until(lambda: kernel_routes(r1) >= wanted, "all routes are in", timeout=400)
        yield time.monotonic() - started


def probes_across(lab: Lab, size: int) -> Probes:
    return Probes(
        lab["r1"], lab["r2"], probed(size), rate=200 if guest.SHARED else 1000, seconds=300
    )


def wait_moved(lab: Lab, probes: Probes) -> None:
    """Until zebra's own routes lead round, and the standby routes have gone."""
    r1 = lab["r1"]

    def has_moved(address: str) -> bool:
        route = r1.must_run("ip", "route", "show", "match", address).splitlines()
        return len(route) == 1 and "to-r3" in route[0] and repairs.PROTOCOL not in route[0]

    time.sleep(2)  # Looking takes the kernel's lock, and must not lengthen the gap.
    wait_until(lambda: all(map(has_moved, probes.addresses)), "the routes have moved", timeout=250)
    probes.wait_sent(100)


class Figures(NamedTuple):
    gap: float
    install: float
    zebra_kib: int


def cut_link(setup: Setup, size: int) -> Figures:
    with Lab(topology(setup), "bench") as lab, filled(lab, setup, size) as install:
        time.sleep(3)
        memory = lab["r1"].daemons["zebra"].resident_kib()
        with probes_across(lab, size) as probes:
            probes.wait_sent(100)
            lab["r2"].set_link("to-r1", False)
            wait_moved(lab, probes)
        return Figures(
            max(probes.report(one).longest_gap for one in probes.addresses), install, memory
        )


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:,.0f} ms"


def compare_gaps(setups: list[Setup]) -> list[Figures]:
    """The first is ours. Returns each one's figures for the largest table."""
    title("Longest gap when a link loses carrier, by the routes behind it; the last are BGP's")
    row("routes", *(setup.name for setup in setups))
    results = []
    for size in SIZES:
        results.append([cut_link(setup, size) for setup in setups])
        row(f"{size:,}", *(milliseconds(one.gap) for one in results[-1]))
    verdict("at most 50 ms", all(ours.gap <= 0.05 for ours, *_ in results))
    met = all(ours.gap <= 0.1 * min(one.gap for one in stock) for ours, *stock in results)
    verdict("at most 0.1x of stock's", met)
    return results[-1]


def with_lfa() -> None:
    ours, _, stock = compare_gaps([STANDBY, FAST, STOCK_LFA])

    title(f"Installing {SIZES[-1]:,} routes that have backups")
    row("", "stock", "with standbys", "ratio")
    row(
        "time",
        *map(milliseconds, (stock.install, ours.install)),
        f"{ours.install / stock.install:.2f}x",
    )
    row(
        "zebra's resident KiB",
        stock.zebra_kib,
        ours.zebra_kib,
        f"{ours.zebra_kib / stock.zebra_kib:.2f}x",
    )
    verdict("at most 2x the time", ours.install <= 2 * stock.install)


def with_mrt() -> None:
    if guest.is_needed(topology(MRT)):
        sys.exit(
            guest.run([sys.executable, "-m", "bench.bench_standby", "mrt"], topology(MRT), "bench")
        )
    compare_gaps([MRT, FAST])


PARTS = {"lfa": with_lfa, "mrt": with_mrt}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
