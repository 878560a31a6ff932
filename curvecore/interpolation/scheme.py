"""What the bootstrap needs from an interpolation method."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple, Protocol

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import SolveError

# Times this close to a knot are on it: year fractions reach here with rounding in their last digits.
SAME_TIME = 1e-11


class OutOfDomain(SolveError):
    """The method is not defined for these rates. `node` is the first that it cannot take."""

    def __init__(self, message: str, node: int = 0) -> None:
        super().__init__(message)
        self.node = node


class Sensitivity(NamedTuple):
    """∂Y/∂nodes at m times, in factors: its row j is Σ_k weights[k, j] · basis[rows[k, j]].

    Each time depends on the few parameters of one interval, so no m-by-nodes matrix is ever needed.
    """

    rows: Array
    weights: Array
    basis: Array

    def dense(self) -> Array:
        return np.einsum("km,kmn->mn", self.weights, self.basis[self.rows])

    def along(self, move: Array) -> Array:
        """The change of Y at each time for this move of the nodes."""
        return (self.weights * (self.basis @ move)[self.rows]).sum(axis=0)

    def pull(self, slopes: Array) -> Array:
        """∂value/∂nodes from ∂value/∂Y at each time."""
        return np.bincount(self.rows.ravel(), (self.weights * slopes).ravel(), len(self.basis)) @ self.basis

    def gradients(self, owner: Array, point: Array, slope: Array, count: int) -> Array:
        """∂value/∂nodes for `count` values, from the entries ∂value[owner]/∂Y[point] = slope."""
        size = len(self.basis)
        cells = self.rows.take(point, axis=1) + owner * size
        sums = np.bincount(cells.ravel(), (self.weights.take(point, axis=1) * slope).ravel(), count * size)
        return sums.reshape(count, size) @ self.basis


class Sampler(Protocol):
    """A scheme at fixed times. Nodes may be a matrix with one row for each of many curves."""

    def y(self, nodes: Array) -> Array: ...

    def forward(self, nodes: Array) -> Array:
        """The right-hand limit where f jumps, but the left-hand one at the last node."""

    def sensitivity(self, nodes: Array) -> Sensitivity:
        """For one curve."""


class Reader(Protocol):
    """One curve, read one time at a time without the cost of arrays."""

    def y(self, t: float) -> float: ...

    def forward(self, t: float) -> float: ...


class Scheme(ABC):
    """A method bound to node times.

    An exact scheme's nodes are the zero rates at `times`. A spline fit has a `penalty` matrix R, its nodes
    are coefficients c, and it minimises the squared quote errors plus |R·c|². The other fits are `Formula`s.
    """

    times: Array
    knots: Array
    penalty: Array | None = None
    linear = False  # whether Y is linear in the nodes

    @abstractmethod
    def at(self, t: Array) -> Sampler: ...

    @abstractmethod
    def reader(self, nodes: Array) -> Reader: ...

    def at_for_reuse(self, t: Array) -> Sampler:
        """`at`, where preparing more pays off over many evaluations."""
        return self.at(t)

    def check(self, nodes: Array) -> None:  # noqa: B027  (most methods take any rates)
        """Raise OutOfDomain if the method cannot take these nodes."""

    def moves_for(self, nodes: Array, zero_moves: Array) -> Array:
        """The moves of the nodes that come nearest to these small moves of the zero rates at `times`."""
        return self.nodes_for(zero_moves)

    def nodes_for(self, zeros: Array) -> Array:
        """The nodes that pass through, or best fit, these zero rates at `times`."""
        if self.penalty is None:
            return zeros
        size = self.penalty.shape[1]
        design = self.at(self.times).y(np.eye(size)) / self.times
        return (
            zeros @ np.linalg.pinv(np.vstack([design.T, self.penalty]), rcond=1e-14)[:, : len(self.times)].T
        )
