"""A cross-currency swap against the dollar."""

from __future__ import annotations

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.dates.daycounts import ICMA
from curvecore.instruments.batches import BACKWARDS, Batch, PairBatch
from curvecore.instruments.convention import Convention
from curvecore.instruments.coupons import (
    Lives,
    coupon_periods,
    fixed_leg,
    floating_leg,
    periods_of,
    principal,
    terms_of_leg,
    with_rate_as_spread,
)
from curvecore.instruments.deal_dates import require, resolve
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.market_definition import FloatingIndex
from curvecore.instruments.pairs import USD
from curvecore.instruments.payments import (
    AT_SPOT,
    RESET,
    RESETS,
    Observation,
    Payments,
    Schedule,
    one_period_each,
    stack,
)
from curvecore.instruments.rolls import rolled
from curvecore.products import terms
from curvecore.products.product import PAY_OR_RECEIVE, Product, Strike, TermList
from curvecore.products.terms import Term

# Basis swaps start two days after the trade, even where spot is one.
_BASIS_START_LAG = 2


def _leg_convention(batch: PairBatch, index: Convention, months: int, day_count: str) -> Convention:
    """The index's own, on the swap's calendar and lags."""
    swap = batch.convention
    return index.changed(
        calendar=swap.calendar,
        holidays=swap.holidays,
        spot_lag=max(swap.spot_lag, _BASIS_START_LAG),
        spot_on_fixing_days=False,
        payment_lag=swap.payment_lag,
        roll=swap.roll,
        stub=swap.stub,
        end_of_month=bool(batch.terms.end_of_month),
        fixed_frequency=months,
        float_frequency=index.float_frequency if index.style == "term" else months,
        fixed_day_count=day_count or index.float_day_count,
    )


def _fixed_coupons(
    batch: PairBatch, curve: str | None, lives: Lives, months: int, day_count: str
) -> Payments:
    own = batch.market.named(curve or batch.pair.curve).history.convention
    convention = _leg_convention(batch, own, months, day_count)
    return fixed_leg(periods_of(lives.dates, months, convention), lives.dates, convention)


def _floating_coupons(
    batch: PairBatch, curve: str | None, lives: Lives, months: int, day_count: str, sign: float
) -> Payments:
    place, pair = batch.deals.place(0), batch.pair
    index = batch.market.named(curve).history.convention if curve else None
    if curve is None or index is None or index.style not in ("overnight", "term"):
        option = "discount" if curve == pair.dollars else "basis_to"
        raise CurveError(
            f"{place}: its floating leg needs a swap curve; build {pair.curve} with one as its {option}"
        )
    if day_count == ICMA:
        raise CurveError(f"{place}: {ICMA} is for fixed coupons; give another day count")
    terms = batch.terms._replace(float_day_count=day_count)
    beside = pair.other_index if curve == pair.dollars else pair.dollars
    if beside and not (terms.is_fixed or terms.dollars_are_fixed):
        terms = terms_of_leg(terms, index, batch.market.named(beside).history.convention)
    own = FloatingIndex(curve, _leg_convention(batch, index, months, day_count))
    return floating_leg(lives, own, terms, months, sign)


def _dollar_notionals(batch: PairBatch, rows: Payments, start: Array, *, resets: bool) -> Payments:
    """The rows in dollars, at the FX rate that was struck with the deal or the one of their period."""
    struck = batch.money(USD, AT_SPOT)
    if not resets:
        return rows.paid_in(struck)
    is_agreed = (rows.start == start[rows.owner]) & batch.terms.has_dollar_notional
    # A rate inside a compounded coupon has no notional of its own.
    codes = np.where(rows.settlement == RESET, 2, np.where(is_agreed, 0, 1))
    kinds = Categorical([struck, batch.money(USD, RESETS), batch.money(USD)], codes)
    return rows._replace(currency=kinds.rows(np.arange(len(codes))))


def _payments(deals: Batch) -> Schedule:
    """The other currency's leg is received. The deal's rate is its spread, or its coupon if it is fixed."""
    batch = PairBatch.of(deals)
    swap, terms, pair = batch.convention, batch.terms, batch.pair
    if not (swap.basis_index or terms.frequency):
        raise CurveError(
            f"{batch.deals.place(0)}: the terms of {swap.name} basis swaps are not confirmed; "
            "give their frequency, as an option of the curve or a column of the trade"
        )
    months = terms.frequency or pair.convention.float_frequency
    dollar_months = terms.float_frequency or (
        months if terms.is_fixed == terms.dollars_are_fixed else pair.convention.float_frequency
    )
    dollar_index = batch.market.named(pair.dollars).history.convention
    timing = _leg_convention(batch, dollar_index, min(months, dollar_months), "")
    dates = resolve(batch.deals, batch.today, timing.changed(style="overnight"), "coupons")
    start, end = rolled(dates.start, timing), rolled(dates.end, timing)
    require(end > start, batch.deals.place, BACKWARDS)
    lives = Lives(dates=dates, today=batch.today, place=batch.deals.place)

    if terms.is_fixed:
        other = _fixed_coupons(batch, pair.other_index, lives, months, terms.day_count)
    else:
        other = _floating_coupons(batch, pair.other_index, lives, months, terms.day_count, sign=-1.0)
        other = with_rate_as_spread(other)
    if terms.dollars_are_fixed:
        # The deal's rate is on the other leg, so this coupon is paid as a spread over nothing.
        dollars = _fixed_coupons(batch, pair.dollars, lives, dollar_months, terms.float_day_count)
        dollars = dollars._replace(
            accrual=0 * dollars.accrual,
            float_accrual=dollars.accrual,
            index=Categorical.repeated(Observation("", day_count=terms.float_day_count), len(dollars.pay)),
        )
    else:
        dollars = _floating_coupons(
            batch, pair.dollars, lives, dollar_months, terms.float_day_count, sign=1.0
        )

    resets = swap.resets if terms.resets is None else terms.resets
    is_stepped = batch.deals.is_stepped is not None and batch.deals.is_stepped.any()
    life, money, exchange = one_period_each(start, end), batch.money(swap.currency), terms.principal_exchange
    borrowed = principal(coupon_periods(dollars) if resets or is_stepped else life, USD, 1.0, exchange)
    legs = [
        other.paid_in(money),
        principal(coupon_periods(other) if is_stepped else life, money, -1.0, exchange),
        _dollar_notionals(batch, stack([dollars, borrowed]), start, resets=resets),
    ]
    return Schedule(payments=stack(legs), start=start, end=end)


XCCY = Product(
    name="xccy",
    summary="a cross-currency swap. Its plain terms are of the leg that is not in dollars",
    deal=DealTerms("xccy"),
    payments=_payments,
    sides=PAY_OR_RECEIVE,
    strike=Strike.BASIS,
    in_two_currencies=True,
    traded=TermList(
        reads_as={Term.LEG_AMOUNT: Term.NOTIONAL},
        takes={
            *(*terms.NAMING, *terms.STARTING, Term.NOTIONAL, Term.COLLATERAL, Term.PAIR, Term.LEG_CURRENCY),
            *(Term.RATE, Term.SPREAD, Term.INDEX, Term.FX_RATE, Term.RESETS, Term.PRINCIPAL_EXCHANGE),
            *(Term.USD_NOTIONAL, Term.USD_RATE, Term.USD_SPREAD, Term.USD_INDEX),
            *(*terms.FIXED_LEG, *terms.FLOAT_LEG, *terms.PERIODS, *terms.STEPS),
            *(*terms.OBSERVATION, *terms.COMPOUNDING, *terms.OWN_FIXINGS),
        },
        agrees=terms.RESTATED | terms.FIXING_RULES | terms.OTHER_DATES | {Term.OUTRIGHT, Term.SPOT_RATE},
        ignores=dict.fromkeys((Term.MARK, Term.PRICE), terms.MARKS[Term.MARK]),
        warns={
            *(Term.FIXED_COMPOUNDING, Term.RESET_FREQUENCY, Term.INDEX_TENOR, Term.OTHER_INDEX),
            *(Term.FEE_DATE, Term.POINTS, Term.PAIR_AMOUNT, Term.DEALT_CURRENCY),
        },
    ),
    quoted=TermList(
        takes={*terms.EVERY_QUOTE, Term.PAIR, Term.SPREAD, Term.INDEX, Term.RESETS},
        ignores=dict.fromkeys((Term.POINTS, Term.OUTRIGHT), "its basis says it all"),
    ),
)
