"""`python -m benchmarks [TABLE ...]` prints each table, or those named."""

from __future__ import annotations

import os
import platform
import sys
import tempfile
from collections.abc import Iterable
from importlib.metadata import version


def _print(headers: str, rows: Iterable[Iterable[str]]) -> None:
    print(f"\n| {headers} |\n|{'---|' * (headers.count('|') + 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def _print_races(peer: str, results: Iterable[tuple[str, float, float]]) -> None:
    rows = (
        (work, f"{1e3 * theirs:,.2f} ms", f"{1e3 * ours:,.2f} ms", f"{theirs / ours:,.1f}x")
        for work, theirs, ours in results
    )
    _print(f"Work | {peer} | curvecore | Faster by", rows)


def main(names: list[str]) -> None:
    # The store's folder must be set before the add-in is imported.
    from benchmarks import alone, ticks, trips, versus

    tables = {
        "quantlib": lambda: _print_races("QuantLib", versus.results()),
        "itofin": lambda: _print_races("itofin", ticks.beside_itofin()),
        "alone": lambda: _print("Work | curvecore", alone.results()),
        "trips": lambda: _print("Work | curvecore", trips.results()),
    }
    if not tables.keys() >= set(names):
        sys.exit(f"the tables are {', '.join(tables)}")
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "QuantLib", "itofin"))
    print(f"Python {platform.python_version()}, {libraries}, {platform.machine()}, {os.cpu_count()} cores")
    for name in names or tables:
        tables[name]()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as store:
        os.environ["CURVECORE_CACHE_DIR"] = store
        main(sys.argv[1:])
