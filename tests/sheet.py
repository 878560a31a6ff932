"""Calling worksheet functions as a test wants to: a result or a reason, and tables by column."""

import datetime as dt

import numpy as np

from addin import CellError, call
from tests.samples import TODAY, quotes

METHODS = [row[0] for row in call("CURVE_METHODS")[1:]]
FORMULAS = ["nelson_siegel", "svensson", "smith_wilson", "kernel_ridge"]
SPLINES = [name for name in METHODS if name not in FORMULAS]
EXACT_METHODS = [name for name in SPLINES if name != "bspline"]


def ok(name, *args):
    result = call(f"CURVE_{name}", *args)
    assert not isinstance(result, CellError), result.reason
    return result


def reason(name, *args):
    result = call(f"CURVE_{name}", *args)
    assert isinstance(result, CellError), result
    assert "internal error" not in result.reason
    return result.reason


def table(name, *args):
    headers, *rows = ok(name, *args)
    columns = [[row[i] for row in rows] for i in range(len(headers))]
    return {
        header: cells if any(isinstance(cell, str) for cell in cells) else np.array(cells, dtype=float)
        for header, cells in zip(headers, columns, strict=True)
    }


def matrix(name, *args):
    return np.array([row[1:] for row in ok(name, *args)[1:]], dtype=float)


def notes(handle, item):
    return [value for key, value in ok("INFO", handle) if key == item]


def serial(day):
    return float((day - dt.date(1899, 12, 30)).days)


def sofr(method=None, rows=None, options=None, date=TODAY):
    return ok("BUILD", rows or quotes(), method, "USD-SOFR", date, options)


def trade(**fields):
    return [list(fields), list(fields.values())]


def near(actual, expected, tolerance):
    np.testing.assert_allclose(
        np.asarray(actual, dtype=float), expected, rtol=0, atol=tolerance, equal_nan=False
    )
