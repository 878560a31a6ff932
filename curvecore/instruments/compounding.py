"""Coupons that are made of several term rates.

Such a coupon's row is followed by a RESET row for each rate. With a for the index's interest in a sub-period
and b for the spread's, the coupon is, as in the ISDA definitions,

    straight            Π(1 + a + b) − 1
    flat                Π(1 + a) − 1 + Σ b·Π(1 + each later a)
    spread exclusive    Π(1 + a) − 1 + Σ b

Resets with the same start are the two tenors of an interpolated stub, and their interest adds up.
"""

from __future__ import annotations

from copy import copy

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.instruments.payments import FLAT, RESET, STRAIGHT, Payments


class CompoundedCoupons:
    """`rows` are the coupons' places among the payments, and `resets` those of their rates.

    The methods take each reset's `earned`, its growth less one, which may have a row for each of many
    curves. They leave out Σ b, which the coupon's own row pays as it would any spread.
    """

    def __init__(self, payments: Payments) -> None:
        self.resets = resets = np.flatnonzero(payments.settlement == RESET)
        opens_coupon = np.diff(resets, prepend=-2) > 1
        opens_period = opens_coupon | (np.diff(payments.start[resets], prepend=0) != 0)
        self.rows = resets[opens_coupon] - 1
        self.coupon_of = np.cumsum(opens_coupon) - 1
        self._period_of, self._first_resets = np.cumsum(opens_period) - 1, np.flatnonzero(opens_period)
        self._coupon, self._firsts = self.coupon_of[opens_period], np.flatnonzero(opens_coupon[opens_period])
        self._lasts = np.append(self._firsts[1:], len(self._coupon)) - 1

        ends = np.roll(payments.start[resets[opens_period]], -1)
        ends[self._lasts] = payments.end[self.rows]
        # An interpolated stub's rates run to their own tenors, but are paid until this day.
        self.paid_until = ends[self._period_of]
        self._weight = np.abs(payments.weight[resets])
        self._years = self._weight * payments.float_accrual[resets]
        methods = payments.index.take(self.rows)
        self._is_flat, self._is_straight = (
            methods.each([each.compounding == method for each in methods.values])[self._coupon]
            for method in (FLAT, STRAIGHT)
        )
        self._spread = np.zeros(len(self.rows))

    def with_spreads(self, spread: Array) -> CompoundedCoupons:
        """A copy whose coupons have these spreads."""
        coupons = copy(self)
        coupons._spread = spread
        return coupons

    def excess(self, earned: Array, elapsed: Array | float = 1.0) -> Array:
        """Each coupon's interest on one unit. `elapsed` is the share of each reset's spread that counts."""
        margin = self._margin(elapsed)
        logs, total = self._logs(earned, margin)
        on_margin = -margin * self._is_straight
        if (margin * self._is_flat).any():
            on_margin = on_margin + margin * self._is_flat * np.expm1(self._later(logs))
        return np.expm1(total) + np.add.reduceat(on_margin, self._firsts, axis=-1)

    def slopes(self, earned: Array) -> Array:
        """For each reset, the derivative of its coupon's excess by its `earned`."""
        margin = self._margin(1.0)
        logs, total = self._logs(earned, margin)
        grown = margin * self._is_flat * np.exp(self._later(logs))
        before = np.cumsum(grown) - grown
        before -= before[self._firsts][self._coupon]
        by_period = (np.exp(total)[self._coupon] + before) * np.exp(-logs)
        return self._weight * by_period[self._period_of]

    def _margin(self, elapsed: Array | float) -> Array:
        return self._spread[self._coupon] * np.add.reduceat(self._years * elapsed, self._first_resets)

    def _logs(self, earned: Array, margin: Array) -> tuple[Array, Array]:
        """The log of each sub-period's growth, and of each coupon's."""
        interest = np.add.reduceat(self._weight * earned, self._first_resets, axis=-1)
        logs = np.log1p(interest + margin * self._is_straight)
        return logs, np.add.reduceat(logs, self._firsts, axis=-1)

    def _later(self, logs: Array) -> Array:
        running = np.cumsum(logs, axis=-1)
        return running.take(self._lasts[self._coupon], axis=-1) - running
