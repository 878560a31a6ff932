"""Every pair's curve, dates and trades against QuantLib."""

import datetime as dt

import numpy as np
import pytest
import QuantLib as ql

from tests import fx_samples, oracle
from tests.fx_oracle import SOFR, PairMarket, points_helper
from tests.fx_samples import POINTS_ONLY, SAMPLES, pair_curve, rates
from tests.samples import TODAY
from tests.sheet import near, ok, serial, table, trade

WITH_BASIS = [pair for pair in SAMPLES if pair not in POINTS_ONLY]


def both(pair, resets=True, day=TODAY, dollar_fixings="", fixings="", options=""):
    rows = [["fx_swap", *row] for row in PairMarket.points(pair)] + [
        ["xccy", *row] for row in fx_samples.basis(pair)
    ]
    dollars = ok("BUILD", rates(), "raw", "USD-SOFR", day, f"fixing_calendar=USNY; {dollar_fixings}")
    own = ok("BUILD", rates(pair), "raw", SAMPLES[pair].index, day, fixings)
    return pair_curve(ok, pair, "raw", f"resets={resets}; {options}", day, dollars, own, rows)


def theirs(pair, resets=True, day=TODAY):
    oracle.value_on(day)
    return PairMarket(pair, resets)


@pytest.mark.parametrize("pair", SAMPLES)
def test_a_curve_and_its_forwards(pair):
    curve, market = both(pair), theirs(pair)
    nodes = table("NODES", curve)
    near(nodes["DF"], [market.curve.discount(ql.Date(int(day))) for day in nodes["Pillar"]], 1e-11)
    for days in (0, 1, 45, 300, 2000):
        day = market.today + days
        assert ok("FX", curve, day.to_date()) == pytest.approx(
            market.dollars_per_unit(day) ** market.power, rel=1e-11
        )
    day, rate = market.today + 400, 1.02 * SAMPLES[pair].spot
    forward = trade(Type="fx_forward", Convention=pair, End=day.to_date(), Rate=rate, Notional=-1e8)
    near(ok("PV", curve, forward), market.forward_value(day, -1e8, rate), 0.001)


@pytest.mark.parametrize("pair", ["EURUSD", "USDJPY"])
def test_a_curve_of_constant_notional_quotes_reprices_quantlibs_swaps(pair):
    """QuantLib's own helper strikes at today's rate, so its swaps struck at spot are the test."""
    curve, market = both(pair, resets=False), theirs(pair, resets=False)
    nodes = table("NODES", curve)
    days = [market.today, *(ql.Date(int(day)) for day in nodes["Pillar"])]
    market.curve = ql.YieldTermStructureHandle(ql.DiscountCurve(days, [1.0, *nodes["DF"]], oracle.ACT365))
    for tenor, bp in fx_samples.basis(pair):
        start, size = market.spot_date, 1e8 / market.dollar_spot.value()
        near(market.swap(start, start + ql.Period(tenor), size, bp * 1e-4, 1e8).NPV(), 0, 0.001)


@pytest.mark.parametrize("pair", WITH_BASIS)
@pytest.mark.parametrize("dollars", [None, 1.04e8])
def test_new_cross_currency_swaps(pair, dollars):
    curve, market = both(pair), theirs(pair)
    start, end, size = dt.date(2027, 3, 17), dt.date(2036, 3, 17), 1e8 / market.dollar_spot.value()
    swap = market.swap(oracle.date(start), oracle.date(end), size, -0.002, dollars, 0.001)
    row = {
        "Type": "xccy",
        "Convention": pair,
        "Start": start,
        "End": end,
        "Notional": size,
        "Spread": "-20bp",
    }
    row |= {"USD Notional": dollars, "USD Spread": "10bp", "Resets": not dollars}
    near(ok("PV", curve, trade(**row)), swap.NPV(), 0.001)


@pytest.mark.parametrize("pair", ["GBPUSD", "USDJPY", "AUDUSD"])
def test_a_running_swap_of_constant_notional(pair):
    market, since = theirs(pair), dt.date(2026, 1, 1)
    data = [
        f"fixings={ok('DATA', oracle.fix_history(own, since, name))}"
        for own, name in ((SOFR, "dollars"), (market.own, "other"))
    ]
    start, end, size = dt.date(2025, 6, 11), dt.date(2030, 6, 11), 1e8 / market.dollar_spot.value()
    swap = market.swap(oracle.date(start), oracle.date(end), size, 0.0015, 0.93e8)
    row = {"Type": "xccy", "Convention": pair, "Start": start, "End": end, "Notional": size, "Spread": "15bp"}
    near(
        ok("PV", both(pair, True, TODAY, *data), trade(**row, **{"USD Notional": 0.93e8})), swap.NPV(), 0.001
    )


@pytest.mark.parametrize("pair", ["EURUSD", "USDJPY"])
def test_the_ladder_of_every_curve_and_of_spot(pair):
    curve, market = both(pair), theirs(pair)
    start, end, size = dt.date(2026, 12, 16), dt.date(2034, 12, 16), 1e8 / market.dollar_spot.value()
    swap, expected = market.swap(oracle.date(start), oracle.date(end), size, -0.004, 0.9e8), []
    for quote, unit in market.quotes:
        rate, values = quote.value(), []
        for move in (unit, -unit):
            quote.setValue(rate + move)
            values.append(swap.NPV())
        quote.setValue(rate)
        expected.append((values[0] - values[1]) / 2)
    row = {
        "Type": "xccy",
        "Start": start,
        "End": end,
        "Notional": size,
        "Spread": "-40bp",
        "USD Notional": 0.9e8,
    }
    near(table("DELTA", curve, trade(**row), "central")["Delta"], expected, 0.001)
    near(table("DELTA", curve, trade(**row))["Delta"], expected, 0.02)


@pytest.mark.parametrize("pair", ["EURUSD", "GBPUSD", "USDJPY", "USDCAD"])
def test_value_dates(pair):
    random, own = np.random.default_rng(7), oracle.MARKETS[SAMPLES[pair].index].calendar
    one, flat = ql.SimpleQuote(1.0), ql.YieldTermStructureHandle(ql.FlatForward(0, own, 0.0, oracle.ACT365))
    awkward = [
        dt.date(2026, *day) for day in ((2, 13), (2, 12), (4, 29), (7, 2), (11, 24), (12, 29), (2, 25))
    ]
    for day in [*awkward, *(oracle.random_day(random, own) for _ in range(25))]:
        if own.isHoliday(oracle.date(day)):
            continue
        oracle.value_on(day)
        tenors = ["1W", "2W", "1M", "2M", "6M", "1Y"]
        nodes = table("NODES", pair_curve(ok, pair, date=day, rows=fx_samples.points(pair, tenors)))
        helpers = [points_helper(pair, tenor, one, one, flat) for tenor in tenors]
        assert list(nodes["Start"]) == [serial(helper.earliestDate().to_date()) for helper in helpers], day
        assert list(nodes["End"]) == [serial(helper.latestDate().to_date()) for helper in helpers], day


def test_a_swap_under_dollar_collateral():
    curve, market = both("EURUSD"), theirs("EURUSD")
    start = market.own.spot_date()
    swap = market.own.swap(start, start + ql.Period("12Y"), 0.035, market.other, market.curve)
    row = trade(Convention="ESTR", End="12Y", Rate="3.5%", Notional=1e8, Collateral="USD")
    near(ok("PV", ok("MARKET", curve, "currency=EUR"), row), swap.NPV(), 0.001)
    near(ok("PV", curve, row), swap.NPV() * market.dollars_per_unit(market.today), 0.001)
