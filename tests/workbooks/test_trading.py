"""The numbers of trading.xlsx, against other functions and its own quotes."""

import datetime as dt
from itertools import pairwise

import pytest

from addin import call
from tests.workbooks.support import assert_sound, column, filled, opened, records, values


@pytest.fixture(scope="module")
def book():
    return opened("trading")


def watched(book):
    return {row["Structure"]: row for row in records(book.read("Watched"))}


def quotes(book):
    return {row["Tenor"]: row["Rate (%)"] or 100 - row["Price"] for row in records(book.read("SOFRQuotes"))}


def test_levels_are_those_of_the_quotes(book):
    rows, rates = watched(book), quotes(book)
    assert rows["10Y"]["Rate"] == pytest.approx(rates["10Y"] / 100)
    for name, expected in (
        ("5s30s", rates["30Y"] - rates["5Y"]),
        ("5s7s10s", 2 * rates["7Y"] - rates["5Y"] - rates["10Y"]),
        ("SFRH7/SFRH8", rates["SFRH8"] - rates["SFRH7"]),
    ):
        assert (rows[name]["Rate"], rows[name]["Spread (bp)"]) == ("", pytest.approx(100 * expected))


@pytest.mark.parametrize("horizon", ["1M", "1Y"])
def test_carry_and_roll_are_a_payers_in_basis_points(horizon):
    book = opened("trading", {"Horizon": horizon})
    assert_sound(book)
    rows, curve = watched(book), book.value("SOFRCurve")
    payer = call("CURVE_SWAP", "10Y", None, 1e8, "pay")
    [price], [earned] = (
        records(call("CURVE_PRICE", curve, payer)),
        records(call("CURVE_CARRY", curve, payer, horizon)),
    )
    for key in ("Carry", "Roll", "Total"):
        assert rows["10Y"][f"{key} (bp)"] == pytest.approx(earned[key] / price["DV01"])
    total = {name: row["Total (bp)"] for name, row in rows.items()}
    assert total["2s5s10s"] == pytest.approx(2 * total["5Y"] - total["2Y"] - total["10Y"])
    assert [rows[name]["To earn it"] for name in ("10Y", "2s10s", "2s5s10s")] == [
        "receive",
        "flatten",
        "receive belly",
    ]


def test_a_mistyped_structure_leaves_the_others(book):
    broken = watched(opened("trading", {"Monitor!A8": "2s10x"}))
    assert broken.pop("2s10x")["Status"] == "not priced"
    assert broken == {name: row for name, row in watched(book).items() if name != "2Y"}


def test_the_grid_has_each_forward_that_ends_within_the_quotes(book):
    curve = book.value("SOFRCurve")
    grid, changes = (
        {row["Start"]: row for row in records(book.read(name))} for name in ("ForwardRates", "ForwardChanges")
    )
    assert grid["Spot"]["30Y"] == pytest.approx(quotes(book)["30Y"] / 100)
    for start, tenor in (("3M", "2Y"), ("5Y", "5Y"), ("20Y", "10Y")):
        assert grid[start][tenor] == pytest.approx(call("CURVE_RATE", curve, start + tenor))
    assert grid["3M"]["30Y"] == grid["20Y"]["15Y"] == changes["20Y"]["15Y"] == ""
    # Three months on, the swap that starts in 3M now starts at spot.
    for tenor in ("1Y", "10Y"):
        assert changes["Spot"][tenor] == pytest.approx(1e4 * (grid["3M"][tenor] - grid["Spot"][tenor]))


def test_meetings_follow_their_swaps():
    book = opened("trading", {"MoveSize": 12.5})
    rows, rates = records(book.read("MeetingsPriced")), quotes(book)
    assert [row["Meeting"] for row in rows] == values(book, "MeetingDates")
    for number, (row, following) in enumerate(pairwise(rows), 1):
        days = following["Meeting"] - row["Meeting"]
        compounded = ((1 + row["Rate"] / 360) ** days - 1) * 360 / days
        assert 100 * compounded == pytest.approx(rates[f"FOMC {number}"])
        assert row["Moves"] == pytest.approx((1e4 * row["Rate"] - 100 * rates["ON"]) / 12.5)


def test_the_ticket_moves_the_ladder_by_its_legs():
    book = opened("trading", {"TicketStructure": "5s10s30s", "TicketDV01": -20_000})
    assert_sound(book)
    assert column(book.read("TicketLegs"), "Direction") == ["pay", "receive", "pay"]
    ladder, curve = records(book.read("TicketLadder")), book.value("SOFRCurve")
    moved = {row["Quote"]: row["After"] - row["Before"] for row in ladder if abs(row["Ticket"]) > 0.01}
    assert moved == pytest.approx({"5Y": 20_000, "10Y": -40_000, "30Y": 20_000})
    before = column(call("CURVE_DELTA", curve, book.read("Trades")), "Delta")
    assert [row["Before"] for row in ladder] == pytest.approx(before)
    row = watched(book)["5s10s30s"]
    assert book.value("TicketLevel") == pytest.approx(row["Spread (bp)"])
    assert book.value("TicketCarry") + book.value("TicketRoll") == pytest.approx(-20_000 * row["Total (bp)"])


def test_no_ticket_leaves_the_ladder_as_it_is():
    book = opened("trading", {"TicketStructure": None})
    assert_sound(book)
    assert filled(book.read("TicketLegs")) == []
    assert column(book.read("TicketLadder"), "Ticket") == pytest.approx([0] * len(quotes(book)), abs=1e-6)


def test_spare_rows_filled_and_rows_cleared(book):
    changed = opened(
        "trading",
        {
            "Market!A47:E47": [["ois", "40Y", None, None, 4.15]],
            "Market!A24:F24": [[None] * 6],
            "Monitor!A9": None,
            "Monitor!A37": "30s40s",
            "Forwards!A9": None,
            "Forwards!A21": "30Y",
            "Forwards!C7": None,
            "Forwards!K7": "40Y",
            "Blotter!A9:F9": [[None] * 6],
            "Blotter!A157:F157": [["new", None, "40Y", None, 1e7, "pay"]],
        },
    )
    assert_sound(changed)
    assert watched(changed)["30s40s"]["Spread (bp)"] == pytest.approx(100 * (4.15 - quotes(book)["30Y"]))
    assert changed.value("Forwards!K8") == pytest.approx(0.0415)
    assert changed.value("Forwards!G21") == pytest.approx(
        call("CURVE_RATE", changed.value("SOFRCurve"), "30y10y")
    )
    assert filled(changed.read("Forwards!A9:K9") + changed.read("Forwards!C8:C21")) == []
    assert column(changed.read("TicketLadder"), "Quote")[-1] == "40Y"
    assert changed.value("Ticket!B6") == pytest.approx(sum(values(changed, "Blotter!J8:J157")))


def test_the_day_after_a_meeting_it_drops_out(book):
    days = [dt.date(2026, 7, day) for day in (21, 22, 23, 24, 27, 28, 29, 30)]
    changes = {"ValuationDate": dt.date(2026, 7, 31), "Fixings!A400:B407": [[day, 3.75] for day in days]}
    later = opened("trading", changes | {"Market!A8:F8": [[None] * 6]})
    assert_sound(later)
    assert column(later.read("MeetingsPriced"), "Meeting") == values(book, "MeetingDates")[1:]
