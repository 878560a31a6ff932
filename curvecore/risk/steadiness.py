"""Whether a book's hedge holds still when the quotes tick."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import BP
from curvecore.curves.market import Market
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.risk.exact import exact_deltas
from curvecore.risk.hedging import quoted_instruments
from curvecore.risk.ladders import Ladder
from curvecore.risk.scenarios import deltas_after_bumps

TICK = 0.25 * BP


class Flip(NamedTuple):
    """A tick of `size` on the quote `ticked` takes the hedge in the quote `hedge` from `before` to `after`.

    `share` is the change in that delta, as a part of the largest delta.
    """

    ticked: int
    size: float
    hedge: int
    before: float
    after: float
    share: float


def worst_flip(book: Book, market: Market) -> Flip:
    """Tick each quote both ways, and find the exact delta that moves most."""
    portfolio = Portfolio(book, market)
    book, base = portfolio.struck(), exact_deltas(portfolio, market)
    sizes = (TICK, -TICK)
    deltas = np.array([deltas_after_bumps(book, market, size) for size in sizes])
    side, quote, hedge = np.unravel_index(np.abs(deltas - base).argmax(), deltas.shape)
    per_unit, after = quoted_instruments(Ladder(market)).deltas[hedge, hedge], deltas[side, quote, hedge]
    # A book with no risk, such as a new floater, has deltas that are only rounding.
    rounding = 1e-9 * np.abs(book.notional).max(initial=1.0)
    return Flip(
        ticked=int(quote),
        size=sizes[side],
        hedge=int(hedge),
        before=float(-base[hedge] / per_unit),
        after=-after / per_unit,
        share=abs(after - base[hedge]) / max(np.abs(base).max(), rounding),
    )
