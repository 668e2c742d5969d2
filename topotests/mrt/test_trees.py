# SPDX-License-Identifier: GPL-2.0-or-later
"""The trees of seven real routers, joined hop by hop from what each says of itself.

    r1 === r2 --- r3                   r1 and r2 have three links, one dearer; r2 has one to r4
    | \\           |
    |  r5 ------ lan --- r4 === r6     r4 is a cut-vertex; its two links to r6 count as one
    |                    |
    +-------- r7 --------+             r7 has no MRT, and is the shortest way from r1 to r4
"""

import itertools

import pytest

from harness import PATCHED, Topology, mrt, wait_for, wait_until

MEMBERS = ["r1", "r2", "r3", "r4", "r5", "r6"]
COLOURS = ["red", "blue"]


def topology():
    plan = Topology(ipv6=False, isis=["mrt profile 0", "mrt convergence-bounds 100 200"])
    plan.router("r7", flavour=PATCHED).isis.clear()
    for metric in (30, 10, 10):
        plan.link("r1", "r2", metric)
    plan.link("r2", "r3", (10, 25))
    plan.link("r2", "r4", 40)
    plan.lan("lan", ["r3", "r4", "r5"], dis="r3")
    plan.link("r5", "r1")
    plan.link("r4", "r6", 10)
    plan.link("r4", "r6", 20)
    plan.path("r1", "r7", "r4", metric=5)
    for node in plan.nodes.values():  # Or a new address could become the ID, and move the root.
        node.config.append(f"ip router-id {node.loopback}")
    return plan


def ask(router, command):
    (island,) = router.json(f"show isis mrt {command} json")["islands"]
    return island


def rows(router, command):
    return [" ".join(line.split()) for line in router.show(f"show isis mrt {command}").splitlines()]


@pytest.fixture(scope="module", autouse=True)
def members(lab):
    """The island's routers by system ID, once all of them have trees for every link."""
    routers = {lab[name].system_id: lab[name] for name in MEMBERS}
    for router in routers.values():
        wait_until(lambda: len(router.entries(lab["r1"], lab["r7"])) == 1)
        wait_for(lambda: (mrt.settled(router) or [None])[0], list(routers))
        wait_for(lambda: router.show("show isis mrt graph").count("->"), 11)
        wait_until(lambda: mrt.settled(router))
    return routers


def follow(answers, source, destination, colour):
    """The routers, LANs and links that a packet can meet, over all equal-cost next hops."""
    met, front = set(), {source}
    for _ in answers:
        hops = [(at, hop) for at in front for hop in answers[at][destination][colour]]
        assert {at for at, _ in hops} == front
        for at, hop in hops:
            met |= {hop["neighbor"], hop.get("lan") or frozenset([at, hop["neighbor"]])}
        front = {hop["neighbor"] for _, hop in hops} - {destination}
        if not front:
            return met - {destination}
    raise AssertionError(f"{colour} loops from {source} to {destination}")


def test_paths_are_disjoint_and_alternates_avoid_their_failure(lab, members):
    answers = {at: ask(router, "next-hops")["destinations"] for at, router in members.items()}
    r4, r6 = lab["r4"].system_id, lab["r6"].system_id
    for source, destination in itertools.permutations(members, 2):
        met = {colour: follow(answers, source, destination, colour) for colour in COLOURS}
        cuts = {r4, frozenset([r4, r6])} if r6 in (source, destination) else set()
        assert met["red"] & met["blue"] == cuts - {source, destination}
        for alternate in answers[source][destination]["alternates"]:
            primary = alternate["primary"]
            if alternate["use"] in COLOURS:
                link = alternate.get("lan") or frozenset([source, primary])
                assert link not in met[alternate["use"]]
            if alternate["protects"] == "node":
                assert primary not in met[alternate["use"]]
            elif "lan" not in alternate:
                assert primary in (destination, r4)
            assert alternate["protects"] != "none"


def test_primaries_are_the_kernels_routes_and_next_hops_name_their_interfaces(members):
    for router in members.values():
        adjacencies = router.adjacencies()
        for destination, answer in ask(router, "next-hops")["destinations"].items():
            interfaces = sorted(alternate["interface"] for alternate in answer["alternates"])
            wait_for(lambda: sorted(router.via(members[destination])), interfaces)
            for hop in answer["red"] + answer["blue"]:
                assert (hop["interface"], members[hop["neighbor"]].name) in adjacencies


def test_parallel_links_and_a_primary_outside_the_island(lab):
    r1, r2, r4, r6 = (lab[name] for name in ("r1", "r2", "r4", "r6"))
    answers = ask(r1, "next-hops")["destinations"]
    direct = [[hop["interface"] for hop in answers[r2.system_id][colour]] for colour in COLOURS]
    assert sorted(direct) == [["to-r2-2", "to-r2-3"], ["to-r5"]]
    (around_r7,) = answers[r4.system_id]["alternates"]
    assert (around_r7["primary"], around_r7["protects"]) == (lab["r7"].system_id, "node")
    assert rows(r6, "next-hops to r4")[1:] == [
        "Destination Red Blue Primary Alternate",
        "r4 r4 (to-r4) r4 (to-r4) r4 (to-r4) parallel r4 (to-r4-2), protects link",
    ]


def without_interfaces(value):
    if isinstance(value, dict):
        return {key: without_interfaces(item) for key, item in value.items() if key != "interface"}
    return [without_interfaces(item) for item in value] if isinstance(value, list) else value


def test_another_routers_view_equals_its_own(lab):
    for name, what in itertools.product(MEMBERS[1:], ["next-hops", "prefixes"]):
        command = f"{what} from {name}"
        wait_until(lambda: ask(lab["r1"], command) == without_interfaces(ask(lab[name], what)))


def test_path_follows_the_routers_own_next_hops(lab, members):
    r2, r4, r6 = (lab[name].system_id for name in ("r2", "r4", "r6"))
    paths = ask(lab["r1"], f"path r2 {r6}")
    assert paths["shared"] == {"nodes": [r4], "links": [{"from": r4, "to": r6}]}
    for colour in COLOURS:
        routers = [node for node in paths[colour]["nodes"] if node in members]
        assert (routers[0], routers[-1]) == (r2, r6)
        for at, following in zip(routers, routers[1:]):
            hops = ask(members[at], "next-hops")["destinations"][r6][colour]
            assert following in [hop["neighbor"] for hop in hops]
    assert rows(lab["r1"], "path r2 r6")[-1] == "Shared: router r4, link r4 - r6"
    assert rows(lab["r1"], "path r1 r3")[-1] == "Shared: nothing"


def test_coverage_names_what_splits_the_island(lab):
    coverage = ask(lab["r6"], "coverage")
    counts = {"total": 5, "nodeProtected": 0, "linkProtected": 5, "unprotected": 0}
    assert coverage["destinations"] == coverage["nextHops"] == counts
    assert coverage["cutVertices"] == [{"node": lab["r4"].system_id, "separates": 1}]
    assert [cut["links"] for cut in coverage["cutLinks"]] == [2]
    assert "Losing router r4 cuts off 1 router." in rows(lab["r1"], "coverage")


def test_prefixes_beyond_the_island_and_with_two_homes_recompute_no_tree(lab):
    r1, r2, r3, r4, r5, r7 = (lab[name] for name in ("r1", "r2", "r3", "r4", "r5", "r7"))

    def ends(prefix):
        entry = ask(r2, f"prefixes {prefix}")["prefixes"].get(prefix, {"attachments": {}})
        return {
            colour: (end["router"], end.get("islandNeighbor"))
            for colour, end in entry["attachments"].items()
        }

    beyond = {"blue": (r1.system_id, r7.system_id), "red": (r4.system_id, r7.system_id)}
    assert ends(f"{r7.loopback}/32") == beyond
    own_exit = ask(r1, "prefixes")["prefixes"][f"{r7.loopback}/32"]
    assert own_exit["blue"] == [{"neighbor": r7.system_id, "interface": "to-r7"}]
    assert [(one["use"], one["protects"]) for one in own_exit["alternates"]] == [("red", "link")]

    computations = mrt.island(r2)["computations"]
    for router in (r3, r5):
        router.ip("addr add 192.0.2.1/32 dev lo")
    homes = {"blue": (r3.system_id, None), "red": (r5.system_id, None)}
    wait_for(lambda: ends("192.0.2.1/32"), homes)
    r3.ip("addr del 192.0.2.1/32 dev lo")
    wait_for(lambda: ends("192.0.2.1/32"), dict.fromkeys(COLOURS, (r5.system_id, None)))
    wait_until(lambda: mrt.settled(r2))
    assert mrt.island(r2)["computations"] == computations


def test_vtysh_has_the_commands_and_names_an_unknown_router(lab):
    r1 = lab["r1"]
    assert r1.vtysh("show isis vrf all mrt graph to r6").output.startswith("digraph mrt {")
    for command in ("next-hops from r7", "path r1 r7 json", "graph to r7"):
        result = r1.vtysh(f"show isis mrt {command}")
        assert result.status and "r7 is not a router of this router's MRT island" in result.output
