"""The record of what became of each column, title and row of a table."""

from __future__ import annotations

from curvecore.basics.notes import COLUMN_SET_ASIDE, COLUMN_USED, LEFT_OUT, WARNING, Note


class Account:
    """What is refused raises an error, so the account holds only what was used or set aside."""

    def __init__(self) -> None:
        self._rows: list[Note] = []
        self._warnings: list[Note] = []
        self._columns: dict[str, Note] = {}

    def leave_out(self, where: str, why: str) -> None:
        self._rows.append(Note(LEFT_OUT, why, where))

    def remark(self, item: str, text: str, where: str = "") -> None:
        self._rows.append(Note(item, text, where))

    def warn(self, where: str, text: str) -> None:
        self._warnings.append(Note(WARNING, text, where))

    def use(self, column: str, meaning: str) -> None:
        self._columns[column] = Note(COLUMN_USED, f"as {meaning}", column)

    def is_used(self, column: str) -> bool:
        return column in self._columns and self._columns[column].item == COLUMN_USED

    def set_aside(self, column: str, why: str) -> None:
        """The first reason stands, and a column that any block uses counts as used."""
        self._columns.setdefault(column, Note(COLUMN_SET_ASIDE, why, column))

    def take_in(self, other: Account) -> None:
        """The record of other rows of the same table."""
        self._rows += other._rows
        self._warnings += other._warnings
        self._columns |= {name: note for name, note in other._columns.items() if not self.is_used(name)}

    def first_warning(self) -> str:
        """To follow an error that it may explain."""
        return f" ({self._warnings[0].line[1]})" if self._warnings else ""

    def notes(self) -> tuple[Note, ...]:
        columns = self._columns.values()
        ignored = ", ".join(note.where for note in columns if note.item == COLUMN_SET_ASIDE)
        summary = [Note("Columns ignored", ignored)] if ignored else []
        return (*summary, *self._rows, *dict.fromkeys(self._warnings), *columns)
