"""The curves that a column of scenarios or of a history is for, by its header."""

from __future__ import annotations

import re
from typing import NamedTuple

from curvecore.basics.errors import CurveError, some_of, squash
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.reading.cells.currencies import CODE_IN_TEXT
from curvecore.reading.cells.fx import pair_within
from curvecore.reading.cells.indices import IndexName, index_within
from curvecore.reading.cells.labels import looks_like_label, parse_label
from curvecore.reading.cells.values import Plain
from curvecore.reading.layout.series import series_of
from curvecore.reports.buckets import curves_named, find_quote

_CROSS_CURRENCY = re.compile(r"(?i)xccy|cross.?c(urren)?c?y|\bx?ccs\b")
_NO_RATE = re.compile(r"(?i)\b(basis|fx|points|pips)\b")


def _spot_named(text: str, market: Market) -> Curve | None:
    """Spot, EURUSD, EUR spot, EURUSD:Spot or EURUSD Curncy."""
    name, says_spot = re.sub(r"(spot)?(curncy|pips?)?$", "", squash(text)), "spot" in text.lower()
    pairs = [
        curve
        for code, curve in market.pairs.items()
        if name in (squash(curve.convention.name), squash(market.name_of(curve)))
        or (says_spot and name in ("", code.lower()))
    ]
    if len(pairs) > 1:
        raise CurveError(f"'{text}' could be the spot of several pairs; head it {pairs[0].convention.name}")
    return pairs[0].spot if pairs else None


class Target(NamedTuple):
    """The curves that a column names, and its term; with none, it is for all their terms."""

    curves: tuple[Curve, ...]
    term: Plain

    @property
    def is_spot(self) -> bool:
        return bool(self.curves) and self.curves[0].is_spot

    @property
    def key_term(self) -> Plain:
        return self.term or "1Y"


def named_target(cell: Plain, market: Market) -> Target | None:
    """None unless the header starts with a curve, a currency or a pair."""
    if type(cell) is not str or len(market.curves) == 1:
        return None
    text = re.sub(r"\s*(\((%|bps?|pips?|pct|percent|decimal)\)|%)$", "", cell, flags=re.IGNORECASE)
    if spot := _spot_named(text, market):
        return Target((spot,), None)
    if not market.is_mixed and ":" not in text and find_quote(text, market) is not None:
        return None  # A fixing may be labelled with its index's name.
    text, says_basis = re.subn(r"(?i)[ :]+(xccy )?basis\b", "", text)
    for name, term in ((text, ""), text.rpartition(":")[::2], text.rpartition(" ")[::2]):
        if not (curves := curves_named(name, market)):
            continue
        if says_basis and not curves[0].spot:
            curves = (market.pairs[name.upper()],) if name.upper() in market.pairs else ()
        quote = find_quote(f"{name}:{term}", market)
        if not says_basis and quote is not None and market.quotes[quote].kind == "fx_swap":
            raise CurveError(
                f"'{cell}' could be points or the basis; only the basis moves here, headed {cell} basis"
            )
        return Target(curves, term.strip() or None) if curves else None
    return None


def _described(about: str, index: IndexName | None, market: Market) -> list[Curve] | None:
    """None if the words name no market."""
    code = CODE_IN_TEXT.search(about)
    pair, currency = pair_within(about), code[1].upper() if code else index.currency if index else ""
    rates = market.rate_curves
    if _CROSS_CURRENCY.search(about) or (pair and "basis" in about.lower()):
        return [
            each
            for own, each in market.pairs.items()
            if each.convention.name == pair or (own == currency and not pair)
        ]
    if pair or (market.is_mixed and _NO_RATE.search(about)):
        return []
    if not market.is_mixed:
        is_own = not currency or {"", currency} & {each.convention.currency for each in rates}
        return None if is_own else []
    if not (currency or index):
        return None
    rates = [each for each in rates if currency in ("", each.convention.currency)]
    return [each for each in rates if index is None or index.fits(each.convention)]


def _described_target(cell: str, market: Market) -> Target | None:
    """A looser header, such as '5Y EUR swap' or a ticker. One for a market that is not here is refused."""
    if (series := series_of(cell)) is None:
        return None
    label = parse_label(cell) if looks_like_label(cell) else None
    curves = _described(series.about, label.floating if label else index_within(series.about), market)
    if curves == []:
        names = some_of(market.without_spots)
        raise CurveError(
            f"'{cell}' names none of the curves here, which are {names}; head the column as "
            f"{market.main.name}:{series.term}, or leave it out"
        )
    return Target(tuple(curves), series.term) if curves else None


def target_of(cell: Plain, market: Market) -> Target | None:
    """None for a plain term, which is for every curve."""
    return named_target(cell, market) or (_described_target(cell, market) if type(cell) is str else None)
