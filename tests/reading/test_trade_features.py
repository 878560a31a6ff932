"""Schedules, fees and overnight terms as blotters write them, and those that do not fit their trades."""

import datetime as dt

import pytest

from addin import handles
from tests.reading.test_trade_columns import curve, pv, swap
from tests.sheet import near, ok, reason

HALVED = {"Notional Schedule": "2024-06-17:100m; 2029-06-17:50m"}
STEPPED = {"Rate Schedule": "2024-06-17:4.5%; 2029-06-17:5%"}
FEE = {"Fee": -2.5e5, "Fee Date": "2026-09-01"}
LINEAR = {"Amortisation": "linear"}
SHIFTED = {"Lookback": 2.0, "Observation Shift": True}


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ({"Notional Schedule": "2029-06-17:50m"}, HALVED),
        ({"Notional Schedule": "2029-06-18 = 50,000,000;"}, HALVED),
        ({"Notional Schedule": "17/06/2024:100m | 17/06/2029:50m | 17/06/2034:0"}, HALVED),
        ({"Notional Schedule (m)": "45460:100; 47286:50", "Notional": None}, HALVED),
        ({"Principal Schedule": ", ".join(["100m"] * 5 + ["50m"] * 5), "Type": "Amortising Swap"}, HALVED),
        ({"Notional Schedule": "2024-06-17:-100m; 2029-06-17:-50m", "Notional": None}, HALVED | {"Direction": "pay"}),
        (HALVED | {"Amortizing": "Y", "Notional": None, "Current Notional": 1e8}, HALVED),
        ({"Notional Schedule": 1e8}, {}),
        ({"Notional Schedule": "N/A", "Amortisation": "Bullet", "Fee": 0.0, "Lockout": "None"}, {}),
        ({"Coupon Schedule": "2029-06-17:5"}, STEPPED),
        ({"Rate Schedule": "; ".join(["0.045"] * 5 + ["0.05"] * 5), "Rate": None}, STEPPED),
        ({"Amortization Type": "Straight Line"}, {"Notional Schedule": "; ".join(f"{100 - 10 * i}m" for i in range(10))}),
        (LINEAR | {"Notional": None, "Current Notional": 9e7, "Original Notional": 1e8}, LINEAR),
        ({"Lookback Days": "2D", "Obs Shift": "Y"}, SHIFTED),
        ({"Observation Shift": 2.0}, SHIFTED),
        ({"Lookback": "2.0", "Observation Shift": "1.0", "Roll": "17.00", "Frequency": "1.0"}, SHIFTED),
        ({"Lookback": 2.0, "Observation Shift": 1.0}, SHIFTED),
        ({"Compounding Method": "Weighted Average"}, {"Averaging": True}),
        ({"Type": "ZC Swap", "Fixed Frequency": "At Maturity"}, {"Type": "zero_coupon_swap"}),
        ({"Upfront Fee": "(250k)", "Fee Payment Date": "1 Sep 2026"}, {"Fee": -2.5e5, "Fee Date": "2026-09-01"}),
        ({"Fee": 2.5e5}, {}),
        ({"Fee": 2.5e5, "Fee Value Date": "2026-09-01", "Fee Pay/Rec": "Pay"}, FEE),
        ({"Fee": -2.5e5, "Fee Due": "2026-09-01"}, FEE),
        *(({name: "Y"}, {"Averaging": True}) for name in ("Float Averaging", "Is Averaged", "Arithmetic Average")),
        ({"Compounding": "Daily simple"}, {"Averaging": True}),
        ({"Averaging": "No averaging", "Compounding": "Not averaged", "Average Life": 4.2}, {}),
        ({"Lookback": 2.0, "Shifted": True}, SHIFTED),
        (LINEAR | {"Maturity Notional": 5e7}, LINEAR | {"Final Notional": 5e7}),
        ({"Fixed Frequency": None, "Fixed Leg Day Count": None, "Frequency": "3M"}, {"Frequency": "3M"}),
    ],
    ids=str,
)  # fmt: skip
def test_wordings(typed, clean):
    near(pv(typed), pv(clean), 1e-6)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"Notional Schedule": "2024-06-17:100m; 2035-06-17:50m"}, "2035-06-17 is after the trade's end"),
        ({"Notional Schedule": "2024-06-17:100m; 2029-12-01:50m"}, "2029-12-01 is inside the period"),
        ({"Notional Schedule": "2029-06-17:50m; 2027-06-17:70m"}, "2027-06-17 comes after 2029-06-17"),
        ({"Notional Schedule": "2029-06-17:50m", "Notional": None}, "no value for the period from 2025-06-17"),
        ({"Rate Schedule": "2029-06-17:5%", "Rate": None}, "no value for the period from 2025-06-17"),
        ({"Notional Schedule": "2024-06-17:80m; 2029-06-17:50m"}, "none of its values is the trade's Notional"),
        ({"Rate Schedule": "2024-06-17:4%; 2029-06-17:5%"}, "none of its values is the trade's Rate"),
        ({"Notional Schedule": "2029-06-17:50"}, "out of scale"),
        ({"Notional Schedule": "100m;; 80m"}, "value 2 of the schedule is blank"),
        ({"Notional Schedule": "100m; 2029-06-17:50m"}, "has no date"),
        ({"Notional Schedule": "100m; -50m"}, "one sign"),
        ({"Notional Schedule": "5Y:50m"}, "the date from which"),
        ({"Rate Schedule": "2029-06-17:0.1"}, "% sign"),
        ({"Amortisation Schedule": "20m; 20m"}, "columns=Amortisation Schedule:Notional schedule"),
        ({"Amortisation": "annuity", "Rate": None}, "one fixed Rate"),
        (LINEAR | {"Notional": None, "Current Notional": 9e7}, "at the trade's start"),
        (LINEAR | {"Type": "zero_coupon_swap"}, "one notional"),
        (LINEAR | {"Type": "bond"}, "only a swap"),
        (LINEAR | {"Type": "Amortising Callable Swap"}, "option"),
        ({"Type": "Amortising Swap"}, "needs a Notional schedule"),
        ({"Lookback": 2.0, "Observation Shift": 5.0}, "not the same as the Lookback"),
        ({"Fee": 1e5, "Fee Date": "2026-09-01", "Fee Settled": True}, "who pays the fee, or when"),
        ({"Upfront": 0.25}, "too small"),
        ({"Notional Schedule": "2025-06-17:100m; 2034-06-17:50m"}, "would never hold"),
        ({"Notional Schedule": "2027-06-17:40m; 2029-06-17:30m; 2031-06-17:30m"}, "as repayments do"),
        ({"Notional Schedule": "2024-06-17:100m; 2029-06-17:50"}, "out of scale"),
        (LINEAR | {"Final Notional": 50.0}, "out of scale"),
        (LINEAR | {"Current Notional": 3e7}, "not what its amortisation leaves"),
        (LINEAR | {"Grace Period": "2Y"}, "changes"),
        ({"Rate Schedule": "2029-06-17:+50bp"}, "looks like a change"),
        ({"Reset Method": "Average"}, "headed Averaging"),
        ({"Type": "Averaged swap"}, "headed Averaging"),
        ({"Compounding": "Lookback 5D"}, "headed Lookback"),
        ({"Compounding": "Simple"}, "may mean an average"),
        ({"Lookback": 5.0, "Observation Method": "Shift"}, "headed Observation shift"),
        ({"Type": "ZCS", "Compounding": "Semi-annual"}, "compounds yearly"),
        ({"Fee": "EUR 100k", "Fee Date": "2026-09-01"}, "EUR"),
        ({"Fee (bp)": 5.0, "Fee Date": "2026-09-01"}, "as cash"),
        ({"Start": "2024-01-03", "Lookback": 5.0, "Type": "zero_coupon_swap"}, "fixing for 2023-12-26 is missing"),
    ],
    ids=str,
)  # fmt: skip
def test_what_does_not_fit_is_refused_by_row(typed, words):
    message = reason("PV", curve(), swap(typed))
    assert "row 2 (1)" in message
    assert words in message


def test_a_schedule_from_a_handle_outlives_the_cache(monkeypatch):
    steps = ok("DATA", [["Date", "Notional"], [dt.date(2029, 6, 17), "50m"], [dt.date(2024, 6, 17), "100m"]])
    book = ok("BOOK", swap({"Notional Schedule": steps}))
    monkeypatch.setattr(handles, "_cache", type(handles._cache)())
    monkeypatch.setattr(handles, "_weight", 0.0)
    near(ok("PV", curve(), book), pv(HALVED), 1e-6)


def test_a_table_of_repayments_is_no_schedule_of_notionals():
    steps = ok("DATA", [["Date", "Repayment"], [dt.date(2029, 6, 17), 5e7]])
    assert "'Repayment'" in reason("BOOK", swap({"Notional Schedule": steps}))


def test_overnight_terms_are_refused_on_a_term_rate():
    euribor, new = ok("BUILD", [["5Y", "2%"]], "raw", "EURIBOR6M", "2026-03-18"), {"Start": None, "End": "5Y"}
    assert "needs an overnight rate" in reason("PV", euribor, swap(new | {"Lockout": 2.0}))
    near(pv(new | {"Lookback": 2.0}, euribor), pv(new, euribor), 1e-9)


def test_a_plain_column_fills_the_blanks_of_the_fixed_legs():
    rows = [
        ["Tenor", "Rate", "Notional", "Fixed Frequency", "Frequency", "Fixed Day Count", "Day Count"],
        ["5Y", "4%", 1e8, "6M", None, "30/360", None],
        ["5Y", "4%", 1e8, None, "6M", None, "30/360"],
    ]
    first, second = (row[1] for row in ok("PRICE", curve(), rows)[1:])
    assert first == second != pv({"Start": None, "End": "5Y", "Rate": "4%"})


def test_a_fee_with_no_date_on_a_running_swap_is_a_warning():
    assert any("fee has no date" in row[2] for row in ok("CHECK", curve(), swap({"Fee": 1e5})))
