"""One market from several."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from curvecore.basics.errors import CurveError, some_of
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.dates.serials import iso
from curvecore.instruments.market_definition import add_pair
from curvecore.instruments.pairs import USD


def _is_same(curve: Curve, other: Curve) -> bool:
    return curve is other or (
        curve.same_as(other)
        and (curve.convention, curve.history.fixings) == (other.convention, other.history.fixings)
        and list(curve.parents.values()) == list(other.parents.values())
    )


def _check_agree(curve: Curve, other: Curve, place: str) -> None:
    if curve.today != other.today:
        raise CurveError(
            f"{place}: {curve.name} is dated {iso(curve.today)}, but {other.name} is dated "
            f"{iso(other.today)}; give every curve one date"
        )
    if curve.is_spot == other.is_spot and curve.convention.index == other.convention.index:
        if curve.is_spot and curve.convention.name != other.convention.name:
            return
        raise CurveError(
            f"{place}: it brings a second curve for {curve.convention.index or curve.convention.name}; a "
            "market has one for each index, so build the other curves on the one that you mean"
        )


def _merged(markets: Sequence[Market], places: Sequence[str]) -> tuple[Curve, ...]:
    """A curve that several markets share is kept once, even if it was built twice."""
    kept: list[Curve] = []
    for market, place in zip(markets, places, strict=True):
        earlier, successors = list(kept), dict[Curve, Curve]()
        for curve in market.curves:
            if curve.convention.is_textbook and len(markets) > 1:
                raise CurveError(
                    f"{place}: {curve.name} has no currency or index; build it on a convention such as "
                    "USD-SOFR, with the option quoted_as if its quotes are points of the curve"
                )
            is_moved = any(successors[parent] is not parent for parent in curve.parents.values())
            own = curve.successor(successors) if is_moved else curve
            successors[curve] = next((each for each in earlier if _is_same(own, each)), own)
            if successors[curve] not in earlier:
                for other in earlier:
                    _check_agree(own, other, place)
                kept.append(own)
    return tuple(kept)


def _results_in(currency: str, curves: Sequence[Curve]) -> str:
    """Dollars by default, unless every curve is in one other currency."""
    codes = list(dict.fromkeys(curve.convention.currency for curve in curves))
    chosen = currency or (codes[0] if len(codes) == 1 else USD)
    if chosen not in codes:
        remedy = f"give the option currency={codes[0]}" if chosen == USD else add_pair(chosen)
        raise CurveError(f"results cannot be in {chosen}, as the curves are in {some_of(codes)}; {remedy}")
    return chosen


def joined(markets: Sequence[Market], places: Sequence[str], currency: str = "") -> Market:
    """`places` say where each was given. Trades are struck on the markets as they were before any move."""
    curves, origin = _merged(markets, places), None
    if any(each.built for each in markets):
        # Where the unmoved markets do not belong together, the moved ones are all that there is.
        with suppress(CurveError):
            origin = joined([each.origin for each in markets], places, currency)
    return replace(
        markets[0],
        curves=curves,
        results_in=_results_in(currency, curves),
        is_joined=markets[0].is_joined or any(len(each.curves) < len(curves) for each in markets),
        moves=tuple(dict.fromkeys(move for each in markets for move in each.moves)),
        built=origin,
    )
