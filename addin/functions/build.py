"""Making curves, and seeing how they were made."""

from __future__ import annotations

from typing import Any

from addin import handles
from addin.functions.convert import (
    CURVE,
    READING,
    curve_of,
    handles_in,
    hedges_of,
    is_one_cell,
    market_of,
    market_or_day,
    optional_blotter,
    recipe_options,
    table_behind,
    table_options,
)
from addin.handles.recipes import table_of
from addin.registry import worksheet_function
from curvecore.basics.cells import Value
from curvecore.basics.errors import located
from curvecore.curves.market import Market
from curvecore.reading import building
from curvecore.reading.cells.days import read_day
from curvecore.reading.cells.values import Plain
from curvecore.reading.data.dated import DatedTable
from curvecore.reading.data.history import read_data
from curvecore.reading.layout.grid import Grid
from curvecore.reading.options import CURVE_OPTIONS, DATA_OPTIONS, read_options
from curvecore.reports import curves, describe, findings, markets, understood
from curvecore.reports.arguments import single

_ANY_HANDLE = "A handle of a curve, of trades or of data."


@handles.maker
def _build(
    quotes: Grid, method: str, convention: str | None, date: Plain, today: int | None, pairs: list[Any]
) -> Market:
    options = {key: tuple(value) if type(value) is list else value for key, value in pairs}
    with located("options"):
        for key in options.keys() & {*CURVE_OPTIONS, *DATA_OPTIONS}:
            options[key] = handles.resolve(key, options[key], Market if key in CURVE_OPTIONS else DatedTable)
    return building.build(quotes, method, convention, date, options, today)


@worksheet_function(
    "handle",
    quotes="Labels and rates, or a table with headers such as Type, Tenor, Start, End and Rate.",
    method="The interpolation; monotone_convex by default. CURVE_METHODS lists them.",
    convention="What the quotes are; their tickers' by default, or ZERO. CURVE_CONVENTIONS lists them.",
    date="The valuation date; by default the table's latest, or else today.",
    options="Text such as units=percent; positive=false, or a range of keys beside values.",
)
def curve_build(
    quotes: Value, method: Value = None, convention: Value = None, date: Value = None, options: Value = None
) -> Value:
    """Builds a curve from quotes and gives its handle."""
    with located("options"):
        given = read_options(options)
    # Names and dates are put in one spelling, so that equal inputs give one handle.
    method_name, named, day = (
        building.method_name(single("method", method)),
        single("convention", convention),
        single("date", date),
    )
    with located("date"):
        day = None if day is None else float(read_day(day, given.get("date_order")))
    today = building.current_day() if day is None else None
    with located("quotes"):
        table = table_of(quotes)
    convention_name = None if named is None else building.convention_name(named)
    return handles.make(
        _build,
        table,
        method_name,
        convention_name,
        day,
        today,
        sorted(given.items()),
        parents=tuple(given.values()),
    )


@handles.maker
def _market(currency: str, *curves: Plain) -> Market:
    found = [market_of(handle, f"curves, handle {i + 1}") for i, handle in enumerate(curves)]
    return markets.market(found, currency)


@worksheet_function(
    "handle",
    curves="A range of curve handles. The curves that they are built on come with them.",
    options="currency=USD is the currency of results.",
)
def curve_market(curves: Value, options: Value = None) -> Value:
    """Gives one handle for several curves, on which a book in several currencies is valued and hedged."""
    given = handles_in(curves)
    return handles.make(_market, markets.results_currency(options), *given, parents=tuple(given))


@handles.maker
def _data(table: Grid, *options: Any) -> DatedTable:
    return read_data(table, table_options(*options))


@worksheet_function(
    "handle",
    range="Dates, with a rate beside each for fixings, a size in bp for turns, or a history's terms across.",
    options=READING,
)
def curve_data(range: Value, options: Value = None) -> Value:
    """Gives a handle for fixings, meetings, turns, holidays or a history, to name in a curve's options."""
    return handles.make(_data, table_of(range), *recipe_options(options))


@worksheet_function("table", curve=CURVE)
def curve_nodes(curve: Value) -> Value:
    """Lists each quote with its dates, zero rate, discount factor and repricing error."""
    return curves.nodes(curve_of(curve)).rows()


@worksheet_function("table", handle=_ANY_HANDLE)
def curve_info(handle: Value) -> Value:
    """Shows what became of each column and row of the input, the solver's result and any warnings."""
    return describe.info(handles.anything("handle", handle)).rows()


@worksheet_function("table", handle=_ANY_HANDLE)
def curve_read(handle: Value) -> Value:
    """Lists the quotes, trades or data as they were understood, under the documented headers."""
    return understood.read_back(handles.anything("handle", handle)).rows()


@worksheet_function(
    "table",
    curve="A curve or a market. For a list of bonds, a date will do.",
    trades="A book's handle, a table of trades, or a list of bonds as CURVE_BONDS takes it.",
    hedges="Any hedges of CURVE_HEDGE, to be checked too.",
    options=READING,
)
def curve_check(curve: Value, trades: Value = None, hedges: Value = None, options: Value = None) -> Value:
    """Lists every doubt about the curve, and about the trades on it: warnings first, and then notes."""
    market, given = market_or_day(curve, options), optional_blotter(trades) if is_one_cell(trades) else trades
    return findings.check(market, given, hedges_of(hedges), options, table_behind).rows()
