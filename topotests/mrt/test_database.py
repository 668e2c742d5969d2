# SPDX-License-Identifier: GPL-2.0-or-later
"""Which LSPs and TLVs the trees are computed from, and what a large or odd database does."""

import re

import pytest

from harness import mrt, tlvs, wait_for, wait_until
from harness.flooded import Network, one_router
from harness.topology import AREA

X, Y, FAR = (Network.system_id(node) for node in range(3))
PREFIX = "203.0.113.0/24"
IDENTITY = tlvs.area(AREA) + tlvs.protocols()
CAPABLE = IDENTITY + tlvs.topologies(mrt.M_BIT, mrt.M_BIT | 2)


def topology():
    profiles = ["mrt profile 0", "mrt profile 0 topology ipv6-unicast red-mt-id 10 blue-mt-id 11"]
    return one_router(multi_topology=True, isis=[*profiles, "mrt convergence-bounds 50 100"])


def narrow_reach(links):
    entries = (bytes([metric, 128, 128, 128]) + tlvs.node_id(to) for to, metric in links)
    return tlvs.tlv(2, b"\0" + b"".join(entries))


@pytest.fixture(scope="module")
def x(lab):
    """X and Y are r1's neighbours, and each lists a link to FAR in both topologies."""
    sides = [
        lab.neighbour(host, system_id=system_id, originate=False)
        for host, system_id in (("x", X), ("y", Y))
    ]
    with sides[0], sides[1]:
        links = [(lab["r1"].system_id, 10), (FAR, 10)]
        for side in sides:
            body = CAPABLE + tlvs.is_reach(links) + tlvs.is_reach(links, 2) + narrow_reach(links)
            sides[0].inject(f"{side.system_id}.00-00", body)
        yield sides[0]


def islands(router, command):
    entries = router.json(f"show isis mrt {command} json")["islands"]
    return {entry["topology"]: entry for entry in entries}


def first_hops(router, topology=0):
    """The neighbours by which the two colours reach FAR."""
    answer = islands(router, "next-hops")[topology].get("destinations", {}).get(FAR)
    return answer and sorted(hop["neighbor"] for hop in answer["red"] + answer["blue"])


def test_fragments_count_only_while_they_and_fragment_zero_live(lab, x):
    r1 = lab["r1"]
    x.inject(f"{FAR}.00-00", CAPABLE + tlvs.is_reach([(X, 10)]))
    x.inject(f"{FAR}.00-01", tlvs.is_reach([(Y, 10)]))
    wait_for(lambda: first_hops(r1), [X, Y])
    x.purge(f"{FAR}.00-00")
    wait_for(lambda: first_hops(r1), None)
    x.inject(f"{FAR}.00-00", CAPABLE + tlvs.is_reach([(X, 10)]))
    wait_for(lambda: first_hops(r1), [X, Y])
    x.purge(f"{FAR}.00-01")
    wait_for(lambda: first_hops(r1), [X, X])


def test_each_topology_has_its_own_links_overload_bit_and_prefixes(lab, x):
    r1 = lab["r1"]
    links = tlvs.is_reach([(X, 10)]) + tlvs.is_reach([(Y, 10)], 2)
    prefixes = tlvs.ip_reach([("192.0.2.0/24", 1), ("198.51.100.0/24", 0xFE000001)])
    prefixes += tlvs.ip_reach([("2001:db8:1::/48", 1)], 2)
    x.inject(f"{FAR}.00-00", CAPABLE + links + prefixes)
    wait_for(lambda: (first_hops(r1), first_hops(r1, 2)), ([X, X], [Y, Y]))

    def from_far(topology):
        listed = islands(r1, "prefixes")[topology]["prefixes"].items()
        return [name for name, entry in listed if entry["attachments"]["red"]["router"] == FAR]

    assert (from_far(0), from_far(2)) == (["192.0.2.0/24"], ["2001:db8:1::/48"])
    x.inject(f"{FAR}.00-00", IDENTITY + tlvs.topologies(mrt.M_BIT, 0x8000 | mrt.M_BIT | 2) + links)
    wait_for(lambda: (first_hops(r1), first_hops(r1, 2)), ([X, X], None))


def test_the_metric_style_picks_the_entries_and_transition_doubles_no_link(lab, x, change):
    r1 = lab["r1"]
    links = tlvs.is_reach([(X, 10)]) + narrow_reach([(X, 10), (Y, 10)])
    narrow_prefix = tlvs.tlv(128, bytes([1, 128, 128, 128, 192, 0, 2, 0, 255, 255, 255, 128]))
    x.inject(f"{FAR}.00-00", CAPABLE + links + narrow_prefix)
    wait_for(lambda: (first_hops(r1), first_hops(r1, 2)), ([X, X], None))
    assert "192.0.2.0/25" not in r1.show("show isis mrt prefixes")
    wide = ["metric-style wide", "topology ipv6-unicast"]
    change(r1, None, "no topology ipv6-unicast", "metric-style transition", undo=wide)
    wait_for(lambda: first_hops(r1), [X, Y])
    assert len(islands(r1, f"next-hops from {FAR}")[0]["destinations"][X]["alternates"]) == 1
    assert "192.0.2.0/25" in r1.show("show isis mrt prefixes")
    r1.configure_isis("metric-style narrow")
    x.inject(f"{FAR}.00-00", CAPABLE + tlvs.is_reach([(X, 10)]) + narrow_reach([(Y, 10)]))
    wait_for(lambda: first_hops(r1), [Y, Y])


def test_a_hostname_stays_text_and_one_that_two_routers_use_is_refused(lab, x):
    r1 = lab["r1"]
    links = tlvs.is_reach([(X, 10), (Y, 10)])
    x.inject(f"{FAR}.00-00", CAPABLE + links + tlvs.hostname(b'a"];b->c%s\\\n\\'))
    wait_for(lambda: first_hops(r1), [X, Y])
    wait_until(lambda: r'[label="a\"];b->c%s\\?\\"' in r1.show("show isis mrt graph"))
    for line in r1.show(f"show isis mrt graph to {FAR}").splitlines():
        assert re.fullmatch(r'([^"\\]|"([^"\\]|\\.)*")*', line)
    x.inject(f"{FAR}.00-00", CAPABLE + links + tlvs.hostname("r1"))
    wait_until(lambda: "Several routers" in r1.vtysh("show isis mrt next-hops from r1").output)


def test_too_much_output_is_refused_with_the_way_to_ask_for_less(lab, x):
    """Parallel links to a star give few LSPs and very many next hops."""
    r1 = lab["r1"]
    star = Network(1_000, hostnames=False)
    star.links[2] = [(0, 10), (1, 10)]
    for node in range(4, star.size):
        star.link(2, 3, 1)
        star.link(3, node, 1)
    x.flood(lsp for node in range(2, star.size) for lsp in star.lsps_of(node))
    star.wait_for_trees(r1)
    refused = r1.vtysh(f"show isis mrt next-hops from {FAR} json")
    assert refused.status and 'name one router with "to"' in refused.output
    last = star.system_id(star.size - 1)
    answer = islands(r1, f"next-hops from {FAR} to {last}")[0]["destinations"][last]
    assert len(answer["red"]) == len(answer["alternates"]) == 996


def test_past_the_size_limit_the_trees_stop_and_routing_goes_on(lab, x):
    r1 = lab["r1"]
    r1.set_link("to-y", False)  # Spares flooding them onward.
    x.flood((f"{Network.system_id(node)}.00-00", b"") for node in range(1_000, 101_000))
    reason = "past the size limit of 100000 routers and LANs"
    wait_for(lambda: islands(r1, "coverage")[0].get("noTreesReason"), reason, timeout=120)
    assert reason in r1.show("show isis mrt next-hops")
    assert any(reason in line for line in r1.log())
    x.inject(f"{FAR}.00-00", CAPABLE + tlvs.is_reach([(X, 10)]) + tlvs.ip_reach([(PREFIX, 1)]))
    wait_for(lambda: r1.via(PREFIX), ["to-x"])
