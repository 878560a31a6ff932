"""Many nearby curves solved together, from an inverse Jacobian that is nearly right for each."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.curves.bootstrap.solver import CONVERGED, TARGET

_MOST_STEPS = 40


def _corrected(inverses: Array, steps: Array, changes: Array) -> Array:
    """Broyden's update: the least change to each inverse that makes it agree with the step just taken."""
    pulled = (steps[:, None, :] @ inverses)[:, 0]
    missed = steps - (inverses @ changes[:, :, None])[:, :, 0]
    return (
        inverses + missed[:, :, None] * (pulled / (pulled * changes).sum(axis=1, keepdims=True))[:, None, :]
    )


def solve_together(residuals: Callable[[Array, Array], Array], nodes: Array, inverse: Array) -> Array:
    """Move each row of `nodes`, in place, until it has no residual. Gives the rows that did not get there.

    `residuals(nodes, rows)` is for some of the rows. `inverse` is one matrix, or a rough one for each row.
    """
    active, errors = np.arange(len(nodes)), np.full(len(nodes), np.inf)
    steps = before = np.empty(nodes.shape)
    with np.errstate(all="ignore"):
        for count in range(_MOST_STEPS):
            residual = residuals(nodes[active], active)
            error = np.abs(residual).max(axis=1)
            going = (error > TARGET) & (error < np.where(error < CONVERGED, errors[active], 1.0))
            errors[active] = error
            active, residual = active[going], residual[going]
            if not len(active):
                break
            if inverse.ndim == 2:
                steps = -residual @ inverse.T
            else:
                inverse = inverse[going]
                if count:
                    inverse = _corrected(inverse, steps[going], residual - before[going])
                steps, before = -(inverse @ residual[:, :, None])[:, :, 0], residual
            nodes[active] += steps
    return np.union1d(active, np.flatnonzero(~(errors <= CONVERGED))).astype(np.intp)
