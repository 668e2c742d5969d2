# SPDX-License-Identifier: GPL-2.0-or-later
"""FRR's topotest framework, and all that differs in it between releases.

Topogen makes and removes the namespaces and runs commands in them. The harness starts the
daemons itself, as its own children, which gives it their exit status without polling PID files.
"""

import importlib
import logging
import os
import resource
import sys
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from .builds import FRR_SOURCE
from .wait import wait_until

_TOPOTESTS = FRR_SOURCE / "tests/topotests"


class _NoPytestOptions:
    """What 10.3 reads from its own conftest.py, with every option unset."""

    option = SimpleNamespace(rundir="")

    def getoption(self, name: str, default: Any = None) -> Any:
        return default


def _load(name: str) -> Any:
    if not _TOPOTESTS.is_dir():
        raise FileNotFoundError(f"FRR's topotest framework is not in {_TOPOTESTS}: run ./dev build")
    if str(_TOPOTESTS) not in sys.path:
        sys.path.append(str(_TOPOTESTS))
    return importlib.import_module(f"lib.{name}")


def _raise_own_limits() -> None:
    """Stands in for fix_host_limits, which rewrites the host's sysctls."""
    _, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard, 16384), hard))


def _do_nothing(*args: Any, **kwargs: Any) -> str:
    return ""


def wait_for_new_namespaces(network: Any) -> None:
    """Makes 10.3 wait until a node's first process has namespaces of its own.

    It only waits for them to differ from the network's, which is also so before the process has
    entered those. On a busy machine it then names and mounts in the wrong namespaces.
    """
    popen = network.popen

    def popen_and_wait(command: Any, **options: Any) -> Any:
        process = popen(command, **options)
        if "--unshare-flags" in str(command):

            def unshared(kind: str) -> bool:
                pids = (process.pid, network.pid, "self")
                node, *outer = (os.readlink(f"/proc/{pid}/ns/{kind}") for pid in pids)
                return node not in outer

            wait_until(lambda: all(map(unshared, ("mnt", "net", "uts"))), "a node has namespaces")
        return process

    network.popen = popen_and_wait


class _BatchedMounts:
    """Gathers a node's mounts for one `mount` command, where the framework runs two for each.

    Under the guest kernel, starting processes is most of the time that a lab takes to build.
    """

    fstab = ""

    def tmpfs_mount(self, inner: str) -> None:
        # `mount --all` would skip the entry if a source named "tmpfs" were there already.
        self.fstab += f"lab {inner} tmpfs X-mount.mkdir\n"

    def bind_mount(self, outer: str, inner: str) -> None:
        outer = str(outer).replace(" ", r"\040")
        self.fstab += f"{outer} {inner} none rbind,X-mount.mkdir\n"


class Network:
    """A Topogen topology. Only one can exist in a process at a time."""

    def __init__(self, directory: Path) -> None:
        topotest = _load("topotest")
        topotest.fix_host_limits = _raise_own_limits
        topotest.fix_netns_limits = _do_nothing  # Node sets these without 40 subprocesses.
        topotest.module_present = _do_nothing  # There may be no /proc/modules.
        topotest.get_logs_path = lambda rundir: str(directory)
        if hasattr(topotest, "g_pytest_config"):
            topotest.g_pytest_config = _NoPytestOptions()
            self._mounts_keyword = "private_mounts"
        else:
            topotest.g_extra_config["rundir"] = ""
            self._mounts_keyword = "privateDirs"

        # The framework's router wants FRR installed on the host, and stops it with fixed sleeps.
        unused = ("config", "config_host", "stopRouter")
        bases = (_BatchedMounts, topotest.Router)
        self._node_class = type("Node", bases, dict.fromkeys(unused, _do_nothing))
        self._topogen = _load("topogen").Topogen(None, directory.name)
        wait_for_new_namespaces(self._topogen.net)
        self._topogen.start_topology()

    def add_node(self, name: str, private_directories: list[str]) -> Any:
        """Returns a TopoRouter that has an empty tmpfs on each of the directories."""
        mounts = {self._mounts_keyword: private_directories}
        gear = self._topogen.add_router(name, cls=self._node_class, **mounts)
        gear.logger.propagate = False
        fstab = Path(gear.gearlogdir, "fstab")
        fstab.write_text(gear.net.fstab)
        gear.net.cmd_raises(["mount", "-n", "--all", "--fstab", str(fstab)])
        return gear

    def run_ip(self, commands: list[str]) -> None:
        """Runs `ip` commands in the namespace that holds the bridges."""
        self._topogen.net.cmd_raises("ip -batch -", stdin="\n".join(commands) + "\n")

    def stop(self) -> None:
        gears = list(self._topogen.gears.values())
        self._topogen.stop_topology()
        for gear in gears:
            for handler in list(gear.logger.handlers):
                if isinstance(handler, logging.FileHandler):
                    gear.logger.removeHandler(handler)
                    handler.close()
