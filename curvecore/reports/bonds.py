"""Prices, yields and spreads of one bond, or of a list."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from curvecore.basics.arrays import BP
from curvecore.basics.cells import Single, Tabular
from curvecore.basics.errors import CurveError, located
from curvecore.basics.notes import Note
from curvecore.curves.market import Market
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.deals import DealTerms
from curvecore.pricing import bond_list
from curvecore.pricing.bond_list import BondList, BondMeasures
from curvecore.pricing.book import Book
from curvecore.reading import units
from curvecore.reading.cells.days import read_day
from curvecore.reading.cells.labels import read_label
from curvecore.reading.cells.values import Plain, read_number, unreadable
from curvecore.reading.meaning.headers import Header
from curvecore.reading.options import read_table_options
from curvecore.reading.trades.bond_list import Listed, read_bond_list, read_price
from curvecore.reports.arguments import choice, scalar
from curvecore.reports.markets import one_curve
from curvecore.reports.report import Report, ReportColumn
from curvecore.risk.floaters import measure_floaters


def _read_coupon(cell: Plain, currency: str) -> float:
    number = read_number(cell, "a coupon such as 4.25%")
    rate = units.coupon_rates(
        np.array([number.value]), [number.unit], Header(), None, lambda _: "units", currency=currency
    )[0]
    if rate < 0:
        raise unreadable(cell, "a coupon that is not negative")
    return rate


def _check_one_currency(market: Market) -> None:
    if one_curve(market).spot or market.currency != market.main.convention.currency:
        raise CurveError(
            "curve: a bond's price and spreads are in its own currency; give a curve of that alone"
        )


def bond(
    market: Market,
    coupon: Single,
    maturity: Single,
    price: Single = None,
    convention: Single = None,
    issue: Single = None,
    first_coupon: Single = None,
) -> Report:
    """At the given clean price, or else at the curve's. Duration is modified; the Z-spread is continuous."""
    _check_one_currency(market)
    terms = DealTerms("bond", choice("convention", convention, CONVENTIONS, ""))
    with located("convention"):
        currency = bond_list.convention_for(terms, market).currency
    rate, end = (
        scalar("coupon", coupon, lambda cell: _read_coupon(cell, currency)),
        scalar("maturity", maturity, read_label).end,
    )
    issued, first = (
        scalar(name, day, lambda cell: float(read_day(cell)), np.nan)
        for name, day in (("issue", issue), ("first_coupon", first_coupon))
    )
    book = Book.at_par(["the bond"], terms, [None if np.isnan(issued) else issued], [end])
    book = replace(book, rate=np.array([rate]), first_coupon=np.array([first]))
    blank, clean = np.full(1, np.nan), np.array([scalar("price", price, read_price, np.nan) / 100])
    listed = BondList(book=book, place=book.place, clean=clean, dirty=blank, yields=blank, settlement=blank)
    found = bond_list.measure(listed, market.today, market)
    columns = {
        "Clean": 100 * (found.dirty - found.accrued),
        "Dirty": 100 * found.dirty,
        "Accrued": 100 * found.accrued,
        "Yield": found.yields,
        "Duration": found.duration,
        "Z-spread (bp)": found.z_spread / BP,
    }
    return Report(list(columns), list(columns.values()))


def _read(
    market_or_day: Market | float, table: Tabular, options: Tabular
) -> tuple[Listed, float, Market | None]:
    market, today = (
        (market_or_day, market_or_day.today) if isinstance(market_or_day, Market) else (None, market_or_day)
    )
    given = read_table_options(options)
    if market:
        _check_one_currency(market)
    with located("bonds"):
        return read_bond_list(table, given, market.main.convention.currency if market else ""), today, market


def notes_on_bonds(
    market_or_day: Market | float, table: Tabular, options: Tabular = None
) -> tuple[list[Note], Book | None]:
    """With the list's floaters."""
    read, today, market = _read(market_or_day, table, options)
    with located("bonds"):
        listed = read.on(today, market)
        floaters = listed.rows(np.flatnonzero(listed.floats)).book if listed.floats.any() else None
        return [*read.notes, *read.doubts_on(today, market)], floaters


def _measured(listed: BondList, today: float, market: Market | None) -> BondMeasures:
    fixed, floaters = np.flatnonzero(~listed.floats), np.flatnonzero(listed.floats)
    if market is None or not len(floaters):
        return bond_list.measure(listed, today, market)
    table = np.empty((len(BondMeasures._fields), len(listed.book)))
    if len(fixed):
        table[:, fixed] = bond_list.measure(listed.rows(fixed), today, market)
    table[:, floaters] = measure_floaters(listed.rows(floaters), market)
    return BondMeasures._make(table)


def bonds(market_or_day: Market | float, table: Tabular, options: Tabular = None) -> Report:
    """With a day in place of a market the spreads are blank, as those over swaps are on a curve of bonds."""
    read, today, market = _read(market_or_day, table, options)
    with located("bonds"):
        listed = read.on(today, market)
        ids = listed.book.ids
        found = _measured(listed, today, market)
        asset_swap = over_swaps = np.full(len(ids), np.nan)
        if market and market.main.convention.style in ("overnight", "term", "par"):
            asset_swap = bond_list.asset_swap_spreads(
                found, [listed.deals.place(i) for i in range(len(ids))], market
            )
            over_swaps = found.yields - bond_list.interpolated_swap_rates(found.maturity, market)
    columns: dict[str, ReportColumn] = {
        "Id": ids,
        "Settle": found.settlement,
        "Clean": 100 * (found.dirty - found.accrued),
        "Dirty": 100 * found.dirty,
        "Accrued": 100 * found.accrued,
        "Yield": found.yields,
        "Duration": found.duration,
        "Convexity": found.convexity,
        "DV01": 100 * BP * found.duration * found.dirty,
        "Z-spread (bp)": found.z_spread / BP,
        "ASW (bp)": asset_swap / BP,
        "I-spread (bp)": np.where(listed.floats, np.nan, over_swaps / BP),
    }
    if listed.floats.any():
        columns["Discount margin (bp)"] = found.discount_margin / BP
    return Report(list(columns), list(columns.values()), ("Settle",))
