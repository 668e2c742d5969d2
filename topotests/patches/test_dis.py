# SPDX-License-Identifier: GPL-2.0-or-later
"""The patches that keep a LAN in the LSPs when its DIS changes."""

from harness import PATCHED, Topology, holds, pdu, tlvs, wait_for, wait_until


def topology():
    plan = Topology(flavour=PATCHED, ipv6=False)
    plan.host("x")
    plan.lan("lan", ["r1", "r2", "x"], dis="r1")
    return plan


def test_a_member_that_is_cut_off_drops_the_lan(lab, change):
    r1, r2 = lab["r1"], lab["r2"]
    wait_for(lambda: (r2.adjacencies(), r2.metrics(r2, r1)), ([("lan", "r1")], [10]))
    change(r1, "lan", "isis hello-multiplier 3")
    wait_until(lambda: "expires in 3s" in r2.show("show isis neighbor r1").lower())
    lab.set_bridged(r2.interfaces["lan"], False)
    wait_for(lambda: r2.metrics(r2, r1), [])
    lab.set_bridged(r2.interfaces["lan"], True)
    wait_for(lambda: r1.metrics(r2, r1), [10])


def test_a_restarting_dis_does_not_erase_its_successors_lan_id(lab):
    r1 = lab["r1"]
    x = lab.neighbour("x", priority=127).wait_up()
    wait_for(lambda: r1.metrics(r1, x), [10])

    # Fresh from a restart, x has heard nobody and knows no LAN ID.
    x.stop()
    address = tlvs.tlv(132, bytes(map(int, x.interface.ipv4.split("."))))
    body = tlvs.area("49.0001") + tlvs.protocols(False) + address
    hello = pdu.hello(x.system_id, 2, 60, body, lan=(2, 127, "0000.0000.0000.00"))

    def links_to_own_pseudonode():
        x.send(hello)
        return r1.metrics(r1, r1)

    wait_for(lambda: links_to_own_pseudonode() and r1.metrics(lab["r2"], r1), [10])
    holds(links_to_own_pseudonode, [10], 2)
