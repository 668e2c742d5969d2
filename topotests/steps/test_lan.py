# SPDX-License-Identifier: GPL-2.0-or-later
"""A LAN drains without loss among stock routers."""

import pytest

from harness import lossless
from harness.reverse_metric import DRAIN


def topology():
    return lossless.lan_topology()


@pytest.mark.parametrize("line", [DRAIN, f"{DRAIN} whole-lan"])
def test_lan(lab, line):
    lossless.drain_lan(lab, line)
