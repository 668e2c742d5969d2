# SPDX-License-Identifier: GPL-2.0-or-later
"""A node that runs FRR: its daemons, its vtysh and its view of the database."""

import json
import os
import stat
from pathlib import Path
from typing import Any, Optional, Protocol

from .builds import BUILD, STAGE, STOCK
from .daemon import STATE_DIRECTORY, Daemon
from .database import Entry, ShownLsp, parse_database
from .node import Node, Result
from .topology import INSTANCE, NodePlan, Topology
from .wait import wait_until

_FRR_USER = 61_000


class CommandError(AssertionError):
    """FRR refused a command that had to work."""


class System(Protocol):
    """A node of the lab or a scripted neighbour."""

    system_id: str


def private_directories() -> list[str]:
    """Every place where a build of FRR keeps state or looks for configuration."""
    places = ["/run", "/var/tmp", "/var/lib/frr", "/etc/frr", f"{STAGE}/var", f"{STAGE}/etc"]
    return [place for place in places if os.path.isdir(place) and not STAGE.is_relative_to(place)]


class Router(Node):
    """`vtysh` and `configure` run the real vtysh; `show` and `json` ask isisd directly."""

    def __init__(self, plan: NodePlan, gear: Any, topology: Topology) -> None:
        super().__init__(plan, gear)
        assert plan.flavour
        self.flavour = plan.flavour
        self.environment.update(self.flavour.environment, VTYSH_HISTFILE="/dev/null")
        self.config_file = self.directory / "frr.conf"
        self.config_file.write_text(topology.frr_config(plan))
        vtysh_conf = "service integrated-vtysh-config\n" + self.flavour.vtysh_conf
        (self.directory / "vtysh.conf").write_text(vtysh_conf)
        self._fast_timers = topology.fast_timers
        self.user = _FRR_USER if topology.as_installed else 0
        self._prepare_files()

        empty = ["--config_file", "/dev/null"]
        options = {
            "zebra": ["--nl-bufsize", "16777216"]
            # Otherwise zebra can change an IPv6 route by deleting and adding it, and lose a probe.
            + ["--v6-rr-semantics"] * (not topology.as_installed)
            + ["-M", "detour"] * (topology.standby and self.flavour != STOCK),
            "bgpd": [*empty],
            "isisd": [*empty, *self.flavour.isisd_options],
            "ldpd": [*empty, "--ctl_socket", STATE_DIRECTORY],
        }
        # From FRR 10, zebra's configuration goes through mgmtd.
        managed = ["mgmtd"] if (self.flavour.daemons / "mgmtd").exists() else []
        account = ["--user", "frr", "--group", "frr"] * topology.as_installed
        self.daemons = {
            name: Daemon(self, self.flavour.daemons / name, [*account, *options.get(name, ())])
            for name in (*managed, "zebra", "isisd", *plan.daemons)
        }
        self.isisd = self.daemons["isisd"]
        if self.user:
            self._let_the_user_in()

    def _prepare_files(self) -> None:
        """FRR's user exists in this namespace alone, by default as an alias of root."""
        accounts = {
            "passwd": f"frr:x:{self.user}:{self.user}::/nonexistent:/bin/false\n",
            "group": f"frr:x:{self.user}:\nfrrvty:x:{self.user}:frr\n",
        }
        state = [STATE_DIRECTORY]
        if (STAGE / "state-directory").exists():
            state += [(STAGE / "state-directory").read_text().strip(), f"{STAGE}/var/lib/frr"]
        for directory in state:
            self.path(directory).mkdir(parents=True, exist_ok=True)
            os.chown(self.path(directory), self.user, self.user)
        for name, ours in accounts.items():
            others = Path("/etc", name).read_text().splitlines(keepends=True)
            kept = "".join(line for line in others if not line.startswith(("frr:", "frrvty:")))
            self.path(f"/run/{name}").write_text(kept + ours)
            self.must_run("mount", "-n", "--bind", f"/run/{name}", f"/etc/{name}")

    def _let_the_user_in(self) -> None:
        for daemon in self.daemons.values():
            daemon.log_file.touch()
            daemon.log_file.chmod(0o666)
        # A checkout in root's home, for one. An empty directory covers it, with only the build.
        closed = [one for one in reversed(BUILD.parents) if not one.stat().st_mode & stat.S_IXOTH]
        if closed:
            script = (
                'mkdir /run/build && mount -n --rbind "$2" /run/build && mount -n -t tmpfs lab "$1"'
                ' && mkdir -p "$2" && mount -n --rbind /run/build "$2"'
            )
            self.must_run("sh", "-c", script, "sh", closed[0], BUILD)

    @property
    def vtysh_command(self) -> list[str]:
        """What starts vtysh inside this router's namespaces."""
        places = ["--vty_socket", STATE_DIRECTORY, "--config_dir", str(self.directory)]
        return [str(self.flavour.vtysh), *places]

    def boot(self) -> None:
        """Loads frr.conf, as FRR's init script does."""
        if self._fast_timers:
            # The file is one transaction, whose first LSP would wait for the default 30 s.
            self.isisd.execute("configure", f"router isis {INSTANCE}", "lsp-gen-interval 1")
        self._require(self.run(*self.vtysh_command, "--boot"), "vtysh --boot")
        if "mpls-te on" in self.plan.isis:
            self._reread_link_parameters()

    def _reread_link_parameters(self) -> None:
        """FRR 8.4 ignores link parameters that it learns before a circuit is up."""

        def circuits_up() -> bool:
            return self.show("show isis interface").count(" Up ") > len(self.interfaces)

        wait_until(circuits_up, f"{self.name}'s circuits are up")
        lines = [line for line in self.plan.isis if line.startswith("mpls-te")]
        self.configure_isis("no mpls-te on", *lines)

    def restart(self, daemon: str = "isisd", *, kill: bool = False, save: bool = True) -> None:
        """Stops and starts a daemon, by default after `write memory`."""
        if save:
            self._require(self.vtysh("write memory"), "write memory")
        self.stop(daemon, kill=kill)
        self.start(daemon)

    def stop(self, daemon: str = "isisd", *, kill: bool = False) -> None:
        self.daemons[daemon].stop(kill)

    def start(self, daemon: str = "isisd") -> None:
        self.daemons[daemon].start()
        self.daemons[daemon].wait_ready()
        self.boot()

    def vtysh(self, *commands: str) -> Result:
        """Runs the commands up to the first that fails."""
        return self.run(*self.vtysh_command, *(word for line in commands for word in ("-c", line)))

    def configure(self, *lines: str) -> str:
        return self._require(self.vtysh("configure terminal", *lines), lines)

    def configure_interface(self, interface: str, *lines: str) -> str:
        return self.configure(f"interface {interface}", *lines)

    def configure_isis(self, *lines: str) -> str:
        return self.configure(f"router isis {INSTANCE}", *lines)

    def running_config(self) -> str:
        return self._require(self.vtysh("show running-config"), "show running-config")

    def show(self, command: str, daemon: str = "isisd") -> str:
        return self._require(self.daemons[daemon].execute(command), command)

    def json(self, command: str, daemon: str = "isisd") -> Any:
        return json.loads(self.show(command, daemon))

    def log(self, daemon: str = "isisd") -> list[str]:
        return self.daemons[daemon].log_file.read_text(errors="replace").splitlines()

    def sees_down(self, interface: str) -> bool:
        """Whether zebra has read that the link is down."""
        shown = self.show(f"show interface {interface} vrf all", "zebra")
        return " is down" in shown.splitlines()[0]

    def adjacencies(self) -> list[tuple[str, str]]:
        """The (interface, hostname or system ID) of each adjacency that is up."""
        rows = (line.split() for line in self.show("show isis neighbor").splitlines())
        return sorted((row[1], row[0]) for row in rows if row[3:4] == ["Up"])

    def database(self, level: Optional[int] = None) -> list[ShownLsp]:
        lsps = parse_database(self.show("show isis database detail"))
        return [lsp for lsp in lsps if level in (None, lsp.level)]

    def lsps(
        self, origin: System, level: Optional[int] = None, *, pseudonode: bool = False
    ) -> list[ShownLsp]:
        """The live fragments that this router holds of `origin`, or of its pseudonodes."""
        return [
            lsp
            for lsp in self.database(level)
            if lsp.name[:-6] in (origin.system_id, getattr(origin, "name", None))
            and (lsp.name[-5:-3] != "00") == pseudonode
            and not lsp.purged
        ]

    def entries(
        self, origin: System, to: System, level: Optional[int] = None, *, pseudonode: bool = False
    ) -> list[Entry]:
        """The IS reachability entries of `origin` toward `to`, or toward a pseudonode of `to`."""
        return [
            entry
            for lsp in self.lsps(origin, level, pseudonode=pseudonode)
            for entry in lsp.entries
            if entry.neighbour.startswith(to.system_id)
        ]

    def metrics(
        self, origin: System, to: System, level: Optional[int] = None, *, pseudonode: bool = False
    ) -> list[int]:
        """The metrics of `entries`, sorted."""
        entries = self.entries(origin, to, level, pseudonode=pseudonode)
        return sorted(entry.metric for entry in entries)

    def _require(self, result: Result, what: object) -> str:
        __tracebackhide__ = True
        if result.status:
            self.isisd.check()
            raise CommandError(f"{self.name}: {what!r} gave {result.status}: {result.output}")
        return result.output
