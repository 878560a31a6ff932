"""The moves of a market's quotes that a table of scenarios gives."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.cells import Tabular
from curvecore.basics.errors import CurveError, located
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.instruments.pairs import PAIRS
from curvecore.reading.cells.values import Plain, shown
from curvecore.reading.data.scenarios import Scenarios, read_scenarios
from curvecore.reports.buckets import find_quote, key_terms
from curvecore.reports.targets import target_of
from curvecore.risk.scenarios import quote_moves


def spread_over(
    name: str, market: Market, curves: Sequence[Curve], terms: Sequence[Plain], sizes: Array
) -> Array:
    """Moves at these terms, on the quotes of these curves; with none, on every currency's rates.

    On a pair's curve they are moves of its basis, so its points move by what that is worth.
    """
    keys, order = key_terms(name, terms, market)
    spread = quote_moves(market, keys.times, sizes[:, order])
    if not curves:
        return spread * market.outright
    if len(curves) == 1 and any(quote.kind == "basis" for quote in curves[0].calibration.quotes):
        raise CurveError(
            f"{name}: {market.name_of(curves[0])} is quoted as spreads, and follows the curve that they are "
            "against; leave its columns out, or move its spreads with CURVE_BUMP"
        )
    moves = np.zeros_like(spread)
    for curve in curves:
        rows, instruments = market.quote_slices[curve], curve.calibration.instruments
        per_bp = market.outright[rows] + [quote.kind == "xccy" for quote in instruments.quotes]
        if curve.spot and (swaps := instruments.members.get("fx_swap")) is not None:
            sign = -PAIRS[curve.convention.name].power
            year = 365 if "365" in (curve.basis_to or curve).convention.float_day_count else 360
            years = (instruments.end - instruments.start)[swaps] / year
            per_bp[swaps] = sign * (curve.spot.rates[0] + curve.rates[swaps]) * years
        moves[:, rows] = spread[:, rows] * per_bp
    return moves


def _spot_moves(given: Scenarios, column: int, spot: Curve) -> Array:
    """Pips, or percent. A cell formatted with % holds a fraction, which must not pass for either."""
    sizes, in_percent = given.bp[:, column], given.in_percent[:, column]
    bare = np.abs(sizes[given.is_bare[:, column]])
    if bare.any() and (bare.max() <= 20 if in_percent.all() else bare.max() < 2 and (bare % 1).any()):
        raise CurveError(
            f"scenarios: the moves under {shown(given.terms[column])} look like cells formatted with %; give "
            "whole pips, or text such as -10%"
        )
    return BP * sizes * np.where(in_percent, spot.rates[0], 1.0)


def scenario_moves(market: Market, table: Tabular) -> tuple[list[str | float], Array]:
    """Each scenario's name, and its move of every quote. A plain term moves the rates of every currency."""

    def is_quote(cell: Plain) -> bool:
        return type(cell) is str and (target_of(cell, market) or find_quote(cell, market)) is not None

    with located("scenarios"):
        given = read_scenarios(table, is_quote)
        targets = [target_of(cell, market) for cell in given.terms]
    if not market.is_mixed and all(each is None or each.curves == (market.main,) for each in targets):
        # On its own handle, a curve's name stands for all that the handle holds.
        targets = [each and each._replace(curves=()) for each in targets]
    moves = np.zeros((len(given.names), len(market.quotes)))
    # A column for a whole curve is a move of its own, on top of the shape that the curve's terms give.
    shapes = [(each.curves, each.term is None) if each else ((), False) for each in targets]
    for shape in dict.fromkeys(shapes):
        curves, columns = shape[0], [i for i, each in enumerate(shapes) if each == shape]
        name = shown(given.terms[columns[-1]])
        if name.upper() in market.pairs and given.in_percent[:, columns].any():
            pair = market.pairs[name.upper()].convention.name
            raise CurveError(
                f"scenarios: {name} moves that currency's rates, in basis points; head its spot {pair}"
            )
        if shape[1] and len(columns) > 1:
            raise CurveError(
                f"scenarios: {name} is a second column for one {'spot' if curves[0].is_spot else 'curve'}"
            )
        if curves and curves[0].is_spot:
            moves[:, market.quote_slices[curves[0]].start] += _spot_moves(given, columns[0], curves[0])
        else:
            terms = [each.key_term if (each := targets[i]) else given.terms[i] for i in columns]
            moves += spread_over("scenarios", market, curves, terms, BP * given.bp[:, columns])
    return given.names, moves
