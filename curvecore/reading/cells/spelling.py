"""Rates, starts and ends written as cells that read back as they are."""

from __future__ import annotations

from curvecore.dates.tenors import Tenor
from curvecore.instruments.contracts import Contract
from curvecore.instruments.deals import FromSpot, FromToday, When
from curvecore.reading.cells.values import Plain

_ONE_DAY = Tenor.of_business_days(1)


def spell_percent(rate: float) -> str:
    return f"{100 * rate:.15g}%"


def spell_tenor(tenor: Tenor) -> str:
    months, days, business_days, years = tenor
    if business_days:
        return f"{business_days}BD"
    if abs(years - months / 12 - days / 365) > 1e-9:
        # A part of a month or a year, which is not a whole number of days on a curve of plain years.
        return f"{years:.15g}Y" if days == round(years * 365) or not days else f"{years * 12:.15g}M"
    in_months = f"{months // 12}Y" if months % 12 == 0 else f"{months}M"
    in_days = f"{abs(days) // 7}W" if days % 7 == 0 else f"{abs(days)}D"
    return in_months * bool(months) + "-" * (days < 0 and not months) + in_days * bool(days) or "0D"


def spell_start(start: When) -> Plain:
    if isinstance(start, FromToday):
        return "today"
    return spell_term(None, start)[1]


def spell_term(start: When, end: When) -> tuple[Plain, Plain]:
    """The cells for Start and End. A label such as 3x6 or TN gives both, and goes under End."""
    if isinstance(start, FromToday) and end == _ONE_DAY:
        return None, ("ON", "TN")[start.business_days]
    if (
        isinstance(end, FromSpot)
        and isinstance(start, Tenor)
        and start.months
        and end.tenor == Tenor.of_months(end.tenor.months)
    ):
        return None, f"{start.months}x{end.tenor.months}"
    begins = None if start is None else spell_start(start)
    if isinstance(end, FromSpot):
        return begins, end.tenor.years
    if isinstance(end, Tenor):
        return begins, spell_tenor(end)
    return begins, end.code if isinstance(end, Contract) else None if end is None or isinstance(
        end, FromToday
    ) else float(end)
