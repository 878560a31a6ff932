"""The FX rates that a kernel needs: into the currency of results, and for notionals that follow FX.

With X the dollars for one unit of the other currency, s the spot date, and Y on the pair's own curve and on
its dollar curve,

    ln X(t) = ln X(s) − [Y_pair(t) − Y_pair(s)] + [Y_dollars(t) − Y_dollars(s)]

Spot is a curve too, whose Y after a year is the log of the quoted rate. So every FX rate is the exponential
of a sum of look-ups, and its risk comes from the same chain rule as all other.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.dates.serials import YEAR, iso
from curvecore.instruments.market_definition import MarketDefinition, PairDefinition
from curvecore.instruments.payments import AT_SPOT, RESETS, Payments


class _Term(NamedTuple):
    """The log of a rate has `sign` times Y on this curve and day."""

    curve: str
    day: float
    sign: int


def _terms_today(code: str, market: MarketDefinition) -> list[_Term]:
    """What one unit of the currency is worth today in the currency of results."""
    terms = []
    for pair, power in market.conversion(code):
        spot = pair.convention.spot(market.today)
        terms += [
            _Term(pair.spot, market.today + YEAR, power * pair.convention.power),
            _Term(pair.curve, spot, power),
            _Term(pair.dollars, spot, -power),
        ]
    return terms


def _fixed_resets(
    payments: Payments,
    rows: Array,
    pair: PairDefinition,
    market: MarketDefinition,
    place: Callable[[int], str],
) -> Array:
    """The dollar notional of each of these rows where it has been fixed, and otherwise NaN."""
    days = pair.convention.fixing_date(payments.start[rows])
    rates = np.where(days <= market.today, market.named(pair.curve).history.fixings.on(days), np.nan)
    for i in np.flatnonzero((days < market.today) & np.isnan(rates))[:1]:
        raise CurveError(
            f"{place(payments.owner[rows[i]])}: the {pair.convention.name} fixing for {iso(days[i])} is "
            f"missing; give it in the table that the fixings option of {pair.curve} names"
        )
    return pair.convention.in_dollars(rates)


class Conversion:
    """What multiplies each row's value, beyond its discount factor.

    `known` is the part that is already fixed. The rest needs Y on the `days` of the `curves`, whose places
    among the kernel's are then given to `locate`. `points` and `owner` are the look-ups, in the order of
    `slopes`.

    With `of_quotes`, notionals that a trade would have struck follow FX too, and today's fixing is not used.
    """

    def __init__(
        self, payments: Payments, market: MarketDefinition, place: Callable[[int], str], *, of_quotes: bool
    ) -> None:
        self.known = np.ones(len(payments.owner))
        codes = [each.code for each in market.currencies]
        measured = np.zeros(len(payments.owner), dtype=np.intp)
        linked, link_days, above, below = [], [], list[str](), list[str]()
        for code, money in enumerate(payments.currency.values):
            rows = np.flatnonzero(payments.currency.codes == code)
            measured[rows] = codes.index(market.currency(money.code).code)
            pair = market.pair(money.per) or market.pair(money.code)
            if pair is None or not (money.link == RESETS or (money.link and of_quotes)):
                continue
            if money.link == RESETS:
                fixed = _fixed_resets(payments, rows, pair, market, place)
                if of_quotes:
                    fixed[pair.convention.fixing_date(payments.start[rows]) == market.today] = np.nan
                self.known[rows], rows = np.nan_to_num(fixed, nan=1.0), rows[np.isnan(fixed)]
            measured[rows] = codes.index(money.per)
            spot = pair.convention.spot(market.today)
            linked.append(rows)
            link_days.append(np.full(len(rows), spot) if money.link == AT_SPOT else payments.start[rows])
            above += [pair.discount_curve(money.code)] * len(rows)
            below += [pair.discount_curve(money.per)] * len(rows)
        self._linked = np.concatenate([np.empty(0, dtype=np.intp), *linked])

        terms = {code: _terms_today(codes[code], market) for code in np.unique(measured).tolist()}
        every = [term for own in terms.values() for term in own]
        self._measured, self._signs = measured, np.zeros((len(every), len(codes)))
        self._signs[np.arange(len(every)), [code for code, own in terms.items() for _ in own]] = [
            term.sign for term in every
        ]
        self.curves = [*(term.curve for term in every), *above, *below]
        self.days = np.concatenate([[term.day for term in every], *link_days, *link_days])

        # A deal's rows in one currency share their conversion, so it is looked up once for them all.
        groups, self._group = np.unique(payments.owner * len(codes) + measured, return_inverse=True)
        self._group_count = len(groups)
        self._term_of, self._group_of = np.nonzero(self._signs[:, groups % len(codes)])
        self._sign_of = self._signs[self._term_of, groups[self._group_of] % len(codes)]
        self.owner = np.concatenate(
            [groups[self._group_of] // len(codes), np.tile(payments.owner[self._linked], 2)]
        )

    def locate(self, points: Array) -> None:
        self._terms, links = np.split(points, [len(self._signs)])
        self._above, self._below = links.reshape(2, -1)
        self.points = np.concatenate([self._terms[self._term_of], links])

    def factors(self, y: Array) -> Array:
        factors = np.exp(y.take(self._terms, axis=-1) @ self._signs).take(self._measured, axis=-1)
        factors[..., self._linked] *= np.exp(y.take(self._above, axis=-1) - y.take(self._below, axis=-1))
        return factors

    def slopes(self, values: Array) -> Array:
        """The derivative by the Y of each look-up, from each row's value."""
        by_group, linked = np.bincount(self._group, values, self._group_count), values[self._linked]
        return np.concatenate([self._sign_of * by_group[self._group_of], linked, -linked])


def needs_conversion(payments: Payments, market: MarketDefinition) -> bool:
    return any(money.link or market.conversion(money.code) for money in payments.currency.values)
