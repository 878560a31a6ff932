"""A future on a short-term rate."""

from __future__ import annotations

import numpy as np

from curvecore.basics.arrays import spread_out
from curvecore.dates.daycounts import DAY_COUNTS
from curvecore.dates.serials import YEAR
from curvecore.instruments.batches import Batch, on_index, single_period
from curvecore.instruments.convention import Convention
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.payments import (
    MARGINED,
    Payments,
    Schedule,
    stack,
)
from curvecore.products import terms
from curvecore.products.product import BUY_OR_SELL, Product, Strike, TermList, quote_terms
from curvecore.products.terms import Term

_OF_THE_CONTRACT = {
    *(*terms.FIXED_LEG, *terms.FLOAT_LEG, *terms.PERIODS, *terms.FIXING_RULES, *terms.OBSERVATION),
    *(Term.SPOT_LAG, Term.GEARING, Term.FACTOR),
}


# An overnight future of up to this many days is on the month's average. A longer one compounds.
_LONGEST_AVERAGE = 35


def _payments(batch: Batch) -> Schedule:
    """`pay` is the expiry date.

    Rows are scaled to accrue whole months, so that a basis point is worth the exchange's fixed amount: 25 on
    a million for three months.
    """
    convention = batch.convention
    start, end = batch.life(batch.dates("contract"), adjusted=False)
    payments = single_period(start, end, batch.floating)
    if convention.style == "overnight":
        payments = on_index(payments, batch.floating)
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


FUTURE = Product(
    name="future",
    summary="on a short-term rate, traded at a price such as 96.125. Its notional is face value",
    spellings="fut stir",
    deal=DealTerms("future"),
    payments=_payments,
    sides=BUY_OR_SELL,
    strike=Strike.PRICE,
    traded=TermList(
        takes={
            *(*terms.EVERY_TRADE, *terms.INDEXED, *terms.FEES),
            *(Term.START, Term.VALUE_DATE, Term.RATE, Term.PRICE, Term.CONVEXITY),
        },
        agrees={*terms.RESTATED, Term.FIRST_COUPON},
        ignores={
            **terms.MARKS,
            **dict.fromkeys(_OF_THE_CONTRACT, "the exchange sets that"),
            **dict.fromkeys((Term.TRADE_DATE, Term.SETTLEMENT, Term.ISSUE), "its contract gives its dates"),
        },
        warns=terms.ONCE_SET_ASIDE | {Term.INDEX_TENOR, Term.ZERO_COUPON, Term.PRINCIPAL_EXCHANGE},
    ),
    quoted=quote_terms(
        Term.CONVEXITY,
        Term.MONTHS,
        ignores=dict.fromkeys(
            (Term.FREQUENCY, Term.DAY_COUNT, Term.PAYMENT_LAG, Term.SPOT_LAG), "the exchange sets that"
        ),
    ),
)
