"""The one shape to which every kind of deal is reduced: a table of payments.

To the receiver of a fixed rate K, a row pays

    K·accrual − cash − weight·(growth − 1)

where growth is what one unit earns from `start` to `end` at the row's floating index. So a deal is worth
K·D − N, where D is its annuity and N the value of everything else, and its par rate is N/D.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.dates.schedules import AccrualPeriods

# How a row settles: on `pay`; on `pay` less discounting at its own rate, as a FRA does; or by daily margin.
PAID, UPFRONT, MARGINED = range(3)
# A fee is paid like any cash, but is no part of the par rate. A reset pays nothing: it is one of the rates
# that make up the coupon in the row before the resets. Principal is cash that follows the notional.
FEE, RESET, PRINCIPAL = 3, 4, 5

# How the spread compounds in a coupon of several resets.
FLAT, STRAIGHT, SPREAD_EXCLUSIVE = "flat", "straight", "spread exclusive"


class Observation(NamedTuple):
    """An index by the name of its curve, and how a coupon observes it.

    On an overnight rate, `lookback` and `lockout` count fixing days. `daily_spread` is added to each day's
    rate, as the trade's own spread is with `compound_spread`, and `margin` to the compounded rate.

    `term_rate` names the convention of a rate that is fixed once for the row. `compounding` is the method of
    a coupon that has resets. `day_count` is the leg's, where that is not the index's.
    """

    name: str
    lookback: int = 0
    observation_shift: bool = False
    lockout: int = 0
    averaging: bool = False
    compound_spread: bool = False
    daily_spread: float = 0.0
    margin: float = 0.0
    term_rate: str = ""
    is_stub: bool = False
    is_interpolated: bool = False
    compounding: str = ""
    day_count: str = ""

    @property
    def is_daily(self) -> bool:
        """Whether a coupon needs each day's rate, and not only the growth over its period."""
        has_spread = self.compound_spread or self.daily_spread or self.margin
        return bool(self.lookback or self.lockout or self.averaging or has_spread)


# The index of a row that has no floating part.
NO_INDEX = Observation("")


# The FX rate that sets a notional: the one for the row's start, fixed anew each period; or one that is
# struck with the deal, at spot or at the forward for its start.
RESETS, AT_SPOT, AT_START = "resets", "at spot", "at start"


class Money(NamedTuple):
    """What a row pays. `discount` names its curve, and is blank where that is the currency's.

    With a `link`, the row's amounts are for one unit of the currency `per`, so an FX rate multiplies them.
    """

    code: str
    discount: str = ""
    per: str = ""
    link: str = ""


class Payments(NamedTuple):
    """Columns of equal length, per unit of notional.

    `owner` is the position of the row's deal. `accrual` and `float_accrual` are the year fractions of the
    fixed and the floating rate. A market turns the names in `index` and `currency` into curves.
    """

    owner: Array
    start: Array
    end: Array
    pay: Array
    accrual: Array
    float_accrual: Array
    weight: Array
    cash: Array
    settlement: Array
    index: Categorical[Observation]  # type: ignore[assignment]  # hides tuple.index, which nothing uses
    currency: Categorical[Money]

    @property
    def periods(self) -> AccrualPeriods:
        return AccrualPeriods(owner=self.owner, start=self.start, end=self.end)

    def take(self, positions: Array) -> Payments:
        return Payments._make([column.take(positions) for column in self])

    def where(self, is_kept: Array) -> Payments:
        return self.take(np.flatnonzero(is_kept))

    @property
    def rate_is_spread(self) -> Array:
        """Where floating is received, the deal's rate is a spread on it and not a leg of its own."""
        return (self.weight < 0) & (self.accrual != 0)

    def observes(self, test: Callable[[Observation], object]) -> Array:
        """The rows whose index passes the test."""
        return np.array([bool(test(each)) for each in self.index.values], dtype=bool).take(self.index.codes)

    def reindexed(self, rows: Array, change: Callable[[Observation], Observation]) -> Payments:
        """With a changed index on the rows at these positions."""
        values, codes = list(self.index.values), self.index.codes.copy()
        for code in np.unique(codes[rows]).tolist():
            if (new := change(values[code])) not in values:
                values.append(new)
            codes[rows[self.index.codes[rows] == code]] = values.index(new)
        return self._replace(index=Categorical(values, codes))

    def paid_in(self, money: Money) -> Payments:
        return self._replace(currency=Categorical.repeated(money, len(self.owner)))


class Schedule(NamedTuple):
    """Payments sorted by owner, and each deal's adjusted start and end."""

    payments: Payments
    start: Array
    end: Array


def make_payments(
    periods: AccrualPeriods,
    *,
    pay: Array,
    currency: Money | str,
    index: Observation = NO_INDEX,
    accrual: Array | float = 0.0,
    float_accrual: Array | float = 0.0,
    weight: Array | float = 0.0,
    cash: Array | float = 0.0,
    settlement: int = PAID,
) -> Payments:
    """A row for each period. A single number serves every row."""
    count = len(pay)

    def column(values: Array | float) -> Array:
        return values if isinstance(values, np.ndarray) else np.full(count, values)

    return Payments(
        owner=periods.owner,
        start=periods.start,
        end=periods.end,
        pay=pay,
        accrual=column(accrual),
        float_accrual=column(float_accrual),
        weight=column(weight),
        cash=column(cash),
        settlement=np.full(count, settlement, np.int8),
        index=Categorical.repeated(index, count),
        currency=Categorical.repeated(Money(currency) if isinstance(currency, str) else currency, count),
    )


def one_period_each(start: Array, end: Array) -> AccrualPeriods:
    return AccrualPeriods(owner=np.arange(len(end)), start=start, end=end)


def unit_payments(day: Array, currency: str) -> Payments:
    """Each deal receives one unit of cash on its day."""
    return make_payments(one_period_each(day, day), pay=day, currency=currency, cash=-1.0)


def stack(parts: Sequence[Payments], places: Sequence[Array] = ()) -> Payments:
    """The rows of several legs, sorted by owner again; or by `places`, which has a number for each row."""

    def joined(columns: Sequence[Any]) -> Any:
        return Categorical.joined(columns) if isinstance(columns[0], Categorical) else np.concatenate(columns)

    if len(parts) == 1:
        return parts[0]
    payments = Payments._make([joined(columns) for columns in zip(*parts, strict=True)])
    return payments.take(np.argsort(np.concatenate(places) if places else payments.owner, kind="stable"))


def combine(parts: Sequence[tuple[Array, Schedule]], count: int) -> Schedule:
    """One schedule of `count` deals, from those of groups. Each comes with its deals' positions."""
    if len(parts) == 1:
        _, only = parts[0]
        return only
    start, end = np.empty(count), np.empty(count)
    if not parts:
        return Schedule(payments=unit_payments(end, ""), start=start, end=end)
    for members, part in parts:
        start[members], end[members] = part.start, part.end
    payments = stack([part.payments._replace(owner=members[part.payments.owner]) for members, part in parts])
    return Schedule(payments=payments, start=start, end=end)
