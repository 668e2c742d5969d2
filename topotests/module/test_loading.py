# SPDX-License-Identifier: GPL-2.0-or-later
"""The module in an isisd without the patches, and our commands in one without the module."""

import pytest

from harness import PATCHED, STOCK, Topology
from harness.builds import STAGE

NOT_LOADED = 'The detour module is not loaded: start isisd with "-M detour"'


def topology():
    plan = Topology(flavour=PATCHED, ipv6=False)
    plan.router("r2", flavour=STOCK)
    plan.link("r1", "r2")
    return plan


@pytest.mark.parametrize("daemon, lacking", [("isisd", "hello hooks"), ("zebra", "zebra hooks")])
def test_an_unpatched_daemon_stops_with_one_sentence(lab, daemon, lacking):
    r2 = lab["r2"]
    binary = r2.daemons[daemon].binary
    result = r2.run(binary, "--moduledir", STAGE / "lib/frr/modules", "-M", "detour")
    assert result.status == 1
    [sentence] = result.output.splitlines()
    assert sentence.startswith(f"detour: this {daemon} (FRR ") and "lacks the patches" in sentence
    assert lacking in sentence and "undefined symbol" not in sentence
    assert sentence.endswith(".") and ". " not in sentence
    assert r2.adjacencies() == [("to-r1", "r1")]


@pytest.mark.parametrize(
    "commands",
    [
        ["show isis reverse-metric"],
        ["show isis mrt next-hops json"],
        ["isis drain to-r2 60"],
        ["debug isis mrt"],
        ["configure", "interface to-r2", "isis reverse-metric"],
        ["configure", "interface to-r2", "isis mrt ineligible"],
        ["configure", "router isis core", "reverse-metric receive"],
        ["configure", "router isis core", "mrt profile 221"],
    ],
    ids=lambda commands: commands[-1],
)
def test_a_command_says_that_the_module_is_not_loaded(lab, commands):
    r1 = lab["r1"]
    before = r1.running_config()
    result = r1.vtysh(*commands)
    assert result.status != 0 and NOT_LOADED in result.output
    assert r1.running_config() == before


def test_a_mistyped_command_does_not_blame_the_module(lab):
    result = lab["r1"].vtysh("show isis nonsense")
    assert result.status != 0 and NOT_LOADED not in result.output


def test_a_file_loses_only_the_modules_lines(lab):
    r1 = lab["r1"]
    path = r1.directory / "with-module.conf"
    path.write_text(
        "interface to-r2\n isis reverse-metric\n isis metric 33\nexit\n"
        "router isis core\n mrt profile 221\n spf exclude-max-metric\nexit\n"
    )
    assert NOT_LOADED in r1.run(*r1.vtysh_command, "--inputfile", path).output
    lines = r1.running_config().splitlines()
    assert " isis metric 33" in lines and " spf exclude-max-metric" in lines
