"""The payments of each kind of deal."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array, spread_out
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.dates.daycounts import DAY_COUNTS
from curvecore.dates.schedules import AccrualPeriods
from curvecore.dates.serials import MONTH_OF, YEAR, day_in, iso
from curvecore.dates.tenors import Tenor
from curvecore.instruments.convention import Convention
from curvecore.instruments.coupons import (
    ABOUT_A_TENOR,
    ONCE,
    Lives,
    as_stubs,
    fixed_accruals,
    fixed_leg,
    floating_leg,
    periods_of,
    with_rate_as_spread,
)
from curvecore.instruments.deal_dates import day_after, require, require_within_limit, resolve
from curvecore.instruments.deals import Deals, DealTerms, FromSpot, FromToday, When
from curvecore.instruments.market_definition import FloatingIndex
from curvecore.instruments.payments import (
    MARGINED,
    STRAIGHT,
    UPFRONT,
    Observation,
    Payments,
    Schedule,
    make_payments,
    one_period_each,
    stack,
    unit_payments,
)
from curvecore.instruments.rolls import DealDates, rolled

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

    def lives(self) -> Lives:
        return Lives(dates=self.dates(), today=self.today, place=self.deals.place)

    def under(self, convention: Convention) -> _Batch:
        return self._replace(floating=self.floating._replace(convention=convention))

    def life(self, dates: DealDates, *, adjusted: bool) -> tuple[Array, Array]:
        """The start and the end, rolled to business days if `adjusted`."""
        start, end = dates.start, dates.end
        if adjusted:
            start, end = rolled(start, self.convention), rolled(end, self.convention)
        require(end > start, self.deals.place, BACKWARDS)
        return start, end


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
    convention, lives, terms = batch.convention, batch.lives(), batch.terms
    start, end = batch.life(lives.dates, adjusted=True)
    fixed_months, months = convention.fixed_frequency, terms.float_frequency or convention.float_frequency
    if terms.zero_coupon:
        require(
            (end <= batch.today) | (months == convention.float_frequency),
            lives.place,
            f"a zero-coupon swap pays once, so its floating leg cannot pay every {months}M",
        )
        fixed_months = months = ONCE
    floating = floating_leg(lives, batch.floating, terms, months)
    if fixed_months == months and (convention.style == "overnight" or months == convention.float_frequency):
        # The legs share their dates, so one row carries both.
        legs = [floating._replace(accrual=fixed_accruals(floating.periods, lives.dates, convention))]
    else:
        legs = [
            fixed_leg(periods_of(lives.dates, fixed_months, convention), lives.dates, convention),
            floating,
        ]
    return Schedule(payments=stack(legs), start=start, end=end)


def _basis_swaps(batch: _Batch) -> Schedule:
    """The quoted spread is added to the leg with the shorter rate; of SOFR and Fed funds, to SOFR."""
    if batch.basis_index is None:
        raise CurveError(f"{batch.deals.place(0)}: a basis swap needs a curve built with the option basis_to")
    terms = batch.terms
    short, long = sorted((batch.floating, batch.basis_index), key=_spread_leg_first)
    short_months, long_months = _basis_frequencies(terms, short.convention, long.convention)
    if batch.convention.style != "term":
        own = short_months if short.name == batch.floating.name else long_months
        batch = batch.under(batch.convention.changed(float_frequency=own))
    lives = batch.lives()
    start, end = batch.life(lives.dates, adjusted=True)
    spread_terms = terms._replace(
        averaging=terms.averaging and long.convention.style != "overnight",
        float_day_count=terms.day_count or terms.float_day_count,
    )
    # The other leg has no spread, so every method compounds it alike.
    flat_terms = terms._replace(
        compound_spread=False,
        compounding=terms.compounding
        or STRAIGHT * (terms.compound_spread and short.convention.style == "term"),
        float_day_count=terms.float_day_count or terms.day_count,
    )
    legs = [
        with_rate_as_spread(floating_leg(lives, short, spread_terms, short_months, sign=-1.0)),
        floating_leg(lives, long, flat_terms, long_months),
    ]
    return Schedule(payments=stack(legs), start=start, end=end)


def _spread_leg_first(leg: FloatingIndex) -> tuple[int, bool]:
    convention = leg.convention
    return convention.float_frequency if convention.style == "term" else 0, bool(convention.basis_against)


def _basis_frequencies(terms: DealTerms, short: Convention, long: Convention) -> tuple[int, int]:
    """How often the spread's leg pays, and the other."""
    given, other = terms.frequency, terms.float_frequency
    usual = short.float_frequency, long.float_frequency
    if short.style == long.style == "overnight":
        shared = given or other or long.basis_frequency
        return given or shared or usual[0], other or shared or usual[1]
    compounds = bool(terms.compounding or terms.compound_spread)
    can_be_others = compounds and other % usual[1] == 0
    if long.style == "term" and other == usual[0] and given in (0, usual[1]) and not can_be_others:
        # The legs' own frequencies, given the other way round.
        return usual
    if short.style == long.style == "term" and not other:
        # A lone frequency may name either leg's own. A longer one is for each leg that resets more often.
        if given == usual[1] and not compounds:
            return usual
        other = max(given, usual[1])
    return given or usual[0], other or usual[1]


def _deposits(batch: _Batch) -> Schedule:
    """A deposit's or a FRA's own day count is the basis in which its rate is quoted."""
    convention, terms = batch.convention, batch.terms
    if convention.cash_end_of_month and terms.end_of_month is None:
        batch = batch.under(convention.changed(end_of_month=True))
    start, end = batch.life(batch.dates(), adjusted=True)
    payments = _single_period(start, end, batch.floating)
    if day_count := terms.day_count or terms.float_day_count:
        years = DAY_COUNTS[day_count](start, end)
        payments = payments._replace(accrual=years, float_accrual=years)
    return Schedule(payments=payments, start=start, end=end)


def _on_index(payments: Payments, index: FloatingIndex) -> Payments:
    """Rows that settle against the published rate, as a deposit's do not."""
    term_rate = index.convention.name * (index.convention.style != "overnight")
    rate = Observation(index.name, daily_spread=index.daily_spread, term_rate=term_rate)
    return payments._replace(index=Categorical.repeated(rate, len(payments.owner)))


def _fras(batch: _Batch) -> Schedule:
    payments, start, end = _deposits(batch)
    payments = _on_index(payments, batch.floating)
    payments = payments._replace(pay=start, settlement=np.full_like(payments.settlement, UPFRONT))
    if batch.convention.style == "term":
        is_odd = np.abs(end - start - batch.convention.float_frequency * YEAR / 12) > ABOUT_A_TENOR + 1
        payments = as_stubs(payments, np.flatnonzero(is_odd), batch.terms)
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
    if convention.style == "overnight":
        payments = _on_index(payments, batch.floating)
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
