"""The quotes that are far from a linear fit of the rest."""

from __future__ import annotations

import numpy as np

from curvecore.basics.arrays import BP, Array

# An outlier is this many standard deviations from the fit of the rest, and at least so far.
_DEVIATIONS, _LEAST_MISS = 6.0, 2 * BP
_MOST_OUTLIERS = 0.2
_MEDIAN_TO_DEVIATION = 1.4826
_TINY = 1e-9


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


def outliers(hat: Array, target: Array, suspects: Array) -> Array:
    """Whether each quote is one. They are in order of time, and `hat` takes them to their fitted values.

    One outlier can hide another, so the suspects and the worst fifth are all taken out. Then those that are
    not far from what is left go back, the nearest first.
    """
    trial = _Trial(hat, target)
    for quote in np.flatnonzero(suspects).tolist():
        trial.switch(quote)
    for _ in range(int(_MOST_OUTLIERS * len(target)) - suspects.sum()):
        trial.switch(int((trial.scores() * trial.kept).argmax()))
    while (is_near := ~trial.kept & ~trial.is_far()).any():
        trial.switch(int(np.where(is_near, trial.scores(), np.inf).argmin()))
    sides = np.sign(trial.errors()) * ~trial.kept
    # A run of quotes at either end, all on one side of the fit, is a shape that it has missed.
    for end in (sides, sides[::-1]):
        if (run := int((end != end[0]).argmax())) > 1:
            end[:run] = 0
    return sides != 0
