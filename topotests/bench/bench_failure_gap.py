# SPDX-License-Identifier: GPL-2.0-or-later
"""The longest gap in a red-and-blue stream across a failure, beside that of an ordinary stream."""

import subprocess
import time
from functools import partial
from typing import Callable, NamedTuple

from harness import Lab, Router, Topology, colours, wait_until
from harness.mesh_probes import MeshProbes
from harness.node import Node
from harness.timers import wait_idle

from .figures import row, title, verdict

INTERVAL = 0.005
SECONDS = 3.5  # Well beyond the default convergence time, and the move to the new trees.
MOST_GAP = 0.050
MOST_SHARE = 0.1

# No router is next to two failures, so none has to wait for the LSP that an earlier one caused.
FAILURES = {
    "link r6-r7": ("r6", ["to-r7"]),
    "link r1-r8": ("r1", ["to-r8"]),
    "link r5-r9": ("r5", ["to-r9"]),
    "router r3": ("r3", ["to-r2", "to-r4"]),
}
FASTEST = "spf-delay-ietf init-delay 0 short-delay 0 long-delay 0 holddown 0 time-to-learn 0"
DEFAULT_LSP_INTERVAL = 30


class Gaps(NamedTuple):
    """The longest of any pair of routers, in seconds. One shorter than `pause` can go unseen."""

    merged: float
    ordinary: float
    pause: float


def wait_whole(lab: Lab) -> None:
    links = colours.link_count(lab.topology)
    wait_until(lambda: colours.agree_on_links(lab.routers.values(), links), timeout=120)


def use_default_timers(lab: Lab) -> None:
    """Hello timers play no part, since each failure is a loss of carrier."""
    for router in lab.routers.values():
        router.configure_isis("no spf-delay-ietf", "no spf-interval", "no lsp-gen-interval")
    wait_idle(lab.routers.values())  # The network is idle, which suits the baseline best.


def measure(lab: Lab, failed: Router, interfaces: list[str]) -> Gaps:
    streams: dict[str, Callable[[Node], str]] = {"ordinary": lambda node: node.loopback}
    streams |= {colour: partial(colours.address, colour=colour) for colour in colours.COLOURS}
    whole_router = len(interfaces) == len(failed.interfaces)
    ends = [router for router in lab.routers.values() if router is not failed or not whole_router]
    before = {router: colours.computations(router) for router in ends}

    def has_moved(router: Router) -> bool:
        return colours.computations(router) > before[router] and colours.is_still(router)

    with MeshProbes(ends, streams) as probes:
        wait_until(probes.round_is_whole)
        first = len(probes.sent_at)
        with failed.popen(["ip", "-batch", "-"], stdin=subprocess.PIPE) as cut:
            assert cut.stdin
            cut.stdin.write("".join(f"link set {interface} down\n" for interface in interfaces))
            cut.stdin.close()
            quiet_until, unmoved = time.monotonic() + SECONDS, list(ends)
            while not probes.round_is_whole() or unmoved:
                late = time.monotonic() - quiet_until
                assert late < 3 * DEFAULT_LSP_INTERVAL, "traffic never came back"
                # Asking a router delays the next round, so only one is asked, and not too soon.
                if late > 0 and unmoved and has_moved(unmoved[-1]):
                    unmoved.pop()
                time.sleep(max(0.0, probes.sent_at[-1] + INTERVAL - time.monotonic()))
        rounds = range(first, len(probes.sent_at))
        merged, ordinary = (
            max(probes.longest_gap(pair, names, rounds) for pair in probes.pairs)
            for names in (colours.COLOURS, ["ordinary"])
        )
    times = probes.sent_at[first:]
    return Gaps(merged, ordinary, max(b - a for a, b in zip(times, times[1:])))


def repair(lab: Lab, failed: Router, interfaces: list[str]) -> None:
    """Only saves time: on default timers the routers beside the failure would wait 30 s."""
    beside = {lab[peer.node.name] for name in interfaces for peer in failed.interfaces[name].peers}
    for router in (failed, *beside):
        router.configure_isis("lsp-gen-interval 1")
    failed.ip(*(f"link set {interface} up" for interface in interfaces))
    wait_whole(lab)
    time.sleep(2)


def report(lab: Lab, timers: str) -> None:
    title(f"Longest gap between any two of 10 routers, on {timers} timers")
    row("", "red and blue", "shortest path", "probes' pause")
    gaps = []
    for name, (router, interfaces) in FAILURES.items():
        gaps.append(measure(lab, lab[router], interfaces))
        row(name, *(f"{gap * 1000:.0f} ms" for gap in gaps[-1]))
        repair(lab, lab[router], interfaces)
    verdict(f"at most {MOST_GAP * 1000:.0f} ms", all(one.merged <= MOST_GAP for one in gaps))
    met = all(one.merged <= MOST_SHARE * one.ordinary for one in gaps)
    verdict(f"at most {MOST_SHARE}x the shortest path's", met)


def main() -> None:
    plan = colours.ten_routers(Topology(ipv6=False, isis=[colours.PROFILE, FASTEST]))
    with Lab(plan, "bench") as lab:
        wait_whole(lab)
        time.sleep(2)
        report(lab, "FRR's fastest")
        use_default_timers(lab)
        report(lab, "default")


if __name__ == "__main__":
    main()
