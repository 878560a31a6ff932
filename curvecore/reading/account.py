"""The record of what became of each column, title and row of a table."""

from __future__ import annotations

from collections.abc import Iterable

from curvecore.basics.errors import some_of
from curvecore.basics.notes import COLUMN_SET_ASIDE, COLUMN_USED, LEFT_OUT, WARNING, Note
from curvecore.basics.rules import Place, Rule
from curvecore.reading.meaning.asides import is_known_aside
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.columns import Clarity, Column, claims
from curvecore.reading.meaning.vocabulary import TRADES

_NOT_UNDERSTOOD = "it is not understood"


def _says_none(column: Column) -> bool:
    """Under a header that we know, None is a blank. Under any other it may be a term's value."""
    return "none" in map(str.lower, column.texts) and not claims(column.header.words, TRADES)


class Account:
    """What is refused raises an error, so the account holds only what was used or set aside."""

    def __init__(self, options: TableOptions | None = None) -> None:
        self.accepts_rest = bool(options and options.ignores_rest)
        self._rows: list[Note] = []
        self._warnings: list[Note] = []
        self._columns: dict[str, Note] = {}
        self._exceptions: dict[str, dict[str, None]] = {}
        self._strange: dict[str, None] = {}

    def leave_out(self, where: str, why: str, rule: Rule | None = None) -> None:
        self._rows.append(Note(LEFT_OUT, why, where, rule))

    def remark(self, item: str, text: str, where: str = "") -> None:
        self._rows.append(Note(item, text, where))

    def warn(self, where: str, text: str, rule: Rule = Rule.GUESSED) -> None:
        if not (rule == Rule.NOT_UNDERSTOOD and self.accepts_rest):
            self._warnings.append(Note(WARNING, text, where, rule))

    def use(self, column: str, meaning: str) -> None:
        self._columns[column] = Note(COLUMN_USED, f"as {meaning}", Place(column, column=column))

    def knows(self, column: str) -> bool:
        return column in self._columns

    def is_used(self, column: str) -> bool:
        return column in self._columns and self._columns[column].item == COLUMN_USED

    def set_aside(self, column: str, why: str) -> None:
        """The first reason stands, and a column that any block uses counts as used."""
        self._columns.setdefault(column, Note(COLUMN_SET_ASIDE, why, Place(column, column=column)))

    def give_back(self, column: str, why: str) -> None:
        """A column that was to be used, but that no row needed."""
        self._columns[column] = Note(COLUMN_SET_ASIDE, why, Place(column, column=column))

    def set_aside_on(self, column: str, rows: str, why: str) -> None:
        """On some rows, such as 'a bond'. Other rows may use it."""
        self.set_aside(column, why)
        self._exceptions.setdefault(column, {})[rows] = None

    def pass_over(self, columns: Iterable[Column]) -> None:
        """Columns that nothing has read. Each is warned of, unless it is known to be harmless."""
        for column in columns:
            if column.clarity == Clarity.IGNORED:
                why = "the option ignore names it"
            elif not (column.sample or _says_none(column)):
                why = "it is blank"
            elif is_known_aside(column):
                why = "a name, a comment or a figure from elsewhere"
            else:
                why = _NOT_UNDERSTOOD
                self._strange |= dict.fromkeys(column.names)
            for name in column.names:
                self.set_aside(name, why)

    def first_warning(self) -> str:
        """To follow an error that it may explain."""
        return f" ({self._warnings[0].line[1]})" if self._warnings else ""

    def _of_strange_columns(self) -> list[Note]:
        if not self._strange or self.accepts_rest:
            return []
        first, *others = self._strange
        where = Place(f"column{'s' * bool(others)} {some_of(self._strange)}", column=first)
        text = (
            f"not understood, so {'they change' if others else 'it changes'} nothing; say what a column is "
            "with the option columns, or set it aside with ignore, or accept them all with ignore=rest"
        )
        return [Note(WARNING, text, where, Rule.NOT_UNDERSTOOD)]

    def notes(self) -> tuple[Note, ...]:
        columns = [
            note._replace(text=f"{note.text}, but not on {' or '.join(self._exceptions[name])}")
            if note.item == COLUMN_USED and name in self._exceptions
            else note
            for name, note in self._columns.items()
        ]
        ignored = ", ".join(note.where for note in columns if note.item == COLUMN_SET_ASIDE)
        summary = [Note("Columns ignored", ignored)] if ignored else []
        return (*summary, *self._rows, *dict.fromkeys(self._warnings), *self._of_strange_columns(), *columns)
