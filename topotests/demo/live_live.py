# SPDX-License-Identifier: GPL-2.0-or-later
"""The act in which a link is cut under an ordinary stream and a red-and-blue pair."""

from harness import Lab, Probes, Topology, colours, wait_until

from .act import Act, heading, say, trace, type_in

_RATE = 1000
_PICTURE = f"""\
      r1 ----- r2 ----- r3      Every router has `{colours.PROFILE}`, and a red and a blue
      |                  |      address. r1 sends {_RATE} numbered probes a second to r3's
      r4 ----- r5 ----- r6      ordinary address, and a copy of each to both colours."""


def _topology() -> Topology:
    plan = Topology(ipv6=False, isis=[colours.PROFILE])
    plan.path("r1", "r2", "r3", "r6", "r5", "r4", "r1")
    return colours.add_addresses(plan)


def _show_paths(lab: Lab, streams: dict[str, str]) -> None:
    def paths() -> list[list[str]]:
        return [trace(lab, lab["r1"], address) for address in streams.values()]

    links = sum(len(router.adjacencies()) for router in lab.routers.values()) // 2
    wait_until(lambda: colours.agree_on_links(lab.routers.values(), links))
    wait_until(lambda: all(path[-1] == "r3" for path in paths()))
    for (name, address), path in zip(streams.items(), paths()):
        say(f"  {name:<10}{address:<13}" + " > ".join(path))


def _play(lab: Lab) -> None:
    r1, r2, r3 = lab["r1"], lab["r2"], lab["r3"]
    pair = {colour: colours.address(r3, colour) for colour in colours.COLOURS}
    streams = {"ordinary": r3.loopback, **pair}
    say(_PICTURE)

    heading("Before")
    _show_paths(lab, streams)
    say()
    type_in(r1, "show isis mrt routes")

    with Probes(r1, r3, list(streams.values()), rate=_RATE) as probes:
        probes.wait_sent(_RATE)
        heading("Cut the r2-r3 link, and wait for IS-IS and for new trees")
        say("  r2$ ip link set to-r3 down\n")
        r2.set_link("to-r3", False)
        wait_until(lambda: len(r2.adjacencies()) == len(r3.adjacencies()) == 1)
        _show_paths(lab, streams)
        probes.wait_sent(_RATE)

    heading("Probes, from start to end")
    for name, address in streams.items():
        say(f"  {name:<15}{probes.report(address)}")
    say(f"  {'red and blue':<15}{probes.report(*pair.values())}")


ACT = Act("live-live", "Survive a cut with a red and a blue stream", _topology, _play)
