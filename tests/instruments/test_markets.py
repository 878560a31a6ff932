"""What is particular to a market. The terms that all have are compared with QuantLib in test_swaps.py."""

import datetime as dt

import pytest
import QuantLib as ql

from tests import oracle
from tests.instruments.test_swaps import LONG, same_discount_factors
from tests.samples import TODAY, quotes
from tests.sheet import near, notes, ok, reason, serial, table, trade

LIBOR = oracle.MARKETS["USD-LIBOR3M"]


def test_a_libor_curve_after_it_ceased_has_a_warning():
    last, later = (
        ok("BUILD", quotes(LONG), "raw", "USD-LIBOR3M", dt.date(2023, *day)) for day in ((6, 30), (7, 3))
    )
    assert not notes(last, "Warning")
    assert "ceased after 2023-06-30" in notes(later, "Warning")[0]


def test_libor_counts_spot_in_london():
    index = LIBOR.index()
    for day in oracle.LONDON.businessDayList(ql.Date(20, 5, 2019), ql.Date(10, 7, 2019)):
        handle = ok("BUILD", [["2Y", 0.02]], "raw", "USD-LIBOR3M", day.to_date())
        assert notes(handle, "Spot") == [index.valueDate(day).ISO()]


def test_libor_fixes_on_a_new_york_holiday():
    handle = ok("BUILD", quotes(LONG), "raw", "USD-LIBOR3M", dt.date(2019, 8, 1))
    swap = trade(Start=dt.date(2019, 7, 8), End="5Y", Rate=0.02, Notional=1e8)
    assert "fixing for 2019-07-04 is missing" in reason("PV", handle, swap)


def test_a_libor_curve_of_a_deposit_eurodollar_futures_and_swaps():
    today = dt.date(2019, 2, 26)
    oracle.value_on(today)
    futures = {"H9": 97.39, "M9": 97.40, "U9": 97.42, "Z9": 97.38, "H0": 97.47}
    swaps = [["2Y", 0.0259], ["5Y", 0.0253], ["10Y", 0.0266]]
    helpers = [
        ql.DepositRateHelper(0.0263, LIBOR.index()),
        *(ql.FuturesRateHelper(price, ql.IMM.date(code), LIBOR.index()) for code, price in futures.items()),
        *(LIBOR.helper(tenor, ql.SimpleQuote(rate)) for tenor, rate in swaps),
    ]
    rows = [
        ["US0003M Index", 0.0263],
        *([f"ED{code} Comdty", price] for code, price in futures.items()),
        *([f"USSW{tenor[:-1]} Curncy", rate] for tenor, rate in swaps),
    ]
    handle = ok("BUILD", rows, "raw", None, today)
    assert notes(handle, "Convention") == ["USD-LIBOR3M"]
    same_discount_factors(handle, oracle.bootstrap(helpers))


def test_a_eurodollar_future_is_no_sofr_future():
    rows = [["EDZ6", 96.4], ["5Y", 0.036]]
    assert "is on USD-LIBOR3M, not USD-SOFR" in reason("BUILD", rows, None, "USD-SOFR", TODAY)


@pytest.mark.parametrize("name", ["AUD-BBSW3M", "NZD-BKBM3M"])
def test_bank_bill_rates_fix_on_the_day_that_they_start(name):
    handle = ok("BUILD", quotes(LONG), "raw", name, dt.date(2026, 7, 21))
    swap = trade(Start=dt.date(2026, 7, 16), End="2Y", Rate=0.04, Notional=1e8)
    assert "fixing for 2026-07-16 is missing" in reason("PV", handle, swap)


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("AUD-BBSW3M", "IRZ6"),
        ("AUD-BBSW3M", "Z6"),
        ("AUD-BBSW6M", "FUT2"),
        ("AUD-BBSW3M", dt.date(2026, 12, 10)),
        ("NZD-BKBM3M", "BBZ6"),
        ("NZD-BKBM3M", "Dec-26"),
    ],
)
def test_bank_bill_futures_are_refused(name, label):
    rows = [["Type", "Tenor", "Quote"], ["future", label, 96.1], ["swap", "3Y", 0.04]]
    assert "bank-bill futures" in reason("BUILD", rows, None, name, TODAY)


def test_an_australian_imm_swap_needs_its_dates():
    handle = ok("BUILD", quotes(LONG), "raw", "AUD-BBSW3M", TODAY)
    assert "Start and End dates" in reason("PV", handle, trade(Start="Z6", End="2Y", Rate=0.04, Notional=1))


def test_the_two_bbsw_curves_together():
    """Quarterly quotes are on one curve, and semi-annual ones on the other."""
    three, six = (oracle.MARKETS[f"AUD-BBSW{months}M"] for months in (3, 6))
    oracle.value_on(TODAY)
    discount = oracle.MARKETS["AUD-AONIA"].curve(quotes(LONG, level=-0.002))[0]
    aonia = ok("BUILD", quotes(LONG, level=-0.002), "raw", "AUD-AONIA", TODAY)
    for market, name, tenors in ((three, "AUD 3M", LONG[:3]), (six, "AUD 6M", LONG[3:])):
        handle = ok("BUILD", quotes(tenors), "raw", name, TODAY, f"discount={aonia}")
        start, end = ql.Date(15, 1, 2027), ql.Date(15, 1, 2029)
        swap = market.swap(start, end, 0.035, market.curve(quotes(tenors), discount)[0], discount)
        ours = trade(Start=start.to_date(), End=end.to_date(), Rate=0.035, Notional=1e8)
        near(ok("PV", handle, ours), swap.NPV(), 0.01)


def test_a_trade_can_roll_within_the_half_month():
    handle = ok("BUILD", quotes(LONG), "raw", "AUD-BBSW3M", TODAY)
    swap = {"Start": dt.date(2027, 2, 15), "End": "1Y", "Rate": 0.04, "Notional": 1}
    usual = table("CASHFLOWS", handle, trade(**swap))
    halved = table("CASHFLOWS", handle, trade(**swap, **{"Business day convention": "half month"}))
    assert (usual["End"][0], halved["End"][0]) == (serial(dt.date(2027, 5, 17)), serial(dt.date(2027, 5, 14)))
