"""The daily changes in a history of rates."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.errors import CurveError, located
from curvecore.dates.serials import iso
from curvecore.instruments.convention import Convention
from curvecore.instruments.pairs import Pair
from curvecore.reading import units
from curvecore.reading.account import Account
from curvecore.reading.cells.fx import check_fx_rate
from curvecore.reading.cells.labels import bare_number, names_future, tenor_in
from curvecore.reading.cells.values import Plain, has_decimal_commas, is_gap, read_number, shown
from curvecore.reading.data.soundness import check_columns
from curvecore.reading.layout.captions import Captions
from curvecore.reading.layout.grid import Grid
from curvecore.reading.layout.histories import History, find_terms, read_history
from curvecore.reading.layout.series import TREASURY
from curvecore.reading.meaning.choices import TableOptions

_FEWEST_DAYS = 3
Settle = Callable[[Array], str | None]


class DailyChanges(NamedTuple):
    """In basis points, oldest first, with a column for each label."""

    labels: list[Plain]
    changes: Array


class Levels(NamedTuple):
    """Decimals, oldest first, with a column for each label. Unless `is_dated`, `days` counts rows from 0."""

    labels: list[Plain]
    days: Array
    rates: Array
    is_dated: bool
    captions: Captions
    is_treasury: bool


def read_changes(table: Any, options: TableOptions | None = None) -> DailyChanges:
    levels = read_levels(table, options)
    return DailyChanges(levels.labels, np.diff(levels.rates, axis=0) / BP)


def read_spots(grid: Grid, pair: Convention, options: TableOptions) -> Levels:
    """From a table of dates and one term."""
    assert isinstance(pair, Pair)
    levels = read_levels(grid, options._replace(units="bp"), fewest_terms=1)
    if len(levels.labels) > 1:
        raise CurveError(f"two columns hold the {pair.name} spot; keep one")
    spots = levels.rates / BP
    for row in {int(spots.argmin()), int(spots.argmax())}:
        with located(iso(levels.days[row])):
            check_fx_rate(spots[row, 0], pair)
    return levels._replace(rates=spots)


def read_levels(
    table: Any, options: TableOptions | None = None, *, fewest_terms: int = 2, settle: Settle | None = None
) -> Levels:
    """A row or column with no rates at all is a holiday or an unused term.

    Series may start late or stop early, so only the days that all of them cover are used.
    A gap among those is an error. With `fewest_terms` of 1, the first row is a date and terms.
    `settle` gives the unit where nothing states it.
    """
    grid, options = Grid.of(table), options or TableOptions()
    terms = (
        find_terms(grid, options, needs_dates=fewest_terms > 1)
        or find_terms(grid.turned(), options)
        or find_terms(grid, options, needs_dates=False)
    )
    if terms is None:
        raise CurveError(
            "no row of terms was found; put tenors such as 2Y across the top and one row for each day"
        )
    history = read_history(terms, options, Account())
    rows = [row for _, row in sorted(history.rows.items()) if history.has_rates(row)]
    gaps = {
        column: np.array([is_gap(history.body.rows[row][column]) for row in rows])
        for column in history.labels
    }
    labels = {column: label for column, label in history.labels.items() if not gaps[column].all()}
    if len(rows) < _FEWEST_DAYS:
        raise CurveError(f"{len(rows)} days of rates are too few; give at least {_FEWEST_DAYS}")
    whole = np.flatnonzero(~np.any([gaps[column] for column in labels], axis=0))
    shared = rows[whole[0] : whole[-1] + 1] if len(whole) else []
    if len(shared) < max(_FEWEST_DAYS, len(rows) / 4):
        worst = max(labels, key=lambda column: gaps[column].sum())
        raise CurveError(
            f"{shown(labels[worst])} has no rate on {gaps[worst].sum():,} of {len(rows):,} days, "
            "which leaves too few; leave that column out, or name it in the option ignore"
        )
    rates = _rates(history, shared, labels, options.units, settle)
    unit = history.time_unit
    named = [
        tenor_in(number, unit).years if unit and (number := bare_number(label)) is not None else label
        for label in labels.values()
    ]
    day_of = {row: day for day, row in history.rows.items()}
    return Levels(
        labels=named,
        days=np.array([day_of[row] for row in shared]),
        rates=rates,
        is_dated=terms.date_column is not None,
        captions=history.captions,
        is_treasury=history.title.text == TREASURY,
    )


def _rates(
    history: History, rows: list[int], labels: dict[int, Plain], unit: str | None, settle: Settle | None
) -> Array:
    """Decimals, with a row for each day. A future's price gives its rate."""
    grid, names = history.body, list(labels.values())

    def place(cell: int) -> str:
        return grid.place(rows[cell // len(names)], shown(names[cell % len(names)]))

    cells = [grid.rows[row][column] for row in rows for column in labels]
    if set(map(type, cells)) == {float}:
        values, own_units = np.array(cells), np.full(len(cells), None)
    else:
        commas, numbers = has_decimal_commas(cells), []
        try:
            for cell in cells:
                numbers.append(
                    read_number(cell, "a rate, or leave out that row or column", comma_is_decimal=commas)
                )
        except CurveError as error:
            raise CurveError(f"{place(len(numbers))}: {error}") from None
        values, own_units = (
            np.array([each.value for each in numbers]),
            np.array([each.unit for each in numbers]),
        )
    futures = np.tile([names_future(label) for label in names], len(rows))
    suffixes = np.where(futures, "percent", own_units).tolist()
    bare = values.reshape(len(rows), -1)[:, [each is None for each in suffixes[: len(names)]]]
    if settle and bare.size and not (unit or history.title.unit):
        unit = settle(bare)
    rates, used = units.to_decimals(
        np.where(futures, 100 - values, values), suffixes, history.title, unit, place
    )
    table = rates.reshape(len(rows), -1)
    marked = np.array([bool(each) for each in suffixes]).reshape(len(rows), -1)
    for j in range(len(names)):
        units.check_scale(table[:, j], marked[:, j], used, lambda i, j=j: place(i * len(names) + j))  # type: ignore[misc]
    check_columns(table, marked, lambda row, column: place(row * len(names) + column))
    return table
