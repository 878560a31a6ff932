"""What the name of an FX quote says: 1M, TN, EUR1M Curncy, EUR/USD-SPOT, FXFWD/RATE/EUR/USD/1M."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from curvecore.reading.cells.currencies import ANY_CODE, CODES
from curvecore.reading.cells.fx import fx_product, pair_within
from curvecore.reading.cells.indices import index_within
from curvecore.reading.cells.labels import parse_label
from curvecore.reading.cells.values import Plain

SPOT = "Spot"
_SHORT_DATES = {"spotnext": "SN", "tomnext": "TN", "tomorrownext": "TN", "spotweek": "SW"}
_GLUED = re.compile(rf"(?i)^((?:{ANY_CODE}){{1,2}})([0-9]+[dwmy]|on|tn|sn|sw)$")
# With one currency, these words name an instrument of its own rates.
_OF_RATES = re.compile(r"(?i)(?<![a-z])(ois|irs|ir|mm|depo(sit)?|fra|fixed|basis.swap)(?![a-z])")


class QuoteName(NamedTuple):
    """Each field is blank where the name is silent. `term` is a label, or `SPOT`."""

    term: str = ""
    kind: str = ""
    currencies: frozenset[str] = frozenset()
    pair: str = ""
    is_of_rates: bool = False
    is_understood: bool = True
    indices: tuple[str, ...] = ()


def _kind(words: list[str], indices: int) -> str | None:
    """None if a word is not understood."""
    product = fx_product(" ".join(["spot", *words]))
    if product is None:
        return None
    if product.kind == "xccy" or indices > 1:
        return "xccy"
    return "" if product.kind in ("spot", "swap") else "fx_swap"


@lru_cache(maxsize=4096)
def parse_name(text: str) -> QuoteName:
    packed = re.sub(r"[^a-z0-9]", "", text.lower())
    if packed in ("spot", "sp", "spt") or packed in _SHORT_DATES:
        return QuoteName(_SHORT_DATES.get(packed, SPOT))
    if (label := parse_label(text)) and not label.floating and label.kind != "swap":
        return QuoteName(text)
    words = re.findall(r"[A-Za-z0-9]+", re.sub(r"(?i)\b([ots])/([nw])\b", r"\1\2", text))
    tokens = " ".join(_GLUED.sub(r"\1 \2", word) for word in words).split()
    terms = [token for token in tokens if token.lower() == "spot" or parse_label(token)]
    codes = [
        code
        for token in map(str.upper, tokens)
        for code in (
            [token] if token in CODES else [token[:3], token[3:]] if token == pair_within(token) else []
        )
    ]
    indices = [token for token in tokens if token not in terms and index_within(token)]
    rest = [each for each in tokens if each not in (*terms, *indices) and each.upper()[:3] not in codes]
    kind = _kind(rest, len({index.family for token in indices if (index := index_within(token))} - {"ois"}))
    currencies = frozenset(codes)
    is_spot = terms[-1].lower() == "spot" if terms else bool(currencies) and kind != "xccy"
    return QuoteName(
        term=SPOT if is_spot else terms[-1].upper() if terms else "",
        kind="" if is_spot else kind or "",
        currencies=currencies,
        pair=pair_within(text),
        is_of_rates=bool(label and label.floating)
        or (len(currencies) < 2 and kind != "xccy" and bool(indices or _OF_RATES.search(text)))
        or currencies == {"USD"},
        is_understood=kind is not None,
        indices=tuple(indices),
    )


def names_term(cell: Plain) -> bool:
    return type(cell) is str and bool(parse_name(cell).term)
