"""A range as blocks, each with its title, its headers, and its rows under their headings."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import NamedTuple

from curvecore.basics.errors import CurveError, located, some_of
from curvecore.reading.account import Account
from curvecore.reading.cells.days import looks_like_day
from curvecore.reading.cells.labels import looks_like_label
from curvecore.reading.cells.values import Plain, is_error, is_gap, is_numeric, shown, unreadable
from curvecore.reading.layout.grid import TITLE_ROWS, Grid
from curvecore.reading.meaning.choices import TableOptions, no_such_column
from curvecore.reading.meaning.columns import Column, find_column, named_fields, understand
from curvecore.reading.meaning.contents import is_data
from curvecore.reading.meaning.headers import Header, header_of, is_unit

_ALSO_IN_BP = ("change", "spread", "dv", "pv", "convexity", "shift", "bump", "shock", "error", "basis")
_LEG_WORDS = frozenset(("fixed", "float", "pay", "receive", "one", "two", "leg", "side"))


class Shape(NamedTuple):
    """A kind of table: its name in the vocabulary, and the fields that hold the figure of each row."""

    table: str
    figures: Collection[str]
    options: TableOptions

    def named(self, row: Sequence[Plain]) -> set[str]:
        """The fields that the row names, if it can be a row of headers."""
        headers = self.options.headers(row)
        filled = [cell for cell, header in zip(row, headers, strict=True) if not header.is_chosen]
        is_possible = len(row) - row.count(None) > 1 or len(row) == 1
        if not is_possible or any(is_data(cell) and not looks_like_label(cell) for cell in filled):
            return set()
        # By number, the option `columns` names a column whatever its first row holds.
        named = named_fields((each for each in headers if each.text in row), self.table)
        return named if len(named) > 1 or not any(map(looks_like_label, filled)) else set()


class Heading(NamedTuple):
    """A row of text that may say something of the rows under it. A title is one above the first headers."""

    text: str
    place: str
    is_title: bool = False
    is_first: bool = False


@dataclass(frozen=True)
class Block:
    """`typed` is the row of headers, all blank if there is none.

    Each row of `body` has its heading or None. `title` has a line for each row above the first headers, and
    `remarks` for those and for every other row of text.
    """

    typed: Sequence[Plain]
    headers: Sequence[Header]
    body: Grid
    headings: Sequence[Heading | None]
    title: str = ""
    remarks: str = ""

    def columns(self, table: str) -> list[Column]:
        cells = [tuple(map(itemgetter(i), self.body.rows)) for i in range(len(self.headers))]
        return [
            understand(position, header, column, table)
            for position, (header, column) in enumerate(zip(self.headers, cells, strict=True))
            if header.text or any(cell is not None for cell in column)
        ]

    def only(self, rows: Sequence[int]) -> Block:
        return replace(self, body=self.body.only(rows), headings=[self.headings[row] for row in rows])


def title_header(title: str) -> Header:
    """The title as a header: the unit of the figures, from the first line that gives one for them.

    A size such as 10bp, a key such as %GBP, and 'Changes in bp' give none.
    """
    lines = [header_of(re.sub(r"(?i)[0-9] ?(%|bps?)|%(?=[a-z])", "", line)) for line in title.splitlines()]
    units = (line.unit for line in lines if line.unit != "bp" or line.words.isdisjoint(_ALSO_IN_BP))
    return header_of(title)._replace(unit=next(filter(None, units), None))


def title_text(rows: Sequence[Sequence[Plain]]) -> str:
    lines = (
        " ".join(cell for cell in row if type(cell) is str and not looks_like_label(cell)) for row in rows
    )
    return "\n".join(filter(None, lines))


def _is_record(row: Sequence[Plain]) -> bool:
    has_figure = any(is_numeric(cell) and not looks_like_day(cell) for cell in row)
    return has_figure and any(looks_like_label(cell) or looks_like_day(cell) for cell in row)


def leave_out_titles(grid: Grid, count: int, account: Account, under: Collection[int] = ()) -> None:
    """One that looks like data is refused, unless it is a setting with no figure `under` the table's own."""
    for row, cells in enumerate(grid.rows[:count]):
        is_setting = (
            under
            and not any(is_numeric(cells[i]) for i in under)
            and not all(map(is_data, filter(None, cells)))
        )
        if _is_record(cells) and not is_setting:
            raise CurveError(
                f"{grid.place(row, grid.text(row))}: this is data, but it lies above the headers; "
                "select one table"
            )
        account.leave_out(grid.place(row, grid.text(row)), "a title")


def find_header(grid: Grid, shape: Shape) -> tuple[int, set[str]]:
    """The first block's row of headers and the fields that it names; or -1 and none."""
    best: tuple[int, set[str]] = -1, set()
    for row, cells in enumerate(grid.rows[:TITLE_ROWS]):
        if len(named := shape.named(cells)) > len(best[1]):
            best = row, named
        elif best[1] & set(shape.figures) and _is_record(cells):
            break
    return best


def _under_groups(grid: Grid, row: int) -> list[Plain] | None:
    """The headers, each with the leg that a merged cell above it names; or None if none does."""
    above = grid.rows[row - 1] if row else ()
    groups = [header_of(cell).words for cell in above if cell is not None]
    if sum(bool(words) and words <= _LEG_WORDS for words in groups) < 2 or any(map(is_data, above)):
        return None
    headers, group = list[Plain](), ""
    for cell, header in zip(above, grid.rows[row], strict=True):
        if cell is not None:
            group = shown(cell) if header_of(cell).words <= _LEG_WORDS else ""
        headers.append(f"{group} {header}" if group and header is not None else header)
    return headers


class _Splitter:
    """Walks down a grid from its first headers, and starts a block at each new row of them."""

    def __init__(self, grid: Grid, shape: Shape, account: Account) -> None:
        self._grid, self._shape, self._account = grid, shape, account
        self.blocks: list[Block] = []
        self.remarks: list[str] = []
        self._typed: Sequence[Plain] = (None,) * len(grid.rows[0])
        self._headers: Sequence[Header] = []
        self._rows: list[int] = []
        self._headings: list[Heading | None] = []
        self._heading: Heading | None = None
        self._heading_is_new = False

    def walk(self, header: int, first: int) -> None:
        grid = self._grid
        self._start(_under_groups(grid, header) or grid.rows[header] if header >= 0 else self._typed)
        titles = header if header >= 0 else first
        leave_out_titles(grid, titles, self._account, self._figure_columns())
        is_read = not self._shape.options.ignores_titles
        self._title = title_text(grid.rows[:titles]) if is_read else ""
        self.remarks.append(self._title)
        if is_read and titles and not any(map(is_data, grid.rows[titles - 1])):
            self._heading = Heading(grid.text(titles - 1), grid.place(titles - 1), is_title=True)
        body = grid.after(first - 1)
        if any(set(map(type, body.column(i))) == {float} for i in self._figure_columns()[:1]):
            # Every row has its figure, so none is a heading.
            self.blocks.append(
                Block(
                    typed=self._typed,
                    headers=self._headers,
                    body=body,
                    headings=[self._heading] * len(body.rows),
                    title=self._title,
                )
            )
            return
        for row in range(first, len(grid.rows)):
            cells = grid.rows[row]
            if float in map(type, cells) or not self._is_text(row):
                self._rows.append(row)
                self._headings.append(self._heading)
                self._heading_is_new = False
        self._finish()

    def _start(self, typed: Sequence[Plain]) -> None:
        self._typed, self._headers = typed, self._shape.options.headers(typed)
        self._rows, self._headings = [], []

    def _finish(self) -> None:
        if self._rows or not self.blocks:
            self.blocks.append(
                Block(
                    typed=self._typed,
                    headers=self._headers,
                    body=self._grid.only(self._rows),
                    headings=self._headings,
                    title=self._title,
                )
            )

    def _figure_columns(self) -> list[int]:
        figures = set(self._shape.figures)
        return [
            i for i, each in enumerate(self._headers) if named_fields([each], self._shape.table) & figures
        ]

    def _is_text(self, row: int) -> bool:
        """Deal with a row of headers, of units or of text. False for any other row."""
        grid, cells = self._grid, self._grid.rows[row]
        filled = [cell for cell in cells if not is_gap(cell)]
        place = grid.place(row, grid.text(row))
        if not self._rows and any(self._typed) and filled and _are_units(cells):
            self._take_units(cells)
            self._account.remark("Row of units", "read with the headers", place)
        elif any(is_error(cell) or is_data(cell) for cell in filled):
            return False
        elif (named := self._shape.named(cells)) & set(self._shape.figures) and (
            len(named) > 1 or not self._has_text_figure(cells)
        ):
            self._new_headers(cells, place)
        elif len(filled) > 1 and self._has_text_figure(cells):
            return False
        else:
            self._heading, self._heading_is_new = Heading(grid.text(row), grid.place(row)), True
            self.remarks.append(title_text([cells]))
            self._account.leave_out(place, "a heading or a comment")
        return True

    def _has_text_figure(self, cells: Sequence[Plain]) -> bool:
        """Whether it is a row of the table with words where its figure belongs, such as a feed's message."""
        columns = self._figure_columns() or [
            i
            for i in range(len(cells))
            if any(is_numeric(self._grid.rows[row][i]) for row in self._rows[-3:])
        ]
        figures = set(self._shape.figures)
        return any(
            not is_gap(cells[i]) and not named_fields([header_of(cells[i])], self._shape.table) & figures
            for i in columns
        )

    def _new_headers(self, cells: Sequence[Plain], place: str) -> None:
        if tuple(cells) == tuple(self._typed):
            self._account.leave_out(place, "the header again")
            return
        self._finish()
        self._start(cells)
        self._heading = self._heading if self._heading_is_new else None

    def _take_units(self, cells: Sequence[Plain]) -> None:
        self._headers = [
            header._replace(
                unit=header.unit or unit.unit,
                size=max(header.size, unit.size),
                currency=header.currency or unit.currency,
                under=unit.text,
            )
            for header, unit in zip(self._headers, map(header_of, cells), strict=True)
        ]


def _are_units(cells: Sequence[Plain]) -> bool:
    is_money_market = [shown(cell).upper() for cell in cells if cell is not None] == ["MM"] and cells[
        0
    ] is not None
    return not is_money_market and all(is_gap(cell) or is_unit(cell) for cell in cells)


def find_blocks(
    grid: Grid, shape: Shape, header: int, account: Account, first: int | None = None
) -> list[Block]:
    """The blocks that `where` keeps. With no `header` row, give -1 and the `first` row after the titles."""
    splitter = _Splitter(grid, shape, account)
    splitter.walk(header, header + 1 if first is None else first)
    blocks = [block for block in splitter.blocks if block.body.rows] or splitter.blocks
    blocks = [replace(block, remarks="\n".join(splitter.remarks)) for block in blocks]
    if any(heading and not heading.is_title for heading in (blocks[-1].headings or [None])[-1:]):
        # One of a series of headings is a heading, though it stands where a title would.
        first_headings = [
            each and each._replace(is_title=False, is_first=True) if each and each.is_title else each
            for each in blocks[0].headings
        ]
        blocks[0] = replace(blocks[0], headings=first_headings)
    shape.options.check_names(block.typed for block in blocks)
    return keep_wanted(blocks, shape, account)


def keep_wanted(blocks: list[Block], shape: Shape, account: Account) -> list[Block]:
    for each in shape.options.filters():
        positions = [find_column(each.column, block.typed, shape.table) for block in blocks]
        if all(position is None for position in positions):
            raise no_such_column("where", each.column, (block.typed for block in blocks))
        columns = [block.body.column(position) for block, position in zip(blocks, positions, strict=True)]
        kept = [
            _rows_kept(block.body, cells, each.keeps) for block, cells in zip(blocks, columns, strict=True)
        ]
        dropped = sum(map(len, columns)) - sum(map(len, kept))
        account.leave_out("", f"{dropped:,} rows whose {each.column} is not as the option where asks")
        values = dict.fromkeys(shown(cell) for cells in columns for cell in cells if cell is not None)
        if not each.keeps(None) and (blanks := sum(cells.count(None) for cells in columns)):
            account.warn(each.column, f"it is blank in {blanks:,} rows, which the option where leaves out")
        if dropped and not any(kept):
            account.warn(each.column, f"the option where keeps no row; the column holds {some_of(values)}")
        blocks = [block.only(rows) for block, rows in zip(blocks, kept, strict=True)]
    return blocks


def _rows_kept(body: Grid, cells: Sequence[Plain], keeps: Callable[[Plain], bool]) -> list[int]:
    verdicts = {}
    for cell in dict.fromkeys(cells):
        with located(f"{body.place(cells.index(cell))}, where"):
            if is_error(cell):
                raise unreadable(cell, "a value")
            verdicts[cell] = keeps(cell)
    return [row for row, cell in enumerate(cells) if verdicts[cell]]
