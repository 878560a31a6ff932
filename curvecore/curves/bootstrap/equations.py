"""The equations that a curve's nodes must satisfy, with their exact Jacobian."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.curves.bootstrap.calibration import BoundInterpolator, Calibration
from curvecore.instruments.kernel import Projection
from curvecore.interpolation.scheme import Sensitivity


class Repricing(NamedTuple):
    """A curve's instruments priced on one set of nodes.

    `ratio` is each one's N/D. `implied` is the rate that it would be quoted at, which differs from the ratio
    for a future, a US bill, a bond or a point of the curve. `slope` is ∂implied/∂ratio.
    """

    projection: Projection
    annuity: Array
    ratio: Array
    implied: Array
    slope: Array | float


class Equations(NamedTuple):
    """The implied rates as a function of the nodes.

    `overlay` is added to the curve's own Y, and `parent_y` is Y on each curve that it is built on, all at the
    dates that the instruments look up. To solve many curves at once, give the nodes and `parent_y` a row
    each.
    """

    calibration: Calibration
    interpolator: BoundInterpolator
    overlay: Array | None
    parent_y: Sequence[Array]

    def reprice(self, nodes: Array) -> Repricing:
        return self.priced_on(self.interpolator.sampler.y(nodes))

    def priced_on(self, y: Array) -> Repricing:
        """`y` is the method's own, at the dates that the instruments look up."""
        if self.overlay is not None:
            y = y + self.overlay
        if self.parent_y:
            y = np.concatenate([*self.parent_y, y], axis=-1)
        instruments = self.calibration.instruments
        projection = instruments.kernel.project(y)
        floating, annuity = instruments.kernel.legs(projection)
        ratio = floating / annuity
        implied, slope = instruments.implied(ratio)
        return Repricing(projection=projection, annuity=annuity, ratio=ratio, implied=implied, slope=slope)

    def jacobian(self, nodes: Array, repricing: Repricing) -> Array:
        """The implied rates' derivatives by the curve's own nodes."""
        return self.by_nodes_of(
            self.calibration.name, self.interpolator.sampler.sensitivity(nodes), repricing
        )

    def by_nodes_of(self, curve: str, sensitivity: Sensitivity, repricing: Repricing) -> Array:
        """The implied rates' derivatives by the named curve's nodes. `sensitivity` is its ∂Y/∂nodes."""
        lookups = self.calibration.lookups[curve]
        slopes = self._slopes(repricing)[lookups.positions]
        return sensitivity.gradients(lookups.owner, lookups.point, slopes, len(repricing.ratio))

    def gradient(self, nodes: Array, weights: Array) -> Array:
        """`weights @ jacobian`, without the matrix."""
        lookups = self.calibration.lookups[self.calibration.name]
        slopes = self._slopes(self.reprice(nodes))[lookups.positions] * weights.take(lookups.owner)
        sensitivity = self.interpolator.sampler.sensitivity(nodes)
        return sensitivity.gradients(np.zeros_like(lookups.owner), lookups.point, slopes, 1)[0]

    def _slopes(self, repricing: Repricing) -> Array:
        """N/D moves by −1/D times the move in the value of a deal that is struck at N/D."""
        kernel = self.calibration.instruments.kernel
        fixed = kernel.fixed_amounts(repricing.ratio)
        return kernel.slopes(repricing.projection, fixed, size=-repricing.slope / repricing.annuity)
