"""Zero and forward rates of every method on four node sets; most were confirmed by a second source."""

import json
from pathlib import Path

import numpy as np
import pytest

from tests.interpolation.helpers import bind, zeros_and_forwards
from tests.sheet import SPLINES

SETS = json.loads(Path(__file__).with_name("expected.json").read_text())["sets"]
CASES = [(data, case) for data in SETS for case in SETS[data]["methods"]]


def test_every_spline_has_expected_values():
    assert {case["method"] for case in SETS["adams"]["methods"].values()} == set(SPLINES)


@pytest.mark.parametrize(("data", "case"), CASES)
def test_values(data, case):
    nodes, expected = SETS[data], SETS[data]["methods"][case]
    scheme = bind(expected["method"], nodes["t"], **expected["options"])
    reader = scheme.reader(scheme.nodes_for(np.array(nodes["r"])))
    for region, at in nodes["times"].items():
        zero, forward = zeros_and_forwards(
            expected["method"], nodes["t"], nodes["r"], at, **expected["options"]
        )
        assert zero == pytest.approx(expected[region]["zero"], abs=1e-9, rel=0)
        assert forward == pytest.approx(expected[region]["forward"], abs=1e-9, rel=0)
        assert [reader.y(t) / t for t in at] == pytest.approx(zero, abs=1e-14, rel=0)
        assert [reader.forward(t) for t in at] == pytest.approx(forward, abs=1e-14, rel=0)
