# SPDX-License-Identifier: GPL-2.0-or-later
"""Colour routes in the kernel: their next hops, their conflicts, and when they come and go.

    r1 === r2 ..... r3        === two equal parallel links      ... unnumbered
    |               |
    +----- lan -----+
            |
            r4 --- x          r4 is the DIS; x is scripted
"""

import ipaddress
import json
import re
import time

import pytest

from harness import Topology, colours, holds, mrt, tlvs, wait_for, wait_until
from harness.colours import COLOURS, PROFILE, address, state

BOUNDS = "mrt convergence-bounds 200 300"
SPARE = "10.99.0.1"


def topology():
    plan = Topology(isis=[PROFILE, BOUNDS])
    plan.host("x")
    plan.link("r1", "r2")
    plan.link("r1", "r2")
    plan.link("r2", "r3", unnumbered=True)
    plan.lan("lan", ["r1", "r3", "r4"], dis="r4")
    plan.link("r4", "x")
    # A root away from the parallel links directs them both the same way.
    plan.nodes["r3"].isis.append(f"{PROFILE} priority 1")
    return colours.add_addresses(plan)


def every_address(owner):
    return {address(owner, colour, family) for colour in COLOURS for family in (4, 6)}


def kernel_routes(router):
    table = router.routes(4) | router.routes(6)
    pattern = re.compile(r"10\.20[12]\.|2001:db8:fff[12]:")
    return {to: hops for to, hops in table.items() if pattern.match(to) and hops[0][0] != "lo"}


def shown_routes(router):
    return {
        to: sorted((hop["interface"], hop["gateway"]) for hop in entry["nextHops"])
        for to, entry in colours.routes(router).items()
        if entry["state"] == "installed"
    }


def zebra_routes(router, to):
    """The (distance, selected) of each of zebra's IS-IS routes."""
    entries = router.json("show ip route isis json", "zebra").get(f"{to}/32", [])
    return sorted((one["distance"], "selected" in one) for one in entries)


@pytest.fixture(autouse=True)
def settled(lab):
    """Waits until all that an earlier test changed is undone."""
    r1, r2, r3, r4 = routers = [lab[f"r{number}"] for number in range(1, 5)]
    wait_for(lambda: (r4.metrics(r1, r2), r4.metrics(r2, r3)), ([10, 10], [10]))
    wait_until(lambda: all(r2.entries(member, r4) for member in (r1, r3, r4)))
    wait_until(lambda: colours.agree_on_links(routers, 6), timeout=90)
    for router in routers:
        others = set().union(*(every_address(other) for other in routers if other is not router))
        wait_for(lambda: set(shown_routes(router)), others)
        wait_until(lambda: kernel_routes(router) == shown_routes(router))


def test_the_kernel_follows_the_trees(lab):
    for router in lab.routers.values():
        (island,) = router.json("show isis mrt next-hops json")["islands"]
        table = kernel_routes(router)
        for owner in set(lab.routers.values()) - {router}:
            for colour in COLOURS:
                wanted = sorted(
                    (hop["interface"], peer.ipv4)
                    for hop in island["destinations"][owner.system_id][colour]
                    for peer in router.interfaces[hop["interface"]].peers
                    if peer.node.system_id == hop["neighbor"]
                )
                assert table[address(owner, colour)] == wanted
                hops = table[address(owner, colour, 6)]
                assert [name for name, _ in hops] == [name for name, _ in wanted]
                assert all(gateway.startswith("fe80::") for _, gateway in hops)
    ways = sorted(lab["r1"].via(address(lab["r3"], colour)) for colour in COLOURS)
    assert ways == [["lan"], ["to-r2", "to-r2-2"]]


def test_addresses_are_in_their_sub_tlv_and_not_in_reachability(lab):
    r4 = lab["r4"]
    wanted = {
        bytes([0, 0, 221, index]) + ipaddress.ip_address(address(r4, colour, family)).packed
        for index, colour in enumerate(COLOURS)
        for family in (4, 6)
    }
    with lab.neighbour("x") as x:

        def heard():
            items = mrt.sub_tlvs(mrt.fragments_heard(x, r4))
            return {value for kind, value in items if kind == mrt.ADDRESS}

        wait_for(heard, wanted)
    prefixes = {prefix.split("/")[0] for lsp in lab["r1"].lsps(r4) for prefix in lsp.prefixes}
    assert {r4.loopback, r4.loopback6} <= prefixes
    assert not prefixes & every_address(r4)


def test_text_and_yang_state_tell_the_same(lab):
    r1, r2 = lab["r1"], lab["r2"]
    rows = [line.split() for line in r1.vtysh("show isis mrt routes").output.splitlines()]
    assert [address(r1, "red"), "red", "r1", "2", "local"] in rows
    assert [address(lab["r4"], "blue"), "blue", "r4", "2"] in [row[:4] for row in rows]
    assert ["r2", "(to-r2-2,", r2.interfaces["to-r1-2"].ipv4 + ")"] in rows
    tree = r1.json("show yang operational-data /frr-isisd-mrt:mrt")["frr-isisd-mrt:mrt"]
    assert shown_routes(r1) == {
        entry["address"]: sorted((hop["interface"], hop["gateway"]) for hop in entry["next-hop"])
        for entry in tree["frr-isisd-mrt-forwarding:route"]
        if entry["state"] == "installed"
    }
    assert json.loads(r1.vtysh("show isis vrf none mrt routes json").output)["routes"] == []


@pytest.mark.parametrize(
    "line, cause",
    [
        ("mrt address red 10.202.0.1", "both the red and the blue"),
        ("mrt address blue 2001:DB8:FFF1:0::1", "both the red and the blue"),
        ("no mrt address red 10.99.0.1", "is 10.201.0.1, not"),
        *(
            (f"mrt address red {bad}", "cannot be the red address")
            for bad in ("0.0.0.0", "224.0.0.5", "169.254.0.1", "::", "ff02::2", "fe80::1")
        ),
    ],
)
def test_a_refused_address_changes_nothing(lab, line, cause):
    r1 = lab["r1"]
    before = r1.show("show running-config")
    result = r1.vtysh("configure", "router isis core", line)
    assert result.status and cause in result.output
    assert r1.show("show running-config") == before


def test_warnings_name_what_to_mend(lab):
    r1, high = lab["r1"], "192.0.2.1"

    def warnings():
        addresses = r1.json("show isis mrt routes json")["addresses"]
        return {one["address"]: one["warnings"] for one in addresses if one["warnings"]}

    assert warnings() == {}
    try:
        assert f"{high} is on no interface" in r1.configure_isis(f"mrt address red {high}")
        assert warnings() == {high: ["no-interface"]}
        r1.ip(f"address add {high}/32 dev lo")
        wait_for(warnings, {high: ["router-id"]})
        wait_until(lambda: any(f"{high} is zebra's router ID" in line for line in r1.log()))
        r1.configure(f"ip router-id {r1.loopback}")
        wait_for(warnings, {})
        wait_until(lambda: lab["r2"].via(high) and not state(lab["r2"], address(r1, "red")))
    finally:
        r1.ip(f"address del {high}/32 dev lo")
        r1.configure_isis(f"mrt address red {address(r1, 'red')}")
    wait_until(lambda: address(r1, "red") in shown_routes(lab["r2"]) and not lab["r2"].via(high))


def test_only_changes_are_sent(lab, change):
    r1, r2, r3 = lab["r1"], lab["r2"], lab["r3"]
    r1.vtysh("debug isis mrt")
    mark = len(r1.log())
    r3.ip(f"address add {SPARE}/32 dev lo")
    wait_until(lambda: r1.via(SPARE))
    r3.ip(f"address del {SPARE}/32 dev lo")
    change(r2, "to-r3", "isis metric 11", undo=["isis metric 10"])
    wait_for(lambda: r1.metrics(r2, r3), [11])
    wait_until(lambda: colours.is_still(r1) and not r1.via(SPARE))
    change(r3, None, f"mrt address red {SPARE}", undo=[f"mrt address red {address(r3, 'red')}"])
    wait_for(lambda: state(r1, SPARE), "installed")
    sent = re.findall(r"colour route to (\S+) now has", "\n".join(r1.log()[mark:]))
    assert sorted(sent) == [address(r3, "red"), SPARE]


def test_two_claims_leave_no_route(lab, change):
    r1, r2, r3 = lab["r1"], lab["r2"], lab["r3"]
    wanted = address(r3, "red", 6)
    own = f"mrt address blue {address(r2, 'blue', 6)}"
    change(r2, None, f"mrt address blue {wanted}", undo=[own])
    for router in lab.routers.values():
        wait_for(lambda: state(router, wanted), "claimed-twice")
    wait_for(lambda: r1.via(wanted), [])
    entry = colours.routes(r1)[wanted]
    assert {entry["router"], *entry["conflictsWith"]} == {r2.system_id, r3.system_id}
    assert "none: also claimed by r3" in r1.show("show isis mrt routes")
    assert sum(f"no route to {wanted}" in line for line in r1.log()) == 1


@pytest.mark.parametrize("ordinary_first", [False, True])
def test_an_ordinary_route_stays_as_it_is(lab, ordinary_first):
    r1, r3, r4 = lab["r1"], lab["r3"], lab["r4"]
    ordinary, colour = [(115, True)], [(116, True)]
    claim = (r3.configure_isis, f"mrt address red {SPARE}")
    unclaim = (r3.configure_isis, f"mrt address red {address(r3, 'red')}")
    add, delete = ((r4.ip, f"address {verb} {SPARE}/32 dev lo") for verb in ("add", "del"))
    conflict = "ordinary-prefix"
    if ordinary_first:
        steps = [(add, None, ordinary), (claim, conflict, ordinary), (unclaim, None, ordinary)]
        steps += [(delete, None, [])]
    else:
        steps = [(claim, "installed", colour), (add, conflict, ordinary)]
        steps += [(delete, "installed", colour), (unclaim, None, [])]
    for (act, line), shown, in_zebra in steps:
        act(line)
        wait_for(lambda: state(r1, SPARE), shown)
        wait_for(lambda: zebra_routes(r1, SPARE), in_zebra)
        if in_zebra == ordinary:
            wait_for(lambda: r1.routes().get(SPARE), [("lan", r4.interfaces["lan"].ipv4)])
        else:
            wait_for(lambda: r1.routes().get(SPARE), shown_routes(r1).get(SPARE))


def test_a_router_outside_the_island_gets_no_route(lab):
    r4, claim = lab["r4"], tlvs.tlv(mrt.ADDRESS, bytes([0, 0, 221, 0, 10, 99, 0, 1]))
    capable = tlvs.tlv(229, mrt.M_BIT.to_bytes(2, "big"))
    with lab.neighbour("x", lsp_tlvs=capable + mrt.capability(mrt.profile(221), claim)) as x:
        wait_for(lambda: r4.via(SPARE), ["to-x"])
        barred = mrt.ineligible(f"{r4.system_id}.00")
        x.lsp_tlvs = capable + mrt.capability(mrt.profile(221), claim, barred)
        wait_for(lambda: (state(r4, SPARE), r4.via(SPARE)), ("outside-island", []))
        x.lsp_tlvs = b""
        wait_for(lambda: state(r4, SPARE), None)


def test_held_trees_keep_their_links(lab, change):
    r1, r2 = lab["r1"], lab["r2"]
    before = kernel_routes(r1)
    change(r1, None, "mrt convergence-bounds 60000 60000", undo=[BOUNDS])
    r2.set_link("to-r1", False)
    try:
        rest = {to: [hop for hop in hops if hop[0] != "to-r2"] for to, hops in before.items()}
        wait_for(lambda: shown_routes(r1), rest)
        wait_for(lambda: kernel_routes(r1), rest)
    finally:
        r2.set_link("to-r1", True)
    change(r1, "to-r2-2", "isis metric 30", undo=["isis metric 10"])
    change(r1, "lan", "isis priority 127", undo=["no isis priority"])
    wait_for(lambda: r1.metrics(r1, r2), [10, 30])
    wait_until(lambda: any(one.neighbour.startswith(r1.system_id) for one in r1.entries(r1, r1)))
    wait_for(lambda: kernel_routes(r1), before)
    holds(lambda: shown_routes(r1), before, 1.5)
    assert not colours.is_still(r1)


def test_a_distant_router_waits_for_its_turn(lab, change):
    r1, r2, r3 = lab["r1"], lab["r2"], lab["r3"]
    change(r3, None, "mrt convergence-time 255", undo=["no mrt convergence-time"])
    wait_for(lambda: mrt.island(r2, profile=221)["convergenceMs"], 255)
    wait_until(lambda: colours.is_still(r2))
    (direct,) = (address(r1, one) for one in COLOURS if r2.via(address(r1, one)) != ["to-r3"])
    count, old_trees_at = colours.computations(r2), time.monotonic()

    def moved():
        nonlocal old_trees_at
        now = time.monotonic()
        if colours.computations(r2) == count:
            old_trees_at = now
        return [interface for interface, _ in shown_routes(r2).get(direct, [])] == ["to-r3"]

    change(r2, "to-r1", "isis mrt ineligible")
    wait_until(moved)
    assert time.monotonic() - old_trees_at >= 0.255  # r3 lies ahead, and has one step to go first.
    wait_for(lambda: r2.via(direct), ["to-r3"])


@pytest.mark.parametrize("kill", [False, True])
def test_routes_return_after_zebra_restarts(lab, kill):
    r1 = lab["r1"]
    before = kernel_routes(r1)
    r1.stop("zebra", kill=kill)
    r1.must_run("ip", "nexthop", "flush")  # ip cannot flush a route that has a next-hop object.
    r1.ip("route flush proto isis")
    wait_for(lambda: r1.json("show isis mrt routes json")["zebraConnected"], False)
    r1.start("zebra")
    wait_for(lambda: zebra_routes(r1, address(lab["r3"], "red")), [(116, True)])
    wait_for(lambda: kernel_routes(r1), before)


# After the restarts, so that it also shows that a new zebra knows whose the routes are.
@pytest.mark.parametrize("kill", [True, False])
def test_routes_end_with_the_process(lab, kill):
    r1 = lab["r1"]
    r1.stop("isisd", kill=kill)
    try:
        wait_for(lambda: kernel_routes(r1), {})
    finally:
        r1.start("isisd")


def test_routes_end_with_the_address(lab):
    r1, r2 = lab["r1"], lab["r2"]
    r2.configure_isis("no mrt address red", f"no mrt address blue {address(r2, 'blue', 6)}")
    lines = re.findall(r" mrt address .*", r2.running_config())
    assert lines == [f" mrt address blue {address(r2, 'blue')}"]
    wait_for(lambda: every_address(r2) & set(shown_routes(r1)), {address(r2, "blue")})
    r2.configure_isis("no mrt address blue")
    wait_for(lambda: every_address(r2) & set(colours.routes(r1)), set())
    # What is left on lo is an ordinary prefix again.
    wait_for(lambda: zebra_routes(r1, address(r2, "blue")), [(115, True)])
    r2.boot()


@pytest.mark.parametrize("lines", [("router isis core", f"no {PROFILE}"), ("no router isis core",)])
def test_routes_end_with_the_profile_or_the_instance(lab, lines):
    r1, r2 = lab["r1"], lab["r2"]
    r2.configure(*lines)
    try:
        wait_for(lambda: kernel_routes(r2), {})
        wait_for(lambda: every_address(r2) & set(kernel_routes(r1)), set())
        assert colours.routes(r2) == {}
    finally:
        r2.boot()
