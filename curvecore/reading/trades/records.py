"""The rows of a blotter, by column. Each distinct value in a column is read once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any, TypeVar

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.basics.rules import Place, Rule, in_column
from curvecore.reading.account import Account
from curvecore.reading.cells.values import Plain, is_gap, shown, spoken
from curvecore.reading.layout.blocks import Heading
from curvecore.reading.meaning.columns import Clarity, Column, title_of
from curvecore.reading.meaning.headers import Header

T = TypeVar("T")
_MOST_SLOTS = 10_000


def is_filled(column: Column) -> Array:
    return ~cells_that(column, is_gap)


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

    def among(self, is_kept: Array) -> Records:
        if is_kept.all():
            return self
        rows = np.flatnonzero(is_kept).tolist()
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
            if column.is_clear and not column.is_blank:
                found.setdefault(column.field, []).append(column)
        return found

    def claims(self, *fields: str) -> list[Column]:
        """The columns that clearly give these fields and hold anything, the most specific first."""
        return [column for field in fields for column in self._claims.get(field, ())]

    def filled(self, *fields: str) -> Array:
        """The rows that give any of these fields."""
        return self.any_of(map(is_filled, self.claims(*fields)))

    def any_of(self, marks: Iterable[Array]) -> Array:
        return reduce(np.logical_or, marks, self.none())

    def name(self, field: str) -> str:
        """The header of a field, even where its column is blank or missing."""
        own = [each for each in self.columns if each.field == field and each.is_clear]
        return min(own, key=lambda each: each.rank).name if own else title_of(field)

    def row_name(self, row: int) -> str:
        if not self.word:
            return ""
        return Place(f"{self.word} {self.numbers[row]} ({shown(self.ids[row])})", self.numbers[row])

    def place(self, row: int, column: Column | str) -> str:
        return in_column(self.row_name(row), column if isinstance(column, str) else column.name)

    def fail(self, rule: Rule, row: int, column: Column | str, problem: str) -> CurveError:
        return CurveError(_filled_in(problem, column, row), rule).at(self.place(row, column))

    def refuse(self, rule: Rule, rows: Array, column: Column | str, problem: str) -> None:
        """At the first of the rows, if there are any. In `problem`, <cell> stands for that row's cell."""
        if rows.any():
            raise self.fail(rule, int(rows.argmax()), column, problem)

    def warn(self, rule: Rule, rows: Array, column: Column | str, problem: str) -> None:
        """As `refuse`, with one warning for all the rows."""
        if count := int(rows.sum()):
            row, more = int(rows.argmax()), f" (and {count - 1:,} more)" if count > 1 else ""
            self.account.warn(self.place(row, column), _filled_in(problem, column, row) + more, rule)

    def read(self, column: Column, reader: Callable[[Plain], Any]) -> Categorical[Any]:
        """Each cell's reading, with None for blanks."""
        coded, results = column.coded, list[Any]()
        try:
            results.extend(None if cell is None else reader(cell) for cell in coded.values)
        except CurveError as error:
            error.rule = error.rule or Rule.UNREADABLE
            raise error.at(self.place(int(np.argmax(coded.codes == len(results))), column)) from None
        return Categorical(results, coded.codes)

    def blank(self) -> Categorical[Any]:
        return Categorical.repeated(None, len(self))

    def none(self) -> Array:
        """No rows."""
        return np.zeros(len(self), dtype=bool)


def _filled_in(problem: str, column: Column | str, row: int) -> str:
    return problem if isinstance(column, str) else problem.replace("<cell>", cell_in_words(column, row))


def cell_in_words(column: Column, row: int) -> str:
    """An amount may be as large as a date's serial."""
    is_amount = not column.header.words.isdisjoint(("notional", "amount", "fee", "upfront", "premium"))
    return (shown if is_amount and "date" not in column.header.words else spoken)(column.cells[row])


def made_column(name: str, field: str, cells: Sequence[Plain]) -> Column:
    """Parts of the cells of the column `name`, which give a term of their own."""
    return Column(-1, Header(name), cells, field, clarity=Clarity.CLEAR)


def cells_that(column: Column, test: Callable[[Plain], object]) -> Array:
    return each_row(column.coded, lambda cell: bool(test(cell)), bool)


def quietly(reader: Callable[[Plain], T]) -> Callable[[Plain], T | None]:
    """A reader to which a cell that it cannot read is a blank."""

    def read(cell: Plain) -> T | None:
        with suppress(CurveError):
            return reader(cell)
        return None

    return read


def where_given(readings: Categorical[Any]) -> Array:
    return np.array([value is not None for value in readings.values], dtype=bool)[readings.codes]


def or_nan(readings: Categorical[Any]) -> Array:
    """Each row's number, with NaN where it has none."""
    return each_row(readings, lambda number: np.nan if number is None else number, float)


def each_row(readings: Categorical[Any], function: Callable[[Any], Any], dtype: type | None = None) -> Array:
    return np.array(list(map(function, readings.values)), dtype=dtype)[readings.codes]


def overlaid(under: Categorical[Any], over: Categorical[Any], rows: Array) -> Categorical[Any]:
    if rows.all():
        return over
    return Categorical(
        [*under.values, *over.values], np.where(rows, len(under.values) + over.codes, under.codes)
    )


def combined(parts: Sequence[Categorical[Any]], count: int) -> tuple[Array, Array]:
    """The first row of each distinct combination of the parts, and each row's place among those."""
    key, firsts = np.zeros(count, dtype=np.intp), np.zeros(min(count, 1), dtype=np.intp)
    for values, codes in parts:
        if len(values) > 1:
            key = key * len(values) + codes
            if len(firsts) * len(values) > _MOST_SLOTS:
                _, firsts, key = np.unique(key, return_index=True, return_inverse=True)
                continue
            # With few combinations, a slot for each is quicker than sorting.
            slots = np.full(len(firsts) * len(values), count)
            np.minimum.at(slots, key, np.arange(count))
            firsts, key = slots[slots < count], np.cumsum(slots < count)[key] - 1
    return firsts, key
