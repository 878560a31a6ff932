"""How a column that gives a trade nothing is held against the trade as it was read."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.dates.tenors import UNIT_OF
from curvecore.pricing.book import Book
from curvecore.products.product import Strike, Treatment
from curvecore.products.terms import Term
from curvecore.reading.cells import coupons
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.cells.phrases import NOT_PLAIN_BONDS, is_no_plain_bond, security_named
from curvecore.reading.cells.states import is_nil, says_par
from curvecore.reading.cells.terms import DAILY, parse_frequency
from curvecore.reading.cells.values import SIZES, Plain, is_gap, is_numeric, parse_number, shown
from curvecore.reading.meaning.columns import Column
from curvecore.reading.meaning.contents import known_phrase
from curvecore.reading.trades import checks
from curvecore.reading.trades.binding import Binding
from curvecore.reading.trades.checks import SAME_DATE, Agrees
from curvecore.reading.trades.clauses import CLAUSES, collateral_in
from curvecore.reading.trades.dates import days_in, ends_of, fixed_days, label_reader, years_of
from curvecore.reading.trades.descriptions import Description
from curvecore.reading.trades.figures import amounts_in, sizes_differ
from curvecore.reading.trades.records import cells_that, each_row, is_filled, quietly, where_given


class AsRead(NamedTuple):
    """`sides` is 0 where a row gives none, and `changes` marks the trades that have steps."""

    binding: Binding
    book: Book
    described: Categorical[Description]
    sides: Array
    changes: Array
    order: str | None

    @property
    def is_undated(self) -> Array:
        """The trades that would have taken a start or a trade date, and count from today."""
        book, takes = self.book, self.binding.treats(Term.TRADE_DATE, Treatment.TAKEN)
        accrues = self.binding.where(lambda product: product.strike not in (Strike.NONE, Strike.OUTRIGHT))
        takes &= accrues | np.isnan(fixed_days(book.end))
        return takes & ~where_given(book.start) & (True if book.traded is None else np.isnan(book.traded))


class Fault(NamedTuple):
    """Rows that are known to disagree. `only_warns` is None where the product's list decides that."""

    rows: Array
    problem: str
    only_warns: bool | None = None


class Pending(NamedTuple):
    """Values that only a curve can judge."""

    values: Categorical[Any]
    agrees: Agrees
    problem: str
    only_warns: bool | None = None


Agreement = Callable[[Column, AsRead], Iterator[Fault | Pending]]


def number_in(cell: Plain) -> float:
    """NaN where there is none."""
    number = parse_number(cell) if type(cell) is str and is_numeric(cell) else None
    return cell if type(cell) is float else number.value if number else np.nan


def says_something(term: Term, column: Column) -> Array:
    """The rows on which the column is not blank, zero, off, or what a plain trade has anyway."""

    def says(cell: Plain) -> bool:
        if term in (Term.GEARING, Term.FACTOR, Term.INFLATION) and (bare_number(cell) == 1 or cell == "100%"):
            return False
        if term in (Term.AMORTISATION, Term.CHANGES) and known_phrase(cell).leg == "fixed":
            return False
        if term in (Term.SPOT_LAG, Term.PAYMENT_LAG):
            return not is_gap(cell)
        if term == Term.AVERAGING:
            return bool(quietly(coupons.read_averaging)(cell)) and shown(cell).lower() != "simple"
        if term in (Term.COMPOUNDING_METHOD, Term.FIXED_COMPOUNDING):
            return not is_nil(cell) and coupons.parse_method(cell) != ""
        # A floor written as 0% is a floor. A bare zero is how systems leave the field empty.
        is_zero_floor = "floor" in column.header.words and shown(cell).endswith("%")
        return is_zero_floor or not (is_nil(cell) or (term == Term.RATE and says_par(cell)))

    return cells_that(column, says)


def _of_convention(term: Term, column: Column, read: AsRead) -> Iterator[Pending]:
    clause = CLAUSES[term]
    if term == Term.SPOT_LAG:
        column = column.kept(~where_given(read.book.start))
    if clause.agrees:
        reader = clause.read(column)
        is_lenient = read.binding.lenient(term)
        for rows, own in ((is_lenient, quietly(reader)), (~is_lenient, reader)):
            yield Pending(read.binding.records.read(column.kept(rows), own), clause.agrees, clause.problem)


def looks_like(column: Column, title: str) -> str:
    return (
        f"'{column.name}' looks like the {title.lower()}, and its <cell> is not how the row was read; "
        f"give the option columns={column.name}:{title}, or ignore={column.name}"
    )


def start_if_undated(column: Column, read: AsRead, agrees: Agrees = checks.is_today) -> Iterator[Pending]:
    days = days_in(read.binding.records, column.kept(read.is_undated), read.order or "dmy")
    title = "Start" if agrees is checks.is_today else "Trade date"
    problem = looks_like(column, title)
    yield Pending(checks.of_numbers(days), agrees, problem)


def _settlement(column: Column, read: AsRead) -> Iterator[Pending]:
    yield from start_if_undated(column, read)
    is_exchange = read.book.struck_at(Strike.OUTRIGHT)
    days = days_in(read.binding.records, column.kept(is_exchange), read.order)
    yield Pending(checks.of_numbers(days), checks.is_start_or_end, "<cell> is the date of neither exchange")


def _date(column: Column, read: AsRead) -> Iterator[Pending]:
    if column.header.words == {"date"}:
        yield from start_if_undated(column, read, checks.is_not_past)


def _tenor(column: Column, read: AsRead) -> Iterator[Fault | Pending]:
    """It may be the time that is left, so it only warns."""
    book, problem = read.book, "it is not the time from Start to End, which are used"
    labels = read.binding.records.read(column, quietly(label_reader(column, read.order or "dmy")))
    years = years_of(ends_of(labels))
    length = np.fmax((fixed_days(book.end) - fixed_days(book.start)) / 365.25, years_of(book.end))
    is_tenor = cells_that(column, lambda cell: type(cell) is str) & ~np.isnan(length)
    yield Fault(is_tenor & (np.abs(length - years) > checks.SAME_LENGTH), problem, only_warns=True)
    others = checks.of_numbers(np.where(is_tenor, np.nan, np.round(years, 1)))
    yield Pending(others, checks.is_its_length, problem, only_warns=True)


def _first_coupon(column: Column, read: AsRead) -> Iterator[Pending]:
    agrees = checks.ends_first_period if "first" in column.header.words else checks.ends_a_period
    days = days_in(read.binding.records, column, read.order)
    yield Pending(checks.of_numbers(days), agrees, "<cell> makes an odd period that its Stub does not give")


def _collateral(column: Column, read: AsRead) -> Iterator[Pending]:
    problem = (
        "collateral in <cell> on <convention> cannot be priced, unless it is USD and CURVE_MARKET has that "
        "currency's pair"
    )
    advice = "" if column.is_clear else f"; if it is that, give the option columns={column.name}:Collateral"
    yield Pending(
        read.binding.records.read(column, collateral_in), checks.is_its_collateral, problem + advice
    )


def _early_end(column: Column, read: AsRead) -> Iterator[Fault]:
    is_late = days_in(read.binding.records, column, read.order) > fixed_days(read.book.end) - SAME_DATE
    yield Fault(
        says_something(Term.EARLY_END, column) & ~is_late,
        "'<cell>' means an early end, which cannot be priced",
    )


def _final_notional(column: Column, read: AsRead) -> Iterator[Fault]:
    final = amounts_in(read.binding.records, column)
    problem = "it is not the Notional; give an Amortisation, linear or annuity, or a Notional schedule"
    yield Fault(sizes_differ(read.book.notional, final) & (final != 0), problem)


def changes_unread(column: Column, read: AsRead) -> Array:
    """Where a trade's steps were read, a word such as Amortising tells nothing new."""
    has_figures = cells_that(column, lambda cell: any(map(str.isdigit, shown(cell))))
    return says_something(Term.CHANGES, column) & (~read.changes | has_figures)


def _changes(column: Column, read: AsRead) -> Iterator[Fault]:
    problem = (
        "'<cell>' means a notional or a rate that changes; give a Notional schedule, a Rate schedule or "
        "an Amortisation"
    )
    yield Fault(changes_unread(column, read), problem)


def _security(column: Column, read: AsRead) -> Iterator[Fault]:
    names = each_row(read.binding.products, lambda product: product.name, object)
    kinds = each_row(column.coded, lambda cell: security_named(cell).kind, object)
    whys = each_row(column.coded, lambda cell: security_named(cell).untraded, object)
    for why in NOT_PLAIN_BONDS:
        yield Fault(whys == why, f"'<cell>' is {why}, which curvecore cannot price")
    yield Fault(
        cells_that(column, is_no_plain_bond) & (kinds != names), "'<cell>' is no plain bond; give its Type"
    )


def _unit(column: Column, read: AsRead) -> Iterator[Fault]:
    bare = (cell for each in read.binding.records.claims("notional", "tenor") for cell in each.sample)
    is_bare = any(number_in(cell) < 1e5 for cell in bare)
    has_size = cells_that(column, lambda cell: shown(cell).lower() in SIZES or shown(cell).upper() in UNIT_OF)
    yield Fault(has_size & is_bare, "write each size or tenor with its unit, as 25m or 5Y")
    yield Fault(~has_size & says_something(Term.UNIT, column), "'<cell>' is not understood", only_warns=True)


def _party(column: Column, read: AsRead) -> Iterator[Fault]:
    is_unsigned = (read.sides == 0) & bool((read.book.notional >= 0).all())
    problem = "this says who pays, but not which party is ours; add a Direction column"
    yield Fault(is_unsigned & is_filled(column), problem)


def _index(column: Column, read: AsRead) -> Iterator[Fault]:
    """Beside a fixed rate, an index can only say which curve to use."""
    has_index = each_row(read.described, lambda each: each.has_index, bool) & is_filled(column)
    has_spread = each_row(read.described, lambda each: bool(each.spread), bool)
    yield Fault(
        has_index & has_spread, "it has a fixed rate, and also an index with a spread", only_warns=False
    )
    yield Fault(
        has_index, "it names an index, but is valued at its fixed rate; if it floats, clear the rate", True
    )


def _quantity(column: Column, read: AsRead) -> Iterator[Fault]:
    """Bonds are counted in hundreds or in thousands."""
    counts = np.abs(each_row(column.coded, number_in, float))
    is_other = np.all([sizes_differ(read.book.notional, counts * size) for size in (1, 100, 1000)], axis=0)
    yield Fault(
        is_other & (counts != 1) & (counts != 0), "<cell> is not its notional, and does not multiply that"
    )


def _compounding(column: Column, read: AsRead) -> Iterator[Fault | Pending]:
    is_simple = cells_that(column, lambda cell: shown(cell).lower() == "simple")
    is_often = cells_that(column, lambda cell: 0 < (parse_frequency(cell) or 0) < 12)
    is_yearly = each_row(read.book.terms, lambda own: own.zero_coupon and not own.fixed_compounding, bool)
    problem = (
        "a zero-coupon swap's rate compounds yearly, unless it has a Fixed compounding; "
        f"give the option columns={column.name}:Fixed compounding, or ignore={column.name}"
    )
    yield Fault(
        (is_simple | is_often) & is_yearly & (column.header.leg != "float"), problem, only_warns=False
    )
    is_daily = cells_that(column, lambda cell: parse_frequency(cell) == DAILY)
    problem = "<cell> is taken to be said of the floating leg, so the fixed rate compounds yearly"
    yield Fault(is_daily & is_yearly & (column.header.leg != "float"), problem, only_warns=True)
    is_simple &= each_row(read.book.terms, lambda own: not own.averaging, bool)
    is_simple &= read.binding.treats(Term.AVERAGING, Treatment.TAKEN) & (column.header.leg != "fixed")
    problem = f"<cell> may mean an average; give Averaging as TRUE, or the option ignore={column.name}"
    yield Pending(
        checks.on_rows(is_simple),
        checks.has_no_overnight_rate,
        problem,
        only_warns=bool(read.binding.where(lambda each: each.in_two_currencies).all()),
    )
    has_spread = (read.book.spread != 0) | read.binding.where(
        lambda each: each.strike in (Strike.BASIS, Strike.MARGIN)
    )
    has_spread &= each_row(
        read.book.terms, lambda own: own.compounding in ("flat", "straight") and not own.compound_spread, bool
    )
    problem = (
        "<cell> is for a term rate; an overnight leg compounds its spread only with Compound spread as TRUE"
    )
    yield Pending(checks.on_rows(has_spread), checks.has_term_rate, problem, only_warns=True)


def _spot_rate(column: Column, read: AsRead) -> Iterator[Fault]:
    """Beside both notionals of a cross-currency swap, it is today's."""
    is_open = True if read.book.struck_fx is None else np.isnan(read.book.struck_fx)
    problem = "it changes nothing, so the swap is struck at the curve's spot; head it FX rate to use it"
    yield Fault(is_filled(column) & is_open, problem, only_warns=True)


def _redemption_price(column: Column, read: AsRead) -> Iterator[Fault]:
    is_par = cells_that(column, lambda cell: shown(cell) in ("100", "100%", "1", "100.0"))
    yield Fault(is_filled(column) & ~is_par, "only a bond that is redeemed at 100 can be priced")


def _quoted_as(column: Column, read: AsRead) -> Iterator[Fault]:
    is_other = cells_that(column, lambda cell: re.search("(?i)dirty|y(ie)?ld|spread|disc", shown(cell)))
    yield Fault(is_other, "put each figure under Price, Dirty price or Yield")


AGREEMENTS: dict[Term, Agreement] = {
    **{term: partial(_of_convention, term) for term, clause in CLAUSES.items() if clause.agrees},
    Term.ISSUE: start_if_undated,
    Term.SETTLEMENT: _settlement,
    Term.DATE: _date,
    Term.TENOR: _tenor,
    Term.FIRST_COUPON: _first_coupon,
    Term.COLLATERAL: _collateral,
    Term.EARLY_END: _early_end,
    Term.FINAL_NOTIONAL: _final_notional,
    Term.CHANGES: _changes,
    Term.SECURITY: _security,
    Term.UNIT: _unit,
    Term.PARTY: _party,
    Term.INDEX: _index,
    Term.QUANTITY: _quantity,
    Term.COMPOUNDING_METHOD: _compounding,
    Term.REDEMPTION_PRICE: _redemption_price,
    Term.QUOTED_AS: _quoted_as,
    **dict.fromkeys((Term.SPOT_RATE, Term.OUTRIGHT), _spot_rate),
}
