"""The moves of a market's quotes that a table of scenarios gives."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.cells import Tabular
from curvecore.basics.errors import CurveError, located, squash
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.reading.cells.values import Plain, shown
from curvecore.reading.data.scenarios import Scenarios, read_scenarios
from curvecore.reports.buckets import curves_named, find_quote, key_terms
from curvecore.risk.scenarios import quote_moves


def _spot_named(text: str, market: Market) -> Curve | None:
    """Spot, EURUSD, EUR spot, EURUSD:Spot or EURUSD Curncy."""
    name, says_spot = re.sub(r"(spot)?(curncy|pips?)?$", "", squash(text)), "spot" in text.lower()
    pairs = [
        curve
        for code, curve in market.pairs.items()
        if name in (squash(curve.convention.name), squash(market.name_of(curve)))
        or (says_spot and name in ("", code.lower()))
    ]
    if len(pairs) > 1:
        raise CurveError(f"'{text}' could be the spot of several pairs; head it {pairs[0].convention.name}")
    return pairs[0].spot if pairs else None


class Target(NamedTuple):
    """The curves that a column names, and its term; with none, it is for all their terms."""

    curves: tuple[Curve, ...]
    term: Plain

    @property
    def is_spot(self) -> bool:
        return bool(self.curves) and self.curves[0].is_spot

    @property
    def key_term(self) -> Plain:
        return self.term or "1Y"


def target_of(cell: Plain, market: Market) -> Target | None:
    """None unless the market is mixed, and the header starts with a curve, a currency or a pair."""
    if type(cell) is not str or not market.is_mixed:
        return None
    text = re.sub(r"\s*(\((%|bps?|pips?|pct|percent|decimal)\)|%)$", "", cell, flags=re.IGNORECASE)
    if spot := _spot_named(text, market):
        return Target((spot,), None)
    text, says_basis = re.subn(r"(?i)[ :]+(xccy )?basis\b", "", text)
    for name, term in ((text, ""), text.rpartition(":")[::2], text.rpartition(" ")[::2]):
        if not (curves := curves_named(name, market)):
            continue
        if says_basis and not curves[0].spot:
            curves = (market.pairs[name.upper()],) if name.upper() in market.pairs else ()
        quote = find_quote(f"{name}:{term}", market)
        if not says_basis and quote is not None and market.quotes[quote].kind == "fx_swap":
            raise CurveError(
                f"'{cell}' could be points or the basis; only the basis moves here, headed {cell} basis"
            )
        return Target(curves, term.strip() or None) if curves else None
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
