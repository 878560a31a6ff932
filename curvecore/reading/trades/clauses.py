"""The terms by which a trade departs from its convention: how each is read, and what it must otherwise be."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.basics.rules import Rule
from curvecore.dates.daycounts import ICMA
from curvecore.instruments.convention import CONTINUOUS, SIMPLE
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.pairs import USD
from curvecore.products.basis import BASIS
from curvecore.products.terms import Term
from curvecore.reading.cells import coupons, terms
from curvecore.reading.cells.currencies import ANY_DOLLAR, CODE_IN_TEXT, currency_named
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.values import Plain, is_gap, is_numeric, parse_flag, read_flag, shown, unreadable
from curvecore.reading.meaning.columns import Column
from curvecore.reading.trades import checks
from curvecore.reading.trades.binding import Binding, Reader
from curvecore.reading.trades.checks import Agrees, TermCheck
from curvecore.reading.trades.descriptions import Description
from curvecore.reading.trades.records import (
    cells_that,
    combined,
    each_row,
    is_filled,
    overlaid,
    quietly,
    where_given,
)

# Readings by the name of their field of `DealTerms`.
Parts = dict[str, Categorical[Any]]


def _cells(read: Callable[[Plain], Any]) -> Reader:
    """A reader for any column, to which a dash or N/A is a blank."""

    def reader(column: Column) -> Callable[[Plain], Any]:
        def read_cell(cell: Plain) -> Any:
            try:
                return None if is_gap(cell) else read(cell)
            except CurveError as error:
                raise CurveError(f"{error}, or set the column aside with ignore={column.name}") from None

        return read_cell

    return reader


def _frequency(column: Column) -> Callable[[Plain], int | None]:
    in_months = column.header.time_unit == "M" or "month" in column.header.words or column.header.size == 1e6

    def read(cell: Plain) -> int | None:
        number = bare_number(cell)
        months = terms.parse_frequency(f"{number:g}M" if in_months and number else cell)
        if months is None and number != 0:
            raise unreadable(cell, "a frequency such as 6M, quarterly, or 2 (payments a year)")
        return months

    return _cells(read)(column)


def _float_day_count(cell: Plain) -> str | None:
    if bare_number(cell) == 0:
        return None
    if (count := terms.read_day_count(cell)) == ICMA:
        raise CurveError(f"{ICMA} is for fixed coupons; give another day count")
    return count


def _is_off(cell: Plain) -> bool:
    return shown(cell).upper() in ("NONE", "NO", "N", "FALSE") or (is_numeric(cell) and is_nil(cell))


def _fixed_compounding(cell: Plain) -> int | None:
    if _is_off(cell) or coupons.parse_method(cell) in ("straight", "flat") or parse_flag(cell):
        return None
    if coupons.is_negated(cell) or shown(cell).lower() == "simple interest":
        return SIMPLE
    if shown(cell).lower() in ("compound", "compounded"):
        return None
    if (months := quietly(terms.read_compounding)(cell)) in (None, CONTINUOUS):
        raise unreadable(cell, "simple, or a frequency such as annual")
    return months


def _in_arrears(column: Column) -> Callable[[Plain], bool | None]:
    """Systems leave the flag off on overnight legs, so only TRUE says anything."""
    is_flag = "arrears" in column.header.words
    return lambda cell: (
        (is_flag and not is_nil(cell)) or None if (own := coupons.parse_timing(cell)) is None else own
    )


def collateral_in(cell: Plain) -> str | None:
    """None where the agreement allows several currencies, or names none."""
    codes = CODE_IN_TEXT.findall(shown(cell))
    return currency_named(codes[0] if len(codes) == 1 else shown(cell)) or None


class Clause(NamedTuple):
    """On a product that only checks it, a term is held to `agrees`. On one that takes it, the term is warned
    of where it `applies` to none of the trade's legs, with the words `unused`.
    """

    read: Reader
    agrees: Agrees | None = None
    problem: str = ""
    applies: Agrees | None = None
    unused: str = ""


def _of_dates(read: Callable[[Plain], Any], field: str, what: str) -> Clause:
    agrees, problem = partial(checks.is_conventional, field), f"<cell> is not the {what} of <convention>"
    return Clause(_cells(read), agrees, problem, checks.is_dated, "<convention> counts plain years")


_NOT_ITS_TENOR = "a rate that is set every <cell> is not <convention>"
CLAUSES = {
    Term.FREQUENCY: Clause(_frequency, checks.is_either_frequency, "<cell> is the frequency of neither leg"),
    Term.FLOAT_FREQUENCY: Clause(
        _frequency,
        checks.is_rate_tenor,
        _NOT_ITS_TENOR,
        checks.is_of_its_leg,
        "it is taken for the other leg's",
    ),
    Term.RESET_FREQUENCY: Clause(_frequency, checks.is_rate_tenor, _NOT_ITS_TENOR),
    Term.INDEX_TENOR: Clause(_frequency, checks.is_rate_tenor, "an index of <cell> is not <convention>"),
    Term.DAY_COUNT: Clause(
        _cells(terms.read_day_count), checks.is_either_day_count, "<cell> is the day count of neither leg"
    ),
    Term.FLOAT_DAY_COUNT: Clause(_cells(_float_day_count)),
    Term.STUB: Clause(_cells(lambda cell: None if is_nil(cell) else terms.read_stub(cell))),
    Term.ROLL: Clause(
        _cells(terms.read_roll_day), applies=checks.is_dated, unused="<convention> counts plain years"
    ),
    Term.PAYMENT_LAG: _of_dates(terms.read_lag, "payment_lag", "payment lag"),
    Term.CALENDAR: _of_dates(terms.read_calendar, "calendar", "calendar"),
    Term.ADJUSTMENT: _of_dates(terms.read_adjustment, "roll", "business-day rule"),
    Term.END_OF_MONTH: _of_dates(read_flag, "end_of_month", "month-end rule"),
    Term.LOCKOUT: Clause(_cells(coupons.read_lookback)),
    Term.AVERAGING: Clause(_cells(coupons.read_averaging)),
    Term.COMPOUND_SPREAD: Clause(_cells(coupons.read_inclusion)),
    Term.FIXED_COMPOUNDING: Clause(_cells(_fixed_compounding)),
    Term.FIXING_LAG: Clause(
        _cells(terms.read_lag),
        partial(checks.is_conventional, "fixing_lag"),
        "<cell> is not the fixing lag of <convention>; give a lookback under Lookback",
    ),
    Term.SPOT_LAG: Clause(
        _cells(terms.read_lag),
        checks.is_spot_lag,
        "<cell> is not the spot lag of <convention>; give the trade a Start",
    ),
    Term.FIXING_TIME: Clause(
        _in_arrears,
        checks.fixes_in_arrears,
        "a rate of <convention> that is fixed so (<cell>) cannot be priced",
    ),
}
# None is a blank to most systems, but to some it means what is written here.
_NONE_MAY_MEAN = {
    **dict.fromkeys((Term.ADJUSTMENT, Term.CALENDAR), "unadjusted"),
    Term.PAYMENT_LAG: "0",
    Term.FIXED_COMPOUNDING: "simple",
}


def _own_and_plain(binding: Binding, term: Term) -> Categorical[Any]:
    """A plain Frequency beside a Fixed or a Coupon frequency fills its blanks, or is of either leg."""

    def precision(column: Column) -> tuple[bool, int]:
        is_plain = not column.header.leg
        return not is_plain, len(column.header.words) * (is_plain and term == Term.FREQUENCY)

    columns, read = binding.take(term), CLAUSES[term].read
    best = max(map(precision, columns))
    own = binding.value([each for each in columns if precision(each) == best], read)
    if others := [each for each in columns if precision(each) != best]:
        is_given = where_given(own)
        for column in others:
            binding.leave(term, column.kept(is_given))
        plain = binding.value([each.kept(~is_given) for each in others], read)
        own = overlaid(own, plain, ~is_given)
    return own


def _read(binding: Binding, term: Term) -> Categorical[Any]:
    clause, columns, records = CLAUSES[term], binding.take(term), binding.records
    is_shared = term in (Term.FREQUENCY, Term.DAY_COUNT)
    values = _own_and_plain(binding, term) if is_shared else binding.value(columns, clause.read)
    for column in columns:
        if clause.applies:
            problem = f"<cell> changes nothing, as {clause.unused}"
            own = records.read(column, quietly(clause.read(column)))
            binding.checks.append(
                TermCheck(column.name, column.cells, own, clause.applies, problem, only_warns=True)
            )
        if term in _NONE_MAY_MEAN:
            is_off = _is_off if term == Term.FIXED_COMPOUNDING else lambda cell: shown(cell).upper() == "NONE"
            problem = f"<cell> is taken for a blank; write {_NONE_MAY_MEAN[term]} if that is meant"
            records.warn(Rule.GUESSED, cells_that(column, is_off), column, problem)
    return values


def _regular(binding: Binding, term: Term, months: Categorical[Any]) -> Categorical[Any]:
    """Daily and At maturity are no number of months, so they are checked, and the convention's is used."""
    once = "a leg that pays <cell> needs the Type zero_coupon_swap"
    for column in binding.take(term) if any((each or 0) < 0 for each in months.values) else ():
        for odd in (terms.ONCE, terms.DAILY):
            is_reset = (term, odd) == (Term.FLOAT_FREQUENCY, terms.DAILY)
            rows = months.each([each == odd for each in months.values]) & ~cells_that(column, is_gap)
            agrees, problem = (checks.is_rate_tenor, _NOT_ITS_TENOR) if is_reset else (checks.pays_once, once)
            advice = f"{problem}; if it does not matter, set the column aside with ignore={column.name}"
            values = checks.on_rows(rows, odd)
            binding.checks.append(TermCheck(column.name, column.cells, values, agrees, advice))
    return Categorical([each and max(each, 0) for each in months.values], months.codes)


def _lookbacks(binding: Binding) -> Parts:
    records, name = binding.records, binding.records.name("observation_shift")
    lookback, shift = (
        binding.value(binding.take(term), _cells(read))
        for term, read in (
            (Term.LOOKBACK, coupons.read_lookback),
            (Term.OBSERVATION_SHIFT, coupons.read_shift),
        )
    )
    days, shift_days = (each_row(each, lambda value: value or 0, float) for each in (lookback, shift))
    is_flag = each_row(shift, lambda value: value is True, bool)
    problem = "it is not the same as the Lookback; write TRUE if the lookback shifts the weights too"
    records.refuse(Rule.RIVALS, (shift_days > 1) & (days != 0) & (days != shift_days), name, problem)
    problem = "it gives no number of days; give a Lookback too"
    records.refuse(Rule.MISSING, is_flag & ~where_given(lookback), name, problem)
    has_lookbacks = any(each.field == "lookback" and each.is_clear for each in records.columns)
    return {
        "lookback": overlaid(lookback, shift, (days == 0) & (shift_days > has_lookbacks) & ~is_flag),
        "observation_shift": Categorical([bool(each) for each in shift.values], shift.codes),
    }


def _methods(binding: Binding) -> Categorical[Any]:
    """A column such as Compounding may instead say that the leg is averaged."""
    columns = binding.take(Term.COMPOUNDING_METHOD)
    for column in columns:
        is_average = cells_that(
            column, lambda cell: coupons.names_average(cell) or "geometric" in shown(cell).lower()
        )
        binding.offer(replace(column.kept(is_average), field=Term.AVERAGING))
        binding.give_up(
            column.kept(cells_that(column, lambda cell: coupons.parse_method(cell) is None) & ~is_average)
        )
        binding.leave(Term.COMPOUNDING_METHOD, column)
    return binding.value(columns, lambda _: lambda cell: coupons.parse_method(cell) or None)


def _collateral(binding: Binding) -> Categorical[Any]:
    """Only dollars can change a trade's discounting. Every currency is checked against the trade's."""
    columns = binding.take(Term.COLLATERAL)
    for column in columns:
        binding.leave(Term.COLLATERAL, column)
        # On a loan, CSA may be a credit spread adjustment.
        binding.give_up(
            column.kept(cells_that(column, lambda cell: shown(cell).endswith(("bp", "bps", "%"))))
        )
    return binding.value(columns, lambda _: lambda cell: USD if collateral_in(cell) == USD else None)


def _indices(binding: Binding, described: Categorical[Description]) -> None:
    """These were read with the rest of the row's words. A tenor with no index must be the curve's."""
    is_named = each_row(described, lambda each: bool(each.convention or each.floating), bool)
    for column in (
        *binding.take(Term.INDEX),
        *binding.take(Term.OTHER_INDEX),
        *binding.take(Term.INDEX_TENOR, is_named),
    ):
        binding.use(column)
        if (late := cells_that(column, lambda cell: "arrears" in shown(cell).lower())).any():
            binding.offer(replace(column.kept(late), field=Term.FIXING_TIME))


def _on_basis_swaps(binding: Binding, columns: list[Column]) -> Categorical[Any]:
    """The basis swaps that have a Fixed frequency."""
    marks = [is_filled(each) & binding.where(lambda product: product is BASIS) for each in columns]
    problem = "it changes nothing, as a basis swap has no fixed leg; give its Frequency"
    binding.checks += [
        checks.of_rows(rows, column.name, checks.takes_fixed_frequency, problem, only_warns=True)
        for column, rows in zip(columns, marks, strict=True)
    ]
    return checks.on_rows(binding.records.any_of(marks))


def read_clauses(
    binding: Binding, described: Categorical[Description], own: Mapping[str, Categorical[Any]]
) -> Categorical[DealTerms]:
    """`own` has the readings that the trades' figures gave."""
    parts: Parts = dict(own)
    if binding.has(Term.INDEX, Term.OTHER_INDEX, Term.INDEX_TENOR):
        _indices(binding, described)
    if binding.has(Term.COMPOUNDING_METHOD):
        parts["compounding"] = _methods(binding)
    if binding.has(Term.LOOKBACK, Term.OBSERVATION_SHIFT):
        parts |= _lookbacks(binding)
    if binding.has(Term.COLLATERAL):
        parts["collateral"] = _collateral(binding)
    for term in (each for each in CLAUSES if each in DealTerms._fields and binding.has(each)):
        values = _read(binding, term)
        parts[term] = _regular(binding, term, values) if CLAUSES[term].read is _frequency else values
    if binding.has(Term.OTHER_INDEX) and any(not each.sources for each in binding.take(Term.DAY_COUNT)):
        # A plain Day count is of both legs.
        other = parts.get(Term.FLOAT_DAY_COUNT, binding.records.blank())
        has_two = each_row(described, lambda each: each.other is not None, bool)
        parts[Term.FLOAT_DAY_COUNT] = overlaid(other, parts[Term.DAY_COUNT], has_two & ~where_given(other))
    if fixed := [each for each in binding.take(Term.FREQUENCY) if each.header.leg and not each.sources]:
        parts["calls_leg_fixed"] = _on_basis_swaps(binding, fixed)
    products = binding.products
    for term in dict.fromkeys(term for each in products.values for term in each.expects):
        is_blank = ~where_given(parts[term]) if term in parts else ~binding.records.none()
        rows = products.each([term in each.expects for each in products.values]) & is_blank
        problem = "it is not given, and has no usual value, so that of <convention> swaps is used"
        binding.checks.append(
            checks.of_rows(rows, term.header, checks.pays_as_it_resets, problem, only_warns=True)
        )
    firsts, codes = combined([products, described, *parts.values()], len(binding.records))
    found = []
    for row in firsts.tolist():
        said = described.values[described.codes[row]]
        given = {
            name: value for name, part in parts.items() if (value := part.values[part.codes[row]]) is not None
        }
        currency = "" if said.currency == ANY_DOLLAR else said.currency
        deal = products.values[products.codes[row]].deal
        found.append(deal._replace(convention=said.convention, currency=currency, **given))
    return Categorical.of(found).take(codes)
