# SPDX-License-Identifier: GPL-2.0-or-later
"""The patches that keep isisd up with traffic engineering, Segment Routing and fast reroute."""

import ipaddress
from contextlib import ExitStack

import pytest

from harness import PATCHED, Topology, tlvs, wait_for, wait_until
from harness.tlvs import tlv

X, Y = "0000.0000.0801", "0000.0000.0802"  # Routers that exist only as LSPs.
HOSTS = {"h1": "to-h1", "h2": "to-h2", "h3": "lan"}


def topology():
    plan = Topology(flavour=PATCHED, ipv6=False)
    for host in HOSTS:
        plan.host(host)
    plan.link("r1", "h1")
    plan.link("r1", "h2")
    plan.lan("lan", ["r1", "h3"])
    return plan


@pytest.fixture(scope="module")
def hosts(lab):
    """The scripted neighbours. h3 is the DIS."""
    with ExitStack() as stack:
        yield [
            stack.enter_context(lab.neighbour(host, priority=100, originate=False))
            for host in HOSTS
        ]


@pytest.fixture(scope="module")
def overwriting_freed_memory(lab):
    """Makes isisd crash on following a stale pointer, from here to the end of the file."""
    r1 = lab["r1"]
    r1.environment["GLIBC_TUNABLES"] = "glibc.malloc.tcache_count=0:glibc.malloc.perturb=165"
    r1.restart(save=False)


@pytest.fixture
def network(lab, hosts):
    """Floods a network, from {system: its TLVs}, beside the neighbours' links to r1."""
    r1, (h1, h2, h3) = lab["r1"], hosts
    lan = f"{h3.system_id}.01"
    start = tlvs.protocols(False)
    plain = {
        h1.system_id: start + links((r1.system_id, 10)),
        h2.system_id: start + links((r1.system_id, 10)),
        h3.system_id: start + links((lan, 10)),
        lan: links((r1.system_id, 0), (h3.system_id, 0)),
        X: start,
        Y: start,
    }

    def flood(more):
        for system, body in plain.items():
            h1.inject(tlvs.id_text(tlvs.node_id(system) + b"\0"), body + more.get(system, b""))
        settle(r1, h1)

    wait_for(lambda: [len(r1.entries(r1, host)) for host in hosts], [1, 1, 1])
    flood({})
    return flood


def links(*entries):
    return tlvs.is_reach(entries)


def prefix(text):
    return tlvs.ip_reach([(text, 1)])


def settle(r1, h1):
    """Waits until r1 has read all that h1 sent, and has run SPF on it."""
    metric = 2 if " 11 " in route(r1, "192.0.2.255/32") else 1
    h1.inject(f"{h1.system_id}.00-01", tlvs.ip_reach([("192.0.2.255/32", metric)]))
    wait_until(lambda: f" {10 + metric} " in route(r1, "192.0.2.255/32"))


def route(router, destination):
    lines = router.show("show isis route").splitlines()
    return next((line for line in lines if line.startswith(f" {destination} ")), "")


def test_lfa_with_a_lan_member_that_is_not_adjacent(lab, hosts, network, change):
    r1, lan = lab["r1"], f"{hosts[2].system_id}.01"
    change(r1, "lan", "isis fast-reroute lfa")
    network({lan: links((X, 0)), X: links((lan, 10)) + prefix("192.0.2.1/32")})
    assert r1.via("192.0.2.1") == []


def test_lfa_after_our_lsp_loses_a_fragment(lab, hosts, network, change):
    r1 = lab["r1"]
    change(r1, "to-h1", "isis fast-reroute lfa")
    addresses = [f"198.51.100.{number}/32 dev lo" for number in range(200)]
    r1.ip(*(f"address add {address}" for address in addresses))
    wait_until(lambda: len(r1.lsps(r1)) > 1)
    r1.ip(*(f"address delete {address}" for address in addresses))
    wait_until(lambda: "198.51.100." not in r1.show("show isis database detail r1.00-00"))
    # The next LSP leaves the purged fragment empty.
    change(r1, "to-h2", "isis metric 20")
    wait_for(lambda: r1.metrics(r1, hosts[1]), [20])
    settle(r1, hosts[0])


def test_ti_lfa_with_a_link_that_only_the_other_end_lists(lab, hosts, network, change):
    r1, h2 = lab["r1"], hosts[1]
    change(r1, "to-h1", "isis fast-reroute ti-lfa")
    network({h2.system_id: links((X, 1)), X: links((h2.system_id, 1), (r1.system_id, 1))})


def test_remote_lfa_with_routers_that_send_no_capability(lab, hosts, network, change):
    r1, (h1, h2, _) = lab["r1"], hosts
    lines = ["isis fast-reroute lfa", "isis fast-reroute remote-lfa tunnel mpls-ldp"]
    change(r1, "to-h1", *lines, undo=[f"no {line}" for line in reversed(lines)])
    network(
        {
            h1.system_id: links((X, 10)),
            X: links((h1.system_id, 10), (Y, 10)),
            Y: links((X, 10), (h2.system_id, 10)),
            h2.system_id: links((Y, 10)),
        }
    )


def test_a_prefix_sid_is_free_once_its_path_has_lost(lab, hosts, network, change):
    def with_sid(address, metric):
        sid = tlv(3, bytes(6))  # Index 0.
        packed = ipaddress.ip_address(address).packed
        return tlv(135, metric.to_bytes(4, "big") + b"\x60" + packed + bytes([len(sid)]) + sid)

    r1 = lab["r1"]
    change(r1, None, "segment-routing on")
    # The table of SIDs must not keep the first path, which the second replaces.
    paths = with_sid("192.0.2.1", 100) + prefix("192.0.2.1/32") + with_sid("192.0.2.2", 1)
    network({hosts[0].system_id: paths})
    assert not [line for line in r1.log() if "collision detected" in line]


def test_te_with_the_system_id_of_a_router_that_has_no_net(lab, hosts, network, change):
    r1, h1 = lab["r1"], hosts[0]
    change(r1, None, "mpls-te on")
    h1.inject("0000.0000.0000.01-00", links((h1.system_id, 0)))
    settle(r1, h1)


def test_te_when_a_link_across_a_lan_goes(overwriting_freed_memory, lab, hosts, network, change):
    def across(local, remote):
        addresses = tlv(6, bytes([203, 0, 113, local])) + tlv(8, bytes([203, 0, 113, remote]))
        return links((f"{hosts[2].system_id}.01", 10, addresses))

    r1 = lab["r1"]
    change(r1, None, "mpls-te on")
    # Two members name h2's address as the far end, so its edge changes destination.
    network({hosts[1].system_id: across(2, 1), X: across(1, 2), Y: across(3, 2)})
    assert "203.0.113.1" in r1.show("show isis mpls-te database detail")
    network({})
    assert "203.0.113.1" not in r1.show("show isis mpls-te database detail")


def test_lfa_without_a_net(overwriting_freed_memory, lab, hosts, network, change):
    def spf_attempts():
        return sum("could not find own" in line for line in r1.log())

    r1, (h1, h2, _) = lab["r1"], hosts
    change(r1, "to-h1", "isis fast-reroute lfa")
    r1.configure_isis(f"no net {r1.plan.area}.{r1.system_id}.00")
    r1.show(f"clear isis neighbor {h2.system_id}")
    before = spf_attempts()
    h1.inject(f"{X}.00-00", prefix("192.0.2.1/32"))
    wait_until(lambda: spf_attempts() > before)
    assert ("to-h2", h2.system_id) not in r1.adjacencies()
    r1.configure_isis(f"net {r1.plan.area}.{r1.system_id}.00")
