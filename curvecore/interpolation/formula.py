"""What the fits that are one formula over all times have in common."""

from __future__ import annotations

from abc import abstractmethod

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.interpolation.ridge import Ridge
from curvecore.interpolation.scheme import Reader, Scheme


class Formula(Scheme):
    """Its nodes minimise the squared quote errors plus |costs·(nodes − centre)|². Y is not linear in them."""

    centre: Array

    @abstractmethod
    def costs(self, quotes: int, *, anchored: bool = False) -> Array:
        """For a fit to this many quotes. If `anchored`, a curve that is being moved is the centre."""

    @abstractmethod
    def named(self, nodes: Array) -> list[tuple[str, float]]:
        """The parameters as they are published."""

    def reader(self, nodes: Array) -> Reader:
        return _Reader(self, nodes)

    def moves_for(self, nodes: Array, zero_moves: Array) -> Array:
        design = self.at(self.times).sensitivity(nodes).dense() / self.times[:, None]
        return zero_moves @ Ridge(design, self.costs(len(self.times), anchored=True)).gain.T


class _Reader:
    def __init__(self, scheme: Scheme, nodes: Array) -> None:
        self._scheme, self._nodes = scheme, nodes

    def y(self, t: float) -> float:
        return float(self._scheme.at(np.array([t])).y(self._nodes)[0])

    def forward(self, t: float) -> float:
        return float(self._scheme.at(np.array([t])).forward(self._nodes)[0])
