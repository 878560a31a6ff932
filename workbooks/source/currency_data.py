"""The made-up EURUSD quotes, fixings and trades of currencies.xlsx."""

from __future__ import annotations

import datetime as dt
import math

import holidays

from workbooks.source import desk_data
from workbooks.source.sheets import Entry

SPOT = 1.165
# What the SOFR and ESTR quotes give with a basis that widens from -2 bp to -6 bp over the first year.
_POINTS = {
    "ON": 0.61,
    "TN": 0.61,
    "1W": 4.28,
    "1M": 19.28,
    "2M": 36.39,
    "3M": 52.75,
    "6M": 99.87,
    "9M": 138.26,
    "1Y": 174.67,
}
_BASIS = {
    "18M": -6.625,
    "2Y": -7.25,
    "3Y": -8.25,
    "4Y": -9.125,
    "5Y": -9.75,
    "7Y": -10.75,
    "10Y": -11.5,
    "12Y": -11.5,
    "15Y": -11,
    "20Y": -9.25,
    "25Y": -7.25,
    "30Y": -5,
}
# Tenor, Points (pips), Basis (bp)
EURUSD: list[list[Entry]] = [[tenor, _POINTS.get(tenor), _BASIS.get(tenor)] for tenor in _POINTS | _BASIS]

_USD, _EUR, _PAIR = ("swap", "USD-SOFR"), ("swap", "EUR-ESTR"), "EURUSD"
# Id, Type, Convention, Start, End, Notional, Direction, Rate (%), FX Rate, Spread (bp), Collateral
TRADES: list[list[Entry]] = [
    ["U1", *_USD, dt.date(2026, 3, 18), dt.date(2028, 3, 18), 150e6, "receive", 3.45, None, None, "USD"],
    ["U2", *_USD, dt.date(2025, 11, 14), dt.date(2030, 11, 14), 100e6, "pay", 3.41, None, None, "USD"],
    ["U3", *_USD, dt.date(2026, 9, 16), dt.date(2036, 9, 16), 40e6, "receive", 4.03, None, None, "USD"],
    ["U4", *_USD, dt.date(2026, 5, 12), dt.date(2056, 5, 12), 10e6, "pay", 4.18, None, None, "USD"],
    ["E1", *_EUR, dt.date(2026, 6, 17), dt.date(2029, 6, 17), 120e6, "pay", 2.15, None, None, "EUR"],
    ["E2", *_EUR, dt.date(2026, 2, 10), dt.date(2036, 2, 10), 50e6, "receive", 2.66, None, None, "EUR"],
    ["E3", *_EUR, dt.date(2026, 4, 15), dt.date(2046, 4, 15), 20e6, "pay", 2.45, None, None, "USD"],
    ["F1", "fx_forward", _PAIR, None, dt.date(2026, 10, 23), 60e6, "buy", None, 1.1642, None, "USD"],
    ["F2", "fx_forward", _PAIR, None, dt.date(2027, 1, 25), 25e6, "sell", None, 1.1815, None, "USD"],
    ["F3", "fx_forward", _PAIR, None, dt.date(2027, 6, 16), 15e6, "sell", None, 1.1768, None, "USD"],
    [
        "X1",
        "xccy",
        _PAIR,
        dt.date(2026, 3, 18),
        dt.date(2031, 3, 18),
        100e6,
        "receive",
        None,
        None,
        -7.5,
        "USD",
    ],
    ["X2", "xccy", _PAIR, dt.date(2026, 9, 16), dt.date(2036, 9, 16), 40e6, "pay", None, None, -12.25, "USD"],
    ["X3", "xccy", _PAIR, dt.date(2026, 9, 16), dt.date(2033, 9, 16), 30e6, "pay", 2.4, None, None, "USD"],
]
HEDGES = [
    *(f"{curve}:{tenor}" for curve in ("USD-SOFR", "EUR-ESTR") for tenor in ("1Y", "2Y", "5Y", "10Y", "30Y")),
    *(f"EURUSD:{tenor}" for tenor in ("Spot", "2M", "3M", "1Y", "2Y", "5Y", "10Y", "30Y")),
]


def fixings() -> list[list[Entry]]:
    """Date, SOFR (%), ESTR (%), EURUSD. A market's holiday is blank."""
    sofr = {row[0]: row[1] for row in desk_data.fixings()}
    closed = holidays.financial_holidays("XECB")
    rows: list[list[Entry]] = []
    for back in reversed(range((desk_data.YESTERDAY - desk_data.FIRST_FIXING).days + 1)):
        day = desk_data.YESTERDAY - dt.timedelta(days=back)
        estr = round(1.905 + 0.004 * math.sin(back * 0.9), 3)
        spot = round(SPOT - 0.012 * math.sin(back / 45) + 0.003 * math.sin(back * 0.7), 4)
        if day.weekday() < 5 and (day in sofr or day not in closed):
            rows.append([day, sofr.get(day), None if day in closed else estr, spot])
    return rows
