"""Between cells and the engine's objects."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from addin import handles
from curvecore.basics.cells import Value
from curvecore.basics.errors import CurveError, located
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.pricing.book import Book
from curvecore.reading.cells.days import looks_like_day, read_day
from curvecore.reading.cells.values import Plain
from curvecore.reading.data.dated import DatedTable
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.options import read_table_options
from curvecore.reading.trades.blotter import Blotter
from curvecore.reports import prices
from curvecore.reports.arguments import Cells, is_range, listed, single
from curvecore.reports.markets import one_curve

CURVE = "A curve handle from CURVE_BUILD."
MARKET = "A curve handle from CURVE_BUILD, or a market from CURVE_MARKET."
TRADES = "A trades handle, or a table of trades with headers."
TIMES = "Years, a date, or a tenor from spot such as 5Y; or a range of them."
READING = "Such as units=percent; date_order=dmy; columns=K:Rate; ignore=Cap; where=Book:RATES1."


def market_of(value: Value, name: str = "curve") -> Market:
    return handles.resolve(name, value, Market)


def market_or_day(value: Value, options: Value) -> Market | float:
    if not looks_like_day(cell := single("curve", value)):
        return market_of(value)
    with located("curve"):
        return float(read_day(cell, read_table_options(options).date_order))


def curve_of(value: Value) -> Curve:
    return one_curve(handles.resolve("curve", value, Market))


def is_one_cell(value: Any) -> bool:
    return not is_range(value) or (len(value) == 1 and (not is_range(value[0]) or len(value[0]) == 1))


def _is_handle(name: str, value: Value) -> bool:
    return is_one_cell(value) and handles.looks_like_handle(single(name, value))


def table_behind(cell: Plain) -> DatedTable | None:
    """For a schedule that a blotter gives as a handle."""
    return handles.resolve("its handle", cell, DatedTable) if handles.looks_like_handle(cell) else None


def blotter_of(value: Value) -> Blotter:
    return (
        handles.resolve("trades", value, Blotter)
        if is_one_cell(value)
        else prices.blotter_of(value, find_table=table_behind)
    )


def handles_in(value: Value) -> list[Plain]:
    """The filled cells of a range of handles. Text may list several, parted by semicolons or commas."""
    return [part for cell in listed(value) for part in listed(cell)]


def history_of(value: Value, options: Value = None) -> tuple[Any, Any]:
    """A history's cells and options, which a CURVE_DATA handle brings with it."""
    if not _is_handle("history", value):
        return value, options
    grid, own = handles.resolve("history", value, DatedTable).source
    chosen = own._asdict() | {
        key: each for key, each in read_table_options(options)._asdict().items() if each
    }
    return grid, {key: each for key, each in chosen.items() if each}


def hedges_of(value: Value) -> Blotter | Value:
    """The trades behind a handle, or else the cells as they are."""
    return handles.resolve("hedges", value, Blotter) if _is_handle("hedges", value) else value


def optional_blotter(value: Value) -> Blotter | None:
    return None if is_one_cell(value) and Cells.of("trades", value).cells[0] is None else blotter_of(value)


def market_and_book(curve: Value, trades: Value) -> tuple[Market, Book]:
    market = market_of(curve)
    return market, blotter_of(trades).on(market)


def optional_book(value: Value, market: Market) -> Book | None:
    blotter = optional_blotter(value)
    return None if blotter is None else blotter.on(market)


def recipe_options(options: Value) -> list[Any]:
    """The options of a table as its recipe holds them. Lists that are empty at the end are left off."""
    given = list(read_table_options(options))
    while len(given) > 2 and not given[-1]:
        given.pop()
    return given


def table_options(units: str | None, order: str | None, *lists: Sequence[str]) -> TableOptions:
    """The reverse of `recipe_options`."""
    return TableOptions(units, order, *map(tuple, lists))


def flat(name: str, value: Value) -> Any:
    """One cell, or a range as a list, as a recipe holds it."""
    cells = Cells.of(name, value)
    return list(cells.cells) if cells.shape else cells.cells[0]


def cells(values: Any) -> Value:
    """A number, or rows with a blank for each NaN. A flat list is a column."""
    if type(values) is float:
        return values
    if not np.ndim(values):
        return float(values)
    if not values.size:
        raise CurveError("the range is empty; select at least one cell")
    table = values.reshape(len(values), -1)
    rows = table.astype(object)
    rows[np.isnan(table)] = None
    return rows.tolist()
