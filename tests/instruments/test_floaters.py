"""Floating-rate notes in a book and in a list, against QuantLib's legs."""

import pytest
import QuantLib as ql
from scipy.optimize import brentq

from tests import oracle
from tests.instruments.desks import CENT, Rate, accrued, check_reports, day, flows, priced
from tests.samples import TODAY
from tests.sheet import near, ok, reason, table, trade

LIFE = ("2025-03-17", "2030-03-17")


@pytest.fixture(scope="module")
def rates():
    oracle.value_on(TODAY)
    return {name: Rate(name) for name in ("USD-SOFR", "EUR-EURIBOR3M")}


def floater(**terms):
    row = {"Type": "floater", "Issue": LIFE[0], "Maturity": LIFE[1], "Spread": "45bp", "Notional": 1e8}
    return row | {"Frequency": "3M"} | {name.replace("_", " "): cell for name, cell in terms.items()}


@pytest.mark.parametrize(
    ("name", "ours", "theirs"),
    [
        ("EUR-EURIBOR3M", {}, {}),
        ("EUR-EURIBOR3M", {"Day_count": "ACT/365F"}, {"day_count": oracle.ACT365}),
        ("USD-SOFR", {}, {"paymentLag": 0}),
        ("USD-SOFR", {"Payment_lag": 2}, {"paymentLag": 2}),
        ("USD-SOFR", {"Lookback": 5}, {"paymentLag": 0, "lookbackDays": 5}),
        ("USD-SOFR", {"Averaging": True}, {"paymentLag": 0, "averagingMethod": ql.RateAveraging.Simple}),
    ],
)
def test_a_floater_is_its_coupons_and_its_principal(name, ours, theirs):
    oracle.value_on(TODAY)
    rate = Rate(name)
    leg = rate.floating(*LIFE, months=3, spread=0.0045, **theirs)
    held = priced(rate.curve, floater(**ours), floater(**ours) | {"Issue": None, "Direction": "sell"})
    value = rate.value([*leg, ql.SimpleCashFlow(1e8, leg[-1].date())])
    near(held.values, [value, -value], CENT)
    near(held.accrued, [accrued(leg), -accrued(leg)], CENT)
    coupons = [each.amount() for each in leg if not each.hasOccurred()]
    near(flows(rate.curve, floater(**ours), "float")["Amount"], coupons, CENT)


def test_with_no_spread_a_new_floater_is_worth_its_face_at_issue():
    oracle.value_on(TODAY)
    rate, row = Rate("USD-SOFR"), floater(Issue="2026-09-17", Spread=0)
    new = priced(rate.curve, row)
    near(new.values, 1e8 * rate.theirs.discount(day("2026-09-17")), CENT)
    near(new.par, 0, 1e-13)
    near(flows(rate.curve, row, "principal")["Amount"], [1e8], 0)
    by_tenor = priced(rate.curve, floater(Issue=None, Maturity="3Y", Spread=0))
    near(by_tenor.values, 1e8 * rate.theirs.discount(day("2026-07-23")), CENT)


@pytest.mark.parametrize("name", ["USD-SOFR", "EUR-EURIBOR3M"])
def test_its_reports_agree(rates, name):
    rows = floater(), floater(Issue="2026-09-02", Direction="sell")
    check_reports(rates[name].curve, *rows, is_free_at_par=False)
    held = priced(rates[name].curve, rows[0])
    at_par = priced(rates[name].curve, floater(Spread=f"{held.par[0]:.14%}"))
    near(at_par.values - at_par.accrued, 1e8, CENT)


@pytest.mark.parametrize(
    "words",
    [
        {"Type": "FRN"},
        {"Type": "Floating Rate Note"},
        {"Type": "Floating rate bond", "Index": "SOFR"},
        {"Type": "bond", "Index": "SOFR"},
        {"Type": "Bond", "Coupon type": "Floating"},
        {"Type": "bond", "Spread": None, "Index": "SOFR + 45bp"},
        {"Spread": None, "Quoted margin (bp)": 45},
        {"Frequency": None, "Float frequency": "quarterly"},
    ],
    ids=str,
)
def test_other_ways_to_say_it(rates, words):
    curve = rates["USD-SOFR"].curve
    near(ok("PV", curve, trade(**floater() | words)), ok("PV", curve, trade(**floater())), 1e-6)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ({"Spread": None}, "give a spread"),
        ({"Spread": None, "Index": "SOFR", "Coupon": "4.3%"}, "give a spread"),
        ({"Floor": "0%"}, "floor"),
        ({"Index": "Euribor 3M"}, "EUR"),
        ({"Index": "13-week T-bill"}, "T-bill"),
        ({"Convention": "UST"}, "UST"),
        ({"Amortisation": "linear"}, "one notional"),
        ({"Type": "bond", "Index": "SOFR", "Rate": "4%"}, "floater"),
    ],
    ids=str,
)
def test_what_a_floater_cannot_be(rates, words, cause):
    message = reason("PV", rates["USD-SOFR"].curve, trade(**floater() | words))
    assert cause in message
    assert "row 2" in message


def test_a_current_coupon_is_warned_of(rates):
    found = table("CHECK", rates["USD-SOFR"].curve, trade(**floater(Coupon="4.3%")))
    assert (found["Level"][0], found["Where"][0]) == ("warning", "trades, row 2 (1), Coupon")


def test_a_floater_is_no_quote():
    assert "floater" in reason("BUILD", trade(Type="FRN", Maturity="2Y", Price=100.1), None, "UST", TODAY)


def listed(**terms):
    return {name: cell for name, cell in floater(**terms).items() if name != "Notional"}


def rows_of(*rows):
    headers = list(dict.fromkeys(name for each in rows for name in each))
    return [headers, *([each.get(name) for name in headers] for each in rows)]


@pytest.mark.parametrize("name", ["USD-SOFR", "EUR-EURIBOR3M"])
def test_a_seasoned_floater_in_a_list(name):
    oracle.value_on(TODAY)
    rate, settles = Rate(name), day("2026-07-22" if name == "USD-SOFR" else "2026-07-23")
    lag = {"paymentLag": 0} if name == "USD-SOFR" else {}
    leg = [each for each in rate.floating(*LIFE, months=3, spread=0.0045, **lag) if each.date() > settles]
    coupons = list(map(ql.as_floating_rate_coupon, leg))
    ours = table("BONDS", rate.curve, trade(**listed(Price=99.2)))
    interest = coupons[0].accruedAmount(settles) / 1e6
    near([ours["Accrued"], ours["Dirty"]], [[interest], [99.2 + interest]], 1e-9)

    def miss(margin, has_index):
        factor, value, since = 1.0, 0.0, settles
        for each in coupons:
            index = rate.theirs.discount(since) / rate.theirs.discount(each.date()) - 1
            factor /= 1 + index * has_index + margin * (each.date() - since) / 360
            value, since = value + factor * each.amount() / 1e6, each.date()
        return value + 100 * factor - 99.2 - interest

    near(ours["Discount margin (bp)"], 1e4 * brentq(miss, 0, 0.1, (True,)), 1e-5)
    near(ours["Yield"], brentq(miss, 0, 0.1, (False,)), 1e-9)
    spread = ql.ZeroSpreadedTermStructure(rate.theirs, ql.makeQuoteHandle(ours["Z-spread (bp)"][0] / 1e4))
    paid = [*leg, ql.SimpleCashFlow(1e8, leg[-1].date())]
    value = sum(each.amount() * spread.discount(each.date()) for each in paid) / spread.discount(settles)
    near(value / 1e6, ours["Dirty"], 1e-8)
    near(ours["ASW (bp)"], ours["Discount margin (bp)"], 2)
    # Its risk to rates runs only to the next reset.
    near(ours["Duration"], 0 if name == "USD-SOFR" else (leg[0].date() - settles) / 365, 0.03)


@pytest.mark.parametrize(
    "terms", [{}, {"Averaging": True}, {"Lookback": 5}, {"Day_count": "30/360"}], ids=str
)
def test_at_par_on_a_reset_date_the_discount_margin_is_the_spread(rates, terms):
    row = listed(Settlement="2026-09-17", Price=100, **terms)
    near(table("BONDS", rates["USD-SOFR"].curve, trade(**row))["Discount margin (bp)"], 45, 1e-6)


def test_only_a_list_with_a_floater_has_its_column(rates):
    curve = rates["USD-SOFR"].curve
    fixed = {"Id": "T 4", "Maturity": "2030-05-15", "Coupon": "4%", "Convention": "UST", "Price": 99}
    note = listed(Id="note", Index="SOFR", Convention="USD-CORP", Price=100.1, Yield="4.4%")
    alone, both = ok("BONDS", curve, rows_of(fixed)), ok("BONDS", curve, rows_of(note, fixed))
    assert both[0] == [*alone[0], "Discount margin (bp)"]
    assert both[2] == [*alone[1], None]
    assert both[1][1:] == ok("BONDS", curve, rows_of(listed(Price=100.1)))[1][1:]
    near(table("BONDS", curve, rows_of(listed()))["Discount margin (bp)"], 0, 1e-6)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ({"Index": "Euribor 3M"}, "EUR"),
        ({"Index": "13-week T-bill"}, "T-bill"),
        ({"Yield": "4.4%"}, "price"),
        ({"Spread": None, "Type": None, "Id": "T FRN 30", "Coupon": "4.3%"}, "give a spread"),
        ({"Discount margin": 50}, "cannot give a price"),
        ({"Floor": "0%"}, "Floor"),
        ({"Cap": "6%"}, "Cap"),
        ({"Maturity": "2026-07-22"}, "matured"),
    ],
    ids=str,
)
def test_what_a_listed_floater_cannot_be(rates, words, cause):
    message = reason("BONDS", rates["USD-SOFR"].curve, trade(**listed() | words))
    assert cause in message
    assert "row 2" in message


def test_a_listed_floater_needs_a_curve():
    assert "needs a curve" in reason("BONDS", TODAY, trade(**listed(Price=100)))
