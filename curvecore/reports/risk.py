"""Deltas, hedges, scenarios and P&L, as tables."""

from __future__ import annotations

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array
from curvecore.basics.cells import Many, Single, Tabular
from curvecore.basics.errors import CurveError, located
from curvecore.curves.market import Bucket, Market
from curvecore.curves.spot import SPOT
from curvecore.instruments.convention import Convention
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.pairs import Pair
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.reading.cells.labels import looks_like_label, read_label
from curvecore.reading.cells.values import read_bp, read_whole, shown
from curvecore.reading.data.changes import read_changes
from curvecore.reading.data.scenarios import VARIANCE_SHARE
from curvecore.reading.layout.grid import Grid
from curvecore.reading.meaning.columns import named_fields
from curvecore.reading.meaning.headers import header_of
from curvecore.reading.meaning.vocabulary import TRADES
from curvecore.reading.options import read_table_options
from curvecore.reading.trades.blotter import Blotter
from curvecore.reading.trades.steps import FindTable
from curvecore.reports.arguments import choice, listed, scalar
from curvecore.reports.buckets import find_quote, key_terms, read_quote, short_labels
from curvecore.reports.curves import horizon_day
from curvecore.reports.prices import blotter_of
from curvecore.reports.report import Report, finite
from curvecore.reports.scenario_moves import scenario_moves
from curvecore.risk import attribution, hedging, scenarios
from curvecore.risk.exact import zero_jacobian
from curvecore.risk.ladders import HOWS, Ladder

_SECURITIES = ("future", "bill", "bond", "cashflow")

# A hedge smaller than this is rounding, and no trade.
_SMALLEST_TRADE = 0.005


def _ladder(market: Market, how: Single, bp: Single, terms: Many) -> Ladder:
    cells = listed(terms) if terms is not None else []
    keys = key_terms("terms", cells, market)[0] if cells else None
    if keys and keys.times[0] <= 0:
        raise CurveError("terms: a key term must be after the curve's date")
    return Ladder(market, choice("how", how, HOWS, "exact"), scalar("bp", bp, read_bp, 1.0), keys)


def delta(market: Market, book: Book, how: Single = None, bp: Single = None, terms: Many = None) -> Report:
    ladder = _ladder(market, how, bp, terms)
    return Report(
        ["Curve", "Label", "Delta"],
        [*zip(*ladder.buckets, strict=True), finite(ladder.deltas(Portfolio(book, market)))],
    )


def _hedge_instruments(
    ladder: Ladder, hedges: Blotter | Tabular, find_table: FindTable | None
) -> hedging.Hedges:
    """All the quotes, or those named; a tenor that is not quoted is a par swap; or else a table of trades."""
    market, cells = ladder.market, [] if hedges is None or isinstance(hedges, Blotter) else listed(hedges)
    if isinstance(hedges, Blotter) or named_fields(map(header_of, cells), TRADES) & {
        "notional",
        "notional_schedule",
    }:
        book = blotter_of(hedges, find_table=find_table).on(market)
        limits.check(len(book), limits.QUOTES, "hedges", "use fewer")
        return hedging.traded_instruments(ladder, book)
    limits.check(len(cells), limits.QUOTES, "hedges", "use fewer")
    others = [cell for cell in cells if looks_like_label(cell) and find_quote(cell, market) is None]
    instruments = hedging.quoted_instruments(ladder)
    if cells:
        instruments = instruments.only([read_quote(cell, market) for cell in cells if cell not in others])
    for cell in others:
        label, own = read_label(cell), market.main.convention
        if market.is_joined:
            raise CurveError(
                f"no curve quotes {shown(cell)}; give such hedges as trades, with their Convention"
            )
        kind = "xccy" if market.main.spot else label.kind or ("cashflow" if own.points else own.own_kind)
        book = Book.at_par([shown(cell)], DealTerms(kind), [label.start], [label.end])
        instruments = instruments.plus(hedging.traded_instruments(ladder, book))
    return instruments


def _history_moves(ladder: Ladder, history: Tabular) -> Array | None:
    if history is None or not Grid.of(history).rows:
        return None
    if ladder.by_waves:
        raise CurveError("history: it moves the quotes, so how must be exact, up, down or central")
    if len(ladder.market.definition.currencies) > 1 and ladder.market.is_mixed:
        raise CurveError(
            "history: it is of one currency's rates, and the market has several; use one's curve"
        )
    with located("history"):
        labels, changes = read_changes(history)
    terms, order = key_terms("history", labels, ladder.market)
    return scenarios.quote_moves(ladder.market, terms.times, changes[:, order])


def hedge(
    market: Market,
    book: Book,
    how: Single = None,
    bp: Single = None,
    hedges: Blotter | Tabular = None,
    terms: Many = None,
    history: Tabular = None,
    find_table: FindTable | None = None,
) -> Report:
    """A row for each risk bucket, and after them one for each hedge that is not a bucket."""
    ladder = _ladder(market, how, bp, terms)
    deltas = finite(ladder.deltas(Portfolio(book, market)))
    with located("hedges"):
        instruments = _hedge_instruments(ladder, hedges, find_table)
    notionals = finite(hedging.hedge_notionals(deltas, instruments, ladder, _history_moves(ladder, history)))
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
    is_outright = kind in ("spot", "fx_forward", "fx_swap")
    words = ("pay", "receive")
    if is_outright or kind in _SECURITIES or (kind == "node" and convention.points != "forward"):
        words = ("buy/sell", "sell/buy") if kind == "fx_swap" else ("sell", "buy")
    if len(market.definition.currencies) < 2 or not (market.is_mixed or market.pairs):
        return words[int(notional > 0)]
    code = convention.base if isinstance(convention, Pair) and is_outright else convention.currency
    return f"{words[int(notional > 0)]} {code}"


def _matrix(market: Market, values: Array) -> Report:
    labels = short_labels(market.buckets)
    return Report(["Label", *labels], [labels, *finite(values).T])


def gamma(market: Market, book: Book) -> Report:
    return _matrix(market, scenarios.gamma(book, market))


def jacobian(market: Market) -> Report:
    return _matrix(market, zero_jacobian(market))


def scenario_table(market: Market, book: Book, table: Tabular) -> Report:
    names, moves = scenario_moves(market, table)
    portfolio = Portfolio(book, market)
    pnl = finite(scenarios.scenario_pnl(portfolio, [shown(name) for name in names], moves))
    return Report(["Scenario", "PV", "PnL"], [names, portfolio.values.sum() + pnl, pnl])


def carry(market: Market, book: Book, horizon: Single) -> Report:
    earned, rolled = attribution.carry_and_roll(book, market, horizon_day("horizon", market.main, horizon))
    return Report(["Id", "Carry", "Roll", "Total"], [book.ids, earned, rolled, finite(earned + rolled)])


def explain(before: Market, after: Market, book: Book) -> Report:
    result = attribution.explain(book, before, after)
    is_spot = [bool(before.pairs) and label == SPOT for _, label in result.buckets]
    lines = [
        ("Time", result.time),
        *(
            each
            for each, spot in zip(
                zip(short_labels(result.buckets), result.by_quote, strict=True), is_spot, strict=True
            )
            if not spot
        ),
        *[("FX", result.by_quote[is_spot].sum())] * any(is_spot),
        ("Gamma", result.gamma),
        ("Unexplained", result.unexplained),
        ("Total", result.total),
    ]
    items, amounts = zip(*lines, strict=True)
    return Report(["Item", "PnL"], [items, finite(np.array(amounts))])


def pca(history: Tabular, n: Single = None, options: Tabular = None) -> Report:
    given = read_table_options(options)
    with located("history"):
        labels, changes = read_changes(history, given)
        moves, shares = scenarios.principal_components(changes)
    count = scalar("n", n, lambda cell: read_whole(cell, 1, len(labels)), min(3, len(labels)))
    headers = [label if type(label) is float else shown(label) for label in labels]
    names = [f"PC{i + 1}" for i in range(count)]
    return Report(["Component", *headers, VARIANCE_SHARE], [names, *moves[:count].T, shares[:count]])
