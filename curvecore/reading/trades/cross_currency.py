"""The two legs of cross-currency swaps."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import squash
from curvecore.basics.rules import Rule
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.pairs import USD
from curvecore.products.terms import Term
from curvecore.reading import units
from curvecore.reading.cells.fx import parse_resets
from curvecore.reading.cells.indices import parse_index, split_spread
from curvecore.reading.cells.labels import Label
from curvecore.reading.cells.phrases import FIXED, FLOAT, parse_phrase
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.values import Plain, is_gap, parse_flag, read_flag, shown, unreadable
from curvecore.reading.meaning.columns import Clarity, Column
from curvecore.reading.meaning.headers import header_of
from curvecore.reading.trades import checks, pairs
from curvecore.reading.trades.agreements import number_in
from curvecore.reading.trades.amounts import Changing, read_notionals
from curvecore.reading.trades.binding import Binding
from curvecore.reading.trades.checks import TermCheck
from curvecore.reading.trades.descriptions import Description
from curvecore.reading.trades.figures import amounts_in, decimals_in, numbers_in, sizes_differ
from curvecore.reading.trades.records import cells_that, combined, each_row, is_filled, made_column
from curvecore.reading.trades.trades import Figures

_LARGEST_COUPON = 0.3
_EXCHANGES = {(True, True): "both", (False, True): "final", (True, False): "initial", (False, False): "none"}


class _Leg(NamedTuple):
    """`rate` is the coupon of a leg that `is_fixed`, and otherwise its spread. It may be NaN, for par."""

    rate: Array
    is_fixed: Array
    is_given: Array


class _LegReader:
    def __init__(
        self, binding: Binding, described: Categorical[Description], option: str | None, among_outrights: bool
    ) -> None:
        self._binding, self._records, self._described = binding, binding.records, described
        self._option, self._among_outrights = option, among_outrights

    def _words(self, column: Column, in_dollars: bool) -> tuple[Array, Column]:
        """What each cell says that its leg is, and any spreads that are written with the index."""
        records, described = self._records, self._described
        usual, codes = pairs.of_pairs(described, "basis_index"), pairs.currencies_of(column, described)
        firsts, places = combined([column.coded, described], len(records))
        legs, margins = [], list[Plain]()
        for row in firsts.tolist():
            name, margin = split_spread(shown(cell := column.cells[row]))
            index, leg, own = (
                parse_index(name),
                parse_phrase(name).leg,
                "USD-SOFR" if in_dollars else usual[row],
            )
            floats = bool(index and own and index.fits(CONVENTIONS[own]))
            is_dollar_leg = index and not codes[row] and not margin and index.fits(CONVENTIONS["USD-SOFR"])
            if not (is_gap(cell) or floats or is_dollar_leg or (leg and not index)):
                problem = (
                    f"its legs are on the pair's own curves, and '{name}' may not be one; if it is, give the "
                    f"option ignore={column.name}"
                )
                raise records.fail(Rule.DISAGREES, row, column, problem)
            legs.append(FLOAT if floats else "" if index else leg)
            margins.append(margin or None)
        self._binding.use(column)
        field = Term.USD_SPREAD if in_dollars else Term.SPREAD
        return np.array(legs)[places], made_column(
            column.name, field, [margins[each] for each in places.tolist()]
        )

    def _spreads(self, column: Column) -> Array:
        records = self._records
        typed = numbers_in(records, column, "a spread such as -10bp")
        spreads = decimals_in(records, column, typed, units.BASIS_SPREADS)
        records.refuse(
            Rule.UNITS, np.abs(spreads) > units.LARGEST_DECIMAL, column, "it is beyond ±20%; check its units"
        )
        is_bare = typed.is_given & (typed.suffixes == "") & (typed.values != 0)
        if units.weigh(typed.values[is_bare], column.header, None, units.SPREADS).doubt:
            problem = (
                "<cell> is read as percent; if the cell is formatted with %, head the column Spread (decimal)"
            )
            records.warn(Rule.UNITS, is_bare, column, problem)
        return spreads

    def _coupons(self, column: Column) -> Array:
        """Each is judged alone, since a column may hold those of several currencies."""
        records, typed = (
            self._records,
            numbers_in(self._records, column, "a fixed rate such as 2.5%", par_is_blank=True),
        )
        sizes, header = np.abs(typed.values), column.header._replace(unit=self._option or column.header.unit)
        is_bare = typed.is_given & (typed.suffixes == "")
        is_basis = (typed.suffixes == "bp") | (is_bare & (typed.values < 0) & (header.unit is None))
        problem = "a Rate makes the leg fixed; give a basis under Spread, or a fixed rate with a % sign"
        records.refuse(Rule.UNITS, is_basis, column, problem)
        # In a blotter of outrights, this column may hold the FX rate at which the notionals were struck.
        lowest, highest = pairs.spot_ranges(self._described)
        is_fx_rate = (
            (sizes >= lowest) & (sizes <= highest) & (self._among_outrights | (sizes != sizes.round(2)))
        )
        problem = f"<cell> is not plainly a coupon in percent or a decimal; {units.REMEDY}"
        records.refuse(Rule.UNITS, is_bare & is_fx_rate & (header.unit is None), column, problem)
        rates = typed.in_unit("decimal")
        for row in np.flatnonzero(is_bare).tolist():
            places, value = [records.place(row, column)], typed.values[row : row + 1]
            own = units.to_decimals(value, [None], header, None, places.__getitem__, units.FOREIGN_COUPONS)
            rates[row] = own[0][0]
        problem = "<cell> is no coupon; a Rate makes the leg that is not in dollars fixed"
        records.refuse(Rule.UNITS, np.abs(rates) > _LARGEST_COUPON, column, problem)
        return rates

    def read(self, index: Term, rate: Term, spread: Term) -> _Leg:
        binding, records = self._binding, self._records
        words = [self._words(each, index == Term.USD_INDEX) for each in binding.take(index)]
        floats, says_fixed = (records.any_of(legs == leg for legs, _ in words) for leg in (FLOAT, FIXED))
        spreads = binding.figure([*binding.take(spread), *(margins for _, margins in words)], self._spreads)
        # Systems fill a floating leg's rate with a bare zero. A coupon of nothing is written 0%.
        is_zero_coupon = ~floats & np.isnan(spreads)
        columns = [
            each.kept(
                is_filled(each)
                & (
                    says_fixed
                    | ~cells_that(each, is_nil)
                    | (is_zero_coupon & cells_that(each, lambda cell: shown(cell).endswith("%")))
                )
            )
            for each in binding.take(rate)
        ]
        for column in columns:
            binding.use(column)
        is_fixed, name = records.any_of(map(is_filled, columns)), records.name(rate)
        records.refuse(
            Rule.MISSING, says_fixed & ~is_fixed, name, "a fixed leg needs its rate, or the word par"
        )
        is_both = is_fixed & (floats | (np.nan_to_num(spreads) != 0))
        records.refuse(
            Rule.DISAGREES, is_both, name, "a Rate makes the leg fixed, but the row says that it floats"
        )
        rates = np.where(is_fixed, binding.figure(columns, self._coupons), spreads)
        return _Leg(rates, is_fixed, is_fixed | ~np.isnan(spreads))


def _dollar_notionals(
    binding: Binding, described: Categorical[Description], notional: Array
) -> tuple[Array, Array]:
    """For each unit of the other currency, from the USD Notional or from an FX Rate; NaN if neither is given.

    Also the rows whose FX Rate is left as it was typed, as they name no pair.
    """
    records, power = binding.records, pairs.of_pairs(described, "power", np.nan)
    dollars = np.abs(
        binding.figure(binding.take(Term.USD_NOTIONAL), partial(amounts_in, records), sizes_differ)
    )
    struck = np.where(
        (dollars > 0) & (notional != 0), dollars / np.abs(np.where(notional, notional, 1)), np.nan
    )
    lowest, highest = pairs.spot_ranges(described)
    for row in np.flatnonzero((struck**power < lowest) | (struck**power > highest))[:1]:
        pair = described.values[described.codes[row]].convention
        problem = f"its notionals give a rate of {struck[row] ** power[row]:.6g}, which is not {pair}"
        raise records.fail(Rule.UNITS, row, records.name(Term.USD_NOTIONAL), problem)
    # Beside both notionals, an FX Rate may be today's.
    columns = binding.take(Term.FX_RATE, np.isnan(struck))
    rates = binding.figure(columns, partial(pairs.fx_rates_in, records, described))
    awaits_pair = ~np.isnan(rates) & np.isnan(power)
    typed, problem = (
        checks.of_numbers(np.where(awaits_pair, rates, np.nan)),
        "<cell> is no rate of <convention>; if it is only for reporting, give "
        f"ignore={records.name(Term.FX_RATE)}",
    )
    for column in columns:
        binding.checks.append(
            TermCheck(column.name, column.cells, typed, checks.is_fx_rate, problem, Rule.UNITS)
        )
    return np.where(np.isnan(struck), rates ** np.nan_to_num(power, nan=1.0), struck), awaits_pair


def _resets(binding: Binding, described: Categorical[Description], is_struck: Array) -> Array:
    """A swap that gives its dollar notional keeps it, unless it says that it resets. None is the curve's."""
    records = binding.records

    def read(cell: Plain) -> bool | None:
        resets = parse_resets(cell)
        return None if resets is None and is_gap(cell) else read_flag(cell) if resets is None else resets

    given = each_row(binding.value(binding.take(Term.RESETS), lambda _: read), lambda each: each, object)
    typed = each_row(described, lambda each: each.resets, object)
    is_given, is_typed = (np.isin(each, (True, False)) for each in (given, typed))
    problem = "it is not as the Type has it; mend one"
    records.refuse(Rule.RIVALS, is_given & is_typed & (given != typed), records.name("resets"), problem)
    is_unsaid = is_struck & ~is_given & ~is_typed
    records.warn(
        Rule.GUESSED, is_unsaid, "Resets", "it is not given, so the USD Notional stays the same to the end"
    )
    return np.where(is_unsaid, False, np.where(is_given, given, typed))


def _exchanged(when: str, column: Column, cell: Plain) -> bool | None:
    """Whether principal is exchanged at the `initial` or the `final` date. Here None is no blank."""
    text, words = squash(shown(cell)), column.header.words & {"initial", "final"}
    if (is_gap(cell) and text != "none") or (words and when not in words):
        return None
    named = {
        each
        for each, pattern in (("initial", "initial|start"), ("final", "final|end|maturity"))
        if re.search(pattern, text)
    }
    if re.fullmatch("(initial|start|final|end|maturity|and|only|at|exchange)+", text) and named:
        return when in named
    if text in ("both", "all", "none"):
        return text != "none"
    if parse_flag(cell) is None:
        raise unreadable(cell, "both, final, initial or none")
    return parse_flag(cell)


def _exchanges(binding: Binding) -> Categorical[str]:
    columns = binding.take(Term.PRINCIPAL_EXCHANGE)
    for column in (each for each in columns if not each.is_clear):
        problem = (
            f"'<cell>' may be its principal exchange; give the option columns={column.name}:Principal "
            f"exchange, or ignore={column.name}"
        )
        is_other = cells_that(
            column, lambda cell: cell is not None and not parse_flag(cell) and shown(cell).lower() != "both"
        )
        binding.records.refuse(Rule.UNCLEAR, is_other, column, problem)
    first, last = (
        each_row(
            binding.value(columns, partial(partial, _exchanged, when)), lambda each: each is not False, bool
        ).tolist()
        for when in ("initial", "final")
    )
    return Categorical.of([_EXCHANGES[pair].replace("both", "") for pair in zip(first, last, strict=True)])


def _by_fixed_leg(binding: Binding, own: _Leg, dollars: _Leg) -> None:
    """Fixed frequency and Float frequency are of whichever leg is so, where only one is fixed."""
    for plain, of_dollars in ((Term.FREQUENCY, Term.FLOAT_FREQUENCY), (Term.DAY_COUNT, Term.FLOAT_DAY_COUNT)):
        for column in binding.withdraw(lambda each: bool(each.header.leg), plain, of_dollars):
            binding.set_aside(column, "it is blank or zero")
            is_dollars = (own.is_fixed != dollars.is_fixed) & (
                dollars.is_fixed == (column.header.leg == FIXED)
            )
            problem = "the legs are alike, so it is taken for the one that is not in dollars"
            is_alike = (own.is_fixed == dollars.is_fixed) & ~cells_that(column, is_nil)
            for other in binding.take(plain):
                differs = is_filled(other) & (each_row(other.coded, shown) != each_row(column.coded, shown))
                binding.records.warn(Rule.GUESSED, is_alike & differs, column, problem)
            for leg, rows in ((FIXED, ~is_dollars), (FLOAT, is_dollars)):
                header = header_of(f"{leg} {plain.header}")._replace(text=column.name)
                binding.offer(replace(column.kept(rows & ~cells_that(column, is_nil)), header=header))


def _check_no_lost_spread(binding: Binding, at_par: Array) -> None:
    """A swap must not be struck at par while its spread may stand in its row."""
    for column in binding.unused() if at_par.any() else ():
        is_open = (
            column.field in (Term.PRICE, Term.MARK)
            if column.is_clear
            else column.clarity != Clarity.OTHER_MATTER
        )
        if is_open and not column.counts_rows:
            sizes = np.abs(each_row(column.coded, number_in, float))
            problem = (
                f"<cell> may be its spread, and it has none; give the option columns={column.name}:Spread, "
                f"or ignore={column.name}"
            )
            binding.records.refuse(Rule.UNCLEAR, at_par & (sizes > 0) & (sizes < 1000), column, problem)


def read_cross_currency(
    binding: Binding,
    described: Categorical[Description],
    labels: Categorical[Label],
    changing: Changing,
    option: str | None,
    *,
    among_outrights: bool,
) -> Figures:
    """`option` is the option units, which is for fixed rates."""
    records, reader = binding.records, _LegReader(binding, described, option, among_outrights)
    own, dollars = (
        reader.read(Term.INDEX, Term.RATE, Term.SPREAD),
        reader.read(Term.USD_INDEX, Term.USD_RATE, Term.USD_SPREAD),
    )
    says_fixed = each_row(described, lambda each: each.leg == FIXED, bool) & ~own.is_fixed & ~dollars.is_fixed
    records.refuse(
        Rule.MISSING, says_fixed, records.name("rate"), "its Type has a fixed leg, so give that leg's rate"
    )
    problem = "only the leg that is not in dollars can be struck at par"
    records.refuse(Rule.MISSING, dollars.is_given & np.isnan(dollars.rate), "USD Rate", problem)
    problem = "it may be of a fixed rate or of a spread; give the first value under Rate or Spread too"
    records.refuse(
        Rule.UNCLEAR, records.filled("rate_schedule") & ~own.is_given, records.name("rate_schedule"), problem
    )
    _by_fixed_leg(binding, own, dollars)

    columns, code = binding.take(Term.NOTIONAL), pairs.of_pairs(described, "currency")
    has_amount = records.any_of(map(is_filled, columns)) | ~np.isnan(changing.first)
    records.refuse(
        Rule.MISSING,
        ~has_amount,
        records.name("notional"),
        "give the amount of the leg that is not in dollars",
    )
    is_plain = [is_filled(each) & (pairs.currencies_of(each, described) == "") for each in columns[:1]]
    pairs.check_own_currency(binding, described, code, records.any_of(is_plain))
    fixed = np.where(
        own.is_fixed == dollars.is_fixed, "", np.where(own.is_fixed, np.where(code == "", "other", code), USD)
    )
    sides = pairs.read_fx_sides(binding, described, np.where(code == "", "other", code), fixed)
    notional, from_steps = read_notionals(binding, sides, labels, described, changing)
    has_minus = records.any_of(amounts_in(records, each) < 0 for each in binding.take(Term.USD_NOTIONAL))
    pairs.check_unsigned(binding, columns, (sides == 0) & ~has_minus & (notional > 0))

    struck, awaits_pair = _dollar_notionals(binding, described, notional)
    terms = {
        "resets": Categorical.of(_resets(binding, described, ~np.isnan(struck)).tolist()),
        "is_fixed": Categorical.of(own.is_fixed.tolist()),
        "dollars_are_fixed": Categorical.of(dollars.is_fixed.tolist()),
        "has_dollar_notional": Categorical.of((~np.isnan(struck)).tolist()),
        "awaits_pair": Categorical.of(awaits_pair.tolist()),
        "principal_exchange": _exchanges(binding),
    }
    at_par = ~own.is_given & ~dollars.is_given
    _check_no_lost_spread(binding, at_par)
    rate = np.where(own.is_given | at_par, own.rate, 0.0)
    return Figures(notional, sides, rate, np.nan_to_num(dollars.rate), struck, from_steps, terms)
