# SPDX-License-Identifier: GPL-2.0-or-later
"""One router reads MRT in LSPs that we did not encode, and times its computations."""

import itertools
import time

import pytest

from harness import Topology, holds, mrt, tlvs, wait_for, wait_until
from harness.tlvs import tlv

R1, X, FAR = "0000.0000.0001", "0000.0000.0101", "0000.0000.0200"
CAPABLE = tlvs.topologies(mrt.M_BIT)
SERIALS = itertools.count(1)
FAST = "mrt convergence-bounds 50 50"


def topology():
    plan = Topology(isis=["mrt profile 0", "mrt convergence-time 20", FAST])
    plan.host("x")
    plan.link("r1", "x")
    return plan


@pytest.fixture(scope="module")
def x(lab):
    """A member of r1's island, which lists a link to FAR."""
    with lab.neighbour("x", lsp_tlvs=CAPABLE + tlvs.is_reach([(FAR, 10)])) as neighbour:
        yield neighbour


def advertise(x, content, metric=10, **options):
    """Floods fragment 0 of FAR, a router behind x."""
    body = tlvs.protocols() + tlvs.is_reach([(X, metric)]) + content
    x.inject(f"{FAR}.00-00", body, **options)


def expect(r1, members, root):
    __tracebackhide__ = True
    wait_for(lambda: mrt.settled(r1), (members, root))


def ignored(r1):
    entries = mrt.advertisement(r1, FAR).get("ignored", [])
    return [(entry["subTlv"], entry["reason"]) for entry in entries]


def test_a_lone_m_bit_is_the_default_profile(lab, x):
    r1 = lab["r1"]
    advertise(x, CAPABLE)
    expect(r1, [R1, X, FAR], R1)  # Only r1 has a router ID.
    assert mrt.advertisement(r1, FAR)["profiles"] == [
        {"topology": 0, "profile": 0, "priority": 128, "redMtId": 0, "blueMtId": 0}
    ]
    advertise(x, CAPABLE + mrt.capability(router_id=bytes([200, 0, 0, 1])))
    expect(r1, [R1, X, FAR], FAR)


def test_sub_tlvs_count_in_a_second_tlv_and_in_any_fragment(lab, x):
    r1 = lab["r1"]
    advertise(x, CAPABLE + mrt.capability() + mrt.capability(mrt.profile(221)))
    expect(r1, [R1, X], R1)
    assert mrt.standing(r1, FAR) == "another profile"
    x.inject(f"{FAR}.00-07", mrt.capability(mrt.profile(0, priority=127)))
    expect(r1, [R1, X, FAR], FAR)
    x.purge(f"{FAR}.00-07")
    expect(r1, [R1, X], R1)


def test_without_the_m_bit_in_fragment_zero_nothing_counts(lab, x):
    r1 = lab["r1"]
    x.inject(f"{FAR}.00-01", CAPABLE)
    advertise(x, tlvs.topologies(0) + mrt.capability(mrt.profile()))
    wait_for(lambda: ignored(r1), [("profile", "no M-bit for topology 0")])
    assert mrt.standing(r1, FAR) == "no M-bit"
    expect(r1, [R1, X], R1)
    x.purge(f"{FAR}.00-01")


@pytest.mark.parametrize(
    "bad, sub_tlv, reason",
    [
        (mrt.capability(tlv(mrt.PROFILE, bytes(7))), "profile", "length 7 is not valid"),
        (mrt.capability(tlv(mrt.INELIGIBLE, bytes(13))), "ineligible", "length 13 is not valid"),
        (mrt.capability(tlv(mrt.CONVERGENCE, bytes(4))), "convergence", "length 4 is not valid"),
        (mrt.capability(tlv(mrt.ADDRESS, bytes(9))), "address", "length 9 is not valid"),
        (
            mrt.capability(mrt.ineligible(X, 10), flags=1),
            "ineligible",
            "its Router Capability TLV has the S or D flag",
        ),
        (
            mrt.capability(mrt.ineligible(X, 10), router_id=bytes(4)),
            "ineligible",
            "its Router Capability TLV has no router ID",
        ),
        (
            mrt.capability(mrt.profile(7, red=3945)),
            "profile",
            "profile 7 in topology 0: LDP MT-ID 3945 is reserved",
        ),
        (
            mrt.capability(mrt.profile()[:-3]),
            "profile",
            "length 8 runs past the end of its TLV",
        ),
    ],
    ids=["profile", "ineligible", "convergence", "address", "scope", "id", "reserved", "short"],
)
def test_a_bad_sub_tlv_is_explained_and_the_rest_of_its_lsp_counts(lab, x, bad, sub_tlv, reason):
    r1 = lab["r1"]
    advertise(x, CAPABLE)
    expect(r1, [R1, X, FAR], R1)
    prefix = f"192.0.2.{next(SERIALS)}"
    rest = mrt.capability(mrt.profile(0, priority=1)) + tlvs.ip_reach([(prefix, 1)])
    advertise(x, CAPABLE + bad + rest)
    wait_for(lambda: ignored(r1), [(sub_tlv, reason)])
    expect(r1, [R1, X, FAR], FAR)
    wait_for(lambda: mrt.island(r1)["ignoredSubTlvs"], 1)
    wait_for(lambda: r1.via(prefix), ["to-x"])
    assert reason in r1.show("show isis mrt routers")
    assert x.is_up()


def test_an_unreachable_router_sets_no_convergence_time(lab, x, change):
    r1, slow = lab["r1"], CAPABLE + mrt.capability(mrt.convergence(200))
    change(r1, None, "mrt convergence-bounds 50 300", undo=[FAST])
    advertise(x, slow)
    wait_for(lambda: mrt.island(r1)["convergenceMs"], 200)
    x.inject(f"{FAR}.00-00", tlvs.protocols() + slow)
    expect(r1, [R1, X], R1)
    assert mrt.island(r1)["convergenceMs"] == 50


def test_overlapping_mt_ids_put_a_router_outside(lab, x):
    r1 = lab["r1"]
    advertise(x, CAPABLE + mrt.capability(mrt.profile(0), mrt.profile(7, red=3947, blue=50)))
    expect(r1, [R1, X], R1)
    assert mrt.standing(r1, FAR) == "conflicting MT-IDs"
    assert mrt.island(r1)["ignoredSubTlvs"] == 2
    assert any("sub-TLV" in line and FAR in line for line in r1.log())


def test_both_forms_of_the_ineligible_sub_tlv(lab, x):
    r1 = lab["r1"]
    for metric, members in ((11, [R1, X, FAR]), (10, [R1, X]), (11, [R1, X, FAR]), (None, [R1, X])):
        advertise(x, CAPABLE + mrt.capability(mrt.ineligible(X, metric)))
        expect(r1, members, R1)


def test_a_purged_or_expired_router_leaves(lab, x):
    r1 = lab["r1"]
    best = CAPABLE + mrt.capability(mrt.profile(0, priority=0))
    advertise(x, best)
    expect(r1, [R1, X, FAR], FAR)
    x.purge(f"{FAR}.00-00")
    expect(r1, [R1, X], R1)
    advertise(x, best)
    expect(r1, [R1, X, FAR], FAR)
    advertise(x, best, lifetime=2)
    expect(r1, [R1, X], R1)
    assert mrt.advertisement(r1, FAR) == {}


def test_the_database_and_yang_show_what_was_received(lab, x):
    r1 = lab["r1"]
    sub_tlvs = [
        mrt.profile(0, 7, 21, 22),
        mrt.ineligible("0000.0000.0300.05", 99),
        mrt.convergence(33),
        tlv(mrt.ADDRESS, bytes([0, 0, 221, 1, 198, 51, 100, 1])),
        tlv(mrt.CONVERGENCE),
    ]
    advertise(x, CAPABLE + mrt.capability(*sub_tlvs))
    expect(r1, [R1, X, FAR], FAR)

    text = r1.vtysh(f"show isis database detail {FAR}.00-00").output
    assert [line.strip() for line in text.splitlines() if "MRT" in line] == [
        "MRT Capable: standard",
        "MRT Profile: 0 (Priority: 7, Red MT-ID: 21, Blue MT-ID: 22) standard",
        "MRT Ineligible Link: 0000.0000.0300.05 (Metric: 99) standard",
        "MRT Convergence Time: 33 ms standard",
        "MRT Address: 198.51.100.1 (Profile: 221, Colour: blue) standard",
        "MRT Ignored: convergence sub-TLV, length 0 is not valid",
    ]
    expected = {
        "mBitTopologies": [0],
        "profiles": [{"topology": 0, "profile": 0, "priority": 7, "redMtId": 21, "blueMtId": 22}],
        "ineligibleLinks": [{"topology": 0, "neighbor": "0000.0000.0300.05", "metric": 99}],
        "convergence": [{"topology": 0, "milliseconds": 33}],
        "addresses": [{"topology": 0, "profile": 221, "colour": "blue", "address": "198.51.100.1"}],
        "tunnels": [],
        "ignored": [{"subTlv": "convergence", "reason": "length 0 is not valid"}],
    }
    assert values_of("mrt", r1.json(f"show isis database detail {FAR}.00-00 json")) == [expected]
    assert expected.items() <= mrt.advertisement(r1, FAR).items()

    state = r1.json("show yang operational-data /frr-isisd-mrt:mrt")
    (level,) = state["frr-isisd-mrt:mrt"]["level"]
    assert (level["area-tag"], level["level"], level["ignored-sub-tlvs"]) == ("core", 2, 1)
    assert (level["island"][0]["root"], level["island"][0]["member"]) == (FAR, [R1, X, FAR])
    far = level["router"][2]
    assert (far["system-id"], far["profile"][0]["priority"]) == (FAR, 7)
    assert far["capable-topology"] == [0]
    assert far["ineligible-link"] == [{"index": 1, **expected["ineligibleLinks"][0]}]
    assert far["standing"] == [{"topology": 0, "profile": 0, "member": True}]


def test_a_path_to_a_nested_yang_entry_is_survived(lab):
    """FRR 8.4 answers such a path with nothing."""
    r1 = lab["r1"]
    level = "/frr-isisd-mrt:mrt/level[area-tag='core'][vrf='default'][level='2']"
    ignored_by_x = f"router[system-id='{X}']/ignored[index='1']"
    for below in ("island[topology='0'][profile='0']", ignored_by_x):
        r1.isisd.execute(f"show yang operational-data {level}/{below}")
    assert mrt.island(r1)["root"]


def values_of(key, document):
    """Each FRR release nests the LSPs differently."""
    if isinstance(document, dict):
        return [document[key]] if key in document else values_of(key, list(document.values()))
    if isinstance(document, list):
        return [value for item in document for value in values_of(key, item)]
    return []


def test_prefixes_refreshes_and_convergence_times_recompute_no_tree(lab, x):
    r1 = lab["r1"]
    advertise(x, CAPABLE)
    expect(r1, [R1, X, FAR], R1)
    before = mrt.island(r1)["computations"]
    advertise(x, CAPABLE)
    prefix = tlvs.ip_reach([("203.0.113.0/24", 1)])
    advertise(x, CAPABLE + mrt.capability(mrt.convergence(9)) + prefix)
    wait_for(lambda: r1.via("203.0.113.0/24"), ["to-x"])
    holds(lambda: mrt.island(r1)["computations"], before, 0.5)
    advertise(x, CAPABLE, metric=11)
    wait_for(lambda: mrt.island(r1)["computations"], before + 1)


def test_the_networks_convergence_time_is_the_largest_within_the_bounds(lab, x):
    r1 = lab["r1"]
    r1.configure_isis("mrt convergence-bounds 5 200")
    for advertised, network in ((150, 150), (255, 200), (10, 20)):
        advertise(x, CAPABLE + mrt.capability(mrt.convergence(advertised)))
        wait_for(lambda: mrt.island(r1)["convergenceMs"], network)
    r1.configure_isis("no mrt convergence-bounds")
    wait_for(lambda: mrt.island(r1)["convergenceMs"], 1000)


def test_the_old_island_stays_for_the_convergence_time(lab, x):
    r1 = lab["r1"]
    r1.configure_isis("mrt convergence-bounds 2000 2000")
    expect(r1, [R1, X, FAR], R1)
    start = time.monotonic()
    advertise(x, b"")
    expect(r1, [R1, X], R1)
    assert time.monotonic() - start >= 2


def test_constant_churn_cannot_put_off_the_computation(lab, x):
    r1 = lab["r1"]
    r1.configure_isis("mrt convergence-bounds 1000 1000")
    r1.vtysh("debug isis mrt")
    metrics = itertools.count(20)

    def churn():
        advertise(x, CAPABLE, metric=next(metrics))
        return FAR in mrt.island(r1)["routers"]

    wait_until(churn)
    wait_until(lambda: any("MRT" in line and "3 routers" in line for line in r1.log()))


def test_yang_lists_no_routers_of_a_large_level(lab, x):
    r1 = lab["r1"]
    x.flood((f"0001.0000.{number:04x}.00-00", CAPABLE) for number in range(2000))

    def listing():
        state = r1.json("show yang operational-data /frr-isisd-mrt:mrt")
        (level,) = state["frr-isisd-mrt:mrt"]["level"]
        return level["routers-omitted"], "router" in level, "island" in level

    wait_for(listing, (True, False, True))
