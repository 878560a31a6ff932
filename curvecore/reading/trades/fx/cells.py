"""The cells of one trade in two currencies, by field and by leg."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from curvecore.basics.errors import CurveError
from curvecore.instruments.pairs import USD
from curvecore.reading.cells.currencies import ANY_DOLLAR, currency_within
from curvecore.reading.cells.values import Plain, is_gap, shown
from curvecore.reading.meaning.columns import Clarity, Column
from curvecore.reading.trades.fx.kinds import Identity, side_of
from curvecore.reading.trades.records import Records

T = TypeVar("T")


class Entry(NamedTuple):
    """A filled cell. `currency` is that of its leg, and is blank where neither header nor cell gives one."""

    column: Column
    cell: Plain
    currency: str
    side: str


class FxCells:
    """`taken` collects the columns that gave this row something."""

    def __init__(self, records: Records, row: int, identity: Identity) -> None:
        self.records, self.row, self.identity = records, row, identity
        self.taken: set[Column] = set()

    def fail(self, name: str, problem: Exception | str) -> CurveError:
        return self.records.fail(self.row, name, problem)

    def entries(self, *fields: str) -> list[Entry]:
        """The most specific first."""
        return list(self._entries(self.records.claims(*fields)))

    def worded(self, allowed: set[str], needed: set[str]) -> list[Entry]:
        """From columns whose headers mean something else beside a swap, as Forward Rate does."""
        columns = [
            each
            for each in self.records.columns
            if each.clarity != Clarity.IGNORED and each.header.words <= allowed and each.header.words & needed
        ]
        return list(self._entries(columns))

    def _entries(self, columns: Sequence[Column]) -> Iterator[Entry]:
        for column in columns:
            if not is_gap(cell := column.cells[self.row]):
                side = side_of(column) if column.field != "direction" else ""
                is_amount = type(cell) is str and column.field in ("notional", "leg_amount")
                code = column.header.currency or (currency_within(shown(cell)) if is_amount else "")
                code = self.identity.sides.get(side) or (USD if code == ANY_DOLLAR else code)
                yield Entry(column, cell, code, side)

    def read(self, entry: Entry, reader: Callable[[Plain], T]) -> T:
        self.taken.add(entry.column)
        try:
            return reader(entry.cell)
        except CurveError as error:
            raise self.fail(entry.column.name, error) from None

    def one(self, entries: Sequence[Entry], reader: Callable[[Entry], T]) -> T | None:
        """The first entry's reading. Another that is as specific must agree."""
        if not entries:
            return None
        first, value = entries[0].column, reader(entries[0])
        for other in entries[1:]:
            self.taken.add(other.column)
            if other.column.rank == first.rank and reader(other) != value:
                name = other.column.name
                raise self.fail(name, f"it is not the same as {first.name}; set one aside with ignore={name}")
        return value
