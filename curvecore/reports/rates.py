"""Reading a curve: discount factors, and zero, forward and par rates. NaN in a result is a blank."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.cells import Many, Single
from curvecore.basics.errors import CurveError, located
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.dates.daycounts import DAY_COUNTS
from curvecore.dates.serials import YEAR
from curvecore.dates.tenors import Tenor
from curvecore.instruments.convention import CONTINUOUS, SIMPLE
from curvecore.instruments.deal_dates import day_after
from curvecore.instruments.deals import DealTerms, FromSpot, When
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.reading.cells.labels import Label, bare_number, parse_label, read_label, read_start
from curvecore.reading.cells.terms import read_compounding
from curvecore.reading.cells.values import Plain, clean
from curvecore.reports.arguments import LONGEST, Cells, choice, day_at, is_range, paired, read_time, scalar
from curvecore.reports.markets import one_curve
from curvecore.reports.report import finite

# Long arrays are evaluated in parts that fit the processor's cache.
_POINTS_AT_ONCE = 12_000


def _one_time(curve: Curve, t: Many) -> float:
    with located("t"):
        return read_time(clean(t), curve)


def _where_given(function: Callable[..., Array], *times: Array) -> Array:
    """`function` at the times that are not blank."""
    flat = [each.ravel() for each in times]
    blank = np.isnan(flat[0]) | np.isnan(flat[-1])
    if has_blanks := blank.any():
        flat = [each[~blank] for each in flat]
    values = np.empty(len(flat[0]))
    for i in range(0, len(values), _POINTS_AT_ONCE):
        values[i : i + _POINTS_AT_ONCE] = function(*(each[i : i + _POINTS_AT_ONCE] for each in flat))
    finite(values)
    if has_blanks:
        given, values = values, np.full(len(blank), np.nan)
        values[~blank] = given
    return values.reshape(times[0].shape)


def discount_factors(curve: Curve, t: Many) -> Array | float:
    if not is_range(t) and (y := curve.reader.y(_one_time(curve, t))) > -700:
        return math.exp(-y)
    return _where_given(lambda times: np.exp(-curve.y(times)), Cells.of("t", t).times(curve))


def _rates(curve: Curve, start: Array, end: Array, compounding: int, day_count: str) -> Array:
    """The rate from start to end; the instantaneous forward where they are equal."""
    length = end - start
    instant = length < 1e-9
    growth = curve.y(end) - curve.y(start) if start.any() else curve.y(end)
    years = length * (YEAR / 360 if day_count == "ACT/360" else 1.0)
    if day_count not in ("ACT/365F", "ACT/360"):
        years = DAY_COUNTS[day_count](np.rint(curve.today + start * YEAR), np.rint(curve.today + end * YEAR))
        if not (years[~instant] > 0).all():
            raise CurveError(f"day_count: the period has no length under {day_count}; use ACT/365F")
    rate = growth / np.where(instant, 1.0, years)
    if instant.any():
        rate[instant] = curve.forward(start[instant]) * (360 / YEAR if day_count == "ACT/360" else 1.0)
    if compounding == CONTINUOUS:
        return rate
    period = np.where(instant, 1e-30, years) if compounding == SIMPLE else compounding / 12
    return np.expm1(rate * period) / period


def zero_rates(curve: Curve, t: Many, compounding: Single = None, day_count: Single = None) -> Array | float:
    if compounding is None and day_count is None and not is_range(t):
        time = _one_time(curve, t)
        return float(curve.reader.y(time) / time if time >= 1e-9 else curve.reader.forward(0.0))
    quoted = (
        scalar("compounding", compounding, read_compounding, CONTINUOUS),
        choice("day_count", day_count, DAY_COUNTS, "ACT/365F"),
    )
    return _where_given(lambda end: _rates(curve, 0 * end, end, *quoted), Cells.of("t", t).times(curve))


def forward_rates(
    curve: Curve, t: Many, t2: Many = None, compounding: Single = None, day_count: Single = None
) -> Array | float:
    if t2 is None and compounding is None and day_count is None and not is_range(t):
        return float(curve.reader.forward(_one_time(curve, t)))
    starts, ends = Cells.of("t", t), Cells.of("t2", t2)
    is_period = ends.shape != () or ends.cells[0] is not None
    is_simple = is_period and not (curve.convention.is_textbook and curve.convention.points)
    quoted = (
        scalar("compounding", compounding, read_compounding, SIMPLE if is_simple else CONTINUOUS),
        choice(
            "day_count", day_count, DAY_COUNTS, curve.convention.float_day_count if is_simple else "ACT/365F"
        ),
    )
    start = end = starts.times(curve)
    if is_period:
        first, second = paired(starts, ends)
        start = start.ravel()[first]
        end = _period_ends(curve, start, ends, second)
    return _where_given(lambda since, until: _rates(curve, since, until, *quoted), start, end)


def _period_ends(curve: Curve, start: Array, ends: Cells, places: Array) -> Array:
    def read(cell: Plain) -> Tenor | float:
        label = parse_label(cell) if type(cell) is str else None
        return label.end if label and isinstance(label.end, Tenor) else read_time(cell, curve)

    def time(since: float, until: Tenor | float | None) -> float:
        if until is None or since != since:
            return np.nan
        if not isinstance(until, Tenor):
            return until
        if curve.convention.is_textbook:
            return since + until.years
        return (day_after(day_at(since, curve), until, curve.convention) - curve.today) / YEAR

    given = ends.read(read)
    end = np.array(
        [time(since, given[i]) for since, i in zip(np.ravel(start).tolist(), places.ravel(), strict=True)]
    )
    for i in np.flatnonzero((end <= np.ravel(start)) | (end > LONGEST))[:1]:
        raise CurveError(
            f"{ends.place(places.ravel()[i])}: it must be after t, and within 150 years of the curve's date"
        )
    return end.reshape(places.shape)


def par_rates(market: Market, end: Many, start: Many = None) -> Array:
    ends, starts = Cells.of("end", end), Cells.of("start", start)

    def read_end(cell: Plain) -> Label:
        label = read_label(cell)
        return (
            Label(FromSpot(label.end))
            if isinstance(label.end, Tenor) and bare_number(cell) is not None
            else label
        )

    labels, begins = ends.read(read_end), starts.read(read_start)
    first, second = paired(ends, starts)
    deals: dict[str, dict[int, tuple[When, When]]] = {}
    for cell, (i, j) in enumerate(zip(first.ravel(), second.ravel(), strict=True)):
        if (label := labels[i]) is not None:
            if begins[j] is not None and label.start is not None:
                raise CurveError(f"{ends.place(i)}: the label already gives a start; leave start blank")
            kind = label.kind if label.kind in ("fra", "future", "deposit") and begins[j] is None else ""
            deals.setdefault(kind, {})[cell] = begins[j] or label.start, label.end
    rates = np.full(first.size, np.nan)
    for kind, members in deals.items():
        names = [ends.place(first.ravel()[cell]) for cell in members]
        own = one_curve(market).convention
        terms = DealTerms(kind or own.par_kind, own.name * market.is_mixed)
        book = Book.at_par(names, terms, *zip(*members.values(), strict=True))
        par = Portfolio(book, market, struck_on=market).par
        for i in np.flatnonzero(np.isnan(par))[:1]:
            raise CurveError(f"{names[i]}: the swap has no payment left after the curve's date")
        rates[list(members)] = finite(par)
    return rates.reshape(first.shape)
