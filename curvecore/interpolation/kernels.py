"""Discount factors that are sums of a kernel over the payment dates: Smith–Wilson, and kernel ridge.

In both, DF(t) = e^(−ωt)·(1 + Σ k(t, uⱼ)·qⱼ), and qᵀKq measures roughness. The nodes are q in coordinates that
make that their plain sum of squares. Kernel ridge is from Filipović, Pelger and Ye, Stripping the Discount
Curve.
"""

from __future__ import annotations

from abc import abstractmethod

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import SolveError
from curvecore.interpolation.formula import Formula
from curvecore.interpolation.ridge import ridge_step
from curvecore.interpolation.scheme import Sensitivity

# The paper divides its penalty by the days in thirty years.
_DAYS = 10_950
# Dates beyond this many add nothing that a quote can see.
_MOST_KNOTS = 400
_SAME_DAY = 1e-4
# The kernels of neighbouring days are equal to within rounding.
_JITTER = 1e-12
# A cost this small only picks the smoothest of the curves that reprice.
_TIE_BREAK = 1e-11


def _thinned(times: Array, most: int) -> Array:
    return times if len(times) <= most else times[np.linspace(0, len(times) - 1, most).astype(np.intp)]


def knots_among(times: Array, dates: Array, *, reprices: bool) -> Array:
    """The pillars and the other dates on which the quotes depend. To reprice takes every pillar."""
    spare = _MOST_KNOTS // 4
    pillars = times if reprices else _thinned(times, _MOST_KNOTS - spare)
    others = np.setdiff1d(dates[dates > _SAME_DAY], times)
    knots = np.union1d(pillars, _thinned(others, max(_MOST_KNOTS - len(pillars), spare)))
    return knots[np.diff(knots, append=np.inf) > _SAME_DAY]


class KernelSum(Formula):
    """Between two knots the sum is a mix of four functions of t, so a look-up costs the same for any number.

    `table` has the mix of each function, in each interval, for each node. Past `end` the forward is flat.
    """

    omega, end = 0.0, np.inf

    def __init__(self, times: Array, knots: Array, alpha: float) -> None:
        self.times, self.knots, self.alpha = times, knots, alpha
        self.centre = np.zeros(len(knots))
        before, after = self.mixes(knots)
        upper = np.triu(self.functions(knots)[0].T @ before)
        gram = upper + upper.T - (1 - _JITTER) * np.diag(upper.diagonal())
        self._from_weights = np.linalg.cholesky(gram).T
        self._to_weights = np.linalg.inv(self._from_weights)
        self.table = np.zeros((4, len(knots) + 1, len(knots)))
        self.table[:, :-1] = np.cumsum((before[..., None] * self._to_weights)[:, ::-1], axis=1)[:, ::-1]
        self.table[:, 1:] += np.cumsum(after[..., None] * self._to_weights, axis=1)

    @abstractmethod
    def functions(self, t: Array) -> tuple[Array, Array]:
        """The four functions, and their derivatives."""

    @abstractmethod
    def mixes(self, u: Array) -> tuple[Array, Array]:
        """k(t, u) as a mix of the functions: for t before u, and for t after it."""

    def at(self, t: Array) -> _Sampler:
        return _Sampler(self, t)

    def at_for_reuse(self, t: Array) -> _Sampler:
        sampler = self.at(t)
        if len(t) <= 4 * len(self.knots) and t.max() <= self.end:
            sampler.flatten()
        return sampler

    def weights(self, nodes: Array) -> Array:
        return self._to_weights @ nodes

    def nodes_of(self, weights: Array) -> Array:
        return self._from_weights @ weights

    def nodes_for(self, zeros: Array) -> Array:
        t, costs = self.times, self.costs(len(self.times))
        level = np.exp((self.omega - zeros) * t)
        design = self.at(t).sensitivity(self.centre).dense() / (level * t)[:, None]
        return ridge_step(design, costs, (level - 1) / (level * t), self.centre)


class KernelRidge(KernelSum):
    """Its own tail would take the forward to zero, or the discount factor below it, so it is not used."""

    def __init__(self, times: Array, knots: Array, *, lam: tuple[float], alpha: float) -> None:
        super().__init__(times, knots, alpha)
        self.end, self._lam = float(knots[-1]), lam[0]

    def functions(self, t: Array) -> tuple[Array, Array]:
        alpha, one, decay = self.alpha, np.ones(len(t)), np.exp(-self.alpha * t)
        values = np.array([one, t, np.expm1(-alpha * t), t * decay])
        return values, np.array([0 * t, one, -alpha * decay, (1 - alpha * t) * decay])

    def mixes(self, u: Array) -> tuple[Array, Array]:
        alpha, one, decay = self.alpha, np.ones(len(u)), np.exp(-self.alpha * u)
        level = -2 * np.expm1(-alpha * u) / alpha - u * (1 + decay)
        before, after = np.array([0 * u, -decay, -2 / alpha * one, -one]), np.array([level, 0 * u, -u, 0 * u])
        return before / alpha**2, after / alpha**2

    def costs(self, quotes: int, *, anchored: bool = False) -> Array:
        return np.full(len(self.knots), np.sqrt(self._lam * quotes / _DAYS))

    def named(self, nodes: Array) -> list[tuple[str, float]]:
        return [("Kernel dates", len(self.knots))]


class SmithWilson(KernelSum):
    """With no `lam` it reprices. With one, it trades errors against roughness as kernel ridge does."""

    def __init__(
        self, times: Array, knots: Array, *, ufr: float, alpha: float, lam: tuple[float] | None
    ) -> None:
        super().__init__(times, knots, alpha)
        self.omega, self._lam = float(np.log1p(ufr)), lam

    def functions(self, t: Array) -> tuple[Array, Array]:
        alpha, one, decay = self.alpha, np.ones(len(t)), np.exp(-self.alpha * t)
        values = np.array([one, t, np.sinh(alpha * t), decay])
        return values, np.array([0 * t, one, alpha * np.cosh(alpha * t), -alpha * decay])

    def mixes(self, u: Array) -> tuple[Array, Array]:
        alpha, none = self.alpha, 0 * u
        before = np.array([none, none + alpha, -np.exp(-alpha * u), none])
        return before, np.array([alpha * u, none, none, -np.sinh(alpha * u)])

    def costs(self, quotes: int, *, anchored: bool = False) -> Array:
        cost = np.sqrt(self._lam[0] * quotes * self.alpha**3 / _DAYS) if self._lam else _TIE_BREAK
        return np.full(len(self.knots), cost)

    def check(self, nodes: Array) -> None:
        if self.table[0, -1] @ nodes <= -1:
            raise SolveError(
                "the last forward is so far above ufr that the smith_wilson discount factor would turn "
                "negative; give a higher ufr or alpha, or alpha=auto"
            )

    def named(self, nodes: Array) -> list[tuple[str, float]]:
        return [(f"Qb {u:.12g}", q) for u, q in zip(self.knots, self.weights(nodes).tolist(), strict=True)]


class _Sampler:
    """The sum at time j is Σ_k values[k, j] · (basis @ nodes)[rows[k, j]]."""

    def __init__(self, scheme: KernelSum, t: Array) -> None:
        inside = np.minimum(t, scheme.end)
        self._omega, self._t, self._beyond = scheme.omega, t, t - inside
        self._values, self._slopes = scheme.functions(inside)
        self._rows = scheme.knots.searchsorted(inside) + scheme.table.shape[1] * np.arange(4)[:, None]
        self._basis = scheme.table.reshape(-1, len(scheme.knots))
        self._flat: Array | None = None

    def flatten(self) -> None:
        """With few times, a row for each is smaller than the table."""
        self._flat = Sensitivity(self._rows, self._values, self._basis).dense()

    def _sums(self, nodes: Array) -> tuple[Array, Array]:
        mixes = (nodes @ self._basis.T)[..., self._rows]
        return (mixes * self._values).sum(axis=-2), (mixes * self._slopes).sum(axis=-2)

    def y(self, nodes: Array) -> Array:
        if self._flat is not None:
            return self._omega * self._t - np.log1p(nodes @ self._flat.T)
        total, slope = self._sums(nodes)
        return self._omega * self._t - np.log1p(total) - self._beyond * slope / (1 + total)

    def forward(self, nodes: Array) -> Array:
        total, slope = self._sums(nodes)
        return self._omega - slope / (1 + total)

    def sensitivity(self, nodes: Array) -> Sensitivity:
        if self._flat is not None:
            return Sensitivity(np.arange(len(self._t))[None], -1 / (1 + self._flat @ nodes)[None], self._flat)
        total, slope = self._sums(nodes)
        weights = self._values + self._beyond * (self._slopes - self._values * slope / (1 + total))
        return Sensitivity(self._rows, -weights / (1 + total), self._basis)
