"""The moves of a market's quotes that a table of scenarios gives."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.cells import Tabular
from curvecore.basics.errors import CurveError, located, squash
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.reading.cells.values import Plain, shown
from curvecore.reading.data.scenarios import read_scenarios
from curvecore.reports.buckets import curves_named, find_quote, key_terms
from curvecore.risk.scenarios import quote_moves

_ALL_TERMS = "1Y"


def _spot_named(text: str, market: Market) -> Curve | None:
    """Spot, EURUSD, EURUSD:Spot or EUR/USD spot (%)."""
    name = re.sub(r"(spot)?(pips?|pct|percent)?$", "", squash(text))
    pairs = [
        curve
        for curve in market.pairs.values()
        if name in (squash(curve.convention.name), squash(market.name_of(curve)))
        or (not name and "spot" in text.lower())
    ]
    if len(pairs) > 1:
        raise CurveError(f"'{text}' could be the spot of several pairs; head it {pairs[0].convention.name}")
    return pairs[0].spot if pairs else None


def target_of(cell: Plain, market: Market) -> tuple[tuple[Curve, ...], Plain] | None:
    """In a mixed market: the curves that a column names, by name or currency, and the term after them."""
    if type(cell) is not str or not market.is_mixed:
        return None
    if spot := _spot_named(cell, market):
        return (spot,), _ALL_TERMS
    for name, term in ((cell, _ALL_TERMS), cell.rpartition(":")[::2], cell.rpartition(" ")[::2]):
        if curves := curves_named(name, market):
            return curves, _ALL_TERMS if term.lower() == "basis" else term.strip()
    return None


def spread_over(
    name: str, market: Market, curves: Sequence[Curve], terms: Sequence[Plain], sizes: Array
) -> Array:
    """Moves at these terms, on the quotes of these curves; with none, on every currency's rates.

    On a pair's curve they are moves of its basis, so its points move by what that is worth.
    """
    keys, order = key_terms(name, terms, market)
    if not curves:
        return quote_moves(market, keys.times, sizes[:, order])
    spread = quote_moves(market, keys.times, sizes[:, order], outright_only=False)
    moves = np.zeros_like(spread)
    for curve in curves:
        rows, instruments = market.quote_slices[curve], curve.calibration.instruments
        per_bp = market.outright[rows] + [quote.kind == "xccy" for quote in instruments.quotes]
        if curve.spot and (swaps := instruments.members.get("fx_swap")) is not None:
            sign = -1 if curve.convention.name.endswith("USD") else 1
            years = (instruments.end - instruments.start)[swaps] / 360
            per_bp[swaps] = sign * (curve.spot.rates[0] + curve.rates[swaps]) * years
        moves[:, rows] = spread[:, rows] * per_bp
    return moves


def scenario_moves(market: Market, table: Tabular) -> tuple[list[str | float], Array]:
    """Each scenario's name, and its move of every quote. A plain term moves the rates of every currency."""

    def is_quote(cell: Plain) -> bool:
        return type(cell) is str and (target_of(cell, market) or find_quote(cell, market)) is not None

    with located("scenarios"):
        given = read_scenarios(table, is_quote)
        targets = [target_of(cell, market) or ((), cell) for cell in given.terms]
    moves = np.zeros((len(given.names), len(market.quotes)))
    for curves in dict.fromkeys(curves for curves, _ in targets):
        columns = [i for i, (own, _) in enumerate(targets) if own == curves]
        terms, sizes = [targets[i][1] for i in columns], BP * given.bp[:, columns]
        if not (curves and curves[0].is_spot):
            moves += spread_over("scenarios", market, curves, terms, sizes)
        elif len(columns) > 1:
            raise CurveError(f"scenarios: {shown(given.terms[columns[1]])} is a second column for one spot")
        else:
            per_size = np.where(given.in_percent[:, columns], curves[0].rates, 1.0)
            moves[:, market.quote_slices[curves[0]]] += sizes * per_size
    return given.names, moves
