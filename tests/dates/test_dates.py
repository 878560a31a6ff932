import datetime as dt

import numpy as np
import pytest
import QuantLib as ql

from tests import oracle
from tests.oracle import MARKETS
from tests.samples import FEW_TENORS, TODAY, quotes
from tests.sheet import near, notes, ok, reason, serial, sofr, table, trade

CALENDARS = {
    **{name: market.calendar for name, market in MARKETS.items()},
    "SOFR": ql.UnitedStates(ql.UnitedStates.SOFR),
    "London + New York": ql.JointCalendar(oracle.LONDON, oracle.FED),
}
ROLLS = {
    "following": ql.Following,
    "modified following": ql.ModifiedFollowing,
    "preceding": ql.Preceding,
    "modified_preceding": ql.ModifiedPreceding,
    "unadjusted": ql.Unadjusted,
    "half month": ql.HalfMonthModifiedFollowing,
}


@pytest.mark.parametrize("name", CALENDARS)
def test_business_days_match_quantlib(name):
    days = [
        day.serialNumber()
        for day in CALENDARS[name].businessDayList(ql.Date(1, 1, 2027), ql.Date(31, 12, 2075))
    ]
    near(ok("DATE", [[float(day)] for day in days[:-1]], "1BD", name), np.array(days[1:])[:, None], 0)


@pytest.mark.parametrize("roll", ROLLS)
@pytest.mark.parametrize("tenor", ["1W", "3M", "-6M", "10Y"])
def test_tenors_roll_as_in_quantlib(roll, tenor):
    days = [ql.Date(1, 1, 2027) + i for i in range(400)]
    expected = [[oracle.TARGET.advance(day, ql.Period(tenor), ROLLS[roll]).serialNumber()] for day in days]
    near(ok("DATE", [[day.to_date()] for day in days], tenor, "TARGET", roll), expected, 0)


@pytest.mark.parametrize(
    ("name", "counter"),
    [
        ("act/360", ql.Actual360()),
        (None, ql.Actual365Fixed()),
        ("30/360", ql.Thirty360(ql.Thirty360.BondBasis)),
        ("30E/360", oracle.EUROBOND),
        ("Act/Act", ql.ActualActual(ql.ActualActual.ISDA)),
    ],
)
def test_day_counts_match_quantlib(name, counter):
    days = [ql.Date(27, 1, 2027) + i for i in (*range(6), 31, 32, 33, 63, 397, 398, 399, 4000)]
    expected = [[counter.yearFraction(start, end + 400) for end in days] for start in days]
    starts, ends = [[day.to_date()] for day in days], [[(day + 400).to_date() for day in days]]
    near(ok("YEARFRAC", starts, ends, name), expected, 1e-14)


@pytest.mark.parametrize("name", MARKETS)
@pytest.mark.parametrize(
    ("stub", "rule"), [(None, ql.DateGeneration.Backward), ("short_back", ql.DateGeneration.Forward)]
)
def test_schedules_match_quantlib(name, stub, rule):
    market, random = MARKETS[name], np.random.default_rng(7)
    curve = ok("BUILD", quotes(FEW_TENORS), "raw", name, dt.date(2026, 12, 1))
    oracle.value_on(dt.date(2026, 12, 1))
    for _ in range(60):
        start = oracle.random_day(random, first=dt.date(2027, 1, 1))
        end = start + dt.timedelta(int(random.integers(20, 9000)))
        flows = ok("CASHFLOWS", curve, trade(Start=start, End=end, Rate=0.04, Notional=1, Stub=stub))[1:]
        swap = market.swap(
            oracle.date(start), oracle.date(end), 0.04, ql.YieldTermStructureHandle(), rule=rule
        )
        for leg, coupons in (("fixed", swap.leg(0)), ("float", swap.leg(1))):
            expected = [
                [
                    *(
                        day.serialNumber()
                        for day in (each.accrualStartDate(), each.accrualEndDate(), each.date())
                    ),
                    each.accrualPeriod(),
                ]
                for each in map(ql.as_coupon, coupons)
            ]
            near([row[2:6] for row in flows if row[1] == leg], expected, 1e-14)


def periods(curve, **fields):
    rows = ok("CASHFLOWS", curve, trade(Rate=0.04, Notional=1, **fields))[1:]
    return [(row[2], row[3]) for row in rows if row[1] == "fixed"]


def test_an_estr_swap_has_its_pillar_on_its_payment_date():
    nodes = table("NODES", ok("BUILD", [["1Y", "-0.45%"]], None, "EUR-ESTR", dt.date(2019, 3, 25)))
    assert (nodes["End"][0], nodes["Pillar"][0]) == (
        serial(dt.date(2020, 3, 27)),
        serial(dt.date(2020, 3, 30)),
    )


def test_a_sofr_swap_can_end_on_good_friday():
    assert table("NODES", sofr(rows=[["3Y", 0.04]], date=dt.date(2025, 4, 10)))["End"][0] == serial(
        dt.date(2028, 4, 14)
    )


def test_the_end_of_month_rule_is_for_months_and_years_only():
    nodes = table(
        "NODES", ok("BUILD", [["336D", 0.04], ["2M", 0.04]], None, "GBP-SONIA", dt.date(2025, 1, 31))
    )
    assert list(nodes["End"]) == [serial(dt.date(2025, 3, 31)), serial(dt.date(2026, 1, 2))]


def test_a_swap_that_starts_mid_month_keeps_its_roll_day():
    curve = ok("BUILD", quotes(FEW_TENORS), None, "GBP-SONIA", dt.date(2024, 4, 29))
    assert periods(curve, End="10Y")[0][1] == serial(dt.date(2025, 4, 29))


def test_no_period_has_zero_days():
    curve = ok("BUILD", quotes(FEW_TENORS), None, "EUR-ESTR", dt.date(2013, 4, 5))
    found = periods(
        curve, Start=dt.date(2013, 4, 9), End=dt.date(2023, 4, 11), Frequency="3M", Stub="forward"
    )
    assert len(found) == 40
    assert all(end > start for start, end in found)


def test_a_one_day_swap_from_a_months_last_friday_ends_on_monday():
    nodes = table("NODES", ok("BUILD", [["1D", 0.04]], None, "GBP-SONIA", dt.date(2027, 7, 30)))
    assert nodes["End"][0] == serial(dt.date(2027, 8, 2))


@pytest.mark.parametrize(
    ("stub", "lengths"),
    [("short_front", [92, 365, 366]), ("long_front", [457, 366]), ("long_back", [366, 457])],
)
def test_stubs(stub, lengths):
    found = periods(sofr(), Start=dt.date(2029, 3, 12), End=dt.date(2031, 6, 12), Stub=stub)
    near([end - start for start, end in found], lengths, 1)


def test_imm_swaps_roll_on_third_wednesdays():
    for fields in (
        {"Start": "Z6", "End": "Z8"},
        {"Start": "Z26", "End": "2Y"},
        {"Start": "2026-12-16", "End": "2028-12-20", "Roll": "IMM"},
    ):
        ends = [end for _, end in periods(sofr(), Frequency="6M", **fields)]
        assert ends == [
            ql.IMM.date(code, oracle.date(TODAY)).serialNumber() for code in ("M7", "Z7", "M8", "Z8")
        ]


def test_convention_fields_and_holidays_can_be_overridden():
    closed = ok("DATA", [[dt.date(2026, 7, 22)]])
    options = (
        f"calendar=GBLO+USNY; spot_lag=1; payment_lag=0; frequency=6M; day_count=30/360; holidays={closed}"
    )
    curve = sofr("raw", options=options)
    flows = table("CASHFLOWS", curve, trade(End="1Y", Notional=1))
    assert flows["Start"][0] == serial(dt.date(2026, 7, 23))
    assert list(flows["Pay"]) == list(flows["End"])
    near(flows["Accrual"][:2], [182 / 360, 178 / 360], 1e-15)


def test_years_past_a_calendar_are_flagged():
    assert (
        "after 2100 only weekends are known" in notes(sofr(rows=[["5Y", 0.04], ["90Y", 0.04]]), "Warning")[0]
    )
    assert not notes(sofr("raw"), "Warning")


def test_a_bad_calendar_suggests_the_nearest():
    assert "did you mean TARGET" in reason("DATE", TODAY, "1M", "TARGT")
