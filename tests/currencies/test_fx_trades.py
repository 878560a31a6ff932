"""Cross-currency and FX swaps, against the simpler trades that they are made of."""

import datetime as dt
import math

import numpy as np
import pytest

from tests.fx_samples import SAMPLES, pair_curve, rates
from tests.samples import TODAY
from tests.sheet import near, ok, reason, table, trade


def running(pair, **more):
    days = [TODAY - dt.timedelta(back) for back in range(1, 200)]
    overnight = f"fixings={ok('DATA', [[day, 0.03] for day in days])}"
    curves = {
        "dollars": ok("BUILD", rates(), "raw", "USD-SOFR", TODAY, overnight),
        "own": ok("BUILD", rates(pair), "raw", SAMPLES[pair].index, TODAY, overnight),
    }
    row = {
        "Id": "old",
        "Type": "xccy",
        "Start": dt.date(2025, 3, 17),
        "End": dt.date(2028, 3, 17),
        "Notional": 1e8,
    }
    return curves, trade(**row, Spread=0, **more)


@pytest.mark.parametrize(("pair", "fixing"), [("EURUSD", 1.12), ("USDJPY", 140.0)])
def test_a_running_reset_is_a_swap_of_one_period_and_a_new_one_after_it(pair, fixing):
    curves, old = running(pair)
    assert f"(old): the {pair} fixing for 2026-06-15 is missing" in reason(
        "PV", pair_curve(ok, pair, **curves), old
    )
    curve = pair_curve(ok, pair, options=f"fixings={ok('DATA', [[dt.date(2026, 6, 15), fixing]])}", **curves)
    parts = [
        ["Type", "Start", "End", "Notional", "Spread", "USD Notional", "Resets"],
        [
            "xccy",
            dt.date(2026, 6, 17),
            dt.date(2026, 9, 17),
            1e8,
            0,
            1e8 * fixing ** math.copysign(1, 2 - fixing),
            False,
        ],
        ["xccy", dt.date(2026, 9, 17), dt.date(2028, 3, 17), 1e8, 0, None, True],
    ]
    whole, apart = table("PRICE", curve, old), table("PRICE", curve, parts)
    for column in ("PV", "DV01", "Accrued"):
        near(whole[column], apart[column].sum(), 1e-6)


def test_a_running_constant_notional_must_be_given():
    curves, old = running("EURUSD", Resets=False)
    assert "(old): it has begun, so give its USD Notional" in reason(
        "PV", pair_curve(ok, "EURUSD", **curves), old
    )


def test_fixed_against_fixed_is_its_cash_flows(eurusd):
    row = {
        "Type": "xccy",
        "End": "2Y",
        "Notional": 1e8,
        "Rate": "2%",
        "USD Rate": "4%",
        "USD Notional": 1.1e8,
    }
    flows = table(
        "CASHFLOWS", eurusd, trade(**row, **{"Frequency": "1Y", "Day count": "30/360", "USD Frequency": "6M"})
    )
    amounts = {leg: flows["Amount"][np.array(flows["Leg"]) == leg] for leg in flows["Leg"]}
    near(amounts["EUR fixed"], [2e6, 2e6 + 2e6 / 360], 1e-6)
    near(amounts["USD fixed"].sum(), -1.1e8 * 0.04 * 732 / 360, 1e-6)
    assert len(amounts["USD fixed"]) == 4
    near([*amounts["EUR principal"], *amounts["USD principal"]], [-1e8, 1e8, 1.1e8, -1.1e8], 1e-6)


def test_an_fx_swap_is_two_forwards(eurusd):
    swap = trade(
        **{
            "Type": "FX swap",
            "Near date": "1M",
            "Far date": dt.date(2027, 2, 10),
            "Near rate": 1.09,
            "Far rate": 1.1,
            "Notional": 5e7,
            "Direction": "sell/buy",
        }
    )
    forwards = [
        ["Type", "End", "Rate", "Notional"],
        ["FX fwd", "1M", 1.09, -5e7],
        ["FX fwd", dt.date(2027, 2, 10), 1.1, 5e7],
    ]
    near(ok("PV", eurusd, swap), ok("PV", eurusd, forwards), 1e-6)


@pytest.mark.parametrize("pair", ["EURUSD", "usd/jpy"])
def test_one_swap_on_a_pair_must_say_which_kind(pair):
    assert "Type xccy" in reason("SWAP", "5Y", None, "10m", "pay", None, pair)
