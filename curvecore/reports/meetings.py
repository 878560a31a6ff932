"""What a curve prices for each of a central bank's meetings."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.cells import Single
from curvecore.basics.errors import CurveError
from curvecore.curves.curve import Curve
from curvecore.dates.serials import YEAR, iso
from curvecore.reading.cells.values import Plain, read_bp, unreadable
from curvecore.reports.arguments import scalar
from curvecore.reports.report import Report, finite

_USUAL_STEP = 25.0
_A_WEEK = 7
# No two meetings are further apart.
_LONGEST_GAP = 100


def _read_step(cell: Plain) -> float:
    if not 1 <= (step := read_bp(cell)) <= 200:
        raise unreadable(cell, "the size of one move in basis points, such as 25")
    return step


def _meeting_days(curve: Curve) -> Array:
    """The meetings that are priced, and then the day until which the last one's rate holds.

    They are those of the option meetings, or else the dates of swaps that run from one to the next.
    """
    calibration, instruments = curve.calibration, curve.calibration.instruments
    is_dated = np.array(
        [quote.kind == "swap" and isinstance(quote.start, float) for quote in calibration.quotes]
    )
    is_dated &= instruments.end - instruments.start < _LONGEST_GAP
    days = np.array(calibration.meetings, dtype=float)
    is_priced = days < instruments.end.max()
    if not calibration.meetings and is_dated.sum() > 1:
        days = np.union1d(instruments.start[is_dated], instruments.end[is_dated]).astype(float)
        is_priced = days < days[-1]
    if not len(days):
        raise CurveError(
            "curve: it has no meetings; build it with the option meetings, a CURVE_DATA of their dates"
        )
    priced = np.flatnonzero(is_priced & (days > curve.today))
    if not len(priced):
        raise CurveError("curve: none of its meetings is between its date and the end of its last quote")
    return np.append(days, days[-1] + 1)[priced[0] : priced[-1] + 2]


def _todays_rate(curve: Curve, first_meeting: float, from_curve: float) -> float:
    if curve.calibration.instruments.start.min() < first_meeting:
        return from_curve
    if recent := curve.history.fixings.recent(curve.today, _A_WEEK):
        return recent[-1][1]
    raise CurveError(
        f"curve: no quote starts before the first meeting, {iso(first_meeting)}, so today's rate is unknown; "
        "add an ON quote, or the latest fixing"
    )


def meetings(curve: Curve, step: Single = None) -> Report:
    """Each rate is the mean until the next meeting, as one day's simple rate, and without any turn."""
    size = scalar("step", step, _read_step, _USUAL_STEP)
    if curve.convention.style == "term" and curve.discount and not curve.calibration.meetings:
        curve = curve.discount
    if not (curve.convention.style == "overnight" or curve.convention.is_textbook):
        raise CurveError(
            f"curve: {curve.convention.name} has no overnight rate; give a curve such as USD-SOFR"
        )
    edges = np.append(curve.today, _meeting_days(curve))
    days = edges[1:-1]
    daily = np.diff(replace(curve, turns=()).y_on(edges)) / np.diff(edges)
    rates = np.expm1(daily) * (360 if curve.convention.float_day_count == "ACT/360" else YEAR)
    rates[0] = _todays_rate(curve, days[0], rates[0])
    cumulative = finite(rates[1:] - rates[0]) / BP
    return Report(
        ["Meeting", "Rate", "Change (bp)", "Cumulative (bp)", "Moves"],
        [days, rates[1:], np.diff(rates) / BP, cumulative, cumulative / size],
        ("Meeting",),
    )
