"""The trades that cancel a ladder.

In Hagan and West's terms, P holds the hedges' own ladders and ΔV the book's. Solve P·Q = ΔV, and trade −Q.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError, SolveError
from curvecore.curves.curve import Curve
from curvecore.curves.market import Bucket, Market
from curvecore.dates.serials import YEAR
from curvecore.instruments.convention import Convention
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.pairs import Pair
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.pricing.positions import own_instruments
from curvecore.risk.ladders import Ladder

_WORST_CONDITION = 1e9
_ROUNDING = 1e-7
# To hedge a way of moving that is this much fainter than the clearest would take huge offsetting trades.
_FAINT = 1e-3
# A trade's own risk counts this much against the risk that is left, so that near twins do not offset.
# A shorter trade than this counts as if it were so long, since its notional is vast for its risk.
_TRADING_COST, _LEAST_YEARS = 0.02, 1.0
_SMALL_BOX = 0.01


class Hedges(NamedTuple):
    """Instruments to hedge with. `deltas` is P: a row for each bucket, and a column for one unit of each."""

    labels: list[Bucket]
    kinds: list[str]
    conventions: list[Convention]
    deltas: Array

    def only(self, chosen: list[int]) -> Hedges:
        return Hedges(
            labels=[self.labels[i] for i in chosen],
            kinds=[self.kinds[i] for i in chosen],
            conventions=[self.conventions[i] for i in chosen],
            deltas=self.deltas[:, chosen],
        )

    def plus(self, other: Hedges) -> Hedges:
        return Hedges(
            labels=self.labels + other.labels,
            kinds=self.kinds + other.kinds,
            conventions=self.conventions + other.conventions,
            deltas=np.hstack([self.deltas, other.deltas]),
        )


def _fx_trades(curve: Curve, market: Market) -> Portfolio:
    """A pair's quotes as trades. A quote's FX rates follow the market, but a trade's stay as struck."""
    pair, quotes = curve.convention, curve.calibration.quotes
    kinds = ["fx_forward" if quote.kind == "spot" else quote.kind for quote in quotes]
    book = Book.at_par(
        [quote.place for quote in quotes],
        [DealTerms(kind, pair.name) for kind in kinds],
        *zip(*((each.start, each.end) for each in quotes), strict=True),
    )
    # An overnight swap's near leg is today's.
    return Portfolio(book, market, struck_on=market, since=market.today - 1)


def _unit_deltas(curve: Curve, ladder: Ladder) -> Array:
    """One unit is of the instrument's own currency; of the base currency, for spot and FX swaps."""
    market = ladder.market
    try:
        rate = market.fx_today(curve.convention.currency)
    except CurveError:
        # No trade can be in a currency that the market cannot convert, so nothing there needs a hedge.
        return ladder.deltas(own_instruments(curve), by_deal=True)
    if isinstance(curve.convention, Pair):
        return ladder.deltas(_fx_trades(curve, market), by_deal=True)
    return rate * ladder.deltas(own_instruments(curve), by_deal=True)


def quoted_instruments(ladder: Ladder) -> Hedges:
    market = ladder.market
    return Hedges(
        labels=market.buckets,
        kinds=[quote.kind for quote in market.quotes],
        conventions=[curve.convention for curve in market.curves for _ in curve.rates],
        deltas=np.hstack([_unit_deltas(curve, ladder) for curve in market.curves]),
    )


def traded_instruments(ladder: Ladder, book: Book) -> Hedges:
    """One unit of each trade, dated and struck in the market as it now stands."""
    market = ladder.market
    portfolio = Portfolio(book.in_units(), market, struck_on=market)
    groups = [portfolio.schedule.groups[code] for code in book.terms.codes]
    return Hedges(
        labels=[
            Bucket(group.curve if market.is_mixed else market.name_of(market.main), book.label(trade))
            for trade, group in enumerate(groups)
        ],
        kinds=[group.product.deal.kind for group in groups],
        conventions=[group.convention for group in groups],
        deltas=ladder.deltas(portfolio, by_deal=True),
    )


def _scaled(matrix: Array) -> tuple[Array, Array]:
    """Columns of equal length, so that a one-day deposit does not look like no instrument at all."""
    lengths = np.linalg.norm(matrix, axis=0)
    lengths = np.where(lengths > 1e-14, lengths, np.inf)
    return matrix / lengths, lengths


def condition_number(instruments: Hedges) -> float:
    return float(np.linalg.cond(_scaled(instruments.deltas)[0]))


def hedge_notionals(
    book: Book, delta: Array, instruments: Hedges, ladder: Ladder, history: Array | None = None
) -> Array:
    """The trades that leave the least squared delta or, given daily moves by bucket, the least variance.

    `delta` is the book's. With more instruments than buckets, they are the smallest that leave none.
    """
    matrix = instruments.deltas
    if history is not None:
        history = history - history.mean(axis=0)
        matrix, delta = history @ matrix, history @ delta
    scaled, lengths = _scaled(matrix)
    left, sizes, right = np.linalg.svd(scaled, full_matrices=False)
    too_many = matrix.shape[1] > matrix.shape[0]
    if history is None and _is_fit_of_many(instruments, ladder) and sizes[-1] * _WORST_CONDITION <= sizes[0]:
        seen = sizes > _FAINT * sizes[0]
        ways = left[:, seen].T
        return _most_alike(book, ladder.market, ways @ matrix, ways @ delta)
    if history is not None and (too_many or sizes[-1] * _WORST_CONDITION <= sizes[0]):
        factors = int((sizes * _WORST_CONDITION > sizes[0]).sum())
        raise SolveError(
            f"the hedge is singular: the history moves the {matrix.shape[1]} hedges in only {factors} "
            "independent ways; name fewer in hedges, or give more days and terms"
        )
    if sizes[-1] * _WORST_CONDITION <= sizes[0]:
        if too_many:
            raise _singular(
                "no hedge answers separately to",
                ladder.buckets,
                left[:, -1],
                "change the terms or the hedges",
            )
        raise _singular(
            "no independent risk comes from", instruments.labels, right[-1], "leave one out of hedges"
        )
    if too_many:
        return -np.linalg.lstsq(matrix, delta, rcond=None)[0]
    return -(right.T @ (left.T @ delta / sizes)) / lengths


def _most_alike(book: Book, market: Market, matrix: Array, delta: Array) -> Array:
    """Of the hedges in all quotes that cancel `delta`, the one that leaves least risk to each forward.

    So a quoted swap is hedged by itself, and the hedge holds when the market moves as the fit cannot.
    """
    boxes = Ladder(market, "box", _SMALL_BOX)
    local, lengths = _scaled(quoted_instruments(boxes).deltas)
    left, sizes, right = np.linalg.svd(matrix / lengths)
    fixed, free = right[: len(sizes)].T @ (left.T @ -delta / sizes), right[len(sizes) :].T
    costs = _TRADING_COST * _LEAST_YEARS / market.maturities.clip(1 / YEAR, _LEAST_YEARS)
    design = np.vstack([local @ free, costs[:, None] * free])
    rest = np.append(boxes.deltas(Portfolio(book, market)) + local @ fixed, costs * fixed)
    return (fixed - free @ np.linalg.lstsq(design, rest, rcond=None)[0]) / lengths


def cancels_nothing(delta: Array, instruments: Hedges, notionals: Array) -> bool:
    """Whether the hedges' risk is mere rounding beside the book's, as when 5Y and 10Y hedge a quoted 7Y."""
    return bool(np.abs(instruments.deltas * notionals).max(initial=0) <= _ROUNDING * np.abs(delta).max())


def _is_fit_of_many(instruments: Hedges, ladder: Ladder) -> bool:
    """A fit moves in fewer ways than it has quotes, so many hedges in all of them cancel its deltas."""
    market = ladder.market
    return instruments.labels == market.buckets and any(
        curve.calibration.method.is_fit for curve in market.curves
    )


def _singular(cause: str, labels: list[Bucket], weights: Array, remedy: str) -> SolveError:
    involved = np.flatnonzero(np.abs(weights) > 0.1 * np.abs(weights).max())[:6]
    return SolveError(
        f"the hedge is singular: {cause} {', '.join(labels[i].label for i in involved)}; {remedy}"
    )
