"""Whether a column of rates is in percent or in decimals, and whether one of them is in the other."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.reading.cells.values import PER_UNIT
from curvecore.reading.meaning.headers import Header

LARGEST_DECIMAL = 0.2
# Without a unit, a fixed rate above this and below 1 is as likely to be a small percentage.
LARGEST_PLAIN_DECIMAL = 0.075
LARGEST_DECIMAL_SPREAD = 0.02
LARGEST_RATE = 2.0
_CLIFF = 30
REMEDY = "write it with a % sign or, where there are options, give units=percent or units=decimal"


class Units(NamedTuple):
    name: str
    source: str
    stated: bool = True

    def __str__(self) -> str:
        return f"{self.name}, from {self.source}"


def decide(bare: Array, header: Header, option: str | None, place: Callable[[int], str]) -> Units:
    """The unit of the values that have no suffix."""
    if option:
        return Units(option, "the units option")
    if not len(bare):
        return Units("as marked", "each rate's suffix")
    largest = int(np.abs(bare).argmax())
    size = abs(bare[largest])
    if header.unit == "percent" and 0 < size < LARGEST_DECIMAL and not header.unit_is_certain:
        raise CurveError(
            f"the header '{header.text}' says percent, but no rate reaches 0.2, as when cells are formatted "
            "with %; give the option units=decimal if they are, or units=percent"
        )
    if header.unit:
        return Units(header.unit, f"the header '{header.text}'")
    if LARGEST_DECIMAL < size < 1:
        raise CurveError(f"{place(largest)}: {bare[largest]:g} could be percent or a decimal; {REMEDY}")
    return Units("percent" if size >= 1 else "decimal", "the size of the rates", stated=False)


def to_decimals(
    values: Array,
    suffixes: Sequence[str | None],
    header: Header,
    option: str | None,
    place: Callable[[int], str],
) -> tuple[Array, Units]:
    bare = np.flatnonzero([suffix is None for suffix in suffixes])
    units = decide(values[bare], header, option, lambda i: place(bare[i]))
    return values / [PER_UNIT[suffix or units.name] for suffix in suffixes], units


def check_scale(rates: Array, marked: Array, units: Units, place: Callable[[int], str]) -> None:
    """Refuse a rate that is absurd, or out of scale with its neighbours in time."""
    size = np.abs(rates)
    largest = size.max(initial=0.0)
    if len(size) > 1 and largest >= _CLIFF * size.min():
        _check_neighbours(rates, marked, units, place)
    if largest > LARGEST_RATE:
        i = int(size.argmax())
        raise CurveError(
            f"{place(i)}: {rates[i]:.0%} is beyond ±200%; check the value, its type and its units"
        )


def _check_neighbours(rates: Array, marked: Array, units: Units, place: Callable[[int], str]) -> None:
    """A rate that is `marked` with a suffix is always believed.

    Where the units were stated, a steep curve is believed, and only a slip of a hundred times is refused.
    """
    size = np.abs(rates)
    large, small = np.maximum(size[:-1], size[1:]), np.minimum(size[:-1], size[1:])
    cliffs = (large >= _CLIFF * small) & (large >= 0.009)
    typical = np.median(np.log(size + 1e-9))
    for pair in np.flatnonzero(cliffs).tolist():
        for i in sorted((pair, pair + 1), key=lambda i: -abs(np.log(size[i] + 1e-9) - typical))[
            : 1 if len(size) > 2 else 2
        ]:
            around = size[[j for j in (i - 1, i + 1) if 0 <= j < len(size)]]
            slips = size[i] * np.array([[100], [0.01]]) / (around + 1e-12)
            hundredfold = len(size) > 2 and bool(((slips > 0.7) & (slips < 1.4)).all(axis=1).any())
            placeholder = size[i] == 0 and len(around) == 2 and around.min() >= 0.009
            if not marked[i] and (not units.stated or hundredfold or placeholder or size[i] > 0.3):
                neighbour = rates[pair + 1 if i == pair else pair]
                raise CurveError(
                    f"{place(i)}: read in {units.name} units it is {rates[i]:.4%}, but its neighbour is "
                    f"{neighbour:.4%}; use the same units throughout or, if it is right, "
                    "write it with a % sign"
                )


def coupon_rates(
    values: Array,
    suffixes: list[str | None],
    header: Header,
    option: str | None,
    place: Callable[[int], str],
    is_bond: Array | bool = True,
    currency: Array | str = "",
) -> Array:
    """Rates in no order of time. With no unit stated, percent and decimals must not be mixed."""
    rates, used = to_decimals(values, suffixes, header, option, place)
    bare = np.array([suffix is None for suffix in suffixes])
    if used.name == "decimal" and not used.stated:
        for i in np.flatnonzero(bare & is_bond & (values == 0.125))[:1]:
            raise CurveError(
                f"{place(i)}: 0.125 could be a coupon of 0.125% or of 12.5%; write it with a % sign"
            )
        for i in np.flatnonzero(bare & doubtful_decimals(values, currency))[:1]:
            raise CurveError(
                f"{place(i)}: {values[i]:g} could be percent or a decimal; write it with a % sign"
            )
    if used.name == "percent" and not used.stated:
        # An eighth of a percent is a real coupon.
        small = bare & (np.abs(values) <= LARGEST_DECIMAL) & (values % 0.125 != 0)
        large = bare & (np.abs(values) >= 1)
        if small.any():
            i = int((large if large.sum() < small.sum() else small).argmax())
            raise CurveError(
                f"{place(i)}: the rates mix percent and decimals, and {values[i]:g} is the odd one; "
                "write it with a % sign"
            )
    for i in np.flatnonzero(np.abs(rates) > 1)[:1]:
        raise CurveError(f"{place(i)}: {values[i]:g} is a rate beyond ±100%; check the value and its units")
    return rates


def doubtful_decimals(values: Array, currency: Array | str) -> Array:
    """Bare coupons or yields that may well be small percentages: a JGB's 0.1 is not 10%."""
    limit = np.select([np.asarray(currency) == code for code in ("JPY", "EUR")], [0.05, 0.095], np.inf)
    return (np.abs(values) >= limit) & (np.abs(values) <= LARGEST_DECIMAL)
