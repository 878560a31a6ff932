"""Histories with slips, dead feeds or another curve's name, in a build, a backtest and a value at risk."""

import numpy as np
import pytest

from tests.fit_samples import LIVE, live_quotes, past
from tests.samples import BOOK, FEW_TENORS, TODAY
from tests.sheet import near, notes, ok, reason, sofr, table

HISTORY = past(160)
SEVEN = HISTORY[0].index("7Y")
TREASURY = ["Date", "3 Mo", "6 Mo", *(f"{tenor[:-1]} Yr" for tenor in FEW_TENORS[2:])]


def changed(change, days=range(1, 160), columns=(SEVEN,), history=HISTORY):
    """`days` count back from the curve's date."""
    rows = [list(row) for row in history]
    for day in days:
        for column in columns:
            rows[-1 - day][column] = change(rows[-1 - day][column])
    return rows


def arguments(history, options=""):
    return live_quotes(HISTORY), None, "USD-SOFR", TODAY, f"history={ok('DATA', history)}; {options}"


def learned(history, options=""):
    return ok("BUILD", *arguments(history, options))


def warnings(history):
    return " | ".join(notes(learned(history), "Warning"))


def seven(history, options=""):
    return ok("PAR", learned(history, options), "7Y")


@pytest.mark.parametrize(
    ("history", "why"),
    [
        (changed(lambda rate: rate / 100)[:-1], "this column is near 0.04"),
        (changed(lambda rate: 0.0, columns=(SEVEN, SEVEN + 2))[:-1], "this column is near 0.0000%"),
        (changed(lambda rate: 0.0, range(1, 4)), "it is 0.0000%"),
        (changed(lambda rate: rate / 100, range(80, 160), range(1, 11)), "same units"),
    ],
    ids=["decimals", "zeros", "last zeros", "half"],
)
def test_a_column_in_other_units_or_of_zeros_is_refused(history, why):
    for given in (
        ("BUILD", *arguments(history)),
        ("BACKTEST", history, [LIVE]),
        ("VAR", sofr(), BOOK, history),
    ):
        assert why in reason(*given)


def test_a_mark_far_from_its_live_neighbours_is_flagged():
    assert "far from the live 5Y at" in warnings(changed(lambda rate: rate + 1.5))
    assert "it puts 6M at" in warnings(changed(lambda rate: rate / 3, columns=(2, 3)))


@pytest.mark.parametrize("days", [1, 2, 3, 5, 15])
def test_a_recent_step_is_flagged_in_spite_of_an_older_slip(days):
    slipped = changed(lambda rate: rate + 1, [30])
    found = warnings(changed(lambda rate: rate + 0.2, range(1, days + 1), history=slipped))
    assert f"on {HISTORY[-1 - days][0]}, 7Y moved +20 bp" in found


@pytest.mark.parametrize("day", [2, 3, 30])
@pytest.mark.parametrize("column", [SEVEN, SEVEN + 1])
def test_a_slip_that_was_undone_leaves_the_mark_alone(day, column):
    history = changed(lambda rate: rate + 1, [day], [column])
    near(seven(history), seven(HISTORY), 0.2e-4)
    assert not warnings(history)


def test_a_frozen_column_counts_as_blank():
    frozen = changed(lambda rate: HISTORY[-8][SEVEN], range(1, 7))
    assert f"(7Y): it is stale: it has not moved since {HISTORY[-8][0]}" in warnings(frozen)
    near(seven(frozen), seven(changed(lambda rate: None, range(1, 7))), 1e-15)
    dead = changed(lambda rate: HISTORY[-42][SEVEN], range(41))
    assert "7Y" not in table("NODES", learned(dead))["Label"]
    assert "7Y did not move on up to 41 days" in dict(ok("VAR", sofr(), BOOK, dead))["Warning"]
    assert table("BACKTEST", dead, [LIVE], "learned", None, "7Y")["Days"] == 100 - 41


def test_rows_that_are_copied_down_are_a_stale_history():
    copied = [*HISTORY[:-31], *([row[0], *HISTORY[-32][1:]] for row in HISTORY[-31:])]
    assert f"it is stale: its last rows are all alike, and the first, {HISTORY[-32][0]}" in warnings(copied)
    assert ok("NODES", learned(copied)) == ok("NODES", learned(HISTORY[:-31]))
    assert "31 of its rows only repeat" in dict(ok("VAR", sofr(), BOOK, copied))["Warning"]


@pytest.mark.parametrize("seed", range(8))
def test_a_sound_history_in_whole_basis_points_is_not_doubted(seed):
    rows = past(140, seed=seed)
    rows[1:] = ([row[0], *np.round(row[1:], 2).tolist()] for row in rows[1:])
    options = f"history={ok('DATA', rows)}"
    for row in range(62, 141, 6):
        assert not notes(sofr(None, live_quotes(rows, row), options, rows[row][0]), "Warning")
    assert "Warning" not in dict(ok("VAR", sofr(), BOOK, rows))


def by_point(headers, *tags):
    points = ([row[0], *tags, *each] for row in HISTORY[1:] for each in zip(FEW_TENORS, row[1:], strict=True))
    return [headers, *points]


def headed(form):
    return [["Date", *map(form.format, FEW_TENORS)], *HISTORY[1:]]


def tagged(header, tag):
    return [["Date", header, *FEW_TENORS], *([row[0], tag, *row[1:]] for row in HISTORY[1:])]


@pytest.mark.parametrize(
    "history",
    [
        *([[title], *HISTORY] for title in ("Zero rates", "Forward rates", "EUR swap rates", "GBP SONIA")),
        [["Discount factors"], *by_point(["Date", "Tenor", "Rate"])],
        by_point(["Date", "Tenor", "Zero rate"]),
        by_point(["Date", "Currency", "Tenor", "Rate"], "EUR"),
        tagged("Currency", "EUR"),
        tagged("Index", "SONIA"),
        headed("EUSA{}"),
        headed("ZC_{}"),
    ],
)
def test_a_history_that_names_another_curve_is_refused(history):
    assert "ignore=titles" in reason("BUILD", *arguments(history))
    assert "ignore=titles" in reason("BACKTEST", history, [LIVE], None, "USD-SOFR")
    near(seven(history, "ignore=titles"), seven(HISTORY), 1e-15)
    if len(history) < 200:
        assert "ignore=titles" in reason("BUILD", history, None, "USD-SOFR", TODAY)
        assert "ignore=titles" in reason("VAR", sofr(), BOOK, history)
        assert ok("VAR", sofr(), BOOK, history, None, None, "ignore=titles") == ok(
            "VAR", sofr(), BOOK, HISTORY
        )


@pytest.mark.parametrize(
    "history",
    [
        [["USD SOFR swap rates"], *HISTORY],
        by_point(["Date", "Currency", "Start", "Tenor", "Rate"], "USD", "Spot"),
        tagged("Source", "Bloomberg"),
        headed("USOSFR{}"),
    ],
)
def test_a_history_that_names_its_own_curve_is_taken(history):
    assert not warnings(history)
    near(seven(history), seven(HISTORY), 1e-15)


def test_the_treasurys_headers_over_decimals():
    percent = [TREASURY, *HISTORY[1:70]]
    decimals = [TREASURY, *([row[0], *(rate / 100 for rate in row[1:])] for row in percent[1:])]
    assert "units=decimal" in reason("BACKTEST", decimals, [LIVE])
    assert "units=decimal" in reason("BUILD", decimals, None, "UST-PAR")
    stated = table("BACKTEST", decimals, [LIVE], None, None, None, "units=decimal")
    near(stated["RMS (bp)"], table("BACKTEST", percent, [LIVE])["RMS (bp)"], 1e-9)
    assert "stand in for USD-SOFR" in dict(ok("VAR", sofr(), BOOK, [TREASURY, *HISTORY[1:]]))["Warning"]


def test_a_hedge_takes_another_curves_history_as_a_proxy():
    proxy, own = (
        ok("HEDGE", sofr(), BOOK, None, None, "5Y, 10Y", None, each)
        for each in ([["EUR swap rates"], *HISTORY], HISTORY)
    )
    assert proxy == own
