"""What the user said about a table of quotes, and the runs of rows in it that share their columns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from curvecore.instruments.convention import Convention
from curvecore.reading.cells.phrases import Phrase
from curvecore.reading.layout.blocks import Heading
from curvecore.reading.layout.grid import Grid
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.columns import Column
from curvecore.reading.meaning.headers import Header

# The fields that can say when an instrument ends, hold its quote, or hold a point of the curve.
TERMS = ("tenor", "label", "end", "maturity", "expiry", "date", "months")
VALUES = ("rate", "price", "yield", "bank_discount", "bid", "ask", "last", "spread")
POINTS = ("zero", "discount", "forward")

_BLANK = Header()


class Request(NamedTuple):
    """`day` is None where no date was given, and `today` then stands in unless the table has a date."""

    convention: Convention
    convention_given: bool
    day: float | None
    today: float
    options: TableOptions


@dataclass(frozen=True)
class Section:
    """`columns` gives the position of each field in the rows of `grid`, and `headers` its header.

    `product` is what the headers say of every row. `read` are the columns that give a field, and `beside` the
    rest. `title` has a line for each row above the table.
    """

    grid: Grid
    columns: dict[str, int]
    headers: dict[str, Header] = field(default_factory=dict)
    headings: Sequence[Heading | None] = ()
    product: Phrase = field(default_factory=Phrase)
    beside: Sequence[Column] = ()
    read: Sequence[Column] = ()
    time_unit: str | None = None
    title: str = ""

    def header(self, name: str) -> Header:
        return self.headers.get(name, _BLANK)

    def only(self, rows: Sequence[int]) -> Section:
        headings = [self.headings[row] for row in rows] if self.headings else ()
        return replace(self, grid=self.grid.only(rows), headings=headings)


class Layout(NamedTuple):
    """`day` is the date that the table gave, and `about` what its titles and headers call the quotes.

    `percent_elsewhere` says that other dates have rates in percent.
    """

    sections: list[Section]
    about: str = ""
    day: int | None = None
    percent_elsewhere: bool = False
