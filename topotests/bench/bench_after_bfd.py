# SPDX-License-Identifier: GPL-2.0-or-later
"""How long a BGP table stays on a next hop that BFD has found dead, while the carrier is up.

r1 -- r2 is the link. The way round is r3, a loop-free alternate, or else an equal-cost twin.
"""

import ipaddress
import time
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from harness import Lab, Probes, Router, Topology, repairs, wait_until
from harness.bgp import Speaker, many_prefixes
from harness.failures import Failure, failing

from .bench_standby import LFA, kernel_routes, milliseconds
from .figures import row, title, verdict

PROBED = 12  # Enough that some take each of two equal-cost links.
AFTERWARDS = 10


class Case(NamedTuple):
    size: int
    ipv6: bool = False

    @property
    def target(self) -> float:
        return 0.1 if self.ipv6 else 0.02


CASES = [Case(1_000), Case(100_000, ipv6=True), Case(1_000_000)]


def topology(equal_cost: bool) -> Topology:
    plan = Topology(standby=True, isis=["log-adjacency-changes"])
    plan.router("r1", daemons=["bgpd"])
    plan.link("r1", "r2", config={"r1": [LFA]})
    if equal_cost:
        plan.link("r1", "r2")
    else:
        plan.path("r1", "r3", "r2")
    return repairs.add_bfd(plan, multiplier=10)


def count_routes(router: Router, ipv6: bool) -> int:
    if not ipv6:
        return kernel_routes(router)
    return int(Path(f"/proc/{router.pid}/net/rt6_stats").read_text().split()[3], 16)


def make_reachable(lab: Lab, addresses: list[str]) -> None:
    far = lab["r2"].interfaces.get("to-r3")
    for address in addresses:
        lab["r2"].ip(f"address add {address} dev stub")
        if far:
            lab["r3"].ip(f"route add {address} via {far.ipv6 if ':' in address else far.ipv4}")


def measure(case: Case, equal_cost: bool) -> tuple[float, int]:
    """Seconds from isisd's log line to the end of the longest gap, and probes lost after that."""
    prefixes = many_prefixes(case.size, case.ipv6)
    places = sorted({index * (case.size - 1) // (PROBED - 1) for index in range(PROBED)})
    addresses = [str(ipaddress.ip_network(prefixes[index])[1]) for index in places]
    with Lab(topology(equal_cost), "bench") as lab, Speaker(lab["r2"], lab["r1"]) as speaker:
        r1 = lab["r1"]
        lab["r2"].ip("link add stub up type bridge")
        make_reachable(lab, addresses)
        wait_until(lambda: equal_cost or repairs.standby(r1, lab["r2"].loopback6))
        wanted = count_routes(r1, case.ipv6) + case.size * (1 if equal_cost else 2)
        speaker.announce(prefixes)
        wait_until(lambda: count_routes(r1, case.ipv6) >= wanted, "all routes are in", timeout=600)
        wait_until(lambda: r1.show("show bfd peers brief", "bfdd").count(" up") == 2)
        log = r1.directory / "precise.log"  # The command line's has whole seconds.
        r1.isisd.execute("configure", f"log file {log}")
        time.sleep(5)
        with Probes(r1, lab["r2"], addresses, rate=1000) as probes:
            with failing(lab, Failure((r1.interfaces["to-r2"],))):
                wait_until(lambda: "from Up to Down" in log.read_text())
                time.sleep(AFTERWARDS)
        line = next(line for line in log.read_text().splitlines() if "from Up to Down" in line)
        r1.daemons["zebra"].stop(kill=True)  # Removing a million routes would take minutes.
    logged = datetime.strptime(line[:23], "%Y/%m/%d %H:%M:%S.%f").timestamp()
    noticed = logged - time.time() + time.monotonic()
    reports = [report for report in map(probes.report, addresses) if report.lost]
    switched = max(report.lost_at[0] + report.longest_gap for report in reports)
    later = sum(when > switched for report in reports for when in report.lost_at)
    return max(0.0, switched - noticed), later


def main() -> None:
    title("From BFD's finding a failure until the last route has left the dead next hop")
    row("routes", "to a standby", "to equal cost", "lost later")
    met = True
    for case in CASES:
        delays, later = zip(*(measure(case, equal_cost) for equal_cost in (False, True)))
        row(f"{case.size:,} IPv{6 if case.ipv6 else 4}", *map(milliseconds, delays), sum(later))
        met = met and max(delays) <= case.target
    verdict("at most 20 ms for IPv4, and 100 ms for IPv6", met)


if __name__ == "__main__":
    main()
