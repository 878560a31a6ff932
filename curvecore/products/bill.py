"""A discount security."""

from __future__ import annotations

from curvecore.instruments.batches import Batch, single_period
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.payments import (
    Schedule,
)
from curvecore.instruments.rolls import rolled
from curvecore.products import terms
from curvecore.products.cashflow import CASHFLOW
from curvecore.products.product import BUY_OR_SELL, Product, Strike, TermList, quote_terms
from curvecore.products.terms import Term


def _payments(batch: Batch) -> Schedule:
    """As a quote. One that has been bought is a cash flow."""
    start, end = batch.life(batch.dates(), adjusted=False)
    end = rolled(end, batch.convention)
    return Schedule(payments=single_period(start, end, batch.floating), start=start, end=end)


BILL = Product(
    name="bill",
    summary="its face value, paid at its end",
    spellings="tbill",
    phrases=("zerocoupon bill",),
    deal=DealTerms("cashflow"),
    payments=_payments,
    sides=BUY_OR_SELL,
    strike=Strike.NONE,
    only_discounts=True,
    is_security=True,
    traded=TermList(
        takes={*terms.EVERY_TRADE, *terms.INDEXED, *terms.FEES, Term.START},
        agrees=CASHFLOW.traded.agrees,
        ignores={
            **CASHFLOW.traded.ignores,
            **dict.fromkeys((Term.RATE, Term.TRADE_DATE, Term.VALUE_DATE), "it says how the bill was bought"),
        },
        warns=CASHFLOW.traded.warns,
    ),
    quoted=quote_terms(
        ignores=dict.fromkeys((Term.CONVEXITY, Term.SPREAD, Term.ISSUE, Term.FREQUENCY), "it is one payment"),
        warns={Term.PAYMENT_LAG, Term.SPOT_LAG},
    ),
)
