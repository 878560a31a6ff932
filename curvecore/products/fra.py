"""A forward rate agreement."""

from __future__ import annotations

import numpy as np

from curvecore.dates.serials import YEAR
from curvecore.instruments.batches import Batch, on_index
from curvecore.instruments.coupons import (
    ABOUT_A_TENOR,
    as_stubs,
)
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.payments import (
    UPFRONT,
    Schedule,
)
from curvecore.products import terms
from curvecore.products.deposit import deposit_payments
from curvecore.products.product import Product, Sides, Strike, TermList, quote_terms
from curvecore.products.terms import Term


def _payments(batch: Batch) -> Schedule:
    payments, start, end = deposit_payments(batch)
    payments = on_index(payments, batch.floating)
    payments = payments._replace(pay=start, settlement=np.full_like(payments.settlement, UPFRONT))
    if batch.convention.style == "term":
        is_odd = np.abs(end - start - batch.convention.float_frequency * YEAR / 12) > ABOUT_A_TENOR + 1
        payments = as_stubs(payments, np.flatnonzero(is_odd), batch.terms)
    return Schedule(payments=payments, start=start, end=end)


FRA = Product(
    name="fra",
    summary="one period, settled at its start. Its buyer pays fixed",
    spellings="forwardrateagreement",
    deal=DealTerms("fra"),
    payments=_payments,
    sides=Sides("pay", "receive", {"pay": -1, "receive": 1, "buy": -1, "sell": 1}),
    strike=Strike.RATE,
    traded=TermList(
        reads_as={Term.SETTLEMENT: Term.VALUE_DATE},
        takes={
            *(*terms.EVERY_TRADE, *terms.STARTING, *terms.INDEXED, *terms.FEES),
            *(Term.RATE, Term.DAY_COUNT, Term.FLOAT_DAY_COUNT, Term.ROLL, *terms.OWN_FIXINGS),
        },
        agrees={
            *(*terms.RESTATED, *terms.OTHER_DATES, *terms.FIXING_RULES, *terms.BUSINESS_DAYS),
            *(Term.FREQUENCY, Term.FLOAT_FREQUENCY),
        },
        ignores={
            **terms.MARKS,
            **terms.PRICE_MARKS,
            **dict.fromkeys((Term.STUB, Term.ZERO_COUPON), "it has one period"),
        },
        warns={
            *(*terms.ONCE_SET_ASIDE, *terms.OBSERVATION, *terms.BUSINESS_DAYS, Term.PRINCIPAL_EXCHANGE),
            *(
                Term.FREQUENCY,
                Term.FLOAT_FREQUENCY,
                Term.RESET_FREQUENCY,
                Term.INDEX_TENOR,
                Term.GEARING,
                Term.FACTOR,
            ),
        },
    ),
    quoted=quote_terms(warns={Term.FREQUENCY, Term.PAYMENT_LAG, Term.SPOT_LAG}),
)
