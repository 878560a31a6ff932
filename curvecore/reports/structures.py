"""The rates of outrights, spreads and flies, and the trades that put them on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.cells import Cell, Many, Single
from curvecore.basics.errors import CurveError, located, some_of
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.dates.tenors import Tenor
from curvecore.instruments.contracts import Contract
from curvecore.instruments.deals import DealTerms, FromSpot, When
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.reading.cells.days import looks_like_day
from curvecore.reading.cells.labels import Label, bare_number, looks_like_label, read_label
from curvecore.reading.cells.spelling import spell_term
from curvecore.reading.cells.structures import FORMS, read_structure
from curvecore.reading.cells.values import Plain, read_amount, shown, unreadable
from curvecore.reports.arguments import Cells, scalar
from curvecore.reports.buckets import curve_and_term, curves_named, find_quote
from curvecore.reports.report import Report, finite


class _Leg(NamedTuple):
    name: str
    terms: DealTerms
    start: When
    end: When
    weight: float
    curve: Curve


def _label(term: Plain, curve: Curve, market: Market) -> Label:
    """A term, or else the name of a quote, such as a meeting."""
    if looks_like_label(term) or looks_like_day(term) or bare_number(term) is not None:
        label = read_label(term)
        is_years = isinstance(label.end, Tenor) and bare_number(term) is not None
        return Label(FromSpot(label.end)) if is_years and isinstance(label.end, Tenor) else label
    found = find_quote(f"{market.name_of(curve)}:{shown(term)}", market)
    if found is None or (quote := market.quotes[found]).kind not in ("swap", "fra", "future", "deposit"):
        raise unreadable(term, FORMS)
    return Label(quote.end, quote.start, quote.kind)


def _legs(cell: Plain, market: Market) -> list[_Leg]:
    legs = []
    name, _, rest = cell.partition(" ") if type(cell) is str else ("", "", "")
    cell = f"{name}:{rest}" if rest and ":" not in rest and curves_named(name, market) else cell
    for written, weight in read_structure(cell):
        curve, term = curve_and_term(written, market)
        if curve is None and market.is_joined:
            names = some_of(market.without_spots)
            raise CurveError(f"the market has {names}; say which, as in {market.main.name}:{shown(term)}")
        own = curve or market.main
        label, convention = _label(term, own, market), own.convention
        kind = label.kind if label.kind in ("fra", "future", "deposit") else convention.par_kind
        if (
            label.floating
            and convention.style in ("overnight", "term")
            and not label.floating.fits(convention)
        ):
            raise CurveError(f"{shown(term)} is on {label.floating}, but the curve is {convention.name}")
        name = convention.name if market.is_mixed or own is not market.main else ""
        legs.append(_Leg(shown(written), DealTerms(kind, name), label.start, label.end, weight, own))
    return legs


def _at_par(legs: Sequence[_Leg], places: Sequence[str], market: Market) -> Portfolio:
    book = Book.at_par(
        places, [leg.terms for leg in legs], [leg.start for leg in legs], [leg.end for leg in legs]
    )
    portfolio = Portfolio(book, market, struck_on=market)
    for i in np.flatnonzero(np.isnan(portfolio.par))[:1]:
        raise CurveError(f"{places[i]}: {legs[i].name} has no payment left after the curve's date")
    return portfolio


def rates(market: Market, what: Many) -> Array:
    """All the legs of a range are priced together."""
    cells = Cells.of("what", what)
    structures = cells.read(lambda cell: _legs(cell, market))
    legs = [leg for each in structures for leg in each or ()]
    owner = np.array([i for i, each in enumerate(structures) for _ in each or ()], dtype=np.intp)
    par = np.empty(len(legs))
    for curve in dict.fromkeys(leg.curve for leg in legs):
        rows = [i for i, leg in enumerate(legs) if leg.curve is curve]
        # A rate needs no FX, so a joined market may lack the pairs.
        own = Market.of(curve) if market.is_joined else market
        par[rows] = _at_par([legs[i] for i in rows], [cells.place(int(owner[i])) for i in rows], own).par
    sums = np.bincount(owner, finite(par) * [leg.weight for leg in legs], len(structures))
    return np.where([each is None for each in structures], np.nan, sums).reshape(cells.shape)


def _dates(leg: _Leg, start: float, end: float, market: Market) -> tuple[Plain, Plain]:
    """A start is written as its date, so that the trade stays the same on a later day's curve."""
    is_dated = not leg.curve.convention.is_textbook
    if not is_dated and market.today != market.origin.today:
        raise CurveError(
            f"curve: {leg.curve.name} has no dates, so its trades need the curve before its roll"
        )
    if not is_dated or isinstance(leg.end, Contract):
        return spell_term(leg.start, leg.end)
    if leg.terms.kind == "bond":
        if leg.start is not None:
            raise CurveError(
                f"what: {leg.name} starts forward, and a book holds bonds but no forward purchase"
            )
        return None, end
    if leg.terms.kind in ("swap", "xccy"):
        return start, spell_term(None, leg.end.tenor if isinstance(leg.end, FromSpot) else leg.end)[1]
    return start, end


def _read_dv01(cell: Plain) -> float:
    if cell is None or not (dv01 := read_amount(cell)):
        raise unreadable(cell, "the gain for 1 bp, such as 10000 or 10k; negative for the other way round")
    return dv01


def structure(market: Market, what: Single, dv01: Single) -> Report:
    """Each leg is sized by its annuity, so it gains its weight times `dv01` when its own rate rises 1 bp."""
    legs, gain = scalar("what", what, lambda cell: _legs(cell, market)), scalar("dv01", dv01, _read_dv01)
    with located("what"):
        portfolio = _at_par(legs, [leg.name for leg in legs], market)
    notionals = finite(-gain * np.array([leg.weight for leg in legs]) / (BP * portfolio.annuity))
    schedule, rows = portfolio.schedule, list[list[Cell]]()
    for i, leg in enumerate(legs):
        kind, rate = leg.terms.kind, float(portfolio.par[i])
        start, end = _dates(leg, float(schedule.start[i]), float(schedule.end[i]), market)
        figure = 100 * (1 - rate) if kind == "future" else rate
        side = (("sell", "buy") if kind in ("future", "bond") else ("pay", "receive"))[int(notionals[i] > 0)]
        rates_and_spread = [None, figure / BP] if kind == "xccy" else [figure, None]
        rows.append(
            [
                leg.name,
                kind,
                start,
                end,
                abs(notionals[i]),
                side,
                leg.terms.convention or None,
                *rates_and_spread,
            ]
        )
    ids, kinds, starts, ends, sizes, sides, conventions, fixed, spreads = zip(*rows, strict=True)
    columns = {"Id": ids, "Type": kinds, "Start": starts, "End": ends, "Rate": fixed, "Notional": sizes}
    columns |= {"Direction": sides} | ({"Convention": conventions} if any(conventions) else {})
    columns |= {"Spread (bp)": spreads} if "xccy" in kinds else {}
    dates = tuple(
        name
        for name in ("Start", "End")
        if all(type(cell) is float and cell > 1000 for cell in columns[name])
    )
    return Report(list(columns), list(columns.values()), dates)
