"""The one gate between a table's columns and its products.

A reader gets a column only from `take`, and only its cells on rows whose product takes that term. Every other
cell is in `left`, which `leftovers.py` checks, sets aside for a stated reason, warns of or refuses.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.basics.rules import Rule
from curvecore.products.product import Product, TermList, Treatment
from curvecore.products.terms import COMPOUNDING, NAMING, OBSERVATION, Term
from curvecore.reading.cells.values import Plain, is_gap
from curvecore.reading.meaning import vocabulary
from curvecore.reading.meaning.columns import Clarity, Column
from curvecore.reading.meaning.contents import can_read
from curvecore.reading.meaning.headers import Header
from curvecore.reading.trades.checks import TermCheck
from curvecore.reading.trades.records import Records, cells_that, each_row, overlaid, where_given

R = TypeVar("R")
# Gives the reader of a column's cells, which may depend on its header.
Reader = Callable[[Column], Callable[[Plain], Any]]

_TERM_OF: dict[str, Term] = {
    **{term.value: term for term in Term},
    **dict.fromkeys(("pays", "leg"), Term.DIRECTION),
    **dict.fromkeys(("use", "cancelled"), Term.STATUS),
    **dict.fromkeys(("row_number", "latest_fixing"), Term.MARK),
}
_OF_A_LEG = {
    ("float", Term.FREQUENCY): Term.FLOAT_FREQUENCY,
    ("float", Term.DAY_COUNT): Term.FLOAT_DAY_COUNT,
    ("fixed", Term.SPREAD): Term.FIXED_SPREAD,
    **{("fixed", term): Term.FIXED_COMPOUNDING for term in OBSERVATION | COMPOUNDING},
}
_NEVER_PRICED = frozenset(field.key for field in vocabulary.NOT_PRICED)
# A column that stands in for a term is outranked by any that names it.
_STAND_IN = 10


def term_of(column: Column) -> Term | None:
    """None where the header is not clear. A term that we never price counts even if it is only suggested."""
    if not (column.is_clear or (column.clarity == Clarity.SUGGESTED and column.field in _NEVER_PRICED)):
        return None
    return _term_of(column.field, column.header)


@lru_cache(maxsize=4096)
def _term_of(field: str, header: Header) -> Term:
    term, words = _TERM_OF[field], header.words
    if term == Term.CONVENTION and words - {"pay", "receive", "one", "two"} and "convention" not in words:
        return Term.INDEX
    return _OF_A_LEG.get((header.leg, term), term)


class Left(NamedTuple):
    """A column's cells on one product's rows, which no reader has had. `terms` is that product's list."""

    column: Column
    term: Term
    treatment: Treatment
    product: Product
    terms: TermList


class Binding:
    """`unclear` are the columns that name no term, or whose cells are not what their header says."""

    def __init__(self, records: Records, products: Categorical[Product] | None = None) -> None:
        self.records, self.checks, self.unclear = records, list[TermCheck](), list[Column]()
        self.products: Categorical[Product] = Categorical([], np.zeros(0, dtype=np.intp))
        self._lists: list[TermList] = []
        self._taken: dict[Term, list[Column]] = {}
        self._spare: list[tuple[Term, Column]] = []
        self._left: list[Left] = []
        self._waiting: list[Column] = []
        self.used: set[str] = set()
        self._accounted: set[str] = set()
        for column in records.columns:
            if (term := term_of(column)) in (Term.ID, Term.STATUS):
                # These were read as the rows were found.
                self.used.update([column.name] * (term == Term.ID and records.account.is_used(column.name)))
                continue
            if term in NAMING and not column.is_blank:
                self._taken.setdefault(term, []).append(column)
            else:
                self._waiting.append(column)
        if products:
            self.assign(products)

    def assign(
        self, products: Categorical[Product], terms_of: Callable[[Product], Any] = attrgetter("traded")
    ) -> None:
        """Until now, only the terms that say what a row is could be taken."""
        self.products, self._lists = products, [terms_of(each) for each in products.values]
        for column in self._waiting:
            self.offer(column)

    def offer(self, column: Column) -> None:
        """Shares the column's cells out by what each row's product does with its term."""
        if column.clarity == Clarity.IGNORED or column.is_blank:
            return
        if (named := term_of(column)) is None:
            self.unclear.append(column)
            return
        takers: dict[Term, list[int]] = {}
        for code, (product, terms) in enumerate(zip(self.products.values, self._lists, strict=True)):
            term, treatment = terms.reads_as.get(named, named), terms.treatment(named)
            if treatment == Treatment.TAKEN:
                takers.setdefault(term, []).append(code)
            elif not (part := column.kept(self.products.codes == code)).is_blank:
                self._left.append(Left(part, term, treatment, product, terms))
        for term, codes in takers.items():
            part = (
                column if len(codes) == len(self._lists) else column.kept(np.isin(self.products.codes, codes))
            )
            if not part.is_blank:
                part = part if term == named else replace(part, field=term, rank=part.rank + _STAND_IN)
                self._taken.setdefault(term, []).append(part)

    def where(self, test: Callable[[Product], object]) -> Array:
        """The rows whose product passes the test."""
        return each_row(self.products, lambda product: bool(test(product)), bool)

    def treats(self, term: Term, *ways: Treatment) -> Array:
        return np.array([each.treatment(term) in ways for each in self._lists], bool)[self.products.codes]

    def lenient(self, term: Term | None) -> Array:
        """The rows on which a fault of this term is only warned of."""
        return np.array([term in each.warns for each in self._lists], bool)[self.products.codes]

    def has(self, *terms: Term) -> bool:
        return any(term in self._taken for term in terms)

    def take(self, term: Term, rows: Array | None = None) -> list[Column]:
        """The term's columns, the most specific first. Outside `rows`, another term has said it already."""
        columns = sorted(self._taken.get(term, ()), key=attrgetter("rank"))
        if rows is None or rows.all():
            return columns
        for column in columns:
            self.leave(term, column.kept(~rows))
        return [part for column in columns if not (part := column.kept(rows)).is_blank]

    def withdraw(self, test: Callable[[Column], bool], *terms: Term) -> list[Column]:
        """Takes columns out, to be offered again under other headers."""
        found = [each for term in terms for each in self._taken.get(term, ()) if test(each)]
        self._taken = {
            term: rest
            for term, own in self._taken.items()
            if (rest := [each for each in own if each not in found])
        }
        return found

    def leave(self, term: Term, column: Column) -> None:
        """Gives back cells that were taken, to be checked against the row."""
        if not column.is_blank:
            self._spare.append((term, column))
            self._accounted.update(column.names)

    def set_aside(self, column: Column, why: str) -> None:
        self._accounted.update(column.names)
        for name in column.names:
            self.records.account.set_aside(name, why)

    def give_up(self, column: Column) -> None:
        """Cells that are not what their header says."""
        if column.sample:
            self._accounted.update(column.names)
            self.unclear.append(replace(column, clarity=Clarity.UNKNOWN, field=""))

    def unused(self) -> list[Column]:
        """The typed columns that have given nothing, and that the user has not set aside."""
        return [
            each
            for each in self.records.columns
            if each.name not in self.used
            and not each.sources
            and each.clarity != Clarity.IGNORED
            and each.sample
        ]

    def use(self, column: Column, meaning: str = "") -> None:
        self.used.update(column.names)
        for name in column.names:
            self.records.account.use(name, meaning or (term_of(column) or Term(column.field)).header)

    def left(self) -> Iterator[Left]:
        """A column that a product takes, but that no reader has accounted for, is refused too."""
        yield from self._left
        known = self.used | self._accounted
        unasked = [
            (term, each) for term, own in self._taken.items() for each in own if known.isdisjoint(each.names)
        ]
        for treatment, columns in ((Treatment.REFUSED, unasked), (Treatment.TAKEN, self._spare)):
            for term, column in columns:
                for code, (product, terms) in enumerate(zip(self.products.values, self._lists, strict=True)):
                    if not (part := column.kept(self.products.codes == code)).is_blank:
                        yield Left(part, term, treatment, product, terms)

    def rivals(
        self,
        columns: Sequence[Column],
        read: Callable[[Column], R],
        is_given: Callable[[R], Array],
        differ: Callable[[R, R], Array],
        is_excused: Callable[[Column], Array | bool] = lambda _: False,
    ) -> list[tuple[Column, R, Array]]:
        """The one rule for several columns of a term: each with its reading, and the rows on which it holds.

        The first that is filled holds. Another that differs is refused if it is as specific, and is otherwise
        warned of, unless it `is_excused` as a figure of another kind.
        """
        records, held, is_open = self.records, list[tuple[Column, R, Array]](), ~self.records.none()
        for column in columns:
            try:
                reading = read(column)
            except CurveError:
                reading = read(column.kept(is_open))
                self.give_up(column.kept(~is_open))
            given = is_given(reading)
            for first, own, rows in held:
                odd = rows & given & differ(own, reading)
                if first.rank == column.rank:
                    records.refuse(Rule.RIVALS, odd, column, _not_the_same(first, column))
                elif not first.header.is_chosen:
                    problem = f"<cell> is not the same as {first.name}, which is used"
                    records.warn(Rule.RIVALS, odd & np.logical_not(is_excused(column)), column, problem)
            if (rows := given & is_open).any():
                self.use(column)
                held.append((column, reading, rows))
                is_open = is_open & ~rows
            elif held:
                self.set_aside(column, f"{held[0][0].name} gives the term")
        return held

    def readable(self, column: Column, read: Callable[[Plain], object]) -> Column:
        """Where a fault of its term is only warned of, so is a cell that cannot be read."""
        term = term_of(column)
        if not any(term in each.warns for each in self._lists):
            return column
        is_odd = cells_that(
            column, lambda cell: cell is not None and not can_read(read)(cell)
        ) & self.lenient(term)
        self.give_up(column.kept(is_odd))
        return column.kept(~is_odd)

    def value(
        self, columns: Sequence[Column], reader: Reader, differ: Callable[[Any, Any], Array] | None = None
    ) -> Categorical[Any]:
        """Each row's reading, or None."""
        found = self.records.blank()
        if not columns:
            return found
        for _, reading, rows in self.rivals(
            [self.readable(each, reader(each)) for each in columns],
            lambda column: self.records.read(column, reader(column)),
            where_given,
            differ or _differ,
        ):
            found = overlaid(found, reading, rows)
        known = self.used | self._accounted
        for column in (each for each in columns if known.isdisjoint(each.names)):
            self.use(column)  # Its cells were read, though they may only spell out the default.
        return found

    def figure(
        self,
        columns: Sequence[Column],
        read: Callable[[Column], Array],
        differ: Callable[[Array, Array], Array] = lambda one, other: np.abs(one - other) > 1e-12,
        is_excused: Callable[[Column], Array | bool] = lambda _: False,
    ) -> Array:
        """Each row's number, or NaN."""
        found = np.full(len(self.records), np.nan)
        for _, reading, rows in self.rivals(columns, read, lambda each: ~np.isnan(each), differ, is_excused):
            found = np.where(rows, reading, found)
        return found


def plainly(read: Callable[[Plain], Any]) -> Reader:
    """A reader for any column, to which a dash or N/A is a blank."""
    return lambda _: lambda cell: None if type(cell) is not float and is_gap(cell) else read(cell)


def _differ(one: Categorical[Any], other: Categorical[Any]) -> Array:
    return each_row(one, repr, object) != each_row(other, repr, object)


def _not_the_same(first: Column, second: Column) -> str:
    if {first.header.leg, second.header.leg} == {"fixed", "float"}:
        return f"its two legs have different {Term(first.field).header.lower()}s, which cannot be priced"
    return f"it is not the same as {first.name}; set one aside, as with the option ignore={second.name}"
