# SPDX-License-Identifier: GPL-2.0-or-later
"""Computing every repair, beside FRR's own TI-LFA on the same database in the same process."""

import re
import sys
from contextlib import ExitStack
from ipaddress import IPv4Address

from harness import Lab, Neighbour, Router, Topology, guest, mrt, repairs, tlvs
from harness.flooded import Network, one_router
from harness.wait import wait_for, wait_until

from .bench_trees import change_a_metric
from .figures import row, title, verdict

SIZES = (1_000, 10_000)
RUNS = 3
PROFILE = 221
TI_LFA = "isis fast-reroute ti-lfa node-protection"


class Repairing(Network):
    """Every router has colour addresses and unwraps."""

    def sub_tlvs_of(self, node: int) -> list[bytes]:
        addresses = (
            tlvs.tlv(
                mrt.ADDRESS,
                bytes([0, 0, PROFILE, colour])
                + (IPv4Address(f"100.{80 + colour}.0.0") + node).packed,
            )
            for colour in (0, 1)
        )
        tunnel = tlvs.tlv(mrt.TUNNEL, bytes([0, 0, PROFILE, 1]))
        return [mrt.profile(PROFILE), mrt.convergence(20), *addresses, tunnel]


def topology() -> Topology:
    plan = one_router(ipv6=False, standby=True, needs=repairs.TUNNELS)
    return repairs.protect(plan, ["r1"])


def whole_spf(network: Network, x: Neighbour, router: Router) -> int:
    """Microseconds for all that isisd does after a change, its backups included."""
    command = "{} thread cpu" if "8.4" in router.show("show version") else "{} event cpu"
    # A run that was scheduled before the clearing is not counted.
    for _ in range(5):
        router.show(command.format("clear"))
        change_a_metric(network, x, router)
        lines = router.show(command.format("show")).splitlines()
        if times := [int(line.split()[6]) for line in lines if re.search("run.*_spf_cb", line)]:
            return max(times)
    raise AssertionError("isisd accounts for no SPF run")


def all_repairs(network: Network, x: Neighbour, router: Router) -> tuple[int, int]:
    """Microseconds for the trees, and for the repairs on them."""
    before = mrt.island(router, PROFILE)["computations"]
    change_a_metric(network, x, router)
    wait_until(lambda: int(mrt.island(router, PROFILE)["computations"]) != int(before), timeout=120)
    wait_until(lambda: repairs.is_still(router), timeout=120)
    state = repairs.summary(router)
    assert state["protected"] >= network.size, state
    return mrt.island(router, PROFILE)["computeUsec"], state["computeUsec"]


def measure(size: int) -> float:
    network = Repairing.mesh(size)
    with Lab(topology(), "bench") as lab, ExitStack() as flooded:
        router = lab["r1"]
        # SPF warns of each LSP that is yet to come, which takes minutes in the guest.
        router.configure_isis("spf-interval 30", f"no {repairs.COMMAND}")
        x = flooded.enter_context(network.flooded(lab))
        router.configure_isis("spf-interval 1", repairs.COMMAND)
        wait_for(lambda: int(repairs.summary(router)["protected"]), size, timeout=400)
        trees, choice = min((all_repairs(network, x, router) for _ in range(RUNS)), key=sum)
        router.configure_isis(f"no {repairs.COMMAND}", f"no mrt profile {PROFILE}")
        plain = min(whole_spf(network, x, router) for _ in range(RUNS))
        for interface in router.interfaces:
            router.configure_interface(interface, TI_LFA)
        ti_lfa = min(whole_spf(network, x, router) for _ in range(RUNS)) - plain
    row(f"{size:,}", ti_lfa, trees, choice, f"{(trees + choice) / ti_lfa:.3f}x")
    return (trees + choice) / ti_lfa


def main(sizes: list[int]) -> None:
    guest.rerun_if_needed(topology())
    title(f"Protecting every prefix of a router with two links, in microseconds: least of {RUNS}")
    row("routers", "TI-LFA", "MRT's trees", "and repairs", "ratio")
    worst = max([measure(size) for size in sizes])
    verdict("at most 0.25x", worst <= 0.25)
    verdict("tuned to 0.1x", worst <= 0.1)


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or list(SIZES))
