"""What a user types: spare rows work, and a bad input shows its reason and no number."""

import datetime as dt

import pytest

from curvecore.basics.cells import CellError
from tests.workbooks.support import assert_sound, calculated, errors, filled, opened, passes
from workbooks.source.method_examples import DATA_SETS

COARSE = ("USD-SOFR:10Y", "EUR-ESTR:10Y", "EURUSD:3M", "EURUSD:5Y")
BROKEN = [
    ("hedging", {"Market!B12": "abc"}, "(1Y): cannot read 'abc'"),
    ("hedging", {"Market!B12": None}, "left out"),
    ("hedging", {"ValuationDate": None}, "ValuationDate is a date"),
    ("hedging", {"Swaps!E9": None}, "(S2), Notional"),
    ("hedging", {"Swaps!B8": dt.date(2026, 1, 15)}, "fixing for 2026-01-15"),
    ("hedging", {"Bumps!C12": 0}, "Deltas by hand"),
    ("hedging", {"BumpSize": None}, "The bump has a size"),
    ("hedging", {"Workings!P14": 0}, "Book plus hedge has no delta"),
    ("hedging", {"WhatIf!B9": "up"}, "cannot read 'up'"),
    ("hedging", {"LoanRate": None}, "an annuity needs one fixed Rate"),
    ("hedging", {"LoanRate": 0}, "a loan rate other than 0"),
    ("hedging", {"LoanStart": None}, "fixing for 2026-07-16"),
    ("hedging", {"LoanAmount": 1e7}, "no greater than the amount"),
    ("hedging", {"LoanSide": None}, "lend or borrow?"),
    ("hedging", {"LoanTenor": "121M", "LoanFrequency": "monthly"}, "Loan lists 120 periods"),
    ("hedging", {"Workings!AD14": 0}, "Loan plus hedge has no delta"),
    ("methods", {"DataSet": "none"}, "The data set exists"),
    ("methods", {"DataSet": "Negative rates", "Method_2": "linear_log_rate"}, "needs positive zero rates"),
    ("methods", {"Data!L13": 6.5}, "The papers' forwards"),
    ("markets", {"SOFR!F14": 3.2}, "(SFRH7)"),
    ("markets", {"SOFR!J14": "soon"}, "The meetings are read"),
    ("markets", {"EUR!B9": "x"}, "The ESTR curve builds"),
    ("markets", {"TreasuryMethod": "bspline"}, "The Treasury curve reprices"),
    ("markets", {"AssetSwaps!E9": "n/a"}, "(DBR 1.7 Aug-32), Price"),
    ("markets", {"AssetSwaps!O9": 0}, "each bond's spread once"),
    ("desk", {"Fixings!B247": None}, "fixing for 2026-06-16"),
    ("desk", {"Market!B17": 4.5739}, "No quote has jumped"),
    ("desk", {"Scenarios!C9": None}, "(All down 25), 1Y"),
    ("desk", {"Blotter!A9": "T1001"}, "the same Id"),
    ("desk", {"Blotter!J9": 0}, "The blotter adds up"),
    ("desk", {"HedgeTenors": [[None]] * 4}, "There is a tenor to hedge in"),
    ("desk", {"Buckets": [[None]] * 8}, "sparse needs its pillars"),
    ("desk", {"Blotter!G8:G13": [[name] for name in "abcdef"]}, "The risk by book is found"),
    ("desk", {"Confidence": 0.999}, "too few for 99.9%"),
    ("desk", {"VaRDays": None}, "VaR has its settings"),
    ("desk", {"History!D20": "n/a"}, "history"),
    ("hedging", {"HedgeBy": "sparse", "Pillars": None}, "sparse needs its pillars"),
    ("trading", {"Monitor!A15": "10s2s"}, "does not run from short to long"),
    ("trading", {"TicketStructure": "2s10x"}, "cannot read '2s10x'"),
    ("trading", {"TicketDV01": None}, "dv01: it is blank"),
    ("trading", {"Forwards!A10": "soon"}, "The grid's starts are read"),
    ("trading", {"Forwards!K7": "long"}, "The grid's tenors are read"),
    ("trading", {"Meetings!A9": "soon"}, "The meetings are read"),
    ("trading", {"Horizon": None}, "horizon"),
    ("currencies", {"Spot": 0.858}, "upside down"),
    ("currencies", {"Basis!B13": -52.75}, "(3M)"),
    ("currencies", {"Currency": None}, "Results have a currency"),
    ("currencies", {"Currency": "GBP"}, "results cannot be in GBP"),
    ("currencies", {"Blotter!I15": 116.42}, "(F1)"),
    ("currencies", {"Summary!I9": "2Y"}, "The hedge is found"),
    ("currencies", {"HedgeTenors": [[each] for each in COARSE] + [[None]] * 16}, "The hedge adds no risk"),
    ("currencies", {"GroupBy": "Id"}, "Summary has room for 8 groups"),
]


@pytest.mark.parametrize(("name", "changes", "reason"), BROKEN, ids=[f"{n}: {r}" for n, _, r in BROKEN])
def test_a_bad_input_shows_its_reason_at_the_top_of_the_first_sheet(name, changes, reason):
    banner = opened(name, changes).value("A3")
    assert banner.startswith("Check failed")
    assert reason in banner


@pytest.mark.parametrize(
    ("name", "quote", "results"),
    [
        ("hedging", "Market!B12", ["Swaps!H6:J13", "Bumps!B8:J40", "Hedge!A8:J40", "WhatIf!H8:H11"]),
        ("hedging", "Market!B12", ["Loan!B19:B28", "Loan!D31:L63", "LoanBalances"]),
        ("markets", "EUR!B12", ["Ranking"]),
        ("methods", "Data!F9", ["Compare!B19:B22", "Hedges!D26:T57", "Scorecard!B8:E25"]),
        ("markets", "SOFR!E9", ["SOFR!H8:H47", "SOFR!K8:L19"]),
        ("desk", "Market!B12", ["Summary!B10:B35", "Blotter!I6:N57", "Risk!A8:H40", "Scenarios!J8:L17"]),
        ("desk", "Market!B12", ["Books!C8:O16", "VaR!B13:D35", "VaR!O8:Q10"]),
        ("trading", "Market!E22", ["Watched", "ForwardRates", "ForwardChanges", "MeetingsPriced"]),
        ("trading", "Market!E22", ["TicketLegs", "Ticket!A6:D47", "Ticket!G10:G12"]),
        ("currencies", "Rates!G12", ["Summary!A8:G18", "FewHedges", "Ladder!A8:O36", "Blotter!N6:T47"]),
        ("currencies", "Basis!B12", ["ImpliedYields", "Implied!M10:M12", "Implied!M16"]),
    ],
)
def test_no_result_is_a_number_when_the_curve_fails(name, quote, results):
    def numbers(book, reference):
        return [cell for row in book.read(reference) for cell in row if isinstance(cell, float)]

    sound, broken = opened(name), opened(name, {quote: "abc"})
    for reference in results:
        assert numbers(sound, reference)
        assert numbers(broken, reference) == []


def test_a_failed_hedge_is_not_shown_as_no_hedge():
    book = opened("desk", {"Risk!J12": "soon"})
    assert isinstance(book.value("Risk!C8"), float)
    for cell in ("Risk!H8", "Risk!H40", "Scenarios!L8", "Summary!B28"):
        assert isinstance(book.value(cell), CellError)


def test_hedging_with_every_row_filled():
    years = (11, 13, 14, 16, 17, 18, 19, 22, 27, 35, 40, 50)
    rates = (4.024, 4.103, 4.133, 4.179, 4.196, 4.21, 4.221, 4.24, 4.238, 4.19, 4.15, 4.07)
    quotes = [[f"{year}Y", rate] for year, rate in zip(years, rates, strict=True)]
    trades = [[f"N{n}", None, f"{n + 32}Y", None, 1e6, "pay"] for n in range(19)]
    book = opened("hedging", {"Market!A28:B39": quotes, "Swaps!A14:F32": trades})
    assert_sound(book)
    assert book.read("Market!C8:C39") == [["ok"]] * 32
    assert book.value("Bumps!A39") == book.value("Hedge!B39") == "50Y"
    assert book.value("Hedge!E39") == "receive"
    assert book.value("Swaps!H32") == pytest.approx(0.0407)
    # Quotes stay in the order typed, and each finds its own delta.
    assert book.value("WhatIf!A28") == book.value("Bumps!A23") == "11Y"
    assert book.value("WhatIf!D28") == book.value("Bumps!I23")


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        ("hedging", {"Swaps!C13": "45Y"}, "trades, row 7 (S6): it ends on 2071-07-23, past the last quote"),
        ("hedging", {"LoanTenor": "35Y", "LoanFrequency": "annual"}, "(Loan): it ends on 2061-08-24"),
        ("hedging", {"LoanMethod": "monotone_convex"}, "has a kink here"),
        ("desk", {"Blotter!D8": 12.5}, "is far from the market"),
        ("markets", {"EUR!B16": 3.4}, "from both its neighbours"),
    ],
)
def test_the_status_line_gives_the_first_warning(name, changes, expected):
    assert opened(name).value("Status").endswith("checks pass")
    book = opened(name, changes)
    assert_sound(book)
    assert expected in book.value("Status")


def test_doubts_lists_warnings_first_and_each_finding_once():
    changes = {"Market!B16": 4.6, "LoanTenor": "35Y", "LoanFrequency": "annual"}
    book = opened("hedging", changes)
    rows = [row[:3] for row in filled(book.read("Doubts!A8:D37"))]
    assert rows[:2] == [
        ["The curve and the book", "warning", "USD-SOFR, row 10 (4Y)"],
        ["The loan", "warning", "trades, row 2 (Loan)"],
    ]
    assert {level for _, level, _ in rows[2:]} == {"note"}
    assert "with 2 warnings" in book.value("Status")


def test_doubts_says_that_nothing_was_found_only_if_it_could_look():
    assert opened("markets").value("Doubts!A6") == "Nothing found."
    assert opened("markets", {"EUR!B9": "x"}).value("Doubts!A6") == ""


def test_a_method_option_on_market_leaves_the_loan_alone():
    assert_sound(opened("hedging", {"Market!G11": "positive=false"}))


def test_hedging_with_rows_cleared():
    before = opened("hedging")
    book = opened("hedging", {"Market!A9:B9": [[None] * 2], "Swaps!A9:F9": [[None] * 6]})
    assert_sound(book)
    assert len(filled(book.read("CurveNodes"))) == len(filled(before.read("CurveNodes"))) - 1
    assert filled(book.read("Swaps!G9:J9")) == []
    assert book.value("Swaps!I10") == pytest.approx(before.value("Swaps!I10"), abs=1)


@pytest.mark.parametrize("data_set", DATA_SETS)
def test_methods_on_each_data_set(data_set):
    book = opened("methods", {"DataSet": data_set})
    assert_sound(book)
    assert [row[0] for row in filled(book.read("Hedges!D26:D57"))] == list(DATA_SETS[data_set].rates)


def test_methods_with_a_spare_row_filled_and_a_method_cleared():
    changes = {"DataSet": "Your own", "Data!W39:X39": [["40Y", 4.15]], "Method_2": None}
    book = opened("methods", changes)
    assert passes(book)
    assert book.value("Hedges!D46") == "40Y"
    assert filled(book.read("Scorecard!C7:C25")) == filled(book.read("Hedges!F24:F57")) == []
    assert {(sheet, error.code) for (sheet, _, _), error in errors(calculated(book)).items()} == {
        ("Workings", "#N/A")
    }


def test_markets_with_spare_rows_filled_and_rows_cleared():
    book = opened(
        "markets",
        {
            "SOFR!A47:E47": [["ois", "40Y", None, None, 4.15]],
            "SOFR!A24:F24": [[None] * 6],
            "EUR!A47:B47": [["40Y", 2.75]],
            "EUR!F47:H47": [["swap", "40Y", 2.9]],
            "Treasury!A47:E47": [["T May-34", "bond", dt.date(2034, 5, 15), 4.375, "100-26+"]],
        },
    )
    assert_sound(book)
    assert {book.value(cell) for cell in ("SOFR!G47", "EUR!C47", "EUR!I47", "Treasury!F47")} == {"ok"}
    assert 0.042 < book.value("Treasury!H47") < 0.043


def test_a_turn_lowers_the_rate_on_the_other_days_of_its_step():
    plain = opened("markets").read("SOFR!K8:K12")
    turned = opened("markets", {"SOFR!J24:K24": [[dt.date(2026, 12, 31), 49]]}).read("SOFR!K8:K12")
    changes = [round(1e4 * (after - before), 1) for [before], [after] in zip(plain, turned, strict=True)]
    # The turn lasts four of the step's 49 days.
    assert changes == [0, 0, 0, -4, 0]


def test_desk_with_spare_rows_filled_and_rows_cleared():
    before = opened("desk")
    book = opened(
        "desk",
        {
            "Blotter!A157:F157": [["new", dt.date(2026, 3, 2), dt.date(2039, 3, 2), 4.0, 1e7, "pay"]],
            "Blotter!A9:G9": [[None] * 7],
            "Scenarios!A17:H17": [["Again", *[25] * 7]],
            "Scenarios!A9:H9": [[None] * 8],
            "Risk!J15": "20Y",
        },
    )
    assert_sound(book)
    expected = before.value("BookPV") - before.value("Blotter!J9") + book.value("Blotter!J157")
    assert book.value("BookPV") == pytest.approx(expected)
    assert book.value("Scenarios!J17") == pytest.approx(book.value("Scenarios!J8"))
    assert [row[0] for row in filled(book.read("Summary!A28:B35"))] == ["2Y", "5Y", "10Y", "20Y", "30Y"]


def test_desk_rolls_to_the_next_morning():
    book = opened("desk")
    today, quotes = book.value("ValuationDate"), book.read("Quotes")
    changes = {"PreviousQuotes": quotes, "PreviousDate": today, "ValuationDate": today + 1}
    book = opened("desk", {**changes, "Fixings!A407:B407": [[today, 3.78]]})
    assert_sound(book)
    time, moves, *_, total = (row[0] for row in book.read("Summary!B16:B20"))
    assert moves == pytest.approx(0, abs=0.01)
    assert total == pytest.approx(time)
