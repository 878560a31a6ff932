"""Reasons to doubt the terms that a history fills: its age and gaps, its last moves, and their levels."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.errors import CurveError, some_of
from curvecore.curves import learning
from curvecore.curves.bootstrap.calibration import Calibration
from curvecore.curves.curve import Curve
from curvecore.dates.calendars import calendar
from curvecore.dates.serials import iso

_STALE_BUSINESS_DAYS = 2
_MANY_GAPS = 0.1
# A move is worth a warning at this many standard deviations, if it is also this large.
_UNUSUAL, _LARGE_MISS, _LARGE_MOVE = 5.0, 5 * BP, 25 * BP
_HUGE_MOVE = 0.01
# A step is looked for over so many days.
_STEP_DAYS = 20
# Bills do step, at meetings and at debt ceilings, so within this many years it takes a larger one: the
# first on the last day, and the second before it.
_FRONT, _LARGE_FRONT_MISS, _LEAST_FRONT_STEP = 0.6, 15 * BP, 25 * BP
# Levels this many times apart are in different units, unless both are close to zero.
_OTHER_UNITS, _LEAST_LEVEL = 20.0, 10 * BP
# How far a term may lie beyond the live ones around it, or from the last: at least the first figure, plus
# the second for each unit of ln(time) that they span. Above _HIGH_RATE both grow with the rates.
_ROOM_BETWEEN, _ROOM_OUTSIDE, _HIGH_RATE = (25 * BP, 45 * BP), (175 * BP, 75 * BP), 0.08


def business_days(since: float, calibration: Calibration) -> int:
    """Those after `since`, up to the curve's date."""
    convention = calibration.convention
    days = np.arange(int(since), int(calibration.today)) + 1
    open_days = calendar("WEEKENDS") if convention.is_textbook else convention.business_days
    return int((open_days.following(days) == days).sum())


def of_days(
    marks: dict[str, learning.Mark], days: Array, last_row: float, calibration: Calibration
) -> Iterator[str]:
    """`days` are those on which any rate moved, and `last_row` is the date of the last that was given."""
    if (age := business_days(days[-1], calibration)) > _STALE_BUSINESS_DAYS:
        what = "its last day" if last_row == days[-1] else "its last rows are all alike, and the first"
        yield f"it is stale: {what}, {iso(days[-1])}, is {age} business days before the curve's date"
    if late := [label for label, mark in marks.items() if mark.rows[-1] < len(days) - 1]:
        yield f"gaps on its last day, {iso(days[-1])}, leave {some_of(late)} to be marked from an earlier one"
    if short := [label for label, mark in marks.items() if len(mark.rows) < learning.ENOUGH_DAYS]:
        yield f"it is short: {some_of(short)} are learned from fewer than {learning.ENOUGH_DAYS} days"
    spacing = np.median(np.diff(days))

    def is_gappy(rows: Array) -> bool:
        dates = np.datetime64("1899-12-30") + days[rows]
        missed = np.diff(rows) > 1 if spacing > 1 else np.busday_count(dates[:-1], dates[1:]) > 1
        return bool(missed.mean() > _MANY_GAPS or len(rows) < (1 - _MANY_GAPS) * (rows[-1] - rows[0]))

    if gappy := [label for label, mark in marks.items() if is_gappy(mark.rows)]:
        yield f"it has gaps: {some_of(gappy)} or the live terms are missing on over a tenth of the days"


def of_steps(label: str, years: float, mark: learning.Mark, days: Array) -> Iterator[str]:
    """A recent move that the live terms do not explain is in the mark until another undoes it."""
    misses, drift, is_front = mark.misses, np.append(0.0, mark.misses.cumsum()), years < _FRONT
    limit = max(learning.slip_size(misses), _LEAST_FRONT_STEP * is_front)
    on_last_day = min(limit, max(_UNUSUAL * mark.error, _LARGE_FRONT_MISS if is_front else _LARGE_MISS))
    for i in reversed(range(len(misses))[-_STEP_DAYS:]):
        if abs(misses[i]) > (limit if i < len(misses) - 1 else on_last_day):
            left = drift[-1] - np.median(drift[max(i - _STEP_DAYS, 0) : i + 1])
            if left / misses[i] > 0.5 and abs(drift[-1] - drift[i]) > abs(misses[i]) / 2:
                yield (
                    f"on {iso(days[mark.rows[i - len(misses)]])}, {label} moved {misses[i] / BP:+.0f} bp "
                    "more than the live terms explain, and its mark carries that move; check the rows"
                )
                return


def usual_move(series: Array) -> float:
    """The standard deviation of its moves, without slips that would hide a leap."""
    sizes = np.abs(np.diff(series))
    return float(np.sqrt(np.mean(sizes[sizes <= max(learning.slip_size(sizes), _LARGE_MOVE)] ** 2)))


def of_todays_moves(labels: Sequence[str], rates: Array, last: Array, usual: Array) -> Iterator[str]:
    """A history of another curve, or in other units, shows as a leap from its last day to today."""
    moves = np.abs(rates - last)
    is_leap = moves > np.clip(_UNUSUAL * usual, _LARGE_MOVE, _HUGE_MOVE)
    small, large = sorted((np.abs(rates).mean(), np.abs(last).mean()))
    is_other_unit = large > max(_OTHER_UNITS * small, _LEAST_LEVEL)
    if is_leap.any() or is_other_unit:
        worst = int((moves * is_leap if is_leap.any() else moves).argmax())
        leap = f"{labels[worst]} is {rates[worst]:.3%} today, but the history's last is {last[worst]:.3%}"
        if is_other_unit:
            raise CurveError(f"{leap}; state the history's units, or write its rates with a % sign")
        yield f"{leap}; check that the history is of the same curve"


def of_levels(curve: Curve, leaders: Array) -> Iterator[str]:
    """Each filled rate beside those of the `leaders` around it."""
    live, whole, rates = curve.calibration, curve.calibration.whole, curve.all_rates(curve.rates)
    places, times = {each.quote.place for each in live.filled}, live.times[leaders]
    for quote, time, rate in zip(whole.quotes, whole.times.tolist(), rates.tolist(), strict=True):
        if quote.place not in places:
            continue
        after = int(times.searchsorted(time))
        around = leaders[max(after - 1, 0) : after + 1].tolist()
        beside, ends = curve.rates[around].tolist(), [time, *live.times[around].tolist()]
        least, growth = _ROOM_BETWEEN if len(around) == 2 else _ROOM_OUTSIDE
        room = (least + growth * np.log(max(ends) / min(ends))) * max(1.0, max(beside) / _HIGH_RATE)
        if not min(beside) - room <= rate <= max(beside) + room:
            others = " and ".join(f"{live.quotes[i].label} at {curve.rates[i]:.3%}" for i in around)
            yield f"it puts {quote.label} at {rate:.3%}, far from the live {others}; check that column"
