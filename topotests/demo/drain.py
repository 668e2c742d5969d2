# SPDX-License-Identifier: GPL-2.0-or-later
"""The act in which one command drains a link among stock routers, and no packet is lost."""

from harness import Lab, wait_until
from harness import reverse_metric as rm
from harness.ring import STREAMS, Streams, mixed_ring
from harness.timers import wait_idle

from .act import Act, heading, say, trace, type_in

_RATE = 100
_PICTURE = f"""\
      r8 -14- r1 =10= r2 -7- r3      Only r1 and r2 run detour, with `{rm.RECEIVE}`
      |                       |      and `{rm.STEPS}`. The rest are Debian's FRR.
      9                      12      All have the default timers.
      |                       |      {len(STREAMS)} streams of {_RATE} probes a second cross r1=r2,
      r7 -10- r6 -31- r5 -10- r4     in IPv4 and in IPv6."""


def _show_paths(lab: Lab) -> None:
    for source, sink in (("r8", "r3"), ("r2", "r1")):
        say("  path   " + " > ".join(trace(lab, lab[source], lab[sink].loopback)))


def _follow_steps(lab: Lab) -> None:
    r1, shown = lab["r1"], 0

    def ended() -> bool:
        nonlocal shown
        sent = rm.sent(r1, "to-r2")
        if sent.get("step", 0) > shown:
            shown = sent["step"]
            say(f"  step {shown} of {sent['steps']}: offset {sent['metric']}")
        return "step" not in sent

    wait_until(ended)
    say(f"  step {shown + 1} of {shown + 1}: offset {rm.sent(r1, 'to-r2').get('metric', 0)}")


def _play(lab: Lab) -> None:
    r1 = lab["r1"]
    say(_PICTURE)
    wait_idle(lab.routers.values(), 2)
    with Streams(lab, rate=_RATE) as streams:
        heading("Before")
        _show_paths(lab)
        say()
        type_in(r1, "show isis reverse-metric plan interface to-r2")

        heading("Drain the r1-r2 link, with one command on one router")
        type_in(r1, "isis drain to-r2 3600")
        _follow_steps(lab)
        type_in(r1, "isis await-drain to-r2 120")
        type_in(r1, "show isis reverse-metric interface to-r2")
        _show_paths(lab)

        heading("Put it back in service")
        type_in(r1, "clear isis drain to-r2")
        _follow_steps(lab)
        streams.wait_sent(2 * _RATE)
        _show_paths(lab)

    heading("Probes, from start to end")
    for (source, sink), probes in streams.probes.items():
        reports = [probes.report(address) for address in probes.addresses]
        lost, sent = sum(one.lost for one in reports), sum(one.sent for one in reports)
        say(f"  r{source} > r{sink}   lost {lost} of {sent}")
    assert not streams.losses(), "probes were lost"


ACT = Act("drain", "Drain a link in loop-free steps", mixed_ring, _play)
