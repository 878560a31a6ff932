"""The pieces that deals are made of: a fixed leg, a floating leg, and principal."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.dates.daycounts import DAY_COUNTS, ICMA, coupon_years
from curvecore.dates.schedules import IMM, AccrualPeriods, dated_periods, textbook_periods
from curvecore.dates.serials import MONTH_OF, YEAR, day_in, third_wednesday
from curvecore.instruments.convention import Convention
from curvecore.instruments.deal_dates import require
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.market_definition import FloatingIndex
from curvecore.instruments.payments import (
    PRINCIPAL,
    RESET,
    SPREAD_EXCLUSIVE,
    STRAIGHT,
    Money,
    Observation,
    Payments,
    make_payments,
    one_period_each,
    stack,
)
from curvecore.instruments.rolls import DealDates, anchor_of, rolled

# The frequency of a leg that pays only at its end.
ONCE = -1
# A period that is within this many days of a tenor is as long as it, but for the rolling of dates.
ABOUT_A_TENOR = 7


class Lives(NamedTuple):
    """Some deals' dates, with the valuation date and where each deal was typed."""

    dates: DealDates
    today: float
    place: Callable[[int], str]


def periods_of(dates: DealDates, months: int, convention: Convention) -> AccrualPeriods:
    if months == ONCE:
        return one_period_each(rolled(dates.start, convention), rolled(dates.end, convention))
    if convention.is_textbook:
        return textbook_periods(dates.start, dates.end, months, convention.stub)
    return dated_periods(
        start=dates.start,
        end=dates.end,
        roll_day=dates.roll_day,
        months=months,
        stub=convention.stub,
        calendar=convention.business_days,
        roll="unadjusted" if convention.style == "bond" else convention.roll,
    )


def fixed_accruals(periods: AccrualPeriods, dates: DealDates, convention: Convention) -> Array:
    if convention.equal_coupons:
        months, anchor = convention.fixed_frequency, anchor_of(dates, convention)[periods.owner]
        share = coupon_years(periods.start, periods.end, months, anchor, dates.roll_day[periods.owner])
        by_days = DAY_COUNTS[convention.fixed_day_count](periods.start, periods.end)
        return np.where(np.isclose(share, months / 12, rtol=1e-9), months / 12, by_days)
    if convention.fixed_day_count != ICMA or convention.is_textbook:
        return DAY_COUNTS[convention.fixed_day_count](periods.start, periods.end)
    anchor = anchor_of(dates, convention)[periods.owner]
    years = coupon_years(
        periods.start, periods.end, convention.fixed_frequency, anchor, dates.roll_day[periods.owner]
    )
    if convention.style == "par_yield":
        # Under six months the Treasury's points are bills, whose yields are simple ACT/365.
        bill = (dates.end - dates.start)[periods.owner] < 180
        return np.where(bill, (periods.end - periods.start) / YEAR, years)
    return years


def fixed_leg(periods: AccrualPeriods, dates: DealDates, convention: Convention) -> Payments:
    return make_payments(
        periods,
        pay=convention.payment(periods.end),
        currency=convention.currency,
        accrual=fixed_accruals(periods, dates, convention),
    )


def floating_leg(
    lives: Lives, index: FloatingIndex, terms: DealTerms, months: int = 0, sign: float = 1.0
) -> Payments:
    """A leg that pays every `months`, by default as its index does. A `sign` of −1 receives it.

    A coupon that compounds several term rates is followed by a RESET row for each.
    """
    convention, dates = index.convention, lives.dates
    tenor = convention.float_frequency
    months = months or tenor
    if convention.style == "overnight":
        periods = periods_of(dates, months, convention)
        return _floating_rows(periods, convention, _overnight(index, terms, lives.place), terms, sign)
    if convention.style != "term" and months != ONCE:
        # A curve of zero rates or of bonds has a rate for any tenor.
        tenor = months
    periods = periods_of(dates, tenor, convention)
    rate = Observation(index.name, term_rate=convention.name)
    rates = _floating_rows(periods, convention, rate, terms, sign)
    rates = as_stubs(rates, _stubs(periods, dates, tenor, convention), terms)
    if months == tenor or not _compounds(lives, convention, terms, months):
        return rates
    method = _method(terms, lives.place)
    return _compounded(rates, periods_of(dates, months, convention), convention, method, sign)


def _overnight(index: FloatingIndex, terms: DealTerms, place: Callable[[int], str]) -> Observation:
    if terms.compound_spread and terms.averaging:
        raise CurveError(f"{place(0)}: an averaged rate does not compound, so its spread cannot; drop one")
    return Observation(
        name=index.name,
        lookback=terms.lookback,
        observation_shift=terms.observation_shift,
        lockout=terms.lockout,
        averaging=terms.averaging,
        compound_spread=terms.compound_spread,
        daily_spread=index.daily_spread,
    )


def _floating_rows(
    periods: AccrualPeriods, convention: Convention, index: Observation, terms: DealTerms, sign: float
) -> Payments:
    """A leg with its own day count pays the index's rate for its own year fraction."""
    years = DAY_COUNTS[convention.float_day_count](periods.start, periods.end)
    weight: Array | float = sign
    if terms.float_day_count not in ("", convention.float_day_count):
        weight = sign * DAY_COUNTS[terms.float_day_count](periods.start, periods.end) / years
        index = index._replace(day_count=terms.float_day_count)
    return make_payments(
        periods,
        pay=convention.payment(periods.end),
        currency=convention.currency,
        index=index,
        float_accrual=years,
        weight=weight,
    )


def _stubs(periods: AccrualPeriods, dates: DealDates, months: int, convention: Convention) -> Array:
    """The positions of the periods that do not run from one regular date to the next."""
    is_back = convention.stub.endswith("back")
    counts = np.bincount(periods.owner)
    rows = np.cumsum(counts) - (1 if is_back else counts)
    if convention.is_textbook:
        return rows[np.abs(periods.end[rows] - periods.start[rows] - months * YEAR / 12) > 1e-3]
    month = MONTH_OF[anchor_of(dates, convention)] + counts * (months if is_back else -months)
    regular = np.where(dates.roll_day == IMM, third_wednesday(month), day_in(month, dates.roll_day))
    edge = (periods.end if is_back else periods.start)[rows]
    return rows[(edge != regular) & (edge != rolled(regular, convention))]


def as_stubs(rates: Payments, rows: Array, terms: DealTerms) -> Payments:
    """Mark the rows at these positions as term rates for an odd period."""
    if not len(rows):
        return rates
    return rates.reindexed(
        rows, lambda index: index._replace(is_stub=True, is_interpolated=terms.interpolated_stub)
    )


def _compounds(lives: Lives, convention: Convention, terms: DealTerms, months: int) -> bool:
    """Whether a term rate that is paid every `months` can compound. If not, the frequency must be moot."""
    tenor, name = convention.float_frequency, convention.name
    if months == ONCE or (months % tenor == 0 and (terms.compounding or terms.compound_spread)):
        return True
    if months < tenor:
        remedy = "a leg cannot pay more often than it resets"
    elif months % tenor:
        remedy = f"a leg must pay after a whole number of {tenor}M resets"
    else:
        remedy = "give its Compounding method: flat, straight or spread exclusive"
    has_one_period = np.bincount(periods_of(lives.dates, min(months, tenor), convention).owner) == 1
    is_moot = has_one_period | (convention.payment(rolled(lives.dates.end, convention)) <= lives.today)
    require(is_moot, lives.place, f"its floating leg on {name} pays every {months}M; {remedy}")
    return False


def _method(terms: DealTerms, place: Callable[[int], str]) -> str:
    if terms.compound_spread and terms.compounding not in ("", STRAIGHT):
        raise CurveError(
            f"{place(0)}: Compound spread means straight compounding, but its Compounding method is "
            f"{terms.compounding}; drop one"
        )
    return STRAIGHT if terms.compound_spread else terms.compounding or SPREAD_EXCLUSIVE


def _compounded(
    rates: Payments, periods: AccrualPeriods, convention: Convention, method: str, sign: float
) -> Payments:
    """A coupon for each of `periods`, followed by the `rates` that fall in it."""
    span = len(MONTH_OF)
    coupon = (
        np.searchsorted(periods.owner * span + periods.start, rates.owner * span + rates.start + 0.01) - 1
    )
    rate = rates.index.values[0]
    coupons = make_payments(
        periods,
        pay=convention.payment(periods.end),
        currency=convention.currency,
        index=Observation(rate.name, compounding=method, day_count=rate.day_count),
        float_accrual=np.bincount(coupon, np.abs(rates.weight) * rates.float_accrual),
        weight=sign,
    )
    resets = rates._replace(pay=coupons.pay[coupon], settlement=np.full_like(rates.settlement, RESET))
    return stack([coupons, resets], [np.arange(len(coupons.pay)), coupon])


def terms_of_leg(terms: DealTerms, leg: Convention, other: Convention) -> DealTerms:
    """Beside an overnight leg, a term rate that has its own method leaves Compound spread to that leg."""
    is_others = terms.compounding and leg.style != "overnight" and other.style == "overnight"
    return terms._replace(compound_spread=False) if is_others else terms


def with_rate_as_spread(received: Payments) -> Payments:
    """A floating leg to which the deal's rate is added."""
    return received._replace(
        accrual=-received.weight * received.float_accrual * (received.settlement != RESET)
    )


def only_floating_leg(lives: Lives, index: FloatingIndex, terms: DealTerms) -> Payments:
    """A deal's one leg, which is received with the deal's rate as its spread."""
    if terms.day_count == ICMA:
        raise CurveError(f"{lives.place(0)}: {ICMA} is for fixed coupons; give another day count")
    own = terms._replace(float_day_count=terms.day_count)
    return with_rate_as_spread(floating_leg(lives, index, own, terms.frequency, sign=-1.0))


def coupon_periods(leg: Payments) -> AccrualPeriods:
    return leg.where(leg.settlement != RESET).periods


def principal(periods: AccrualPeriods, money: Money | str, sign: float, exchange: str = "") -> Payments:
    """With a sign of 1, each period's notional is borrowed at its start and repaid at its end; −1 lends it.

    Both rows carry the period's start, so they take its share of a changing notional, and what is left of
    them on one day is the change. An `exchange` of final or initial leaves out the deal's first or last
    payment, and none leaves out all.
    """
    dated = periods._replace(end=periods.start)
    taken, returned = (
        make_payments(dated, pay=day, currency=money, cash=cash, settlement=PRINCIPAL)
        for day, cash in ((periods.start, -sign), (periods.end, sign))
    )
    if exchange == "final":
        taken = taken.where(np.diff(periods.owner, prepend=-1) == 0)
    if exchange == "initial":
        returned = returned.where(np.diff(periods.owner, append=-1) == 0)
    rows = stack([taken, returned])
    return rows.take(np.arange(0)) if exchange == "none" else rows
