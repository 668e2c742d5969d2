# SPDX-License-Identifier: GPL-2.0-or-later
"""After zebra alone restarts, the module sends it IS-IS's routes again. It needs no command."""

import pytest

from harness import Topology, wait_for
from harness.timers import wait_idle


def topology():
    plan = Topology(standby=True)
    plan.path("r1", "r2", "r3")
    return plan


@pytest.mark.parametrize("kill", [False, True], ids=["stopped", "killed"])
def test_the_routes_return(lab, kill):
    r1, zebra = lab["r1"], lab["r1"].daemons["zebra"]
    wait_idle(lab.routers.values(), 2)
    zebra.stop(kill)
    zebra.start()
    zebra.wait_ready()

    def installed(family, prefix):
        routes = r1.json(f"show {family} route json", "zebra").get(prefix, [])
        return [route["distance"] for route in routes if route.get("installed")]

    r3 = lab["r3"]
    wait_for(lambda: installed("ip", f"{r3.loopback}/32"), [115], timeout=15)
    wait_for(lambda: installed("ipv6", f"{r3.loopback6}/128"), [115])
    assert r1.via(r3) + r1.via(r3, 6) == ["to-r2"] * 2
