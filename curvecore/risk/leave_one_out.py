"""Adams and van Deventer's test: how well a curve prices a quote that it was not given."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import SolveError
from curvecore.curves.bootstrap.batches import solve_together
from curvecore.curves.bootstrap.solver import solve
from curvecore.curves.curve import Curve


def _jacobians(curve: Curve, others: Array) -> Array:
    """The curve's Jacobian without each inner quote, were Y linear across the node that is gone."""
    times, jacobian = curve.calibration.times, curve.equations.jacobian(curve.nodes, curve.repricing)
    found = jacobian[others[:, :, None], others[:, None, :]]
    for row, kept in enumerate(others):
        before, gone, after = times[row : row + 3]
        share = (gone - before) / (after - before)
        found[row, :, row : row + 2] += (
            np.outer(jacobian[kept, row + 1], [(1 - share) * before, share * after]) / gone
        )
    return found


def _together(curve: Curve, errors: Array) -> Array:
    """Fill in the errors of an exact method, starting from the curve. Gives the quotes left to do."""
    calibration, inner = curve.calibration, np.arange(1, len(errors) - 1)
    others = np.arange(len(errors) - 1) + (np.arange(len(errors) - 1) >= inner[:, None])
    samplers = [
        calibration.scheme_for(calibration.method, quote).at(calibration.own_times)
        for quote in inner.tolist()
    ]

    def residuals(nodes: Array, rows: Array) -> Array:
        y = np.array([samplers[row].y(own) for row, own in zip(rows.tolist(), nodes, strict=True)])
        parent_y = [np.tile(each, (len(y), 1)) for each in curve.equations.parent_y]
        misses = curve.equations._replace(parent_y=parent_y).priced_on(y).implied - curve.rates
        errors[rows + 1] = misses[np.arange(len(rows)), rows + 1]
        return np.take_along_axis(misses, others[rows], axis=1)

    with suppress(np.linalg.LinAlgError):
        return 1 + solve_together(residuals, curve.nodes[others], np.linalg.inv(_jacobians(curve, others)))
    return inner


def leave_one_out(curve: Curve) -> Array:
    """Each inner quote's error on the curve built without it.

    NaN for the two end quotes, which would test extrapolation, and where the rebuild fails.
    """
    calibration, errors = curve.calibration, np.full(len(curve.rates), np.nan)
    left = np.arange(1, len(errors) - 1)
    if len(left) and not (calibration.method.is_fit or calibration.meetings):
        left = _together(curve, errors)
    for quote in left.tolist():
        errors[quote] = np.nan
        with suppress(SolveError):
            equations = curve.equations._replace(interpolator=calibration.bind(calibration.method, quote))
            nodes = solve(equations, curve.rates, without=quote, kept=curve.kept).nodes
            errors[quote] = equations.reprice(nodes).implied[quote] - curve.rates[quote]
    return errors
