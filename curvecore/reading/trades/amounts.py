"""The figures of a blotter, other than its rates: signed notionals and spreads."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.instruments.contracts import Contract
from curvecore.reading.cells.labels import Label
from curvecore.reading.cells.states import says_par
from curvecore.reading.cells.values import (
    PER_UNIT,
    SIZES,
    Number,
    Plain,
    decimal_mark,
    has_decimal_commas,
    is_gap,
    read_amount,
    read_bp,
    read_number,
)
from curvecore.reading.meaning.columns import Clarity, Column
from curvecore.reading.meaning.headers import header_of
from curvecore.reading.trades.products import Nature
from curvecore.reading.trades.records import Records, each_row, is_filled, or_nan
from curvecore.reading.units import LARGEST_DECIMAL_SPREAD

# A title's size is believed of notionals up to the first, and not of any that it would take past the second.
_LARGEST_SCALED, _LARGEST_TRADE = 5e5, 5e9
_TITLE_SIZE = re.compile(
    r"(?:(?i:\bin |\bunits?:? )|[($€£]|\b[A-Z]{3}) ?(?:[A-Z]{3} |[$€£])?'?"
    r"((?i:millions?|billions?|thousands?|mm|mn|mio|m|bn|000s?))\b"
)
_HAS_SIZE = re.compile(rf"(?i)[0-9] ?({'|'.join(SIZES)})\b")
# The face value of one futures contract, by its index and its months.
_CONTRACT_SIZES = {3: 1e6, ("USD-SOFR", 1): 5e6, ("USD-FEDFUNDS", 1): 5e6}
_SMALLEST_FACE = 10_000
WHAT_IS_LEFT = frozenset(("current", "outstanding", "remaining", "open"))


class Changing(NamedTuple):
    """`first` is the first notional of each trade's schedule, or NaN. `amortises` marks those with a rule."""

    first: Array
    amortises: Array


UNCHANGING = Changing(first=np.array(np.nan), amortises=np.array(False))


def figures(
    records: Records, column: Column, expected: str, rows: Array | None = None
) -> tuple[Array, Array]:
    """Values, with NaN for blanks; and the units of their suffixes, blank where they have none."""
    if set(map(type, column.cells)) <= {float, type(None)}:
        values = np.array(column.cells, dtype=float)
        return values if rows is None else np.where(rows, values, np.nan), np.full(len(values), "")
    commas = has_decimal_commas(set(column.cells))

    def read(cell: Plain) -> Number | None:
        is_blank = says_par(cell) if column.field == "rate" else is_gap(cell)
        return None if is_blank else read_number(cell, expected, comma_is_decimal=commas)

    numbers = records.read(column, read, rows)
    return (
        each_row(numbers, lambda number: number.value if number else np.nan, float),
        each_row(numbers, lambda number: (number and number.unit) or ""),
    )


def amounts_in(records: Records, column: Column, rows: Array | None = None) -> Array:
    """NaN for blanks. A size in the header scales the amounts that have none of their own."""
    if set(map(type, column.cells)) == {float} and np.abs(amounts := np.array(column.cells)).max() <= 1e18:
        return amounts * column.header.size
    rates = [cell for each in records.claims("rate") for cell in each.sample]
    mark = decimal_mark(set(column.cells)) or ("," if decimal_mark(rates) == "," else "")

    def read(cell: Plain) -> float:
        is_bare = type(cell) is not str or not _HAS_SIZE.search(cell)
        return np.nan if is_gap(cell) else read_amount(cell, mark) * (column.header.size if is_bare else 1)

    return or_nan(records.read(column, read, rows))


def differ(first: Array, second: Array) -> Array:
    """Where two amounts are both given, and are not one size."""
    return np.abs(np.abs(first) - np.abs(second)) > 1e-6 * np.abs(first)


def _unsigned(records: Records, changing: Changing) -> Array:
    # Beside a plain Notional, one with a currency is the same amount converted.
    columns = sorted(
        records.claims("notional"),
        key=lambda each: (each.rank, bool(each.header.currency), each.header.leg == "float"),
    )
    for first, second in combinations(columns, 2):
        if (first.rank, first.header.currency) == (second.rank, second.header.currency):
            records.require(
                ~differ(amounts_in(records, first), amounts_in(records, second)),
                second.name,
                "its two legs have different notionals, which cannot be priced"
                if first.header.leg != second.header.leg
                else f"it is not the same as {first.name}; set one aside with ignore={second.name}",
            )
    amounts = np.full(len(records), np.nan)
    for column in columns:
        if (blank := np.isnan(amounts)).any():
            # A rule of amortisation starts from the first notional, and not from what is left of it.
            blank &= ~(changing.amortises & bool(column.header.words & WHAT_IS_LEFT))
            amounts = np.where(blank, amounts_in(records, column, blank), amounts)
            records.use(column)
        elif (
            columns[0].rank == 0 < column.rank
            and column.header.words & {"notional", "nominal", "principal"}
            and column.holds("amount")
            and not column.header.currency
        ):
            records.warn(
                differ(amounts, amounts_in(records, column)) & np.isnan(changing.first) & ~changing.amortises,
                column.name,
                f"it is not the {columns[0].name}, which is valued as if it stayed the same to the end",
            )
    is_bare = (
        all(
            each.header.size == 1 and not any(_HAS_SIZE.search(str(cell)) for cell in each.sample)
            for each in columns
        )
        if records.remarks
        else False
    )
    return _in_stated_size(records, amounts) if is_bare else amounts


def _in_stated_size(records: Records, amounts: Array) -> Array:
    """A title or a footer that says 'in millions' may mean the notionals, or only the marks."""
    said, largest = _TITLE_SIZE.search(records.remarks), np.abs(np.nan_to_num(amounts)).max(initial=0)
    size = header_of(said[1]).size if said else 1
    if not said or largest * size > _LARGEST_TRADE:
        return amounts
    if largest > _LARGEST_SCALED:
        raise CurveError(
            f"'{said[0].strip('( ')}' may or may not be said of the notionals; "
            f"head them {records.name('notional')} ({said[1]}), or remove that row"
        )
    records.account.warn("title", f"the notionals are taken to be in {said[1]}, as the table says")
    return amounts * size


def _with_quantities(records: Records, amounts: Array, kinds: Array, labels: Categorical[Label]) -> Array:
    """A quantity counts futures contracts.

    For anything else it must be large enough to be the amount itself.
    """

    def contract_size(label: Label) -> float:
        end = label.end if isinstance(label.end, Contract) else Contract(0, 0)
        return _CONTRACT_SIZES.get(end.length) or _CONTRACT_SIZES.get((end.index, end.length), np.nan)

    for column in records.claims("notional")[:1] if "future" in kinds else ():
        is_face = bool(column.header.words & {"notional", "nominal", "face"})
        records.require(
            (kinds != "future") | is_face | ~(np.abs(amounts) < _SMALLEST_FACE),
            column.name,
            f"it may count contracts; if it does, give the option columns={column.name}:Quantity",
        )
    for column in records.claims("quantity"):
        if "future" in kinds:
            faces = amounts_in(records, column, kinds == "future") * each_row(labels, contract_size, float)
            problem = (
                f"it is not the face value under {records.name('notional')}; "
                "set one of them aside with ignore"
            )
            records.require((kinds != "future") | ~differ(amounts, faces), column.name, problem)
        if (blank := np.isnan(amounts)).any():
            quantity, is_future = amounts_in(records, column, blank), kinds == "future"
            records.require(
                ~blank | is_future | ~(np.abs(quantity) < _SMALLEST_FACE),
                column.name,
                "it may count bonds or lots; give a Notional column or, if it is the amount, the option "
                f"columns={column.name}:Notional",
            )
            amounts = np.where(
                blank, quantity * np.where(is_future, each_row(labels, contract_size, float), 1), amounts
            )
            records.use(column, "Notional")
    return amounts


def read_notionals(
    records: Records,
    natures: Categorical[Nature],
    kinds: Array,
    labels: Categorical[Label],
    changing: Changing,
) -> tuple[Array, Array]:
    """Each trade's signed notional, and whether that had to be taken from its schedule."""
    amounts = _with_quantities(records, _unsigned(records, changing), kinds, labels)
    from_steps = ~np.isnan(changing.first) & (np.isnan(amounts) | (amounts == 0))
    amounts = np.where(from_steps, changing.first, amounts)
    records.require(
        ~np.isnan(amounts) | ~changing.amortises,
        records.name("amortisation"),
        "it needs the notional at the trade's start; give that under Notional",
    )
    records.require(
        ~np.isnan(amounts),
        records.name("notional"),
        "it is blank; give an amount such as 25000000, 25m or 1.5bn",
    )
    directions = each_row(natures, lambda nature: nature.direction)
    trading = (directions == "buy") | (directions == "sell")
    records.require(
        ~(trading & (kinds == "swap")),
        records.name("direction"),
        "buy and sell mean opposite things to different desks; write pay or receive",
    )
    sign = signs(directions, kinds)
    records.require(
        (amounts >= 0) | (sign <= 0),
        records.name("notional"),
        "it is negative, but the direction is to receive or buy; drop the sign",
    )
    return np.where(sign == 0, amounts, sign * np.abs(amounts)), from_steps


def signs(directions: Array, kinds: Array) -> Array:
    """1 to receive fixed or to buy, and 0 where there is no direction.

    The buyer of a FRA pays the fixed rate.
    """
    traded = 1.0 * (directions == "buy") - (directions == "sell")
    return 1.0 * (directions == "receive") - (directions == "pay") + np.where(kinds == "fra", -traded, traded)


def _spreads_in(records: Records, column: Column, rates_in_percent: bool, rows: Array | None = None) -> Array:
    values, suffixes = figures(records, column, "a spread such as 10bp", rows)
    unit, sizes = column.header.unit, np.abs(np.nan_to_num(values)) * (suffixes == "")
    if unit is None:
        records.require(
            sizes <= LARGEST_DECIMAL_SPREAD,
            column.name,
            "it needs its unit; write 10bp, or head the column Spread (bp)",
        )
    elif unit == "percent" and not rates_in_percent and sizes.max(initial=0) < 0.05:
        records.require(
            sizes == 0,
            column.name,
            "this may be percent, or a decimal in a cell formatted with %; "
            "write it as 10bp, or head the column Spread (decimal)",
        )
    spreads = values / np.array([PER_UNIT[suffix or unit or "decimal"] for suffix in suffixes.tolist()])
    records.require(~(np.abs(spreads) > 1), column.name, "it is beyond ±100%; check its units")
    return spreads


def read_spreads(
    records: Records, natures: Categorical[Nature], kinds: Array, rates_in_percent: bool
) -> Array:
    """From the Spread columns, or from an index written as SOFR + 150bp."""
    columns, name = records.claims("spread"), records.name("spread")
    if any(nature.spread for nature in natures.values):
        cells = each_row(natures, lambda nature: nature.spread or None, object).tolist()
        columns.append(
            Column(
                position=-1,
                header=header_of(records.name("convention")),
                cells=cells,
                field="convention",
                rank=0,
                clarity=Clarity.CLEAR,
            )
        )
    spreads = np.zeros(len(records))
    for column in columns:
        # Beside a bond, a spread is a mark.
        given = np.nan_to_num(_spreads_in(records, column, rates_in_percent, kinds != "bond"))
        if column.header.leg == "fixed":
            records.require(
                given == 0, column.name, "a spread on the fixed leg cannot be priced; add it to the rate"
            )
            continue
        records.require(
            (given == 0) | (spreads == 0) | (np.abs(given - spreads) < 1e-12),
            column.name,
            f"its spread is not the same as that under {name}; keep one",
        )
        records.require(
            (given == 0) | (kinds == "swap") | (kinds == "basis"),
            column.name,
            "only a swap has one",
        )
        spreads = np.where(given == 0, spreads, given)
        records.use(column)
    return spreads


def with_basis_spreads(records: Records, kinds: Array, rates: Array, spreads: Array) -> tuple[Array, Array]:
    """A basis swap's spread is its rate, and may be under either header."""
    columns = records.claims("spread")
    if not (columns or spreads.any()) or "basis" not in kinds:
        return rates, spreads
    is_basis = kinds == "basis"
    is_same = np.isnan(rates) | (spreads == 0) | (np.abs(rates - spreads) < 1e-12)
    records.require(
        ~is_basis | is_same, records.name("spread"), "a basis swap has one spread; give it here or under Rate"
    )
    is_given = np.any([spreads != 0, *map(is_filled, columns)], axis=0)
    return np.where(is_basis & np.isnan(rates) & is_given, spreads, rates), np.where(is_basis, 0.0, spreads)


def read_convexities(records: Records, kinds: Array) -> Array:
    """NaN where the curve's is to be used. Beside any other trade than a future, it is a mark."""

    def reader(column: Column) -> Callable[[Plain], float | None]:
        return lambda cell: None if is_gap(cell) else BP * read_bp(cell, column.header.unit or "bp")

    given = records.first_given(records.claims("convexity"), reader, kinds == "future")
    return or_nan(given)
