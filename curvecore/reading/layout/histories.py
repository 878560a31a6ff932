"""Tables with terms across and one row for each date, as central banks and treasuries publish them."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from curvecore.basics.errors import CurveError, located, some_of, squash
from curvecore.dates.serials import iso, serial
from curvecore.reading.account import Account
from curvecore.reading.cells.days import day_order, looks_like_day, read_day
from curvecore.reading.cells.labels import bare_number, looks_like_label
from curvecore.reading.cells.values import Plain, is_gap, is_numeric, shown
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
from curvecore.reading.layout.series import NOT_LEVELS, TREASURY, Series, series_of
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.columns import named_fields
from curvecore.reading.meaning.headers import Header, header_of, is_unit, time_unit
from curvecore.reading.meaning.vocabulary import HISTORIES
from curvecore.reading.publishers import IN_PERCENT, MONTH_FIRST, US_TREASURY, order_is_open

# A history cannot reach this year, so such a date had a two-digit year from the last century.
_FAR_FUTURE = serial(dt.date(2060, 1, 1))
# `where` knows the family of a column's name by this word.
_SERIES = "series"
_CORNERS = frozenset(("tenor", "term", "maturity", "date"))


class TermRow(NamedTuple):
    """Row `header` of `grid` names a series in each of its columns in `series`.

    `unit` is that of bare numbers.
    """

    grid: Grid
    header: int
    series: dict[int, Series]
    date_column: int | None
    unit: str | None


class History(NamedTuple):
    """`rows` gives the row of `body` for each date, and `labels` the term of each column that is used.

    `family` is what the names of those columns say apart from their terms.
    """

    body: Grid
    rows: dict[int, int]
    labels: dict[int, Plain]
    time_unit: str | None
    title: Header
    captions: Captions
    family: str = ""

    def has_rates(self, row: int) -> bool:
        return not all(is_gap(self.body.rows[row][column]) for column in self.labels)


def choose_day(days: Sequence[int], wanted: float | None) -> int:
    """The date asked for, or else the latest."""
    if not days:
        raise CurveError("no dated row has any quotes")
    if wanted is None:
        return max(days)
    if wanted not in days:
        nearest = min(days, key=lambda day: abs(day - wanted))
        raise CurveError(
            f"there are no quotes for {iso(wanted)}; the nearest date is {iso(nearest)}, "
            f"and the table runs from {iso(min(days))} to {iso(max(days))}"
        )
    return int(wanted)


def _series_in(row: Sequence[Plain], options: TableOptions) -> tuple[dict[int, Series], str | None]:
    """Plain terms if the row has any two, and otherwise names that hold a term."""
    cells = [options.renamed(cell, i) or cell for i, cell in enumerate(row)]
    corner = header_of(next(cell for cell in cells if cell is not None))
    numbers = [number for cell in cells if (number := bare_number(cell)) is not None]
    is_scale = len(numbers) > 1 and all(left < right for left, right in pairwise(numbers))
    counts_numbers = (
        corner.time_unit
        or named_fields([corner], HISTORIES)
        or (is_scale and (row[0] is None or corner.text) and corner.words <= _CORNERS)
    )
    plain = {
        i: Series(cell)
        for i, cell in enumerate(cells)
        if looks_like_label(cell) or (counts_numbers and bare_number(cell) is not None)
    }
    named = {i: series for i, cell in enumerate(cells) if (series := series_of(cell))}
    return plain if len(plain) > 1 or len(named) < 2 else named, corner.time_unit


def find_terms(grid: Grid, options: TableOptions, *, needs_dates: bool = True) -> TermRow | None:
    found = None
    for i, row in enumerate(grid.rows[:TITLE_ROWS]):
        series, unit = _series_in(row, options)
        if len(series) < (2 if needs_dates else 1):
            if found and any(map(looks_like_day, row)):
                break
            continue
        below = grid.rows[i + 1 : i + 1 + TITLE_ROWS]
        others = (j for j in range(len(row)) if j not in series)
        date_column = next((j for j in others if any(looks_like_day(each[j]) for each in below)), None)
        if date_column is not None or not needs_dates:
            # Of a row of months above a row of years, the one next to the rates is taken.
            found = TermRow(grid=grid, header=i, series=series, date_column=date_column, unit=unit)
            if not unit:
                break
    return found


def _one_family(
    series: dict[int, Series], options: TableOptions, suits: Callable[[str], bool]
) -> dict[int, Series]:
    """Where terms repeat, as in a file of zero, par and forward rates, one curve must be chosen."""
    for each in options.filters():
        if squash(each.column) == _SERIES:
            series = {i: one for i, one in series.items() if each.keeps(one.family)}
    families = {one.family: one.about for one in series.values()}
    if len(families) > 1 and len({one.term for one in series.values()}) < len(series):
        suited = [family for family, about in families.items() if suits(about)]
        if len(suited) != 1:
            raise CurveError(
                f"the table holds several curves ({some_of(families)}); "
                f"choose one with the option where=Series:{next(iter(families))}"
            )
        return {i: one for i, one in series.items() if one.family == suited[0]}
    if not series:
        raise CurveError("the options leave no column of rates")
    return series


def _is_broken_term(header: Plain, used: dict[int, Series]) -> bool:
    text = shown(header).lower()
    if series_of(header) or header_of(header).words & NOT_LEVELS or re.search("[0-9][sy]-?[0-9]", text):
        return False
    has_names = any(each.family for each in used.values())
    is_bare = re.match("[0-9#]|$", text) and not re.search("[a-z]{5}", text)
    return bool(is_bare or (has_names and re.search("[0-9] ?[ym]", text)))


def _account_for_columns(block: Block, terms: TermRow, used: dict[int, Series], account: Account) -> None:
    """A column of numbers that was meant as a term, but cannot be read as one, is refused."""
    for j, cell in enumerate(block.typed):
        cells, name = block.body.column(j), shown(cell) or f"#{j + 1}"
        if j == terms.date_column:
            account.use(name, "Date")
        elif j not in used and not all(map(is_gap, cells)):
            is_term = j in terms.series or block.headers[j].is_ignored
            is_row_number = cell is None and j < min(used) and terms.date_column is not None
            if not (is_term or is_row_number) and any(map(is_numeric, cells)) and _is_broken_term(cell, used):
                raise CurveError(
                    f"{terms.grid.place(terms.header, shown(cell))}: cannot read the term over column "
                    f"{j + 1}; "
                    "write a tenor such as 5Y"
                )
            account.set_aside(name, "not one of the series chosen" if is_term else "not a term")


def _dated_rows(
    body: Grid, terms: TermRow, order: str | None, account: Account
) -> tuple[dict[int, int], list[Plain]]:
    """The row of each date, and the cells of the rows before the first, in which a publisher describes it."""
    rows, described, cells = dict[int, int](), list[Plain](), body.column(terms.date_column)
    for row, cell in enumerate(cells):
        values = [body.rows[row][column] for column in terms.series]
        is_caption = not rows and type(cell) is str and not re.search("[0-9#]", cell)
        if is_caption or not (looks_like_day(cell) or any(map(is_numeric, values))):
            account.leave_out(body.place(row, body.text(row)), "no date and no rates")
            described += [] if rows else values
            continue
        with located(body.place(row)):
            day = read_day(cell, order)
        if day >= _FAR_FUTURE:
            raise CurveError(f"{body.place(row)}: it is read as {iso(day)}; write the year with four digits")
        if body.rows[rows.setdefault(day, row)] != body.rows[row]:
            raise CurveError(
                f"{body.place(rows[day])} and {body.place(row)} are both dated {iso(day)}; remove one"
            )
    return rows, described


def _is_treasurys(block: Block, terms: TermRow, options: TableOptions, account: Account) -> bool:
    """Whether the headers are the US Treasury's. If so, or nearly so, the account says it."""
    if not US_TREASURY.has_needs(block.typed):
        return False
    if strangers := US_TREASURY.strangers(block.typed, options):
        account.warn(
            "",
            f"the headers are like those of {US_TREASURY.name}, but have "
            f"{some_of(map(shown, strangers))} too, so its dates and units are read as any table's",
        )
        return False
    is_open = not options.date_order and order_is_open(block.body.column(terms.date_column))
    figures = (bare_number(row[column]) for row in block.body.rows for column in terms.series)
    sizes = (abs(figure) for figure in figures if figure)
    is_low = not options.units and 0 < next(sizes, 0) < 1 and all(size < 1 for size in sizes)
    US_TREASURY.acknowledge(account, [MONTH_FIRST] * is_open + [IN_PERCENT] * is_low)
    return True


def read_history(
    terms: TermRow,
    options: TableOptions,
    account: Account,
    suits: Callable[[str], bool] = lambda about: False,
) -> History:
    """`suits` says whether a family of series, by its description, is the one wanted."""
    grid, typed = terms.grid, terms.grid.rows[terms.header]
    options.check_names([typed])
    leave_out_titles(grid, terms.header, account)
    headers, body = options.headers(typed), grid.after(terms.header)
    by_row = options._replace(
        where=tuple(pair for pair in options.where if squash(pair.partition(":")[0]) != _SERIES)
    )
    (block,) = keep_wanted(
        [Block(typed=typed, headers=headers, body=body, headings=[None] * len(body.rows))],
        Shape(HISTORIES, (), by_row),
        account,
    )
    series = _one_family(
        {i: one for i, one in terms.series.items() if not headers[i].is_ignored}, options, suits
    )
    _account_for_columns(block, terms, series, account)

    labels = {i: one.term for i, one in series.items()}
    is_treasury = _is_treasurys(block, terms, options, account)
    rows, described = dict(enumerate(range(len(block.body.rows)))), list[Plain]()
    if terms.date_column is not None:
        order = (
            options.date_order
            or day_order(block.body.column(terms.date_column))
            or ("mdy" if is_treasury else None)
        )
        rows, described = _dated_rows(block.body, terms, order, account)

    abouts = dict.fromkeys(one.about for one in series.values())
    # Over several families of series, the titles speak of them all.
    titles = grid.rows[: terms.header] if len({one.family for one in terms.series.values()}) == 1 else []
    captions = Captions()
    if not options.ignores_titles:
        names = (options.renamed(typed[i], i) or typed[i] for i in series)
        corner = [typed[:1]] if terms.date_column == 0 else []
        captions = captions_of(block, title_text([*titles, *corner]), names, terms.series)
    is_treasury |= TREASURY in abouts
    if is_treasury or US_TREASURY.has_needs(block.typed):
        # It publishes in percent, however low its rates. But its long rates have never been that low.
        has_long = any(re.match("(7|[123]0) ?y", shown(term).lower()) for term in labels.values())
        return History(
            body=block.body,
            rows=rows,
            labels=labels,
            time_unit=terms.unit,
            title=Header(TREASURY, unit="percent" if is_treasury else None, unit_is_certain=not has_long),
            captions=captions,
        )
    above = [cell for row in titles for cell in row]
    beside = [cell for i, cell in enumerate(typed) if i not in terms.series]
    texts = [
        cell
        for cell in (*above, *beside, *abouts, *filter(is_unit, described))
        if type(cell) is str and cell and not looks_like_label(cell)
    ]
    unit = next(filter(None, (title_header(text).unit for text in texts)), None)
    in_time = terms.unit or next(filter(None, map(time_unit, texts)), None)
    title = Header(" ".join(dict.fromkeys(texts)), unit=unit)
    return History(
        body=block.body,
        rows=rows,
        labels=labels,
        time_unit=in_time,
        title=title,
        captions=captions,
        family=next(iter(abouts)) if len(abouts) == 1 else "",
    )
