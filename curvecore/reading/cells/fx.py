"""Currency pairs and FX products, as people write them."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from curvecore.basics.errors import CurveError
from curvecore.instruments.pairs import PAIRS, USD, Pair
from curvecore.reading.cells.currencies import ANY_CODE, CODES
from curvecore.reading.cells.values import Plain, parse_flag, plain_text, read_number, shown, unreadable
from curvecore.reading.cells.words import Lexicon

_PAIR = re.compile(rf"(?i)(?<![a-z])({ANY_CODE}) ?[/_.\-]? ?({ANY_CODE})(?![a-z])")
_IDLE = """rate spread quote trade deal cross currency vanilla plain standard deliverable physical float
interest notional vs mid curncy curve market contract bgn cmpn cmpl"""
_LEXICON = Lexicon(
    """fx forex foreignexchange fxd, forward fwd, outright, spot, swap swp, point pt pts pip, basis, fixed
    fix, float floating, xccy xcs xcy xcbs xccs ccs ccbs ccirs cirs crosscurrency crossccy currencyswap
    ccbasis, resetting mtm marktomarket reset resettable, constant nonmtm nonresetting""",
    [*_IDLE.split(), *(code.lower() for code in CODES)],
)


def pair_within(text: str) -> str:
    """The two currencies that `text` names together, in its order, as EURUSD; or blank."""
    if text.lower() == "cable":
        return "GBPUSD"
    found = _PAIR.search(text[:200])
    return (found[1] + found[2]).upper() if found and found[1].upper() != found[2].upper() else ""


def pair_named(cell: Plain) -> str:
    """The pair that is the whole of the cell, as EURUSD or EUR/USD is; or blank."""
    return pair_within(cell) if type(cell) is str and len(cell) < 8 else ""


def without_pair(text: str) -> str:
    return _PAIR.sub(" ", text)


def known_pair(name: str, *, in_any_order: bool = False) -> Pair:
    turned = name[3:] + name[:3]
    if name in PAIRS or (in_any_order and turned in PAIRS):
        return PAIRS.get(name) or PAIRS[turned]
    if turned in PAIRS:
        raise CurveError(f"{name} is upside down; give it as the market quotes it, {turned}")
    if USD not in (name[:3], name[3:]):
        raise CurveError(
            f"{name} is a cross; only pairs against USD are priced, so give each currency against USD"
        )
    raise CurveError(f"there is no convention for {name}; CURVE_CONVENTIONS lists the pairs")


class FxProduct(NamedTuple):
    """`kind` is fx_forward, fx_swap, xccy, spot or points; or swap, where the words could mean either kind.

    A phrase such as Forward is FX only beside a pair, and is not `is_certain`.
    """

    kind: str
    is_certain: bool
    resets: bool | None
    says_fixed: bool


@lru_cache(maxsize=1024)
def fx_product(text: str) -> FxProduct | None:
    """None unless every word is one that an FX product may have."""
    words = set(_LEXICON.split(re.sub(r"(?i)\bfx(?=[a-z]{2})", "fx ", text)))
    if not all(map(_LEXICON.word, words)):
        return None
    if words & {"xccy", "basis"}:
        kind = "xccy"
    elif "point" in words:
        kind = "points"
    elif "swap" in words:
        kind = "fx_swap" if "fx" in words else "swap"
    else:
        is_forward = words & {"forward", "outright"} or ("fx" in words and "spot" not in words)
        kind = "fx_forward" if is_forward else "spot" if "spot" in words else ""
    resets = False if "constant" in words else True if "resetting" in words else None
    is_certain = bool(words & {"fx", "xccy"} or pair_within(text))
    return FxProduct(kind, is_certain, resets, "fixed" in words) if kind else None


def parse_resets(cell: Plain) -> bool | None:
    """Whether a cross-currency swap's notional resets, from a flag or a word such as MTM or Constant."""
    product = fx_product(f"xccy {shown(cell)}")
    if product and product.resets is not None:
        return product.resets
    return {USD: True, "NONE": False}.get(shown(cell).upper(), parse_flag(cell))


def sides_of(cell: Plain) -> list[Plain]:
    """A cell's one figure, or its bid and ask. An ask may be only its last digits, as in 1.0317/19."""
    parts = re.split(r" ?/ ?", plain_text(cell)) if type(cell) is str else []
    if len(parts) != 2 or not all(parts) or cell[:1] == "#":  # type: ignore[index]
        return [cell]
    bid, ask = parts
    decimals = re.fullmatch(r"[0-9]+[.,]([0-9]{2,})", bid)
    if decimals and ask.isdigit() and 1 < len(ask) <= len(decimals[1]):
        last = 10.0 ** -len(decimals[1])
        rise = (int(ask) - int(bid[-len(ask) :])) % 10 ** len(ask)
        return [bid, float(bid.replace(",", ".")) + rise * last]
    return [bid, ask]


def read_fx_rate(cell: Plain) -> float:
    """A rate such as 1.0850, or the mid of a bid and an ask."""
    expected = "an FX rate such as 1.0850"
    numbers = [read_number(side, expected, comma_is_decimal=True) for side in sides_of(cell)]
    rates = [number.value for number in numbers]
    if any(number.suffix for number in numbers) or not 0 < max(rates) < 1.02 * min(rates):
        raise unreadable(cell, expected)
    return sum(rates) / len(rates)


def check_fx_rate(rate: float, pair: Pair) -> None:
    lowest, highest = pair.spot_range
    if lowest <= rate <= highest:
        return
    advice = (
        f"it is upside down; give {pair.counter} for one {pair.base}, {1 / rate:.6g}"
        if rate > 0 and lowest <= 1 / rate <= highest
        else f"give {pair.counter} for one {pair.base}, from {lowest:g} to {highest:g}"
    )
    raise CurveError(f"{shown(float(rate))} is no {pair.name} rate; {advice}")
