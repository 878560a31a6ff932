"""The quotes and key terms that a user's labels pick."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from weakref import WeakKeyDictionary

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError, located, some_of, squash, unknown
from curvecore.curves.curve import Curve
from curvecore.curves.market import Bucket, Market
from curvecore.dates.serials import YEAR, iso
from curvecore.dates.tenors import Tenor
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.reading.cells.days import looks_like_day, read_day
from curvecore.reading.cells.labels import Label, bare_number, looks_like_label, parse_label
from curvecore.reading.cells.values import Plain, is_error, plain_text, shown, unreadable
from curvecore.reports.arguments import read_time
from curvecore.risk.ladders import KeyTerms


def key_terms(name: str, cells: Sequence[Plain], market: Market) -> tuple[KeyTerms, Array]:
    """The terms in order of time, and where each was given."""
    with located(name):
        limits.check(len(cells), limits.QUOTES, "terms", "use fewer")
        times = np.array([_term_time(cell, market) for cell in cells])
        order = np.argsort(times, kind="stable")
        for i in np.flatnonzero(np.diff(times[order]) < 1e-9)[:1]:
            raise CurveError(
                f"{shown(cells[order[i]])} and {shown(cells[order[i + 1]])} are the same term; keep one"
            )
    return KeyTerms([shown(cells[i]) for i in order], times[order]), order


def _term_time(cell: Plain, market: Market) -> float:
    """A term may also be the label of a quote, such as a meeting or a bond."""
    if type(cell) is str and not looks_like_label(cell) and bare_number(cell) is None:
        found = find_quote(cell, market)
        if found is not None:
            ends = np.concatenate([each.calibration.instruments.end for each in market.curves])
            return (ends[found] - market.today) / YEAR
    return read_time(cell, market.home)


# Each living market's quotes, under every key that may name them.
_kept_places: WeakKeyDictionary[Market, dict[Hashable, int]] = WeakKeyDictionary()


def _places(market: Market) -> dict[Hashable, int]:
    places = _kept_places.get(market)
    if places is None:
        places = {}
        for i, (name, label) in enumerate(market.buckets):
            for key in _keys(label):
                places[key] = places[squash(name), key] = i
        _kept_places[market] = places
    return places


def find_quote(cell: Plain, market: Market) -> int | None:
    """The place in the ladder of the quote that a label names. The curve's own come before its parents'.

    A label may have its curve's name in front, as in 'EUR-ESTR:5Y'.
    """
    places, text = _places(market), cell if type(cell) is str else shown(cell)
    if type(cell) is float and looks_like_day(cell):
        text = iso(read_day(cell))
    name, _, rest = text.rpartition(":")
    keys = [*_keys(text), *((squash(name), key) for key in _keys(rest))]
    return next((places[key] for key in keys if key in places), None)


def curves_named(name: str, market: Market) -> tuple[Curve, ...]:
    """The curve of this name or convention, or else all the curves of this currency."""
    curves = market.without_spots
    convention = CONVENTIONS.name(name) if CONVENTIONS.knows(name) else None
    return (
        tuple(each for own, each in curves.items() if squash(own) == squash(name))
        or tuple(each for each in curves.values() if each.convention.name == convention)
        or tuple(
            each
            for each in curves.values()
            if not each.spot and name.strip().upper() == each.convention.currency != ""
        )
    )


def curve_and_term(cell: Plain, market: Market) -> tuple[Curve | None, Plain]:
    """'EUR-ESTR:5Y' as its curve and its term. None where the cell names no curve."""
    name, colon, term = cell.rpartition(":") if type(cell) is str else ("", "", "")
    if not colon or looks_like_day(cell):
        return None, cell
    curves = curves_named(name, market)
    if len(curves) > 1:
        raise CurveError(f"{name} could be {' or '.join(map(market.name_of, curves))}; name one")
    if not curves:
        raise unknown("curve", name, market.without_spots)
    return curves[0], term.strip()


def short_labels(buckets: Sequence[Bucket]) -> list[str]:
    """With several curves, each label has its curve's name in front."""
    several = len({name for name, _ in buckets}) > 1
    return [f"{name}:{label}" if several else label for name, label in buckets]


def _check_one_curve(cell: Plain, market: Market) -> None:
    """In a market of several, no curve's labels come first."""
    wanted = set(_keys(shown(cell)))
    found = [bucket for bucket in market.buckets if wanted.intersection(_keys(bucket.label))]
    if len(found) > 1:
        raise CurveError(f"{shown(cell)} is on several curves; write one of {some_of(short_labels(found))}")


def _keys(label: str) -> list[Hashable]:
    """A label as typed, and then what it means, so that 12M finds 1Y."""
    keys: list[Hashable] = ["".join(plain_text(label).split())]
    try:
        parsed, years = parse_label(label), bare_number(label)
        if looks_like_day(label):
            return [*keys, read_day(label)]
    except CurveError:
        return keys
    if years is not None and 0 <= years <= limits.YEARS:
        parsed = Label(Tenor.of_years(years))
    return [*keys, (parsed.start, parsed.end)] if parsed else keys


def read_quote(cell: Plain, market: Market) -> int:
    """A label, or a position in the ladder counted from 1."""
    labels = [quote.label for quote in market.quotes]
    numbered = re.fullmatch(r"#([0-9]{1,6})", cell) if type(cell) is str else None
    if cell is None or type(cell) is bool or (is_error(cell) and not numbered):
        raise unreadable(cell, "a quote's label or position")
    number = float(numbered[1]) if numbered else cell if type(cell) is float else None
    position = int(number) - 1 if number is not None and number in range(1, len(labels) + 1) else None
    found = None if numbered else find_quote(cell, market)
    if found is not None and position is not None and found != position:
        if labels[found] != shown(cell):
            return position
        raise CurveError(
            f"{shown(cell)} could be a label or a position; write {shown(cell)}Y for the one, "
            f"or #{shown(cell)} for the other"
        )
    if position is not None:
        return position
    if found is None or (type(cell) is float and labels[found] != shown(cell) and not looks_like_day(cell)):
        if number is not None:
            raise CurveError(f"there is no quote at position {number:g}; the curve has {len(labels)}")
        raise unknown("quote", shown(cell), labels[:40])
    if market.is_joined:
        _check_one_curve(cell, market)
    return found
