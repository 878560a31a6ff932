"""Date arithmetic."""

from __future__ import annotations

from addin.functions.convert import cells
from addin.registry import worksheet_function
from curvecore.basics.cells import Value
from curvecore.reports import catalogue

_DATES = "A date, or a range of dates."


@worksheet_function(
    "value",
    date=_DATES,
    tenor="Such as 3M, -1W or 2BD (business days), or an IMM code such as Z6.",
    calendar="Such as TARGET or GBLO+USNY, or a convention; weekends only by default.",
    roll="modified_following (default), following, preceding, modified_preceding, half_month or unadjusted.",
)
def curve_date(date: Value, tenor: Value, calendar: Value = None, roll: Value = None) -> Value:
    """Adds a tenor to a date and rolls it to a business day."""
    return cells(catalogue.add_dates(date, tenor, calendar, roll))


@worksheet_function(
    "value", start=_DATES, end=_DATES, day_count="ACT/365F (default), ACT/360, 30/360, 30E/360 or ACT/ACT."
)
def curve_yearfrac(start: Value, end: Value, day_count: Value = None) -> Value:
    """Gives the year fraction between two dates."""
    return cells(catalogue.year_fractions(start, end, day_count))
