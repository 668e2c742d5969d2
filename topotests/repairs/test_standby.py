# SPDX-License-Identifier: GPL-2.0-or-later
"""FRR's own LFA as standby routes, and the routes that resolve over it. Only r1 has detour.

r1 -- r2 has the loopbacks, and r3 is the loop-free alternate of both.
"""

from contextlib import ExitStack

import pytest

from harness import MODULE, STOCK, Probes, Topology, holds, repairs, wait_for, wait_until
from harness import reverse_metric as rm
from harness.bgp import Speaker
from harness.carrier import cut
from harness.failures import Failure, failing
from harness.mesh_probes import arrives

LFA = "isis fast-reroute lfa"
SLOW_SPF = (
    "spf-delay-ietf init-delay 8000 short-delay 8000 long-delay 8000 holddown 0 time-to-learn 0"
)
STATIC = ["192.0.2.1", "2001:db8:aaaa::1"]
BGP = ["198.51.100.1", "2001:db8:bbbb::1"]
PROTECTED = ["10.255.0.2", "2001:db8:ffff::2", *STATIC, *BGP]


def host(address):
    return f"{address}/{128 if ':' in address else 32}"


def topology():
    plan = Topology(standby=True, flavour=STOCK)
    statics = [
        f"ip route {host(STATIC[0])} 10.255.0.2",
        f"ipv6 route {host(STATIC[1])} 2001:db8:ffff::2",
    ]
    plan.router("r1", flavour=MODULE, daemons=["staticd", "bgpd"], config=statics)
    plan.link("r1", "r2", config={"r1": [LFA]})
    plan.path("r1", "r3", "r2")
    return plan


def standbys(r1):
    routes = {one["dst"]: one for one in repairs.own_routes(r1) if one["metric"] == repairs.STANDBY}
    return [routes.get(address, {}).get("dev") for address in PROTECTED]


ALL_IN, NONE_IN = ["to-r3"] * len(PROTECTED), [None] * len(PROTECTED)


@pytest.fixture(scope="module")
def speaker(lab):
    # The addresses are not in IS-IS, so r3 needs its own routes to them.
    lab["r2"].ip(
        "link add stub up type veth", *(f"address add {one} dev stub" for one in STATIC + BGP)
    )
    lab["r2"].ip("link set veth0 up")
    for address in STATIC + BGP:
        far = lab["r2"].interfaces["to-r3"]
        lab["r3"].ip(f"route add {address} via {far.ipv6 if ':' in address else far.ipv4}")
    with Speaker(lab["r2"], lab["r1"]) as running:
        for address in BGP:
            running.announce([host(address)])
        yield running


@pytest.fixture
def r1(lab, speaker):
    router = lab["r1"]
    lab.wait_converged()
    wait_for(lambda: standbys(router), ALL_IN)
    wait_for(lambda: [router.via(address) for address in PROTECTED], [["to-r2"]] * len(PROTECTED))
    return router


def far_end(lab):
    return lab["r2"].interfaces["to-r1"]


def test_the_kernel_switches_with_no_daemon(lab, r1):
    with ExitStack() as failure:
        with repairs.frozen([r1]):
            failure.enter_context(cut(lab, far_end(lab)))
            assert [address for address in PROTECTED if not arrives(r1, lab["r2"], address)] == []
        wait_for(lambda: standbys(r1), NONE_IN)


def test_it_lasts_until_the_new_route_is_in(lab, r1):
    with ExitStack() as running:
        with repairs.frozen([r1]):
            running.enter_context(cut(lab, far_end(lab)))
            probes = running.enter_context(Probes(r1, lab["r2"], PROTECTED))
        wait_for(lambda: standbys(r1), NONE_IN)
        assert [r1.via(address) for address in PROTECTED] == [["to-r3"]] * len(PROTECTED)
        probes.wait_sent(20)
    assert [probes.report(address).lost for address in PROTECTED] == [0] * len(PROTECTED)


def test_a_failure_that_leaves_the_carrier_up(lab, r1, change):
    """SPF is put off, so only the standby can deliver."""
    change(lab["r2"], "to-r1", "isis hello-multiplier 3", undo=["isis hello-multiplier 15"])
    wait_until(lambda: "expires in 3s" in r1.show("show isis neighbor r2").lower())
    change(r1, None, SLOW_SPF, undo=["no spf-delay-ietf"])
    with failing(lab, Failure((far_end(lab),))):
        wait_until(lambda: ("to-r2", "r2") not in r1.adjacencies())
        wait_until(lambda: all(r1.via(address) == ["to-r3"] for address in PROTECTED), timeout=5)
        assert [address for address in PROTECTED if not arrives(r1, lab["r2"], address)] == []
        wait_for(lambda: repairs.own_routes(r1), [])


def test_a_route_that_the_kernel_refuses_gives_way_to_its_standby(lab, r1):
    """As when it moves onto a link just lost. The old route would stay, and could loop."""
    r2 = lab["r2"]
    r1.configure_interface("to-r2", "isis metric 50")
    wait_for(lambda: r1.via(r2), ["to-r3"])
    # zebra does not hear of this, and without it no gateway there is valid.
    r1.ip("route delete 10.0.1.0/24 dev to-r2 proto kernel", "nexthop flush dev to-r2")
    r1.configure_interface("to-r2", "isis metric 10")
    try:
        wait_for(lambda: repairs.standby(r1, r2.loopback, repairs.OVERRIDE), ["to-r3"])
        assert arrives(r1, r2, r2.loopback)
    finally:
        with cut(lab, r1.interfaces["to-r2"]):
            wait_for(lambda: repairs.own_routes(r1), [])


def test_it_never_outlives_its_prefix(lab, r1, speaker, change):
    speaker.withdraw([host(BGP[0])])
    wait_for(lambda: repairs.standby(r1, BGP[0]), None)
    speaker.announce([host(BGP[0])])
    wait_for(lambda: standbys(r1), ALL_IN)
    with cut(lab, *lab["r2"].interfaces.values()):
        wait_for(lambda: standbys(r1), NONE_IN)


def test_recursive_routes_follow_a_change_of_the_backup_alone(r1):
    r1.configure_interface("to-r2", f"no {LFA}")
    wait_for(lambda: standbys(r1), NONE_IN)
    r1.configure_interface("to-r2", LFA)
    wait_for(lambda: standbys(r1), ALL_IN)


def test_a_drain_tells_of_idle_standbys(r1, change):
    # At the maximum, FRR 10 takes the link for no alternate.
    change(r1, "to-r3", "isis reverse-metric 1000")
    wait_until(lambda: "Idle standby routes" in " ".join(rm.status(r1, "to-r3")["advice"]))


def test_routes_of_other_owners_are_left_alone(r1):
    theirs = "route {} 10.255.0.2/32 via 10.0.1.2 metric 21 proto 99"
    r1.ip(theirs.format("replace"))
    r1.configure_interface("to-r2", f"no {LFA}")
    wait_for(lambda: standbys(r1), NONE_IN)
    r1.configure_interface("to-r2", LFA)
    wait_until(lambda: repairs.standby(r1, "2001:db8:ffff::2"))
    r1.ip(theirs.format("delete"))


def test_none_is_left_after_a_stop_or_a_crash(r1):
    zebra = r1.daemons["zebra"]
    with r1.isisd.frozen():
        zebra.stop(kill=True)
        assert standbys(r1) == ALL_IN
        zebra.start()
        zebra.wait_ready()
        assert repairs.own_routes(r1) == []
        holds(lambda: r1.json("show ip route kernel json", "zebra"), {}, 1)
    r1.restart("isisd", save=False)
    wait_until(lambda: repairs.standby(r1, "10.255.0.2"))
    zebra.stop()
    assert repairs.own_routes(r1) == []
    zebra.start()
