"""QuantLib as an expert would set it up: telescopic value dates, and quotes updated in place."""

from __future__ import annotations

import datetime as dt
from typing import Any

import numpy as np
import QuantLib as ql

from benchmarks.market import QUOTES, Rows
from curvecore.basics.arrays import Array
from tests import oracle
from tests.samples import TODAY

# With the Fed's calendar for fixings too, both sides project a period that ends on Good Friday alike.
_SOFR = oracle.MARKETS["USD-SOFR"]._replace(fixing_calendar=None)
_CURVES = {"raw": ql.PiecewiseLogLinearDiscount, "monotone_convex": ql.PiecewiseConvexMonotoneForward}


class Market:
    def __init__(self, method: str, day: dt.date = TODAY, rows: Rows = QUOTES) -> None:
        ql.Settings.instance().evaluationDate = oracle.date(day)
        self.quotes = [ql.SimpleQuote(rate) for _, rate in rows]
        self.helpers = [
            _SOFR.helper(tenor, quote) for (tenor, _), quote in zip(rows, self.quotes, strict=True)
        ]
        self.curve = _CURVES[method](oracle.date(day), self.helpers, oracle.ACT365)
        self.curve.enableExtrapolation()
        self.curve.discount(10.0)

    def move(self, change: tuple[int, float]) -> None:
        self.quotes[change[0]].setValue(change[1])
        self.curve.discount(10.0)

    def discount(self, t: float) -> float:
        return self.curve.discount(t)

    def book(self, rows: Rows) -> list[Any]:
        handle = ql.YieldTermStructureHandle(self.curve)
        index, engine, book = _SOFR.index(handle), ql.DiscountingSwapEngine(handle), []
        for _, serial, tenor, rate, notional, direction in rows[1:]:
            start = ql.Date(int(serial))
            side = ql.Swap.Payer if direction == "pay" else ql.Swap.Receiver
            schedule = _SOFR.schedule(start, start + ql.Period(tenor), 12)
            swap = ql.OvernightIndexedSwap(
                side, notional, schedule, rate, oracle.ACT360, index, 0.0, 2, ql.Following, oracle.FED, True
            )
            swap.setPricingEngine(engine)
            book.append(swap)
        return book

    def amortisers(self, rows: Rows) -> list[Any]:
        """A lookback with no observation shift cannot use telescopic value dates."""
        handle = ql.YieldTermStructureHandle(self.curve)
        index, engine, book = _SOFR.index(handle), ql.DiscountingSwapEngine(handle), []
        for _, serial, tenor, rate, notional, direction, _, lookback in rows[1:]:
            start = ql.Date(int(serial))
            schedule = _SOFR.schedule(start, start + ql.Period(tenor), 12, ql.DateGeneration.Forward)
            notionals = np.linspace(notional, 0, len(schedule))[:-1].tolist()
            paid = {"paymentCalendar": oracle.FED, "paymentLag": 2}
            fixed = ql.FixedRateLeg(schedule, oracle.ACT360, notionals, [rate], **paid)
            floating = ql.OvernightLeg(notionals, schedule, index, lookbackDays=int(lookback), **paid)
            swap = ql.Swap(fixed, floating) if direction == "pay" else ql.Swap(floating, fixed)
            swap.setPricingEngine(engine)
            book.append(swap)
        return book

    def bumped_values(self, book: list[Any], size: float) -> Array:
        values = []
        for quote in self.quotes:
            rate = quote.value()
            quote.setValue(rate + size)
            values.append(value(book))
            quote.setValue(rate)
        return np.array(values)

    def one_sided_ladder(self, book: list[Any]) -> Array:
        return self.bumped_values(book, 1e-4) - value(book)

    def central_ladder(self, book: list[Any]) -> Array:
        return (self.bumped_values(book, 1e-4) - self.bumped_values(book, -1e-4)) / 2


def value(book: list[Any]) -> float:
    return sum(swap.NPV() for swap in book)
