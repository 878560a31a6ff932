"""Telling the fixed rates of cross-currency swaps, which cannot build a curve, from their basis."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.basics.notes import WARNING, Note
from curvecore.curves.curve import Curve
from curvecore.dates.serials import YEAR
from curvecore.reading.meaning.headers import header_of

REMEDY = (
    "fixed-against-floating cross-currency swaps cannot build a curve, so give the basis of the "
    "floating-against-floating ones, under the header Basis"
)
_NOT_A_LEG = re.compile(r"(?i)fixed[ _-]?(income|notional)|(wmr?|reuters|ecb|[ap]m|london|tokyo)[ _-]?fix\b")
_RATES_OF_SWAPS = ({"swap", "rate"}, {"par", "rate"}, {"xccy", "rate"}, {"yield"})
# How near to the currency's own rate a figure is taken for one: with words that say so, and without.
_NEAR_IF_SAID, _NEAR = 0.015, 0.006
# A figure over the first, and over half the currency's own rate, is more like that rate than like a basis.
# The basis of the yen and the franc is usually below zero, so for them the second is enough.
_HIGH_BASIS, _HIGH_FOR_LENDERS, _LENDERS = 0.0035, 0.002, ("JPY", "CHF")


class Wording(NamedTuple):
    """What the words around a row say of its figure. `fixed` is the phrase that makes it a fixed rate."""

    fixed: str = ""
    says_basis: bool = False


class Figure(NamedTuple):
    """A cross-currency swap's quote, at `position` among all. `unit` is None for a bare number."""

    position: int
    place: str
    unit: str | None
    wording: Wording


def says_fixed(text: str) -> bool:
    words = header_of(_NOT_A_LEG.sub("", text)).words
    return bool(words & {"fixed", "coupon", "crs"})


def wording_of(header: str, others: Iterable[str]) -> Wording:
    """The figure's own `header` outranks the rest."""
    words, others = header_of(header).words, list(others)
    if words & {"basis", "spread"}:
        return Wording(says_basis=True)
    says_basis = any(header_of(text).words & {"basis", "spread"} for text in others)
    is_rate = not says_basis and any(each <= words for each in _RATES_OF_SWAPS)
    return Wording(next(filter(says_fixed, (header, *others)), header if is_rate else ""), says_basis)


def check_not_fixed(figures: list[Figure], values: Array, ends: Array, own: Curve) -> Iterator[Note]:
    """`values` and `ends` are in the order of `figures`. `own` is the other currency's curve."""
    levels = own.y_on(ends) * YEAR / (ends - own.today)
    # As a rate, a bare figure would be in percent.
    rates = values * [1 if each.unit else 100 for each in figures]
    for each, rate, level in zip(figures, rates, levels, strict=True):
        if each.wording.fixed:
            said = f"'{each.wording.fixed[:60]}' speaks of a fixed rate"
            is_possible = abs(rate - level) < _NEAR_IF_SAID and not rate < 0 < level - _NEAR
            if is_possible or each.unit in ("percent", "decimal"):
                raise CurveError(f"{each.place}: {said}; {REMEDY}")
            yield Note(WARNING, f"{said}, but the quotes are taken as the basis")

    first = figures[0]
    if all(each.unit is None for each in figures):
        looks_fixed = (np.abs(rates - levels) < _NEAR).all()
        is_plain = len(figures) > 1
    else:
        is_lender = own.convention.currency in _LENDERS
        high = _HIGH_FOR_LENDERS if is_lender else np.maximum(_HIGH_BASIS, levels / 2)
        looks_fixed, is_plain = np.median(values - high) > 0, first.unit != "bp"
    if looks_fixed:
        doubt = f"the quotes look like fixed rates, as {own.name} is at {levels[0]:.2%}"
        if is_plain and not first.wording.says_basis:
            raise CurveError(f"{first.place}: {doubt}; {REMEDY}; if they are that, give units=bp")
        if first.unit or not first.wording.says_basis:
            yield Note(WARNING, f"{doubt}, but are taken as the basis", first.place)
