"""A result with headers, which becomes a spilled range or a DataFrame."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array
from curvecore.basics.cells import Cell
from curvecore.basics.errors import SolveError

if TYPE_CHECKING:
    import pandas as pd


ReportColumn: TypeAlias = Sequence[Cell] | Array
Numbers = TypeVar("Numbers", float, Array)
_WIDE = 8


def finite(values: Numbers) -> Numbers:
    """The values, unless one is not a number."""
    if not np.isfinite(values).all():
        raise SolveError("the result is too large to represent; check the rates, sizes and terms")
    return values


class Report(NamedTuple):
    """NaN in a column is a blank. `dates` names the columns that hold serials."""

    headers: Sequence[str | float]
    columns: Sequence[ReportColumn]
    dates: tuple[str, ...] = ()

    @classmethod
    def of_rows(cls, headers: Sequence[str], rows: Iterable[Sequence[Cell]]) -> Report:
        return cls(headers, list(zip(*rows, strict=True)) or [[] for _ in headers])

    def rows(self) -> list[list[Cell]]:
        limits.check(
            len(self.headers) * len(self.columns[0]),
            limits.RESULT_CELLS,
            "cells in the result",
            "ask for less",
        )
        names, *figures = self.columns
        if len(figures) > _WIDE and all(getattr(each, "dtype", None) == np.float64 for each in figures):
            # A matrix becomes rows far faster in one piece than column by column.
            matrix = np.array(figures).T + 0.0
            if np.isfinite(matrix).all():
                rows = matrix.tolist()
                for row, name in zip(rows, _cells(names), strict=True):
                    row.insert(0, name)
                return [list(self.headers), *rows]
        return [list(self.headers), *map(list, zip(*map(_cells, self.columns), strict=True))]

    def frame(self) -> pd.DataFrame:
        import pandas as pd

        frame = pd.DataFrame(dict(enumerate(self.columns))).set_axis(list(self.headers), axis=1)
        for name in self.dates:
            frame[name] = pd.to_datetime(frame[name], unit="D", origin="1899-12-30")
        return frame


def _cells(column: ReportColumn) -> list[Cell]:
    if isinstance(column, np.ndarray) and column.dtype.kind in "fi":
        # Adding zero turns a negative zero into the plain one.
        cells = (column + 0.0).tolist()
        return cells if np.isfinite(column).all() else [_cell(cell) for cell in cells]
    return [cell if type(cell) is str else _cell(cell) for cell in column]


def _cell(value: Any) -> Cell:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, str):
        return str(value)
    return None if value != value else float(finite(value)) + 0.0
