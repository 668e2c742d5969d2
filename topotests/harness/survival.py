# SPDX-License-Identifier: GPL-2.0-or-later
"""The test of the promise that one colour survives a failure and its repair."""

from functools import partial

from .failures import FAMILIES, ColourProbes, Failure, failing, have_settled, joined_pairs
from .lab import Lab
from .mesh_probes import Pair
from .wait import wait_for, wait_until

_NO_LOSS: dict[Pair, int] = {}


def has_its_dis(lab: Lab, lan: str) -> bool:
    """A LAN's members go on using a stand-in for a while after the real one is back."""
    members = lab.topology.lans[lan]
    dis = next(end.node.name for end in members if "isis priority 100" in end.config)
    return f'"{dis}.' in lab[dis].isisd.execute("show isis mrt graph").output


def is_whole(lab: Lab, probes: ColourProbes) -> bool:
    elected = all(has_its_dis(lab, lan) for lan in lab.topology.lans)
    return elected and have_settled(lab, Failure()) and probes.round_is_whole()


def assert_one_colour_survives(lab: Lab, probes: ColourProbes, failure: Failure) -> None:
    """From before the failure until every route has moved after the repair."""
    joined = joined_pairs(lab, failure)
    watcher = lab[min(joined, key=lambda pair: pair[0].plan.number)[0].plan.name]
    wait_until(partial(is_whole, lab, probes), "both colours deliver", timeout=240)
    first = probes.send_round()
    with failing(lab, failure):
        during = probes.run_until(partial(have_settled, lab, failure), watcher)
    after = probes.run_until(partial(is_whole, lab, probes), watcher)

    for streams in FAMILIES.values():
        lost = partial(probes.lost_on, streams, joined, range(first, after.stop))
        wait_for(lost, _NO_LOSS, f"probes lost on both of {streams}", timeout=5)
        # The probes do see the failure: it cuts some pair off, or costs it one colour.
        parallel = any(end.name + "-2" in end.node.interfaces for end in failure.ends)
        parallel |= any(end.name.endswith("-2") for end in failure.ends)
        assert parallel or any(probes.lost_on([one], probes.pairs, during) for one in streams)
