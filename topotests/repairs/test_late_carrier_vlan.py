# SPDX-License-Identifier: GPL-2.0-or-later
"""The same under a VLAN. In the guest, this is also the older kernel's way."""

from harness import late_carrier


def topology():
    return late_carrier.topology("vlan")


def test_the_standby_does_not_wait_for_the_kernels_batch(lab):
    late_carrier.assert_it_is_not_late(lab)
