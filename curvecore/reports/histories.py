"""The moves of a market's quotes that a history gives, and the value at risk from them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import reduce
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
from curvecore.reading.cells.days import looks_like_day
from curvecore.reading.cells.values import Plain, read_number, read_whole, shown, unreadable
from curvecore.reading.data.changes import Levels, read_fx_levels, read_levels
from curvecore.reading.layout.grid import TITLE_ROWS, Grid
from curvecore.reports.arguments import scalar
from curvecore.reports.report import Report, finite
from curvecore.reports.scenario_moves import spread_over, target_of
from curvecore.risk.scenarios import scenario_pnl

_WORST_DAYS = 5
# Beyond this many days between two rows, more is missing than a long holiday.
_LONGEST_HOLIDAY = 7


class PastMoves(NamedTuple):
    """A row of `moves` for each period, which ends on its entry of `days`.

    `curves` are those that it names.
    """

    days: Array
    moves: Array
    is_dated: bool
    longest_gap: tuple[int, int]
    curves: tuple[Curve, ...]


def _by_curve(history: Tabular, market: Market) -> dict[tuple[Curve, ...], Levels]:
    """In a mixed market, columns such as EUR 5Y or EURUSD are the histories of those curves."""
    grid = Grid.of(history) if market.is_mixed else Grid([], [])
    for top, headers in enumerate(grid.rows[:TITLE_ROWS]):
        targets = {i: found for i, cell in enumerate(headers) if (found := target_of(cell, market))}
        body = grid.after(top)
        dates = [
            i for i in range(len(headers)) if i not in targets and any(map(looks_like_day, body.column(i)))
        ]
        if not targets or not dates or len(headers) - headers.count(None) < 2:
            continue
        for i, cell in enumerate(headers):
            if i not in targets and i != dates[0] and cell is not None:
                raise CurveError(
                    f"the column '{shown(cell)}' names no curve of the market; head it as EUR 5Y"
                )
        found_levels = {}
        for curves in dict.fromkeys(own for own, _ in targets.values()):
            columns = [i for i, (own, _) in targets.items() if own == curves]
            rows = [
                ["Date", *(targets[i][1] for i in columns)],
                *([row[i] for i in (dates[0], *columns)] for row in body.rows),
            ]
            part = Grid(rows, grid.numbers[top:])
            with located(shown(headers[columns[0]])):
                found_levels[curves] = (
                    read_fx_levels(part, curves[0].convention)
                    if curves[0].spot or curves[0].is_spot
                    else read_levels(part, fewest_terms=1)
                )
        return found_levels
    return {(): read_levels(history)}


def past_moves(market: Market, history: Tabular, days: int = 1) -> PastMoves:
    """Over each run of so many rows, on the dates that all its series have. Spot moves in proportion."""
    with located("history"):
        series = _by_curve(history, market)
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
    market: Market, book: Book, history: Tabular, confidence: Single = None, days: Single = None
) -> Report:
    """Expected shortfall is the mean of the losses from the worst down to the VaR."""
    level = scalar("confidence", confidence, _read_confidence, 0.99)
    past = past_moves(market, history, scalar("days", days, _read_days, 1))
    count = len(past.moves)
    limits.check(count, limits.SCENARIOS, "days of history", "give the latest")
    # Rounded first, since 500 × (1 − 0.99) is a little over 5.
    if (in_tail := round(count * (1 - level), 9)) < 1:
        raise CurveError(
            f"history: {count:,} moves are too few for {100 * level:g}%, which needs "
            f"{math.ceil(round(1 / (1 - level), 9)):,}; give more days, or a lower confidence"
        )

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
    return Report.of_rows(["Item", "Value"], [*rows, *(("Warning", text) for text in _doubts(past, market))])
