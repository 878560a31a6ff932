"""Money lent for one period."""

from __future__ import annotations

from curvecore.dates.daycounts import DAY_COUNTS
from curvecore.instruments.batches import Batch, single_period
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.payments import (
    Schedule,
)
from curvecore.products import terms
from curvecore.products.product import PAY_OR_RECEIVE_LOOSELY, Product, Strike, TermList, quote_terms
from curvecore.products.terms import Term


def deposit_payments(batch: Batch) -> Schedule:
    """A deposit's or a FRA's own day count is the basis in which its rate is quoted."""
    convention, terms = batch.convention, batch.terms
    if convention.cash_end_of_month and terms.end_of_month is None:
        batch = batch.under(convention.changed(end_of_month=True))
    start, end = batch.life(batch.dates(), adjusted=True)
    payments = single_period(start, end, batch.floating)
    if day_count := terms.day_count or terms.float_day_count:
        years = DAY_COUNTS[day_count](start, end)
        payments = payments._replace(accrual=years, float_accrual=years)
    return Schedule(payments=payments, start=start, end=end)


DEPOSIT = Product(
    name="deposit",
    summary="its interest against the floating rate, without its principal",
    spellings="depo dep mm moneymarket",
    deal=DealTerms("deposit"),
    payments=deposit_payments,
    sides=PAY_OR_RECEIVE_LOOSELY,
    strike=Strike.RATE,
    traded=TermList(
        reads_as={Term.SETTLEMENT: Term.VALUE_DATE},
        takes={
            *(*terms.EVERY_TRADE, *terms.STARTING, *terms.INDEXED, *terms.FEES),
            *(Term.RATE, Term.DAY_COUNT, Term.FLOAT_DAY_COUNT, Term.ROLL),
        },
        agrees={*terms.RESTATED, *terms.OTHER_DATES, *terms.BUSINESS_DAYS, Term.FREQUENCY},
        ignores={
            **terms.MARKS,
            **terms.PRICE_MARKS,
            Term.STUB: "it has one period",
            Term.PRINCIPAL_EXCHANGE: "its principal is left out",
        },
        warns={
            *(*terms.ONCE_SET_ASIDE, *terms.OF_FLOATING_COUPONS, *terms.BUSINESS_DAYS),
            *(Term.FREQUENCY, Term.SPOT_LAG, Term.FACTOR),
        },
    ),
    quoted=quote_terms(warns={Term.FREQUENCY, Term.PAYMENT_LAG, Term.SPOT_LAG}),
)
