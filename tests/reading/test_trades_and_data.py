import datetime as dt
import math

import pytest

from addin import CellError
from tests.samples import TODAY, quotes
from tests.sheet import near, notes, ok, reason, sofr, table, trade


def value(trades):
    return ok("PV", sofr("raw"), trades)


def swap(**fields):
    return trade(**{"End": "5Y", "Rate": 0.05, "Notional": 1.0} | fields)


@pytest.mark.parametrize(
    ("cell", "amount"),
    [
        ("25m", 25e6),
        ("1.5bn", 1.5e9),
        ("(10,000,000)", -1e7),
        ("−2,5 mio", -2.5e6),
        ("250k", 250e3),
        ("10.000.000,50", 10_000_000.5),
        ("1 000 000", 1e6),
        ("1'000'000", 1e6),
        ("$500,000", 5e5),
        ("1e6", 1e6),
    ],
)
def test_notionals(cell, amount):
    assert value(swap(Notional=cell)) == pytest.approx(amount * value(swap()), rel=1e-14)
    assert value(ok("SWAP", "5Y", "5%", cell)) == pytest.approx(amount * value(swap()), rel=1e-14)


SAME = {
    "synonyms": [
        ["Trade ID", "Maturity", "Fixed Rate (%)", "Notional (m)", "Pay/Receive", "Desk"],
        [7, "2031-07-23", 5, 2, "P", "x"],
    ],
    "title and spare rows": [
        ["Blotter"],
        [],
        ["Tenor", "Rate", "Notional"],
        ["60m", "500bp", -2e6],
        [None, "", None],
    ],
    "across": [["End", 5], ["Rate", "5,0"], ["Notional", "2mm"], ["Direction", "payer"]],
    "terse headers": [["End", "Swap Rate", "NotionalMM", "P/R"], ["5Y", 5, 2, "Pay"]],
    "a payment date beside the tenor": [
        ["Tenor", "Pay Date", "Rate", "Notional"],
        ["5Y", "2027-07-27", 5, -2e6],
    ],
    "signed and paying": swap(Notional=-2e6, Direction="pay"),
    "halves": [["End", "Start", "Rate", "Notional"], ["5Y", "spot", 5, -1e6], ["5Y", None, "5%", -1e6]],
}


@pytest.mark.parametrize("name", SAME)
def test_the_same_trade(name):
    near(value(SAME[name]), value(ok("SWAP", "5Y", 0.05, 2e6, "pay")), 1e-8)


def test_a_start_and_length_in_one_label():
    near(value(swap(End="2y5y")), value(swap(Start="2Y")), 1e-16)


def test_the_default_swap_receives_a_million_at_par():
    price = table("PRICE", sofr(), ok("SWAP", "5Y"))
    near(price["PV"], 0, 1e-8)
    near(
        price["DV01"],
        table("PRICE", sofr(), trade(End="5Y", Notional=1e6, Direction="receive"))["DV01"],
        1e-10,
    )


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"Notional": None}, "Notional: it is blank"),
        ({"Notional": "1,234"}, "thousands separator"),
        ({"Notional": "500.000"}, "thousands separator"),
        ({"Notional": True}, "cannot read 'TRUE'"),
        ({"Notional": -5, "Direction": "receive"}, "drop the sign"),
        ({"Direction": "buy"}, "write pay or receive"),
        ({"Direction": "recieve"}, "did you mean receive"),
        ({"Rate": 0.5}, "percent or a decimal"),
        ({"Rate": CellError("#N/A")}, "#N/A"),
        ({"Rate": "N/A"}, "cannot read"),
        ({"Spread": 10}, "needs its unit"),
        ({"End": None}, "it is blank"),
        ({"Start": "2032-01-01", "End": "2031-01-01"}, "end after it starts"),
        ({"Type": "swaption"}, "cannot price"),
        ({"Type": "swpa x"}, "unknown type"),
        ({"Type": "basis"}, "basis_to"),
    ],
)
def test_a_bad_trade_is_named(fields, expected):
    message = reason("PV", sofr(), swap(Id="t1", **fields))
    assert "row 2 (t1)" in message
    assert expected in message


def test_mixed_units_among_trades():
    rows = [["End", "Rate", "Notional"], ["2Y", 4.1, 1], ["3Y", 0.0405, 1], ["4Y", 4.0, 1]]
    assert "row 3" in reason("BOOK", rows)
    assert notes(ok("BOOK", rows, "units=percent"), "Trades") == [3]


def test_ids_stay_as_typed():
    rows = [["Id", "End", "Notional"], *([name, "2Y", 1] for name in ("=1+1", "007", 12, None))]
    assert [row[0] for row in ok("PRICE", sofr(), rows)[1:]] == ["=1+1", "007", 12, 4]


FRIDAY, MONDAY = dt.date(2026, 7, 17), dt.date(2026, 7, 20)
FIXINGS = {
    "plain": [[FRIDAY, 0.0385], [MONDAY, 0.039]],
    "New York Fed": [
        ["Effective Date", "Rate Type", "Rate (%)", "Volume ($Billions)"],
        ["07/20/2026", "SOFR", 3.9, 2500],
        ["07/17/2026", "SOFR", 3.85, 2400],
        ["", "", "", ""],
    ],
    "Bundesbank": [
        [None, "BBK01.ST0304", "FLAGS"],
        ["Einheit", "Prozent", None],
        ["2026-07-17", "3,85", None],
        ["2026-07-18", ".", "Kein Wert vorhanden"],
        ["2026-07-20", "3,90", None],
    ],
    "across": [[dt.date(2026, 7, 16), FRIDAY, MONDAY], ["3.8%", "3.85%", "3.9%"]],
}


@pytest.mark.parametrize("name", FIXINGS)
def test_fixings(name):
    curve = sofr(options=f"fixings={ok('DATA', FIXINGS[name])}")
    accrued = table("PRICE", curve, swap(Start=FRIDAY, Rate=0, Notional=-1))["Accrued"]
    near(accrued, (1 + 0.0385 * 3 / 360) * (1 + 0.039 / 360) - 1, 1e-15)


def test_bad_fixings():
    def built(rows, level=0.0):
        return reason(
            "BUILD",
            quotes(level=level),
            None,
            "USD-SOFR",
            TODAY,
            f"units=decimal; fixings={ok('DATA', rows)}",
        )

    assert "row 2 (2026-07-20)" in reason("DATA", [[FRIDAY, 0.04], [MONDAY, CellError("#N/A")]])
    assert "row 1" in reason("DATA", [[CellError("#REF!"), 0.04], [MONDAY, 0.04]])
    assert "different rates for 2026-07-20" in built([[MONDAY, 0.04], [MONDAY, 0.041]])
    assert "state the fixings' units" in built([[MONDAY, 0.05]], level=-0.038)


@pytest.mark.parametrize(
    ("header", "cell", "field"),
    [
        ("We", "Pay", "direction"),
        ("Blended rate", 4, "rate"),
        ("Revised start", "2027-01-05", "start"),
        ("Class", "FRA", "type"),
    ],
)
def test_a_column_under_another_name_is_not_left_to_a_default(header, cell, field):
    assert f"'{header}' looks like the {field}" in reason(
        "PV", sofr(), [["End", "Notional", header], ["5Y", 1, cell]]
    )


def test_a_block_of_dates_is_one_list_and_a_bad_first_date_is_no_title():
    block = [[dt.date(year, month, 15) for year in (2027, 2028)] for month in range(1, 5)]
    assert notes(ok("DATA", [["This year", "Next year"], *block]), "Dates") == [8]
    assert "row 1" in reason("DATA", [["Sep 15-16, 2026"], ["2026-10-28"]])


def test_scenario_tables_in_other_forms():
    def pnl(rows):
        return table("SCENARIOS", sofr("raw"), swap(Notional=1e8), rows)["PnL"]

    expected = pnl([["Scenario", "2Y", "10Y"], ["a", 10, 20], ["b", -5, 5]])
    near(pnl([["Shift (%)", "2Y", "10Y"], ["a", 0.1, 0.2], ["b", -0.05, 0.05]]), expected, 1e-6)
    near(pnl([["Tenor", 1, 2], ["2Y", 10, -5], ["10Y", 20, 5]]), expected, 1e-6)
    assert "looks like a scenario" in reason("SCENARIOS", sofr(), swap(), [["a", 10, 20], ["b", -5, 5]])
    assert "column 3" in reason(
        "PCA", [["Day", "6M", "1 X"], *([MONDAY + dt.timedelta(i), 4 + i * i / 100, 4] for i in range(4))]
    )


def test_lists_in_one_cell():
    assert table("DELTA", sofr(), swap(), "box", None, "2,5,10")["Label"] == ["2", "5", "10"]
    assert ok("ZERO", ok("SHIFT", sofr(), "2Y,10Y", "5;10"), 30) == pytest.approx(
        ok("ZERO", sofr(), 30) + 0.001
    )
    assert "one number or two" in reason("SHIFT", sofr(), "2Y,10Y", "5,10")


def test_a_table_of_several_series_counts_each_date_once():
    table = [["Date", "SOFR", "ESTR"], ["2026-07-16", "3.8%", "2.1%"], ["2026-07-17", "3.8%", "2.1%"]]
    handle = ok("DATA", table)
    assert (notes(handle, "Dates"), notes(handle, "Values")) == ([2], [4])
    assert "2 dates" in handle


@pytest.mark.parametrize("options", [";", "; ;", [[";"], [None]]])
def test_blank_options_that_a_formula_joined_are_none(options):
    assert ok("DF", ok("BUILD", [["1Y", "4%"]], None, "ZERO", None, options), 1) == pytest.approx(
        math.exp(-0.04)
    )


@pytest.mark.parametrize("header", ["Convention", "Curve", "Float", "Underlying", "Benchmark", "Market"])
@pytest.mark.parametrize("rate", ["NOK-NOWA", "DESTR", "THB-THOR", "ILS-TELBOR 3M", "PLN POLSTR"])
def test_a_trade_on_a_rate_with_no_convention_is_refused(header, rate):
    why = reason("PV", sofr("raw"), [[header, "End", "Rate", "Notional"], [rate, "5Y", "4%", 1e8]])
    assert "row 2" in why
    assert header in why or "but the curve has only USD-SOFR" in why


@pytest.mark.parametrize("name", ["EUR-ESTRR", "USD-SORF", "DKK-CIBOR-DKNA13", "CLP_CAMARA"])
def test_an_unknown_convention_is_refused(name):
    trades = [["Convention", "End", "Rate", "Notional"], [name, "5Y", "4%", 1e8]]
    assert f"unknown convention '{name}'" in reason("PV", sofr("raw"), trades)


def test_quotes_of_another_convention_are_left_out():
    rows = [["Convention", "Tenor", "Rate"], ["USD-SOFR", "2Y", "4%"], ["NOK-NOWA", "5Y", "3%"]]
    assert table("NODES", ok("BUILD", rows, "raw", "USD-SOFR", TODAY))["Label"] == ["2Y"]


@pytest.mark.parametrize("name", ["SEK-STIBOR3M", "DKK-CIBOR6M", "NZD-BKBM3M", "HUF-BUBOR6M", "SGD-SORA"])
def test_low_rates_in_percent_do_not_pass_for_decimals(name):
    rows = [["1Y", 0.02], ["2Y", 0.04], ["5Y", 0.15]]
    assert "units=percent" in reason("BUILD", rows, "raw", name, TODAY)
    near(
        table("NODES", ok("BUILD", rows, "raw", name, TODAY, "units=percent"))["Quote"],
        [2e-4, 4e-4, 15e-4],
        1e-15,
    )
