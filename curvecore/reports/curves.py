"""A curve's nodes, and moved copies of it."""

from __future__ import annotations

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.cells import Many, Single
from curvecore.basics.errors import Choices, CurveError, located
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.curves.overlays import SHAPES, Wave
from curvecore.curves.prices import quoted_from
from curvecore.dates.tenors import Tenor
from curvecore.instruments.deal_dates import day_after
from curvecore.instruments.pairs import FX_KINDS
from curvecore.reading.cells.labels import parse_label
from curvecore.reading.cells.values import Plain, read_bp, read_text, shown
from curvecore.reports.arguments import Cells, choice, day_at, listed, read_time, scalar, single
from curvecore.reports.buckets import curves_named, key_terms, read_quote
from curvecore.reports.report import Report, ReportColumn, finite
from curvecore.reports.targets import named_target
from curvecore.risk import moves
from curvecore.risk.rebuild import rebuilt


def errors_bp(curve: Curve) -> Array:
    """The curve's rate for each quote, less the quote."""
    return (curve.repricing.implied - curve.rates) / BP


def dates_or_years(curve: Curve, *columns: Array) -> tuple[list[Array], bool]:
    """Serials, or years on a curve that has no dates; and whether they are serials."""
    is_dated = not curve.convention.is_textbook
    return [days if is_dated else curve.calibration.years(days) for days in columns], is_dated


def nodes(curve: Curve) -> Report:
    doubts = {each.quote.place: each.error / BP for each in curve.calibration.filled}
    curve = curve.completed
    calibration, instruments = curve.calibration, curve.calibration.instruments
    times = calibration.years(instruments.pillar)
    y, errors = curve.y(times), errors_bp(curve)
    days, is_dated = [instruments.start, instruments.end, instruments.pillar], True
    if not all(isinstance(quote.end, float) for quote in calibration.quotes):
        days, is_dated = dates_or_years(curve, *days)
    headers = ["Label", "Start", "End", "Pillar", "Time", "Quote", "Zero", "DF", "Error (bp)"]
    labels = [quote.label for quote in calibration.quotes]
    columns: list[ReportColumn] = [
        labels,
        *days,
        times,
        quoted_from(instruments, curve.rates),
        y / times,
        finite(np.exp(-y)),
        errors,
    ]
    method = calibration.method
    if (method.is_fit and curve.convention.style == "bond") or (method.is_formula and not curve.spot):
        headers.append("Rich/Cheap")
        columns.append(["rich" if error > 1e-6 else "cheap" if error < -1e-6 else "fair" for error in errors])
    if doubts:
        headers += ["Source", "Std error (bp)"]
        columns.append(["filled" if quote.place in doubts else "live" for quote in calibration.quotes])
        columns.append([doubts.get(quote.place) for quote in calibration.quotes])
    return Report(headers, columns, ("Start", "End", "Pillar") if is_dated else ())


def _with_sizes(name: str, keys: Many, bp: Many, default: float | None) -> tuple[list[Plain], list[float]]:
    """Pair each key with its size. One size serves every key, and a key with a blank size is refused."""
    sizes = Cells.of("bp", bp)
    if len(sizes.cells) == 1 and type(sizes.cells[0]) is str and len(listed(keys)) > 1:
        with located("bp"):
            sizes = Cells.of("bp", parts if len(parts := listed(bp)) > 1 else bp)
    if len(sizes.cells) <= 1:
        cells = listed(keys)
        return cells, [scalar("bp", bp, read_bp, default)] * max(len(cells), 1)
    given = Cells.of(name, keys)
    cells = listed(keys) if len(given.cells) == 1 else list(given.cells)
    if len(cells) != len(sizes.cells):
        raise CurveError(
            f"{name} has {len(cells)} cells but bp has {len(sizes.cells)}; give one size, or one for each"
        )
    pairs = [
        (i, single(name, key), size)
        for i, (key, size) in enumerate(zip(cells, sizes.read(read_bp), strict=True))
    ]
    for i, key, size in pairs:
        if key is None and size:
            raise CurveError(f"{sizes.place(i)}: this size has nothing beside it in {name}")
        if key is not None and size is None and default is None:
            raise CurveError(f"{sizes.place(i)}: it is blank; give a size in basis points for {shown(key)}")
    return [key for _, key, _ in pairs if key is not None], [
        size or 0.0 for _, key, size in pairs if key is not None
    ]


def bump(market: Market, which: Many, bp: Many = None) -> Market:
    """In a range of sizes, a blank leaves its quote where it is."""
    cells, sizes = _with_sizes("which", which, bp, 1.0)
    move = np.zeros(len(market.quotes))
    # A basis point and a pip are not one move, so ALL leaves a pair's quotes still.
    every = np.array([quote.kind not in ("spot", *FX_KINDS) for quote in market.quotes])
    with located("which"):
        for cell, size in zip(cells or [None], sizes or [0.0], strict=True):
            move[every if shown(cell).upper() == "ALL" else read_quote(cell, market)] += size * BP
    moves_pips = move[market.in_pips].any()
    if moves_pips and any("%" in shown(cell) for cell in listed(bp)):
        raise CurveError("bp: spot and points move by pips, so give their size with no % sign")
    labels = [quote.label for quote in market.quotes]
    moved = [labels[i] for i in np.flatnonzero(move)]
    what = moved[0] if len(moved) == 1 else "all" if len(moved) == every.sum() else f"{len(moved)} quotes"
    unit = " pips" if moves_pips else "bp"
    return rebuilt(market, move, f"{what} {sizes[0]:+g}{unit}" if len(cells) == 1 else f"bump {what}")


def shift(market: Market, terms: Many, bp: Many, shape: Single = None, only: Single = None) -> Market:
    kind = choice("shape", shape, SHAPES, "zero")
    cells, sizes = _with_sizes("terms", terms, bp, None)
    times, order = np.ones(1), np.zeros(1, dtype=np.intp)
    if cells and [shown(cell).upper() for cell in cells] != ["ALL"]:
        for cell in cells:
            if (target := named_target(cell, market)) and (
                market.is_mixed or target.curves != (market.main,)
            ):
                remedy = (
                    "move spot with CURVE_BUMP"
                    if target.is_spot
                    else "give the term alone, and the curve in only"
                )
                raise CurveError(f"terms: '{cell}' names a curve; {remedy}")
        keys, order = key_terms("terms", cells, market)
        times = keys.times
    elif not sizes:
        raise CurveError("bp: it is blank; give a size in basis points")
    curves = Choices("curve", market.without_spots)

    def named(cell: Plain) -> list[Curve]:
        name = read_text(cell, "a curve's name")
        return list(curves_named(name, market)) or [curves.pick(name)]

    moved = scalar("only", only, named, list(curves.values()))
    return moves.shifted(market, Wave(kind, times, BP * np.array(sizes)[order]), moved, f"shift {kind}")


def horizon_day(name: str, curve: Curve, to: Single) -> float:
    """A tenor counts from the curve's date, so that 1D is tomorrow."""

    def read(cell: Plain) -> float:
        label = parse_label(cell) if type(cell) is str else None
        if (
            label
            and isinstance(label.end, Tenor)
            and not isinstance(label.start, Tenor)
            and label.end.years >= 0
        ):
            return day_after(curve.today, label.end, curve.convention) if label.end.years else curve.today
        return day_at(read_time(cell, curve), curve)

    return scalar(name, to, read)


def roll(market: Market, to: Single, how: Single = None) -> Market:
    return moves.rolled(
        market, horizon_day("to", market.home, to), choice("how", how, moves.ROLL_HOWS, "forwards")
    )
