"""A security whose coupons are an index plus a spread."""

from __future__ import annotations

import numpy as np

from curvecore.dates.tenors import Tenor
from curvecore.instruments.batches import Batch
from curvecore.instruments.coupons import Lives, only_floating_leg, principal
from curvecore.instruments.deals import DealTerms, FromSpot
from curvecore.instruments.payments import Schedule, one_period_each, stack
from curvecore.products import terms
from curvecore.products.bond import BOND, from_issue
from curvecore.products.product import BUY_OR_SELL, Product, Strike, TermList
from curvecore.products.terms import Term


def _payments(batch: Batch) -> Schedule:
    """One with a tenor for its maturity is a new issue."""
    convention, dates = batch.convention, batch.dates("security")
    accruing = from_issue(batch, dates, batch.terms.frequency or convention.float_frequency)
    is_new = batch.deals.end.each([isinstance(when, Tenor | FromSpot) for when in batch.deals.end.values])
    accruing = accruing._replace(start=np.where(is_new, dates.start, accruing.start))
    lives = Lives(dates=accruing, today=batch.today, place=batch.deals.place)
    life = one_period_each(*batch.life(accruing, adjusted=True))
    repaid = principal(life, convention.currency, sign=-1.0, exchange="final")
    legs = [
        only_floating_leg(lives, batch.floating, batch.terms),
        repaid._replace(pay=convention.payment(life.end)),
    ]
    return Schedule(payments=stack(legs), start=life.start, end=life.end)


_COUPONS = {*terms.FIXED_LEG, *terms.PERIODS, *terms.FLOATING_RATE, Term.ISSUE}
_CHECKED = terms.FIXING_RULES | {Term.FIRST_COUPON}
# Holders list the all-in rate of the running coupon.
_CURRENT_COUPON = {Term.RATE}

FLOATER = Product(
    name="floater",
    summary="its index plus its `Spread`, and its principal. A `bond` with an index and no rate is one",
    spellings="frn floatingratenote ccteu corpfrn",
    phrases=("bond float",),
    variant_of=BOND.name,
    deal=DealTerms("floater", payment_lag=0),
    payments=_payments,
    sides=BUY_OR_SELL,
    strike=Strike.MARGIN,
    is_security=True,
    is_lent=True,
    expects=(Term.FREQUENCY,),
    traded=TermList(
        reads_as=terms.ONLY_LEG,
        takes={*terms.EVERY_TRADE, *terms.FEES, *_COUPONS, Term.START},
        agrees=terms.RESTATED | _CHECKED,
        ignores=BOND.traded.ignores,
        warns=_CURRENT_COUPON,
    ),
    listed=TermList(
        reads_as=terms.ONLY_LEG,
        takes={*terms.NAMING, *_COUPONS, Term.SETTLEMENT, Term.PRICE, Term.BID, Term.ASK, Term.DIRTY_PRICE},
        agrees={*_CHECKED, Term.REDEMPTION_PRICE, Term.QUOTED_AS},
        ignores=dict.fromkeys(
            (Term.MARK, Term.YIELD, Term.BID_YIELD, Term.ASK_YIELD), terms.MARKS[Term.MARK]
        ),
        warns=_CURRENT_COUPON,
    ),
)
