# SPDX-License-Identifier: GPL-2.0-or-later
"""An answer's size is counted in next hops too: 2,000 routers, each behind 64 parallel links."""

import ipaddress
from contextlib import ExitStack

import pytest

from harness import Topology, colours, flooded, mrt, tlvs, wait_for, wait_until

SIZE, LINKS = 2000, 64
BLOCKS = [ipaddress.ip_network("100.80.0.0/16"), ipaddress.ip_network("100.81.0.0/16")]
STATE = "show yang operational-data /frr-isisd-mrt:mrt"


class Patient(flooded.Network):
    lacking = None  # The node that advertises no notice time.

    def tlvs_of(self, node):
        claims = [
            tlvs.tlv(mrt.ADDRESS, bytes([0, 0, 221, colour]) + block[node].packed)
            for colour, block in enumerate(BLOCKS)
        ]
        notice = mrt.convergence(21, notice=0 if node == self.lacking else 5)
        return super().tlvs_of(node) + mrt.capability(mrt.profile(221), notice, *claims)


def topology():
    plan = Topology(ipv6=False, isis=[colours.PROFILE])
    plan.host("x")
    for _ in range(LINKS):
        plan.link("r1", "x", config={"r1": ["no isis hello padding", "isis csnp-interval 600"]})
    return plan


@pytest.fixture(scope="module")
def network():
    return Patient.ring(SIZE, 10)


@pytest.fixture(scope="module")
def x(lab, network):
    network.link(0, 1, 10)
    r1 = lab["r1"]
    with ExitStack() as stack:
        for interface in lab.nodes["x"].interfaces:
            options = {"hello_interval": 10, "hold": 600, "originate": False}
            neighbour = lab.neighbour("x", interface, system_id=network.system_id(0), **options)
            stack.callback(neighbour.stop)
        wait_for(lambda: len(r1.adjacencies()), LINKS)
        back = tlvs.is_reach([(r1.system_id, 10)] * LINKS)
        neighbour.flood(lsp for node in range(SIZE) for lsp in network.lsps_of(node))
        neighbour.inject(f"{network.system_id(0)}.00-01", back)
        wait_until(lambda: len(r1.routes().get(str(BLOCKS[1][SIZE - 1]), [])) > 1, timeout=120)
        yield neighbour


def test_yang_state_leaves_out_routes_with_many_next_hops(lab, x):
    state = lab["r1"].json(STATE)["frr-isisd-mrt:mrt"]
    assert state["frr-isisd-mrt-forwarding:routes-omitted"]
    assert "frr-isisd-mrt-forwarding:route" not in state


def test_json_takes_little_more_memory_than_its_text(lab, x):
    r1 = lab["r1"]

    def peak():
        with open(f"/proc/{r1.isisd.pid}/status") as status:
            return next(int(line.split()[1]) * 1024 for line in status if "VmHWM" in line)

    before = peak()
    answer = r1.show("show isis mrt routes json")
    assert answer.count('"gateway"') == SIZE * LINKS
    assert peak() - before < 6 * len("".join(answer.split()))
    narrowed = r1.json(f"show isis mrt routes {BLOCKS[0][0]}/30 json")["routes"]
    assert [route["address"] for route in narrowed] == [str(BLOCKS[0][node]) for node in range(4)]


def test_the_order_holds_unless_a_router_cannot_keep_it(lab, x, network):
    r1 = lab["r1"]
    assert mrt.island(r1, profile=221)["ordered"]
    network.lacking = 7
    x.flood(network.lsps_of(7))
    wait_for(lambda: mrt.island(r1, profile=221).get("withoutNoticeTime"), network.system_id(7))
    assert not mrt.island(r1, profile=221)["ordered"]
    assert "Switch-over: not in order" in r1.show("show isis mrt")
