"""A rebuild after one quote changes, beside QuantLib and beside itofin, its Rust port."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Protocol

import itofin
import numpy as np
from itofin import indexes, termstructures
from itofin.quotes import SimpleQuote
from itofin.time import BusinessDayConvention, Date, DayCounter, Frequency, Period

from benchmarks import quantlib
from benchmarks.market import QUOTES, ROUGH_QUOTES, Rows, build, call, tick, ticked, timings
from benchmarks.racing import Result, agree, race
from tests.samples import TODAY

_UNITS = {"W": "Weeks", "M": "Months", "Y": "Years"}
_CURVES = {
    "raw": termstructures.PiecewiseLogLinearDiscount,
    "monotone_convex": termstructures.PiecewiseConvexMonotoneForward,
}
# Each shape of quotes, with the largest tick on it.
_SHAPES = {"smooth quotes": (QUOTES, 5e-5), "rough quotes and tiny ticks": (ROUGH_QUOTES, 2e-6)}


class Peer(Protocol):
    def move(self, change: tuple[int, float]) -> None: ...

    def discount(self, t: float) -> float: ...


class Itofin:
    """Its quotes are updated in place, as QuantLib's are."""

    def __init__(self, method: str, rows: Rows) -> None:
        today, settings = Date(TODAY.day, TODAY.month, TODAY.year), itofin.Settings()
        settings.set_evaluation_date(today)
        index, self._quotes = indexes.Sofr(None, settings), [SimpleQuote(rate) for _, rate in rows]
        terms = (index, 2, BusinessDayConvention.Following, Frequency.Annual, Period(0, "Days"), settings)
        helpers = [
            termstructures.OISRateHelper(2, Period(int(tenor[:-1]), _UNITS[tenor[-1]]), quote, *terms)
            for (tenor, _), quote in zip(rows, self._quotes, strict=True)
        ]
        self._curve = _CURVES[method](today, helpers, DayCounter.actual365_fixed())

    def move(self, change: tuple[int, float]) -> None:
        self._quotes[change[0]].set_value(change[1])
        self._curve.discount(10.0)

    def discount(self, t: float) -> float:
        return self._curve.discount(t)


def _races(make: Callable[[str, Rows], Peer], options: str | None) -> Iterator[Result]:
    """`options` give our curve the peer's calendar, for the check."""
    for method in _CURVES:
        for shape, (rows, size) in _SHAPES.items():
            peer, nodes = (
                make(method, rows),
                call("NODES", call("BUILD", rows, method, "SOFR", TODAY, options))[1:],
            )
            # Their default monotone convex is a blend, so there the zero rates agree only to a basis point.
            zeros = [-np.log(peer.discount(row[4])) / row[4] for row in nodes]
            agree([row[6] for row in nodes], zeros, 1e-11 if method == "raw" else 1e-4)
            yield race(
                f"Rebuild after one quote changes, `{method}`, {shape}",
                partial(timings, peer.move, 30, partial(tick, rows, size)),
                partial(timings, partial(build, method=method), 30, partial(ticked, rows, size)),
                rounds=15,
            )


def _checked_quantlib(method: str, rows: Rows) -> quantlib.Market:
    market = quantlib.Market(method, rows=rows)
    agree([helper.impliedQuote() for helper in market.helpers], [rate for _, rate in rows], 1e-10)
    return market


def beside_quantlib() -> Iterator[Result]:
    return _races(_checked_quantlib, None)


def beside_itofin() -> Iterator[Result]:
    return _races(Itofin, "calendar=SOFR")
