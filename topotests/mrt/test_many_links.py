# SPDX-License-Identifier: GPL-2.0-or-later
"""300 ineligible links spill over sub-TLVs, TLVs and fragments of authenticated LSPs."""

from contextlib import ExitStack

import pytest

from harness import STOCK, Topology, mrt, tlvs, wait_for, wait_until
from harness.pdu import Password

LINKS = 300
PASSWORD = Password("secret", md5=True)
QUIET = ["no isis hello padding", "isis hello-interval 30", "isis csnp-interval 600"]


def topology():
    plan = Topology(ipv6=False, isis=["domain-password md5 secret"])
    plan.router("r1", isis=["mrt profile 0", "mrt convergence-time 50", "segment-routing on"])
    plan.router("r2", flavour=STOCK)
    plan.router("r3", isis=["mrt profile 0"])
    plan.host("x")
    plan.path("r1", "r2", "r3", "x")
    plan.host("y")
    for number in range(LINKS):
        lines = [*QUIET, "isis mrt ineligible"]
        plan.link("r1", "y", 100 + number, unnumbered=True, config={"r1": lines})
    return plan


def far_end(number):
    return f"0001.0000.{number:04x}"


EXPECTED = [(f"{far_end(number)}.00", 100 + number) for number in range(LINKS)]


@pytest.fixture(scope="module")
def x(lab):
    """Hears r1's LSPs once they have crossed the stock router."""
    with ExitStack() as stack:
        for number, interface in enumerate(lab.nodes["y"].interfaces):
            options = {"hello_interval": 10, "hold": 600, "originate": False}
            far = lab.neighbour("y", interface, system_id=far_end(number), **options)
            stack.callback(far.stop)
        yield stack.enter_context(lab.neighbour("x", lsp_password=PASSWORD))


def links_heard(x, r1):
    return sorted(
        (tlvs.id_text(item.value[at:at + 7]), int.from_bytes(item.value[at + 7:at + 10], "big"))
        for item in mrt.sub_tlvs(mrt.fragments_heard(x, r1))
        if item.type == mrt.INELIGIBLE
        for at in range(2, len(item.value), 10)
    )


def check_lsps(lab, x, lsp_mtu):
    r1, r2, r3 = lab.routers.values()

    def state():
        sizes = [len(lsp.raw) for lsp in mrt.fragments_heard(x, r1)]
        return links_heard(x, r1) == EXPECTED, max(sizes, default=0) <= lsp_mtu

    wait_for(state, (True, True), timeout=120)
    fragments = mrt.fragments_heard(x, r1)
    assert sum(bool(lsp.values(242)) for lsp in fragments) > LINKS * 10 // lsp_mtu
    assert all(lsp.checksum_ok and lsp.authentic(PASSWORD) for lsp in fragments)
    wait_for(lambda: len(mrt.advertisement(r3, r1.system_id)["ineligibleLinks"]), LINKS)
    assert any("Global Block Base: 16000" in line for line in r2.lsps(r1)[0].lines)
    wait_for(lambda: (r3.via(r1), r1.via(r3)), (["to-r2"], ["to-r2"]))


def test_every_link_arrives(lab, x):
    check_lsps(lab, x, 1497)


def test_a_smaller_lsp_mtu_takes_more_fragments(lab, x):
    lab["r1"].configure_isis("lsp-mtu 700")
    check_lsps(lab, x, 700)


def test_turning_mrt_off_purges_the_fragments(lab, x):
    r1, r3 = lab["r1"], lab["r3"]
    before = len(mrt.fragments_heard(x, r1))
    mark = x.port.mark()
    r1.configure_isis("no mrt profile 0")
    wait_for(lambda: links_heard(x, r1), [])
    wait_until(lambda: len(mrt.fragments_heard(x, r1)) <= before - LINKS * 10 // 700)
    purges = [lsp for lsp in x.port.lsps(mark, r1.system_id) if not lsp.lifetime]
    assert purges and all(lsp.authentic(PASSWORD) for lsp in purges)
    wait_for(lambda: mrt.standing(r3, r1.system_id), "no M-bit")
    wait_for(lambda: r3.via(r1), ["to-r2"])
