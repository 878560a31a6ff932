"""A tick of SOFR that rebuilds three curves, and gives the ladder of a book across them."""

from __future__ import annotations

import datetime as dt
from functools import partial
from typing import Any

import numpy as np
import QuantLib as ql

from benchmarks.market import Rows, call, tick, ticked, timings
from benchmarks.racing import Result, agree, race
from tests import fx_samples, oracle
from tests.fx_oracle import SOFR, PairMarket
from tests.samples import TODAY

_KINDS = (
    "USD-SOFR",
    "EUR-ESTR",
    "USD-SOFR",
    "EUR-ESTR",
    "USD-SOFR",
    "EUR-ESTR",
    "fx_forward",
    "fx_forward",
    "resets",
    "constant",
)
_HEADERS = ["Type", "Convention", "Start", "End", "Rate", "Notional", "Spread", "USD Notional", "Resets"]


def _trades(count: int, market: PairMarket) -> Rows:
    """Of every ten, six are swaps, two FX forwards and two cross-currency swaps."""
    draw, rows = np.random.default_rng(0), []
    for i in range(count):
        kind, size = _KINDS[i % len(_KINDS)], 1e6 * draw.integers(1, 200) * draw.choice([-1.0, 1.0])
        day = TODAY + dt.timedelta(int(draw.integers(7, 365)))
        start = market.calendar.adjust(oracle.date(day.replace(day=min(day.day, 25))))
        dates = start.to_date(), (start + ql.Period(int(draw.integers(1, 26)), ql.Years)).to_date()
        if kind == "fx_forward":
            end = market.calendar.adjust(start + int(draw.integers(365))).to_date()
            rows.append([kind, "EURUSD", None, end, draw.uniform(1.05, 1.15), size, None, None, None])
        elif kind in ("resets", "constant"):
            dollars = None if kind == "resets" else abs(size) * 1.1
            rows.append(["xccy", "EURUSD", *dates, None, size, draw.uniform(-0.003, 0), dollars, not dollars])
        else:
            rows.append(["swap", kind, *dates, draw.uniform(0.025, 0.04), size, None, None, None])
    return rows


class _TheirBook:
    """Euro swaps are converted at today's rate. A forward is two discount factors, as QuantLib's own is."""

    def __init__(self, rows: Rows, market: PairMarket) -> None:
        self._market, self._forwards = market, list[Any]()
        self._swaps: dict[bool, list[tuple[float, Any]]] = {True: [], False: []}
        for kind, convention, start, end, rate, size, spread, dollars, _ in rows:
            if kind == "fx_forward":
                self._forwards.append((oracle.date(end), size, rate))
                continue
            dates = oracle.date(start), oracle.date(end)
            swap = (
                market.swap(*dates, abs(size), spread, dollars)
                if kind == "xccy"
                else self._swap(convention, dates, rate, abs(size))
            )
            self._swaps[convention == "EUR-ESTR"].append((np.sign(size), swap))

    def _swap(self, convention: str, dates: tuple[Any, Any], rate: float, size: float) -> Any:
        market = self._market
        terms, index, curve = (
            (market.own, market.index, market.other)
            if convention == "EUR-ESTR"
            else (SOFR, market.sofr, market.dollars)
        )
        swap = ql.OvernightIndexedSwap(
            ql.Swap.Receiver,
            size,
            terms.schedule(*dates, 12),
            rate,
            terms.fixed,
            index,
            0.0,
            terms.lag,
            ql.Following,
            terms.calendar,
            True,
        )
        swap.setPricingEngine(ql.DiscountingSwapEngine(curve))
        return swap

    def value(self) -> float:
        market = self._market
        euros, dollars = (
            sum(sign * swap.NPV() for sign, swap in self._swaps[each]) for each in (True, False)
        )
        for day, size, rate in self._forwards:
            euros += size * market.curve.discount(day)
            dollars -= size * rate * market.dollars.discount(day)
        return dollars + euros * market.dollars_per_unit(market.today)

    def ladder(self, change: tuple[int, float] | None = None) -> list[float]:
        """By one-sided bumps, after a tick of SOFR."""
        if change:
            self._market.quotes[change[0]][0].setValue(change[1])
        base, deltas = self.value(), []
        for quote, unit in self._market.quotes:
            rate = quote.value()
            quote.setValue(rate + unit)
            deltas.append(self.value() - base)
            quote.setValue(rate)
        return deltas


def result(count: int = 1000) -> Result:
    oracle.value_on(TODAY)
    market, sofr = PairMarket("EURUSD"), fx_samples.rates()
    rows = _trades(count, market)
    theirs, book = _TheirBook(rows, market), call("BOOK", [_HEADERS, *rows])
    estr = call("BUILD", fx_samples.rates("EURUSD"), "raw", "ESTR", TODAY)
    quotes = [["fx_swap", *row] for row in market.points("EURUSD")] + [
        ["xccy", *row] for row in fx_samples.basis("EURUSD")
    ]

    def ours(rates: Rows, how: str | None = None) -> list[float]:
        dollars = call("BUILD", rates, "raw", "SOFR", TODAY, "fixing_calendar=USNY")
        pair = fx_samples.pair_curve(call, "EURUSD", dollars=dollars, own=estr, rows=quotes)
        return [row[2] for row in call("DELTA", call("MARKET", [[dollars, estr, pair]]), book, how)[1:]]

    agree(ours(sofr, "up"), theirs.ladder(), 0.1)
    return race(
        f"A tick of SOFR, three curves and the exact ladder of {count:,} mixed trades, against one-sided "
        "bumps",
        partial(timings, theirs.ladder, 1, partial(tick, sofr)),
        partial(timings, ours, 20, partial(ticked, sofr)),
        rounds=2,
    )
