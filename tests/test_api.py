import datetime as dt
import doctest
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import curvecore
from curvecore import Book, Curve, CurveError
from tests.samples import BOOK, FEW_TENORS, TODAY, history, quotes
from tests.sheet import METHODS, near, ok, sofr, table

ROWS = quotes(FEW_TENORS)
FRAME = pd.DataFrame(ROWS, columns=["tenor", "rate"])
TRADES = pd.DataFrame(BOOK[1:], columns=BOOK[0])
SCENARIOS = pd.DataFrame({"2Y": [10, -5], "10Y": [10, 5]}, index=["up", "steep"])


def curve(source=FRAME, method=None, **options):
    return Curve(source, method, "USD-SOFR", TODAY, **options)


def test_the_public_names():
    assert curvecore.__all__ == [
        "Book",
        "Curve",
        "CurveError",
        "backtest",
        "bonds",
        "conventions",
        "market",
        "methods",
        "pca",
    ]
    assert list(curvecore.methods()["Method"]) == METHODS
    assert "USD-SOFR" in set(curvecore.conventions()["Convention"])
    assert doctest.testmod(curvecore) == (0, 2)


@pytest.mark.parametrize(
    "source",
    [
        FRAME,
        FRAME.set_index("tenor"),
        FRAME.set_index("tenor")["rate"],
        FRAME.iloc[::-1],
        pd.DataFrame(ROWS),
        pd.DataFrame([*ROWS, ["40Y", np.nan]], columns=["Term", "Mid"]),
        pd.DataFrame([[rate for _, rate in ROWS]], columns=FEW_TENORS, index=pd.to_datetime([TODAY])),
        FRAME.set_index("tenor", drop=False),
        FRAME.to_dict("records"),
        dict(ROWS).items(),
        dict(ROWS),
        {"Tenor": FEW_TENORS, "Rate": [rate for _, rate in ROWS]},
        np.array(ROWS, dtype=object),
    ],
)
def test_quotes_in_each_container(source):
    assert curve(source).df("12Y") == ok("DF", sofr(rows=ROWS), "12Y")


def test_times_in_each_container():
    days = pd.to_datetime(["2027-01-15", "2030-06-01"])
    expected = [curve().df(day.date()) for day in days]
    for times in (
        days,
        days.to_numpy(),
        pd.Series(days),
        list(days),
        (days - pd.Timestamp(TODAY)).days.to_numpy() / 365,
    ):
        near(curve().df(times), expected, 1e-15)
    assert curve().zero(np.ones((2, 3))).shape == (2, 3)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("price", ()),
        ("cashflows", ()),
        ("delta", ("box",)),
        ("hedge", ()),
        ("carry", ("3M",)),
        ("scenarios", (SCENARIOS,)),
        ("quality", ()),
    ],
)
def test_tables_are_the_worksheet_functions(name, arguments):
    frame = getattr(curve(), name)(Book(TRADES), *arguments)
    expected = table(name.upper(), sofr(rows=ROWS), BOOK, *arguments)
    assert list(frame.columns) == list(expected)
    numeric = frame.select_dtypes(float)
    np.testing.assert_array_equal(numeric, np.column_stack([expected[column] for column in numeric]))


def test_the_other_methods():
    base = curve()
    assert base.nodes()["End"][2] == pd.Timestamp("2027-07-23")
    assert base.gamma(TRADES).shape == base.jacobian().shape == (10, 10)
    assert base.explain(base.bump("5Y"), TRADES)["PnL"].iloc[-1] == pytest.approx(
        base.bump("5Y").pv(TRADES) - base.pv(TRADES)
    )
    assert base.shift(None, 1).zero(3) == pytest.approx(base.zero(3) + 1e-4)
    assert base.roll("1M").date == dt.date(2026, 8, 21)
    assert base.bond("4%", "2030-07-22", 100, "UST")["Yield"][0] == pytest.approx(0.04, abs=1e-13)
    assert list(base.compare(["raw"])["Status"]) == ["ok"]
    assert "Units" in set(base.info()["Item"])
    days = pd.DataFrame(history()[1:], columns=history()[0]).set_index("Date")
    assert list(base.scenarios(TRADES, curvecore.pca(days, 2))["Scenario"]) == ["PC1", "PC2"]


@pytest.mark.parametrize("method", METHODS)
def test_curves_and_books_pickle(method):
    fixings = pd.Series([0.038], index=pd.to_datetime(["2026-07-20"]))
    moved = Curve(
        ROWS[2:],
        method,
        "EUR-EURIBOR6M",
        TODAY,
        discount=Curve(ROWS, method, "EUR-ESTR", TODAY, fixings=fixings),
    ).roll("1M")
    book = Book(TRADES)
    expected = moved.delta(book)
    copy, book_copy = pickle.loads(pickle.dumps((moved, book)))
    pd.testing.assert_frame_equal(copy.delta(book_copy), expected)


def test_bad_input_raises():
    with pytest.raises(CurveError, match=r"row 3 \(2Y\)"):
        curve(pd.DataFrame({"Tenor": ["1Y", "2Y"], "Rate": [0.04, "x"]}))
    with pytest.raises(CurveError, match="discount must be a Curve"):
        curve(discount="ESTR")


def test_the_first_curve_loads_no_heavy_library():
    code = (
        "import sys, curvecore, addin; curvecore.Curve({'1Y': 4, '2Y': 4}, None, 'SOFR'); print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "holidays" in loaded
    assert not {"pandas", "scipy", "xlwings", "formualizer", "python_calamine"} & set(loaded)


def test_an_index_of_years_is_kept():
    assert list(Curve(pd.DataFrame({"Rate": [3.6, 3.7, 3.8]}, index=[1, 2, 5])).nodes()["Time"]) == [1, 2, 5]
