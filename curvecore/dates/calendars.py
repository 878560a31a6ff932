"""Business days, by look-up in tables that cover every date."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import squash, words
from curvecore.dates import serials
from curvecore.dates.closures import MARKETS, closures
from curvecore.dates.serials import MONTH_OF, day_of_month

ROLLS = words(
    "roll",
    *("modified_following", "following", "preceding", "modified_preceding", "unadjusted", "half_month"),
    half_month_modified_following="half_month",
    hmmf="half_month",
    mf="modified_following",
    modfollowing="modified_following",
    f="following",
    p="preceding",
    mp="modified_preceding",
    none="unadjusted",
)
EVERY_DAY = "NONE"
_TWO_CENTRES = {"nzd": ("NZAU", "NZWE")}


class Calendar:
    """The days on which all of the named markets are open. Get one from `calendar`."""

    def __init__(self, name: str, extra: tuple[int, ...]) -> None:
        self.name = name
        self._extra = extra
        self._markets = [] if name == EVERY_DAY else [closures(market) for market in name.split("+")]
        self.is_open = np.arange(len(MONTH_OF)) % 7 > (1 if self._markets else -1)
        self.is_open[[*extra, *(day for market in self._markets for day in market.days)]] = False
        self.open_days = np.flatnonzero(self.is_open)
        self._opens_before: Array = np.cumsum(self.is_open) - self.is_open

    def __reduce__(self) -> tuple[Any, ...]:
        return calendar, (self.name, self._extra)

    def position(self, day: Any) -> Any:
        """Where in `open_days` the first business day on or after `day` is."""
        return self._opens_before[day]

    def following(self, day: Any) -> Any:
        return self.open_days[self._opens_before[day]]

    def preceding(self, day: Any) -> Any:
        return self.open_days[self._opens_before[day + 1] - 1]

    def adjust(self, day: Any, roll: str) -> Any:
        if roll == "unadjusted":
            return day
        usual, other = self.following, self.preceding
        if roll.endswith("preceding"):
            usual, other = other, usual
        rolled = usual(day)
        if roll == "half_month":
            # Modified following, for which the 15th ends a month too.
            passes_15th = (day_of_month(day) <= 15) & (day_of_month(rolled) > 15)
            return np.where((MONTH_OF[rolled] != MONTH_OF[day]) | passes_15th, other(day), rolled)
        if roll.startswith("modified"):
            return np.where(MONTH_OF[rolled] == MONTH_OF[day], rolled, other(day))
        return rolled

    def advance(self, day: Any, count: Any) -> Any:
        """`count` business days on; zero days on from a holiday is the next business day."""
        return self.open_days[self._opens_before[day + (count > 0)] + count - (count > 0)]

    def ends_month(self, day: Any) -> Any:
        """Whether no business day follows `day` in its month."""
        return MONTH_OF[self.following(day + 1)] != MONTH_OF[day]

    def warnings(self, first: float, last: float) -> list[str]:
        """What a user must be told about dates in this range."""
        if not self._markets:
            return []
        earliest = max(market.first_year for market in self._markets)
        latest = min(market.last_year for market in self._markets)
        outside = [f"before {earliest}"] if serials.year_of(int(first)) < earliest else []
        outside += [f"after {latest}"] if serials.year_of(int(last)) > latest else []
        return [f"{when} only weekends are known on the {self.name} calendar" for when in outside]


def calendar_name(text: str) -> str:
    """The proper spelling of a calendar, or of a joint one such as `London+New York`."""
    if squash(text) == "none":
        return EVERY_DAY
    parts = (_TWO_CENTRES.get(squash(part), (part,)) for part in re.split(r"[+,&|]", text))
    return "+".join(sorted({MARKETS.name(centre) for centres in parts for centre in centres}))


@lru_cache(maxsize=32)
def calendar(name: str, extra: tuple[int, ...] = ()) -> Calendar:
    return Calendar(name, extra)
