# SPDX-License-Identifier: GPL-2.0-or-later
"""The steps follow a failure elsewhere."""

from harness import lossless


def topology():
    return lossless.failure_topology()


def test_failure_in_mid_sequence(lab):
    lossless.fail_elsewhere_in_mid_sequence(lab)
