# SPDX-License-Identifier: GPL-2.0-or-later
"""Plays the acts in turn. Each has its own process, which can stay behind with its lab."""

import argparse
import os
import shlex
import signal
import sys
import traceback
from pathlib import Path

from harness import Lab, guest

from . import drain, fast_reroute, live_live
from .act import Act, say

ACTS = [drain.ACT, live_live.ACT, fast_reroute.ACT]

_UNREACHABLE = "here it runs under a guest kernel, where you could not reach it"


def _explain_kept_lab(lab: Lab) -> None:
    scripts: list[Path] = []
    for router in lab.routers.values():
        command = ["nsenter", "-t", str(router.pid), "-m", "-n", "-u", *router.vtysh_command]
        scripts.append(lab.directory / f"vtysh-{router}")
        scripts[-1].write_text(f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n')
        scripts[-1].chmod(0o755)
    say("\nThe lab is still up. As root:")
    say(f"  open vtysh     {scripts[0]}    (or -{', -'.join(list(lab.routers)[1:])})")
    say(f"  take it down   kill {os.getpid()}")


def _perform(act: Act, keep: bool, done: int) -> None:
    say(f"\n=== {act.title}\n\nStarting the routers...\n")
    with Lab(act.topology(), f"demo-{act.name}") as lab:
        act.play(lab)
        lab.check()
        if keep:
            _explain_kept_lab(lab)
            stopped, stop = os.pipe()
            signal.signal(signal.SIGTERM, lambda *_: os.write(stop, b"."))
            nowhere = os.open(os.devnull, os.O_RDWR)
            for stream in range(3):
                os.dup2(nowhere, stream)
            os.write(done, b".")
            os.read(stopped, 1)
    if not keep:
        say("\nThe lab is removed.")
        os.write(done, b".")


def _run(act: Act, keep: bool) -> bool:
    """Whether the act reached its end."""
    if guest.is_needed(act.topology()):
        if keep:
            say(f"\nThe lab of {act.name} will not be kept: {_UNREACHABLE}.")
        command = [sys.executable, "-m", "demo", act.name]
        return guest.run(command, act.topology(), f"demo-{act.name}") == 0
    outcome, done = os.pipe()
    child = os.fork()
    if not child:
        os.setsid()  # A kept lab must not end with the terminal.
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        try:
            _perform(act, keep, done)
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(0)
    os.close(done)
    try:
        return bool(os.read(outcome, 1))
    except KeyboardInterrupt:
        os.kill(child, signal.SIGTERM)
        os.waitpid(child, 0)
        return False


def main() -> int:
    names = [act.name for act in ACTS]
    parser = argparse.ArgumentParser(prog="./dev demo", description="Shows detour under traffic.")
    parser.add_argument("--keep", action="store_true", help="leave the routers running")
    parser.add_argument("act", nargs="?", choices=names, help="play only this act")
    arguments = parser.parse_args()
    chosen = [act for act in ACTS if arguments.act in (None, act.name)]
    if arguments.keep and arguments.act and guest.is_needed(chosen[0].topology()):
        parser.error(f"the lab of {arguments.act} cannot be kept: {_UNREACHABLE}")
    return 0 if all(_run(act, arguments.keep) for act in chosen) else 1


if __name__ == "__main__":
    sys.exit(main())
