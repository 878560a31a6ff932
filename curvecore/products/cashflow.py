"""One known payment."""

from __future__ import annotations

import numpy as np

from curvecore.instruments.batches import Batch
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.payments import (
    Schedule,
    unit_payments,
)
from curvecore.instruments.rolls import rolled
from curvecore.products import terms
from curvecore.products.product import PAY_OR_RECEIVE_LOOSELY, Product, Strike, TermList
from curvecore.products.terms import Term


def _payments(batch: Batch) -> Schedule:
    """A date is paid as it was given. A tenor is rolled to a business day."""
    dates, ends = batch.dates(), batch.deals.end
    is_tenor = ends.each([not isinstance(when, float | int) for when in ends.values])
    end = np.where(is_tenor, rolled(dates.end, batch.convention), dates.end)
    return Schedule(payments=unit_payments(end, batch.convention.currency), start=dates.start, end=end)


CASHFLOW = Product(
    name="cashflow",
    summary="one payment, of its notional",
    spellings="payment fee",
    deal=DealTerms("cashflow"),
    payments=_payments,
    sides=PAY_OR_RECEIVE_LOOSELY,
    strike=Strike.NONE,
    only_discounts=True,
    traded=TermList(
        takes=terms.EVERY_TRADE | terms.STARTING | terms.INDEXED | terms.FEES,
        agrees={*terms.RESTATED, *terms.BUSINESS_DAYS, Term.FIRST_COUPON},
        ignores={
            **terms.MARKS,
            **terms.PRICE_MARKS,
            **dict.fromkeys(
                (Term.DAY_COUNT, Term.STUB, Term.ROLL, Term.ZERO_COUPON, Term.PRINCIPAL_EXCHANGE),
                "it is one known amount",
            ),
            **dict.fromkeys((Term.ISSUE, Term.SETTLEMENT, Term.SPOT_LAG), "only the day it is paid matters"),
        },
        warns={
            *(*terms.ONCE_SET_ASIDE, *terms.OF_FLOATING_COUPONS, *terms.BUSINESS_DAYS),
            *(Term.FREQUENCY, Term.FACTOR),
        },
    ),
)
