"""Value and risk, split by a column of the blotter."""

from __future__ import annotations

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.cells import Many, Single
from curvecore.curves.market import Market
from curvecore.pricing.portfolio import Portfolio
from curvecore.reading.cells.values import plain_text, read_text
from curvecore.reading.trades.blotter import Blotter
from curvecore.reports.arguments import scalar
from curvecore.reports.buckets import short_labels
from curvecore.reports.report import Report, finite
from curvecore.reports.risk import ladder_of
from curvecore.risk.exact import dv01, exact_deltas


def _groups(blotter: Blotter, by: str) -> Categorical[str]:
    """Names that differ only in case or spacing are one group. Several columns are parted by commas."""
    parts = [by] if blotter.has_column(by) else [part.strip() for part in by.split(",")]
    names = Categorical.of([" / ".join(each) for each in zip(*map(blotter.names_under, parts), strict=True)])
    spelt: dict[str, str] = {}
    merged = Categorical.of([spelt.setdefault(plain_text(name), name) for name in names.values])
    return Categorical(merged.values, merged.codes[names.codes])


def _summed(groups: Categorical[str], figures: Array) -> Array:
    """`figures` has a column for each trade, and the result one for each group."""
    limits.check(
        len(groups.values) * len(figures), limits.RESULT_CELLS, "cells in the result", "ask for less"
    )
    return np.array([np.bincount(groups.codes, row, len(groups.values)) for row in figures])


def risk(
    market: Market, blotter: Blotter, by: Single = None, how: Single = None, terms: Many = None
) -> Report:
    """A row for each trade or group. PV and DV01 are the whole market's, whatever measures the buckets."""
    book, ladder = blotter.on(market), ladder_of(market, how, None, terms)
    header = scalar("by", by, lambda cell: read_text(cell, "the header of a column, such as Book"), "")
    groups = _groups(blotter, header) if header else None
    if groups is None:
        limits.check(
            len(book) * len(ladder.buckets), limits.RESULT_CELLS, "cells in the result", "give a column in by"
        )
    portfolio = Portfolio(book, market)
    deltas = ladder.deltas(
        portfolio if ladder.market is market else Portfolio(book, ladder.market), by_deal=True
    )
    is_exact = ladder.how == "exact"
    figures = np.vstack(
        [portfolio.values, market.outright @ deltas if is_exact else dv01(portfolio, market), deltas]
    )
    return Report(
        ["Group", "PV", "DV01", *short_labels(ladder.buckets)],
        [
            book.ids if groups is None else groups.values,
            *finite(figures if groups is None else _summed(groups, figures)),
        ],
    )


def risk_by_group(market: Market, blotter: Blotter, by: str | None) -> Report:
    """For a terminal: a row for the present value, one for each quote's delta, and one for their total."""
    portfolio = Portfolio(blotter.on(market), market)
    columns, headers = (
        np.append(portfolio.values.sum(), exact_deltas(portfolio, market))[:, None],
        list[str](),
    )
    if by is not None:
        groups = _groups(blotter, by)
        by_trade = np.vstack([portfolio.values, exact_deltas(portfolio, market, by_deal=True)])
        columns, headers = np.hstack([_summed(groups, by_trade), columns]), list(groups.values)
    # Pips cannot be added to basis points.
    is_rate = ~market.in_pips
    labels = [(None, "PV"), *market.buckets, (None, "Total delta")]
    return Report(
        ["Curve", "Label", *headers, "Total" if by else "Amount"],
        [*zip(*labels, strict=True), *finite(np.vstack([columns, columns[1:][is_rate].sum(axis=0)])).T],
    )
