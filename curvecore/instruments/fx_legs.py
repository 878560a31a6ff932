"""The payments of deals in two currencies, and of a pair's spot."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.dates.daycounts import ICMA
from curvecore.dates.serials import YEAR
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
from curvecore.instruments.deal_dates import require, require_within_limit, resolve, value_dates
from curvecore.instruments.deals import Deals, DealTerms
from curvecore.instruments.legs import BACKWARDS
from curvecore.instruments.market_definition import FloatingIndex, MarketDefinition, PairDefinition
from curvecore.instruments.pairs import USD, Pair
from curvecore.instruments.payments import (
    AT_SPOT,
    AT_START,
    RESET,
    RESETS,
    Money,
    Observation,
    Payments,
    Schedule,
    make_payments,
    one_period_each,
    stack,
)
from curvecore.instruments.rolls import rolled

# Basis swaps start two days after the trade, even where spot is one.
_BASIS_START_LAG = 2


class _Batch(NamedTuple):
    """Deals that share their terms. `convention` is the pair's, as those terms change it."""

    deals: Deals
    today: float
    convention: Pair
    pair: PairDefinition
    market: MarketDefinition

    @property
    def terms(self) -> DealTerms:
        return self.deals.terms.values[0]

    def money(self, code: str, link: str = "") -> Money:
        other = self.convention.currency if code == USD else USD
        return Money(code, self.pair.discount_curve(code), per=other if link else "", link=link)

    def value_dates(self) -> tuple[Array, Array]:
        start, end = value_dates(self.deals, self.today, self.convention)
        require_within_limit(end, self.today, self.deals.place)
        return start, end


def _exchange(batch: _Batch, day: Array) -> list[Payments]:
    """One unit of the base currency is bought at the deal's rate."""
    periods, pair = one_period_each(day, day), batch.convention
    return [
        make_payments(periods, pay=day, currency=batch.money(pair.base), cash=-1.0),
        make_payments(periods, pay=day, currency=batch.money(pair.counter), accrual=-1.0),
    ]


def _forwards(batch: _Batch) -> Schedule:
    start, end = batch.value_dates()
    return Schedule(payments=stack(_exchange(batch, end)), start=np.minimum(start, end), end=end)


def _fx_swaps(batch: _Batch) -> Schedule:
    """The base currency is sold at the start and bought back at the end."""
    (start, end), pair = batch.value_dates(), batch.convention
    require(end > start, batch.deals.place, BACKWARDS)
    near = one_period_each(start, start)
    sold = make_payments(near, pay=start, currency=batch.money(pair.base), cash=1.0)
    price = make_payments(near, pay=start, currency=batch.money(pair.counter, AT_START), cash=-1.0)
    return Schedule(payments=stack([sold, price, *_exchange(batch, end)]), start=start, end=end)


def _points(batch: _Batch) -> Schedule:
    """A quoted FX swap.

    Its near leg is at the market, so only the far one counts: at that plus the points.
    """
    (start, end), pair = batch.value_dates(), batch.convention
    require(end > start, batch.deals.place, BACKWARDS)
    bought, points = _exchange(batch, end)
    near_rate = make_payments(
        one_period_each(start, start), pay=end, currency=batch.money(pair.counter, AT_START), cash=1.0
    )
    points = points._replace(accrual=points.accrual / pair.per_price)
    return Schedule(payments=stack([bought, near_rate, points]), start=start, end=end)


def _leg_convention(batch: _Batch, index: Convention, months: int, day_count: str) -> Convention:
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


def _fixed_coupons(batch: _Batch, curve: str | None, lives: Lives, months: int, day_count: str) -> Payments:
    own = batch.market.named(curve or batch.pair.curve).history.convention
    convention = _leg_convention(batch, own, months, day_count)
    return fixed_leg(periods_of(lives.dates, months, convention), lives.dates, convention)


def _floating_coupons(
    batch: _Batch, curve: str | None, lives: Lives, months: int, day_count: str, sign: float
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


def _dollar_notionals(batch: _Batch, rows: Payments, start: Array, *, resets: bool) -> Payments:
    """The rows in dollars, at the FX rate that was struck with the deal or the one of their period."""
    struck = batch.money(USD, AT_SPOT)
    if not resets:
        return rows.paid_in(struck)
    is_agreed = (rows.start == start[rows.owner]) & batch.terms.has_dollar_notional
    # A rate inside a compounded coupon has no notional of its own.
    codes = np.where(rows.settlement == RESET, 2, np.where(is_agreed, 0, 1))
    kinds = Categorical([struck, batch.money(USD, RESETS), batch.money(USD)], codes)
    return rows._replace(currency=kinds.rows(np.arange(len(codes))))


def _basis_swaps(batch: _Batch) -> Schedule:
    """The other currency's leg is received. The deal's rate is its spread, or its coupon if it is fixed."""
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
    dates = resolve(batch.deals, batch.today, timing.changed(style="overnight"))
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


_KINDS: dict[str, Callable[[_Batch], Schedule]] = {
    "fx_forward": _forwards,
    "fx_swap": _fx_swaps,
    "xccy": _basis_swaps,
}


def fx_schedule(
    deals: Deals, today: float, convention: Pair, market: MarketDefinition, *, of_quotes: bool = False
) -> Schedule:
    """The payments of deals that share their terms. A quoted FX swap's rate is its points."""
    pair, kind = market.pair(convention.currency), deals.terms.values[0].kind
    assert pair is not None
    layout = _points if of_quotes and kind == "fx_swap" else _KINDS[kind]
    return layout(_Batch(deals=deals, today=today, convention=convention, pair=pair, market=market))


def spot_schedule(today: float, index: FloatingIndex) -> Schedule:
    """A deal whose rate is the growth of its curve over a year, which is how that curve holds spot."""
    assert isinstance(index.convention, Pair)
    start, end, size = np.array([today]), np.array([today + YEAR]), index.convention.per_price
    payments = make_payments(
        one_period_each(start, end),
        pay=start,
        currency="",
        index=Observation(index.name),
        accrual=1.0,
        weight=size,
        cash=size,
    )
    return Schedule(payments=payments, start=start, end=end)
