"""Handles: short text that stands for a market of curves, a book or a table of dates.

A handle ends in the hash of its recipe. The objects live in a bounded cache, and the recipes in a store
from which a miss is rebuilt.
"""

from __future__ import annotations

import os
import re
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from addin.handles import recipes
from addin.handles.store import Entry, Store
from addin.registry import caller
from curvecore.basics.errors import CurveError, located
from curvecore.basics.notes import count_of_warnings
from curvecore.curves.market import Market
from curvecore.dates.serials import iso
from curvecore.reading.cells.values import Plain, unreadable
from curvecore.reading.data.dated import DatedTable
from curvecore.reading.trades.blotter import Blotter
from curvecore.reports.arguments import single

Held: TypeAlias = Market | Blotter | DatedTable
H = TypeVar("H", bound=Held)
Maker = TypeVar("Maker", bound=Callable[..., Held])

# An ordinary curve weighs two, as do 40 trades with their schedules.
MOST_WEIGHT = 2_000.0

_SOURCES: dict[type, str] = {
    Market: "a curve handle from CURVE_BUILD",
    Blotter: "a trades handle",
    DatedTable: "a handle from CURVE_DATA",
}
_HANDLE = re.compile(r"[^\ud800-\udfff]* #[0-9a-f]{12}")
_UNSAFE = re.compile(r"\s*[;=#,\x00-\x1f\ud800-\udfff][;=#,\s]*")
_SAME_MARKET = 0.001
_TOUCH_SECONDS = 60.0


@dataclass(slots=True)
class _Cached:
    """`handle` is the name under which it is stored, and `shown` that with its count of warnings."""

    handle: str
    shown: str
    held: Held
    weight: float
    touched: float


_makers: dict[str, Callable[..., Held]] = {}
_cache: OrderedDict[str, _Cached] = OrderedDict()
_store = Store()
_lock = threading.RLock()
_weight = 0.0


def maker(function: Maker) -> Maker:
    """Allow a function in recipes. It takes only cells and grids, and must depend on nothing else."""
    _makers[function.__name__] = function
    return function


def looks_like_handle(cell: Any) -> bool:
    return type(cell) is str and _HANDLE.fullmatch(cell) is not None


def make(function: Callable[..., Held], *arguments: Any, parents: tuple[Any, ...] = ()) -> str:
    """The handle of what `function` makes. `parents` are the arguments that may be handles."""
    recipe = recipes.encode(function.__name__, arguments)
    key = recipes.digest(recipe)
    with _lock:
        cached = _cache.get(key)
        if cached is None:
            held = function(*arguments)
            cached = _keep(f"{_describe(held)} #{key}", held)
        elif _store.touch(cached.handle):
            _cache.move_to_end(key)
            return cached.shown
        family = ascii(caller.get() or _likely_family(cached))
        parents += cached.held.handles if isinstance(cached.held, Blotter) else ()
        named = [recipes.without_counts(each) for each in parents if looks_like_handle(each)]
        _store.put(Entry(cached.handle, family, named, recipe))
    return cached.shown


def resolve(name: str, value: Any, kind: type[H]) -> H:
    """The object behind the argument `name`."""
    held = anything(name, value, _SOURCES[kind])
    if not isinstance(held, kind):
        raise CurveError(f"{name}: this is {_SOURCES[type(held)]}; give {_SOURCES[kind]}")
    return held


def anything(name: str, value: Any, expected: str = "a handle") -> Held:
    cached = _cache.get(value[-12:]) if type(value) is str else None
    if cached is not None and cached.shown == value and time.monotonic() - cached.touched < _TOUCH_SECONDS:
        return cached.held
    cell = single(name, value)
    with located(name), _lock:
        return _look_up(cell, expected)


def _stored(handle: str) -> tuple[str, list[Any]]:
    recipe = _store.get(handle)
    # The hash also proves that the stored text is intact.
    if not isinstance(recipe, str) or recipes.digest(recipe) != handle[-12:]:
        raise CurveError(
            f"the handle '{handle[-80:]}' is not known on this machine; recalculate the cell that made it "
            "(Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in Calc)"
        )
    return recipes.decode(recipe)


def _look_up(handle: Plain, expected: str) -> Held:
    if not isinstance(handle, str) or not looks_like_handle(handle):
        raise unreadable(handle, expected)
    handle, key = recipes.without_counts(handle), handle[-12:]
    # A long chain of moves is rebuilt from its oldest link, since recursion would run out.
    missing, link = [], handle
    while link and getattr(_cache.get(link[-12:]), "handle", None) != link:
        function, arguments = _stored(link)
        missing.append((link, function, arguments))
        link = next(filter(looks_like_handle, arguments), "")
    for link, function, arguments in reversed(missing):
        _keep(link, _makers[function](*arguments))
    cached = _cache[key]
    cached.touched = time.monotonic()
    _cache.move_to_end(key)
    _store.touch(handle)
    return cached.held


def _weigh(held: Held) -> float:
    if isinstance(held, Market):
        return max(len(held.main.rates), len(held.main.nodes)) ** 2 / 1000
    return len(held) / 20 if isinstance(held, Blotter) else len(set(held.days)) / 100


def _keep(handle: str, held: Held) -> _Cached:
    global _weight
    shown = f"{handle[:-14]}{count_of_warnings(held.notes)}{handle[-14:]}"
    cached = _cache[handle[-12:]] = _Cached(
        handle, shown, held, min(max(_weigh(held), 2.0), MOST_WEIGHT / 3), time.monotonic()
    )
    _weight += cached.weight
    while _weight > MOST_WEIGHT:
        _weight -= _cache.popitem(last=False)[1].weight
    return cached


def _likely_family(cached: _Cached) -> str:
    """Where the host names no cell: in one process, handles alike in name and market are taken as ticks."""
    held = cached.held
    market = (
        (len(held.main.rates), round(float(held.main.rates[-1]) / _SAME_MARKET))
        if isinstance(held, Market)
        else ""
    )
    return f"{os.getpid()} {cached.handle[:-14]} {market}"


def _describe(held: Held) -> str:
    if isinstance(held, Market):
        last_move = [f"({held.moves[-1]})"] if held.moves else []
        currency = [f"in {held.currency}"] if held.is_mixed or held.results_in else []
        name, method = held.main.name[:40], held.main.calibration.method.name
        words = ["market", iso(held.today)] if held.is_joined else [name, iso(held.today), method]
        text = " ".join([*words, *currency, *last_move])
    elif isinstance(held, Blotter):
        text = (
            f"book of {len(held)} trade{'s' * (len(held) != 1)}"
            if held.book.rows or len(held.book) != 1
            else held.book.label(0)
        )
    else:
        text = f"data {len(set(held.days))} dates to {iso(max(held.days))}"
    # A handle must survive inside options text, and must not read as a formula or an error.
    return _UNSAFE.sub(" ", text).lstrip("+-@ '").strip()
