"""CURVE_READ gives a table that means the same, and CURVE_CHECK lists every doubt."""

import re

import pytest

from curvecore import Book, Curve
from tests.reading import test_quote_shapes, test_quotes, test_trade_columns, test_trade_rows
from tests.reading.blotters import DAY, QUOTES, curve, grid, swap
from tests.release import cases
from tests.samples import TODAY
from tests.sheet import near, ok, reason, table

CURVES = {
    **{name: (grid(text), convention, test_quote_shapes.DAY, "") for name, (text, _, convention) in test_quote_shapes.SAME.items()},
    **{f"SOFR: {name}": (rows, "SOFR", TODAY, "") for name, rows in test_quotes.LAYOUTS.items()},
    "every instrument": (cases.EURIBOR, "EURIBOR3M", TODAY, ""),
    "bills and bonds": (cases.BONDS, "UST", TODAY, ""),
    "yields": (grid("Maturity,Coupon,Yield|2026-11-19,,3.9|2030-01-31,0.125%,3.7"), "UST", TODAY, ""),
    "short labels": (grid("ON,3.6|TN,3.6|SN,3.6|1.5 Month,3.6|Mar-27,96.3|SR1U27,96.4|FUT7,96.5|5y5y,4"), "SOFR", TODAY, ""),
    "months": (grid("Contract,Months,Price|2026-09,1,96.3|2026-12,3,96.4"), "SOFR", TODAY, ""),
    "odd years": (grid("0.3,4|1.37,4.1|7,4.4"), "FORWARD", TODAY, ""),
    "high rates": (grid("1Y,45%|2Y,38%"), "PAR-1Y", TODAY, ""),
    "steep from nothing": (grid("1M,0.01%|5Y,1.2%"), "SOFR", TODAY, ""),
    "points": (grid("Term,DF|0.5,0.98|2030-01-05,0.88|10Y,0.67"), "SOFR", TODAY, "quoted_as=discount"),
    "dated forwards": (grid("ON,3.6|1Y,3.5|2030-01-05,3.7"), "SOFR", TODAY, "quoted_as=forward; compounding=simple"),
}  # fmt: skip


@pytest.mark.parametrize("name", CURVES)
def test_a_curve_read_back_is_the_same_curve(name):
    rows, *arguments = CURVES[name]
    first = ok("BUILD", rows, "raw", *arguments)
    before, after = (
        table("NODES", each) for each in (first, ok("BUILD", ok("READ", first), "raw", *arguments))
    )
    for column in ("Time", "Quote", "DF"):
        near(after[column], before[column], 1e-11)


BOOKS = {
    **{str(typed): swap(typed) for typed, _ in test_trade_columns.MEANS},
    **{name: grid(text) for name, text in test_trade_rows.LAYOUTS.items()},
    "every kind": cases.BOOK,
    "own terms": cases.OWN_TERMS,
    "harmless columns": swap(test_trade_columns.HARMLESS),
    "labels": grid("Type,Start,End,Rate,Notional|,,5y5y,4,1m|,,2.5,,-1m|deposit,,TN,3.6,1m|,Z6,Z8,25%,1m|bond,,7Y,4,-1m|,today,1W,4,1m"),
}  # fmt: skip


@pytest.mark.parametrize("name", BOOKS)
def test_a_book_read_back_has_the_same_cash_flows(name):
    book = ok("BOOK", BOOKS[name])
    before, after = (table("CASHFLOWS", curve(), each) for each in (book, ok("READ", book)))
    near(after["Pay"], before["Pay"], 0)
    near(after["PV"], before["PV"], 1e-6)


def test_what_was_understood_is_under_the_documented_headers():
    book = ok("BOOK", grid("Deal,Eff Dt,Mat,Cpn,Ntl (m),Pay Fixed,Basis|a,2026-06-17,5Y,4.5,25,TRUE,30/360"))
    assert ok("READ", book) == [
        ["Id", "Type", "Start", "End", "Rate", "Notional", "Direction", "Day count"],
        ["a", "swap", 46190, "5Y", 0.045, 25e6, "pay", "30/360"],
    ]
    assert ok("READ", ok("BUILD", grid("USOSFR2,3.5"), None, None, DAY)) == [
        ["Type", "Tenor", "Rate"],
        ["swap", "USOSFR2", 0.035],
    ]


def test_data_read_back_is_the_same_data():
    for text in (
        "Date,Euribor 3M (%),Euribor 6M (%)|2026-12-11,2.4,2.6",
        "2026-12-31,15",
        "2026-09-17|2026-10-29",
    ):
        first = ok("READ", ok("DATA", grid(text)))
        assert ok("READ", ok("DATA", first)) == first
        assert first[1][0] > 46000


def findings(on, trades=None, level="warning"):
    return [f"{where}: {text}" for each, where, text in ok("CHECK", on, trades)[1:] if each == level]


def test_a_sound_curve_and_book_have_no_warning():
    assert ok("CHECK", curve(), swap({})) == [["Level", "Where", "Finding"]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Id,Tenor,Rate,Notional|a,5Y,3.5,1m|b,30Y,4,1m",
            r"row 3 \(b\): it ends on 2056-03-20, past the last quote",
        ),
        ("Id,Tenor,Rate,Notional|a,5Y,3.5,1m|b,7Y,,1m", r"row 3 \(b\), Rate: it is blank among filled rows"),
        ("Id,Tenor,Rate,Notional,Side|a,5Y,3.5,1m,Pay|b,7Y,3.5,1m,", r"row 3 \(b\), Side: it is blank among"),
        (
            "Id,Start,End,Rate,Notional|a,2025-01-15,5Y,3.5,1m|b,,7Y,3.5,1m",
            r"row 3 \(b\): its Start is blank",
        ),
        (
            "Id,Tenor,Rate,Notional|a,5Y,8.5,1m",
            r"row 2 \(a\): its rate, 8.500%, is far from the market's 3.500%",
        ),
        ("Id,Tenor,Rate,Notional|a,5Y,3.5,1m|a,7Y,3.5,1m", "a is on more than one row"),
        ("Tenor,Rate,Notional|5Y,3.5,25", "if they are millions"),
        ("Tenor,Rate (%),Notional|5Y,0.035,1m", "the curve settled the unit: 0.035 is read as 3.5000%"),
        ("Start,End,Notional|2025-01-15,5Y,1m", "has begun, but has no rate"),
        ("Start,End,Tenor,Rate,Notional|2025-01-15,2030-01-15,10Y,4,1m", "not the time from Start to End"),
        ("Type,End,Rate,Notional|bond,2030-01-15,4,1m", "taken for a government bond"),
    ],
)
def test_each_doubt_about_a_book_is_one_warning(text, expected):
    (warning,) = findings(curve(), grid(text))
    assert re.search(expected, warning)


def test_doubts_about_a_curve():
    assert "no date" in findings(ok("BUILD", QUOTES, "raw", "SOFR"))[0]
    spiked = ok("BUILD", [*QUOTES, ["4Y", 4.5], ["30Y", None]], "raw", "SOFR", DAY)
    assert "row 10 (4Y): it is 100 bp or more from both" in findings(spiked)[0]
    assert findings(spiked, level="note") == ["USD-SOFR, row 11 (30Y): left out: no quote"]


def test_columns_set_aside_are_notes():
    assert findings(curve(), swap({"MTM": 5.0}), "note") == [
        "trades, column MTM: set aside: a name, a comment or a figure from elsewhere"
    ]


def test_a_hedge_that_a_tick_would_flip():
    """Equal neighbouring forwards put monotone convex on a kink. The figures are CURVE_HEDGE's own."""
    quotes, book = grid("1Y,4|2Y,4.2|3Y,4.266|4Y,4.3|5Y,4.4"), ok("SWAP", "30M", None, "100m")
    kinked, smooth = (ok("BUILD", quotes, method, "PAR-1Y", DAY) for method in ("monotone_convex", "raw"))
    assert findings(smooth, book) == []
    (warning,) = findings(kinked, book)
    hedge, size, ticked, *notionals = re.match(
        r"hedge, (\w+): (\S+) bp on (\w+) .* from (\S+) to (\S+);", warning
    ).groups()
    for on, notional in zip((kinked, ok("BUMP", kinked, ticked, float(size))), notionals, strict=True):
        hedges = table("HEDGE", on, book)
        assert hedges["Notional"][hedges["Label"].index(hedge)] == pytest.approx(
            float(notional.replace(",", "")), rel=1e-3
        )


def test_the_python_api_has_them_too():
    solved = Curve(QUOTES, "raw", "SOFR", DAY)
    rows = grid("Book,Tenor,K,Notional,Cap|A,30Y,4,1m,5|B,5Y,4,1m,")
    book = Book(rows, columns={"K": "Rate"}, ignore=["Cap"], where={"Book": ["A"]})
    assert solved.pv(book.read()) == solved.pv(book) == solved.pv(grid("Tenor,Rate,Notional|30Y,4,1m"))
    assert Curve(solved.read(), "raw", "SOFR", DAY).df(7.5) == pytest.approx(solved.df(7.5), abs=1e-14)
    assert "past the last quote" in solved.check(book)["Finding"][0]
    assert "K: as Rate" in list(book.info()["Value"])


@pytest.mark.parametrize(
    "call",
    [
        ("BUILD", [["Tenor", "Rate"], ["1Y", TODAY]], None, "SOFR", TODAY),
        ("BUILD", [[TODAY, 4.0], ["Tenor", "Rate"], ["1Y", 4.0]], None, "SOFR", TODAY),
        ("BOOK", swap({"Rate": TODAY})),
        ("BOOK", swap({"Direction": TODAY})),
        ("BOOK", swap({"Call Date": TODAY})),
        ("PV", ok("BUILD", QUOTES, "raw", "SOFR", DAY), ok("SWAP", TODAY, None, None, None, "1Y")),
    ],
)
def test_a_message_gives_a_date_and_not_its_serial(call):
    message = reason(*call)
    assert "2026-07-21" in message
    assert "4622" not in message


def test_advice_is_short_and_never_points_to_another_thing():
    for arguments in [
        (None, "SOFR", DAY, "colour=red"),
        (None, "EUR-EURIBOR1M"),
        ("spline_of_ours",),
        (None, "USD-LIBOR6M"),
    ]:
        message = reason("BUILD", QUOTES, *arguments)
        assert len(message) < 100
        assert "did you mean" not in message
