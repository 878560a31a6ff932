"""Risk by book, VaR and the factors of desk.xlsx, against the long way round."""

import numpy as np
import pytest

from addin import call
from tests.workbooks.support import assert_sound, column, filled, opened, records, values


def losses(book, trades, days=1):
    """From each move of the history as a scenario, the worst first."""
    headers, *rows = filled(book.read("RateHistory"))
    rates = np.array([row[1:] for row in rows])
    moves = [["move", *row] for row in (100 * (rates[days:] - rates[:-days])).tolist()]
    outcomes = call("CURVE_SCENARIOS", book.value("Curve"), trades, [["Name", *headers[1:]], *moves])
    return -np.sort(column(outcomes, "PnL"))


def test_each_book_is_the_sum_of_its_trades():
    book = opened("desk", {"Blotter!G8": "New", "Blotter!A9:G9": [[None] * 7], "Books!A17": "15Y"})
    assert_sound(book)
    trades, groups = records(book.read("Blotter!A7:K157")), records(book.read("BookRisk"))
    assert {group["Group"] for group in groups} == {"New", "Front", "Belly", "Long", "Clients"}
    for group in groups:
        own = [trade for trade in trades if trade["Book"] == group["Group"]]
        assert group["PV"] == pytest.approx(sum(trade["PV"] for trade in own))
        assert group["DV01"] == pytest.approx(sum(trade["DV01 (per bp)"] for trade in own))
    ladder = call(
        "CURVE_DELTA", book.value("Curve"), book.read("Trades"), "sparse", None, book.read("Buckets")
    )
    assert book.read("Books!F16:N16")[0] == pytest.approx(column(ladder, "Delta"))


@pytest.mark.parametrize(("confidence", "days", "rank"), [(0.99, 1, 3), (0.95, 10, 13)])
def test_var_is_the_tail_of_the_historys_moves(confidence, days, rank):
    book = opened("desk", {"Confidence": confidence, "VaRDays": days})
    worst = losses(book, book.read("Trades"), days)
    assert values(book, "VaR!B13:B15") == pytest.approx([worst[rank - 1], worst[:rank].mean(), len(worst)])
    assert values(book, "VaR!B20:B24") == pytest.approx(worst[:5])
    assert book.read("Summary!A13:B13") == [[f"VaR ({confidence:.0%}, {days}-day)", book.value("BookVaR")]]


def test_the_hedged_var_is_that_of_the_notionals_shown():
    book = opened("desk", {"Risk!J15": "13Y"})
    assert_sound(book)
    rows, spread = records(book.read("VaR!A27:C35")), {}
    assert [row["Tenor"] for row in rows] == ["2Y", "5Y", "10Y", "13Y", "30Y"]
    for header, name in (("Box hedge", "BoxHedgedVaR"), ("Least variance", "VarianceHedgedVaR")):
        hedge = call("CURVE_BOOK", [["Tenor", "Notional"], *([row["Tenor"], row[header]] for row in rows)])
        worst = losses(book, call("CURVE_BOOK", [book.value("Book"), hedge]))
        assert book.value(name) == pytest.approx(worst[2])
        spread[header] = worst.std()
    assert spread["Least variance"] < min(spread["Box hedge"], losses(book, book.read("Trades")).std())


def test_a_hedge_in_one_year_too_lowers_the_var_that_the_sample_hedge_raises():
    book, finer = opened("desk"), opened("desk", {"Risk!J12": "1Y"})
    assert finer.value("BoxHedgedVaR") < book.value("BookVaR") < book.value("BoxHedgedVaR")


def test_the_factors_are_the_eigenvectors_of_the_moves():
    book = opened("desk")
    rates = np.array([row[1:] for row in filled(book.read("RateHistory"))[1:]])
    variances, vectors = np.linalg.eigh(np.cov(100 * np.diff(rates, axis=0).T))
    expected = (vectors * np.sqrt(variances)).T[:-4:-1]
    assert np.abs(book.read("VaR!G8:M10")) == pytest.approx(np.abs(expected))
    assert values(book, "VaR!N8:N10") == pytest.approx(variances[:-4:-1] / variances.sum())
    outcomes = call("CURVE_SCENARIOS", book.value("Curve"), book.read("Trades"), book.read("VaR!F7:M10"))
    assert values(book, "VaR!O8:O10") == pytest.approx(column(outcomes, "PnL"))


def test_the_history_takes_new_days_and_loses_old_ones_and_a_term():
    before = opened("desk")
    today = [before.value("ValuationDate"), *filled(before.read("RateHistory"))[-1][1:]]
    changes = {"History!A8:H17": [[None] * 8] * 10, "History!A527:H527": [today]}
    book = opened("desk", changes | {"History!G7:G527": [[None]] * 521})
    assert_sound(book)
    assert book.value("VaR!B15") == before.value("VaR!B15") - 9
    assert book.value("VaR!A16") == ""


@pytest.mark.parametrize("changes", [{"Market!A30:B30": [["40Y", 4.1]]}, {"Market!A21:B21": [[None] * 2]}])
def test_the_days_pnl_adds_up_when_a_quote_comes_or_goes(changes):
    book = opened("desk", changes)
    assert_sound(book)
    before = call("CURVE_PV", book.value("PreviousCurve"), book.read("Trades"))
    assert sum(values(book, "Summary!B16:B19")) == pytest.approx(book.value("BookPV") - before)


def test_a_gap_in_the_history_is_shown():
    assert "has nothing between" in opened("desk", {"History!A50:H69": [[None] * 8] * 20}).value("VaR!A16")
