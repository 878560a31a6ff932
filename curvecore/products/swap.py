"""A fixed leg against a floating one."""

from __future__ import annotations

from curvecore.instruments.batches import Batch
from curvecore.instruments.coupons import (
    ONCE,
    fixed_accruals,
    fixed_leg,
    floating_leg,
    periods_of,
)
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.payments import (
    Schedule,
    stack,
)
from curvecore.products import terms
from curvecore.products.product import PAY_OR_RECEIVE, Product, Strike, TermList, quote_terms
from curvecore.products.terms import Term


def swap_payments(batch: Batch) -> Schedule:
    convention, lives, terms = batch.convention, batch.lives(), batch.terms
    start, end = batch.life(lives.dates, adjusted=True)
    fixed_months, months = convention.fixed_frequency, terms.float_frequency or convention.float_frequency
    if terms.zero_coupon:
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


SWAP = Product(
    name="swap",
    summary="fixed against floating; the default",
    spellings="irs interestrateswap swp sw irswap",
    deal=DealTerms("swap"),
    payments=swap_payments,
    sides=PAY_OR_RECEIVE,
    strike=Strike.RATE,
    traded=TermList(
        takes={
            *(*terms.EVERY_TRADE, *terms.STARTING, *terms.INDEXED, *terms.FEES, Term.RATE, Term.SPREAD),
            *(*terms.FIXED_LEG, *terms.FLOAT_LEG, *terms.PERIODS, *terms.STEPS),
            *(*terms.OBSERVATION, *terms.COMPOUNDING, *terms.OWN_FIXINGS),
        },
        agrees=terms.RESTATED | terms.FIXING_RULES | terms.OTHER_DATES,
        ignores=terms.MARKS | terms.PRICE_MARKS,
        warns=terms.ONCE_SET_ASIDE,
    ),
    quoted=quote_terms(),
)
