"""A list of bonds with their prices or yields, as CURVE_BONDS takes it."""

from __future__ import annotations

from collections.abc import Iterator, Set
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.cells import Tabular
from curvecore.basics.errors import CurveError
from curvecore.basics.notes import Note
from curvecore.basics.rules import Rule
from curvecore.curves.market import Market
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.pricing.bond_list import BondList, laid_out
from curvecore.pricing.book import Book
from curvecore.products.product import Treatment
from curvecore.products.terms import PRICES, Term
from curvecore.reading import units
from curvecore.reading.account import Account
from curvecore.reading.cells.days import day_order
from curvecore.reading.cells.labels import bare_number, read_label
from curvecore.reading.cells.values import (
    Plain,
    has_decimal_commas,
    is_gap,
    read_number,
    thirty_seconds,
    unreadable,
)
from curvecore.reading.layout.blocks import Shape, find_blocks, find_header
from curvecore.reading.layout.grid import Grid
from curvecore.reading.meaning.asides import is_known_aside
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.columns import Clarity, Column, title_of
from curvecore.reading.meaning.headers import Header
from curvecore.reading.meaning.vocabulary import BONDS
from curvecore.reading.trades import leftovers
from curvecore.reading.trades.agreements import AsRead, Fault, says_something
from curvecore.reading.trades.binding import Binding, plainly
from curvecore.reading.trades.bond_names import describe_bonds, off_bond_markets
from curvecore.reading.trades.checks import Scheduled, TermCheck, failed, groups_of, of_numbers, require_all
from curvecore.reading.trades.clauses import read_clauses
from curvecore.reading.trades.dates import dates_differ, read_days
from curvecore.reading.trades.descriptions import Description
from curvecore.reading.trades.figures import numbers_in
from curvecore.reading.trades.kinds import with_floating_forms
from curvecore.reading.trades.layouts import has_sizes, records_of
from curvecore.reading.trades.loose_indices import with_named_indices
from curvecore.reading.trades.records import (
    Records,
    cells_that,
    each_row,
    is_filled,
    or_nan,
    where_given,
)
from curvecore.reading.trades.strikes import RateReader

_NO_LIST = "give a table whose headers include Coupon and Maturity, with a Price or a Yield"
_SIZES = frozenset(("face", "notional", "nominal", "quantity", "amount", "outstanding", "position", "size"))
_FIGURES = ("coupon", *PRICES)
_TERMS = {"coupon": Term.RATE, "maturity": Term.END}
_NEEDED = (*_TERMS, "issue", "first_coupon", "settlement", "convention", "currency", "frequency", "day_count")
# A coupon that is this share of the price says that the price is a yield.
_ABSURD_INCOME = 0.3


def read_price(cell: Plain, *, commas: bool = False) -> float:
    """Per 100."""
    expected = "a clean price such as 99.5 or 99-16"
    value = thirty_seconds(cell)
    if value is None:
        number = read_number(cell, expected, comma_is_decimal=commas)
        if number.suffix:
            raise unreadable(cell, expected)
        value = number.value
    if not 2 <= value <= 1000:
        raise unreadable(cell, "a clean price per 100, from 2 to 1,000")
    return value


class Listed(NamedTuple):
    """`checks` wait for a curve, or a date."""

    bonds: BondList
    described: Categorical[Description]
    checks: list[TermCheck]
    notes: tuple[Note, ...]

    def on(self, today: float, market: Market | None) -> BondList:
        bonds = self.bonds
        for row in np.flatnonzero(bonds.floats)[:1]:
            if market is None:
                raise CurveError("a floater needs a curve in place of the date", Rule.MISSING).at(
                    bonds.place(row)
                )
            book = with_named_indices(bonds.rows(np.arange(len(bonds.book))).book, self.described, market)
            bonds = replace(bonds, book=replace(bonds.book, terms=book.terms))
        require_all(self.checks, partial(_groups, bonds, today, market), bonds.place)
        return bonds

    def doubts_on(self, today: float, market: Market | None) -> list[Note]:
        doubts = (each for each in self.checks if each.only_warns)
        return failed(doubts, partial(_groups, self.on(today, market), today, market), self.bonds.place)


def _groups(bonds: BondList, today: float, market: Market | None) -> list[Scheduled]:
    fixed, floaters = np.flatnonzero(~bonds.floats), np.flatnonzero(bonds.floats)
    groups = groups_of(bonds.rows(floaters).book, market, floaters) if market and len(floaters) else []
    if not len(fixed):
        return groups
    deals = bonds.deals.rows(fixed)
    for terms, (own, convention, dates) in zip(
        deals.terms.values, laid_out(deals, today, market), strict=True
    ):
        scheduled = Scheduled(
            terms=terms,
            convention=convention,
            legs=(convention,),
            collateral=convention.currency,
            today=today,
            members=fixed[own],
            start=dates.start,
            end=dates.end,
            periods=dates.payments._replace(owner=fixed[own][dates.payments.owner]),
            notional=None,
        )
        groups.append(scheduled)
    return groups


def is_bond_list(grid: Grid, options: TableOptions) -> bool:
    """A blotter differs in having notionals."""
    return _names_bonds(find_header(grid, Shape(BONDS, _FIGURES, options))[1]) and not has_sizes(
        grid, options
    )


def _names_bonds(fields: Set[str]) -> bool:
    return "maturity" in fields and not fields.isdisjoint(("coupon", "spread", "index"))


def read_bond_list(table: Tabular, options: TableOptions, currency: str) -> Listed:
    """`currency` is that of a bond with no convention."""
    records = _find_bonds(Grid.of(table), options)
    binding, described = Binding(records), describe_bonds(records)
    kinds = each_row(described, lambda each: each.kind, object)
    binding.assign(with_floating_forms(records, described, kinds), attrgetter("listed"))
    described = off_bond_markets(described, binding.where(lambda product: product.is_spread))
    for column in (
        each for term in (Term.TYPE, Term.CURRENCY, Term.CONVENTION) for each in binding.take(term)
    ):
        binding.use(column)
    dated = records.claims(Term.END, Term.ISSUE, Term.FIRST_COUPON, Term.SETTLEMENT)
    order = options.date_order or day_order(cell for each in dated for cell in each.distinct)
    ends = binding.value(
        binding.take(Term.END), plainly(lambda cell: _read_maturity(cell, order)), dates_differ
    )
    records.refuse(
        Rule.MISSING, ~where_given(ends), records.name(Term.END), "it is blank; give a date or a tenor"
    )
    issues, first_coupons, settlements = (
        read_days(binding, binding.take(term), order, first_holds=term == Term.ISSUE)
        for term in (Term.ISSUE, Term.FIRST_COUPON, Term.SETTLEMENT)
    )
    currencies = each_row(
        described, lambda each: CONVENTIONS[each.convention].currency if each.convention else currency
    )
    rates, blank = RateReader(binding, options.units), np.full(len(records), np.nan)
    coupons, is_fixed = (
        _rates(binding, Term.RATE, options.units, currencies),
        binding.treats(Term.RATE, Treatment.TAKEN),
    )
    problem = "it is blank or negative; give a coupon such as 4.25%, or 0"
    records.refuse(Rule.MISSING, is_fixed & ~(coupons >= 0), records.name(Term.RATE), problem)
    fixings, interpolated = rates.own_fixings()
    starts: Categorical[Any] = records.blank() if issues is None else of_numbers(issues)
    book = Book(
        ids=records.ids,
        rows=records.numbers,
        terms=read_clauses(binding, described, interpolated),
        start=starts,
        end=ends,
        rate=rates.with_spreads(described, coupons)[0],
        notional=np.ones(len(records)),
        spread=np.zeros(len(records)),
        convexity=blank,
        first_coupon=first_coupons,
        **fixings,
    )
    for bare in rates.bare:
        places = [records.place(row, bare.column) for row in bare.rows.tolist()]
        units.decide(bare.values, Header(), None, places.__getitem__, units.SCHEDULED_RATES)
    clean, dirty, yields = _prices(binding, coupons, options.units, currencies)
    for column in filter(_is_size, records.columns):
        binding.set_aside(column, "results are for 100 of face value")
    leftovers.settle(
        AsRead(binding, book, described, np.ones(len(records)), records.none(), order), _objections
    )
    records.account.pass_over(each for each in records.columns if not records.account.knows(each.name))
    bonds = BondList(
        book=book,
        place=records.row_name,
        clean=clean,
        dirty=dirty,
        yields=yields,
        settlement=blank if settlements is None else settlements,
    )
    return Listed(bonds, described, binding.checks, records.account.notes())


def _prices(
    binding: Binding, coupons: Array, option: str | None, currencies: Array
) -> tuple[Array, Array, Array]:
    """Clean and dirty prices per unit of face value, and yields."""
    records = binding.records

    def read(column: Column) -> Array:
        commas = has_decimal_commas(column.distinct)
        return or_nan(
            records.read(column, lambda cell: None if is_gap(cell) else read_price(cell, commas=commas) / 100)
        )

    clean, bid, ask, dirty = (
        binding.figure(binding.take(term), read, is_excused=lambda _: True)
        for term in (Term.PRICE, Term.BID, Term.ASK, Term.DIRTY_PRICE)
    )
    problem = "it has only one of a bid and an ask; give both, or a Price"
    records.refuse(
        Rule.MISSING, np.isnan(clean) & (np.isnan(bid) != np.isnan(ask)), records.name("bid"), problem
    )
    clean = np.where(np.isnan(clean), (bid + ask) / 2, clean)
    problem = "it looks like a yield; if it is, head its column Yield, Bid yield or Ask yield"
    name = records.name("price" if records.claims("price") else "bid")
    records.refuse(Rule.UNITS, coupons > _ABSURD_INCOME * clean, name, problem)
    yields, bids, asks = (
        _rates(binding, term, option, currencies) for term in (Term.YIELD, Term.BID_YIELD, Term.ASK_YIELD)
    )
    yields = np.where(np.isnan(yields), (bids + asks) / 2, yields)
    is_unpriced = np.isnan(clean) & np.isnan(dirty) & np.isnan(yields)
    problem = "it gives no whole price or yield; to take the curve's price, leave it blank"
    for column in records.claims(*sorted(PRICES)):
        records.refuse(
            Rule.MISSING, is_unpriced & cells_that(column, lambda cell: cell is not None), column, problem
        )
    return clean, dirty, yields


def _rates(binding: Binding, term: Term, option: str | None, currencies: Array) -> Array:
    """NaN for blanks. The option `units` rules only where the figures' own size cannot."""
    records, is_coupon = binding.records, term == Term.RATE

    def read(column: Column) -> Array:
        typed, rates = (
            numbers_in(records, column, "a coupon" if is_coupon else "a yield"),
            np.full(len(records), np.nan),
        )
        rows = np.flatnonzero(typed.is_given)
        values, suffixes = typed.values[rows], typed.suffixes[rows].tolist()
        unit = None if option == "decimal" and np.abs(values).max(initial=0) >= 1 else option
        rates[rows] = units.coupon_rates(
            values,
            suffixes,
            column.header,
            unit,
            lambda i: records.place(rows[i], column),
            is_coupon,
            currencies[rows],
        )
        return rates

    return binding.figure(binding.take(term), read, is_excused=lambda _: not is_coupon)


def _read_maturity(cell: Plain, order: str | None) -> Any:
    label = read_label(cell, order)
    if label.start is not None or label.kind:
        raise unreadable(cell, "a date or a tenor")
    return label.end


def _find_bonds(grid: Grid, options: TableOptions) -> Records:
    shape, account = Shape(BONDS, _FIGURES, options), Account(options)
    header, named = find_header(grid, shape)
    if not _names_bonds(named):
        raise CurveError(_NO_LIST, Rule.MISSING)
    blocks = find_blocks(grid, shape, header, account)
    count = sum(len(block.body.rows) for block in blocks)
    if not count:
        raise CurveError("the table has headers but no bonds", Rule.MISSING)
    limits.check(count, limits.TRADES, "bonds")
    records = records_of([(block, block.columns(BONDS)) for block in blocks], grid.word, account)
    columns = [
        replace(each, field=_TERMS.get(each.field, each.field)) if each.is_clear else each
        for each in records.columns
    ]
    return replace(records, columns=columns)


def _is_size(column: Column) -> bool:
    """Of a holding or of the issue, or the price at which that was sold."""
    words = column.header.words
    return not column.is_clear and bool(words) and (words <= _SIZES or words == {"issue", "price"})


def _holds_prices(column: Column) -> bool:
    return all(20 < (thirty_seconds(cell) or bare_number(cell) or 0) < 250 for cell in column.sample)


def _objections(read: AsRead) -> Iterator[tuple[Column, Fault]]:
    """An unclear column is refused if it suggests a term that the list otherwise lacks, or is a floater's.

    A floater has too many terms to be priced beside a warning that only CURVE_CHECK shows.
    """
    records, floats = read.binding.records, read.binding.where(lambda product: product.is_spread)
    has_value = bool(records.claims(*PRICES))
    for column in read.binding.unused():
        field, advice = column.field, f"ignore={column.name}"
        if (
            not has_value
            and column.header.words & {"spread", "discount", "dm"}
            and column.header.words & {"spread", "margin", "dm"}
        ):
            problem = f"it cannot give a price; add a Price or a Yield, or give the option {advice}"
            yield column, Fault(is_filled(column), problem)
        is_accepted = records.account.accepts_rest and not field
        if not (column.is_clear or is_accepted or is_known_aside(column) or _is_size(column)):
            problem = (
                "'<cell>' is not understood, and may be a floater's term; if it is not, give the option "
                f"{advice}"
            )
            yield column, Fault(floats & says_something(Term.OPTION, column), problem)
        is_mark = column.clarity == Clarity.OTHER_MATTER
        if column.is_clear or (is_mark and (has_value or field == "id" or not _holds_prices(column))):
            continue
        field = field or ("price" if _holds_prices(column) else "")
        if (
            not has_value
            if field in PRICES
            else field in _NEEDED and not records.claims(_TERMS.get(field, field))
        ):
            title = title_of(field)
            problem = (
                f"it may be the {title.lower()}; give the option columns={column.name}:{title}, or {advice}"
            )
            yield column, Fault(is_filled(column), problem)
