"""The rows of a blotter, by column. Each distinct value in a column is read once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.reading.account import Account
from curvecore.reading.cells.values import Plain, is_gap, shown
from curvecore.reading.layout.blocks import Heading
from curvecore.reading.meaning.columns import Column, title_of

T = TypeVar("T")


def is_filled(column: Column) -> Array:
    return each_row(column.coded, lambda cell: not is_gap(cell), bool)


@dataclass(frozen=True, eq=False)
class Records:
    """`numbers` are the rows' places in the range. `word` is blank for one trade given as arguments."""

    columns: Sequence[Column]
    ids: Sequence[str | float]
    numbers: Sequence[int]
    headings: Sequence[Heading | None]
    word: str
    remarks: str
    account: Account

    def __len__(self) -> int:
        return len(self.ids)

    def only(self, rows: Sequence[int]) -> Records:
        return replace(
            self,
            columns=[column.only(rows) for column in self.columns],
            ids=[self.ids[row] for row in rows],
            numbers=[self.numbers[row] for row in rows],
            headings=[self.headings[row] for row in rows],
        )

    @cached_property
    def _claims(self) -> dict[str, list[Column]]:
        found: dict[str, list[Column]] = {}
        for column in sorted(self.columns, key=lambda each: each.rank):
            if column.is_clear and any(cell is not None for cell in column.cells):
                found.setdefault(column.field, []).append(column)
        return found

    def claims(self, *fields: str) -> list[Column]:
        """The columns that clearly give these fields and hold anything, the most specific first."""
        return [column for field in fields for column in self._claims.get(field, ())]

    def name(self, field: str) -> str:
        """The header of a field, even where its column is blank or missing."""
        own = (
            each.name
            for each in sorted(self.columns, key=lambda each: each.rank)
            if each.is_clear and each.field == field
        )
        return next(own, title_of(field))

    def use(self, column: Column, meaning: str = "") -> None:
        for name in column.sources or [column.name]:
            self.account.use(name, meaning or title_of(column.field))

    def row_name(self, row: int) -> str:
        return f"{self.word} {self.numbers[row]} ({shown(self.ids[row])})" if self.word else ""

    def place(self, row: int, column: str) -> str:
        return f"{self.row_name(row)}, {column}" if self.word else column

    def fail(self, row: int, column: str, problem: Exception | str) -> CurveError:
        return CurveError(f"{self.place(row, column)}: {problem}")

    def require(self, valid: Array, column: str, problem: str) -> None:
        if not valid.all():
            raise self.fail(int(np.argmin(valid)), column, problem)

    def warn(self, doubtful: Array, column: str, text: str) -> None:
        """One warning, at the first of the rows."""
        if count := int(doubtful.sum()):
            more = f" (and {count - 1:,} more)" if count > 1 else ""
            self.account.warn(self.place(int(doubtful.argmax()), column), text + more)

    def read(
        self, column: Column, reader: Callable[[Plain], T], rows: Array | None = None
    ) -> Categorical[Any]:
        """Each cell's reading. Blanks are None, and so is every row that is not among `rows`."""
        if rows is not None and not rows.all():
            kept = [
                cell if wanted else None for cell, wanted in zip(column.cells, rows.tolist(), strict=True)
            ]
            column = replace(column, cells=kept)
        coded, results = column.coded, list[T | None]()
        try:
            results.extend(None if cell is None else reader(cell) for cell in coded.values)
        except CurveError as error:
            raise self.fail(int(np.argmax(coded.codes == len(results))), column.name, error) from None
        return Categorical(results, coded.codes)

    def first_given(
        self,
        columns: Sequence[Column],
        reader: Callable[[Column], Callable[[Plain], T]],
        rows: Array | None = None,
    ) -> Categorical[Any]:
        """In each row, the reading of the first of the columns that has one."""
        found: Categorical[Any] = Categorical([None], np.zeros(len(self), dtype=np.intp))
        if not columns:
            return found
        wanted = np.ones(len(self), dtype=bool) if rows is None else rows
        for column in columns:
            if not wanted.any():
                break
            readings = self.read(column, reader(column), wanted)
            given = where_given(readings)
            if given.any():
                self.use(column)
            found, wanted = overlaid(found, readings, given), wanted & ~given
        return found

    def first_filled(
        self, columns: Sequence[Column], read: Callable[[Plain], T], rows: Array | None = None
    ) -> Categorical[Any]:
        """`first_given` with one reader for all the columns, to which a dash or N/A is a blank."""
        return self.first_given(columns, lambda _: lambda cell: None if is_gap(cell) else read(cell), rows)


def is_among(kinds: Array, *wanted: str) -> Array:
    """`np.isin`, which is slow for a few words."""
    return np.logical_or.reduce([kinds == kind for kind in wanted])


def where_given(readings: Categorical[Any]) -> Array:
    return each_row(readings, lambda value: value is not None, bool)


def or_nan(readings: Categorical[Any]) -> Array:
    """Each row's number, with NaN where it has none."""
    return each_row(readings, lambda number: np.nan if number is None else number, float)


def each_row(readings: Categorical[Any], function: Callable[[Any], Any], dtype: type | None = None) -> Array:
    return np.array([function(value) for value in readings.values], dtype=dtype)[readings.codes]


def overlaid(under: Categorical[Any], over: Categorical[Any], rows: Array) -> Categorical[Any]:
    if rows.all():
        return over
    return Categorical(
        [*under.values, *over.values], np.where(rows, len(under.values) + over.codes, under.codes)
    )


def combined(parts: Sequence[Categorical[Any]], count: int) -> tuple[Array, Array]:
    """The first row of each distinct combination of the parts, and each row's place among those."""
    key = np.zeros(count, dtype=np.intp)
    for values, codes in parts:
        if len(values) > 1:
            key = np.unique(key * len(values) + codes, return_inverse=True)[1]
    return np.unique(key, return_index=True)[1] if key.any() else key[:1], key
