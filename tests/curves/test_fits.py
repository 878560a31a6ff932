"""The fitted curves, against their formulas and SciPy, and what they choose from their quotes."""

import datetime as dt

import numpy as np
import pytest
from scipy import optimize

from tests.fit_samples import bond_list, svensson, wilson
from tests.samples import BOOK, FEW_TENORS, TODAY, quotes
from tests.sheet import FORMULAS, matrix, near, notes, ok, reason, sofr, table, trade

YEARS = np.array([0.25, 0.5, 1, 2, 3, 4, 5, 7, 10, 12, 15, 20, 25, 30])
BETWEEN = np.linspace(0.3, 29, 40)
BONDS = bond_list(60)
STALE = {12: 12, 30: -15, 31: -14}
BOND = trade(Type="bond", End="2034-02-15", Rate=0.05, Notional=1e8)


def on_zeros(rates, method, options=None, times=YEARS):
    return ok("BUILD", list(zip(times, rates, strict=True)), method, None, TODAY, options)


def on_bonds(method, options=None, rows=BONDS):
    return ok("BUILD", rows, method, "UST", TODAY, options)


def zeros(curve, times=BETWEEN):
    return np.ravel(ok("ZERO", curve, [list(times)]))


def facts(curve):
    return dict(ok("INFO", curve)[1:])


@pytest.mark.parametrize("seed", range(12))
def test_svensson_finds_the_curve_that_made_its_quotes(seed):
    draw = np.random.default_rng(seed)
    betas = np.array([0.04, 0, 0, 0]) + draw.normal(0, [0.005, 0.01, 0.02, 0.02])
    taus = np.exp(draw.uniform(np.log(0.3), np.log(20), 2))
    for method, count in (("nelson_siegel", 3), ("svensson", 4)):
        curve = on_zeros(svensson(YEARS, betas[:count], taus), method)
        near(zeros(curve), svensson(BETWEEN, betas[:count], taus), 1e-7)
        shown = facts(curve)
        own = [shown[f"beta{i}"] for i in range(count)], [shown["tau1"], shown.get("tau2", 1)]
        near(zeros(curve), svensson(BETWEEN, *own), 1e-14)


@pytest.mark.parametrize("seed", range(3))
def test_no_start_leads_scipy_to_a_better_svensson_fit(seed):
    draw = np.random.default_rng(seed)
    rates = svensson(YEARS, [0.04, -0.01, 0.02, -0.015], [0.8, 6]) + draw.normal(0, 3e-4, len(YEARS))

    def errors(logs):
        columns = np.column_stack([svensson(YEARS, unit, np.exp(logs)) for unit in np.eye(4)])
        return 1e4 * (columns @ np.linalg.lstsq(columns, rates)[0] - rates)

    bounds = np.log([0.0625, 50])
    costs = [optimize.least_squares(errors, draw.uniform(*bounds, 2), bounds=bounds).cost for _ in range(20)]
    assert max(costs) > 1.05 * min(costs)
    assert np.sum(table("NODES", on_zeros(rates, "svensson"))["Error (bp)"] ** 2) / 2 < 1.001 * min(costs)


def test_with_its_taus_fixed_svensson_is_a_regression():
    rates = 0.03 + 0.002 * np.sqrt(YEARS)
    columns = np.column_stack([svensson(YEARS, unit, [1.5, 9]) for unit in np.eye(4)])
    expected = svensson(BETWEEN, np.linalg.lstsq(columns, rates)[0], [1.5, 9])
    near(zeros(on_zeros(rates, "svensson", "tau1=18M; tau2=9")), expected, 1e-10)


@pytest.mark.parametrize("count", [1, 2, 3, 4, 5, 6])
def test_svensson_meets_a_few_quotes(count):
    times = np.array([10, 1, 5, 30, 0.25, 2])[:count]
    rates = svensson(times, [0.02, 0.007, 0.02, 0.06], [1.1, 14])
    near(zeros(on_zeros(rates, "svensson", times=times), times), rates, 1e-8)


def test_smith_wilson_on_par_swaps_is_the_textbook_solution():
    ends, rates = np.array([1, 2, 3, 5, 10, 15, 20]), np.array([2.1, 2.3, 2.35, 2.5, 2.8, 2.95, 2.9]) / 100
    u, t, omega = np.arange(1.0, 21), np.array([0.5, 4, 12.5, 20, 60, 150]), np.log(1.0345)
    flows = (rates[:, None] * (u <= ends[:, None]) + (u == ends[:, None])) * np.exp(-omega * u)
    q = flows.T @ np.linalg.solve(flows @ wilson(u, u, 0.12) @ flows.T, 1 - flows.sum(axis=1))
    curve = ok(
        "BUILD", list(zip(ends, rates, strict=True)), "smith_wilson", "PAR-1Y", TODAY, "ufr=3.45; alpha=0.12"
    )
    near(zeros(curve, t), omega - np.log1p(wilson(t, u, 0.12) @ q) / t, 1e-11)
    near([facts(curve)[f"Qb {year}"] for year in range(1, 21)], q, 1e-5)
    near(table("NODES", curve)["Error (bp)"], 0, 1e-8)
    assert not notes(curve, "Warning")


@pytest.mark.parametrize(("options", "year"), [("alpha=auto", 70), ("convergence=20", 50)])
def test_alpha_can_be_the_least_that_converges(options, year):
    rates = 0.02 + 0.001 * np.sqrt(YEARS)
    alpha = facts(on_zeros(rates, "smith_wilson", options))["Option alpha"]
    enough, less = (
        abs(ok("FWD", on_zeros(rates, "smith_wilson", f"alpha={each}"), year) - np.log(1.033))
        for each in (alpha, alpha - 1e-6)
    )
    assert enough <= 1e-4 < less


def test_kernel_ridge_is_the_papers_formula():
    def kernel(s, t, alpha=0.05):
        low, high = np.minimum.outer(s, t), np.maximum.outer(s, t)
        decay = np.exp(-alpha * low)
        return 2 * (1 - decay) / alpha**3 - low * (decay + np.exp(-alpha * high)) / alpha**2

    ends, u = np.arange(1, 31), np.arange(1.0, 31)
    rates = 0.03 + 0.003 * np.sqrt(ends) + np.random.default_rng(0).normal(0, 1e-4, 30)
    flows = rates[:, None] * (u <= ends[:, None]) + (u == ends[:, None])
    durations = (1 - (1 + rates) ** -ends) / rates
    ridge = np.diag(0.1 * 30 * durations**2 / 10_950)
    beta = flows.T @ np.linalg.solve(flows @ kernel(u, u) @ flows.T + ridge, 1 - flows.sum(axis=1))
    curve = ok("BUILD", list(zip(ends, rates, strict=True)), "kernel_ridge", "PAR-1Y", TODAY, "lam=0.1")
    # The paper weighs price errors by duration, which is only near to the errors in rate.
    near(zeros(curve), -np.log1p(kernel(BETWEEN, u) @ beta) / BETWEEN, 1e-5)
    near(ok("FWD", curve, [[40, 100]]), ok("FWD", curve, 30), 1e-14)


@pytest.mark.parametrize("method", FORMULAS)
def test_the_forward_is_the_slope_of_y(method):
    curve, t = sofr(method, quotes(FEW_TENORS)), np.array([0.01, 0.7, 6, 29, 45])
    slopes = ((t + 1e-5) * zeros(curve, t + 1e-5) - (t - 1e-5) * zeros(curve, t - 1e-5)) / 2e-5
    near(ok("FWD", curve, [list(t)]), [slopes], 1e-9)
    near(ok("FWD", curve, 6.0), slopes[2], 1e-9)


@pytest.mark.parametrize(
    ("method", "options"),
    [*((name, None) for name in FORMULAS), *((name, "robust=true") for name in ("svensson", "bspline"))],
)
def test_on_bonds_exact_deltas_are_small_bumps_and_the_hedge_cancels_them(method, options):
    curve = on_bonds(method, options, bond_list(36, stale={12: 15}))
    hedge = table("HEDGE", curve, BOND)
    near(hedge["Delta"], table("DELTA", curve, BOND, "central", 0.01)["Delta"], 0.02)
    assert (abs(hedge["Delta"][12]) < 1e-6) == bool(options)
    assert np.abs(hedge["Residual"]).sum() < 0.01 * np.abs(hedge["Delta"]).sum()
    assert np.abs(hedge["Notional"]).max() < 2e8
    assert table("NODES", curve)["Rich/Cheap"][12] == "cheap"


@pytest.mark.parametrize("method", FORMULAS)
def test_exact_deltas_through_a_fitted_discount_curve(method):
    discount = ok("BUILD", quotes(FEW_TENORS, -0.015), method, "EUR-ESTR", TODAY)
    curve = ok("BUILD", quotes(FEW_TENORS[1:], -0.01), method, "EUR-EURIBOR6M", TODAY, f"discount={discount}")
    near(table("DELTA", curve, BOOK)["Delta"], table("DELTA", curve, BOOK, "central", 0.001)["Delta"], 0.02)


@pytest.mark.parametrize("method", ["bspline", "kernel_ridge"])
def test_cross_validation_smooths_more_where_there_is_more_noise(method):
    quiet, noisy = (on_bonds(method, "lam=auto", bond_list(60, noise)) for noise in (0.05, 3))
    lams = [float(facts(curve)["Option lam"]) for curve in (quiet, noisy)]
    assert lams[1] > 30 * lams[0]
    near(zeros(noisy), zeros(on_bonds(method, f"lam={lams[1]}", bond_list(60, 3))), 1e-13)
    assert facts(ok("BUMP", noisy, "B20", 50))["Option lam"] == facts(noisy)["Option lam"]


def test_the_cross_validated_error_is_that_of_leaving_each_quote_out():
    rates = 0.03 + 0.002 * np.sqrt(YEARS) + np.random.default_rng(1).normal(0, 2e-4, len(YEARS))
    shown = facts(on_zeros(rates, "kernel_ridge", "lam=auto"))
    options = f"lam={float(shown['Option lam']) * 14 / 13}"
    misses = [
        zeros(on_zeros(np.delete(rates, i), "kernel_ridge", options, np.delete(YEARS, i)), [t])[0] - rates[i]
        for i, t in enumerate(YEARS)
    ]
    assert float(shown["Cross-validation"].split()[-4]) == pytest.approx(1e4 * np.abs(misses).mean(), rel=0.1)


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("kernel_ridge", ""),
        ("kernel_ridge", "lam=auto"),
        ("bspline", "lam=auto"),
        ("svensson", ""),
        ("smith_wilson", ""),
    ],
)
def test_stale_prices_do_not_bend_a_robust_fit(method, options):
    stale = bond_list(60, stale=STALE)
    clean, bent = zeros(on_bonds(method, options)), zeros(on_bonds(method, options, stale))
    robust = on_bonds(method, f"{options}; robust=true", stale)
    flagged = [text.split(":")[0] for text in notes(robust, "Warning") if "no weight" in text]
    assert flagged == [f"row {row + 2} (B{row})" for row in STALE]
    assert np.abs(zeros(robust) - clean).max() < min(0.6e-4, np.abs(bent - clean).max() / 2)
    assert not [
        text for text in notes(on_bonds(method, f"{options}; robust=true"), "Warning") if "weight" in text
    ]
    for moved in (ok("ROLL", robust, "1M"), ok("SHIFT", robust, "5Y", 10)):
        near(table("DELTA", moved, BOND)["Delta"][list(STALE)], 0, 1e-6)
    assert len(table("DELTA", robust, BOND, "sparse", None, "5Y, 10Y")["Delta"]) == 2


def test_a_steep_front_is_not_taken_for_stale_prices():
    front = {row: 25 * np.exp(-row / 2) for row in range(9)}
    curve = on_bonds("kernel_ridge", "lam=auto; robust=true", bond_list(44, stale={**front, 25: 12}))
    assert [text[:12] for text in notes(curve, "Warning") if "no weight" in text][-1:] == ["row 27 (B25)"]
    assert np.count_nonzero(table("DELTA", curve, BOND)["Delta"][:9]) >= 8


DENSE = np.array([*np.arange(1, 13) / 12, 1.5, *range(2, 11), 12, 15, 20, 25, 30, 40, 50])
INVERTED = 0.035 + 0.018 * np.exp(-((DENSE / 2.2) ** 1.5)) + 0.003 * DENSE * np.exp(-DENSE) - 1.5e-4 * DENSE


def dropped(curve):
    return [text.split("(")[1].split(")")[0] for text in notes(curve, "Warning") if "no weight" in text]


@pytest.mark.parametrize("method", [*FORMULAS, "bspline"])
def test_a_run_of_neighbours_is_a_shape(method):
    assert dropped(on_zeros(INVERTED, method, "robust=true", DENSE)) == []


@pytest.mark.parametrize("slips", [[3], [10], [7, 8]])
def test_a_robust_fit_drops_a_slip_and_not_its_neighbours(slips):
    curve = on_zeros(INVERTED + 0.003 * np.isin(DENSE, slips), "kernel_ridge", "robust=true", DENSE)
    assert dropped(curve) == list(map(str, slips))
    near(zeros(curve, DENSE), INVERTED, 3e-4)


@pytest.mark.parametrize("method", ["svensson", "kernel_ridge", "bspline"])
def test_a_fits_warning_names_its_worst_quote(method):
    options = "lam=0.01" if method == "bspline" else None
    curve = sofr(method, [[tenor, rate + 0.01 * (tenor == "10Y")] for tenor, rate in quotes()], options)
    nodes = table("NODES", curve)
    errors = np.abs(nodes["Error (bp)"])
    worst = f"({nodes['Label'][errors.argmax()]}) most, by {errors.max():.1f} bp"
    assert worst in " ".join(notes(curve, "Warning"))


@pytest.mark.parametrize("method", ["svensson", "nelson_siegel"])
def test_under_a_fit_a_quoted_swap_is_hedged_by_itself(method):
    hedge = table("HEDGE", sofr(method), trade(End="10Y", Notional=1e8, Direction="pay"))
    near(hedge["Notional"], [1e8 * (label == "10Y") for label in hedge["Label"]], 1e6)
    near(hedge["Residual"], 0, 1e-6)


def test_gamma_on_a_kernel_fit_is_the_change_in_its_deltas():
    curve = on_bonds("kernel_ridge", rows=bond_list(20, 3))
    up, down = (table("DELTA", ok("BUMP", curve, "B10", bp), BOND)["Delta"] for bp in (1, -1))
    near(matrix("GAMMA", curve, BOND)[:, 10], (up - down) / 2, 1e-5)


@pytest.mark.parametrize("method", ["kernel_ridge", "bspline"])
def test_explain_keeps_a_fits_new_choices_out_of_time(method):
    before, day = on_bonds(method, "lam=auto; robust=true"), TODAY + dt.timedelta(1)
    after = ok("BUILD", bond_list(60, 2, stale=STALE), method, "UST", day, "lam=auto; robust=true")
    lines = dict(ok("EXPLAIN", before, after, BOND)[1:])
    assert list(lines)[:2] == ["Time", "Change of fit"]
    unchosen = [
        ok("BUILD", BONDS, method, "UST", each, f"lam={facts(before)['Option lam']}") for each in (TODAY, day)
    ]
    near(lines["Time"], dict(ok("EXPLAIN", *unchosen, BOND)[1:])["Time"], 0.01)
    assert abs(lines["Unexplained"]) < 10


def test_the_scorecard_takes_the_formulas_only_when_asked():
    curve = sofr(None, quotes(FEW_TENORS), "right=flat_zero")
    scores = table("COMPARE", curve, "fits", BOOK)
    assert (scores["Method"], set(scores["Status"])) == (["bspline", *FORMULAS], {"ok"})
    near(scores["PV"][2], ok("PV", sofr("svensson", quotes(FEW_TENORS)), BOOK), 1e-4)


@pytest.mark.parametrize(
    ("method", "options", "why"),
    [
        ("raw", "robust=true", "robust is for a fit"),
        ("ameliorated", "lam=auto", "cannot choose its own lam"),
        ("kernel_ridge", "alpha=auto", "cannot choose its own alpha"),
        ("kernel_ridge", "lam=1 2", "one number"),
        ("kernel_ridge", "lam=0", "above 0"),
        ("svensson", "right=flat_zero", "its own extrapolation"),
        ("svensson", f"meetings={ok('DATA', [[dt.date(2026, 9, 17)]])}", "cannot step at meetings"),
        ("nelson_siegel", "tau2=5", "not an option of nelson_siegel"),
        ("smith_wilson", "ufr=0.5", "% sign"),
        ("smith_wilson", "alpha=0.1; convergence=40", "one or the other"),
        ("smith_wilson", "ufr=0; alpha=0.02", "would turn negative"),
    ],
)
def test_options_that_cannot_hold_are_refused(method, options, why):
    assert why in reason("BUILD", quotes(FEW_TENORS), method, "USD-SOFR", TODAY, options)


def test_a_fit_that_runs_wild_outside_its_quotes_is_flagged():
    times = YEARS[2:]
    curve = on_zeros(0.04 + 0.002 * (times == 1), "svensson", times=times)
    assert any("before the first quote" in text for text in notes(curve, "Warning"))
