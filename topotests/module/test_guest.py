# SPDX-License-Identifier: GPL-2.0-or-later
"""A lab with delay has it, under the guest kernel if the host's lacks netem."""

import re

import pytest

from harness import STOCK, Probes, Topology

DELAY = 12


def topology():
    plan = Topology(delay=DELAY)
    plan.router("r3", flavour=STOCK)
    plan.link("r1", "r2")
    plan.lan("lan", ["r2", "r3"])
    return plan


@pytest.mark.parametrize("family", ["ipv4", "ipv6"])
@pytest.mark.parametrize("interface", ["to-r1", "lan"])
def test_a_round_trip_takes_twice_the_delay(lab, interface, family):
    address = getattr(lab["r2"].interfaces[interface].peers[0], family)
    output = lab["r2"].must_run("ping", "-n", "-c", 10, "-i", 0.05, "-w", 20, address)
    fastest = float(re.search(r"min/avg/max\S* = ([\d.]+)", output)[1])
    assert 2 * DELAY <= fastest < 4 * DELAY


def test_no_probe_is_lost(lab):
    r1, r3 = lab["r1"], lab["r3"]
    with Probes(r1, r3, [r3.loopback, r3.loopback6], rate=100) as probes:
        probes.wait_sent(100)
    assert [probes.report(address).lost for address in probes.addresses] == [0, 0]
