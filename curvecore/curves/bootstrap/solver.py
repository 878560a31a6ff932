"""Newton's method for a curve that reprices, and Gauss–Newton for one that is fitted."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.errors import SolveError
from curvecore.curves.bootstrap.calibration import Calibration
from curvecore.curves.bootstrap.equations import Equations, Repricing
from curvecore.curves.bootstrap.fitting import Fit, Unsolved, fitted
from curvecore.curves.bootstrap.guess import first_guess
from curvecore.interpolation.formula import Formula
from curvecore.interpolation.methods import RAW
from curvecore.interpolation.scheme import OutOfDomain

# Errors in rate. The solver aims for TARGET, tries no other way once it is within CONVERGED, and reports a
# failure if it ends beyond REPRICES.
TARGET, CONVERGED, REPRICES = 2e-14, 1e-12, 1e-10

# `raw` can stop a digit short: the last one matters only to methods that ask whether two forwards are equal.
_RAW_TARGET = 1e-13
# A `raw` curve this close to the quotes is a good enough start for any other method.
_GOOD_GUESS = 5e-4
# A Jacobian is used again while each step cuts the residual to this share.
_GOOD_SHRINK = 0.01
# The first guess is made from the quotes rounded to this.
_ROUNDING = 2 * BP
_MOST_STEPS = 40
_MOST_HALVINGS = 12


class Solution(NamedTuple):
    nodes: Array
    steps: int = 0


class _Problem(NamedTuple):
    """`used` picks the quotes that must be met."""

    equations: Equations
    rates: Array
    used: Array | slice

    def residual(self, nodes: Array) -> tuple[Repricing, Array]:
        repricing = self.equations.reprice(nodes)
        return repricing, (repricing.implied - self.rates)[self.used]

    def jacobian(self, nodes: Array, repricing: Repricing) -> Array:
        return self.equations.jacobian(nodes, repricing)[self.used]


class _Attempt(NamedTuple):
    """`error` is the largest residual."""

    error: float
    nodes: Array
    residual: Array
    steps: int

    @classmethod
    def at(cls, nodes: Array, residual: Array, steps: int) -> _Attempt:
        error = float(np.abs(residual).max())
        return cls(error=np.inf if math.isnan(error) else error, nodes=nodes, residual=residual, steps=steps)


def _better(first: _Attempt, second: _Attempt) -> _Attempt:
    return second if second.error < first.error else first


class _Opening(NamedTuple):
    """A first guess at the `raw` nodes, the rates that it implies, and the inverse Jacobian there."""

    nodes: Array
    implied: Array
    inverse: Array


@lru_cache(maxsize=64)
def _opening(calibration: Calibration, rates: bytes) -> _Opening | None:
    equations = Equations(calibration, calibration.raw, None, ())
    nodes = first_guess(np.frombuffer(rates), calibration.times, calibration.convention)
    repricing = equations.reprice(nodes)
    try:
        return _Opening(nodes, repricing.implied, np.linalg.inv(equations.jacobian(nodes, repricing)))
    except np.linalg.LinAlgError:
        return None


def _newton(problem: _Problem, nodes: Array, target: float, inverse: Array | None = None) -> _Attempt:
    """Halve each step until the residual falls. A Jacobian is used again while it still works well."""
    repricing, residual = problem.residual(nodes)
    norm, steps = math.sqrt(residual.dot(residual)), int(inverse is not None)
    while steps < _MOST_STEPS and norm > target:
        fresh = inverse is None
        if inverse is None:
            try:
                inverse = np.linalg.inv(problem.jacobian(nodes, repricing))
            except np.linalg.LinAlgError:
                break
        step = inverse.dot(residual)
        for _ in range(_MOST_HALVINGS if fresh and norm > CONVERGED else 1):
            moved = nodes - step
            moved_repricing, moved_residual = problem.residual(moved)
            moved_norm = math.sqrt(moved_residual.dot(moved_residual))
            if moved_norm < norm:
                break
            step = step / 2
        else:
            if fresh or norm <= CONVERGED:
                break
            inverse = None
            continue
        shrink = moved_norm / norm
        nodes, repricing, residual, norm, steps = (
            moved,
            moved_repricing,
            moved_residual,
            moved_norm,
            steps + 1,
        )
        if shrink > _GOOD_SHRINK:
            inverse = None
        elif norm <= REPRICES and norm * shrink <= target:
            # The curve already reprices, so the last polish needs no check.
            return _Attempt(
                error=norm * shrink, nodes=nodes - inverse.dot(residual), residual=residual, steps=steps + 1
            )
    return _Attempt.at(nodes, residual, steps)


def _with_fixed_jacobian(problem: _Problem, raw: _Problem, start: Array) -> _Attempt:
    """Slower than Newton's method, but it crosses the kinks at which that can stall."""
    inverse = np.linalg.pinv(np.nan_to_num(raw.jacobian(start, raw.residual(start)[0]), posinf=0, neginf=0))
    best = latest = _Attempt.at(start, problem.residual(start)[1], 0)
    while latest.steps < min(200, best.steps + 20) and TARGET < latest.error < 1:
        nodes = latest.nodes - inverse @ latest.residual
        latest = _Attempt.at(nodes, problem.residual(nodes)[1], latest.steps + 1)
        best = _better(best, latest)
    return best


def _quick_raw(problem: _Problem) -> _Attempt | None:
    """Start from the quotes rounded, so that ticks share the costly part and yet none depends on the last."""
    equations, rates = problem.equations, problem.rates
    if not equations.calibration.is_raw or equations.overlay is not None or equations.parent_y:
        return None
    opening = _opening(equations.calibration, (np.rint(rates / _ROUNDING) * _ROUNDING).tobytes())
    if opening is None:
        return None
    nodes = opening.nodes + opening.inverse.dot(rates - opening.implied)
    attempt = _newton(problem, nodes, _RAW_TARGET, opening.inverse)
    return attempt if attempt.error <= CONVERGED else None


def _raw(problem: _Problem, guess: Array) -> _Attempt:
    attempt = _newton(problem, guess, _RAW_TARGET)
    return attempt if attempt.error <= CONVERGED else _better(attempt, _newton(problem, 0 * guess, TARGET))


def _bootstrap(problem: _Problem, raw: _Problem, guess: Array) -> _Attempt:
    """Start from the `raw` curve: first a rough one, and if that fails, the exact one."""
    start = _newton(raw, guess, _GOOD_GUESS)
    best = _newton(problem, start.nodes, TARGET)
    if best.error > CONVERGED:
        start = _raw(raw, guess)
        problem.equations.interpolator.scheme.check(start.nodes)
        best = _better(best, _newton(problem, start.nodes, TARGET))
    if best.error > CONVERGED:
        best = _better(best, _newton(problem, _with_fixed_jacobian(problem, raw, start.nodes).nodes, TARGET))
    return best._replace(steps=start.steps + best.steps)


def _fit(problem: _Problem, anchor: Array, start: Array | None) -> _Attempt:
    """Least squared quote errors, plus the scheme's penalty on the distance from `anchor`."""
    from scipy.linalg import lstsq

    penalty = problem.equations.interpolator.scheme.penalty
    weights = problem.equations.calibration.weights[problem.used]
    if penalty is None:
        penalty = np.zeros((0, len(anchor)))

    def misfit(nodes: Array) -> tuple[Repricing, Array]:
        repricing, residual = problem.residual(nodes)
        return repricing, np.concatenate([weights * residual, penalty @ (nodes - anchor)])

    nodes, last_gain = anchor if start is None else start, np.inf
    repricing, errors = misfit(nodes)
    for steps in range(_MOST_STEPS):
        design = np.vstack([weights[:, None] * problem.jacobian(nodes, repricing), penalty])
        if not np.isfinite(design.sum() + errors.sum()):
            break
        step = lstsq(design, errors, cond=1e-13, check_finite=False, lapack_driver="gelsy")[0]
        gain = np.abs(design @ step).max()
        if gain <= TARGET or last_gain <= gain <= REPRICES:
            return _Attempt(error=0.0, nodes=nodes - step, residual=errors, steps=steps)
        for _ in range(30):
            repricing, moved_errors = misfit(nodes - step)
            # Near the minimum the sum of squares is too flat to judge a step by.
            if gain < 1e-7 or moved_errors @ moved_errors < errors @ errors:
                break
            step = step / 2
        nodes, errors, last_gain = nodes - step, moved_errors, gain
    return _Attempt(error=np.inf, nodes=nodes, residual=problem.residual(nodes)[1], steps=_MOST_STEPS)


def _fit_formula(
    problem: _Problem, scheme: Formula, anchor: Array | None, level: float, start: Array | None
) -> Solution:
    calibration, weights = problem.equations.calibration, np.zeros(len(problem.rates))
    weights[problem.used] = calibration.weights[problem.used]
    try:
        nodes, steps = fitted(Fit(problem.equations, scheme, problem.rates, weights, anchor), level, start)
    except Unsolved as last:
        raise _no_solution(calibration, np.flatnonzero(weights), problem.residual(last.nodes)[1]) from None
    scheme.check(nodes)
    return Solution(nodes, steps)


def solve(
    equations: Equations,
    rates: Array,
    anchor: Array | None = None,
    *,
    without: int | None = None,
    start: Array | None = None,
    kept: Array | None = None,
) -> Solution:
    """The nodes for these rates, from `start` if that works, or else from the rates alone.

    `anchor` is what a fit is smoothed towards. `without` is a quote that has no node and need not be met.
    `kept` marks the quotes that a fit heeds, where it has outliers.
    """
    calibration = equations.calibration
    used: Array | slice = slice(None) if without is None else np.delete(np.arange(len(rates)), without)
    if kept is not None:
        used = np.intersect1d(np.arange(len(rates))[used], np.flatnonzero(kept))
    problem, scheme = _Problem(equations, rates, used), equations.interpolator.scheme
    with np.errstate(all="ignore"):
        if start is None and without is None and (quick := _quick_raw(problem)):
            return Solution(quick.nodes, quick.steps)
        guess = first_guess(rates, calibration.times, calibration.convention)[used]
        if calibration.method.is_fit:
            level = float(np.median(guess if calibration.convention.style == "fx" else rates))
            if isinstance(scheme, Formula):
                return _fit_formula(problem, scheme, anchor, level, start)
            size = len(scheme.times) if scheme.penalty is None else scheme.penalty.shape[1]
            # A flat curve costs no penalty, so as the anchor it only starts the search and biases nothing.
            attempt = _fit(problem, np.full(size, level) if anchor is None else anchor, start)
        elif start is not None and (near := _newton(problem, start, TARGET)).error <= CONVERGED:
            attempt = near
        elif calibration.is_raw:
            attempt = _raw(problem, guess)
        else:
            on_raw = calibration.raw if without is None else calibration.bind(RAW, without)
            raw = problem._replace(equations=equations._replace(interpolator=on_raw))
            try:
                attempt = _bootstrap(problem, raw, guess)
            except OutOfDomain as error:
                raise SolveError(
                    f"{calibration.quotes[np.arange(len(rates))[used][error.node]].place}: {error}"
                ) from None
    if attempt.error > REPRICES:
        raise _no_solution(calibration, np.arange(len(rates))[used], attempt.residual)
    return Solution(attempt.nodes, attempt.steps)


def _no_solution(calibration: Calibration, used: Array, residual: Array) -> SolveError:
    worst = int(np.nan_to_num(np.abs(residual), nan=np.inf).argmax())
    miss = abs(residual[worst]) / BP
    by = f", and the closest misses this one by {miss:.3g} bp" if miss < 1e6 else ""
    remedy = "check it and its neighbours" + ("" if calibration.is_raw else ", or try the raw method")
    return SolveError(
        f"{calibration.quotes[used[worst]].place}: no {calibration.method.name} curve was found that "
        f"{'fits' if calibration.method.is_formula else 'reprices'} the quotes{by}; {remedy}"
    )
