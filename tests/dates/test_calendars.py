"""Each financial centre's holidays against QuantLib's own, with every difference listed."""

import datetime as dt

import pytest
import QuantLib as ql

from tests import oracle
from tests.sheet import ok, serial


def closed(name, first_year, last_year):
    """The weekdays on which our calendar is closed."""
    days = ql.WeekendsOnly().businessDayList(ql.Date(1, 1, first_year), ql.Date(31, 12, last_year))
    rolled = ok("DATE", [[day.to_date()] for day in days], "0D", name, "following")
    return {day.ISO() for day, (same,) in zip(days, rolled, strict=True) if day.serialNumber() != same}


def theirs(calendar, first_year, last_year):
    return {day.ISO() for day in calendar.holidayList(ql.Date(1, 1, first_year), ql.Date(31, 12, last_year))}


@pytest.mark.parametrize(
    ("name", "calendar"),
    [
        ("Auckland", ql.NewZealand(ql.NewZealand.Auckland)),
        ("Wellington", ql.NewZealand(ql.NewZealand.Wellington)),
        ("NZD", oracle.NEW_ZEALAND),
        ("NZBD", ql.JointCalendar(*map(ql.NewZealand, (0, 1)), ql.JoinBusinessDays)),
        ("NZD + USD", ql.JointCalendar(oracle.NEW_ZEALAND, oracle.FED)),
        ("Stockholm", ql.Sweden()),
        ("Oslo", ql.Norway()),
        ("Copenhagen", ql.Denmark()),
        ("Prague", ql.CzechRepublic()),
    ],
)
def test_the_same_holidays(name, calendar):
    assert closed(name, 2008, 2075) == theirs(calendar, 2008, 2075)


def test_warsaw_closes_on_christmas_eve_from_2025():
    assert closed("Warsaw", 2010, 2075) ^ theirs(oracle.WARSAW, 2010, 2075) == {"2018-11-12"}


def test_budapest_adds_christmas_eve_and_the_days_between_a_holiday_and_a_weekend():
    ours, others = closed("Budapest", 2010, 2075), theirs(ql.Hungary(), 2010, 2075)
    assert others < ours
    assert {"2025-05-02", "2025-10-24", "2040-12-24"} < ours
    for day in map(dt.date.fromisoformat, ours - others):
        neighbour = day + dt.timedelta({0: 1, 4: -1}.get(day.weekday(), 0))
        assert (day.month, day.day) == (12, 24) or ql.Hungary().isHoliday(oracle.date(neighbour))


@pytest.mark.parametrize(
    ("name", "calendar", "only_ours"),
    [
        ("Singapore", ql.Singapore(), {"2020-07-10"}),
        ("Hong Kong", ql.HongKong(), {"2021-04-06", "2021-12-27", "2022-12-27", "2023-10-03"}),
        ("Seoul", ql.SouthKorea(ql.SouthKorea.Settlement), {"2025-06-03"}),
    ],
)
def test_lunar_calendars_in_the_years_that_quantlib_lists(name, calendar, only_ours):
    ours, others = closed(name, 2020, 2025), theirs(calendar, 2020, 2025)
    assert (ours - others, others - ours) == (only_ours, set())


@pytest.mark.parametrize("name", ["SGD", "HKD", "KRW"])
def test_the_lunar_new_year_is_known_in_later_years(name):
    assert ok("DATE", dt.date(2033, 1, 31), "0D", name, "following") > serial(dt.date(2033, 2, 1))


def test_sydney_before_2011_has_a_day_in_place_of_each_holiday_on_a_weekend():
    ours, others = closed("Sydney", 1990, 2025), theirs(ql.Australia(), 1990, 2025)
    assert others < ours
    assert ours - others == {f"{year}-04-26" for year in (1993, 1999, 2004, 2010)}
