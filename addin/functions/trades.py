"""Trades and what they are worth."""

from __future__ import annotations

from itertools import chain
from typing import Any

from addin import handles
from addin.functions.convert import (
    CURVE,
    MARKET,
    READING,
    TRADES,
    handles_in,
    market_and_book,
    market_of,
    market_or_day,
    recipe_options,
    table_behind,
    table_options,
)
from addin.handles.recipes import table_of
from addin.registry import worksheet_function
from curvecore.basics.cells import Value
from curvecore.basics.errors import CurveError
from curvecore.reading.cells.values import Plain
from curvecore.reading.layout.grid import Grid
from curvecore.reading.trades.blotter import Blotter
from curvecore.reading.trades.joining import joined
from curvecore.reading.trades.layouts import is_blotter
from curvecore.reading.trades.table import read_trades
from curvecore.reports import bonds as bond_reports
from curvecore.reports import prices
from curvecore.reports.arguments import single
from curvecore.reports.cashflows import cashflows

_swap = handles.maker(prices.swap)


@worksheet_function(
    "handle",
    end="A date, or a tenor that counts from start.",
    rate="The fixed rate; par by default.",
    notional="Such as 25m; 1,000,000 by default.",
    direction="pay or receive fixed. Without it, a positive notional receives.",
    start="A date, a tenor from spot or an IMM code; spot by default.",
    convention="The curve's by default.",
)
def curve_swap(
    end: Value,
    rate: Value = None,
    notional: Value = None,
    direction: Value = None,
    start: Value = None,
    convention: Value = None,
) -> Value:
    """Gives a trades handle for one swap."""
    given = {
        "end": end,
        "rate": rate,
        "notional": notional,
        "direction": direction,
        "start": start,
        "convention": convention,
    }
    return handles.make(_swap, *(single(name, value) for name, value in given.items()))


@handles.maker
def _book(trades: Grid, *options: Any) -> Blotter:
    return read_trades(trades, table_options(*options), table_behind)


@handles.maker
def _books(*books: Plain) -> Blotter:
    return joined([handles.resolve(f"trades, handle {i + 1}", each, Blotter) for i, each in enumerate(books)])


@worksheet_function(
    "handle",
    trades="A table with headers: Id, Type, Start, End or Tenor, Rate, Notional, Direction, Spread, "
    "Convention. Or a range of trades handles, to join.",
    options=READING,
)
def curve_book(trades: Value, options: Value = None) -> Value:
    """Reads a table of trades once and gives its handle."""
    table, given = table_of(trades), recipe_options(options)
    if not any(map(handles.looks_like_handle, chain.from_iterable(table.rows[:2]))) or is_blotter(table):
        return handles.make(_book, table, *given)
    if any(given):
        raise CurveError("options: they are for a table; give them to the CURVE_BOOK that reads it")
    books = handles_in(trades)
    return handles.make(_books, *books, parents=tuple(books))


@worksheet_function("value", curve=MARKET, trades=TRADES)
def curve_pv(curve: Value, trades: Value) -> Value:
    """Gives the total present value."""
    return prices.present_value(*market_and_book(curve, trades))


@worksheet_function("table", curve=MARKET, trades=TRADES)
def curve_price(curve: Value, trades: Value) -> Value:
    """Lists each trade's present value, par rate, DV01 and accrued interest."""
    return prices.price(*market_and_book(curve, trades)).rows()


@worksheet_function("table", curve=MARKET, trades=TRADES)
def curve_cashflows(curve: Value, trades: Value) -> Value:
    """Lists every payment still to come."""
    return cashflows(*market_and_book(curve, trades)).rows()


@worksheet_function(
    "table",
    curve=CURVE,
    coupon="The annual coupon, such as 4.25%.",
    maturity="A date or a tenor.",
    price="The clean price, such as 99.5 or 99-16; the curve's by default.",
    convention="UST, GILT, BUND, OAT, BTP, JGB or USD-CORP; the curve's by default.",
    issue="The date from which interest runs, if the first coupon is odd.",
    first_coupon="The date of the first coupon, if it is long.",
)
def curve_bond(
    curve: Value,
    coupon: Value,
    maturity: Value,
    price: Value = None,
    convention: Value = None,
    issue: Value = None,
    first_coupon: Value = None,
) -> Value:
    """Gives a bond's clean and dirty price, accrued interest, yield, modified duration and Z-spread."""
    return bond_reports.bond(
        market_of(curve), coupon, maturity, price, convention, issue, first_coupon
    ).rows()


@worksheet_function(
    "table",
    curve="A curve handle, or a date for prices and yields alone.",
    bonds="A table with headers: Id, Coupon, Maturity, Convention, and Price, Yield or neither.",
    options=READING,
)
def curve_bonds(curve: Value, bonds: Value, options: Value = None) -> Value:
    """Lists each bond's price, yield and risk, and its Z-, asset-swap and I-spreads over the curve."""
    return bond_reports.bonds(market_or_day(curve, options), bonds, options).rows()
