# SPDX-License-Identifier: GPL-2.0-or-later
"""What released builds showed and sent of fast reroute."""

import json

import pytest

from . import repairs_scene
from .repairs_scene import topology  # noqa: F401
from .scene import RECORDS

TAKEN = sorted(RECORDS.glob(f"*/{repairs_scene.RECORD}"))


@pytest.fixture(params=TAKEN, ids=lambda path: path.parent.name)
def record(request, lab):
    repairs_scene.wait_settled(lab)
    return json.loads(request.param.read_text())


def test_json_keys_remain(lab, record):
    assert set(record["keys"]) - repairs_scene.json_keys(lab) == set()


def test_the_same_configuration_sends_the_same_tunnel_sub_tlv(lab, record):
    assert repairs_scene.tunnel_sub_tlvs(lab) == record["tunnel"] != []
