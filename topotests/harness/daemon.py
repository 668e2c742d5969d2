# SPDX-License-Identifier: GPL-2.0-or-later
"""One FRR daemon, run in the foreground as a child of the harness."""

import os
import signal
import socket
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Iterator, Optional, Sequence

from .node import Node, Result
from .wait import wait_until

STATE_DIRECTORY = "/run/frr"


class Daemon:
    """Its log is NAME.log in the node's directory, and its standard error NAME.err."""

    def __init__(self, node: Node, binary: Path, options: Sequence[str] = ()) -> None:
        self.name = binary.name
        self.binary = binary
        self.options = list(options)
        self.wrapper: list[str] = []  # A command to run it under, such as valgrind.
        self.log_file = node.directory / f"{self.name}.log"
        self._error_file = node.directory / f"{self.name}.err"
        self._node = node
        self._process: "Optional[subprocess.Popen[str]]" = None

    @property
    def pid(self) -> int:
        assert self._process, f"{self.name} is not running"
        return self._process.pid

    def start(self) -> None:
        command = [
            *("setpriv", "--pdeathsig", "KILL"),  # Nothing outlives a harness that is killed.
            *self.wrapper,
            self.binary,
            *("--vty_socket", STATE_DIRECTORY, "--vty_port", "0", "--limit-fds", "4096"),
            *("--socket", f"{STATE_DIRECTORY}/zserv.api"),
            *("--pid_file", f"{STATE_DIRECTORY}/{self.name}.pid"),
            *("--log", f"file:{self.log_file}", "--log-level", "debug"),
            *self.options,
        ]
        with self._error_file.open("a") as errors:
            self._process = self._node.popen(command, stdout=errors, stderr=errors)

    def wait_ready(self) -> None:
        def answers() -> bool:
            try:
                return self.execute("show version").status == 0
            except (FileNotFoundError, ConnectionError):
                return False

        wait_until(answers, f"{self._node.name}'s {self.name} answers", timeout=120)

    def execute(self, *commands: str) -> Result:
        """Speaks vtysh's protocol to the daemon, at a fraction of the cost of starting vtysh."""
        self.check()
        output = bytearray()
        with socket.socket(socket.AF_UNIX) as vty:
            vty.settimeout(120)
            vty.connect(str(self._node.path(f"{STATE_DIRECTORY}/{self.name}.vty")))
            for command in ("enable", *commands):
                vty.sendall(command.encode() + b"\0")
                reply = bytearray()
                while reply[-4:-1] != b"\0\0\0":
                    chunk = vty.recv(1 << 18)
                    if not chunk:
                        raise ConnectionError(self._report(f"hung up during {command!r}"))
                    reply += chunk
                output += reply[:-4]
                if reply[-1]:
                    break
        return Result(reply[-1], output.decode(errors="replace"))

    def check(self) -> None:
        """Fails if the daemon ended without being told to."""
        if self._process and self._process.poll() is not None:
            raise AssertionError(self._report(f"died with status {self._process.returncode}"))

    def stop(self, kill: bool = False) -> None:
        """Fails unless the daemon was running and, when not killed, exits cleanly."""
        process, self._process = self._process, None
        if not process:
            return
        if process.poll() is not None:
            raise AssertionError(self._report(f"died with status {process.returncode}"))
        process.send_signal(signal.SIGKILL if kill else signal.SIGTERM)
        try:
            status = process.wait(60)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
            raise AssertionError(self._report("ignored SIGTERM")) from None
        if status and not kill:
            raise AssertionError(self._report(f"exited with status {status}"))
        if "runtime error:" in self._error_file.read_text(errors="replace"):
            raise AssertionError(self._report("has undefined behaviour"))

    @contextmanager
    def frozen(self) -> Iterator[None]:
        """Keeps it off the processor, to show what works without it."""
        os.kill(self.pid, signal.SIGSTOP)
        try:
            yield
        finally:
            os.kill(self.pid, signal.SIGCONT)

    def run_in_real_time(self) -> bool:
        """Ahead of the harness and of other labs. Tells whether the system allows it."""
        with suppress(PermissionError):
            for thread in Path(f"/proc/{self.pid}/task").iterdir():
                os.sched_setscheduler(int(thread.name), os.SCHED_RR, os.sched_param(1))
            return True
        return False

    def resident_kib(self) -> int:
        return int(Path(f"/proc/{self.pid}/status").read_text().split("VmRSS:")[1].split()[0])

    def cpu_seconds(self) -> float:
        threads = Path(f"/proc/{self.pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9

    def _report(self, event: str) -> str:
        lines = [f"{self._node.name}'s {self.name} {event}"]
        for path in (self.log_file, self._error_file):
            if path.exists():
                lines += [f"--- {path}", *path.read_text(errors="replace").splitlines()[-40:]]
        return "\n".join(lines)
