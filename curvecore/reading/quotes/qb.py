"""A Smith–Wilson curve from its Qb, as EIOPA publishes it or CURVE_INFO shows it."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from curvecore.basics import limits
from curvecore.basics.errors import CurveError, located, some_of, squash
from curvecore.basics.notes import Note
from curvecore.dates.tenors import parse_tenor
from curvecore.interpolation.methods import AUTO, Method
from curvecore.reading.account import Account
from curvecore.reading.cells.days import read_day
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.cells.values import Plain, is_gap, read_plain_number, shown
from curvecore.reading.layout.grid import TITLE_ROWS, Grid
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.headers import header_of
from curvecore.reading.options import METHOD_OPTIONS
from curvecore.reading.publishers import EIOPA
from curvecore.reading.quotes.parameter_names import is_qb, qb_time
from curvecore.reading.quotes.published import USUAL_TERMS, Published, chosen_day, published, stated_day
from curvecore.reading.quotes.sections import Request

_SETTINGS = ("couponfreq", "llp", "convergence", "cra", "va")
_SAME_DAY = 1e-4


def _is_eiopas(grid: Grid, top: int, options: TableOptions) -> bool:
    return EIOPA.wrote(grid.rows[top], options, above=(cell for row in grid.rows[:top] for cell in row))


def _qb_columns(grid: Grid, options: TableOptions) -> tuple[int, dict[int, str]]:
    """The row of headers, and the name over each column of Qb. The times are in the column before it."""
    for top, row in enumerate(grid.rows[:TITLE_ROWS]):
        is_eiopas = _is_eiopas(grid, top, options)
        names = {i: options.renamed(cell, i) or cell for i, cell in enumerate(row) if i and type(cell) is str}
        below = grid.rows[top + 1] if top + 1 < len(grid.rows) else [None] * len(row)
        found = {
            i: re.sub(r"(?i)[ _]values$", "", name)
            for i, name in names.items()
            if bare_number(below[i]) is not None
            and (is_eiopas or squash(name) == "q" or is_qb(name) or _is_paired(name, row[i - 1]))
        }
        if found:
            return top, found
    return -1, {}


def _is_paired(name: str, before: Plain) -> bool:
    return squash(name).endswith("values") and squash(shown(before)) == squash(name)[:-6] + "maturities"


def _check_not_qb(grid: Grid) -> None:
    """Two columns that are cut from EIOPA's sheet have no header to tell them from rates in percent."""
    values = np.array([row[-1] for row in grid.rows if type(row[-1]) is float])
    texts = [cell for row in grid.rows for cell in row if type(cell) is str]
    flips = np.abs(np.diff(values))[values[1:] * values[:-1] < 0]
    may_be_qb = EIOPA.has_title(texts) or all(len(text) <= 3 and text.isalpha() for text in texts)
    if may_be_qb and len(flips) > 2 and flips.max() > 0.05:
        raise CurveError("these look like EIOPA's Qb and not like rates; head their column Qb, or else Rate")


def _as_columns(grid: Grid, options: TableOptions) -> Grid:
    """With the years, and then Qb, down two columns, where they came in another way."""
    if any(qb_time(row[0]) for row in grid.rows) and len(grid.rows[0]) > 1:
        names = {"optionufr": "ufr", "optionalpha": "alpha"}
        labels = [qb_time(row[0]) or names.get(squash(shown(row[0]))) for row in grid.rows]
        kept = [i for i, label in enumerate(labels) if label]
        rows = [("Years", "Qb"), *((labels[i], grid.rows[i][1]) for i in kept)]
        return Grid(rows, [0, *(grid.numbers[i] for i in kept)])
    for each in (grid, grid.turned()):
        if len(each.rows[0]) == 2 and is_qb(each.rows[0][0]) and bare_number(each.rows[0][1]) is None:
            return each._replace(rows=[row[::-1] for row in each.rows])
        if _qb_columns(each, options)[1]:
            return each
    return grid


def _years(cell: Plain, header: Plain) -> float:
    if type(cell) is str and (tenor := parse_tenor(cell)):
        return tenor.years
    return read_plain_number(cell) / {"M": 12, "W": 365 / 7, "D": 365}.get(
        header_of(header).time_unit or "", 1
    )


def read_qb(grid: Grid, method: Method, request: Request) -> Published | None:
    if not grid.rows:
        return None
    stated, grid, notes = stated_day(grid), _as_columns(grid, request.options), list[Note]()
    top, columns = _qb_columns(grid, request.options)
    if not columns:
        _check_not_qb(grid)
        return None
    if _is_eiopas(grid, top, request.options):
        account = Account()
        EIOPA.acknowledge(account)
        notes += account.notes()
    if stated:
        with located("the table's date"):
            day = read_day(stated, request.options.date_order)
        request = request._replace(day=chosen_day([day], request, notes))
    every = list(columns.values())
    for each in request.options.filters():
        columns = {i: name for i, name in columns.items() if each.keeps(name)}
    if len(columns) != 1:
        raise CurveError(
            f"the table holds the curves {some_of(every)}; choose one with the option where=Series:{every[0]}"
        )
    (column,), body, settings, pairs = columns, grid.after(top), dict(method.options), []
    for row, cells in enumerate(body.rows):
        label = next(
            (
                squash(cell)
                for cell in cells[:column]
                if type(cell) is str and bare_number(cell) is None and not parse_tenor(cell)
            ),
            "",
        )
        with located(body.place(row)):
            if label in ("ufr", "alpha"):
                value = METHOD_OPTIONS[label](cells[column])
                if settings.setdefault(label, value) == AUTO or not np.isclose(settings[label], value):
                    raise CurveError(f"{label} is not as the options have it; keep one")
            elif (
                label not in _SETTINGS
                and not stated_day(body.only([row]))
                and not all(map(is_gap, cells[column - 1 : column + 1]))
            ):
                pairs.append(
                    [_years(cells[column - 1], grid.rows[top][column - 1]), read_plain_number(cells[column])]
                )
    if "ufr" not in settings or settings.get("alpha", AUTO) == AUTO:
        raise CurveError(
            "options: Qb holds only for the ufr and alpha that were published with it; give both"
        )
    limits.check(len(pairs), limits.QUOTES, "values of Qb", "select one curve")
    times, weights = np.array(sorted(pairs)).reshape(-1, 2).T
    if not len(times) or np.diff(times, prepend=0).min() < _SAME_DAY or times[-1] > limits.YEARS:
        raise CurveError(f"the column before Qb must hold years that differ, from 0 to {limits.YEARS}")
    method = replace(method.changed(**settings), knots=tuple(times.tolist()))
    terms = [f"{time:.10g}Y" for time in times]
    if np.abs(12 * times - np.rint(12 * times)).max() > 0.01:
        # These are the payment dates of a fit, and no tenors.
        terms = [term for term in USUAL_TERMS if _years(term, None) <= max(times[-1], 0.25)]
    return published(method, weights, terms, request, "none, for Qb", notes)
