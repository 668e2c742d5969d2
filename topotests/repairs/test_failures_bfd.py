# SPDX-License-Identifier: GPL-2.0-or-later
"""Failures that only BFD finds, a TCP transfer, and second failures. There is a LAN too."""

import itertools
import random
import socket
import threading

import pytest

from harness import repairs
from harness.carrier import cut
from harness.failures import Failure, chosen_failures, every_failure, joined_pairs
from harness.reroute import (
    OrdinaryProbes,
    assert_nothing_is_lost,
    has_converged,
    is_ready,
    wait_ready,
)

pytestmark = pytest.mark.punctual


def topology():
    plan = repairs.ten_routers(repairs.plan_with_tunnels(fast_timers=False), lan=True)
    # Ten routers share the guest's one processor, and on a busy host one can wait seconds for it.
    return repairs.add_bfd(plan, multiplier=20)


@pytest.fixture(scope="module")
def probes(lab):
    with OrdinaryProbes(lab) as running:
        yield running


@pytest.mark.parametrize("name", chosen_failures(topology(), ["r2-to-r3"]))
def test_no_probe_is_lost_once_it_is_noticed(lab, probes, name):
    assert_nothing_is_lost(lab, probes, Failure(every_failure(lab.topology)[name]))


@pytest.mark.parametrize("family", [socket.AF_INET, socket.AF_INET6], ids=["ipv4", "ipv6"])
def test_a_tcp_transfer_goes_on_through_the_repair(lab, probes, family):
    source, sink = lab["r1"], lab["r3"]
    block = random.Random(1).randbytes(200_000)
    wait_ready(lab, probes)
    with sink.socket(family, socket.SOCK_STREAM) as listener, source.socket(
        family, socket.SOCK_STREAM
    ) as sender:
        ipv6 = family == socket.AF_INET6
        listener.bind((sink.loopback6 if ipv6 else sink.loopback, 0))
        listener.listen()
        sender.bind((source.loopback6 if ipv6 else source.loopback, 0))
        sender.settimeout(20)
        sender.connect(listener.getsockname())
        with listener.accept()[0] as receiver:
            receiver.settimeout(20)

            def transfer():
                writer = threading.Thread(target=sender.sendall, args=(block,))
                writer.start()
                with receiver.makefile("rb") as reader:
                    assert reader.read(len(block)) == block
                writer.join()

            transfer()
            with cut(lab, sink.interfaces["to-r2"]):
                # Its probes would count as wrapped, and its routes would move.
                with lab["r2"].isisd.frozen():
                    wrapped = repairs.wrapped_octets(lab["r2"])
                    transfer()
                    assert repairs.wrapped_octets(lab["r2"]) > wrapped
                while not has_converged(lab, Failure((sink.interfaces["to-r2"],))):
                    transfer()


LINKS = ["r2-to-r3", "r6-to-r7", "r2-to-r9", "r8-to-r1"]
PAIRS = [f"{a}+{b}" for a, b in itertools.combinations(LINKS, 2)]


@pytest.mark.parametrize("names", PAIRS if len(chosen_failures(topology(), [])) else PAIRS[:1])
def test_a_second_failure_leaves_no_loop(lab, probes, names):
    """Where it breaks a repair, routes move at once, and may loop as briefly as on stock FRR."""
    (first,), (second,) = (every_failure(lab.topology)[name] for name in names.split("+"))
    both = Failure((first, second))
    wait_ready(lab, probes)
    with cut(lab, first):
        probes.run_until(lambda: True, "the first repair is in use")
        with cut(lab, second):
            probes.run_until(lambda: has_converged(lab, both), "both failures are over")
            probes.loops.expired()
            rounds = probes.run_until(lambda: True, "probes are under way")
            probes.assert_none_lost(joined_pairs(lab, both), rounds, "probes lost afterwards")
    probes.run_until(lambda: is_ready(lab, probes), "all is as before")
    assert not probes.loops.expired()
