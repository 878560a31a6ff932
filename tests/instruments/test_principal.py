"""Principal on cross-currency swaps, notionals that change, and deals that have one leg."""

from dataclasses import replace

import numpy as np
import pytest
import QuantLib as ql

from addin.functions.convert import market_of
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.pricing.portfolio import Portfolio
from curvecore.pricing.steps import Steps
from curvecore.reports.cashflows import cashflows
from tests import fx_oracle, fx_samples, oracle
from tests.fx_samples import pair_curve
from tests.instruments.desks import CENT, Rate, accrued, book_of, check_reports, day, flows, priced, swap
from tests.samples import TODAY
from tests.sheet import near, ok

LIFE = "2026-09-16", "2028-09-16"
SIZES = [1e8, 1e8, 9e7, 9e7, 1.2e8, 6e7, 6e7, 2e7]
EXCHANGES = ["both", "final", "initial", "none"]


def both(pair="EURUSD", **more):
    """Our curve, and QuantLib's."""
    oracle.value_on(TODAY)
    rows = [
        *(["fx_swap", *row] for row in fx_oracle.PairMarket.points(pair)),
        *(["xccy", *row] for row in fx_samples.basis(pair)),
    ]
    dollars = ok("BUILD", fx_samples.rates(), "raw", "USD-SOFR", TODAY, "fixing_calendar=USNY")
    return pair_curve(ok, pair, **{"dollars": dollars, "rows": rows} | more), fx_oracle.PairMarket(pair)


def xccy(life=LIFE, **terms):
    return swap(*life, **{"type": "xccy", "rate": None, "spread": "-20bp", "direction": "receive"} | terms)


def lent(sizes, exchange):
    """What a lender receives on each date of the schedule."""
    amounts = -np.diff([0, *sizes, 0]) * (exchange != "none")
    amounts[[0, -1]] *= exchange != "final", exchange != "initial"
    return amounts


def expected(pair, sizes, exchange, *, struck=None, rates=None):
    """The euro leg is received. With no `struck` rate, each period's dollars are at its forward."""
    schedule, lag = pair.schedule(*map(day, LIFE)), {"paymentCalendar": pair.calendar, "paymentLag": 2}
    dollar_sizes = [
        size * (struck or pair.dollars_per_unit(start)) for size, start in zip(sizes, schedule, strict=False)
    ]
    own = (
        ql.FixedRateLeg(schedule, oracle.ACT360, sizes, rates, **lag)
        if rates
        else ql.OvernightLeg(sizes, schedule, pair.index, spreads=[-0.002], **lag)
    )

    def value(leg, amounts, curve):
        principal = sum(
            amount * curve.discount(date)
            for amount, date in zip(lent(amounts, exchange), schedule, strict=True)
        )
        return principal + ql.CashFlows.npv(leg, curve, False)

    dollars = ql.OvernightLeg(dollar_sizes, schedule, pair.sofr, **lag)
    return value(own, sizes, pair.curve) * pair.dollars_per_unit(pair.today) - value(
        dollars, dollar_sizes, pair.dollars
    )


CONSTANT = {"USD Notional": 1.1e8, "Resets": False}


@pytest.mark.parametrize("exchange", EXCHANGES)
@pytest.mark.parametrize("struck", [1.1, None])
@pytest.mark.parametrize(
    ("terms", "sizes"),
    [
        ({}, [1e8] * 8),
        ({"notional_schedule": SIZES}, SIZES),
        ({"amortisation": "linear"}, np.linspace(1e8, 0, 9)[:-1].tolist()),
    ],
)
def test_each_exchange_of_principal(exchange, struck, terms, sizes):
    curve, pair = both()
    row = xccy(principal_exchange=exchange, **terms) | (CONSTANT if struck else {"Resets": True})
    near(priced(curve, row).values, expected(pair, sizes, exchange, struck=struck), CENT)
    amounts = lent(sizes, exchange)
    near(flows(curve, row, "EUR principal")["Amount"], amounts[amounts != 0], 1e-6)
    if struck:
        near(flows(curve, row, "USD principal")["Amount"], -struck * amounts[amounts != 0], 1e-6)
    check_reports(curve, row)


def test_a_schedule_leaves_the_other_trades_alone():
    curve, rows = both()[0], [xccy(notional_schedule=SIZES) | CONSTANT, xccy() | CONSTANT]
    near(priced(curve, *rows).values, [priced(curve, each).values[0] for each in rows], 1e-6)


def test_a_fixed_leg_whose_rate_steps():
    (curve, pair), steps = both(), np.linspace(0.01, 0.045, 8).tolist()
    row = xccy(spread=None, rate="1%", rate_schedule=steps, notional_schedule=SIZES) | CONSTANT
    near(priced(curve, row).values, expected(pair, SIZES, "both", struck=1.1, rates=steps), CENT)
    near(flows(curve, row, "EUR fixed")["Rate"], steps, 0)
    check_reports(curve, row)


def test_both_legs_follow_the_slower_ones_repayments():
    curve = both()[0]
    row = xccy(spread=None, rate="3%", frequency="12M", amortisation="linear") | CONSTANT
    for terms, leg in (({}, "USD float"), ({"USD Rate": "4%", "USD Frequency": "3M"}, "USD fixed")):
        coupons = flows(curve, row | terms, leg)
        sizes = np.divide(coupons["Amount"], np.multiply(coupons["Rate"], coupons["Accrual"]))
        near(sizes, [-1.1e8] * 4 + [-0.55e8] * 4, 1e-5)
        near(flows(curve, row | terms, "USD principal")["Amount"], [1.1e8, -0.55e8, -0.55e8], 1e-6)


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        (
            {"spread": None, "rate": "3%", "frequency": "12M", "notional_schedule": SIZES},
            "2027-03-16, inside a period",
        ),
        ({"amortisation": "annuity"}, "an annuity needs one fixed Rate"),
        ({"notional_schedule": SIZES[:5]}, "5 values.*8 periods"),
    ],
)
def test_a_change_that_cannot_be_exchanged_is_refused(terms, words):
    with pytest.raises(CurveError, match=words):
        priced(both()[0], xccy(**terms) | CONSTANT)


def test_a_running_swap_exchanges_only_what_is_left():
    oracle.value_on(TODAY)
    curve = pair_curve(ok, "EURUSD", dollars=Rate("USD-SOFR").curve, own=Rate("EUR-ESTR", -0.01).curve)
    row = xccy(("2025-09-16", "2027-09-16"), notional_schedule=SIZES, compound_spread=True) | CONSTANT
    near(flows(curve, row, "EUR principal")["Amount"], [-3e7, 6e7, 4e7, 2e7], 1e-6)
    check_reports(curve, row | {"USD Spread": "50bp"})


def test_a_term_rate_leg_compounds_and_takes_its_own_fixing():
    curve, pair = both("AUDUSD")
    row = xccy(frequency="6M", spread="90bp", first_fixing=0.06) | {"USD Notional": 0.66e8, "Resets": True}
    with pytest.raises(CurveError, match=r"BBSW3M.*Compounding method"):
        priced(curve, row)
    resets = list(
        map(ql.as_floating_rate_coupon, ql.IborLeg([1.0], pair.schedule(*map(day, LIFE)), pair.index))
    )
    rates = np.array([0.06, *(each.rate() for each in resets[1:])]).reshape(-1, 2)
    years = np.array([each.accrualPeriod() for each in resets]).reshape(-1, 2)
    first, second = ((rates + 0.009) * years).T
    flat = row | {"Compounding method": "flat"}
    near(
        flows(curve, flat, "AUD float")["Amount"],
        1e8 * (first * (1 + rates[:, 1] * years[:, 1]) + second),
        CENT,
    )
    check_reports(curve, flat, flat | {"Compound spread": True, "USD Spread": "40bp"})


@pytest.mark.parametrize("is_fixed", [True, False])
@pytest.mark.parametrize(
    ("terms", "sizes"),
    [
        ({}, [1e8] * 8),
        ({"notional_schedule": SIZES}, SIZES),
        ({"amortisation": "linear"}, np.linspace(1e8, 0, 9)[:-1].tolist()),
    ],
)
def test_loans(is_fixed, terms, sizes):
    oracle.value_on(TODAY)
    rate, life = Rate("EUR-EURIBOR3M"), ("2026-02-16", "2028-02-16")
    interest = {} if is_fixed else {"rate": None, "spread": "80bp"}
    loan = swap(*life, type="loan", frequency="3M", **interest, **terms)
    book = book_of(rate.curve, loan)
    schedule, amounts = rate.schedule(*life), lent(sizes, "both")
    leg = (
        ql.FixedRateLeg(schedule, rate.market.fixed, sizes, [0.03])
        if is_fixed
        else ql.IborLeg(sizes, schedule, rate.index, spreads=[0.008])
    )
    ours = Portfolio(book, market_of(rate.curve))
    near(ours.values, rate.value([*leg, *map(ql.SimpleCashFlow, amounts, schedule)]), CENT)
    near(ours.accrued, accrued(leg), CENT)
    listed = [row[7] for row in cashflows(ours.market, book).rows() if row[1] == "principal"]
    near(listed, [each for each in amounts[2:] if each], 1e-6)


def test_a_deal_that_is_paid_in_one_sum_takes_no_notional_schedule():
    curve = ok("BUILD", [["5Y", "4%"]], "raw", "UST-PAR", TODAY)
    book = book_of(curve, swap(*LIFE, type="bond"))
    steps = Categorical.of([Steps((1.0, 1.0, 0.5, 0.5))])
    with pytest.raises(CurveError, match="paid in one sum"):
        Portfolio(replace(book, notional_steps=steps), market_of(curve))
