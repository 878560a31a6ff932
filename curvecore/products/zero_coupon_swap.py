"""A swap whose legs both compound, and pay once."""

from __future__ import annotations

from curvecore.instruments.deals import DealTerms
from curvecore.products import terms
from curvecore.products.product import PAY_OR_RECEIVE, Product, Strike, TermList
from curvecore.products.swap import swap_payments
from curvecore.products.terms import Term

ZERO_COUPON_SWAP = Product(
    name="zero_coupon_swap",
    summary="(1 + rate)^years − 1, against the floating rate compounded throughout",
    phrases=("zerocoupon swap", "zerocoupon ois", "zero swap"),
    variant_of="swap",
    deal=DealTerms("swap", zero_coupon=True),
    payments=swap_payments,
    sides=PAY_OR_RECEIVE,
    strike=Strike.RATE,
    traded=TermList(
        takes={
            *(*terms.EVERY_TRADE, *terms.STARTING, *terms.INDEXED, *terms.FEES, Term.RATE, Term.SPREAD),
            *(Term.DAY_COUNT, Term.FLOAT_DAY_COUNT, Term.FIXED_COMPOUNDING, *terms.PERIODS),
            *(*terms.OBSERVATION, *terms.COMPOUNDING, *terms.OWN_FIXINGS),
        },
        agrees={
            *terms.RESTATED,
            *terms.FIXING_RULES,
            *terms.OTHER_DATES,
            Term.FREQUENCY,
            Term.FLOAT_FREQUENCY,
        },
        ignores=terms.MARKS | terms.PRICE_MARKS | {Term.ZERO_COUPON: "its Type says so"},
        warns=terms.ONCE_SET_ASIDE - {Term.FIXED_COMPOUNDING} | {Term.FLOAT_FREQUENCY},
    ),
)
