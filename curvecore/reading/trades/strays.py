"""Terms of an overnight or zero-coupon leg that a table mentions outside the columns that give them."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.pricing.book import Book
from curvecore.reading.cells.terms import parse_frequency
from curvecore.reading.cells.values import Plain, shown
from curvecore.reading.meaning.columns import Clarity, Column, title_of
from curvecore.reading.meaning.contents import known_product
from curvecore.reading.trades.checks import Scheduled, TermCheck
from curvecore.reading.trades.overnight import is_negated
from curvecore.reading.trades.records import Records, each_row, is_among, is_filled

_MENTIONS = {
    "averaging": re.compile(r"(?i)\b(averag(e|ed|ing)|avg|arithmetic)\b"),
    "observation_shift": re.compile(r"(?i)\b((obs(ervation)?|backward).?(period.)?shift|^shift(ed)?$)"),
    "lookback": re.compile(r"(?i)\blook.?back"),
    "lockout": re.compile(r"(?i)\block.?out"),
}


_OF_METHODS = frozenset(("method", "type", "convention", "calculated"))


def _mentions(cell: Plain, term: str) -> bool:
    return type(cell) is str and _MENTIONS[term].search(cell) is not None and not is_negated(cell)


def check_strays(records: Records, book: Book, kinds: Array) -> Iterator[TermCheck]:
    """Refuses a swap that is said to have a term which it was not given."""
    is_swap = is_among(kinds, "swap", "basis", "xccy")
    columns = [
        each
        for each in records.columns
        if (
            each.clarity < Clarity.OTHER_MATTER
            or (each.clarity != Clarity.IGNORED and each.header.words & _OF_METHODS)
        )
        and (each.field in ("type", "averaging") or not records.account.is_used(each.name))
        and any(type(cell) is str for cell in each.distinct)
    ]
    headings = (
        Categorical.of(
            [
                each.text if each and known_product(each.text).says_anything else None
                for each in records.headings
            ]
        )
        if any(records.headings)
        else None
    )
    for term in _MENTIONS:
        said = [(each.name, each.coded) for each in columns] + (
            [("its heading", headings)] if headings else []
        )
        for name, cells in said:
            if any(found := [_mentions(cell, term) for cell in cells.values]):
                lacks = is_swap & book.terms.each([not getattr(terms, term) for terms in book.terms.values])
                for row in np.flatnonzero(lacks & cells.each(found))[:1]:
                    cell, remedy = (
                        shown(cells.values[cells.codes[row]]),
                        f"give that in a column headed {title_of(term)}",
                    )
                    raise records.fail(row, name, f"'{cell}' speaks of a term that the trade lacks; {remedy}")
    for column in columns:
        if column.field == "averaging" and column.header.leg != "fixed":
            yield from _simple_interest(column, book)
    if book.is_zero_coupon.any():
        _check_zero_coupons(records, book)


def _is_term_rate(_: bool, trades: Scheduled) -> bool:
    return trades.kind not in ("swap", "basis") or trades.convention.style != "overnight"


def _simple_interest(column: Column, book: Book) -> Iterator[TermCheck]:
    """Of a term rate, Simple says nothing new. Of an overnight rate it may mean an average."""
    is_simple = each_row(column.coded, lambda cell: shown(cell).lower() == "simple", bool)
    is_simple &= book.terms.each([not terms.averaging for terms in book.terms.values])
    if is_simple.any():
        yield TermCheck(
            column=column.name,
            cells=column.cells,
            values=Categorical([None, True], is_simple.astype(np.intp)),
            agrees=_is_term_rate,
            problem=f"<cell> may mean an average; give Averaging as TRUE, or the option ignore={column.name}",
        )


def _check_zero_coupons(records: Records, book: Book) -> None:
    for column in (each for each in records.columns if each.clarity != Clarity.IGNORED):
        words = column.header.words
        if "compounding" in words and column.header.leg != "float":
            is_other = each_row(column.coded, lambda cell: 0 < (parse_frequency(cell) or 0) < 12, bool)
            problem = f"a zero-coupon swap's rate compounds yearly; give that rate, and ignore={column.name}"
            records.require(~(is_other & book.is_zero_coupon), column.name, problem)
        elif (
            words & {"amount", "value", "payment"}
            and words & {"fixed", "final", "future"}
            and column.holds("amount")
        ):
            problem = "a zero-coupon swap needs its Rate, and is not given by the amount that it pays"
            records.require(~(is_filled(column) & book.is_zero_coupon & book.is_at_par), column.name, problem)
