# SPDX-License-Identifier: GPL-2.0-or-later
"""Every configuration command through frr-reload.py, a saved file, and in any order."""

import random
import re
import sys
from pathlib import Path

import pytest

from harness import Topology, wait_for
from harness.builds import STAGE
from harness.daemon import STATE_DIRECTORY
from harness.every_command import FIRST, LAN, ROUTER, SECOND, in_order, ours


def topology():
    plan = Topology(level=3, multi_topology=True)
    plan.link("r1", "r2")
    plan.lan("lan", ["r1", "r2"])
    return plan


@pytest.fixture(scope="module")
def plain(lab):
    """r1's configuration before any of our commands."""
    return lab["r1"].running_config().partition("Current configuration:\n")[2]


@pytest.fixture
def r1(lab, plain):
    router = lab["r1"]
    yield router
    router.stop("isisd")
    router.config_file.write_text(plain)
    router.start("isisd")


def with_lines(config, blocks):
    """Our lines come first in their blocks, even before `ip router isis`."""
    for heading, lines in blocks.items():
        added = "".join(f" {line}\n" for line in lines)
        config = config.replace(f"\n{heading}\n", f"\n{heading}\n{added}")
    return config


def frr_reload(router, config, mode):
    wanted = router.directory / "wanted.conf"
    wanted.write_text(config)
    return router.must_run(
        *(sys.executable, STAGE / "sbin/frr-reload.py", mode, "--stdout", wanted),
        *("--bindir", router.flavour.vtysh.parent, "--confdir", router.directory),
        *("--rundir", STATE_DIRECTORY, "--vty_socket", STATE_DIRECTORY),
    )


def left_to_do(router, config):
    report = frr_reload(router, config, "--test").partition("Lines To ")[2]
    return [line for line in report.splitlines()[1:] if line.strip("= ") and "Lines To" not in line]


def test_these_configurations_have_every_command():
    definitions = (Path(__file__).parents[2] / "isisd-plugin/frr").rglob("*.def")
    text = "".join(path.read_text() for path in definitions)
    names = re.findall(r'(?:INTERFACE|ISIS)_NODE,\s*"(?:\[no\] |no )?([a-z -]+)', text)
    lines = [line + " " for block in FIRST.values() for line in block]
    assert len(names) > 20
    assert [name for name in names if not any(line.startswith(name) for line in lines)] == []


@pytest.mark.parametrize("steps", [(FIRST, SECOND, {}), (SECOND, FIRST, {})], ids=["1-2", "2-1"])
def test_reload_adds_changes_and_removes(lab, r1, plain, steps):
    for blocks in steps:
        config = with_lines(plain, blocks)
        assert left_to_do(r1, config)
        frr_reload(r1, config, "--reload")
        assert ours(r1.running_config()) == in_order(blocks)
        assert left_to_do(r1, config) == []
        metric = 110 if blocks is FIRST else 210 if blocks is SECOND else 10
        wait_for(lambda: metric in r1.metrics(r1, lab["r2"], 2), True)


def test_saving_restarting_and_saving_gives_the_same_file(r1):
    for heading, lines in FIRST.items():
        r1.configure(heading, *lines)
    r1.configure("debug isis reverse-metric", "debug isis mrt")
    assert r1.vtysh("isis drain to-r2 600", "write memory").status == 0
    saved = r1.config_file.read_text()
    assert ours(saved) == in_order(FIRST) and " drain" not in saved
    assert {"debug isis reverse-metric", "debug isis mrt"} <= set(saved.splitlines())

    r1.restart("isisd", save=False)
    r1.config_file.unlink()
    assert r1.vtysh("write memory").status == 0
    assert r1.config_file.read_text() == saved


def test_commands_work_in_any_order(r1, plain):
    commands = [(heading, line) for heading, lines in FIRST.items() for line in lines]
    shown = set()
    for seed in range(4):
        shuffle = random.Random(seed).shuffle
        shuffle(commands)
        r1.configure(*(part for command in commands for part in command))
        assert ours(r1.running_config()) == in_order(FIRST)
        shown.add(r1.running_config())
        shuffle(commands)
        r1.configure(*(part for heading, line in commands for part in (heading, f"no {line}")))
        assert r1.running_config().endswith(plain)
    assert len(shown) == 1


def test_a_file_may_have_our_lines_before_is_is_is_enabled(r1, plain):
    r1.stop("isisd")
    r1.config_file.write_text(with_lines(plain, FIRST))
    r1.isisd.start()
    r1.isisd.wait_ready()
    r1.must_run(*r1.vtysh_command, "--boot")
    assert ours(r1.running_config()) == in_order(FIRST)


def test_options_go_in_any_order_and_may_be_abbreviated(r1):
    r1.configure("int lan", "isis rev te 5 inb 100 who level-1", "isis mrt inel")
    r1.configure(ROUTER, "mrt prof 9 pri 3 level-2 top ipv6-u", "rev rec", "spf excl")
    assert ours(r1.running_config()) == {
        LAN: [
            "isis mrt ineligible",
            "isis reverse-metric level-1 100 whole-lan inbound-only te-metric 5",
        ],
        ROUTER: [
            "mrt profile 9 topology ipv6-unicast level-2 priority 3",
            "reverse-metric receive",
            "spf exclude-max-metric",
        ],
    }
