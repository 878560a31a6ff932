"""Curves from the parameters that the Fed, the ECB and EIOPA publish, or that a fit shows."""

import datetime as dt

import numpy as np
import pytest

from curvecore.interpolation.methods import Method
from tests.curves.test_fits import BETWEEN, BOND, facts, on_bonds, zeros
from tests.fit_samples import svensson, wilson
from tests.samples import BOOK, TODAY
from tests.sheet import near, notes, ok, reason, sofr, table

NAMES = ["BETA0", "BETA1", "BETA2", "BETA3", "TAU1", "TAU2"]
VALUES = [2.4, 1.2, -0.8, 7.5, 1.3, 16.0]
EARLIER = TODAY - dt.timedelta(1)
FED = [
    ["Note: a staff research product"],
    ["Parameters", "N/A", "BETA0 to TAU2"],
    ["Date", *NAMES[:4], "SVENY01", "SVENY02", *NAMES[4:]],
    [EARLIER - dt.timedelta(3), *["NA"] * 8],
    [EARLIER, 4.0, -1.0, -2.0, 0.0, 3.0, 3.5, 0.4, -999.99],
    [TODAY, *VALUES[:4], 3.1, 3.3, *VALUES[4:]],
]
ECB = [
    ["KEY", "DATA_TYPE_FM", "TIME_PERIOD", "OBS_VALUE"],
    *(
        [f"YC.B.U2.EUR.4F.G_N_A.SV_C_YM.{name}", name, str(day), value * (1 if day == TODAY else 1.1)]
        for name, value in zip(NAMES, VALUES, strict=True)
        for day in (EARLIER, TODAY)
    ),
    ["YC.B.U2.EUR.4F.G_N_A.SV_C_YM.SR_1Y", "SR_1Y", str(TODAY), 3.0],
]
PUBLISHED = svensson(BETWEEN, np.array(VALUES[:4]) / 100, VALUES[4:])


@pytest.mark.parametrize("convention", [None, "DISCOUNT", "FORWARD", "PAR-6M", "UST", "UST-PAR", "USD-SOFR"])
@pytest.mark.parametrize("rows", [FED, ECB, [NAMES, VALUES], list(zip(NAMES, VALUES, strict=True))])
def test_a_curve_from_published_svensson_parameters(rows, convention):
    curve = ok("BUILD", rows, "svensson", convention, TODAY)
    near(zeros(curve), PUBLISHED, 1e-15)
    assert not notes(curve, "Warning")
    near(table("DELTA", curve, BOND)["Delta"], table("DELTA", curve, BOND, "central", 0.1)["Delta"], 0.01)


def test_the_feds_file_gives_one_hump_its_latest_date_and_its_yields():
    for method in ("svensson", "nelson_siegel"):
        near(
            zeros(ok("BUILD", FED, method, None, EARLIER)),
            svensson(BETWEEN, [0.04, -0.01, -0.02], [0.4]),
            1e-15,
        )
    assert "2026-07-21" in ok("BUILD", FED, "svensson")
    near(zeros(ok("BUILD", FED, "svensson", None, TODAY, "ignore=BETA0"), [1, 2]), [0.031, 0.033], 1e-9)
    assert "give the method svensson" in reason("BUILD", FED, "nelson_siegel", None, TODAY)
    assert "no quotes for 2026-07-17" in reason("BUILD", FED, "svensson", None, FED[3][0])
    assert "lack tau1" in reason("BUILD", [NAMES[:4], VALUES[:4]], "svensson")
    assert "both give beta0" in reason("BUILD", [*ECB, [*ECB[2][:3], 9.0]], "svensson")


def test_the_parameters_that_a_fit_shows_make_it_again():
    curve = on_bonds("svensson")
    shown = [row for row in ok("INFO", curve) if row[0].startswith(("beta", "tau"))]
    near(zeros(ok("BUILD", shown, "svensson", "UST", TODAY)), zeros(curve), 1e-15)


@pytest.mark.parametrize(
    ("names", "values"),
    [
        (["β₀", "β₁", "β₂", "β₃", "τ₁", "τ₂"], VALUES),
        (["b0", "b1", "b2", "b3", "t1", "t2"], VALUES),
        (["beta0", "beta1", "beta2", "b3", "tau1", "t2"], VALUES),
        ([*(f"beta{i} (%)" for i in range(4)), "tau1 (years)", "tau2 (months)"], [*VALUES[:5], 192]),
    ],
)
def test_other_names_for_the_parameters(names, values):
    for rows in ([names, values], list(zip(names, values, strict=True))):
        near(zeros(ok("BUILD", rows, "svensson", None, TODAY)), PUBLISHED, 1e-15)
        assert "give the method svensson" in reason("BUILD", rows)


def test_a_second_hump_is_never_dropped_unasked():
    blank = [NAMES, [*VALUES[:3], None, VALUES[4], None]]
    for rows in (blank, [[*row[:3], row[4]] for row in blank]):
        assert "lack beta3 and tau2" in reason("BUILD", rows, "svensson")
        one = svensson(BETWEEN, np.array(VALUES[:3]) / 100, VALUES[4:5])
        near(zeros(ok("BUILD", rows, "nelson_siegel")), one, 1e-15)
    misnamed = [[*NAMES[:3], "beta4", "tau1", "tau3"], VALUES]
    for method in ("svensson", "nelson_siegel"):
        assert "beta4 is not a parameter" in reason("BUILD", misnamed, method)


def test_low_parameters_need_their_units():
    rows = [[*NAMES[:3], "TAU1"], [0.18, -0.1, -0.1, 2]]
    assert "could be percent or a decimal" in reason("BUILD", rows, "nelson_siegel")
    expected = svensson(BETWEEN, [0.0018, -0.001, -0.001], [2])
    near(zeros(ok("BUILD", rows, "nelson_siegel", None, TODAY, "units=percent")), expected, 1e-15)
    ecb = [ECB[0], *([f"SV_C_YM.{name}", name, TODAY, value] for name, value in zip(*rows, strict=True))]
    near(zeros(ok("BUILD", ecb, "nelson_siegel", None, TODAY)), expected, 1e-15)


def test_a_date_among_the_parameters_is_the_curves():
    rows = [["Parameter", "Value"], ["Date", EARLIER], *zip(NAMES, VALUES, strict=True)]
    assert facts(ok("BUILD", rows, "svensson"))["Date"] == str(EARLIER)
    assert f"are dated {EARLIER}" in reason("BUILD", rows, "svensson", None, TODAY)


U, QB = np.array([0.5, 1, 1.5, 2, 3]), np.array([0.9, -1.7, 0.6, -0.4, 0.35])
PAIRS = [[u, q] for u, q in zip(U, QB, strict=True)]
EIOPA = [
    [None, "PARAMETERS OF THE SMITH-WILSON EXTRAPOLATION METHOD"],
    [None, None, None, "AT", None, None, "EUR"],
    *([None, None, u, -q, None, u, q] for u, q in PAIRS),
    [None, None, 4.0, 0.1],
]
OLDER = [
    ["Country", "Euro_Maturities", "Euro_Values"],
    *(
        [name, value, value]
        for name, value in (("Coupon_freq", 1), ("UFR", 3.45), ("alpha", 0.12), ("CRA", 10))
    ),
    *([None, *pair] for pair in PAIRS),
]


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ([["Years", "Qb"], *PAIRS], "ufr=3.45%; alpha=0.12"),
        (EIOPA, "ufr=3.45; alpha=0.12; where=Series:EUR"),
        (OLDER, None),
        ([["Term", "Qb values"], *([f"{12 * u:g}M", q] for u, q in PAIRS)], "ufr=3.45; alpha=12%"),
        ([["Months", *(12 * U)], ["Qb", *QB]], "ufr=3.45; alpha=0.12"),
        ([["Qb", "Years"], *(pair[::-1] for pair in PAIRS[::-1])], "ufr=3.45; alpha=0.12"),
    ],
)
@pytest.mark.parametrize("convention", [None, "EUR-ESTR"])
def test_a_curve_from_eiopas_qb(rows, options, convention):
    curve = ok("BUILD", rows, "smith_wilson", convention, TODAY, options)
    near(zeros(curve), np.log(1.0345) - np.log1p(wilson(BETWEEN, U, 0.12) @ QB) / BETWEEN, 1e-13)
    near(table("DELTA", curve, BOOK)["Delta"], table("DELTA", curve, BOOK, "central", 0.001)["Delta"], 0.05)


def test_qb_is_never_taken_for_rates_or_with_a_default():
    assert "give both" in reason("BUILD", [["Years", "Qb"], *PAIRS], "smith_wilson")
    assert "where=Series:AT" in reason("BUILD", EIOPA, "smith_wilson", None, None, "ufr=3.45; alpha=0.12")
    assert "look like EIOPA's Qb" in reason("BUILD", [[None, "EUR"], *PAIRS], "smith_wilson")
    assert "ufr is not as the options" in reason("BUILD", OLDER, "smith_wilson", None, None, "ufr=3.3")
    assert "give the method smith_wilson" in reason("BUILD", [["Years", "Qb"], [1, 0.03], [2, 0.04]])


def test_a_smith_wilson_curves_facts_make_it_again():
    curve = sofr("smith_wilson", options="ufr=4%; alpha=0.15")
    again = ok("BUILD", ok("INFO", curve), "smith_wilson", "USD-SOFR")
    near(zeros(again), zeros(curve), 1e-10)
    assert facts(again)["Date"] == str(TODAY)


@pytest.mark.parametrize("convention", [None, "DISCOUNT", "FORWARD", "BUND", "EUR-ESTR"])
@pytest.mark.parametrize(("compounding", "period"), [("annual", 1), ("semiannual", 0.5)])
def test_the_betas_may_give_compounded_rates(convention, compounding, period):
    curve = ok("BUILD", [NAMES, VALUES], "svensson", convention, TODAY, f"compounding={compounding}")
    continuous = np.log1p(period * PUBLISHED) / period
    near(zeros(curve), continuous, 1e-15)
    near(ok("ZERO", curve, BETWEEN[-1], compounding), PUBLISHED[-1], 1e-14)
    near(zeros(ok("BUILD", ok("INFO", curve), "svensson", convention, TODAY)), continuous, 1e-15)
    exact, bumped = (table("DELTA", curve, BOOK, *how)["Delta"] for how in ((), ("central", 0.1)))
    near(exact, bumped, 1e-5 * np.abs(exact).max())


def test_a_compounded_formulas_forward_is_the_slope_of_its_log_discount_factor():
    scheme = Method("svensson", (("tau1", 1.3), ("tau2", 16.0)), period=1.0).bind(BETWEEN)
    nodes, times = np.append(np.array(VALUES[:4]) / 100, [0, 0]), np.append(0.0, BETWEEN)
    slopes = (scheme.at(times + 1e-7).y(nodes) - scheme.at(times).y(nodes)) / 1e-7
    near(scheme.at(times).forward(nodes), slopes, 1e-8)


def test_a_table_may_say_how_its_betas_compound():
    listed = [["Compounding", "annual"], *zip(NAMES, VALUES, strict=True)]
    for rows in (listed, [["Compounding", *NAMES], ["annual", *VALUES]]):
        near(zeros(ok("BUILD", rows, "svensson", None, TODAY)), np.log1p(PUBLISHED), 1e-15)
        assert "is annual" in reason("BUILD", rows, "svensson", None, TODAY, "compounding=continuous")
    assert "compounding=annual" in reason("BUILD", [["Annually compounded"], NAMES, VALUES], "svensson")
    assert "never simple" in reason("BUILD", [NAMES, VALUES], "svensson", None, TODAY, "compounding=simple")


def test_the_betas_of_a_fit_to_annual_rates_stay_continuous():
    rows = [[term, 0.03 + term / 2000] for term in (1, 2, 3, 5, 7, 10, 20, 30)]
    curve = ok("BUILD", rows, "svensson", None, TODAY, "compounding=annual")
    for options in (None, "compounding=annual"):
        near(zeros(ok("BUILD", ok("INFO", curve), "svensson", None, TODAY, options)), zeros(curve), 1e-14)


def test_no_option_is_dropped_in_silence():
    qb, options = [["Years", "Qb"], *PAIRS], "ufr=3.45%; alpha=0.12; "
    for rows, method, idle in (
        (qb, "smith_wilson", options + "units=percent"),
        ([NAMES, VALUES], "svensson", "columns=BETA0:Rate"),
        (FED, "svensson", "ignore=Date"),
    ):
        assert "has no effect" in notes(ok("BUILD", rows, method, None, TODAY, idle), "Warning")[0]
    options += "compounding=annual"
    assert "compounding is for zero rates" in reason("BUILD", qb, "smith_wilson", "EUR-ESTR", TODAY, options)
    annual = ok("BUILD", qb, "smith_wilson", None, TODAY, options)
    factors = 1.0345**-U * (1 + wilson(U, U, 0.12) @ QB)
    near(table("NODES", annual)["Quote"], factors ** (-1 / U) - 1, 1e-12)
