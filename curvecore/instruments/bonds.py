"""Bonds as their buyer sees them at settlement: accrued interest, price and street yield."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from curvecore.basics.arrays import Array, Groups, spread_out
from curvecore.dates.daycounts import DAY_COUNTS, ICMA, coupon_years, thirty_us
from curvecore.dates.schedules import MONTH_END
from curvecore.dates.serials import MONTH_LENGTH, MONTH_START, YEAR, day_of_month, month_end
from curvecore.instruments.convention import Convention
from curvecore.instruments.deal_dates import require
from curvecore.instruments.payments import Payments, Schedule, make_payments, one_period_each, stack


def elapsed_share(rows: Payments, day: Array | float, day_count: str) -> Array:
    """How much of each period's interest has accrued by `day`."""
    reached = np.clip(day, rows.start, rows.end)
    years = DAY_COUNTS[day_count if day_count.startswith(("30", "ACT/ACT ISDA")) else "ACT/365F"]
    whole = years(rows.start, rows.end)
    return years(rows.start, reached) / np.where(whole > 0, whole, 1.0)


def accrued_years(rows: Payments, day: Array | float, convention: Convention, schedule: Schedule) -> Array:
    """The part of each row's fixed `accrual` that has been earned by `day`."""
    reached = np.clip(day, rows.start, rows.end)
    if convention.equal_coupons:
        years = DAY_COUNTS[convention.fixed_day_count](rows.start, reached)
        if convention.fixed_day_count == "30/360":
            maturity = schedule.end[rows.owner].astype(np.intp)
            years = np.where(maturity == month_end(maturity), thirty_us(rows.start, reached), years)
        return np.minimum(years, rows.accrual)
    years = rows.accrual * elapsed_share(rows, day, convention.fixed_day_count)
    months = convention.fixed_frequency
    is_long = rows.accrual > months / 12 + 1e-9
    if convention.style == "bond" and convention.fixed_day_count == ICMA and is_long.any():
        # A long coupon spans two notional periods, whose days are not worth the same.
        ends = schedule.start if convention.stub.endswith("back") else schedule.end
        anchor, start, until = (
            days[is_long].astype(np.intp) for days in (ends[rows.owner], rows.start, reached)
        )
        roll_day = np.where(
            convention.end_of_month & (anchor == month_end(anchor)), MONTH_END, day_of_month(anchor)
        )
        years[is_long] = coupon_years(start, until, months, anchor, roll_day)
    return years


def _japanese_years(settlement: Array, maturity: Array) -> Array:
    """From a year on, the Tokyo market does not count 29 February."""
    leap_days = MONTH_START[:-1][MONTH_LENGTH == 29] + 28
    leaps = np.searchsorted(leap_days, maturity, "right") - np.searchsorted(leap_days, settlement, "right")
    days = maturity - settlement
    return np.where(days - leaps >= 365, days - leaps, days) / YEAR


class Bonds:
    """Bonds that settle on `settlement`, by default at spot or on a later issue date.

    Prices are per unit of face value. Prices and yields may have a row for each of many curves.
    """

    def __init__(
        self,
        schedule: Schedule,
        coupon: Array,
        today: float,
        convention: Convention,
        place: Callable[[int], str],
        settlement: Array | None = None,
    ) -> None:
        count = len(coupon)
        self.settlement = (
            np.maximum(schedule.start, convention.spot(today)) if settlement is None else settlement
        )
        require(schedule.end > self.settlement, place, "it matures by the settlement date; remove it")
        rows = schedule.payments.where(schedule.payments.end > self.settlement[schedule.payments.owner])
        settles = self.settlement[rows.owner]
        earned = accrued_years(rows, settles, convention, schedule)
        is_coupon = rows.accrual > 0
        # A gilt that trades ex-dividend leaves its next coupon with the seller.
        with_seller = np.zeros(len(settles), dtype=bool)
        if convention.ex_dividend:
            last_with = convention.business_days.advance(rows.end.astype(np.intp), -convention.ex_dividend)
            with_seller = is_coupon & (settles > last_with)

        self._owner, self._groups = rows.owner, Groups(rows.owner, count)
        interest = coupon[rows.owner] * rows.accrual
        self.accrued = self._groups.sum(coupon[rows.owner] * earned - interest * with_seller)
        self._amount = interest * ~with_seller - rows.cash
        # Street yields count coupon periods and ignore the days by which payments are rolled.
        to_run = rows.accrual - earned
        running = np.cumsum(to_run)
        sizes = np.bincount(rows.owner, minlength=count)
        self._years = running - (running - to_run)[np.arange(len(running)) - spread_out(sizes)[1]]
        self._period = np.full(
            count, 1.0 if convention.yield_rule == "annual" else convention.fixed_frequency / 12
        )
        self._coupon = coupon
        self._simple_years = (
            _japanese_years(self.settlement, schedule.end) if convention.yield_rule == "japanese" else None
        )
        if convention.yield_rule == "simple_last":
            self._period = np.where(
                self._groups.sum(is_coupon * 1.0) == 1, self._groups.sum(to_run), self._period
            )

        currency, day = convention.currency, self.settlement
        self.payments = make_payments(rows.periods, pay=rows.pay, currency=currency, cash=self._amount)
        # One row with an accrual of 1 on the settlement date makes D that day's discount factor, so N/D is
        # the dirty price at settlement.
        purchase = make_payments(one_period_each(day, day), pay=day, currency=currency, accrual=1.0)
        self.with_purchase = stack([self.payments, purchase])

    def dirty_price(self, yields: Array) -> tuple[Array, Array]:
        """The price, and its derivative by the yield."""
        if (years := self._simple_years) is not None:
            clean = (1 + self._coupon * years) / (1 + yields * years)
            return clean + self.accrued, -years * clean / (1 + yields * years)
        rate = np.log1p(yields * self._period) / self._period
        worth = self._amount * np.exp(-rate.take(self._owner, axis=-1) * self._years)
        return self._groups.sum(worth), -self._groups.sum(worth * self._years) / (1 + yields * self._period)

    def curvature(self, yields: Array) -> Array:
        """The price's second derivative by the yield."""
        if (years := self._simple_years) is not None:
            return 2 * years**2 * (1 + self._coupon * years) / (1 + yields * years) ** 3
        period = self._period[self._owner]
        worth = self._amount * (1 + yields[self._owner] * period) ** (-self._years / period - 2)
        return self._groups.sum(worth * self._years * (self._years + period))

    def yields(self, dirty: Array) -> tuple[Array, Array]:
        """The yield, and the price's derivative by it. NaN where there is none."""
        if (years := self._simple_years) is not None:
            clean = dirty - self.accrued
            yields = (self._coupon + (1 - clean) / years) / clean
            return yields, self.dirty_price(yields)[1]
        # The log price is convex and nearly linear in the continuous rate, so Newton cannot go astray.
        rate = np.zeros_like(dirty)
        with np.errstate(all="ignore"):
            for _ in range(40):
                yields = np.expm1(rate * self._period) / self._period
                price, slope = self.dirty_price(yields)
                step = np.log(price / dirty) * price / (slope * (1 + yields * self._period))
                rate = rate - step
                if not (np.abs(step) > 1e-12).any():
                    break
            return np.expm1(rate * self._period) / self._period, slope
