"""Floaters as their buyer sees them: price, discount margin, and risk to the curve."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import BP, Array, Groups
from curvecore.basics.errors import SolveError
from curvecore.curves.market import Market
from curvecore.curves.overlays import Wave
from curvecore.dates.serials import YEAR
from curvecore.instruments.convention import Convention
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.payments import PRINCIPAL, RESET
from curvecore.pricing.bond_list import BondList, BondMeasures, given_dirty_prices, settlement_days, z_spreads
from curvecore.pricing.portfolio import Portfolio
from curvecore.risk.moves import rolled, shifted

_SHIFT = BP


def _settles_as(index: Convention) -> Convention:
    """A floater settles when its currency's bonds do."""
    bonds = (each for each in CONVENTIONS.values() if (each.style, each.currency) == ("bond", index.currency))
    return next(bonds, index)


def measure_floaters(listed: BondList, market: Market) -> BondMeasures:
    schedule, settlement = Portfolio(listed.book, market).schedule, np.empty(len(listed.book))
    for group in schedule.groups:
        own, convention = group.members, _settles_as(group.convention)
        settlement[own] = settlement_days(
            listed.settlement[own], listed.deals.rows(own), schedule.start[own], market.today, convention
        )
    for row in np.flatnonzero(settlement >= schedule.end)[:1]:
        raise SolveError(f"{listed.place(row)}: it has matured by the time it settles")
    table = np.empty((len(BondMeasures._fields), len(settlement)))
    for day in np.unique(settlement).tolist():
        own = np.flatnonzero(settlement == day)
        table[:, own] = _at_settlement(listed.rows(own), rolled(market, day, "forwards"))
    return BondMeasures._make(table)


class _Periods(NamedTuple):
    """Each coupon, with any principal. `years` run from the last payment, and `rate` is the index's."""

    owner: Array
    amount: Array
    years: Array
    rate: Array


def _periods(held: Portfolio, amount: Array) -> _Periods:
    rows, today = held.kernel.payments, held.market.today
    coupons = np.flatnonzero((rows.weight != 0) & (rows.settlement != RESET))
    own, paid = rows.take(coupons), amount[coupons]
    is_first, is_last = np.diff(own.owner, prepend=-1) != 0, np.diff(own.owner, append=-1) != 0
    since = np.where(is_first, today, np.roll(own.pay, 1))
    accrual = np.abs(own.weight) * own.float_accrual
    years, index = accrual * (own.pay - since) / (own.end - own.start), paid / accrual - held.rate[own.owner]
    # What is left of a running period is discounted at the curve's rate, and not at its old fixing.
    for group in held.schedule.groups:
        running, curve = (
            (own.start < today) & np.isin(own.owner, group.members),
            held.market.named[group.curve],
        )
        index[running] = np.expm1(curve.y_on(own.pay[running]) - curve.y_on(since[running])) / years[running]
    principal = held.kernel.groups.sum(amount * (rows.settlement == PRINCIPAL))
    return _Periods(own.owner, paid + is_last * principal[own.owner], years, index)


def _margin(periods: _Periods, dirty: Array, place: Callable[[int], str]) -> Array:
    """The d that gives the price, where each period discounts by 1 + (index + d) × years."""
    owner, margin = periods.owner, np.zeros(len(dirty))
    groups, first = Groups(owner, len(dirty)), np.searchsorted(owner, owner)

    def so_far(values: Array) -> Array:
        total = np.cumsum(values)
        return total - (total - values)[first]

    with np.errstate(all="ignore"):
        for _ in range(50):
            growth = np.maximum(1 + (periods.rate + margin[owner]) * periods.years, 1e-9)
            worth = periods.amount * np.exp(-so_far(np.log(growth)))
            price = groups.sum(worth)
            step = np.log(price / dirty) * price / groups.sum(worth * so_far(periods.years / growth))
            margin += np.nan_to_num(step)
            if (is_found := np.abs(step) < 1e-10).all():
                return margin
    raise SolveError(f"{place(int(is_found.argmin()))}: no discount margin gives this price; check it")


def _amounts(held: Portfolio) -> Array:
    return held.fixed - held.projection.amount


def _at_settlement(listed: BondList, market: Market) -> BondMeasures:
    """Duration and convexity are to a parallel move of zero rates, with the Z-spread held."""
    held = Portfolio(listed.book, market)
    rows, groups = held.kernel.payments, held.kernel.groups
    worth, years = _amounts(held) * held.projection.discount, (rows.pay - market.today) / YEAR
    given = given_dirty_prices(listed, np.arange(len(listed.book)), held.accrued)
    dirty = np.where(np.isnan(given), groups.sum(worth), given)
    z_spread = np.where(np.isnan(given), 0.0, z_spreads(worth, years, rows.owner, dirty, listed.place))

    def price(shift: float) -> Array:
        wave = Wave("zero", np.ones(1), np.array([shift]))
        moved = Portfolio(listed.book, shifted(market, wave, market.rate_curves, "parallel"))
        return groups.sum(_amounts(moved) * moved.projection.discount * np.exp(-z_spread[rows.owner] * years))

    up, down, periods = price(_SHIFT), price(-_SHIFT), _periods(held, _amounts(held))
    return BondMeasures(
        settlement=np.full(len(dirty), market.today),
        maturity=held.schedule.end,
        dirty=dirty,
        accrued=held.accrued,
        yields=_margin(periods._replace(rate=0 * periods.rate), dirty, listed.place),
        duration=(down - up) / (2 * _SHIFT * dirty),
        convexity=(up + down - 2 * dirty) / (_SHIFT**2 * dirty),
        z_spread=z_spread,
        coupons_value=groups.sum(worth * (rows.settlement != PRINCIPAL)),
        discount_margin=_margin(periods, dirty, listed.place),
    )
