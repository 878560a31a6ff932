"""What a blotter says that can be judged only once each trade's convention and dates are known."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.instruments.convention import Convention
from curvecore.instruments.payments import Payments
from curvecore.pricing.book import Book
from curvecore.pricing.scheduled import ScheduledBook
from curvecore.reading.cells.currencies import same_currency
from curvecore.reading.cells.indices import IndexName
from curvecore.reading.cells.terms import DAILY, same_day_count
from curvecore.reading.cells.values import Plain, spoken
from curvecore.reading.trades.dates import SAME_DATE

_FLOATING = ("swap", "basis", "fra", "xccy")


class Scheduled(NamedTuple):
    """Some `members` of a book that share their kind and convention, with their adjusted dates.

    `periods` are the whole book's, and `notional` their shares of their trades' notionals if any changes.
    """

    kind: str
    convention: Convention
    collateral: str
    today: float
    members: Array
    start: Array
    end: Array
    periods: Payments
    notional: Array | None


class TermCheck(NamedTuple):
    """`agrees` says whether a value suits the trades that have it. A value of None needs no check."""

    column: str
    cells: Sequence[Plain]
    values: Categorical[Any]
    agrees: Callable[[Any, Scheduled], Any]
    problem: str


def run_checks(checks: Sequence[TermCheck], book: Book, schedule: ScheduledBook, today: float) -> None:
    """Refuse the first trade on which a column disagrees with how it is valued."""
    failures = []
    for check in (each for each in checks if any(value is not None for value in each.values.values)):
        for kind, convention, members, _, _, collateral in schedule.groups:
            members = members[schedule.end[members] > today]
            codes = check.values.codes[members]
            order = np.argsort(codes, kind="stable")
            for run in np.split(order, np.flatnonzero(np.diff(codes[order])) + 1) if len(order) else ():
                value, rows = check.values.values[codes[run[0]]], members[run]
                trades = Scheduled(
                    kind=kind,
                    convention=convention,
                    collateral=collateral,
                    today=today,
                    members=rows,
                    start=schedule.start[rows],
                    end=schedule.end[rows],
                    periods=schedule.kernel.payments,
                    notional=schedule.notional,
                )
                if value is not None and not np.all(agreed := check.agrees(value, trades)):
                    failures.append((int(rows[np.argmin(agreed)]), check, convention))
    if failures:
        row, check, convention = min(failures, key=lambda failure: failure[0])
        problem = check.problem.replace("<cell>", spoken(check.cells[row])).replace(
            "<convention>", convention.name
        )
        raise CurveError(f"{book.place(row)}, {check.column}: {problem}")


def is_its_currency(currency: str, trades: Scheduled) -> bool:
    return same_currency(currency, trades.convention.currency)


def is_its_collateral(currency: str, trades: Scheduled) -> bool:
    return same_currency(currency, trades.collateral)


def is_its_index(index: IndexName, trades: Scheduled) -> bool:
    return (
        trades.kind not in ("swap", "fra") or trades.convention.is_textbook or index.fits(trades.convention)
    )


def is_either_day_count(count: str, trades: Scheduled) -> bool:
    own = (trades.convention.fixed_day_count, trades.convention.float_day_count)
    return trades.kind in ("future", "cashflow") or any(same_day_count(count, each) for each in own)


def is_either_frequency(months: int, trades: Scheduled) -> Any:
    own = (trades.convention.fixed_frequency, trades.convention.float_frequency)
    return trades.kind not in ("swap", "bond", "xccy") or months in (*own, DAILY) or pays_once(months, trades)


def is_float_frequency(months: int, trades: Scheduled) -> bool:
    if trades.kind != "swap" or trades.convention.is_textbook:
        return True
    return months == trades.convention.float_frequency or (
        months == DAILY and trades.convention.style == "overnight"
    )


def pays_once(months: int, trades: Scheduled) -> Any:
    """Whether the trades are so short that they pay only at their end."""
    if trades.kind not in ("swap", "basis", "bond", "xccy"):
        return True
    longest = min(
        trades.convention.fixed_frequency, trades.convention.float_frequency, months if months > 0 else 12
    )
    return trades.end - trades.start <= longest * 30.5 + SAME_DATE


def is_fixing_lag(days: int, trades: Scheduled) -> bool:
    return (
        trades.kind not in _FLOATING or trades.convention.is_textbook or days == trades.convention.fixing_lag
    )


def is_conventional(term: str, value: object, trades: Scheduled) -> bool:
    is_ruled = trades.kind in ("swap", "basis", "xccy") and not trades.convention.is_textbook
    return not is_ruled or value == getattr(trades.convention, term)


def is_spot_lag(days: int, trades: Scheduled) -> bool:
    return trades.kind not in _FLOATING or trades.convention.is_textbook or days == trades.convention.spot_lag


def fixes_in_arrears(in_arrears: bool, trades: Scheduled) -> bool:
    return trades.kind not in _FLOATING or in_arrears == (trades.convention.style in ("overnight", "fx"))


def is_after_start(day: float, trades: Scheduled) -> Any:
    return day > trades.start + SAME_DATE


def is_outstanding(share: float, trades: Scheduled) -> Any:
    """Whether a period that is running, about to start or the first, has about this share of the notional."""
    if trades.notional is None:
        return True
    # Most shares belong to one trade, so only its rows are searched.
    rows = slice(*np.searchsorted(trades.periods.owner, [trades.members.min(), trades.members.max() + 1]))
    is_now = trades.periods.start[rows] <= np.maximum(trades.today + SAME_DATE, trades.start.max())
    is_near = np.abs(trades.notional[rows] - share) <= 0.01 * share
    return np.isin(trades.members, trades.periods.owner[rows][is_now & is_near])


def is_past(day: float, trades: Scheduled) -> Any:
    """NaN stands for the trade's own start."""
    return (trades.start if np.isnan(day) else day) <= trades.today


def is_today(day: float, trades: Scheduled) -> bool:
    """Whether a date that may be the trade's own, or its start, is near enough to now to change nothing."""
    return trades.kind not in (*_FLOATING, "deposit") or abs(day - trades.today) < SAME_DATE


def is_not_past(day: float, trades: Scheduled) -> bool:
    return day > trades.today or is_today(day, trades)


def ends_first_period(day: float, trades: Scheduled) -> Any:
    """Whether the first period that is still to be paid ends about then, unless the day is past."""
    if day <= trades.today:
        return True
    periods = trades.periods
    first = np.full(max(periods.owner.max(initial=0), trades.members.max()) + 1, np.inf)
    np.minimum.at(first, periods.owner, np.where(periods.accrual > 0, periods.end, np.inf))
    return (np.abs(first[trades.members] - day) <= SAME_DATE) | (np.abs(trades.start - day) <= SAME_DATE)


def ends_a_period(day: float, trades: Scheduled) -> Any:
    is_near = np.abs(trades.periods.end - day) <= SAME_DATE
    return day <= trades.today or np.isin(trades.members, trades.periods.owner[is_near])


def is_off_bond_curve(_: bool, trades: Scheduled) -> bool:
    return trades.convention.style not in ("bond", "par_yield")
