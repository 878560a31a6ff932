"""A first guess at the zero rates, from the quotes alone."""

from __future__ import annotations

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.dates.serials import YEAR
from curvecore.instruments.convention import Convention
from curvecore.instruments.pairs import Pair

# Up to about a year a swap pays once.
_ONE_COUPON = 1.1
# FX points and a basis say little of the level of rates.
_USUAL_RATE = 0.02


def first_guess(rates: Array, times: Array, convention: Convention) -> Array:
    """A schoolbook bootstrap that takes the quotes as annual par rates."""
    if isinstance(convention, Pair):
        is_spot = convention.style == "spot"
        return np.log(rates / convention.per_price) if is_spot else np.full(len(rates), _USUAL_RATE)
    if convention.points == "forward":
        return np.cumsum(rates * np.diff(times, prepend=0)) / times
    if convention.points:
        return rates
    per_year = YEAR / 360 if convention.fixed_day_count == "ACT/360" else 1.0
    factors, annuity, before, last = [], 0.0, 0.0, 1.0
    for rate, time in zip(rates.tolist(), times.tolist(), strict=True):
        rate *= per_year
        if time < _ONE_COUPON:
            annuity, late = 0.0, time
        else:
            # Of the annual coupons since the last node, `early` are discounted at that node's factor and
            # `late` at this one's. Discount factors are convex, so `early` is less than half.
            width = time - before
            early = (width - 1) * (0.5 - rate * (width + 1) / 12) if width > 1 else 0.0
            annuity, late = annuity + early * last, width - early
        factor = (1 - rate * annuity) / (1 + rate * late) if rate * late > -0.9 else 0.0
        if not 1e-3 * last < factor < 2 * last:
            return rates
        factors.append(factor)
        annuity, before, last = annuity + late * factor, time, factor
    return np.log(factors) / -times
