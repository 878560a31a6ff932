"""The rate that is priced after each meeting, against the steps that made the quotes."""

import datetime as dt

import pytest

from tests.samples import TODAY
from tests.sheet import near, ok, reason, serial, sofr, table


@pytest.fixture(scope="module")
def curve():
    return sofr()


MEETINGS = [
    dt.date(2026, 7, 30),
    dt.date(2026, 9, 17),
    dt.date(2026, 10, 29),
    dt.date(2026, 12, 10),
    dt.date(2027, 1, 28),
]
LEVELS = [0.0385, 0.0385, 0.036, 0.03475, 0.03225]


def meeting_swaps(first=0):
    """Swaps from each meeting to the next, under a rate that steps to `LEVELS`."""
    rows = [["Start", "End", "Rate"]]
    for start, end, level in list(zip([TODAY, *MEETINGS], MEETINGS, LEVELS, strict=False))[first:]:
        days = (end - start).days
        rows.append([start, end, ((1 + level / 360) ** days - 1) * 360 / days])
    return rows


@pytest.mark.parametrize("by_option", [True, False])
def test_meetings_give_back_the_steps_that_made_the_quotes(by_option):
    options = (
        f"meetings={ok('DATA', [[day] for day in [dt.date(2026, 6, 18), *MEETINGS]])}" if by_option else None
    )
    curve = sofr("monotone_convex", meeting_swaps(), options)
    priced = table("MEETINGS", curve)
    assert list(priced["Meeting"]) == [serial(day) for day in MEETINGS[:-1]]
    near(priced["Rate"][:-1], LEVELS[1:-1], 1e-10)
    near(priced["Change (bp)"][:-1], [0, -25, -12.5], 1e-6)
    near(priced["Moves"][:-1], [0, -1, -1.5], 1e-6)
    near(table("MEETINGS", curve, 12.5)["Moves"], priced["Cumulative (bp)"] / 12.5, 1e-12)
    near(priced["Rate"][-1], LEVELS[-1], 1e-10)
    if by_option:
        near(priced["Rate"], [ok("FWD", curve, day, day + dt.timedelta(1)) for day in MEETINGS[:-1]], 1e-11)


def test_meetings_leave_out_a_turn_and_need_todays_rate(curve):
    meetings = f"meetings={ok('DATA', [[day] for day in MEETINGS])}"
    turned = sofr("raw", meeting_swaps(), f"{meetings}; turns={ok('DATA', [[dt.date(2026, 9, 30), 42]])}")
    near(table("MEETINGS", turned)["Rate"][1], ok("FWD", turned, MEETINGS[1], "1D"), 1e-11)
    assert "today's rate is unknown" in reason("MEETINGS", sofr("raw", meeting_swaps(1), meetings))
    fixing = f"; fixings={ok('DATA', [[TODAY - dt.timedelta(1), 0.041]])}"
    near(table("MEETINGS", sofr("raw", meeting_swaps(1), meetings + fixing))["Change (bp)"][0], -25, 1e-6)
    assert "it has no meetings" in reason("MEETINGS", curve)
    assert "step" in reason("MEETINGS", turned, 0.0025)
