"""What trades are worth, and their cash flows."""

from __future__ import annotations

import numpy as np

from curvecore.basics.cells import Tabular
from curvecore.basics.errors import CurveError, located
from curvecore.curves.market import Market
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.products.product import Strike
from curvecore.reading.cells.fx import pair_within
from curvecore.reading.cells.values import (
    Plain,
    is_error,
    is_gap,
    shown,
    unreadable,
)
from curvecore.reading.options import read_table_options
from curvecore.reading.trades.blotter import Blotter
from curvecore.reading.trades.steps import FindTable
from curvecore.reading.trades.table import read_one_trade, read_trades
from curvecore.reports.report import Report, finite
from curvecore.risk.exact import dv01

DEFAULT_NOTIONAL = 1_000_000.0


def blotter_of(
    trades: Blotter | Tabular, options: Tabular = None, find_table: FindTable | None = None
) -> Blotter:
    if isinstance(trades, Blotter):
        return trades
    given = read_table_options(options)
    with located("trades"):
        return read_trades(trades, given, find_table)


def swap(
    end: Plain, rate: Plain, notional: Plain, direction: Plain, start: Plain, convention: Plain
) -> Blotter:
    if end is None:
        raise CurveError("end: it is blank; give a tenor such as 5Y, or a date")
    given = {"id": f"swap {shown(end)}", "end": end, "rate": rate, "direction": direction, "start": start}
    given |= {"notional": DEFAULT_NOTIONAL if notional is None else notional, "convention": convention}
    for name, cell in given.items():
        # In a table these would be blanks, or headings.
        if cell is not None and (is_gap(cell) or is_error(cell)) and name != "id":
            raise CurveError(f"{name}: {unreadable(cell, 'a value, or leave it out')}")
    if type(convention) is str and (pair := pair_within(convention)):
        raise CurveError(
            f"convention: {pair} is a pair; give CURVE_BOOK a row of Type xccy, fx_swap or fx_forward"
        )
    return read_one_trade(given)


def present_value(market: Market, book: Book) -> float:
    return float(finite(Portfolio(book, market).values.sum()))


def price(market: Market, book: Book) -> Report:
    portfolio = Portfolio(book, market)
    par = np.where(book.struck_at(Strike.PRICE), 100 * (1 - portfolio.par), portfolio.par)
    values, risk = finite(portfolio.values), finite(dv01(portfolio, market))
    return Report(["Id", "PV", "Par", "DV01", "Accrued"], [book.ids, values, par, risk, portfolio.accrued])
