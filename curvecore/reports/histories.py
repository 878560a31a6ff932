"""The moves of a market's quotes that a history gives, and the value at risk from them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array
from curvecore.basics.cells import Cell, Single, Tabular
from curvecore.basics.errors import CurveError, located, some_of
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.dates.serials import iso
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.reading.account import Account
from curvecore.reading.cells.days import looks_like_day
from curvecore.reading.cells.values import Plain, read_number, read_whole, shown, unreadable
from curvecore.reading.data.changes import Levels, read_levels, read_spots
from curvecore.reading.data.soundness import frozen, repeated_days
from curvecore.reading.layout.grid import TITLE_ROWS, Grid
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.headers import header_of
from curvecore.reading.options import read_table_options
from curvecore.reading.quotes.captions import check_history
from curvecore.reading.units import LARGEST_DECIMAL
from curvecore.reports.arguments import scalar
from curvecore.reports.report import Report, finite
from curvecore.reports.scenario_moves import spread_over
from curvecore.reports.targets import Target, named_target, target_of
from curvecore.risk.scenarios import scenario_pnl

_WORST_DAYS = 5
# Beyond this many days between two rows, more is missing than a long holiday.
_LONGEST_HOLIDAY = 7
# Holidays that are filled down make up less than this share of the rows, and fewer than so many together.
_MANY_REPEATS, _STALE_ROWS = 0.06, 4
_FAR, _WILD_DAY, _SMALLEST_BASIS = 0.06, 0.0025, 0.6


class PastMoves(NamedTuple):
    """A row of `moves` for each period, which ends on its entry of `days`.

    `curves` are those that it names, and `series` has the rates for each.
    """

    days: Array
    moves: Array
    is_dated: bool
    longest_gap: tuple[int, int]
    curves: tuple[Curve, ...]
    series: dict[tuple[Curve, ...], Levels]


def _rates_unit(level: float, values: Array) -> str | None:
    """Figures below 1 are percent if as decimals they are far from today's `level`, or jump every day."""
    size = np.abs(values).max()
    if size >= 1:
        return None
    is_wild = np.abs(values[-1] - level).min() > _FAR or np.diff(values, axis=0).std() > _WILD_DAY
    return "percent" if is_wild or size > LARGEST_DECIMAL else "decimal"


def _basis_unit(values: Array) -> str:
    if np.abs(values).max() < _SMALLEST_BASIS:
        raise CurveError(
            "a basis is in basis points, and these are too small for that; head it with (%) or (decimal)"
        )
    return "bp"


def _levels(grid: Grid, curve: Curve, options: TableOptions, fewest_terms: int) -> Levels:
    if curve.is_spot:
        return read_spots(grid, curve.convention, options)
    settle = _basis_unit if curve.spot else partial(_rates_unit, float(curve.y(np.array([5.0]))[0]) / 5)
    return read_levels(grid, options, fewest_terms=fewest_terms, settle=settle)


def _by_curve(history: Tabular, market: Market, options: TableOptions) -> dict[tuple[Curve, ...], Levels]:
    """In a mixed market, columns such as EUR 5Y or EURUSD are the histories of those curves."""
    grid = Grid.of(history)
    for top, typed in enumerate(grid.rows[:TITLE_ROWS]):
        if float in map(type, typed) or len(typed) - typed.count(None) < 2:
            continue
        headers = options.headers(typed)
        names = {
            i: options.renamed(cell, i) or cell
            for i, cell in enumerate(typed)
            if cell is not None and not headers[i].is_ignored
        }
        read = target_of if market.is_mixed else named_target
        targets = {i: found for i, name in names.items() if (found := read(name, market))}
        # On one curve's handle, a history of one curve stands for all that the handle holds.
        if len({each.curves for each in targets.values()}) > (not market.is_mixed):
            return _of_targets(grid.after(top - 1), names, targets, options)
        if len(codes := {header_of(name).currency for name in names.values()} - {""}) > 1:
            raise CurveError(
                f"its columns are in {some_of(sorted(codes))}; keep one currency's with the option ignore"
            )
    own = next(each for each in reversed(market.curves) if not (each.spot or each.is_spot))
    return {(): _levels(grid, own, options, 2)}


def _of_targets(
    grid: Grid, names: Mapping[int, Plain], targets: dict[int, Target], options: TableOptions
) -> dict[tuple[Curve, ...], Levels]:
    body = grid.after(0)
    dates = [
        i for i in range(len(grid.rows[0])) if i not in targets and any(map(looks_like_day, body.column(i)))
    ][:1]
    if not dates or options.where:
        raise CurveError("a history of several curves needs a column of dates, and takes no option where")
    for i, name in names.items():
        if i not in dates and not (i in targets and (targets[i].term or targets[i].is_spot)):
            raise CurveError(
                f"the column '{shown(name)}' names no curve and term of the market; "
                "head it as EUR 5Y or EURUSD"
            )
    found: dict[tuple[Curve, ...], Levels] = {}
    groups = dict.fromkeys(each.curves for each in targets.values())
    for curves in groups:
        columns = [i for i, each in targets.items() if each.curves == curves]
        rows = [
            ["Date", *(targets[i].key_term for i in columns)],
            *([row[i] for i in (*dates, *columns)] for row in body.rows),
        ]
        units = {header_of(names[i]).unit for i in columns}
        with located(shown(names[columns[0]])):
            if len(units) > 1:
                raise CurveError("the columns of one curve must have one unit")
            unit = units.pop() or (None if curves[0].spot else options.units)
            # Rates do not add up as moves do, so a curve with columns of its own leaves its currency's.
            own = tuple(
                each
                for each in curves
                if not any(each in other and set(other) < set(curves) for other in groups)
            )
            if not own or any(set(own) & set(other) for other in found):
                raise CurveError("other columns are the history of the same curve; keep one set")
            found[own] = _levels(
                Grid(rows, grid.numbers), curves[0], TableOptions(unit, options.date_order), 1
            )
    return found


def _check_captions(levels: Levels, market: Market) -> list[str]:
    """A history that names no curve moves them all, so it must suit one. Gives the doubts that are left."""
    errors = []
    for curve in (each for each in reversed(market.curves) if not (each.spot or each.is_spot)):
        convention, account = curve.convention, Account()
        try:
            check_history(levels.captions, convention, account)
        except CurveError as error:
            errors.append(error)
            continue
        if levels.is_treasury and (
            convention.style in ("overnight", "term") or convention.currency not in ("", "USD")
        ):
            account.warn("columns", f"they are the Treasury's par yields, and stand in for {convention.name}")
        if curve is not market.main and not market.is_mixed:
            account.warn("columns", f"they are {convention.name}'s, and move {market.main.name} too")
        return [f"the history's {note.where}: {note.text}" for note in account.notes()]
    raise errors[0]


def _still(levels: Levels) -> Iterator[str]:
    """Rates that were copied down hide the moves that they had."""
    repeats = repeated_days(levels.rates)
    if repeats.mean() > _MANY_REPEATS or repeats[-_STALE_ROWS:].all():
        yield f"the history is stale: {repeats.sum():,} of its rows only repeat the one before"
    counts = frozen(levels.rates[~repeats]).sum(axis=0)
    if counts.any():
        labels = some_of(shown(levels.labels[column]) for column in np.flatnonzero(counts))
        yield f"the history is stale: {labels} did not move on up to {counts.max():,} days"


def past_moves(
    market: Market, history: Tabular, days: int = 1, options: TableOptions | None = None
) -> PastMoves:
    """Over each run of so many rows, on the dates that all its series have. Spot moves in proportion."""
    with located("history"):
        series = _by_curve(history, market, options or TableOptions())
        shared = reduce(np.intersect1d, (each.days for each in series.values()))
        if len(shared) <= days:
            raise CurveError(f"its {len(shared)} days hold no move over {days}; give a longer one")
    moves = np.zeros((len(shared) - days, len(market.quotes)))
    for curves, levels in series.items():
        rates = levels.rates[np.isin(levels.days, shared)]
        if curves and curves[0].is_spot:
            moves[:, market.quote_slices[curves[0]]] = (rates[days:] / rates[:-days] - 1) * curves[0].rates
        else:
            moves += spread_over("history", market, curves, levels.labels, rates[days:] - rates[:-days])
    gap = int(np.diff(shared).argmax())
    return PastMoves(
        days=shared[days:],
        moves=moves,
        is_dated=all(each.is_dated for each in series.values()),
        longest_gap=(shared[gap], shared[gap + 1]),
        curves=tuple(curve for curves in series for curve in curves),
        series=series,
    )


def _read_confidence(cell: Plain) -> float:
    expected = "a confidence from 50% to 99.99%, such as 99%"
    number = read_number(cell, expected)
    confidence = number.value / (100 if number.unit == "percent" or number.value > 1 else 1)
    if number.unit == "bp" or not 0.5 <= confidence <= 0.9999:
        raise unreadable(cell, expected)
    return confidence


def _read_days(cell: Plain) -> int:
    return read_whole(cell.lower().rstrip("bdays ") if type(cell) is str else cell, 1, 260)


def _doubts(past: PastMoves, market: Market) -> Iterator[str]:
    if () in past.series:
        with located("history"):
            doubts = _check_captions(past.series[()], market)
        yield from doubts
    for levels in past.series.values():
        yield from _still(levels)
    first, last = past.longest_gap
    if past.is_dated and last - first > _LONGEST_HOLIDAY:
        yield f"the history has nothing between {iso(first)} and {iso(last)}, which counts as one day"
    if past.is_dated and past.days[-1] > market.today:
        yield f"the history runs to {iso(past.days[-1])}, after the curve's date"
    if not past.curves and len({each.convention.currency for each in market.curves}) > 1 and market.is_mixed:
        yield "all currencies take the same moves, and spot none; head the columns as EUR 5Y or EURUSD"
    elif past.curves and (still := [name for name, each in market.named.items() if each not in past.curves]):
        yield f"the history does not move {some_of(still)}"


def value_at_risk(
    market: Market,
    book: Book,
    history: Tabular,
    confidence: Single = None,
    days: Single = None,
    options: Tabular = None,
) -> Report:
    """Expected shortfall is the mean of the losses from the worst down to the VaR."""
    level = scalar("confidence", confidence, _read_confidence, 0.99)
    past = past_moves(market, history, scalar("days", days, _read_days, 1), read_table_options(options))
    count = len(past.moves)
    limits.check(count, limits.SCENARIOS, "days of history", "give the latest")
    # Rounded first, since 500 × (1 − 0.99) is a little over 5.
    if (in_tail := round(count * (1 - level), 9)) < 1:
        raise CurveError(
            f"history: {count:,} moves are too few for {100 * level:g}%, which needs "
            f"{math.ceil(round(1 / (1 - level), 9)):,}; give more days, or a lower confidence"
        )

    doubts = list(_doubts(past, market))

    def name(row: int) -> str:
        return iso(past.days[row]) if past.is_dated else f"day {past.days[row] + 1}"

    losses = -finite(
        scenario_pnl(Portfolio(book, market), lambda row: f"the move to {name(row)}", past.moves)
    )
    order = np.argsort(-losses, kind="stable")
    tail = losses[order[: math.ceil(in_tail)]]
    rows: list[tuple[str, Cell]] = [
        ("VaR", tail[-1]),
        ("Expected shortfall", tail.mean()),
        ("Observations", count),
    ]
    rows += [(f"Loss on {name(row)}", losses[row]) for row in order[:_WORST_DAYS].tolist()]
    return Report.of_rows(["Item", "Value"], [*rows, *(("Warning", text) for text in doubts)])
