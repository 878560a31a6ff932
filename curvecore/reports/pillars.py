"""The quotes of a sparse curve, from the terms or the hedges that a user names."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from curvecore.basics.errors import CurveError
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.instruments.deals import DealTerms, Quote
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.products import PRODUCTS
from curvecore.products.product import Strike
from curvecore.reading.cells.days import looks_like_day
from curvecore.reading.cells.labels import looks_like_label, read_label
from curvecore.reading.cells.values import Plain, shown
from curvecore.reports.arguments import read_time
from curvecore.reports.buckets import curve_and_term, find_quote
from curvecore.risk.other_quotes import sparse

_BY_TENOR = ("swap", "basis", "xccy", "fx_swap", "node", "bond")


def _par_coupon(quote: Quote, curve: Curve, market: Market) -> float:
    book = Book.at_par([quote.place], DealTerms("bond", curve.convention.name), [quote.start], [quote.end])
    return float(Portfolio(book, market, struck_on=market).par[0])


def _label(term: Plain) -> str:
    return f"{shown(term)}Y" if type(term) is float and not looks_like_day(term) else shown(term)


def _pillar(term: Plain, curve: Curve, market: Market) -> Quote:
    """The curve's quote of that name; or else one at par, of the kind that it quotes nearest to the term."""
    name = _label(term)
    found = find_quote(f"{market.name_of(curve)}:{name}", market)
    if found is not None:
        quote = market.quotes[found]
        # A forward runs from the node before it, which may be gone.
        return quote._replace(start=None) if quote.kind == "node" else quote
    label, calibration = read_label(term), curve.calibration
    distances = np.abs(calibration.times - read_time(term, curve))
    kinds = [calibration.quotes[i].kind for i in np.argsort(distances)]
    kind = next((each for each in kinds if each in _BY_TENOR), curve.convention.own_kind)
    if label.kind and not (curve.spot or curve.convention.points):
        kind = label.kind
    quote = Quote(name if looks_like_label(name) else shown(term), shown(term), kind, label.start, label.end)
    return quote._replace(coupon=_par_coupon(quote, curve, market)) if kind == "bond" else quote


def _is_spot(term: Plain, market: Market) -> bool:
    return bool(market.pairs) and shown(term).lower() == "spot"


def _curves_of(cell: Plain, market: Market) -> tuple[list[Curve], Plain]:
    """A term is on the curve that it names; or else on the main one, or in a mixed market on them all."""
    named, term = curve_and_term(cell, market)
    usual = list(market.without_spots.values()) if market.is_mixed else [market.main]
    return [named] if named else usual, term


def on_terms(market: Market, terms: Sequence[Plain]) -> Market:
    pillars: dict[Curve, list[Quote]] = {}
    for curves, term in (_curves_of(cell, market) for cell in terms):
        for curve in () if _is_spot(term, market) else curves:
            pillars.setdefault(curve, []).append(_pillar(term, curve, market))
    return sparse(market, pillars)


def on_each_curve(market: Market, hedges: Sequence[Plain]) -> list[Plain]:
    """A hedge on every curve of which it is a pillar."""
    found: list[Plain] = []
    for cell in hedges:
        curves, term = _curves_of(cell, market)
        is_one = len(curves) == 1 or _is_spot(term, market)
        found += [cell] if is_one else [f"{market.name_of(each)}:{_label(term)}" for each in curves]
    return found


def on_trades(market: Market, book: Book) -> Market:
    """Each trade is a pillar of its own curve."""
    portfolio, pillars = Portfolio(book.in_units(), market, struck_on=market), dict[Curve, list[Quote]]()
    for trade, code in enumerate(book.terms.codes.tolist()):
        group = portfolio.schedule.groups[code]
        curve, product = market.named[group.curve], group.product
        kind = "fx_swap" if product.strike == Strike.OUTRIGHT else product.deal.kind
        start, end = (column.values[column.codes[trade]] for column in (book.start, book.end))
        if kind == "fx_swap" and portfolio.schedule.end[trade] == curve.convention.spot(market.today):
            continue  # Spot is a pillar already.
        if curve.convention.points:
            kind, start, end = "node", None, float(portfolio.schedule.end[trade])
        elif not PRODUCTS[kind].quoted or (kind == "bond") != (curve.convention.style == "bond"):
            raise CurveError(
                f"{book.place(trade)}: a {kind} is no pillar of {group.curve}; name the pillars in terms"
            )
        coupon = float(portfolio.rate[trade]) if kind == "bond" else 0.0
        pillars.setdefault(curve, []).append(
            Quote(book.label(trade), book.place(trade), kind, start, end, coupon=coupon)
        )
    return sparse(market, pillars)
