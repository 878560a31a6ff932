"""Tables of dates, perhaps with values: fixings, meetings, turns and holidays."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from curvecore.basics.errors import CurveError, located
from curvecore.basics.notes import Note
from curvecore.dates.serials import iso
from curvecore.reading.account import Account
from curvecore.reading.cells.currencies import currency_named
from curvecore.reading.cells.days import day_order, looks_like_day, read_day
from curvecore.reading.cells.indices import index_within
from curvecore.reading.cells.values import (
    PER_UNIT,
    SIZES,
    Number,
    Plain,
    has_decimal_commas,
    is_error,
    is_gap,
    is_numeric,
    parse_number,
    read_amount,
    read_number,
    shown,
)
from curvecore.reading.data.entries import DatedEntry, SeriesName
from curvecore.reading.layout.blocks import (
    Block,
    Shape,
    keep_wanted,
    leave_out_titles,
    title_header,
    title_text,
)
from curvecore.reading.layout.captions import Captions, captions_of
from curvecore.reading.layout.grid import TITLE_ROWS, Grid
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.columns import Clarity, Column, best_claims, named_fields
from curvecore.reading.meaning.contents import mostly
from curvecore.reading.meaning.headers import header_of, is_unit
from curvecore.reading.meaning.vocabulary import DATES
from curvecore.reading.publishers import MONTH_FIRST, NEW_YORK_FED, order_is_open

_NO_CAPTIONS = Captions()


@dataclass(frozen=True, eq=False)
class DatedTable:
    """In the order typed. `unit` is the option `units`.

    `source` is what it was read from, for use as a history. If it is of no other use, `fault` says why.
    """

    entries: tuple[DatedEntry, ...]
    unit: str | None
    notes: tuple[Note, ...]
    source: tuple[Grid, TableOptions]
    fault: str = ""
    captions: Captions = _NO_CAPTIONS

    @cached_property
    def days(self) -> tuple[int, ...]:
        return tuple(entry.day for entry in self.entries)

    @cached_property
    def unit_is_stated(self) -> bool:
        first = next((entry for entry in self.entries if entry.number), None)
        return bool(self.unit or (first and first.number and (first.header.unit or first.number.suffix)))

    def turns(self) -> list[tuple[int, int | None, float]]:
        """Each turn's first day, its end if given, and its size as a decimal. Bare sizes are basis points."""
        if len({entry.header for entry in self.entries}) > 1:
            raise CurveError("more than one column holds numbers; head the one that you mean Size")
        found = []
        for day, end, number, place, header, _ in self.entries:
            if number is None:
                raise CurveError(f"{place}: a turn needs its size in basis points, in a second column")
            size = number.value / PER_UNIT[number.unit or self.unit or header.unit or "bp"]
            if abs(size) > 1 or (end is not None and end <= day):
                raise CurveError(
                    f"{place}: a turn must end after it starts, and be at most 10,000 basis points"
                )
            found.append((day, end, size))
        return found


def _is_broken_row(row: Sequence[Plain]) -> bool:
    """Text above the first date is a title, unless it holds a rate, an error or an unreadable date."""
    lead = next(cell for cell in row if cell is not None)
    is_bad_date = re.fullmatch(r"[A-Za-z]{0,9}[-. ]*[0-9]{1,4}[-/., ]+[0-9].{0,16}", shown(lead)) is not None
    return is_bad_date or any(is_error(cell) or type(cell) is float for cell in row)


def _upright(grid: Grid) -> Grid:
    counts = [sum(map(looks_like_day, row)) for row in grid.rows[:5]]
    is_pair = counts[:1] == [2] and len(grid.rows) <= 2 and sum(counts) == 2 == len(grid.rows[0])
    return grid.turned() if (len(grid.rows) <= 3 and max(counts, default=0) > 2) or is_pair else grid


def _header_row(grid: Grid, options: TableOptions) -> int:
    """The row of text near the top that names the most fields, or -1."""
    counts = [
        0
        if any(looks_like_day(cell) or is_numeric(cell) for cell in row)
        else len(named_fields((each for each in options.headers(row) if each.text in row), DATES))
        for row in grid.rows[:TITLE_ROWS]
    ]
    return counts.index(max(counts)) if any(counts) else -1


def _find_block(grid: Grid, options: TableOptions, account: Account) -> Block:
    header = _header_row(grid, options)
    first = next(
        (i for i in range(header + 1, len(grid.rows)) if any(map(looks_like_day, grid.rows[i]))), None
    )
    if first is None:
        raise CurveError("no dates were found; select a column of dates, with any rates beside them")
    first = next((i for i in range(header + 1, first) if _is_broken_row(grid.rows[i])), first)
    above = [row for row in range(first) if row != header]
    leave_out_titles(grid.only(above), len(above), account)
    typed = grid.rows[header if header >= 0 else first - 1] if first else (None,) * len(grid.rows[0])
    options.check_names([typed])
    headers, body = options.headers(typed), grid.after(first - 1)
    for row in above:
        headers = [
            each._replace(unit=each.unit or header_of(cell).unit) if is_unit(cell) else each
            for each, cell in zip(headers, grid.rows[row], strict=True)
        ]
    block = Block(
        typed=typed,
        headers=headers,
        body=body,
        headings=[None] * len(body.rows),
        title=title_text([grid.rows[row] for row in above]),
    )
    (block,) = keep_wanted([block], Shape(DATES, (), options), account)
    if not block.body.rows:
        raise CurveError("the option where keeps no row")
    return block


def _is_amount(cell: Plain) -> bool:
    """Whether it has a size, as the notionals of a schedule may."""
    number = parse_number(cell) if type(cell) is str else None
    return number is not None and number.suffix in SIZES


def _value_columns(columns: list[Column], best: dict[str, Column]) -> list[Column]:
    """The column of rates, or one for each series."""
    if "rate" in best:
        return [best["rate"]]
    numeric = [
        column
        for column in columns
        if column not in best.values()
        and column.sample
        and 2 * sum(is_numeric(cell) or is_error(cell) for cell in column.sample) >= len(column.sample)
        and not any(map(looks_like_day, column.sample))
    ]
    if not numeric:
        return [
            each
            for each in columns
            if each not in best.values() and each.sample and mostly(_is_amount, each.sample)
        ][:1]
    named = [column for column in numeric if SeriesName.of(column.header.text).names_rate]
    plain = [
        column for column in numeric if column.clarity != Clarity.OTHER_MATTER and not column.counts_rows
    ]
    found = [column for column in named if column in plain] or plain or numeric
    if len(found) > 1 and not named:
        raise CurveError("more than one column holds numbers; head the one that you mean Rate")
    return found


def _names(block: Block, value: Column, best: dict[str, Column]) -> list[SeriesName]:
    """The series of each row: from the columns beside it, or else the value's header, or else the title."""
    title = index_within(block.title)
    parts = [best[field].cells for field in ("index", "tenor") if field in best]
    in_header = value.header.text if SeriesName.of(value.header.text).names_rate else ""
    # The compounded index is a level such as 1.18, and no rate.
    if re.fullmatch(r"(?i).*(\b(sofr|sonia|estr)|compounded)[ _]?index.*", value.header.text):
        raise CurveError(f"the column '{value.name}' holds a compounded index; give the daily rates")
    currencies = best["currency"].cells if "currency" in best else [None] * len(value.cells)
    rows = list(zip(currencies, *parts, strict=True))
    names = {
        row: SeriesName.of(
            " ".join([in_header, *map(shown, row[1:])]).strip(),
            title,
            currency_named(shown(row[0])) or value.header.currency,
        )
        for row in set(rows)
    }
    return [names[row] for row in rows]


def _entries(
    block: Block, best: dict[str, Column], value: Column | None, order: str | None, account: Account
) -> Iterator[DatedEntry]:
    body, blank = block.body, [None] * len(block.body.rows)
    days, ends, values = (
        best["date"].cells,
        best["end"].cells if "end" in best else blank,
        value.cells if value else blank,
    )
    header = (
        value.header._replace(unit=value.header.unit or title_header(block.title).unit)
        if value
        else best["date"].header
    )
    names = _names(block, value, best) if value else [SeriesName()] * len(blank)
    commas = has_decimal_commas(values)
    for i, (day, end, cell) in enumerate(zip(days, ends, values, strict=True)):
        is_text = (
            type(day) is str
            and not is_error(day)
            and not any(map(str.isdigit, day[:4]))
            and not looks_like_day(day)
        )
        if is_gap(cell) and (day is None or is_text) and value:
            account.leave_out(body.place(i, body.text(i)), "no date")
            continue
        if (day, cell) == (
            block.typed[best["date"].position],
            block.typed[value.position] if value else None,
        ):
            account.leave_out(body.place(i, body.text(i)), "the header again")
            continue
        with located(body.place(i)):
            start, stop = read_day(day, order), None if end is None else read_day(end, order)
        place = body.place(i, iso(start))
        with located(place):
            number = (
                None
                if is_gap(cell)
                else Number(read_amount(cell))
                if _is_amount(cell)
                else read_number(cell, comma_is_decimal=commas)
            )
        if number is None and value:
            account.remark("No value", place)
        yield DatedEntry(day=start, end=stop, number=number, place=place, header=header, series=names[i])


def read_dated(table: Any, options: TableOptions) -> DatedTable:
    if isinstance(table, DatedTable):
        if table.fault:
            raise CurveError(table.fault)
        return table
    account, grid = Account(), Grid.of(table)
    block = _find_block(_upright(grid), options, account)
    every = block.columns(DATES)
    columns = [column for column in every if column.clarity != Clarity.IGNORED]
    best = best_claims(columns)
    if "index" in best and best["index"].holds("number"):
        del best["index"]
    dated = [column for column in columns if any(map(looks_like_day, column.sample))]
    if not dated and "date" not in best:
        raise CurveError("the option ignore leaves no column of dates")
    is_headed = bool(best)
    values = _value_columns(columns, best)
    lists = [best["date"]] if "date" in best else dated[:1] if values else dated
    if not is_headed and values and len(dated) > 1:
        best["end"] = dated[1]
    if "index" not in best and (
        named := [each for each in columns if each.clarity == Clarity.UNKNOWN and each.holds("index")]
    ):
        best["index"] = named[0]
    days = [cell for each in dated for cell in each.cells]
    order = options.date_order or day_order(days)
    if "index" in best and NEW_YORK_FED.wrote(block.typed, options, series=set(best["index"].cells) - {None}):
        NEW_YORK_FED.acknowledge(account, [MONTH_FIRST] * (not order and order_is_open(days)))
        order = order or "mdy"

    entries: list[DatedEntry] = []
    for column in lists:
        # A block of dates, such as a column of holidays for each year, is one list.
        rows = [row for row, cell in enumerate(column.cells) if cell is not None]
        part, fields = (
            (block.only(rows), {"date": column.only(rows)})
            if len(lists) > 1
            else (block, best | {"date": column})
        )
        account.use(column.name, "Date")
        for value in values:
            entries += _entries(part, fields, value, order, account)
        if not values:
            entries += _entries(part, fields, None, order, account)
    if not entries:
        raise CurveError("no dates were found; select a column of dates, with any rates beside them")
    for field, column in [*best.items(), *(("rate", value) for value in values)]:
        account.use(column.name, field.capitalize())
    for column in every:
        account.set_aside(
            column.name, "the option ignore names it" if column.header.is_ignored else "it is not needed"
        )
    names = (value.header.text for value in values if not value.header.is_chosen)
    captions = captions_of(block, block.title, names, [value.position for value in values])
    return DatedTable(
        tuple(entries), options.units, account.notes(), source=(grid, options), captions=captions
    )
