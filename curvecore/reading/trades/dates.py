"""When each trade starts and ends."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.dates.serials import iso
from curvecore.dates.tenors import Tenor, parse_tenor
from curvecore.instruments.contracts import Contract
from curvecore.instruments.deals import FromSpot, When
from curvecore.reading.cells.days import day_order, looks_like_day, read_day
from curvecore.reading.cells.labels import Label, bare_number, contract_month, read_label, read_start
from curvecore.reading.cells.values import Plain, is_gap
from curvecore.reading.meaning.columns import Column
from curvecore.reading.trades.records import Records, each_row, or_nan, overlaid, where_given

# An adjusted date, or a payment, is within this many days of the date that it stands for.
SAME_DATE = 7


class Starts(NamedTuple):
    """`traded` has NaN where the trade counts from the valuation date, and is None if all do."""

    when: Categorical[When]
    traded: Array | None


def date_order(records: Records, option: str | None) -> str | None:
    """The trades' own dates settle it if they can, and otherwise any of the table's."""
    own = records.claims("start", "end", "value_date", "trade_date", "date", "tenor")
    if option or not any(
        type(cell) is str and looks_like_day(cell) for each in own for cell in each.distinct
    ):
        return option
    dates = records.claims("start", "end", "value_date")
    others = (cell for each in records.columns if each.holds("date") for cell in each.distinct)
    return day_order(cell for each in dates for cell in each.distinct) or day_order(others)


def days_in(records: Records, column: Column, order: str | None, rows: Array | None = None) -> Array:
    """NaN where a cell is no date."""
    days = records.read(column, lambda cell: read_day(cell, order) if looks_like_day(cell) else None, rows)
    return or_nan(days)


def fixed_days(column: Categorical[When]) -> Array:
    """NaN where a trade's start or end is not a date."""
    return each_row(column, lambda when: when if isinstance(when, float) else np.nan, float)


def _first_days(records: Records, columns: Sequence[Column], order: str | None, rows: Array) -> Array | None:
    """Each row's date from the first column that has one, or NaN. None if no row has any."""
    days = records.first_filled(columns, lambda cell: read_day(cell, order), rows)
    return or_nan(days) if where_given(days).any() else None


def _check_equals(records: Records, columns: Sequence[Column], order: str | None) -> None:
    for first, second in combinations(columns, 2):
        if first.rank == second.rank:
            one, other = days_in(records, first, order), days_in(records, second, order)
            for row in np.flatnonzero(np.abs(one - other) > SAME_DATE)[:1]:
                raise records.fail(
                    row,
                    second.name,
                    f"it is {iso(other[row])}, but {first.name} is {iso(one[row])}; "
                    f"set one aside, as with the option ignore={second.name}",
                )


def read_ends(records: Records, order: str | None) -> Categorical[Label]:
    """The label of each trade's End or, where that is blank, of its Tenor."""

    def reader(column: Column) -> Callable[[Plain], Label | None]:
        def read(cell: Plain) -> Label | None:
            if is_gap(cell):
                return None
            if column.field == "tenor" and (contract := contract_month(cell)):
                return Label(contract, kind="future")
            label = read_label(cell, order, column.header.time_unit or "Y")
            # Under End, a bare number of years is a time from spot, as everywhere else, and not a length.
            is_time = (
                column.field != "tenor" and isinstance(label.end, Tenor) and bare_number(cell) is not None
            )
            return Label(FromSpot(label.end)) if is_time and isinstance(label.end, Tenor) else label

        return read

    ends = records.claims("end")
    if len(ends) > 1:
        _check_equals(records, ends, order)
        ends.sort(key=lambda column: (column.rank, not column.holds("date")))
    labels = records.first_given([*ends, *records.claims("tenor"), *records.claims("date")], reader)
    records.require(where_given(labels), records.name("end"), "it is blank; give a date or a tenor")
    return Categorical([label or Label(None) for label in labels.values], labels.codes)


def implied_kinds(records: Records, labels: Categorical[Label]) -> Array:
    """The kind that each label implies. A bare IMM code after a start is the end of a swap."""
    kinds = each_row(labels, lambda label: label.kind, str)
    if any(label.kind == "future" for label in labels.values):
        is_bare = each_row(
            labels, lambda label: isinstance(label.end, Contract) and not label.end.index, bool
        )
        for column in records.claims("start"):
            kinds[
                is_bare
                & np.array([cell is not None and str(cell).lower() != "spot" for cell in column.cells])
            ] = ""
    return kinds


def read_starts(records: Records, labels: Categorical[Label], kinds: Array, order: str | None) -> Starts:
    """A bond's value date is when it was bought, and says nothing of its coupons."""

    def read(cell: Plain) -> When:
        return read_start(cell, order)

    in_label = each_row(labels, lambda label: label.start is not None, bool)
    is_security = (kinds == "bond") | (kinds == "bill")
    columns = records.claims("start")
    _check_equals(records, columns, order)
    own = [column for column in columns if not column.header.words & {"issue", "dated"}]
    starts = records.first_filled(own, read)
    records.require(
        ~(where_given(starts) & in_label),
        records.name("start"),
        "the tenor already gives a start; clear one of them",
    )
    issues = sorted(
        (each for each in columns if each not in own), key=lambda each: "dated" in each.header.words
    )
    fallbacks = [(column, kinds == "bond") for column in issues]
    for column in records.claims("value_date"):
        fallbacks.append(
            (
                column,
                ~is_security
                if "settlement" not in column.header.words
                else np.isin(kinds, ("fra", "deposit")),
            )
        )
    for column, applies in fallbacks:
        # A bond's interest runs from its dated date, or else its issue date, whatever its Start.
        overrules = column in issues
        more = records.first_filled([column], read, applies & (overrules | ~where_given(starts)) & ~in_label)
        starts = overlaid(starts, more, where_given(more))
    if in_label.any():
        starts = overlaid(
            starts, Categorical([label.start for label in labels.values], labels.codes), in_label
        )

    traded = None
    if columns := records.claims("trade_date"):
        is_dated = ~np.isnan(fixed_days(starts)) | each_row(
            starts, lambda when: isinstance(when, Contract), bool
        )
        counted = ~is_dated & ~is_security & (kinds != "future")
        traded = _first_days(records, columns, order, counted)
    return Starts(starts, traded)


def gives_first_coupon(column: Column) -> bool:
    return column.is_clear and "first" in column.header.words


def read_first_coupons(records: Records, kinds: Array, order: str | None) -> Array | None:
    """Of bonds. A swap's must agree with its schedule."""
    columns = list(filter(gives_first_coupon, records.claims("first_coupon")))
    return _first_days(records, columns, order, kinds == "bond") if columns else None


def check_tenors(records: Records, start: Array, end: Array) -> None:
    """A tenor beside two dates should be their distance. It may be the time left, so this only warns."""
    for column in records.claims("tenor") if records.claims("end") else ():
        years = each_row(column.coded, _years_in, float)
        records.warn(
            np.abs((end - start) / 365.25 - years) > 0.26,
            column.name,
            "it is not the time from Start to End; the dates are used",
        )


def _years_in(cell: Plain) -> float:
    with suppress(CurveError):
        if type(cell) is str and (tenor := parse_tenor(cell)):
            return tenor.years
    return np.nan
