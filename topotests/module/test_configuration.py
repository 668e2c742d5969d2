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

LINK, LAN, ROUTER = "interface to-r2", "interface lan", "router isis core"

FIRST = {
    LINK: [
        "isis reverse-metric 100 allow-unreachable te-metric 5",
        "isis reverse-metric receive ignore",
        "isis reverse-metric dialect draft",
        "isis reverse-metric on-link-up 1",
        "isis mrt ineligible",
    ],
    LAN: [
        "isis reverse-metric",
        "isis reverse-metric level-1 7 whole-lan",
        "isis reverse-metric level-2 inbound-only exclude-te-metric",
        "isis reverse-metric dialect draft tlv-type 200",
        "isis reverse-metric ldp-sync",
        "isis reverse-metric neighbor 0000.0000.0002 30",
        "isis reverse-metric neighbor 0000.0000.00ab 40",
    ],
    ROUTER: [
        "spf exclude-max-metric",
        "reverse-metric receive",
        "reverse-metric link-overload-bit 3",
        "reverse-metric steps",
        "reverse-metric router-drain on-startup 1",
        "mrt profile 0",
        "mrt profile 0 topology ipv6-unicast red-mt-id 100 blue-mt-id 101",
        "mrt profile 9 level-1 priority 3",
        "mrt profile 221 priority 7",
        "mrt convergence-time 50",
        "mrt convergence-bounds 100 200",
        "mrt code-point profile 100",
        "mrt code-point ineligible 101",
        "mrt code-point convergence 102",
        "mrt code-point address 103",
        "mrt code-point tunnel 106",
        "mrt fast-reroute",
        "mrt address red 10.1.0.1",
        "mrt address blue 10.2.0.1",
        "mrt address red 2001:db8:a::1",
        "mrt address blue 2001:db8:b::1",
    ],
}

# Some lines stay while their neighbours go, and some values change places.
SECOND = {
    LINK: [
        "isis reverse-metric 200",
        "isis reverse-metric receive enable",
        "isis reverse-metric dialect draft tlv-type 201",
        "isis reverse-metric on-link-up 2",
        "isis reverse-metric ldp-sync",
    ],
    LAN: [
        "isis reverse-metric level-1 7 whole-lan",
        "isis reverse-metric level-2 9",
        "isis reverse-metric receive ignore-whole-lan",
        "isis reverse-metric dialect draft",
        "isis reverse-metric neighbor 0000.0000.0002 31",
        "isis mrt ineligible",
    ],
    ROUTER: [
        "reverse-metric link-overload-bit 15",
        "reverse-metric steps 2000",
        "reverse-metric router-drain on-startup 2",
        "mrt profile 0 level-2 priority 1",
        "mrt profile 0 topology ipv6-unicast red-mt-id 101 blue-mt-id 100",
        "mrt profile 9",
        "mrt profile 221",
        "mrt convergence-time 60",
        "mrt convergence-bounds 20000 30000",
        "mrt code-point profile 101",
        "mrt code-point ineligible 100",
        "mrt code-point convergence 104",
        "mrt code-point address 254",
        "mrt address red 10.2.0.1",
        "mrt address blue 10.1.0.1",
        "mrt address red 2001:db8:a::1",
        "mrt address blue 2001:db8:c::1",
    ],
}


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


def ours(config):
    """Our lines in each block of a configuration, sorted."""
    found, heading = {}, None
    for line in config.splitlines():
        if not line.startswith(" "):
            heading = line
        elif re.search(r"reverse-metric|\bmrt\b|exclude-max-metric", line):
            found.setdefault(heading, []).append(line.strip())
    return in_order(found)


def in_order(blocks):
    return {heading: sorted(lines) for heading, lines in blocks.items()}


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
