"""The rates of trades in one currency: fixed rates, spreads, futures prices and the trades' own fixings."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.rules import Rule
from curvecore.products.product import Strike
from curvecore.products.terms import OWN_FIXINGS, Term
from curvecore.reading import units
from curvecore.reading.cells.coupons import says_interpolated
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.values import is_gap, is_numeric, read_bp, read_number
from curvecore.reading.meaning.columns import Column
from curvecore.reading.trades import checks
from curvecore.reading.trades.bare_rates import BareRates
from curvecore.reading.trades.binding import Binding
from curvecore.reading.trades.checks import TermCheck
from curvecore.reading.trades.descriptions import Description
from curvecore.reading.trades.figures import Typed, decimals_in, numbers_in, rates_differ
from curvecore.reading.trades.records import cells_that, each_row, is_filled, made_column, or_nan

_LOWEST_PRICE, _HIGHEST_PRICE = 50, 150
# Beside a future's price, a rate is outranked.
_AFTER_PRICES = 100


class RateReader:
    """`bare` collects the rates whose unit only a market can settle. `option` is the option units."""

    def __init__(self, binding: Binding, option: str | None) -> None:
        self._binding, self._records, self._option = binding, binding.records, option
        self._in_percent = False
        self.bare: list[BareRates] = []

    def _is(self, *strikes: Strike) -> Array:
        return self._binding.where(lambda product: product.strike in strikes)

    def _typed(
        self,
        columns: list[Column],
        read: Callable[[Column], Typed],
        is_excused: Callable[[Column], Array | bool],
    ) -> list[tuple[Column, Typed]]:
        def differ(one: Typed, other: Typed) -> Array:
            return rates_differ(one.values, other.values)

        held = self._binding.rivals(columns, read, lambda typed: typed.is_given, differ, is_excused)
        return [
            (each, typed._replace(values=np.where(rows, typed.values, np.nan))) for each, typed, rows in held
        ]

    def _decimals(self, column: Column, typed: Typed, field: str = "rate") -> Array:
        """In the unit that their size suggests, where nothing states one."""
        rows = np.flatnonzero(typed.is_given & (typed.suffixes == "") & (typed.values != 0))
        values, sizes = typed.values[rows], np.abs(typed.values[rows])
        used = units.weigh(values, column.header, self._option)

        def place(i: int) -> str:
            return self._records.place(rows[i], column)

        if len(rows) and (used.doubt or not used.stated):
            for i in np.flatnonzero(self._is(Strike.BASIS)[rows] & (sizes >= 1) & (field == "rate"))[:1]:
                problem = f"a basis spread needs its unit; write it as {values[i]:g}bp"
                raise self._records.fail(Rule.UNITS, rows[i], column, problem)
            if used.name == "decimal":
                units.check_eighths(values, self._is(Strike.COUPON)[rows], place)
            elif _are_two_sizes_of_one_rate(values):
                units.check_unmixed(values, place)
            self.bare.append(BareRates(column.name, rows, values, used.name, used.stated, field))
        self._in_percent |= used.name == "percent" and sizes.max(initial=0) > units.LARGEST_DECIMAL
        rates = typed.in_unit(used.name)
        units.check_within_100(rates, typed.values, partial(self._records.place, column=column))
        return rates

    def rates(self) -> Array:
        """NaN is par."""
        binding, records, is_price = self._binding, self._records, self._is(Strike.PRICE)
        columns = binding.take(Term.RATE)
        if prices := binding.take(Term.PRICE):
            is_priced = np.any([is_filled(each) for each in prices], axis=0)
            columns = [each.kept(~is_priced | cells_that(each, is_numeric)) for each in columns]
            columns = [*prices, *(replace(each, rank=each.rank + _AFTER_PRICES) for each in columns)]

        def read(column: Column) -> Typed:
            if column.field == Term.PRICE:
                return numbers_in(records, column, "a price")
            return numbers_in(records, column, "a rate, or leave it blank for par", par_is_blank=True)

        def is_mark(column: Column) -> Array | bool:
            return column.field == Term.PRICE or is_price & (read(column).values < _LOWEST_PRICE)

        rates = np.full(len(records), np.nan)
        for column, typed in self._typed(columns, read, is_mark):
            own = self._decimals(column, typed._replace(values=np.where(is_price, np.nan, typed.values)))
            is_odd = is_price & ((typed.values <= _LOWEST_PRICE) | (typed.values >= _HIGHEST_PRICE))
            records.refuse(Rule.UNITS, is_odd, column, "a future is traded at a price such as 96.125")
            rates = np.where(typed.is_given, np.where(is_price, 1 - typed.values / 100, own), rates)
        return np.where(self._is(Strike.NONE), 0.0, rates)

    def _spreads(self, columns: list[Column]) -> Array:
        """A zero beside another column's spread is a blank."""
        records, has_zero = self._records, self._records.none()
        scale = units.SPREADS._replace(formatted_below=0.0) if self._in_percent else units.SPREADS

        def read(column: Column) -> Array:
            spreads = decimals_in(
                records, column, numbers_in(records, column, "a spread such as 10bp"), scale
            )
            records.refuse(Rule.UNITS, np.abs(spreads) > 1, column, "it is beyond ±100%; check its units")
            if (is_zero := spreads == 0).any():
                has_zero[is_zero] = True
                self._binding.use(column)
            return np.where(is_zero, np.nan, spreads)

        spreads = self._binding.figure(columns, read)
        return np.where(has_zero & np.isnan(spreads), 0.0, spreads)

    def with_spreads(self, described: Categorical[Description], rates: Array) -> tuple[Array, Array]:
        """Each trade's rate and its spread. Some products' rate is their spread."""
        binding, records = self._binding, self._records
        if any(each.spread for each in described.values):
            cells = each_row(described, lambda each: each.spread or None, object).tolist()
            binding.offer(made_column(records.name("convention"), Term.SPREAD, cells))
        is_rate = self._is(Strike.BASIS, Strike.MARGIN)
        if not (binding.has(Term.SPREAD) or is_rate.any()):
            return rates, np.zeros(len(records))
        spreads, others = (self._spreads(binding.take(term)) for term in (Term.SPREAD, Term.OTHER_SPREAD))
        is_twice = is_rate & (spreads != 0) & (np.abs(rates - spreads) > 1e-12)
        problem = "a basis swap has one spread; give it here or under Rate"
        records.refuse(Rule.RIVALS, is_twice, records.name("spread"), problem)
        rates = np.where(is_rate & np.isnan(rates), spreads, rates)
        # An index that is written out with no spread is paid flat.
        is_flat = each_row(described, lambda each: each.has_index, bool) & (
            self._is(Strike.MARGIN) | each_row(described, lambda each: each.other is not None, bool)
        )
        is_flat &= np.isnan(rates) & ~records.filled("rate")
        problem = "it is blank, so the index is paid flat"
        records.warn(Rule.BLANK, is_flat & self._is(Strike.MARGIN), records.name("spread"), problem)
        rates = np.where(is_flat, 0.0, rates)
        is_lacking = np.isnan(rates) & self._is(Strike.MARGIN) & ~records.filled("rate_schedule")
        records.refuse(
            Rule.MISSING,
            is_lacking,
            records.name("spread"),
            "it is read as floating, so give a spread, even if it is 0",
        )
        return rates, np.nan_to_num(np.where(is_rate, others, spreads))

    def own_fixings(self) -> tuple[dict[str, Any], dict[str, Categorical[Any]]]:
        """The book's columns of them, and the term that says which stubs are interpolated."""
        binding, fixings, is_interpolated = self._binding, dict[str, Array](), self._records.none()
        problem = "it changes nothing, as only a term rate fixes once for a period, and <convention> is none"
        for term in filter(binding.has, sorted(OWN_FIXINGS)):
            figures = []
            for column in binding.take(term):
                is_word = cells_that(column, says_interpolated) & (term == Term.STUB_RATE)
                is_given = ~cells_that(column, lambda cell: is_nil(cell) and not is_numeric(cell))
                if is_word.any():
                    binding.use(column)
                is_interpolated |= is_word
                figures.append(binding.readable(column.kept(is_given & ~is_word), read_number))
                is_given &= ~cells_that(column, is_nil)
                binding.checks.append(
                    checks.of_rows(is_given, column.name, checks.has_term_rate, problem, only_warns=True)
                )
                if term == Term.STUB_RATE:
                    binding.checks += _of_which_stub(column, is_given)
            fixings[term.value] = self._fixings(term, figures)
        flags = Categorical([False, True], is_interpolated.astype(np.intp))
        return fixings, {"interpolated_stub": flags} if fixings else {}

    def _fixings(self, term: Term, columns: list[Column]) -> Array:
        """Systems fill a rate that has yet to fix with a zero."""

        def read(column: Column) -> Typed:
            typed = numbers_in(self._records, column, "a rate")
            is_zero = (typed.values == 0) & (typed.suffixes != "bp")
            problem = "<cell> is taken for a blank; write 0bp if the rate did fix at zero"
            self._records.warn(Rule.GUESSED, is_zero & (typed.suffixes != ""), column, problem)
            return typed._replace(values=np.where(is_zero, np.nan, typed.values))

        rates = np.full(len(self._records), np.nan)
        for column, typed in self._typed(columns, read, lambda _: False):
            rates = np.where(typed.is_given, self._decimals(column, typed, term), rates)
        return rates


def _of_which_stub(column: Column, rows: Array) -> Iterator[TermCheck]:
    for end, words in (("front", ("front", "initial", "first")), ("back", ("back", "final"))):
        if not column.header.words.isdisjoint(words):
            problem = f"it is of a stub at the {end}; give the Stub, short_{end} or long_{end}"
            ends = checks.on_rows(rows, end)
            yield TermCheck(column.name, column.cells, ends, checks.has_stub_at, problem)


def _are_two_sizes_of_one_rate(values: Array) -> bool:
    """As 4.2 and 0.041 are. A book with rates of 4.2% and 0.1% is left to the market."""
    small, large = units.may_be_decimals(values), np.abs(values) >= 1
    if not (small.any() and large.any() and np.abs(values[large]).min() >= 2):
        return False
    return bool((np.abs(100 * values[small] - np.median(values[large])) < 1.5).all())


def read_convexities(binding: Binding) -> Array:
    """NaN where the curve's is to be used."""
    return or_nan(
        binding.value(
            binding.take(Term.CONVEXITY),
            lambda column: (
                lambda cell: None if is_gap(cell) else BP * read_bp(cell, column.header.unit or "bp")
            ),
        )
    )
