"""How a term that has no quote today moves with the live ones, learned from their history.

Its mark is its last rate, plus the live terms' moves since then, interpolated in the log of time, plus a
regression for what that interpolation has missed. The regression is on the live moves and on the last miss.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import BP, Array

MOST_DAYS = 501
FEWEST_MOVES = 10
ENOUGH_DAYS = 60
# A series with no rate in this many of the last days has stopped.
RECENT_DAYS = 10

_HALF_LIFE = 75
# The prior is that each live term's coefficient is within ±1/√5, and the last miss's within ±1/√25.
_LIVE_PRIOR, _LAG_PRIOR = 5.0, 25.0
# A day counts half if its squared move and its squared miss add up to this many times their usual size.
_WILD = 13.0
_PASSES = 3
_LEAST_VARIANCE = 1e-18
# The last miss counts for no more than this many standard deviations.
_LARGEST_LAG = 4.0
# A slip is this many times the ninth decile of the latest so many moves, and at least so large.
_SLIP, _SLIP_DAYS, _LEAST_SLIP = 6.0, 120, 8 * BP


class Mark(NamedTuple):
    """A term's rate is offset + weights·live. `rows` are the days that it was learned from.

    `error` is the standard deviation of its error after one day. `misses` has, for each move from one of
    those days to the next, the part that the live terms do not explain.
    """

    offset: float
    weights: Array
    error: float
    misses: Array
    rows: Array


def interpolation(live_times: Array, time: float) -> Array:
    """Weights on the live terms, which are in order of time: linear in the log of time, and flat outside."""
    return np.array([np.interp(np.log(time), np.log(live_times), unit) for unit in np.eye(len(live_times))])


def can_lead(rates: Array) -> Array:
    """Whether each live term has enough history. One that has little would cut short that of the rest."""
    is_known = np.isfinite(rates)
    return is_known[-RECENT_DAYS:].any(axis=0) & (is_known.sum(axis=0) >= min(ENOUGH_DAYS, len(rates) / 2))


def slip_size(moves: Array) -> float:
    """Beyond this a move is out of the series' character. A few slips cannot inflate it."""
    sizes = np.sort(np.abs(moves[-_SLIP_DAYS:]))
    return max(_SLIP * float(sizes[int(0.9 * (len(sizes) - 1))]), _LEAST_SLIP)


def learn(live: Array, term: Array, prior: Array) -> Mark | None:
    """The rates have a row for each day, oldest first, and NaN for gaps. None if they are too few or old."""
    rows = np.flatnonzero(np.isfinite(term + live.sum(axis=1)))
    if len(rows) <= FEWEST_MOVES or rows[-1] < len(term) - RECENT_DAYS:
        return None
    moves = np.diff(live[rows], axis=0)
    misses = np.diff(term[rows]) - moves @ prior
    recency = 0.5 ** ((rows[-1] - rows[1:]) / _HALF_LIFE)

    def usual(squares: Array) -> float:
        return max(float(recency @ squares / recency.sum()), _LEAST_VARIANCE)

    # A slip and its undoing would teach the regression, and the lag would carry the second into the mark.
    is_sound = np.abs(misses) <= slip_size(misses)
    largest = _LARGEST_LAG * np.sqrt(usual(is_sound * misses**2))
    lags = np.append(0.0, is_sound * misses.clip(-largest, largest))
    inputs, sizes = np.column_stack([moves, lags[:-1]]), (moves**2).sum(axis=1)
    priors, errors = np.diag([*[_LIVE_PRIOR] * len(prior), _LAG_PRIOR]), misses
    for _ in range(_PASSES):
        variance = usual(is_sound * errors**2)
        wildness = sizes / usual(is_sound * sizes) + errors**2 / variance
        weighted = inputs.T * (is_sound * recency / (1 + wildness / _WILD))
        slopes = np.linalg.solve(weighted @ inputs + variance * priors, weighted @ misses)
        errors = misses - inputs @ slopes
    weights = prior + slopes[:-1]
    # Errors on the days that were fitted are smaller than tomorrow's will be.
    optimism = 1 + 2 * len(slopes) * (recency @ recency) / recency.sum() ** 2
    return Mark(
        offset=float(term[rows[-1]] - weights @ live[rows[-1]] + slopes[-1] * lags[-1]),
        weights=weights,
        error=float(np.sqrt(usual(errors**2) * optimism)),
        misses=misses - moves @ slopes[:-1],
        rows=rows,
    )
