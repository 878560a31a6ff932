"""Money lent at a fixed or a floating rate, and repaid at its end or by a schedule."""

from __future__ import annotations

from functools import partial

from curvecore.instruments.batches import Batch
from curvecore.instruments.coupons import (
    coupon_periods,
    fixed_leg,
    only_floating_leg,
    periods_of,
    principal,
)
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.payments import Schedule, stack
from curvecore.products import terms
from curvecore.products.product import LEND_OR_BORROW, Product, Strike, TermList
from curvecore.products.terms import Term


def _payments(batch: Batch, *, floats: bool = False) -> Schedule:
    convention, lives = batch.convention, batch.lives()
    start, end = batch.life(lives.dates, adjusted=True)
    if floats:
        interest = only_floating_leg(lives, batch.floating, batch.terms)
    else:
        interest = fixed_leg(
            periods_of(lives.dates, convention.fixed_frequency, convention), lives.dates, convention
        )
    lent = principal(coupon_periods(interest), convention.currency, sign=-1.0)
    return Schedule(payments=stack([interest, lent]), start=start, end=end)


_EITHER = {*terms.EVERY_TRADE, *terms.STARTING, *terms.FEES, *terms.FIXED_LEG, *terms.PERIODS, *terms.STEPS}
_CHECKED = {*terms.RESTATED, Term.SPOT_LAG, Term.FIRST_COUPON}
_STARTS = dict.fromkeys((Term.ISSUE, Term.SETTLEMENT), Term.VALUE_DATE)
_MARKS = terms.MARKS | terms.PRICE_MARKS

LOAN = Product(
    name="loan",
    summary="principal lent at its start, fixed interest, and repayments",
    spellings="termloan termloana termloanb bankloan",
    signs="loan borrower lender obligor",
    floating_form="floating_loan",
    deal=DealTerms("loan", payment_lag=0),
    payments=_payments,
    sides=LEND_OR_BORROW,
    strike=Strike.RATE,
    only_discounts=True,
    is_lent=True,
    expects=(Term.FREQUENCY, Term.DAY_COUNT),
    traded=TermList(
        reads_as=_STARTS, takes={*_EITHER, Term.RATE}, agrees={*_CHECKED, Term.INDEX}, ignores=_MARKS
    ),
)

FLOATING_LOAN = Product(
    name="floating_loan",
    summary="a loan at its index plus its `Spread`. A `loan` with an index or a spread, and no rate, is one",
    phrases=("loan float",),
    variant_of="loan",
    deal=DealTerms("floating_loan", payment_lag=0),
    payments=partial(_payments, floats=True),
    sides=LEND_OR_BORROW,
    strike=Strike.MARGIN,
    is_lent=True,
    expects=(Term.FREQUENCY,),
    traded=TermList(
        reads_as=_STARTS | terms.ONLY_LEG,
        takes={*_EITHER, *terms.FLOATING_RATE},
        agrees=_CHECKED | terms.FIXING_RULES,
        ignores=_MARKS,
        # Lenders list the all-in rate of the running period.
        warns={Term.RATE},
    ),
)
