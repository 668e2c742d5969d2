# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs a command under a guest kernel, for a lab that the host's kernel cannot carry.

That is Debian's user-mode-linux, or QEMU for a lab that compares times. A system call in the first
can take a hundred times as long as on a router. The second is no quicker, but its clock runs only
as fast as its processor does.

The guest boots on the host's own files and has no network device, so files are all that the two
share.
"""

import errno
import itertools
import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable, Optional, Sequence, TypeVar

from . import kernel
from .builds import EMULATOR, LOGS
from .topology import Topology

T = TypeVar("T")

# In the guest, the directory that it shares with the host. None on the host.
SHARED = Path(os.environ["DETOUR_GUEST"]) if "DETOUR_GUEST" in os.environ else None

_TIMEOUT = float(os.environ.get("DETOUR_GUEST_TIMEOUT") or 600)
_EMULATOR_SLOWNESS = 3
# Not the whole environment, because the job's file stays among the logs of a failure.
_PASSED_ON = re.compile(r"PATH|HOME|LANG|LC_\w+|DETOUR_\w+|PYTHON\w+|\w+SAN_OPTIONS")
_LAUNCHER = [
    *("setpriv", "--pdeathsig", "KILL"),
    # The guest is many processes of the host's. In a PID namespace they all end with the first.
    *("unshare", "--pid", "--kill-child", "--net", "--mount"),
    # Its memory is a file in /dev/shm, which in a container is too small and not executable.
    *("sh", "-c", 'mount -n -t tmpfs tmpfs /dev/shm && TMPDIR=/dev/shm "$@"; exit', "sh"),
]
# The guest starts a session, and Linux can weigh each session alike, whatever its processes' nice.
_FAVOURED = [
    *("nice", "-n", "-10", "setsid"),
    *("sh", "-c", 'echo -10 2>/dev/null >/proc/self/autogroup; exec "$@"', "sh"),
]
_INIT = Path(__file__).resolve().with_name("guest-init.sh")
_KERNEL = [
    "linux.uml",
    *("mem=2G", "root=/dev/root", "rootfstype=hostfs", "rootflags=/", "rw", "uml_dir=/dev/shm"),
    *("con=null", "con0=null,fd:1", "ssl=null", "quiet"),
    f"init={_INIT}",
]


def _emulator(directory: Path) -> list[str]:
    variables = f"DETOUR_GUEST={directory} DETOUR_LOGS={LOGS} DETOUR_INIT={_INIT}"
    options = "console=ttyS0 quiet panic=-1 mitigations=off nokaslr init_on_alloc=0 audit=0"
    shared = "local,security_model=none,multidevs=remap"
    return [
        *("setpriv", "--pdeathsig", "KILL", "qemu-system-x86_64"),
        *("-nodefaults", "-display", "none", "-serial", "stdio", "-no-reboot"),
        *("-icount", "shift=0", "-rtc", "clock=vm", "-m", "3G"),
        *("-virtfs", f"{shared},path=/,mount_tag=host"),
        *("-virtfs", f"{shared},path={LOGS},mount_tag=logs"),
        *("-kernel", f"{EMULATOR}/vmlinuz", "-initrd", f"{EMULATOR}/initrd.img"),
        *("-append", f"{options} {variables} DETOUR_MODULES={EMULATOR}/lib/modules"),
    ]


def _claim_core(claim: socket.socket) -> int:
    """The core with the fewest guests. The socket's name tells the others, until it is closed."""
    for turn in itertools.count():
        for core in sorted(os.sched_getaffinity(0), reverse=True):
            try:
                claim.bind(f"\0detour-guest-{core}-{turn}")
                return core
            except OSError as error:
                if error.errno != errno.EADDRINUSE:
                    raise
    raise AssertionError("unreachable")


class GuestError(Exception):
    """The guest ended or hung before it had done its job."""


class Tail:
    """The lines that the guest adds to a file."""

    def __init__(self, path: Path) -> None:
        path.touch()
        self._path = path
        self._offset = 0

    def line(self) -> str:
        """The next one, or "" until it is whole."""
        with self._path.open("rb") as file:
            file.seek(self._offset)
            line = file.readline()
        if not line.endswith(b"\n"):
            return ""
        self._offset += len(line)
        return line.decode(errors="replace")


class Guest:
    """One boot. Its files are in a new directory under build/topotests, kept after a GuestError."""

    def __init__(self, name: str) -> None:
        LOGS.mkdir(parents=True, exist_ok=True)
        self.directory = Path(tempfile.mkdtemp(prefix=f"{name}-guest-", dir=LOGS))
        self._output = Tail(self.directory / "output")
        self._process: "Optional[subprocess.Popen[bytes]]" = None
        self._failure: Optional[GuestError] = None
        self._claim = socket.socket(socket.AF_UNIX)
        self._timeout = _TIMEOUT

    def start(self, command: Sequence[str], topology: Topology) -> None:
        """Boots, and runs the command in the present working directory."""
        self._timeout = _TIMEOUT * (_EMULATOR_SLOWNESS if topology.emulated else 1)
        variables = {key: value for key, value in os.environ.items() if _PASSED_ON.fullmatch(key)}
        variables.update(TMPDIR="/dev/shm", PYTHONUNBUFFERED="1")  # Sockets need a tmpfs.
        modules = " ".join(kernel.FEATURES[need].modules for need in topology.needs)
        job = [
            f"/run/modprobe --all veth {modules}",
            shlex.join(["cd", os.getcwd()]),
            shlex.join(["export", *map("=".join, variables.items())]),
            shlex.join(command),
        ]
        (self.directory / "job").write_text("\n".join(job) + "\n")
        # Each system call there is a switch between host processes, which is quicker on one core.
        pinned = ["taskset", "--cpu-list", str(_claim_core(self._claim))]
        launcher = [*pinned, *_LAUNCHER, *_FAVOURED * topology.real_time, *_KERNEL]
        launcher.append(f"DETOUR_GUEST={self.directory}")
        with (self.directory / "console").open("w") as console:
            self._process = subprocess.Popen(
                _emulator(self.directory) if topology.emulated else launcher,
                stdin=subprocess.DEVNULL,
                stdout=console,
                stderr=console,
                start_new_session=True,  # A guest that panics signals its whole process group.
            )

    def status(self) -> str:
        """The command's exit status, or "" until it has one."""
        path = self.directory / "status"
        return path.read_text().strip() if path.exists() else ""

    def print_output(self) -> bool:
        """Prints what the command has written since the last call, and tells if there was any."""
        text = "".join(iter(self._output.line, ""))
        print(text, end="", flush=True)
        return bool(text)

    def wait(self, probe: Callable[[], T]) -> T:
        """Returns the first true value of `probe`, unless the guest ends or hangs first."""
        assert self._process, "the guest has not started"
        deadline = time.monotonic() + self._timeout
        while not self._failure:
            ended = self._process.poll() is not None
            if value := probe():
                return value
            if ended:
                status = self.status()
                self._fail(f"ended early, with status {status}" if status else "died")
            elif time.monotonic() > deadline:
                self._fail(f"gave no result for {self._timeout:g} s")
            time.sleep(0.1)
        raise self._failure

    def close(self) -> None:
        self._kill()
        self._claim.close()
        if not self._failure:
            shutil.rmtree(self.directory)

    def _kill(self) -> None:
        """Loses nothing, since the guest writes straight through to the host's files."""
        if self._process:
            self._process.kill()
            self._process.wait()

    def _fail(self, event: str) -> None:
        self._kill()
        lines = [f"the guest kernel {event}"]
        for path in (self.directory / "console", self.directory / "output"):
            lines += [f"--- {path}", *path.read_text(errors="replace").splitlines()[-40:]]
        self._failure = GuestError("\n".join(lines))


def is_needed(topology: Topology) -> bool:
    """Never in the guest itself, where it is the lab that reports what is still missing."""
    return not SHARED and (topology.emulated or bool(kernel.lacks(topology.needs)))


def run(command: Sequence[str], topology: Topology, name: str) -> int:
    """Runs the command in a guest, prints its output as it comes, and returns its status."""
    print(f"Under a guest kernel: the host's lacks {', '.join(kernel.lacks(topology.needs))}.")
    guest = Guest(name)
    try:
        guest.start(command, topology)
        while True:
            guest.wait(lambda: guest.print_output() or guest.status())
            if status := guest.status():
                guest.print_output()
                return int(status)
    except GuestError as error:
        print(error, file=sys.stderr)
        return 1
    finally:
        guest.close()


def rerun_if_needed(topology: Topology) -> None:
    """If the lab needs the guest, runs this program there from its start and exits as it did."""
    if is_needed(topology):
        sys.exit(run([sys.executable, *sys.orig_argv[1:]], topology, Path(sys.argv[0]).stem))
