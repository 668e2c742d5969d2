# SPDX-License-Identifier: GPL-2.0-or-later
"""The act in which a link is cut under ordinary traffic, without and with fast reroute."""

from harness import Lab, Probes, Topology, colours, repairs, wait_until
from harness.carrier import cut
from harness.probes import Report
from harness.reroute import has_converged

from .act import Act, heading, say, trace, type_in

_RATE = 200
_PICTURE = f"""\
      r1 ----- r2 ----- r3      Every router has a red and a blue address, and zebra runs
      |                  |      with `-M detour`. r1 sends {_RATE} numbered probes a second
      r4 ----- r5 ----- r6      to r3's ordinary address, and to nothing else."""


def _topology() -> Topology:
    plan = repairs.plan_with_tunnels(ipv6=False, isis=[colours.PROFILE])
    plan.path("r1", "r2", "r3", "r6", "r5", "r4", "r1")
    return colours.add_addresses(plan)


def _cut_under_traffic(lab: Lab) -> Report:
    r1, r3 = lab["r1"], lab["r3"]

    def show_path(wanted: list[str]) -> None:
        wait_until(lambda: trace(lab, r1, r3.loopback) == wanted)
        say("  path: " + " > ".join(wanted))

    show_path(["r1", "r2", "r3"])
    with Probes(r1, r3, rate=_RATE) as probes:
        probes.wait_sent(_RATE)
        say("  r3$ ip link set to-r2 down")
        with cut(lab, r3.interfaces["to-r2"]):
            show_path(["r1", "r4", "r5", "r6", "r3"])
            probes.wait_sent(_RATE)
        say("  r3$ ip link set to-r2 up")
        show_path(["r1", "r2", "r3"])
        probes.wait_sent(_RATE)
    return probes.report()


def _play(lab: Lab) -> None:
    say(_PICTURE)
    heading("Cut the r2-r3 link, and plug it in again")
    without = _cut_under_traffic(lab)

    heading("One line on every router")
    type_in(lab["r2"], "configure", "router isis core", repairs.COMMAND)
    for router in lab.routers.values():
        router.configure_isis(repairs.COMMAND)
    wait_until(lambda: has_converged(lab), timeout=120)
    wait_until(
        lambda: all(
            repairs.instance(one)["protectedPercent"] == 100 for one in lab.routers.values()
        )
    )
    type_in(lab["r2"], "show isis mrt repairs 10.255.0.0/24")

    heading("The same cut")
    repaired = _cut_under_traffic(lab)

    heading("Probes")
    say(f"  {'without':<20}{without}")
    say(f"  {'with fast reroute':<20}{repaired}")
    assert repaired.lost < without.lost


ACT = Act("fast-reroute", "Cut a link under ordinary traffic", _topology, _play)
