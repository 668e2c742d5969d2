# SPDX-License-Identifier: GPL-2.0-or-later
"""Fast reroute beside BGP, a firewall and systemd, in the lab of harness/production.py.

No route may wait on a repair that does not work. With a hold of a minute, one that did would fail
these tests however slow the machine is.
"""

from functools import partial
from itertools import product

import pytest

from harness import holds, host, production, repairs, wait_for, wait_until
from harness.carrier import cut
from harness.traffic import Traffic

SOON = 15  # Far less than the hold.


def topology():
    return production.topology()


@pytest.fixture(scope="module")
def flows(lab):
    production.furnish(lab)
    return production.flows(lab)


def shortfalls(lab):
    expected = (None, "no-other-path", "own-prefix", "unused")
    return [
        (router, entry["prefix"], entry["reason"])
        for router in lab.routers.values()
        for entry in repairs.instance(router)["repairs"]
        if entry.get("reason") not in expected
    ]


@pytest.fixture
def traffic(lab, flows):
    with Traffic(lab, flows) as running:
        wait_until(lambda: production.is_quiet(lab), timeout=120)
        wait_for(lambda: shortfalls(lab), [])
        wait_for(lambda: running.broken(1), [], timeout=90)
        yield running


@pytest.fixture
def long_hold(lab, traffic):
    with repairs.holding_for_long(lab.routers.values()):
        yield


def wait_noticed(lab, *ends):
    for end in ends:
        far = lab[end.peers[0].node.name]
        wait_until(lambda: (end.peers[0].name, end.node.name) not in far.adjacencies())


def test_the_daemons_do_not_run_as_root(lab, traffic):
    for daemon in lab["r2"].daemons.values():
        status = lab["r2"].path(f"/proc/{daemon.pid}/status").read_text()
        assert int(status.split("Uid:")[1].split()[1]) == lab["r2"].user != 0


def test_a_repaired_failure_is_recorded(lab, traffic):
    r2, r3 = lab["r2"], lab["r3"]
    before = len(repairs.history(r2))
    with cut(lab, r3.interfaces["to-r2"]):
        wait_until(lambda: [one for one in repairs.history(r2)[before:] if not one["ongoing"]])
        assert r2.via(r3) != ["to-r3"]
    (failure,) = repairs.history(r2)[before:]
    assert (failure["interface"], failure["neighbor"]) == ("to-r3", r3.system_id)
    assert failure["cause"] == "carrier"
    assert failure["repaired"] == failure["prefixes"] > 0
    assert failure["durationMs"] >= 1000
    share = f"{failure['repaired']} of {failure['prefixes']}"
    assert share in r2.vtysh("show isis mrt history").output
    assert any(f"lost r3 on to-r3 (carrier): {share} prefixes" in line for line in r2.log())
    served = r2.json("show yang operational-data /frr-isisd-mrt:mrt")["frr-isisd-mrt:mrt"]
    assert served["frr-isisd-mrt-forwarding:fast-reroute"][0]["failure"][-1]["cause"] == "carrier"


def test_routes_are_held_while_their_traffic_arrives(lab, traffic, long_hold):
    end = lab["r3"].interfaces["to-r2"]
    with cut(lab, end):
        wait_noticed(lab, end)
        wait_for(lambda: traffic.broken(2), [], timeout=SOON)
        assert lab["r1"].via(lab["r3"]) == ["to-r2"]
        assert repairs.repair(lab["r2"], lab["r3"].loopback)["waiting"]


def test_routes_over_a_stub_come_back_after_a_flap(lab, traffic, long_hold):
    end = lab["r7"].interfaces["to-r3"]
    for _ in range(3):
        with cut(lab, end):
            wait_noticed(lab, end)
        wait_for(traffic.broken, [], timeout=SOON)


def test_a_dead_exit_is_given_up_at_once(lab, traffic, long_hold):
    """The table goes to the other exit, and the customer's prefix falls on the default route."""

    def broken_between_survivors():
        dead = ("r1>", f">{lab['r1'].loopback}", f">{lab['r1'].loopback6}")
        return [flow for flow in traffic.broken(1) if not any(part in flow for part in dead)]

    with cut(lab, *lab["r1"].interfaces.values()):
        wait_for(lambda: lab["r3"].via(lab["r1"]), [], timeout=SOON)
        wait_for(broken_between_survivors, [], timeout=SOON)
        assert repairs.standby(lab["r2"], production.CUSTOMER[0]) is None


def test_a_second_failure_ends_the_hold(lab, traffic, long_hold):
    """The first repair goes over r6, and only the link between r2 and r5 is left."""
    first, second = lab["r2"].interfaces["to-r3"], lab["r5"].interfaces["to-r6"]
    with cut(lab, first):
        wait_noticed(lab, first)
        with cut(lab, second):
            wait_for(lambda: traffic.broken(1), [], timeout=SOON)


@pytest.mark.parametrize(
    "meddling, place, cause",
    [
        (host.firewall_without_repairs, "r3", "a firewall must admit IP protocol 4"),
        (partial(host.firewall_without_repairs, lacking="-o detour"), "r2", "to the detour"),
        (host.colour_routes_refused, "r2", "protocol isis route-map"),
    ],
    ids=["firewall", "firewall into the tunnel", "route map"],
)
def test_a_dead_repair_is_shown_and_delays_nobody(lab, traffic, long_hold, meddling, place, cause):
    r2, r3 = lab["r2"], lab["r3"]
    logged = len(r2.log())
    with meddling(lab[place]):
        wait_for(lambda: repairs.repair(r2, r3.loopback).get("reason"), "not-proved")
        assert repairs.instance(r2)["protectedPercent"] < 100
        wait_until(lambda: cause in r2.show("show isis mrt repairs"))
        wait_until(lambda: any(cause in line for line in r2.log()[logged:]))
        with cut(lab, r3.interfaces["to-r2"]):
            wait_for(lambda: lab["r1"].via(r3), ["to-r6"], timeout=SOON)
            wait_for(lambda: traffic.broken(1), [], timeout=SOON)
            assert "No repair: IPv4" in lab["r5"].show("show isis database detail r2.00-00")


def footprint(router):
    rules = router.must_run("sh", "-c", "ip -4 rule; ip -6 rule").splitlines()
    filters = router.must_run("sh", "-c", "cat /proc/sys/net/ipv4/conf/detour*/rp_filter")
    routes = [
        (one["dst"], one.get("table", ""), one["metric"]) for one in repairs.own_routes(router)
    ]
    return sorted(rules), filters, sorted(routes)


@pytest.mark.parametrize("meddling", [host.apply_systemd_sysctls, host.start_networkd])
def test_what_systemd_undoes_comes_back(lab, traffic, meddling):
    r2, r3 = lab["r2"], lab["r3"]
    # Traffic arrives by the default route even before BGP's routes are in.
    for router, prefix in product((r2, r3), production.CUSTOMER):
        wait_until(lambda: repairs.standby(router, prefix))
    before = {router: footprint(router) for router in (r2, r3)}
    for router in before:
        meddling(router)
    wait_for(lambda: {router: footprint(router) for router in before}, before, timeout=SOON)
    wait_for(lambda: shortfalls(lab), [])


def test_a_standby_that_is_not_in_the_kernel_does_not_count(lab, traffic):
    r2, r3 = lab["r2"], lab["r3"]
    # zebra ignores this protocol. It would prefer any other's route to IS-IS's.
    theirs = f"{r3.loopback} via {r3.interfaces['to-r2'].ipv4} metric 21 proto kernel"
    r2.ip(f"route replace {theirs}")
    try:
        wait_for(lambda: repairs.repair(r2, r3.loopback).get("reason"), "not-in-kernel")
        wait_until(lambda: "not-in-kernel" in repairs.warnings(r2))
    finally:
        r2.ip(f"route delete {theirs}")
    wait_for(lambda: repairs.repair(r2, r3.loopback).get("by"), "tunnel")


def test_a_link_that_passes_only_hellos_draws_no_traffic(lab, traffic):
    r2, r3 = lab["r2"], lab["r3"]
    with host.passing_only_hellos((r2, r2.interfaces["to-r3"]), (r3, r3.interfaces["to-r2"])):
        wait_until(lambda: "bfd-down" in repairs.warnings(r2) & repairs.warnings(r3))
        wait_until(lambda: all(map(repairs.is_still, lab.routers.values())))
        wait_for(lambda: traffic.broken(1), [])
        holds(traffic.broken, [], 3)
        assert ("to-r3", "r3") in r2.adjacencies()
        assert repairs.history(r2)[-1]["cause"] in ("bfd", "adjacency")
    wait_for(lambda: r2.via(r3) + r3.via(r2), ["to-r3", "to-r2"])


def test_routes_return_after_zebra_alone_restarts(lab, traffic):
    r6, r3 = lab["r6"], lab["r3"]
    r6.restart("zebra", save=False)
    wait_until(lambda: r6.via(r3) and r6.via(r3, 6))
    # These do not always get over it, and we have no part in either.
    for daemon in ("bfdd", "bgpd"):
        r6.restart(daemon, save=False)
    wait_for(lambda: repairs.repair(r6, r3.loopback).get("by"), "tunnel", timeout=90)
    wait_for(lambda: traffic.broken(1), [])
