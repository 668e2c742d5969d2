# SPDX-License-Identifier: GPL-2.0-or-later
"""One side of the comparison: builds the lab, and plays each event that it is given.

The two processes share only files, since this one is in a guest kernel.
"""

import json
import re
import socket
import sys
import time
from pathlib import Path
from typing import Any

from harness import Lab, Router, netlink, production, wait_for
from harness.guest import Tail
from harness.traffic import Traffic
from harness.wait import comes_true, wait_until

from .events import KINDS, Event

Routes = dict[str, str]

_TRANSFERS = [("r7", "r6", False), ("r2", "r5", True)]
_RECOVERY = {"default": 70, "rfc8405": 35, "quick": 25}
_ZEBRAS = (186, 187, 196)  # BGP, IS-IS and static.
_NOT_ORDINARY = re.compile(r"10\.20[12]\.|2001:db8:fff[12]:")


def ordinary_routes(router: Router) -> Routes:
    """What zebra has in the kernel, by the interfaces. Labels differ from run to run."""
    names = netlink.interface_names(router)
    return {
        f"{router} {route.table} {route.prefix}": " ".join(
            sorted(names.get(index, "") for index, _ in route.hops)
        )
        for family in (socket.AF_INET, socket.AF_INET6)
        for route in netlink.routes(router, family)
        if route.protocol in _ZEBRAS and not _NOT_ORDINARY.match(route.prefix)
    }


class Side:
    def __init__(self, lab: Lab, setting: production.Setting) -> None:
        self._lab = lab
        self._flows = production.flows(lab)
        self._patience = _RECOVERY[setting.timers]
        production.furnish(lab)
        self._wait_working()
        self.baseline = self._steady_routes()

    def _routes(self) -> Routes:
        return {
            key: hops
            for router in self._lab.routers.values()
            for key, hops in ordinary_routes(router).items()
        }

    def _steady_routes(self) -> Routes:
        before: Routes = {}
        now = self._routes()
        while now != before:
            time.sleep(2)
            before, now = now, self._routes()
        return now

    def _wait_working(self) -> None:
        with Traffic(self._lab, self._flows) as traffic:
            wait_for(lambda: traffic.broken(2), list[str](), "every flow arrives", 150)
        wait_for(lambda: production.is_quiet(self._lab), True, "the network is quiet", 150)

    def _start_afresh(self, routers: list[Router]) -> None:
        """Stock FRR does not always get over an event, and the next must start alike."""
        for router in routers:
            for daemon in reversed(router.daemons.values()):
                daemon.stop()
            for daemon in router.daemons.values():
                daemon.start()
                daemon.wait_ready()
            router.boot()
        self._wait_working()
        wait_for(
            lambda: sorted(self._wrong_routes()), list[str](), "the routes are as they were", 100
        )

    def _wrong_routes(self) -> Routes:
        now = self._routes()
        keys = now.keys() | self.baseline.keys()
        return {key: now.get(key, "none") for key in keys if now.get(key) != self.baseline.get(key)}

    def play(self, event: Event) -> dict[str, Any]:
        with Traffic(self._lab, self._flows, _TRANSFERS) as traffic:
            comes_true(lambda: not traffic.broken(), 5)
            with KINDS[event.kind](self._lab, event):
                time.sleep(event.seconds)
            deadline = time.monotonic() + self._patience
            # Reading the kernels takes the processor, so it waits until the flows are through.
            while time.monotonic() < deadline:
                time.sleep(0.5)
                if (
                    not traffic.broken(1)
                    and production.is_quiet(self._lab)
                    and not self._wrong_routes()
                ):
                    break
            broken = traffic.broken()
        comes_true(lambda: not self._wrong_routes(), max(0, deadline - time.monotonic()))
        wrong = self._wrong_routes()
        self._lab.check()
        result = {"outages": traffic.outages(), "broken": broken, "wrong": wrong}
        if wrong or broken or not comes_true(lambda: production.is_quiet(self._lab), 30):
            names = {key.split()[0] for key in wrong} or set(self._lab.routers)
            self._start_afresh([self._lab[name] for name in sorted(names)])
        return result


def main(directory: Path) -> None:
    job = json.loads((directory / "job").read_text())
    setting = production.Setting(tuple(job["detour"]), job["timers"], job["labels"])
    events = Tail(directory / "events")
    with Lab(production.topology(setting), "versus") as lab:
        lab.keep_logs = job["keep"]
        side = Side(lab, setting)
        answer: object = side.baseline
        while True:
            with (directory / "results").open("a") as results:
                print(json.dumps(answer), file=results)
            event = json.loads(wait_until(events.line, "there is an event", timeout=900))
            if not event:
                return
            answer = side.play(Event(*event))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
