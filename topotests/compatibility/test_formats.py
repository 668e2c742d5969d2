# SPDX-License-Identifier: GPL-2.0-or-later
"""Each directory of formats/ is what record.py took from one released build."""

import json
from contextlib import ExitStack

import pytest

from harness import mrt, tlvs, wait_for
from harness.every_command import ours

from . import scene
from .scene import SENDER, topology  # noqa: F401

each_format = pytest.mark.parametrize(
    "record", sorted(scene.RECORDS.iterdir()), ids=lambda p: p.name
)


@pytest.fixture(autouse=True)
def settled(lab):
    scene.wait_settled(lab)


def lines(path):
    return set(path.read_text().splitlines())


def wire_of(record):
    return json.loads((record / "wire.json").read_text())


@each_format
def test_commands_and_json_keys_remain(lab, record):
    assert lines(record / "json-keys.txt") - scene.json_keys(lab) == set()


@each_format
def test_yang_paths_remain(lab, record):
    assert lines(record / "yang-paths.txt") - scene.yang_paths(lab["r1"]) == set()


@each_format
def test_the_same_configuration_sends_the_same_octets(lab, record):
    def essence(sent):
        """Without what is FRR's own to encode."""
        lsp = tlvs.split(bytes.fromhex(sent["lsp"]))
        capabilities = [one for kind, value in lsp if kind == 242 for one in tlvs.split(value[5:])]
        # The four bits that lead a convergence sub-TLV were reserved, and format 1 ignores them.
        capabilities = [
            (kind, bytes([value[0] & 0x0F]) + value[1:] if kind == mrt.CONVERGENCE else value)
            for kind, value in capabilities
        ]
        entries = {entry for item in lsp for entry in tlvs.read_reach(*item)}
        return {
            **sent,
            "lsp": (sorted(capabilities), entries, [one for one in lsp if one.type == 229]),
        }

    sent = essence(scene.wire(lab))
    assert sent == essence(wire_of(record))


@each_format
def test_a_router_that_sends_its_octets_is_understood(lab, record):
    sent, sender, r1 = wire_of(record), lab[SENDER], lab["r1"]
    sender.stop("isisd")
    with ExitStack() as running:
        running.callback(sender.start, "isisd")
        wait_for(lambda: r1.metrics(r1, sender), [])
        for name in sender.interfaces:
            octets = bytes.fromhex(sent[name])
            replay = lab.neighbour(SENDER, name, hello_tlvs=octets, originate=False)
            running.enter_context(replay)
        # The sender has gone past the one that the last format used.
        sequence = 10_000 * int(record.name)
        replay.inject(f"{sender.system_id}.00-00", bytes.fromhex(sent["lsp"]), sequence=sequence)
        scene.wait_settled(lab)


@each_format
@pytest.mark.parametrize("name", ["first.conf", "second.conf"])
def test_a_saved_configuration_loads_whole(lab, record, name):
    r1, saved = lab["r1"], (record / name).read_text()
    own = r1.config_file.read_text()

    def restart_with(config):
        r1.stop("isisd")
        r1.config_file.write_text(config)
        r1.start("isisd")

    try:
        restart_with(saved)
        running = r1.running_config()
    finally:
        restart_with(own)
    assert ours(running) == ours(saved) != {}
    assert {"debug isis mrt", "debug isis reverse-metric"} <= set(running.splitlines())
