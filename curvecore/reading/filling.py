"""The terms that a history has and today's quotes lack, filled in."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError, some_of
from curvecore.basics.notes import COLUMN_SET_ASIDE, LEFT_OUT, WARNING, Note
from curvecore.curves import learning
from curvecore.curves.bootstrap.calibration import Calibration, Filled
from curvecore.curves.curve import Curve
from curvecore.curves.quoted import QuotedInstruments
from curvecore.dates.serials import YEAR, iso
from curvecore.instruments.deals import Quote
from curvecore.reading import filling_doubts as doubts
from curvecore.reading.account import Account
from curvecore.reading.cells.labels import names_future
from curvecore.reading.data.history import RateHistory, read_rate_history
from curvecore.reading.data.soundness import frozen, repeated_days
from curvecore.reading.layout.series import TREASURY
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.quotes.captions import check_history
from curvecore.reading.quotes.sections import Request
from curvecore.reading.quotes.table import check_convention, quotes_at
from curvecore.reading.units import LARGEST_DECIMAL

_DEAD_DAYS = 366
# A filled term this near a live one, in days or as a share of its life, would only put a spike between them.
_NEAR_DAYS, _NEAR_SHARE = 4, 0.02


class _Filling(NamedTuple):
    """All that does not depend on today's rates. `leaders` are the live quotes that the rest follow.

    `last` has their last rates in the history, and `usual` the size of their usual moves since then.
    """

    calibration: Calibration
    offsets: Array
    notes: tuple[Note, ...]
    leaders: Array
    last: Array
    usual: Array


def filled_from(table: Any, curve: Curve, request: Request) -> Curve:
    """The unsolved curve, with the quotes that the history adds."""
    options = TableOptions(date_order=request.options.date_order)
    history = read_rate_history(table, options, request.convention)
    filling = _filling(history, curve.calibration, request._replace(day=curve.today, today=curve.today))
    filled = replace(curve, calibration=filling.calibration, offsets=filling.offsets)
    labels = [curve.calibration.quotes[row].label for row in filling.leaders]
    found = (
        *doubts.of_todays_moves(labels, curve.rates[filling.leaders], filling.last, filling.usual),
        *doubts.of_levels(filled, filling.leaders),
    )
    warnings = (Note(WARNING, text, "history") for text in found)
    return replace(filled, notes=(*curve.notes, *filling.notes, *warnings))


def quotes_of(history: RateHistory, request: Request, account: Account) -> tuple[Quote, ...]:
    """The instrument behind each of the history's columns."""
    convention = request.convention
    if convention.own_kind == "bond" or convention.points == "forward" or convention.style == "fx":
        raise CurveError(
            f"it needs quotes that are the same for a tenor each day, and these {convention.name} quotes are "
            "not; use swaps, par yields or zero rates"
        )
    check_convention(history.title.text, request)
    if not request.options.ignores_titles:
        check_history(history.captions, convention, account)
        if history.title.text == TREASURY and (convention.points or convention.currency not in ("", "USD")):
            account.warn("columns", f"they are the Treasury's par yields, but are taken as {convention.name}")
    limits.check(len(history.terms), limits.QUOTES, "terms", "use fewer")
    for term in history.terms:
        if names_future(term):
            raise CurveError(f"{term} is a future, and no fixed tenor; leave it out with the option ignore")
    return quotes_at(history.terms, request, "history")


def rates_of(
    history: RateHistory, rows: slice, terms: QuotedInstruments, unit: str | None
) -> tuple[Array, str]:
    """The rates that the engine solves for, and how they were read."""
    if terms.convention.points != "discount":
        rates, used = history.rates(rows, unit)
        return rates, str(used)
    factors = history.numbers(rows)
    for row, column in np.argwhere((factors <= 0) | (factors > 3))[:1]:
        raise CurveError(f"{history.places[rows][row]}: {factors[row, column]:g} is no discount factor")
    return -np.log(factors) / terms.accrual, "discount factors"


def _matches(live: QuotedInstruments, terms: QuotedInstruments) -> dict[int, int]:
    """The history's column for each live quote that has one."""
    for first, second in np.argwhere(np.triu(_same_dates(terms, terms), 1))[:1]:
        labels = terms.quotes[first].label, terms.quotes[second].label
        raise CurveError("{} and {} are the same term; keep one".format(*labels))
    return {
        row: column
        for row, column in np.argwhere(_same_dates(live, terms)).tolist()
        if live.quotes[row].kind != "future"
        and (live.quotes[row].kind == "basis") == (terms.quotes[column].kind == "basis")
    }


def _same_dates(one: QuotedInstruments, other: QuotedInstruments) -> Array:
    return (np.abs(one.start[:, None] - other.start) < 0.5) & (np.abs(one.end[:, None] - other.end) < 0.5)


def _crowding(live: QuotedInstruments, others: Sequence[int], end: float) -> str:
    """Why live quotes that the history lacks leave no room for a filled term that ends then."""
    for row in others:
        quote, is_period = live.quotes[row], live.start[row] > live.convention.spot(live.today)
        if abs(live.end[row] - end) <= max(_NEAR_DAYS, _NEAR_SHARE * (end - live.today)):
            return f"the live quote {quote.label} ends at much the same time"
        if (is_period or quote.kind == "future") and live.start[row] <= end <= live.end[row]:
            return f"the live quote {quote.label} covers its end"
    return ""


@lru_cache(maxsize=16)
def _filling(history: RateHistory, calibration: Calibration, request: Request) -> _Filling:
    live, today, account = calibration.instruments, calibration.today, Account()
    quotes = quotes_of(history, request, account)
    if all(quote.kind == "basis" for quote in live.quotes):
        quotes = tuple(quote._replace(kind="basis") for quote in quotes)
    terms = replace(calibration.definition, quotes=quotes).instruments()
    count = int(history.days.searchsorted(today))
    rows = slice(max(count - learning.MOST_DAYS, 0), count)
    days = history.days[rows]
    _check_length(days, today)
    # The live quotes check this guess.
    is_percent = (np.abs(history.numbers(rows)) > LARGEST_DECIMAL).any()
    if request.options.units == "decimal" and not (is_percent or history.unit):
        history = replace(history, unit="decimal")
    rates, units = rates_of(
        history, rows, terms, "percent" if is_percent else request.options.units or "decimal"
    )
    last_row, moved = days[-1], ~repeated_days(rates)
    days, rates = days[moved], rates[moved]
    _check_length(days, today, "" if moved.all() else " on which its rates moved")
    is_frozen = frozen(rates)
    rates = np.where(is_frozen, np.nan, rates)
    for column in np.flatnonzero(is_frozen[-1]).tolist():
        since = iso(days[np.isfinite(rates[:, column])][-1])
        account.warn(
            quotes[column].label, f"it is stale: it has not moved since {since}, and counts as blank"
        )

    columns, can_lead = _matches(live, terms), learning.can_lead(rates)
    leaders = [row for row, column in columns.items() if can_lead[column]]
    if not leaders:
        raise CurveError(
            f"it has no recent rates for any live quote; its terms are {some_of(q.label for q in quotes)}"
        )
    others = [row for row in range(len(live.quotes)) if row not in leaders]
    leading, places = rates[:, [columns[row] for row in leaders]], [live.quotes[row].place for row in leaders]
    notes = [Note("History", f"{len(days)} days from {iso(days[0])} to {iso(days[-1])}; {units}")]
    notes += (
        Note(LEFT_OUT, note.text, f"history ({note.where})")
        for note in history.notes
        if note.item == COLUMN_SET_ASIDE
    )
    notes += (Note(WARNING, note.text, f"history ({note.where})") for note in account.notes())
    if others:
        labels = some_of(live.quotes[row].label for row in others)
        notes.append(
            Note(WARNING, f"it has few rates or none for {labels}, so no filled term follows them", "history")
        )

    spacing = max(float(np.median(np.diff(days))), 1.0)
    filled, offsets, marks = list[Filled](), dict[str, float](), dict[str, learning.Mark]()
    for column in sorted(set(range(len(quotes))) - set(columns.values())):
        quote, end = quotes[column], terms.end[column]
        if why := _crowding(live, others, end):
            notes.append(Note(LEFT_OUT, why, quote.place))
        elif mark := learning.learn(
            leading, rates[:, column], learning.interpolation(live.end[leaders] - today, end - today)
        ):
            error = mark.error * np.sqrt(_periods(days[mark.rows[-1]], spacing, calibration))
            filled.append(Filled(quote, tuple(zip(places, mark.weights.tolist(), strict=True)), float(error)))
            offsets[quote.place], marks[quote.label] = mark.offset, mark
            steps = doubts.of_steps(quote.label, (end - today) / YEAR, mark, days)
            notes += (Note(WARNING, text, "history") for text in steps)
        elif np.isfinite(rates[:, column]).any():
            notes.append(
                Note(
                    WARNING,
                    "it is not filled, as it has too few recent days with the live terms",
                    quote.place,
                )
            )
        else:
            notes.append(Note(LEFT_OUT, "it has no rates", quote.place))
    if not filled:
        notes.append(Note(WARNING, "it adds no term to the live quotes", "history"))
    notes += (Note(WARNING, text, "history") for text in doubts.of_days(marks, days, last_row, calibration))

    learned = Calibration(calibration.definition, calibration.method, calibration.meetings, tuple(filled))
    series = [each[np.isfinite(each)] for each in leading.T]
    return _Filling(
        calibration=learned,
        offsets=np.array([offsets.get(quote.place, 0.0) for quote in learned.whole.quotes]),
        notes=tuple(notes),
        leaders=np.array(leaders),
        last=np.array([each[-1] for each in series]),
        usual=np.array([doubts.usual_move(each) for each in series])
        * np.sqrt(_periods(days[-1], spacing, calibration)),
    )


def _check_length(days: Array, today: float, which: str = "") -> None:
    if len(days) <= learning.FEWEST_MOVES:
        raise CurveError(
            f"it has {len(days)} days{which} before the curve's date, {iso(today)}, which is too few to "
            f"learn from; give at least {learning.FEWEST_MOVES + 1}, and if you can {learning.ENOUGH_DAYS}"
        )
    if today - days[-1] > _DEAD_DAYS:
        raise CurveError(
            f"it ends on {iso(days[-1])}, over a year before the curve's date; bring it up to date"
        )


def _periods(since: float, spacing: float, calibration: Calibration) -> float:
    """How many of the history's steps, which are `spacing` days long, have passed. At least one."""
    return max(
        doubts.business_days(since, calibration) if spacing < 2 else (calibration.today - since) / spacing, 1
    )
