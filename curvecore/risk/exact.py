"""Exact risk to the quotes: a gradient by the nodes, carried through the bootstrap's own Jacobian."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.errors import SolveError
from curvecore.curves.bootstrap.calibration import LIVE_WEIGHT
from curvecore.curves.bootstrap.fitting import Fit
from curvecore.curves.bootstrap.solver import CONVERGED
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.interpolation.formula import Formula
from curvecore.interpolation.kernels import KernelSum
from curvecore.interpolation.ridge import Ridge
from curvecore.interpolation.scheme import Sensitivity
from curvecore.pricing.positions import Positions, parent_grids

_DIFFERENCE_STEP = 1e-5
_LARGEST_RESPONSE = 1e7
_MET = 1e-8
_MOST_ROUNDS, _SETTLED = 12, 1e-9


# Every book in a market needs the same responses, so they are kept for as long as the market lives.
_responses: WeakKeyDictionary[Market, dict[Curve, Array]] = WeakKeyDictionary()


def node_responses(market: Market) -> dict[Curve, Array]:
    """For each curve, ∂nodes/∂quotes, with a column for every quote of the market.

    This is the chain rule in build order: a curve's response takes in those of its parents.
    """
    responses = _responses.get(market)
    if responses is None:
        responses, count = {}, sum(len(curve.rates) for curve in market.curves)
        for curve, quotes in market.quote_slices.items():
            moves = np.eye(len(curve.rates), count, quotes.start)
            if curve.calibration.filled:
                moves = curve.calibration.spread @ moves
            responses[curve] = _response(curve.completed, moves, responses)
        _responses[market] = responses
    return responses


def _response(curve: Curve, moves: Array, responses: dict[Curve, Array]) -> Array:
    """`moves` is how the curve's own quotes move. Its nodes must also undo what a parent does to them."""
    equations, parents = curve.equations, []
    for name, grid in parent_grids(curve).items():
        sensitivity, response = grid.sampler.sensitivity(grid.curve.nodes), responses[grid.curve]
        moves = moves - equations.by_nodes_of(name, sensitivity, curve.repricing) @ response
        parents.append((sensitivity, response))
    jacobian = equations.jacobian(curve.nodes, curve.repricing)
    if curve.calibration.method.is_fit:
        parent_moves = [each.dense() @ response for each, response in parents]
        if isinstance(curve.scheme, Formula):
            return _formula_response(curve, curve.scheme, moves, parent_moves)
        return _spline_response(curve, jacobian, moves, parent_moves)
    with suppress(np.linalg.LinAlgError):
        response = np.linalg.solve(jacobian, moves)
        if np.abs(response).max() < _LARGEST_RESPONSE:
            return response
    place = curve.calibration.quotes[most_redundant(jacobian)[0]].place
    raise SolveError(
        f"{place}: the other quotes of {curve.name} imply this one, so its risk is undefined; remove it"
    )


def most_redundant(jacobian: Array) -> tuple[int, float]:
    """The quote that the others come nearest to implying, and how far the nodes then move per unit of it."""
    left, sizes, _ = np.linalg.svd(jacobian)
    return int(np.abs(left[:, -1]).argmax()), 1 / max(sizes[-1], 1e-300)


def _weights(curve: Curve) -> Array:
    return curve.calibration.weights * (1.0 if curve.kept is None else curve.kept)


def _with_live_pulls(curve: Curve, jacobian: Array, pulls: Array, by_costs: Array) -> Array:
    """`pulls` are the errors times their squared weights, and `jacobian` is weighted.

    A live quote that is met has an error near rounding, so its pull is found as what balances the rest.
    """
    weights = curve.calibration.weights
    is_live = weights == LIVE_WEIGHT
    if (
        not curve.calibration.guessed
        or not is_live.any()
        or np.abs(pulls[is_live]).max() > _MET * LIVE_WEIGHT**2
    ):
        return pulls
    rest, pulls = pulls[~is_live] @ jacobian[~is_live] + by_costs, pulls.copy()
    pulls[is_live] = np.linalg.lstsq(jacobian[is_live].T / LIVE_WEIGHT, -rest, rcond=None)[0]
    return pulls


def _spline_response(curve: Curve, jacobian: Array, moves: Array, parent_moves: list[Array]) -> Array:
    penalty, errors = curve.scheme.penalty, curve.repricing.implied - curve.rates
    weights = _weights(curve)
    jacobian, moves, errors = weights[:, None] * jacobian, weights[:, None] * moves, weights**2 * errors
    inverse = np.linalg.pinv(jacobian if penalty is None else np.vstack([jacobian, penalty]), rcond=1e-13)
    response = inverse[:, : len(moves)] @ moves
    if np.abs(errors).max() <= CONVERGED:
        return response
    if penalty is not None:
        offset = curve.nodes if curve.anchor is None else curve.nodes - curve.anchor
        errors = _with_live_pulls(curve, jacobian, errors, penalty.T @ (penalty @ offset))
    steps = np.full(len(curve.nodes), _DIFFERENCE_STEP)
    return _bent(curve, response, errors, partial(np.matmul, inverse @ inverse.T), parent_moves, steps)


def _near_minimum(curve: Curve, scheme: Formula) -> tuple[Ridge, Array]:
    """The fit made linear, and its errors times their squared weights.

    Even errors too small to see count here, since they are weighed against costs that are as small.
    """
    weights = _weights(curve)
    fit, nodes = Fit(curve.equations, scheme, curve.rates, weights, curve.anchor), curve.nodes
    repricing, errors = fit.errors(nodes)
    jacobian = fit.jacobian(nodes, repricing)
    ridge = Ridge(jacobian, fit.costs)
    errors = weights * ridge.misses(jacobian @ (nodes - fit.centre) - errors)
    return ridge, _with_live_pulls(curve, jacobian, errors, fit.costs**2 * (nodes - fit.centre))


def _formula_response(curve: Curve, scheme: Formula, moves: Array, parent_moves: list[Array]) -> Array:
    (ridge, errors), nodes = _near_minimum(curve, scheme), curve.nodes
    response = ridge.gain @ (_weights(curve)[:, None] * moves)
    reach = np.abs(curve.calibration.interpolator.sampler.sensitivity(nodes).dense()).max(axis=0)
    steps = 10 * _DIFFERENCE_STEP / np.maximum(reach, 1.0)
    return _bent(curve, response, errors, ridge.divide, parent_moves, steps)


def _bent(
    curve: Curve,
    response: Array,
    errors: Array,
    divide: Callable[[Array], Array],
    parent_moves: list[Array],
    steps: Array,
) -> Array:
    """∂nodes/∂quotes for a least-squares fit, by differentiating its condition for a minimum.

    `response` is what that would be if the fit met its quotes, and `divide` applies the inverse of its
    normal equations. Errors add a term errors·∂Jacobian, which `bend` finds by central differences.
    """
    equations = curve.equations

    def bend(node_move: Array | float, y_moves: list[Array], size: float) -> Array:
        def gradient(step: float) -> Array:
            parent_y = [y + step * move for y, move in zip(equations.parent_y, y_moves, strict=True)]
            return equations._replace(parent_y=parent_y).gradient(curve.nodes + step * node_move, errors)

        return (gradient(size) - gradient(-size)) / (2 * size)

    by_parents = np.zeros_like(response)
    for quote in np.flatnonzero(np.any([move.any(axis=0) for move in parent_moves], axis=0)):
        by_parents[:, quote] = bend(0.0, [move[:, quote] for move in parent_moves], _DIFFERENCE_STEP)
    identity, still = np.eye(len(curve.nodes)), [0 * y for y in equations.parent_y]
    by_nodes = np.array([bend(unit, still, step) for unit, step in zip(identity, steps, strict=True)]).T
    return np.linalg.solve(identity + divide(by_nodes), response - divide(by_parents))


def exact_deltas(positions: Positions, market: Market, *, by_deal: bool = False) -> Array:
    """The change in value per basis point of each quote: in total, or with a column for each deal."""
    kernel, responses = positions.kernel, node_responses(market)
    by_point = positions.gradient()
    deltas = np.zeros(1)
    for name, grid in positions.grids.items():
        sensitivity = grid.sampler.sensitivity(grid.curve.nodes)
        if by_deal:
            lookups = kernel.lookups(name)
            slopes = positions.slopes[lookups.positions]
            by_node = sensitivity.gradients(lookups.owner, lookups.point, slopes, len(positions.size))
            if name in kernel.daily:
                by_node += _daily_by_node(positions, name, sensitivity)
        else:
            by_node = sensitivity.pull(by_point[kernel.slices[name]])
        deltas = deltas + by_node @ responses[grid.curve]
    return BP * deltas.T


def deltas_once(positions: Positions, market: Market) -> Array:
    """`exact_deltas`, for a market that is asked nothing else.

    A lone kernel fit's response takes a difference for each of its many nodes. Carrying the one gradient
    back through the same equations takes a few in all.
    """
    curve = market.main
    if len(market.curves) > 1 or curve.calibration.filled or not isinstance(curve.scheme, KernelSum):
        return exact_deltas(positions, market)
    ((name, grid),) = positions.grids.items()
    gradient = grid.sampler.sensitivity(curve.nodes).pull(positions.gradient()[positions.kernel.slices[name]])
    (ridge, errors), equations = _near_minimum(curve, curve.scheme), curve.equations
    sensitivity, to_quotes = (
        equations.interpolator.sampler.sensitivity(curve.nodes),
        ridge.gain * _weights(curve),
    )
    pull, deltas = gradient, gradient @ to_quotes
    for _ in range(_MOST_ROUNDS if gradient.any() else 0):
        way = ridge.divide(pull[:, None])[:, 0]
        step = _DIFFERENCE_STEP / np.abs(sensitivity.along(way)).max()
        up, down = (equations.gradient(curve.nodes + each * way, errors) for each in (step, -step))
        pull = gradient - (up - down) / (2 * step)
        before, deltas = deltas, pull @ to_quotes
        if np.abs(deltas - before).max() <= _SETTLED * np.abs(deltas).max():
            return BP * deltas
    return exact_deltas(positions, market)


def _daily_by_node(positions: Positions, curve: str, sensitivity: Sensitivity) -> Array:
    """A node at a time, since a matrix of days by deals would be far too large."""
    y_move, columns = np.zeros(positions.kernel.point_count), []
    for unit in np.eye(sensitivity.basis.shape[1]):
        y_move[positions.kernel.slices[curve]] = sensitivity.along(unit)
        columns.append(positions.daily_changes(y_move))
    return np.column_stack(columns)


def dv01(positions: Positions, market: Market) -> Array:
    """Each deal's change in value per basis point on all outright quotes."""
    kernel, responses, move = positions.kernel, node_responses(market), BP * market.outright
    y_move = np.concatenate(
        [
            grid.sampler.sensitivity(grid.curve.nodes).along(responses[grid.curve] @ move)
            for grid in positions.grids.values()
        ]
    )
    return kernel.by_deal(positions.slopes * y_move.take(kernel.points)) + positions.daily_changes(y_move)


def zero_jacobian(market: Market) -> Array:
    """∂(zero rate at each quote's node)/∂quotes."""
    rows = []
    for curve, response in node_responses(market).items():
        # Spot's node is the log of its rate.
        times = curve.calibration.times
        rows.append(curve.scheme.at(times).sensitivity(curve.nodes).dense() @ response / times[:, None])
    return np.vstack(rows)


class Leverage(NamedTuple):
    size: float
    quote: int
    time: float


def forward_leverage(curve: Curve) -> Leverage:
    """The largest move of the mean forward between two knots, per unit move of one of the curve's quotes."""
    knots = np.union1d(0.0, curve.scheme.knots)
    whole = curve.completed
    inverse = np.linalg.pinv(whole.equations.jacobian(curve.nodes, whole.repricing))
    if curve.calibration.filled:
        inverse = inverse @ curve.calibration.spread
    moves = np.diff(curve.scheme.at(knots).sensitivity(curve.nodes).dense() @ inverse, axis=0)
    sizes = np.abs(moves) / np.maximum(np.diff(knots), 1e-6)[:, None]
    interval, quote = divmod(int(sizes.argmax()), len(curve.rates))
    return Leverage(size=sizes[interval, quote], quote=quote, time=knots[interval])
