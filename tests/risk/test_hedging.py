import numpy as np
import pytest

from tests.samples import BOOK, FEW_TENORS, TODAY, history, quotes
from tests.sheet import EXACT_METHODS, SPLINES, near, ok, reason, sofr, table, trade

FOUR = [["2Y", "5Y", "10Y", "30Y"]]


def few(method=None):
    return sofr(method, quotes(FEW_TENORS))


def with_hedges(hedge):
    """The book and the hedge trades, as swaps in their own right."""
    trades = [
        [label, None, label, None, abs(size), action]
        for label, size, action in zip(hedge["Label"], hedge["Notional"], hedge["Action"], strict=True)
        if action
    ]
    return BOOK + trades


@pytest.mark.parametrize("method", EXACT_METHODS)
@pytest.mark.parametrize("how", ["exact", "up", "central", "box", "triangle"])
def test_a_hedged_book_has_no_delta(method, how):
    curve = few(method)
    hedge = table("HEDGE", curve, BOOK, how)
    assert np.abs(hedge["Delta"]).max() > 10_000
    near(hedge["Residual"], 0, 1e-4)
    near(table("DELTA", curve, with_hedges(hedge), how)["Delta"], 0, 1e-3)


def test_a_two_curve_book_is_hedged_on_both_curves():
    discount = ok("BUILD", quotes(FEW_TENORS, -0.015), None, "EUR-ESTR", TODAY)
    curve = ok("BUILD", quotes(FEW_TENORS[2:], -0.01), None, "EUR-EURIBOR6M", TODAY, f"discount={discount}")
    hedge = table("HEDGE", curve, BOOK)
    rows = [[*BOOK[0], "Convention"], *BOOK[1:]]
    rows += [
        [label, None, label, None, size, None, name]
        for name, label, size in zip(hedge["Curve"], hedge["Label"], hedge["Notional"], strict=True)
    ]
    assert np.abs(hedge["Delta"][:10]).max() > 100
    near(table("DELTA", curve, rows)["Delta"], 0, 1e-5)


@pytest.mark.parametrize("how", ["up", "down"])
def test_bumped_deltas_are_plain_bumps_per_basis_point(how):
    curve, bp = few(), {"up": 5, "down": -5}[how]
    by_hand = [
        (ok("PV", ok("BUMP", curve, tenor, bp), BOOK) - ok("PV", curve, BOOK)) / bp for tenor in FEW_TENORS
    ]
    near(table("DELTA", curve, BOOK, how, 5)["Delta"], by_hand, 1e-4)


@pytest.mark.parametrize("shape", ["box", "triangle"])
def test_waves_are_shifts_and_add_up_to_a_parallel_move(shape):
    curve = few()
    deltas = table("DELTA", curve, BOOK, shape, None, FOUR)["Delta"]
    by_hand = [
        ok("PV", ok("SHIFT", curve, FOUR, [unit], shape), BOOK) - ok("PV", curve, BOOK)
        for unit in np.eye(4).tolist()
    ]
    near(deltas, by_hand, 1e-6)
    parallel = (ok("PV", ok("SHIFT", curve, "ALL", 0.001), BOOK) - ok("PV", curve, BOOK)) / 0.001
    near(table("DELTA", curve, BOOK, shape, 0.001, FOUR)["Delta"].sum(), parallel, 0.1)


@pytest.mark.parametrize("hedges", [FOUR, "2Y, 5Y, 10Y, 30Y", [["2Y", "51M", "12Y", "30Y"]]])
def test_a_few_hedges_leave_the_least_squared_residual(hedges):
    curve = few()
    hedge = table("HEDGE", curve, BOOK, "box", None, hedges)
    assert sum(map(bool, hedge["Action"])) == 4
    left = table("DELTA", curve, with_hedges(hedge), "box")["Delta"]
    near(hedge["Residual"][:10], left, 1e-5)
    for label, action in zip(hedge["Label"], hedge["Action"], strict=True):
        if action:
            near(left @ table("DELTA", curve, trade(End=label, Notional=1), "box")["Delta"], 0, 1e-7)


def test_trades_can_be_the_hedges():
    hedges = ok("BOOK", [["Id", "Start", "End", "Notional"], ["2y", None, "2Y", 5], ["5y5y", "5Y", "5Y", 7]])
    hedge = table("HEDGE", few(), trade(Start="5Y", End="5Y", Notional=3e6), None, None, hedges)
    assert hedge["Label"][-2:] == ["2y", "5y5y"]
    near(hedge["Notional"][-2:], [0, -3e6], 1e-6)


def test_fewer_key_terms_than_instruments_give_the_smallest_hedge():
    hedge = table("HEDGE", few(), BOOK, "triangle", None, None, FOUR)
    assert hedge["Label"][:4] == FOUR[0]
    near(table("DELTA", few(), with_hedges(hedge), "triangle", None, FOUR)["Delta"], 0, 1e-5)
    each = np.array(
        [
            table("DELTA", few(), trade(End=label, Notional=1), "triangle", None, FOUR)["Delta"]
            for label in hedge["Label"]
        ]
    )
    near(hedge["Notional"], -np.linalg.pinv(each.T) @ hedge["Delta"][:4], 0.01)


def test_a_history_gives_the_least_variance():
    curve, rows = few("harmonic_rt"), history(40)
    changes = 100 * np.diff([row[1:] for row in rows[1:]], axis=0)
    days = [["Day", *rows[0][1:]], *([i, *(0.001 * move)] for i, move in enumerate(changes))]

    def variance(hedge, scale=1.0):
        return table("SCENARIOS", curve, with_hedges(hedge | {"Notional": hedge["Notional"] * scale}), days)[
            "PnL"
        ].var()

    best = table("HEDGE", curve, BOOK, None, None, "5Y;30Y", None, rows)
    assert variance(best) < variance(table("HEDGE", curve, BOOK, None, None, "5Y;30Y"))
    assert all(
        variance(best) < variance(best, 1 + 0.02 * sign * (np.arange(10) == i))
        for sign in (1, -1)
        for i in (5, 9)
    )


def test_singular_hedges_say_why():
    assert "no independent risk comes from 5Y, 5Y" in reason("HEDGE", few(), BOOK, None, None, "5Y;10Y;5Y")
    assert "no hedge answers separately to 45Y" in reason(
        "HEDGE", few(), BOOK, "box", None, None, "10Y;35Y;45Y"
    )
    assert "only 4 independent ways" in reason("HEDGE", few(), BOOK, None, None, None, None, history())


def test_the_scorecard_keeps_a_row_for_a_method_that_fails():
    curve = ok("BUILD", quotes(FEW_TENORS, -0.045), None, "EUR-ESTR", TODAY)
    result = table("COMPARE", curve, None, BOOK)
    assert result["Method"] == SPLINES
    failed = {name: status for name, status in zip(SPLINES, result["Status"], strict=True) if status != "ok"}
    assert set(failed) == {"linear_log_rate", "rational"}
    assert all("row 1 (3M)" in status for status in failed.values())
    near(result["PV"][SPLINES.index("monotone_convex")], ok("PV", curve, BOOK), 1e-6)


@pytest.mark.parametrize("method", ["raw", "monotone_convex", "bspline"])
def test_leave_one_out_is_a_rebuild_without_the_quote(method):
    rows = quotes(FEW_TENORS)
    misses = [
        1e4 * abs(ok("PAR", sofr(method, rows[:i] + rows[i + 1 :]), rows[i][0]) - rows[i][1])
        for i in range(1, 9)
    ]
    result = table("COMPARE", few(), method)
    near(
        [result["Leave-one-out mean (bp)"][0], result["Leave-one-out max (bp)"][0]],
        [np.mean(misses), max(misses)],
        1e-6,
    )


def test_the_scorecard_tells_the_methods_apart():
    rows = [[t, 0.05 - 0.02 * np.exp(-t / 3)] for t in (0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30)]
    result = table("COMPARE", ok("BUILD", rows), "raw, natural_cubic, bessel_rt, monotone_convex")
    near(result["Locality width"], [2, 11, 4, 4], 0)
    near(result["Hedge leakage"][0], 0, 1e-12)
    near(result["Delta gap"][:3], 0, 1e-8)
    assert result["Largest jump (bp)"][0] > 10
    near(result["Largest jump (bp)"][2:], 0, 1e-6)
    near(result["Overshoot (bp)"][[0, 3]], 0, 1e-8)


def test_roughness_is_adams_figure():
    rows = list(
        zip([0.5, 1, 2, 4, 5, 10, 15, 20], [5.52, 6, 6.82, 8.01, 8.43, 9.31, 9.12, 8.57], strict=True)
    )
    near(table("COMPARE", ok("BUILD", rows), "quartic")["Roughness"], 9.03e-5, 5e-8)


def test_forwards_that_only_jump_are_not_rough():
    near(table("COMPARE", few(), "raw, linear_rate")["Roughness"], 0, 1e-12)


def test_deposit_fra_and_future_hedges_can_be_booked_back():
    rows = [
        ["ON", 0.02],
        ["TN", 0.0201],
        ["Depo3M", 0.021],
        ["3x6", 0.0215],
        ["ERH7", 97.8],
        ["2Y", 0.023],
        ["20Y", 0.03],
    ]
    curve = ok("BUILD", rows, None, "EUR-EURIBOR3M", TODAY)
    hedge = table("HEDGE", curve, BOOK)
    hedges = [
        [label, None, label, None, size, None]
        for label, size in zip(hedge["Label"], hedge["Notional"], strict=True)
    ]
    assert all(hedge["Action"])
    near(table("DELTA", curve, BOOK + hedges)["Delta"], 0, 1e-6)


def test_on_a_flat_curve_monotone_convex_takes_the_derivative_of_the_parabola():
    rows, swap = [[years, 0.03] for years in (1, 2, 3, 4, 5, 7, 10)], trade(End="51M", Notional=1e8)
    ours, parabola = (
        table("DELTA", ok("BUILD", rows, name, "PAR-3M"), swap)["Delta"] for name in (None, "smooth_positive")
    )
    near(ours, parabola, 1e-4)
