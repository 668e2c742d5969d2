# SPDX-License-Identifier: GPL-2.0-or-later
"""The act in which one command takes the traffic off a link, and another brings it back."""

from harness import Lab, Probes, Topology, wait_for
from harness import reverse_metric as rm

from .act import Act, heading, say, trace, type_in

_DIRECT = ["r1", "r2"]
_AROUND = ["r1", "r3", "r4", "r2"]
_RATE = 500
_PICTURE = f"""\
      r1 ---- 10 ---- r2      Every router has `{rm.RECEIVE}`.
      |                |      {_RATE} numbered probes a second flow from r1 to r2,
      10              10      and as many from r2 to r1.
      |                |
      r3 ----- 5 ---- r4"""


def _topology() -> Topology:
    plan = Topology(isis=[rm.RECEIVE])
    plan.link("r1", "r2")
    plan.link("r1", "r3")
    plan.link("r3", "r4", 5)
    plan.link("r4", "r2")
    return plan


def _show_traffic(lab: Lab, probes: Probes, expected: list[str]) -> None:
    r1, r2 = lab["r1"], lab["r2"]

    def paths() -> list[list[str]]:
        return [trace(lab, r1, r2.loopback), trace(lab, r2, r1.loopback)]

    def counters() -> list[tuple[int, int]]:
        return [lab[end.node.name].packets(end.name) for end, _ in lab.topology.links]

    wait_for(paths, [expected, expected[::-1]])
    for path in paths():
        say("  path   " + " > ".join(path))
    before = counters()
    probes.wait_sent(2 * _RATE)
    say(f"  packets on each link, IS-IS's own included, while {2 * _RATE} probes go each way:")
    for (a, b), old, new in zip(lab.topology.links, before, counters()):
        near, far = a.node.name, b.node.name
        say(f"    {near} > {far} {new[1] - old[1]:5}     {far} > {near} {new[0] - old[0]:5}")


def _play(lab: Lab) -> None:
    r1, r2 = lab["r1"], lab["r2"]
    say(_PICTURE)
    with Probes(r1, r2, rate=_RATE) as there, Probes(r2, r1, rate=_RATE) as back:
        heading("Before")
        _show_traffic(lab, there, _DIRECT)

        heading("Drain the r1-r2 link, with one command on one router")
        type_in(r1, "configure", "interface to-r2", rm.DRAIN)
        say()
        _show_traffic(lab, there, _AROUND)
        wait_for(lambda: rm.drain(r1, "to-r2"), "drained")
        for router, interface in ((r1, "to-r2"), (r2, "to-r1")):
            say()
            type_in(router, f"show isis reverse-metric interface {interface}")

        heading("Put it back in service")
        type_in(r1, "configure", "interface to-r2", f"no {rm.DRAIN}")
        say()
        _show_traffic(lab, there, _DIRECT)

    heading("Probes, from start to end")
    for name, probes in (("r1 > r2", there), ("r2 > r1", back)):
        say(f"  {name}   lost {probes.report().lost} of {probes.report().sent}")


ACT = Act("drain", "Drain a link with Reverse Metric", _topology, _play)
