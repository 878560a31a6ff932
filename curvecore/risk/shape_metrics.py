"""Hagan and West's questions about a method's forwards: are they positive, continuous, local and stable?"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.curves.curve import Curve
from curvecore.dates.serials import YEAR

# Points across an interval, crowded towards its ends, which stand for the one-sided limits.
_ACROSS = np.union1d(np.linspace(0, 1, 61), [0.001, 0.004, 0.012, 0.988, 0.996, 0.999])
_INSIDE = 1e-9
_EVEN = np.linspace(0, 1, 65)


class Forwards(NamedTuple):
    """Rates are decimals, and times years. A time is NaN where there is nothing to report."""

    lowest: float
    first_negative: float
    inputs_positive: bool
    largest_jump: float
    jump_time: float
    largest_daily_move: float
    overshoot: float
    roughness: float


class Stability(NamedTuple):
    width: int
    zero_mean: float
    zero_max: float
    forward_mean: float
    forward_max: float
    delta_gap: float
    gap_time: float


def _samples(edges: Array, across: Array = _ACROSS) -> Array:
    """A row of times for each interval."""
    return edges[:-1, None] + _INSIDE + (np.diff(edges)[:, None] - 2 * _INSIDE) * across


def _by_interval(curve: Curve, times: Array) -> Array:
    return curve.forward(times.ravel()).reshape(times.shape)


def forwards(curve: Curve) -> Forwards:
    edges = np.append(0.0, curve.scheme.times)
    discrete = np.diff(curve.y(edges)) / np.diff(edges)
    breaks = np.unique(np.clip(np.append(curve.knots, edges), 0, edges[-1]))
    breaks = breaks[np.diff(breaks, prepend=-1) > 10 * _INSIDE]
    times = np.sort(np.concatenate([_samples(breaks).ravel(), np.arange(edges[-1] * YEAR) / YEAR]))
    sampled = curve.forward(times)
    negative = times[sampled < -1e-14]

    joins = breaks[1:-1]
    # Extrapolating each side to the knot keeps a steep but continuous forward from reading as a jump.
    near = curve.forward((joins[:, None] + _INSIDE * np.array([-2, -1, 1, 2])).ravel()).reshape(-1, 4)
    jumps = np.append(np.abs(near @ [1, -2, 2, -1]), 0.0)
    jumps[jumps < 1e-11] = 0.0
    daily = np.abs(np.diff(curve.forward(np.arange(edges[-1] * YEAR + 1e-6) / YEAR)))

    inside = _by_interval(curve, _samples(edges))
    wiggle = (np.abs(np.diff(inside)).sum(axis=1) - np.abs(inside[:, -1] - inside[:, 0])) / 2
    trend = np.diff(discrete)
    monotone = (trend[:-1] * trend[1:] > 0) & (np.minimum(np.abs(trend[:-1]), np.abs(trend[1:])) > 1e-13)

    spacing = np.diff(breaks) / (len(_EVEN) - 1)
    bend = np.diff(_by_interval(curve, _samples(breaks, _EVEN)), 2) / spacing[:, None] ** 2
    bend = np.column_stack([2 * bend[:, 0] - bend[:, 1], bend, 2 * bend[:, -1] - bend[:, -2]]) ** 2
    return Forwards(
        lowest=sampled.min(),
        first_negative=negative[0] if len(negative) else np.nan,
        inputs_positive=bool((discrete > 0).all()),
        largest_jump=jumps.max(),
        jump_time=joins[jumps.argmax()] if jumps.any() else np.nan,
        largest_daily_move=daily.max(initial=0.0),
        overshoot=wiggle[1:-1][monotone].max(initial=0.0),
        roughness=((bend[:, 1:] + bend[:, :-1]).sum(axis=1) * spacing / 2).sum(),
    )


def stability(curve: Curve) -> Stability:
    """The response to one basis point, up and down, on each node's zero rate and discrete forward.

    A bump that takes the method outside its domain is passed over.
    """
    scheme, nodes = curve.scheme, curve.nodes
    knots, count = scheme.times, len(scheme.times)
    edges = np.append(0.0, knots)
    times = _samples(edges).ravel()
    sampler = scheme.at(times)
    on_zeros = scheme.moves_for(nodes, BP * np.eye(count))
    on_forwards = scheme.moves_for(nodes, BP * np.triu(np.diff(edges)[:, None] / knots))
    base_y, base_forward = sampler.y(nodes), sampler.forward(nodes)
    middles = np.arange(count) * len(_ACROSS) + len(_ACROSS) // 2

    zero, forward, width, slopes = np.zeros(count), np.zeros(count), 0, []
    with np.errstate(all="ignore"):
        for sign in (1,) if scheme.linear else (1, -1):
            zero_moves = (sampler.y(nodes + sign * on_zeros) - base_y) / times / (sign * BP)
            slopes.append(zero_moves[:, middles])
            zero = np.fmax(zero, np.abs(zero_moves).max(axis=1))
            forward = np.fmax(
                forward, np.abs(sampler.forward(nodes + sign * on_forwards) - base_forward).max(axis=1) / BP
            )
            moved = np.abs(sampler.forward(nodes + sign * on_zeros) - base_forward) > 1e-4 * BP
            reached = moved.reshape(count, count, -1).any(axis=2)
            spans = count - reached[:, ::-1].argmax(axis=1) - reached.argmax(axis=1)
            width = max(width, int((spans * reached.any(axis=1)).max()))
    gaps = np.nansum(np.abs(slopes[0] - slopes[-1]), axis=0)
    return Stability(
        width=width,
        zero_mean=zero.mean(),
        zero_max=zero.max(),
        forward_mean=forward.mean(),
        forward_max=forward.max(),
        delta_gap=gaps.max(),
        gap_time=times[middles][gaps.argmax()],
    )
