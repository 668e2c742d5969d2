# SPDX-License-Identifier: GPL-2.0-or-later
"""The network that users have: BGP, a firewall, systemd's settings and links like real ones.

r1 --- r2 --- r3 --- r7      r1 and r4 are the exits. Both have the table and the anycast address.
|      :      |              Only r1 has the customer's prefix, but r4 has a default route.
r6 --- r5 --- r4             r7 is a stub. r2-r5 costs 35. r5-r6 is a VLAN, and r6-r1 a bond.

r2 and r5 share a VXLAN. With labels, r1 and r7 share a VPN.
"""

from dataclasses import dataclass
from typing import NamedTuple

from . import colours, host, repairs, segments
from .bgp import many_prefixes
from .builds import MODULE, STOCK
from .lab import Lab
from .topology import NodePlan, Topology

NAMES = tuple(f"r{number}" for number in range(1, 8))
EXITS = ("r1", "r4")
VPN_SITES = ("r1", "r7")
VXLAN_ENDS = ("r2", "r5")

TABLE_SIZE = 50  # Every router shares one processor. Large tables have labs of their own.
TABLE = ("64.0.0.1", f"64.0.{TABLE_SIZE - 1}.1", "2001:db8:e000::1")
CUSTOMER = ("203.0.113.1", "2001:db8:c000::1")
ANYCAST = ("192.0.2.1", "2001:db8:aaaa::1")
BEHIND_STUB = ("198.51.100.1", "2001:db8:5000::1")  # By static routes over r7's loopback.

TIMERS: dict[str, list[str]] = {
    "default": [],
    "rfc8405": [
        "lsp-gen-interval 1",
        "spf-delay-ietf init-delay 50 short-delay 200 long-delay 5000 holddown 10000"
        " time-to-learn 500",
    ],
    # Stock FRR at its best, and events need not be half a minute apart.
    "quick": ["lsp-gen-interval 1"],
}


@dataclass(frozen=True)
class Setting:
    detour: tuple[str, ...] = NAMES  # The others are stock.
    timers: str = "quick"
    labels: str = ""  # "ldp" or "sr"


class Flow(NamedTuple):
    source: str
    address: str
    vrf: str = ""

    def __str__(self) -> str:
        return f"{self.source}>{self.address}"


def _host_prefix(address: str) -> str:
    return f"{address}/{128 if ':' in address else 32}"


def _bgp(node: NodePlan, plan: Topology, has_vpn: bool) -> list[str]:
    is_exit = node.name in EXITS
    peers = [plan.nodes[name] for name in (NAMES if is_exit else EXITS) if name != node.name]
    lines = ["router bgp 65000", f" bgp router-id {node.loopback}"]
    lines += [" no bgp default ipv4-unicast", " no bgp network import-check"]
    families = {
        "ipv4": (node.loopback, [peer.loopback for peer in peers], many_prefixes(TABLE_SIZE)),
        "ipv6": (node.loopback6, [peer.loopback6 for peer in peers], ["2001:db8:e000::/48"]),
    }
    for (family, (own, addresses, table)), customer in zip(families.items(), CUSTOMER):
        lines += [f" neighbor {family} peer-group", f" neighbor {family} remote-as 65000"]
        lines += [f" neighbor {family} update-source {own}", f" neighbor {family} timers connect 2"]
        lines += [f" neighbor {address} peer-group {family}" for address in addresses]
        lines += [f" address-family {family} unicast", f"  neighbor {family} activate"]
        lines += [f"  neighbor {family} next-hop-self"]
        prefixes = table * is_exit + [_host_prefix(customer)] * (node.name == "r1")
        lines += [*(f"  network {prefix}" for prefix in prefixes), " exit-address-family"]
    if has_vpn:
        lines += [" address-family ipv4 vpn", "  neighbor ipv4 activate", " exit-address-family"]
        lines += ["exit", "router bgp 65000 vrf red", f" bgp router-id {node.loopback}"]
        lines += [" address-family ipv4 unicast", "  redistribute connected"]
        lines += ["  label vpn export auto", f"  rd vpn export 65000:{node.number}"]
        lines += ["  rt vpn both 65000:1", "  import vpn", "  export vpn", " exit-address-family"]
    return [*lines, "exit"]


def topology(setting: Setting = Setting()) -> Topology:
    needs = ["iptables", "vxlan"] + ["mpls", "vrf"] * bool(setting.labels)
    plan = repairs.plan_with_tunnels(fast_timers=False, delay=1, needs=needs)
    plan.emulated = plan.like_nics = plan.as_installed = True
    plan.isis = TIMERS[setting.timers] + ["log-adjacency-changes"]
    for name in NAMES:
        daemons = ["bgpd", "staticd"] + ["ldpd"] * (setting.labels == "ldp")
        plan.router(name, flavour=MODULE if name in setting.detour else STOCK, daemons=daemons)
    plan.path("r1", "r2", "r3", "r4", "r5")
    plan.link("r5", "r6", kind="vlan")
    plan.link("r6", "r1", 11, kind="bond")
    plan.link("r2", "r5", 35)
    plan.link("r3", "r7")
    repairs.add_bfd(plan, multiplier=5)

    stub = plan.nodes["r7"]
    for node in plan.nodes.values():
        node.config += host.ROUTE_MAP
        node.config += _bgp(node, plan, bool(setting.labels) and node.name in VPN_SITES)
        node.config += segments.ldp_lines(node) * (setting.labels == "ldp")
        if setting.labels == "sr":
            node.isis += ["segment-routing on"]
            node.isis += [f"segment-routing prefix {node.loopback}/32 index {node.number}"]
        if node is not stub:
            node.config += [f"ip route {_host_prefix(BEHIND_STUB[0])} {stub.loopback}"]
            node.config += [f"ipv6 route {_host_prefix(BEHIND_STUB[1])} {stub.loopback6}"]
        if node.name in EXITS:
            node.config += ["interface lo", f" ip address {_host_prefix(ANYCAST[0])}"]
            node.config += [f" ipv6 address {_host_prefix(ANYCAST[1])}", "exit"]
    plan.nodes["r4"].isis += [
        f"default-information originate {family} level-2 always" for family in ("ipv4", "ipv6")
    ]
    return repairs.protect(plan) if setting.detour else plan


def is_quiet(lab: Lab) -> bool:
    """Whether the next event would be a first failure."""
    return all(
        " down" not in router.show("show bfd peers brief", "bfdd")
        and len(router.adjacencies()) == len(router.interfaces)
        and (router.flavour == STOCK or (colours.is_still(router) and repairs.is_still(router)))
        for router in lab.routers.values()
    )


def furnish(lab: Lab) -> None:
    """What the hosts have beside FRR."""
    has_vpn = "vrf" in lab.topology.needs
    for router in lab.routers.values():
        local = [*TABLE, *CUSTOMER] * (router.name in EXITS) + [*BEHIND_STUB] * (
            router.name == "r7"
        )
        commands = [f"route add local {address} dev lo" for address in local]
        number = router.plan.number
        if router.name in VXLAN_ENDS:
            (far,) = (lab[name] for name in VXLAN_ENDS if name != router.name)
            ends = f"local {router.loopback} remote {far.loopback}"
            commands += [f"link add vx up type vxlan id 1 dstport 4789 {ends}"]
            commands += [f"address add 172.16.0.{number}/24 dev vx"]
        if has_vpn and router.name in VPN_SITES:
            commands += ["link add red up type vrf table 10"]
            commands += [f"address add 172.17.0.{number}/32 dev red"]
            router.set_sysctls({"ipv4/udp_l3mdev_accept": 1})
        router.ip(*commands)
        host.load_firewall(router)
        host.apply_systemd_sysctls(router)


def flows(lab: Lab) -> list[Flow]:
    """Between them they cross every link that is in use, in both directions."""
    found = []
    for index, name in enumerate(NAMES):
        near, far = (lab[NAMES[(index + step) % len(NAMES)]] for step in (1, 4))
        found += [Flow(name, near.loopback), Flow(name, far.loopback), Flow(name, far.loopback6)]
    found += [Flow(name, address) for name in ("r2", "r6") for address in (TABLE[0], *CUSTOMER)]
    found += [Flow(name, address) for name in ("r3", "r5") for address in (*TABLE[1:], ANYCAST[0])]
    found += [Flow("r7", ANYCAST[1]), Flow("r2", "172.16.0.5")]
    found += [Flow(name, address) for name in ("r3", "r6") for address in BEHIND_STUB]
    if "vrf" in lab.topology.needs:
        found += [Flow("r1", "172.17.0.7", "red"), Flow("r7", "172.17.0.1", "red")]
    return found
