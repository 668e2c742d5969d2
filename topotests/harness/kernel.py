# SPDX-License-Identifier: GPL-2.0-or-later
"""What a lab can need of the kernel, and whether the running one has it."""

import subprocess
from functools import cache
from typing import Iterable, NamedTuple


class Feature(NamedTuple):
    modules: str
    trial: str  # A shell command that succeeds only with the feature.


FEATURES = {
    "netem": Feature("sch_netem", "tc qdisc add dev lo root netem delay 1ms"),
    "ipip": Feature("ipip", "ip link add trial type ipip remote 192.0.2.1"),
    "ip6tnl": Feature("ip6_tunnel", "ip link add trial type ip6tnl remote 2001:db8::1"),
    "mpls": Feature(
        "mpls_router mpls_iptunnel",
        "echo 100 >/proc/sys/net/mpls/platform_labels && ip link set lo up"
        " && ip route add 192.0.2.1 encap mpls 16 dev lo",
    ),
    "vrf": Feature("vrf", "ip link add trial type vrf table 1"),
    "vlan": Feature("8021q", "ip link add type veth && ip link add link veth0 type vlan id 1"),
    "bond": Feature("bonding", "ip link add trial type bond"),
    "vxlan": Feature("vxlan", "ip link add trial type vxlan id 1 dstport 4789"),
    # The guest's nftables has no tables for IP.
    "iptables": Feature(
        "iptable_filter ip6table_filter xt_conntrack xt_devgroup xt_multiport xt_tcpudp",
        "ip6tables-legacy --wait --append INPUT --match conntrack --ctstate NEW",
    ),
}


@cache
def _has(need: str) -> bool:
    command = ["unshare", "--net", "sh", "-c", FEATURES[need].trial]
    return subprocess.run(command, capture_output=True, timeout=60).returncode == 0


def lacks(needs: Iterable[str]) -> list[str]:
    """Those of the needs that fail when tried in a scratch network namespace."""
    return [need for need in sorted(needs) if not _has(need)]
