# SPDX-License-Identifier: GPL-2.0-or-later
"""What an act is, and how it tells its story."""

from dataclasses import dataclass
from typing import Callable

from harness import CommandError, Lab, Router, Topology


@dataclass(frozen=True)
class Act:
    """`play` gets the running lab, and raises AssertionError if the product does not deliver."""

    name: str
    title: str
    topology: Callable[[], Topology]
    play: Callable[[Lab], None]


def say(text: str = "") -> None:
    print(text, flush=True)


def heading(text: str) -> None:
    say(f"\n--- {text}\n")


def type_in(router: Router, *commands: str) -> None:
    """Runs the commands in vtysh, and prints them with their prompts and their output."""
    modes = {"configure": "(config)", "interface": "(config-if)", "router": "(config-router)"}
    mode = ""
    for command in commands:
        say(f"  {router}{mode}# {command}")
        mode = modes.get(command.split()[0], mode)
    result = router.vtysh(*commands)
    for line in result.output.splitlines():
        say(f"  {line}")
    if result.status:
        raise CommandError(f"{router} refused {commands}")


def trace(lab: Lab, source: Router, address: str) -> list[str]:
    """The routers that the kernels' routes lead through to an address, by each first next hop."""
    path = [source.name]
    while path.count(path[-1]) == 1:
        router = lab[path[-1]]
        hops = router.routes().get(address)
        if not hops or hops[0][0] not in router.interfaces:
            break
        interface, gateway = hops[0]
        peers = router.interfaces[interface].peers
        path += [peer.node.name for peer in peers if peer.ipv4 == gateway]
    return path
