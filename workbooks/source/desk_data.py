"""The made-up trades, fixings, scenarios and history of desk.xlsx. They come out the same everywhere."""

from __future__ import annotations

import datetime as dt
import math
import random
from statistics import NormalDist

import holidays
import numpy as np

from workbooks.source.sample_market import SOFR, TODAY
from workbooks.source.sheets import Entry

YESTERDAY = TODAY - dt.timedelta(days=1)
_OVERNIGHT_MOVES_BP = (
    -0.1,
    -0.3,
    -0.7,
    -1,
    -1.3,
    -1.6,
    -1.7,
    -1.2,
    -0.5,
    0.2,
    0.7,
    1.2,
    1.5,
    1.8,
    2.1,
    2.4,
    2.7,
    3,
    3.1,
    3.2,
)
YESTERDAYS_SOFR = {
    tenor: round(rate - move / 100, 4)
    for (tenor, rate), move in zip(SOFR.items(), _OVERNIGHT_MOVES_BP, strict=True)
}

SCENARIO_TERMS = ("3M", "1Y", "2Y", "5Y", "10Y", "20Y", "30Y")
SCENARIOS: list[list[Entry]] = [
    ["All up 25", 25, 25, 25, 25, 25, 25, 25],
    ["All down 25", -25, -25, -25, -25, -25, -25, -25],
    ["All up 100", 100, 100, 100, 100, 100, 100, 100],
    ["Steepener", -10, -10, -10, -2, 10, 14, 15],
    ["Flattener", 10, 10, 10, 2, -10, -14, -15],
    ["Butterfly", -5, -5, -5, 10, -5, -5, -5],
    ["Your own", -25, -40, -35, -20, -8, -2, 0],
]

# One day's standard deviation of the level, the slope and the curvature, in bp, at each of SCENARIO_TERMS.
_FACTORS = (
    (0.7, 3.2, 4.6, 5.0, 4.6, 4.2, 4.0),
    (-0.5, -1.7, -1.7, -0.4, 0.9, 1.5, 1.7),
    (0.7, 0.6, -0.1, -0.6, -0.2, 0.3, 0.5),
)
# The change over the whole history, in bp. The front falls with the fixings.
_YEARS_CHANGE = (-60, -52, -38, -8, 9, 16, 20)
_OWN_MOVE_BP, _SEED = 0.15, 7

_TERMS = (2, 5, 10, 3, 7, 30, 5, 10, 4, 20, 2, 15, 7)
_TRADES = 50
FIRST_FIXING = dt.date(2025, 7, 1)
# SOFR is not published on any Good Friday, even one on which the bond market opens.
_GOOD_FRIDAY = dt.date(2026, 4, 3)
# The day on which each level of the overnight rate began.
_POLICY = {FIRST_FIXING: 4.30, dt.date(2025, 10, 30): 4.05, dt.date(2026, 3, 19): 3.78}


def _business_days(first: dt.date, last: dt.date) -> list[dt.date]:
    days = (first + dt.timedelta(days=count) for count in range((last - first).days + 1))
    closed = holidays.financial_holidays("USGS")
    return [day for day in days if day.weekday() < 5 and day not in closed and day != _GOOD_FRIDAY]


def trades() -> list[list[Entry]]:
    """Id, Start, End, Rate (%), Notional, Direction, Book. Most have begun, and a few start forward."""
    starts = _business_days(dt.date(2024, 11, 1), dt.date(2026, 12, 31))
    rows: list[list[Entry]] = []
    for number in range(_TRADES):
        years, start = _TERMS[number % len(_TERMS)], starts[number * len(starts) // _TRADES]
        rate = round(SOFR[f"{years}Y"] + 0.22 * math.sin(number * 1.7), 3)
        notional = 5e6 * max(1, round((1.5 + math.sin(number * 2.3)) * 38 / (years + 2)))
        direction = "receive" if math.sin(number * number * 0.7 + 1) > 0 else "pay"
        book = "Clients" if number % 4 == 1 else "Front" if years < 5 else "Belly" if years < 15 else "Long"
        end = start.replace(year=start.year + years)
        rows.append([f"T{1001 + number}", start, end, rate, notional, direction, book])
    return rows


def fixings() -> list[list[Entry]]:
    def rate(day: dt.date) -> float:
        level = _POLICY[max(start for start in _POLICY if start <= day)]
        return round(level + 0.015 * math.sin(day.toordinal() * 0.8), 2)

    return [[day, rate(day)] for day in _business_days(FIRST_FIXING, YESTERDAY)]


def history() -> list[list[Entry]]:
    """A date and a rate for each of SCENARIO_TERMS: a random walk that ends on yesterday's quotes."""
    days = _business_days(FIRST_FIXING, YESTERDAY)
    # Of the generators, only random() promises the same numbers in every version.
    uniform = random.Random(_SEED).random
    loadings = np.vstack([_FACTORS, _OWN_MOVE_BP * np.eye(len(SCENARIO_TERMS))])
    shocks = np.array([[NormalDist().inv_cdf(uniform()) for _ in loadings] for _ in days[1:]])
    # A few wild days give it fat tails.
    sizes = np.array([[2.2 if uniform() < 0.06 else 0.85] for _ in days[1:]])
    moves = sizes * shocks @ loadings
    moves += np.divide(_YEARS_CHANGE, len(moves)) - moves.mean(axis=0)
    levels = np.vstack([0 * moves[0], moves.cumsum(axis=0)]) / 100
    levels += [YESTERDAYS_SOFR[term] for term in SCENARIO_TERMS] - levels[-1]
    return [[day, *rates] for day, rates in zip(days, levels.round(4).tolist(), strict=True)]
