"""Odd first coupons, each bond market, and CURVE_BONDS, against QuantLib and published figures."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql

import curvecore
from tests import oracle
from tests.samples import FEW_TENORS, TODAY, quotes
from tests.sheet import near, ok, reason, serial, sofr, table, trade

US = ql.UnitedStates(ql.UnitedStates.GovernmentBond)
# Calendar, settlement days, months between coupons, and how often the yield compounds.
TERMS = {
    "UST": (US, 1, 6, ql.Semiannual),
    "USD-CORP": (US, 1, 6, ql.Semiannual),
    "BUND": (oracle.TARGET, 2, 12, ql.Annual),
    "OAT": (oracle.TARGET, 2, 12, ql.Annual),
    "BTP": (oracle.TARGET, 2, 6, ql.Annual),
}
HEADERS = ["Coupon", "Maturity", "Issue", "First Coupon", "Convention", "Price"]


def new_issues(name, seed, count=24, payment=ql.Unadjusted):
    """Bonds in their first period, which is short or long. A quarter of the governments pay on month ends."""
    random, (calendar, lag, months, _) = np.random.default_rng(seed), TERMS[name]
    today = oracle.random_day(random, calendar)
    oracle.value_on(today)
    lag = 1 if today >= dt.date(2027, 10, 11) else lag
    rows, bonds = [], []
    for i in range(count):
        first = oracle.date(today) + int(random.integers(10, 30 * months))
        on_ends = i % 4 == 0 and name != "USD-CORP"
        first = (
            ql.Date.endOfMonth(first)
            if on_ends
            else ql.Date(min(first.dayOfMonth(), 27), first.month(), first.year())
        )
        maturity = first + ql.Period(months * int(random.integers(2, 40)), ql.Months)
        maturity = ql.Date.endOfMonth(maturity) if on_ends else maturity
        issue = oracle.date(today) - int(random.integers(0, 28 * months))
        schedule = ql.Schedule(
            issue,
            maturity,
            ql.Period(months, ql.Months),
            ql.NullCalendar(),
            ql.Unadjusted,
            ql.Unadjusted,
            ql.DateGeneration.Backward,
            on_ends,
            first,
        )
        count = (
            ql.Thirty360(ql.Thirty360.BondBasis)
            if name == "USD-CORP"
            else ql.ActualActual(ql.ActualActual.ISMA, schedule)
        )
        coupon = int(random.integers(4, 60)) / 800
        bonds.append(
            (ql.FixedRateBond(lag, 100, schedule, [coupon], count, payment, 100, issue, calendar), count)
        )
        rows.append(
            [
                f"{100 * coupon}%",
                maturity.to_date(),
                issue.to_date(),
                first.to_date(),
                name,
                float(random.uniform(90, 110)),
            ]
        )
    return today, rows, bonds


@pytest.mark.parametrize("name", TERMS)
@pytest.mark.parametrize("seed", range(3))
def test_price_yield_and_risk(name, seed):
    today, rows, bonds = new_issues(name, seed)
    ours, frequency = table("BONDS", today, [HEADERS, *rows]), TERMS[name][3]
    for i, (bond, count) in enumerate(bonds):
        rate = ql.InterestRate(ours["Yield"][i], count, ql.Compounded, frequency)
        assert ours["Settle"][i] == serial(bond.settlementDate().to_date())
        near(ours["Accrued"][i], bond.accruedAmount(), 1e-11)
        near(rows[i][-1], ql.BondFunctions.cleanPrice(bond, rate), 1e-9)
        near(ours["Duration"][i], ql.BondFunctions.duration(bond, rate, ql.Duration.Modified), 1e-9)
        near(ours["Convexity"][i], ql.BondFunctions.convexity(bond, rate), 1e-8)
    by_yield = [[*row[:-1], rate] for row, rate in zip(rows, ours["Yield"], strict=True)]
    near(
        table("BONDS", today, [[*HEADERS[:-1], "Yield"], *by_yield], "units=decimal")["Clean"],
        ours["Clean"],
        1e-9,
    )
    assert np.isnan(ours["ASW (bp)"]).all()


@pytest.mark.parametrize("name", ["BUND", "OAT", "BTP"])
def test_spreads_and_books(name):
    today, rows, bonds = new_issues(name, 4, 12, ql.Following)
    market = oracle.MARKETS["EUR-EURIBOR6M"]
    curve, (theirs, _) = (
        ok("BUILD", quotes(FEW_TENORS[2:]), "raw", "EUR-EURIBOR6M", today),
        market.curve(quotes(FEW_TENORS[2:])),
    )
    ours = table("BONDS", curve, [HEADERS, *rows])
    held = table("PRICE", curve, [[*HEADERS[:-1], "Notional"], *([*row[:-1], 100] for row in rows)])
    for i, (bond, _) in enumerate(bonds):
        bond.setPricingEngine(ql.DiscountingBondEngine(theirs))
        near(held["PV"][i], bond.NPV(), 1e-9)
        near(
            held["Accrued"][i], ql.CashFlows.accruedAmount(bond.cashflows(), False, oracle.date(today)), 1e-11
        )
        spread = ql.ZeroSpreadedTermStructure(theirs, ql.makeQuoteHandle(ours["Z-spread (bp)"][i] / 1e4))
        spread.enableExtrapolation()
        near(ql.BondFunctions.cleanPrice(bond, spread), rows[i][-1], 1e-8)
        floating = market.schedule(bond.settlementDate(), bond.maturityDate(), 6)
        # It settles the next day, so its asset swap would have fixed yesterday. The curve's rate stands in.
        index, (start, end) = market.index(theirs), list(floating)[:2]
        forward = (theirs.discount(start) / theirs.discount(end) - 1) * 360 / (end - start)
        index.clearFixings()
        index.addFixing(index.fixingDate(start), forward)
        swap = ql.AssetSwap(True, bond, rows[i][-1], index, 0.0, floating, oracle.ACT360, True)
        swap.setPricingEngine(ql.DiscountingSwapEngine(theirs))
        # QuantLib keeps the two principals, which cancel only if they are paid on one day.
        if floating[len(floating) - 1] == bond.cashflows()[-1].date():
            near(ours["ASW (bp)"][i], 1e4 * swap.fairSpread(), 1e-6)


def test_the_i_spread_of_a_bond_that_ends_with_a_swap():
    curve = sofr()
    ours = table("BONDS", curve, trade(Coupon="4%", Maturity="2031-07-23", Convention="UST", Price=99))
    near(ours["I-spread (bp)"], 1e4 * (ours["Yield"] - ok("PAR", curve, "5Y")), 1e-8)


def test_dv01_and_duration_are_the_slope_of_the_price():
    for name in (*TERMS, "JGB", "GILT"):
        rows = [
            ["Coupon", "Maturity", "Convention", "Yield"],
            *(
                ["2%", day, name, rate]
                for day in ("2026-11-20", "2036-06-20")
                for rate in (0.0299, 0.03, 0.0301)
            ),
        ]
        ours = table("BONDS", TODAY, rows)
        down, mid, up = ours["Dirty"].reshape(2, 3).T
        near(ours["DV01"][1::3], (down - up) / 2, 1e-7)
        near(ours["Convexity"][1::3], (down - 2 * mid + up) / mid * 1e8, 1e-4)


@pytest.mark.parametrize(
    ("issue", "first", "today", "maturity", "coupon", "accrued"),
    [
        ("1985-07-02", "1986-02-15", "1985-11-01", "2005-08-15", "10.75%", 3.672798),
        ("1988-10-15", "1989-06-15", "1988-11-14", "1994-12-15", "9.75%", 0.825820),
    ],
)
def test_the_treasurys_own_long_first_coupons(issue, first, today, maturity, coupon, accrued):
    """31 CFR 356, appendix B."""
    curve = ok("BUILD", [[1, 9], [30, 9]], "raw", "ZERO", today)
    near(table("BOND", curve, coupon, maturity, 100.0, "UST", issue, first)["Accrued"], accrued, 2e-6)


def test_a_jgb_has_equal_coupons_and_a_simple_yield():
    ours = table(
        "BONDS", "2027-03-01", trade(Coupon="0.8%", Maturity="2032-06-20", Convention="JGB", Price=97)
    )
    days = (dt.date(2032, 6, 20) - dt.date(2027, 3, 2)).days - 2
    near(ours["Yield"], (0.8 + 3 * 365 / days) / 97, 1e-14)
    near(ours["Accrued"], 0.8 * 72 / 365, 1e-14)
    curve = ok("BUILD", quotes(), "raw", "JPY-TONA", TODAY)
    flows = table("CASHFLOWS", curve, trade(Coupon="0.8%", End="2028-06-20", Convention="JGB", Face=100))
    near(flows["Amount"], [0.4] * 4 + [100], 1e-13)


@pytest.mark.parametrize("name", ["UST", "BUND", "BTP"])
def test_a_curve_of_new_issues_reprices_them(name):
    today, rows, _ = new_issues(name, 1, 5)
    rows = [[*row[:-1], 0.03 + 1e-4 * i] for i, row in enumerate(rows)]
    prices = table("BONDS", today, [[*HEADERS[:-1], "Yield"], *rows])["Clean"]
    quoted = [[*HEADERS[:4], "Price"], *([*row[:4], price] for row, price in zip(rows, prices, strict=True))]
    curve = ok("BUILD", quoted, "raw", name, today)
    near(table("BONDS", curve, [HEADERS[:4], *(row[:4] for row in rows)])["Clean"], prices, 1e-9)
    near(
        table("NODES", ok("BUILD", ok("READ", curve), "raw", name, today))["DF"],
        table("NODES", curve)["DF"],
        1e-13,
    )


PLAIN = {"Id": "A", "Coupon": "4.25%", "Maturity": "2034-05-15", "Convention": "UST", "Price": 99.5}


def bonds(changes, curve=TODAY):
    return curve, trade(**{name: cell for name, cell in (PLAIN | changes).items() if cell is not None})


@pytest.mark.parametrize(
    "typed",
    [
        {"Coupon": None, "Cpn (%)": 4.25},
        {"Maturity": None, "Redemption Date": "15 May 2034"},
        {"Price": None, "Clean Px": "99-16"},
        {"Convention": None, "Type": "Treasury"},
        {"Price": None, "Bid": 99.25, "Ask": 99.75},
        {"Price": None, "Dirty Price": 99.5 + 2.125 * 68 / 184},
        {"Id": None, "Description": "A", "Rating": "AA", "Z-spread": 12.0, "Callable": "No", "Yield": 4.32},
        {"Settlement Date": "2026-07-22", "Currency": "USD", "Type": "Note", "Frequency": 2.0},
    ],
    ids=str,
)
def test_lists_as_desks_keep_them(typed):
    ours, plain = (ok("BONDS", *bonds(each))[1] for each in (typed, {}))
    assert ours == pytest.approx(plain, abs=1e-12)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"Convention": None}, "no convention"),
        ({"Convention": "USD-SOFR"}, "for swaps"),
        ({"Price": None}, "no price or yield"),
        ({"Price": None, "Bid": 99.0}, "only one"),
        ({"Price": None, "Level": 99.0}, "columns=Level:Price"),
        ({"Yield": "5%"}, "disagree"),
        ({"Maturity": "2026-07-22"}, "matures"),
        ({"First Coupon": "2026-11-15"}, "issue date"),
        ({"Issue": "2026-07-01", "First Coupon": "2026-12-01"}, "2026-12-01"),
        ({"Type": "TIPS"}, "inflation"),
        ({"Type": "Bill"}, "no plain bond"),
        ({"Call Date": "2030-05-15"}, "ignore=Call Date"),
        ({"Currency": "EUR"}, "EUR"),
        ({"Coupon": 0.1, "Convention": "JGB"}, "% sign"),
        ({"Price": None, "Bid": 4.31, "Ask": 4.3}, "looks like a yield"),
        ({"Price": None, "Mark": 99.5}, "columns=Mark:Price"),
        ({"Price": "n/a"}, "leave it blank"),
        ({"Dirty Price": 105.0}, "disagree"),
        ({"Price Type": "Dirty"}, "Dirty price"),
        ({"Coupon Type": "Floating"}, "give a spread"),
        ({"Description": "OATei 0.1 07/25/31"}, "inflation"),
        ({"Coupon Schedule": "2030-05-15:5%"}, "plain bond"),
        ({"Redemption Price": 102.0}, "redeemed at 100"),
        ({"Settlement Days": 3.0}, "Settlement date"),
        ({"Settle": "2026-07-01"}, "before the valuation date"),
    ],
    ids=str,
)
def test_a_bond_that_cannot_be_priced_is_refused_by_row(typed, words):
    message = reason("BONDS", *bonds(typed))
    assert "row 2 (A)" in message
    assert words in message


def test_from_python():
    frame, curve = pd.DataFrame([PLAIN]), curvecore.Curve(quotes(), None, "USD-SOFR", TODAY)
    assert curvecore.bonds(TODAY, frame)["Settle"][0] == pd.Timestamp("2026-07-22")
    near(
        curve.bonds(frame)["Z-spread (bp)"],
        curve.bond("4.25%", "2034-05-15", 99.5, "UST")["Z-spread (bp)"],
        1e-12,
    )


def test_a_eurex_conversion_factor():
    """The factor is the clean price at 6% on the delivery day. Eurex gives 0.685182 for 12 September 2022."""
    bund = [[*HEADERS[:-1], "Yield"], ["1.7%", "2032-08-15", "2022-07-08", "2023-08-15", "BUND", "6%"]]
    near(table("BONDS", "2022-09-08", bund)["Clean"], 68.5182, 5e-5)


def test_a_coupon_of_a_tenth_is_never_taken_for_ten_percent_in_yen():
    curve = ok("BUILD", [["5Y", "1.2%"]], "raw", "JPY-TONA", TODAY)
    listed = [["Coupon", "Maturity", "Price"], [0.1, "2031-03-20", 95.0]]
    for arguments in (
        ("BOND", curve, 0.1, "2031-03-20", 95.0, "JGB"),
        ("BUILD", listed, "raw", "JGB", TODAY),
        ("PV", curve, trade(Coupon=0.1, End="2031-03-20", Convention="JGB", Face=1e6)),
    ):
        assert "could be percent or a decimal" in reason(*arguments)


@pytest.mark.parametrize("today", ["2026-03-02", "2026-07-21", "2026-07-30", "2028-03-30", "2026-10-29"])
def test_a_corporate_that_pays_on_month_ends(today):
    ours = table("BONDS", today, trade(Coupon="4%", Maturity="2030-08-31", Convention="USD-CORP", Price=100))
    settles = ql.Date(int(ours["Settle"][0]))
    last = ql.Date.endOfMonth(ql.Date(1, 8 if settles.month() > 8 else 2, settles.year()))
    near(ours["Accrued"], 4 * ql.Thirty360(ql.Thirty360.USA).yearFraction(last, settles), 1e-13)
