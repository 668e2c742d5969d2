# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs one side of the comparison in a process of its own, under the guest kernel if need be."""

import json
import subprocess
import sys
from contextlib import ExitStack
from dataclasses import asdict
from typing import Any, Optional

from harness import guest, production, wait_until

from .events import Event


class Player(ExitStack):
    """A context manager. The first answer is the routes that the network starts with."""

    def __init__(self, setting: production.Setting, keep_logs: bool) -> None:
        super().__init__()
        self._guest = guest.Guest("versus")
        self.callback(self._guest.close)
        self._directory = self._guest.directory / "versus"
        self._directory.mkdir()
        (self._directory / "job").write_text(json.dumps({**asdict(setting), "keep": keep_logs}))
        self._results = guest.Tail(self._directory / "results")
        command = [sys.executable, "-m", "versus.play", str(self._directory)]
        plan = production.topology(setting)
        self._process: "Optional[subprocess.Popen[bytes]]" = None
        if guest.is_needed(plan):
            self._guest.start(command, plan)
        else:
            self._process = subprocess.Popen(command)
            self.callback(self._process.kill)

    def ask(self, event: Optional[Event]) -> None:
        with (self._directory / "events").open("a") as events:
            print(json.dumps(event), file=events)

    def answer(self) -> Any:
        if self._process:
            return json.loads(wait_until(self._results.line, "the lab answers", timeout=600))
        return json.loads(self._guest.wait(self._results.line))

    def finish(self) -> None:
        """Fails unless every daemon stops cleanly. Call ask(None) first."""
        status = self._process.wait(600) if self._process else self._guest.wait(self._guest.status)
        if int(status):
            self._guest.print_output()
            raise RuntimeError("the lab did not stop cleanly")
