"""The payments of each kind of deal."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array, spread_out
from curvecore.basics.errors import CurveError
from curvecore.dates.daycounts import DAY_COUNTS, ICMA, coupon_years
from curvecore.dates.schedules import AccrualPeriods, dated_periods, textbook_periods
from curvecore.dates.serials import MONTH_OF, YEAR, day_in, iso
from curvecore.dates.tenors import Tenor
from curvecore.instruments.convention import Convention
from curvecore.instruments.deal_dates import day_after, require, require_within_limit, resolve
from curvecore.instruments.deals import Deals, DealTerms, FromSpot, FromToday, When
from curvecore.instruments.market_definition import FloatingIndex
from curvecore.instruments.payments import (
    MARGINED,
    RESET,
    UPFRONT,
    Observation,
    Payments,
    Schedule,
    make_payments,
    one_period_each,
    stack,
    unit_payments,
)
from curvecore.instruments.rolls import DealDates, anchor_of, rolled

# An overnight future of up to this many days is on the month's average. A longer one compounds.
_LONGEST_AVERAGE = 35
BACKWARDS = "it must end after it starts; check its dates"


class _Batch(NamedTuple):
    """Deals that share their terms. `basis_index` is the second leg of a basis swap."""

    deals: Deals
    today: float
    floating: FloatingIndex
    basis_index: FloatingIndex | None

    @property
    def convention(self) -> Convention:
        return self.floating.convention

    @property
    def terms(self) -> DealTerms:
        return self.deals.terms.values[0]

    def dates(self) -> DealDates:
        return resolve(self.deals, self.today, self.convention)

    def life(self, dates: DealDates, *, adjusted: bool) -> tuple[Array, Array]:
        """The start and the end, rolled to business days if `adjusted`."""
        start, end = dates.start, dates.end
        if adjusted:
            start, end = rolled(start, self.convention), rolled(end, self.convention)
        require(end > start, self.deals.place, BACKWARDS)
        return start, end


def periods_of(dates: DealDates, months: int, convention: Convention) -> AccrualPeriods:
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


def _fixed_accruals(periods: AccrualPeriods, dates: DealDates, convention: Convention) -> Array:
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
        accrual=_fixed_accruals(periods, dates, convention),
    )


def floating_leg(
    periods: AccrualPeriods, index: FloatingIndex, terms: DealTerms, sign: float = 1.0
) -> Payments:
    """A leg with its own day count pays the index's rate for its own year fraction."""
    convention = index.convention
    years = DAY_COUNTS[convention.float_day_count](periods.start, periods.end)
    weight: Array | float = sign
    if terms.float_day_count not in ("", convention.float_day_count):
        weight = sign * DAY_COUNTS[terms.float_day_count](periods.start, periods.end) / years
    observation = Observation(
        name=index.name,
        lookback=terms.lookback,
        observation_shift=terms.observation_shift,
        lockout=terms.lockout,
        averaging=terms.averaging,
    )
    return make_payments(
        periods,
        pay=convention.payment(periods.end),
        currency=convention.currency,
        index=observation if convention.style == "overnight" else Observation(index.name),
        float_accrual=years,
        weight=weight,
    )


def _single_period(start: Array, end: Array, index: FloatingIndex) -> Payments:
    """Fixed against floating, once."""
    years = DAY_COUNTS[index.convention.float_day_count](start, end)
    return make_payments(
        one_period_each(start, end),
        pay=end,
        currency=index.convention.currency,
        index=Observation(index.name),
        accrual=years,
        float_accrual=years,
        weight=1.0,
    )


def _swaps(batch: _Batch) -> Schedule:
    convention, dates, terms = batch.convention, batch.dates(), batch.terms
    start, end = batch.life(dates, adjusted=True)
    periods = (
        one_period_each(start, end)
        if terms.zero_coupon
        else periods_of(dates, convention.float_frequency, convention)
    )
    floating = floating_leg(periods, batch.floating, terms)
    if terms.zero_coupon or convention.fixed_frequency == convention.float_frequency:
        # The legs share their dates, so one row carries both.
        legs = [floating._replace(accrual=_fixed_accruals(periods, dates, convention))]
    else:
        legs = [
            fixed_leg(periods_of(dates, convention.fixed_frequency, convention), dates, convention),
            floating,
        ]
    if terms.zero_coupon and convention.style != "overnight":
        resets = periods_of(dates, convention.float_frequency, convention)
        pay, index = floating.pay[resets.owner], Observation(batch.floating.name)
        legs.append(
            make_payments(resets, pay=pay, currency=convention.currency, index=index, settlement=RESET)
        )
    return Schedule(payments=stack(legs), start=start, end=end)


def _basis_swaps(batch: _Batch) -> Schedule:
    """The quoted spread is added to the leg with the shorter rate; of SOFR and Fed funds, to SOFR."""
    if batch.basis_index is None:
        raise CurveError(f"{batch.deals.place(0)}: a basis swap needs a curve built with the option basis_to")
    terms = batch.terms._replace(float_day_count=batch.terms.float_day_count or batch.terms.day_count)
    short, long = sorted((batch.floating, batch.basis_index), key=_spread_leg_first)
    are_overnight = short.convention.style == long.convention.style == "overnight"
    usual = long.convention.basis_frequency
    if are_overnight and (terms.frequency or terms.float_frequency or usual):
        short = _paying_every(terms.frequency or terms.float_frequency or usual, short)
        long = _paying_every(terms.float_frequency or terms.frequency or usual, long)
        batch = batch._replace(floating=short if short.name == batch.floating.name else long)
    dates = batch.dates()
    start, end = batch.life(dates, adjusted=True)
    spread_leg = floating_leg(
        periods_of(dates, short.convention.float_frequency, short.convention),
        short,
        terms._replace(
            averaging=terms.averaging and not are_overnight,
            float_day_count=terms.day_count or terms.float_day_count,
        ),
        sign=-1.0,
    )
    flat_leg = floating_leg(periods_of(dates, long.convention.float_frequency, long.convention), long, terms)
    payments = stack([spread_leg._replace(accrual=-spread_leg.weight * spread_leg.float_accrual), flat_leg])
    return Schedule(payments=payments, start=start, end=end)


def _spread_leg_first(leg: FloatingIndex) -> tuple[int, bool]:
    convention = leg.convention
    return convention.float_frequency if convention.style == "term" else 0, bool(convention.basis_against)


def _paying_every(months: int, leg: FloatingIndex) -> FloatingIndex:
    return leg._replace(convention=leg.convention.changed(float_frequency=months))


def _deposits(batch: _Batch) -> Schedule:
    """A deposit's or a FRA's own day count is the basis in which its rate is quoted."""
    convention, terms = batch.convention, batch.terms
    if convention.cash_end_of_month and terms.end_of_month is None:
        batch = batch._replace(
            floating=batch.floating._replace(convention=convention.changed(end_of_month=True))
        )
    start, end = batch.life(batch.dates(), adjusted=True)
    payments = _single_period(start, end, batch.floating)
    if day_count := terms.day_count or terms.float_day_count:
        years = DAY_COUNTS[day_count](start, end)
        payments = payments._replace(accrual=years, float_accrual=years)
    return Schedule(payments=payments, start=start, end=end)


def _fras(batch: _Batch) -> Schedule:
    payments, start, end = _deposits(batch)
    payments = payments._replace(pay=start, settlement=np.full_like(payments.settlement, UPFRONT))
    return Schedule(payments=payments, start=start, end=end)


def _bills(batch: _Batch) -> Schedule:
    start, end = batch.life(batch.dates(), adjusted=False)
    end = rolled(end, batch.convention)
    return Schedule(payments=_single_period(start, end, batch.floating), start=start, end=end)


def _futures(batch: _Batch) -> Schedule:
    """`pay` is the expiry date.

    Rows are scaled to accrue whole months, so that a basis point is worth the exchange's fixed amount: 25 on
    a million for three months.
    """
    convention = batch.convention
    start, end = batch.life(batch.dates(), adjusted=False)
    payments = _single_period(start, end, batch.floating)
    scale = np.maximum(np.rint((end - start) / (YEAR / 12)), 1) / 12 / payments.accrual
    payments = payments._replace(
        pay=end if convention.style == "overnight" else convention.fixing_date(start) + 1,
        accrual=payments.accrual * scale,
        weight=scale,
        settlement=np.full_like(payments.settlement, MARGINED),
    )
    averaged = (end - start <= _LONGEST_AVERAGE) & (convention.style == "overnight")
    if averaged.any():
        payments = stack([payments.where(~averaged), _day_by_day(payments.where(averaged), convention)])
    return Schedule(payments=payments, start=start, end=end)


def _day_by_day(months: Payments, convention: Convention) -> Payments:
    """An arithmetic average is one row for each fixing, weighted by its days inside the month."""
    calendar = convention.fixing_days
    first = calendar.position(calendar.preceding(months.start))
    parent, offset = spread_out(calendar.position(months.end) - first)
    start, end = calendar.open_days[first[parent] + offset], calendar.open_days[first[parent] + offset + 1]
    month = months.take(parent)
    inside = np.minimum(end, month.end) - np.maximum(start, month.start)
    return month._replace(
        start=start,
        end=end,
        accrual=month.accrual * inside / (month.end - month.start),
        float_accrual=DAY_COUNTS[convention.float_day_count](start, end),
        weight=month.weight * inside / (end - start),
    )


def _bonds(batch: _Batch) -> Schedule:
    """A bond with no issue date has regular coupons, counted back to one that is already paid."""
    convention, dates, today = batch.convention, batch.dates(), batch.today
    undated = batch.deals.start.each([when is None for when in batch.deals.start.values])
    require((dates.end > dates.start) | undated, batch.deals.place, BACKWARDS)
    months = convention.fixed_frequency
    if convention.is_textbook:
        length = YEAR * months / 12
        earlier = dates.end - np.maximum(np.ceil((dates.end - today) / length - 1e-9), 1) * length
    else:
        count = np.maximum((MONTH_OF[dates.end] - MONTH_OF[int(today)] + 1) // months + 1, 1)
        earlier = day_in(MONTH_OF[dates.end] - count * months, dates.roll_day)
    from_issue = dates._replace(start=np.where(undated, earlier, dates.start))
    periods = _with_first_coupons(periods_of(from_issue, months, convention), undated, batch)
    coupons = fixed_leg(periods, from_issue, convention)
    repaid = convention.payment(dates.end if convention.style == "bond" else rolled(dates.end, convention))
    payments = stack([coupons, unit_payments(repaid, convention.currency)])
    return Schedule(payments=payments, start=dates.start, end=dates.end)


def _with_first_coupons(periods: AccrualPeriods, undated: Array, batch: _Batch) -> AccrualPeriods:
    """The periods before a bond's first coupon become one. The date may have been rolled to its payment."""
    first, place = batch.deals.first_coupon, batch.deals.place
    if first is None or np.isnan(first).all():
        return periods
    require(
        ~undated | ~(first > batch.today),
        place,
        "its first coupon is still to come, so give its issue date too",
    )
    first = np.where(undated, np.nan, first)
    wanted = first[periods.owner]
    is_first = (periods.end == wanted) | (batch.convention.payment(periods.end) == wanted)
    is_found = np.bincount(periods.owner, is_first, len(first)) > 0
    for bond in np.flatnonzero(~is_found & (first > batch.today))[:1]:
        raise CurveError(
            f"{place(bond)}: its first coupon, {iso(first[bond])}, is not a coupon date after its issue; "
            "coupons "
            f"fall every {batch.convention.fixed_frequency} months back from its maturity"
        )
    issue = periods.start[np.searchsorted(periods.owner, periods.owner)]
    is_kept = is_first | ~(is_found[periods.owner] & (periods.end < wanted))
    start = np.where(is_first, issue, periods.start)
    return AccrualPeriods(owner=periods.owner[is_kept], start=start[is_kept], end=periods.end[is_kept])


def _cash_flows(batch: _Batch) -> Schedule:
    """A date is paid as it was given. A tenor is rolled to a business day."""
    dates, ends = batch.dates(), batch.deals.end
    is_tenor = ends.each([not isinstance(when, float | int) for when in ends.values])
    end = np.where(is_tenor, rolled(dates.end, batch.convention), dates.end)
    return Schedule(payments=unit_payments(end, batch.convention.currency), start=dates.start, end=end)


def _curve_points(batch: _Batch) -> Schedule:
    """Points of a dated curve count ACT/365F from the valuation date itself, and their dates never roll."""
    convention, deals, today = batch.convention, batch.deals, batch.today
    if convention.is_textbook:
        return _deposits(batch)

    def day(when: When) -> float:
        when = when.tenor if isinstance(when, FromSpot) else when
        if isinstance(when, Tenor):
            return day_after(convention.spot(today), when, convention)
        if isinstance(when, FromToday):
            return day_after(today, Tenor.of_business_days(when.business_days), convention)
        return when if isinstance(when, float | int) else today

    start, end = (column.each([day(when) for when in column.values]) for column in (deals.start, deals.end))
    require(end > start, deals.place, BACKWARDS)
    require_within_limit(end, today, deals.place)
    in_years = batch.floating._replace(convention=convention.changed(float_day_count="ACT/365F"))
    return Schedule(payments=_single_period(start, end, in_years), start=start, end=end)


# Every kind of deal, with the function that lays out its payments.
_KINDS: dict[str, Callable[[_Batch], Schedule]] = {
    "swap": _swaps,
    "basis": _basis_swaps,
    "deposit": _deposits,
    "fra": _fras,
    "future": _futures,
    "bill": _bills,
    "bond": _bonds,
    "cashflow": _cash_flows,
    "node": _curve_points,
}


def schedule(
    deals: Deals, today: float, index: FloatingIndex, basis_index: FloatingIndex | None = None
) -> Schedule:
    """The payments of deals that share their terms. `basis_index` is the second leg of a basis swap."""
    batch = _Batch(deals=deals, today=today, floating=index, basis_index=basis_index)
    return _KINDS[deals.terms.values[0].kind](batch)
