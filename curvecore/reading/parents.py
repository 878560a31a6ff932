"""The curves that a new curve is built on, and the market in which its quotes are priced."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from curvecore.basics.errors import CurveError
from curvecore.curves.curve import Curve
from curvecore.curves.market import unique_names
from curvecore.dates.serials import iso
from curvecore.instruments.convention import Convention
from curvecore.instruments.fixings import FixingHistory
from curvecore.instruments.market_definition import (
    CurrencyDefinition,
    IndexDefinition,
    MarketDefinition,
    PairDefinition,
)
from curvecore.instruments.pairs import USD, Pair


def _parent(key: str, options: dict[str, Any], currency: str, today: float) -> Curve | None:
    if key not in options:
        return None
    if options[key].is_joined:
        raise CurveError(f"{key} must be one curve, and not a market of several")
    curve: Curve = options[key].main
    if curve.today != today:
        raise CurveError(f"the {key} curve is dated {iso(curve.today)}, not {iso(today)}; give both one date")
    if currency and curve.convention.currency not in ("", currency):
        raise CurveError(f"the {key} curve is in {curve.convention.currency}, not {currency}")
    return curve


def _check_has_index(basis_to: Curve, convention: Convention) -> None:
    other = basis_to.convention
    if other.is_textbook != convention.is_textbook or other.style in ("bond", "par_yield", "fx"):
        raise CurveError(f"basis_to needs a swap curve with its own floating rate, not {other.name}")


def parents_of(
    options: dict[str, Any], convention: Convention, today: float
) -> tuple[Curve | None, Curve | None]:
    """The curves `discount` and `basis_to`. With `basis_to` alone, cash is discounted as that curve does."""
    for key in ("discount", "basis_to"):
        if key in options and convention.style in ("bond", "par_yield"):
            raise CurveError(
                f"{key} does not apply to {convention.name}: bonds are discounted on their own curve"
            )
    discount, basis_to = (
        _parent(key, options, convention.currency, today) for key in ("discount", "basis_to")
    )
    if basis_to is None:
        return discount, None
    _check_has_index(basis_to, convention)
    if discount is None:
        return basis_to.discount or basis_to, basis_to
    return next((each for each in basis_to.lineage() if each.same_as(discount)), discount), basis_to


def parents_of_pair(options: dict[str, Any], pair: Pair, today: float) -> tuple[Curve, Curve | None]:
    """The dollar curve, and any for the other currency's index."""
    dollars, own = (
        _parent("discount", options, USD, today),
        _parent("basis_to", options, pair.currency, today),
    )
    if dollars is None or dollars.convention.is_textbook:
        raise CurveError(
            f"{pair.name} is built on a dollar curve; give a USD-SOFR one as the option discount"
        )
    if own is not None:
        _check_has_index(own, pair)
        if any(each.spot for each in own.lineage()):
            raise CurveError(f"basis_to is itself built on a {pair.name} curve; give one that is not")
    return dollars, own


@lru_cache(maxsize=32)
def _market_of_one(name: str, history: FixingHistory) -> MarketDefinition:
    """Most curves have no parents, and on a live feed are built again on every tick."""
    return MarketDefinition(
        indices=(IndexDefinition(name=name, history=history),),
        currencies=(CurrencyDefinition(history.convention.currency, name),),
    )


def market_of_quotes(
    name: str,
    history: FixingHistory,
    discount: Curve | None,
    basis_to: Curve | None,
    spot: Curve | None = None,
) -> MarketDefinition:
    """What a new curve's quotes are priced in: its parents, and then the curve itself."""
    if discount is None:
        return _market_of_one(name, history)
    parents = list(dict.fromkeys(parent for parent in (discount, basis_to, spot) if parent))
    *parent_names, own_name = unique_names([*(parent.name for parent in parents), name])
    names: dict[Curve | None, str] = dict(zip(parents, parent_names, strict=True))
    own = IndexDefinition(name=own_name, history=history, basis_to=names.get(basis_to))
    indices = (*(IndexDefinition(name=names[parent], history=parent.history) for parent in parents), own)
    pair = history.convention
    if not isinstance(pair, Pair):
        return MarketDefinition(indices, (CurrencyDefinition(pair.currency, names[discount]),))
    return MarketDefinition(
        indices=indices,
        currencies=(CurrencyDefinition(USD, names[discount]), CurrencyDefinition(pair.currency, own_name)),
        pairs=(PairDefinition(pair, own_name, names[spot], names[discount], own.basis_to),),
    )
