# SPDX-License-Identifier: GPL-2.0-or-later
"""Every link and every transit router fails in turn, under probes between all pairs of routers."""

import subprocess
import time
from functools import partial

import pytest

from harness import Topology, colours, wait_for, wait_until
from harness.mesh_probes import MeshProbes

HOLD_MS = 1500
FAMILIES = {family: [f"{colour}{family}" for colour in colours.COLOURS] for family in (4, 6)}


def topology():
    isis = [colours.PROFILE, f"mrt convergence-bounds {HOLD_MS} {HOLD_MS}"]
    return colours.ten_routers(Topology(isis=isis))


def failures():
    """The interfaces that each failure takes down."""
    plan = topology()
    found = {f"{end.node.name}-{end.name}": [end] for end, _ in plan.links}
    found |= {f"{end.node.name}-lan": [end] for end in plan.lans["lan"]}
    for node in plan.nodes.values():
        if len(node.interfaces) > 1:
            found[node.name] = list(node.interfaces.values())
    return {name: (ends[0].node.name, [end.name for end in ends]) for name, ends in found.items()}


FAILURES = failures()


def still_joined(lab, failed, interfaces):
    """The pairs of routers that a path still joins."""

    def is_up(end):
        return end.node.name != failed.name or end.name not in interfaces

    pairs = set()
    for source in lab.routers.values():
        reached = [source]
        for router in reached:
            for end in filter(is_up, router.interfaces.values()):
                peers = {lab[peer.node.name] for peer in end.peers if is_up(peer)}
                reached += peers.difference(reached)
        pairs |= {(source, sink) for sink in reached[1:]}
    return pairs


@pytest.fixture(scope="module")
def probes(lab):
    streams = {
        f"{colour}{family}": partial(colours.address, colour=colour, family=family)
        for colour in colours.COLOURS
        for family in FAMILIES
    }
    wait_until(lambda: colours.agree_on_links(lab.routers.values(), 15), timeout=90)
    with MeshProbes(lab.routers.values(), streams) as mesh:
        yield mesh


def wait_whole(lab, probes):
    """Waits for trees over every link, and for both colours to deliver everything.

    Returns each router's count of computations, and a time before which no hold can have begun.
    """

    def attempt():
        start = time.monotonic()
        counts = {router: colours.computations(router) for router in lab.routers.values()}
        whole = colours.agree_on_links(counts, colours.link_count(lab.topology))
        # A LAN's members go on using a stand-in DIS for a moment after the real one is back.
        whole &= '"r5.' in lab["r4"].isisd.execute("show isis mrt graph").output
        unchanged = all(colours.computations(router) == count for router, count in counts.items())
        return whole and unchanged and probes.round_is_whole() and (counts, start)

    wait_until(lambda: all(map(colours.is_still, lab.routers.values())), timeout=90)
    return wait_until(attempt, "the trees are whole", timeout=90)


def probe_during_hold(lab, probes, failed, interfaces, survivors):
    """The rounds from before the failure to the last after which no router had new trees yet.

    None if the machine was too slow to fit a whole round between the two.
    """
    counts, start = wait_whole(lab, probes)
    first = last = probes.send_round()
    after_cut = []
    try:
        with failed.popen(["ip", "-batch", "-"], stdin=subprocess.PIPE) as cut:
            cut.stdin.write("".join(f"link set {interface} down\n" for interface in interfaces))
            cut.stdin.close()
            while all(colours.computations(router) == counts[router] for router in survivors):
                assert time.monotonic() < start + 90, "no new trees came"
                time.sleep(0.05)
                after_cut += [last + 1] * (cut.poll() is not None)
                last = probes.send_round()
        assert time.monotonic() - start >= HOLD_MS / 1000
    finally:
        failed.ip(*(f"link set {interface} up" for interface in interfaces))
    return range(first, last) if len(after_cut) > 1 else None


@pytest.mark.parametrize("name", FAILURES)
def test_one_colour_survives_until_the_hold_ends(lab, probes, name):
    failed, interfaces = lab[FAILURES[name][0]], FAILURES[name][1]
    joined = still_joined(lab, failed, interfaces)
    survivors = {source for source, _ in joined}
    rounds = wait_until(partial(probe_during_hold, lab, probes, failed, interfaces, survivors))

    def lost_on_both(streams):
        probes.collect()
        return {pair: lost for pair in joined if (lost := probes.lost(pair, streams, rounds))}

    for streams in FAMILIES.values():
        wait_for(partial(lost_on_both, streams), {}, f"probes on {streams}", timeout=5)
        # The probes do see a failure: it cuts off the rest, and costs some pair one colour.
        assert all(probes.lost(pair, streams, rounds) for pair in set(probes.pairs) - joined)
        if len(joined) == len(probes.pairs) and not name.startswith(("r1-to-r2", "r8-to-r9")):
            assert any(lost_on_both([stream]) for stream in streams)


def test_both_colours_return_on_new_trees(lab, probes):
    wait_whole(lab, probes)
    lab["r2"].set_link("to-r9", False)
    wait_until(lambda: colours.agree_on_links(lab.routers.values(), 14))
    wait_until(probes.round_is_whole)
