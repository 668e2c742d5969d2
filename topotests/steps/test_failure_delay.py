# SPDX-License-Identifier: GPL-2.0-or-later
"""The steps follow a failure elsewhere, with 12 ms on every link."""

import pytest

from harness import lossless

pytestmark = pytest.mark.punctual


def topology():
    return lossless.failure_topology(delay=12)


def test_failure_in_mid_sequence(lab):
    lossless.fail_elsewhere_in_mid_sequence(lab)
