# SPDX-License-Identifier: GPL-2.0-or-later
"""r1 repairs in a VRF that is a network namespace, in a ring of five."""

from harness import colours, repairs, wait_until
from harness.mesh_probes import arrives
from harness.vrfs import instance_in, move_to_namespace


def topology():
    plan = repairs.plan_with_tunnels(ipv6=False)
    plan.path("r1", "r2", "r3", "r4", "r5", "r1")
    return repairs.protect(plan)


def test_transit_is_repaired(lab):
    r1, r2, r5 = lab["r1"], lab["r2"], lab["r5"]
    move_to_namespace(r1, "blue", list(r1.interfaces))

    def inside(script):
        return r1.must_run("ip", "netns", "exec", "blue", "sh", "-ec", script)

    # With such VRFs zebra makes no next-hop objects.
    inside("echo 1 | tee /proc/sys/net/ipv4/ip_forward /proc/sys/net/ipv4/conf/*/ignore_routes*")
    inside("echo 0 | tee /proc/sys/net/ipv4/conf/*/rp_filter")
    lines = [*instance_in(r1, "blue", "far"), colours.PROFILE, repairs.COMMAND]
    for colour in colours.COLOURS:
        inside(f"ip address add {colours.address(r1, colour)} dev lo")
        lines.append(f"mrt address {colour} {colours.address(r1, colour)}")
    for name in r1.interfaces:
        lines += [f"interface {name} vrf blue", "ip router isis far", "isis network point-to-point"]
    r1.configure(*lines)

    def is_ready():
        others = [router for router in lab.routers.values() if router is not r1]
        standby = inside(f"ip route show {r2.loopback} proto {repairs.PROTOCOL}")
        return colours.agree_on_links(others, 5) and "detour" in standby and r5.via(r2) == ["to-r1"]

    try:
        wait_until(is_ready, timeout=100)
        assert repairs.tunnels(r1) == []
        with repairs.frozen(lab.routers.values()):
            r2.set_link("to-r1", False)
            wait_until(lambda: "detour" in inside(f"ip route get {r2.loopback}"))
            assert arrives(r5, r2, r2.loopback)
    finally:
        r1.stop("isisd")
        r1.stop("zebra", kill=True)  # FRR 8.4's crashes as it exits from this back end.
