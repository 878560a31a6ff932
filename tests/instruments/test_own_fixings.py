"""A trade's own fixings, interpolated stubs, and FRAs that settle at a yield."""

import datetime as dt

import numpy as np
import pytest
import QuantLib as ql

from addin.functions.convert import market_of
from curvecore.basics.errors import CurveError
from curvecore.pricing.portfolio import Portfolio
from curvecore.reports.cashflows import cashflows
from curvecore.risk.attribution import explain
from curvecore.risk.moves import rolled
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
from tests.sheet import near, ok, table, trade

TODAY = dt.date(2026, 3, 12)
RUNNING, NEW, FORWARD = (
    ("2025-01-15", "2030-01-15"),
    ("2026-03-13", "2029-03-13"),
    ("2026-09-16", "2029-09-16"),
)
FRONT_STUB = "2026-02-04", "2029-04-15"
OTHER_TENORS = {"1W": 0.0201, "1M": 0.0212, "3M": 0.0233, "12M": 0.0275}


def bare(name="EUR-EURIBOR6M", options=None, today=TODAY):
    """A curve with no fixings."""
    return ok("BUILD", quotes(TENORS), "raw", name, today, options)


def rates(curve, row, leg="float"):
    return flows(curve, row, leg)["Rate"]


@pytest.fixture
def six():
    oracle.value_on(TODAY)
    return Rate("EUR-EURIBOR6M")


@pytest.mark.parametrize(
    ("life", "name", "fixed_on"),
    [
        (RUNNING, "Current fixing", "2026-01-13"),
        (NEW, "Current fixing", "2026-03-11"),
        (NEW, "First fixing", "2026-03-11"),
        (FRONT_STUB, "Stub rate", "2026-02-02"),
        (FRONT_STUB, "First fixing", "2026-02-02"),
    ],
)
def test_a_stated_fixing_overrides_the_curves_and_makes_it_unnecessary(six, life, name, fixed_on):
    six.index.addFixing(day(fixed_on), 0.025, True)
    row, legs = (
        swap(*life, spread="30bp") | {name: 0.025},
        (six.fixed(*life), six.floating(*life, spread=0.003)),
    )
    for curve in (six.curve, bare()):
        ours = priced(curve, row)
        near(ours.values, six.value(*legs), CENT)
        near(ours.accrued, accrued(*legs), CENT)
        assert not ours.schedule.has_unused_fixing.any()
    check_reports(bare(), row)


def test_a_first_fixing_or_stub_rate_holds_before_its_date():
    curve, back = bare(), swap("2026-09-16", "2029-11-30", stub="short_back")
    for row, terms, period in ((swap(*FORWARD), {"First fixing": 0.05}, 0), (back, {"Stub rate": 0.05}, -1)):
        expected = rates(curve, row)
        expected[period] = 0.05
        near(rates(curve, row | terms), expected, 1e-14)
        check_reports(curve, row | terms)


def test_a_fixing_with_no_period_is_not_used(six):
    for curve, row in (
        (six.curve, swap(*FORWARD, current_fixing=0.05)),
        (bare("EUR-ESTR"), swap(*FORWARD, first_fixing=0.05, current_fixing=0.05, stub_rate=0.05)),
    ):
        ours = priced(curve, swap(*FORWARD), row)
        assert ours.values[0] == ours.values[1]
        assert ours.schedule.has_unused_fixing.tolist() == [False, True]
    ours = priced(six.curve, swap(*RUNNING), swap(*RUNNING, first_fixing=0.05, stub_rate=0.0))
    assert ours.values[0] == ours.values[1]


def test_on_a_reset_date_the_current_fixing_is_the_new_periods():
    near(rates(bare(), swap("2025-03-12", "2029-03-12", current_fixing=0.05))[0], 0.05, 1e-14)


def test_a_current_fixing_stays_with_its_period():
    curve, row = bare(), swap(*RUNNING, current_fixing=0.07)
    market, book = market_of(curve), book_of(curve, row)
    later = rolled(market, market.today + 150, "forwards")
    for portfolio in (Portfolio(book, later), Portfolio(book, later, struck_on=later)):
        near(portfolio.values, Portfolio(book_of(curve, row | {"Current fixing": 0.01}), later).values, 1e-7)
    listed = [line[6] for line in cashflows(later, book).rows() if line[1] == "float"]
    near(listed, rates(curve, row)[1:], 1e-12)

    fixings = ok("DATA", [["2026-07-13", "3%"]])
    after = bare(options=f"fixings={fixings}", today=dt.date(2026, 8, 3))
    paid = -1e8 * 0.07 * 181 / 360
    change = priced(after, swap(*RUNNING)).values + paid - priced(curve, row).values
    near(explain(book, market, market_of(after)).total, change, 1e-6)


def test_a_current_fixing_is_the_running_resets():
    oracle.value_on(TODAY)
    three = Rate("EUR-EURIBOR3M", fixed_until=day("2026-01-01"))
    row = swap(
        "2025-07-15", "2027-07-15", float_frequency="12M", compounding_method="flat", current_fixing=0.05
    )
    three.index.addFixing(day("2026-01-13"), 0.05)
    growth = np.prod([1 + each.amount() / 1e8 for each in three.floating("2025-07-15", "2026-07-15")])
    near(flows(three.curve, row, "float")["Amount"][0], -1e8 * (growth - 1), 1e-5)


@pytest.mark.parametrize("name", ["First fixing", "Current fixing"])
def test_a_fras_own_fixing(six, name):
    row = swap("2026-03-13", "2026-09-14", type="fra", direction="buy", day_count="ACT/365F") | {name: 0.04}
    settled = 1e8 * (0.04 * 185 / 360 - 0.03 * 185 / 365) / (1 + 0.04 * 185 / 360)
    near(priced(bare(), row).values, settled * six.theirs.discount(day("2026-03-13")), 1e-6)


def test_on_a_basis_swap_it_is_the_term_rates():
    oracle.value_on(TODAY)
    estr = Rate("EUR-ESTR", -0.004)
    three, row = Rate("EUR-EURIBOR3M", 0, f"basis_to={estr.curve}"), swap(*RUNNING, type="basis", rate="10bp")
    three.index.addFixing(day("2026-01-13"), 0.05, True)
    expected = estr.value(estr.floating(*RUNNING, 12, 0.001), three.floating(*RUNNING))
    near(priced(three.curve, row | {"Current fixing": 0.05}).values, expected, CENT)
    both = Rate("EUR-EURIBOR6M", 0, f"basis_to={three.curve}").curve
    stated = priced(both, row | {"Current fixing": 0.05})
    near(stated.values, priced(both, row).values, 0)
    assert stated.schedule.has_unused_fixing.all()


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (swap(*RUNNING, stub_rate=0.02), "Stub rate: its floating leg has no stub"),
        (
            swap(*FRONT_STUB, stub_rate=0.02, first_fixing=0.03),
            "First fixing is 3.00000% and its Stub rate is 2",
        ),
        (swap(*NEW, first_fixing=0.03, current_fixing=0.02), "both are for the period from 2026-03-13"),
    ],
)
def test_fixings_that_do_not_fit_are_refused(six, row, words):
    with pytest.raises(CurveError, match=f"row 3.*{words}"):
        priced(six.curve, swap(*FRONT_STUB, stub_rate=0.02, first_fixing=0.02, current_fixing=0.02), row)


@pytest.mark.parametrize("stub", ["short_front", "long_front", "short_back", "long_back"])
@pytest.mark.parametrize("start", ["2026-08-31", "2026-10-30", "2027-02-28", "2026-08-15"])
def test_only_a_real_stub_takes_a_stub_rate(stub, start):
    curve, end = bare(), day(start) + ql.Period("3Y")
    with pytest.raises(CurveError, match="no stub"):
        priced(curve, swap(start, end.ISO(), stub=stub, stub_rate=0.09))
    is_stated = np.isclose(rates(curve, swap(start, (end + 40).ISO(), stub=stub, stub_rate=0.09)), 0.09)
    assert np.flatnonzero(is_stated).tolist() == [0 if "front" in stub else len(is_stated) - 1]


def with_tenors(tenors=OTHER_TENORS, fixed_on="2026-02-02"):
    """The six-month curve, and QuantLib's choice among it and the other tenors."""
    oracle.value_on(TODAY)
    six = Rate(
        "EUR-EURIBOR6M", more_fixings=[[fixed_on, f"Euribor {name}", rate] for name, rate in tenors.items()]
    )
    indices = [six.index]
    for name, rate in tenors.items():
        indices.append(ql.Euribor(ql.Period(name), six.theirs))
        indices[-1].addFixing(day(fixed_on), rate)
    return six, ql.StubIndexSelection(ql.StubIndexSelection.Interpolated, indices)


@pytest.mark.parametrize("end", ["2029-02-20", "2029-03-04", "2029-03-25", "2029-04-15", "2029-06-25"])
@pytest.mark.parametrize("stub", ["short_front", "long_front"])
def test_a_fixed_stub_is_interpolated_as_in_quantlib(end, stub):
    (six, selection), row = with_tenors(), swap("2026-02-04", end, stub=stub, stub_rate="interpolated")
    first = six.schedule("2026-02-04", end)[1 + (stub == "long_front")]
    coupon = ql.StubIborCoupon(first, 1e8, day("2026-02-04"), first, 2, selection)
    coupon.setPricer(ql.BlackIborCouponPricer())
    portfolio = Portfolio(book_of(six.curve, row), market_of(six.curve), since=0)
    is_stub = (portfolio.kernel.payments.weight != 0) & (
        portfolio.kernel.payments.start == day("2026-02-04").serialNumber()
    )
    near(1e8 * portfolio.projection.amount[is_stub], [coupon.amount()], 1e-6)
    assert not portfolio.schedule.has_full_tenor_stub.any()


def test_a_stub_is_not_interpolated_across_a_missing_tenor():
    row = swap(*FRONT_STUB, stub_rate="interpolated")
    with pytest.raises(CurveError, match="EURIBOR 3M fixing for 2026-02-02; give its Stub rate"):
        priced(with_tenors({"1M": 0.02})[0].curve, row)
    with pytest.raises(CurveError, match="no tenor on one side"):
        priced(bare(), swap("2026-03-10", "2029-03-13", stub_rate="interpolated"))


def test_the_other_tenors_take_the_tables_unit_and_never_stop_the_curve():
    rows = [["Date", "Euribor 1M", "Euribor 3M", "Euribor 6M"], ["2026-02-02", 0.05, 0.15, 3.1]]
    row = swap(*FRONT_STUB, stub_rate="interpolated")
    near(rates(bare(options=f"fixings={ok('DATA', rows)}"), row)[0], 0.0005 + 0.001 * 42 / 61, 1e-14)
    curve = bare(options=f"fixings={ok('DATA', [*rows, ['2026-02-02', 0.05, 0.16, 3.1]])}")
    with pytest.raises(CurveError, match=r"3M fixing.*different rates"):
        priced(curve, row)


def test_a_stub_that_has_not_fixed_needs_both_curves():
    oracle.value_on(TODAY)
    three = Rate("EUR-EURIBOR3M", -0.003)
    six = Rate("EUR-EURIBOR6M", 0, f"basis_to={three.curve}")
    selection = ql.StubIndexSelection(ql.StubIndexSelection.Interpolated, [three.index, six.index])

    def floating(life, spread):
        stub = six.floating(*life, spread=spread, stubIndexSelection=selection, withIndexedCoupons=True)[0]
        return [stub, *six.floating(*life, spread=spread)[1:]]

    lives = [("2026-05-06", "2029-09-21"), ("2026-02-04", "2029-06-25")]
    rows = [swap(*life, spread="20bp", stub_rate="interpolated") for life in lives]
    legs = [(six.fixed(*life), floating(life, 0.002)) for life in lives]
    ours = priced(six.curve, *rows)
    near(ours.values, [three.value(*each) for each in legs], CENT)
    near(ours.accrued, [accrued(*each) for each in legs], CENT)

    stub = ql.as_floating_rate_coupon(legs[0][1][0])
    interest = (stub.rate() - 0.002) * stub.accrualPeriod()
    fra = swap("2026-05-06", "2026-09-21", type="fra", rate="0%", direction="buy", stub_rate="interpolated")
    near(
        priced(six.curve, fra).values,
        1e8 * interest / (1 + interest) * three.theirs.discount(day("2026-05-06")),
        CENT,
    )
    once = swap(*lives[0], type="zero_coupon_swap", stub_rate="interpolated")
    growth = np.prod([1 + each.amount() / 1e8 for each in floating(lives[0], 0.0)])
    near(flows(six.curve, once, "float")["Amount"], -1e8 * (growth - 1), 1e-5)
    check_reports(six.curve, *rows, fra, once)

    market, later = market_of(six.curve), oracle.date(TODAY) + 170
    held = Portfolio(
        book_of(six.curve, rows[0] | {"Rate": "0%"}), rolled(market, later.serialNumber(), "forwards")
    )
    near(held.accrued, -stub.accruedAmount(later), CENT)
    for curve, life in ((bare(), lives[0]), (six.curve, ("2026-05-06", "2029-07-06"))):
        near(rates(curve, swap(*life, stub_rate="interpolated")), rates(curve, swap(*life)), 0)


def test_todays_full_fixing_is_not_for_an_interpolated_stub():
    curve, row = bare(options=f"fixings={ok('DATA', [[TODAY, '4.5%']])}"), swap("2026-03-16", "2029-05-20")
    forward = (ok("DF", curve, "2026-03-16") / ok("DF", curve, "2026-05-20") - 1) * 360 / 65
    near(rates(curve, row | {"Stub rate": "interpolated"})[0], forward, 1e-13)
    near(rates(curve, row)[0], 0.045, 1e-14)


def test_the_stubs_that_take_a_full_tenors_fixing_are_known(six):
    rows = [
        swap(*FRONT_STUB),
        swap("2023-11-20", "2026-04-10", stub="short_back"),
        swap(*FRONT_STUB, first_fixing=0.02),
        swap("2025-02-04", "2029-04-15"),
        swap("2026-05-06", "2029-07-06"),
        swap(*RUNNING),
    ]
    assert np.flatnonzero(priced(six.curve, *rows).schedule.has_full_tenor_stub).tolist() == [0, 1]


@pytest.mark.parametrize("name", ["AUD-BBSW3M", "AUD-BBSW6M", "NZD-BKBM3M"])
def test_a_fra_that_settles_at_a_yield(name):
    curve = bare(name)
    row = swap("2026-06-12", "2026-09-14", type="fra", direction="buy")
    years, (near_df, far_df) = 94 / 365, (ok("DF", curve, row[each]) for each in ("Start", "End"))
    ours = priced(curve, row)
    near(ours.values, 1e8 * (near_df / (1 + 0.03 * years) - far_df), 1e-6)
    near(ours.par, (near_df / far_df - 1) / years, 1e-14)
    near(
        priced(curve, row | {"First fixing": 0.05}).values,
        1e8 * near_df * (1 / (1 + 0.03 * years) - 1 / (1 + 0.05 * years)),
        1e-6,
    )
    check_reports(curve, row, swap(*FORWARD))


def test_a_quoted_fra_at_a_yield_hedges_itself():
    rows = [
        ["Type", "Tenor", "Rate"],
        ["deposit", "3M", "4%"],
        ["fra", "3x6", "4.1%"],
        ["swap", "2Y", "4.2%"],
    ]
    curve = ok("BUILD", rows, "raw", "AUD-BBSW3M", TODAY)
    hedge = table("HEDGE", curve, trade(Type="fra", Tenor="3x6", Notional=1e8))
    near(np.abs(hedge["Notional"][:3]), [0, 1e8, 0], 1e-3)
