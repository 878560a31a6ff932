"""Overnight coupons that do not telescope: those with a lookback, a shift, a lockout or an average.

A plain coupon's growth is a ratio of two discount factors. These need every day's rate. So that a book still
has one row for each coupon, the days' contributions are listed once, in one running sum, and a coupon is the
difference of two of its entries. Only a coupon's irregular days, such as locked ones, get entries of their
own.

A spread s that compounds would give each trade its own sum. But with e a day's interest and u its length
over 1 + e, the day's log growth is ln(1 + e) + s·u − (s·u)²/2 + …, so all share one sum for each power of u.
"""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from typing import NamedTuple

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array, distinct, spread_out
from curvecore.instruments.fixings import FixingHistory
from curvecore.instruments.payments import Payments

# The series in s·u is cut off where its terms are below rounding. Five serve a spread of 2%.
_ROUNDING, _MOST_POWERS = 1e-17, 40


class _Entries(NamedTuple):
    """Each is the rate of the fixing day at position `fixing`, earned for `days` calendar days."""

    fixing: Array
    days: Array
    is_averaged: Array


class _Stretches(NamedTuple):
    """For each coupon, the entries from `first` up to `stop`."""

    first: Array
    stop: Array

    def sum(self, running: Array) -> Array:
        return running.take(self.stop, axis=-1) - running.take(self.first, axis=-1)

    def cover(self, weights: Array, count: int) -> Array:
        """For each of `count` entries, the total weight of the coupons that include it."""
        edges = np.bincount(self.first, weights, count + 1) - np.bincount(self.stop, weights, count + 1)
        return np.cumsum(edges[:-1])


class DailyCoupons:
    """The coupons of one index that are worked out day by day. With `until`, only their days before it count.

    `projected_days` are the days on which the methods need Y of the index's curve. Give `locate` their places
    in the Y that will be passed.
    """

    def __init__(
        self, coupons: Payments, history: FixingHistory, place: Callable[[int], str], until: float = np.inf
    ) -> None:
        calendar, rules = history.convention.fixing_days, coupons.index
        open_days = calendar.open_days
        lookback = rules.each([rule.lookback for rule in rules.values])
        is_shifted = rules.each([rule.observation_shift for rule in rules.values])
        self._is_averaged = rules.each([rule.averaging for rule in rules.values])

        def observed(days: Array) -> Array:
            days = days.astype(np.intp)
            return np.where(is_shifted, open_days[calendar.position(days) - lookback], days)

        # A shifted coupon is an unshifted one on an earlier period, whose rate is paid for the coupon's days.
        cut_short = np.minimum(coupons.end, until)
        start, end, whole_end = observed(coupons.start), observed(cut_short), observed(coupons.end)
        self._scale = (cut_short - coupons.start) / np.maximum(end - start, 1)
        # Spreads are held for one calendar day, so that the entries need no day count.
        self._days, self._one_day = (
            cut_short - coupons.start,
            coupons.float_accrual / (coupons.end - coupons.start),
        )
        self._own_spread, self._margin = (
            self._one_day * rules.each([getattr(rule, name) for rule in rules.values])
            for name in ("daily_spread", "margin")
        )
        self._compounds_spread = rules.each([rule.compound_spread for rule in rules.values])
        delay = np.where(is_shifted, 0, lookback)

        # These are positions among the fixing days. A start or end on a holiday makes a part of a day's rate.
        first, stop = calendar.position(start + 1) - 1, calendar.position(end)
        lockout = rules.each([rule.lockout for rule in rules.values])
        last_free = np.maximum(calendar.position(whole_end) - lockout - 1, first)
        first_whole = calendar.position(start)
        stop_whole = np.maximum(np.minimum(calendar.position(end + 1) - 1, last_free + 1), first_whole)

        regular, self._regular = _regular_entries(
            first_whole, stop_whole, delay, self._is_averaged, open_days
        )
        heads, tails = first_whole - first, np.maximum(stop - stop_whole, 0)
        limits.check((heads + tails).sum(), limits.PERIODS, "locked fixings")
        row, offset = spread_out(heads + tails)
        day = np.where(offset < heads[row], first[row], stop_whole[row] + offset - heads[row])
        irregular = _Entries(
            fixing=np.minimum(day, last_free[row]) - delay[row],
            days=np.minimum(open_days[day + 1], end[row]) - np.maximum(open_days[day], start[row]),
            is_averaged=self._is_averaged[row],
        )
        stops = len(regular.fixing) + np.cumsum(heads + tails)
        self._irregular = _Stretches(first=stops - heads - tails, stop=stops)
        entries = _Entries._make(map(np.concatenate, zip(regular, irregular, strict=True)))

        fixings, self._fixing_of = distinct(entries.fixing)
        since, to = open_days[fixings], open_days[fixings + 1]
        self._share = entries.days / (to - since)[self._fixing_of]
        self._is_averaged_entry, self._entry_days = entries.is_averaged, entries.days
        self._set_spreads(0.0)

        def first_to_need(fixing: int) -> str:
            reaches = (first - delay <= fixing) & (fixing <= np.minimum(stop - 1, last_free) - delay)
            return place(coupons.owner[reaches.argmax()])

        self._realised, resume = np.ones(len(fixings)), since.astype(float)
        is_used = np.bincount(self._fixing_of, self._cover(np.ones(len(start))), len(fixings)) > 0
        past = np.flatnonzero(is_used & (since <= history.today))
        self._realised[past], resume[past] = history.realised(
            since[past], to[past], lambda i: first_to_need(fixings[past[i]])
        )
        is_projected = is_used & (resume < to)
        self.projected_days = np.where(is_projected, [resume, to], history.today).ravel()
        self.locate(np.zeros(len(self.projected_days), dtype=np.intp))

    def locate(self, points: Array) -> None:
        self._start_points, self._end_points = points.reshape(2, -1)

    def with_spreads(self, spread: Array) -> DailyCoupons:
        """A copy whose coupons have these spreads."""
        coupons = copy(self)
        coupons._set_spreads(spread)
        return coupons

    def _set_spreads(self, spread: Array | float) -> None:
        """A coupon's row pays its trade's spread as simple interest, so that much is taken off here."""
        own = spread * self._one_day * self._compounds_spread
        self._spread = np.where(self._is_averaged, 0.0, self._own_spread + own)
        self._simple = self._days * (self._margin + self._own_spread * self._is_averaged - own)
        largest = np.abs(self._spread).max() * self._entry_days.max(initial=0)
        self._powers = range(1, 1 + sum(largest**k > _ROUNDING for k in range(1, _MOST_POWERS)))

    def excess(self, y: Array) -> Array:
        """Each coupon's interest on one unit. `y` may have a row for each of many curves."""
        earned = self._daily_excess(y).take(self._fixing_of, axis=-1) * self._share
        sums = self._sums(np.where(self._is_averaged_entry, earned, np.log1p(earned)))
        for k in self._powers:
            sums -= (-self._spread) ** k / k * self._sums((self._entry_days / (1 + earned)) ** k)
        return self._scale * np.where(self._is_averaged, sums, np.expm1(sums)) + self._simple

    def known_excess(self) -> Array:
        """`excess`, for coupons all of whose rates are fixed."""
        return self.excess(np.zeros(1))

    def linearised(self, y: Array) -> DailySlopes:
        daily = self._daily_excess(y).take(self._fixing_of)
        growth = 1 + daily * self._share
        by_entry = (1 + daily) * self._share / np.where(self._is_averaged_entry, 1.0, growth)
        by_sum = self._scale + np.where(self._is_averaged, 0.0, self.excess(y) - self._simple)
        series = [
            (by_sum * (-self._spread) ** k, by_entry * (self._entry_days / growth) ** k)
            for k in (0, *self._powers)
        ]

        def along(y_move: Array) -> Array:
            moves = (y_move.take(self._end_points) - y_move.take(self._start_points)).take(self._fixing_of)
            return np.sum([coupon * self._sums(entry * moves) for coupon, entry in series], axis=0)

        def pull(weights: Array) -> Array:
            by_entry = np.sum([entry * self._cover(weights * coupon) for coupon, entry in series], axis=0)
            by_fixing = np.bincount(self._fixing_of, by_entry, len(self._realised))
            return np.bincount(self._end_points, by_fixing, len(y)) - np.bincount(
                self._start_points, by_fixing, len(y)
            )

        return DailySlopes(along=along, pull=pull)

    @property
    def size(self) -> int:
        return len(self._share)

    def _daily_excess(self, y: Array) -> Array:
        projected = np.expm1(y.take(self._end_points, axis=-1) - y.take(self._start_points, axis=-1))
        return self._realised * projected + (self._realised - 1)

    def _sums(self, by_entry: Array) -> Array:
        running = np.zeros((*by_entry.shape[:-1], self.size + 1))
        np.cumsum(by_entry, axis=-1, out=running[..., 1:])
        return self._regular.sum(running) + self._irregular.sum(running)

    def _cover(self, weights: Array) -> Array:
        return self._regular.cover(weights, self.size) + self._irregular.cover(weights, self.size)


class DailySlopes(NamedTuple):
    """The derivative of the coupons' excess by Y, which is too large to hold as a matrix.

    `along` gives each coupon's change for a move of Y. `pull` gives the derivative by Y of a weighted sum of
    them.
    """

    along: Callable[[Array], Array]
    pull: Callable[[Array], Array]


def _regular_entries(
    first: Array, stop: Array, delay: Array, is_averaged: Array, open_days: Array
) -> tuple[_Entries, _Stretches]:
    """One run of days for each way of observing, from its earliest coupon to its latest."""
    runs, offsets, count = [], np.empty(len(first), dtype=np.intp), 0
    ways = 2 * delay + is_averaged
    for way in np.flatnonzero(np.bincount(ways)).tolist():
        rows, (own_delay, averages) = ways == way, divmod(way, 2)
        days = np.arange(first[rows].min(), stop[rows].max())
        runs.append(
            _Entries(
                fixing=days - own_delay,
                days=open_days[days + 1] - open_days[days],
                is_averaged=np.full(len(days), bool(averages)),
            )
        )
        offsets[rows] = count - first[rows].min()
        count += len(days)
    entries = _Entries._make(map(np.concatenate, zip(*runs, strict=True)))
    return entries, _Stretches(first=first + offsets, stop=stop + offsets)
