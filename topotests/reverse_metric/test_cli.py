# SPDX-License-Identifier: GPL-2.0-or-later
"""The Reverse Metric commands as an operator types them into vtysh."""

import itertools

import pytest

from harness import PATCHED, Topology, wait_for
from harness import reverse_metric as rm
from harness.reverse_metric import DRAIN

INTERFACE, ROUTER = "interface lan", "router isis core"

COMMANDS = [
    (INTERFACE, DRAIN),
    (INTERFACE, f"{DRAIN} 0"),
    (INTERFACE, f"{DRAIN} 100 whole-lan allow-unreachable inbound-only te-metric 7"),
    (INTERFACE, f"{DRAIN} level-1 16777215 exclude-te-metric"),
    (INTERFACE, f"{DRAIN} level-2"),
    (INTERFACE, f"{DRAIN} receive enable"),
    (INTERFACE, f"{DRAIN} receive ignore"),
    (INTERFACE, f"{DRAIN} receive ignore-whole-lan"),
    (INTERFACE, f"{DRAIN} dialect draft"),
    (INTERFACE, f"{DRAIN} dialect draft tlv-type 99"),
    (INTERFACE, f"{DRAIN} on-link-up 86400"),
    (INTERFACE, f"{DRAIN} ldp-sync"),
    (INTERFACE, f"{DRAIN} neighbor 0000.0000.0002 70"),
    (ROUTER, "reverse-metric receive"),
    (ROUTER, "reverse-metric link-overload-bit 15"),
]


def topology():
    plan = Topology(level=3, ipv6=False)
    plan.router("r2", flavour=PATCHED)
    plan.lan("lan", ["r1", "r2"])
    return plan


def ours(router):
    """The lines of the running configuration that belong to Reverse Metric."""
    lines = router.running_config().splitlines()
    return [line.strip() for line in lines if "reverse-metric" in line]


def typed(router, *lines):
    """What an interactive vtysh prints for these keys."""
    return router.run(*router.vtysh_command, stdin="\n".join(lines) + "\n").output


@pytest.mark.parametrize("where, command", COMMANDS, ids=[command for _, command in COMMANDS])
def test_command_is_shown_as_typed_and_its_no_form_removes_it(lab, where, command):
    r1 = lab["r1"]
    before = r1.running_config()
    r1.configure(where, command)
    assert ours(r1) == [command]
    r1.configure(where, f"no {command}")
    assert r1.running_config() == before


def test_no_forms_need_no_values(lab):
    r1 = lab["r1"]
    settings = {"": "100 whole-lan", "receive": "ignore", "dialect": "draft", "on-link-up": "5"}
    r1.configure(INTERFACE, *(f"{DRAIN} {name} {value}" for name, value in settings.items()))
    r1.configure(ROUTER, "reverse-metric link-overload-bit 3")
    assert len(ours(r1)) == 5
    r1.configure(INTERFACE, *(f"no {DRAIN} {name}" for name in settings))
    r1.configure(ROUTER, "no reverse-metric link-overload-bit")
    assert ours(r1) == []


def test_options_go_in_any_order(lab):
    r1 = lab["r1"]
    for options in itertools.permutations(["level-2", "100", "whole-lan", "te-metric 7"]):
        lines = [f"{DRAIN} {' '.join(options)}", "do show running-config", f"no {DRAIN} level-2"]
        shown = r1.isisd.execute("configure", INTERFACE, *lines)
        assert shown.status == 0
        assert f" {DRAIN} level-2 100 whole-lan te-metric 7\n" in shown.output, options


def test_repeating_the_command_replaces_its_options(lab, change):
    change(lab["r1"], "lan", f"{DRAIN} 100 whole-lan te-metric 7", f"{DRAIN} inbound-only")
    assert ours(lab["r1"]) == [f"{DRAIN} inbound-only"]


def test_abbreviations(lab):
    r1 = lab["r1"]
    r1.configure("int lan", "isis rev 5 wh al in ex", "isis rev rec en", "isis rev di dr tl 99")
    assert sorted(ours(r1)) == [
        f"{DRAIN} 5 whole-lan allow-unreachable inbound-only exclude-te-metric",
        f"{DRAIN} dialect draft tlv-type 99",
        f"{DRAIN} receive enable",
    ]
    assert '"interfaces"' in r1.vtysh("sh isis rev int lan js").output
    r1.configure("int lan", "no isis rev", "no isis rev rec", "no isis rev di")
    assert ours(r1) == []


def test_tab_completes_keywords(lab):
    typed(lab["r1"], "configure", INTERFACE, "isis rev\t100 whole\t")
    assert ours(lab["r1"]) == [f"{DRAIN} 100 whole-lan"]
    shown = typed(lab["r1"], "configure", INTERFACE, "no isis rev\t")
    assert f"no {DRAIN}" in shown and ours(lab["r1"]) == []


@pytest.mark.parametrize(
    "lines, words",
    [
        (
            ["configure", INTERFACE, f"{DRAIN} "],
            "(0-16777215) level-1 level-2 whole-lan allow-unreachable inbound-only te-metric "
            "exclude-te-metric receive dialect on-link-up ldp-sync neighbor",
        ),
        (["configure", INTERFACE, f"{DRAIN} receive "], "enable ignore ignore-whole-lan"),
        (["configure", INTERFACE, f"{DRAIN} dialect "], "rfc8500 draft"),
        (["configure", ROUTER, "reverse-metric "], "receive link-overload-bit"),
        (["show isis reverse-metric "], "interface json"),
        (["isis drain lan "], "(1-604800)"),
        (["clear isis "], "drain"),
        (["debug isis "], "reverse-metric"),
    ],
    ids=lambda value: value[-1].strip() if isinstance(value, list) else "",
)
def test_question_mark_explains_each_word(lab, lines, words):
    rows = [row.split() for row in typed(lab["r1"], *lines[:-1], lines[-1] + "?\x15").splitlines()]
    assert {row[0] for row in rows if len(row) > 1} >= set(words.split())


@pytest.mark.parametrize(
    "lines, cause",
    [
        ([INTERFACE, f"{DRAIN} 16777216"], "unknown command"),
        ([INTERFACE, f"{DRAIN} te-metric 5 exclude-te-metric"], "te-metric"),
        ([INTERFACE, f"{DRAIN} level-1 level-2"], "level"),
        ([INTERFACE, f"{DRAIN} on-link-up 0"], "unknown command"),
        ([INTERFACE, f"{DRAIN} neighbor nonsense 5"], "system"),
        ([ROUTER, "reverse-metric link-overload-bit 2"], "unknown command"),
        (["interface spare", DRAIN], "is-is"),
        (["do isis drain missing 5"], "missing"),
        (["do clear isis drain missing"], "missing"),
        (["do show isis reverse-metric interface missing"], "missing"),
        *(([INTERFACE, f"{DRAIN} dialect draft tlv-type {n}"], str(n)) for n in (1, 8, 10, 240)),
    ],
    ids=lambda value: value[-1] if isinstance(value, list) else "",
)
def test_refused_command_names_the_cause_and_changes_nothing(lab, change, lines, cause):
    r1 = lab["r1"]
    change(r1, "lan", f"{DRAIN} 100", f"{DRAIN} dialect draft tlv-type 99")
    before = ours(r1), rm.sent(r1, "lan")
    result = r1.vtysh("configure", *lines)
    assert result.status and cause in result.output.lower(), result.output
    assert (ours(r1), rm.sent(r1, "lan")) == before


def test_show_takes_a_vrf(lab, change):
    r1 = lab["r1"]
    change(r1, "lan", DRAIN)
    for vrf in ("default", "all"):
        assert '"lan"' in r1.vtysh(f"show isis vrf {vrf} reverse-metric json").output


def test_without_the_module_the_commands_say_so(lab):
    for lines in (["configure", INTERFACE, DRAIN], ["show isis reverse-metric"]):
        result = lab["r2"].vtysh(*lines)
        assert result.status and "not loaded" in result.output, result.output


def test_saved_configuration_comes_back_whole(lab):
    r1 = lab["r1"]
    r1.configure(*itertools.chain.from_iterable(COMMANDS))
    before = r1.running_config()
    assert len(ours(r1)) >= 9
    r1.restart()
    saved = r1.config_file.read_text()
    assert all(f" {line}\n" in saved for line in ours(r1))
    assert r1.running_config() == before
    wait_for(lambda: rm.sent(r1, "lan", 1).get("metric"), rm.UNREACHABLE)
    assert r1.vtysh("write memory").status == 0
    assert r1.config_file.read_text() == saved
