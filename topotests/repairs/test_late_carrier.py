# SPDX-License-Identifier: GPL-2.0-or-later
"""A link that reports its carrier as late as a real NIC does."""

from harness import late_carrier


def topology():
    return late_carrier.topology()


def test_the_standby_does_not_wait_for_the_kernels_batch(lab):
    late_carrier.assert_it_is_not_late(lab)
