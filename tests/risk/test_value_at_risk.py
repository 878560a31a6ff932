"""Value at risk, against each move of its history as a scenario."""

import datetime as dt

import numpy as np
import pytest

from tests import fx_samples
from tests.fx_samples import MIXED_BOOK, two_pairs
from tests.risk.test_sparse import SEVEN
from tests.samples import BOOK, TODAY
from tests.sheet import near, ok, reason, sofr, table


@pytest.fixture(scope="module")
def curve():
    return sofr()


@pytest.fixture(scope="module")
def market():
    return two_pairs(ok)


def walk(days, headers=("2Y", "5Y", "10Y", "30Y"), levels=4.0, size=0.04):
    rates = levels + np.cumsum(size * np.random.default_rng(3).normal(size=(days, len(headers))), axis=0)
    return [
        ["Date", *headers],
        *([TODAY - dt.timedelta(days - i), *row] for i, row in enumerate(rates.tolist())),
    ]


@pytest.mark.parametrize(
    ("rows", "confidence", "days", "worst"),
    [(501, None, None, 5), (121, 95, 1, 6), (130, "97.5%", "10D", 3), (101, 0.99, 1, 1), (112, 0.98, 1, 3)],
)
def test_var_is_the_tail_of_each_past_move_as_a_scenario(curve, rows, confidence, days, worst):
    history, span = walk(rows), 10 if days == "10D" else 1
    rates = np.array([row[1:] for row in history[1:]])
    moves = [
        [row[0].isoformat(), *each]
        for row, each in zip(
            history[1 + span :], (100 * (rates[span:] - rates[:-span])).tolist(), strict=True
        )
    ]
    pnl = table("SCENARIOS", curve, BOOK, [["Name", *history[0][1:]], *moves])["PnL"]
    losses, result = (
        np.sort(-pnl)[::-1],
        ok("VAR", curve, BOOK, [history[0], *history[:0:-1]], confidence, days),
    )
    assert [item for item, _ in result[1:5]] == [
        "VaR",
        "Expected shortfall",
        "Observations",
        f"Loss on {moves[pnl.argmin()][0]}",
    ]
    near(
        [value for _, value in result[1:]],
        [losses[worst - 1], losses[:worst].mean(), rows - span, *losses[:5]],
        1e-4,
    )


def test_a_history_too_short_for_the_confidence_says_so(curve):
    assert "99 moves are too few for 99%, which needs 100" in reason("VAR", curve, BOOK, walk(100))
    assert "confidence" in reason("VAR", curve, BOOK, walk(200), 0.01)
    history = walk(200)
    assert "has nothing between" in dict(ok("VAR", curve, BOOK, history[:50] + history[80:]))["Warning"]


def test_var_across_currencies_moves_each_curve_and_spot_by_its_own_history(market):
    headers = ["USD 2Y", "USD 10Y", "EUR-ESTR 5Y", "EURUSD", "EURUSD 5Y"]
    history = walk(121, headers, np.array([4, 4, 2.5, 1.1, -10]), np.array([0.04, 0.04, 0.03, 0.005, 0.3]))
    levels = np.array([row[1:] for row in history[1:]])
    moves = np.diff(levels, axis=0) * [100, 100, 100, 0, 1]
    moves[:, 3] = (levels[1:, 3] / levels[:-1, 3] - 1) * 1.085e4
    pnl = table(
        "SCENARIOS", market, MIXED_BOOK, [["Name", *headers], *(["s", *row] for row in moves.tolist())]
    )["PnL"]
    result = dict(ok("VAR", market, MIXED_BOOK, history))
    near(result["VaR"], -np.sort(pnl)[1], 1e-4)
    assert result["Warning"] == "the history does not move JPY-TONA, USDJPY spot, USDJPY"
    assert "same moves" in dict(ok("VAR", market, MIXED_BOOK, walk(121)))["Warning"]


def test_a_history_may_be_a_handle_with_its_options(curve):
    history = walk(150)
    handle, fewer = ok("DATA", history, "ignore=2Y"), [[day, *rest] for day, _, *rest in history]
    assert ok("VAR", curve, BOOK, handle) == ok("VAR", curve, BOOK, fewer) != ok("VAR", curve, BOOK, history)
    assert ok("PCA", handle) == ok("PCA", fewer)
    by_handle, by_table = (
        ok("HEDGE", curve, BOOK, None, None, "5Y, 10Y", None, each) for each in (handle, fewer)
    )
    assert by_handle == by_table


def test_a_history_of_low_rates_is_settled_by_the_curve():
    curve = ok("BUILD", fx_samples.rates("USDJPY"), "raw", "TONA", TODAY)
    for level in (0.1, 0.5):
        low = walk(150, levels=level, size=0.002)
        decimals = [low[0], *([day, *(each / 100 for each in row)] for day, *row in low[1:])]
        results = [ok("VAR", curve, SEVEN, rows)[1][1] for rows in (low, decimals)]
        near(results, ok("VAR", curve, SEVEN, walk(150, levels=4.0, size=0.002))[1][1], 1e-4)


def test_columns_that_could_be_something_else_are_refused(curve, market):
    for header, size, expected in (
        ("EURUSD", -0.1, "formatted with %"),
        ("EURUSD (%)", 0.01, "formatted with %"),
        ("EUR", "-10%", "head its spot EURUSD"),
        ("EURUSD:6M", 1, "points or the basis"),
    ):
        assert expected in reason("SCENARIOS", market, MIXED_BOOK, [["Name", header], ["s", size]])
    basis = walk(150, ["EURUSD 5Y (%)"], -0.1, 0.003)
    in_bp = walk(150, ["EURUSD 5Y"], -10.0, 0.3)
    near(ok("VAR", market, MIXED_BOOK, basis)[1][1], ok("VAR", market, MIXED_BOOK, in_bp)[1][1], 1e-4)
    assert "too small" in reason("VAR", market, MIXED_BOOK, [in_bp[0], *basis[1:]])
    assert "names no curve and term" in reason("VAR", market, MIXED_BOOK, walk(150, ["EUR"], 1.085, 0.005))
    assert "columns are in EUR, USD" in reason("VAR", curve, BOOK, walk(150, ["USD 2Y", "EUR 10Y"]))
