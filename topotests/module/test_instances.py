# SPDX-License-Identifier: GPL-2.0-or-later
"""Several `router isis` instances and VRFs in one isisd keep their state apart.

r1 has three instances: `core` toward r2, `edge` toward r3, and another `core` toward r4, in the
VRF `blue`, which is a network namespace. Its interface there is named to-r2 as well.
"""

from contextlib import contextmanager

import pytest

from harness import Topology, holds, wait_for
from harness.mrt import advertisement, settled
from harness.reverse_metric import DRAIN, MAX, RECEIVE

MRT = ["mrt profile 221", "mrt convergence-bounds 0 100"]
PEERS = ["r2", "r3", "r4"]
# By the neighbour: r1's tag, VRF and interface.
SIDES = {
    "r2": ("core", "default", "to-r2"),
    "r3": ("edge", "default", "to-r3"),
    "r4": ("core", "blue", "to-r2"),
}
each_instance = pytest.mark.parametrize("peer", PEERS, ids=["core", "edge", "core-in-blue"])


def topology():
    plan = Topology(ipv6=False, isis=[RECEIVE, *MRT])
    for peer in PEERS:
        plan.link("r1", peer)
    return plan


def instance(peer):
    tag, vrf, _ = SIDES[peer]
    return f"router isis {tag}" + f" vrf {vrf}" * (vrf != "default")


def interface(peer):
    _, vrf, name = SIDES[peer]
    return f"interface {name}" + f" vrf {vrf}" * (vrf != "default")


def create(r1, peer):
    router = ["lsp-gen-interval 1", "spf-interval 1", "is-type level-2-only"]
    r1.configure(instance(peer), *router, f"net 49.0001.{r1.system_id}.00", RECEIVE, *MRT)
    enable = f"ip router isis {SIDES[peer][0]}"
    r1.configure(interface(peer), enable, "isis network point-to-point", "isis hello-interval 1")


@pytest.fixture(scope="module")
def r1(lab):
    router = lab["r1"]
    for daemon in reversed(router.daemons.values()):
        daemon.stop()
    router.ip("netns add blue", "link set to-r4 netns blue name to-r2-blue")
    address = router.interfaces["to-r4"].ipv4
    inside = f"link set to-r2-blue name to-r2 up\naddress add {address}/24 dev to-r2\n"
    router.must_run("ip", "-netns", "blue", "-batch", "-", stdin=inside)
    for daemon in router.daemons.values():
        # Only zebra has the option in FRR 8.4.
        if "--vrfwnetns" in router.run(daemon.binary, "--help").output:
            daemon.options.append("--vrfwnetns")
        daemon.start()
        daemon.wait_ready()
    router.configure("hostname r1")
    for peer in PEERS:
        create(router, peer)
    yield router
    router.stop("isisd")
    # FRR 8.4's zebra, Debian's too, crashes as it exits from this back end.
    router.stop("zebra", kill=True)


@pytest.fixture(autouse=True)
def at_rest(lab, r1):
    wait_for(lambda: metrics(lab), each((10, 10)))
    wait_for(lambda: islands(lab), whole_islands(lab))


@contextmanager
def configured(router, where, line, undo=None):
    router.configure(where, line)
    try:
        yield
    finally:
        router.configure(where, undo or f"no {line}")


def each(usual, **exceptions):
    return {**dict.fromkeys(PEERS, usual), **exceptions}


def metrics(lab):
    """From r1 and to r1, in each neighbour's database."""
    r1 = lab["r1"]
    return {p: (*lab[p].metrics(r1, lab[p]), *lab[p].metrics(lab[p], r1)) for p in PEERS}


def shown(r1, peer, command, key):
    tag, vrf, _ = SIDES[peer]
    return [e for e in r1.json(f"show isis vrf {vrf} {command} json")[key] if e["area"] == tag]


def islands(lab):
    """r1's members and root, in each instance."""
    return {
        peer: [(e["routers"], e.get("root")) for e in shown(lab["r1"], peer, "mrt", "islands")]
        for peer in PEERS
    }


def whole_islands(lab, **exceptions):
    r1 = lab["r1"].system_id
    return {**{p: [([r1, lab[p].system_id], lab[p].system_id)] for p in PEERS}, **exceptions}


def alone(lab):
    return [([lab["r1"].system_id], lab["r1"].system_id)]


@each_instance
def test_a_drain_stays_in_its_instance(lab, r1, peer):
    with configured(r1, interface(peer), DRAIN):
        wait_for(lambda: metrics(lab), each((10, 10), **{peer: (MAX, MAX)}))
        wait_for(lambda: islands(lab), whole_islands(lab, **{peer: alone(lab)}))
        for other in PEERS:
            entries = shown(r1, other, "reverse-metric", "interfaces")
            assert any("sent" in entry for entry in entries) == (other == peer)


@each_instance
def test_each_instance_decides_whether_to_receive(lab, r1, peer, change):
    for offset, other in enumerate(PEERS, 1):
        change(lab[other], "to-r1", f"{DRAIN} {offset} inbound-only")
    applied = {other: (10 + offset, 10) for offset, other in enumerate(PEERS, 1)}
    wait_for(lambda: metrics(lab), applied)
    with configured(r1, instance(peer), f"no {RECEIVE}", undo=RECEIVE):
        wait_for(lambda: metrics(lab), {**applied, peer: (10, 10)})


def test_a_timed_drain_needs_the_vrf_when_names_are_equal(lab, r1):
    refused = r1.vtysh("isis drain to-r2 600")
    assert refused.status != 0 and "vrf NAME" in refused.output
    assert r1.vtysh("isis drain to-r2 600 vrf blue").status == 0
    assert r1.vtysh("clear isis drain to-r2 vrf default").status == 0
    wait_for(lambda: metrics(lab), each((10, 10), r4=(MAX, MAX)))
    assert r1.vtysh("clear isis drain to-r2 vrf blue").status == 0
    wait_for(lambda: metrics(lab), each((10, 10)))


@each_instance
def test_mrt_settings_stay_in_their_instance(lab, r1, peer):
    with configured(r1, instance(peer), "mrt profile 221 priority 1", undo="mrt profile 221"):
        led_by_r1 = ([r1.system_id, lab[peer].system_id], r1.system_id)
        wait_for(lambda: settled(lab[peer], profile=221), led_by_r1)
        wait_for(lambda: islands(lab), whole_islands(lab, **{peer: [led_by_r1]}))
    with configured(r1, interface(peer), "isis mrt ineligible"):
        wait_for(lambda: islands(lab), whole_islands(lab, **{peer: alone(lab)}))
        wait_for(
            lambda: {p: len(advertisement(lab[p], r1.system_id)["ineligibleLinks"]) for p in PEERS},
            each(0, **{peer: 1}),
        )


def test_show_commands_select_by_vrf(r1):
    def instances(selector):
        found = r1.json(f"show isis {selector} mrt json")["islands"]
        return sorted((island["area"], island["vrf"]) for island in found)

    assert instances("") == [("core", "default"), ("edge", "default")]
    assert instances("vrf blue") == [("core", "blue")]
    assert instances("vrf all") == sorted(side[:2] for side in SIDES.values())


@each_instance
def test_removing_an_instance_leaves_the_others_drained(lab, r1, peer):
    def others():
        return [pair for other, pair in metrics(lab).items() if other != peer]

    for other in PEERS:
        r1.configure(interface(other), f"{DRAIN} 5")
    wait_for(lambda: metrics(lab), each((15, 15)))
    r1.configure(interface(peer), f"no ip router isis {SIDES[peer][0]}")
    r1.configure(f"no {instance(peer)}")
    holds(others, [(15, 15)] * 2, 1)
    assert islands(lab) == whole_islands(lab, **{peer: []})

    create(r1, peer)
    wait_for(lambda: metrics(lab), each((15, 15), **{peer: (10, 10)}))
    for other in PEERS:
        r1.configure(interface(other), f"no {DRAIN}")
