"""When each trade starts and ends."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.rules import Rule
from curvecore.dates.tenors import Tenor
from curvecore.instruments.contracts import Contract, parse_contract, root_months
from curvecore.instruments.deals import FromSpot, When
from curvecore.products.future import FUTURE
from curvecore.products.terms import Term
from curvecore.reading.cells.days import day_order, looks_like_day, read_day
from curvecore.reading.cells.labels import (
    Label,
    bare_number,
    contract_month,
    future_months,
    read_label,
    read_start,
    without_future_months,
)
from curvecore.reading.cells.phrases import parse_phrase
from curvecore.reading.cells.values import Plain, is_gap
from curvecore.reading.meaning.columns import Clarity, Column
from curvecore.reading.trades.binding import Binding, plainly
from curvecore.reading.trades.checks import SAME_DATE
from curvecore.reading.trades.records import Records, each_row, or_nan, overlaid, where_given

_OWN_DATES = ("start", "issue", "end", "value_date", "settlement")


class Starts(NamedTuple):
    """`traded` has NaN where the trade counts from the valuation date, and is None if all do."""

    when: Categorical[When]
    traded: Array | None


def date_order(records: Records, option: str | None) -> str | None:
    """The trades' own dates settle it if they can, and otherwise any of the table's."""
    read = records.claims(*_OWN_DATES, "trade_date", "date", "tenor", "first_coupon", "fee_date")
    if option or not any(looks_like_day(cell) for each in read for cell in each.texts):
        return option
    others = (cell for each in records.columns if each.holds("date") for cell in each.distinct)
    return day_order(cell for each in records.claims(*_OWN_DATES) for cell in each.distinct) or day_order(
        others
    )


def days_in(records: Records, column: Column, order: str | None) -> Array:
    """NaN where a cell is no date."""
    return or_nan(records.read(column, lambda cell: read_day(cell, order) if looks_like_day(cell) else None))


def read_days(
    binding: Binding, columns: list[Column], order: str | None, *, first_holds: bool = False
) -> Array | None:
    """NaN where a row has none, and None if no row has any. With `first_holds`, other columns may differ."""
    if not columns:
        return None
    days = binding.value(
        columns, plainly(lambda cell: float(read_day(cell, order))), _never if first_holds else dates_differ
    )
    return or_nan(days) if where_given(days).any() else None


def fixed_days(column: Categorical[When]) -> Array:
    """NaN where a trade's start or end is not a date."""
    return each_row(column, lambda when: when if isinstance(when, float) else np.nan, float)


def years_of(column: Categorical[When]) -> Array:
    """NaN where a trade's start or end is not a tenor."""
    return each_row(column, lambda when: when.years if isinstance(when, Tenor) else np.nan, float)


def dates_differ(one: Categorical[When], other: Categorical[When]) -> Array:
    apart = np.abs(fixed_days(one) - fixed_days(other)) > SAME_DATE
    return apart | (np.abs(years_of(one) - years_of(other)) > 0.01)


def _never(one: Categorical[When], _: Categorical[When]) -> Array:
    return np.zeros(len(one.codes), dtype=bool)


def ends_of(labels: Categorical[Label]) -> Categorical[When]:
    return Categorical([label and label.end for label in labels.values], labels.codes)


def label_reader(column: Column, order: str | None) -> Callable[[Plain], Label | None]:
    def read(cell: Plain) -> Label | None:
        if is_gap(cell):
            return None
        if column.field == "tenor" and (contract := contract_month(cell)):
            return Label(contract, kind="future")
        label = read_label(cell, order, column.header.time_unit or "Y")
        # Under End, a bare number of years is a time from spot, as everywhere else, and not a length.
        if column.field != "tenor" and isinstance(label.end, Tenor) and bare_number(cell) is not None:
            return Label(FromSpot(label.end))
        return label

    return read


def read_ends(binding: Binding, order: str | None) -> Categorical[Label]:
    """The label of each trade's End or, where that is blank, of its Tenor or its Date."""
    records, labels = binding.records, binding.records.blank()
    for term in filter(binding.has, (Term.END, Term.TENOR, Term.DATE)):
        columns = binding.take(term, ~where_given(labels))
        if len(columns) > 1:
            columns.sort(key=lambda column: (column.rank, not column.holds("date")))
        own = binding.value(
            columns,
            lambda column: label_reader(column, order),
            lambda one, other: dates_differ(ends_of(one), ends_of(other)),
        )
        labels = overlaid(labels, own, where_given(own))
    records.refuse(
        Rule.MISSING, ~where_given(labels), records.name("end"), "it is blank; give a date or a tenor"
    )
    return with_contract_months(
        records, Categorical([each or Label(None) for each in labels.values], labels.codes)
    )


def _months_in(cell: Plain) -> int:
    """Of a future, by its code or its name."""
    if type(cell) is not str:
        return 0
    if contract := parse_contract(cell):
        return contract.length * bool(contract.index)
    phrase = parse_phrase(without_future_months(cell))
    return future_months(cell) if phrase.kind == FUTURE.name or phrase.floating or root_months(cell) else 0


def with_contract_months(records: Records, labels: Categorical[Label]) -> Categorical[Label]:
    """A contract with no root is as long as the row's other words, or the heading above it, say."""
    contracts = [each.end if isinstance(each.end, Contract) else None for each in labels.values]
    if not any(contracts):
        return labels
    headings = Categorical.of(records.headings)
    months = headings.each([future_months(each.text) if each else 0 for each in headings.values])
    known = labels.each([each.length if each and each.index else 0 for each in contracts])
    is_contract = labels.each([each is not None for each in contracts])
    worded = (each for each in records.columns if each.clarity != Clarity.IGNORED and each.texts)
    for column in sorted(worded, key=lambda each: each.field == "type"):
        own = each_row(column.coded, _months_in, int)
        problem = "'<cell>' is not the length of its contract, which is used"
        records.warn(Rule.RIVALS, (own != 0) & (known != 0) & (own != known), column, problem)
        if ((own == 1) & (known == 0) & is_contract).any() and not records.account.is_used(column.name):
            records.account.use(column.name, "the length of a contract")
        months = np.where(own, own, months)
    shorter = [
        label._replace(end=replace(each, length=1)) if each and not each.index else label
        for label, each in zip(labels.values, contracts, strict=True)
    ]
    return overlaid(labels, Categorical(shorter, labels.codes), months == 1)


def read_starts(binding: Binding, labels: Categorical[Label], order: str | None) -> Starts:
    records, reader = binding.records, plainly(lambda cell: read_start(cell, order))
    in_label = each_row(labels, lambda label: label.start is not None, bool)
    starts = binding.value(binding.take(Term.START), reader, dates_differ)
    problem = "the tenor already gives a start; clear one of them"
    records.refuse(Rule.RIVALS, where_given(starts) & in_label, records.name("start"), problem)
    # A security's interest runs from its issue, whatever day it was bought.
    for term, rows in ((Term.ISSUE, ~in_label), (Term.VALUE_DATE, ~in_label & ~where_given(starts))):
        if binding.has(term):
            more = binding.value(binding.take(term, rows), reader, _never)
            starts = overlaid(starts, more, where_given(more))
    if in_label.any():
        starts = overlaid(starts, Categorical([each.start for each in labels.values], labels.codes), in_label)
    if not binding.has(Term.TRADE_DATE):
        return Starts(starts, None)
    is_counted = each_row(starts, lambda when: not isinstance(when, float | Contract), bool)
    return Starts(starts, read_days(binding, binding.take(Term.TRADE_DATE, is_counted), order))


def read_first_coupons(binding: Binding, order: str | None) -> Array | None:
    """Another date of an odd period, such as the last regular one, must agree with the schedule."""
    columns = binding.take(Term.FIRST_COUPON)
    firsts = [each for each in columns if each.header.words & {"first", "st"}]
    for column in (each for each in columns if each not in firsts):
        binding.leave(Term.FIRST_COUPON, column)
    return read_days(binding, firsts, order)
