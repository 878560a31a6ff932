"""A column's figures, with NaN for blanks."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.reading import units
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
    read_number,
)
from curvecore.reading.meaning.columns import Column
from curvecore.reading.trades.records import Records, each_row, or_nan

HAS_SIZE = re.compile(rf"(?i)[0-9] ?({'|'.join(SIZES)})\b")


class Typed(NamedTuple):
    """Numbers as they were typed, and the units of their suffixes, blank where they have none."""

    values: Array
    suffixes: Array

    @property
    def is_given(self) -> Array:
        return ~np.isnan(self.values)

    def in_unit(self, unit: str) -> Array:
        """As decimals, where those with no suffix are in `unit`."""
        if not (self.suffixes != "").any():
            return self.values / PER_UNIT.get(unit, 1.0)
        marked = [self.suffixes == each for each in PER_UNIT]
        return self.values / np.select(marked, list(PER_UNIT.values()), PER_UNIT.get(unit, 1.0))


def numbers_in(records: Records, column: Column, expected: str, *, par_is_blank: bool = False) -> Typed:
    """Where par is a blank, a dash or N/A is refused, as it may be a feed that has failed."""
    if column.kinds <= {float, type(None)}:
        return Typed(np.array(column.cells, dtype=float), np.full(len(column.cells), ""))
    commas = has_decimal_commas(column.distinct)

    def read(cell: Plain) -> Number | None:
        is_blank = says_par(cell) if par_is_blank else is_gap(cell)
        return None if is_blank else read_number(cell, expected, comma_is_decimal=commas)

    numbers = records.read(column, read)
    return Typed(
        each_row(numbers, lambda number: number.value if number else np.nan, float),
        each_row(numbers, lambda number: (number and number.unit) or ""),
    )


def decimals_in(
    records: Records, column: Column, typed: Typed, scale: units.Scale, option: str | None = None
) -> Array:
    """The column's unit is decided here and now, or it is refused."""
    rows = np.flatnonzero(typed.is_given & (typed.suffixes == ""))
    used = units.decide(
        typed.values[rows], column.header, option, lambda i: records.place(rows[i], column), scale
    )
    return typed.in_unit(used.name)


def amounts_in(records: Records, column: Column) -> Array:
    """A size in the header scales the amounts that have none of their own."""
    if column.kinds == {float} and np.abs(amounts := np.array(column.cells)).max() <= 1e18:
        return amounts * column.header.size
    rates = [cell for each in records.claims("rate") for cell in each.sample]
    mark = decimal_mark(column.distinct) or ("," if decimal_mark(rates) == "," else "")

    def read(cell: Plain) -> float:
        is_bare = type(cell) is not str or not HAS_SIZE.search(cell)
        return np.nan if is_gap(cell) else read_amount(cell, mark) * (column.header.size if is_bare else 1)

    return or_nan(records.read(column, read))


def sizes_differ(first: Array, second: Array) -> Array:
    """Where two amounts are both given, and are not one size."""
    return np.abs(np.abs(first) - np.abs(second)) > 1e-6 * np.abs(first)


def rates_differ(first: Array, second: Array) -> Array:
    """Where two rates are both given, and differ other than in their units."""
    scales = (1, 1e2, 1e-2, 1e4, 1e-4)
    return np.all([np.abs(first * scale - second) > 1e-6 * np.abs(second) for scale in scales], axis=0)
