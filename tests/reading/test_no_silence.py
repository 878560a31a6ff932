"""What is not understood is a warning, and the handle shows it."""

import re
from collections import OrderedDict

import pytest

import curvecore
from addin import call, handles
from curvecore.basics.rules import Rule
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.trades.table import read_trades
from tests.samples import TODAY, calls, quotes
from tests.sheet import near, notes, ok, reason, sofr, table

SWAPS = "Id,End,Rate,Notional,Direction|A,5Y,4%,100m,pay|B,7Y,4.1%,50m,receive"


def grid(text):
    return [[cell or None for cell in line.split(",")] for line in text.split("|")]


def beside(text, **columns):
    headers, *rows = grid(text)
    return [
        [*headers, *(name.replace("_", " ") for name in columns)],
        *([*row, *columns.values()] for row in rows),
    ]


def test_an_ordinary_blotter_is_quiet():
    rows = beside(
        SWAPS,
        Counterparty="Acme Bank",
        Book="Rates 1",
        Trader="JS",
        Comment="hedge of the Q3 issue",
        Cleared=True,
        Clearing_house="LCH",
        UTI="X1Y2",
        MTM=-125_000.5,
        DV01=45_000,
        Accrued_interest=1_250,
        Market_rate="3.9%",
        Last_updated="2026-07-20",
    )
    book = ok("BOOK", rows)
    assert book.startswith("book of 2 trades #")
    assert "warning" not in table("CHECK", sofr(), book)["Level"]


def test_strange_columns_share_one_warning_until_they_are_named():
    rows = beside(SWAPS, Wobble=3, Frob="x")
    book = ok("BOOK", rows)
    assert book.startswith("book of 2 trades (1 warning) #")
    assert notes(book, "Warning")[0].startswith("columns Wobble, Frob: not understood")
    assert "Wobble" not in notes(ok("BOOK", rows, "ignore=Wobble"), "Warning")[0]
    for options in ("ignore=rest", "ignore=Wobble, Frob", "ignore=Frob, rest"):
        assert "warning" not in ok("BOOK", rows, options)
    near(ok("PV", sofr(), book), ok("PV", sofr(), grid(SWAPS)), 0)


def test_ignore_rest_excuses_no_term():
    assert "cap" in reason("BOOK", beside(SWAPS, Cap="5%"), "ignore=rest")
    assert "(1 warning)" in ok("BOOK", beside(SWAPS, Resets=True), "ignore=rest")


def test_a_column_that_is_called_rest_is_the_one_ignored():
    book = ok("BOOK", beside(SWAPS, Rest=1, Wobble=3), "ignore=rest")
    assert "Rest: the option ignore names it" in notes(book, "Column set aside")


def test_a_curve_counts_its_warnings():
    rows = [["Tenor", "Rate", "Wobble"], *([*row, 3] for row in quotes())]
    assert " raw (1 warning) #" in sofr("raw", rows)
    assert " raw #" in sofr("raw", rows, "ignore=rest")


def test_a_lone_swap_counts_its_warnings_too():
    plain, odd = ok("SWAP", "5Y", 0.04, 1e6, "pay"), ok("SWAP", "5Y", 0.04, 1e6, "client pays")
    assert plain.startswith("swap 5Y #")
    assert odd.startswith("swap 5Y (1 warning) #")
    assert "'client'" in notes(odd, "Warning")[0]
    assert "'client'" in ok("CHECK", sofr(), odd)[1][2]
    assert ok("BOOK", [[plain, odd]]).startswith("book of 2 trades (1 warning) #")


def test_every_count_is_that_of_the_warnings_listed():
    made = [call(name, *arguments) for name, arguments in calls(call)]
    made = [each for each in made if handles.looks_like_handle(each)]
    assert len(made) > 5
    for handle in made:
        count = re.search(r"\(([0-9]+) warning", handle)
        assert (int(count[1]) if count else 0) == len(notes(handle, "Warning")), handle


def test_the_count_is_no_part_of_a_handles_name(monkeypatch):
    rows = [["Tenor", "Rate", "Wobble"], *([*row, 3] for row in quotes())]
    curve = sofr("raw", rows)
    bare, stale = curve.replace(" (1 warning)", ""), curve.replace("1 warning", "7 warnings")
    assert {ok("BUMP", each, "5Y", 1) for each in (curve, bare, stale)} == {ok("BUMP", curve, "5Y", 1)}
    value = ok("DF", curve, 5)
    monkeypatch.setattr(handles, "_cache", OrderedDict())
    monkeypatch.setattr(handles, "_weight", 0.0)
    assert [ok("DF", each, 5) for each in (bare, stale, curve)] == [value] * 3


@pytest.mark.parametrize(
    ("column", "cell", "word"),
    [
        ("Direction", "client pays", "client"),
        ("Type", "IMM swap", "imm"),
        ("Type", "Quarterly swap", "quarterly"),
        ("Type", "Forward swap", "forward"),
        ("Type", "Novated swap", "novated"),
        ("Status", "live pending novation", "novation"),
    ],
)
def test_no_word_that_could_matter_is_skipped(column, cell, word):
    book = ok("BOOK", beside("End,Rate,Notional|5Y,4%,100m", **{column: cell}))
    assert "(1 warning)" in book
    assert f"'{word}'" in notes(book, "Warning")[0].lower()


@pytest.mark.parametrize(
    ("columns", "rule", "column"),
    [
        ({"Frequency": "now and then"}, Rule.UNREADABLE, "Frequency"),
        ({"Cap": "5%"}, Rule.NOT_ITS_TERM, "Cap"),
        ({"Final_notional": "20m"}, Rule.DISAGREES, "Final notional"),
        ({"Side": "receive"}, Rule.SIDE, "Side"),
        ({"Day_count": "ACT/360", "Daycount": "30/360"}, Rule.RIVALS, "Daycount"),
    ],
)
def test_a_refusal_has_its_rule_row_and_column(columns, rule, column):
    with pytest.raises(curvecore.CurveError) as caught:
        curvecore.Book([["Rates desk"], *beside(SWAPS, **columns)])
    assert (caught.value.rule, caught.value.row, caught.value.column) == (rule, 3, column)


def test_so_has_a_warning():
    read = read_trades(beside(f"{SWAPS}|C,2Y,,10m,pay", Wobble=3), TableOptions())
    found = [(note.rule, note.row, note.column) for note in read.notes if note.item == "Warning"]
    assert found == [(Rule.BLANK, 4, "Rate"), (Rule.NOT_UNDERSTOOD, 0, "Wobble")]


BONDS = (
    "Type,Convention,Maturity,Coupon,Face,Side|bond,UST,2030-06-15,4%,100m,{}|bond,UST,2032-06-15,4%,60m,{}"
)


@pytest.mark.parametrize("sides", [("P", "S"), ("B", "S"), ("Purchase", "Sale")])
def test_a_purchase_beside_a_sale(sides):
    near(ok("PV", sofr(), grid(BONDS.format(*sides))), ok("PV", sofr(), grid(BONDS.format("buy", "sell"))), 0)


def test_a_bond_that_is_bought_pays_nothing():
    book = ok("BOOK", beside(BONDS.format("buy", "buy"), Pay_fixed=True))
    assert table("READ", book)["Direction"] == ["buy", "buy"]
    assert any("Pay fixed" in each for each in notes(book, "Warning"))


def test_a_lone_p_on_a_bond_could_be_either():
    assert "row 2" in reason("BOOK", grid(BONDS.format("P", "P")))


def test_blotters_side_by_side_are_refused():
    assert "side by side" in reason("BOOK", grid("End,Rate,Notional,,End,Rate,Notional|5Y,4%,1m,,7Y,4%,1m"))


@pytest.mark.parametrize(
    "text",
    [
        "Type,End,Rate,Notional|Term Loan,5Y,6%,10m",
        "Loan ID,End,Rate,Principal|L1,5Y,6%,10m",
        "Borrower,Maturity,Interest rate,Amount|Acme,5Y,6%,10m",
        "Type,End,Rate,Notional,Direction|loan,5Y,6%,10m,lend",
    ],
)
def test_a_loan_is_no_swap(text):
    assert table("READ", ok("BOOK", grid(text)))["Type"] == ["loan"]


@pytest.mark.parametrize("columns", [{"Description": "Term loan"}, {"Type": "swap", "Product": "loan"}])
def test_a_swap_may_be_named_for_its_loan(columns):
    book = ok("BOOK", beside(SWAPS, **columns))
    assert "(1 warning)" in book
    assert table("READ", book)["Type"] == ["swap", "swap"]


@pytest.mark.parametrize(
    "text",
    [
        "End,Notional,Pay index,Receive index,Receive spread|5Y,100m,Euribor 6M,Euribor 3M,12bp",
        "End,Notional,Pay leg,Receive leg|5Y,100m,EURIBOR 6M,EURIBOR 3M + 12bp",
        "Type,End,Notional,Index,Other index,Spread|basis,5Y,100m,EUR-EURIBOR3M,EUR-EURIBOR6M,12bp",
    ],
)
def test_two_floating_legs_are_a_basis_swap(text):
    six = ok("BUILD", quotes(["1Y", "5Y", "10Y"]), "raw", "EUR-EURIBOR6M", TODAY)
    three = ok(
        "BUILD",
        quotes(["1Y", "5Y", "10Y"], -0.001),
        "raw",
        "EUR-EURIBOR3M",
        TODAY,
        f"basis_to={six}; discount={six}",
    )
    plain = ok("PV", three, grid("Type,End,Notional,Spread|basis,5Y,100m,12bp"))
    near(ok("PV", three, grid(text)), plain, 1e-6)
    assert 50_000 < plain < 150_000


@pytest.mark.parametrize(
    "text",
    [
        "Type,Contract,Price,Quantity|1M SOFR future,Nov-26,96.4,10",
        "One-month futures|End,Price,Notional|X6,96.4,50m",
    ],
)
def test_a_one_month_future_in_a_blotter(text):
    near(ok("PV", sofr(), grid(text)), ok("PV", sofr(), grid("End,Price,Quantity|SERX6,96.4,10")), 1e-9)


def test_a_column_of_months_gives_a_contract_its_length():
    nodes = [
        table("NODES", sofr("raw", grid(text)))
        for text in ("Tenor,Price,Months|Z6,96.2,1", "Tenor,Price|SERZ6,96.2")
    ]
    assert nodes[0]["End"] == nodes[1]["End"]


def test_a_list_of_bonds_is_checked_too():
    rows = beside("Id,Coupon,Maturity,Convention,Price|A,4%,2030-06-15,UST,99", Wobble=3)
    for curve in (sofr(), TODAY):
        assert ok("CHECK", curve, rows)[1][:2] == ["warning", "bonds, column Wobble"]
        assert "warning" not in table("CHECK", curve, rows, None, "ignore=rest")["Level"]
    assert "CURVE_BOOK" in reason("CHECK", sofr(), ok("BOOK", grid(SWAPS)), None, "ignore=rest")
    assert "a date will do only" in reason("CHECK", TODAY)
