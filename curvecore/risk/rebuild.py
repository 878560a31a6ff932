"""Markets solved again after their quotes have moved: one at a time, or many together."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.errors import located
from curvecore.curves.bootstrap.batches import solve_together
from curvecore.curves.bootstrap.equations import Equations
from curvecore.curves.bootstrap.solver import solve
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.pricing.positions import CurveGrid, parent_grids

_CELLS_AT_ONCE = 200_000
# Up to this move a fit stays with its own minimum, so that a ladder does not leap to another Svensson curve.
_NEARBY = 1.001 * BP


def rebuilt(market: Market, moves: Array, description: str = "") -> Market:
    """The market solved again, with `moves` added to its quotes."""
    successors: dict[Curve, Curve] = {}
    for curve, quotes in market.quote_slices.items():
        if moves[quotes].any() or any(parent in successors for parent in curve.parents.values()):
            moved = curve.successor(successors, rates=curve.rates + moves[quotes])
            # Start a shifted or rolled curve from its own nodes, as a guess from its quotes ignores the
            # overlay. Start any other from its quotes, so that it equals a fresh build.
            successors[curve] = moved.solved(curve.nodes if curve.shifts else None)
    return market.moved(successors, description)


class Rebuilds:
    """The market rebuilt for each row of `moves`. `name` says what a row is, should it have no solution."""

    def __init__(self, market: Market, moves: Array, name: Callable[[int], str]) -> None:
        self.size, self._market, self._name = len(moves), market, name
        self._is_nearby = np.abs(moves).max(axis=1, initial=0.0) <= _NEARBY
        self._rates: dict[Curve, Array] = {}
        self._nodes: dict[Curve, Array] = {}
        for curve, quotes in market.quote_slices.items():
            self._rates[curve] = curve.rates + moves[:, quotes]
            self._nodes[curve] = np.tile(curve.nodes, (self.size, 1))
            touched = moves[:, quotes].any(axis=1)
            for parent in curve.parents.values():
                touched |= (self._nodes[parent] != parent.nodes).any(axis=1)
            rows = np.flatnonzero(touched)
            at_once = max(1, _CELLS_AT_ONCE // len(curve.calibration.whole.instruments.kernel.cash))
            for first in range(0, len(rows), at_once):
                self._solve(curve, rows[first : first + at_once])

    @classmethod
    def one_quote_each(cls, market: Market, size: float) -> Rebuilds:
        quotes = market.quotes
        return cls(
            market,
            size * np.eye(len(quotes)),
            lambda row: f"with {quotes[row].place} moved {size / BP:+g} bp",
        )

    def y(self, grid: CurveGrid, base: Array, chosen: slice) -> Array:
        return grid.y(self._nodes[grid.curve][chosen])

    def markets(self) -> Iterator[Market]:
        for row in range(self.size):
            successors: dict[Curve, Curve] = {}
            for curve in self._market.curves:
                rates, nodes = self._rates[curve][row], self._nodes[curve][row]
                successors[curve] = curve.successor(successors, rates=rates, nodes=nodes)
            yield self._market.moved(successors)

    def _solve(self, curve: Curve, rows: Array) -> None:
        whole, rates = curve.completed, curve.all_rates(self._rates[curve][rows])
        parent_y = [grid.y(self._nodes[grid.curve][rows]) for grid in parent_grids(whole).values()]
        equations, searches = whole.equations._replace(parent_y=parent_y), curve.calibration.method.is_formula
        unsolved = np.arange(len(rows))
        if not curve.calibration.method.is_fit:
            self._nodes[curve][rows], unsolved = _from_base(whole, equations, rates)
        for i in unsolved:
            with located(self._name(rows[i])):
                alone = equations._replace(parent_y=[y[i] for y in parent_y])
                start = None if searches and not self._is_nearby[rows[i]] else curve.nodes
                solution = solve(alone, rates[i], curve.anchor, start=start, kept=whole.kept)
                self._nodes[curve][rows[i]] = solution.nodes


def _from_base(curve: Curve, equations: Equations, rates: Array) -> tuple[Array, Array]:
    """Step all rows together with the base curve's Jacobian. Also gives the rows that did not converge."""
    inverse = np.linalg.inv(curve.equations.jacobian(curve.nodes, curve.repricing))
    nodes = curve.nodes + (rates - curve.rates) @ inverse.T

    def residuals(trial: Array, rows: Array) -> Array:
        own = equations._replace(parent_y=[y[rows] for y in equations.parent_y])
        return own.reprice(trial).implied - rates[rows]

    return nodes, solve_together(residuals, nodes, inverse)
