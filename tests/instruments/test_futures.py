import datetime as dt
from itertools import pairwise

import numpy as np
import pytest
import QuantLib as ql

from tests import oracle
from tests.samples import TENORS, TODAY, quotes
from tests.sheet import EXACT_METHODS, SPLINES, near, notes, ok, reason, serial, sofr, table, trade

SOFR = oracle.MARKETS["USD-SOFR"]


def handle_of(value):
    return ql.QuoteHandle(ql.SimpleQuote(value))


def test_running_and_later_sofr_futures_match_quantlib():
    oracle.value_on(TODAY)
    fixings = ok("DATA", oracle.fix_history(SOFR, dt.date(2026, 6, 1)))
    contracts = {
        "SR1N26": ((1, 7, 2026), (1, 8, 2026), 96.2, 0.0),
        "SFRM6": ((17, 6, 2026), (16, 9, 2026), 96.22, 0.0),
        "SERV6": ((1, 10, 2026), (1, 11, 2026), 96.3, 0.05),
        "SFRU6 Comdty": ((16, 9, 2026), (16, 12, 2026), 96.33, 0.1),
        "SR3Z26": ((16, 12, 2026), (17, 3, 2027), 96.45, 0.3),
    }
    rows = [["Contract", "Price", "Convexity"], *([code, *terms[2:]] for code, terms in contracts.items())]
    curve = sofr("raw", rows, f"fixings={fixings}")
    # QuantLib prices each contract on our curve.
    days = [oracle.date(TODAY) + i for i in range(300)]
    ours = ql.YieldTermStructureHandle(
        ql.DiscountCurve(days, ok("DF", curve, [[day.to_date() for day in days]])[0], oracle.ACT365)
    )
    for start, end, price, convexity in contracts.values():
        averaging = ql.RateAveraging.Compound if end[0] > 1 else ql.RateAveraging.Simple
        future = ql.OvernightIndexFuture(
            SOFR.index(ours), ql.Date(*start), ql.Date(*end), handle_of(convexity / 1e4), averaging
        )
        near(future.NPV(), price, 1e-9)
    near(table("NODES", curve)["End"], [ql.Date(*terms[1]).serialNumber() for terms in contracts.values()], 0)


def test_euribor_futures_match_quantlib():
    oracle.value_on(TODAY)
    index = oracle.MARKETS["EUR-EURIBOR3M"].index()
    prices = {"U6": 97.8, "Z6": 97.75, "H7": 97.66}
    helpers = [ql.FuturesRateHelper(price, ql.IMM.date(code), index) for code, price in prices.items()]
    curve = oracle.bootstrap(helpers)
    nodes = table(
        "NODES",
        ok("BUILD", [[f"ER{code}", price] for code, price in prices.items()], "raw", "EUR-EURIBOR3M", TODAY),
    )
    near(nodes["DF"], [curve.discount(ql.Date(int(day))) for day in nodes["Pillar"]], 1e-11)


def test_a_future_that_starts_on_a_holiday_takes_the_fixing_before():
    today, rows = dt.date(2024, 6, 21), [["SR3M24", 94.66]]
    given = [[dt.date(2024, 6, 18), 0.0533], [dt.date(2024, 6, 20), 0.0532]]
    assert "2024-06-18" in reason("BUILD", rows, None, "USD-SOFR", today, f"fixings={ok('DATA', given[1:])}")
    curve = sofr(rows=rows, date=today, options=f"fixings={ok('DATA', given)}")
    growth = (1 + 0.0533 / 360) * (1 + 0.0532 / 360) / ok("DF", curve, dt.date(2024, 9, 18))
    near((growth - 1) * 360 / 91, 0.0534, 1e-13)


def test_convexity_from_a_volatility():
    rows = [["2Y", 0.036], ["SFRZ9", 96.0]]
    curve = sofr("raw", rows, "volatility=1%")
    start, end = dt.date(2029, 12, 19), dt.date(2030, 3, 20)
    adjustment = 0.5 * 0.01**2 * (start - TODAY).days * (end - TODAY).days / 365**2
    near(ok("FWD", curve, start, end), 0.04 - adjustment, 1e-13)
    near(table("PRICE", curve, trade(Tenor="SFRZ9", Notional=1e6))["Par"], 96.0, 1e-11)
    assert "no convexity" in notes(sofr("raw", rows), "Warning")[0]


def test_a_three_month_future_is_worth_25_a_basis_point():
    curve = sofr(rows=[["3M", 0.037], ["SFRZ6", 96.4]])
    price = table(
        "PRICE", curve, trade(Type="future", Tenor="SFRZ6", Price=96.3, Notional=1e6, Direction="buy")
    )
    near([price["PV"][0], price["DV01"][0]], [250, -25], 1e-7)


@pytest.mark.parametrize(
    ("label", "convention", "start"),
    [
        ("SFIH7", "GBP-SONIA", (2027, 3, 17)),
        ("FUT2", "USD-SOFR", (2026, 12, 16)),
        ("Mar-27", "EUR-ESTR", (2027, 3, 17)),
        ("SR3F27", "USD-SOFR", (2027, 1, 20)),
    ],
)
def test_contract_codes_name_the_first_month(label, convention, start):
    assert table("NODES", ok("BUILD", [[label, 96.5]], None, convention, TODAY))["Start"][0] == serial(
        dt.date(*start)
    )


@pytest.mark.parametrize(
    ("label", "value", "cause"),
    [("SFRH6", 96.0, "expired"), ("ERZ6", 96.0, "on EUR-EURIBOR3M"), ("SFRZ6", 0.039, "quoted as a price")],
)
def test_bad_futures(label, value, cause):
    message = reason("BUILD", [["1M", 0.04], [label, value]], None, "USD-SOFR", TODAY)
    assert f"row 2 ({label})" in message
    assert cause in message


MEETINGS = [
    dt.date(2026, 7, 30),
    dt.date(2026, 9, 17),
    dt.date(2026, 10, 29),
    dt.date(2026, 12, 10),
    dt.date(2027, 1, 28),
]


def steps_between(curve, edges):
    """The spread of the forward inside each stretch."""
    stretches = (
        [[start + dt.timedelta(i) for i in range((end - start).days)]] for start, end in pairwise(edges)
    )
    return [np.ptp(ok("FWD", curve, days)) for days in stretches]


def meeting_rows():
    dated = [
        [f"FOMC {i}", start, end, 0.038 - 0.0012 * i] for i, (start, end) in enumerate(pairwise(MEETINGS), 1)
    ]
    swaps = [[tenor, None, None, rate] for tenor, rate in quotes(["1Y", "2Y", "5Y", "10Y"])]
    return [["Tenor", "Start", "End", "Rate"], ["ON", None, None, 0.038], *dated, *swaps]


@pytest.mark.parametrize("method", SPLINES)
def test_the_short_end_steps_on_meetings(method):
    curve = sofr(method, meeting_rows(), f"meetings={ok('DATA', [[day] for day in MEETINGS])}")
    near(steps_between(curve, [TODAY, *MEETINGS]), 0, 1e-14)
    near(table("NODES", curve)["Error (bp)"], 0, 1e-8 if method in EXACT_METHODS else 0.5)
    assert not [warning for warning in notes(curve, "Warning") if "steps" in warning]
    swap = trade(Start="2M", End="30M", Rate=0.03, Notional=1e8)
    near(table("DELTA", curve, swap)["Delta"], table("DELTA", curve, swap, "central", 0.001)["Delta"], 0.05)


def test_fewer_quotes_than_meetings_still_step_only_on_meetings():
    rows = [["1M", 0.038], ["SFRU6", 96.4], ["SFRZ6", 96.6], ["2Y", 0.035], ["5Y", 0.037]]
    curve = sofr(None, rows, f"meetings={ok('DATA', [MEETINGS])}")
    near(steps_between(curve, [TODAY, *MEETINGS]), 0, 1e-14)
    assert np.ptp(ok("FWD", curve, [[1.0, 1.5]])) > 1e-5


def test_more_quotes_than_meetings_add_steps_and_say_so():
    curve = sofr(options=f"meetings={ok('DATA', [MEETINGS])}")
    near(table("NODES", curve)["Error (bp)"], 0, 1e-8)
    assert "also steps at" in notes(curve, "Warning")[0]


@pytest.mark.parametrize("method", ["raw", "harmonic_rt"])
def test_a_turn_lifts_one_night_and_the_quotes_still_reprice(method):
    curve = sofr(method, options=f"turns={ok('DATA', [['Date', 'bp'], [dt.date(2026, 12, 31), 25]])}")
    for day, jump in ((dt.date(2026, 12, 31), 0.0025), (dt.date(2027, 1, 4), -0.0025)):
        time = (day - TODAY).days / 365
        near(np.diff(ok("FWD", curve, [[time - 1e-9, time]], None, None, "ACT/360")), jump, 1e-9)
    near(table("NODES", curve)["Error (bp)"], 0, 1e-8)


@pytest.mark.parametrize("days_before", range(0, 45, 2))
def test_dense_quotes_recover_true_steps_and_do_not_magnify_noise(days_before):
    today = oracle.FED.adjust(oracle.date(MEETINGS[1] - dt.timedelta(days_before))).to_date()
    meetings = [day for day in MEETINGS if day > today + dt.timedelta(5)]
    truth = [[day, 0.04 - 0.0025 * i] for i, day in enumerate([*meetings, today + dt.timedelta(4000)])]
    true_curve, tenors = ok("BUILD", truth, "raw", "FORWARD", today), TENORS[:17]
    rates = table(
        "PRICE", true_curve, [["End", "Notional", "Convention"], *([tenor, 1, "SOFR"] for tenor in tenors)]
    )["Par"]
    days = [[today + dt.timedelta(i) for i in range(150)]]
    options = f"meetings={ok('DATA', [[MEETINGS[0], *meetings]])}"
    for noise, tolerance in ((0, 1e-10), (1e-5, 5e-4)):
        rows = [
            [tenor, rate + noise * (-1) ** i]
            for i, (tenor, rate) in enumerate(zip(tenors, rates, strict=True))
        ]
        near(ok("FWD", sofr("raw", rows, options, today), days), ok("FWD", true_curve, days), tolerance)


@pytest.mark.parametrize("days_before", [0, 1, 2, 3])
def test_a_curve_builds_on_the_days_before_a_meeting(days_before):
    curve = sofr(options=f"meetings={ok('DATA', [MEETINGS])}", date=MEETINGS[0] - dt.timedelta(days_before))
    near(table("NODES", curve)["Error (bp)"], 0, 1e-8)


def test_quotes_that_magnify_noise_are_flagged():
    assert "moves the forward near 10.0" in notes(sofr("raw", [["10Y", 0.04], ["10Y1W", 0.04]]), "Warning")[0]
