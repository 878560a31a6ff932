"""A pair's spot rate, as the smallest curve: one node, which is the log of the rate."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from curvecore.curves.bootstrap.calibration import Calibration, CurveDefinition
from curvecore.curves.curve import Curve
from curvecore.instruments.deals import Quote
from curvecore.instruments.fixings import FixingHistory
from curvecore.instruments.market_definition import CurrencyDefinition, IndexDefinition, MarketDefinition
from curvecore.instruments.pairs import Pair
from curvecore.interpolation.methods import RAW

SPOT = "Spot"


@lru_cache(maxsize=32)
def _calibration(pair: Pair, today: float) -> Calibration:
    history = FixingHistory(convention=pair.changed(style="spot", index=""), today=today)
    market = MarketDefinition(
        indices=(IndexDefinition(SPOT, history),), currencies=(CurrencyDefinition("", SPOT),)
    )
    quote = Quote(label=SPOT, place=f"{pair.name} spot", kind="spot", start=None, end=None, quoted_as="price")
    return Calibration(CurveDefinition(quotes=(quote,), market=market), RAW)


def spot_curve(pair: Pair, today: float, rate: float) -> Curve:
    return Curve(
        name=f"{pair.name} spot",
        calibration=_calibration(pair, today),
        rates=np.array([rate * pair.per_price]),
        nodes=np.log([rate]),
    )
