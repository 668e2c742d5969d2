# SPDX-License-Identifier: GPL-2.0-or-later
"""Puts a running router's links in a VRF."""

from typing import Sequence

from .router import Router
from .topology import AREA


def move_to_namespace(router: Router, vrf: str, interfaces: Sequence[str]) -> None:
    """Restarts FRR with no configuration, and with namespaces for its VRFs."""
    for daemon in reversed(router.daemons.values()):
        daemon.stop()
    router.ip(f"netns add {vrf}", *(f"link set {name} netns {vrf} up" for name in interfaces))
    lines = [f"address add {router.interfaces[name].ipv4}/24 dev {name}" for name in interfaces]
    router.must_run("ip", "-n", vrf, "-batch", "-", stdin="\n".join(["link set lo up", *lines, ""]))
    for daemon in router.daemons.values():
        daemon.options += ["--vrfwnetns"] * ("netns" in router.run(daemon.binary, "-h").output)
        daemon.start()
        daemon.wait_ready()


def instance_in(router: Router, vrf: str, tag: str) -> list[str]:
    """The lines that start an IS-IS instance there."""
    basics = ["lsp-gen-interval 1", "is-type level-2-only", f"net {AREA}.{router.system_id}.00"]
    return [f"router isis {tag} vrf {vrf}", *basics]
