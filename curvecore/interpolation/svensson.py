"""Nelson and Siegel's curve, with one hump, and Svensson's, with two.

With x = t/τ₁ and z = t/τ₂, the forward is β₀ + β₁·e⁻ˣ + β₂·x·e⁻ˣ + β₃·z·e⁻ᶻ.
"""

from __future__ import annotations

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.interpolation.formula import Formula
from curvecore.interpolation.scheme import Sensitivity
from curvecore.interpolation.tau_search import TauRange, TauSearch, shapes

USUAL_TAUS = (2.0, 10.0)
_LONGEST_TAU = 50.0
# These are too small to bend a fit. They settle what the quotes leave open, as when there are few or the
# curve is flat, and keep the βs finite where the two humps coincide.
_BETA_COSTS, _ANGLE_COST = (1e-8, 3e-7, 1e-6, 1e-6), 1e-7
# A moved curve has no errors left to hold its τs in place.
_ANCHORED_ANGLE_COST = 1e-5


class Svensson(Formula):
    """The nodes are the βs, and then an angle for each τ. Any τ in `held` is not fitted."""

    def __init__(self, times: Array, held: tuple[float | None, ...]) -> None:
        self.times, self.knots, self.beta_count = times, times, 2 + len(held)
        # A hump that is over before the first quote could take any size.
        shortest = float(np.clip(times[0] / 4, 0.05, 0.25))
        low, high = np.log([(tau, tau) if tau else (shortest, _LONGEST_TAU) for tau in held]).T
        self.range = TauRange(middle=(high + low) / 2, reach=(high - low) / 2)
        self.centre = np.append(np.zeros(self.beta_count), self.range.angles(USUAL_TAUS[: len(held)]))

    def at(self, t: Array) -> _Sampler:
        return _Sampler(self, t)

    def costs(self, quotes: int, *, anchored: bool = False) -> Array:
        angles = [_ANCHORED_ANGLE_COST if anchored else _ANGLE_COST] * (self.beta_count - 2)
        return np.array([*_BETA_COSTS[: self.beta_count], *angles])

    def named(self, nodes: Array) -> list[tuple[str, float]]:
        betas, taus = nodes[: self.beta_count], self.range.taus(nodes[self.beta_count :])
        return [
            *((f"beta{i}", beta) for i, beta in enumerate(betas.tolist())),
            *((f"tau{i}", tau) for i, tau in enumerate(taus.tolist(), 1)),
        ]

    def nodes_for(self, zeros: Array) -> Array:
        costs = self.costs(len(zeros))
        return TauSearch(self.range, self.times, np.diag(1 / self.times), zeros, costs, self.centre).best()


class _Sampler:
    def __init__(self, scheme: Svensson, t: Array) -> None:
        self._range, self._count, self._t = scheme.range, scheme.beta_count, t

    def _split(self, nodes: Array) -> tuple[Array, Array]:
        return nodes[..., : self._count, None], self._range.taus(nodes[..., self._count :])

    def _mixed(self, betas: Array, level: Array | float, slopes: Array, humps: Array) -> Array:
        line = betas[..., 0, :] * level + betas[..., 1, :] * slopes[..., 0, :]
        return line + (betas[..., 2:, :] * humps).sum(axis=-2)

    def y(self, nodes: Array) -> Array:
        betas, taus = self._split(nodes)
        return self._mixed(betas, self._t, *shapes(self._t, taus, 2))

    def forward(self, nodes: Array) -> Array:
        betas, taus = self._split(nodes)
        x = self._t / taus[..., None]
        return self._mixed(betas, 1.0, np.exp(-x), x * np.exp(-x))

    def sensitivity(self, nodes: Array) -> Sensitivity:
        betas, taus = self._split(nodes)
        slopes, humps, by_tau = shapes(self._t, taus, 3)
        by_tau *= betas[2:]
        by_tau[0] += betas[1] * humps[0]
        by_angle = by_tau * (self._range.reach * np.cos(nodes[self._count :]))[:, None]
        weights = np.vstack([self._t, slopes[0], humps, by_angle])
        return Sensitivity(np.indices(weights.shape)[0], weights, np.eye(len(nodes)))
