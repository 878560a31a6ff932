"""A security with fixed coupons."""

from __future__ import annotations

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.dates.schedules import AccrualPeriods
from curvecore.dates.serials import MONTH_OF, YEAR, day_in, iso
from curvecore.instruments.batches import BACKWARDS, Batch
from curvecore.instruments.coupons import (
    fixed_leg,
    periods_of,
)
from curvecore.instruments.deal_dates import require
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.payments import (
    Schedule,
    stack,
    unit_payments,
)
from curvecore.instruments.rolls import DealDates, rolled
from curvecore.products import terms
from curvecore.products.product import BUY_OR_SELL, Product, Strike, TermList, quote_terms
from curvecore.products.terms import Term

_COUPONS = {*terms.FIXED_LEG, *terms.PERIODS, Term.RATE, Term.ISSUE, Term.FIRST_COUPON}
_MARKS = terms.MARKS | terms.PRICE_MARKS


def _is_undated(batch: Batch) -> Array:
    return batch.deals.start.each([when is None for when in batch.deals.start.values])


def from_issue(batch: Batch, dates: DealDates, months: int) -> DealDates:
    """A security with no issue date has regular coupons, counted back to one that is already paid."""
    today, undated = batch.today, _is_undated(batch)
    require((dates.end > dates.start) | undated, batch.deals.place, BACKWARDS)
    if batch.convention.is_textbook:
        length = YEAR * months / 12
        earlier = dates.end - np.maximum(np.ceil((dates.end - today) / length - 1e-9), 1) * length
    else:
        count = np.maximum((MONTH_OF[dates.end] - MONTH_OF[int(today)] + 1) // months + 1, 1)
        earlier = day_in(MONTH_OF[dates.end] - count * months, dates.roll_day)
    return dates._replace(start=np.where(undated, earlier, dates.start))


def _payments(batch: Batch) -> Schedule:
    convention, dates, months = batch.convention, batch.dates("security"), batch.convention.fixed_frequency
    accruing = from_issue(batch, dates, months)
    periods = _with_first_coupons(periods_of(accruing, months, convention), _is_undated(batch), batch)
    coupons = fixed_leg(periods, accruing, convention)
    repaid = convention.payment(dates.end if convention.style == "bond" else rolled(dates.end, convention))
    payments = stack([coupons, unit_payments(repaid, convention.currency)])
    return Schedule(payments=payments, start=dates.start, end=dates.end)


def _with_first_coupons(periods: AccrualPeriods, undated: Array, batch: Batch) -> AccrualPeriods:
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


BOND = Product(
    name="bond",
    summary="fixed coupons and its principal, at its dirty value",
    spellings="note gilt tnote tbond bund",
    signs="bond",
    floating_form="floater",
    deal=DealTerms("bond"),
    payments=_payments,
    sides=BUY_OR_SELL,
    strike=Strike.COUPON,
    only_discounts=True,
    is_security=True,
    traded=TermList(
        takes={*terms.EVERY_TRADE, *terms.FEES, *_COUPONS, Term.START, Term.RATE_SCHEDULE},
        agrees={*terms.RESTATED, Term.INDEX},
        ignores={
            **_MARKS,
            **dict.fromkeys(
                (Term.TRADE_DATE, Term.VALUE_DATE, Term.SETTLEMENT, Term.SPOT_LAG),
                "it says when it was bought",
            ),
            Term.PRINCIPAL_EXCHANGE: "a bond is repaid at its end",
        },
        warns={*terms.ONCE_SET_ASIDE, *terms.OF_FLOATING_COUPONS, Term.SPREAD, Term.FIXED_SPREAD},
    ),
    listed=TermList(
        takes={*terms.NAMING, *terms.PRICES, *_COUPONS, Term.SETTLEMENT},
        agrees={Term.INDEX, Term.REDEMPTION_PRICE, Term.QUOTED_AS},
        ignores=_MARKS,
        warns={*terms.ONCE_SET_ASIDE, *terms.OF_FLOATING_COUPONS, *terms.PERIODS, Term.SPREAD, Term.FACTOR},
    ),
    quoted=quote_terms(
        Term.COUPON,
        Term.ISSUE,
        Term.FIRST_COUPON,
        ignores=dict.fromkeys((Term.CONVEXITY, Term.SPREAD), "a figure from elsewhere"),
    ),
)
