"""Testing a way of marking on a history."""

from __future__ import annotations

from addin import handles
from addin.functions.convert import READING, is_one_cell
from addin.registry import worksheet_function
from curvecore.basics.cells import Value
from curvecore.reading.data.dated import DatedTable
from curvecore.reports.backtest import backtest


@worksheet_function(
    "table",
    history="Quotes with terms across and a row for each day, or their handle from CURVE_DATA.",
    live="The terms that are quoted all day, such as 3M, 2Y, 5Y, 10Y, 30Y.",
    methods="Methods for the live quotes alone, all, fits, last_day or baseline; by default four of these.",
    convention="What the quotes are; UST-PAR for the Treasury's file, and otherwise ZERO by default.",
    terms="The terms to score; by default those between the live ones, with any others in a row apart.",
    options=READING,
)
def curve_backtest(
    history: Value,
    live: Value,
    methods: Value = None,
    convention: Value = None,
    terms: Value = None,
    options: Value = None,
) -> Value:
    """Gives the errors of marking the other terms from the live ones, day by day: by each method alone, and
    learned from the days before."""
    table = handles.resolve("history", history, DatedTable) if is_one_cell(history) else history
    return backtest(table, live, methods, convention, terms, options).rows()
