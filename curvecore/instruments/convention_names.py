"""The names that traders give to the conventions of term rates."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import permutations
from typing import TypeVar

from curvecore.basics.errors import Choices, CurveError, squash

T = TypeVar("T")

_TERM_RATE = re.compile(r"([A-Z]{3})-([A-Z]+)([0-9]+M)")
# These words name a rate only beside its currency.
_SHARED = ("LIBOR", "CD")
# 'EUR 6M' and 'USD 3M' are how many tables label the terms of overnight swaps.
_MAINLY_OVERNIGHT = ("EUR", "USD", "ZAR")
# Swaps on both tenors of these rates are usual, so the rate alone does not say which is meant.
_NO_USUAL_TENOR = ("EURIBOR", "BBSW")
_WHICH_BBSW = (
    "AUD swaps are quoted quarterly up to 3Y and semi-annually from 4Y; "
    "give AUD-BBSW3M or AUD-BBSW6M with the quotes of that frequency, or AUD-AONIA for overnight swaps"
)
_WHICH_LIBOR = "the only LIBOR is USD-LIBOR3M"


def _spellings(currency: str, family: str, tenor: str) -> Iterator[str]:
    phrases: list[tuple[str, ...]] = [(currency, family, tenor)]
    phrases += [] if family in _SHARED else [(family, tenor)]
    phrases += [] if currency in _MAINLY_OVERNIGHT else [(currency, tenor)]
    return (" ".join(words) for phrase in phrases for words in permutations(phrase))


class ConventionNames(Choices[T]):
    """Knows a term rate by its currency, its name and its tenor, in any order.

    `name` also takes a rate with no tenor, such as NIBOR, for the first listed. `knows` does not, because
    in a table another column may give the tenor.
    """

    def __init__(self, values: Mapping[str, T], aliases: Mapping[str, str]) -> None:
        spelt: dict[str, str] = {}
        self._usual: dict[str, str] = {}
        for match in filter(None, map(_TERM_RATE.fullmatch, values)):
            currency, family, tenor = match.groups()
            spelt |= dict.fromkeys(_spellings(currency, family, tenor), match[0])
            if family not in _NO_USUAL_TENOR:
                for bare in (currency + family, *(() if family in _SHARED else (family,))):
                    self._usual.setdefault(squash(bare), match[0])
        super().__init__("convention", values, {**spelt, **aliases})

    def name(self, text: str) -> str:
        if text in self or self.knows(text):
            return super().name(text)
        typed = squash(text)
        if re.fullmatch(r"(aud|bbsw|audbbsw)(irs|swaps?)?", typed):
            raise CurveError(f"'{text[:60]}' is not one convention: {_WHICH_BBSW}")
        if "libor" in typed and typed not in self._usual:
            raise CurveError(f"unknown convention '{text[:60]}'; {_WHICH_LIBOR}")
        return self._usual.get(typed) or super().name(text)
