"""Floating-rate notes in a book, against QuantLib's legs."""

import pytest
import QuantLib as ql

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


def test_with_no_spread_a_new_floater_is_worth_its_face_at_issue():
    oracle.value_on(TODAY)
    rate, row = Rate("USD-SOFR"), floater(Issue="2026-09-17", Spread=0)
    new = priced(rate.curve, row)
    near(new.values, 1e8 * rate.theirs.discount(day("2026-09-17")), CENT)
    near(new.par, 0, 1e-13)
    near(flows(rate.curve, row, "principal")["Amount"], [1e8], 0)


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
        {"Spread": None, "Margin (bp)": 45},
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
