"""Deals with their rates frozen, valued in a market or in many moved copies of it."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.curves.curve import Curve
from curvecore.instruments.kernel import Kernel, Projection
from curvecore.instruments.observation import DailySlopes
from curvecore.interpolation.scheme import Sampler

# Many curves are valued a few at a time, so that the work stays in the processor's cache.
_CELLS_AT_ONCE = 100_000


class CurveGrid(NamedTuple):
    """A curve, and the times at which a kernel looks it up."""

    curve: Curve
    times: Array
    sampler: Sampler

    def y(self, nodes: Array) -> Array:
        y, overlay = self.sampler.y(nodes), self.curve.overlay(self.times)
        return y if overlay is None else y + overlay


class Positions:
    """Deals of the given `size`, whose rows pay the `fixed` amounts.

    `grids` has the kernel's curves, by name and in its order.
    """

    def __init__(self, kernel: Kernel, grids: Mapping[str, CurveGrid], *, fixed: Array, size: Array) -> None:
        self.kernel, self.grids, self.fixed, self.size = kernel, grids, fixed, size

    @cached_property
    def y(self) -> dict[str, Array]:
        return {name: grid.y(grid.curve.nodes) for name, grid in self.grids.items()}

    @cached_property
    def projection(self) -> Projection:
        return self.kernel.project(np.concatenate(list(self.y.values())))

    @cached_property
    def values(self) -> Array:
        return self._values(self.projection)

    @cached_property
    def slopes(self) -> Array:
        return self.kernel.slopes(self.projection, self.fixed, self.size)

    @cached_property
    def _daily(self) -> list[tuple[Array, Array, DailySlopes]]:
        """For the coupons that are worked out by day: their deals, and ∂value/∂excess and ∂excess/∂Y."""
        kernel, y = self.kernel, np.concatenate(list(self.y.values()))
        found = []
        for rows, coupons in kernel.daily.values():
            owner = kernel.payments.owner[rows]
            by_excess = kernel.by_excess(self.projection, self.slopes, rows)
            found.append((owner, by_excess, coupons.linearised(y)))
        return found

    def gradient(self) -> Array:
        """The derivative of the total value by Y at each of the kernel's days."""
        by_point = np.bincount(self.kernel.points, self.slopes, self.kernel.point_count)
        for _, by_excess, slopes in self._daily if self.kernel.daily else ():
            by_point += slopes.pull(by_excess)
        return by_point

    def daily_changes(self, y_move: Array) -> Array:
        """What `slopes` leaves out of each deal's change in value, for a small move of Y at the kernel's
        days.
        """
        changes = np.zeros(len(self.size))
        for owner, by_excess, slopes in self._daily:
            changes += np.bincount(owner, by_excess * slopes.along(y_move), len(changes))
        return changes

    def _values(self, projection: Projection) -> Array:
        return self.size * self.kernel.groups.sum(projection.discount * (self.fixed - projection.amount))

    def changes(self, moved: MovedMarkets, *, by_deal: bool) -> Array:
        """The change in value in each of the moved markets: in total, or with a column for each deal."""
        at_once = max(
            1,
            _CELLS_AT_ONCE
            // max(1, len(self.kernel.cash), *(each.coupons.size for each in self.kernel.daily.values())),
        )
        parts = []
        for first in range(0, moved.size, at_once):
            chosen = slice(first, min(first + at_once, moved.size))
            y = [moved.y(grid, self.y[name], chosen) for name, grid in self.grids.items()]
            change = self._values(self.kernel.project(np.concatenate(y, axis=-1))) - self.values
            parts.append(change if by_deal else change.sum(axis=-1))
        return np.concatenate(parts)


class MovedMarkets(Protocol):
    """`size` variants of a market."""

    size: int

    def y(self, grid: CurveGrid, base: Array, chosen: slice) -> Array:
        """Y at the grid's times, with a row for each of the chosen variants. `base` is the unmoved Y."""


def parent_grids(curve: Curve) -> dict[str, CurveGrid]:
    """The curves that `curve` is built on, at the times that its instruments look up."""
    times = curve.calibration.lookup_times
    return {
        name: CurveGrid(curve=parent, times=times[name], sampler=parent.scheme.at(times[name]))
        for name, parent in curve.parents.items()
    }


def own_instruments(curve: Curve) -> Positions:
    """One unit of each instrument that the curve was built from, struck at par."""
    calibration, ratio = curve.calibration, curve.repricing.ratio
    own = CurveGrid(curve=curve, times=calibration.own_times, sampler=calibration.interpolator.sampler)
    grids, instruments = {**parent_grids(curve), calibration.name: own}, calibration.instruments
    return Positions(
        instruments.kernel,
        grids,
        fixed=instruments.kernel.fixed_amounts(ratio),
        size=instruments.unit_size(ratio),
    )
