"""The quotes of one date, from a table that holds several."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from curvecore.basics.errors import located
from curvecore.dates.serials import iso
from curvecore.instruments.convention import Convention
from curvecore.reading.account import Account
from curvecore.reading.cells.days import day_order, looks_like_day, read_day
from curvecore.reading.cells.indices import index_within
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.cells.values import Plain, is_numeric
from curvecore.reading.layout.grid import Grid
from curvecore.reading.layout.histories import TermRow, choose_day, read_history
from curvecore.reading.quotes.captions import check_history, check_series
from curvecore.reading.quotes.sections import Layout, Request, Section

_WORDS_FOR = {
    "zero": "zero|spot",
    "discount": "discount|df",
    "forward": "^(?!.*instantaneous).*(forward|fwd)",
    "": "par|swap",
}


def _has_percent(cells: Iterable[Plain]) -> bool:
    return any(1 <= abs(bare_number(cell) or 0) < 20 for cell in cells)


def _row_dates(section: Section, order: str | None) -> list[int]:
    """Each row's date, or 0 for a row with neither date nor figure. None at all, if no date repeats."""
    grid, cells = section.grid, section.grid.column(section.columns.get("date"))
    dated = [cell for cell in cells if looks_like_day(cell)]
    if len(set(dated)) == len(dated):
        return []
    order, days = order or day_order(cells), []
    for row, cell in enumerate(cells):
        with located(grid.place(row)):
            days.append(
                read_day(cell, order) if cell is not None or any(map(is_numeric, grid.rows[row])) else 0
            )
    return days


def one_date(layout: Layout, request: Request, account: Account) -> Layout:
    """Where each row has a date as well as a term, and a date repeats, keep the rows of one date."""
    days = [_row_dates(section, request.options.date_order) for section in layout.sections]
    every = {day for each in days for day in each} - {0}
    if not every:
        return layout
    chosen = choose_day(sorted(every), request.day if len(every) > 1 else None)
    sections, dropped = [], 0
    for section, dates in zip(layout.sections, days, strict=True):
        kept = [row for row, day in enumerate(dates) if day in (chosen, 0)]
        dropped += len(dates) - len(kept)
        columns = {name: i for name, i in section.columns.items() if name != "date"}
        sections.append(replace(section.only(kept), columns=columns) if dates else section)
    if dropped:
        account.leave_out("", f"{dropped} rows dated other than {iso(chosen)}")
    if request.day is not None and request.day != chosen:
        account.warn("", f"the quotes are dated {iso(chosen)}, but the curve is dated {iso(request.day)}")
    rates = (cell for each in layout.sections for cell in each.grid.column(each.columns.get("rate")))
    return Layout(
        sections=sections,
        about=layout.about,
        day=chosen,
        percent_elsewhere=bool(dropped) and _has_percent(rates),
    )


def suits(convention: Convention, about: str) -> bool:
    """Whether a family of series with this description holds the convention's quotes."""
    index = index_within(about)
    if index and not convention.is_textbook:
        return index.is_rate_of(convention)
    return re.search(rf"\b({_WORDS_FOR[convention.points]})", about.lower()) is not None


def from_history(terms: TermRow, request: Request, account: Account) -> Layout:
    convention = request.convention
    history = read_history(terms, request.options, account, partial(suits, convention))
    check_series(history.family, convention)
    check_history(history.captions, convention, account)
    body = history.body
    chosen = choose_day([day for day, row in history.rows.items() if history.has_rates(row)], request.day)
    if len(history.rows) > 1:
        account.leave_out("", f"{len(history.rows) - 1} {body.word}s dated other than {iso(chosen)}")
    row = history.rows[chosen]
    pairs = [[label, body.rows[row][column]] for column, label in history.labels.items()]
    section = Section(
        Grid(pairs, [body.numbers[row]] * len(pairs), body.word),
        {"tenor": 0, "rate": 1},
        {"rate": history.title},
        time_unit=history.time_unit,
    )
    everywhere = (body.rows[row][column] for row in history.rows.values() for column in history.labels)
    return Layout(
        sections=[section], about=history.title.text, day=chosen, percent_elsewhere=_has_percent(everywhere)
    )
