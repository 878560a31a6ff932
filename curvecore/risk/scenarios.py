"""Quotes moved by term, second-order risk, and the principal components of a history."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import BP, Array
from curvecore.basics.errors import CurveError
from curvecore.curves.market import Market
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.risk.exact import deltas_once
from curvecore.risk.rebuild import Rebuilds


def quote_moves(market: Market, times: Array, moves: Array) -> Array:
    """Moves at rising times, spread to every quote: linear between times, and flat outside."""
    ends = market.maturities
    return moves @ np.array([np.interp(ends, times, unit) for unit in np.eye(len(times))])


def scenario_pnl(portfolio: Portfolio, name: Callable[[int], str], moves: Array) -> Array:
    return portfolio.changes(Rebuilds(portfolio.market, moves, name), by_deal=False)


def deltas_after_bumps(book: Book, market: Market, size: float) -> Array:
    """Row j has the exact deltas when quote j has moved by `size`."""
    bumped = Rebuilds.one_quote_each(market, size).markets()
    return np.array([deltas_once(Portfolio(book, each), each) for each in bumped])


def gamma(book: Book, market: Market) -> Array:
    """Column j is the change in the exact deltas per basis point of quote j, from one up and one down."""
    limits.check(len(market.quotes), limits.GAMMA_QUOTES, "quotes", "gamma needs a smaller curve")
    book = Portfolio(book, market).struck()
    return (deltas_after_bumps(book, market, BP) - deltas_after_bumps(book, market, -BP)).T / 2


class Components(NamedTuple):
    """Each row of `moves` is one standard deviation of a component."""

    moves: Array
    shares: Array


def principal_components(changes: Array) -> Components:
    variances, vectors = np.linalg.eigh(np.atleast_2d(np.cov(changes, rowvar=False)))
    variances, vectors = np.maximum(variances[::-1], 0), vectors.T[::-1]
    if variances.sum() <= 1e-24:
        raise CurveError("the daily changes do not vary, so they have no components")
    largest = np.take_along_axis(vectors, np.abs(vectors).argmax(axis=1)[:, None], axis=1)
    return Components(
        moves=vectors * np.sign(largest) * np.sqrt(variances)[:, None], shares=variances / variances.sum()
    )
