"""A table of trades, read into a blotter."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.notes import WARNING
from curvecore.basics.rules import Rule
from curvecore.pricing.book import Book
from curvecore.products import PRODUCTS
from curvecore.products.product import Strike, Treatment
from curvecore.products.terms import STEPS, Term
from curvecore.reading.account import Account
from curvecore.reading.cells.currencies import ANY_DOLLAR
from curvecore.reading.cells.labels import Label
from curvecore.reading.cells.phrases import CHANGING, Phrase, unpriced
from curvecore.reading.cells.values import Plain, shown
from curvecore.reading.layout.grid import Grid
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.trades import checks, dates, leftovers, pairs, suspects
from curvecore.reading.trades.agreements import AsRead
from curvecore.reading.trades.amounts import UNCHANGING, read_notionals
from curvecore.reading.trades.binding import Binding
from curvecore.reading.trades.blotter import Blotter
from curvecore.reading.trades.checks import TermCheck
from curvecore.reading.trades.clauses import read_clauses
from curvecore.reading.trades.cross_currency import read_cross_currency
from curvecore.reading.trades.currency_legs import by_currency
from curvecore.reading.trades.descriptions import Description, describe
from curvecore.reading.trades.fees import read_fees
from curvecore.reading.trades.kinds import products_of, warn_of_names
from curvecore.reading.trades.layouts import find_records
from curvecore.reading.trades.legs import by_fixed_and_float, with_indices_apart
from curvecore.reading.trades.outrights import read_outrights
from curvecore.reading.trades.records import Records, each_row, made_column, overlaid
from curvecore.reading.trades.sides import read_sides
from curvecore.reading.trades.statuses import live_rows
from curvecore.reading.trades.step_checks import check_steps
from curvecore.reading.trades.steps import FindTable, StepReader
from curvecore.reading.trades.strikes import RateReader, read_convexities
from curvecore.reading.trades.trades import Figures, Trades, merged


class _Request(NamedTuple):
    units: str | None
    order: str | None
    find_table: FindTable | None
    has_outrights: bool = False


def read_trades(table: Any, options: TableOptions, find_table: FindTable | None = None) -> Blotter:
    """`find_table` is for schedules that are given as handles."""
    return _read(find_records(Grid.of(table), options, Account(options)), options, find_table)


def read_one_trade(cells: Mapping[str, Plain]) -> Blotter:
    """A trade given as arguments, each named for its field. Its messages need no row, and it no account."""
    columns = [made_column(field, field, [cell]) for field, cell in cells.items()]
    records = Records(columns, [shown(cells["id"])], [1], [None], word="", remarks="", account=Account())
    records.account.use("id", Term.ID.header)
    blotter = _read(records, TableOptions())
    return replace(blotter, notes=tuple(note for note in blotter.notes if note.item == WARNING))


def _read(every: Records, options: TableOptions, find_table: FindTable | None = None) -> Blotter:
    live = live_rows(every)
    records = every.among(live)
    request = _Request(options.units, dates.date_order(records, options.date_order), find_table)
    trades = merged(list(_lots(records, request)))
    for column in (each for each in records.columns if each.is_blank and not live.all()):
        every.account.set_aside(column.name, "it is blank on every live row")
    every.account.pass_over(each for each in every.columns if not every.account.knows(each.name))
    return Blotter(
        **trades._asdict(),
        ids=every.ids,
        rows=every.numbers,
        live=live,
        columns={column.name: column.cells for column in every.columns},
        notes=every.account.notes(),
    )


def _lots(records: Records, request: _Request) -> Iterator[tuple[Array, Trades]]:
    """Trades in one currency, outrights and cross-currency swaps each lay out their legs in their own way."""
    is_fx = pairs.fx_rows(records)
    if not (is_fx.all() and len(records)):
        binding = Binding(by_fixed_and_float(with_indices_apart(records.among(~is_fx))))
        described, labels = describe(binding), dates.read_ends(binding, request.order)
        binding.assign(products_of(binding, described, labels))
        yield np.flatnonzero(~is_fx), _trades(binding, described, labels, request)
    if not is_fx.any():
        return
    records = records.among(is_fx)
    every = pairs.describe_pairs(records)
    records = replace(records, columns=list(map(pairs.in_fx_words, records.columns)))
    is_outright = pairs.is_outright(every)
    for rows in filter(np.any, (is_outright, ~is_outright)):
        own, described = records.among(rows), every.rows(np.flatnonzero(rows))
        kinds = Categorical.of(each_row(described, lambda each: each.kind, object).tolist())
        products = Categorical([PRODUCTS[kind] for kind in kinds.values], kinds.codes)
        binding = Binding(own if rows is is_outright else by_currency(own, described), products)
        pairs.take_names(binding, described)
        labels = dates.read_ends(binding, request.order)
        trades = _trades(binding, described, labels, request._replace(has_outrights=bool(is_outright.any())))
        yield np.flatnonzero(is_fx)[rows], trades


def _trades(
    binding: Binding, described: Categorical[Description], labels: Categorical[Label], request: _Request
) -> Trades:
    records, order, rates = binding.records, request.order, RateReader(binding, request.units)
    starts = dates.read_starts(binding, labels, order)
    steps = StepReader(binding, order, request.units, request.find_table) if binding.has(*STEPS) else None
    changing, changes = (steps.changing, steps.changes) if steps else (UNCHANGING, records.none())
    if not any(product.in_two_currencies for product in binding.products.values):
        rate, spread = rates.with_spreads(described, rates.rates())
        sides = read_sides(binding, Categorical([each.sides for each in described.values], described.codes))
        notional, from_steps = read_notionals(binding, sides, labels, described, changing)
        figures = Figures(notional, sides, rate, spread, from_steps=from_steps)
    elif pairs.is_outright(described).all():
        figures = read_outrights(binding, described)
    else:
        figures = read_cross_currency(
            binding, described, labels, changing, request.units, among_outrights=request.has_outrights
        )
    fixings, interpolated = rates.own_fixings()
    fees = read_fees(binding, figures.notional, order)
    book = Book(
        ids=records.ids,
        rows=records.numbers if records.word else (),
        terms=read_clauses(binding, described, {**figures.terms, **interpolated}),
        start=starts.when,
        end=dates.ends_of(labels),
        rate=figures.rate,
        notional=figures.notional,
        spread=figures.spread,
        convexity=read_convexities(binding),
        traded=starts.traded,
        first_coupon=dates.read_first_coupons(binding, order),
        fee=fees.per_unit,
        fee_day=fees.day,
        struck_fx=figures.struck_fx,
        **fixings,
    )
    if steps:
        book = steps.added_to(book, figures.from_steps)
        is_basis = binding.where(lambda each: each.strike == Strike.BASIS and not each.in_two_currencies)
        binding.checks += check_steps(records, book, is_basis, steps)
    leftovers.settle(AsRead(binding, book, described, figures.sides, changes, order), suspects.objections)
    binding.checks += _of_descriptions(binding, described, labels, changes)
    _warn_of_defaults(binding, book, figures.sides)
    warn_of_names(binding, described, (figures.sides == 0) & (book.notional > 0))
    return Trades(book, described, rates.bare, binding.checks, tuple(steps.handles) if steps else ())


def _of_descriptions(
    binding: Binding, described: Categorical[Description], labels: Categorical[Label], changes: Array
) -> Iterator[TermCheck]:
    """What a row's words say beyond its product, its currency and its index."""
    records, blank = binding.records, [None] * len(binding.records)
    for row in np.flatnonzero(each_row(described, lambda each: bool(each.changes), bool) & ~changes)[:1]:
        phrase = described.values[described.codes[row]].changes
        raise unpriced(phrase, Phrase(unpriced=CHANGING)).at(records.place(row, records.name("type")))
    if any(each.currency == ANY_DOLLAR for each in described.values):
        dollars = Categorical(
            [ANY_DOLLAR if each.currency == ANY_DOLLAR else None for each in described.values],
            described.codes,
        )
        problem = "it is in dollars, but the curve is <convention>"
        yield TermCheck(records.name("notional"), blank, dollars, checks.is_its_currency, problem)
    if any(label.floating and label.kind != "future" for label in labels.values):
        indices = Categorical([label.floating for label in labels.values], labels.codes)
        # A deposit's ticker may be of a neighbouring rate.
        indices = overlaid(records.blank(), indices, binding.treats(Term.FIRST_FIXING, Treatment.TAKEN))
        yield TermCheck(
            records.name("tenor"), blank, indices, checks.is_its_index, "its ticker is not on <convention>"
        )


def _warn_of_defaults(binding: Binding, book: Book, sides: Array) -> None:
    """A blank among filled cells may be a slip, though it has a meaning."""
    records, codes = binding.records, binding.products.codes
    if len(records) < 2 or any(product.in_two_currencies for product in binding.products.values):
        return
    has_strike = binding.where(lambda product: product.strike != Strike.NONE)
    if (has_strike & ~book.is_at_par).any():
        problem = "it is blank among filled rows, so the trade is struck at par"
        records.warn(Rule.BLANK, book.is_at_par, records.name("rate"), problem)
    if sides.any() and not sides.all():
        is_blank = (sides == 0) & (book.notional > 0) & np.isin(codes, codes[sides != 0])
        is_blank &= has_strike | binding.where(lambda product: product.is_security)
        problem = "it is blank among filled rows, so the trade receives fixed or is long"
        records.warn(Rule.BLANK, is_blank, records.name("direction"), problem)
    is_key = any(
        each.header.words & {"id", "reference", "trade", "deal"} for each in records.claims("id")[:1]
    )
    if is_key and len(set(records.ids)) < len(records):
        counts = Counter(records.ids)
        repeated = np.array([counts[name] > 1 for name in records.ids])
        problem = (
            f"{shown(records.ids[int(repeated.argmax())])} is on more than one row, and each row is valued"
        )
        records.warn(Rule.IMPLAUSIBLE, repeated, records.name("id"), problem)
