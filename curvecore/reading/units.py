"""Whether figures are in percent, decimals or basis points, and whether one is out of scale."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.basics.rules import Rule
from curvecore.reading.cells.values import PER_UNIT, spoken
from curvecore.reading.meaning.headers import Header

LARGEST_DECIMAL = 0.2
# Without a unit, a fixed rate above this and below 1 is as likely to be a small percentage.
LARGEST_PLAIN_DECIMAL = 0.075
LARGEST_RATE = 2.0
_CLIFF = 30
REMEDY = "write it with a % sign or, where there are options, give units=percent or units=decimal"
FROM_SIZE = "the size of the rates"


class Scale(NamedTuple):
    """What the size of the largest bare figure says of its column.

    Up to `decimal_to` they are decimals, and from `large_from` they are in the unit `large`. Under a header
    that says percent, figures below `formatted_below` may be decimals in cells formatted with %. `unsure` and
    `formatted` are what is then said, of the figure and of the header.
    """

    decimal_to: float = LARGEST_DECIMAL
    large_from: float = 1.0
    large: str = "percent"
    formatted_below: float = LARGEST_DECIMAL
    unsure: str = f"{{:g}} could be percent or a decimal; {REMEDY}"
    formatted: str = (
        "the header '{}' says percent, but no rate reaches 0.2, as when cells are formatted with %; "
        "give the option units=decimal if they are, or units=percent"
    )


RATES = Scale()
SCHEDULED_RATES = Scale(decimal_to=LARGEST_PLAIN_DECIMAL)
SPREADS = Scale(
    decimal_to=0.02,
    large_from=np.inf,
    formatted_below=0.05,
    unsure="it needs its unit; write 10bp, or head the column Spread (bp)",
    formatted="this may be percent, or a decimal in a cell formatted with %; "
    "write it as 10bp, or head the column Spread (decimal)",
)
# A real cross-currency basis can be a few hundredths of a percent.
BASIS_SPREADS = SPREADS._replace(formatted_below=0.005)
# No market can settle a coupon in another currency, so less is left to its size.
FOREIGN_COUPONS = Scale(
    decimal_to=LARGEST_PLAIN_DECIMAL,
    large_from=float(np.nextafter(LARGEST_DECIMAL, 1)),
    formatted_below=LARGEST_PLAIN_DECIMAL,
    unsure=f"{{:g}} is not plainly a coupon in percent or a decimal; {REMEDY}",
    formatted="this may be percent, or a decimal in a cell formatted with %; write it with a % sign",
)
QUOTED_BASIS = Scale(
    decimal_to=0.0,
    large_from=0.6,
    large="bp",
    formatted_below=0.0,
    unsure="a basis is in basis points, and {:g} is too small for that; "
    "give the option units=decimal, units=percent or units=bp",
)


class Units(NamedTuple):
    """With a `doubt`, `name` is only the likelier unit."""

    name: str
    source: str
    stated: bool = True
    doubt: str = ""

    def __str__(self) -> str:
        return f"{self.name}, from {self.source}"


def weigh(bare: Array, header: Header, option: str | None, scale: Scale = RATES) -> Units:
    """The unit of the values that have no suffix: by the option, the header or their size, in that order."""
    if option:
        return Units(option, "the units option")
    if not len(bare):
        return Units("as marked", "each rate's suffix")
    size = abs(largest := bare[np.abs(bare).argmax()])
    if header.unit:
        is_odd = header.unit == "percent" and 0 < size < scale.formatted_below and not header.unit_is_certain
        doubt = scale.formatted.format(header.text) if is_odd else ""
        return Units(header.unit, f"the header '{header.text}'", doubt=doubt)
    if size <= scale.decimal_to:
        return Units("decimal", FROM_SIZE, stated=False)
    doubt = scale.unsure.format(largest) if size < scale.large_from else ""
    return Units(scale.large, FROM_SIZE, stated=False, doubt=doubt)


def decide(
    bare: Array, header: Header, option: str | None, place: Callable[[int], str], scale: Scale = RATES
) -> Units:
    """`weigh`, where no market can settle a doubt."""
    units = weigh(bare, header, option, scale)
    if units.doubt:
        raise CurveError(units.doubt, Rule.UNITS).at(place(int(np.abs(bare).argmax())))
    return units


def to_decimals(
    values: Array,
    suffixes: Sequence[str | None],
    header: Header,
    option: str | None,
    place: Callable[[int], str],
    scale: Scale = RATES,
) -> tuple[Array, Units]:
    bare = np.flatnonzero([not suffix for suffix in suffixes])
    units = decide(values[bare], header, option, lambda i: place(bare[i]), scale)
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
    suffixes: Sequence[str | None],
    header: Header,
    option: str | None,
    place: Callable[[int], str],
    is_bond: Array | bool = True,
    currency: Array | str = "",
    scale: Scale = RATES,
) -> Array:
    """Rates in no order of time. With no unit stated, percent and decimals must not be mixed."""
    rates, used = to_decimals(values, suffixes, header, option, place, scale)
    bare = np.array([not (suffix or used.stated) for suffix in suffixes], dtype=bool)
    if used.name == "decimal":
        check_eighths(values, bare & is_bond, place)
        _refuse(bare & doubtful_decimals(values, currency), values, place, RATES.unsure)
    else:
        check_unmixed(np.where(bare, values, np.nan), place)
    check_within_100(rates, values, place)
    return rates


def _refuse(odd: Array, values: Array, place: Callable[[int], str], problem: str) -> None:
    for i in np.flatnonzero(odd)[:1]:
        raise CurveError(problem.format(values[i]), Rule.UNITS).at(place(i))


def check_eighths(values: Array, is_coupon: Array, place: Callable[[int], str]) -> None:
    """Among coupons that look like decimals."""
    problem = "0.125 could be a coupon of 0.125% or of 12.5%; write it with a % sign"
    _refuse(is_coupon & (values == 0.125), values, place, problem)


def may_be_decimals(values: Array) -> Array:
    """Among rates in percent. An eighth of a percent is a real coupon."""
    return (np.abs(values) <= LARGEST_DECIMAL) & (values % 0.125 != 0)


def check_unmixed(values: Array, place: Callable[[int], str]) -> None:
    """Among rates that look like percent."""
    small, large = may_be_decimals(values), np.abs(values) >= 1
    if small.any():
        problem = "the rates mix percent and decimals, and {:g} is the odd one; write it with a % sign"
        _refuse(large if large.sum() < small.sum() else small, values, place, problem)


def check_within_100(rates: Array, values: Array, place: Callable[[int], str]) -> None:
    for i in np.flatnonzero(np.abs(rates) > 1)[:1]:
        problem = f"{spoken(values[i].item())} is a rate beyond ±100%; check the value and its units"
        raise CurveError(problem, Rule.UNITS).at(place(i))


def doubtful_decimals(values: Array, currency: Array | str) -> Array:
    """Bare coupons or yields that may well be small percentages: a JGB's 0.1 is not 10%."""
    limit = np.select([np.asarray(currency) == code for code in ("JPY", "EUR")], [0.05, 0.095], np.inf)
    return (np.abs(values) >= limit) & (np.abs(values) <= LARGEST_DECIMAL)
