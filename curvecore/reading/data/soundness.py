"""Figures in a history that are no market's: placeholders, a column in other units, and rates copied down.

The rates are decimals, with a row for each day, oldest first, and NaN for gaps.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError

# From this level no rate falls by so many times in a day.
_FAR_FROM_ZERO, _CLIFF = 0.009, 50.0
# A front end that is pinned near zero can be this much lower than the rest, but not this much stiller too.
_OTHER_UNITS = 40.0
_FEWEST_DAYS = 5
# A run of equal rates is frozen if it has less than this chance, going by the days before it. The least
# likely in 35 years of Treasury yields has 1e-5.
_CHANCE, _DAYS_BEFORE, _SHORTEST_RUN = 1e-6, 60, 3
_REMEDY = "or, if it is right, write it with a % sign"


def check_columns(rates: Array, marked: Array, place: Callable[[int, int], str]) -> None:
    """`place` takes a row and a column. A rate that is `marked` with a suffix is always believed."""
    days = {i: rows for i, each in enumerate(rates.T) if len(rows := np.flatnonzero(np.isfinite(each))) > 1}
    for column, rows in days.items():
        series = rates[rows, column]
        beside = np.maximum(np.abs(np.append(0.0, series[:-1])), np.abs(np.append(series[1:], 0.0)))
        is_cliff = beside >= np.maximum(_CLIFF * np.abs(series), _FAR_FROM_ZERO)
        for i in np.flatnonzero(is_cliff & ~marked[rows, column])[:1]:
            raise CurveError(
                f"{place(rows[i], column)}: it is {series[i]:.4%}, next to a day at {beside[i]:.4%}; "
                f"use the same units throughout, leave a missing rate blank {_REMEDY}"
            )
    sizes = {
        column: np.array(
            [np.abs(each).mean() for each in (rates[rows, column], np.diff(rates[rows, column]))]
        )
        for column, rows in days.items()
        if len(rows) >= _FEWEST_DAYS
    }
    if not sizes:
        return
    # The upper median, so that half the columns may be wrong.
    usual = np.sort(list(sizes.values()), axis=0)[len(sizes) // 2]
    for column, own in sizes.items():
        small, large = (own, usual) if own[0] < usual[0] else (usual, own)
        row = days[column][-1]
        if (large > _OTHER_UNITS * small).all() and large[0] >= _FAR_FROM_ZERO and not marked[row, column]:
            raise CurveError(
                f"{place(row, column)}: this column is near {own[0]:.4%}, but others are near "
                f"{usual[0]:.4%}; use the same units throughout, leave it out {_REMEDY}"
            )


def repeated_days(rates: Array) -> Array:
    """Whether each row only repeats the one before, as when holidays or a dead feed are filled down."""
    same = (rates[1:] == rates[:-1]) | np.isnan(rates[1:])
    return np.append(False, same.all(axis=1) & (np.isfinite(rates[1:]).sum(axis=1) > 1))


def frozen(rates: Array) -> Array:
    """Whether each rate repeats the one before, in a run that is too long for its series."""
    found = np.zeros(rates.shape, dtype=bool)
    for column, series in enumerate(rates.T):
        rows = np.flatnonzero(np.isfinite(series))
        same = np.diff(series[rows]) == 0
        runs = np.flatnonzero(np.diff(same, prepend=False, append=False)).reshape(-1, 2)
        moving = np.ones(len(same), dtype=bool)
        for first, end in runs[runs[:, 1] - runs[:, 0] >= _SHORTEST_RUN].tolist():
            before = same[:first][moving[:first]][-_DAYS_BEFORE:]
            if ((before.sum() + 1) / (len(before) + 3)) ** (end - first) < _CHANCE:
                found[rows[first + 1 : end + 1], column], moving[first:end] = True, False
    return found
