"""Trades on a rate that has ceased: EONIA on ESTR, JIBAR on ZARONIA and LIBOR on SOFR."""

import datetime as dt
from itertools import pairwise

import numpy as np
import pytest
import QuantLib as ql

from addin.functions.convert import market_of
from curvecore.basics.errors import CurveError
from curvecore.risk.attribution import explain
from tests import oracle
from tests.instruments.desks import (
    CENT,
    TENORS,
    Rate,
    accrued,
    book_of,
    check_reports,
    day,
    flows,
    priced,
    swap,
)
from tests.samples import quotes
from tests.sheet import near, ok

JIBAR, ZARONIA = "ZAR-JIBAR3M", "ZAR-ZARONIA"
LAST_JIBAR = ql.Date(31, 12, 2026)
RUNNING = "2025-02-18", "2030-02-18"


def tied(rate, gap):
    """A QuantLib index that fixes `gap` above this one every day, past and future."""
    today, calendar = ql.Settings.instance().evaluationDate, rate.index.fixingCalendar()
    past, days = (
        calendar.businessDayList(today - 800, today - 1),
        calendar.businessDayList(today, today + 3000),
    )
    growth = [1 + (rate.index.fixing(one) + gap) * (other - one) / 360 for one, other in pairwise(days)]
    curve = ql.DiscountCurve(days, [1.0, *(1 / np.cumprod(growth))], oracle.ACT365)
    index = rate.market.index(ql.YieldTermStructureHandle(curve), "tied")
    index.addFixings(past, [rate.index.fixing(each) + gap for each in past])
    return index


@pytest.mark.parametrize(
    ("curve", "index", "gap"), [("EUR-ESTR", "EUR-EONIA", 8.5e-4), ("EUR-EONIA", "EUR-ESTR", -8.5e-4)]
)
@pytest.mark.parametrize(
    ("terms", "theirs"),
    [
        ({}, {}),
        ({"lookback": 3}, {"lookbackDays": 3}),
        ({"averaging": True}, {"averagingMethod": ql.RateAveraging.Simple}),
    ],
)
def test_eonia_is_estr_plus_a_spread(curve, index, gap, terms, theirs):
    oracle.value_on(dt.date(2021, 6, 15))
    rate, lives = Rate(curve), [("2020-02-18", "2026-02-18"), ("2021-09-15", "2028-09-15")]
    rate.index = tied(rate, gap)
    rows = [swap(*life, index=index, spread="10bp", **terms) for life in lives]
    legs = [(rate.fixed(*life), rate.floating(*life, 12, 0.001, **theirs)) for life in lives]
    ours = priced(rate.curve, *rows)
    near(ours.values, [rate.value(*each) for each in legs], CENT)
    near(ours.accrued, [accrued(*each) for each in legs], CENT)
    check_reports(rate.curve, *rows, swap("2021-09-15", "2021-12-15", type="fra", index=index))


@pytest.mark.parametrize(("today", "index"), [("2021-06-15", "EUR-EONIA"), ("2012-12-11", "EUR-ESTR")])
def test_an_eonia_curve_is_its_own_trades_and_was_estr_before_that_began(today, index):
    curve, row = ok("BUILD", quotes(TENORS), "raw", "EUR-EONIA", today), {"Tenor": "5Y", "Notional": 1e8}
    near(priced(curve, row | {"Index": index}).par, dict(quotes(TENORS))["5Y"], 1e-12)


def test_eonias_fixings_give_estrs():
    days = [each.to_date() for each in oracle.TARGET.businessDayList(day("2021-01-04"), day("2021-06-14"))]
    row, values = swap("2021-01-06", "2024-01-06"), []
    for name, rate in (("ESTR", "3.5%"), ("EONIA", "3.585%")):
        fixings = ok("DATA", [["Date", name], *([each, rate] for each in days)])
        curve = ok("BUILD", quotes(TENORS), "raw", "EUR-ESTR", "2021-06-15", f"fixings={fixings}")
        values.append(priced(curve, row).values)
    near(*values, 1e-6)


def fallback_leg(overnight, term, life, last, spread, rates, margin=0.0):
    """Coupons at `rates`, by fixing date, until `last`; and then on the overnight rate, two days back."""
    market, leg = oracle.MARKETS[term], []
    schedule = market.schedule(*map(day, life), 3)
    later = ql.OvernightLeg(
        [1e8],
        schedule,
        overnight.index,
        spreads=[spread + margin],
        lookbackDays=2,
        applyObservationShift=True,
    )
    for each in map(ql.as_coupon, later):
        start, end = each.accrualStartDate(), each.accrualEndDate()
        fixes = market.index().fixingDate(start)
        if fixes > last:
            leg.append(each)
        elif not each.hasOccurred():
            leg.append(ql.FixedRateCoupon(end, 1e8, rates[fixes.ISO()] + margin, market.floating, start, end))
    return ql.FixedRateLeg(
        market.schedule(*map(day, life), market.fixed_months), market.fixed, [1e8], [0.03]
    ), leg


def rand(today, source):
    """A market with ZARONIA, in which the running swap's last JIBAR fixing is at `source`."""
    oracle.value_on(dt.date.fromisoformat(today))
    fixing = [["2026-11-18", "JIBAR 3M", 0.041]]
    zaronia = Rate(ZARONIA, more_fixings=fixing * (source == "table"))
    curve, options = zaronia.curve, f"fixings={ok('DATA', [['Date', 'Index', 'Rate'], *fixing])}"
    if source == "parent":
        curve = ok("BUILD", quotes(TENORS, 0.01), "raw", JIBAR, today, f"{options}; discount={curve}")
    elif source == "market":
        curve = ok(
            "MARKET",
            [[curve, ok("BUILD", quotes(TENORS, 0.01), "raw", JIBAR, today, f"{options}; discount={curve}")]],
        )
    return zaronia, curve


def jibar(life=RUNNING, **terms):
    return swap(*life, index=JIBAR, **terms)


@pytest.mark.parametrize("today", ["2027-01-20", "2027-04-14"])
@pytest.mark.parametrize("source", ["table", "trade", "parent", "market"])
def test_a_running_jibar_swap_pays_the_fallback(today, source):
    zaronia, curve = rand(today, source)
    row = jibar(spread="25bp") | ({"Current fixing": 0.041} if source == "trade" else {})
    legs = fallback_leg(zaronia, JIBAR, RUNNING, LAST_JIBAR, 16.19e-4, {"2026-11-18": 0.041}, 0.0025)
    ours = priced(curve, row)
    near(ours.values, zaronia.value(*legs), CENT)
    near(ours.accrued, accrued(*legs), CENT)
    assert ours.schedule.on_fallback.all()
    assert ours.schedule.has_unused_fixing.all() == (source == "trade" and today > "2027-02-18")
    check_reports(curve, row)


def test_a_fallback_rate_compounds_like_the_rate_that_it_replaces():
    zaronia, curve = rand("2027-04-14", "table")
    life = "2026-11-18", "2028-11-18"
    row = jibar(life, spread="100bp", float_frequency="12M", compounding_method="straight")
    _, leg = fallback_leg(zaronia, JIBAR, life, LAST_JIBAR, 16.19e-4, {}, 0.01)
    growth = 1 + np.array([0.051 * 92 / 365, *(each.amount() / 1e8 for each in leg)])
    near(flows(curve, row, "float")["Amount"], -1e8 * (growth.reshape(2, 4).prod(axis=1) - 1), CENT)
    near(priced(curve, row | {"Rate": "0%"}).accrued, -1e8 * (growth[0] * (1 + accrued(leg) / 1e8) - 1), CENT)
    check_reports(curve, row)


def test_before_jibar_ceases_a_zaronia_curve_serves_once_its_last_rate_is_set():
    zaronia, curve = rand("2026-12-15", "table")
    legs = fallback_leg(zaronia, JIBAR, RUNNING, LAST_JIBAR, 16.19e-4, {"2026-11-18": 0.041})
    near(priced(curve, jibar()).values, zaronia.value(*legs), CENT)
    only_jibar = ok("DATA", [["Date", "JIBAR"], ["2026-11-18", "4.1%"]])
    curve = ok("BUILD", quotes(TENORS), "raw", ZARONIA, "2026-12-15", f"fixings={only_jibar}")
    near(priced(curve, jibar()).values, zaronia.value(*legs), CENT)
    with pytest.raises(CurveError, match="2026-12-21 is still to come; add a ZAR-JIBAR3M curve"):
        priced(curve, jibar(("2025-03-20", "2030-03-20"), current_fixing=0.04))


def test_a_jibar_curve_keeps_its_quotes_and_its_trades_until_it_ceases():
    before = rand("2026-12-15", "parent")[1]
    assert not priced(before, jibar()).schedule.on_fallback.any()
    after = rand("2027-04-14", "parent")[1]
    near(ok("PAR", after, "5Y"), dict(quotes(TENORS, 0.01))["5Y"], 1e-12)
    assert np.isfinite(explain(book_of(before, jibar()), market_of(before), market_of(after)).total)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (jibar(), "JIBAR3M fixing for 2026-11-18 is missing; give it as the trade's Current fixing"),
        (
            jibar(("2027-03-17", "2027-06-17"), type="fra"),
            "settles before compounded ZAR-ZARONIA . 16.19 bp is known",
        ),
        (jibar(("2027-03-17", "2027-06-17"), type="deposit"), "the curve has only ZAR-ZARONIA"),
        (jibar((None, "5Y")), "the curve has only ZAR-ZARONIA"),
    ],
)
def test_what_a_zaronia_curve_cannot_price(row, words):
    with pytest.raises(CurveError, match=words):
        priced(rand("2027-01-20", "nowhere")[1], row)


def test_a_lone_jibar_curve_says_to_use_zaronia():
    curve = ok("BUILD", quotes(TENORS), "raw", JIBAR, "2027-04-14")
    with pytest.raises(CurveError, match=r"ceased after 2026-12-31.*use a ZAR-ZARONIA curve"):
        priced(curve, jibar())


def test_a_running_libor_swap_pays_the_fallback():
    oracle.value_on(dt.date(2023, 7, 20))
    sofr, life = (
        Rate("USD-SOFR", more_fixings=[["2023-05-17", "USD LIBOR 3M", 0.045]]),
        ("2021-05-19", "2026-05-19"),
    )
    legs = fallback_leg(sofr, "USD-LIBOR3M", life, day("2023-06-30"), 26.161e-4, {"2023-05-17": 0.045})
    near(priced(sofr.curve, swap(*life, index="USD-LIBOR3M")).values, sofr.value(*legs), CENT)


def test_a_loose_name_finds_its_fallback():
    curve = rand("2027-04-14", "table")[1]
    near(priced(curve, swap(*RUNNING, index="JIBAR")).values, priced(curve, jibar()).values, 0)
