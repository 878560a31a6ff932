"""Whether the rates, as they were read, are possible in their market."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.instruments.convention import Convention
from curvecore.reading.units import Units

# Swaps in these currencies have not been above these rates for decades.
_HIGHEST = {
    **dict.fromkeys(("JPY", "CHF", "SGD"), 0.08),
    **dict.fromkeys(("EUR", "DKK"), 0.1),
    **dict.fromkeys(("USD", "GBP", "CAD", "AUD", "NZD", "SEK", "NOK", "CZK", "HKD", "KRW", "PLN"), 0.12),
    "HUF": 0.18,
}
_LOWEST_LIMIT = min(_HIGHEST.values())
_HIGHEST_ANYWHERE = 0.3
_STEEPEST = 0.06
_FUTURES_PRICES = (0.75, 1.1)


def check_possible(
    rates: Array, marked: Array, units: Units, convention: Convention, place: Callable[[int], str]
) -> None:
    """`rates` are in order of time. One that is `marked` with a suffix is always believed."""
    top = int(rates.argmax()) if len(rates) else None
    if (
        top is None
        or marked[top]
        or (rates[top] < min(_STEEPEST + rates.min(), _LOWEST_LIMIT) and units.name != "percent")
    ):
        return
    highest = rates[top]
    is_market = convention.style in ("overnight", "term")
    remedy = f"if it is a rate, write it as {100 * highest:g}%"
    if (
        units.name == "percent"
        and _FUTURES_PRICES[0] < highest < _FUTURES_PRICES[1]
        and (is_market or not units.stated)
    ):
        raise CurveError(
            f"{place(top)}: {100 * highest:g} looks like the price of a future or a bond, not a rate; "
            f"give its code, such as SFRZ6, or its Type or, {remedy}"
        )
    if units.stated:
        return
    if (
        units.name == "percent"
        and rates[0] == 0.01
        and len(rates) > 2
        and (np.diff(rates) < 0).all()
        and rates[1] > 0.0094
    ):
        raise CurveError(
            f"{place(0)}: figures that fall from 1 look like discount factors; give the convention DISCOUNT, "
            "or the option quoted_as=discount or units=percent"
        )
    if not is_market:
        return
    if units.name == "decimal" and convention.currency in _HIGHEST:
        if highest > _HIGHEST[convention.currency] or (
            highest - rates.min() > _STEEPEST and highest > 3 * rates.min()
        ):
            raise CurveError(
                f"{place(top)}: as a decimal {highest:g} is {highest:.1%}, which is unheard of for "
                f"{convention.name}; "
                "give the option units=percent or units=decimal"
            )
    elif highest > _HIGHEST_ANYWHERE:
        raise CurveError(
            f"{place(top)}: {100 * highest:g}% is unheard of for {convention.name}; "
            "give the option units=bp or units=percent"
        )
