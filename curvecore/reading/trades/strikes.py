"""The fixed rates of a blotter. Where their size leaves their unit in doubt, the curve settles it."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.reading.cells.values import PER_UNIT, spoken
from curvecore.reading.meaning.columns import Column
from curvecore.reading.trades.amounts import figures
from curvecore.reading.trades.records import Records, is_filled
from curvecore.reading.units import LARGEST_DECIMAL, LARGEST_PLAIN_DECIMAL, REMEDY, doubtful_decimals

_EXPECTED = "a rate, or leave it blank for par"
# How far a rate may be from the market: if it is near; if it can have been traded; if it is of this world.
_NEAR, _POSSIBLE, _ABSURD = 0.01, 0.07, 0.25


class MarketRates(NamedTuple):
    """For each trade: its par rate, and whether it began in the past or is a bond, and so may be far from
    par.
    """

    par: Array
    is_old: Array
    is_bond: Array
    quoted_in_percent: bool
    currency: Array


class BareRates(NamedTuple):
    """The `values` of one column that have no suffix, in the given `rows`, where nothing states their unit.

    `unit` is the one that their size suggests. `says_percent` is set where the header says so over small
    numbers.
    """

    column: str
    rows: Array
    values: Array
    unit: str
    says_percent: bool

    def is_plain_on(self, quotes: Array) -> bool:
        """Whether the curve's own rates confirm the unit, so that no trade need be priced to settle it."""
        sizes = np.abs(self.values)
        if self.says_percent or self.unit == "percent":
            return not self.says_percent and sizes.min() > LARGEST_DECIMAL and 1 <= sizes.max() < 20
        return sizes.max() < quotes.min() + _POSSIBLE and np.abs(quotes).min() > _NEAR / 2

    def settled(self, market: MarketRates, place: Callable[[int], str]) -> str:
        par, is_old, is_bond = market.par[self.rows], market.is_old[self.rows], market.is_bond[self.rows]
        as_decimal, as_percent = np.abs(self.values - par), np.abs(self.values / 100 - par)
        sizes = np.abs(self.values)

        def refuse(odd: Array, problem: str = "could be percent or a decimal") -> CurveError:
            i = int(odd.argmax())
            return CurveError(
                f"{place(self.rows[i])}, {self.column}: {self.values[i]:g} {problem}, and the market is at "
                f"{par[i]:.3%}; {REMEDY}"
            )

        can_be_decimal = (
            (as_decimal <= _POSSIBLE)
            | (is_bond & (sizes <= LARGEST_DECIMAL))
            | (is_old & (sizes < LARGEST_PLAIN_DECIMAL))
        )
        if sizes.max() >= 1:
            if (absurd := as_percent > _ABSURD).any():
                raise refuse(absurd, "is no rate")
            # An eighth of a percent is a real coupon.
            small = (sizes <= LARGEST_DECIMAL) & (self.values % 0.125 != 0)
            if (
                odd := small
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


class Strikes(NamedTuple):
    """`rates` are decimals, with NaN for par. Those in `bare` are in the unit that their size suggests."""

    rates: Array
    bare: list[BareRates]
    in_percent: bool


def _unit_of(
    records: Records, column: Column, rows: Array, values: Array, kinds: Array, option: str | None
) -> tuple[str, bool]:
    """The unit of the values with no suffix, and whether that is beyond doubt."""
    sizes, stated = np.abs(values), option or column.header.unit
    if option or not sizes.any() or (stated and not (stated == "percent" and sizes.max() < LARGEST_DECIMAL)):
        return stated or "decimal", True
    for i in np.flatnonzero((kinds[rows] == "basis") & (sizes >= 1))[:1]:
        raise records.fail(
            rows[i], column.name, f"a basis spread needs its unit; write it as {values[i]:g}bp"
        )
    if sizes.max() <= LARGEST_DECIMAL:
        for i in np.flatnonzero((kinds[rows] == "bond") & (values == 0.125) & (stated is None))[:1]:
            raise records.fail(
                rows[i], column.name, "0.125 could be a coupon of 0.125% or of 12.5%; write it with a % sign"
            )
        return stated or "decimal", False
    small, large = (sizes <= LARGEST_DECIMAL) & (values % 0.125 != 0), sizes >= 1
    if (
        small.any()
        and large.any()
        and sizes[large].min() >= 2
        and (np.abs(100 * values[small] - np.median(values[large])) < 1.5).all()
    ):
        i = int((large if large.sum() < small.sum() else small).argmax())
        raise records.fail(
            rows[i],
            column.name,
            f"the rates mix percent and decimals, and {values[i]:g} is the odd one; write it with a % sign",
        )
    return "percent", False


def same_rates(first: Array, second: Array) -> Array:
    """Where two columns of numbers do not differ, other than in their units."""
    return ~np.all(
        [np.abs(first * scale - second) > 1e-6 * np.abs(second) for scale in (1, 1e2, 1e-2, 1e4, 1e-4)],
        axis=0,
    )


def read_strikes(records: Records, kinds: Array, option: str | None) -> Strikes:
    columns = records.claims("rate")
    for first, second in combinations(columns, 2):
        if first.rank == second.rank and second.holds("rate"):
            one, other = (figures(records, each, _EXPECTED)[0] for each in (first, second))
            records.require(
                same_rates(one, other),
                second.name,
                f"it is not the same as {first.name}; set one aside, as with the option ignore={second.name}",
            )
    is_future, is_cash = kinds == "future", (kinds == "cashflow") | (kinds == "bill")
    rates, bare, in_percent = np.full(len(records), np.nan), [], False
    prices = rates.copy()
    for column in records.claims("price") if is_future.any() else ():
        prices = np.where(
            np.isnan(prices), figures(records, column, "a price", is_future & np.isnan(prices))[0], prices
        )
        records.use(column)
    blank = np.isnan(prices)
    for column in columns:
        if not blank.any():
            break
        # Nothing is due on a cash flow, so a dash or N/A there is no gap.
        values, suffixes = figures(
            records, column, _EXPECTED, blank & (~is_cash | is_filled(column)) if is_cash.any() else blank
        )
        given = ~np.isnan(values)
        records.require(
            ~given | (kinds != "cashflow") | (values == 0),
            column.name,
            "a cash flow has no rate; its Notional is the amount. A swap that pays once is a "
            "zero_coupon_swap",
        )
        prices, blank = np.where(given & is_future, values, prices), blank & ~given
        given &= ~is_future & ~is_cash
        rows = np.flatnonzero(given & (suffixes == ""))
        unit, is_sure = _unit_of(records, column, rows, values[rows], kinds, option)
        in_percent |= unit == "percent" and bool(len(rows)) and np.abs(values[rows]).max() > LARGEST_DECIMAL
        per_unit = np.select([suffixes == each for each in PER_UNIT], list(PER_UNIT.values()), PER_UNIT[unit])
        rates = np.where(given, values / per_unit, rates)
        for row in np.flatnonzero(np.abs(rates) > 1)[:1]:
            raise records.fail(
                row,
                column.name,
                f"{spoken(values[row].item())} is a rate beyond ±100%; check the value and its units",
            )
        rows = rows[values[rows] != 0]
        bare += (
            []
            if is_sure
            else [
                BareRates(
                    column=column.name,
                    rows=rows,
                    values=values[rows],
                    unit=unit,
                    says_percent=unit == column.header.unit,
                )
            ]
        )
        records.use(column)
    records.require(
        np.isnan(prices) | ((prices > 50) & (prices < 150)),
        records.name("rate"),
        "a future is traded at a price such as 96.125",
    )
    return Strikes(np.where(is_future, 1 - prices / 100, np.where(is_cash, 0.0, rates)), bare, in_percent)
