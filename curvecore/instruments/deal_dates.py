"""The start and end dates of deals."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError, located
from curvecore.dates.schedules import MONTH_END
from curvecore.dates.serials import MONTH_OF, YEAR, day_in, day_of_month, iso, third_wednesday
from curvecore.dates.tenors import Tenor
from curvecore.instruments.contracts import Contract
from curvecore.instruments.convention import Convention
from curvecore.instruments.deals import ON_END_DAY, Deals, FromSpot, FromToday, When
from curvecore.instruments.pairs import Pair
from curvecore.instruments.rolls import (
    DealDates,
    anchor_of,
    at_month_end,
    imm_rule,
    keep_start_day,
    month_end_rule,
    rolled,
    stated_day_rule,
)

# A leg's coupons roll on its start's day, and a security's on its end's. A contract has the exchange's dates.
Dating = Literal["one period", "coupons", "security", "contract"]


class _Tenors(NamedTuple):
    """The fields of `Tenor`, with an entry for each deal."""

    months: Array
    days: Array
    business_days: Array
    years: Array


def add_tenor(day: Any, tenor: Tenor | _Tenors, convention: Convention) -> Any:
    """The unadjusted date a tenor after `day`, which is one serial or an array of them."""
    months, days, business_days, years = tenor
    if convention.is_textbook:
        return day + years * YEAR
    calendar = convention.business_days
    number = day_of_month(day)
    if convention.end_of_month:
        number = np.where((months != 0) & (days == 0) & at_month_end(day, convention), MONTH_END, number)
    later = day_in(MONTH_OF[day] + months, number) + days
    return np.where(business_days, calendar.advance(later, business_days), later)


def day_after(start: float, tenor: Tenor, convention: Convention) -> float:
    """A tenor after a day, rolled by the convention, but never back onto the day itself."""
    if convention.is_textbook:
        return start + tenor.years * YEAR
    unadjusted = add_tenor(int(start), tenor, convention)
    if convention.style == "fx" and not tenor.months:
        return float(convention.business_days.following(unadjusted))
    day = rolled(unadjusted, convention)
    return float(convention.business_days.following(unadjusted) if day <= start < unadjusted else day)


def fx_dates(start: When, end: When, today: float, pair: Pair) -> tuple[float, float]:
    """The near and far value dates of an FX deal. ON runs to tomorrow, and TN from then to spot."""
    spot = pair.spot(today)
    if isinstance(start, FromToday) and end == Tenor.of_business_days(1):
        return (pair.tomorrow(today), spot) if start.business_days else (today, pair.tomorrow(today))

    def day(when: When, since: float) -> float:
        if isinstance(when, Tenor):
            return day_after(since, when, pair)
        if isinstance(when, FromSpot):
            return day_after(spot, when.tenor, pair)
        if isinstance(when, FromToday):
            return pair.tomorrow(today) if when.business_days else today
        if isinstance(when, Contract):
            return pair.business_days.following(third_wednesday(when.first_month(today, pair)))
        return spot if when is None else when

    near = day(start, spot)
    return near, day(end, near)


def value_dates(deals: Deals, today: float, pair: Pair) -> tuple[Array, Array]:
    """`fx_dates` for each deal. A date stands as it was given."""
    traded = np.full(len(deals.end.codes), today) if deals.traded is None else deals.traded
    keys = np.column_stack([deals.start.codes, deals.end.codes, np.nan_to_num(traded, nan=today)])
    distinct, codes = np.unique(keys.astype(np.intp), axis=0, return_inverse=True)
    found = [
        fx_dates(deals.start.values[start], deals.end.values[end], day, pair)
        for start, end, day in distinct.tolist()
    ]
    near, far = np.array(found, dtype=np.intp)[codes.ravel()].T
    return near, far


def require(valid: Array, place: Callable[[int], str], problem: str) -> None:
    if not valid.all():
        raise CurveError(f"{place(int(np.argmin(valid)))}: {problem}")


def require_within_limit(end: Array, today: float, place: Callable[[int], str]) -> None:
    too_long = f"it ends more than {limits.YEARS} years after the valuation date, which is the limit"
    require(end <= today + limits.YEARS * 365.25 + 31, place, too_long)


def _spot(deals: Deals, today: float, convention: Convention) -> Any:
    """The day from which tenors count: one for all, or each deal's own where it has a trade date."""
    if deals.traded is None:
        return convention.spot(today)
    days, codes = np.unique(np.nan_to_num(deals.traded, nan=today), return_inverse=True)
    return np.array([convention.spot(day) for day in days])[codes]


class _Points(NamedTuple):
    """The deals' starts, or their ends. `day` is NaN where one is a tenor, which is still to be counted."""

    day: Array
    tenor: _Tenors
    from_spot: Array
    is_imm: Array

    @property
    def is_counted(self) -> Array:
        return np.isnan(self.day)


def _points(column: Categorical[When], deals: Deals, today: float, convention: Convention) -> _Points:
    count = len(column.values)
    days, tenors = np.full(count, np.nan), np.zeros((len(_Tenors._fields), count))
    from_spot, is_imm = np.zeros(count, dtype=bool), np.zeros(count, dtype=bool)
    for code, when in enumerate(column.values):
        if isinstance(when, float | int):
            days[code] = when
        elif isinstance(when, Tenor):
            tenors[:, code] = when
        elif isinstance(when, FromSpot):
            tenors[:, code], from_spot[code] = when.tenor, True
        elif isinstance(when, FromToday):
            calendar = convention.business_days
            days[code] = calendar.advance(calendar.following(int(today)), when.business_days)
        elif when is not None:
            with located(deals.place(int(np.argmax(column.codes == code)))):
                days[code], is_imm[code] = third_wednesday(when.first_month(today, convention)), True
    *whole, years = tenors.take(column.codes, axis=1)
    return _Points(
        day=days[column.codes],
        tenor=_Tenors._make([*np.array(whole, dtype=np.intp), years]),
        from_spot=from_spot[column.codes],
        is_imm=is_imm[column.codes],
    )


def _futures_dates(deals: Deals, today: float, convention: Convention) -> Deals:
    """Replace each contract by its dates."""
    starts, ends = (list(map(column.values.__getitem__, column.codes)) for column in (deals.start, deals.end))
    for row, contract in enumerate(ends):
        if isinstance(contract, Contract):
            with located(deals.place(row)):
                starts[row], ends[row] = contract.dates(today, convention)
    return deals._replace(start=Categorical.of(starts), end=Categorical.of(ends))


def resolve(deals: Deals, today: float, convention: Convention, dating: Dating) -> DealDates:
    """The dates of deals that share their terms."""
    terms = deals.terms.values[0]
    if dating == "contract":
        deals = _futures_dates(deals, today, convention)
    starts, ends = (_points(column, deals, today, convention) for column in (deals.start, deals.end))
    start, end = _count_tenors(starts, ends, _spot(deals, today, convention), convention)
    require_within_limit(end, today, deals.place)
    if convention.is_textbook:
        return DealDates(start=start, end=end, roll_day=np.zeros(len(end), dtype=np.intp))

    end = _keep_end_after_start(start, end, ends, convention)
    dates = DealDates(start=start, end=end, roll_day=end)
    dates = dates._replace(roll_day=day_of_month(anchor_of(dates, convention)))
    is_swap = dating == "coupons" and convention.style in ("overnight", "term")
    if is_swap and terms.roll.isdigit():
        return _on_stated_day(dates, ends, deals, today, convention)
    in_months = ends.is_counted & (ends.tenor.days == 0)
    is_imm = (starts.is_imm | ends.is_imm) & (terms.roll == "") | (terms.roll == "imm")
    if is_swap and terms.roll not in (ON_END_DAY, "imm") and not convention.stub.endswith("back"):
        # A tenor in days or weeks says nothing of a roll day.
        is_free = is_imm | (ends.is_counted & ((ends.tenor.days != 0) | (ends.tenor.business_days != 0)))
        kept = keep_start_day(dates, in_months, convention)
        dates = DealDates._make(np.where(is_free, dates, kept)) if is_free.any() else kept
    if convention.end_of_month:
        dates = month_end_rule(dates, in_months, dating == "security", convention)
    if is_imm.any():
        has_months = ends.is_counted & (ends.tenor.months > 0)
        dates = imm_rule(dates, is_imm, has_months, terms.roll == "imm", convention)
    if terms.roll == "eom":
        dates = dates._replace(roll_day=np.full_like(dates.roll_day, MONTH_END))
    return dates


def _on_stated_day(
    dates: DealDates, ends: _Points, deals: Deals, today: float, convention: Convention
) -> DealDates:
    day = int(deals.terms.values[0].roll)
    stated, fits = stated_day_rule(dates, day, ends.is_counted, convention)
    one_period = 31 * min(convention.fixed_frequency, convention.float_frequency)
    is_moot = (dates.end < today) | (dates.end - dates.start <= one_period)
    for row in np.flatnonzero(~fits & ~is_moot)[:1]:
        name, remedy = ("Start", "short_front") if convention.stub.endswith("back") else ("End", "short_back")
        raise CurveError(
            f"{deals.place(row)}, Roll: its {name}, {iso(anchor_of(dates, convention)[row])}, is not on day "
            f"{day}; if the odd period is at that end, give the Stub {remedy}"
        )
    return DealDates._make(np.where(fits, stated, dates))


def _count_tenors(starts: _Points, ends: _Points, spot: Any, convention: Convention) -> tuple[Array, Array]:
    """A start counts from spot, and is rolled. An end counts from that start, and is left unadjusted."""
    dtype = float if convention.is_textbook else np.intp
    start = rolled(add_tenor(spot, starts.tenor, convention), convention)
    start = np.where(starts.is_counted, start, starts.day).astype(dtype)
    end = add_tenor(np.where(ends.from_spot, spot, start), ends.tenor, convention)
    return start, np.where(ends.is_counted, end, ends.day).astype(dtype)


def _keep_end_after_start(start: Array, end: Array, ends: _Points, convention: Convention) -> Array:
    """From a month's last business day, modified following would roll a short tenor back onto its start."""
    collapses = ends.is_counted & (rolled(end, convention) <= rolled(start, convention)) & (end > start)
    return np.where(collapses, convention.business_days.following(end), end)
