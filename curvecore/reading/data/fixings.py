"""The fixings of one index, from a table of dates that may hold several."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from curvecore.basics.errors import CurveError, located, some_of
from curvecore.dates.serials import iso
from curvecore.instruments.convention import Convention
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.fixings import NO_FIXINGS, Fixings, TenorFixings
from curvecore.instruments.pairs import Pair
from curvecore.instruments.successors import FALLBACKS, daily_spread, family_of
from curvecore.reading import units
from curvecore.reading.cells.fx import check_fx_rate
from curvecore.reading.cells.indices import IndexName, parse_index
from curvecore.reading.cells.values import PER_UNIT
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
    return _read(entries, unit, curve_unit)[0]


def _read(
    entries: Sequence[DatedEntry], unit: str | None, curve_unit: str | None
) -> tuple[Fixings, units.Units]:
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
    return _by_day(rows, rates.tolist()), used


def curve_fixings(
    entries: Sequence[DatedEntry], convention: Convention, unit: str | None, curve_unit: str | None
) -> Fixings:
    """A curve's own fixings, with any other term rates in the table that its trades may need.

    A fault in one of those does not stop the curve. It is kept for the trade that needs the rate.
    """
    related = _related(entries, convention)
    is_related = {entry.series for rows in related.values() for entry in rows}
    own, shared_unit = NO_FIXINGS, None
    # An overnight curve may be given nothing but the last fixings of the rate that it replaces.
    if (
        convention.style == "term"
        or not related
        or any(e.number and e.series not in is_related for e in entries)
    ):
        rows = of_index(entries, convention)
        own, used = _read(rows, unit, curve_unit)
        own = _as_rate_of(convention, own, rows[0].series.floating)
        # Low rates say little of their own unit, and the table's other columns will be in the same one.
        shared_unit = used.name if used.name in PER_UNIT else None
    others = []
    for (family, months), rows in related.items():
        try:
            fixings = read_fixings(rows, unit or (None if rows[0].header.unit else shared_unit), curve_unit)
            others.append(TenorFixings(family, months, fixings))
        except CurveError as error:
            others.append(TenorFixings(family, months, NO_FIXINGS, str(error)))
    return replace(own, others=tuple(others))


def _as_rate_of(convention: Convention, fixings: Fixings, named: IndexName | None) -> Fixings:
    """EONIA's fixings give ESTR's, and the reverse."""
    if named is None or not (spread := daily_spread(convention.name, named.convention, np.inf)):
        return fixings
    return Fixings(fixings.days, tuple(rate + spread for rate in fixings.rates))


def _related(
    entries: Sequence[DatedEntry], convention: Convention
) -> dict[tuple[str, float], list[DatedEntry]]:
    """By family and months: a term rate's other tenors, or the rates that fall back on an overnight one."""
    rates = [CONVENTIONS[name] for name, fallback in FALLBACKS.items() if fallback.rate == convention.index]
    keys = {}
    for rate in [convention] if convention.style == "term" else rates:
        name = parse_index(rate.name)
        for series in dict.fromkeys(entry.series for entry in entries):
            index = series.floating
            if not (name and index and index.agrees(name._replace(months=0))):
                continue
            months = index.months or name.months
            if months != name.months if rate is convention else index.family == name.family:
                keys[series] = family_of(rate), months
    related: dict[tuple[str, float], list[DatedEntry]] = {}
    for entry in entries if keys else ():
        if entry.number and entry.series in keys:
            related.setdefault(keys[entry.series], []).append(entry)
    return related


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
