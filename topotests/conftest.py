# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs one lab for each test file, and fails a test during which a daemon died."""

import pytest

from harness import Lab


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
