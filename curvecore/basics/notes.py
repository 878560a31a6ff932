"""What a user should know about how their input was read."""

from __future__ import annotations

from typing import NamedTuple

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

    @property
    def line(self) -> tuple[str, str]:
        return self.item, f"{self.where}: {self.text}" if self.where else self.text
