"""Spreads, flies and meetings."""

from __future__ import annotations

from addin.functions.convert import CURVE, MARKET, cells, curve_of, market_of
from addin.registry import worksheet_function
from curvecore.basics.cells import Value
from curvecore.reports import structures
from curvecore.reports.meetings import meetings

_WHAT = "Such as 10Y, 5y5y, 3x6, SFRZ6, 2s10s, 2s5s10s or 1y1y/2y1y."


@worksheet_function("value", curve=MARKET, what=f"{_WHAT} A range gives a range.")
def curve_rate(curve: Value, what: Value) -> Value:
    """Gives the rate of an outright, a forward, a spread or a fly, as a decimal."""
    return cells(structures.rates(market_of(curve), what))


@worksheet_function(
    "table",
    curve=MARKET,
    what=_WHAT,
    dv01="The gain when CURVE_RATE rises 1 bp, such as 10k; negative for a fall.",
)
def curve_structure(curve: Value, what: Value, dv01: Value) -> Value:
    """Lists the DV01-neutral trades at par that put on an outright, a spread or a fly."""
    return structures.structure(market_of(curve), what, dv01).rows()


@worksheet_function("table", curve=CURVE, step="The size of one move in basis points, 25 by default.")
def curve_meetings(curve: Value, step: Value = None) -> Value:
    """Lists the overnight rate that is priced after each central-bank meeting, and the number of moves."""
    return meetings(curve_of(curve), step).rows()
