# SPDX-License-Identifier: GPL-2.0-or-later
"""A LAN drains without loss among stock routers, with 12 ms on every link."""

import pytest

from harness import lossless
from harness.reverse_metric import DRAIN

pytestmark = pytest.mark.punctual


def topology():
    return lossless.lan_topology(delay=12)


@pytest.mark.parametrize("line", [DRAIN, f"{DRAIN} whole-lan"])
def test_lan(lab, line):
    lossless.drain_lan(lab, line)
