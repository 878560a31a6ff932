"""A curve that is given by its parameters, and the date that they are for."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.basics.notes import LEFT_OUT, WARNING, Note
from curvecore.dates.serials import iso
from curvecore.instruments.convention import CONTINUOUS, Convention
from curvecore.instruments.deals import Quote
from curvecore.interpolation.kernels import SmithWilson
from curvecore.interpolation.methods import Method
from curvecore.interpolation.scheme import Scheme
from curvecore.reading.cells.days import looks_like_day
from curvecore.reading.cells.values import Plain
from curvecore.reading.layout.grid import Grid
from curvecore.reading.layout.histories import choose_day
from curvecore.reading.meaning.headers import header_of
from curvecore.reading.quotes.sections import Request
from curvecore.reading.quotes.table import UNDATED, quotes_at

# Risk is shown on the convention's own instruments at these terms.
USUAL_TERMS = ("3M", "6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "15Y", "20Y", "30Y")
_BESIDE_DATE = {"date", "asof", "valuation", "curve", "reference", "value"}


class Published(NamedTuple):
    """`weights` are the βs as decimals, or the Qb. The rest of the parameters are in `method`."""

    method: Method
    convention: Convention
    weights: Array
    quotes: tuple[Quote, ...]
    today: float
    units: str
    notes: tuple[Note, ...]

    def nodes_on(self, scheme: Scheme) -> Array:
        if isinstance(scheme, SmithWilson):
            scheme.check(nodes := scheme.nodes_of(self.weights))
            return nodes
        return np.append(self.weights, np.zeros(len(self.weights) - 2))


def published(
    method: Method, weights: Array, terms: Sequence[Plain], request: Request, units: str, notes: list[Note]
) -> Published:
    convention, today = request.convention, request.day or request.today
    if convention.own_kind == "bond":
        convention = convention.changed(quoted_as="zero")
    if "tau1" in method.settings and convention.points not in ("zero", "forward"):
        # The compounding was that of the βs, and these quotes have none.
        convention = convention.changed(compounding=CONTINUOUS)
    quotes = quotes_at(terms, request._replace(convention=convention, day=today), "parameters")
    given = Note("Parameters", "as given; the quotes are the curve's own rates")
    return Published(
        method=method,
        convention=convention,
        weights=weights,
        quotes=quotes,
        today=today,
        units=units,
        notes=(given, *notes, *([] if request.day else [UNDATED])),
    )


def stated_day(grid: Grid) -> Plain:
    """The cell beside a name such as Date or As of."""
    for row in grid.rows:
        name, day, *_ = [*(cell for cell in row if cell is not None), None]
        words = header_of(name).words
        if words & {"date", "asof"} and words <= _BESIDE_DATE and looks_like_day(day):
            return day
    return None


def chosen_day(days: Sequence[int], request: Request, notes: list[Note]) -> int:
    if len(days) == 1 and request.day not in (None, days[0]):
        raise CurveError(
            f"the parameters are dated {iso(days[0])}, but the curve is dated {iso(request.day or 0)}; "
            "give their date, or none"
        )
    day = choose_day(days, request.day)
    if len(days) > 1:
        notes.append(Note(LEFT_OUT, f"the parameters of {len(days) - 1} dates other than {iso(day)}"))
    if request.day is None:
        notes.append(Note(WARNING, f"no date was given, so the table's latest, {iso(day)}, is used"))
    return day
