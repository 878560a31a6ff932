"""Notionals and fixed rates that change during a trade's life, as a value for each of its payments."""

from __future__ import annotations

from collections.abc import Callable
from itertools import chain
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array, spread_out
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.dates.serials import iso
from curvecore.instruments.payments import PAID, PRINCIPAL, RESET, Payments

# A step that is dated within this many days of a period's start is meant for it: one of the two was rolled.
_SAME_DATE = 7
# A trade and a day are sorted as the one number trade·_SPAN + day.
_SPAN = 2.0**18


class Steps(NamedTuple):
    """Each value holds from its day. With no days, there is one value for each period."""

    values: tuple[float, ...]
    days: tuple[int, ...] = ()


class Amortisation(NamedTuple):
    """`rule` is linear or annuity. `final` is the share of the notional that is left to repay at the end."""

    rule: str
    final: float = 0.0


class _Changes(NamedTuple):
    """From the period that starts on `day`, the trade `owner` takes `value`."""

    owner: Array
    day: Array
    value: Array


class _Leg(NamedTuple):
    """One leg of every trade: its periods, and by trade their count and the position of the first."""

    start: Array
    years: Array
    counts: Array
    firsts: Array

    @classmethod
    def of(cls, payments: Payments, has_leg: Array, years: Array, trade_count: int) -> _Leg:
        counts = np.bincount(payments.owner[has_leg], minlength=trade_count)
        return cls(
            start=payments.start[has_leg],
            years=years[has_leg],
            counts=counts,
            firsts=np.cumsum(counts) - counts,
        )

    def periods_of(self, trades: Array) -> tuple[Array, Array]:
        """For each period of these trades: its trade, and its position in the leg."""
        which, number = spread_out(self.counts[trades])
        return trades[which], self.firsts[trades[which]] + number


class Periods:
    """The whole schedules of a book, past periods included, against which steps are laid out.

    A trade's fixed leg is the one that pays its rate, if only as a spread, and its floating leg is the other.
    It may lack either. Every row takes the value that holds at its start, as principal does.
    """

    def __init__(self, payments: Payments, end: Array, today: float, place: Callable[[int], str]) -> None:
        self._payments, self._end, self._today, self._place = payments, end, today, place
        self._fixed = _Leg.of(payments, payments.accrual != 0, payments.accrual, len(end))
        self._is_floating = (payments.float_accrual != 0) & (payments.settlement != RESET)
        self._is_floating &= ~payments.rate_is_spread
        self._floating = _Leg.of(payments, self._is_floating, payments.float_accrual, len(end))
        self._has_principal = self._trades_with(payments.settlement == PRINCIPAL)

    def _trades_with(self, rows: Array) -> Array:
        return np.bincount(self._payments.owner[rows], minlength=len(self._end)) > 0

    def stepped(
        self, column: Categorical[Steps | None], first: Array, name: str, *, fixed_only: bool = False
    ) -> Array:
        """Each payment's value. `first` holds before a trade's first step, and is NaN if nothing does."""
        has_steps = column.each([steps is not None for steps in column.values])
        for trade in np.flatnonzero(has_steps & ~self._trades_with(self._is_coupon(fixed_only)))[:1]:
            raise CurveError(
                f"{self._place(trade)}, {name}: it has no {'fixed ' * fixed_only}coupons to change"
            )
        is_dated = column.each([bool(steps and steps.days) for steps in column.values])
        parts = [
            self._dated(column, np.flatnonzero(is_dated), name, fixed_only),
            *self._listed(column, np.flatnonzero(has_steps & ~is_dated), name, fixed_only),
        ]
        values, owner = self._applied(parts, first), self._payments.owner
        is_needed = has_steps[owner] & self._is_coupon(fixed_only) & (self._payments.pay > self._today)
        for row in np.flatnonzero(is_needed & np.isnan(values))[:1]:
            raise CurveError(
                f"{self._place(owner[row])}, {name}: it has no value for the period from "
                f"{iso(self._payments.start[row])}; add one for that date"
            )
        return values

    def amortised(self, column: Categorical[Amortisation | None], rate: Array) -> Array:
        """Each payment's share of the first notional. Repayments fall on the dates of the slower leg."""
        rule = column.each([each.rule if each else "" for each in column.values])
        final = column.each([each.final if each else 1.0 for each in column.values])
        fixed, floating = self._fixed.counts, self._floating.counts
        floats = (fixed == 0) | (self._has_principal & self._trades_with(self._payments.rate_is_spread))
        for trade in np.flatnonzero((rule == "annuity") & (np.isnan(rate) | floats))[:1]:
            raise CurveError(
                f"{self._place(trade)}, Amortisation: an annuity needs one fixed Rate; "
                "give that, or a Notional schedule"
            )
        by_fixed = (floating == 0) | ((fixed > 0) & (fixed <= floating))
        parts = []
        for leg, is_slower in ((self._fixed, by_fixed), (self._floating, ~by_fixed)):
            trades = np.flatnonzero((rule != "") & is_slower)
            owner, period = leg.periods_of(trades)
            # Linear repayments are an annuity's at a rate of zero.
            growth = 1 + np.where(rule == "annuity", rate, 0.0)[owner] * leg.years[period]
            shares = _annuity_balances(growth, leg.counts[trades], final[owner])
            parts.append(_Changes(owner=owner, day=leg.start[period], value=shares))
        return self._applied(parts, np.ones(len(rule)))

    def check_principal(self, notional: Array, is_stepped: Array) -> None:
        """What changes hands must follow each change of the notional, on the same day in both legs."""
        payments, owner = self._payments, self._payments.owner
        is_lump = (payments.start == payments.end) & (payments.settlement == PAID)
        for trade in np.flatnonzero(is_stepped & self._trades_with(is_lump))[:1]:
            raise CurveError(f"{self._place(trade)}: it is paid in one sum, so its notional cannot change")
        rows = np.flatnonzero(self._is_coupon(False) & (is_stepped & self._has_principal)[owner])
        rows = rows[np.lexsort((payments.start[rows], owner[rows]))]
        start, end = (owner[rows] * _SPAN + days[rows] for days in (payments.start, payments.end))
        reached = np.maximum.accumulate(end)
        is_inside = (np.abs(np.diff(notional[rows])) > 0) & (start[1:] < reached[:-1])
        for row in rows[1:][is_inside & (reached[:-1] - owner[rows[1:]] * _SPAN > self._today)][:1]:
            raise CurveError(
                f"{self._place(owner[row])}: its notional changes on {iso(payments.start[row])}, inside a "
                "period of its other leg; change it only on dates when both legs pay"
            )

    def _is_coupon(self, fixed_only: bool) -> Array:
        return (self._payments.accrual != 0) | (self._is_floating & (not fixed_only))

    def _applied(self, parts: list[_Changes], first: Array) -> Array:
        changes = _Changes._make(map(np.concatenate, zip(*parts, strict=True)))
        owner, keys = self._payments.owner, changes.owner * _SPAN + changes.day
        order = np.argsort(keys, kind="stable")
        latest = np.append(order, -1)[
            np.searchsorted(keys[order], owner * _SPAN + self._payments.start + 1e-3) - 1
        ]
        is_own = np.append(changes.owner, -1)[latest] == owner
        return np.where(is_own, np.append(changes.value, np.nan)[latest], first[owner])

    def _listed(
        self, column: Categorical[Steps | None], trades: Array, name: str, fixed_only: bool
    ) -> list[_Changes]:
        """One value for each period of the fixed leg or, failing that, of the floating leg."""
        lengths = column.each([len(steps.values) if steps else 0 for steps in column.values])[trades]
        fixed, floating = self._fixed.counts[trades], self._floating.counts[trades]
        by_floating = (lengths != fixed) & (lengths == floating) & (not fixed_only)
        for i in np.flatnonzero((lengths != fixed) & ~by_floating)[:1]:
            start = iso(self._payments.start[np.searchsorted(self._payments.owner, trades[i])])
            has_both = fixed[i] > 0 and floating[i] not in (0, fixed[i]) and not fixed_only
            count = f"{fixed[i]} fixed and {floating[i]} floating" if has_both else fixed[i] or floating[i]
            raise CurveError(
                f"{self._place(trades[i])}, {name}: it has {lengths[i]} values, but from {start} to "
                f"{iso(self._end[trades[i]])} the trade has {count} periods; give one for each, or "
                "put a date before each value"
            )
        parts = []
        for leg, own in ((self._fixed, trades[~by_floating]), (self._floating, trades[by_floating])):
            owner, period = leg.periods_of(own)
            parts.append(_Changes(owner=owner, day=leg.start[period], value=_flat(column, own, "values")))
        return parts

    def _dated(
        self, column: Categorical[Steps | None], trades: Array, name: str, fixed_only: bool
    ) -> _Changes:
        """Each date is moved to the start of the period that it stands for."""
        lengths = column.each([len(steps.days) if steps else 0 for steps in column.values])
        owner, day = np.repeat(trades, lengths[trades]), _flat(column, trades, "days")
        payments = self._payments
        is_coupon = self._is_coupon(fixed_only)
        coupons = payments.owner[is_coupon] * _SPAN
        edges = np.unique(
            np.concatenate([coupons + payments.start[is_coupon], coupons + payments.end[is_coupon]])
        )
        edges = np.concatenate([[-np.inf], edges, [np.inf]])
        after = np.searchsorted(edges, owner * _SPAN + day)
        earlier, later = edges[after - 1] - owner * _SPAN, edges[after] - owner * _SPAN
        nearest = np.where(day - earlier < later - day, earlier, later)
        fits, is_before_start, is_after_end = np.abs(nearest - day) <= _SAME_DATE, earlier < 0, later >= _SPAN
        # A step inside a period that has ended has done all that it will do.
        for i in np.flatnonzero(~fits & ~is_before_start & (later > self._today))[:1]:
            problem = (
                f"is after the trade's end, {iso(earlier[i])}"
                if is_after_end[i]
                else f"is inside the period from {iso(earlier[i])} to {iso(later[i])}; use one of those"
            )
            raise CurveError(f"{self._place(owner[i])}, {name}: {iso(day[i])} {problem}")
        value = _flat(column, trades, "values")
        # A last row may close the schedule with a zero, or repeat the value before it.
        is_new = (value != 0) & (
            (value != np.roll(value, 1)) | (owner != np.roll(owner, 1)) | (len(value) == 1)
        )
        for i in np.flatnonzero(
            fits & is_new & (nearest >= self._end[owner] - 1e-3) & (nearest > self._today)
        )[:1]:
            raise CurveError(
                f"{self._place(owner[i])}, {name}: {iso(day[i])} is the trade's end, so its value would "
                "never "
                "hold; date each value at the start of its period"
            )
        return _Changes(owner=owner, day=np.where(fits, nearest, day), value=value)


def _flat(column: Categorical[Steps | None], trades: Array, field: str) -> Array:
    """One field of these trades' steps, end to end."""
    lists = (getattr(column.values[code], field) for code in column.codes[trades].tolist())
    return np.fromiter(chain.from_iterable(lists), float)


def _annuity_balances(growth: Array, counts: Array, final: Array) -> Array:
    """The balance in each period of loans of one unit, whose interest and repayment add up to a level sum.

    `growth` is one plus each period's interest, and `counts` the periods of each loan.
    """
    loan, number = spread_out(counts)
    first = np.arange(len(loan)) - number
    last = first + counts[loan] - 1

    def so_far(values: Array) -> Array:
        running = np.cumsum(values)
        return running - (running - values)[first]

    discount = np.exp(-so_far(np.log(growth)))
    annuity = so_far(discount)
    level = (1 - final * discount[last]) / annuity[last]
    return (1 - level * (annuity - discount)) / (discount * growth)
