"""Quotes and trades as users describe them, before any date is worked out."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.dates.tenors import Tenor
from curvecore.instruments.contracts import Contract


@dataclass(frozen=True)
class FromToday:
    """Business days from the valuation date, as ON and TN start."""

    business_days: int


@dataclass(frozen=True)
class FromSpot:
    """An end that counts from spot instead of from the start, as a FRA's does."""

    tenor: Tenor


# When a deal starts or ends. A number is a date serial, and a start of None is spot. As a start, a tenor
# counts from spot; as an end, it counts from the start.
When: TypeAlias = float | Tenor | Contract | FromToday | FromSpot | None


# The roll of a swap whose periods follow a bond's: on its end's day, whatever its start.
ON_END_DAY = "end"


class DealTerms(NamedTuple):
    """What deals must share to be scheduled together. A blank field follows the convention.

    `kind` is a product's name, spot, or node (a point on the curve).
    `frequency` and `day_count` are the fixed leg's. `roll` is imm, eom, a day of the month in digits, or
    ON_END_DAY.

    On a cross-currency swap, `frequency`, `day_count` and `is_fixed` are for the leg that is not in dollars,
    and the float terms are for the dollar leg. `principal_exchange` is final, initial, none, or else both.
    One that `awaits_pair` has an FX rate, but only the market can say which way round.

    `compounding` is flat, straight or spread exclusive, for a term rate that resets more often than it pays.
    `fixed_compounding` is a zero-coupon swap's: months, SIMPLE, or 0 for yearly. A basis swap that
    `calls_leg_fixed` has its `frequency` from a column that may be meant for other rows.
    """

    kind: str
    convention: str = ""
    currency: str = ""
    frequency: int = 0
    day_count: str = ""
    stub: str = ""
    roll: str = ""
    float_frequency: int = 0
    payment_lag: int | None = None
    calendar: str = ""
    adjustment: str = ""
    end_of_month: bool | None = None
    float_day_count: str = ""
    lookback: int = 0
    observation_shift: bool = False
    lockout: int = 0
    averaging: bool = False
    zero_coupon: bool = False
    collateral: str = ""
    resets: bool | None = None
    is_fixed: bool = False
    dollars_are_fixed: bool = False
    has_dollar_notional: bool = False
    awaits_pair: bool = False
    compounding: str = ""
    compound_spread: bool = False
    fixed_compounding: int = 0
    interpolated_stub: bool = False
    principal_exchange: str = ""
    other_convention: str = ""
    calls_leg_fixed: bool = False


class Deals(NamedTuple):
    """`place` says where a deal was typed, for messages.

    `traded` has the trade dates from which spot and tenors count, with NaN for the valuation date.
    `first_coupon` has the bonds' first coupon dates, with NaN where none is given. `is_stepped` marks the
    deals whose notional changes.
    """

    terms: Categorical[DealTerms]
    start: Categorical[When]
    end: Categorical[When]
    place: Callable[[int], str]
    traded: Array | None = None
    first_coupon: Array | None = None
    is_stepped: Array | None = None

    def rows(self, chosen: Array) -> Deals:
        return Deals(
            terms=self.terms.rows(chosen),
            start=self.start.rows(chosen),
            end=self.end.rows(chosen),
            place=lambda row: self.place(chosen[row]),
            traded=None if self.traded is None else self.traded[chosen],
            first_coupon=None if self.first_coupon is None else self.first_coupon[chosen],
            is_stepped=None if self.is_stepped is None else self.is_stepped[chosen],
        )


class Quote(NamedTuple):
    """One quoted instrument, less its rate.

    `quoted_as` is rate, price, or (for a bill) yield. `convexity` is None where none was given.
    """

    label: str
    place: str
    kind: str
    start: When
    end: When
    quoted_as: str = "rate"
    coupon: float = 0.0
    convexity: float | None = None
    first_coupon: float | None = None


def deals_of(quotes: Sequence[Quote]) -> Deals:
    kinds = Categorical.of([quote.kind for quote in quotes])
    return Deals(
        terms=Categorical([DealTerms(kind) for kind in kinds.values], kinds.codes),
        start=Categorical.of([quote.start for quote in quotes]),
        end=Categorical.of([quote.end for quote in quotes]),
        place=lambda row: quotes[row].place,
        first_coupon=np.array([quote.first_coupon for quote in quotes], dtype=float)
        if "bond" in kinds.values
        else None,
    )
