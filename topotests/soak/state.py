# SPDX-License-Identifier: GPL-2.0-or-later
"""What the soak has configured and plugged in so far."""

from dataclasses import dataclass, field
from typing import Optional

from harness import Topology

BOTH_LEVELS = 3


@dataclass(frozen=True)
class Request:
    """One `isis reverse-metric` line."""

    offset: Optional[int] = None
    whole_lan: bool = False
    allow_unreachable: bool = False
    inbound_only: bool = False


@dataclass
class Settings:
    """What belongs to an interface's name. `requests` is by level, or BOTH_LEVELS."""

    metric: int
    enabled: bool = True
    priority: int = 64
    requests: dict[int, Request] = field(default_factory=dict)
    timed_drain: bool = False
    receive: Optional[str] = None
    dialect: str = "rfc8500"
    neighbour_offsets: dict[int, int] = field(default_factory=dict)
    ineligible: bool = False


@dataclass(eq=False)
class Instance:
    """A router's IS-IS instance. `levels` is a bit mask, and `profiles` holds root priorities."""

    number: int
    levels: int = BOTH_LEVELS
    style: str = "wide"
    receive: bool = True
    overloaded: bool = False
    profiles: dict[int, int] = field(default_factory=lambda: {221: 128})


@dataclass(eq=False)
class End:
    """A kernel interface. It has settings under two names, and goes by one of them."""

    router: Instance
    lan: bool
    address: str
    name: str
    by_name: dict[str, Settings]
    up: bool = True

    @property
    def settings(self) -> Settings:
        return self.by_name[self.name]

    @property
    def other_name(self) -> str:
        return next(name for name in self.by_name if name != self.name)


class State:
    """Starts as the topology does. A segment is a point-to-point link or a LAN."""

    def __init__(self, topology: Topology) -> None:
        self.routers = {plan.number: Instance(plan.number) for plan in topology.nodes.values()}
        self.segments = [
            [
                End(
                    self.routers[end.node.number],
                    end.lan,
                    f"{end.ipv4}/24",
                    end.name,
                    {end.name: Settings(end.metric), f"x{end.name}": Settings(end.metric)},
                )
                for end in segment
            ]
            for segment in (*topology.links, *topology.lans.values())
        ]
        self.ends = [end for segment in self.segments for end in segment]

    def ends_of(self, router: Instance) -> list[End]:
        return [end for end in self.ends if end.router is router]
