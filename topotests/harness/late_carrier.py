# SPDX-License-Identifier: GPL-2.0-or-later
"""Shows that zebra's module gets a lost carrier acted on ahead of the kernel's next batch."""

from .builds import MODULE, STOCK
from .carrier import is_running, set_cable
from .lab import Lab
from .repairs import standby
from .topology import Topology
from .wait import comes_true, wait_for, wait_until

_TRIES = 10


def topology(kind: str = "veth") -> Topology:
    """r1 protects its link to r2. Its links to the hosts are for comparison."""
    plan = Topology(standby=True, flavour=STOCK)
    plan.like_nics = True
    plan.router("r1", flavour=MODULE)
    plan.link("r1", "r2", kind=kind, config={"r1": ["isis fast-reroute lfa"]})
    plan.path("r1", "r3", "r2")
    for name in ("first", "control"):
        plan.host(name)
        plan.link("r1", name)
    return plan


def _overtakes(lab: Lab) -> bool:
    """The first cut starts a batch, so the second waits a second. So would the third."""
    r1 = lab["r1"]
    first, control, protected = (r1.interfaces[f"to-{name}"] for name in ("first", "control", "r2"))
    wait_for(
        lambda: r1.via(lab["r2"]) + (standby(r1, lab["r2"].loopback) or []), ["to-r2", "to-r3"]
    )
    wait_until(lambda: all(is_running(lab, end) for end in (first, control, protected)))
    try:
        set_cable(lab, first.peers[0], False)
        wait_until(lambda: not is_running(lab, first))
        set_cable(lab, control.peers[0], False)
        set_cable(lab, protected.peers[0], False)
        comes_true(lambda: not is_running(lab, protected), 5)
        was_first = is_running(lab, control)
        return was_first and r1.via(lab["r2"]) == ["to-r3"]
    finally:
        for end in (first, control, protected):
            set_cable(lab, end.peers[0], True)


def assert_it_is_not_late(lab: Lab) -> None:
    """On a busy machine the batch can come first. Without the module, it always does."""
    assert any(_overtakes(lab) for _ in range(_TRIES))
    wait_for(lambda: lab["r1"].via(lab["r2"]), ["to-r2"])
