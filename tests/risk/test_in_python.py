"""Structures, risk by group, value at risk and plots, through the Python classes."""

import sys

import matplotlib as mpl
import pytest

import curvecore
from tests.risk.test_groups import BOOKS
from tests.risk.test_value_at_risk import walk
from tests.samples import BOOK, TODAY, quotes
from tests.sheet import near, ok, sofr, table

mpl.use("Agg")


@pytest.fixture(scope="module")
def curve():
    return sofr()


def test_in_python(curve, monkeypatch):
    own = curvecore.Curve(quotes(), None, "USD-SOFR", TODAY)
    assert own.rate("2s10s") == ok("RATE", curve, "2s10s")
    near(own.pv(own.structure("2s5s10s", 1e4)), 0, 1e-6)
    both = curvecore.Book(BOOKS) + curvecore.Book(BOOKS)
    near(own.risk(both, "Book")["PV"], 2 * table("RISK", curve, BOOKS, "Book")["PV"], 1e-6)
    assert own.var(BOOK, walk(150))["Value"][0] == ok("VAR", curve, BOOK, walk(150))[1][1]
    low = walk(150, levels=0.5, size=0.01)
    in_bp, in_percent = (own.var(BOOK, low, units=units)["Value"][0] for units in ("bp", "percent"))
    assert in_percent == pytest.approx(100 * in_bp, rel=0.01)
    zeros = own.plot().lines[0]
    near(zeros.get_ydata(), 100 * own.zero(zeros.get_xdata()), 1e-12)
    near([bar.get_height() for bar in own.plot_ladder(BOOK).patches], own.delta(BOOK)["Delta"], 0)
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(curvecore.CurveError, match="pip install matplotlib"):
        own.plot()
