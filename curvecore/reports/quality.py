"""The scorecard of one method, or of all, on the user's own quotes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import BP
from curvecore.basics.cells import Cell, Many
from curvecore.basics.errors import CurveError, SolveError, located
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.curves.tuning import tuned
from curvecore.dates.serials import YEAR
from curvecore.interpolation.methods import FORMULAS, METHODS, Method
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.reading.cells.values import read_text
from curvecore.reports.arguments import listed
from curvecore.reports.curves import errors_bp
from curvecore.reports.report import Report
from curvecore.risk import hedge_metrics, hedging, shape_metrics
from curvecore.risk.exact import dv01
from curvecore.risk.ladders import Ladder
from curvecore.risk.leave_one_out import leave_one_out

METRICS = (
    "Min forward",
    "First negative forward (y)",
    "Largest jump (bp)",
    "Largest one-day move (bp)",
    "Locality width",
    "Zero stability mean",
    "Zero stability max",
    "Forward stability mean",
    "Forward stability max",
    "Hedge leakage",
    "Delta gap",
    "Up/down hedge gap",
    "Overshoot (bp)",
    "Roughness",
    "Repricing error (bp)",
    "Leave-one-out mean (bp)",
    "Leave-one-out max (bp)",
)
# A longer default would spill into the cells below it on users' sheets, so the formulas must be asked for.
USUAL_METHODS = [name for name in METHODS if name not in FORMULAS]
FITS = [name for name in METHODS if Method(name).is_fit]
_GROUPS = {"ALL": USUAL_METHODS, "FITS": FITS}
BOOK_METRICS = ("PV", "DV01", "Book up/down gap")

# A hedge notional that moves by this share of the trade's with the direction of the bump is worth a warning.
_UNSTABLE_HEDGE = 0.05


class Score(NamedTuple):
    metric: str
    value: float
    note: str | None = None


def _near(time: float) -> str | None:
    return None if np.isnan(time) else f"near {time:.2f} years"


def _shape_scores(curve: Curve) -> Iterator[Score]:
    forwards, stability = shape_metrics.forwards(curve), shape_metrics.stability(curve)
    blame = (
        "the method's doing: every discrete forward is positive"
        if forwards.inputs_positive
        else "the quotes themselves imply it"
    )
    yield Score("Min forward", forwards.lowest)
    yield Score(
        "First negative forward (y)",
        forwards.first_negative,
        "none" if np.isnan(forwards.first_negative) else blame,
    )
    yield Score("Largest jump (bp)", forwards.largest_jump / BP, _near(forwards.jump_time))
    yield Score("Largest one-day move (bp)", forwards.largest_daily_move / BP)
    yield Score("Locality width", stability.width, f"intervals, of {len(curve.scheme.times)}")
    yield Score("Zero stability mean", stability.zero_mean)
    yield Score("Zero stability max", stability.zero_max)
    yield Score("Forward stability mean", stability.forward_mean)
    yield Score("Forward stability max", stability.forward_max)
    yield Score(
        "Delta gap", stability.delta_gap, _near(stability.gap_time) if stability.delta_gap > 1e-6 else None
    )
    yield Score("Overshoot (bp)", forwards.overshoot / BP)
    yield Score("Roughness", forwards.roughness)


def _hedge_scores(market: Market, book: Book | None) -> Iterator[Score]:
    curve = market.main
    up, down, probes = Ladder(market, "up"), Ladder(market, "down"), hedge_metrics.probes(market)
    if book is not None:
        portfolio = Portfolio(book, market)
        yield Score("PV", portfolio.values.sum())
        yield Score("DV01", dv01(portfolio, market).sum())
    if probes:
        yield Score(
            "Hedge leakage", hedge_metrics.leakage(market, probes), "mean over trades that end mid-interval"
        )
    try:
        if probes:
            gap = hedge_metrics.hedge_gap(market, probes, up, down)
            note = (
                f"a {(gap.day - curve.today) / YEAR:.2f}-year trade is hedged with {gap.up:.3f} of "
                f"{curve.calibration.quotes[gap.quote].label} by up bumps, and {gap.down:.3f} by down bumps"
            )
            advice = (
                "; prefer harmonic_rt, or hedge by box" if abs(gap.up - gap.down) > _UNSTABLE_HEDGE else ""
            )
            yield Score("Up/down hedge gap", abs(gap.up - gap.down), note + advice)
        if book is not None:
            yield Score(
                "Book up/down gap",
                np.abs(up.deltas(portfolio) - down.deltas(portfolio)).sum(),
                "summed over the ladder",
            )
    except SolveError as error:
        yield Score("Up/down hedge gap", np.nan, str(error))


def _fit_scores(curve: Curve) -> Iterator[Score]:
    labels, errors = [quote.label for quote in curve.calibration.quotes], np.abs(errors_bp(curve))
    yield Score(
        "Repricing error (bp)", errors.max(), labels[errors.argmax()] if errors.max() > 1e-6 else None
    )
    misses = np.abs(leave_one_out(curve)) / BP
    if np.isfinite(misses).any():
        failed = int(np.isnan(misses).sum()) - 2
        yield Score(
            "Leave-one-out mean (bp)",
            float(np.nanmean(misses)),
            f"{failed} rebuilds failed" if failed else None,
        )
        yield Score("Leave-one-out max (bp)", np.nanmax(misses), labels[np.nanargmax(misses)])


def _check_size(market: Market) -> None:
    count = sum(len(curve.completed.rates) for curve in market.curves)
    limits.check(count, limits.SCORED_QUOTES, "quotes", "the scorecard needs a smaller curve")


def _scores(market: Market, book: Book | None) -> list[Score]:
    found = {
        score.metric: score
        for score in (
            *_shape_scores(market.main),
            *_hedge_scores(market, book),
            *_fit_scores(market.main.completed),
        )
    }
    metrics = METRICS + (BOOK_METRICS if book is not None else ())
    return [
        found.get(metric, Score(metric, np.nan, "cannot be measured on these quotes")) for metric in metrics
    ]


def _condition(market: Market, how: str) -> Score:
    number = hedging.condition_number(hedging.quoted_instruments(Ladder(market, how)))
    metric = f"Condition number, {how} hedge"
    return Score(metric, number) if number < 1e15 else Score(metric, np.nan, "singular")


def quality(market: Market, book: Book | None = None) -> Report:
    _check_size(market)
    scores = [*_scores(market, book), _condition(market, "box"), _condition(market, "triangle")]
    return Report.of_rows(["Metric", "Value", "Note"], scores)


def _under(market: Market, name: str) -> Market:
    """The same quotes under another method, with those of the curve's options that mean the same there."""
    curve = market.main
    own = curve.calibration.method
    if name == own.name:
        return market
    shared = METHODS[name].options.keys() - {"lam", "alpha"}
    method = Method(name=name, options=tuple((key, value) for key, value in own.options if key in shared))
    if not method.is_formula:
        method = replace(method, left=own.left, right=own.right)
    calibration = curve.calibration.under(method)
    return market.moved({curve: tuned(replace(curve, calibration=calibration, anchor=None, shifts=()))})


def compare(market: Market, methods: Many = None, book: Book | None = None) -> Report:
    cells = [] if methods is None else listed(methods)
    with located("methods"):
        chosen = [
            name
            for cell in cells or ["ALL"]
            for name in _GROUPS.get(str(cell).upper()) or [METHODS.name(read_text(cell, "a method"))]
        ]
        limits.check(len(chosen), 4 * len(METHODS), "methods", "name each once")
    _check_size(market)
    if book is not None:
        book = Portfolio(book, market).struck()
    headers = ["Method", "Status", *METRICS, *(BOOK_METRICS if book is not None else ())]
    rows: list[list[Cell]] = []
    for name in chosen:
        try:
            rows.append([name, "ok", *(score.value for score in _scores(_under(market, name), book))])
        except CurveError as error:
            rows.append([name, str(error), *[np.nan] * (len(headers) - 2)])
    return Report.of_rows(headers, rows)
