"""Moved curves. Each gives a handle that any other function takes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from addin import handles
from addin.functions.convert import MARKET, flat, market_of
from addin.registry import worksheet_function
from curvecore.basics.cells import Value
from curvecore.curves.market import Market
from curvecore.reports import curves
from curvecore.reports.arguments import single

_MOVES: dict[str, Callable[..., Market]] = {"bump": curves.bump, "shift": curves.shift, "roll": curves.roll}


@handles.maker
def _move(move: str, curve: Value, *arguments: Any) -> Market:
    return _MOVES[move](market_of(curve), *arguments)


def _moved(move: str, curve: Value, **arguments: Value) -> str:
    handle = single("curve", curve)
    return handles.make(
        _move, move, handle, *(flat(name, value) for name, value in arguments.items()), parents=(handle,)
    )


@worksheet_function(
    "handle",
    curve=MARKET,
    which="A quote's label, its position, ALL, or a range of labels.",
    bp="Basis points, or pips on spot and FX swaps; 1 by default. Or a range with one for each label.",
)
def curve_bump(curve: Value, which: Value, bp: Value = None) -> Value:
    """Gives the curve rebuilt with quotes moved."""
    return _moved("bump", curve, which=which, bp=bp)


@worksheet_function(
    "handle",
    curve=MARKET,
    terms="Tenors, dates or years. One term, or ALL, is a parallel shift.",
    bp="The size in basis points at each term.",
    shape="zero (default) moves zero rates; box or triangle moves forwards.",
    only="The name of the one curve to move; by default the discount and basis curves move too.",
)
def curve_shift(curve: Value, terms: Value, bp: Value, shape: Value = None, only: Value = None) -> Value:
    """Gives the curve with its zero rates or its forwards moved."""
    return _moved("shift", curve, terms=terms, bp=bp, shape=shape, only=only)


@worksheet_function(
    "handle",
    curve=MARKET,
    to="A date, or a tenor from the curve's date.",
    how="forwards (default): today's forwards are realised. same: the curve keeps its shape.",
)
def curve_roll(curve: Value, to: Value, how: Value = None) -> Value:
    """Gives the curve at a later date."""
    return _moved("roll", curve, to=to, how=how)
