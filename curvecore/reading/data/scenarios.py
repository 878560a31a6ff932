"""A table of scenarios: names down, terms across, basis points inside."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.reading.cells.labels import bare_number, looks_like_label
from curvecore.reading.cells.values import (
    Plain,
    has_decimal_commas,
    is_error,
    is_numeric,
    parse_number,
    read_bp,
    shown,
)
from curvecore.reading.layout.blocks import title_header, title_text
from curvecore.reading.layout.grid import Grid
from curvecore.reading.layout.series import series_of
from curvecore.reading.meaning.columns import Clarity, claims, understand
from curvecore.reading.meaning.headers import header_of, is_unit
from curvecore.reading.meaning.vocabulary import SCENARIOS

# CURVE_PCA's result has this column, and can be passed straight in.
VARIANCE_SHARE = "Variance share"


class Scenarios(NamedTuple):
    names: list[str | float]
    terms: list[Plain]
    bp: Array
    # These mark the sizes that were given in percent, and those that had no suffix.
    in_percent: Array
    is_bare: Array


def _upright(grid: Grid, is_term: Callable[[Plain], bool]) -> Grid:
    down = grid.column(0)[1:]
    is_turned = all(map(looks_like_label, down)) > any(map(looks_like_label, grid.rows[0])) or (
        not any(map(is_term, grid.rows[0])) and all(map(is_term, down))
    )
    return grid.turned() if is_turned else grid


def _is_remark(position: int, header: Plain, body: Grid) -> bool:
    """Whether a column that names no term holds words or another figure, and so no moves."""
    column = understand(position, header_of(header), body.column(position), SCENARIOS)
    is_other = column.field == "variance_share" or column.clarity == Clarity.OTHER_MATTER
    return is_other or not any(is_numeric(cell) or is_error(cell) for cell in column.cells)


def _names(body: Grid, column: int | None) -> list[str | float]:
    names: list[str | float] = []
    for i, cell in enumerate(body.column(column)):
        if is_error(cell) and type(cell) is not str:
            raise CurveError(f"{body.place(i)}: its name is the error {shown(cell)}; mend it")
        names.append(float(i + 1) if cell is None else cell if type(cell) in (str, float) else shown(cell))  # type: ignore[arg-type]
    return names


def read_scenarios(table: Any, is_quote: Callable[[Plain], bool]) -> Scenarios:
    """`is_quote` says whether a cell names one of the curve's quotes, which can serve as a term."""
    grid = Grid.of(table)
    titles = next(
        (i for i, row in enumerate(grid.rows) if len(row) - row.count(None) > 1 or row[0] is None), 0
    )
    title, grid = title_header(title_text(grid.rows[:titles])), grid.after(titles - 1)
    if len(grid.rows) < 2:
        raise CurveError(
            "give a table with terms across its first row, and a name and sizes in each row below"
        )

    def is_plain_term(cell: Plain) -> bool:
        is_number = (cell is not None and type(cell) is not str) or bare_number(cell) is not None
        return is_number or looks_like_label(cell) or is_quote(cell)

    def is_term(cell: Plain) -> bool:
        return is_plain_term(cell) or series_of(cell) is not None

    grid = _upright(grid, is_term)
    top, body = grid.rows[0], grid.after(0)
    limits.check(len(body.rows), limits.SCENARIOS, "scenarios")
    filled = [
        i for i, cell in enumerate(top) if cell is not None or any(row[i] is not None for row in body.rows)
    ]
    name_column = None if is_term(top[filled[0]]) else filled.pop(0)
    columns = [i for i in filled if is_term(top[i]) or not _is_remark(i, top[i], body)]
    under = [header_of(None)] * len(top)
    if len(body.rows) > 1 and all(is_unit(body.rows[0][i]) for i in columns):
        under, body = list(map(header_of, body.rows[0])), body.after(0)
    if not columns or not body.rows:
        raise CurveError("no terms were found; put tenors such as 2Y across the first row")
    limits.check(len(columns), limits.QUOTES, "terms")
    corner = header_of(None if name_column is None else top[name_column])
    if (
        all(bare_number(top[i]) is not None for i in columns)
        and corner.words
        and not claims(corner.words, SCENARIOS)
    ):
        raise CurveError(
            f"{grid.place(0, grid.text(0))}: this looks like a scenario; select the row of terms above it, "
            "or head it Scenario"
        )
    units = [header_of(top[i]).unit or under[i].unit or corner.unit or title.unit or "bp" for i in columns]

    names, cells = _names(body, name_column), [row[i] for row in body.rows for i in columns]
    commas, sizes = has_decimal_commas(cells), list[float]()
    try:
        for cell, unit in zip(cells, units * len(names), strict=True):
            is_plain = type(cell) is float and abs(cell) <= 10_000 and unit == "bp"
            sizes.append(cell if is_plain else read_bp(cell, unit, comma_is_decimal=commas))  # type: ignore[arg-type]
    except CurveError as error:
        row, column = divmod(len(sizes), len(columns))
        raise CurveError(
            f"{body.place(row, shown(names[row]))}, {shown(top[columns[column]])}: {error}"
        ) from None
    terms = [
        series.term if not is_plain_term(top[i]) and (series := series_of(top[i])) else top[i]
        for i in columns
    ]
    shape = len(names), -1
    own = np.reshape(
        [getattr(parse_number(cell), "unit", None) or "" if type(cell) is str else "" for cell in cells],
        shape,
    )
    return Scenarios(
        names, terms, np.reshape(sizes, shape), np.where(own == "", units, own) == "percent", own == ""
    )
