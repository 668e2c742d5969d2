# SPDX-License-Identifier: GPL-2.0-or-later
"""Segment Routing or LDP on every router of a lab, with a label for each loopback."""

from .lab import Lab
from .router import Router
from .topology import NodePlan
from .wait import wait_for

FIRST_LABEL, IPV6_INDEX = 16000, 10


def loopback_lines(router: Router) -> list[str]:
    number = router.plan.number
    return [
        "segment-routing on",
        f"segment-routing prefix {router.loopback}/32 index {number} no-php-flag",
        f"segment-routing prefix {router.loopback6}/128 index {IPV6_INDEX + number} no-php-flag",
    ]


def ldp_lines(node: NodePlan) -> list[str]:
    lines = ["mpls ldp", f" router-id {node.loopback}", " address-family ipv4"]
    lines += [f"  discovery transport-address {node.loopback}", "  discovery hello interval 1"]
    lines += [line for name in node.interfaces for line in (f"  interface {name}", "  exit")]
    return [*lines, " exit-address-family", "exit"]


def _labels_of(router: Router) -> set[int]:
    lines = router.must_run("ip", "-M", "-oneline", "route").splitlines()
    return {int(line.split()[0].rstrip("\\")) for line in lines}


def wait_for_every_label(lab: Lab, first_indices: tuple[int, ...] = (0, IPV6_INDEX)) -> None:
    """The way round needs them too, and a router whose SPF is held gets them a second late."""
    numbers = [router.plan.number for router in lab.routers.values()]
    labels = {FIRST_LABEL + first + number for first in first_indices for number in numbers}
    for router in lab.routers.values():
        wait_for(lambda: labels - _labels_of(router), set[int]())
