"""The quotes that are no product: a point of a curve, and a pair's spot."""

from __future__ import annotations

import numpy as np

from curvecore.dates.serials import YEAR
from curvecore.dates.tenors import Tenor
from curvecore.instruments.batches import BACKWARDS, Batch, single_period
from curvecore.instruments.deal_dates import day_after, require, require_within_limit
from curvecore.instruments.deals import FromSpot, FromToday, When
from curvecore.instruments.pairs import Pair
from curvecore.instruments.payments import (
    Observation,
    Schedule,
    make_payments,
    one_period_each,
)
from curvecore.products.deposit import deposit_payments


def point_payments(batch: Batch) -> Schedule:
    """Points of a dated curve count ACT/365F from the valuation date itself, and their dates never roll."""
    convention, deals, today = batch.convention, batch.deals, batch.today
    if convention.is_textbook:
        return deposit_payments(batch)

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
    return Schedule(payments=single_period(start, end, in_years), start=start, end=end)


def spot_payments(batch: Batch) -> Schedule:
    """A deal whose rate is the growth of its curve over a year, which is how that curve holds spot."""
    today, index = batch.today, batch.floating
    assert isinstance(index.convention, Pair)
    start, end, size = np.array([today]), np.array([today + YEAR]), index.convention.per_price
    payments = make_payments(
        one_period_each(start, end),
        pay=start,
        currency="",
        index=Observation(index.name),
        accrual=1.0,
        weight=size,
        cash=size,
    )
    return Schedule(payments=payments, start=start, end=end)
