# SPDX-License-Identifier: GPL-2.0-or-later
"""The pytest plugins that run a file's tests in the guest and report each on the host."""

import inspect
import itertools
import json
import sys
from pathlib import Path
from typing import Any, Optional

import pytest

from .guest import SHARED, Guest, GuestError, Tail, is_needed
from .topology import Topology


def _guest_topology(item: pytest.Item) -> Optional[Topology]:
    """What the item's file declares, if that needs the guest."""
    declare = getattr(getattr(item, "module", None), "topology", None)
    if not inspect.isfunction(declare):
        return None
    try:
        topology: Topology = declare()
        return topology if is_needed(topology) else None
    except Exception:
        return None  # It takes arguments; or it is broken, which the `lab` fixture will report.


class _Batch:
    """Consecutive tests of one file, which a pytest in the guest runs."""

    def __init__(self, first: pytest.Item, topology: Topology) -> None:
        later = first.session.items[first.session.items.index(first):]
        self.items = list(itertools.takewhile(lambda item: item.path == first.path, later))
        self.guest = Guest(first.path.stem)
        self._reports = Tail(self.guest.directory / "reports")
        selected = [item.nodeid for item in self.items]
        (self.guest.directory / "selected").write_text(json.dumps(selected))
        option = first.config.option
        options = [f"--rootdir={first.config.rootpath}", f"--tb={option.tbstyle}"]
        options += [f"--capture={option.capture}", *["--showlocals"] * option.showlocals]
        options += ["-p", "no:cacheprovider", f"--verbosity={option.verbose}"]
        # Looking for plugins reads every installed package's metadata, which is slow there.
        command = ["env", "PYTEST_DISABLE_PLUGIN_AUTOLOAD=1", sys.executable, "-m", "pytest"]
        self.guest.start([*command, *options, str(first.path)], topology)

    def relay(self, item: pytest.Item) -> None:
        """Reports each phase of the test as the guest finishes it."""
        when: Optional[str] = None
        while when != "teardown":
            try:
                report = self._next_report(item)
            except GuestError as error:
                # In place of the phase that was due, so that the test is counted once.
                when = "teardown" if when == "call" else "call"
                self._report(item, when, error)
                if when == "call":
                    self._report(item, "teardown", None)
                return
            if report.nodeid == item.nodeid:
                item.ihook.pytest_runtest_logreport(report=report)
                when = report.when

    def _next_report(self, item: pytest.Item) -> pytest.TestReport:
        def line() -> str:
            if item.config.option.capture == "no":
                self.guest.print_output()
            return self._reports.line()

        data = json.loads(self.guest.wait(line))
        if isinstance(data["longrepr"], list):  # The reason for a skip, which must be a tuple.
            data["longrepr"] = tuple(data["longrepr"])
        hook = item.config.hook.pytest_report_from_serializable
        report: pytest.TestReport = hook(config=item.config, data=data)
        return report

    @staticmethod
    def _report(item: pytest.Item, when: str, error: Optional[GuestError]) -> None:
        outcome, text = ("failed", str(error)) if error else ("passed", None)
        fields: dict[str, Any] = {"outcome": outcome, "longrepr": text, "when": when}
        report = pytest.TestReport(item.nodeid, item.location, {}, **fields)
        item.ihook.pytest_runtest_logreport(report=report)


class _OnHost:
    def __init__(self) -> None:
        self._batch: Optional[_Batch] = None

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        """Guests that share a core take several times as long in all, since their timers run on."""
        for _, of_file in itertools.groupby(items, lambda item: item.path):
            first, *others = of_file
            for item in (first, *others) if _guest_topology(first) else ():
                item.add_marker("punctual")

    def pytest_runtest_protocol(
        self, item: pytest.Item, nextitem: Optional[pytest.Item]
    ) -> Optional[bool]:
        if not self._batch:
            topology = _guest_topology(item)
            if not topology:
                return None
            self._batch = _Batch(item, topology)
        item.ihook.pytest_runtest_logstart(nodeid=item.nodeid, location=item.location)
        self._batch.relay(item)
        item.ihook.pytest_runtest_logfinish(nodeid=item.nodeid, location=item.location)
        if nextitem not in self._batch.items:
            self._close()
        # The test before left set up what it shares with this one, and pytest expects that gone.
        item.session._setupstate.teardown_exact(nextitem)
        return True

    def pytest_sessionfinish(self) -> None:
        self._close()

    def _close(self) -> None:
        if self._batch:
            self._batch.guest.close()
            self._batch = None


class _InGuest:
    def __init__(self, config: pytest.Config, shared: Path) -> None:
        self._config = config
        self._shared = shared

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        """Takes the host's selection, in the host's order."""
        collected = {item.nodeid: item for item in session.items}
        selected = json.loads((self._shared / "selected").read_text())
        session.items[:] = [collected[name] for name in selected]

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        data = self._config.hook.pytest_report_to_serializable(config=self._config, report=report)
        with (self._shared / "reports").open("a") as reports:
            reports.write(json.dumps(data, default=str) + "\n")


def register(config: pytest.Config) -> None:
    config.pluginmanager.register(_InGuest(config, SHARED) if SHARED else _OnHost())
