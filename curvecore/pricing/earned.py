"""The floating interest that running coupons have earned so far."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.instruments.bonds import elapsed_share
from curvecore.instruments.kernel import Kernel
from curvecore.instruments.market_definition import MarketDefinition
from curvecore.instruments.observation import DailyCoupons
from curvecore.instruments.payments import Payments


class Earned(NamedTuple):
    """For each of some rows: the share of its period that has passed, and its growth less one by today.

    That is a term rate's pro rata, or what an overnight rate has grown to.
    """

    share: Array
    excess: Array


def earned_so_far(
    kernel: Kernel, running: Array, market: MarketDefinition, place: Callable[[int], str]
) -> Earned:
    """`running` are the positions of the coupons that have begun, in order."""
    earned = _of_rates(kernel, running, kernel.payments.take(running), market, place)
    if coupons := kernel.compounded:
        resets = kernel.payments.take(coupons.resets)._replace(end=coupons.paid_until)
        begun, (share, excess) = resets.start < market.today, np.zeros((2, len(resets.start)))
        share[begun], excess[begun] = _of_rates(
            kernel, coupons.resets[begun], resets.where(begun), market, place
        )
        _, among_running, among_coupons = np.intersect1d(running, coupons.rows, return_indices=True)
        earned.excess[among_running] = coupons.excess(excess, share)[among_coupons]
    return earned


def _of_rates(
    kernel: Kernel, positions: Array, rows: Payments, market: MarketDefinition, place: Callable[[int], str]
) -> Earned:
    today, (share, excess) = market.today, np.zeros((2, len(positions)))
    for code in np.flatnonzero(np.bincount(rows.index.codes)).tolist():
        index, chosen = rows.index.values[code], rows.index.codes == code
        history = market.named(index.name or market.main.name).history
        day_count = index.day_count or history.convention.float_day_count
        share[chosen] = elapsed_share(rows.where(chosen), today, day_count)
        excess[chosen] = (kernel.realised[positions[chosen]] - 1) * share[chosen]
        if not index.name or index.compounding or history.convention.style != "overnight":
            continue
        chosen &= ~kernel.is_known[positions]
        own = rows.where(chosen)
        if index.is_daily:
            coupons = DailyCoupons(own, history, place, until=today)
            if kernel.spread is not None:
                coupons = coupons.with_spreads(kernel.spread[positions[chosen]])
            excess[chosen] = coupons.known_excess()
        else:
            excess[chosen] = history.realised(own.start, np.minimum(own.end, today), str)[0] - 1
        if index.day_count:
            excess[chosen] *= share[chosen] / elapsed_share(own, today, "ACT/365F")
    return Earned(share=share, excess=excess)
