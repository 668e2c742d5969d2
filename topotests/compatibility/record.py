# SPDX-License-Identifier: GPL-2.0-or-later
"""Records a release: DETOUR_STAGE=ITS_STAGE python3 -m compatibility.record NAME."""

import json
import sys
from pathlib import Path

from harness import Lab, Router, Topology, guest
from harness.every_command import FIRST, SECOND, Blocks

from . import repairs_scene, scene


def saved_with(router: Router, blocks: Blocks) -> str:
    """The release refuses the lines that came after it."""
    for heading, lines in blocks.items():
        for line in lines:
            router.vtysh("configure terminal", heading, line)
    router.configure("debug isis reverse-metric", "debug isis mrt")
    assert router.vtysh("write memory").status == 0
    return router.config_file.read_text()


def record(lab: Lab, directory: Path) -> None:
    r1 = lab["r1"]
    scene.wait_settled(lab)
    directory.mkdir(parents=True, exist_ok=True)
    (directory / "wire.json").write_text(json.dumps(scene.wire(lab), indent=2) + "\n")
    for name, lines in (("json-keys", scene.json_keys(lab)), ("yang-paths", scene.yang_paths(r1))):
        (directory / f"{name}.txt").write_text("".join(f"{line}\n" for line in sorted(lines)))
    bare = Topology(level=3, multi_topology=True)
    bare.link("r1", "r2")
    bare.lan("lan", ["r1", "r2"])
    for name, blocks in (("first", FIRST), ("second", SECOND)):
        r1.stop("isisd")
        r1.config_file.write_text(bare.frr_config(bare.nodes["r1"]))
        r1.start("isisd")
        (directory / f"{name}.conf").write_text(saved_with(r1, blocks))


def record_repairs(lab: Lab, directory: Path) -> None:
    repairs_scene.wait_settled(lab)
    taken = {
        "keys": sorted(repairs_scene.json_keys(lab)),
        "tunnel": repairs_scene.tunnel_sub_tlvs(lab),
    }
    (directory / repairs_scene.RECORD).write_text(json.dumps(taken, indent=2) + "\n")


def main(name: str) -> int:
    if not guest.SHARED:
        with Lab(scene.topology(), "record") as lab:
            record(lab, scene.RECORDS / name)
    guest.rerun_if_needed(repairs_scene.topology())
    with Lab(repairs_scene.topology(), "record") as lab:
        record_repairs(lab, scene.RECORDS / name)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
