"""Rates whose size leaves their unit in doubt, until a market settles it."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.basics.rules import Rule, in_column
from curvecore.reading.units import (
    LARGEST_DECIMAL,
    LARGEST_PLAIN_DECIMAL,
    REMEDY,
    doubtful_decimals,
    may_be_decimals,
)

# Distances from the market: that of a new trade, the most that a traded rate can be, and one that is no rate.
_NEAR, _POSSIBLE, _ABSURD = 0.01, 0.07, 0.25


class MarketRates(NamedTuple):
    """For each trade: its par rate, its curve's first quote, and whether its age may put it off par."""

    par: Array
    short_rate: Array
    is_old: Array
    is_bond: Array
    quoted_in_percent: bool
    currency: Array


class BareRates(NamedTuple):
    """The `values` of one column that have no suffix, in the given `rows`, where nothing states their unit.

    `unit` is the one that their size suggests. `says_percent` is set where the header says so over small
    numbers. `field` is the column of the book that they fill.
    """

    column: str
    rows: Array
    values: Array
    unit: str
    says_percent: bool
    field: str = "rate"

    def is_plain_on(self, quotes: Array) -> bool:
        """Whether the curve's own rates confirm the unit, so that no trade need be priced to settle it."""
        sizes = np.abs(self.values)
        if self.says_percent or self.unit == "percent":
            return not self.says_percent and sizes.min() > LARGEST_DECIMAL and 1 <= sizes.max() < 20
        return sizes.max() < quotes.min() + _POSSIBLE and np.abs(quotes).min() > _NEAR / 2

    def settled(self, market: MarketRates, place: Callable[[int], str]) -> str:
        par, is_old, is_bond = market.par[self.rows], market.is_old[self.rows], market.is_bond[self.rows]
        if self.field != "rate":
            par, is_old = market.short_rate[self.rows], np.ones_like(is_old)
        as_decimal, as_percent = np.abs(self.values - par), np.abs(self.values / 100 - par)
        sizes = np.abs(self.values)

        def refuse(odd: Array, problem: str = "could be percent or a decimal") -> CurveError:
            i = int(odd.argmax())
            text = f"{self.values[i]:g} {problem}, and the market is at {par[i]:.3%}; {REMEDY}"
            return CurveError(text, Rule.UNITS).at(in_column(place(self.rows[i]), self.column))

        can_be_decimal = (
            (as_decimal <= _POSSIBLE)
            | (is_bond & (sizes <= LARGEST_DECIMAL))
            | (is_old & (sizes < LARGEST_PLAIN_DECIMAL))
        )
        if sizes.max() >= 1:
            if (absurd := as_percent > _ABSURD).any():
                raise refuse(absurd, "is no rate")
            if (
                odd := may_be_decimals(self.values)
                & ((as_decimal < as_percent) | ((as_percent > _NEAR) & (can_be_decimal | ~is_old)))
            ).any():
                raise refuse(odd, "looks like a decimal among rates in percent")
            return "percent"
        if sizes.max() > LARGEST_DECIMAL:
            if can_be_decimal.all():
                return "decimal"
            if (odd := ((as_percent > 2 * _NEAR) & ~is_old) | (as_decimal < as_percent)).any():
                raise refuse(odd)
            return "percent"

        if (odd := is_bond & doubtful_decimals(self.values, market.currency[self.rows])).any():
            raise refuse(odd)
        # A new trade is struck near its par rate, so a close match as percent is no accident.
        telling = ~is_old & (as_decimal > 10 * as_percent) & (as_decimal > _NEAR / 4)
        matches = as_percent[~is_old] <= np.maximum(np.abs(par[~is_old]) / 4, 2e-5)
        if telling.any() and 2 * matches.sum() > len(matches) and (as_percent <= _NEAR).all():
            return "percent"
        if not can_be_decimal.all():
            if (as_percent <= _NEAR).all() and not is_bond.any():
                return "percent"
            raise refuse(~can_be_decimal)
        resembles = (
            telling & (par * self.values > 0) & (np.abs(par) < sizes * 0.03) & (sizes < np.abs(par) * 300)
        )
        is_low_market = (
            market.quoted_in_percent and (as_percent < _NEAR / 4).all() and (as_decimal > 4 * _NEAR).any()
        )
        if resembles.any() or is_low_market or (self.says_percent and (as_percent <= _NEAR).all()):
            raise refuse(resembles if resembles.any() else as_decimal == as_decimal.max())
        return "decimal"
