"""Terms that we cannot price. Each is refused on the first row where it matters."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.pricing.book import Book
from curvecore.reading.cells.currencies import CODE_IN_TEXT, currency_named
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.values import Plain, shown, spoken
from curvecore.reading.meaning.columns import Clarity, Column, title_of
from curvecore.reading.meaning.contents import known_product
from curvecore.reading.trades import checks
from curvecore.reading.trades.amounts import amounts_in, differ
from curvecore.reading.trades.checks import TermCheck
from curvecore.reading.trades.dates import SAME_DATE, days_in, fixed_days, gives_first_coupon
from curvecore.reading.trades.overnight import says_averaged
from curvecore.reading.trades.records import Records, each_row

_WHAT = {
    "option": "a cap, a floor or another option",
    "changes": "a notional or a rate that changes",
    "zero_coupon": "a zero-coupon leg",
    "gearing": "a geared rate or a scaled notional",
    "principal_exchange": "an exchange of principal",
    "inflation": "a link to inflation",
    "early_end": "an early end",
}


# These are priced, but only from a column that names them clearly.
_FEATURES = (
    "notional_schedule",
    "rate_schedule",
    "amortisation",
    "final_notional",
    "lookback",
    "observation_shift",
    "lockout",
    "averaging",
)
_OF_SWAPS = ("averaging", "lookback", "observation_shift", "lockout", "zero_coupon")
_REMEDIES = {
    "changes": "give a Notional schedule, a Rate schedule or an Amortisation",
    "zero_coupon": "if both legs pay once, give the Type zero_coupon_swap",
}


def _applies(column: Column, cell: Plain) -> bool:
    if column.field == "averaging":
        return says_averaged(cell, column.header)
    if column.field in ("gearing", "inflation") and (bare_number(cell) == 1 or cell == "100%"):
        return False
    # A floor written as 0% is a floor. A bare zero is how systems leave the field empty.
    is_zero_floor = "floor" in column.header.words and shown(cell).endswith("%")
    return is_zero_floor or not (
        is_nil(cell) or (column.field in ("amortisation", "changes") and known_product(cell).leg == "fixed")
    )


def _rows_where_it_matters(
    records: Records, column: Column, kinds: Array, notional: Array, end: Array, order: str | None
) -> Array:
    if column.field == "final_notional":
        final = amounts_in(records, column)
        return differ(notional, final) & (final != 0)
    rows = each_row(column.coded, lambda cell: _applies(column, cell), bool)
    if column.field == "early_end":
        return rows & ~(days_in(records, column, order) > end - SAME_DATE)
    if column.field == "principal_exchange":
        return rows & np.isin(kinds, ("swap", "basis"))
    if column.field in ("gearing", *_OF_SWAPS):
        of_bonds = column.field == "gearing" and "factor" in column.header.words
        return rows & np.isin(kinds, ("swap", "basis", "xccy", *["bond"] * of_bonds))
    return rows


def refuse_unpriced(records: Records, book: Book, kinds: Array, changes: Array, order: str | None) -> None:
    """`changes` marks the trades whose steps were read.

    On those, a word such as Amortising tells nothing new.
    """
    notional, end = book.notional, fixed_days(book.end)
    failures = []
    for column in records.columns:
        is_unclear = column.field in _FEATURES and column.clarity == Clarity.SUGGESTED
        if is_unclear or (column.field in _WHAT and column.clarity <= Clarity.SUGGESTED):
            rows = _rows_where_it_matters(records, column, kinds, notional, end, order)
            if column.field in ("changes", "amortisation"):
                rows &= ~changes | each_row(
                    column.coded, lambda cell: any(map(str.isdigit, shown(cell))), bool
                )
            if column.field == "zero_coupon":
                rows &= ~book.is_zero_coupon
            failures += [(int(rows.argmax()), column)] if rows.any() else []
            records.account.set_aside(column.name, "it is blank, zero or off wherever it would matter")
            if "floor" in column.header.words:
                records.warn(
                    np.array([cell == 0 and cell is not False for cell in column.cells]),
                    column.name,
                    "zero is taken to mean no floor",
                )
    if failures:
        row, column = min(failures, key=lambda failure: failure[0])
        cell, aside = (
            spoken(column.cells[row]),
            f"to value the trade without it, give the option ignore={column.name}",
        )
        if column.field in _FEATURES:
            title = title_of(column.field)
            problem = (
                f"'{cell}' may be its {title.lower()}; if it is, give the option "
                f"columns={column.name}:{title}"
            )
        elif column.field in _REMEDIES:
            problem = f"'{cell}' means {_WHAT[column.field]}; {_REMEDIES[column.field]}"
        else:
            problem = f"'{cell}' means {_WHAT[column.field]}, which cannot be priced"
        raise records.fail(row, column.name, f"{problem}; {aside}")


def collateral_in(cell: Plain) -> str | None:
    """None where the agreement allows several, or names none."""
    codes = CODE_IN_TEXT.findall(shown(cell))
    return currency_named(codes[0] if len(codes) == 1 else shown(cell)) or None


def date_check(
    column: Column, days: Array, agrees: Callable[[float, checks.Scheduled], object], problem: str
) -> TermCheck:
    values = Categorical.of([None if day != day else day for day in days.tolist()])
    return TermCheck(column=column.name, cells=column.cells, values=values, agrees=agrees, problem=problem)


def dated_checks(records: Records, kinds: Array, order: str | None) -> Iterator[TermCheck]:
    """Terms that change nothing once their date has passed, or if the schedule has that date anyway."""
    columns = [each for each in records.columns if each.clarity <= Clarity.SUGGESTED and each.sample]
    for column in columns:
        advice = f"to value the trade without it, give the option ignore={column.name}"
        if column.field == "first_coupon":
            agrees = checks.ends_first_period if "first" in column.header.words else checks.ends_a_period
            problem = f"<cell> makes an odd period that its Stub does not give; {advice}"
            rows = kinds != "bond" if gives_first_coupon(column) else None
            yield date_check(column, days_in(records, column, order, rows), agrees, problem)
        elif column.field == "collateral":
            currencies = records.read(column, collateral_in)
            advice = (
                advice
                if column.is_clear
                else f"give the option columns={column.name}:Collateral or, {advice}"
            )
            problem = (
                "collateral in <cell> on <convention> cannot be priced, unless it is USD and CURVE_MARKET "
                f"has that currency's pair; {advice}"
            )
            yield TermCheck(
                column=column.name,
                cells=column.cells,
                values=currencies,
                agrees=checks.is_its_collateral,
                problem=problem,
            )
