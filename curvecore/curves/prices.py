"""Between quotes as the market gives them, such as prices, and the rates that the engine solves for."""

from __future__ import annotations

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.errors import CurveError
from curvecore.curves.quoted import QuotedInstruments
from curvecore.dates.serials import YEAR
from curvecore.instruments.pairs import Pair


def _bill_years(instruments: QuotedInstruments, i: int) -> tuple[float, float]:
    """A US bill's coupon-equivalent yield compounds once after six months; other yields are simple."""
    years = (instruments.end[i] - instruments.start[i]) / YEAR
    first = 0.5 if instruments.on_discount is not None and years > 183 / YEAR else years
    return first, years - first


def _rate(instruments: QuotedInstruments, i: int, quoted: float) -> float:
    quote, years = instruments.quotes[i], instruments.accrual[i]
    if isinstance(pair := instruments.convention, Pair):
        return quoted * (pair.per_price if quote.kind == "spot" else BP)
    if quote.kind == "future":
        return 1 - quoted / 100
    if quote.kind == "node":
        return -np.log(quoted) / years
    first, rest = _bill_years(instruments, i)
    price = quoted / 100 if quote.quoted_as == "price" else 1 / ((1 + quoted * first) * (1 + quoted * rest))
    return (1 - price) / years / (price if instruments.on_discount is None else 1)


def _quoted(instruments: QuotedInstruments, i: int, rate: float) -> float:
    quote, years = instruments.quotes[i], instruments.accrual[i]
    if isinstance(pair := instruments.convention, Pair):
        return rate / (pair.per_price if quote.kind == "spot" else BP)
    if quote.kind == "future":
        return 100 * (1 - rate)
    if quote.kind == "node":
        return np.exp(-rate * years)
    price = 1 / (1 + rate * years) if instruments.on_discount is None else 1 - rate * years
    if quote.quoted_as == "price":
        return 100 * price
    first, rest = _bill_years(instruments, i)
    gain, life = 1 / price - 1, first + rest
    return 2 * gain / (life + np.sqrt(life * life + 4 * first * rest * gain))


def rates_from(instruments: QuotedInstruments, quoted: Array) -> Array:
    rates = quoted.copy()
    bonds, others = instruments.priced_bonds, instruments.other_prices
    if not (bonds or others):
        return rates
    with np.errstate(all="ignore"):
        rates[others] = [_rate(instruments, i, quoted[i]) for i in others]
        if instruments.bonds is not None:
            members = instruments.members["bond"]
            priced = np.isin(members, bonds)
            dirty = np.where(priced, quoted[members] / 100, 1.0) + instruments.bonds.accrued
            rates[bonds] = instruments.bonds.yields(dirty)[0][priced]
    is_absurd = ~(np.abs(rates) < 2) & (not isinstance(instruments.convention, Pair))
    for i in np.flatnonzero(is_absurd)[:1].tolist():
        raise CurveError(
            f"{instruments.quotes[i].place}: {quoted[i]:g} implies a rate beyond ±200%; check the quote"
        )
    return rates


def quoted_from(instruments: QuotedInstruments, rates: Array) -> Array:
    quoted = rates.copy()
    bonds, others = instruments.priced_bonds, instruments.other_prices
    quoted[others] = [_quoted(instruments, i, rates[i]) for i in others]
    if instruments.bonds is not None:
        members = instruments.members["bond"]
        clean = instruments.bonds.dirty_price(rates[members])[0] - instruments.bonds.accrued
        quoted[bonds] = 100 * clean[np.isin(members, bonds)]
    return quoted
