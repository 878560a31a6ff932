"""A history of rates, with terms across and a row for each day, kept with its gaps."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.basics.notes import WARNING, Note
from curvecore.dates.serials import iso
from curvecore.instruments.convention import Convention
from curvecore.reading import units
from curvecore.reading.account import Account
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.cells.values import (
    PER_UNIT,
    Number,
    Plain,
    has_decimal_commas,
    is_gap,
    read_number,
    shown,
)
from curvecore.reading.data.dated import DatedTable, read_dated
from curvecore.reading.data.entries import DatedEntry, SeriesName
from curvecore.reading.data.soundness import check_columns
from curvecore.reading.layout.captions import Captions
from curvecore.reading.layout.grid import Grid
from curvecore.reading.layout.histories import History, TermRow, find_terms, read_history
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.headers import Header
from curvecore.reading.quotes.dates import suits


@dataclass(frozen=True, eq=False)
class RateHistory:
    """Oldest first. `values` are as typed, with NaN for gaps, and `per_unit` is NaN for a bare number.

    `faults` has, by row, why a cell cannot be read. That is an error only once the row is used.
    """

    terms: list[Plain]
    days: Array
    places: list[str]
    values: Array
    per_unit: Array
    faults: dict[int, str]
    title: Header
    captions: Captions
    unit: str | None
    notes: tuple[Note, ...]

    def numbers(self, rows: slice) -> Array:
        for row in filter(self.faults.__contains__, range(len(self.days))[rows]):
            raise CurveError(self.faults[row])
        return self.values[rows]

    def rates(self, rows: slice, unit: str | None = None) -> tuple[Array, units.Units]:
        """Decimals. `unit` is for bare numbers, where neither the table nor its options give one."""
        values, per_unit, places = self.numbers(rows), self.per_unit[rows], self.places[rows]
        is_bare = np.isfinite(values) & np.isnan(per_unit)

        def place(column: int, days: Array, i: int) -> str:
            return f"{places[days[i]]}, {shown(self.terms[column])}"

        if unit and not (self.unit or self.title.unit):
            used = units.Units(unit, "the size of the rates", stated=False)
        else:
            days, columns = np.nonzero(is_bare)
            used = units.decide(values[is_bare], self.title, self.unit, lambda i: place(columns[i], days, i))
        rates = values / np.where(is_bare, PER_UNIT.get(used.name, np.nan), per_unit)
        for column, series in enumerate(rates.T):
            days = np.flatnonzero(np.isfinite(series))
            units.check_scale(series[days], ~is_bare[days, column], used, partial(place, column, days))
        check_columns(rates, ~is_bare, lambda row, column: f"{places[row]}, {shown(self.terms[column])}")
        return rates, used


def _term(label: Plain, unit: str | None) -> Plain:
    return f"{number:.10g}{unit}" if unit and (number := bare_number(label)) is not None else label


def _of_layout(layout: History, unit: str | None, account: Account) -> RateHistory:
    body, labels = layout.body, layout.labels
    dated = [(day, row) for day, row in sorted(layout.rows.items()) if layout.has_rates(row)]
    if not dated:
        raise CurveError("no dated row has any rates")
    places = [body.place(row, iso(day)) for day, row in dated]
    cells = [body.rows[row][column] for _, row in dated for column in labels]
    values = np.array([cell if type(cell) is float else np.nan for cell in cells]).reshape(len(dated), -1)
    per_unit, faults = np.full(values.shape, np.nan), dict[int, str]()
    commas, names = has_decimal_commas(cells), list(labels.values())
    for row, column in np.argwhere(np.isnan(values)).tolist():
        if not is_gap(cell := cells[row * len(names) + column]):
            try:
                number = read_number(cell, "a rate, or leave it blank", comma_is_decimal=commas)
            except CurveError as error:
                faults.setdefault(row, f"{places[row]}, {shown(names[column])}: {error}")
            else:
                values[row, column], per_unit[row, column] = number.value, PER_UNIT.get(number.unit or "")
    return RateHistory(
        terms=[_term(name, layout.time_unit) for name in names],
        days=np.array([day for day, _ in dated]),
        places=list(places),
        values=values,
        per_unit=per_unit,
        faults=faults,
        title=layout.title,
        captions=layout.captions,
        unit=unit,
        notes=account.notes(),
    )


def _across(table: DatedTable) -> Grid:
    """A table with a row for each date and term, turned into one with a row for each date."""
    names = list(dict.fromkeys(entry.series.name for entry in table.entries))
    days: dict[int, dict[str, Plain]] = {}
    for entry in table.entries:
        if (number := entry.number) is not None:
            unit = number.unit or (None if table.unit else entry.header.unit)
            cell = f"{100 * number.value / PER_UNIT[unit]:.15g}%" if unit else number.value
            if days.setdefault(entry.day, {}).setdefault(entry.series.name, cell) != cell:
                raise CurveError(f"{entry.place}: a second rate for that day and term; remove one")
    return Grid.of([["Date", *names], *([float(day), *map(row.get, names)] for day, row in days.items())])


def _terms_of(grid: Grid, options: TableOptions) -> TermRow | None:
    return find_terms(grid, options) or find_terms(grid.turned(), options)


def _read(grid: Grid, options: TableOptions, convention: Convention | None) -> RateHistory:
    terms, account = _terms_of(grid, options) if grid.rows else None, Account()
    captions, ignores_titles = Captions(), options.ignores_titles
    if terms is None:
        table = read_dated(grid, options)
        grid, options, captions = _across(table), TableOptions(units=options.units), table.captions
        terms = find_terms(grid, options)
    if terms is None:
        raise CurveError("no row of terms was found; put tenors such as 2Y across the top, and dates down")
    layout = read_history(
        terms, options, account, lambda about: bool(convention and suits(convention, about))
    )
    captions = Captions() if ignores_titles else captions.plus(layout.captions)
    return _of_layout(layout._replace(captions=captions), options.units, account)


@lru_cache(maxsize=8)
def _behind(table: DatedTable, convention: Convention | None) -> RateHistory:
    return _read(*table.source, convention)


def read_rate_history(table: Any, options: TableOptions, convention: Convention | None) -> RateHistory:
    """From cells, or from what CURVE_DATA holds. `convention` picks among several curves in one table."""
    if isinstance(table, DatedTable):
        return _behind(table, convention)
    return _read(Grid.of(table), options, convention)


def read_data(grid: Grid, options: TableOptions) -> DatedTable:
    """Any table of dates, or one that makes sense only as a history."""
    try:
        return read_dated(grid, options)
    except CurveError as error:
        if not (grid.rows and _terms_of(grid, options)):
            raise
        history, fault = _read(grid, options, None), str(error)
    series = [SeriesName(f"{term:.10g}Y" if type(term) is float else shown(term)) for term in history.terms]
    is_bare = np.isnan(history.per_unit)
    values = np.where(is_bare, history.values, 100 * history.values / history.per_unit)
    entries = tuple(
        DatedEntry(
            day=int(history.days[row]),
            end=None,
            number=Number(float(values[row, column]), "" if is_bare[row, column] else "%"),
            place=history.places[row],
            header=history.title,
            series=series[column],
        )
        for row, column in np.argwhere(np.isfinite(values)).tolist()
    )
    if not entries:
        raise CurveError(fault)
    unread = (Note(WARNING, text) for text in history.faults.values())
    return DatedTable(entries, options.units, (*history.notes, *unread), source=(grid, options), fault=fault)
