"""What is paid in place of a rate that has ceased."""

from __future__ import annotations

import datetime as dt
import re
from typing import NamedTuple

from curvecore.basics.arrays import BP
from curvecore.dates.serials import serial
from curvecore.instruments.convention import Convention


class Fallback(NamedTuple):
    """The overnight `rate`, compounded over the period `shift` fixing days earlier, plus `spread`."""

    rate: str
    spread: float
    shift: int

    def __str__(self) -> str:
        return f"compounded {self.rate} + {self.spread / BP:g} bp"


# For the coupons that fix after their convention's `last_fixing`.
FALLBACKS = {
    "ZAR-JIBAR3M": Fallback("ZAR-ZARONIA", 16.19 * BP, shift=2),
    "USD-LIBOR3M": Fallback("USD-SOFR", 26.161 * BP, shift=2),
}

_EONIA, _ESTR, _EONIA_OVER_ESTR = "EUR-EONIA", "EUR-ESTR", 8.5 * BP
_FIRST_ESTR = serial(dt.date(2019, 10, 1))


def daily_spread(rate: str, over: str, day: float) -> float:
    """What one convention's overnight rate fixes above another's on `day`, where the two are tied."""
    if (rate, over) == (_EONIA, _ESTR):
        return _EONIA_OVER_ESTR
    return -_EONIA_OVER_ESTR if (rate, over) == (_ESTR, _EONIA) and day >= _FIRST_ESTR else 0.0


def family_of(convention: Convention) -> str:
    """The name that a term rate shares with its other tenors."""
    return re.sub(r"[0-9]+M$", "", convention.name)
