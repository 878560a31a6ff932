"""The sizes beyond which input is refused at once, rather than left to hang a spreadsheet."""

from __future__ import annotations

from curvecore.basics.errors import CurveError

QUOTES = 1_000
# Gamma and the scorecard rebuild the curve several times for each quote.
GAMMA_QUOTES = 400
SCORED_QUOTES = 120
TRADES = 200_000
YEARS = 150
SCENARIOS = 10_000
BACKTEST_DAYS = 1_000
PERIODS = 12_000_000
RESULT_CELLS = 2_000_000
INPUT_CELLS = 20_000_000
UNPACKED_BYTES = 256 * 2**20


def check(count: float, limit: int, what: str, remedy: str = "split the input") -> None:
    if count > limit:
        raise CurveError(f"{count:,.0f} {what} is over the limit of {limit:,}; {remedy}")
