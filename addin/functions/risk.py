"""Risk, hedges, P&L and the scorecard."""

from __future__ import annotations

from addin.functions.convert import (
    CURVE,
    MARKET,
    READING,
    TRADES,
    blotter_of,
    hedges_of,
    history_of,
    market_and_book,
    market_of,
    optional_book,
    table_behind,
)
from addin.registry import worksheet_function
from curvecore.basics.cells import Value
from curvecore.reports import groups, quality, risk
from curvecore.reports.hedges import hedge
from curvecore.reports.value_at_risk import value_at_risk

_HOW = (
    "exact (default); up, down or central to bump each quote and rebuild; box or triangle to move forwards; "
    "sparse for a curve whose only pillars are the terms or the hedges."
)
_BP = "The size of the move in basis points, 1 by default. Deltas are per basis point whatever it is."
_TERMS = "The pillars for sparse; or key terms for box and triangle, the curve's own by default."
_HISTORY = "Quotes with terms across and a row for each day, or their CURVE_DATA handle."


@worksheet_function("table", curve=MARKET, trades=TRADES, how=_HOW, bp=_BP, terms=_TERMS)
def curve_delta(
    curve: Value, trades: Value, how: Value = None, bp: Value = None, terms: Value = None
) -> Value:
    """Lists the change in value for +1 bp on each quote, box or triangle; +1 pip on spot and FX swaps."""
    return risk.delta(*market_and_book(curve, trades), how, bp, terms).rows()


@worksheet_function(
    "table",
    curve=MARKET,
    trades=TRADES,
    how=_HOW,
    bp=_BP,
    hedges="Labels or tenors to hedge with, or trades; all the curve's instruments by default.",
    terms=_TERMS,
    history=f"{_HISTORY} With it, the hedge has the least variance.",
)
def curve_hedge(
    curve: Value,
    trades: Value,
    how: Value = None,
    bp: Value = None,
    hedges: Value = None,
    terms: Value = None,
    history: Value = None,
) -> Value:
    """Lists the trades that cancel the delta, positive to receive or buy, and the delta that is left."""
    market, book = market_and_book(curve, trades)
    table, reading = history_of(history)
    return hedge(market, book, how, bp, hedges_of(hedges), terms, table, table_behind, reading).rows()


@worksheet_function(
    "table",
    curve=MARKET,
    trades=TRADES,
    by="Any column of the trades, such as Book or Counterparty; a row for each trade by default.",
    how=_HOW,
    terms=_TERMS,
)
def curve_risk(
    curve: Value, trades: Value, by: Value = None, how: Value = None, terms: Value = None
) -> Value:
    """Lists the present value, DV01 and delta ladder of each trade, or of each group of trades."""
    return groups.risk(market_of(curve), blotter_of(trades), by, how, terms).rows()


@worksheet_function(
    "table",
    curve=MARKET,
    trades=TRADES,
    history=_HISTORY,
    confidence="99% by default.",
    days="The number of days that each move spans, 1 by default.",
    options=READING,
)
def curve_var(
    curve: Value,
    trades: Value,
    history: Value,
    confidence: Value = None,
    days: Value = None,
    options: Value = None,
) -> Value:
    """Gives the historical value at risk and expected shortfall, by full rebuild, and the worst days."""
    table, reading = history_of(history, options)
    return value_at_risk(*market_and_book(curve, trades), table, confidence, days, reading).rows()


@worksheet_function("table", curve=MARKET, trades=TRADES)
def curve_gamma(curve: Value, trades: Value) -> Value:
    """Gives the change in each delta (rows) per basis point of each quote (columns)."""
    return risk.gamma(*market_and_book(curve, trades)).rows()


@worksheet_function("table", curve=MARKET)
def curve_jacobian(curve: Value) -> Value:
    """Gives the change in each node's zero rate (rows) per change of each quote (columns)."""
    return risk.jacobian(market_of(curve)).rows()


@worksheet_function(
    "table",
    curve=MARKET,
    trades=TRADES,
    scenarios="Names down, terms across, and basis points inside. A column EURUSD is spot, in pips or %.",
)
def curve_scenarios(curve: Value, trades: Value, scenarios: Value) -> Value:
    """Lists the value and P&L under each scenario, by moving the quotes and rebuilding."""
    return risk.scenario_table(*market_and_book(curve, trades), scenarios).rows()


@worksheet_function("table", curve=MARKET, trades=TRADES, horizon="A date, or a tenor from the curve's date.")
def curve_carry(curve: Value, trades: Value, horizon: Value) -> Value:
    """Lists what each trade earns if the curve keeps its shape: net interest, and roll-down."""
    return risk.carry(*market_and_book(curve, trades), horizon).rows()


@worksheet_function(
    "table",
    before="The earlier curve.",
    after="The later curve. Quotes may have come and gone.",
    trades=TRADES,
)
def curve_explain(before: Value, after: Value, trades: Value) -> Value:
    """Splits the P&L between two curves into time, each quote, gamma and the rest."""
    earlier, later = market_of(before, "before"), market_of(after, "after")
    return risk.explain(earlier, later, blotter_of(trades).on(earlier)).rows()


@worksheet_function("table", history=_HISTORY, n="The number of components, 3 by default.", options=READING)
def curve_pca(history: Value, n: Value = None, options: Value = None) -> Value:
    """Gives one standard deviation of each principal component of the daily changes, in basis points,
    laid out for CURVE_SCENARIOS."""
    table, reading = history_of(history, options)
    return risk.pca(table, n, reading).rows()


@worksheet_function("table", curve=MARKET, trades=TRADES)
def curve_quality(curve: Value, trades: Value = None) -> Value:
    """Scores the curve's method on its quotes: forwards, locality, stability and hedges."""
    market = market_of(curve)
    return quality.quality(market, optional_book(trades, market)).rows()


@worksheet_function(
    "table",
    curve=CURVE,
    methods="A range or list of methods, or the word fits; by default bspline and all that interpolate.",
    trades=TRADES,
)
def curve_compare(curve: Value, methods: Value = None, trades: Value = None) -> Value:
    """Scores each method on the curve's quotes, one row each."""
    market = market_of(curve)
    return quality.compare(market, methods, optional_book(trades, market)).rows()
