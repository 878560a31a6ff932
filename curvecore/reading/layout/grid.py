"""A user's table as cleaned rows that remember where they were."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, zip_longest
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics import limits
from curvecore.basics.rules import Place
from curvecore.reading.cells.values import Plain, clean_table, shown, spoken

# Titles are looked for in this many rows.
TITLE_ROWS = 40


def as_rows(table: Any) -> Sequence[Sequence[Any]]:
    """Rows from a range, a flat list (a column), a mapping, records, an array, a DataFrame, or one cell."""
    if isinstance(table, list | tuple):
        if set(map(type, table)) <= {list, tuple}:
            return table
        if all(isinstance(record, Mapping) for record in table):
            keys = list(dict.fromkeys(chain.from_iterable(table)))
            return [keys, *([record.get(key) for key in keys] for record in table)]
        return [list(row) if isinstance(row, list | tuple | np.ndarray) else [row] for row in table]
    if isinstance(table, Mapping):
        columns = list(table.values())
        if columns and all(np.ndim(column) == 1 for column in columns):
            return [list(table), *zip_longest(*columns)]
        return list(table.items())
    if hasattr(table, "to_frame") or hasattr(table, "iterrows"):
        return _pandas_rows(table)
    if (
        isinstance(table, Iterable)
        and not isinstance(table, str | bytes)
        and getattr(table, "ndim", None) != 0
    ):
        return as_rows(list(table))
    return [[table]]


def _pandas_rows(table: Any) -> list[Sequence[Any]]:
    """The index is a column too, unless it only numbers the rows or repeats a column."""
    if not hasattr(table, "index"):
        return [[cell] for cell in table]
    frame, index = table.to_frame() if table.ndim == 1 else table, table.index
    headers = [name if isinstance(name, str) or table.ndim == 2 else None for name in frame.columns]
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    is_default = type(frame.columns).__name__ == "RangeIndex"
    counts_rows = (
        index.name is None
        and index.dtype.kind in "iu"
        and (len(headers) > 1 or list(index) == list(range(len(index))))
    )
    if not counts_rows and not (index.name and index.name in headers):
        headers = [*index.names, *headers]
        rows = [[*(key if index.nlevels > 1 else [key]), *row] for key, row in zip(index, rows, strict=True)]
    return rows if is_default else [headers, *rows]


class Grid(NamedTuple):
    """The rows that hold anything, all as wide as the widest. `numbers` are their places, from 1."""

    rows: Sequence[Sequence[Plain]]
    numbers: list[int]
    word: str = "row"

    @classmethod
    def of(cls, table: Any) -> Grid:
        if isinstance(table, Grid):
            return table
        source = as_rows(table)
        widths = set(map(len, source))
        width = max(widths, default=0)
        limits.check(width * len(source), limits.INPUT_CELLS, "cells", "select a smaller range")
        numbers = list(range(1, len(source) + 1))
        if len(widths) > 1 or (len(source) > limits.QUOTES and source[-1].count(None) == width):
            # A whole column is mostly empty, and its blanks need no cleaning.
            numbers = [
                number for number, row in zip(numbers, source, strict=True) if row.count(None) < len(row)
            ]
            source = [
                (*source[number - 1], *(None,) * (width - len(source[number - 1]))) for number in numbers
            ]
        cells = clean_table(chain.from_iterable(source))
        rows: list[Sequence[Plain]] = list(zip(*[iter(cells)] * width, strict=True))
        if None in cells or not width:
            kept = [i for i, row in enumerate(rows) if row.count(None) < width]
            return cls([rows[i] for i in kept], [numbers[i] for i in kept])
        return cls(rows, numbers)

    def turned(self) -> Grid:
        columns = [
            (number, cells)
            for number, cells in enumerate(zip_longest(*self.rows), 1)
            if cells.count(None) < len(cells)
        ]
        return Grid([cells for _, cells in columns], [number for number, _ in columns], "column")

    def after(self, row: int) -> Grid:
        return Grid(self.rows[row + 1 :], self.numbers[row + 1 :], self.word)

    def column(self, index: int | None) -> list[Plain]:
        return [None] * len(self.rows) if index is None else [row[index] for row in self.rows]

    def place(self, row: int, label: str = "") -> Place:
        number = self.numbers[row]
        return Place(f"{self.word} {number} ({label})" if label else f"{self.word} {number}", number)

    def text(self, row: int) -> str:
        return shown(" ".join(spoken(cell) for cell in self.rows[row] if cell is not None))

    def only(self, rows: Sequence[int]) -> Grid:
        return Grid([self.rows[row] for row in rows], [self.numbers[row] for row in rows], self.word)
