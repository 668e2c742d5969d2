# SPDX-License-Identifier: GPL-2.0-or-later
"""Shows, on stock FRR, each fault that the soak's events step around."""

from random import Random
from typing import Callable

from harness import STOCK, Lab, Router, Topology, wait_for, wait_until
from harness.timers import wait_idle
from harness.topology import IS_TYPES
from harness.wait import comes_true

from .state import BOTH_LEVELS

_RECOVERY_SECONDS = 12
_NEW_NAME = "renamed"


def _topology() -> Topology:
    plan = Topology(flavour=STOCK, level=BOTH_LEVELS, ipv6=False)
    lines = ["ip router isis core", "isis network point-to-point", "isis hello-interval 1"]
    plan.router("r1", config=["zebra nexthop kernel enable", f"interface {_NEW_NAME}", *lines])
    plan.path("r1", "r2", "r3", "r1")
    return plan


def _never(condition: Callable[[], object]) -> bool:
    return not comes_true(condition, _RECOVERY_SECONDS)


def _take_down(lab: Lab, name: str) -> None:
    lab["r1"].set_link(name, False)
    wait_for(lambda: lab["r1"].via(lab["r2"]), ["to-r3"])


def _zebra_shows(router: Router, interface: str, text: str) -> bool:
    return text in router.daemons["zebra"].execute(f"show interface {interface}").output


def an_adjacency_keeps_its_old_level(lab: Lab) -> bool:
    r1, r2 = lab["r1"], lab["r2"]

    def levels() -> list[int]:
        return [n for n in (1, 2) if r1.metrics(r2, r1, n) and r2.metrics(r1, r2, n)]

    draw = Random(1)
    running = {r1: BOTH_LEVELS, r2: BOTH_LEVELS}
    for _ in range(30):
        for router in draw.choices([r1, r2], k=3):
            running[router] = draw.choice(list(IS_TYPES))
            router.configure_isis(f"is-type {IS_TYPES[running[router]]}")
        wait_idle([r1, r2], 2)
        if _never(lambda: levels() == [n for n in (1, 2) if n & running[r1] & running[r2]]):
            return True
    return False


def zebra_forgets_a_renamed_interfaces_address(lab: Lab) -> bool:
    """It hears of links and of addresses in two threads, so this is a race."""
    r1, old = lab["r1"], "to-r2"
    for number in range(500):
        new = f"name{number}"
        r1.ip(f"link set {old} down", f"link set {old} name {new}", f"link set {new} up")
        if _never(lambda: _zebra_shows(r1, new, r1.interfaces["to-r2"].ipv4)):
            return True
        old = new
    return False


def zebra_loses_routes_in_the_flap_after_a_rename(lab: Lab) -> bool:
    r1 = lab["r1"]
    address = f"{r1.interfaces['to-r2'].ipv4}/24"
    _take_down(lab, "to-r2")
    r1.ip(f"address del {address} dev to-r2", f"link set to-r2 name {_NEW_NAME}")
    wait_until(lambda: _zebra_shows(r1, _NEW_NAME, " mtu "))
    r1.ip(f"address add {address} dev {_NEW_NAME}", f"link set {_NEW_NAME} up")
    wait_for(lambda: r1.via(lab["r2"]), [_NEW_NAME])
    _take_down(lab, _NEW_NAME)
    r1.set_link(_NEW_NAME, True)
    return _never(lambda: r1.via(lab["r2"]) == [_NEW_NAME])


def zebra_loses_routes_in_a_short_flap(lab: Lab) -> bool:
    """One that is over before SPF runs, so that isisd has nothing new to send."""
    r1 = lab["r1"]
    r1.configure_isis(
        "spf-delay-ietf init-delay 4000 short-delay 4000 long-delay 4000 holddown 0 time-to-learn 0"
    )
    for _ in range(5):
        r1.ip("link set to-r2 down", "link set to-r2 up")
        wait_idle([r1], 2)
        if _never(lambda: r1.via(lab["r2"]) == ["to-r2"]):
            return True
    return False


def isisd_misses_a_rename_while_zebra_is_away(lab: Lab) -> bool:
    r1 = lab["r1"]
    r1.stop("zebra")
    r1.ip("link set to-r2 down", f"link set to-r2 name {_NEW_NAME}", f"link set {_NEW_NAME} up")
    r1.start("zebra")
    wait_until(lambda: "isis" in r1.show("show zebra client summary", "zebra"))
    return _never(lambda: [name for name, _ in r1.adjacencies()] == [_NEW_NAME, "to-r3"])


def show_all() -> bool:
    """Whether this release has them all."""
    shown = []
    for fault in (
        an_adjacency_keeps_its_old_level,
        zebra_forgets_a_renamed_interfaces_address,
        zebra_loses_routes_in_the_flap_after_a_rename,
        zebra_loses_routes_in_a_short_flap,
        isisd_misses_a_rename_while_zebra_is_away,
    ):
        with Lab(_topology(), "stock-fault") as lab:
            shown.append(fault(lab))
        print("Shown:" if shown[-1] else "Not shown:", fault.__name__.replace("_", " "), flush=True)
    return all(shown)
