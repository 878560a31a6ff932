"""A curve built again from other instruments, at the rates that it implies for them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.curves.bootstrap.calibration import Calibration, CurveDefinition
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.instruments.deals import Quote
from curvecore.interpolation.methods import DEFAULT_METHOD, Method


def calibration_of(
    curve: Curve, quotes: Sequence[Quote], method: Method, meetings: tuple[int, ...]
) -> Calibration:
    """These quotes, in the market of the curve's own."""
    own = curve.calibration.definition
    return Calibration(
        CurveDefinition(quotes=tuple(quotes), market=own.market, volatility=own.volatility), method, meetings
    )


def implied_rates(calibration: Calibration, curve: Curve) -> Array:
    """The rates that a curve gives to other quotes in the market of its own."""
    curves = {**curve.parents, calibration.name: curve}
    y = np.concatenate([curves[name].y(times) for name, times in calibration.lookup_times.items()])
    return calibration.instruments.rates_on(y)


def sparse(market: Market, pillars: Mapping[Curve, Sequence[Quote]]) -> Market:
    """The market with these quotes alone on those curves.

    A few pillars cannot hold steps at meetings, or a fit, which gives way to the default method.
    """
    successors: dict[Curve, Curve] = {}
    for curve in market.curves:
        if curve in pillars:
            own = curve.calibration.method
            calibration = calibration_of(
                curve, pillars[curve], Method(DEFAULT_METHOD) if own.is_fit else own, ()
            )
            changes = {"calibration": calibration, "rates": implied_rates(calibration, curve)}
            successors[curve] = curve.successor(successors, **changes, shifts=(), anchor=None).solved()
        elif any(parent in successors for parent in curve.parents.values()):
            successors[curve] = curve.successor(successors).solved(curve.nodes)
    return market.moved(successors)
