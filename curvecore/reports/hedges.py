"""The hedge of a book, as a table."""

from __future__ import annotations

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import BP, Array
from curvecore.basics.cells import Many, Single, Tabular
from curvecore.basics.errors import CurveError, located
from curvecore.curves.market import Bucket, Market
from curvecore.instruments.convention import Convention
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.pairs import Pair
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.products import PRODUCTS
from curvecore.products.product import BUY_OR_SELL, PAY_OR_RECEIVE, Strike
from curvecore.reading.cells.labels import looks_like_label, read_label
from curvecore.reading.cells.structures import in_years
from curvecore.reading.cells.values import Plain, shown
from curvecore.reading.layout.grid import Grid
from curvecore.reading.meaning.columns import named_fields
from curvecore.reading.meaning.headers import header_of
from curvecore.reading.meaning.vocabulary import TRADES
from curvecore.reading.options import read_table_options
from curvecore.reading.trades.blotter import Blotter
from curvecore.reading.trades.steps import FindTable
from curvecore.reports.arguments import listed
from curvecore.reports.buckets import curve_and_term, find_quote, read_quote
from curvecore.reports.histories import past_moves
from curvecore.reports.pillars import on_each_curve
from curvecore.reports.prices import blotter_of
from curvecore.reports.report import Report, finite
from curvecore.reports.risk import ladder_of
from curvecore.risk import hedging
from curvecore.risk.ladders import Ladder

# A hedge smaller than this is rounding, and no trade.
_SMALLEST_TRADE = 0.005


def read_hedges(
    market: Market, hedges: Blotter | Tabular, find_table: FindTable | None
) -> Book | list[Plain]:
    """A table of trades, or else labels."""
    cells = [] if hedges is None or isinstance(hedges, Blotter) else listed(hedges)
    is_table = named_fields(map(header_of, cells), TRADES) & {"notional", "notional_schedule"}
    with located("hedges"):
        is_trades = isinstance(hedges, Blotter) or is_table
        chosen = (
            blotter_of(hedges, find_table=find_table).on(market) if is_trades else list(map(in_years, cells))
        )
        limits.check(len(chosen), limits.QUOTES, "hedges", "use fewer")
    return chosen


def hedge_instruments(ladder: Ladder, hedges: Book | list[Plain]) -> hedging.Hedges:
    """All the quotes, or those named; a term that is not quoted is a trade at par."""
    market = ladder.market
    if isinstance(hedges, Book):
        return hedging.traded_instruments(ladder, hedges)
    others = [
        cell
        for cell in hedges
        if type(cell) is str
        and looks_like_label(cell.rpartition(":")[2])
        and find_quote(cell, market) is None
    ]
    instruments = hedging.quoted_instruments(ladder)
    if hedges:
        instruments = instruments.only([read_quote(cell, market) for cell in hedges if cell not in others])
    for cell in others:
        named, term = curve_and_term(cell, market)
        if named is None and market.is_joined:
            raise CurveError(
                f"no curve quotes {cell}; put its curve in front, as in {market.main.name}:{cell}"
            )
        label, curve = read_label(term), named or market.main
        own = curve.convention
        kind = "xccy" if curve.spot else label.kind or ("cashflow" if own.points else own.own_kind)
        terms = DealTerms(kind, own.name if named or market.is_mixed else "")
        book = Book.at_par([shown(term if market.is_mixed else cell)], terms, [label.start], [label.end])
        instruments = instruments.plus(hedging.traded_instruments(ladder, book))
    return instruments


def _history_moves(ladder: Ladder, history: Tabular, options: Tabular) -> Array | None:
    if history is None or not Grid.of(history).rows:
        return None
    if ladder.by_waves:
        raise CurveError("history: it moves the quotes, so how must be exact, up, down, central or sparse")
    market = ladder.market
    past = past_moves(market, history, 1, read_table_options(options))
    if not past.curves and market.is_mixed and len(market.definition.currencies) > 1:
        raise CurveError("history: the market has several currencies; head its columns as EUR 5Y or EURUSD")
    return past.moves / BP


def hedge(
    market: Market,
    book: Book,
    how: Single = None,
    bp: Single = None,
    hedges: Blotter | Tabular = None,
    terms: Many = None,
    history: Tabular = None,
    find_table: FindTable | None = None,
    history_options: Tabular = None,
) -> Report:
    """A row for each risk bucket, and after them one for each hedge that is not a bucket."""
    chosen = read_hedges(market, hedges, find_table)
    ladder = ladder_of(market, how, bp, terms, chosen)
    deltas = finite(ladder.deltas(Portfolio(book, ladder.market)))
    with located("hedges"):
        if ladder.how == "sparse" and not isinstance(chosen, Book):
            chosen = on_each_curve(market, chosen)
        instruments = hedge_instruments(ladder, chosen)
    notionals = finite(
        hedging.hedge_notionals(
            book, deltas, instruments, ladder, _history_moves(ladder, history, history_options)
        )
    )
    if hedging.cancels_nothing(deltas, instruments, notionals):
        notionals = np.zeros_like(notionals)
    residuals = deltas + instruments.deltas @ notionals

    # Each hedge takes the first free row with its label, or else a new row at the end.
    buckets, trades = list(ladder.buckets), dict[int, tuple[float, str | None]]()
    free: dict[Bucket, list[int]] = {}
    for row, bucket in enumerate(buckets):
        free.setdefault(bucket, []).append(row)
    smallest = min(_SMALLEST_TRADE, 1e-9 * np.abs(notionals).max(initial=0.0))
    for label, kind, convention, notional in zip(*instruments[:3], notionals, strict=True):
        if not free.get(label):
            free[label] = [len(buckets)]
            buckets.append(label)
        is_trade = abs(notional) >= smallest and notional != 0
        trades[free[label].pop(0)] = (
            notional,
            _action(kind, convention, notional, market) if is_trade else None,
        )
    blanks = [None] * (len(buckets) - len(deltas))
    rows = [
        [*bucket, size, *trades.get(row, (0.0, None)), left]
        for row, (bucket, size, left) in enumerate(
            zip(buckets, [*deltas, *blanks], [*residuals, *blanks], strict=True)
        )
    ]
    return Report.of_rows(["Curve", "Label", "Delta", "Notional", "Action", "Residual"], rows)


def _action(kind: str, convention: Convention, notional: float, market: Market) -> str:
    """With several currencies, it ends in that of the notional."""
    is_held = kind == "spot" or (kind == "node" and convention.points != "forward")
    product = PRODUCTS.get(kind)
    is_outright = kind == "spot" or bool(product and product.strike == Strike.OUTRIGHT)
    sides = product.sides if product else BUY_OR_SELL if is_held else PAY_OR_RECEIVE
    words = ("buy/sell", "sell/buy") if kind == "fx_swap" else (sides.short, sides.long)
    if len(market.definition.currencies) < 2 or not (market.is_mixed or market.pairs):
        return words[int(notional > 0)]
    code = convention.base if isinstance(convention, Pair) and is_outright else convention.currency
    return f"{words[int(notional > 0)]} {code}"
