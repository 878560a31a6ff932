"""Which of a blotter's trades are alive."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.reading.cells.states import is_tick, read_status, skipped_in_status
from curvecore.reading.cells.values import Plain, is_gap, read_flag, shown
from curvecore.reading.meaning.columns import Column, title_of
from curvecore.reading.trades.descriptions import headed, warn_of_skipped
from curvecore.reading.trades.records import Records, each_row


def _is_dead(records: Records, column: Column) -> Array:
    is_ticked = column.field == "use" and any(map(is_tick, column.sample))

    def read(cell: Plain) -> bool | None:
        if is_gap(cell):
            return None
        try:
            return (
                not read_status(cell)
                if column.field == "status"
                else read_flag(cell) == (column.field == "cancelled")
            )
        except CurveError as error:
            raise CurveError(
                f"{error}, or choose the rows with the options where and ignore={column.name}"
            ) from None

    if column.field == "status":
        warn_of_skipped(records, column, lambda cell: [(word, None) for word in skipped_in_status(cell)])
    return each_row(records.read(column, read), lambda dead: is_ticked if dead is None else dead, bool)


def _verdicts(records: Records) -> Iterator[tuple[Array, str, Column | None]]:
    for column in records.claims("status", "use", "cancelled"):
        yield _is_dead(records, column), column.name, column
    if any(records.headings):
        yield (
            each_row(Categorical.of(records.headings), lambda heading: headed(heading).is_dead, bool),
            "heading",
            None,
        )


def live_rows(records: Records) -> Array:
    """The dead ones are entered in the account."""
    live = np.ones(len(records), dtype=bool)
    for dead, name, column in _verdicts(records):
        if column:
            records.account.use(column.name, title_of(column.field))
        for row in np.flatnonzero(dead & live).tolist():
            heading = records.headings[row]
            value = (shown(column.cells[row]) or "blank") if column else heading and heading.text
            records.account.leave_out(records.row_name(row), f"its {name} is {value}, so it is worth nothing")
        live &= ~dead
    return live
