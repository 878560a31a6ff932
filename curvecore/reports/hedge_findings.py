"""Doubts about the hedge of a book: that it will not hold still, or cancels nothing."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import BP
from curvecore.basics.errors import SolveError, located
from curvecore.basics.notes import Finding
from curvecore.curves.market import Market
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.reading.cells.values import Plain
from curvecore.reports.buckets import find_quote, short_labels
from curvecore.reports.hedges import hedge_instruments
from curvecore.risk.hedging import cancels_nothing, hedge_notionals
from curvecore.risk.ladders import Ladder
from curvecore.risk.steadiness import worst_flip

_FLIPS = 0.1
_BENCHMARKS = ("2Y", "5Y", "10Y", "30Y")
# Hedges that take away less than this share of the risk are as good as none.
_LITTLE = 0.05
_SPARSE = 'how="sparse" hedges with the neighbouring terms'


def hedge_findings(book: Book, market: Market, hedges: Book | list[Plain]) -> Iterator[Finding]:
    """With no `hedges` given, the benchmarks that the curve quotes stand in."""
    yield from _unsteady(book, market)
    benchmarks: list[Plain] = [
        each for each in _BENCHMARKS if not market.is_mixed and find_quote(each, market) is not None
    ]
    if not (len(hedges) or len(benchmarks) > 1):
        return
    ladder = Ladder(market)
    try:
        deltas = ladder.deltas(Portfolio(book, market))
        with located("hedges"):
            instruments = hedge_instruments(ladder, hedges if len(hedges) else benchmarks)
        notionals = hedge_notionals(book, deltas, instruments, ladder)
    except SolveError as error:
        yield Finding("warning", "hedge", str(error))
        return
    if np.abs(deltas).max() < 1e-6:
        return
    largest = market.buckets[int(np.abs(deltas).argmax())].label
    cancelled = 1 - np.abs(deltas + instruments.deltas @ notionals).sum() / np.abs(deltas).sum()
    if len(hedges) and cancelled < _LITTLE:
        text = (
            f"under exact these hedges cancel {max(cancelled, 0):.0%} of the risk, which is most on {largest}"
        )
        yield Finding("warning", "hedge", f"{text}; {_SPARSE}")
    elif not len(hedges) and cancels_nothing(deltas, instruments, notionals):
        text = f"the risk is on {largest}, so under exact {', '.join(map(str, benchmarks))} cancel none of it"
        yield Finding("note", "hedge", f"{text}; {_SPARSE}")


def _unsteady(book: Book, market: Market) -> Iterator[Finding]:
    labels = short_labels(market.buckets) if market.is_mixed else [quote.label for quote in market.quotes]
    if len(labels) > limits.SCORED_QUOTES:
        yield Finding(
            "note", "hedge", f"its steadiness is not tested on more than {limits.SCORED_QUOTES} quotes"
        )
        return
    try:
        flip = worst_flip(book, market)
    except SolveError as error:
        yield Finding("warning", "hedge", f"a small tick leaves no curve: {error}")
        return
    method = market.curve_of(flip.hedge).calibration.method
    cause = "'s taus are loose here, so fix them in the options" if "tau1" in method.settings else ""
    if flip.share > _FLIPS / 2:
        yield Finding(
            "warning" if flip.share > _FLIPS else "note",
            f"hedge, {labels[flip.hedge]}",
            f"{flip.size / BP:+g} bp on {labels[flip.ticked]} moves this hedge from {flip.before:,.0f} to "
            f"{flip.after:,.0f}; {method.name}{cause or ' has a kink here, and harmonic_rt holds steadier'}",
        )
