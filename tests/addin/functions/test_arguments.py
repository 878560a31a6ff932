"""The worksheet contract: names, headers, argument forms and how failures show."""

import datetime as dt

import pytest

from addin import CellError, call
from addin.dispatch import FUNCTIONS, call_from
from tests.samples import TODAY, calls
from tests.sheet import near, ok, reason, serial, sofr

# Released signatures and headers. A later release may only add arguments, at the end.
RELEASED = """
BUILD quotes method convention date options
DATA range options
NODES curve | Label,Start,End,Pillar,Time,Quote,Zero,DF,Error (bp)
INFO handle | Item,Value
READ handle
CHECK curve trades | Level,Where,Finding
DF curve t
ZERO curve t compounding day_count
FWD curve t t2 compounding day_count
PAR curve end start
SWAP end rate notional direction start convention
BOOK trades options
PV curve trades
PRICE curve trades | Id,PV,Par,DV01,Accrued
CASHFLOWS curve trades | Id,Leg,Start,End,Pay,Accrual,Rate,Amount,DF,PV
BOND curve coupon maturity price convention | Clean,Dirty,Accrued,Yield,Duration,Z-spread (bp)
BONDS curve bonds options | Id,Settle,Clean,Dirty,Accrued,Yield,Duration,Convexity,DV01
BUMP curve which bp
SHIFT curve terms bp shape only
ROLL curve to how
DELTA curve trades how bp terms | Curve,Label,Delta
HEDGE curve trades how bp hedges terms history | Curve,Label,Delta,Notional,Action,Residual
GAMMA curve trades | Label
JACOBIAN curve | Label
SCENARIOS curve trades scenarios | Scenario,PV,PnL
CARRY curve trades horizon | Id,Carry,Roll,Total
EXPLAIN before after trades | Item,PnL
PCA history n options | Component
QUALITY curve trades | Metric,Value,Note
COMPARE curve methods trades | Method,Status,Min forward,First negative forward (y),Largest jump (bp)
DATE date tenor calendar roll
YEARFRAC start end day_count
METHODS | Method,Description,Options,Source
CONVENTIONS | Convention,Quotes,Terms
HELP name | Name,Description,Form
ERROR cell
MARKET curves options
FX curve t pair
RATE curve what
STRUCTURE curve what dv01 | Id,Type,Start,End,Rate,Notional,Direction
MEETINGS curve step | Meeting,Rate,Change (bp),Cumulative (bp),Moves
RISK curve trades by how terms | Group,PV,DV01
VAR curve trades history confidence days | Item,Value
BACKTEST history live methods convention terms options | Method,RMS (bp),Max (bp),Days
"""
SAMPLES = dict(calls(call))


@pytest.mark.parametrize("line", RELEASED.strip().splitlines())
def test_released_signatures_and_headers_hold(line):
    signature, _, headers = line.partition(" | ")
    name, *arguments = signature.split()
    assert [each.name for each in FUNCTIONS[f"CURVE_{name}"].arguments][: len(arguments)] == arguments
    result = ok(name, *SAMPLES[f"CURVE_{name}"])
    if headers:
        assert result[0][: headers.count(",") + 1] == headers.split(",")


def test_every_function_is_sampled_and_listed():
    assert set(SAMPLES) == set(FUNCTIONS) == {row[0] for row in ok("HELP")[1:]}


def test_each_form_of_a_time():
    curve, day = sofr(), dt.date(2031, 7, 23)
    expected = ok("DF", curve, (day - TODAY).days / 365)
    for cell in (
        day,
        dt.datetime(2031, 7, 23, 9),
        serial(day),
        int(serial(day)),
        "5Y",
        " 5 yr",
        "2031-07-23",
        "23-Jul-31",
    ):
        assert ok("DF", curve, cell) == expected
    assert ok("DF", curve, 0) == ok("DF", curve, "today") == 1
    assert ok("ZERO", curve, 0) == ok("FWD", curve, 0)


@pytest.mark.parametrize("name", ["DF", "ZERO", "FWD", "PAR"])
def test_a_range_gives_its_shape_and_blanks_give_blanks(name):
    result = ok(name, [[sofr()]], ((2.0, None, "3Y"), ("", dt.date(2040, 1, 1), 70)))
    assert [[cell is None for cell in row] for row in result] == [[False, True, False], [True, False, False]]
    near([result[0][2], result[1][2]], [ok(name, sofr(), "3Y"), ok(name, sofr(), 70)], 1e-15)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        (-1, "before"),
        (5000, "neither years"),
        (151, "limit"),
        (dt.date(2020, 1, 1), "before"),
        ("soon", "cannot read"),
        (None, "blank"),
        (True, "TRUE"),
        ([[1], [CellError("#REF!")]], "t, row 2"),
    ],
)
def test_bad_times(cell, expected):
    assert expected in reason("DF", sofr(), cell)


def test_a_failed_handle_is_text_and_the_rest_are_error_values():
    failed = call("CURVE_BUILD", [["1Y", 0.04], ["5Y", "x"]])
    assert failed.startswith("#CURVE! row 2 (5Y): cannot read")
    assert isinstance(failed, CellError)
    result = call("CURVE_DF", str(failed), 1)
    assert (result.code, isinstance(result, str)) == ("#VALUE!", False)
    assert "row 2 (5Y)" in result.reason
    assert ok("ERROR", str(failed)) == ok("ERROR", failed) == failed.reason
    assert call("CURVE_NOPE").code == "#NAME?"


def test_the_reason_is_found_by_the_failing_cell():
    call_from("[a]S!A1", "CURVE_DF", (sofr(), "soon"))
    call_from("[a]S!A2", "CURVE_DF", (sofr(), "later"))
    assert "'soon'" in ok("ERROR", CellError("#VALUE!", cell="[a]S!A1"))
    assert ok("ERROR")[1][:3] == ["CURVE_DF", "[a]S!A2", "#VALUE!"]
    assert ok("ERROR", 1.0) == ""


@pytest.mark.parametrize("bad", [CellError("#N/A"), "nonsense?"])
@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - {"CURVE_ERROR"}))
def test_an_unreadable_argument_never_becomes_a_default(name, bad):
    arguments = [*SAMPLES[name], *[None] * 8][: len(FUNCTIONS[name].arguments)]
    for i in range(len(arguments) + 1):
        assert reason(name.removeprefix("CURVE_"), *arguments[:i], bad, *arguments[i + 1 :])
