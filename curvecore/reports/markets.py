"""Markets of several curves, and their FX forwards."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.cells import Many, Single, Tabular
from curvecore.basics.errors import CurveError, located, some_of
from curvecore.curves.curve import Curve
from curvecore.curves.joining import joined
from curvecore.curves.market import Market
from curvecore.dates.serials import YEAR
from curvecore.instruments.market_definition import add_pair
from curvecore.instruments.pairs import PAIRS, USD
from curvecore.reading.cells.fx import pair_within
from curvecore.reading.cells.values import Plain, read_text, unreadable
from curvecore.reading.options import MARKET_OPTIONS, read_options
from curvecore.reports.arguments import Cells, scalar
from curvecore.reports.report import finite


def results_currency(options: Tabular) -> str:
    with located("options"):
        return read_options(options, MARKET_OPTIONS).get("currency", "")


def market(markets: Sequence[Market], currency: str) -> Market:
    if not markets:
        raise CurveError("curves: the range is empty; select the handles of the curves")
    return joined(markets, [f"curves, handle {i + 1}" for i in range(len(markets))], currency)


def one_curve(market: Market) -> Curve:
    """The curve that a handle was built for, without those that it is built on."""
    if market.is_joined:
        names = some_of(market.without_spots)
        raise CurveError(f"curve: this is a market of {names}; give the handle of one of them")
    return market.main


def _read_pair(cell: Plain) -> str:
    if not (name := pair_within(read_text(cell, "a pair such as EURUSD"))):
        raise unreadable(cell, "a pair such as EURUSD")
    return name


def fx_forwards(market: Market, t: Many, pair: Single = None) -> Array:
    """Units of the pair's second currency for one of its first.

    A cross counts tenors as the pair with the later spot does, whichever way round it is written.
    """
    names = [curve.convention.name for curve in market.pairs.values()]
    if not names:
        raise CurveError("curve: it has no FX rate; build one under a pair's convention, such as EURUSD")
    name = scalar("pair", pair, _read_pair, names[0] if len(names) == 1 else "")
    if not name:
        raise CurveError(f"pair: the market has {some_of(names)}; say which, or give a cross of them")
    legs = [(code, power) for code, power in ((name[:3], 1), (name[3:], -1)) if code != USD]
    for code in (code for code, _ in legs if code not in market.pairs):
        raise CurveError(f"pair: the market has no FX rate for {code}; {add_pair(code)}")
    times = Cells.of("t", t).times(
        max(
            (market.pairs[code] for code, _ in sorted(legs)),
            key=lambda each: each.convention.spot(market.today),
        )
    )
    days, rates = market.today + YEAR * np.nan_to_num(times).ravel(), np.ones(times.size)
    for code, power in legs:
        curve = market.pairs[code]
        rates *= curve.fx_on(days) ** (power * PAIRS[curve.convention.name].power)
    return np.where(np.isnan(times), np.nan, finite(rates).reshape(times.shape))
