"""Quotes that are points of the curve: zero rates, discount factors and forwards."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.errors import CurveError
from curvecore.dates.serials import YEAR, iso
from curvecore.dates.tenors import Tenor
from curvecore.instruments.convention import CONTINUOUS, SIMPLE, Convention
from curvecore.instruments.deal_dates import day_after
from curvecore.instruments.deals import FromSpot, FromToday, Quote
from curvecore.reading.account import Account
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.meaning.columns import Column
from curvecore.reading.quotes.rows import Row
from curvecore.reading.quotes.scaling import LARGEST_FACTOR

COMPOUNDINGS = {
    CONTINUOUS: "continuous",
    12: "annual",
    6: "semiannual",
    3: "quarterly",
    1: "monthly",
    SIMPLE: "simple",
}

# Rounding in a printed table stays below the first, and another day count or a spot lag below the second.
_SAME_RATE, _OTHER_CURVE = 0.3 * BP, 50 * BP


def years_to(quote: Quote, convention: Convention, today: float) -> float:
    end = quote.end
    if isinstance(end, Tenor):
        is_plain = convention.is_textbook or not end.years
        return end.years if is_plain else (day_after(convention.spot(today), end, convention) - today) / YEAR
    return (
        end.business_days / YEAR
        if isinstance(end, FromToday)
        else (end - today) / YEAR
        if isinstance(end, float)
        else np.inf
    )


def own_date(rows: Sequence[Row], convention: Convention) -> int | None:
    """Discount factors that start from exactly 1 start on their valuation date."""
    ends = [row.quote.end for row in rows if isinstance(row.quote.end, float)]
    first = [row for row in rows if len(ends) == len(rows) > 1 and row.quote.end == min(ends)]
    return (
        int(min(ends)) if convention.points == "discount" and first and first[0].number.value == 1 else None
    )


def after_today(rows: Sequence[Row], convention: Convention, today: float, account: Account) -> list[Row]:
    """Published curves often start with a row for the valuation date, which says nothing."""
    kept = []
    for row in rows:
        if years_to(row.quote, convention, today) != 0:
            kept.append(row)
        elif convention.points == "discount" and row.number.value != 1:
            raise CurveError(
                f"{row.quote.place}: the discount factor on the valuation date, {iso(today)}, must be 1, "
                f"not {row.number.value:g}; check the date"
            )
        else:
            account.leave_out(row.quote.place, "it is the valuation date itself")
    return kept


def chained(quotes: list[Quote], convention: Convention, today: float) -> list[Quote]:
    """Each discrete forward starts where the one before it ends."""
    times = [years_to(quote, convention, today) for quote in quotes]
    order = sorted(range(len(quotes)), key=times.__getitem__)
    linked = [quote._replace(start=None) for quote in quotes]
    for before, i in pairwise(order):
        if times[i] != times[before]:
            end = quotes[i].end
            linked[i] = quotes[i]._replace(
                start=quotes[before].end, end=FromSpot(end) if isinstance(end, Tenor) else end
            )
    for given, quote in zip(quotes, linked, strict=True):
        is_first_from_spot = quote.start is None and given.start == convention.spot(today)
        if given.start not in (None, quote.start) and not is_first_from_spot:
            raise CurveError(
                f"{quote.place}: each forward must start where the one before ends, and the first today"
            )
    return linked


def _zero_rates(factors: Array, times: Array, compounding: int) -> Array:
    rates = -np.log(factors) / times
    period = times if compounding == SIMPLE else compounding / 12
    return rates if compounding == CONTINUOUS else np.expm1(rates * period) / period


def check_against_factors(
    rows: Sequence[Row], rates: Array, convention: Convention, today: float, account: Account
) -> bool:
    """Discount factors beside zero rates show how the rates compound. False if no column can hold them."""
    beside = [column for column in rows[0].section.beside if column.holds("number")]
    own = [i for i, row in enumerate(rows) if row.section is rows[0].section]
    times = np.array([years_to(rows[i].quote, convention, today) for i in own] if beside else [])
    for column in beside:
        factors = np.array(
            [bare_number(rows[i].section.grid.rows[rows[i].position][column.position]) or 0 for i in own]
        )
        # At the very front a rounded factor says little about its rate.
        telling = (times > 0.2) & (factors > 0)
        if telling.any():
            per_unit = factors[telling] / (100 if factors.max() > LARGEST_FACTOR else 1)
            misses = {
                each: float(
                    np.median(np.abs(_zero_rates(per_unit, times[telling], each) - rates[own][telling]))
                )
                for each in COMPOUNDINGS
            }
            _judge(column, misses, convention, account)
    return bool(beside)


def _judge(column: Column, misses: dict[int, float], convention: Convention, account: Account) -> None:
    """`misses` is how far the rates are from the column's factors, under each compounding."""
    own, best, name = misses[convention.compounding], min(misses, key=misses.__getitem__), column.name
    if own > _SAME_RATE and own > 5 * misses[best] and misses[best] < _SAME_RATE:
        raise CurveError(
            f"the discount factors under '{name}' show that the rates are {COMPOUNDINGS[best]}, not "
            f"{COMPOUNDINGS[convention.compounding]}; give the option compounding={COMPOUNDINGS[best]}"
        )
    if not (column.field == "discount" and column.is_clear):
        return
    if own > _OTHER_CURVE:
        raise CurveError(
            f"the rates and the discount factors under '{name}' differ by {own / BP:,.0f} bp; "
            f"check the units and terms, or set the column aside with ignore={name}"
        )
    if own > _SAME_RATE:
        account.warn(
            f"column {name}",
            f"these discount factors differ from the zero rates by about {own / BP:.1f} bp; "
            "to use them, give the convention DISCOUNT",
        )
