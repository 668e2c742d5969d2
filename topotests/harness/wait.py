# SPDX-License-Identifier: GPL-2.0-or-later
"""Waiting for conditions, with failure messages that say what was seen instead."""

import inspect
import time
from typing import Callable, Optional, TypeVar

T = TypeVar("T")

TIMEOUT = 40.0


def _describe(probe: Callable[[], object], what: str) -> str:
    try:
        return what or " ".join(inspect.getsource(probe).split())
    except (OSError, TypeError):
        return repr(probe)


def _poll(probe: Callable[[], T], accept: Callable[[T], bool], timeout: float) -> tuple[bool, T]:
    deadline = time.monotonic() + timeout
    pause = 0.02
    while True:
        value = probe()
        if accept(value):
            return True, value
        if time.monotonic() > deadline:
            return False, value
        time.sleep(pause)
        pause = min(pause * 1.5, 0.2)


def wait_until(probe: Callable[[], Optional[T]], what: str = "", timeout: float = TIMEOUT) -> T:
    """Returns the first true value of `probe`."""
    __tracebackhide__ = True
    _, value = _poll(probe, bool, timeout)
    if not value:
        raise AssertionError(f"after {timeout:g} s, still {value!r}: {_describe(probe, what)}")
    return value


def comes_true(probe: Callable[[], object], timeout: float) -> bool:
    """For when either outcome is an answer. An error in `probe` is still an error."""
    return _poll(probe, bool, timeout)[0]


def wait_for(probe: Callable[[], T], expected: T, what: str = "", timeout: float = TIMEOUT) -> None:
    """Waits until `probe` returns `expected`."""
    __tracebackhide__ = True
    reached, value = _poll(probe, lambda seen: seen == expected, timeout)
    if not reached:
        raise AssertionError(
            f"after {timeout:g} s, got {value!r}, wanted {expected!r}: {_describe(probe, what)}"
        )


def holds(probe: Callable[[], T], expected: T, seconds: float, what: str = "") -> None:
    """Checks that `probe` returns `expected` throughout: the way to show that nothing happens."""
    __tracebackhide__ = True
    changed, value = _poll(probe, lambda seen: seen != expected, seconds)
    if changed:
        raise AssertionError(f"got {value!r}, wanted {expected!r}: {_describe(probe, what)}")
