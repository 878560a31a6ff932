"""Risk in buckets: by each quote, or by forward boxes and triangles."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import BP, Array
from curvecore.basics.errors import CurveError, words
from curvecore.curves.curve import Curve
from curvecore.curves.market import Bucket, Market
from curvecore.curves.overlays import Wave
from curvecore.pricing.positions import CurveGrid, MovedMarkets, Positions
from curvecore.risk.exact import exact_deltas
from curvecore.risk.rebuild import Rebuilds

HOWS = words(
    "risk method",
    *("exact", "up", "down", "central", "box", "triangle", "sparse"),
    analytic="exact",
    bump="up",
    boxes="box",
    triangles="triangle",
)


class KeyTerms(NamedTuple):
    labels: Sequence[str]
    times: Array


def own_terms(curve: Curve) -> KeyTerms:
    """The curve's pillars. In a fit several quotes may share one, which takes the first's label."""
    times, first = np.unique(curve.calibration.years(curve.calibration.instruments.pillar), return_index=True)
    return KeyTerms([curve.calibration.quotes[i].label for i in first], times)


class _Waves:
    """One wave at a time, on one curve at a time. Spot has no shape, and moves by pips."""

    def __init__(self, shape: str, size: float, terms: dict[Curve, KeyTerms]) -> None:
        self._shape, self._terms = shape, terms
        counts = [len(each.times) for each in terms.values()]
        self.size = sum(counts)
        self._sizes = dict(
            zip(terms, np.split(size * np.eye(self.size), np.cumsum(counts)[:-1], axis=1), strict=True)
        )

    def y(self, grid: CurveGrid, base: Array, chosen: slice) -> Array:
        curve, sizes = grid.curve, self._sizes[grid.curve][chosen]
        if curve.is_spot:
            return base + np.log1p(sizes / curve.rates) * grid.times
        return base + Wave(self._shape, self._terms[curve].times, sizes).y(grid.times)


class Ladder:
    """A way to measure risk in one market. Deltas are per +1 bp, whatever the size of the move.

    For `sparse`, the market is one that has only the chosen pillars.
    """

    def __init__(
        self, market: Market, how: str = "exact", bp: float = 1.0, terms: KeyTerms | None = None
    ) -> None:
        self.market, self.how, self._bp = market, how, bp
        self.by_waves = how in ("box", "triangle")
        if not 1e-6 <= abs(bp) <= 1000:
            raise CurveError("bp: the size of the move must be from 0.000001 to 1,000 basis points")
        if terms and not self.by_waves:
            raise CurveError(
                f"terms: key terms need how to be box, triangle or sparse; {how} moves the curve's own quotes"
            )
        if self.by_waves:
            self._terms = {
                curve: terms if terms and not curve.is_spot else own_terms(curve) for curve in market.curves
            }
            limits.check(len(terms.labels) if terms else 0, limits.QUOTES, "key terms", "use fewer")
            self.buckets = [
                Bucket(market.ladder_name(curve), label)
                for curve in market.curves
                for label in self._terms[curve].labels
            ]
        else:
            self.buckets = market.buckets

    @cached_property
    def _sides(self) -> list[tuple[MovedMarkets, float]]:
        """The moved markets, each with what its changes in value are divided by to make deltas."""
        if self.by_waves:
            return [(_Waves(self.how, self._bp * BP, self._terms), self._bp)]
        sizes = {"up": [self._bp], "down": [-self._bp], "central": [self._bp, -self._bp]}[self.how]
        return [(Rebuilds.one_quote_each(self.market, size * BP), size * len(sizes)) for size in sizes]

    def deltas(self, positions: Positions, *, by_deal: bool = False) -> Array:
        """One row for each bucket: in total, or with a column for each deal."""
        if self.how in ("exact", "sparse"):
            return exact_deltas(positions, self.market, by_deal=by_deal)
        return np.sum(
            [positions.changes(moved, by_deal=by_deal) / divisor for moved, divisor in self._sides], axis=0
        )
