"""The columns that make a trade's notional or rate change: schedules, and rules of amortisation."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError, squash
from curvecore.basics.rules import Rule
from curvecore.dates.serials import FIRST_DAY, iso
from curvecore.pricing.book import Book
from curvecore.pricing.steps import Amortisation, Steps
from curvecore.products.product import Strike
from curvecore.products.terms import Term
from curvecore.reading import units
from curvecore.reading.cells.days import day_order
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.steps import read_step_days, split_steps
from curvecore.reading.cells.values import (
    Plain,
    decimal_mark,
    has_decimal_commas,
    parse_flag,
    read_amount,
    read_number,
    shown,
)
from curvecore.reading.data.dated import DatedTable
from curvecore.reading.meaning.columns import Column
from curvecore.reading.meaning.contents import known_phrase
from curvecore.reading.meaning.headers import Header
from curvecore.reading.trades.amounts import Changing
from curvecore.reading.trades.binding import Binding
from curvecore.reading.trades.figures import amounts_in, sizes_differ
from curvecore.reading.trades.records import each_row, where_given

# Gives the table of dates that a cell's handle stands for, or None if the cell is no handle.
FindTable = Callable[[Plain], DatedTable | None]

_RULES = {
    spelling: rule
    for rule, spellings in (
        ("linear", "linear straightline straight equalprincipal constantprincipal levelprincipal"),
        ("annuity", "annuity mortgage mortgagestyle french levelpayment constantpayment"),
        ("schedule", "schedule scheduled custom bespoke irregular amortising amortizing accreting stepped"),
    )
    for spelling in spellings.split()
}
_CHANGES = "repayment amortisation payment change redemption paydown reduction instalment installment"
_NOT_BALANCES = frozenset(("rate", "coupon", "interest", *_CHANGES.split()))
_NOT_RATES = frozenset(("notional", "nominal", "balance", "change", "step"))
_OUT_OF_SCALE = 1e-4


class _Listed(NamedTuple):
    """A schedule whose figures are still as they were typed."""

    days: tuple[int, ...]
    figures: list[Plain]
    header: Header


class StepReader:
    """`notionals` and `rates` hold each trade's steps, in money and as decimals, or None."""

    def __init__(
        self, binding: Binding, order: str | None, option: str | None, find_table: FindTable | None
    ) -> None:
        self._binding, self._records, self._option, self._find_table = (
            binding,
            binding.records,
            option,
            find_table,
        )
        self.handles: list[Plain] = []
        self._order = order or self._order_of_steps()
        self.notionals = self._column(Term.NOTIONAL_SCHEDULE, self._notional_steps)
        self.rates = self._column(Term.RATE_SCHEDULE, self._rate_steps)
        self._rule = each_row(self._column(Term.AMORTISATION, _rule), lambda rule: rule or "", str)
        self.amortises, is_listed = np.isin(self._rule, ("linear", "annuity")), where_given(self.notionals)
        problem = "it does not say how; write linear or annuity, or give a Notional schedule"
        self._records.refuse(
            Rule.MISSING, ~is_listed & (self._rule == "schedule"), self._records.name("amortisation"), problem
        )
        # Beside a schedule, the rule only describes it.
        self.amortises &= ~is_listed
        self.changes_notional = self.amortises | is_listed
        self.changes = self.changes_notional | where_given(self.rates)

    def _order_of_steps(self) -> str | None:
        days: list[Plain] = []
        for column in self._records.claims("notional_schedule", "rate_schedule"):
            for cell in column.distinct:
                with suppress(CurveError):
                    days += [step.day for step in split_steps(cell)]
        return day_order(dict.fromkeys(days))

    def _column(self, term: Term, read: Callable[[Plain, Column], object]) -> Categorical[Any]:
        columns = self._binding.take(term)
        return self._binding.value(
            columns, lambda column: lambda cell: None if is_nil(cell) else read(cell, column)
        )

    def _listed(self, cell: Plain, column: Column) -> _Listed:
        table = self._find_table(cell) if self._find_table else None
        if table is None:
            steps = split_steps(cell)
            return _Listed(read_step_days(steps, self._order), [step.value for step in steps], column.header)
        self.handles.append(cell)
        entries = sorted(table.entries, key=lambda entry: entry.day)
        if len({entry.header for entry in entries}) > 1:
            raise CurveError(
                "its table has more than one column of numbers; select the dates and one of them"
            )
        figures: list[Plain] = []
        for before, entry in zip([None, *entries], entries, strict=False):
            if entry.number is None:
                raise CurveError(f"its table has no value for {iso(entry.day)}")
            if before and before.day == entry.day:
                raise CurveError(f"its table has {iso(entry.day)} twice; keep one")
            figures.append(
                f"{entry.number.value!r}{entry.number.suffix}" if entry.number.suffix else entry.number.value
            )
        header = entries[0].header
        header = header._replace(unit=table.unit or header.unit, unit_is_certain=bool(table.unit))
        return _Listed(tuple(entry.day for entry in entries), figures, header)

    def _notional_steps(self, cell: Plain, column: Column) -> Steps:
        days, figures, header = self._listed(cell, column)
        if header is not column.header and header.words & _NOT_BALANCES:
            raise CurveError(f"its table gives '{header.text}'; give the notional that holds from each date")
        mark = decimal_mark(figures)

        def amount(figure: Plain) -> float:
            has_size = type(figure) is str and re.search("[0-9] ?[A-Za-z]", figure)
            return read_amount(figure, mark) * (1 if has_size else header.size)

        amounts = tuple(map(amount, figures))
        sizes = [abs(each) for each in amounts if each]
        if sizes and min(sizes) < _OUT_OF_SCALE * max(sizes) and min(sizes) < 1_000:
            raise CurveError(
                f"{min(sizes):g} is out of scale with the rest; write each amount with its size, as 25m"
            )
        if min(amounts) < 0 < max(amounts) or not any(amounts):
            raise CurveError("its notionals must have one sign, and not all be zero")
        return Steps(amounts, days)

    def _rate_steps(self, cell: Plain, column: Column) -> Steps:
        days, figures, header = self._listed(cell, column)
        if header is not column.header and header.words & _NOT_RATES:
            raise CurveError(f"its table gives '{header.text}'; give the rate that holds from each date")
        is_fixed = self._binding.where(lambda product: product.strike == Strike.RATE)
        if header is not column.header and header.words & {"spread", "margin"} and is_fixed.any():
            raise CurveError(
                f"its table gives '{header.text}', and a schedule is of the fixed rate; "
                "if it is that, head it Rate"
            )
        for figure in (each for each in figures if shown(each).startswith("+")):
            raise CurveError(
                f"'{shown(figure)}' looks like a change; give the rate that holds from each date"
            )
        if header.unit is None and (rates := self._records.claims("rate")):
            header = header._replace(unit=rates[0].header.unit)
        commas = has_decimal_commas(figures)
        numbers = [read_number(each, "a rate", comma_is_decimal=commas) for each in figures]

        def place(step: int) -> str:
            return iso(days[step]) if days else f"value {step + 1}"

        values, suffixes = np.array([number.value for number in numbers]), [number.unit for number in numbers]
        option = header.unit if header.unit_is_certain else self._option
        scale = units.SCHEDULED_RATES
        decimals = units.coupon_rates(values, suffixes, header, option, place, False, scale=scale)
        return Steps(tuple(decimals.tolist()), days)

    @property
    def changing(self) -> Changing:
        """A schedule's first notional that is not zero stands in for a blank Notional."""
        first = each_row(
            self.notionals, lambda steps: next(filter(None, steps.values)) if steps else np.nan, float
        )
        return Changing(first=first, amortises=self.amortises)

    def added_to(self, book: Book, from_steps: Array) -> Book:
        return replace(
            book,
            rate_steps=self._rate_column(),
            notional_steps=self._shares(book.notional),
            notional_from_steps=from_steps if from_steps.any() else None,
            amortisation=self._amortisation(book.notional),
        )

    def _shares(self, notional: Array) -> Categorical[Steps | None] | None:
        """The notional steps, per unit of each trade's notional."""
        if not where_given(self.notionals).any():
            return None
        pairs = Categorical.of(
            list(zip(self.notionals.codes.tolist(), np.abs(notional).tolist(), strict=True))
        )
        found: list[Steps | None] = []
        for code, size in pairs.values:
            steps = self.notionals.values[code]
            found.append(
                steps
                and _spread_if_single(steps._replace(values=tuple(abs(each) / size for each in steps.values)))
            )
        return Categorical(found, pairs.codes)

    def _rate_column(self) -> Categorical[Steps | None] | None:
        if not where_given(self.rates).any():
            return None
        return Categorical(
            [steps and _spread_if_single(steps) for steps in self.rates.values], self.rates.codes
        )

    def _amortisation(self, notional: Array) -> Categorical[Amortisation | None] | None:
        binding, records = self._binding, self._records
        columns = binding.take(Term.FINAL_NOTIONAL, self.changes_notional)
        final = np.abs(np.nan_to_num(binding.figure(columns, partial(amounts_in, records), sizes_differ)))
        is_tiny = (final != 0) & (final < _OUT_OF_SCALE * np.abs(notional)) & self.amortises
        problem = "it is out of scale with the Notional; write it with its size, as 25m"
        records.refuse(Rule.UNITS, is_tiny, records.name("final_notional"), problem)
        last = each_row(self.notionals, lambda steps: steps.values[-1] if steps else np.nan, float)
        problem = "it is not the last value of the Notional schedule, which is used"
        records.warn(
            Rule.RIVALS, (final != 0) & sizes_differ(final, last), records.name("final_notional"), problem
        )
        if not self.amortises.any():
            return None
        shares = (final / np.where(notional == 0, np.inf, np.abs(notional))).tolist()
        rules = np.where(self.amortises, self._rule, "").tolist()
        return Categorical.of(
            [Amortisation(rule, share) if rule else None for rule, share in zip(rules, shares, strict=True)]
        )


def _spread_if_single(steps: Steps) -> Steps:
    """A lone value holds for every period."""
    return steps._replace(days=(FIRST_DAY,)) if len(steps.values) == 1 and not steps.days else steps


def _rule(cell: Plain, column: Column) -> str | None:
    if known_phrase(cell).leg == "fixed":
        return None
    rule = "schedule" if parse_flag(cell) else _RULES.get(re.sub("amorti[sz]ation$", "", squash(shown(cell))))
    if rule is None:
        raise CurveError(
            f"'{shown(cell)}' is not linear or annuity; if it lists the notionals, give the option "
            f"columns={column.name}:Notional schedule, or else ignore={column.name}"
        )
    return rule
