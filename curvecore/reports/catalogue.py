"""What is on offer, and date arithmetic."""

from __future__ import annotations

from typing import Any

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.cells import Many, Single
from curvecore.basics.errors import CurveError
from curvecore.dates import serials
from curvecore.dates.calendars import ROLLS, calendar_name
from curvecore.dates.daycounts import DAY_COUNTS
from curvecore.dates.tenors import Tenor
from curvecore.instruments.contracts import Contract
from curvecore.instruments.convention import Convention
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.deal_dates import day_after
from curvecore.interpolation.methods import METHODS
from curvecore.reading.cells.days import read_day
from curvecore.reading.cells.labels import parse_label
from curvecore.reading.cells.values import Plain, read_text, shown, unreadable
from curvecore.reports.arguments import Cells, choice, paired, scalar
from curvecore.reports.report import Report

_UNSET = {"knots": "at the nodes", "tau1": "fitted", "tau2": "fitted"}


def methods() -> Report:
    def default(key: str, value: Any) -> str:
        if value is None:
            return _UNSET.get(key, "none")
        return shown(value[0] if type(value) is tuple else value).lower()

    return Report.of_rows(
        ["Method", "Description", "Options", "Source"],
        (
            (
                name,
                family.summary,
                "; ".join(f"{key}={default(key, each)}" for key, each in family.options.items()) or None,
                family.source,
            )
            for name, family in METHODS.items()
        ),
    )


def conventions() -> Report:
    return Report.of_rows(
        ["Convention", "Quotes", "Terms"],
        ((name, each.summary, each.terms()) for name, each in CONVENTIONS.items()),
    )


def _read_rules(cell: Plain) -> Convention:
    """A convention's full name brings its roll and its end-of-month rule."""
    name = read_text(cell, "a calendar such as TARGET, or a convention such as USD-SOFR")
    if name.upper() in CONVENTIONS and not CONVENTIONS[name.upper()].is_textbook:
        return CONVENTIONS[name.upper()]
    return Convention(name="", style="term", summary="", calendar=calendar_name(name))


def _read_step(cell: Plain) -> Tenor | Contract:
    label = parse_label(cell) if type(cell) is str else None
    if label is None or isinstance(label.start, Tenor) or not isinstance(label.end, Tenor | Contract):
        raise unreadable(cell, "a tenor such as 3M, -1W or 2BD, or an IMM code such as Z6")
    return label.end


def add_dates(date: Many, tenor: Many, calendar: Single = None, roll: Single = None) -> Array:
    rules = scalar("calendar", calendar, _read_rules, _read_rules("WEEKENDS"))
    rules = rules.changed(roll=choice("roll", roll, ROLLS, rules.roll))
    dates, tenors = Cells.of("date", date), Cells.of("tenor", tenor)
    days, steps = dates.read(read_day), tenors.read(_read_step)

    def later(day: int | None, step: Tenor | Contract | None) -> float:
        if day is None or step is None:
            return np.nan
        if isinstance(step, Contract):
            return float(serials.third_wednesday(step.first_month(day, rules)))
        if (
            not serials.FIRST_DAY
            < day + step.years * (600 if step.business_days else 365.25)
            < serials.LAST_DAY
        ):
            raise CurveError("tenor: the result is outside the years 1928 to 2199")
        return day_after(day, step, rules)

    first, second = paired(dates, tenors)
    return np.array(
        [later(days[i], steps[j]) for i, j in zip(first.ravel(), second.ravel(), strict=True)]
    ).reshape(first.shape)


def year_fractions(start: Many, end: Many, day_count: Single = None) -> Array:
    count = DAY_COUNTS[choice("day_count", day_count, DAY_COUNTS, "ACT/365F")]
    starts, ends = Cells.of("start", start), Cells.of("end", end)
    first, second = paired(starts, ends)
    since, until = (
        np.array(starts.read(read_day), dtype=float)[first],
        np.array(ends.read(read_day), dtype=float)[second],
    )
    blank = np.isnan(since + until)
    return np.where(
        blank, np.nan, count(*(np.where(blank, serials.FIRST_DAY, days) for days in (since, until)))
    )
