"""Reading rates off a curve."""

from __future__ import annotations

from addin.functions.convert import CURVE, TIMES, cells, curve_of, market_of
from addin.registry import worksheet_function
from curvecore.basics.cells import Value
from curvecore.reports import markets, rates

_COMPOUNDING = "continuous, simple, annual, semiannual, quarterly or monthly."
_DAY_COUNT = "ACT/365F, ACT/360, 30/360, 30E/360 or ACT/ACT."


@worksheet_function("value", curve=CURVE, t=TIMES)
def curve_df(curve: Value, t: Value) -> Value:
    """Gives the discount factor."""
    return cells(rates.discount_factors(curve_of(curve), t))


@worksheet_function("value", curve=CURVE, t=TIMES, compounding=_COMPOUNDING, day_count=_DAY_COUNT)
def curve_zero(curve: Value, t: Value, compounding: Value = None, day_count: Value = None) -> Value:
    """Gives the zero rate, by default continuous ACT/365F."""
    return cells(rates.zero_rates(curve_of(curve), t, compounding, day_count))


@worksheet_function(
    "value",
    curve=CURVE,
    t=TIMES,
    t2="The end of the period. A tenor counts from t.",
    compounding=_COMPOUNDING,
    day_count=_DAY_COUNT,
)
def curve_fwd(
    curve: Value, t: Value, t2: Value = None, compounding: Value = None, day_count: Value = None
) -> Value:
    """Gives the instantaneous forward or, with t2, the period's rate: simple in the convention's day count,
    or continuous on ZERO, DISCOUNT and FORWARD curves."""
    return cells(rates.forward_rates(curve_of(curve), t, t2, compounding, day_count))


@worksheet_function(
    "value",
    curve=CURVE,
    end="A date, or a tenor that counts from start; or a range of them.",
    start="A date, a tenor from spot or an IMM code; spot by default.",
)
def curve_par(curve: Value, end: Value, start: Value = None) -> Value:
    """Gives the par swap rate; on a bond curve the par coupon, and on a pair's the basis."""
    return cells(rates.par_rates(market_of(curve), end, start))


@worksheet_function(
    "value",
    curve="A pair's curve from CURVE_BUILD, or a market from CURVE_MARKET.",
    t="A value date, a tenor from spot such as 3M, spot, tom or today; or a range of them.",
    pair="Such as EURUSD, or a cross such as EURJPY; needed only where the market has several.",
)
def curve_fx(curve: Value, t: Value, pair: Value = None) -> Value:
    """Gives the outright FX forward, as the pair is quoted."""
    return cells(markets.fx_forwards(market_of(curve), t, pair))
