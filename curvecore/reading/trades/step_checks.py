"""Schedules against the other figures of their rows: the Notional, the Rate and the Current notional."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.rules import Rule
from curvecore.pricing.book import Book
from curvecore.pricing.steps import Steps
from curvecore.reading.cells.values import shown
from curvecore.reading.trades import checks
from curvecore.reading.trades.amounts import WHAT_IS_LEFT
from curvecore.reading.trades.checks import TermCheck
from curvecore.reading.trades.figures import amounts_in, rates_differ
from curvecore.reading.trades.records import Records, where_given
from curvecore.reading.trades.steps import StepReader

_LARGEST_BASIS = 0.01


def check_steps(records: Records, book: Book, is_basis: Array, steps: StepReader) -> Iterator[TermCheck]:
    for row, own in _by_row(steps.notionals):
        if problem := _notional_problem(book.notional[row], own):
            raise records.fail(Rule.DISAGREES, row, records.name("notional_schedule"), problem)
    for row, own in _by_row(steps.rates):
        if is_basis[row] and max(map(abs, own.values)) >= _LARGEST_BASIS:
            raise records.fail(
                Rule.UNITS,
                row,
                records.name("rate_schedule"),
                "a basis spread needs its unit; write it as 5bp",
            )
    yield from _listed_or_earlier(records, "notional", steps.notionals, book.notional, _lists_amount)
    yield from _listed_or_earlier(records, "rate", steps.rates, book.rate, _lists_rate)
    yield from _current_notionals(records, book.notional, steps.changes_notional)


def _by_row(column: Categorical[Steps | None]) -> Iterator[tuple[int, Steps]]:
    for row in np.flatnonzero(where_given(column)).tolist():
        if steps := column.values[column.codes[row]]:
            yield row, steps


def _lists_amount(amount: float, steps: Steps) -> bool:
    return any(abs(abs(each) - abs(amount)) <= 1e-6 * abs(each) for each in steps.values)


def _lists_rate(rate: float, steps: Steps) -> bool:
    return not rates_differ(np.array(steps.values), np.full(len(steps.values), rate)).all()


def _notional_problem(notional: float, steps: Steps) -> str | None:
    largest = max(steps.values, key=abs)
    if largest < 0 < notional:
        return "it is negative, but the trade receives fixed; drop the signs"
    if _lists_amount(notional, steps):
        return None
    if not abs(largest) / 100 <= abs(notional) <= abs(largest) * 100:
        return "it is out of scale with the Notional; write each amount with its size, as 25m"
    if len(steps.values) > 2 and np.isclose(abs(sum(steps.values)), abs(notional)):
        return "it adds up to the Notional, as repayments do; give the notional that holds from each date"
    return None


def _listed_or_earlier(
    records: Records,
    field: str,
    column: Categorical[Steps | None],
    given: Array,
    is_listed: Callable[[float, Steps], bool],
) -> Iterator[TermCheck]:
    """A figure beside a schedule is one of its values, or else what holds before its first date."""
    first_days: list[int | None] = [None] * len(given)
    for row, steps in _by_row(column):
        if not is_listed(given[row], steps):
            first_days[row] = steps.days[0] if steps.days else 0
    if set(first_days) <= {None}:
        return
    yield TermCheck(
        column=records.name(f"{field}_schedule"),
        cells=[None] * len(given),
        values=Categorical.of(first_days),
        agrees=checks.is_after_start,
        problem=f"none of its values is the trade's {records.name(field)}; mend one of them",
    )


def _current_notionals(records: Records, notional: Array, changes: Array) -> Iterator[TermCheck]:
    """What a blotter says is left must be what the steps leave."""
    for column in records.claims("notional"):
        if column.header.words & WHAT_IS_LEFT and not column.header.currency:
            shares = np.abs(
                amounts_in(records, column) / np.where(changes & (notional != 0), notional, np.nan)
            )
            yield TermCheck(
                column=column.name,
                cells=[shown(cell) for cell in column.cells],
                values=checks.of_numbers(shares),
                agrees=checks.is_outstanding,
                problem="<cell> is not what its amortisation leaves today; check its terms, "
                f"or give the option ignore={column.name}",
            )
