"""What a tick costs in trips from Excel, when formulas are filled down.

The add-in's VBA runs in an interpreter, and calls the real COM server under Wine. The interpreter is far
slower than Excel, so only the COM calls are timed.
"""

from __future__ import annotations

import shutil
import statistics
import tempfile
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from addin.hosts.excel import xlam
from addin.hosts.excel.launch import Launch
from benchmarks.market import ticked
from tests.addin.hosts.excel.simulated import Excel
from tests.addin.hosts.excel.wine import WindowsLink, Wine
from tests.samples import TODAY

CELLS = 5_000
_TICKS = 5


def results(cells: int = CELLS) -> list[tuple[str, str]]:
    titles = (
        f"Round trips on a tick, with {cells:,} `CURVE_DF` cells on one curve",
        "Time in those trips under Wine, against one array formula",
    )
    if not (shutil.which("wine") and shutil.which("wineserver")):
        return [(title, "not measured: Wine is not installed") for title in titles]
    with (
        tempfile.TemporaryDirectory() as folder,
        Wine(Path(folder)) as wine,
        closing(WindowsLink(wine)) as link,
    ):
        xlam.write(addin := Path(folder, "curvecore.xlam"), Launch(wine.interpreter))
        filled, array = _ticks(Excel(addin, link), link, cells)
    ours, theirs = (statistics.median(map(sum, ticks)) for ticks in (filled, array))
    figures = (
        f"{max(map(len, filled)):,}",
        f"{ours / theirs:.1f}x: {1e3 * ours:,.0f} ms against {1e3 * theirs:,.0f} ms",
    )
    return list(zip(titles, figures, strict=True))


def _ticks(excel: Excel, link: WindowsLink, cells: int) -> tuple[list[list[float]], list[list[float]]]:
    """The seconds of each trip of each tick, the curve's own included: filled down, and as one array."""
    times = [30 * row / cells for row in range(1, cells + 1)]
    block = excel.put("A1", [[t] for t in times])

    def filled_down(curve: str) -> list[float]:
        return [excel.call("CURVE_DF", curve, t, cell=f"B{row}") for row, t in enumerate(times, 1)]

    def as_array(curve: str) -> list[float]:
        return [row[0] for row in excel.call("CURVE_DF", curve, block, cell="C1")]

    def tick(read: Callable[[str], list[float]]) -> list[float]:
        quotes = excel.put("E1", ticked())
        curve = excel.call("CURVE_BUILD", quotes, "monotone_convex", "USD-SOFR", TODAY.isoformat(), cell="D1")
        if not all(0 < factor < 1 for factor in read(curve)):
            raise RuntimeError(f"a discount factor is wrong on {curve}")
        excel.event("watched_AfterCalculate")
        return link.take_times()

    # Each is timed once it has settled, since a tick also reports what the one before it used.
    filled = [tick(filled_down) for _ in range(_TICKS + 2)][2:]
    return filled, [tick(as_array) for _ in range(_TICKS + 2)][2:]
