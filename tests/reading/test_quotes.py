"""Every way of laying out and spelling the same quotes gives the same curve, or a reason."""

import datetime as dt

import pytest

from addin import CellError
from tests.samples import TODAY
from tests.sheet import near, notes, ok, reason, sofr, table

TENORS, PERCENT = ["6M", "18M", "2Y", "10Y"], [3.85, 3.82, 3.8, 4.125]
PAIRS = [list(pair) for pair in zip(TENORS, PERCENT, strict=True)]
YESTERDAY = TODAY - dt.timedelta(1)


def across(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def spelled(spell):
    return [[tenor, spell(rate)] for tenor, rate in PAIRS]


def with_rate(cell, rows=PAIRS):
    return [rows[0], [rows[1][0], cell], *rows[2:]]


LAYOUTS = {
    "across": across(PAIRS),
    "headers": [["Tenor", "Rate"], *PAIRS],
    "headers across": across([[" TERM ", "Market Rate"], *PAIRS]),
    "unknown headers": [["Bucket", "SOFR"], *PAIRS],
    "one known header": [["Tenor", "USD OIS"], *PAIRS],
    "any order": [["Rate", "Tenor"], *([rate, tenor] for tenor, rate in PAIRS[::-1])],
    "rate first, no headers": [[rate, tenor] for tenor, rate in PAIRS],
    "titles": [
        ["SOFR swaps"],
        ["As of", TODAY],
        [],
        ["Currency=", "%USD"],
        ["Tenor", "Rate (%)"],
        *PAIRS,
        [],
        ["Source: broker"],
    ],
    "title, no headers": [["SOFR swaps", None], *PAIRS],
    "title over rows across": [["SOFR swaps"], *across(PAIRS)],
    "blank rows and columns": [
        [None] * 4,
        *([None, tenor, "", rate] for tenor, rate in PAIRS),
        ["", " ", None, None],
    ],
    "header repeated": [["Tenor", "Rate"], *PAIRS[:2], ["Tenor", "Rate"], *PAIRS[2:]],
    "vendor columns": [
        ["Term", "Market Rate", "Zero Rate", "Discount", "Note"],
        *([*pair, 3.7, 0.98, "x"] for pair in PAIRS),
    ],
    "tenor and unit": [
        ["Term", "Unit", "Final Bid Rate", "Final Ask Rate"],
        *(
            [size, unit, rate - 0.01, rate + 0.01]
            for size, unit, rate in zip([6, 18, 2, 10], ["MO", "MO", "YR", "YR"], PERCENT, strict=True)
        ),
    ],
    "tenor and unit, no headers": [[6, "MO", 3.85], [18, "MO", 3.82], [2, "YR", 3.8], [10, "YR", 4.125]],
    "a dated row": [
        ["Term", "Unit", "Rate"],
        [20270125, "ACTDATE", 3.85],
        [18, "MO", 3.82],
        [2, "YR", 3.8],
        [10, "YR", 4.125],
    ],
    "last is not the mid": [
        ["RIC", "BID", "ASK", "LAST"],
        *([tenor, rate - 0.02, rate + 0.02, 0] for tenor, rate in PAIRS),
    ],
    "type first": [["ois", *pair] for pair in PAIRS],
    "prefixes": [[f"Swap{tenor}", rate / 100, tenor] for tenor, rate in PAIRS],
    "use": [["Tenor", "Rate", "Use"], *([*pair, True] for pair in PAIRS), ["5Y", CellError("#N/A"), False]],
    "ticks": [["Tenor", "Rate", "Use"], *([*pair, "x"] for pair in PAIRS), ["5Y", 9.0, None]],
    "years header": [["Years", "Rate"], *zip([0.5, 1.5, 2, 10], PERCENT, strict=True)],
    "months header": [["Months", "Rate"], *zip([6, 18, 24, 120], PERCENT, strict=True)],
    "two curves": [["Curve", "Tenor", "Rate"], *(["SOFR", *pair] for pair in PAIRS), ["ESTR", "2Y", 2.0]],
    "history": [
        ["Date", *TENORS],
        [TODAY + dt.timedelta(1), 1, 1, 1, 1],
        [TODAY, *PERCENT],
        [YESTERDAY, 2, 2, CellError("#N/A"), 2],
    ],
    "history across": across([["Date", *TENORS], [YESTERDAY, 2, 2, 2, 2], [TODAY, *PERCENT]]),
    "history with dead columns": [
        ["Date", "10 YR", "Extrapolation Factor", "6 Mo", "18 Mo", "2 Yr", "10 Yr"],
        ["07/21/2026", "N/A", "N/A", *PERCENT],
    ],
    "history in years": [
        [None, "Spot curve"],
        ["years:", 0.5, 1.5, 2, 10],
        [CellError("#VALUE!")],
        ["20 Jul 26"],
        ["21 Jul 26", *PERCENT],
    ],
    "one row a point": [
        ["DATA_TYPE_FM", "TIME_PERIOD", "OBS_VALUE"],
        ["BETA0", TODAY, 1.2],
        ["PY_2Y", YESTERDAY, 1],
        ["SR_2Y", TODAY, 1],
        *([f"PY_{tenor}", "2026-07-21", rate] for tenor, rate in PAIRS),
    ],
    "spellings": [["6 mo", 3.85], ["1Y6M", 3.82], ["2 YEARS", 3.8], ["10\u00a0yr", 4.125]],
    "a title that is also a header's word": [["Rates"], *PAIRS],
    "a bid-ask spread": [
        ["Tenor", "Bid", "Ask", "Spread"],
        *([tenor, rate - 0.01, rate + 0.01, 0.02] for tenor, rate in PAIRS),
    ],
    "numbered rows": [["#", "Bucket", "Rate"], *([i, *pair] for i, pair in enumerate(PAIRS, 1))],
    "months by another name": [["Term (mo)", "Rate"], *zip([6, 18, 24, 120], PERCENT, strict=True)],
    "decimals": spelled(lambda rate: rate / 100),
    "percent text": spelled(lambda rate: f" {rate} % "),
    "basis points": spelled(lambda rate: f"{rate * 100:g}bp"),
    "basis point header": [["Tenor", "Rate (bps)"], *spelled(lambda rate: rate * 100)],
    "decimal commas": spelled(lambda rate: f"{rate}\u00a0".replace(".", ",")),
    "three decimal commas": spelled(lambda rate: f"{rate:.3f}".replace(".", ",")),
    "bid/ask text": spelled(lambda rate: f"{rate - 0.01:.3f}/{rate + 0.01:.3f}"),
    "NaN": [*PAIRS, ["20Y", float("nan")]],
    "whole columns": [*PAIRS, *[[None, None]] * 100_000],
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_the_same_curve(name):
    nodes = table("NODES", sofr("raw", LAYOUTS[name]))
    near(nodes["Quote"], [0.0385, 0.0382, 0.038, 0.04125], 1e-15)
    near(nodes["DF"], table("NODES", sofr("raw", PAIRS))["DF"], 1e-13)


DECIMALS = [["1Y", 0.0401], ["2Y", 0.0404], ["3Y", 0.0407], ["5Y", 0.041]]
REFUSED = {
    "percent among decimals": (with_rate(4.07, DECIMALS), "row 2 (2Y)"),
    "decimal among percent": (with_rate(0.0382), "row 2 (18M)"),
    "a hundred times": ([["Tenor", "Rate %"], *with_rate(382)], "row 3 (18M)"),
    "a hundredth under a header": ([["Tenor", "Rate %"], *with_rate(0.0382)], "row 3 (18M)"),
    "a placeholder zero": ([["Tenor", "Rate %"], *with_rate(0)], "row 3 (18M)"),
    "between the units": ([["1Y", 0.28], ["2Y", 0.45]], "units=percent"),
    "percent header over decimals": ([["Tenor", "Rate (%)"], *DECIMALS], "units=decimal"),
    "error value": (with_rate(CellError("#SPILL!")), "row 2 (18M): the cell holds the error #SPILL!"),
    "infinity": (with_rate(float("inf")), "row 2 (18M)"),
    "loading": (with_rate("#N/A Requesting Data..."), "row 2 (18M): the feed is still loading"),
    "loading at the top": ([["#N/A Requesting Data..."] * 2, *PAIRS], "row 1"),
    "vendor text": (with_rate("The record could not be found"), "row 2 (18M): cannot read"),
    "vendor text at the top": ([["1M", "Invalid Security"], *PAIRS], "row 1 (1M)"),
    "error in a history": ([["Date", *TENORS], [TODAY, 3.85, CellError("#N/A"), 3.8, 4.1]], "row 2 (18M)"),
    "error as a history's term": (
        [["Date", "6M", CellError("#REF!"), "2Y"], [TODAY, 3.85, 3.8, 4.1]],
        "#REF!",
    ),
    "a flag as a rate": (with_rate(True), "row 2 (18M)"),
    "a date as a rate": (with_rate(TODAY), "row 2 (18M)"),
    "a lone thousands comma": (with_rate("3,820"), "thousands separator"),
    "a bad tenor": ([["5X", 3.9], *PAIRS], "row 1 (5X)"),
    "no tenor": ([*PAIRS, [None, 3.9]], "row 5: it has a value but no term"),
    "bare numbers": ([[1, 3.8], [2, 3.9]], "head the column Years"),
    "two unnamed columns": ([[*pair, 3.9] for pair in PAIRS], "more than one column"),
    "two tables": (
        [["Tenor", "Rate", "Tenor", "Rate"], *([*pair, pair[0], 2.0] for pair in PAIRS)],
        "two columns are headed",
    ),
    "only zero rates": ([["Tenor", "Zero Rate"], *PAIRS], "convention ZERO"),
    "day or month first": ([["03/04/2027", 3.9], *PAIRS], "date_order=dmy"),
    "a date that is gone": ([[YESTERDAY, 3.9], *PAIRS], "row 1 (2026-07-20)"),
    "no such date in the history": ([["Date", *TENORS], [YESTERDAY, *PERCENT]], "nearest date is 2026-07-20"),
    "one date twice": ([["Date", *TENORS], [TODAY, *PERCENT], [TODAY, 3, 3, 3, 3]], "both dated"),
    "a contract turned into a date": (
        [["Type", "Tenor", "Price"], ["future", dt.date(2027, 3, 1), 96.1]],
        "format the column as text",
    ),
    "a price with no contract": ([*PAIRS, ["5Y", 96.1]], "row 5 (5Y)"),
    "shorthand ask": (with_rate("3.81/83"), "too far apart"),
    "sides in two units": ([["Tenor", "Bid", "Ask"], ["2Y", 3.6, 0.0362]], "too far apart"),
    "quotes above the headers": ([*PAIRS, ["Tenor", "Bid", "Ask"], ["20Y", 4, 4.1]], "above the headers"),
    "tables side by side": (
        [["Tenor", "Rate", None, "Term", "Quote"], ["2Y", 3.6, None, "5Y", 3.7]],
        "side by side",
    ),
    "futures beside swaps": (
        [["Tenor", "Rate", "Contract", "Price"], ["2Y", 3.6, "SFRZ6", 96.2]],
        "a row of its own",
    ),
    "percent in a title": ([["Rates in %"], ["Tenor", "Rate"], ["1Y", 0.05], ["2Y", 0.08]], "units=percent"),
    "percent on other dates": (
        [["Date", "2Y", "5Y"], [YESTERDAY, 1.2, 1.5], [TODAY, 0.1, 0.15]],
        "other dates",
    ),
    "last century": ([["Date", "2Y", "5Y"], ["12/29/89", 7.8, 7.9], [TODAY, 4, 4]], "four digits"),
    "empty": ([[None, ""]], "empty"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_reason(name):
    rows, expected = REFUSED[name]
    assert expected in reason("BUILD", rows, None, "USD-SOFR", TODAY)


def test_what_is_left_out_is_listed():
    rows = [["My curve"], ["Tenor", "Rate"], *PAIRS, ["15Y", None], ["20Y", "N/A"], ["30Y", "."]]
    assert notes(sofr(rows=rows), "Left out") == [
        "row 1 (My curve): a title",
        *(f"row {row} ({label}): no quote" for row, label in ((7, "15Y"), (8, "20Y"), (9, "30Y"))),
    ]


def test_a_one_sided_quote_is_used_and_flagged():
    curve = sofr(
        "raw", [["Tenor", "Bid", "Ask"], ["1Y", 3.9, None], ["2Y", 0, 3.8], ["3Y", 3.7, 3.8], ["4Y", 0, 0]]
    )
    near(table("NODES", curve)["Quote"], [0.039, 0.038, 0.0375], 1e-15)
    assert [warning[:10] for warning in notes(curve, "Warning")] == ["row 2 (1Y)", "row 3 (2Y)"]


def test_stated_units_allow_a_steep_curve_from_near_zero():
    near(
        table("NODES", sofr(rows=[["1M", 0.02], ["5Y", 1.2], ["10Y", 1.7]], options="units=percent"))[
            "Quote"
        ],
        [0.0002, 0.012, 0.017],
        1e-16,
    )


def test_the_unicode_minus_and_a_decimal_comma():
    near(
        table("NODES", sofr(rows=[["1Y", "−0,10"], ["2Y", "(0,05)"]], options="units=percent"))["Quote"],
        [-0.001, -0.0005],
        1e-18,
    )


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([["Tenor", "Par rate"], *PAIRS], "give a convention"),
        ([["Tenor", "Swap (%)"], *PAIRS], "give a convention"),
        ([["Date", "3 Mo", "2 Yr", "10 Yr"], ["07/21/2026", 4, 4, 4]], "UST-PAR"),
        ([["Tenor", "Discount factor"], ["1Y", 0.96]], "DISCOUNT"),
        ([["Instantaneous forward curve"], ["years:", 1, 2], [TODAY, 4, 4]], "instantaneous"),
        ([[dt.date(2060, 1, 1), 0.04]], "give the date argument"),
        ([["3x6", 0.04]], "takes no fra"),
    ],
)
def test_nothing_is_taken_for_a_zero_rate_by_default(rows, expected):
    assert expected in reason("BUILD", rows)


def test_a_history_with_no_date_given_uses_its_latest_and_says_so():
    curve = ok("BUILD", [["Date", *TENORS], [TODAY, *PERCENT], [YESTERDAY, 2, 2, 2, 2]], "raw")
    assert curve.startswith("ZERO 2026-07-21 raw (1 warning) #")
    assert "latest" in notes(curve, "Warning")[0]


def test_a_basis_spread_needs_its_unit():
    base = ok("BUILD", PAIRS, None, "EUR-EURIBOR6M", TODAY)
    rows = [["Type", "Tenor", "Rate"], ["deposit", "3M", 3.7], ["basis", "5Y", 12.5]]
    assert "write it as 12.5bp" in reason("BUILD", rows, None, "EUR-EURIBOR3M", TODAY, f"basis_to={base}")


@pytest.mark.parametrize(
    "options",
    [
        "Positive = FALSE ; units=%;",
        [["positive", False], ["units", "percent"], ["left", None], [None, None]],
        [["positive", "units"], [0, "pct"]],
        "positive=no, units=percent",
    ],
)
def test_options_in_each_form(options):
    assert sofr(rows=PAIRS, options=options) == sofr(rows=PAIRS, options="units=percent;positive=false")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("postive=false", "did you mean positive"),
        ("positive=maybe", "TRUE or FALSE"),
        ("sigma=2", "not an option of monotone_convex"),
        ("units=percent; units=bp", "given twice"),
        ("discount=", "has no value"),
        ("discount=5", "curve handle"),
        ([["spot_lag", CellError("#REF!")]], "#REF!"),
    ],
)
def test_bad_options(options, expected):
    assert expected in reason("BUILD", PAIRS, None, "USD-SOFR", TODAY, options)


@pytest.mark.parametrize(
    ("top", "years"),
    [
        (["Zero rates"], [7, 90]),
        (["Weeks", "Rate"], [49 / 365, 630 / 365]),
        (["Days to maturity", "Rate"], [7 / 365, 90 / 365]),
    ],
)
def test_bare_terms_take_the_unit_of_their_header(top, years):
    near(table("NODES", ok("BUILD", [top, [7, 0.036], [90, 0.037]]))["Time"], years, 1e-12)


def test_low_treasury_yields_are_still_percent():
    curve = ok(
        "BUILD", [["Date", "3 Mo", "2 Yr", "10 Yr"], ["03/09/2020", 0.33, 0.38, 0.54]], None, "UST-PAR"
    )
    near(ok("PAR", curve, "10Y"), 0.0054, 1e-13)


def test_a_bond_with_no_coupon_is_not_taken_for_a_bill():
    rows = [["Maturity", "Coupon", "Price"], ["2026-11-19", None, 98.8], ["2031-05-15", None, 101]]
    assert "row 3 (2031-05-15): with no coupon" in reason("BUILD", rows, None, "UST", TODAY)


def test_a_month_label_that_excel_made_a_date_is_not_taken_for_another_contract():
    rows = [["Type", "Tenor", "Rate"], ["ois", "1M", 3.6], ["future", "2026-09-27", 96.3]]
    assert "SEP27" in reason("BUILD", rows, "raw", "SOFR", "2026-07-21")
