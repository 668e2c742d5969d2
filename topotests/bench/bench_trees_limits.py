# SPDX-License-Identifier: GPL-2.0-or-later
"""What MRT costs isisd at the extremes: many prefixes, a long border, a huge ring and a hub."""

import ipaddress
import random
from typing import Iterator

from harness import Lab, mrt
from harness.flooded import Network, one_router

from .bench_trees import change_a_metric, keep_on_cpu
from .figures import row, title, verdict

HELLO_INTERVAL_MS = 1000  # The shortest that isisd allows.
LARGEST_ISLAND_METRIC = 0xFFFFFD


def with_prefixes() -> Network:
    """With the loopbacks there are 100,000, and every tenth of the others has a second home."""
    network, draw = Network.mesh(10_000), random.Random(1)
    for number in range(90_000):
        prefix = f"{ipaddress.IPv4Address('20.0.0.0') + 256 * number}/24"
        for node in draw.sample(range(2, network.size), 1 if number % 10 else 2):
            network.prefixes[node].append((prefix, 10))
    return network


def with_border() -> Network:
    """Two meshes of 5,000 routers, one without MRT, joined by 100 links."""
    network, half = Network.mesh(5_000), 5_000
    for node in range(half):
        network.links[half + node] = [(half + to, metric) for to, metric in network.links[node]]
    for node in range(100):
        network.link(2 + node, half + 200 + node, 50)
    network.size, network.outside = 2 * half, set(range(half, 2 * half))
    return network


def with_hub() -> Network:
    network = Network.mesh(10_000)
    for node in range(1_000):
        network.link(2, 3 + node, 10)
    return network


def commands(network: Network) -> Iterator[str]:
    hub, far = network.system_id(2), network.system_id(network.size // 3)
    for what in ("next-hops", f"next-hops from {hub}", "prefixes", f"path {hub} {far}", "coverage"):
        yield what
        yield f"{what} json"
    yield from ("graph", f"graph to {far}", "json", "routers", "routers json")


def measure(name: str, network: Network) -> float:
    """Returns the longest time for which MRT held isisd, in milliseconds."""
    title(f"{name}: milliseconds of isisd's time")
    with Lab(one_router(ipv6=False, isis=["mrt profile 0"]), "limits") as lab:
        router = lab.routers["r1"]
        with network.flooded(lab) as x:
            network.wait_for_trees(router)
            keep_on_cpu(router)
            spf, trees = [], []
            for _ in range(3):
                spf.append(change_a_metric(network, x, router))
                network.wait_for_trees(router)
                trees.append(mrt.island(router)["computeUsec"])
            times = [min(trees) / 1000]
            row("isisd's SPF", f"{min(spf) / 1000:.1f}")
            row("MRT computation", f"{times[0]:.1f}")
            for command in commands(network):
                spent = []
                for _ in range(2):  # The first may share isisd with its own SPF or flooding.
                    before = router.isisd.cpu_seconds()
                    result = router.isisd.execute(f"show isis mrt {command}")
                    spent.append(1000 * (router.isisd.cpu_seconds() - before))
                times.append(min(spent))
                label = " ".join(word for word in command.split() if "." not in word)
                size = "refused" if result.status else f"{len(result.output) / 1e6:.1f} MB"
                row(f"show isis mrt {label}", f"{times[-1]:.1f}", size)
    return float(max(times))


def main() -> None:
    longest = max(
        measure("100,000 prefixes on 10,000 routers", with_prefixes()),
        measure("100 border routers, with 5,000 routers on each side", with_border()),
        measure("A ring of 50,000 routers", Network.ring(50_000, LARGEST_ISLAND_METRIC)),
        measure("A router with 1,000 links, named by 'from', among 10,000", with_hub()),
    )
    title(f"The longest was {longest:.0f} ms")
    verdict("under the shortest hello interval, 1 s", longest < HELLO_INTERVAL_MS)


if __name__ == "__main__":
    main()
