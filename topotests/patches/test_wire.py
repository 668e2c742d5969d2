# SPDX-License-Identifier: GPL-2.0-or-later
"""The patches, and the module until it is configured, change no byte of a hello or an LSP."""

import pytest

from harness import MODULE, PATCHED, STOCK, Lab, Topology, wait_until
from harness.reverse_metric import TRAFFIC_ENGINEERING, link_params, request


def topology(flavour):
    # The harness turns the attached bit off on a stock router with a LAN, so all must have it off.
    isis = [*TRAFFIC_ENGINEERING, "no attached-bit send"]
    plan = Topology(flavour=flavour, level=3, multi_topology=True, isis=isis)
    plan.host("x")
    plan.link("r1", "x", config={"r1": link_params(100)})
    plan.lan("lan", ["r1", "x"], dis="r1", config={"r1": link_params(200)})
    return plan


def on_the_wire(flavour):
    """Every kind of hello and LSP that r1 sends once it has settled, less an LSP's counters."""
    with Lab(topology(flavour), "test_patches_wire") as lab:
        r1 = lab["r1"]
        link = lab.neighbour("x", "to-r1", hello_tlvs=request(100)).wait_up()
        lan = lab.neighbour("x", "lan", hello_tlvs=request(100)).wait_up()

        def settled():
            lsps = {key: lsp for key, lsp in link.database.copy().items() if r1.system_id in key[1]}
            entries = sorted(len(lsp.reach()) for lsp in lsps.values())
            return lsps if entries == [2, 2, 4, 4] else None

        wait_until(settled)
        # Three hellos outlast lsp-gen-interval, so no LSP is still to come.
        marks = {one.port: one.port.mark() for one in (link, lan)}
        wait_until(lambda: len(link.port.hellos(marks[link.port])) >= 3)
        hellos = {one.kind: one.frame for port, mark in marks.items() for one in port.hellos(mark)}
        assert sorted(hellos) == [15, 16, 17]
        return hellos, {key: lsp.raw[:10] + lsp.raw[26:] for key, lsp in settled().items()}


@pytest.fixture(scope="module")
def stock():
    return on_the_wire(STOCK)


@pytest.mark.parametrize("flavour", [PATCHED, MODULE], ids=lambda flavour: flavour.name)
def test_same_bytes_as_stock(stock, flavour):
    assert on_the_wire(flavour) == stock
