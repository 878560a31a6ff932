"""The quotes that are far from a linear fit of the rest."""

from __future__ import annotations

from itertools import groupby, pairwise

import numpy as np

from curvecore.basics.arrays import BP, Array

# An outlier is this many standard deviations from the fit of the rest, and at least so far.
_DEVIATIONS, _LEAST_MISS = 6.0, 2 * BP
_MOST_OUTLIERS = 0.2
_MEDIAN_TO_DEVIATION = 1.4826
_TINY = 1e-9
# A stale quote is this many times as far from the fit as its neighbours are.
_SPIKE = 3.0
# A shape needs the terms on either side of it to be this many times apart.
_NARROW = 1.15
# An end quote whose term is this many times its neighbour's, or the reverse, is judged by extrapolation
# alone. So it must be so far out.
_APART, _LEAST_END_MISS = 1.1, 75 * BP


class _Trial:
    """The fit to the quotes that are `kept`. `hat` has how it moves at every quote with each of those."""

    def __init__(self, hat: Array, target: Array) -> None:
        self.hat, self._target, self.kept = hat.copy(), target, np.ones(len(target), dtype=bool)

    def switch(self, quote: int) -> None:
        """Take the quote out, or put it back."""
        sign, column = 1 if self.kept[quote] else -1, self.hat[quote].copy()
        self.hat += sign * np.outer(column, column) / max(1 - sign * column[quote], _TINY)
        self.kept[quote] = not self.kept[quote]

    def errors(self) -> Array:
        return self.hat @ (self._target * self.kept) - self._target

    def scores(self) -> Array:
        """The errors, scaled so that all have one standard deviation."""
        variance = 1 + np.where(self.kept, -1, 1) * self.hat.diagonal()
        return np.abs(self.errors()) / np.sqrt(np.maximum(variance, _TINY))

    def is_far(self) -> Array:
        scores = self.scores()
        deviation = _MEDIAN_TO_DEVIATION * np.median(scores[self.kept])
        return ~self.kept & (scores > _DEVIATIONS * deviation) & (np.abs(self.errors()) > _LEAST_MISS)

    def readmit(self) -> None:
        """Put back those that are not far, the nearest first."""
        while (is_near := ~self.kept & ~self.is_far()).any():
            self.switch(int(np.where(is_near, self.scores(), np.inf).argmin()))

    def runs(self) -> list[list[int]]:
        """Neighbours that are left out, on one side of the fit."""
        sides = (np.sign(self.errors()) * ~self.kept).tolist()
        return [list(run) for side, run in groupby(range(len(sides)), sides.__getitem__) if side]

    def stays_far(self, quote: int, others: list[int]) -> bool:
        """Whether most of its error is left when the fit heeds those others."""
        before = self.errors()[quote]
        for other in others:
            self.switch(other)
        after = self.errors()[quote]
        for other in others:
            self.switch(other)
        return bool(after / before > 0.5)


def _keep_shape(trial: _Trial, run: list[int]) -> None:
    """A run is a shape that the fit has missed, unless it is an inner pair, or one stands out of it."""
    is_inner = run[0] > 0 and run[-1] < len(trial.kept) - 1
    if is_inner and len(run) == 2 and trial.stays_far(run[0], run[1:]) and trial.stays_far(run[1], run[:1]):
        return
    worst = run[int(np.abs(trial.errors()[run]).argmax())]
    for quote in run:
        if quote != worst:
            trial.switch(quote)
    errors = trial.errors()
    beside = [i for i in (worst - 1, worst + 1) if i in run]
    if (errors[beside] / errors[worst]).max() > 1 / _SPIKE:
        trial.switch(worst)


def _try_between(trial: _Trial, first: int, last: int) -> None:
    """A supple fit follows a stale quote or two, and then those on both sides of them look stale instead."""
    errors, span = trial.errors(), range(first, last + 1)
    if errors[first] * errors[last] > 0:
        for quote in span:
            trial.switch(quote)
        if (
            not trial.is_far()[first + 1 : last].all()
            or np.abs(trial.errors()[[first, last]]).max()
            > np.abs(trial.errors()[first + 1 : last]).min() / _SPIKE
        ):
            for quote in span:
                trial.switch(quote)


def _try_worst_alone(trial: _Trial, block: list[int]) -> None:
    """Sound quotes beside a stale one may be far only because they are out together."""
    before = np.abs(trial.errors())
    others = sorted(block, key=before.__getitem__)[:-1]
    for quote in others:
        trial.switch(quote)
    after = np.abs(trial.errors())
    if (after[others] > np.minimum(before[others] / 2, after[block].max() / _SPIKE)).any():
        for quote in others:
            trial.switch(quote)


def outliers(hat: Array, target: Array, times: Array, suspects: Array, *, with_runs: bool) -> Array:
    """Whether each quote is one. They are in order of time, and `hat` takes them to their fitted values.

    One outlier can hide another, so the suspects and the worst fifth are all taken out. Then those that are
    not far from what is left go back, the nearest first. So do runs that are a shape, but for
    the inner ones if it is asked for the outliers `with_runs`.
    """
    trial = _Trial(hat, target)
    for quote in np.flatnonzero(suspects).tolist():
        trial.switch(quote)
    for _ in range(int(_MOST_OUTLIERS * len(target)) - suspects.sum()):
        trial.switch(int((trial.scores() * trial.kept).argmax()))
    trial.readmit()
    for run in trial.runs():
        is_inner = run[0] > 0 and run[-1] < len(times) - 1
        if len(run) > 1 and not (
            is_inner and (with_runs or times[run[-1] + 1] < _NARROW * times[run[0] - 1])
        ):
            _keep_shape(trial, run)
    for is_kept, block in groupby(range(len(target)), trial.kept.tolist().__getitem__):
        if not is_kept:
            _try_worst_alone(trial, list(block))
    for first, last in pairwise(np.flatnonzero(~trial.kept).tolist()):
        if last - first in (2, 3) and not trial.kept[first]:
            _try_between(trial, first, last)
    for end, ratio in ((0, times[1] / times[0]), (-1, times[-1] / times[-2])):
        if not trial.kept[end] and ratio > _APART and abs(trial.errors()[end]) < _LEAST_END_MISS:
            trial.switch(end)
    trial.readmit()
    return ~trial.kept
