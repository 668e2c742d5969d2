# SPDX-License-Identifier: GPL-2.0-or-later
"""The soak's events. Each acts on the lab and records the same change in the state."""

import re
from dataclasses import replace
from random import Random
from typing import Callable, Optional

from harness import Lab, Router, wait_until
from harness.reverse_metric import DRAIN, MAX, RECEIVE, STEPS, UNREACHABLE
from harness.topology import IS_TYPES

from .state import BOTH_LEVELS, End, Instance, Request, Settings, State

INSTANCE_LINES = [RECEIVE, "mrt profile 221", "mrt convergence-bounds 200 200", "mrt fast-reroute"]
# An adjacency that times out on a busy machine comes back, and the comparison waits for it.
_HELLOS = ["isis hello-interval 1", "isis hello-multiplier 4"]
_OFFSETS = [0, 1, 20, 62, 1000, MAX - 15, MAX, UNREACHABLE]
_MRT_SHOWS = ["", "routers", "next-hops", "prefixes", "coverage", "routes", "repairs", "path r1 r3"]


def _unless(wanted: bool, line: str) -> str:
    return line if wanted else f"no {line}"


class Events:
    """The seed alone decides the events: none looks at the routers to choose."""

    def __init__(self, lab: Lab, state: State, seed: int, log: Callable[[str], None]) -> None:
        self._lab = lab
        self._state = state
        self._random = Random(seed)
        self._log = log
        self._weights = {
            self.drain: 14,
            self.undrain: 10,
            self.timed_drain: 5,
            self.receive_policy: 5,
            self.other_option: 5,
            self.steps: 3,
            self.lfa: 5,
            self.metric: 3,
            self.flap: 8,
            self.dis_priority: 6,
            self.rename: 4,
            self.level: 4,
            self.metric_style: 4,
            self.mrt_profile: 6,
            self.mrt_eligibility: 5,
            self.colour_address: 4,
            self.remove_interface: 4,
            self.remove_instance: 2,
            self.restart_isisd: 2,
            self.restart_zebra: 2,
            self.show: 4,
        }
        self._unseen = list(self._weights)
        self._random.shuffle(self._unseen)

    def set_up(self) -> None:
        for end in self._state.ends:
            for name in end.by_name:
                self._enable(end, name)

    def next(self) -> str:
        """Every kind comes once before any repeats, so that a short soak has them all."""
        if self._unseen:
            event = self._unseen.pop()
        else:
            event = self._random.choices(list(self._weights), list(self._weights.values()))[0]
        event()
        return event.__name__

    def drain(self) -> None:
        end = self._enabled_end()
        offset = self._random.choice(_OFFSETS) if self._chance(0.6) else None
        request = Request(
            offset, self._chance(0.3), offset is not None and self._chance(0.3), self._chance(0.3)
        )
        level = self._random.choice([1, 2, BOTH_LEVELS]) if end.lan else BOTH_LEVELS
        words = {
            f"level-{level}": level != BOTH_LEVELS,
            str(offset): offset is not None,
            "whole-lan": request.whole_lan,
            "allow-unreachable": request.allow_unreachable,
            "inbound-only": request.inbound_only,
        }
        self._on_interface(end, " ".join([DRAIN, *(word for word in words if words[word])]))
        end.settings.requests[level] = request

    def undrain(self) -> None:
        end = self._enabled_end(lambda end: bool(end.settings.requests))
        self._on_interface(end, f"no {DRAIN}")
        end.settings.requests.clear()

    def timed_drain(self) -> None:
        """One that outlasts the soak, one that ends within the round, or a clearing."""
        end = self._enabled_end(lambda end: end.settings.timed_drain or self._chance(0.2))
        seconds = self._random.choice([0, 1, 604800])
        line = f"isis drain {end.name} {seconds}" if seconds else f"clear isis drain {end.name}"
        self._run(end.router, line)
        end.settings.timed_drain = seconds > 1

    def receive_policy(self) -> None:
        end = self._enabled_end()
        if self._chance(0.3):
            end.router.receive = self._chance(0.7)
            self._on_instance(end.router, _unless(end.router.receive, RECEIVE))
            return
        policy = self._random.choice([None, "enable", "ignore", "ignore-whole-lan"])
        self._on_interface(end, _unless(bool(policy), f"{DRAIN} receive {policy or ''}"))
        end.settings.receive = policy

    def other_option(self) -> None:
        end = self._enabled_end(lambda end: end.settings.dialect == "draft" or self._chance(0.3))
        if end.lan and self._chance(0.6):
            member, offset = self._any_router().number, self._random.choice([None, *_OFFSETS[2:5]])
            line = f"{DRAIN} neighbor {self._lab[f'r{member}'].system_id} {offset or ''}"
            self._on_interface(end, _unless(bool(offset), line))
            end.settings.neighbour_offsets.pop(member, None)
            end.settings.neighbour_offsets.update({member: offset} if offset else {})
        elif self._chance(0.6):
            end.settings.dialect = "draft" if self._chance(0.4) else "rfc8500"
            self._on_interface(end, f"{DRAIN} dialect {end.settings.dialect}")
        else:
            self._on_interface(end, _unless(self._chance(0.7), f"{DRAIN} on-link-up 1"))

    def steps(self) -> None:
        """They end at the offset that was asked for, so the state is as without them."""
        self._on_instance(
            self._any_router(), f"{STEPS} 100" if self._chance(0.6) else f"no {STEPS}"
        )

    def lfa(self) -> None:
        self._on_interface(self._enabled_end(), _unless(self._chance(0.8), "isis fast-reroute lfa"))

    def metric(self) -> None:
        end = self._enabled_end()
        end.settings.metric = self._random.choice([1, 10, 20, 63])
        self._on_interface(end, f"isis metric {end.settings.metric}")

    def flap(self) -> None:
        """Brings a link back, or takes one down: for good, or for a moment."""
        down = [end for end in self._state.ends if not end.up]
        end = self._random.choice(down if down and self._chance(0.7) else self._state.ends)
        steps = ["up"] if not end.up else self._random.choice([["down"], ["down", "up"]])
        for step in steps:
            self._set_link(end, step)
        end.up = steps[-1] == "up"

    def dis_priority(self) -> None:
        end = self._enabled_end(lambda end: end.lan)
        end.settings.priority = self._random.choice([10, 64, 100, 127])
        self._on_interface(end, f"isis priority {end.settings.priority}")

    def rename(self) -> None:
        end = self._random.choice(self._state.ends)
        old, new = end.name, end.other_name
        node = self._node(end.router)

        def wait_shown(text: str) -> None:
            zebra = node.daemons["zebra"]
            wait_until(lambda: text in zebra.execute(f"show interface {new}").output, text)

        # zebra can forget an address that it hears of before the new name.
        self._set_link(end, "down")
        self._ip(end, f"address del {end.address} dev {old}", f"link set {old} name {new}")
        wait_shown(" mtu ")
        self._ip(end, f"address add {end.address} dev {new}", f"link set {new} up")
        end.name, end.up = new, True
        # zebra would lose the link's routes in the next flap, and isisd must first hear it out.
        wait_shown(end.address)
        if end.settings.enabled and all(one.up for one in self._carrier_of(end)):
            wait_until(lambda: "State: Up" in node.show(f"show isis interface {new}"))
        self._restart_zebra(end.router, kill=False)

    def level(self) -> None:
        router = self._any_router()
        router.levels = self._random.choice([1, 2, BOTH_LEVELS, BOTH_LEVELS])
        self._on_instance(router, f"is-type {IS_TYPES[router.levels]}")
        self._renew_adjacencies(router)

    def metric_style(self) -> None:
        router = self._any_router()
        router.style = self._random.choice(["narrow", "transition", "wide", "wide", "wide"])
        self._on_instance(router, f"metric-style {router.style}")

    def mrt_profile(self) -> None:
        router, profile = self._any_router(), self._random.choice([0, 221])
        if self._chance(0.25):
            router.profiles.pop(profile, None)
            self._on_instance(router, f"no mrt profile {profile}")
        else:
            router.profiles[profile] = priority = self._random.choice([0, 128, 255])
            self._on_instance(router, f"mrt profile {profile} priority {priority}")

    def mrt_eligibility(self) -> None:
        end = self._enabled_end(lambda end: end.settings.ineligible or self._chance(0.3))
        if end.router.overloaded or self._chance(0.15):
            end.router.overloaded = not end.router.overloaded
            self._on_instance(end.router, _unless(end.router.overloaded, "set-overload-bit"))
        else:
            end.settings.ineligible = not end.settings.ineligible
            self._on_interface(end, _unless(end.settings.ineligible, "isis mrt ineligible"))

    def colour_address(self) -> None:
        """Routers often claim the same one. This is for the sanitizers, not the model."""
        colour, address = self._random.choice([("red", "10.1.0."), ("blue", "10.2.0.")])
        host = self._random.randrange(6)
        line = f"mrt address {colour} {address}{host}" if host else f"no mrt address {colour}"
        self._on_instance(self._any_router(), line)

    def remove_interface(self) -> None:
        """Takes IS-IS off an interface, and mostly puts it back with none of its old settings."""
        off = [end for end in self._state.ends if not end.settings.enabled]
        end = self._random.choice(off or self._state.ends)
        if end.settings.enabled:
            self._disable(end, end.name)
        if off or self._chance(0.6):
            self._enable(end, end.name)

    def remove_instance(self) -> None:
        router = self._any_router()
        self.unconfigure(router)
        vars(router).update(vars(Instance(router.number)))
        net = f"net 49.0001.{self._node(router).system_id}.00"
        self._on_instance(router, "lsp-gen-interval 1", "spf-interval 1", net, *INSTANCE_LINES)
        self._run(router, "configure", "interface lo", "ip router isis core", "isis passive")
        for end in self._state.ends_of(router):
            for name in end.by_name:
                self._enable(end, name)
        self._renew_adjacencies(router)

    def unconfigure(self, router: Instance) -> None:
        self._run(router, "configure", "no router isis core")
        self._run(router, "configure", "interface lo", "no ip router isis core")
        for end in self._state.ends_of(router):
            for name in end.by_name:
                self._disable(end, name)

    def restart_isisd(self) -> None:
        router, kill = self._any_router(), self._chance(0.2)
        self._log(f"r{router.number}: {'kill' if kill else 'restart'} isisd")
        self._node(router).restart("isisd", kill=kill)
        for end in self._state.ends_of(router):
            for settings in end.by_name.values():
                settings.timed_drain = False

    def restart_zebra(self) -> None:
        self._restart_zebra(self._any_router(), self._chance(0.3))

    def _restart_zebra(self, router: Instance, kill: bool) -> None:
        node = self._node(router)
        self._log(f"{node}: {'kill' if kill else 'restart'} zebra")
        zebra = node.daemons["zebra"]
        zebra.stop(kill)
        zebra.start()
        zebra.wait_ready()
        # isisd never learns of a rename that happens while it has no zebra.
        wait_until(lambda: "isis" in node.show("show zebra client summary", "zebra"))

    def show(self) -> None:
        """In mid-change, when a dangling pointer is likeliest."""
        node = self._node(self._any_router())
        self._log(f"{node}: every show command")
        for words in ("reverse-metric", "database detail", *(f"mrt {w}" for w in _MRT_SHOWS)):
            node.isisd.execute(f"show isis {words}")
            node.isisd.execute(f"show isis {words} json")
        node.isisd.execute("show isis mrt graph")
        for path in ("/frr-isisd-mrt:mrt", "/frr-interface:lib"):
            node.isisd.execute(f"show yang operational-data {path}")

    def _renew_adjacencies(self, router: Instance) -> None:
        """After a change of level, isisd can leave either end of a link at the old one."""
        for segment in self._state.segments:
            if any(end.router is router and not end.lan for end in segment):
                for step in ("down", "up"):
                    for end in filter(lambda end: end.up, segment):
                        self._set_link(end, step)

    def _set_link(self, end: End, step: str) -> None:
        """zebra can lose a link's routes for good if it is back before zebra has dropped them."""
        self._ip(end, f"link set {end.name} {step}")

        def is_used(one: End) -> bool:
            routes = self._node(one.router).show("show ip route", "zebra")
            return bool(re.search(rf"\*.*, {one.name}\b(?!-)", routes))

        if step == "down":
            wait_until(lambda: not any(map(is_used, self._carrier_of(end))))

    def _carrier_of(self, end: End) -> list[End]:
        """The ends that lose carrier with it."""
        return [end] if end.lan else next(one for one in self._state.segments if end in one)

    def _chance(self, probability: float) -> bool:
        return self._random.random() < probability

    def _any_router(self) -> Instance:
        return self._random.choice(list(self._state.routers.values()))

    def _enabled_end(self, preferred: Optional[Callable[[End], bool]] = None) -> End:
        enabled = [end for end in self._state.ends if end.settings.enabled]
        return self._random.choice(list(filter(preferred, enabled)) or enabled)

    def _enable(self, end: End, name: str) -> None:
        old = end.by_name[name]
        end.by_name[name] = settings = Settings(old.metric, timed_drain=old.timed_drain)
        lines = ["ip router isis core", *["isis network point-to-point"] * (not end.lan), *_HELLOS]
        lines += ["isis csnp-interval 2", "isis psnp-interval 1", f"isis metric {settings.metric}"]
        self._run(end.router, "configure", f"interface {name}", *lines)

    def _disable(self, end: End, name: str) -> None:
        self._run(end.router, "configure", f"interface {name}", "no ip router isis core")
        end.by_name[name] = replace(end.by_name[name], enabled=False)

    def _node(self, router: Instance) -> Router:
        return self._lab[f"r{router.number}"]

    def _ip(self, end: End, *commands: str) -> None:
        self._log(f"r{end.router.number}: ip {'; '.join(commands)}")
        self._node(end.router).ip(*commands)

    def _on_interface(self, end: End, line: str) -> None:
        self._run(end.router, "configure", f"interface {end.name}", line)

    def _on_instance(self, router: Instance, *lines: str) -> None:
        self._run(router, "configure", "router isis core", *lines)

    def _run(self, router: Instance, *lines: str) -> None:
        self._log(f"r{router.number}: {'; '.join(lines)}")
        result = self._node(router).isisd.execute(*lines)
        assert result.status == 0, f"r{router.number} refused {lines}: {result.output}"
