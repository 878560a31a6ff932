"""A blotter as it was read, with the questions that only a curve can answer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.basics.notes import Note
from curvecore.curves.market import Market
from curvecore.instruments.convention import Convention
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.pairs import PAIRS, Pair
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.products import PRODUCTS
from curvecore.products.product import Strike
from curvecore.reading.cells.currencies import same_currency
from curvecore.reading.cells.days import looks_like_day
from curvecore.reading.cells.labels import looks_like_label
from curvecore.reading.cells.values import PER_UNIT, Plain, shown, spoken
from curvecore.reading.meaning.choices import no_such_column
from curvecore.reading.meaning.columns import find_column
from curvecore.reading.meaning.contents import sample
from curvecore.reading.meaning.headers import header_of
from curvecore.reading.meaning.vocabulary import TRADES
from curvecore.reading.trades.bare_rates import BareRates, MarketRates
from curvecore.reading.trades.checks import TermCheck, failed, groups_of, require_all
from curvecore.reading.trades.descriptions import Description
from curvecore.reading.trades.loose_indices import with_named_indices

_KEPT_BOOKS = 4


class _Reading(NamedTuple):
    """What the meaning of a blotter depends on. `units` is None until the market has settled them."""

    today: float
    conventions: tuple[Convention, ...]
    is_mixed: bool
    units: tuple[str, ...] | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Blotter:
    """`book` holds the live trades.

    `ids`, `rows` and `columns` cover the dead ones too, and `live` marks which. `handles` are those of the
    tables that hold its schedules.
    """

    book: Book
    described: Categorical[Description]
    bare_rates: Sequence[BareRates]
    checks: Sequence[TermCheck]
    ids: Sequence[str | float]
    rows: Sequence[int]
    live: Array
    columns: Mapping[str, Sequence[Plain]]
    notes: tuple[Note, ...]
    handles: tuple[Plain, ...] = ()

    def __len__(self) -> int:
        return len(self.ids)

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @cached_property
    def _books(self) -> dict[_Reading, Book]:
        """The latest books made of it. Giving the same Book again lets pricing reuse its schedule."""
        return {}

    def on(self, market: Market) -> Book:
        """The trades as this market understands them. A dead one keeps its row, and is worth nothing."""
        market = market.origin
        reading = _Reading(
            today=market.today,
            conventions=tuple(each.convention for each in market.curves),
            is_mixed=market.is_mixed,
        )
        book = self._books.get(reading) or self._keep(reading, self._checked(market))
        units = self.units_on(book, market)
        if self.live.all() and units == tuple(each.unit for each in self.bare_rates):
            return book
        reading = reading._replace(units=units)
        return self._books.get(reading) or self._keep(reading, self._whole(book, units))

    def _keep(self, reading: _Reading, book: Book) -> Book:
        if len(self._books) >= 2 * _KEPT_BOOKS:
            self._books.clear()
        self._books[reading] = book
        return book

    def has_column(self, header: str) -> bool:
        return find_column(header, list(self.columns), TRADES) is not None

    def names_under(self, header: str) -> list[str]:
        """Each row's cell in a column, which is found by its header or by what that means."""
        position = find_column(header, list(self.columns), TRADES)
        if position is None:
            raise no_such_column("by", header, [list(self.columns)])
        name, cells = list(self.columns.items())[position]
        word = (
            spoken
            if all(looks_like_day(cell) or looks_like_label(cell) for cell in sample(cells))
            and not header_of(name).words & {"id", "book"}
            else shown
        )
        return [word(cell) or "(blank)" for cell in cells]

    def currencies(self) -> Array:
        """The currency of each live trade's notional, from wherever its row gives one; blank where it gives
        none.
        """
        return np.array([_currency_of(said) for said in self.described.values], dtype=object)[
            self.described.codes
        ]

    def _checked(self, market: Market) -> Book:
        book = self.book
        if not market.main.convention.currency:
            self._check_one_currency()
        book = with_named_indices(book, self.described, market)
        require_all(self.checks, partial(groups_of, book, market), book.place)
        if book.struck_fx is not None and any(each.awaits_pair for each in book.terms.values):
            powers = [
                PAIRS[each.convention.name].power if each.terms.awaits_pair else 1
                for each in groups_of(book, market)
            ]
            book = replace(book, struck_fx=book.struck_fx ** book.terms.each(powers))
        return book

    def doubts_on(self, market: Market) -> list[Note]:
        """The warnings that only a curve can give."""
        book = self._checked(market := market.origin)
        doubts = (each for each in self.checks if each.only_warns)
        return failed(doubts, partial(groups_of, book, market), book.place)

    def _check_one_currency(self) -> None:
        currencies = self.currencies()
        named = list(dict.fromkeys(filter(None, currencies.tolist())))
        for other in (each for each in named[1:] if not all(same_currency(each, one) for one in named)):
            raise CurveError(
                f"{self.book.place(int(np.argmax(currencies == other)))}: it is in {other}, and other "
                "trades are in "
                f"{named[0]}; amounts in two currencies cannot be added, so keep one, as with "
                f"where=Currency:{named[0]}"
            )

    def units_on(self, book: Book, market: Market) -> tuple[str, ...]:
        """The unit of each column of bare rates."""
        curves = [each for each in market.curves if not isinstance(each.convention, Pair)]
        curves = curves if market.is_mixed else [market.main]
        if not self.bare_rates:
            return ()
        quotes = np.concatenate([each.rates for each in curves])
        if all(each.is_plain_on(quotes) for each in self.bare_rates):
            return tuple(each.unit for each in self.bare_rates)
        portfolio = Portfolio(book, market)
        # What a running swap has already fixed can take its par rate far from any market rate.
        has_begun = portfolio.schedule.start < market.today
        is_bond, is_spread = book.struck_at(Strike.COUPON), book.where(lambda product: product.is_spread)
        is_level = np.isnan(portfolio.par) | (has_begun & ~is_spread)
        short_rate = np.empty(len(book))
        for curve, members in portfolio.own_curves():
            short_rate[members] = np.nan if curve.spot else curve.rates[0]
        rates = MarketRates(
            par=np.where(is_level, portfolio.quoted_levels(), portfolio.par),
            short_rate=short_rate,
            is_old=has_begun | is_bond,
            is_bond=is_bond,
            currency=np.array([group.convention.currency for group in portfolio.schedule.groups])[
                book.terms.codes
            ],
            quoted_in_percent=any(
                note.item == "Units" and note.text.startswith("percent")
                for each in curves
                for note in each.notes
            ),
        )
        return tuple(each.settled(rates, book.place) for each in self.bare_rates)

    def _whole(self, book: Book, units: tuple[str, ...]) -> Book:
        columns = {bare.field: getattr(book, bare.field).copy() for bare in self.bare_rates}
        for bare, unit in zip(self.bare_rates, units, strict=True):
            columns[bare.field][bare.rows] = bare.values / PER_UNIT[unit]
        book = replace(book, **columns)
        return book if self.live.all() else book.among(self.ids, self.rows, self.live)


def _currency_of(said: Description) -> str:
    if said.convention in PAIRS and said.kind and PRODUCTS[said.kind].strike == Strike.OUTRIGHT:
        return PAIRS[said.convention].base
    own = (
        CONVENTIONS[said.convention].currency if said.convention else said.floating and said.floating.currency
    )
    return own or said.currency
