"""Quotes, trades and data as they were understood, in a table that reads back to the same numbers."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeVar

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.cells import Cell
from curvecore.basics.errors import CurveError
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.curves.spot import SPOT
from curvecore.dates.serials import YEAR
from curvecore.instruments.deals import FromToday, Quote, When
from curvecore.instruments.pairs import FX_KINDS, USD
from curvecore.instruments.prices import quoted_from
from curvecore.pricing.book import Book
from curvecore.reading import units
from curvecore.reading.cells.labels import parse_label
from curvecore.reading.cells.spelling import spell_start, spell_term
from curvecore.reading.cells.steps import spell_steps
from curvecore.reading.cells.values import PER_UNIT, Plain
from curvecore.reading.data.dated import DatedTable
from curvecore.reading.meaning.headers import Header
from curvecore.reading.quotes.possible import check_possible
from curvecore.reading.trades.blotter import Blotter
from curvecore.reading.trades.layouts import ALWAYS_LISTED
from curvecore.reports.markets import one_curve
from curvecore.reports.report import Report

# Bare decimals up to this size read back as decimals on any ordinary curve.
_PLAINLY_DECIMAL = 0.07
T = TypeVar("T", bound=Hashable)


def read_back(subject: Market | Blotter | DatedTable) -> Report:
    if isinstance(subject, Market):
        curve = one_curve(subject)
        return _fx_quotes(curve) if curve.spot else _quotes(curve)
    return _trades(subject) if isinstance(subject, Blotter) else _data(subject)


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


def _percent(rate: float) -> str:
    return f"{100 * rate:.15g}%"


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
            else _percent(value)
        )

    terms = [_quote_term(quote, curve) for quote in quotes]
    price_header = "DF" if convention.points == "discount" else "Price"
    columns: dict[str, Sequence[Cell]] = {
        "Type": [None if quote.kind == "node" else quote.kind for quote in quotes],
        "Label" if convention.style == "bond" else "Tenor": [name for name, _, _ in terms],
        "Start": [start for _, start, _ in terms],
        "End": [end for _, _, end in terms],
        "Coupon": [_percent(quote.coupon) if quote.kind == "bond" else None for quote in quotes],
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


def _each(column: Categorical[Any], name: str) -> list[Any]:
    """One field of each trade's terms, with None for the convention's."""
    values = [
        None
        if (value := getattr(each, name)) == ""
        or (value == 0 and name not in ("payment_lag", "end_of_month", "resets"))
        else value
        for each in column.values
    ]
    return [values[code] for code in column.codes.tolist()]


def _trades(blotter: Blotter) -> Report:
    """Rates that the curve has yet to settle are as they were typed."""
    book = blotter.book
    kinds, rates = _each(book.terms, "kind"), list[Plain]()
    is_plain = (
        not np.abs(np.nan_to_num(book.rate[~book.is_kind(*FX_KINDS)])).max(initial=0) > _PLAINLY_DECIMAL
    )
    for kind, rate in zip(kinds, book.rate.tolist(), strict=True):
        is_blank = rate != rate or kind == "cashflow"
        rates.append(
            None
            if is_blank
            else 100 * (1 - rate)
            if kind == "future"
            else rate
            if is_plain
            else _percent(rate)
        )
    for bare in blotter.bare_rates:
        if np.abs(bare.values).max() < 1:
            for row, value in zip(bare.rows.tolist(), bare.values.tolist(), strict=True):
                rates[row] = value

    whens: list[tuple[When, When]] = [
        (book.start.values[i], book.end.values[j])
        for i, j in zip(book.start.codes.tolist(), book.end.codes.tolist(), strict=True)
    ]
    spelt = {pair: spell_term(*pair) for pair in set(whens)}
    words = {
        kind: ("pay", "receive")
        if kind in ("swap", "basis", "fra", "deposit", "cashflow", "xccy")
        else ("sell", "buy")
        for kind in set(kinds)
    }
    indices = [str(index) if index else None for index in _each(blotter.natures, "floating")]
    months = {
        name: [each and f"{each}M" for each in _each(book.terms, name)]
        for name in ("frequency", "float_frequency")
    }
    columns: dict[str, Sequence[Cell]] = {
        "Id": book.ids,
        "Type": [
            "zero_coupon_swap" if once else kind
            for kind, once in zip(kinds, book.is_zero_coupon, strict=True)
        ],
        "Trade date": []
        if book.traded is None
        else [None if day != day else day for day in book.traded.tolist()],
        "Start": [spelt[pair][0] for pair in whens],
        "End": [spelt[pair][1] for pair in whens],
        "Rate": rates,
        "Notional": np.abs(book.notional).tolist(),
        "Direction": [
            words[kind][size >= 0] for kind, size in zip(kinds, book.notional.tolist(), strict=True)
        ],
        "Spread (bp)": [spread / BP if spread else None for spread in book.spread.tolist()],
        "Convention": [
            name or index for name, index in zip(_each(book.terms, "convention"), indices, strict=True)
        ],
        "Currency": _each(book.terms, "currency"),
        "Frequency": months["frequency"],
        "Float frequency": months["float_frequency"],
        **{name.replace("_", " ").capitalize(): _each(book.terms, name) for name in _OWN_TERMS},
        "Convexity": [None if size != size else size / BP for size in book.convexity.tolist()],
        **_features(book),
    }
    # Dollar collateral says nothing of a trade that may be in dollars.
    columns["Collateral"] = [
        code if own not in ("", USD) and kind not in FX_KINDS else None
        for code, own, kind in zip(_each(book.terms, "collateral"), blotter.currencies(), kinds, strict=True)
    ]
    return _table(_with_fx_trades(columns, book), ALWAYS_LISTED)


def _with_fx_trades(plain: Mapping[str, Sequence[Cell]], book: Book) -> dict[str, list[Cell]]:
    """In two currencies, rates and the dollar leg's terms go under headers of their own."""
    columns = {name: list(cells) or [None] * len(book) for name, cells in plain.items()}
    for row in np.flatnonzero(book.is_kind(*FX_KINDS)).tolist():
        terms, rate, spread = (
            book.terms.values[book.terms.codes[row]],
            book.rate[row].item(),
            book.spread[row].item(),
        )
        struck = np.nan if book.struck_fx is None else book.struck_fx[row].item()
        own: dict[str, Cell] = {"Rate": "par" if rate != rate else rate, "Near rate": struck}
        if terms.kind == "xccy":
            own = {
                "Rate": ("par" if rate != rate else _percent(rate)) if terms.is_fixed else None,
                "Spread (bp)": None if terms.is_fixed else rate / BP,
                "USD Notional": struck * abs(book.notional[row].item()),
                "USD Rate": _percent(spread) if terms.dollars_are_fixed else None,
                "USD Spread (bp)": None if terms.dollars_are_fixed else spread / BP or None,
                "Resets": terms.resets,
                "USD Frequency": columns["Float frequency"][row],
                "USD Day count": columns["Float day count"][row],
                **dict.fromkeys(("Float frequency", "Float day count")),
            }
        for name, cell in own.items():
            columns.setdefault(name, [None] * len(book))[row] = None if cell != cell else cell
    return columns


_OWN_TERMS = (
    "day_count",
    "stub",
    "roll",
    "payment_lag",
    "calendar",
    "adjustment",
    "end_of_month",
    "float_day_count",
    "lookback",
    "observation_shift",
    "lockout",
    "averaging",
)


def _features(book: Book) -> dict[str, Sequence[Cell]]:
    """The columns of terms that few trades have."""

    def by_trade(column: Categorical[T | None] | None) -> list[T | None]:
        return (
            [None] * len(book) if column is None else [column.values[code] for code in column.codes.tolist()]
        )

    def days(column: Array | None) -> list[Cell]:
        return [] if column is None else [None if day != day else day for day in column.tolist()]

    sizes, rules = np.abs(book.notional).tolist(), by_trade(book.amortisation)
    fees = [] if book.fee is None else (book.fee * book.notional).tolist()
    return {
        "Notional schedule": [
            steps and spell_steps(steps, size)
            for steps, size in zip(by_trade(book.notional_steps), sizes, strict=True)
        ],
        "Rate schedule": [steps and spell_steps(steps, 100, "%") for steps in by_trade(book.rate_steps)],
        "Amortisation": [rule and rule.rule for rule in rules],
        "Final notional": [
            rule.final * size if rule and rule.final else None
            for rule, size in zip(rules, sizes, strict=True)
        ],
        "Fee": [fee or None for fee in fees],
        "Fee date": days(book.fee_day),
        "First coupon": days(book.first_coupon),
    }


def _data(table: DatedTable) -> Report:
    """A value with no unit stays bare, since fixings and turns read it differently."""

    def figure(value: float, unit: str | None) -> Plain:
        return value if unit is None else _percent(value / PER_UNIT[unit])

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
