# SPDX-License-Identifier: GPL-2.0-or-later
"""A link and a router drain without loss among stock routers, with 12 ms on every link."""

import pytest

from harness import lossless
from harness.ring import mixed_ring

pytestmark = pytest.mark.punctual


def topology():
    return mixed_ring(delay=12)


def test_link(lab):
    lossless.drain_link(lab)


def test_reversal_in_mid_sequence(lab):
    lossless.reverse_in_mid_sequence(lab)


def test_router(lab):
    lossless.drain_router(lab)
