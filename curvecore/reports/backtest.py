"""How well each way of marking would have priced the terms that are not live, on each day of a history."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import BP, Array
from curvecore.basics.cells import Cell, Many, Single, Tabular
from curvecore.basics.errors import CurveError, SolveError, located, some_of, squash
from curvecore.curves import learning
from curvecore.curves.bootstrap.calibration import Calibration, CurveDefinition
from curvecore.curves.curve import Curve
from curvecore.curves.quoted import QuotedInstruments
from curvecore.instruments.convention import Convention
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.deals import Quote
from curvecore.instruments.fixings import FixingHistory
from curvecore.interpolation.methods import METHODS, Method
from curvecore.reading.account import Account
from curvecore.reading.building import convention_name
from curvecore.reading.cells.labels import tenors_within
from curvecore.reading.cells.values import Plain, is_numeric, read_text, shown, unreadable
from curvecore.reading.data.dated import DatedTable
from curvecore.reading.data.history import read_rate_history
from curvecore.reading.data.soundness import frozen, repeated_days
from curvecore.reading.filling import quotes_of, rates_of
from curvecore.reading.layout.series import TREASURY, series_of
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.options import read_table_options
from curvecore.reading.parents import market_of_quotes
from curvecore.reading.quotes.sections import Request
from curvecore.reading.quotes.table import quotes_at
from curvecore.reports.arguments import listed, single
from curvecore.reports.quality import FITS, USUAL_METHODS
from curvecore.reports.report import Report

LEARNED, LAST_DAY, BASELINE, OUTSIDE = "learned", "last_day", "baseline", "learned_outside"
_BASELINE_MOVES = 250
_USUAL = ("monotone_convex", "natural_cubic", "quartic", LAST_DAY, OUTSIDE)


def _definition(quotes: Sequence[Quote], convention: Convention, day: float) -> CurveDefinition:
    history = FixingHistory(convention=convention, today=day)
    return CurveDefinition(
        quotes=tuple(quotes), market=market_of_quotes(convention.name, history, None, None)
    )


def _ways(methods: Many) -> list[str]:
    """`learned` follows the ways that it is compared with."""
    groups = {squash(name): [name] for name in (LEARNED, LAST_DAY, BASELINE, OUTSIDE)}
    groups["all"] = [*USUAL_METHODS, LAST_DAY, BASELINE, OUTSIDE]
    groups["fits"] = FITS
    with located("methods"):
        texts = [read_text(cell, "a method") for cell in listed(methods)] or _USUAL
        names = [name for text in texts for name in groups.get(squash(text)) or [METHODS.name(text)]]
    return sorted(dict.fromkeys([*names, LEARNED]), key=lambda name: (name == OUTSIDE, name == LEARNED))


def _terms(given: Many) -> list[Plain]:
    """Spaces may part them too."""
    cells = listed(given)
    text = cells[0] if len(cells) == 1 and type(cells[0]) is str else ""
    tenors, rest = tenors_within(text)
    return list(tenors) if " " in text and len(tenors) > 1 and not rest else cells


def _columns(name: str, cells: Sequence[Plain], terms: QuotedInstruments, request: Request) -> list[int]:
    """The history's columns for these terms, in order of time."""
    with located(name):
        limits.check(len(cells), limits.QUOTES, "terms", "use fewer")
        for cell in cells:
            if not (series_of(cell) or is_numeric(cell)):
                raise unreadable(cell, "a term of the history, such as 5Y")
        named = [series.term if (series := series_of(cell)) else cell for cell in cells]
        wanted = _definition(quotes_at(named, request, name), terms.convention, terms.today).instruments()
        found = set()
        for cell, start, end in zip(cells, wanted.start, wanted.end, strict=True):
            same = np.flatnonzero(np.abs(terms.start - start) + np.abs(terms.end - end) < 0.5)
            if not len(same):
                labels = some_of(quote.label for quote in terms.quotes)
                raise CurveError(f"the history has no {shown(cell)}; its terms are {labels}")
            found.add(int(same[0]))
    return sorted(found, key=terms.end.__getitem__)


def _from_history(
    past: Array, today: Array, times: Array, live: list[int], scored: list[int], ways: Sequence[str]
) -> dict[str, Array]:
    """The scored terms' marks, with NaN for one that cannot be learned."""
    marks = {name: np.full(len(scored), np.nan) for name in (LEARNED, LAST_DAY, BASELINE)}
    can_lead = learning.can_lead(past)
    leaders = [column for column in live if can_lead[column]]
    for i, column in enumerate(scored if leaders else ()):
        prior = learning.interpolation(times[leaders], times[column])
        if mark := learning.learn(past[:, leaders], past[:, column], prior):
            last = past[mark.rows[-1]]
            marks[LEARNED][i] = mark.offset + mark.weights @ today[leaders]
            marks[LAST_DAY][i] = last[column] + prior @ (today - last)[leaders]
            if BASELINE in ways:
                moves = np.diff(past[mark.rows[-1 - _BASELINE_MOVES :]], axis=0)
                slopes = np.linalg.lstsq(moves[:, leaders], moves[:, column], rcond=None)[0]
                marks[BASELINE][i] = last[column] + slopes @ (today - last)[leaders]
    return marks


def _interpolated(
    live: CurveDefinition, instruments: QuotedInstruments, rates: Array, methods: Sequence[str]
) -> Iterator[tuple[str, Array]]:
    """The instruments' rates on a curve of the live quotes alone, for each method that finds one."""
    (days,) = instruments.kernel.days.values()
    for name in methods:
        with suppress(SolveError):
            calibration = Calibration(live, Method(name))
            curve = Curve(name=name, calibration=calibration, rates=rates[calibration.order]).solved()
            yield name, instruments.rates_on(curve.y_on(days))


def backtest(
    table: DatedTable | Tabular,
    live: Many,
    methods: Many = None,
    convention: Single = None,
    terms: Many = None,
    options: Tabular = None,
) -> Report:
    named, ways, reading = single("convention", convention), _ways(methods), read_table_options(options)
    if isinstance(table, DatedTable) and reading != TableOptions():
        raise CurveError("options: the history is a handle; give these to its CURVE_DATA")
    rules = CONVENTIONS[convention_name(named)]
    with located("history"):
        history = read_rate_history(table, reading, rules)
        if named is None and history.title.text == TREASURY:
            named, rules = "UST-PAR", CONVENTIONS["UST-PAR"]
        days = history.days
        request = Request(
            rules, named is not None, day=float(days[-1]), today=float(days[-1]), options=reading
        )
        quotes = quotes_of(history, request, Account())
        instruments = _definition(quotes, rules, float(days[-1])).instruments()
        if len(days) <= learning.ENOUGH_DAYS:
            raise CurveError(
                f"it has {len(days)} days, and the test starts after {learning.ENOUGH_DAYS}; give more"
            )
        rows = slice(max(len(days) - limits.BACKTEST_DAYS - learning.MOST_DAYS, 0), len(days))
        rates = rates_of(history, rows, instruments, None)[0]
        # Rates that were copied down would be marked without error.
        moved = ~repeated_days(rates)
        rates, days = np.where(frozen(rates[moved]), np.nan, rates[moved]), days[rows][moved]
    if not _terms(live):
        raise CurveError("live: it is blank; give the terms that are quoted all day, such as 2Y, 5Y, 10Y")
    leaders = _columns("live", _terms(live), instruments, request)
    chosen = (
        _columns("terms", cells, instruments, request) if (cells := _terms(terms)) else range(len(quotes))
    )
    scored = [column for column in chosen if column not in leaders]
    if not scored:
        raise CurveError("live: every term is live, which leaves none to mark")

    # No method claims to extrapolate, so by default the terms outside the live ones are scored apart.
    ends = instruments.end
    is_outside = (ends[scored] < ends[leaders[0]]) | (ends[scored] > ends[leaders[-1]])
    is_outside &= not (cells or is_outside.all())
    errors = {name: list[Array]() for name in ways if name != OUTSIDE or is_outside.any()}
    curves = [name for name in ways if name in METHODS]
    for row in range(max(learning.ENOUGH_DAYS, len(days) - limits.BACKTEST_DAYS), len(days)):
        today, every = rates[row], _definition(quotes, rules, float(days[row]))
        terms_today = every.instruments()
        times = terms_today.end - days[row]
        marks = _from_history(
            rates[max(row - learning.MOST_DAYS, 0) : row], today, times, leaders, scored, ways
        )
        # Every way is judged on the same days and terms.
        counts = np.isfinite(marks[LEARNED] + today[scored])
        if not (counts.any() and np.isfinite(today[leaders]).all()):
            continue
        if curves:
            own = replace(every, quotes=tuple(quotes[i] for i in leaders))
            found = _interpolated(own, terms_today, today[leaders], curves)
            marks.update((name, implied[scored]) for name, implied in found)
        marks[OUTSIDE] = marks[LEARNED]
        for name in errors.keys() & marks.keys():
            if (own_terms := counts & (is_outside == (name == OUTSIDE))).any():
                errors[name].append((marks[name] - today[scored])[own_terms] / BP)
    if not errors[LEARNED]:
        raise CurveError(
            f"history: no day after the first {learning.ENOUGH_DAYS} has every live term and another"
        )
    return Report.of_rows(
        ["Method", "RMS (bp)", "Max (bp)", "Days"],
        ([name, *_score(errors[name])] for name in errors),
    )


def _score(by_day: list[Array]) -> list[Cell]:
    misses = np.abs(np.concatenate(by_day)) if by_day else np.array([np.nan])
    return [float(np.sqrt(np.mean(misses**2))), float(misses.max()), len(by_day)]
