"""The search for the τs of a Svensson curve, where the quotes are linear in Y.

For given τs the βs are a linear fit, so the search is over the τs alone. Its cost has many narrow valleys:
it starts from a grid, and follows all the likely ones down together by Newton's method.
"""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array

_GRID = 36
# After this many steps only so many of the starts go on.
_CULLS = {8: 24, 16: 8}
_MOST_STEPS = 400
_FIRST_RADIUS, _LONGEST_STEP = 0.05, 0.3
# The cost is too flat to judge a step shorter than the first. One shorter than the second is the last.
_TRUSTED, _SETTLED = 1e-6, 1e-9


def shapes(t: Array, taus: Array, count: int) -> Array:
    """Y of the slope and of the hump, and then the hump's derivatives by ln τ: the first `count` of those.

    Each is the derivative of the one before. The last axis is time.
    """
    x = t / taus[..., None]
    tail = t * np.exp(-x)
    found = [-taus[..., None] * np.expm1(-x)]
    for factor in (1.0, x, x * (x - 1))[: count - 1]:
        found.append(found[-1] - factor * tail)
    return np.array(found)


class TauRange(NamedTuple):
    """ln τ = middle + reach·sin(angle), so that a τ at the end of its range is a minimum like any other."""

    middle: Array
    reach: Array

    def taus(self, angles: Array) -> Array:
        return np.exp(self.middle + self.reach * np.sin(angles))

    def angles(self, taus: tuple[float, ...]) -> Array:
        return np.arcsin((np.log(taus) - self.middle) / np.where(self.reach > 0, self.reach, np.inf))


class _Points(NamedTuple):
    """Trial angles, a row each, with their best βs, and the cost and its derivatives by the angles."""

    angles: Array
    betas: Array
    cost: Array
    gradient: Array
    hessian: Array


class TauSearch:
    """Minimises |design·Y(sites) − target|² + |costs·(nodes − centre)|²."""

    def __init__(
        self, span: TauRange, sites: Array, design: Array, target: Array, costs: Array, centre: Array
    ) -> None:
        if len(target) > len(sites) + 1:
            square = np.asarray(np.linalg.qr(np.column_stack([design, target]), mode="r"))
            design, target = square[:, :-1], square[:, -1]
        self._span, self._sites, self._design, self._target = span, sites, design, target
        self._beta_costs, self._angle_costs = np.split(costs, [-len(span.reach)])
        self._beta_centre, self._angle_centre = np.split(centre, [-len(span.reach)])
        self._level = design @ sites

    def roughly(self) -> Array:
        """The nodes at the best point of the grid."""
        angles, cost = self._grid()
        point = self._at(angles[cost.argmin()][None])
        return np.append(point.betas, point.angles)

    def best(self) -> Array:
        """The nodes at the lowest of the minima."""
        angles, cost = self._grid()
        # A valley may pass between the grid's points, so the dips along every line of it are starts.
        is_dip = np.zeros(cost.shape, dtype=bool)
        for axis in range(cost.ndim):
            rises = np.diff(cost, axis=axis, prepend=np.inf, append=np.inf) > 0
            is_dip |= (np.diff(rises.astype(int), axis=axis) > 0) & (cost.shape[axis] > 1 or cost.size == 1)
        starts = np.flatnonzero(is_dip)
        return self._descend(angles[starts[np.argsort(cost.ravel()[starts])[: 3 * _GRID]]])

    def nearest(self, nodes: Array) -> Array:
        """The nodes at the minimum that lies below these."""
        return self._descend(nodes[None, len(self._beta_costs) :])

    def _grid(self) -> tuple[Array, Array]:
        """Its angles, a row for each point, and its costs, with an axis for each τ."""
        steps = np.arcsin((2 * np.arange(_GRID) + 1) / _GRID - 1)
        slopes, humps = shapes(self._sites, self._span.taus(steps[:, None]).T, 2) @ self._design.T
        columns = np.vstack([self._level, slopes[0], *humps])
        sizes = [_GRID if reach else 1 for reach in self._span.reach]
        places = np.array(list(product(*map(range, sizes))))
        rows = np.column_stack([0 * places[:, 0], 1 + places[:, 0], places + 1 + _GRID])
        rows[:, 3:] += _GRID
        gram = (columns @ columns.T)[rows[:, :, None], rows[:, None, :]]
        gram += np.diag(self._beta_costs**2) + 1e-14 * gram * np.eye(rows.shape[1])
        pull = (columns @ self._target)[rows]
        angles = steps[places] * (self._span.reach > 0)
        cost = self._angle_cost(angles) - (pull * np.linalg.solve(gram, pull[..., None])[..., 0]).sum(axis=1)
        return angles, cost.reshape(sizes)

    def _angle_cost(self, angles: Array) -> Array:
        return ((self._angle_costs * (angles - self._angle_centre)) ** 2).sum(axis=1)

    def _at(self, angles: Array) -> _Points:
        (count, humps), quotes, size = angles.shape, len(self._target), len(self._beta_costs)
        curves = shapes(self._sites, self._span.taus(angles), 4)
        curves = (curves.reshape(-1, len(self._sites)) @ self._design.T).reshape(4, count, humps, quotes)
        # The βs' columns, and their first two derivatives by each ln τ. The last rows are the βs' costs.
        columns = np.zeros((3, count, humps, quotes + size, size))
        columns[:, :, 0, :quotes, 1] = curves[:3, :, 0]
        for hump in range(humps):
            columns[:, :, hump, :quotes, 2 + hump] = curves[1:, :, hump]
        matrix = columns[0].sum(axis=1)
        matrix[:, :quotes, 0], matrix[:, quotes:] = self._level, np.diag(self._beta_costs)
        target = np.append(self._target, self._beta_costs * self._beta_centre)
        basis, triangle = np.linalg.qr(matrix)
        along = (target @ basis)[..., None]
        betas, errors = np.linalg.solve(triangle, along), (basis @ along)[..., 0] - target

        first, second = (columns[1:] @ betas[:, None])[..., 0]
        inside = first @ basis
        outside = first - inside @ basis.swapaxes(1, 2)
        pulls = (errors[:, None, None] @ columns[1])[:, :, 0]
        cross = np.linalg.solve(triangle.swapaxes(1, 2), pulls.swapaxes(1, 2))
        mixed = inside @ cross
        slope, bend = ((each * errors[:, None]).sum(axis=2) for each in (outside, second))
        by_tau = (
            outside @ outside.swapaxes(1, 2) - mixed - mixed.swapaxes(1, 2) - cross.swapaxes(1, 2) @ cross
        )

        speed, squares = self._span.reach * np.cos(angles), self._angle_costs**2
        own = bend * speed**2 - slope * self._span.reach * np.sin(angles) + squares
        return _Points(
            angles=angles,
            betas=betas[..., 0],
            cost=(errors**2).sum(axis=1) + self._angle_cost(angles),
            gradient=slope * speed + squares * (angles - self._angle_centre),
            hessian=by_tau * speed[:, :, None] * speed[:, None, :] + own[..., None] * np.eye(humps),
        )

    def _descend(self, starts: Array) -> Array:
        points, radius = self._at(starts.copy()), np.full(len(starts), _FIRST_RADIUS)
        going = np.arange(len(starts))
        for count in range(_MOST_STEPS):
            if count in _CULLS:
                going = np.intersect1d(going, np.argsort(points.cost)[: _CULLS[count]])
            if not len(going):
                break
            bends, axes = np.linalg.eigh(points.hessian[going])
            slopes, limit = (points.gradient[going, None] @ axes)[:, 0], radius[going, None]
            wanted = np.where(bends > 0, slopes / np.maximum(bends, 1e-300), np.copysign(np.inf, slopes))
            steps = wanted.clip(-limit, limit)
            length = np.abs(steps).max(axis=1)
            trial = self._at(points.angles[going] - (axes @ steps[..., None])[..., 0])
            is_better = (trial.cost < points.cost[going]) | (np.abs(wanted).max(axis=1) < _TRUSTED)
            for kept, new in zip(points, trial, strict=True):
                kept[going[is_better]] = new[is_better]
            radius[going] = np.where(is_better, (2 * length).clip(limit[:, 0], _LONGEST_STEP), length / 4)
            going = going[length > _SETTLED]
        best = points.cost.argmin()
        return np.append(points.betas[best], points.angles[best])
