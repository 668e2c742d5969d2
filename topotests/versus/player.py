# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs one side of the comparison in a guest of its own."""

import json
import sys
from contextlib import ExitStack
from dataclasses import asdict
from typing import Any, Optional

from harness import guest, production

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
        self._guest.start(command, production.topology(setting))

    def ask(self, event: Optional[Event]) -> None:
        with (self._directory / "events").open("a") as events:
            print(json.dumps(event), file=events)

    def answer(self) -> Any:
        return json.loads(self._guest.wait(self._results.line))

    def finish(self) -> None:
        """Fails unless every daemon stops cleanly. Call ask(None) first."""
        if int(self._guest.wait(self._guest.status)):
            self._guest.print_output()
            raise RuntimeError("the lab did not stop cleanly")
