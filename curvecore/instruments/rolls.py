"""The day of the month on which a schedule rolls: one function for each of the market's rules."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.dates.schedules import IMM, MONTH_END
from curvecore.dates.serials import MONTH_OF, day_in, day_of_month, month_end, third_wednesday
from curvecore.instruments.convention import Convention


class DealDates(NamedTuple):
    """Unadjusted dates, and the day of the month on which each schedule rolls."""

    start: Array
    end: Array
    roll_day: Array


def at_month_end(day: Any, convention: Convention) -> Any:
    if convention.style in ("bond", "par_yield"):
        return day == month_end(day)
    return convention.business_days.ends_month(day)


def rolled(day: Any, convention: Convention) -> Any:
    return day if convention.is_textbook else convention.business_days.adjust(day, convention.roll)


def anchor_of(dates: DealDates, convention: Convention) -> Array:
    """The date from which the regular periods are counted. Any stub is at the other end."""
    return dates.start if convention.stub.endswith("back") else dates.end


def _unadjusted(day: Array, roll_day: Array | int, convention: Convention) -> tuple[Array, Array]:
    """Whether `day` is a date on `roll_day`, as it is or as it rolls; and that date."""
    same_month = day_in(MONTH_OF[day], roll_day)
    fits = (same_month == day) | (rolled(same_month, convention) == day)
    if convention.roll not in ("following", "preceding"):
        return fits, same_month
    # These two rules can carry a date into another month.
    next_door = day_in(MONTH_OF[day] + (-1 if convention.roll == "following" else 1), roll_day)
    return fits | (rolled(next_door, convention) == day), np.where(fits, same_month, next_door)


def keep_start_day(dates: DealDates, in_months: Array, convention: Convention) -> DealDates:
    """A swap rolls on its start's day, even where its end does not show that day.

    A short month hides it: 30 August and 30 months is 28 February. So does an end that was exported already
    rolled: Saturday the 15th as Monday the 17th. `in_months` marks the ends that were given as whole months.
    """
    start_day = day_of_month(dates.start)
    if (start_day == dates.roll_day).all():
        return dates
    fits, end = _unadjusted(dates.end, start_day, convention)
    months = MONTH_OF[end] - MONTH_OF[dates.start]
    period = min(convention.fixed_frequency, convention.float_frequency)
    fits &= (months > 0) & (in_months | (months % period == 0))
    if convention.end_of_month:
        fits &= ~(at_month_end(dates.start, convention) & at_month_end(dates.end, convention))
    return dates._replace(
        end=np.where(fits, end, dates.end), roll_day=np.where(fits, start_day, dates.roll_day)
    )


def month_end_rule(dates: DealDates, in_months: Array, is_bond: bool, convention: Convention) -> DealDates:
    """A schedule that rolls from a month's end stays on month ends.

    If the end is a tenor in months, or has the start's day number, the start must be a month end too:
    28 August to 28 February rolls on the 28th. Bonds skip this extra test.
    """
    on_month_ends = at_month_end(anchor_of(dates, convention), convention)
    if not is_bond:
        follows_start = in_months | (day_of_month(dates.start) == day_of_month(dates.end))
        on_month_ends &= ~follows_start | at_month_end(dates.start, convention)
    return dates._replace(roll_day=np.where(on_month_ends, MONTH_END, dates.roll_day))


def imm_rule(
    dates: DealDates, is_imm: Array, has_months: Array, is_stated: bool, convention: Convention
) -> DealDates:
    """An IMM deal's tenor ends on a third Wednesday.

    It rolls on third Wednesdays if its schedule is counted from one, or if the deal says so (`is_stated`).
    """
    dates = dates._replace(end=np.where(is_imm & has_months, third_wednesday(MONTH_OF[dates.end]), dates.end))
    anchor = anchor_of(dates, convention)
    rolls_on_imm = is_imm & (is_stated | (anchor == third_wednesday(MONTH_OF[anchor])))
    return dates._replace(roll_day=np.where(rolls_on_imm, IMM, dates.roll_day))


def stated_day_rule(
    dates: DealDates, day: int, is_counted: Array, convention: Convention
) -> tuple[DealDates, Array]:
    """The deal names its roll day. Also gives the deals whose schedule is counted from a date on that day.

    An end that is a tenor (`is_counted`) moves to the roll day, if the start is on it.
    """
    start_fits, start = _unadjusted(rolled(dates.start, convention), day, convention)
    end_fits, end = _unadjusted(rolled(dates.end, convention), day, convention)
    moves = is_counted & start_fits & ~end_fits
    end = np.where(moves, day_in(MONTH_OF[dates.end], day), np.where(end_fits, end, dates.end))
    stated = DealDates(
        start=np.where(start_fits, start, dates.start), end=end, roll_day=np.full_like(end, day)
    )
    return stated, start_fits if convention.stub.endswith("back") else end_fits | moves
