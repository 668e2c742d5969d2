# SPDX-License-Identifier: GPL-2.0-or-later
"""A short run of random drains on default timers, judged by packets."""

import random

from unplug.network import draw_topology
from unplug.run import Run

SEED = 3


def topology():
    return draw_topology(random.Random(SEED))


def test_unplugging_when_told_loses_no_probe(lab):
    run = Run(lab, random.Random(SEED), print)
    run.drain(4)
    assert run.faults == []
    assert run.tally["unplugged"] >= 2
