"""Work that QuantLib has no one call for, and how time and memory grow."""

from __future__ import annotations

import multiprocessing
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.market import QUOTES, Rows, amortisers, build, call, seconds, swaps, ticked, timings
from benchmarks.racing import race
from tests.samples import quotes

Line = tuple[str, str]
_DEFAULT = "monotone_convex"
_TERMS = ("3M", "1Y", "2Y", "3Y", "5Y", "10Y", "20Y", "30Y")


def _megabytes(field: str) -> str:
    """This process's memory: VmHWM is its peak, and VmRSS its size now. Known on Linux only."""
    status = Path("/proc/self/status")
    found = re.search(rf"{field}:\s+([0-9]+)", status.read_text()) if status.exists() else None
    return f"{int(found[1]) / 1024:.0f} MB" if found else "unknown"


def _in_new_process(work: Callable[..., str], *arguments: Any) -> str:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(work, arguments)


def _first_answer() -> None:
    curve = f"call('CURVE_BUILD', {ticked()}, None, 'SOFR')"
    script = f"from addin import call; assert call('CURVE_DF', {curve}, 5) < 1"
    subprocess.run([sys.executable, "-c", script], check=True)


def _moves() -> Rows:
    """500 scenarios, in basis points."""
    moves = np.random.default_rng(0).normal(0, 4, (500, len(_TERMS))).cumsum(axis=1)
    return [["Day", *_TERMS], *([i, *row] for i, row in enumerate(moves.tolist()))]


def _scenarios() -> str:
    book, table = call("BOOK", swaps(1000)), _moves()
    taken = seconds(lambda rows: call("SCENARIOS", build(rows, _DEFAULT), book, table), 5, ticked)
    return f"{taken:.2f} s, {_megabytes('VmHWM')} at peak"


def _against(usual: tuple[Any, ...], new: tuple[Any, ...]) -> str:
    """Two functions of a curve, each with its other arguments, on a new curve every time."""

    def timer(name: str, *arguments: Any) -> Callable[[], list[float]]:
        return partial(
            timings, lambda curve: call(name, curve, *arguments), 3, lambda: build(ticked(), _DEFAULT)
        )

    _, first, second = race("", timer(*usual), timer(*new), rounds=4)
    return f"{second / first:.1f}x: {1e3 * second:,.0f} ms against {1e3 * first:,.0f} ms"


def _desk() -> Iterator[Line]:
    book = call("BOOK", swaps(10_000))
    yield (
        "`CURVE_RISK` by trade on 10,000 swaps, against `CURVE_PRICE`",
        _against(("PRICE", book), ("RISK", book)),
    )
    book, moves = call("BOOK", swaps(1000)), _moves()
    levels = 8 + np.cumsum([[0.0] * len(_TERMS), *(row[1:] for row in moves[1:])], axis=0) / 100
    history = [["Date", *_TERMS], *([45_000.0 + day, *row] for day, row in enumerate(levels.tolist()))]
    yield (
        "`CURVE_VAR` over 500 days on 1,000 swaps, against the same 500 scenarios",
        _against(("SCENARIOS", book, moves), ("VAR", book, history)),
    )


def _book(count: int, trades: Callable[[int], Rows] = swaps) -> str:
    rows, curve = trades(count), build(QUOTES, _DEFAULT)
    start = time.perf_counter()
    call("DELTA", curve, book := call("BOOK", rows))
    first = time.perf_counter() - start
    again = seconds(lambda new: call("DELTA", build(new, _DEFAULT), book), 9, ticked)
    peak = _megabytes("VmHWM")
    return (
        f"{1e3 * first:,.0f} ms to read it and give its ladder, {1e3 * again:,.1f} ms a tick, {peak} at peak"
    )


def _ticks() -> str:
    from addin import handles

    untouched, readings = build(quotes(level=0.01), "raw"), []
    for count in range(1, 100_001):
        build(ticked(), "raw")
        if count in (25_000, 100_000):
            disk = sum(file.stat().st_size for file in Path(os.environ["CURVECORE_CACHE_DIR"]).iterdir())
            readings.append(f"{_megabytes('VmRSS')} and {disk / 2**20:.0f} MB on disk after {count:,}")
    assert untouched[-12:] not in handles._cache
    np.testing.assert_allclose(
        call("PAR", untouched, "5Y"), dict(quotes(level=0.01))["5Y"], rtol=0, atol=1e-12
    )
    return f"{'; '.join(readings)}; an untouched handle still works"


def results() -> Iterator[Line]:
    curve = build(QUOTES, _DEFAULT)
    for name, t in (("DF", 7.3), ("FWD", 7.3), ("DF", "5Y")):
        yield f"One `CURVE_{name}` at {t}", f"{1e6 * seconds(partial(call, name, curve, t), 5000):.0f} µs"
    yield "First answer from a new process", f"{seconds(_first_answer, 5):.2f} s"
    taken = seconds(lambda rows: call("COMPARE", build(rows, _DEFAULT)), 3, ticked)
    yield "`CURVE_COMPARE`, 25 methods on 32 quotes", f"{taken:.2f} s"
    yield "500 scenarios on 1,000 swaps", _in_new_process(_scenarios)
    yield from _desk()
    for count in (1000, 10_000, 100_000):
        yield f"A book of {count:,} swaps", _in_new_process(_book, count)
    yield "A book of 1,000 amortisers with a lookback", _in_new_process(_book, 1000, amortisers)
    for rows in (QUOTES, quotes([f"{month}M" for month in range(1, 321)])):
        times = (
            seconds(partial(build, method=method), 30, partial(ticked, rows)) for method in ("raw", _DEFAULT)
        )
        yield (
            f"Rebuild on {len(rows)} quotes, `raw` / `{_DEFAULT}`",
            " / ".join(f"{1e3 * each:.1f} ms" for each in times),
        )
    yield "100,000 ticks of one curve", _in_new_process(_ticks)
