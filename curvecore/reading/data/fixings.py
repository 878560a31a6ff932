"""The fixings of one index, from a table of dates that may hold several."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from curvecore.basics.errors import CurveError, located, some_of
from curvecore.dates.serials import iso
from curvecore.instruments.convention import Convention
from curvecore.instruments.fixings import Fixings
from curvecore.instruments.pairs import Pair
from curvecore.reading import units
from curvecore.reading.cells.fx import check_fx_rate
from curvecore.reading.cells.indices import IndexName
from curvecore.reading.data.entries import DatedEntry


def of_index(entries: Sequence[DatedEntry], convention: Convention) -> list[DatedEntry]:
    """The entries that can be this convention's fixings. A table that names no index is taken at its word."""
    valued = [entry for entry in entries if entry.number]
    if not valued:
        raise CurveError("the table has dates but no rates; select both columns")
    series = list(dict.fromkeys(entry.series for entry in valued))

    def suits(index: IndexName | None) -> bool:
        return index is not None and (convention.style not in ("overnight", "term") or index.fits(convention))

    exact = [each for each in series if each.floating and each.floating.convention == convention.name]
    chosen = exact or [each for each in series if suits(each.floating) or each.suits(convention)]
    chosen = chosen or [each for each in series if each.is_anonymous]
    names = some_of(each.name or "rows with no name" for each in chosen or series)
    if not chosen:
        raise CurveError(
            f"these are fixings of {names}, but the curve is {convention.name}; give its own fixings"
        )
    if len({each.floating or each.name for each in chosen}) > 1 and not exact:
        raise CurveError(
            f"the table has several series that may be {convention.name}: {names}; "
            "keep one with the option where or ignore of CURVE_DATA"
        )
    return [entry for entry in valued if entry.series in chosen]


def read_fixings(entries: Sequence[DatedEntry], unit: str | None, curve_unit: str | None) -> Fixings:
    """The curve's `units` option is used only where the table itself leaves the unit in doubt."""
    rows = sorted(entries, key=lambda entry: entry.day)
    numbers = [entry.number for entry in rows if entry.number]

    def place(i: int) -> str:
        return rows[i].place

    values, suffixes = np.array([number.value for number in numbers]), [number.unit for number in numbers]
    try:
        rates, used = units.to_decimals(values, suffixes, rows[0].header, unit, place)
    except CurveError:
        if curve_unit is None:
            raise
        rates, used = units.to_decimals(values, suffixes, rows[0].header, curve_unit, place)
    units.check_scale(rates, np.array([bool(suffix) for suffix in suffixes]), used, place)
    return _by_day(rows, rates.tolist())


def read_fx_fixings(entries: Sequence[DatedEntry], pair: Pair) -> Fixings:
    """A table that names no pair and no index is taken at its word."""
    valued = [entry for entry in entries if entry.number]
    rows = [entry for entry in valued if entry.series.pair == pair.name]
    rows = rows or [entry for entry in valued if not entry.series.names_rate]
    if not rows:
        names = some_of(dict.fromkeys(entry.series.name for entry in valued))
        cause = f"these are fixings of {names}" if valued else "the table has dates but no rates"
        raise CurveError(f"{cause}; give the FX fixings of {pair.name}")
    rows.sort(key=lambda entry: entry.day)
    rates = [entry.number.value for entry in rows if entry.number]
    for i in {int(np.argmin(rates)), int(np.argmax(rates))}:
        with located(rows[i].place):
            check_fx_rate(rates[i], pair)
    return _by_day(rows, rates)


def _by_day(rows: Sequence[DatedEntry], rates: Sequence[float]) -> Fixings:
    by_day: dict[int, float] = {}
    for i, (entry, rate) in enumerate(zip(rows, rates, strict=True)):
        if by_day.setdefault(entry.day, rate) != rate:
            raise CurveError(
                f"{rows[i - 1].place} and {entry.place} give different rates for {iso(entry.day)}; keep one"
            )
    return Fixings(tuple(by_day), tuple(by_day.values()))
