"""A loose name such as Euribor or OIS picks the curve that it fits."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.curves.market import Market
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.successors import FALLBACKS
from curvecore.pricing.book import Book
from curvecore.pricing.own_terms import no_curve_for
from curvecore.products import product_of
from curvecore.reading.cells.indices import ANY_TERM, IndexName
from curvecore.reading.trades.descriptions import Description
from curvecore.reading.trades.records import combined


def with_named_indices(book: Book, described: Categorical[Description], market: Market) -> Book:
    if not any(said.floating or said.other for said in described.values):
        return book
    firsts, codes = combined([book.terms, described], len(book))
    found = []
    for row in firsts.tolist():
        terms, said = book.terms.values[book.terms.codes[row]], described.values[described.codes[row]]
        named: dict[str, Any] = {}
        if not (product_of(terms).only_discounts or market.main.convention.is_textbook):
            for field, index in (("convention", said.floating), ("other_convention", said.other)):
                if index:
                    index = index._replace(currency=index.currency or terms.currency * market.is_mixed)
                    named[field] = _convention_for(index, market, book.place(row))
        found.append(terms._replace(**named))
    return replace(book, terms=Categorical.of(found).take(codes))


def _convention_for(index: IndexName, market: Market, place: str) -> str:
    names = [each.convention.name for each in market.curves if index.fits(each.convention)]
    if len(set(names)) > 1 and market.is_mixed:
        raise CurveError(f"{place}: {index} could be {' or '.join(names)}; give its Convention")
    on_offer = {each.convention.name for each in market.curves}
    # A rate that ceases is priced on the curve of its fallback.
    ceased = [
        name for name, each in FALLBACKS.items() if each.rate in on_offer and index.fits(CONVENTIONS[name])
    ]
    ceased *= index.family != ANY_TERM
    if ceased and not names and index.family == "libor" and not index.months:
        remedy = "or for its fallback, give its Index tenor"
        raise CurveError(f"{place}: {no_curve_for(str(index), market.definition)}, {remedy}")
    if names := names or ceased:
        return index.convention if index.convention and index.fits(CONVENTIONS[names[-1]]) else names[-1]
    if index.variant == "average":
        raise CurveError(
            f"{place}: it is on {index}; if that is the mean of each period's daily rates, name the plain "
            "index, and give Averaging as TRUE"
        )
    raise CurveError(f"{place}: {no_curve_for(str(index), market.definition)}")
