# SPDX-License-Identifier: GPL-2.0-or-later
"""What else runs on a router's host: a firewall, systemd, and an operator's route map."""

import json
from contextlib import contextmanager
from typing import Iterator

from . import netlink, repairs
from .guides import blocks
from .router import Router
from .topology import Interface

PROBE_PORT, TRANSFER_PORT = 7811, 7812
ROUTE_MAP = [
    "ip prefix-list INSTALL seq 10 permit 10.255.0.0/16 ge 32",
    "ip prefix-list INSTALL seq 20 permit 192.0.2.0/24 ge 32",
    "ip prefix-list INSTALL seq 30 permit 0.0.0.0/0",
    "ip prefix-list INSTALL seq 40 permit 10.200.0.0/14 ge 32",
    "route-map INSTALL permit 10",
    " match ip address prefix-list INSTALL",
    "exit",
    "ip protocol isis route-map INSTALL",
    "zebra route-map delay-timer 1",
]
_COLOURS_PERMITTED = ROUTE_MAP[3]
_CHAINS = ("INPUT", "FORWARD")
_DEAF_GROUP = 66
_TOOLS = {"iptables": "icmp", "ip6tables": "ipv6-icmp"}


def _guides_rules(tool: str) -> list[str]:
    (block,) = (one for one in blocks("fast-reroute.md") if one.startswith("iptables "))
    return [line.split(maxsplit=1)[1] for line in block.splitlines() if line.split()[0] == tool]


def load_firewall(router: Router, *, lacking: str = "") -> None:
    """It drops by default. It has the guide's rules for repairs, but none with `lacking`."""
    for tool, icmp in _TOOLS.items():
        rules = [
            "*filter",
            *(f":{chain} DROP" for chain in _CHAINS),
            *(f"-A {chain} -m devgroup --src-group {_DEAF_GROUP} -j DROP" for chain in _CHAINS),
            "-A INPUT -m conntrack --ctstate ESTABLISHED,RELATED -j ACCEPT",
            "-A INPUT -i lo -j ACCEPT",
            f"-A INPUT -p {icmp} -j ACCEPT",
            f"-A INPUT -p tcp -m multiport --ports 179,646,{TRANSFER_PORT} -j ACCEPT",
            f"-A INPUT -p udp -m multiport --dports 646,3784,4789,{PROBE_PORT} -j ACCEPT",
            "-A FORWARD -i to-+ -o to-+ -j ACCEPT",
            *(rule for rule in _guides_rules(tool) if not lacking or lacking not in rule),
            "COMMIT\n",
        ]
        router.must_run(f"{tool}-legacy-restore", "--wait", stdin="\n".join(rules))


@contextmanager
def firewall_without_repairs(router: Router, lacking: str = "ACCEPT") -> Iterator[None]:
    load_firewall(router, lacking=lacking)
    try:
        yield
    finally:
        load_firewall(router)


@contextmanager
def colour_routes_refused(router: Router) -> Iterator[None]:
    router.configure(f"no {_COLOURS_PERMITTED}")
    try:
        yield
    finally:
        router.configure(_COLOURS_PERMITTED)


@contextmanager
def passing_only_hellos(*ends: tuple[Router, Interface]) -> Iterator[None]:
    """IS-IS does not run over IP, so it still passes. It needs the firewall."""
    for router, end in ends:
        netlink.set_group(router, end.name, _DEAF_GROUP)
    try:
        yield
    finally:
        for router, end in ends:
            netlink.set_group(router, end.name, 0)


def apply_systemd_sysctls(router: Router) -> None:
    """As its 50-default.conf does, at boot and then for each new device."""
    names = [link["ifname"] for link in json.loads(router.ip("link show"))]
    router.set_sysctls({f"ipv4/conf/{name}/rp_filter": 2 for name in ("default", *names)})


def start_networkd(router: Router) -> None:
    """It deletes the routes and rules that it did not make, once."""
    for family in ("-4", "-6"):
        doomed = []
        for protocol in ("isis", repairs.PROTOCOL):
            listing = router.run(
                "ip", family, "-json", "route", "show", "table", "all", "proto", protocol
            )
            doomed += [
                f"route delete {one['dst']} table {one.get('table', 'main')}"
                f" metric {one['metric']} proto {protocol}"
                for one in json.loads(listing.output, object_pairs_hook=lambda p: dict(reversed(p)))
            ]
        rules = router.must_run("ip", family, "rule").count(f"proto {repairs.PROTOCOL}")
        doomed += [f"rule delete protocol {repairs.PROTOCOL}"] * rules
        router.run("ip", family, "-force", "-batch", "-", stdin="\n".join([*doomed, ""]))
