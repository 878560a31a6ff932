"""The same work in both libraries. Each row first checks that they give the same numbers."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import curvecore
from benchmarks import currencies, fits, quantlib, ticks
from benchmarks.market import QUOTES, amortisers, build, call, new_day, swaps, tick, ticked, timings
from benchmarks.racing import Result, agree, race
from tests.samples import TODAY

METHODS = ("raw", "monotone_convex")
_SAMPLE = 25


def _ladder(curve: str, book: Any, how: str | None = None) -> list[float]:
    return [row[2] for row in call("DELTA", curve, book, how)[1:]]


def _builds() -> Iterator[Result]:
    for method in METHODS:
        yield race(
            f"First build on a new date, `{method}`",
            partial(timings, partial(quantlib.Market, method), 5, new_day),
            partial(timings, partial(build, QUOTES, method), 10, new_day),
            rounds=8,
        )


def _books() -> Iterator[Result]:
    rows, market, curve = swaps(1000), quantlib.Market("raw"), build(QUOTES, "raw")
    their_book, book = market.book(rows), call("BOOK", rows)
    agree(call("PV", curve, book), quantlib.value(their_book), 1.0)
    agree(_ladder(curve, book, "up"), market.one_sided_ladder(their_book), 1.0)
    central = market.central_ladder(their_book)
    agree(_ladder(curve, book, "central"), central, 1.0)
    agree(_ladder(curve, book), central, 1e-5 * np.abs(central).max())

    def their_risk(change: tuple[int, float]) -> None:
        market.move(change)
        market.one_sided_ladder(their_book)

    yield race(
        "Rebuild and exact ladder of 1,000 swaps, against one-sided bumps",
        partial(timings, their_risk, 1, tick),
        partial(timings, lambda quotes: _ladder(build(quotes, "raw"), book), 50, ticked),
        rounds=5,
    )
    yield race(
        "Central bump-and-rebuild ladder of that book",
        partial(timings, lambda: market.central_ladder(their_book), 1),
        partial(timings, lambda quotes: _ladder(build(quotes, "raw"), book, "central"), 10, ticked),
        rounds=3,
    )
    books = (swaps(1000, seed) for seed in itertools.count(1))
    yield race(
        "Reading and scheduling those 1,000 swaps",
        partial(timings, market.book, 2, books.__next__),
        # Our schedules are made on first use, so the time includes one valuation.
        partial(timings, lambda new: call("PV", curve, call("BOOK", new)), 6, books.__next__),
        rounds=5,
    )


def _amortisers() -> Result:
    """QuantLib's side is timed on a sample, and scaled up by the number of coupons. Its rebuilds are not."""
    rows, market = amortisers(1000), quantlib.Market("raw")
    sample, book = rows[: _SAMPLE + 1], call("BOOK", rows)
    their_book = market.amortisers(sample)
    curve = call("BUILD", QUOTES, "raw", "USD-SOFR", TODAY, "fixing_calendar=USNY")
    agree(call("PV", curve, sample), quantlib.value(their_book), 0.01)
    agree(_ladder(curve, sample, "up"), market.one_sided_ladder(their_book), 0.01)
    years = [int(row[2].removesuffix("Y")) for row in rows[1:]]
    scale = sum(years) / sum(years[:_SAMPLE])

    def their_risk(trades: list[Any], change: tuple[int, float]) -> None:
        market.move(change)
        market.one_sided_ladder(trades)

    def theirs() -> list[float]:
        (whole,), (rebuilds,) = (
            timings(partial(their_risk, each), 1, tick) for each in (their_book, market.book(swaps(1)))
        )
        return [rebuilds + scale * (whole - rebuilds)]

    return race(
        f"Rebuild and exact ladder of 1,000 amortisers with a lookback, against bumps of {_SAMPLE} scaled up",
        theirs,
        partial(timings, lambda quotes: _ladder(build(quotes, "raw"), book), 30, ticked),
        rounds=3,
    )


def _discount_factors() -> Result:
    market, curve = quantlib.Market("raw"), curvecore.Curve(QUOTES, "raw", "USD-SOFR", TODAY)
    times = np.random.default_rng(0).uniform(0, 50, 100_000)
    listed, discount = times.tolist(), market.curve.discount
    agree(curve.df(times), [discount(t) for t in listed], 1e-10)
    return race(
        "100,000 discount factors, through the Python API",
        partial(timings, lambda: [discount(t) for t in listed], 1),
        partial(timings, lambda: curve.df(times), 20),
        rounds=5,
    )


def results() -> Iterator[Result]:
    yield from ticks.beside_quantlib()
    yield from _builds()
    yield from _books()
    yield _amortisers()
    yield _discount_factors()
    yield currencies.result()
    yield from fits.results()
