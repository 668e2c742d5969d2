# SPDX-License-Identifier: GPL-2.0-or-later
"""The MRT commands, and the bytes that they put in our LSPs at each level and in each topology."""

import pytest

from harness import Topology, mrt, tlvs, wait_for, wait_until

X = "0000.0000.0101"
ALL_COMMANDS = [
    "mrt profile 0 level-1 priority 7",
    "mrt profile 0 level-2",
    "mrt profile 0 topology ipv6-unicast level-2 red-mt-id 21 blue-mt-id 22",
    "mrt profile 221 priority 9",
    "mrt convergence-time 200",
    "mrt convergence-bounds 100 300",
    "mrt code-point profile 240",
    "mrt code-point ineligible 241",
    "mrt code-point convergence 242",
    "mrt code-point address 243",
]


def topology():
    plan = Topology(level=3, multi_topology=True)
    plan.host("x")
    plan.link("r1", "x", 0x010203)
    plan.link("r1", "r2")
    return plan


@pytest.fixture(scope="module")
def x(lab):
    with lab.neighbour("x") as neighbour:
        yield neighbour


def sent(lab, x, level=2):
    """In hexadecimal: TLV 229, and then what follows the router ID in each TLV 242."""
    fragments = mrt.fragments_heard(x, lab["r1"], level)
    topologies = [value for lsp in fragments[:1] for value in lsp.values(229)]
    capabilities = [value[4:] for lsp in fragments for value in lsp.values(242)]
    return [value.hex(" ") for value in topologies + capabilities]


def mrt_lines(router):
    return [line.strip() for line in router.running_config().splitlines() if " mrt " in line]


def test_nothing_is_sent_without_a_profile(lab, x):
    lab["r1"].configure_isis("mrt convergence-time 200", "mrt convergence-bounds 100 300")
    lab["r1"].configure_interface("to-x", "isis mrt ineligible")
    wait_until(lambda: any(lsp.reach(X) for lsp in mrt.fragments_heard(x, lab["r1"])))
    assert sent(lab, x) == ["00 00 00 02", "00"]


def test_the_bytes_are_those_of_the_drafts_figures(lab, x):
    r1 = lab["r1"]
    assert "no labels" in r1.configure_isis("mrt profile 0 priority 7 level-1")
    r1.configure_isis(
        "mrt profile 0 level-2",
        "mrt profile 0 red-mt-id 21 blue-mt-id 22 level-2 topology ipv6-unicast",
    )
    link = "00 00 00 00 01 01 00 01 02 03"
    wait_for(
        lambda: sent(lab, x, level=1),
        [
            "20 00 00 02",
            "00",
            f"00 fa 08 00 00 00 07 00 00 00 00 fc 03 00 00 c8 fb 0c 00 00 {link}",
        ],
    )
    wait_for(
        lambda: sent(lab, x, level=2),
        [
            "20 00 20 02",
            "00",
            "00 fa 08 00 00 00 80 00 00 00 00 fa 08 00 02 00 80 00 15 00 16"
            f" fc 03 00 00 c8 fc 03 00 02 c8 fb 0c 00 00 {link} fb 0c 00 02 {link}",
        ],
    )
    router_ids = {value[:4] for value in mrt.fragments_heard(x, r1)[0].values(242)}
    assert router_ids == {bytes(map(int, r1.loopback.split(".")))}
    assert x.port.hellos()[-1].values(229) == [bytes([0, 0, 0, 2])]


def test_each_level_and_topology_has_its_own_island(lab):
    r1, r2 = lab["r1"], lab["r2"]
    r2.configure_isis(
        "mrt profile 0", "mrt profile 0 topology ipv6-unicast red-mt-id 21 blue-mt-id 22"
    )
    both = [r1.system_id, r2.system_id]
    for router in (r1, r2):
        wait_for(lambda: mrt.settled(router, level=1), (both, r1.system_id))
        wait_for(lambda: mrt.settled(router, level=2), (both, r2.system_id))
        wait_for(lambda: mrt.settled(router, level=2, topology=2), (both, r2.system_id))
    wait_for(lambda: mrt.settled(r2, level=1, topology=2), ([r2.system_id], r2.system_id))


def test_code_points_change_what_is_sent_and_what_is_read(lab, x):
    r1, r2 = lab["r1"], lab["r2"]
    code_points = [line for line in ALL_COMMANDS if "code-point" in line]
    r1.configure_isis(*code_points, "mrt profile 221 priority 9")
    wait_for(
        lambda: [item.type for item in mrt.sub_tlvs(mrt.fragments_heard(x, r1, 1))],
        [240, 240, 242, 241],
    )
    wait_for(lambda: mrt.settled(r2, level=1), ([r1.system_id, r2.system_id], r2.system_id))
    r2.configure_isis(*code_points)
    wait_for(lambda: mrt.settled(r2, level=1), ([r1.system_id, r2.system_id], r1.system_id))


@pytest.mark.parametrize(
    "command, cause",
    [
        ("mrt profile 5 red-mt-id 3 blue-mt-id 70", "LDP MT-ID 3 is reserved"),
        ("mrt profile 5 red-mt-id 70 blue-mt-id 70", "both use LDP MT-ID 70"),
        ("mrt profile 5 red-mt-id 70 blue-mt-id 21", "LDP MT-ID 21 overlaps"),
        ("mrt profile 0 topology ipv6-unicast level-1", "LDP MT-ID 3946 overlaps"),
        ("mrt profile 221 level-2", "already configured for level-2"),
        ("mrt convergence-bounds 301 300", "lower convergence bound"),
        ("mrt code-point address 240", "cannot serve both"),
        ("mrt code-point profile 2", "isisd itself reads"),
    ],
)
def test_a_conflict_is_refused_with_its_cause(lab, command, cause):
    result = lab["r1"].vtysh("configure terminal", "router isis core", command)
    assert result.status != 0 and cause in result.output
    assert "no labels" not in result.output
    assert mrt_lines(lab["r1"]) == ["isis mrt ineligible", *ALL_COMMANDS]


def test_the_configuration_survives_a_restart(lab):
    r1 = lab["r1"]
    r1.restart()
    assert mrt_lines(r1) == ["isis mrt ineligible", *ALL_COMMANDS]
    wait_for(lambda: mrt.settled(r1, level=1), ([r1.system_id, lab["r2"].system_id], r1.system_id))


def test_a_profile_waits_for_its_topology_and_level(lab, x):
    r1 = lab["r1"]
    r1.configure_isis("no topology ipv6-unicast", "is-type level-2-only")
    wait_for(lambda: sent(lab, x)[0], "20 00")

    def islands():
        return [(one["level"], one["topology"]) for one in r1.json("show isis mrt json")["islands"]]

    wait_for(islands, [(2, 0), (2, 0)])
    assert {item.value[:2] for item in mrt.sub_tlvs(mrt.fragments_heard(x, r1))} == {bytes(2)}


def test_the_no_form_of_each_line_removes_it(lab, x):
    r1 = lab["r1"]
    r1.configure_interface("to-x", "no isis mrt ineligible")
    for done, line in enumerate(ALL_COMMANDS, 1):
        r1.configure_isis(f"no {line}")
        assert mrt_lines(r1) == ALL_COMMANDS[done:]
    wait_for(lambda: sent(lab, x), ["00"])


def test_the_order_of_typing_does_not_show(lab, change):
    change(lab["r1"], None, *reversed(ALL_COMMANDS))
    assert mrt_lines(lab["r1"]) == ALL_COMMANDS


def test_a_small_lsp_mtu_makes_the_tlvs_smaller(lab, x, change):
    r1 = lab["r1"]
    change(r1, None, "lsp-mtu 250", *(f"mrt profile {number}" for number in range(100, 130)))

    def profiles():
        items = mrt.sub_tlvs(mrt.fragments_heard(x, r1))
        return [item.value[2] for item in items if item.type == mrt.PROFILE]

    wait_for(profiles, list(range(100, 130)))
    wait_until(lambda: all(len(lsp.raw) <= 250 for lsp in mrt.fragments_heard(x, r1)))
    wait_until(lambda: any(lsp.reach(X) for lsp in mrt.fragments_heard(x, r1)))


def test_the_measured_convergence_time_rises_with_the_database(lab, x):
    r1 = lab["r1"]
    r1.configure_isis("mrt profile 221", "mrt convergence-time auto")
    assert mrt_lines(r1) == ["mrt profile 221"]

    def advertised():
        items = mrt.sub_tlvs(mrt.fragments_heard(x, r1))
        return [item.value[2] for item in items if item.type == mrt.CONVERGENCE]

    assert wait_until(advertised)[0] in (10, 20, 40, 80, 160, 255)
    prefixes = tlvs.ip_reach((f"100.{n >> 8}.{n & 255}.0/24", 1) for n in range(10000))
    x.flood(((f"{X}.00-{n:02x}", body) for n, body in enumerate(tlvs.fragments(prefixes), 1)), 2)
    wait_until(lambda: advertised()[0] > 10)


def test_removing_the_instance_while_a_computation_waits(lab):
    r2 = lab["r2"]
    r2.configure_isis("mrt convergence-bounds 500 500", "mrt profile 221")
    r2.configure("no router isis core")
    assert r2.json("show isis mrt json") == {"islands": []}
    r2.configure_isis("net 49.0001.0000.0000.0002.00", "lsp-gen-interval 1", "mrt profile 221")
    wait_for(lambda: mrt.island(r2, profile=221).get("root"), r2.system_id)
