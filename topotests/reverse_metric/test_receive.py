# SPDX-License-Identifier: GPL-2.0-or-later
"""What a router does with hellos that the module did not encode, on a point-to-point link."""

import pytest

from harness import Topology, holds, wait_for
from harness import reverse_metric as rm
from harness.pdu import Password
from harness.reverse_metric import DRAFT_TYPE, DRAIN, MAX, UNREACHABLE, S, U, W, request
from harness.tlvs import tlv


def topology():
    plan = Topology(level=3, multi_topology=True, isis=[rm.RECEIVE, *rm.TRAFFIC_ENGINEERING])
    plan.host("x")
    plan.link("r1", "x", config={"r1": rm.link_params(200)})
    return plan


@pytest.fixture(scope="module")
def neighbour(lab):
    with lab.neighbour("x") as running:
        yield running


@pytest.fixture
def x(neighbour):
    neighbour.set_hello_tlvs(b"")
    wait_for(lambda: advertised(neighbour), {(10, 200)})
    return neighbour


def entries(x):
    """r1's entries for x, in the newest LSPs that x has heard at both levels."""
    lsps = [x.database.get((level, "0000.0000.0001.00-00")) for level in (1, 2)]
    assert all(lsp.checksum_ok for lsp in lsps if lsp)
    return [entry for lsp in lsps if lsp for entry in lsp.reach(x.system_id)]


def advertised(x):
    """Each different (metric, TE metric) among those entries."""
    return {(one.metric, int.from_bytes(b"".join(one.sub(18)), "big")) for one in entries(x)}


ACCEPTED = {
    "offset": (request(100), 110, 200),
    "te-offset": (request(100, te=7), 110, 207),
    "te-offset-alone": (request(0, te=7), 10, 207),
    "capped": (request(MAX, te=UNREACHABLE), MAX, MAX),
    "capped-with-u": (request(MAX, U, te=MAX), UNREACHABLE, UNREACHABLE),
    "u-below-the-cap": (request(100, U), 110, 200),
    "w-ignored": (request(100, W), 110, 200),
    "reserved-flags": (request(MAX, 0xFC), MAX, 200),
    "unknown-sub-tlv": (tlv(16, rm.value(100, te=7, extra=tlv(99, b"abc"))), 110, 207),
    "longest": (tlv(16, rm.value(100, extra=tlv(99, bytes(248)))), 110, 200),
}


@pytest.mark.parametrize("name", ACCEPTED)
def test_offset_is_added_at_both_levels_in_every_topology(x, name):
    hello_tlvs, metric, te_metric = ACCEPTED[name]
    x.set_hello_tlvs(hello_tlvs)
    wait_for(lambda: advertised(x), {(metric, te_metric)})
    assert sorted((one.tlv, one.topology) for one in entries(x)) == [(22, 0)] * 2 + [(222, 2)] * 2


def test_each_change_is_followed(x):
    for offset, te in ((100, None), (100, 5), (50, 5), (50, None)):
        x.set_hello_tlvs(request(offset, te=te))
        wait_for(lambda: advertised(x), {(10 + offset, 200 + (te or 0))})


def test_metric_never_falls_below_the_configured_one(lab, x, change):
    change(lab["r1"], "to-x", f"isis metric {UNREACHABLE}")
    x.set_hello_tlvs(request(100, te=1))
    wait_for(lambda: advertised(x), {(UNREACHABLE, 201)})


@pytest.mark.parametrize("style, types", [("narrow", {2}), ("transition", {2, 22})])
def test_narrow_and_transition_styles_cap_at_63(lab, x, change, style, types):
    lines, undo = rm.metric_style(style)
    change(lab["r1"], None, *lines, undo=undo)
    for hello_tlvs, metric in ((request(20), 30), (request(MAX, U), 63), (request(52), 62)):
        x.set_hello_tlvs(hello_tlvs)
        wait_for(lambda: {(e.tlv, e.metric) for e in entries(x)}, {(t, metric) for t in types})


MALFORMED = {
    "two-tlvs": request(100) + request(100),
    "two-te-sub-tlvs": tlv(16, rm.value(100, te=1, extra=rm.te_sub_tlv(1))),
    "empty": tlv(16),
    "four-octets": tlv(16, rm.value(100)[:4]),
    "sub-tlvs-missing": tlv(16, rm.value(100, te=1)[:5]),
    "octets-left-over": tlv(16, rm.value(100) + rm.te_sub_tlv(1)),
    "sub-tlv-overruns": tlv(16, rm.value(100, extra=b"\x63\x09ab")),
    "half-a-sub-tlv": tlv(16, rm.value(100, extra=b"\x63")),
    "short-te-sub-tlv": tlv(16, rm.value(100, extra=tlv(18, b"\0\1"))),
}


@pytest.mark.parametrize("name", MALFORMED)
def test_malformed_tlv_counts_as_none_and_keeps_the_adjacency(lab, x, name):
    r1 = lab["r1"]
    x.set_hello_tlvs(request(100))
    wait_for(lambda: advertised(x), {(110, 200)})
    counted, mark = rm.status(r1, "to-x")["malformed"], x.port.mark()
    x.set_hello_tlvs(MALFORMED[name])
    wait_for(lambda: advertised(x), {(10, 200)})
    assert rm.status(r1, "to-x")["malformed"] > counted
    assert all(lsp.reach(x.system_id) for lsp in x.port.lsps(mark, r1.system_id))
    assert len(r1.adjacencies()) == 1


def test_malformed_tlvs_are_all_counted_but_logged_sparingly(lab, x):
    r1 = lab["r1"]
    counted, start = rm.status(r1, "to-x")["malformed"], len(r1.log())
    for count in range(1, 101):
        x.send_hello(tlv(16))
        wait_for(lambda: rm.status(r1, "to-x")["malformed"], counted + count)
    assert len(r1.log()) - start <= 10
    assert any("malformed" in line.lower() and "to-x" in line for line in rm.log_lines(r1))


def test_receiving_is_off_until_configured_and_the_interface_overrides(lab, x, change):
    r1 = lab["r1"]
    change(r1, None, f"no {rm.RECEIVE}", undo=[rm.RECEIVE])
    mark = x.port.mark()
    x.set_hello_tlvs(request(100))
    wait_for(lambda: rm.received(r1, "to-x"), [(x.system_id, 100, False)])
    assert rm.status(r1, "to-x")["received"][0]["reason"] == "receive is off"
    assert "receive is off" in r1.show("show isis reverse-metric")
    holds(lambda: x.port.lsps(mark, r1.system_id), [], 1.5, "an ignored TLV causes no LSP")

    change(r1, "to-x", f"{DRAIN} receive enable", undo=[f"no {DRAIN} receive"])
    wait_for(lambda: advertised(x), {(110, 200)})
    r1.configure_isis(rm.RECEIVE)
    r1.configure_interface("to-x", f"{DRAIN} receive ignore")
    wait_for(lambda: advertised(x), {(10, 200)})
    assert rm.received(r1, "to-x") == [(x.system_id, 100, False)]
    r1.configure_interface("to-x", f"no {DRAIN} receive")
    wait_for(lambda: advertised(x), {(110, 200)})


@pytest.mark.parametrize("kind", ["clear", "md5"])
def test_only_authentic_hellos_count(lab, x, change, kind):
    r1 = lab["r1"]
    right, wrong = (Password(secret, kind == "md5") for secret in ("right", "wrong"))
    x.hello_password = right
    try:
        change(r1, "to-x", f"isis password {kind} right", undo=["no isis password"])
        x.set_hello_tlvs(request(100))
        wait_for(lambda: advertised(x), {(110, 200)})
        counted, start = rm.status(r1, "to-x")["malformed"], len(r1.log())
        mark = x.port.mark()
        for password in (wrong, None):
            for hello_tlvs in (request(5000), b"", tlv(16)):
                x.send(x.build_hello(0, hello_tlvs, password))
        holds(lambda: advertised(x), {(110, 200)}, 1.5)
        lsps = x.port.lsps(mark, r1.system_id)
        assert {entry.metric for lsp in lsps for entry in lsp.reach(x.system_id)} <= {110}
        assert rm.received(r1, "to-x") == [(x.system_id, 100, True)]
        assert (rm.status(r1, "to-x")["malformed"], rm.log_lines(r1, start)) == (counted, [])
    finally:
        x.hello_password = None


def test_offset_ends_with_the_adjacency(lab, x):
    r1 = lab["r1"]
    x.set_hello_tlvs(request(100))
    wait_for(lambda: advertised(x), {(110, 200)})
    with x.port.reactor.lock:  # Holding it keeps the neighbour silent.
        x.hold = 1
        x.send_hello()
        x.hold, x.hello_tlvs = 60, b""
        wait_for(r1.adjacencies, [])
        assert rm.received(r1, "to-x") == []
    wait_for(lambda: advertised(x), {(10, 200)})


DRAFT = {
    "offset-goes-to-te": (request(100, kind=DRAFT_TYPE), 110, 300),
    "te-offset": (request(100, S, te=7, kind=DRAFT_TYPE), 110, 207),
    "s-not-required": (request(100, te=7, kind=DRAFT_TYPE), 110, 207),
    "s-is-not-u": (request(MAX, S, te=MAX, kind=DRAFT_TYPE), MAX, MAX),
    "type-16-is-foreign": (request(5000) + request(100, kind=DRAFT_TYPE), 110, 300),
}


@pytest.mark.parametrize("name", DRAFT)
def test_draft_dialect(lab, x, change, name):
    hello_tlvs, metric, te_metric = DRAFT[name]
    change(lab["r1"], "to-x", f"{DRAIN} dialect draft")
    x.set_hello_tlvs(hello_tlvs)
    wait_for(lambda: advertised(x), {(metric, te_metric)})


def test_only_the_configured_tlv_type_is_read(lab, x, change):
    x.set_hello_tlvs(request(100) + request(200, kind=DRAFT_TYPE) + request(300, kind=99))
    wait_for(lambda: advertised(x), {(110, 200)})
    change(lab["r1"], "to-x", f"{DRAIN} dialect draft tlv-type 99")
    wait_for(lambda: advertised(x), {(310, 500)})


def test_link_overload_bit_marks_only_a_full_drain_and_only_when_named(lab, x, change):
    def attributes():
        return {(one.metric, *one.sub(19)) for one in entries(x)}

    x.set_hello_tlvs(request(MAX))
    wait_for(attributes, {(MAX,)})
    change(lab["r1"], None, "reverse-metric link-overload-bit 5")
    wait_for(attributes, {(MAX, b"\x00\x20")})
    x.set_hello_tlvs(request(100))
    wait_for(attributes, {(110,)})
    change(lab["r1"], "to-x", DRAIN)
    wait_for(attributes, {(MAX, b"\x00\x20")})
