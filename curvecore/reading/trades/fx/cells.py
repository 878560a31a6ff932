"""The cells of one trade in two currencies, by field and by leg."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.instruments.pairs import USD
from curvecore.reading.cells.currencies import ANY_DOLLAR, currency_named, currency_within
from curvecore.reading.cells.fx import check_fx_rate, read_fx_rate
from curvecore.reading.cells.states import says_par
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


class Figures(NamedTuple):
    """As in `Book`, with NaN for the market's."""

    notional: float
    rate: float
    spread: float = 0.0
    struck_fx: float = math.nan
    resets: bool | None = None
    is_fixed: bool = False
    dollars_are_fixed: bool = False


class FxCells:
    """`taken` collects the columns that gave this row something.

    `amounts` gives a column's amounts for every row, since their marks and sizes are judged by all of it.
    """

    def __init__(
        self, records: Records, row: int, identity: Identity, amounts: Callable[[Column], Array]
    ) -> None:
        self.records, self.row, self.identity, self._amounts = records, row, identity, amounts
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
                side = side_of(column)
                side = "" if column.field == "direction" and side in ("pay", "receive") else side
                is_amount = type(cell) is str and column.field in ("notional", "leg_amount")
                code = column.header.currency or (currency_within(shown(cell)) if is_amount else "")
                code = self.identity.sides.get(side) or (USD if code == ANY_DOLLAR else code)
                yield Entry(column, cell, code, side)

    def unread(self) -> Iterator[tuple[Column, Plain]]:
        """The filled cells that have given nothing, other than ids and those of dates and schedules."""
        for column in self.records.columns:
            is_known = column.is_clear and column.field not in ("price", "notional", "leg_amount", "mark")
            if not (
                is_known or column in self.taken or column.clarity == Clarity.IGNORED or column.counts_rows
            ):
                yield from [(column, cell)] if not is_gap(cell := column.cells[self.row]) else ()

    def amount(self, entry: Entry) -> float:
        self.taken.add(entry.column)
        return float(self._amounts(entry.column)[self.row])

    def has_negative_amount(self) -> bool:
        sizes = self.worded({"amount", "notional", "leg", "one", "two"}, {"amount", "notional"})
        return any(self._amounts(each.column)[self.row] < 0 for each in sizes)

    def fx_rate(self, entry: Entry) -> float:
        """NaN for par."""

        def read(cell: Plain) -> float:
            if says_par(cell):
                return math.nan
            rate = read_fx_rate(cell)
            if self.identity.pair:
                check_fx_rate(rate, self.identity.pair)
            return rate

        return self.read(entry, read)

    def check_currency(self, own: str, what: str) -> None:
        """A column that names the pair's other currency may be saying that the amount is in that."""
        pair = self.identity.pair
        others = {pair.base, pair.counter} - {own} if pair else set()
        plain = [(each.column, each.cell) for each in self.entries("currency") if not each.side]
        for column, cell in [
            *plain,
            *(each for each in self.unread() if each[0].clarity != Clarity.OTHER_MATTER),
        ]:
            if currency_named(shown(cell)) in others:
                raise self.fail(
                    column.name,
                    f"it says {shown(cell)}, but the Notional of {what} is in {own}; "
                    "write the amount with its "
                    f"currency, as in {own} 25m",
                )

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
