"""The made-up market and book, and the timing rule."""

from __future__ import annotations

import datetime as dt
import itertools
import math
import random
import statistics
import time
from collections.abc import Callable
from typing import Any

import numpy as np

import addin
from tests.samples import TODAY, quotes

Rows = list[list[Any]]
QUOTES: Rows = quotes()
# A real screen is not smooth: each quote is off the line by up to half a basis point.
ROUGH_QUOTES: Rows = [
    [tenor, round(rate + 5e-5 * math.sin(3 * i * i), 7)] for i, (tenor, rate) in enumerate(QUOTES)
]
_ticks = random.Random(0)
_days = itertools.count(1)


def call(name: str, *arguments: Any) -> Any:
    result = addin.call(f"CURVE_{name}", *arguments)
    if isinstance(result, addin.CellError):
        raise RuntimeError(result.reason)
    return result


def build(rows: Rows, method: str, day: dt.date = TODAY) -> str:
    return call("BUILD", rows, method, "USD-SOFR", day)


def tick(rows: Rows = QUOTES, size: float = 5e-5) -> tuple[int, float]:
    """A quote and a new rate for it, within `size`, so that no cached result can answer."""
    i = _ticks.randrange(len(rows))
    return i, rows[i][1] + _ticks.uniform(-size, size)


def ticked(rows: Rows = QUOTES, size: float = 5e-5) -> Rows:
    i, rate = tick(rows, size)
    return [*rows[:i], [rows[i][0], rate], *rows[i + 1 :]]


def new_day() -> dt.date:
    """A Tuesday that has not been used."""
    return TODAY - dt.timedelta(weeks=next(_days))


def swaps(count: int, seed: int = 0) -> Rows:
    """Swaps of 1 to 30 years that start on any day of the coming year."""
    draw = np.random.default_rng(seed)
    columns = (
        draw.integers(3, 365, count).tolist(),
        draw.integers(1, 31, count).tolist(),
        draw.uniform(0.03, 0.05, count).round(5).tolist(),
        draw.integers(1, 200, count).tolist(),
    )
    today = (TODAY - dt.date(1899, 12, 30)).days
    return [
        ["Id", "Start", "Tenor", "Rate", "Notional", "Direction"],
        *(
            [f"T{i}", float(today + start), f"{years}Y", rate, millions * 1e6, ("pay", "receive")[i % 2]]
            for i, (start, years, rate, millions) in enumerate(zip(*columns, strict=True))
        ),
    ]


def amortisers(count: int) -> Rows:
    """Those swaps, a week later, with equal repayments and a five-day lookback."""
    headers, *rows = swaps(count)
    later = ([name, start + 7, *rest, "linear", 5.0] for name, start, *rest in rows)
    return [[*headers, "Amortisation", "Lookback"], *later]


def timings(work: Callable[..., object], repeats: int, given: Callable[[], Any] | None = None) -> list[float]:
    """The time of each call, after one untimed. `given` makes each call's input, outside the timing."""
    times = []
    for _ in range(repeats + 1):
        arguments = () if given is None else (given(),)
        start = time.perf_counter()
        try:
            work(*arguments)
        except Exception as error:
            # The peers' monotone convex sometimes gives up. Those slow runs are not held against them.
            if "convergence not reached" not in str(error):
                raise
        else:
            times.append(time.perf_counter() - start)
    return times[1:]


def seconds(work: Callable[..., object], repeats: int, given: Callable[[], Any] | None = None) -> float:
    return statistics.median(timings(work, repeats, given))
