"""Deltas, scenarios and P&L, as tables."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array
from curvecore.basics.cells import Many, Single, Tabular
from curvecore.basics.errors import CurveError, located
from curvecore.curves.market import Market
from curvecore.curves.spot import SPOT
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.reading.cells.structures import in_years
from curvecore.reading.cells.values import Plain, read_bp, read_whole, shown
from curvecore.reading.data.changes import read_changes
from curvecore.reading.data.scenarios import VARIANCE_SHARE
from curvecore.reading.options import read_table_options
from curvecore.reports.arguments import choice, listed, scalar
from curvecore.reports.buckets import key_terms, short_labels
from curvecore.reports.curves import horizon_day
from curvecore.reports.pillars import on_terms, on_trades
from curvecore.reports.report import Report, finite
from curvecore.reports.scenario_moves import scenario_moves
from curvecore.risk import attribution, scenarios
from curvecore.risk.exact import zero_jacobian
from curvecore.risk.ladders import HOWS, Ladder


def ladder_of(
    market: Market, how: Single, bp: Single, terms: Many, hedges: Book | Sequence[Plain] = ()
) -> Ladder:
    """Under `sparse`, the pillars are the terms, or else the hedges."""
    cells = [in_years(cell) for cell in listed(terms)] if terms is not None else []
    way, size = choice("how", how, HOWS, "exact"), scalar("bp", bp, read_bp, 1.0)
    if way == "sparse":
        if not (cells or len(hedges)):
            raise CurveError("how: sparse needs its pillars; give terms such as 2Y, 5Y, 10Y, 30Y, or hedges")
        with located("terms" if cells else "hedges"):
            limits.check(len(cells), limits.QUOTES, "terms", "use fewer")
            if isinstance(hedges, Book):
                return Ladder(on_terms(market, cells) if cells else on_trades(market, hedges), way)
            return Ladder(on_terms(market, cells or hedges), way)
    keys = key_terms("terms", cells, market)[0] if cells else None
    if keys and keys.times[0] <= 0:
        raise CurveError("terms: a key term must be after the curve's date")
    return Ladder(market, way, size, keys)


def delta(market: Market, book: Book, how: Single = None, bp: Single = None, terms: Many = None) -> Report:
    ladder = ladder_of(market, how, bp, terms)
    return Report(
        ["Curve", "Label", "Delta"],
        [*zip(*ladder.buckets, strict=True), finite(ladder.deltas(Portfolio(book, ladder.market)))],
    )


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
    pnl = finite(scenarios.scenario_pnl(portfolio, lambda row: f"scenario {shown(names[row])}", moves))
    return Report(["Scenario", "PV", "PnL"], [names, portfolio.values.sum() + pnl, pnl])


def carry(market: Market, book: Book, horizon: Single) -> Report:
    earned, rolled = attribution.carry_and_roll(book, market, horizon_day("horizon", market.home, horizon))
    return Report(["Id", "Carry", "Roll", "Total"], [book.ids, earned, rolled, finite(earned + rolled)])


def explain(before: Market, after: Market, book: Book) -> Report:
    result = attribution.explain(book, before, after)
    is_spot = [bool(before.pairs) and label == SPOT for _, label in result.buckets]
    lines = [
        ("Time", result.time),
        *([] if result.instruments is None else [(result.change, result.instruments)]),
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
