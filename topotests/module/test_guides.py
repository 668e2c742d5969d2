# SPDX-License-Identifier: GPL-2.0-or-later
"""The blocks that open each guide work when pasted into routers that already run IS-IS."""

import re
import select
import socket

from harness import Topology, wait_until
from harness import reverse_metric as rm
from harness.failures import ColourProbes
from harness.guides import blocks, run_in_shell


def topology():
    plan = Topology()
    plan.path("r1", "r2", "r3", "r4", "r1")
    return plan


def test_the_mrt_guide(lab):
    configuration, at_boot = blocks("mrt.md")
    for router in lab.routers.values():

        def own(block):
            return re.sub(r"(?<=[.:])3\b", str(router.plan.number), block)

        run_in_shell(router, own(at_boot))
        router.configure(*own(configuration).splitlines())
    wait_until(lambda: all("10.202.0" in one.ip("address show lo") for one in lab.routers.values()))
    with ColourProbes(lab) as probes:
        wait_until(probes.round_is_whole)
    assert "Warning" not in lab["r1"].show("show isis mrt routes")


def test_the_drain_guide(lab):
    configuration, link, _, whole_router = blocks("drain.md")
    r1, r3 = lab["r1"], lab["r3"]
    for router in (r1, lab["r2"]):
        router.configure(*configuration.splitlines())
    run_in_shell(r1, link.replace("eth1", "to-r2"))
    assert '"operstate":"DOWN"' in r1.ip("link show to-r2")
    r1.set_link("to-r2", True)
    r1.show("clear isis drain")
    wait_until(lambda: r1.via(lab["r2"]) == ["to-r2"])
    run_in_shell(r3, whole_router)
    assert rm.router_status(r3)["drain"] == "drained"


def test_the_fast_reroute_guides_filter(lab):
    """The guest kernel, which has the tunnels, lacks these nftables. A raw socket stands in."""
    r1 = lab["r1"]
    run_in_shell(r1, blocks("fast-reroute.md")[1].replace("eth9", "to-r2"))
    for family, protocol, address in (
        (socket.AF_INET, socket.IPPROTO_IPIP, "10.202.9.9"),
        (socket.AF_INET6, socket.IPPROTO_IPV6, "2001:db8:fff2::99"),
    ):
        link = "ipv4" if family == socket.AF_INET else "ipv6"
        r1.ip(f"route add local {address} dev lo")
        with r1.socket(family, socket.SOCK_RAW, protocol) as receiver:

            def gets_in(sender):
                gateway = getattr(r1.interfaces[f"to-{sender}"], link)
                sender.ip(f"route replace {address} via {gateway}")
                with sender.socket(family, socket.SOCK_RAW, protocol) as outside:
                    outside.sendto(bytes(40), (address, 0))
                return bool(select.select([receiver], [], [], 2)[0])

            assert not gets_in(lab["r2"])
            wait_until(lambda: gets_in(lab["r4"]))
