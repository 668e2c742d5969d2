# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs one lab for each test file, and fails a test during which a daemon died."""

from contextlib import ExitStack

import pytest

from harness import Lab, guest_tests
from harness.topology import INSTANCE


def pytest_configure(config):
    guest_tests.register(config)
    pytest.register_assert_rewrite(
        "harness.late_carrier", "harness.lossless", "harness.reroute", "harness.survival"
    )


@pytest.fixture(scope="module")
def lab(request):
    """The lab that the test file's `topology()` declares."""
    with Lab(request.module.topology(), request.path.stem) as running:
        yield running


@pytest.hookimpl(trylast=True)
def pytest_runtest_call():
    if Lab.current:
        Lab.current.check()


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport():
    report = (yield).get_result()
    if report.failed and Lab.current:
        Lab.current.keep_logs = True
        report.sections.append(("lab logs", str(Lab.current.directory)))


@pytest.fixture
def change():
    """Configures a router until the test ends: change(router, interface or None, *lines).

    With None the lines go to `router isis`. `undo` replaces the lines' own no forms.
    """
    with ExitStack() as undoing:

        def apply(router, interface, *lines, undo=None):
            where = f"interface {interface}" if interface else f"router isis {INSTANCE}"
            router.configure(where, *lines)
            undoing.callback(router.configure, where, *(undo or [f"no {line}" for line in lines]))

        yield apply
