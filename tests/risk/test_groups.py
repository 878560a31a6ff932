"""Risk by group, and books that are joined, against their parts."""

import pytest

from tests.fx_samples import MIXED_BOOK, two_pairs
from tests.samples import BOOK
from tests.sheet import matrix, near, ok, reason, sofr, table, trade


@pytest.fixture(scope="module")
def curve():
    return sofr()


@pytest.fixture(scope="module")
def market():
    return two_pairs(ok)


BOOKS = [
    [*row, *more]
    for row, more in zip(
        BOOK, [["Book", "Cpty"], ["Rates", "X"], ["Flow", None], ["RATES", "Y"]], strict=True
    )
]


@pytest.mark.parametrize("way", [(None, None), ("up", None), ("box", "2Y, 10Y"), ("sparse", "2Y, 10Y, 30Y")])
def test_risk_by_book_is_each_books_own_price_and_ladder(curve, way):
    headers, *rows = ok("RISK", curve, BOOKS, "book", *way)
    assert [row[0] for row in rows] == ["Rates", "Flow"]
    for name, value, dv01, *deltas in rows:
        own = ok("BOOK", BOOKS, f"where=Book:{name}")
        prices, ladder = table("PRICE", curve, own), table("DELTA", curve, own, way[0], None, way[1])
        assert headers == ["Group", "PV", "DV01", *ladder["Label"]]
        near([value, dv01, *deltas], [prices["PV"].sum(), prices["DV01"].sum(), *ladder["Delta"]], 1e-5)


def test_risk_by_trade_by_blanks_and_by_two_columns(curve, market):
    by_trade, prices = table("RISK", market, MIXED_BOOK), table("PRICE", market, MIXED_BOOK)
    assert by_trade["Group"] == prices["Id"]
    near([by_trade["PV"], by_trade["DV01"]], [prices["PV"], prices["DV01"]], 1e-6)
    near(
        matrix("RISK", market, MIXED_BOOK)[:, 2:].sum(axis=0),
        table("DELTA", market, MIXED_BOOK)["Delta"],
        1e-6,
    )
    assert table("RISK", curve, BOOKS, "Cpty")["Group"] == ["X", "(blank)", "Y"]
    assert table("RISK", curve, BOOKS, "Book, Cpty")["Group"] == ["Rates / X", "Flow / (blank)", "RATES / Y"]
    assert "by: unknown column 'Desk'" in reason("RISK", curve, BOOKS, "Desk")


def test_joined_handles_are_the_trades_of_each(curve):
    dead = [
        ["Id", "End", "Rate", "Notional", "Status", "book"],
        ["d", "3Y", 3.5, 1e7, "live", "Flow"],
        ["e", "4Y", 3.6, 1e7, "cancelled", "Flow"],
    ]
    parts = [ok("BOOK", BOOKS), ok("SWAP", "7Y", "4%", "50m", "pay"), ok("BOOK", dead)]
    whole = ok("BOOK", [[parts[0]], [None], [parts[1]], [parts[2]]])
    assert ok("PRICE", curve, whole)[1:] == [
        pytest.approx(row, abs=1e-7) for part in parts for row in ok("PRICE", curve, part)[1:]
    ]
    assert table("RISK", curve, whole, "Book")["Group"] == ["Rates", "Flow", "(blank)"]
    near(ok("PV", curve, ok("READ", ok("BOOK", [whole, whole]))), 2 * ok("PV", curve, whole), 1e-6)
    foreign = ok("BOOK", trade(Id="x", End="5Y", Notional=1e6, Convention="SONIA"))
    assert reason("PV", curve, ok("BOOK", [whole, foreign])).startswith("trades 2, row 2 (x)")
    assert "handle 2: this is a curve handle" in reason("BOOK", [whole, curve])
    assert "they are for a table" in reason("BOOK", parts, "units=percent")
