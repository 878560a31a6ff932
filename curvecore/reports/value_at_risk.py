"""Historical value at risk, with the doubts about its history."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from curvecore.basics import limits
from curvecore.basics.cells import Cell, Single, Tabular
from curvecore.basics.errors import CurveError, located, some_of
from curvecore.curves.market import Market
from curvecore.dates.serials import iso
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.reading.account import Account
from curvecore.reading.cells.values import Plain, read_number, read_whole, shown, unreadable
from curvecore.reading.data.changes import Levels
from curvecore.reading.data.soundness import frozen, repeated_days
from curvecore.reading.options import read_table_options
from curvecore.reading.quotes.captions import check_history
from curvecore.reports.arguments import scalar
from curvecore.reports.histories import PastMoves, past_moves
from curvecore.reports.report import Report, finite
from curvecore.risk.scenarios import scenario_pnl

_WORST_DAYS = 5
# Beyond this many days between two rows, more is missing than a long holiday.
_LONGEST_HOLIDAY = 7
# Holidays that are filled down make up less than this share of the rows, and fewer than so many together.
_MANY_REPEATS, _STALE_ROWS = 0.06, 4


def _check_captions(levels: Levels, market: Market) -> list[str]:
    """A history that names no curve moves them all, so it must suit one. Gives the doubts that are left."""
    errors = []
    for curve in reversed(market.rate_curves):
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
