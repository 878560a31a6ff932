"""Fits of a formula to the quotes: Gauss–Newton for a sum of kernels, and a search for Svensson's τs."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from curvecore.basics.arrays import Array
from curvecore.curves.bootstrap.equations import Equations, Repricing
from curvecore.interpolation.formula import Formula
from curvecore.interpolation.ridge import ridge_step
from curvecore.interpolation.scheme import Sensitivity
from curvecore.interpolation.svensson import Svensson
from curvecore.interpolation.tau_search import TauSearch

_MOST_STEPS = 80
# Moves of the zero rates. The fit stops at the first, or below the second once rounding halts its progress.
_TARGET, _CLOSE = 1e-14, 1e-9
# A step may add this to the sum of squares, or a fit that reprices could not slide to a smoother one.
_SLACK = 1e-8
# Svensson's zero rates are so smooth in ln(t + _ORIGIN) that this many of them give the rest to 1e-13.
_SITES, _ORIGIN = 80, 0.05
# The weight of live quotes makes the valleys too narrow to search, so it is raised by these steps.
_WEIGHT_CAPS = (30.0, 200.0, 1500.0)


class Fit(NamedTuple):
    """Each quote's error counts by its `weight`. `anchor` replaces the scheme's centre."""

    equations: Equations
    scheme: Formula
    rates: Array
    weights: Array
    anchor: Array | None

    @property
    def centre(self) -> Array:
        return self.scheme.centre if self.anchor is None else self.anchor

    @property
    def costs(self) -> Array:
        return self.scheme.costs(int(np.count_nonzero(self.weights)), anchored=self.anchor is not None)

    def errors(self, nodes: Array) -> tuple[Repricing, Array]:
        repricing = self.equations.reprice(nodes)
        return repricing, self.weights * (repricing.implied - self.rates)

    def jacobian(self, nodes: Array, repricing: Repricing) -> Array:
        return self.weights[:, None] * self.equations.jacobian(nodes, repricing)


class Unsolved(Exception):
    """`nodes` are the last that were tried."""

    def __init__(self, nodes: Array) -> None:
        self.nodes = nodes


def fitted(fit: Fit, level: float, start: Array | None) -> tuple[Array, int]:
    """The nodes, and the steps taken. With no start or anchor it begins from a flat curve at `level`."""
    scheme, start = fit.scheme, fit.anchor if start is None else start
    if isinstance(scheme, Svensson):
        return _svensson(fit, scheme, level, start)
    if start is None:
        start = scheme.nodes_for(np.full(len(scheme.times), level))
        if not np.isfinite(fit.equations.interpolator.sampler.y(start)).all():
            start = scheme.centre
    return _settled(fit, _GaussNewton(fit, start), start)


def _svensson(fit: Fit, scheme: Svensson, level: float, start: Array | None) -> tuple[Array, int]:
    calibration = fit.equations.calibration
    sites = _sites(calibration.own_times)
    if start is None:
        caps = _WEIGHT_CAPS if calibration.guessed else (np.inf,)
        eased = [fit._replace(weights=np.minimum(fit.weights, cap)) for cap in caps]
        # The quotes are linear in Y only near the curve, so the search waits until it is near.
        start = np.append(level, scheme.centre[1:])
        for way in (TauSearch.roughly, TauSearch.roughly, TauSearch.best):
            start = way(_tau_search(eased[0], scheme, *sites, start))
        for each in eased[1:]:
            start = _tau_search(each, scheme, *sites, start).nearest(start)
    return _settled(fit, lambda nodes: _tau_search(fit, scheme, *sites, nodes).nearest(nodes), start)


def _settled(fit: Fit, improved: Callable[[Array], Array], nodes: Array) -> tuple[Array, int]:
    sampler, times = fit.equations.interpolator.sampler, np.maximum(fit.equations.calibration.own_times, 1.0)
    y, last_move = sampler.y(nodes), np.inf
    for steps in range(1, _MOST_STEPS):
        nodes, before = improved(nodes), y
        y = sampler.y(nodes)
        move = np.abs((y - before) / times).max()
        if move <= _TARGET or last_move <= move <= _CLOSE:
            return nodes, steps
        last_move = move
    raise Unsolved(nodes)


class _GaussNewton:
    """Each call is a step on from the last."""

    def __init__(self, fit: Fit, start: Array) -> None:
        self._fit, self._costs = fit, fit.costs
        self._repricing, self._errors = fit.errors(start)

    def _total(self, nodes: Array, errors: Array) -> float:
        return float(errors @ errors + np.sum((self._costs * (nodes - self._fit.centre)) ** 2))

    def __call__(self, nodes: Array) -> Array:
        fit, allowed = self._fit, self._total(nodes, self._errors) + _SLACK
        jacobian = fit.jacobian(nodes, self._repricing)
        if np.isfinite(jacobian.sum() + allowed):
            step = ridge_step(jacobian, self._costs, self._errors, nodes - fit.centre)
            for _ in range(20):
                self._repricing, self._errors = fit.errors(nodes + step)
                if self._total(nodes + step, self._errors) < allowed:
                    return nodes + step
                step = step / 2
        raise Unsolved(nodes)


def _sites(times: Array) -> tuple[Array, Sensitivity]:
    """A few times at which Y stands for Y at all of `times`, and the derivative of the one by the other."""
    if len(times) <= _SITES:
        sites, spread = times, np.eye(len(times))
    else:
        span = np.log1p(times.max() / _ORIGIN)
        roots = np.cos(np.pi * (np.arange(_SITES) + 0.5) / _SITES)
        sites = _ORIGIN * np.expm1(span * (roots + 1) / 2)
        at_times = chebvander(2 * np.log1p(times / _ORIGIN) / span - 1, _SITES - 1)
        spread = times[:, None] * at_times @ np.linalg.inv(chebvander(roots, _SITES - 1)) / sites
    return sites, Sensitivity(np.arange(len(times))[None], np.ones((1, len(times))), spread)


def _tau_search(fit: Fit, scheme: Svensson, sites: Array, spread: Sensitivity, nodes: Array) -> TauSearch:
    """The fit with each quote taken as linear in Y near these nodes."""
    repricing, errors = fit.errors(nodes)
    design = fit.weights[:, None] * fit.equations.by_nodes_of(
        fit.equations.calibration.name, spread, repricing
    )
    target = design @ scheme.at(sites).y(nodes) - errors
    if not np.isfinite(target).all():
        raise Unsolved(nodes)
    return TauSearch(scheme.range, sites, design, target, fit.costs, fit.centre)
