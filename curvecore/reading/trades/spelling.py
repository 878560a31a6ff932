"""A blotter under the documented headers, as cells that read back to the same trades."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from curvecore.basics.arrays import BP
from curvecore.basics.categorical import Categorical
from curvecore.instruments.convention import SIMPLE
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.pairs import USD
from curvecore.pricing.book import Book
from curvecore.products import product_of
from curvecore.products.product import Strike
from curvecore.products.terms import OWN_FIXINGS, Term
from curvecore.reading.cells.spelling import spell_percent, spell_term
from curvecore.reading.cells.steps import spell_steps
from curvecore.reading.cells.values import Plain
from curvecore.reading.trades.blotter import Blotter
from curvecore.reading.trades.descriptions import Description

# Bare decimals up to this size read back as decimals on any ordinary curve.
_PLAINLY_DECIMAL = 0.07
# Released sheets rely on this order. Terms that are not listed come after these.
_ORDER = """Id, Type, Trade date, Start, End, Rate, Notional, Direction, Spread (bp), Convention, Currency,
Frequency, Float frequency, Day count, Stub, Roll, Payment lag, Calendar, Adjustment, End of month, Float day
count, Lookback, Observation shift, Lockout, Averaging, Convexity, Notional schedule, Rate schedule,
Amortisation, Final notional, Fee, Fee date, First coupon, Collateral, Near rate, USD Notional, USD Rate, USD
Spread (bp), Resets, USD Frequency, USD Day count"""
_IN_BP = (Term.SPREAD, Term.OTHER_SPREAD, Term.USD_SPREAD)
_OF_DOLLARS = {Term.FLOAT_FREQUENCY: "USD Frequency", Term.FLOAT_DAY_COUNT: "USD Day count"}
_BLANK = DealTerms("")

Cells = dict[Term, Any]


def _of_terms(terms: DealTerms, said: Description, currency: str) -> Cells:
    product = product_of(terms)
    own: Cells = {
        Term(name): value
        for name, value, blank in zip(terms._fields, terms, _BLANK, strict=True)
        if name in product.traded.takes and (value != blank or type(value) is not type(blank))
    }
    own |= {term: f"{own[term]}M" for term in (Term.FREQUENCY, Term.FLOAT_FREQUENCY) if term in own}
    if months := terms.fixed_compounding:
        own[Term.FIXED_COMPOUNDING] = "simple" if months == SIMPLE else f"{months}M"
    # A method is shown only where a leg may pay less often than it resets.
    if terms.zero_coupon or terms.float_frequency or (terms.frequency and product.is_spread):
        own[Term.COMPOUNDING_METHOD] = terms.compounding or None
    # Dollar collateral says nothing of a trade that may be in dollars.
    if currency in ("", USD) or product.in_two_currencies:
        own.pop(Term.COLLATERAL, None)
    return own | {
        Term.TYPE: product.name,
        Term.CONVENTION: terms.convention or (said.floating and str(said.floating)),
        Term.OTHER_INDEX: said.other and str(said.other),
        Term.STUB_RATE: "interpolated" if terms.interpolated_stub else None,
    }


def _of_rates(
    terms: DealTerms, rate: float, spread: float, struck: float, size: float, is_plain: bool
) -> Cells:
    """NaN is a blank."""
    product, percent = product_of(terms), "par" if rate != rate else spell_percent(rate)
    if product.strike == Strike.OUTRIGHT:
        return {Term.RATE: "par" if rate != rate else rate, Term.NEAR_RATE: struck}
    if product.in_two_currencies:
        return {
            Term.RATE: percent if terms.is_fixed else None,
            Term.SPREAD: None if terms.is_fixed else rate / BP,
            **({Term.FX_RATE: struck} if terms.awaits_pair else {Term.USD_NOTIONAL: struck * size}),
            Term.USD_RATE: spell_percent(spread) if terms.dollars_are_fixed else None,
            Term.USD_SPREAD: None if terms.dollars_are_fixed else spread / BP or None,
        }
    if product.strike in (Strike.NONE, Strike.MARGIN):
        return {Term.SPREAD: rate / BP} if product.is_spread else {}
    cell = (
        100 * (1 - rate) if product.strike == Strike.PRICE else rate if is_plain or rate != rate else percent
    )
    return {Term.RATE: cell, Term.OTHER_SPREAD if product.is_spread else Term.SPREAD: spread / BP or None}


def _of_features(book: Book, row: int) -> Iterator[tuple[Term, Plain]]:
    """The terms that few trades have."""

    def coded(column: Categorical[Any] | None) -> Any:
        return column and column.values[column.codes[row]]

    size = abs(book.notional[row].item())
    for term, days in (
        (Term.TRADE_DATE, book.traded),
        (Term.FEE_DATE, book.fee_day),
        (Term.FIRST_COUPON, book.first_coupon),
    ):
        if days is not None:
            yield term, days[row].item()
    for term in sorted(OWN_FIXINGS):
        if (rates := getattr(book, term)) is not None and not np.isnan(rates[row]):
            yield term, spell_percent(rates[row])
    if steps := coded(book.notional_steps):
        yield Term.NOTIONAL_SCHEDULE, spell_steps(steps, size)
    if steps := coded(book.rate_steps):
        yield Term.RATE_SCHEDULE, spell_steps(steps, 100, "%")
    if rule := coded(book.amortisation):
        yield from ((Term.AMORTISATION, rule.rule), (Term.FINAL_NOTIONAL, rule.final * size or None))
    if book.fee is not None:
        yield Term.FEE, (book.fee[row] * book.notional[row]).item() or None


def _header(term: Term, terms: DealTerms) -> str:
    own = _OF_DOLLARS.get(term) if product_of(terms).in_two_currencies else None
    return own or term.header + " (bp)" * (term in _IN_BP)


def spell_trades(blotter: Blotter) -> dict[str, list[Plain]]:
    """The live trades, by header. Rates that the curve has yet to settle are as they were typed."""
    book, described, currencies = blotter.book, blotter.described, blotter.currencies()
    in_one = book.rate[~book.where(lambda product: product.in_two_currencies)]
    is_plain = not np.abs(np.nan_to_num(in_one)).max(initial=0) > _PLAINLY_DECIMAL
    typed: dict[int, Cells] = {}
    for bare in (each for each in blotter.bare_rates if np.abs(each.values).max() < 1):
        for row, value in zip(bare.rows.tolist(), bare.values.tolist(), strict=True):
            typed.setdefault(row, {})[Term(bare.field)] = value
    columns: dict[str, list[Plain]] = {
        " ".join(name.split()): [None] * len(book) for name in _ORDER.split(",")
    }
    shared = cache(_of_terms)
    for row, (rate, spread, notional) in enumerate(
        zip(*(each.tolist() for each in (book.rate, book.spread, book.notional)), strict=True)
    ):
        terms, said = book.terms.values[book.terms.codes[row]], described.values[described.codes[row]]
        start, end = spell_term(
            book.start.values[book.start.codes[row]], book.end.values[book.end.codes[row]]
        )
        struck, sides = (
            np.nan if book.struck_fx is None else book.struck_fx[row].item(),
            product_of(terms).sides,
        )
        cells = {
            Term.ID: book.ids[row],
            Term.START: start,
            Term.END: end,
            Term.NOTIONAL: abs(notional),
            Term.DIRECTION: sides.long if notional >= 0 else sides.short,
            Term.CONVEXITY: book.convexity[row].item() / BP,
            **_of_rates(terms, rate, spread, struck, abs(notional), is_plain),
            **shared(terms, said, currencies[row]),
            **dict(_of_features(book, row)),
            **typed.get(row, {}),
        }
        for term, cell in cells.items():
            if cell is not None and cell == cell:
                if (header := _header(term, terms)) not in columns:
                    columns[header] = [None] * len(book)
                columns[header][row] = cell
    return columns
