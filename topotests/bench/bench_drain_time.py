# SPDX-License-Identifier: GPL-2.0-or-later
"""Time from a drain command until the kernel routes of both ends have moved, on default timers."""

import socket
import statistics
import struct
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Iterator

from harness import Lab, Router

from .drains import Twin, twin_topology
from .figures import row, title, verdict

ROUNDS = 3
UNDO_AFTER = 2.0
IDLE = 32.0  # Longer than the default lsp-gen-interval.

_RTMGRP_IPV4_ROUTE = 0x40
_RTM_NEWROUTE = 24
_RTA_DST, _RTA_GATEWAY = 1, 5


def _new_routes(datagram: bytes) -> Iterator[dict[int, bytes]]:
    """The attributes of each RTM_NEWROUTE message."""
    while datagram:
        size, kind = struct.unpack_from("IH", datagram)
        attributes, at = {}, 28
        while at < size:
            length, name = struct.unpack_from("HH", datagram, at)
            attributes[name] = datagram[at + 4:at + length]
            at += (length + 3) & ~3
        if kind == _RTM_NEWROUTE:
            yield attributes
        datagram = datagram[(size + 3) & ~3:]


def _moves(monitor: socket.socket, near: Router, far: Router) -> tuple[float, float]:
    """When near's route to far leaves their link, and when it returns."""
    direct = socket.inet_aton(far.interfaces[f"to-{near}"].ipv4)
    times: list[float] = []
    with monitor:
        while len(times) < 2:
            for route in _new_routes(monitor.recv(65536)):
                if route.get(_RTA_DST) == socket.inet_aton(far.loopback):
                    if (route.get(_RTA_GATEWAY) == direct) == bool(times):
                        times.append(time.monotonic())
    return times[0], times[1]


def measure(twin: Twin) -> tuple[float, float]:
    """Seconds to drain, and to undo the drain."""
    with ThreadPoolExecutor() as pool:
        ends = []
        for near, far in ((twin[1], twin[2]), (twin[2], twin[1])):
            monitor = near.socket(socket.AF_NETLINK, socket.SOCK_RAW, socket.NETLINK_ROUTE)
            monitor.bind((0, _RTMGRP_IPV4_ROUTE))
            monitor.settimeout(90)
            ends.append(pool.submit(_moves, monitor, near, far))
        drained = time.monotonic()
        twin.set_drained(True)
        time.sleep(max(0.0, drained + UNDO_AFTER - time.monotonic()))
        undone = time.monotonic()
        twin.set_drained(False)
        left, returned = (max(times) for times in zip(*(end.result() for end in ends)))
    return left - drained, returned - undone


def main() -> None:
    title(f"Command to kernel routes at both ends, default timers, median of {ROUNDS} (3 minutes)")
    ours, stock = [], []
    with Lab(twin_topology([(1, 2, 10), (1, 3, 10), (3, 4, 5), (4, 2, 10)]), "bench") as lab:
        for _ in range(ROUNDS):
            time.sleep(IDLE)
            ours.append(measure(Twin(lab, stock=False)))
            stock.append(measure(Twin(lab, stock=True)))
    row("", "detour", "stock, by hand", "ratio")
    ratios = []
    for step, label in enumerate(["drain", f"undo {UNDO_AFTER:g} s later"]):
        new, old = (statistics.median(one[step] for one in runs) for runs in (ours, stock))
        ratios.append(new / old)
        row(label, f"{new * 1000:.1f} ms", f"{old * 1000:.1f} ms", f"{ratios[-1]:.3g}x")
        # Stock takes a second longer whenever one end's LSP misses the other's first SPF.
        for name, pick in (("fastest", min), ("slowest", max)):
            new, old = (pick(one[step] for one in runs) for runs in (ours, stock))
            row(f"  {name}", f"{new * 1000:.1f} ms", f"{old * 1000:.1f} ms", f"{new / old:.3g}x")
    verdict("at most 0.5x, both", max(ratios) <= 0.5)


if __name__ == "__main__":
    main()
