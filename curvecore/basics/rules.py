"""Why input is refused or warned of, and where. Programs go by these, and never by a message's words."""

from __future__ import annotations

from enum import StrEnum


class Rule(StrEnum):
    UNREADABLE = "unreadable"
    MISSING = "missing"
    RIVALS = "rivals"
    NOT_ITS_TERM = "not its term"
    DISAGREES = "disagrees"
    UNCLEAR = "unclear"
    NOT_UNDERSTOOD = "not understood"
    UNITS = "units"
    SIDE = "side"
    BLANK = "blank"
    GUESSED = "guessed"
    IMPLAUSIBLE = "implausible"


# For the manual.
MEANINGS = {
    Rule.UNREADABLE: "a cell does not hold what its column does",
    Rule.MISSING: "a term that is needed is not given",
    Rule.RIVALS: "two columns give one term, and differ",
    Rule.NOT_ITS_TERM: "the row's product does not have the term, or it cannot be priced",
    Rule.DISAGREES: "a term is not as the convention, or the rest of the row, has it",
    Rule.UNCLEAR: "a column may be a term, and is not how the row was read",
    Rule.NOT_UNDERSTOOD: "a column, or a word in a cell, is not known",
    Rule.UNITS: "a figure's unit or size is in doubt",
    Rule.SIDE: "which way round a trade is, is in doubt",
    Rule.BLANK: "a cell is blank where others are filled",
    Rule.GUESSED: "the table does not say, and something is assumed",
    Rule.IMPLAUSIBLE: "it can be read, but is unlikely to be meant",
}


class Place(str):
    """Where something was typed, in words. `row` counts from the top of the range; 0 and blank are none."""

    row: int
    column: str

    def __new__(cls, text: str, row: int = 0, column: str = "") -> Place:
        place = super().__new__(cls, text)
        place.row, place.column = row, column
        return place


def row_of(where: str) -> int:
    return where.row if isinstance(where, Place) else 0


def column_of(where: str) -> str:
    return where.column if isinstance(where, Place) else ""


def in_column(where: str, column: str) -> Place:
    """A row's place, narrowed to one cell. With no row, it is the whole column."""
    return Place(f"{where}, {column}" if where else column, row_of(where), column)
