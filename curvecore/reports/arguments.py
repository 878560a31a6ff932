"""Arguments as cells hold them: single values, choices, ranges and times."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array
from curvecore.basics.cells import Many, Single, Tabular
from curvecore.basics.errors import Choices, CurveError, located
from curvecore.curves.curve import Curve
from curvecore.dates.serials import YEAR, iso
from curvecore.dates.tenors import Tenor
from curvecore.instruments.contracts import Contract
from curvecore.instruments.convention import Convention
from curvecore.instruments.deal_dates import day_after, fx_dates
from curvecore.instruments.deals import FromSpot, FromToday
from curvecore.instruments.pairs import Pair
from curvecore.reading.cells.days import looks_like_day, read_day
from curvecore.reading.cells.labels import Label, bare_number, parse_label
from curvecore.reading.cells.values import Plain, clean, is_error, plain_text, read_text, shown, unreadable
from curvecore.reading.layout.grid import Grid, as_rows

T = TypeVar("T")
_SEQUENCES = (list, tuple)
_TIME_FORMS = "years, a date, or a tenor such as 5Y"
LONGEST = limits.YEARS * 1.001 + 0.1


def is_range(value: object) -> bool:
    return isinstance(value, _SEQUENCES) or (getattr(value, "ndim", 0) > 0)


def single(name: str, value: Many) -> Plain:
    """One cell, which may have come as a range of one."""
    if not is_range(value):
        return clean(value)
    cells = [cell for row in as_rows(value) for cell in row]
    if len(cells) > 1:
        raise CurveError(f"{name}: give one value, not a range of {len(cells):,} cells")
    return clean(cells[0]) if cells else None


def scalar(name: str, value: Many, reader: Callable[[Plain], T], default: T | None = None) -> T:
    """Only a blank takes the default."""
    cell = single(name, value)
    with located(name):
        return default if cell is None and default is not None else reader(cell)


def choice(name: str, value: Single, choices: Choices[T], default: str) -> str:
    return scalar(
        name, value, lambda cell: choices.name(read_text(cell, f"one of {', '.join(choices)}")), default
    )


def listed(value: Tabular) -> list[Plain]:
    """The filled cells of a range, or the parts of text such as '2Y, 5Y, 10Y'."""
    cells: list[Plain] = [cell for row in Grid.of(value).rows for cell in row if cell is not None]
    text = cells[0] if len(cells) == 1 else None
    if type(text) is str and not (is_error(text) or looks_like_day(text)):
        if re.fullmatch(r"-?[0-9]+,[0-9]+[A-Za-z]*", text):
            raise CurveError(
                f"'{shown(text)}' could be one number or two; separate a list with semicolons, "
                "or use a decimal point"
            )
        return [part for part in re.split(r"\s*;\s*" if ";" in text else r"\s*,\s*", text) if part]
    return cells


@lru_cache(maxsize=8192)
def _day_of_label(label: Label, convention: Convention, today: float) -> float:
    if isinstance(convention, Pair):
        return fx_dates(label.start, label.end, today, convention)[1]
    spot = convention.spot(today)
    if isinstance(label.end, Contract):
        return label.end.dates(today, convention)[1]
    if isinstance(label.end, FromSpot):
        return day_after(spot, label.end.tenor, convention)
    start = day_after(spot, label.start, convention) if isinstance(label.start, Tenor) else spot
    if isinstance(label.start, FromToday):
        start = day_after(today, Tenor.of_business_days(label.start.business_days), convention)
    assert isinstance(label.end, Tenor)
    return day_after(start, label.end, convention)


def read_time(cell: Plain, curve: Curve) -> float:
    """Years from the valuation date. A tenor counts from spot, and an instrument's label means its end."""
    if type(cell) is float and 0 <= cell <= limits.YEARS:
        return cell
    today, convention = curve.today, curve.convention
    label = parse_label(cell) if type(cell) is str else None
    if label and convention.is_textbook and isinstance(label.end, Tenor) and label.start is None:
        time = label.end.years
    elif label:
        time = (_day_of_label(label, convention, today) - today) / YEAR
    elif looks_like_day(cell):
        time = (read_day(cell) - today) / YEAR
    elif (years := bare_number(cell)) is not None:
        if years >= 1000:
            raise CurveError(f"{shown(cell)} is neither years (below 1,000) nor a date (10,000 and up)")
        time = years
    elif type(cell) is str and plain_text(cell) in ("spot", "today"):
        time = (convention.spot(today) - today) / YEAR if plain_text(cell) == "spot" else 0.0
    elif isinstance(convention, Pair) and plain_text(shown(cell)) in ("tom", "tomorrow"):
        time = (convention.tomorrow(today) - today) / YEAR
    else:
        raise unreadable(cell, _TIME_FORMS)
    if time < 0:
        raise CurveError(
            f"{iso(read_day(cell)) if looks_like_day(cell) else shown(cell)} is before the curve's date, "
            f"{iso(today)}"
        )
    if time > LONGEST:
        raise CurveError(f"{shown(cell)} is past the limit of {limits.YEARS} years")
    return time


def day_at(time: float, curve: Curve) -> float:
    """A whole day, except on a curve that counts plain years."""
    day = curve.today + time * YEAR
    return day if curve.convention.is_textbook and abs(day - round(day)) > 1e-6 else float(round(day))


class Cells(NamedTuple):
    """An argument that may be a range, flattened. A single value has the shape ()."""

    name: str
    cells: Sequence[Plain] | Array
    shape: tuple[int, ...]

    @classmethod
    def of(cls, name: str, value: Many) -> Cells:
        if not is_range(value):
            return cls(name, [clean(value)], ())
        if to_numpy := getattr(value, "to_numpy", None):
            value = to_numpy()
        if isinstance(value, np.ndarray):
            return cls(
                name,
                value.ravel() if value.dtype.kind in "fiu" else list(map(clean, value.ravel())),
                value.shape,
            )
        rows = as_rows(value)
        width = max(map(len, rows), default=0)
        limits.check(width * len(rows), limits.RESULT_CELLS, f"cells in {name}", "select a smaller range")
        cells = [clean(cell) for row in rows for cell in (*row, *(None,) * (width - len(row)))]
        return cls(name, cells, (len(rows), width) if rows is value else (len(cells),))

    def read(self, reader: Callable[[Plain], T]) -> list[T | None]:
        """None for each blank of a range."""
        results: list[T | None] = []
        cells = map(clean, self.cells) if isinstance(self.cells, np.ndarray) else self.cells
        try:
            results.extend(None if cell is None and self.shape else reader(cell) for cell in cells)
        except CurveError as error:
            raise CurveError(f"{self.place(len(results))}: {error}") from None
        return results

    def place(self, cell: int) -> str:
        if len(self.cells) == 1:
            return self.name
        row, column = divmod(cell, self.shape[1] if len(self.shape) == 2 else 1)
        return f"{self.name}, row {row + 1}" + (f", column {column + 1}" if self.shape[1:] > (1,) else "")

    def times(self, curve: Curve) -> Array:
        """NaN for blanks."""
        if (
            isinstance(self.cells, np.ndarray)
            and len(self.cells)
            and 0 <= self.cells.min() <= self.cells.max() <= LONGEST
        ):
            return self.cells.astype(float, copy=False).reshape(self.shape)
        return np.array(self.read(lambda cell: read_time(cell, curve)), dtype=float).reshape(self.shape)


def paired(first: Cells, second: Cells) -> tuple[Array, Array]:
    """For each cell of the result, its place in each argument. A row against a column gives a matrix."""
    places = [np.arange(len(each.cells)).reshape(each.shape) for each in (first, second)]
    try:
        shape = np.broadcast_shapes(first.shape, second.shape)
    except ValueError:
        raise CurveError(
            f"{first.name} and {second.name} must have the same shape, or one must be a single cell"
        ) from None
    limits.check(int(np.prod(shape)), limits.RESULT_CELLS, "cells in the result", "select smaller ranges")
    return np.broadcast_to(places[0], shape), np.broadcast_to(places[1], shape)
