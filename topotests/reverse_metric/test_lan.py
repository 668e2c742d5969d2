# SPDX-License-Identifier: GPL-2.0-or-later
"""Reverse Metric on a LAN: what the DIS puts in the pseudonode LSP, and where traffic goes.

r1 is the DIS. r4 is off the LAN, joined to each member, and is the way around it.
"""

import pytest

from harness import Probes, Topology, holds, wait_for, wait_until
from harness import reverse_metric as rm
from harness.reverse_metric import DRAFT_TYPE, DRAIN, MAX, UNREACHABLE, U, W, request

MEMBERS = ["r1", "r2", "r3"]


def topology():
    plan = Topology(level=3, multi_topology=True, isis=[rm.RECEIVE, *rm.TRAFFIC_ENGINEERING])
    plan.host("x")
    plan.lan("lan", [*MEMBERS, "x"], dis="r1", config={"r1": rm.link_params(100)})
    for member in MEMBERS:
        plan.link(member, "r4", 30)
    return plan


def pseudonode(lab, field="metric", level=2, dis="r1", members=MEMBERS):
    """The pseudonode's entry for each member, in r4's database."""
    lsps = lab["r4"].lsps(lab[dis], level, pseudonode=True)
    found = {entry.neighbour[:-3]: getattr(entry, field) for lsp in lsps for entry in lsp.entries}
    return [found.get((lab[one] if one in lab.routers else one).system_id, "-") for one in members]


def toward_lan(lab):
    """Each member's own metric to the pseudonode."""
    return [max(lab["r4"].metrics(lab[name], lab["r1"]), default=None) for name in MEMBERS]


def hops(lab, *pairs):
    """The one interface that IPv4 and IPv6 both take, for each pair like "r1>r2"."""
    ends = ([lab[name] for name in pair.split(">")] for pair in pairs)
    return ["+".join(sorted({*near.via(far), *near.via(far, 6)})) for near, far in ends]


@pytest.fixture(autouse=True)
def undrained(lab):
    wait_for(lambda: pseudonode(lab, level=1) + pseudonode(lab), [0] * 6)
    wait_for(lambda: toward_lan(lab), [10] * 3)


@pytest.fixture
def join(lab):
    """Adds scripted members, numbered from 1, until the test ends."""
    joined = []

    def add(number, hello_tlvs=b"", mac=None):
        system_id, mac = f"0000.0001.{number:04d}", mac or f"02:ff:00:00:00:{number:02x}"
        joined.append(lab.neighbour("x", system_id=system_id, mac=mac, hello_tlvs=hello_tlvs))
        return joined[-1].wait_up()

    yield add
    for member in joined:
        member.leave()


def test_one_member_drains_itself_alone(lab, change):
    r2, r3 = lab["r2"], lab["r3"]
    with Probes(r2, r3) as there, Probes(r3, r2) as back:
        change(r2, "lan", DRAIN)
        wait_for(lambda: (pseudonode(lab), toward_lan(lab)), ([0, MAX, 0], [10, MAX, 10]))
        wait_for(lambda: hops(lab, "r1>r2", "r3>r2", "r2>r1", "r2>r3"), ["to-r4"] * 4)
        assert hops(lab, "r1>r3", "r3>r1") == ["lan", "lan"]
        there.wait_sent(20)
    assert (there.report().lost, back.report().lost) == (0, 0)
    assert rm.received(lab["r1"], "lan") == [(r2.system_id, MAX, True)]
    assert rm.received(r3, "lan") == [(r2.system_id, MAX, False)]
    assert "DIS" in rm.status(r3, "lan")["received"][0]["reason"]


def test_several_members_each_get_their_own_offset(lab, change):
    change(lab["r2"], "lan", f"{DRAIN} 200")
    change(lab["r3"], "lan", f"{DRAIN} 300 inbound-only")
    wait_for(lambda: (pseudonode(lab), toward_lan(lab)), ([0, 200, 300], [10, 210, 10]))


def test_w_drains_the_whole_lan(lab, change):
    change(lab["r2"], "lan", f"{DRAIN} whole-lan")
    wait_for(lambda: pseudonode(lab), [MAX] * 3)
    wait_for(lambda: hops(lab, "r1>r2", "r1>r3", "r3>r1", "r2>r3"), ["to-r4"] * 4)


@pytest.mark.parametrize("option, entries", [("", [500, 0, 0]), (" whole-lan", [500] * 3)])
def test_dis_as_sender(lab, change, option, entries):
    change(lab["r1"], "lan", f"{DRAIN} 500{option}")
    wait_for(lambda: (pseudonode(lab), toward_lan(lab)), (entries, [510, 10, 10]))
    wait_for(lambda: hops(lab, "r2>r1", "r1>r2"), ["to-r4"] * 2)


def test_highest_mac_wins_among_w_senders(lab, join):
    join(2, request(900, W), mac="02:ff:00:00:00:ff")
    wait_for(lambda: pseudonode(lab), [900] * 3)
    highest = join(1, request(100, W), mac="02:ff:00:00:01:00")
    wait_for(lambda: pseudonode(lab), [100] * 3)
    highest.leave()
    wait_for(lambda: pseudonode(lab), [900] * 3)


def test_own_offset_against_w_in_each_dialect(lab, join, change):
    def both(offset, flags=0):
        return request(offset, flags) + request(offset, flags, kind=DRAFT_TYPE)

    others = [join(1, both(500, W)), join(2, both(100)), join(3, both(900))]
    wait_for(lambda: pseudonode(lab, members=["r2", *others]), [500, 500, 500, 900])
    change(lab["r1"], "lan", f"{DRAIN} dialect draft")
    wait_for(lambda: pseudonode(lab, members=["r2", *others]), [500, 500, 100, 900])


def test_dis_configuration_beats_what_it_receives(lab, join, change):
    r1, r2, r3 = (lab[name] for name in MEMBERS)
    change(r1, "lan", f"{DRAIN} neighbor {r3.system_id} 70")
    wait_for(lambda: pseudonode(lab), [0, 0, 70])
    change(r3, "lan", f"{DRAIN} 900")
    join(1, request(500, W))
    wait_for(lambda: rm.received(r1, "lan")[:1], [(r3.system_id, 900, False)])
    wait_for(lambda: pseudonode(lab), [500, 500, 70])
    r1.configure_interface("lan", f"no {DRAIN} neighbor {r3.system_id}")
    wait_for(lambda: pseudonode(lab), [500, 500, 900])


def test_ignore_whole_lan_raises_only_the_sender(lab, change):
    change(lab["r2"], "lan", f"{DRAIN} 500 whole-lan")
    wait_for(lambda: pseudonode(lab), [500] * 3)
    change(lab["r1"], "lan", f"{DRAIN} receive ignore-whole-lan")
    wait_for(lambda: pseudonode(lab), [0, 500, 0])
    lab["r1"].configure_interface("lan", f"{DRAIN} receive ignore")
    wait_for(lambda: pseudonode(lab), [0, 0, 0])


def test_levels_are_apart(lab, change):
    change(lab["r2"], "lan", f"{DRAIN} level-1 100")
    change(lab["r3"], "lan", f"{DRAIN} level-2 200")
    wait_for(lambda: (pseudonode(lab, level=1), pseudonode(lab)), ([0, 100, 0], [0, 0, 200]))
    own = [lab["r4"].metrics(lab["r2"], lab["r1"], level) for level in (1, 2)]
    assert own == [[110, 110], [10, 10]]


def test_caps_and_te_offset_in_the_pseudonode(lab, join, change):
    member = join(1, request(UNREACHABLE, te=7))

    def entries():
        return [pseudonode(lab, field, members=[member, "r2"]) for field in ("metric", "te_metric")]

    wait_for(entries, [[MAX, 0], [7, None]])
    member.set_hello_tlvs(request(UNREACHABLE, U | W, te=UNREACHABLE))
    wait_for(entries, [[UNREACHABLE] * 2] * 2)
    member.set_hello_tlvs(request(100))
    wait_for(entries, [[100, 0], [None, None]])
    member.set_hello_tlvs(request(200, te=7))
    change(lab["r1"], None, "no mpls-te on", undo=rm.TRAFFIC_ENGINEERING)
    wait_for(entries, [[200, 0], [None, None]])


def test_narrow_pseudonode_caps_at_63(lab, change):
    change(lab["r2"], "lan", DRAIN)
    lines, undo = rm.metric_style("narrow")
    change(lab["r1"], None, *lines, undo=undo)
    wait_for(lambda: (pseudonode(lab, "tlv"), pseudonode(lab)), ([2] * 3, [0, 63, 0]))


def test_members_that_are_not_dis_change_nothing(lab, join):
    member = join(1)
    wait_for(lambda: pseudonode(lab, members=[member]), [0])
    member.set_hello_tlvs(request(500, W))
    wait_for(lambda: pseudonode(lab), [500] * 3)
    holds(lambda: toward_lan(lab), [10] * 3, 1.5)


def test_drain_ends_when_its_sender_leaves(lab, change):
    r2 = lab["r2"]
    change(r2, "lan", "isis hello-multiplier 3", undo=["isis hello-multiplier 15"])
    change(r2, "lan", f"{DRAIN} whole-lan")
    wait_for(lambda: pseudonode(lab), [MAX] * 3)
    r2.set_link("lan", False)
    try:
        wait_for(lambda: pseudonode(lab), [0, "-", 0])
        wait_for(lambda: hops(lab, "r1>r3", "r3>r1"), ["lan", "lan"])
    finally:
        r2.set_link("lan", True)


@pytest.mark.parametrize("sender", ["r2", "r3"], ids=["member", "new-dis"])
def test_drain_survives_a_change_of_dis(lab, change, sender):
    change(lab[sender], "lan", DRAIN)
    expected = [MAX if name == sender else 0 for name in MEMBERS]
    wait_for(lambda: pseudonode(lab, level=1) + pseudonode(lab), expected * 2)
    with lab.capture("r2", "lan") as wire:
        lab["r3"].configure_interface("lan", "isis priority 120")
        try:
            wait_for(lambda: pseudonode(lab, dis="r3"), expected)
            wait_until(lambda: lab["r4"].entries(lab["r2"], lab["r3"]))
        finally:
            lab["r3"].configure_interface("lan", "no isis priority")
        wait_for(lambda: pseudonode(lab, dis="r3") + pseudonode(lab), ["-"] * 3 + expected)
    lsps = [lsp for lsp in wire.lsps() if lsp.pseudonode]
    seen = {(lsp.source, one.metric) for lsp in lsps for one in lsp.reach(lab[sender].system_id)}
    assert seen == {(lab["r1"].system_id, MAX), (lab["r3"].system_id, MAX)}
