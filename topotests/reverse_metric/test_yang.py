# SPDX-License-Identifier: GPL-2.0-or-later
"""Operational state and notifications, as the northbound gives them."""

import json

from harness import Topology, wait_for
from harness import reverse_metric as rm
from harness.reverse_metric import DRAIN, MAX, request
from harness.tlvs import tlv

MODULE = "frr-isisd-reverse-metric"
NO_FLAGS = {"whole-lan": False, "allow-unreachable": False}


def topology():
    plan = Topology(ipv6=False, isis=[rm.RECEIVE])
    plan.host("x")
    plan.path("r1", "r2", "r3", "r1", "x")
    return plan


def state(router, interface):
    shown = router.vtysh("show yang operational-data /frr-interface:lib isisd")
    interfaces = json.loads(shown.output)["frr-interface:lib"]["interface"]
    (found,) = (one for one in interfaces if one["name"] == interface)
    (level,) = found["state"]["frr-isisd:isis"][f"{MODULE}:reverse-metric"]["level"]
    return level


def notifications(router, since):
    return [line.split(f"/{MODULE}:")[1] for line in router.log()[since:] if f"/{MODULE}:" in line]


def test_each_start_change_and_end_is_notified_at_both_ends(lab):
    r2, r3 = lab["r2"], lab["r3"]
    starts = {router: len(router.log()) for router in (r2, r3)}
    for router in starts:
        router.show("debug northbound notifications")
    for count, command in enumerate([f"{DRAIN} 100", f"{DRAIN} 200", f"no {DRAIN}"], 1):
        r2.configure_interface("to-r3", command)
        wait_for(lambda: notifications(r2, starts[r2]), ["reverse-metric-sent"] * count)
        wait_for(lambda: notifications(r3, starts[r3]), ["reverse-metric-received"] * count)


def test_state_of_the_sender_and_the_receiver(lab):
    r1, r2 = lab["r1"], lab["r2"]
    assert r1.vtysh("isis drain to-r2 600").status == 0
    wait_for(lambda: state(r1, "to-r2")["drain"], "drained")
    ours, theirs = state(r1, "to-r2"), state(r2, "to-r1")
    assert 500 < ours["sent"][0].pop("seconds-left") <= 600
    assert ours["sent"] == [{"source": "drain", "metric": MAX, **NO_FLAGS}]
    received = {"neighbor": r1.system_id, "metric": MAX, "applied": True, **NO_FLAGS}
    assert (theirs["received"], theirs["drain"]) == ([received], "none")
    for end in (ours, theirs):
        assert (end["level"], end["configured-metric"], end["advertised-metric"]) == (2, 10, MAX)

    assert r1.vtysh("clear isis drain").status == 0
    wait_for(lambda: state(r1, "to-r2").get("sent"), None)
    wait_for(lambda: state(r2, "to-r1").get("received"), None)


def test_state_explains_what_is_not_applied(lab, change):
    r1 = lab["r1"]
    change(r1, "to-x", f"{DRAIN} receive ignore")
    with lab.neighbour("x", hello_tlvs=request(100, rm.U, te=7)) as x:
        offset = {"metric": 100, "te-metric": 7, "whole-lan": False, "allow-unreachable": True}
        verdict = {"neighbor": x.system_id, "applied": False, "reason": "receive is off"}
        wait_for(lambda: state(r1, "to-x").get("received"), [{**offset, **verdict}])
        x.send_hello(tlv(16))
        wait_for(lambda: int(state(r1, "to-x")["malformed"]), 1)
