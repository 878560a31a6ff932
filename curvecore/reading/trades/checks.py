"""What a blotter says that can be judged only once each trade's convention and dates are known."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.basics.notes import WARNING, Note
from curvecore.basics.rules import Rule, in_column
from curvecore.curves.market import Market
from curvecore.instruments.convention import Convention
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.pairs import PAIRS
from curvecore.instruments.payments import Payments
from curvecore.pricing.book import Book
from curvecore.pricing.scheduled import ScheduledBook, scheduled
from curvecore.products import product_of
from curvecore.products.basis import BASIS, are_swapped, drops_frequency
from curvecore.products.product import Strike
from curvecore.reading.cells.currencies import same_currency
from curvecore.reading.cells.indices import IndexName
from curvecore.reading.cells.terms import DAILY, ONCE, same_day_count
from curvecore.reading.cells.values import Plain, spoken

# An adjusted date, or a payment, is within this many days of the date that it stands for.
SAME_DATE = 7
# A tenor is rounded, to within this many years.
SAME_LENGTH = 0.26


class Scheduled(NamedTuple):
    """Some `members` of a book that share their terms, with their adjusted dates.

    `legs` has the convention of each floating rate. `periods` are the whole book's, and `notional` their
    shares of their trades' notionals if any changes. Only a blotter has `running`, which few checks need.
    """

    terms: DealTerms
    convention: Convention
    legs: tuple[Convention, ...]
    collateral: str
    today: float
    members: Array
    start: Array
    end: Array
    periods: Payments
    notional: Array | None
    running: Callable[[], tuple[Array, Array]] | None = None

    @property
    def has_coupons(self) -> bool:
        return product_of(self.terms).has_coupons


Agrees = Callable[[Any, Scheduled], Any]


class TermCheck(NamedTuple):
    """`agrees` says whether a value suits the trades that have it. A value of None needs no check.

    In `problem`, <cell> and <convention> stand for those of the row.
    """

    column: str
    cells: Sequence[Plain]
    values: Categorical[Any]
    agrees: Agrees
    problem: str
    rule: Rule = Rule.DISAGREES
    only_warns: bool = False


def on_rows(rows: Array, value: object = True) -> Categorical[Any]:
    """One value to check on these rows, and none on the others."""
    return Categorical([None, value], rows.astype(np.intp))


def of_rows(rows: Array, column: str, agrees: Agrees, problem: str, *, only_warns: bool = False) -> TermCheck:
    """A check that needs no value."""
    return TermCheck(column, [None] * len(rows), on_rows(rows), agrees, problem, only_warns=only_warns)


def of_numbers(numbers: Array) -> Categorical[float | None]:
    return Categorical.of([None if each != each else each for each in numbers.tolist()])


def _failures(check: TermCheck, groups: Sequence[Scheduled]) -> Iterator[tuple[Array, str]]:
    for group in groups:
        running = np.flatnonzero(group.end > group.today)
        codes = check.values.codes[group.members[running]]
        order = np.argsort(codes, kind="stable")
        for run in np.split(order, np.flatnonzero(np.diff(codes[order])) + 1) if len(order) else ():
            if (value := check.values.values[codes[run[0]]]) is None:
                continue
            own = running[run]
            trades = group._replace(members=group.members[own], start=group.start[own], end=group.end[own])
            if len(odd := trades.members[~np.broadcast_to(check.agrees(value, trades), len(own))]):
                yield odd, group.convention.name


def _running(book: Book, schedule: ScheduledBook, today: float) -> tuple[Array, Array]:
    """Each trade's term rate for its running period, NaN for none; and its spread."""
    kernel, periods, fixing = schedule.kernel, schedule.kernel.payments, np.full(len(book), np.nan)
    rows = (periods.start <= today) & (kernel.fixed_until == periods.end)
    rows &= periods.observes(lambda index: index.term_rate) & ~book.struck_at(Strike.BASIS)[periods.owner]
    fixing[periods.owner[rows]] = (kernel.realised[rows] - 1) / periods.float_accrual[rows]
    return fixing, np.where(book.struck_at(Strike.MARGIN), book.rate, book.spread)


def groups_of(book: Book, market: Market, positions: Array | None = None) -> list[Scheduled]:
    """`positions` are the trades' own in the table, if that holds others too."""
    schedule = scheduled(book, market.definition, struck=market.today, since=market.today)
    periods, running = schedule.kernel.payments, cache(partial(_running, book, schedule, market.today))
    return [
        Scheduled(
            terms=terms,
            convention=group.convention,
            legs=group.legs,
            collateral=group.collateral,
            today=market.today,
            members=group.members if positions is None else positions[group.members],
            start=schedule.start[group.members],
            end=schedule.end[group.members],
            periods=periods if positions is None else periods._replace(owner=positions[periods.owner]),
            notional=schedule.notional,
            running=running if positions is None else None,
        )
        for terms, group in zip(book.terms.values, schedule.groups, strict=True)
    ]


def failed(
    checks: Iterable[TermCheck], lay_out: Callable[[], Sequence[Scheduled]], place: Callable[[int], str]
) -> list[Note]:
    """Each check that some running trade fails, at the first such trade. The earliest comes first."""
    checks = [each for each in checks if any(value is not None for value in each.values.values)]
    found, groups = [], lay_out() if checks else ()
    for check in checks:
        if failures := list(_failures(check, groups)):
            row, convention = min((int(rows[0]), name) for rows, name in failures)
            others = sum(len(rows) for rows, _ in failures) - 1
            text = check.problem.replace("<cell>", spoken(check.cells[row]))
            text = text.replace("<convention>", convention)
            text += f" (and {others:,} more)" * (others > 0 and check.only_warns)
            found.append((row, Note(WARNING, text, in_column(place(row), check.column), check.rule)))
    return [note for _, note in sorted(found, key=lambda each: each[0])]


def require_all(
    checks: Iterable[TermCheck], lay_out: Callable[[], Sequence[Scheduled]], place: Callable[[int], str]
) -> None:
    for note in failed((each for each in checks if not each.only_warns), lay_out, place)[:1]:
        raise CurveError(note.text, note.rule).at(note.where)


def is_fx_rate(rate: float, trades: Scheduled) -> bool:
    lowest, highest = PAIRS[trades.convention.name].spot_range
    return lowest <= rate <= highest


def is_its_currency(currency: str, trades: Scheduled) -> bool:
    return same_currency(currency, trades.convention.currency)


def is_other_currency(currency: str, trades: Scheduled) -> bool:
    return not (trades.convention.currency and is_its_currency(currency, trades))


def is_its_length(years: float, trades: Scheduled) -> Any:
    """Whether the trades run about so long, from their start or from today."""
    gaps = [np.abs((trades.end - since) / 365.25 - years) for since in (trades.start, trades.today)]
    return np.minimum(*gaps) <= SAME_LENGTH


def is_its_collateral(currency: str, trades: Scheduled) -> bool:
    return same_currency(currency, trades.collateral)


def is_its_index(index: IndexName, trades: Scheduled) -> bool:
    """Only a trade on an index's own curve can be held to it."""
    return trades.convention.style not in ("overnight", "term") or any(map(index.fits, trades.legs))


def is_either_day_count(count: str, trades: Scheduled) -> bool:
    own = (trades.convention.fixed_day_count, *(leg.float_day_count for leg in trades.legs))
    return any(same_day_count(count, each) for each in own)


def pays_once(months: int, trades: Scheduled) -> Any:
    """Whether the trades are so short that they pay only at their end."""
    own = (trades.convention.fixed_frequency, trades.convention.float_frequency) * trades.has_coupons
    return trades.end - trades.start <= min((*own, months if months > 0 else 12)) * 30.5 + SAME_DATE


def is_either_frequency(months: int, trades: Scheduled) -> Any:
    """A trade with one payment has no frequency shorter than itself, but for that of its compounding."""
    if trades.has_coupons:
        own: tuple[int, ...] = (
            trades.convention.fixed_frequency,
            *(leg.float_frequency for leg in trades.legs),
        )
    else:
        own = (ONCE, *[trades.terms.fixed_compounding or 12] * trades.terms.zero_coupon)
    return months in (*own, DAILY) or pays_once(months, trades)


def is_rate_tenor(months: int, trades: Scheduled) -> Any:
    """Whether a floating rate is set this often. Systems give an overnight leg's as daily, or as it pays."""
    if trades.convention.is_textbook or months == ONCE:
        return True
    own = [leg.float_frequency for leg in trades.legs]
    is_daily = months == DAILY and any(leg.style != "term" for leg in trades.legs)
    return is_daily or months in own or (not trades.has_coupons and pays_once(months, trades))


def is_of_its_leg(_: object, trades: Scheduled) -> bool:
    is_basis = product_of(trades.terms) is BASIS and bool(trades.terms.frequency)
    return not (is_basis and any(are_swapped(trades.terms, *legs) for legs in permutations(trades.legs, 2)))


def takes_fixed_frequency(_: object, trades: Scheduled) -> bool:
    is_usual = trades.terms.frequency in (leg.float_frequency for leg in trades.legs)
    return is_usual or not all(drops_frequency(trades.terms, leg) for leg in trades.legs)


def is_its_fixing(figure: float, trades: Scheduled) -> Any:
    """Whether a decimal or a percentage is the running period's term rate, with or without its spread."""
    assert trades.running
    fixing, spread = (each[trades.members] for each in trades.running())
    gaps = [np.abs(figure / unit - fixing - added) for unit in (1, 100) for added in (0, spread)]
    return np.isnan(fixing) | (np.min(gaps, axis=0) < BP)


def has_stub_at(end: str, trades: Scheduled) -> bool:
    return trades.convention.stub.endswith(end)


def is_conventional(field: str, value: object, trades: Scheduled) -> bool:
    return trades.convention.is_textbook or any(value == getattr(leg, field) for leg in trades.legs)


def is_spot_lag(days: int, trades: Scheduled) -> bool:
    return trades.convention.is_textbook or any(days == leg.spot_lag_on(trades.today) for leg in trades.legs)


def fixes_in_arrears(in_arrears: bool, trades: Scheduled) -> bool:
    return any(in_arrears == (leg.style in ("overnight", "fx")) for leg in trades.legs)


def is_dated(_: object, trades: Scheduled) -> bool:
    return not trades.convention.is_textbook


def has_term_rate(_: object, trades: Scheduled) -> bool:
    return any(leg.style == "term" for leg in trades.legs)


def pays_as_it_resets(_: object, trades: Scheduled) -> bool:
    """Whether the trades float on a term rate, whose tenor is their frequency."""
    return product_of(trades.terms).is_spread and has_term_rate(_, trades)


def has_no_overnight_rate(_: object, trades: Scheduled) -> bool:
    return all(leg.style != "overnight" for leg in trades.legs)


def is_off_bond_curve(_: object, trades: Scheduled) -> bool:
    return trades.convention.style not in ("bond", "par_yield")


def is_start_or_end(day: float, trades: Scheduled) -> Any:
    return (trades.start == day) | (trades.end == day)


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
    return abs(day - trades.today) < SAME_DATE


def is_not_past(day: float, trades: Scheduled) -> bool:
    return day > trades.today - SAME_DATE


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
