"""The numbers of currencies.xlsx, against interest parity, moved quotes and direct calls."""

import datetime as dt
from itertools import pairwise

import pytest

from addin import call
from tests.workbooks.support import assert_sound, column, filled, opened, records, values

FACTORS = ("SOFR", "ESTR", "Basis", "Points", "Spot")


@pytest.fixture(scope="module")
def book():
    return opened("currencies")


def market(book, currency="USD", moved=None, size=0.0):
    """Built by direct calls, with every quote of the factor `moved` higher by `size` bp or pips."""

    def quotes(name, **steps):
        headers, *rows = filled(book.read(name))
        sizes = [size * step * (factor == moved) for factor, step in steps.items()]
        return [
            headers,
            *(
                [row[0], *(cell and cell + by for cell, by in zip(row[1:], sizes, strict=True))]
                for row in rows
            ),
        ]

    def build(rows, convention, options=""):
        fixings = call("CURVE_DATA", book.read("FixingRates"))
        date = book.value("ValuationDate")
        return call("CURVE_BUILD", rows, "harmonic_rt", convention, date, f"fixings={fixings}; {options}")

    sofr = build(quotes("SOFRQuotes", SOFR=0.01), "USD-SOFR")
    estr = build(quotes("ESTRQuotes", ESTR=0.01), "EUR-ESTR")
    spot = book.value("Spot") + size * 1e-4 * (moved == "Spot")
    pair = build(
        quotes("EURUSDQuotes", Points=1, Basis=1), "EURUSD", f"spot={spot}; discount={sofr}; basis_to={estr}"
    )
    return call("CURVE_MARKET", pair, f"currency={currency}")


def test_implied_yields_obey_interest_parity_on_the_typed_points(book):
    points = {
        row["Tenor"]: row["Points (pips)"]
        for row in records(book.read("EURUSDQuotes"))
        if row["Points (pips)"]
    }
    rows = records(book.read("ImpliedYields"))
    assert [row["Tenor"] for row in rows] == list(points)
    for row in rows:
        near, far, years = row["Near outright"], row["Far outright"], row["Days"] / 360
        assert 1e4 * (far - near) == pytest.approx(points[row["Tenor"]])
        assert row["EUR implied"] == pytest.approx(((1 + row["USD SOFR"] * years) * near / far - 1) / years)
        assert row["Implied basis (bp)"] == pytest.approx(1e4 * (row["EUR implied"] - row["EUR ESTR"]))
    three_months = rows[list(points).index("3M")]
    assert 100 * three_months["USD SOFR"] == pytest.approx(book.value("Rates!B9"))
    assert 100 * three_months["EUR ESTR"] == pytest.approx(book.value("Rates!G9"))


def test_the_sample_points_run_smoothly_into_the_basis(book):
    basis = column(book.read("ImpliedYields"), "Implied basis (bp)")[1:] + values(book, "Basis!C8:C35")[:2]
    assert all(0 < earlier - later < 2 for earlier, later in pairwise(basis))


def test_two_typed_dates_give_what_the_quoted_swap_does(book):
    row = records(book.read("ImpliedYields"))[5]
    typed = opened("currencies", {"NearDate": row["Near date"], "FarDate": row["Far date"]})
    expected = [book.value("Basis!B13"), *(row[key] for key in list(row)[-4:])]
    assert values(typed, "Implied!M12:M16") == pytest.approx(expected)
    past = opened("currencies", {"NearDate": dt.date(2026, 1, 5)})
    assert_sound(past)
    assert values(past, "Implied!M10:M16") == []


@pytest.mark.parametrize("currency", ["USD", "EUR"])
def test_each_trades_value_and_risk_are_those_of_moved_quotes(currency):
    book = opened("currencies", {"Currency": currency})
    assert_sound(book)
    shown, trades = book.read("Blotter!A7:T47"), book.read("Trades")

    def prices(*move):
        return column(call("CURVE_PRICE", market(book, currency, *move), trades), "PV")

    assert column(shown, f"PV ({currency})") == pytest.approx(prices())
    for factor, header in zip(FACTORS, shown[0][-5:], strict=True):
        assert header.startswith(f"{factor} ({currency}/")
        slopes = [
            (up - down) / 0.002
            for up, down in zip(prices(factor, 0.001), prices(factor, -0.001), strict=True)
        ]
        assert column(shown, header) == pytest.approx(slopes, abs=0.01)
    assert book.read("Summary!B16:G16")[0] == pytest.approx(book.read("Blotter!O6:T6")[0])


def test_the_currency_converts_the_value_at_todays_rate(book):
    today = records(book.read("ImpliedYields"))[0]["Near outright"]
    assert opened("currencies", {"Currency": "EUR"}).value("BookPV") * today == pytest.approx(
        book.value("BookPV")
    )


def test_a_forward_is_worth_its_discounted_gain(book):
    trade, swap = records(book.read("Blotter!A7:O47"))[7], records(book.read("ImpliedYields"))[5]
    assert trade["End"] == swap["Far date"]
    gain = trade["Notional"] * (swap["Far outright"] - trade["FX Rate"])
    assert trade["PV (USD)"] == pytest.approx(gain * call("CURVE_DF", book.value("SOFRCurve"), trade["End"]))


def test_dollar_collateral_changes_only_its_own_swap(book):
    changed = values(opened("currencies", {"Blotter!K14": "EUR"}), "Blotter!O8:O47")
    gaps = [abs(one - other) for one, other in zip(changed, values(book, "Blotter!O8:O47"), strict=True)]
    assert gaps.pop(6) > 1000
    assert max(gaps) < 1e-6


def assert_ladders_are_the_hedge(book):
    hedge = records(call("CURVE_HEDGE", market(book), book.read("Trades")))
    for curve, cells in (("USD-SOFR", "A8:D35"), ("EUR-ESTR", "F8:I35"), ("EURUSD", "K8:O36")):
        expected = [row for row in hedge if row["Curve"] == curve]
        shown = filled(book.read(f"Ladder!{cells}"))
        assert [row[0] for row in shown] == [row["Label"] for row in expected]
        assert [row[-3:-1] for row in shown] == [
            pytest.approx([row["Delta"], row["Notional"]], abs=0.01) for row in expected
        ]


def test_the_ladders_are_the_hedge_in_every_quote(book):
    assert_ladders_are_the_hedge(book)


def test_the_few_hedges_cancel_most_of_each_risk(book):
    expected = call(
        "CURVE_HEDGE", market(book), book.read("Trades"), "sparse", None, book.read("HedgeTenors")
    )
    assert column(book.read("FewHedges"), "Notional") == pytest.approx(column(expected, "Notional"))
    trades = book.read("Blotter!P8:T20")
    for place, left in enumerate(book.read("Summary!C18:G18")[0]):
        assert abs(left) < 0.1 * sum(abs(row[place]) for row in trades), FACTORS[place]


def test_a_hedge_on_the_last_curve_alone_is_listed_and_priced():
    book = opened("currencies", {"HedgeTenors": [["EURUSD:Spot"]] + [[None]] * 19})
    assert_sound(book)
    assert [row["Label"] for row in records(book.read("FewHedges"))] == ["Spot"]
    assert abs(book.value("Summary!G18")) < 0.01 * abs(book.value("Summary!G16"))


def test_spare_rows_filled_and_rows_cleared(book):
    changed = opened(
        "currencies",
        {
            "Rates!A35:B35": [["40Y", 4.15]],
            "Rates!F11:G11": [[None] * 2],
            "Basis!A35:C35": [["4M", 69.0, None]],
            "Basis!A10:C10": [[None] * 3],
            "Blotter!A9:K9": [[None] * 11],
            "Blotter!A47:K47": [["X", "xccy", "EURUSD", None, "3Y", 5e7, "pay", None, None, -8.25, None]],
            "Summary!I8": None,
            "Summary!I27": "EUR-ESTR:20Y",
        },
    )
    assert_sound(changed)
    assert_ladders_are_the_hedge(changed)
    assert " ".join(column(changed.read("ImpliedYields"), "Tenor")) == "ON TN 1M 2M 3M 4M 6M 9M 1Y"
    assert filled(changed.read("Blotter!L9:T9")) == []
    assert changed.read("Blotter!M47:O47") == [["EUR", pytest.approx(-8.25), pytest.approx(0, abs=0.01)]]
    assert changed.value("Blotter!O10") == pytest.approx(book.value("Blotter!O10"), abs=100)
    assert ["EUR-ESTR", "20Y"] in [row[:2] for row in changed.read("FewHedges")]
