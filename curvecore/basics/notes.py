"""What a user should know about how their input was read."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from curvecore.basics.rules import Rule, column_of, row_of

WARNING = "Warning"
LEFT_OUT = "Left out"
NO_DATE = "No date"
COLUMN_USED = "Column used"
COLUMN_SET_ASIDE = "Column set aside"


class Finding(NamedTuple):
    """A row of CURVE_CHECK. `level` is warning or note."""

    level: str
    where: str
    text: str


class Note(NamedTuple):
    """`item` heads its line in CURVE_INFO. `where` is a row or a column, or blank for the whole table."""

    item: str
    text: str
    where: str = ""
    rule: Rule | None = None

    @property
    def row(self) -> int:
        return row_of(self.where)

    @property
    def column(self) -> str:
        return column_of(self.where)

    @property
    def line(self) -> tuple[str, str]:
        return self.item, f"{self.where}: {self.text}" if self.where else self.text


def count_of_warnings(notes: Iterable[Note]) -> str:
    """As a handle ends: ' (2 warnings)', or blank."""
    count = sum(note.item == WARNING for note in notes)
    return f" ({count} warning{'s' * (count > 1)})" if count else ""
