"""Legs that compound, and each leg's own terms on a basis swap."""

import datetime as dt
from itertools import pairwise

import numpy as np
import pytest
import QuantLib as ql

from addin.functions.convert import market_of
from curvecore.basics.errors import CurveError
from curvecore.risk.attribution import carry_and_roll
from tests import oracle
from tests.instruments.desks import CENT, Rate, accrued, book_of, check_reports, flows, priced, swap
from tests.sheet import near, ok

TODAY = dt.date(2026, 3, 12)
METHODS = ["flat", "straight", "spread exclusive"]
# Running in each of a year's resets, fixed but not begun, and forward.
LIVES = [
    ("2025-04-15", "2030-04-15"),
    ("2024-08-20", "2028-08-20"),
    ("2025-11-03", "2029-11-03"),
    ("2026-01-30", "2031-01-30"),
    ("2026-03-13", "2028-03-13"),
    ("2027-06-16", "2032-06-16"),
]


@pytest.fixture
def euros():
    oracle.value_on(TODAY)
    estr = Rate("EUR-ESTR", -0.004)
    three = Rate("EUR-EURIBOR3M", -0.002, f"discount={estr.curve}; basis_to={estr.curve}")
    return estr, three, Rate("EUR-EURIBOR6M", 0, f"discount={estr.curve}; basis_to={three.curve}")


def isda(
    rate, start, end, months, method, spread, day_count=None, rule=ql.DateGeneration.Backward, until=None
):
    """Each coupon, a reset at a time as the ISDA definitions have it; or its interest `until` a day."""
    resets = ql.IborLeg([1.0], rate.schedule(start, end, rule=rule), rate.index)
    day_count, coupons = day_count or rate.market.floating, []
    for first, last in pairwise(rate.schedule(start, end, months, rule)):
        total = simple = 0.0
        for each in map(ql.as_floating_rate_coupon, resets):
            if first <= each.accrualStartDate() < min(last, until or last):
                years = day_count.yearFraction(
                    each.accrualStartDate(), min(each.accrualEndDate(), until or last)
                )
                own = (1 + total) * each.rate() + {"flat": 1, "straight": 1 + total}.get(method, 0) * spread
                total, simple = total + own * years, simple + spread * years
        coupons.append(ql.SimpleCashFlow(1e8 * (total + simple * (method == "spread exclusive")), last))
    return coupons


def isda_accrued(*terms):
    today = oracle.date(TODAY)
    return sum(each.amount() for each in isda(*terms, until=today) if each.date() > today)


@pytest.mark.parametrize("day_count", [None, "30E/360"])
@pytest.mark.parametrize("months", [6, 12])
@pytest.mark.parametrize("method", METHODS)
def test_each_method_is_isdas(euros, method, months, day_count):
    estr, three, _ = euros
    terms = {"spread": "150bp", "float_frequency": f"{months}M", "compounding_method": method}
    trades = [swap(*life, **terms, float_day_count=day_count) for life in LIVES]
    ours, own = priced(three.curve, *trades), (months, method, 0.015, day_count and oracle.EUROBOND)
    near(ours.values, [estr.value(three.fixed(*life), isda(three, *life, *own)) for life in LIVES], CENT)
    near(
        ours.accrued, [accrued(three.fixed(*life)) - isda_accrued(three, *life, *own) for life in LIVES], CENT
    )
    listed = flows(three.curve, trades[0], "float")
    left = [each for each in isda(three, *LIVES[0], *own) if not each.hasOccurred()]
    near(listed["Amount"], [-each.amount() for each in left], 1e-6)
    near(-1e8 * np.multiply(listed["Rate"], listed["Accrual"]), listed["Amount"], 1e-6)
    check_reports(three.curve, *trades)


@pytest.mark.parametrize(
    ("method", "spread"), [("straight", "rateSpreads"), ("spread exclusive", "couponSpreads")]
)
def test_against_quantlibs_multiple_resets(euros, method, spread):
    estr, three, _ = euros
    # QuantLib projects each reset over the index's own tenor, which on these dates is its period.
    life = "2025-06-17", "2027-06-17"
    leg = ql.MultipleResetsLeg(
        three.schedule(*life), three.index, 4, [1e8], oracle.ACT360, **{spread: [0.015]}
    )
    ours = priced(three.curve, swap(*life, spread="150bp", float_frequency="12M", compounding_method=method))
    near(ours.values, estr.value(three.fixed(*life), leg), CENT)


@pytest.mark.parametrize(("stub", "rule"), [("short_front", "Backward"), ("short_back", "Forward")])
def test_a_stub_compounds_with_the_rest(euros, stub, rule):
    estr, three, _ = euros
    life = "2025-12-05", "2028-10-20"
    trade = swap(*life, rate="0%", spread="90bp", stub=stub, float_frequency="12M", compounding_method="flat")
    leg = isda(three, *life, 12, "flat", 0.009, rule=getattr(ql.DateGeneration, rule))
    near(priced(three.curve, trade).values, -estr.value(leg), CENT)


@pytest.mark.parametrize("method", ["", *METHODS])
def test_a_zero_coupon_swap_with_a_spread(euros, method):
    estr, _, six = euros
    trades = [
        swap(*life, type="zero_coupon_swap", rate="0%", spread="80bp", compounding_method=method)
        for life in LIVES
    ]
    ours, own = priced(six.curve, *trades), (120, method or "spread exclusive", 0.008)
    near(ours.values, [-estr.value(isda(six, *life, *own)) for life in LIVES], CENT)
    near(ours.accrued, [-isda_accrued(six, *life, *own) for life in LIVES], CENT)
    check_reports(six.curve, *trades)


def test_carry_is_the_interest_that_accrues(euros):
    three = euros[1]
    trade = swap(*LIVES[0], rate="0%", spread="150bp", float_frequency="12M", compounding_method="flat")
    market = market_of(three.curve)
    carry, _ = carry_and_roll(book_of(three.curve, trade), market, market.today + 130)
    own = three, *LIVES[0], 12, "flat", 0.015
    by_then = sum(each.amount() for each in isda(*own, until=oracle.date(TODAY) + 130))
    near(carry, isda_accrued(*own) - by_then, CENT)


def test_what_changes_nothing_is_accepted(euros):
    estr, three, _ = euros
    plain = swap(*LIVES[0], spread="50bp")
    for curve, terms in (
        (three.curve, {"Compounding method": "flat"}),
        (three.curve, {"Compounding method": "flat", "Compound spread": True, "Float frequency": "3M"}),
        (estr.curve, {"Compounding method": "straight"}),
    ):
        near(priced(curve, plain | terms).values, priced(curve, plain).values, 1e-7)
    assert priced(three.curve, swap("2020-01-15", "2025-01-15", float_frequency="1M")).values == 0


def test_compound_spread_on_a_term_rate_is_straight(euros):
    yearly = swap(*LIVES[0], spread="50bp", float_frequency="12M")
    values = priced(
        euros[1].curve, yearly | {"Compound spread": True}, yearly | {"Compounding method": "straight"}
    ).values
    assert values[0] == pytest.approx(values[1], abs=1e-7)


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ({"float_frequency": "12M"}, "give its Compounding method"),
        ({"float_frequency": "3M", "compounding_method": "flat"}, "more often than it resets"),
        ({"float_frequency": "12M", "compounding_method": "flat", "compound_spread": True}, "drop one"),
        ({"index": "EUR-ESTR", "averaging": True, "compound_spread": True}, "averaged"),
    ],
)
def test_what_cannot_compound_is_refused(euros, terms, words):
    with pytest.raises(CurveError, match=f"row 3.*{words}"):
        priced(euros[2].curve, swap(*LIVES[0]), swap(*LIVES[0], **terms))


def test_a_zero_coupon_swap_has_no_float_frequency(euros):
    row = swap(*LIVES[0], float_frequency="12M", type="zero_coupon_swap")
    found = ok("CHECK", euros[2].curve, [list(row), list(row.values())])
    assert any(level == "warning" and "Float frequency" in where for level, where, _ in found)


OBSERVED = [
    ({}, {}),
    ({"lookback": 5}, {"lookbackDays": 5}),
    ({"lookback": 2, "observation_shift": True}, {"lookbackDays": 2, "applyObservationShift": True}),
    ({"lockout": 3}, {"lockoutDays": 3}),
]


def by_day(rate, start, end, spread, lookback=0, observation_shift=False, lockout=0):
    """A coupon's interest on one unit, with the spread in every day's rate."""
    calendar, count = rate.index.fixingCalendar(), rate.market.floating
    shift, delay = (lookback, 0) if observation_shift else (0, lookback)
    days = calendar.businessDayList(*(calendar.advance(each, -shift, ql.Days) for each in (start, end)))
    growth = np.prod(
        [
            1 + (rate.index.fixing(calendar.advance(min(one, days[-2 - lockout]), -delay, ql.Days)) + spread)
            * count.yearFraction(one, other)
            for one, other in pairwise(days)
        ]
    )  # fmt: skip
    return (growth - 1) * (end - start) / (days[-1] - days[0])


@pytest.mark.parametrize("name", ["EUR-ESTR", "GBP-SONIA"])
@pytest.mark.parametrize(("terms", "theirs"), OBSERVED)
def test_a_spread_that_compounds_daily(name, terms, theirs):
    oracle.value_on(TODAY)
    rate, spreads, lives = Rate(name), [0.015, -0.004, 0.0, 0.2], [LIVES[i] for i in (0, 1, 2, 5)]
    trades = [
        swap(*life, rate="0%", spread=f"{spread:%}", compound_spread=True, **terms)
        for life, spread in zip(lives, spreads, strict=True)
    ]
    ours = priced(rate.curve, *trades)
    for i, (life, spread) in enumerate(zip(lives, spreads, strict=True)):
        coupons = list(
            map(ql.as_coupon, rate.floating(*life, 12, spread, compoundSpreadDaily=True, **theirs))
        )
        periods = [(each.accrualStartDate(), each.accrualEndDate(), each.date()) for each in coupons]
        leg = [ql.SimpleCashFlow(1e8 * by_day(rate, a, b, spread, **terms), pay) for a, b, pay in periods]
        near(ours.values[i], -rate.value(leg), CENT)
        if "lockout" not in terms:
            today = oracle.date(TODAY)
            so_far = sum(by_day(rate, a, today, spread, **terms) for a, b, _ in periods if a < today < b)
            near(ours.accrued[i], -1e8 * so_far, CENT)
    check_reports(rate.curve, *trades)


def test_a_fixed_coupon_with_a_compounded_spread_is_quantlibs():
    oracle.value_on(TODAY)
    rate, life = Rate("EUR-ESTR"), ("2025-03-12", "2026-03-12")
    (coupon,) = rate.floating(*life, 12, 0.015, compoundSpreadDaily=True)
    near(
        flows(rate.curve, swap(*life, spread="150bp", compound_spread=True), "float")["Amount"],
        -coupon.amount(),
        1e-5,
    )


@pytest.mark.parametrize(
    ("cell", "compounding", "frequency"),
    [
        ("simple", ql.Simple, 1),
        ("12M", ql.Compounded, 1),
        ("6M", ql.Compounded, 2),
        ("1M", ql.Compounded, 12),
    ],
)
def test_fixed_compounding(euros, cell, compounding, frequency):
    estr, life = euros[0], LIVES[1]
    trade = swap(*life, type="zero_coupon_swap", fixed_compounding=cell)
    ours, (floating,) = priced(estr.curve, trade, swap(*life)), estr.floating(*life, 120)
    start, end = estr.schedule(*life, 120)
    terms = oracle.ACT360, compounding, frequency
    growth = ql.InterestRate(0.03, *terms).compoundFactor
    fixed = ql.SimpleCashFlow(1e8 * (growth(start, end) - 1), floating.date())
    near(
        ours.values,
        [estr.value([fixed], [floating]), estr.value(estr.fixed(*life), estr.floating(*life, 12))],
        CENT,
    )
    near(ours.accrued[0], 1e8 * (growth(start, oracle.date(TODAY)) - 1) - accrued([floating]), CENT)
    near(
        ours.par[0],
        ql.InterestRate.impliedRate(1 + floating.amount() / 1e8, *terms, start, end).rate(),
        1e-12,
    )
    check_reports(estr.curve, trade)


def basis(life, **terms):
    return swap(*life, type="basis", rate="40bp", **terms)


@pytest.mark.parametrize(
    ("terms", "months", "counts"),
    [
        ({}, 12, (None, None)),
        ({"frequency": "3M"}, 3, (None, None)),
        ({"frequency": "12M", "compounding_method": "flat"}, 12, (None, None)),
        ({"float_frequency": "3M"}, 12, (None, None)),
        (
            {"frequency": "1M", "day_count": "ACT/365F", "float_day_count": "30E/360"},
            1,
            (oracle.ACT365, oracle.EUROBOND),
        ),
        ({"frequency": "6M", "day_count": "30E/360"}, 6, (oracle.EUROBOND, oracle.EUROBOND)),
    ],
)
@pytest.mark.parametrize("is_overnight_built_last", [False, True])
def test_an_overnight_rate_against_a_term_rate(euros, terms, months, counts, is_overnight_built_last):
    estr, three, _ = euros
    curve, discount = three.curve, estr
    if is_overnight_built_last:
        discount = three = Rate("EUR-EURIBOR3M", -0.002)
        estr = Rate("EUR-ESTR", -0.004, f"basis_to={three.curve}")
        curve = estr.curve
    ours = priced(curve, *(basis(life, **terms) for life in LIVES))
    legs = [
        (estr.floating(*life, months, 0.004, counts[0]), three.floating(*life, 3, 0, counts[1]))
        for life in LIVES
    ]
    near(ours.values, [discount.value(*each) for each in legs], CENT)
    near(ours.accrued, [accrued(*each) for each in legs], CENT)


@pytest.mark.parametrize(
    ("terms", "months"),
    [
        ({"frequency": "3M"}, (3, 6)),
        ({"frequency": "6M"}, (3, 6)),
        ({"float_frequency": "3M"}, (3, 6)),
        ({"frequency": "3M", "float_frequency": "6M"}, (3, 6)),
        ({"frequency": "6M", "float_frequency": "3M"}, (3, 6)),
        *(({"frequency": "6M", "compounding_method": method}, (6, 6)) for method in METHODS),
        *(({"frequency": "12M", "compounding_method": method}, (12, 12)) for method in METHODS),
        ({"frequency": "12M", "compound_spread": True}, (12, 12)),
        ({"float_frequency": "12M", "compounding_method": "flat"}, (3, 12)),
        ({"frequency": "12M", "float_frequency": "6M", "compounding_method": "flat"}, (12, 6)),
    ],
)
def test_threes_against_sixes(euros, terms, months):
    estr, three, six = euros
    method, trades = terms.get("compounding_method", "straight"), [basis(life, **terms) for life in LIVES]
    legs = [((three, *life, months[0], method, 0.004), (six, *life, months[1], method, 0)) for life in LIVES]
    ours = priced(six.curve, *trades)
    near(ours.values, [estr.value(isda(*one), isda(*other)) for one, other in legs], CENT)
    near(ours.accrued, [isda_accrued(*one) - isda_accrued(*other) for one, other in legs], CENT)
    if months != (3, 6):
        check_reports(six.curve, *trades)


def test_a_basis_spread_that_compounds_daily(euros):
    estr, three, _ = euros
    trade = basis(
        LIVES[0], frequency="6M", compound_spread=True, float_frequency="6M", compounding_method="flat"
    )
    coupons = map(ql.as_coupon, estr.floating(*LIVES[0], 6))
    received = [
        ql.SimpleCashFlow(
            1e8 * by_day(estr, each.accrualStartDate(), each.accrualEndDate(), 0.004), each.date()
        )
        for each in coupons
    ]
    near(priced(three.curve, trade).values, estr.value(received, isda(three, *LIVES[0], 6, "flat", 0)), CENT)
    check_reports(three.curve, trade, basis(LIVES[1]))


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ({"frequency": "12M"}, "EURIBOR3M.*Compounding method"),
        ({"frequency": "6M", "float_frequency": "6M"}, "EURIBOR3M.*Compounding method"),
        ({"frequency": "1M", "compounding_method": "flat"}, "EURIBOR3M.*more often"),
        ({"float_frequency": "12M"}, "EURIBOR6M.*Compounding method"),
    ],
)
def test_a_basis_swaps_frequency_is_never_dropped(euros, terms, words):
    with pytest.raises(CurveError, match=words):
        priced(euros[2].curve, basis(LIVES[0], **terms))


def test_a_zero_coupon_swap_in_plain_years():
    curve = ok("BUILD", [[1, 0.03], [10, 0.03]], "raw", "ZERO", TODAY)
    trade = {"Type": "zero_coupon_swap", "Tenor": "5Y", "Rate": "0%", "Notional": 1.0, "Spread": "100bp"}
    value = priced(curve, trade | {"Compounding method": "straight"}).values
    near(value, -((np.exp(0.015) + 0.005) ** 10 - 1) * np.exp(-0.15), 1e-13)
