"""A blotter's rows in two currencies, read into trades."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.pairs import USD
from curvecore.pricing.book import Book
from curvecore.reading.account import Account
from curvecore.reading.cells.products import FIXED, FLOAT
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.values import Plain, is_gap, parse_flag, plain_text, shown
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.columns import Clarity, Column, title_of
from curvecore.reading.meaning.headers import header_of
from curvecore.reading.trades import dates
from curvecore.reading.trades.amounts import amounts_in
from curvecore.reading.trades.doubts import AsRead, Doubts
from curvecore.reading.trades.fx.cells import Figures, FxCells
from curvecore.reading.trades.fx.kinds import identify, is_value_date
from curvecore.reading.trades.fx.outrights import outright
from curvecore.reading.trades.fx.swaps import cross_currency
from curvecore.reading.trades.products import Nature
from curvecore.reading.trades.records import Records, where_given
from curvecore.reading.trades.steps import STEP_FIELDS
from curvecore.reading.trades.strays import check_strays
from curvecore.reading.trades.terms import TermReader
from curvecore.reading.trades.trades import Trades
from curvecore.reading.trades.unpriced import dated_checks, refuse_unpriced

_BY_LEG = ("frequency", "day_count")
_NAMING = ("type", "pair", "currency", "leg_currency", "convention")
# Left unread in a row that fills it, a column of one of these would change the trade's value.
_MUST_BE_READ = (
    *("rate", "spread", "resets", "near_rate", "pays", "leg", "party", "fee", "convexity", "quantity"),
    *STEP_FIELDS,
)


def _check_all_read(cells: FxCells) -> None:
    kind = cells.identity.kind
    for column in cells.records.columns:
        cell = column.cells[cells.row]
        if column in cells.taken or is_gap(cell):
            continue
        if column.field == "principal_exchange" and column.clarity <= Clarity.SUGGESTED:
            is_lost = kind == "xccy" and not (
                parse_flag(cell) or re.fullmatch(r"(?i)both|all|initial.+final", shown(cell))
            )
        else:
            is_term = column.clarity <= (Clarity.SUGGESTED if column.field == "fee" else Clarity.CLEAR)
            is_lost = is_term and column.field in _MUST_BE_READ and not is_nil(cell)
        if is_lost:
            advice = "enter it as a cashflow or, " * (column.field == "fee")
            raise cells.fail(
                column.name,
                f"'{shown(cell)}' cannot be priced on an {kind}; {advice}to value the trade without it, "
                "give the "
                f"option ignore={column.name}",
            )


def _by_leg(rows: Sequence[FxCells], figures: Sequence[Figures], field: str) -> Iterator[Column]:
    """A term's columns as two, under the names that a swap's legs have: the dollar leg's is the floating."""
    sources = rows[0].records.claims(field)
    cells: dict[str, list[Plain]] = {FIXED: [None] * len(rows), FLOAT: [None] * len(rows)}
    for row, own in zip(rows, figures, strict=True):
        for entry in row.entries(field)[::-1]:
            leg = entry.column.header.leg
            in_dollars = entry.currency == USD
            if leg and not entry.currency and own.is_fixed != own.dollars_are_fixed:
                in_dollars = own.dollars_are_fixed == (leg == FIXED)
            cells[FLOAT if in_dollars else FIXED][row.row] = entry.cell
    for leg, column in cells.items() if sources else ():
        header = header_of(f"{leg} {title_of(field)}")._replace(text=sources[0].name)
        names = tuple(each.name for each in sources)
        yield Column(sources[0].position, header, column, field, clarity=Clarity.CLEAR, sources=names)


def _with_value_dates(records: Records, is_forward: Array) -> list[Column]:
    """A forward's value date is its end, where a swap's is its start. Spot is a date too."""

    def kept(column: Column, rows: Array) -> list[Plain]:
        return [cell if is_kept else None for cell, is_kept in zip(column.cells, rows.tolist(), strict=True)]

    found = []
    for column in records.columns:
        if is_value_date(column):
            found.append(
                replace(column, cells=kept(column, is_forward), field="end", rank=9, clarity=Clarity.CLEAR)
            )
            column = replace(column, cells=kept(column, ~is_forward))
        found.append(column)
    return [
        replace(
            each, cells=["0D" if plain_text(shown(cell)) in ("spot", "sp") else cell for cell in each.cells]
        )
        if each.field in ("end", "tenor")
        else each
        for each in found
    ]


def _terms(
    plain: Categorical[DealTerms], figures: Sequence[Figures], records: Records
) -> Categorical[DealTerms]:
    """A cross-currency swap that gives its dollar notional keeps it, unless it says that it resets."""
    found, is_unsaid = [], np.zeros(len(figures), dtype=bool)
    for row, (code, own) in enumerate(zip(plain.codes.tolist(), figures, strict=True)):
        terms, is_struck = plain.values[code], not np.isnan(own.struck_fx)
        if terms.kind == "xccy":
            is_unsaid[row] = own.resets is None and is_struck
            terms = terms._replace(
                resets=False if is_unsaid[row] else own.resets,
                is_fixed=own.is_fixed,
                dollars_are_fixed=own.dollars_are_fixed,
                has_dollar_notional=is_struck,
            )
        found.append(terms)
    records.warn(is_unsaid, "Resets", "it is not given, so the USD Notional stays the same to the end")
    return Categorical.of(found)


def read_fx_trades(given: Records, options: TableOptions, order: str | None) -> Trades:
    # Its own account, since a column that a swap has used may still be in doubt here.
    records = replace(given, account=Account())
    amounts = cache(partial(amounts_in, records))
    rows = [FxCells(records, row, identify(records, row), amounts) for row in range(len(records))]
    kinds = np.array([row.identity.kind for row in rows])
    read_swap = partial(cross_currency, unit=options.units, among_outrights=bool((kinds != "xccy").any()))
    figures = [read_swap(row) if row.identity.kind == "xccy" else outright(row) for row in rows]
    for row in rows:
        _check_all_read(row)
    taken = {*records.claims(*_NAMING), *(column for row in rows for column in row.taken)}
    for column in (each for each in records.columns if each in taken):
        meaning = title_of(column.field) if column.is_clear else "a term of the trades in two currencies"
        records.use(column, f"USD {meaning}" if column.header.currency == USD else meaning)

    by_leg = [column for field in _BY_LEG for column in _by_leg(rows, figures, field)]
    rest = [
        replace(each, field="rate", clarity=Clarity.CLEAR)
        if each in taken and each.field not in _NAMING
        else each
        for each in _with_value_dates(records, kinds == "fx_forward")
    ]
    records = replace(
        records, columns=[*by_leg, *(each for each in rest if not (each.is_clear and each.field in _BY_LEG))]
    )
    labels = dates.read_ends(records, order)
    starts = dates.read_starts(records, labels, kinds, order)
    natures = Categorical.of(
        [
            Nature(
                kind=row.identity.kind,
                direction="receive" if own.notional >= 0 else "pay",
                convention=row.identity.pair.name if row.identity.pair else "",
            )
            for row, own in zip(rows, figures, strict=True)
        ]
    )
    term_reader = TermReader(records, kinds, where_given(starts.when))
    notional, rate, spread, struck_fx = np.array([own[:4] for own in figures]).T
    book = Book(
        ids=records.ids,
        rows=records.numbers if records.word else (),
        terms=_terms(term_reader.read(natures), figures, records),
        start=starts.when,
        end=Categorical([label.end for label in labels.values], labels.codes),
        rate=rate,
        notional=notional,
        spread=spread,
        convexity=np.full(len(rows), np.nan),
        traded=starts.traded,
        struck_fx=struck_fx,
    )
    unchanging = np.zeros(len(rows), dtype=bool)
    refuse_unpriced(records, book, kinds, unchanging, order)
    read = AsRead(book=book, natures=natures, kinds=kinds, changes=unchanging, order=order)
    checks = [
        *term_reader.checks,
        *dated_checks(records, kinds, order),
        *Doubts(records, read).checks(),
        *check_strays(records, book, kinds),
    ]
    given.account.take_in(records.account)
    return Trades(book=book, natures=natures, bare_rates=(), checks=checks)
