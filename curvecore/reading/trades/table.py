"""A table of trades, read into a blotter."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.pricing.book import Book
from curvecore.reading.account import Account
from curvecore.reading.cells.currencies import ANY_DOLLAR
from curvecore.reading.cells.labels import Label
from curvecore.reading.cells.products import CHANGING, Product, unpriced
from curvecore.reading.cells.values import Plain, shown
from curvecore.reading.layout.grid import Grid
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.columns import Clarity, Column
from curvecore.reading.meaning.headers import Header
from curvecore.reading.trades import checks, dates
from curvecore.reading.trades.amounts import (
    UNCHANGING,
    read_convexities,
    read_notionals,
    read_spreads,
    with_basis_spreads,
)
from curvecore.reading.trades.blotter import Blotter
from curvecore.reading.trades.bonds import ENOUGH_SIGNS, signs_of_bonds
from curvecore.reading.trades.checks import TermCheck
from curvecore.reading.trades.doubts import AsRead, Doubts
from curvecore.reading.trades.fees import read_fees
from curvecore.reading.trades.fx.kinds import fx_rows
from curvecore.reading.trades.fx.table import read_fx_trades
from curvecore.reading.trades.layouts import find_records
from curvecore.reading.trades.legs import by_fixed_and_float
from curvecore.reading.trades.products import Nature, read_natures
from curvecore.reading.trades.records import Records, each_row, where_given
from curvecore.reading.trades.statuses import live_rows
from curvecore.reading.trades.step_checks import check_steps
from curvecore.reading.trades.steps import STEP_FIELDS, FindTable, StepReader
from curvecore.reading.trades.strays import check_strays
from curvecore.reading.trades.strikes import read_strikes
from curvecore.reading.trades.terms import TermReader
from curvecore.reading.trades.trades import Trades, merged
from curvecore.reading.trades.unpriced import dated_checks, refuse_unpriced

_BONDS = [name for name, each in CONVENTIONS.items() if each.style == "bond"]


def read_trades(table: Any, options: TableOptions, find_table: FindTable | None = None) -> Blotter:
    """`find_table` is for schedules that are given as handles."""
    return _read(find_records(Grid.of(table), options, Account()), options, find_table)


def read_one_trade(cells: Mapping[str, Plain]) -> Blotter:
    """A trade given as arguments, each named for its field. Its messages need no row."""
    columns = [
        Column(position=i, header=Header(field), cells=[cell], field=field, rank=0, clarity=Clarity.CLEAR)
        for i, (field, cell) in enumerate(cells.items())
    ]
    account = Account()
    for column in columns:
        account.use(column.name, column.name.capitalize())
    return _read(
        Records(
            columns=columns,
            ids=[shown(cells["id"])],
            numbers=[1],
            headings=[None],
            word="",
            remarks="",
            account=account,
        ),
        TableOptions(),
    )


def _read(every: Records, options: TableOptions, find_table: FindTable | None = None) -> Blotter:
    account = every.account
    live = live_rows(every)
    records = every if live.all() else every.only(np.flatnonzero(live).tolist())
    order, is_fx = dates.date_order(records, options.date_order), fx_rows(records)
    if is_fx.any():
        plain, in_two = np.flatnonzero(~is_fx), np.flatnonzero(is_fx)
        parts = (
            [(plain, _plain_trades(records.only(plain.tolist()), options, order, find_table))]
            if len(plain)
            else []
        )
        trades = merged([*parts, (in_two, read_fx_trades(records.only(in_two.tolist()), options, order))])
    else:
        trades = _plain_trades(records, options, order, find_table)
    for check in trades.checks:
        account.set_aside(check.column, "it must agree with the trades' conventions")
    for column in every.columns:
        if not account.is_used(column.name):
            account.set_aside(column.name, column.why_unused())
    return Blotter(
        **trades._asdict(),
        ids=every.ids,
        rows=every.numbers,
        live=live,
        columns={column.name: column.cells for column in every.columns},
        notes=account.notes(),
    )


def _plain_trades(
    records: Records, options: TableOptions, order: str | None, find_table: FindTable | None
) -> Trades:
    """Those in one currency."""
    records, account = by_fixed_and_float(records), records.account
    natures, labels = read_natures(records), dates.read_ends(records, order)
    kinds, may_be_bond = _kinds(records, natures, labels)
    starts = dates.read_starts(records, labels, kinds, order)
    strikes = read_strikes(records, kinds, options.units)
    term_reader = TermReader(records, kinds, where_given(starts.when))
    steps = (
        StepReader(records, kinds, order, options.units, find_table) if records.claims(*STEP_FIELDS) else None
    )
    changes = steps.changes if steps else np.zeros(len(records), dtype=bool)
    _check_changes(records, natures, changes)
    notional, from_steps = read_notionals(
        records, natures, kinds, labels, steps.changing if steps else UNCHANGING
    )
    fees = read_fees(records, notional, kinds, order)
    rates, spreads = with_basis_spreads(
        records, kinds, strikes.rates, read_spreads(records, natures, kinds, strikes.in_percent)
    )
    book = Book(
        ids=records.ids,
        rows=records.numbers if records.word else (),
        terms=term_reader.read(natures),
        start=starts.when,
        end=Categorical([label.end for label in labels.values], labels.codes),
        rate=rates,
        notional=notional,
        spread=spreads,
        convexity=read_convexities(records, kinds),
        traded=starts.traded,
        first_coupon=dates.read_first_coupons(records, kinds, order),
        fee=fees.per_unit,
        fee_day=fees.day,
    )
    found = [*term_reader.checks, *_own_checks(records, natures, labels, may_be_bond)]
    found += fees.checks
    if steps:
        book = steps.added_to(book, from_steps)
        found += check_steps(records, book, kinds, steps)
    if any(
        not account.is_used(each.name) or each.field in ("first_coupon", "collateral")
        for each in records.columns
    ):
        start, end = dates.fixed_days(book.start), dates.fixed_days(book.end)
        refuse_unpriced(records, book, kinds, changes, order)
        dates.check_tenors(records, start, end)
        found += [
            *dated_checks(records, kinds, order),
            *Doubts(
                records, AsRead(book=book, natures=natures, kinds=kinds, changes=changes, order=order)
            ).checks(),
        ]
    found += check_strays(records, book, kinds)
    _note_defaults(records, book, natures, kinds)
    return Trades(book, natures, strikes.bare, found, tuple(steps.handles) if steps else ())


def _check_changes(records: Records, natures: Categorical[Nature], changes: Array) -> None:
    """`changes` marks the trades that have steps or amortise."""
    if not any(nature.changes or nature.zero_coupon for nature in natures.values):
        return
    for row in np.flatnonzero(each_row(natures, lambda nature: bool(nature.changes), bool) & ~changes)[:1]:
        phrase = natures.values[natures.codes[row]].changes
        raise records.fail(row, records.name("type"), unpriced(phrase, Product(unpriced=CHANGING)))
    if changes.any():
        is_zero_coupon = each_row(natures, lambda nature: nature.zero_coupon, bool)
        records.require(
            ~(is_zero_coupon & changes),
            records.name("type"),
            "a zero-coupon swap has one notional and one rate",
        )


def _kinds(records: Records, natures: Categorical[Nature], labels: Categorical[Label]) -> tuple[Array, Array]:
    """Each trade's kind, and which of those that are swaps by default have a sign of being bonds."""
    stated, implied = (
        each_row(natures, lambda nature: nature.kind, str),
        dates.implied_kinds(records, labels),
    )
    kinds = np.where(stated == "", implied, stated)
    is_unsaid = (kinds == "") & each_row(natures, _may_be_security, bool)
    if not is_unsaid.any():
        return np.where(kinds == "", "swap", kinds), is_unsaid
    is_named = each_row(natures, lambda nature: nature.convention in _BONDS, bool)
    signs = np.where(is_unsaid, signs_of_bonds(records) + ENOUGH_SIGNS * is_named, 0)
    if (is_bond := signs >= ENOUGH_SIGNS).any():
        records.account.remark("Type", "rows with no Type are taken as bonds, as their columns suggest")
    return np.where(is_bond, "bond", np.where(kinds == "", "swap", kinds)), signs == 1


def _may_be_security(nature: Nature) -> bool:
    return (
        nature.direction not in ("pay", "receive")
        and not nature.floating
        and nature.convention in ("", *_BONDS)
    )


def _own_checks(
    records: Records, natures: Categorical[Nature], labels: Categorical[Label], may_be_bond: Array
) -> Iterator[TermCheck]:
    blank = [None] * len(records)
    if may_be_bond.any():
        problem = "on a curve of bonds this may be a bond or a swap; add a Type column"
        yield TermCheck(
            column="Type",
            cells=blank,
            values=Categorical([None, True], may_be_bond.astype(np.intp)),
            agrees=checks.is_off_bond_curve,
            problem=problem,
        )
    if any(nature.currency == ANY_DOLLAR for nature in natures.values):
        dollars = Categorical(
            [ANY_DOLLAR if nature.currency == ANY_DOLLAR else None for nature in natures.values],
            natures.codes,
        )
        yield TermCheck(
            column=records.name("notional"),
            cells=blank,
            values=dollars,
            agrees=checks.is_its_currency,
            problem="it is in dollars, but the curve is <convention>",
        )
    if any(label.floating and label.kind != "future" for label in labels.values):
        indices = Categorical([label.floating for label in labels.values], labels.codes)
        yield TermCheck(
            column=records.name("tenor"),
            cells=blank,
            values=indices,
            agrees=checks.is_its_index,
            problem="its ticker is not on <convention>",
        )


def _note_defaults(records: Records, book: Book, natures: Categorical[Nature], kinds: Array) -> None:
    """A blank among filled cells may be a slip, though it has a meaning."""
    if len(records) < 2:
        return
    has_rate, has_direction = (
        ~book.is_at_par,
        each_row(natures, lambda nature: bool(nature.direction), bool),
    )
    if has_rate[(kinds != "cashflow") & (kinds != "bill")].any():
        records.warn(
            ~has_rate, records.name("rate"), "it is blank among filled rows, so the trade is struck at par"
        )
    if has_direction.any() and not has_direction.all():
        undirected = ~has_direction & (book.notional > 0) & (kinds != "cashflow")
        records.warn(
            undirected & np.isin(kinds, kinds[has_direction]),
            records.name("direction"),
            "it is blank among filled rows, so the trade receives fixed or is long",
        )
    if len(set(records.ids)) < len(records) and records.claims("id")[0].header.words & {
        "id",
        "reference",
        "trade",
        "deal",
    }:
        counts = Counter(records.ids)
        repeated = np.array([counts[name] > 1 for name in records.ids])
        records.warn(
            repeated,
            records.name("id"),
            f"{shown(records.ids[int(repeated.argmax())])} is on more than one row, and each row is valued",
        )
