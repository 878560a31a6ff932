"""A blotter as it was read, with the questions that only a curve can answer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.basics.notes import Note
from curvecore.curves.market import Market
from curvecore.instruments.convention import Convention
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.pairs import PAIRS, Pair
from curvecore.pricing.book import Book
from curvecore.pricing.own_terms import no_curve_for
from curvecore.pricing.portfolio import Portfolio
from curvecore.pricing.scheduled import scheduled
from curvecore.reading.cells.currencies import same_currency
from curvecore.reading.cells.days import looks_like_day
from curvecore.reading.cells.indices import IndexName
from curvecore.reading.cells.labels import looks_like_label
from curvecore.reading.cells.values import PER_UNIT, Plain, shown, spoken
from curvecore.reading.meaning.choices import no_such_column
from curvecore.reading.meaning.columns import find_column
from curvecore.reading.meaning.contents import sample
from curvecore.reading.meaning.headers import header_of
from curvecore.reading.meaning.vocabulary import TRADES
from curvecore.reading.trades.checks import TermCheck, run_checks
from curvecore.reading.trades.products import Nature
from curvecore.reading.trades.records import combined
from curvecore.reading.trades.strikes import BareRates, MarketRates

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
    natures: Categorical[Nature]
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
        return np.array([_currency_of(nature) for nature in self.natures.values], dtype=object)[
            self.natures.codes
        ]

    def _checked(self, market: Market) -> Book:
        book = self.book
        if not market.main.convention.currency:
            self._check_one_currency()
        if any(nature.floating for nature in self.natures.values):
            book = replace(book, terms=self._terms_on(market))
        if self.checks:
            today = market.today
            run_checks(
                self.checks, book, scheduled(book, market.definition, struck=today, since=today), today
            )
        return book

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

    def _terms_on(self, market: Market) -> Categorical[DealTerms]:
        """A loose name such as Euribor or OIS picks the curve that it fits."""
        book = self.book
        firsts, codes = combined([book.terms, self.natures], len(book))
        found = []
        for row in firsts.tolist():
            terms, nature = (
                book.terms.values[book.terms.codes[row]],
                self.natures.values[self.natures.codes[row]],
            )
            index = nature.floating
            if index and terms.kind not in ("bond", "cashflow") and not market.main.convention.is_textbook:
                index = index._replace(currency=index.currency or terms.currency * market.is_mixed)
                terms = terms._replace(convention=_convention_for(index, market, book.place(row)))
            found.append(terms)
        merged = Categorical.of(found)
        return Categorical(merged.values, merged.codes[codes])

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
        has_begun, is_bond = portfolio.schedule.start < market.today, book.is_kind("bond")
        is_level = np.isnan(portfolio.par) | (has_begun & ~book.is_kind("basis"))
        rates = MarketRates(
            par=np.where(is_level, portfolio.quoted_levels(), portfolio.par),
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
        rates = book.rate.copy()
        for bare, unit in zip(self.bare_rates, units, strict=True):
            rates[bare.rows] = bare.values / PER_UNIT[unit]
        book = replace(book, rate=rates)
        return book if self.live.all() else book.among(self.ids, self.rows, self.live)


def _currency_of(nature: Nature) -> str:
    if nature.convention in PAIRS and nature.kind != "xccy":
        return PAIRS[nature.convention].base
    own = (
        CONVENTIONS[nature.convention].currency
        if nature.convention
        else nature.floating and nature.floating.currency
    )
    return own or nature.currency


def _convention_for(index: IndexName, market: Market, place: str) -> str:
    names = [each.convention.name for each in market.curves if index.fits(each.convention)]
    if len(set(names)) > 1 and market.is_mixed:
        raise CurveError(f"{place}: {index} could be {' or '.join(names)}; give its Convention")
    if names:
        return names[-1]
    if index.variant == "average":
        raise CurveError(
            f"{place}: it is on {index}; if that is the mean of each period's daily rates, name the plain "
            "index, and give Averaging as TRUE"
        )
    raise CurveError(f"{place}: {no_curve_for(str(index), market.definition)}")
