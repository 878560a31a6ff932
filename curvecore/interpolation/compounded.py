"""A formula whose zero rates compound at intervals, as the Bundesbank's Svensson rates do once a year.

If the formula gives the rate r at time t, and the period is p years, Y = t·ln(1 + p·r)/p.
"""

from __future__ import annotations

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.interpolation.formula import Formula
from curvecore.interpolation.scheme import Sampler, Sensitivity

# The rate at time zero is a limit, and the formula is within rounding of it by this time.
_FIRST_TIME = 1e-15


class Compounded(Formula):
    """It has the nodes of `formula`, whose Y it reads as t·r."""

    def __init__(self, formula: Formula, period: float) -> None:
        self._formula, self._period = formula, period
        self.times, self.knots, self.centre = formula.times, formula.knots, formula.centre

    def at(self, t: Array) -> _Sampler:
        positive = np.maximum(t, _FIRST_TIME)
        return _Sampler(self._formula.at(positive), t, positive, self._period)

    def costs(self, quotes: int, *, anchored: bool = False) -> Array:
        return self._formula.costs(quotes, anchored=anchored)

    def named(self, nodes: Array) -> list[tuple[str, float]]:
        return self._formula.named(nodes)

    def nodes_for(self, zeros: Array) -> Array:
        return self._formula.nodes_for(np.expm1(self._period * zeros) / self._period)


class _Sampler:
    def __init__(self, formula: Sampler, t: Array, positive: Array, period: float) -> None:
        self._formula, self._t, self._positive, self._period = formula, t, positive, period

    def _rates(self, nodes: Array) -> Array:
        return self._formula.y(nodes) / self._positive

    def y(self, nodes: Array) -> Array:
        return self._t * np.log1p(self._period * self._rates(nodes)) / self._period

    def forward(self, nodes: Array) -> Array:
        rates, period = self._rates(nodes), self._period
        return np.log1p(period * rates) / period + (self._formula.forward(nodes) - rates) / (
            1 + period * rates
        )

    def sensitivity(self, nodes: Array) -> Sensitivity:
        plain = self._formula.sensitivity(nodes)
        return plain._replace(weights=plain.weights / (1 + self._period * self._rates(nodes)))
