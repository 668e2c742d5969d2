# SPDX-License-Identifier: GPL-2.0-or-later
"""Two configurations that between them have every command, for a router with a link and a LAN."""

import re

Blocks = dict[str, list[str]]

LINK, LAN, ROUTER = "interface to-r2", "interface lan", "router isis core"

FIRST = {
    LINK: [
        "isis reverse-metric 100 allow-unreachable te-metric 5",
        "isis reverse-metric receive ignore",
        "isis reverse-metric dialect draft",
        "isis reverse-metric on-link-up 1",
        "isis mrt ineligible",
    ],
    LAN: [
        "isis reverse-metric",
        "isis reverse-metric level-1 7 whole-lan",
        "isis reverse-metric level-2 inbound-only exclude-te-metric",
        "isis reverse-metric dialect draft tlv-type 200",
        "isis reverse-metric ldp-sync",
        "isis reverse-metric neighbor 0000.0000.0002 30",
        "isis reverse-metric neighbor 0000.0000.00ab 40",
    ],
    ROUTER: [
        "spf exclude-max-metric",
        "reverse-metric receive",
        "reverse-metric link-overload-bit 3",
        "reverse-metric steps",
        "reverse-metric router-drain on-startup 1",
        "mrt profile 0",
        "mrt profile 0 topology ipv6-unicast red-mt-id 100 blue-mt-id 101",
        "mrt profile 9 level-1 priority 3",
        "mrt profile 221 priority 7",
        "mrt convergence-time 50",
        "mrt convergence-bounds 100 200",
        "mrt code-point profile 100",
        "mrt code-point ineligible 101",
        "mrt code-point convergence 102",
        "mrt code-point address 103",
        "mrt code-point tunnel 106",
        "mrt fast-reroute",
        "mrt address red 10.1.0.1",
        "mrt address blue 10.2.0.1",
        "mrt address red 2001:db8:a::1",
        "mrt address blue 2001:db8:b::1",
    ],
}

# Some lines stay while their neighbours go, and some values change places.
SECOND = {
    LINK: [
        "isis reverse-metric 200",
        "isis reverse-metric receive enable",
        "isis reverse-metric dialect draft tlv-type 201",
        "isis reverse-metric on-link-up 2",
        "isis reverse-metric ldp-sync",
    ],
    LAN: [
        "isis reverse-metric level-1 7 whole-lan",
        "isis reverse-metric level-2 9",
        "isis reverse-metric receive ignore-whole-lan",
        "isis reverse-metric dialect draft",
        "isis reverse-metric neighbor 0000.0000.0002 31",
        "isis mrt ineligible",
    ],
    ROUTER: [
        "reverse-metric link-overload-bit 15",
        "reverse-metric steps 2000",
        "reverse-metric router-drain on-startup 2",
        "mrt profile 0 level-2 priority 1",
        "mrt profile 0 topology ipv6-unicast red-mt-id 101 blue-mt-id 100",
        "mrt profile 9",
        "mrt profile 221",
        "mrt convergence-time 60",
        "mrt convergence-bounds 20000 30000",
        "mrt code-point profile 101",
        "mrt code-point ineligible 100",
        "mrt code-point convergence 104",
        "mrt code-point address 254",
        "mrt address red 10.2.0.1",
        "mrt address blue 10.1.0.1",
        "mrt address red 2001:db8:a::1",
        "mrt address blue 2001:db8:c::1",
    ],
}


def ours(config: str) -> Blocks:
    """Our lines in each block of a configuration, sorted."""
    found: Blocks = {}
    heading = ""
    for line in config.splitlines():
        if not line.startswith(" "):
            heading = line
        elif re.search(r"reverse-metric|\bmrt\b|exclude-max-metric", line):
            found.setdefault(heading, []).append(line.strip())
    return in_order(found)


def in_order(blocks: Blocks) -> Blocks:
    return {heading: sorted(lines) for heading, lines in blocks.items()}
