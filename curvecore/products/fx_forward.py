"""One currency bought for another, on one day."""

from __future__ import annotations

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.instruments.batches import Batch, PairBatch
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.payments import (
    Payments,
    Schedule,
    make_payments,
    one_period_each,
    stack,
)
from curvecore.products import terms
from curvecore.products.product import BUY_OR_SELL, Product, Strike, TermList
from curvecore.products.terms import Term

OUTRIGHT_TERMS = {
    *(*terms.EVERY_TRADE, Term.TRADE_DATE, Term.START, Term.PAIR),
    *(Term.LEG_CURRENCY, Term.LEG_AMOUNT, Term.PAIR_AMOUNT, Term.DEALT_CURRENCY),
    *(Term.RATE, Term.PRICE, Term.OUTRIGHT, Term.FX_RATE, Term.SPOT_RATE, Term.POINTS),
}


def exchange(batch: PairBatch, day: Array) -> list[Payments]:
    """One unit of the base currency is bought at the deal's rate."""
    periods, pair = one_period_each(day, day), batch.convention
    return [
        make_payments(periods, pay=day, currency=batch.money(pair.base), cash=-1.0),
        make_payments(periods, pay=day, currency=batch.money(pair.counter), accrual=-1.0),
    ]


def _payments(deals: Batch) -> Schedule:
    batch = PairBatch.of(deals)
    start, end = batch.value_dates()
    return Schedule(payments=stack(exchange(batch, end)), start=np.minimum(start, end), end=end)


FX_FORWARD = Product(
    name="fx_forward",
    summary="an outright. Its notional is in the base currency, and is positive to buy that",
    deal=DealTerms("fx_forward"),
    payments=_payments,
    sides=BUY_OR_SELL,
    strike=Strike.OUTRIGHT,
    in_two_currencies=True,
    traded=TermList(
        reads_as={Term.VALUE_DATE: Term.END, Term.SETTLEMENT: Term.END},
        takes=OUTRIGHT_TERMS,
        agrees={*terms.RESTATED, *terms.BUSINESS_DAYS, Term.FIRST_COUPON},
        ignores={
            Term.MARK: terms.MARKS[Term.MARK],
            **dict.fromkeys(
                (Term.DAY_COUNT, Term.STUB, Term.ROLL, Term.PRINCIPAL_EXCHANGE),
                "it is one exchange of amounts",
            ),
        },
        warns={
            *(*terms.OF_FLOATING_COUPONS, *terms.BUSINESS_DAYS, *terms.COMPOUNDING, *terms.OWN_FIXINGS),
            *(Term.FREQUENCY, Term.FIXED_COMPOUNDING, Term.INDEX, Term.FACTOR, Term.SPOT_LAG, Term.ISSUE),
            *(Term.FEE_DATE, Term.OTHER_INDEX, Term.RESETS),
        },
    ),
)
