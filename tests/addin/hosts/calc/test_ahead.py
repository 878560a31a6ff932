"""What the worker sends ahead, without LibreOffice."""

import json

import pytest

from addin import call
from addin.hosts import guesses
from addin.hosts.calc.ahead import Ahead
from tests.addin.hosts.headless.books import DATE


@pytest.fixture(autouse=True)
def no_time_passes(monkeypatch):
    monkeypatch.setattr(guesses, "perf_counter", lambda: 0.0)


def last_tick(*sheets):
    """Makes each list of calls on a new curve. Gives the last curve, and what came with its first call."""
    ahead = Ahead()
    for tick, sheet in enumerate(sheets):
        curve = call("CURVE_BUILD", [["1Y", 0.04], ["5Y", 0.041 + tick / 1e4]], "raw", None, DATE)
        ahead.hear([], True)
        sent = [ahead.answers((json.dumps(form), curve), 0.0) for form in sheet]
    return curve, {tuple(json.loads(form)): number for form, number in sent[0].items()}


def test_only_numbers_are_sent_and_never_for_what_may_be_a_skipped_argument():
    sheet = [
        ["CURVE_DF", 1.0, None],
        ["CURVE_ZERO", 2.5, "", "ACT/360"],
        ["CURVE_FWD", 2.0, 0.0],
        ["CURVE_DF", 0.0],
        ["CURVE_DF", "soon"],
        ["CURVE_DF", 1.0, 2.0],
        ["CURVE_BUMP", "5Y"],
        ["CURVE_GONE", 1.0],
    ]
    curve, sent = last_tick(sheet, sheet, sheet)
    assert sent == {tuple(sheet[1]): call("CURVE_ZERO", curve, 2.5, None, "ACT/360")}


def test_a_call_whose_arguments_tick_too_is_not_guessed():
    _, sent = last_tick(*([["CURVE_DF", t] for t in (1.0, 2.0, 3.0 + tick)] for tick in range(4)))
    assert list(sent) == [("CURVE_DF", 2.0)]
