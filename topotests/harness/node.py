# SPDX-License-Identifier: GPL-2.0-or-later
"""A network namespace of the lab: commands, sockets, links and kernel routes."""

import ctypes
import os
import socket
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Optional, Sequence

from . import netlink
from .topology import NodePlan

_CLONE_NEWNET = 0x40000000
_MAIN_TABLE = 254
_LIBC = ctypes.CDLL(None, use_errno=True)

_SYSCTLS = {
    "ipv4/conf/all/forwarding": 1,
    "ipv4/conf/all/rp_filter": 0,
    "ipv4/conf/default/rp_filter": 0,
    "ipv4/igmp_max_memberships": 1000,
    "ipv6/conf/all/forwarding": 1,
    "ipv6/conf/all/keep_addr_on_down": 1,
    "ipv6/conf/all/accept_dad": 0,
    "ipv6/conf/default/accept_dad": 0,
}
# FRR's topotests set these, and Linux by default does not.
IGNORE_DEAD_LINKS = {
    f"{family}/conf/{devices}/ignore_routes_with_linkdown": 1
    for family in ("ipv4", "ipv6")
    for devices in ("all", "default")
}


def _enter(namespace: int) -> None:
    if _LIBC.setns(namespace, _CLONE_NEWNET):
        raise OSError(ctypes.get_errno(), "setns")


@dataclass(frozen=True)
class Result:
    """A command's exit status, and its standard output and error together."""

    status: int
    output: str


class Node:
    """A router or a host, as the kernel sees it."""

    def __init__(self, plan: NodePlan, gear: Any) -> None:
        self.plan = plan
        self.name = plan.name
        self.system_id = plan.system_id
        self.loopback = plan.loopback
        self.loopback6 = plan.loopback6
        self.interfaces = plan.interfaces
        self.gear = gear
        self.delay = 0.0
        self.pid: int = gear.net.pid
        self.directory = Path(gear.gearlogdir)
        self.environment = dict(os.environ)
        self.set_sysctls(_SYSCTLS)

    def set_sysctls(self, values: dict[str, int]) -> None:
        """By their paths under /proc/sys/net."""
        with self.inside():
            for name, value in values.items():
                Path("/proc/sys/net", name).write_text(str(value))

    def __repr__(self) -> str:
        return self.name

    @contextmanager
    def inside(self) -> Iterator[None]:
        """Moves the calling thread into this network namespace."""
        with open("/proc/thread-self/ns/net") as home, open(f"/proc/{self.pid}/ns/net") as there:
            _enter(there.fileno())
            try:
                yield
            finally:
                _enter(home.fileno())

    def socket(self, family: int, kind: int, protocol: int = 0) -> socket.socket:
        with self.inside():
            return socket.socket(family, kind, protocol)

    def path(self, inner: str) -> Path:
        """Where the harness finds a file of this node's mount namespace."""
        return Path(f"/proc/{self.pid}/root{inner}")

    def popen(self, command: Sequence[object], **options: Any) -> "subprocess.Popen[str]":
        options.setdefault("env", self.environment)
        options.setdefault("stdin", subprocess.DEVNULL)
        process: "subprocess.Popen[str]" = self.gear.popen(list(map(str, command)), **options)
        return process

    def run(self, *command: object, stdin: str = "", timeout: float = 120) -> Result:
        with self.popen(
            command, stdin=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace"
        ) as process:
            try:
                output, _ = process.communicate(stdin, timeout)
            except subprocess.TimeoutExpired:
                process.kill()
                raise
        return Result(process.returncode, output)

    def must_run(self, *command: object, stdin: str = "") -> str:
        result = self.run(*command, stdin=stdin)
        if result.status:
            raise RuntimeError(f"{self.name}: {command} failed: {result.output}")
        return result.output

    def ip(self, *commands: str) -> str:
        """Runs `ip` commands, such as "link set to-r2 down"; any output is JSON."""
        return self.must_run("ip", "-json", "-batch", "-", stdin="\n".join(commands) + "\n")

    def set_link(self, interface: str, up: bool) -> None:
        self.ip(f"link set {interface} {'up' if up else 'down'}")

    def set_delay(self, milliseconds: float) -> None:
        """Delays all that this node sends, so a packet that crosses a LAN is delayed once."""
        self.delay = milliseconds
        netem = f"root netem delay {milliseconds}ms limit 100000"  # The default drops in a burst.
        commands = "".join(f"qdisc replace dev {name} {netem}\n" for name in self.interfaces)
        self.must_run("tc", "-batch", "-", stdin=commands)

    def packets(self, interface: str) -> tuple[int, int]:
        """How many packets the interface has received and sent."""
        for line in Path(f"/proc/{self.pid}/net/dev").read_text().splitlines():
            name, _, counters = line.partition(":")
            if name.strip() == interface:
                return int(counters.split()[1]), int(counters.split()[9])
        raise KeyError(f"{self.name} has no interface {interface}")

    def routes(self, family: int = 4) -> dict[str, list[tuple[str, Optional[str]]]]:
        """The kernel's main table: sorted (interface, gateway) pairs. Host routes have no /32."""
        table: dict[str, list[tuple[str, Optional[str]]]] = {}
        kind, host = (socket.AF_INET, "/32") if family == 4 else (socket.AF_INET6, "/128")
        routes = [route for route in netlink.routes(self, kind) if route.table == _MAIN_TABLE]
        names = netlink.interface_names(self)
        for route in routes:
            prefix = "default" if route.prefix.endswith("/0") else route.prefix.removesuffix(host)
            hops = [(names[index], gateway) for index, gateway in route.hops if index in names]
            table.setdefault(prefix, sorted(hops))
        return table

    def via(self, destination: "Node | str", family: int = 4) -> list[str]:
        """The interfaces of the kernel's route to a prefix or to a node's loopback."""
        if isinstance(destination, Node):
            destination = destination.loopback if family == 4 else destination.loopback6
        table = self.routes(6 if ":" in destination else 4)
        return [interface for interface, _ in table.get(destination, [])]
