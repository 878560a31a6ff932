"""What floating rates have already been set."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.dates.daycounts import DAY_COUNTS
from curvecore.dates.serials import iso
from curvecore.instruments.convention import Convention
from curvecore.instruments.successors import FALLBACKS


@dataclass(frozen=True)
class Fixings:
    """Published rates, in date order. `others` are the related term rates that came in the same table."""

    days: tuple[int, ...] = ()
    rates: tuple[float, ...] = ()
    others: tuple[TenorFixings, ...] = ()

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        return np.array([*self.days, np.inf]), np.array([*self.rates, np.nan])

    def on(self, days: Array) -> Array:
        """NaN where there is none."""
        known, rates = self._table
        place = np.searchsorted(known, days)
        return np.where(known[place] == days, rates[place], np.nan)

    def recent(self, today: float, days: int) -> list[tuple[int, float]]:
        """Those of today and of so many days before it, oldest first."""
        chosen = slice(bisect_left(self.days, today - days), bisect_right(self.days, today))
        return list(zip(self.days[chosen], self.rates[chosen], strict=True))


NO_FIXINGS = Fixings()


class TenorFixings(NamedTuple):
    """One tenor of a family of term rates, with a week as a quarter of a month.

    `fault` says why it has no fixings, if they could not be read.
    """

    family: str
    months: float
    fixings: Fixings
    fault: str = ""


class EarlierCurve(Protocol):
    @property
    def history(self) -> FixingHistory: ...

    def y_on(self, days: Array) -> Array: ...


@dataclass(frozen=True)
class FixingHistory:
    """What one index has fixed at, up to `today`.

    On a curve that was rolled forward, the days in between have no published fixings, so they fix at the
    forwards of the `earlier` curve.
    """

    convention: Convention
    today: float
    fixings: Fixings = NO_FIXINGS
    earlier: EarlierCurve | None = None

    @property
    def published(self) -> FixingHistory:
        """The history before any roll."""
        return self if self.earlier is None else self.earlier.history.published

    def realised(
        self, start: Array, end: Array, place: Callable[[int], str], ignores_today: Array | bool = False
    ) -> tuple[Array, Array]:
        """The growth that each period has locked in, and the day from which the rest must be projected.

        Today's fixing is used if it was given, except on the periods that `ignores_today` marks.
        """
        overnight = self.convention.style == "overnight"
        if self.earlier is None:
            look_up = self._compounded if overnight else self._term
            return look_up(start, end, place, ignores_today)
        growth, resume = self.earlier.history.realised(start, end, place, ignores_today)
        if overnight:
            reached = np.minimum(np.maximum(resume, self.today), end)
        else:
            reached = np.where(self.convention.fixing_date(start) < self.today, end, resume)
        return growth * np.exp(self.earlier.y_on(reached) - self.earlier.y_on(resume)), reached

    def _missing(self, day: float, where: str) -> CurveError:
        name, last = self.convention.name, self.convention.last_fixing
        if name in FALLBACKS and 0 < last < day:
            return CurveError(
                f"{where}: {name} ceased after {iso(last)}, so it has no fixing for {iso(day)}; the coupon "
                f"pays {FALLBACKS[name]}, so use a {FALLBACKS[name].rate} curve, or a market that has one"
            )
        return CurveError(
            f"{where}: the {name} fixing for {iso(day)} is missing; "
            "give it in the table that the curve's fixings option names"
        )

    def _term(
        self, start: Array, end: Array, place: Callable[[int], str], ignores_today: Array | bool
    ) -> tuple[Array, Array]:
        day = self.convention.fixing_date(start)
        rate = self.fixings.on(np.floor(day + 1e-6))
        overdue = day < self.today - 1e-6
        for row in np.flatnonzero(overdue & np.isnan(rate))[:1]:
            raise self._missing(day[row], place(row))
        is_set = overdue | ((day <= self.today) & ~np.isnan(rate) & np.logical_not(ignores_today))
        years = DAY_COUNTS[self.convention.float_day_count](start, end)
        return np.where(is_set, 1 + rate * years, 1.0), np.where(is_set, end, start)

    def _compounded(
        self, start: Array, end: Array, place: Callable[[int], str], ignores_today: Array | bool
    ) -> tuple[Array, Array]:
        """Each fixing runs until the next. A period that starts on a holiday takes the fixing before it."""
        calendar, today = self.convention.fixing_days, int(self.today)
        has_today = not np.isnan(self.fixings.on(np.array(today)))
        known_until = calendar.following(today + (has_today & np.logical_not(ignores_today)))
        resume = np.minimum(np.maximum(start, known_until), end)
        begun = np.flatnonzero(resume > start)
        growth = np.ones(len(start))
        if not len(begun):
            return growth, resume

        since, until = start[begun].astype(np.intp), resume[begun].astype(np.intp)
        days = calendar.open_days[
            calendar.position(calendar.preceding(since.min())) : calendar.position(until.max()) + 1
        ]
        rates = self.fixings.on(days)
        first, last = np.searchsorted(days, since, "right") - 1, np.searchsorted(days, until) - 1
        gaps = np.flatnonzero(np.append(np.isnan(rates), True))
        next_gap = gaps[np.searchsorted(gaps, first)]
        for row in np.flatnonzero(next_gap <= last)[:1]:
            raise self._missing(days[next_gap[row]], place(begun[row]))

        years = DAY_COUNTS[self.convention.float_day_count]
        rates = np.nan_to_num(rates)
        # One running sum of log growth serves every period. Its first and last fixings may count only in
        # part.
        running = np.cumsum(np.append(0, np.log1p(rates[:-1] * years(days[:-1], days[1:]))))
        opening = np.log1p(rates[first] * years(since, np.minimum(days[first + 1], until)))
        closing = running[last] - running[first + 1] + np.log1p(rates[last] * years(days[last], until))
        growth[begun] = np.exp(opening + np.where(last > first, closing, 0.0))
        return growth, resume
