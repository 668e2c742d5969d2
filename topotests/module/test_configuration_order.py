# SPDX-License-Identifier: GPL-2.0-or-later
"""A file with our lines on an interface where IS-IS is enabled later, or never."""

from harness import Topology

LINES = " isis reverse-metric 5\n isis reverse-metric on-link-up 9\n"


def topology():
    plan = Topology()
    plan.link("r1", "r2")
    return plan


def load(router, text):
    path = router.config_file.with_name("more.conf")
    path.write_text(text)
    return router.run(*router.vtysh_command, "-f", str(path))


def test_lines_wait_for_ip_router_isis(lab):
    load(lab["r1"], f"interface later\n{LINES} ip router isis core\nexit\n")
    assert f"interface later\n ip router isis core\n{LINES}" in lab["r1"].running_config()


def test_stray_lines_are_refused_and_the_rest_of_the_file_loads(lab):
    r2 = lab["r2"]
    result = load(
        r2,
        "interface to-r1\n isis metric 77\nexit\n"
        f"interface never\n{LINES}exit\n"
        "router isis core\n reverse-metric receive\nexit\n",
    )
    assert "IS-IS is not enabled on" in result.output and "never" in result.output
    config = r2.running_config()
    assert " isis metric 77\n" in config and " reverse-metric receive\n" in config
    assert "isis reverse-metric" not in config
