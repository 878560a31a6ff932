"""Least squares with a cost on each unknown: the least |J·x − target|² + |costs·x|²."""

from __future__ import annotations

import numpy as np

from curvecore.basics.arrays import Array

# Up to this condition number the normal equations keep enough digits for a step.
_WELL_POSED = 1e10


class Ridge:
    """It holds for costs so small that they only choose among the solutions that meet the target."""

    def __init__(self, jacobian: Array, costs: Array) -> None:
        self._costs = costs[:, None]
        self._left, self._sizes, right = np.linalg.svd(jacobian / costs, full_matrices=False)
        self._right, self._shrink = right.T, 1 / (1 + self._sizes**2)

    @property
    def gain(self) -> Array:
        """∂x/∂target."""
        return self._right * (self._sizes * self._shrink) @ self._left.T / self._costs

    def misses(self, target: Array) -> Array:
        """J·x − target, with all its digits even where it is far smaller than the target's rounding."""
        along = self._left.T @ target
        beyond = target - self._left @ along if len(target) > len(along) else 0.0
        return -(self._left @ (self._shrink * along) + beyond)

    def divide(self, columns: Array) -> Array:
        """(JᵀJ + costs²)⁻¹ times the columns."""
        scaled = columns / self._costs
        along = self._right.T @ scaled
        beyond = scaled - self._right @ along if len(scaled) > len(along) else 0.0
        return (self._right @ (self._shrink[:, None] * along) + beyond) / self._costs


def ridge_step(jacobian: Array, costs: Array, residual: Array, x: Array) -> Array:
    """What to add to `x`, at which J·x − target is `residual`."""
    scaled = jacobian / costs
    if np.vdot(scaled, scaled) > _WELL_POSED:
        return Ridge(jacobian, costs).gain @ (jacobian @ x - residual) - x
    return -np.linalg.solve(scaled.T @ scaled + np.eye(len(x)), residual @ scaled + costs * x) / costs
