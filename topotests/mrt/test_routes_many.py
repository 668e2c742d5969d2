# SPDX-License-Identifier: GPL-2.0-or-later
"""One real router installs and withdraws the colour routes of a large flooded island."""

import ipaddress

from harness import colours, flooded, mrt, tlvs, wait_for

SIZE = 2600
BLOCKS = [ipaddress.ip_network("100.80.0.0/16"), ipaddress.ip_network("100.81.0.0/16")]


class Coloured(flooded.Network):
    def tlvs_of(self, node):
        claims = (
            tlvs.tlv(mrt.ADDRESS, bytes([0, 0, 221, colour]) + block[node].packed)
            for colour, block in enumerate(BLOCKS)
        )
        return super().tlvs_of(node) + mrt.capability(mrt.profile(221), *claims)


def topology():
    return flooded.one_router(ipv6=False, isis=[colours.PROFILE])


def test_every_router_is_reached_both_ways(lab):
    r1 = lab["r1"]

    def count_disjoint():
        table = r1.routes()
        pairs = ([table.get(str(block[node])) for block in BLOCKS] for node in range(SIZE))
        return sum(bool(red and blue and red != blue) for red, blue in pairs)

    with Coloured.ring(SIZE, 10).flooded(lab):
        wait_for(count_disjoint, SIZE, timeout=120)
        assert len(colours.routes(r1)) == 2 * SIZE
        state = r1.json("show yang operational-data /frr-isisd-mrt:mrt")["frr-isisd-mrt:mrt"]
        assert state["frr-isisd-mrt-forwarding:routes-omitted"]
        assert "frr-isisd-mrt-forwarding:route" not in state
        r1.configure_isis(f"no {colours.PROFILE}")
        wait_for(lambda: sum(to.startswith("100.8") for to in r1.routes()), 0)
