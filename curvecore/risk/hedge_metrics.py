"""How a method hedges on the user's own quotes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.curves.market import Market
from curvecore.instruments.deals import ON_END_DAY, DealTerms
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.risk.exact import exact_deltas
from curvecore.risk.ladders import Ladder

_PROBED_AT = np.array([0.25, 0.5, 0.75])


class Probes(NamedTuple):
    """Par trades that end between the curve's quotes. `middle` marks those half way."""

    book: Book
    days: Array
    middle: Array


def probes(market: Market) -> Probes | None:
    """The convention's own instrument; a zero-coupon bond where the quotes are points on the curve."""
    curve = market.main
    convention = curve.convention
    ends = np.unique(curve.calibration.instruments.end)
    days = ends[:-1, None] + np.diff(ends)[:, None] * _PROBED_AT
    if not convention.is_textbook:
        days = convention.business_days.following(np.rint(days).astype(np.intp))
    usable = (days > np.maximum(ends[:-1, None], convention.spot(curve.today))) & (days < ends[1:, None])
    if not usable.any():
        return None
    chosen = days[usable].astype(float)
    kind = "fx_forward" if curve.spot else "cashflow" if convention.points else convention.own_kind
    terms = DealTerms(kind, convention.name if market.is_mixed else "", roll=ON_END_DAY)
    book = Book.at_par(
        [f"probe {i + 1}" for i in range(len(chosen))], terms, [None] * len(chosen), chosen.tolist()
    )
    return Probes(book=book, days=chosen, middle=np.broadcast_to(_PROBED_AT == 0.5, days.shape)[usable])


def leakage(market: Market, probes: Probes) -> float:
    """The mean share of a mid-interval trade's delta that falls outside the two quotes around it."""
    curve = market.main
    deltas = exact_deltas(Portfolio(probes.book, market, struck_on=market), market, by_deal=True)
    own = np.abs(deltas[-len(curve.rates) :])
    ends = curve.calibration.instruments.end
    distinct = np.unique(ends)
    after = np.searchsorted(distinct, probes.days)
    bracket = (ends[:, None] == distinct[after]) | (ends[:, None] == distinct[after - 1])
    shares = 1 - (own * bracket).sum(axis=0) / own.sum(axis=0)
    return float(shares[probes.middle].mean() if probes.middle.any() else shares.mean())


class HedgeGap(NamedTuple):
    """The probe whose hedge depends most on the direction of the bump, and its notionals in that quote."""

    day: float
    quote: int
    up: float
    down: float


def hedge_gap(market: Market, probes: Probes, up: Ladder, down: Ladder) -> HedgeGap:
    curve = market.main
    portfolio, repricing = Portfolio(probes.book, market, struck_on=market), curve.repricing
    pv01 = -BP * np.abs(
        repricing.annuity * curve.calibration.instruments.unit_size(repricing.ratio) / repricing.slope
    )
    ups, downs = (ladder.deltas(portfolio, by_deal=True)[-len(pv01) :] for ladder in (up, down))
    # Judged in delta, so that a one-week swap's large notional does not drown a real gap.
    gaps = np.abs(ups - downs) / np.abs(ups + downs).sum(axis=0)
    quote, probe = divmod(int(gaps.argmax()), gaps.shape[1])
    return HedgeGap(
        day=probes.days[probe],
        quote=quote,
        up=ups[quote, probe] / pv01[quote],
        down=downs[quote, probe] / pv01[quote],
    )
