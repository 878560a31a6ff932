"""Live trades as they were read, and several lots of them as one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.pricing.book import Book
from curvecore.reading.cells.values import Plain
from curvecore.reading.trades.bare_rates import BareRates
from curvecore.reading.trades.checks import TermCheck
from curvecore.reading.trades.descriptions import Description


class Figures(NamedTuple):
    """As in `Book`. `sides` is 0 where a row gives none, and `terms` has fields of `DealTerms`."""

    notional: Array
    sides: Array
    rate: Array
    spread: Array
    struck_fx: Array | None = None
    from_steps: Array = np.array(False)
    terms: Mapping[str, Categorical[Any]] = MappingProxyType({})


class Trades(NamedTuple):
    """The book, and what only a curve can settle. `handles` are those of the tables that hold schedules."""

    book: Book
    described: Categorical[Description]
    bare_rates: Sequence[BareRates]
    checks: Sequence[TermCheck]
    handles: tuple[Plain, ...] = ()


def _spread_check(check: TermCheck, places: Array, count: int) -> TermCheck:
    cells, codes = np.full(count, None, dtype=object), np.full(count, len(check.values.values))
    cells[places], codes[places] = check.cells, check.values.codes
    return check._replace(cells=cells.tolist(), values=Categorical([*check.values.values, None], codes))


def merged(parts: Sequence[tuple[Array, Trades]]) -> Trades:
    """Each part comes with the places of its trades in the whole."""
    if len(parts) == 1:
        return parts[0][1]
    order = np.argsort(np.concatenate([places for places, _ in parts]))
    return Trades(
        book=Book.joined([part.book for _, part in parts], order),
        described=Categorical.joined([part.described for _, part in parts]).take(order),
        bare_rates=[
            each._replace(rows=places[each.rows]) for places, part in parts for each in part.bare_rates
        ],
        checks=[_spread_check(each, places, len(order)) for places, part in parts for each in part.checks],
        handles=tuple(handle for _, part in parts for handle in part.handles),
    )
