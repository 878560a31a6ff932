"""Fits through a market of made-up bonds, against QuantLib's Svensson."""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import QuantLib as ql

from benchmarks.market import Rows, call, timings
from benchmarks.racing import Result, race
from tests.fit_samples import bond_list
from tests.samples import TODAY

_COUNT = 337
# From its default start QuantLib is slower and stops 10 bp out, so it is given one near the answer.
_START, _ACCURACY, _MOST_STEPS, _SIMPLEX = [0.03, 0.008, -0.012, 0.055, 1 / 1.6, 1 / 14], 1e-10, 10_000, 0.01
_ticks = random.Random(0)


class _TheirMarket:
    """The bonds are made once, so a tick costs QuantLib only the fit."""

    def __init__(self, rows: Rows) -> None:
        today = ql.Settings.instance().evaluationDate = ql.Date.from_date(TODAY)
        calendar = ql.UnitedStates(ql.UnitedStates.GovernmentBond)
        self._day_count = ql.ActualActual(ql.ActualActual.ISMA)
        self._quotes, self._bonds = [ql.SimpleQuote(row[3]) for row in rows[1:]], []
        for _, coupon, end, _ in rows[1:]:
            dates = ql.MakeSchedule(
                today - 400, ql.Date.from_date(end), ql.Period(6, ql.Months), backwards=True
            )
            rates = [float(coupon.removesuffix("%")) / 100]
            self._bonds.append(
                ql.FixedRateBond(1, 100.0, dates, rates, self._day_count, paymentCalendar=calendar)
            )
        pairs = zip(self._quotes, self._bonds, strict=True)
        self._helpers = [ql.BondHelper(ql.QuoteHandle(quote), bond) for quote, bond in pairs]
        self._today = today

    def fit(self, rows: Rows) -> Any:
        for quote, row in zip(self._quotes, rows[1:], strict=True):
            quote.setValue(row[3])
        curve = ql.FittedBondDiscountCurve(
            self._today,
            self._helpers,
            ql.Actual365Fixed(),
            ql.SvenssonFitting(),
            _ACCURACY,
            _MOST_STEPS,
            _START,
            _SIMPLEX,
        )
        curve.discount(1.0)
        return curve

    def error_bp(self, curve: Any) -> float:
        """The root mean square of the errors in yield."""

        def to_yield(bond: Any, price: float) -> float:
            clean = ql.BondPrice(price, ql.BondPrice.Clean)
            return float(bond.bondYield(clean, self._day_count, ql.Compounded, ql.Semiannual))

        errors = [
            to_yield(bond, ql.BondFunctions.cleanPrice(bond, curve)) - to_yield(bond, quote.value())
            for bond, quote in zip(self._bonds, self._quotes, strict=True)
        ]
        return 1e4 * float(np.sqrt(np.mean(np.square(errors))))


def _ticked(rows: Rows) -> Rows:
    i = _ticks.randrange(1, len(rows))
    return [*rows[:i], [*rows[i][:3], rows[i][3] + _ticks.uniform(-1e-3, 1e-3)], *rows[i + 1 :]]


def _build(method: str, rows: Rows) -> str:
    return call("BUILD", rows, method, "UST", TODAY)


def results() -> Iterator[Result]:
    """The fits differ, so each row first checks that ours is at least as close to the prices."""
    rows = bond_list(_COUNT)
    theirs, ticked = _TheirMarket(rows), partial(_ticked, rows)
    their_error = theirs.error_bp(theirs.fit(rows))
    for method in ("kernel_ridge", "svensson"):
        error = np.sqrt(np.mean([row[8] ** 2 for row in call("NODES", _build(method, rows))[1:]]))
        np.testing.assert_array_less(error, 1.01 * their_error)
        yield race(
            f"Fit {_COUNT} bonds by `{method}`, against Svensson (rms {error:.2f} and {their_error:.2f} bp)",
            partial(timings, theirs.fit, 1, ticked),
            partial(timings, partial(_build, method), 5, ticked),
            rounds=2,
        )
