"""A made-up bond market and a made-up history, and the published formulas written out plainly."""

import datetime as dt

import numpy as np

import curvecore
from tests.samples import FEW_TENORS, TODAY, quotes, years

LIVE = ["3M", "2Y", "5Y", "10Y", "30Y"]


def svensson(t, betas, taus):
    """The zero rate."""
    x, z = np.asarray(t) / taus[0], np.asarray(t) / taus[-1]
    slope, second = (1 - np.exp(-x)) / x, (1 - np.exp(-z)) / z - np.exp(-z)
    return np.column_stack([np.ones(len(x)), slope, slope - np.exp(-x), second])[:, : len(betas)] @ betas


def wilson(s, t, alpha):
    low, high = np.minimum.outer(s, t), np.maximum.outer(s, t)
    return alpha * low - np.exp(-alpha * high) * np.sinh(alpha * low)


def bond_list(count, noise=0.5, stale=None, seed=0):
    """Treasuries that mature in mid-month, most of them soon. `noise` and `stale`, by row, are in bp."""
    draw = np.random.default_rng(seed)
    months = TODAY.month + 3 + np.rint(355 * np.linspace(0, 1, count) ** 2).astype(int)
    ends = [dt.date(TODAY.year + month // 12, month % 12 + 1, 15) for month in months.tolist()]
    t = np.geomspace(0.1, 31, 60)
    zeros = svensson(t, [0.03, 0.008, -0.012, 0.055], [1.6, 14]) + 2e-4 * np.sin(3 * np.log1p(t))
    curve = curvecore.Curve(list(zip(t, zeros, strict=True)), "natural_cubic", None, TODAY)
    coupons = [f"{eighths / 8}%" for eighths in draw.integers(26, 38, count)]
    listed = {"Coupon": coupons, "Maturity": ends, "Convention": ["UST"] * count}
    errors = draw.normal(0, noise, count) + [(stale or {}).get(row, 0) for row in range(count)]
    listed["Yield"] = curve.bonds(listed)["Yield"] + 1e-4 * errors
    prices = curvecore.bonds(TODAY, listed)["Clean"].round(6)
    rows = zip((f"B{row}" for row in range(count)), coupons, ends, prices, strict=True)
    return [["Label", "Coupon", "Maturity", "Price"], *map(list, rows)]


def past(days=120, noise=0.3, seed=0, until=TODAY):
    """Weekdays up to and including `until`, in percent, moved by a level, a slope and a hump."""
    draw, t = np.random.default_rng(seed), np.array([years(tenor) for tenor in FEW_TENORS])
    factors = np.array([4 * (1 - np.exp(-t)), 3 * np.exp(-t / 4), 6 * t / 3 * np.exp(-t / 3)])
    walk = np.cumsum(draw.normal(size=(days, 3)) @ factors + draw.normal(0, noise, (days, len(t))), axis=0)
    kinks = np.array([0, 6, -5, 0, 4, 0, -3, 0, 15, 0])
    rates = np.array([100 * rate for _, rate in quotes(FEW_TENORS)]) + (kinks + walk - walk[-1]) / 100
    dates = np.busday_offset([until], np.arange(1 - days, 1)).tolist()
    return [["Date", *FEW_TENORS], *([day, *row] for day, row in zip(dates, rates.tolist(), strict=True))]


def live_quotes(history, row=-1, live=LIVE):
    return [[tenor, history[row][history[0].index(tenor)]] for tenor in live]
