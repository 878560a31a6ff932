import datetime as dt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from curvecore import Curve
from curvecore.curves.bootstrap import solver
from tests.samples import BOOK, FEW_TENORS, TENORS, TODAY, quotes, years
from tests.sheet import EXACT_METHODS, METHODS, matrix, near, notes, ok, reason, sofr, table, trade

NEED_POSITIVE = ("linear_log_rate", "rational")


def reprices(curve):
    near(table("NODES", curve)["Error (bp)"], 0, 1e-6)


def test_linear_forwards_refuse_a_dense_short_end_with_a_payment_lag():
    assert "no linear_forward curve was found" in reason(
        "BUILD", quotes(), "linear_forward", "USD-SOFR", TODAY
    )
    reprices(sofr("linear_forward", options="payment_lag=0"))


@pytest.mark.parametrize("method", [name for name in EXACT_METHODS if name != "linear_forward"])
def test_32_quotes_reprice_as_swaps_in_their_own_right(method):
    curve = sofr(method)
    reprices(curve)
    near(ok("PAR", curve, [TENORS]), [[rate for _, rate in quotes()]], 1e-10)


@pytest.mark.parametrize("method", EXACT_METHODS)
def test_tiny_deposits(method):
    rows = [
        ["Type", "Tenor", "Rate"],
        *(
            ["deposit", *each]
            for each in (("1D", "0.03%"), ("1M", "0.0051%"), ("2M", "0.015%"), ("3M", "0.015%"))
        ),
    ]
    reprices(ok("BUILD", rows, method, "AUD-AONIA", dt.date(2021, 7, 30)))


@pytest.mark.parametrize("method", [None, *EXACT_METHODS])
def test_negative_rates_at_every_tenor(method):
    rows = [
        [tenor, -0.47 - 0.1 * np.exp(-abs(years(tenor) - 3) / 2) + 0.006 * years(tenor)]
        for tenor in TENORS[3:]
    ]
    arguments = rows, method, "EUR-EONIA", dt.date(2020, 9, 22), "units=percent"
    if method in NEED_POSITIVE:
        assert f"row 1 (1M): {method} needs" in reason("BUILD", *arguments)
    else:
        reprices(curve := ok("BUILD", *arguments))
        assert (table("NODES", curve)["DF"] > 1).all()


@pytest.mark.parametrize("method", ["monotone_convex", "natural_cubic", "bessel"])
@pytest.mark.parametrize("bp", [1, -1])
def test_every_bump_converges(method, bp):
    for tenor, rate in quotes():
        bumped = ok("BUMP", sofr(method), tenor, bp)
        reprices(bumped)
        near(ok("PAR", bumped, tenor), rate + bp / 1e4, 1e-12)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "rows", [[[t, 0.03] for t in range(1, 9)], [[1, 0.03], [2, 0.03], [3, 0.05], [4, 0.06], [6, 0.06]]]
)
def test_flat_and_tied_curves_have_deltas_that_add_up(method, rows):
    curve, swap = ok("BUILD", rows, method, "FORWARD", TODAY), trade(End=4.25, Rate=0.03, Notional=1e8)
    parallel = (
        ok("PV", ok("BUMP", curve, "ALL", 0.01), swap) - ok("PV", ok("BUMP", curve, "ALL", -0.01), swap)
    ) / 0.02
    near(table("DELTA", curve, swap)["Delta"].sum(), parallel, 0.01)
    assert np.isfinite(ok("FWD", curve, [np.linspace(0, 9, 91).tolist()])).all()


@given(
    st.integers(0, 2**32),
    st.sampled_from([0.0, 0.0002, 0.002]),
    st.sampled_from([-0.004, 0.0003, 0.04, 0.18]),
)
def test_monotone_convex_solves_generated_markets(seed, noise, level):
    random = np.random.default_rng(seed)
    forwards = level + np.cumsum(random.normal(0, noise, len(TENORS)))
    source = ok("BUILD", list(zip(TENORS, forwards, strict=True)), "raw", "FORWARD", TODAY, "units=decimal")
    swaps = [["Tenor", "Notional", "Convention"], *([tenor, 1, "USD-SOFR"] for tenor in TENORS)]
    reprices(
        sofr(
            rows=[
                [tenor, f"{100 * rate}%"]
                for tenor, rate in zip(TENORS, table("PRICE", source, swaps)["Par"], strict=True)
            ]
        )
    )


def test_quotes_that_no_curve_fits_name_a_row():
    assert "row 3 (30Y): no raw curve" in reason(
        "BUILD", [["1Y", 0.02], ["25Y", 0.02], ["30Y", "19%"]], "raw", "USD-SOFR", TODAY
    )


def test_two_quotes_on_one_pillar_name_both_rows():
    message = reason("BUILD", [["6M", 0.02], ["6x12", 0.021], ["1Y", 0.0205]], None, "EUR-EURIBOR6M", TODAY)
    assert all(part in message for part in ("row 2 (6x12)", "row 3 (1Y)", "2027-07-23", "Use column"))


def test_points_on_a_curve_give_the_same_curve_in_each_form():
    times, zeros = np.array([0.5, 1, 3, 10]), np.array([0.03, 0.034, 0.037, 0.04])
    forms = {
        "ZERO": zeros,
        "DISCOUNT": np.exp(-zeros * times),
        "FORWARD": np.diff(zeros * times, prepend=0) / np.diff(times, prepend=0),
    }
    for convention, values in forms.items():
        curve = ok("BUILD", list(zip(times, values, strict=True))[::-1], None, convention, TODAY)
        near(table("NODES", curve)["Zero"], zeros, 1e-15)
        near(table("NODES", curve)["Quote"], values, 1e-15)
        near(ok("FWD", curve, 1, 3), (0.111 - 0.034) / 2, 1e-15)


def test_textbook_par_swaps_follow_the_schoolbook_recursion():
    rates, factors = [0.03, 0.035, 0.038, 0.04], []
    for rate in rates:
        factors.append((1 - rate * sum(factors)) / (1 + rate))
    near(table("NODES", ok("BUILD", list(enumerate(rates, 1)), None, "PAR-1Y"))["DF"], factors, 1e-12)


@pytest.mark.parametrize("method", METHODS)
def test_exact_deltas_are_the_limit_of_small_bumps(method):
    curve = sofr(method, quotes(["6M", "1Y", "2Y", "4Y", "9Y", "18Y", "30Y"]))
    exact = table("DELTA", curve, BOOK)["Delta"]
    near(exact, table("DELTA", curve, BOOK, "central", 0.0005)["Delta"], 0.02)
    near(table("PRICE", curve, BOOK)["DV01"].sum(), exact.sum(), 1e-6)


@pytest.mark.parametrize("method", ["bspline", "harmonic_rt"])
def test_exact_deltas_through_a_discount_curve(method):
    discount = ok(
        "BUILD",
        quotes(FEW_TENORS, -0.015),
        method,
        "EUR-ESTR",
        TODAY,
        "knots=2" if method == "bspline" else None,
    )
    options = f"discount={discount}" + "; knots=2" * (method == "bspline")
    curve = ok("BUILD", quotes(FEW_TENORS[2:], -0.01), method, "EUR-EURIBOR6M", TODAY, options)
    near(table("DELTA", curve, BOOK)["Delta"], table("DELTA", curve, BOOK, "central", 0.05)["Delta"], 0.005)


def test_the_jacobian_is_the_response_of_the_node_zero_rates():
    curve = sofr("natural_cubic", quotes(FEW_TENORS))
    moved = [
        [table("NODES", ok("BUMP", curve, tenor, bp))["Zero"] for tenor in FEW_TENORS] for bp in (0.1, -0.1)
    ]
    near(matrix("JACOBIAN", curve), np.subtract(*moved).T / 2e-5, 1e-6)


def test_a_method_that_makes_forwards_negative_is_flagged():
    rows = list(zip([0.5, 5, 10, 15, 20, 30], [8, 7, 8, 7, 8, 7], strict=True))
    assert "negative near 29" in notes(ok("BUILD", rows, "natural_cubic"), "Warning")[0]
    assert not notes(ok("BUILD", rows), "Warning")


@pytest.mark.parametrize("method", ["raw", "monotone_convex"])
def test_a_curve_does_not_depend_on_the_ticks_before_it(method):
    def factors(*ticks):
        solver._opening.cache_clear()
        for tick in ticks:
            curve = Curve([[tenor, rate + tick] for tenor, rate in quotes()], method, "USD-SOFR", TODAY)
        return curve.df(np.linspace(0, 50, 101)).tolist()

    assert factors(1e-6) == factors(3e-6, 1e-6) == factors(5e-3, -2e-6, 1e-6) != factors(3e-6)
