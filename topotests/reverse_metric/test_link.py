# SPDX-License-Identifier: GPL-2.0-or-later
"""Draining a point-to-point link between two real routers, as a third one sees it.

In a triangle r3 never uses the r1-r2 link, so a drain cannot micro-loop.
"""

import pytest

from harness import Probes, Topology, holds, wait_for, wait_until
from harness import reverse_metric as rm
from harness.pdu import Hello, Lsp
from harness.reverse_metric import DRAIN, MAX, UNREACHABLE


def topology():
    plan = Topology(level=3, multi_topology=True, isis=[rm.RECEIVE, *rm.TRAFFIC_ENGINEERING])
    plan.link("r1", "r2", (10, 15), config={"r1": rm.link_params(100), "r2": rm.link_params(200)})
    plan.path("r1", "r3", "r2")
    return plan


def link(lab, field="metric"):
    """The link's metrics in r3's database, r1's then r2's, if all four entries of each agree."""
    r1, r2, r3 = lab.routers.values()
    ends = ([getattr(one, field) for one in r3.entries(*pair)] for pair in ((r1, r2), (r2, r1)))
    return tuple(found[0] if found == found[:1] * 4 and found else found for found in ends)


def paths(lab):
    r1, r2, _ = lab.routers.values()
    return [near.via(far, family) for near, far in ((r1, r2), (r2, r1)) for family in (4, 6)]


DIRECT = [["to-r2"], ["to-r2"], ["to-r1"], ["to-r1"]]
AROUND = [["to-r3"]] * 4


@pytest.fixture(autouse=True)
def undrained(lab):
    wait_for(lambda: (link(lab), link(lab, "te_metric")), ((10, 15), (100, 200)))
    wait_for(lambda: paths(lab), DIRECT)


def test_drain_and_undo_lose_no_probe(lab):
    r1, r2, r3 = lab.routers.values()
    there = Probes(r1, r2, [r2.loopback, r2.loopback6])
    back = Probes(r2, r1, [r1.loopback, r1.loopback6])
    with there, back:
        r1.configure_interface("to-r2", DRAIN)
        wait_for(lambda: paths(lab), AROUND)
        wait_for(lambda: link(lab), (MAX, MAX))
        before = [*r1.packets("to-r2"), *r1.packets("to-r3")]
        there.wait_sent(200)
        after = [*r1.packets("to-r2"), *r1.packets("to-r3")]
        r1.configure_interface("to-r2", f"no {DRAIN}")
        wait_for(lambda: paths(lab), DIRECT)
        there.wait_sent(20)
    carried = [new - old for old, new in zip(before, after)]
    assert max(carried[:2]) < 100 < min(carried[2:])
    assert [one.report(to).lost for one in (there, back) for to in one.addresses] == [0] * 4


def test_prefix_metrics_and_stored_configuration_stay(lab, change):
    r1, r2, r3 = lab.routers.values()

    def prefixes():
        return [lsp.prefixes for origin in (r1, r2) for lsp in r3.lsps(origin)]

    before = prefixes(), r1.running_config(), r2.running_config()
    change(r1, "to-r2", DRAIN)
    wait_for(lambda: link(lab), (MAX, MAX))
    assert link(lab, "te_metric") == (MAX, MAX)
    without_command = r1.running_config().replace(f" {DRAIN}\n", "")
    assert (prefixes(), without_command, r2.running_config()) == before


@pytest.mark.parametrize(
    "options, metrics, te_metrics",
    [
        ("1000", (1010, 1015), (1100, 1200)),
        ("1000 te-metric 7", (1010, 1015), (107, 207)),
        ("1000 exclude-te-metric", (1010, 1015), (100, 200)),
        ("1000 inbound-only", (10, 1015), (100, 1200)),
        (f"{UNREACHABLE}", (MAX, MAX), (MAX, MAX)),
        ("allow-unreachable", (UNREACHABLE,) * 2, (UNREACHABLE,) * 2),
    ],
)
def test_options_set_both_ends(lab, change, options, metrics, te_metrics):
    change(lab["r1"], "to-r2", f"{DRAIN} {options}")
    wait_for(lambda: (link(lab), link(lab, "te_metric")), (metrics, te_metrics))


def test_both_ends_sending_gives_the_larger_offset(lab, change):
    change(lab["r1"], "to-r2", f"{DRAIN} 1000")
    change(lab["r2"], "to-r1", f"{DRAIN} 3000")
    wait_for(lambda: link(lab), (3010, 3015))
    lab["r2"].configure_interface("to-r1", f"{DRAIN} 500")
    wait_for(lambda: link(lab), (1010, 1015))


def test_offset_follows_a_change_of_the_configured_metric(lab, change):
    change(lab["r1"], "to-r2", f"{DRAIN} 1000")
    change(lab["r2"], "to-r1", "isis metric 40", undo=["isis metric 15"])
    wait_for(lambda: link(lab), (1010, 1040))


def test_drained_link_is_the_last_resort(lab, change):
    r1, _, r3 = lab.routers.values()
    change(r1, "to-r2", DRAIN)
    wait_for(lambda: paths(lab), AROUND)
    r3.set_link("to-r2", False)
    try:
        wait_for(lambda: paths(lab), DIRECT)
        with Probes(r1, lab["r2"]) as probes:
            probes.wait_sent(20)
        assert probes.report().lost == 0
    finally:
        r3.set_link("to-r2", True)
    wait_for(lambda: paths(lab), AROUND)


def test_unreachable_link_is_no_resort_with_exclude_max_metric(lab, change):
    r1, r2, r3 = lab.routers.values()
    change(r1, None, "spf exclude-max-metric")
    change(r1, "to-r2", f"{DRAIN} allow-unreachable")
    wait_for(lambda: paths(lab), AROUND)
    r3.set_link("to-r2", False)
    try:
        wait_for(lambda: r1.via(r2), [])
    finally:
        r3.set_link("to-r2", True)
    wait_for(lambda: paths(lab), AROUND)


def test_own_lsp_goes_out_before_the_hello(lab):
    r1, r2, _ = lab.routers.values()
    for command, metric in ((DRAIN, MAX), (f"no {DRAIN}", 10)):
        with lab.capture("r1", "to-r2") as wire:
            r1.configure_interface("to-r2", command)
            wait_for(lambda: link(lab)[1] == MAX, metric == MAX)
        changed = [
            type(heard)
            for heard in wire.heard()
            if heard.source == r1.system_id
            and (
                metric in [entry.metric for entry in heard.reach(r2.system_id)]
                if isinstance(heard, Lsp)
                else bool(heard.values(rm.RFC_TYPE)) == (metric == MAX)
            )
        ]
        assert changed[0] is Lsp and Hello in changed, command


def test_one_log_line_when_an_offset_starts_changes_and_ends(lab):
    r1, _, r3 = lab.routers.values()  # The other tests use up the r1-r2 link's log budget.
    start = len(r3.log())
    for count, command in enumerate([f"{DRAIN} 1000", f"{DRAIN} 2000", f"no {DRAIN}"], 1):
        r1.configure_interface("to-r3", command)
        wait_for(lambda: len(rm.log_lines(r3, start)), count)
    holds(lambda: len(rm.log_lines(r3, start)), 3, 1.5)
    for line, event in zip(rm.log_lines(r3, start), ["started", "changed", "ended"]):
        assert f"from r1 on to-r1 {event}" in line


def test_debugging_logs_more(lab, change):
    r1, r2, _ = lab.routers.values()
    assert r2.vtysh("debug isis reverse-metric").status == 0
    assert "reverse" in r2.vtysh("show debugging").output.lower()
    start = len(r2.log())
    change(r1, "to-r2", DRAIN)
    wait_until(lambda: len(r2.log()) > start + 1)
    assert r2.vtysh("no debug isis reverse-metric").status == 0
    assert "reverse" not in r2.vtysh("show debugging").output.lower()


def test_show_has_each_level_of_both_ends(lab, change):
    r1, r2, _ = lab.routers.values()
    change(r1, "to-r2", DRAIN)
    for level in (1, 2):
        wait_for(lambda: rm.drain(r1, "to-r2", level), "drained")
        ours, theirs = rm.status(r1, "to-r2", level), rm.status(r2, "to-r1", level)
        expected = {"name": "to-r2", "area": "core", "configuredMetric": 10, "received": []}
        assert ours.items() >= {**expected, "advertisedMetric": MAX}.items()
        flags = {"wholeLan": False, "allowUnreachable": False}
        assert ours["sent"].items() >= {"metric": MAX, "source": "config", **flags}.items()
        assert (theirs["configuredMetric"], theirs["advertisedMetric"]) == (15, MAX)
        assert theirs["drain"] == "none"
        assert rm.received(r2, "to-r1", level) == [(r1.system_id, MAX, True)]

    everything = r1.json("show isis reverse-metric json")["interfaces"]
    assert {(one["name"], one["level"]) for one in everything} >= {("to-r2", 1), ("to-r2", 2)}
    assert "drained" in r1.vtysh("show isis reverse-metric").output
    text = r2.vtysh("show isis reverse-metric interface to-r1").output
    assert "r1" in text.replace("to-r1", "") and str(MAX) in text and "to-r3" not in text
