"""Quotes, trades and data as they were understood, in a table that reads back to the same numbers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.cells import Cell
from curvecore.basics.errors import CurveError
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.curves.prices import quoted_from
from curvecore.curves.spot import SPOT
from curvecore.dates.serials import YEAR
from curvecore.instruments.deals import FromToday, Quote
from curvecore.reading import units
from curvecore.reading.cells.labels import parse_label
from curvecore.reading.cells.spelling import spell_percent, spell_start, spell_term
from curvecore.reading.cells.values import PER_UNIT, Plain
from curvecore.reading.data.dated import DatedTable
from curvecore.reading.meaning.headers import Header
from curvecore.reading.quotes.possible import check_possible
from curvecore.reading.trades.blotter import Blotter
from curvecore.reading.trades.layouts import ALWAYS_LISTED
from curvecore.reading.trades.spelling import spell_trades
from curvecore.reports.markets import one_curve
from curvecore.reports.report import Report


def read_back(subject: Market | Blotter | DatedTable) -> Report:
    if isinstance(subject, Market):
        curve = one_curve(subject)
        return _fx_quotes(curve) if curve.spot else _quotes(curve)
    return _table(spell_trades(subject), ALWAYS_LISTED) if isinstance(subject, Blotter) else _data(subject)


def _table(columns: Mapping[str, Sequence[Cell]], always: Sequence[str]) -> Report:
    """Other columns appear only if they hold anything. A column of nothing but days is one of dates."""
    kept = {
        name: cells
        for name, cells in columns.items()
        if name in always or any(cell is not None for cell in cells)
    }
    dates = tuple(
        name
        for name in ("Date", "Trade date", "Start", "End", "Fee date", "First coupon")
        if name in kept and all(cell is None or (type(cell) is float and cell > 1000) for cell in kept[name])
    )
    return Report(
        list(kept),
        [np.array(cells, dtype=float) if name in dates else cells for name, cells in kept.items()],
        dates,
    )


def _reads_as_decimals(rates: Array, curve: Curve) -> bool:
    with suppress(CurveError):
        used, unmarked = units.decide(rates, Header(), None, str), np.zeros(len(rates), dtype=bool)
        units.check_scale(rates, unmarked, used, str)
        check_possible(rates, unmarked, used, curve.convention, str)
        return used.name != "percent"
    return False


def _quotes(curve: Curve) -> Report:
    """In order of time. Rates are decimals, unless their size would leave that in doubt."""
    quotes, convention = curve.calibration.quotes, curve.convention
    values = quoted_from(curve.calibration.instruments, curve.rates)
    is_outright = np.array([quote.quoted_as != "price" and quote.kind != "basis" for quote in quotes])
    is_plain = _reads_as_decimals(values[is_outright], curve) and not any(
        quote.quoted_as == "yield" for quote in quotes
    )

    def figure(quote: Quote, value: float, quoted_as: str) -> Plain:
        if quote.quoted_as != quoted_as:
            return None
        return (
            f"{value / BP:.15g}bp"
            if quote.kind == "basis"
            else value
            if is_plain or quoted_as == "price"
            else spell_percent(value)
        )

    terms = [_quote_term(quote, curve) for quote in quotes]
    price_header = "DF" if convention.points == "discount" else "Price"
    columns: dict[str, Sequence[Cell]] = {
        "Type": [None if quote.kind == "node" else quote.kind for quote in quotes],
        "Label" if convention.style == "bond" else "Tenor": [name for name, _, _ in terms],
        "Start": [start for _, start, _ in terms],
        "End": [end for _, _, end in terms],
        "Coupon": [spell_percent(quote.coupon) if quote.kind == "bond" else None for quote in quotes],
        "First coupon": [quote.first_coupon for quote in quotes],
        **{
            header: [
                figure(quote, value, quoted_as) for quote, value in zip(quotes, values.tolist(), strict=True)
            ]
            for header, quoted_as in (("Rate", "rate"), ("Yield", "yield"), (price_header, "price"))
        },
        "Convexity": [None if quote.convexity is None else quote.convexity / BP for quote in quotes],
    }
    if convention.style == "bond":
        columns["End"] = [spell_term(None, quote.end)[1] for quote in quotes]
    return _table(columns, ())


def _fx_quotes(curve: Curve) -> Report:
    quotes = curve.calibration.quotes
    values = quoted_from(curve.calibration.instruments, curve.rates).tolist()
    names, starts, ends = zip(*(_quote_term(quote, curve) for quote in quotes), strict=True)
    figures = [
        f"{value / BP:.15g}bp" if quote.kind == "xccy" else value
        for quote, value in zip(quotes, values, strict=True)
    ]
    columns: dict[str, Sequence[Cell]] = {
        "Type": ["spot", *(quote.kind for quote in quotes)],
        "Tenor": [SPOT, *names],
        "Start": [None, *starts],
        "End": [None, *ends],
        "Quote": [curve.spot_rate, *figures],
    }
    return _table(columns, ())


def _quote_term(quote: Quote, curve: Curve) -> tuple[Plain, Plain, Plain]:
    """Its label where that says it all; its name beside its dates; or else its term in our own spelling."""
    is_chained = curve.convention.points == "forward"
    start, end = None if is_chained else quote.start, quote.end
    end = getattr(end, "tenor", end) if is_chained else end
    label = parse_label(quote.label)
    if label and (label.end, label.start) in ((end, start), (end, None)):
        return quote.label, None if label.start is not None else spell_start(start), None
    if isinstance(end, FromToday):
        return quote.label, None, None
    if isinstance(end, float) and end % 1:
        return (end - curve.today) / YEAR, None, None
    if isinstance(end, float):
        is_binding = not label or (quote.kind != "node" and start is not None)
        return quote.label if is_binding else None, spell_start(start), end
    begins, ends = spell_term(start, end)
    return ends, begins, None


def _data(table: DatedTable) -> Report:
    """A value with no unit stays bare, since fixings and turns read it differently."""

    def figure(value: float, unit: str | None) -> Plain:
        return value if unit is None else spell_percent(value / PER_UNIT[unit])

    entries = table.entries
    # No rate fixes for more than a year, so a longer term belongs to a history.
    is_history = any(getattr(entry.series.floating, "months", 0) > 12 for entry in entries)
    names = (
        entry.series.name if is_history else entry.series.floating or entry.series.name for entry in entries
    )
    columns: dict[str, Sequence[Cell]] = {
        "Date": [float(entry.day) for entry in entries],
        "End": [entry.end and float(entry.end) for entry in entries],
        "Index": [str(name) or None for name in names],
        "Rate": [
            entry.number and figure(entry.number.value, entry.number.unit or table.unit or entry.header.unit)
            for entry in entries
        ],
    }
    return _table(columns, ())
