"""The terms on which a market's instruments are quoted."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.dates.calendars import EVERY_DAY, Calendar, calendar
from curvecore.dates.serials import iso

Style = Literal["zero", "discount", "forward", "par", "par_yield", "overnight", "term", "bond", "fx", "spot"]

# A bond's yield compounds with its coupons (street), does so but is simple in the last period, compounds once
# a year, or is Japan's simple yield.
YieldRule = Literal["street", "simple_last", "annual", "japanese"]

# A rate's compounding is the months between compoundings, or one of these.
CONTINUOUS, SIMPLE = 0, -1


@dataclass(frozen=True, kw_only=True)
class Convention:
    """Lags are in business days and frequencies in months. `index` names the rate that floating legs pay.

    `quoted_as` (zero, discount or forward) says that the quotes are values of the curve, not instruments, and
    `compounding` is the compounding of such quoted rates.

    `cash_end_of_month` applies the month-end rule to deposits and FRAs alone. `futures_months` is the length
    of a contract whose code has no root. An overnight index that is quoted as a basis against another names
    it in `basis_against`: the spread is on that other leg, and both pay every `basis_frequency` months.

    `fra_discounting` is isda, or yield where a FRA settles as the difference of two bill prices.

    With `equal_coupons`, every regular coupon of a bond is the same, and the day count serves only odd
    periods and accrued interest.

    `spot_lag` is the latest lag. Where a market has changed it, `earlier_spot_lags` has each day of a change,
    in order, with the lag of trades made before it. `spot_lag_on` gives the one in force.

    With `spot_on_fixing_days`, spot is counted on the fixing calendar and then moved to a business day.
    `last_fixing` is the day on which a rate that has ceased was last set. `own_imm_day` describes the day of
    the month that a market's futures use in place of the third Wednesday.
    """

    name: str
    style: Style
    summary: str
    currency: str = ""
    index: str = ""
    calendar: str = EVERY_DAY
    fixing_calendar: str = ""
    spot_lag: int = 0
    earlier_spot_lags: tuple[tuple[int, int], ...] = ()
    payment_lag: int = 0
    fixing_lag: int = 0
    fixed_frequency: int = 12
    float_frequency: int = 12
    fixed_day_count: str = "ACT/365F"
    float_day_count: str = "ACT/365F"
    roll: str = "modified_following"
    end_of_month: bool = False
    stub: str = "short_front"
    cash_end_of_month: bool = False
    futures_months: int = 3
    basis_against: str = ""
    basis_frequency: int = 0
    ex_dividend: int = 0
    yield_rule: YieldRule = "street"
    equal_coupons: bool = False
    holidays: tuple[int, ...] = ()
    quoted_as: str = ""
    compounding: int = CONTINUOUS
    spot_on_fixing_days: bool = False
    last_fixing: int = 0
    own_imm_day: str = ""
    fra_discounting: str = "isda"

    @property
    def is_textbook(self) -> bool:
        """Whether time is in plain years, with no dates and no calendar."""
        return self.style in ("zero", "discount", "forward", "par")

    @property
    def points(self) -> str:
        """zero, discount or forward where the quotes are points of the curve; blank for instruments."""
        return self.style if self.style in ("zero", "discount", "forward") else self.quoted_as

    @property
    def own_kind(self) -> str:
        """What a quote is when nothing says otherwise."""
        return "node" if self.points else "bond" if self.style == "bond" else "swap"

    @property
    def par_kind(self) -> str:
        """The trade whose par rate a term stands for."""
        return {"bond": "bond", "fx": "xccy"}.get(self.style, "swap")

    @cached_property
    def business_days(self) -> Calendar:
        return calendar(self.calendar, self.holidays)

    @cached_property
    def fixing_days(self) -> Calendar:
        return calendar(self.fixing_calendar or self.calendar, self.holidays)

    def spot_lag_on(self, day: float) -> int:
        """A trade on a day when the market is closed counts as made on the next."""
        for changed, lag in self.earlier_spot_lags:
            if self.business_days.following(int(day)) < changed:
                return lag
        return self.spot_lag

    def spot(self, today: float) -> float:
        if self.is_textbook:
            return today
        days = self.fixing_days if self.spot_on_fixing_days else self.business_days
        lag = self.spot_lag_on(today)
        return int(self.business_days.following(days.advance(days.following(int(today)), lag)))

    def payment(self, end: Array) -> Array:
        if self.is_textbook:
            return end
        pay = self.business_days.adjust(end, self.roll) if self.style == "bond" else end
        return self.business_days.advance(pay, self.payment_lag) if self.payment_lag else pay

    def fixing_date(self, start: Array) -> Array:
        """When a term rate for a period from `start` is set."""
        if self.is_textbook:
            return start
        days = start.astype(np.intp)
        return self.fixing_days.advance(days, -self.fixing_lag) if self.fixing_lag else days

    def warnings(self, today: float, last: float) -> list[str]:
        """What a user must be told about a curve from `today` to `last`."""
        found = self.business_days.warnings(today, last)
        if 0 < self.last_fixing < today:
            found.append(
                f"{self.index} ceased after {iso(self.last_fixing)}; its coupons are projected as if it "
                "still fixed, and not on its fallback rate"
            )
        return found

    def terms(self) -> str:
        """The convention in a line."""
        if self.is_textbook:
            return f"plain years; swaps pay every {self.fixed_frequency}M"
        legs = f"fixed {self.fixed_frequency}M {self.fixed_day_count}"
        if self.style in ("overnight", "term"):
            legs += f"; float {self.float_frequency}M {self.float_day_count}"
        flags = ["end of month"] * self.end_of_month + [f"{len(self.holidays)} more holidays"] * bool(
            self.holidays
        )
        earlier = "".join(f"T+{lag} before {iso(day)}, " for day, lag in self.earlier_spot_lags)
        lags = f"spot {earlier}{'then ' * bool(earlier)}T+{self.spot_lag}; pays T+{self.payment_lag}"
        return "; ".join([self.calendar, lags, legs, self.roll, f"{self.stub} stub", *flags])

    def changed(self, **fields: Any) -> Self:
        """A `spot_lag` that is given holds on every date."""
        if "spot_lag" in fields:
            fields = {"earlier_spot_lags": (), **fields}
        return replace(self, **fields) if fields else self
