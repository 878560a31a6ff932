"""The one pricing kernel, which serves quotes and books alike."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array, Groups, distinct
from curvecore.basics.categorical import Categorical
from curvecore.instruments.compounding import CompoundedCoupons
from curvecore.instruments.conversion import Conversion, needs_conversion
from curvecore.instruments.market_definition import MarketDefinition
from curvecore.instruments.observation import DailyCoupons
from curvecore.instruments.payments import MARGINED, RESET, UPFRONT, Payments

# No index fixes more than a month ahead, so a later period needs no look-up.
_LONGEST_FIXING_LAG = 31


class Projection(NamedTuple):
    """For each payment: `excess` is the projected growth less one, and `amount` the floating and cash part.

    `discount` turns an amount per unit of notional into a present value in the currency of results. For a FRA
    it includes the discounting at the FRA's own rate.
    """

    discount: Array
    excess: Array
    amount: Array


class Lookups(NamedTuple):
    """The look-ups that fall on one curve.

    `positions` are their places in `Kernel.slopes`, `owner` their deals, and `point` their places among the
    curve's dates.
    """

    positions: Array | slice
    owner: Array
    point: Array


class DailyRows(NamedTuple):
    rows: Array
    coupons: DailyCoupons


class Kernel:
    """Payments made ready to price on any rates: past fixings applied, and dates turned into look-ups.

    A payment looks up Y = −ln(discount factor) three times: on its currency's curve at the day that it is
    paid, and on its index's curve at the start and end of what is not yet fixed. Many payments share a date,
    so `days` lists each curve's distinct dates, and the methods take `y`: Y on those dates, one curve after
    another in build order. A payment that is due by today counts at its face value.

    `ignores_fixings` marks the rows that are projected in full even where a fixing is known, and
    `ignores_todays_fixing` those that use only earlier days' fixings. `notional` scales each row, on deals
    whose notional changes. `known_growth` overrides the curve's fixings, or is NaN for a row that takes them.
    Coupons that need each day's rate are in `daily`, by index, and those of several resets in `compounded`.
    FX rates need further look-ups, which `Conversion` adds; `of_quotes` is for it.
    """

    def __init__(
        self,
        payments: Payments,
        deal_count: int,
        market: MarketDefinition,
        place: Callable[[int], str],
        *,
        ignores_fixings: Array | bool = False,
        ignores_todays_fixing: Array | None = None,
        notional: Array | None = None,
        known_growth: Array | None = None,
        of_quotes: bool = False,
    ) -> None:
        self.payments, self.groups = payments, Groups(payments.owner, deal_count)
        today = market.today
        self.spread: Array | None = None
        self.daily = _daily_rows(payments, market, place)
        is_reset, has_rate = payments.settlement == RESET, payments.weight != 0
        self.compounded = CompoundedCoupons(payments) if is_reset.any() else None
        if self.compounded:
            has_rate[self.compounded.rows] = False
            # A reset is worth nothing itself.
            notional = ~is_reset * (1.0 if notional is None else notional)
        self.is_known = is_known = (
            np.zeros_like(has_rate) if known_growth is None else ~np.isnan(known_growth)
        )
        has_rate &= ~is_known
        self.realised, self.fixed_until = _apply_fixings(
            payments, market, place, has_rate & np.logical_not(ignores_fixings), ignores_todays_fixing
        )
        if known_growth is not None:
            self.realised[is_known], self.fixed_until[is_known] = (
                known_growth[is_known],
                payments.end[is_known],
            )
        # growth = realised·projected, so weight·(growth − 1) is weight·realised·(projected − 1), which is
        # still to be projected, plus weight·(realised − 1), which is known cash.
        self.weight = payments.weight * self.realised
        self.cash = payments.cash + (self.weight - payments.weight)
        # New swaps with no spread pay just the index's growth, which spares two passes over the rows.
        self._pays_growth = not self.cash.any() and bool((self.weight == 1).all())
        is_upfront = payments.settlement == UPFRONT
        self._is_upfront = is_upfront if is_upfront.any() else None
        self._scale, self._conversion = notional, None
        if needs_conversion(payments, market):
            self._conversion = Conversion(payments, market, place, of_quotes=of_quotes)
            self._scale = self._conversion.known * (1.0 if notional is None else notional)

        # A row with nothing to project looks up today twice, which gives no growth.
        is_projected = has_rate & (self.fixed_until < payments.end)
        for rows, _ in self.daily.values():
            is_projected[rows] = False
        days = np.concatenate(
            [
                np.where(payments.settlement == MARGINED, today, np.maximum(payments.pay, today)),
                np.where(is_projected, self.fixed_until, today),
                np.where(is_projected, payments.end, today),
                *(coupons.projected_days for _, coupons in self.daily.values()),
                *([self._conversion.days] if self._conversion else []),
            ]
        )
        further = [name for name, (_, coupons) in self.daily.items() for _ in coupons.projected_days]
        further += self._conversion.curves if self._conversion else []
        self.days, points = _distinct_by_curve(days, payments, further, market)
        if self._conversion:
            points, own = np.split(points, [len(points) - len(self._conversion.days)])
            self._conversion.locate(own)
        for _, coupons in reversed(self.daily.values()):
            points, own = np.split(points, [len(points) - len(coupons.projected_days)])
            coupons.locate(own)
        self._pay_points, self._start_points, self._end_points = points.reshape(3, -1)
        # Each look-up's place among the days, in the order of `slopes`.
        self.points = np.concatenate([points, self._conversion.points]) if self._conversion else points
        self.slices: dict[str, slice] = {}
        self.point_count = 0
        for name, own_days in self.days.items():
            self.slices[name] = slice(self.point_count, self.point_count + len(own_days))
            self.point_count += len(own_days)

    def scaled(self, factors: Array) -> Kernel:
        """A copy in which each row's notional is multiplied."""
        kernel = copy(self)
        kernel._scale = factors if self._scale is None else factors * self._scale
        return kernel

    def with_spreads(self, spread: Array) -> Kernel:
        """A copy that adds the interest on each row's spread, where its coupon compounds that."""
        kernel = copy(self)
        kernel.spread = spread
        kernel.daily = {
            name: DailyRows(rows, coupons.with_spreads(spread[rows]))
            for name, (rows, coupons) in self.daily.items()
        }
        if self.compounded:
            kernel.compounded = self.compounded.with_spreads(spread[self.compounded.rows])
        return kernel

    def _earned(self, rows: Array, excess: Array) -> Array:
        """The whole growth of these rows, less one."""
        return self.realised[rows] * excess.take(rows, axis=-1) + (self.realised[rows] - 1)

    def project(self, y: Array) -> Projection:
        discount = np.exp(-y).take(self._pay_points, axis=-1)
        excess = np.expm1(y.take(self._end_points, axis=-1) - y.take(self._start_points, axis=-1))
        for rows, coupons in self.daily.values():
            excess[..., rows] = coupons.excess(y)
        if coupons_of_resets := self.compounded:
            earned = self._earned(coupons_of_resets.resets, excess)
            excess[..., coupons_of_resets.rows] = coupons_of_resets.excess(earned)
        if self._is_upfront is not None:
            discount = np.where(self._is_upfront, discount / (self.realised * (1 + excess)), discount)
        if self._scale is not None:
            discount = discount * self._scale
        if self._conversion:
            discount *= self._conversion.factors(y)
        amount = excess if self._pays_growth else self.cash + self.weight * excess
        return Projection(discount=discount, excess=excess, amount=amount)

    def legs(self, projection: Projection) -> tuple[Array, Array]:
        """Each deal's N and D: at a fixed rate K its receiver's value is K·D − N."""
        floating = self.groups.sum(projection.discount * projection.amount)
        return floating, self.groups.sum(projection.discount * self.payments.accrual)

    def fixed_amounts(self, rate: Array) -> Array:
        """What each row's fixed leg pays, at one rate for each deal."""
        return rate.take(self.payments.owner) * self.payments.accrual

    def slopes(self, projection: Projection, fixed: Array, size: Array) -> Array:
        """The derivative of size·(K·D − N) by the Y of each look-up, less what `daily` adds.

        `fixed` is each row's fixed amount, and `size` is by deal.
        """
        scaled = size.take(self.payments.owner) * projection.discount
        slopes = np.empty((3, len(scaled)))
        by_pay, by_start, by_end = slopes[0], slopes[1], slopes[2]
        np.multiply(scaled, projection.amount - fixed, out=by_pay)
        np.multiply(
            scaled if self._pays_growth else scaled * self.weight, 1 + projection.excess, out=by_start
        )
        if self._is_upfront is not None:
            by_start -= self._is_upfront * by_pay
        if coupons := self.compounded:
            resets, growth = coupons.resets, 1 + projection.excess
            by_coupon = (by_start[coupons.rows] / growth[coupons.rows])[coupons.coupon_of]
            by_earned = by_coupon * coupons.slopes(self._earned(resets, projection.excess))
            by_start[resets], by_start[coupons.rows] = by_earned * self.realised[resets] * growth[resets], 0.0
        np.negative(by_start, out=by_end)
        if self._conversion:
            return np.concatenate([slopes.ravel(), self._conversion.slopes(-by_pay)])
        return slopes.ravel()

    def by_excess(self, projection: Projection, slopes: Array, rows: Array) -> Array:
        """From `slopes`, the derivative by the excess of these rows."""
        return -slopes[len(self.cash) + rows] / (1 + projection.excess[rows])

    def by_deal(self, by_lookup: Array) -> Array:
        """Each deal's sum of a figure that is in the order of `slopes`."""
        count = 3 * len(self.cash)
        sums = self.groups.sum(by_lookup[:count].reshape(3, -1).sum(axis=0))
        if self._conversion:
            sums += np.bincount(self._conversion.owner, by_lookup[count:], len(sums))
        return sums

    def lookups(self, curve: str) -> Lookups:
        points, own, owner = self.points, self.slices[curve], np.tile(self.payments.owner, 3)
        if self._conversion:
            owner = np.concatenate([owner, self._conversion.owner])
        if len(self.slices) == 1:
            return Lookups(positions=slice(None), owner=owner, point=points)
        positions = np.flatnonzero((points >= own.start) & (points < own.stop))
        return Lookups(positions=positions, owner=owner[positions], point=points[positions] - own.start)


def _apply_fixings(
    payments: Payments,
    market: MarketDefinition,
    place: Callable[[int], str],
    takes_fixings: Array,
    ignores_todays_fixing: Array | None,
) -> tuple[Array, Array]:
    """The growth that each row has locked in, and the day from which the rest must be projected."""
    growth, resume = np.ones(len(payments.owner)), payments.start.astype(float)
    may_be_fixed = takes_fixings & (payments.start < market.today + _LONGEST_FIXING_LAG)
    for code, index in enumerate(payments.index.values):
        rows = np.flatnonzero(may_be_fixed & (payments.index.codes == code))
        if len(rows) and not index.is_daily:
            growth[rows], resume[rows] = market.named(index.name).history.realised(
                payments.start[rows],
                payments.end[rows],
                lambda row, rows=rows: place(payments.owner[rows[row]]),  # type: ignore[misc]
                False if ignores_todays_fixing is None else ignores_todays_fixing[rows],
            )
    return growth, resume


def _daily_rows(
    payments: Payments, market: MarketDefinition, place: Callable[[int], str]
) -> dict[str, DailyRows]:
    found, indices = {}, payments.index
    for name in dict.fromkeys(index.name for index in indices.values if index.is_daily):
        rows = np.flatnonzero(
            indices.each([index.is_daily and index.name == name for index in indices.values])
        )
        if len(rows):
            found[name] = DailyRows(
                rows, DailyCoupons(payments.take(rows), market.named(name).history, place)
            )
    return found


def _distinct_by_curve(
    days: Array, payments: Payments, further: list[str], market: MarketDefinition
) -> tuple[dict[str, Array], Array]:
    """Each curve's distinct days, and each look-up's place when those are laid end to end.

    `further` has the curves of the look-ups after the payments' own.
    """
    names = [each.name for each in market.indices]
    if len(names) == 1:
        own_days, points = distinct(days)
        return {names[0]: own_days}, points
    discounting = payments.currency.each(
        [names.index(market.discount_curve(money)) for money in payments.currency.values]
    )
    projecting = payments.index.each(
        [names.index(index.name or market.main.name) for index in payments.index.values]
    )
    others = Categorical.of(further)
    curves = np.concatenate(
        [discounting, projecting, projecting, others.each([names.index(name) for name in others.values])]
    )
    by_curve: dict[str, Array] = {}
    points = np.empty(len(days), dtype=np.intp)
    for position, name in enumerate(names):
        own_days, own_points = distinct(days[curves == position])
        points[curves == position] = own_points + sum(map(len, by_curve.values()))
        by_curve[name] = own_days
    return by_curve, points
