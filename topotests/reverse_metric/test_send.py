# SPDX-License-Identifier: GPL-2.0-or-later
"""The bytes that a router sends, read by the scripted neighbour and by tshark."""

import subprocess

import pytest

from harness import Topology, wait_for, wait_until
from harness import reverse_metric as rm
from harness.pdu import Password
from harness.port import write_pcap
from harness.reverse_metric import DRAIN


def topology():
    plan = Topology(level=3, multi_topology=True, isis=rm.TRAFFIC_ENGINEERING)
    plan.host("x")
    plan.link("r1", "x")
    plan.link("r1", "x", config={"r1": rm.link_params(100)})
    plan.lan("lan", ["r1", "x"], config={"r1": rm.link_params(100)})
    return plan


PLAIN, WITH_TE, LAN = "to-x", "to-x-2", "lan"


@pytest.fixture(scope="module")
def ports(lab):
    """What x hears on each of r1's interfaces."""
    ends = lab["r1"].interfaces.values()
    neighbours = {end.name: lab.neighbour("x", end.peers[0].name) for end in ends}
    return {name: neighbour.wait_up().port for name, neighbour in neighbours.items()}


def last_hello(port, level=0):
    return [hello for hello in port.hellos() if hello.level == level][-1]


def carried(port, level=0):
    """In hex, every TLV of the last hello whose type a Reverse Metric may have in these tests."""
    found = (item for item in last_hello(port, level).tlvs if item.type in (16, 99, 254))
    return [bytes([kind, len(value), *value]).hex() for kind, value in found]


def octets(*texts):
    return [text.replace(" ", "") for text in texts]


@pytest.mark.parametrize(
    "interface, lines, expected",
    [
        (PLAIN, [""], "10 05 00 fffffe 00"),
        (PLAIN, ["0"], "10 05 00 000000 00"),
        (PLAIN, ["66051 inbound-only"], "10 05 00 010203 00"),
        (PLAIN, ["100 allow-unreachable"], "10 05 02 000064 00"),
        (PLAIN, ["100 te-metric 7"], "10 0a 00 000064 05 12 03 000007"),
        (WITH_TE, [""], "10 0a 00 fffffe 05 12 03 fffffe"),
        (WITH_TE, ["100 exclude-te-metric"], "10 05 00 000064 00"),
        (PLAIN, ["dialect draft", "100"], "fe 05 00 000064 00"),
        (PLAIN, ["dialect draft tlv-type 99", "100"], "63 05 00 000064 00"),
        (WITH_TE, ["dialect draft", "100 te-metric 7"], "fe 0a 02 000064 05 12 03 000007"),
    ],
    ids=lambda value: ",".join(value) if isinstance(value, list) else value[:6],
)
def test_point_to_point_hello_has_one_tlv(lab, ports, change, interface, lines, expected):
    wait_for(lambda: carried(ports[interface]), [])
    change(lab["r1"], interface, *(f"{DRAIN} {line}".strip() for line in lines))
    wait_for(lambda: carried(ports[interface]), octets(expected))


def test_w_is_never_sent_on_a_point_to_point_link(lab, ports, change):
    r1 = lab["r1"]
    change(r1, LAN, f"{DRAIN} 100 whole-lan exclude-te-metric")
    wait_for(lambda: carried(ports[LAN], 2), octets("10 05 01 000064 00"))
    change(r1, LAN, "isis network point-to-point")
    wait_until(lambda: any(hello.level == 0 for hello in ports[LAN].hellos()))
    assert carried(ports[LAN]) == octets("10 05 00 000064 00")


@pytest.mark.parametrize("style", ["narrow", "transition"])
def test_default_offset_follows_the_metric_style(lab, ports, change, style):
    change(lab["r1"], PLAIN, DRAIN)
    lines, undo = rm.metric_style(style)
    change(lab["r1"], None, *lines, undo=undo)
    wait_for(lambda: carried(ports[PLAIN]), octets("10 05 00 00003f 00"))


def test_each_level_of_a_lan_has_its_own_setting(lab, ports, change):
    def both():
        return carried(ports[LAN], 1) + ["|"] + carried(ports[LAN], 2)

    change(lab["r1"], LAN, f"{DRAIN} level-1 1 exclude-te-metric")
    wait_for(both, octets("10 05 00 000001 00", "|"))
    change(lab["r1"], LAN, f"{DRAIN} level-2 2 whole-lan exclude-te-metric")
    wait_for(both, octets("10 05 00 000001 00", "|", "10 05 01 000002 00"))
    lab["r1"].configure_interface(LAN, f"no {DRAIN} level-1")
    wait_for(both, octets("|", "10 05 01 000002 00"))


@pytest.mark.parametrize("kind", ["clear", "md5"])
@pytest.mark.parametrize("interface, level", [(WITH_TE, 0), (LAN, 2)])
def test_padding_and_authentication_cover_the_tlv(lab, ports, change, interface, level, kind):
    port, password = ports[interface], Password("secret", kind == "md5")
    change(lab["r1"], interface, f"isis password {kind} secret", undo=["no isis password"])
    wait_until(lambda: last_hello(port, level).authentic(password) and not carried(port, level))
    size = len(last_hello(port, level).frame)
    change(lab["r1"], interface, DRAIN)
    wait_until(lambda: carried(port, level))
    assert last_hello(port, level).authentic(password)
    assert len(last_hello(port, level).frame) == size == 1514


def test_hello_goes_out_at_once(lab, ports, change):
    port = ports[PLAIN]
    change(lab["r1"], PLAIN, "isis hello-interval 600", undo=["isis hello-interval 1"])
    wait_until(lambda: last_hello(port).raw[15:17] == (600 * 15).to_bytes(2, "big"))
    change(lab["r1"], PLAIN, DRAIN)
    wait_until(lambda: carried(port))
    lab["r1"].configure_interface(PLAIN, f"no {DRAIN}")
    wait_for(lambda: carried(port), [])


def test_tshark_decodes_a_level_1_lan_hello(lab, ports, change, tmp_path):
    change(lab["r1"], LAN, f"{DRAIN} 1234 whole-lan allow-unreachable te-metric 567")
    wait_until(lambda: carried(ports[LAN], 1))
    write_pcap(tmp_path / "hello.pcap", [last_hello(ports[LAN], 1)])
    names = ["flags.w", "flags.u", "flags.reserved", "metric", "sub_length", "sub_data"]
    fields = [f"-eisis.hello.reverse_metric.{name}" for name in names] + ["-e_ws.malformed"]
    command = ["tshark", "-n", "-r", tmp_path / "hello.pcap", "-Tfields", *fields]
    decoded = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    w, u, reserved, *rest = decoded.replace("True", "1").split()
    assert (w, u, int(reserved, 0), *rest) == ("1", "1", 0, "1234", "5", "1203000237")
