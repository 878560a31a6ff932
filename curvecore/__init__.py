"""Yield curves, their risk and their hedges.

Only the names here are public. The modules inside the package may change in any release.

>>> curve = Curve({"1Y": "4%", "2Y": "4.2%", "5Y": "4.3%"}, "monotone_convex", "USD-SOFR", "2026-07-21")
>>> round(curve.par("2Y"), 10)
0.042
"""

from curvecore.api import Book, Curve, backtest, bonds, conventions, market, methods, pca
from curvecore.basics.errors import CurveError

__all__ = ["Book", "Curve", "CurveError", "backtest", "bonds", "conventions", "market", "methods", "pca"]
