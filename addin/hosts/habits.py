"""What each cell asked when it was last calculated, and so what it is likely to ask next."""

from __future__ import annotations

from collections import OrderedDict, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TypeAlias

from addin.registry import Function
from curvecore.basics.cells import Value

MOST_QUESTIONS = 100_000
# After this many changes in a row, a cell's other arguments are taken to move with every tick.
UNSTEADY = 2


@dataclass(slots=True)
class Form:
    """A call without its subject. `text` is the host's exact spelling of it, and `rest` the other arguments.

    `changes` is how many times in a row its cell has asked in a new form.
    """

    text: str
    cell: str
    function: Function
    rest: tuple[Value, ...]
    changes: int = 0


# The subject is the first argument, which is usually a handle, and is what a tick changes.
Question: TypeAlias = tuple[Form, str]


class Habits:
    """Questions that come in a row from one cell are taken as one calculation of its formula."""

    def __init__(self) -> None:
        self._by_cell: OrderedDict[str, list[Question]] = OrderedDict()
        self._readers: defaultdict[str, dict[str, None]] = defaultdict(dict)
        self._count = 0
        self._cell = ""
        self._earlier: Sequence[Question] = ()

    def __len__(self) -> int:
        return self._count

    def end_formula(self) -> None:
        self._cell = ""

    def note(self, question: Question) -> str | None:
        """Gives the subject that the cell had last time, if the question is otherwise the same."""
        form, subject = question
        cell = form.cell
        if self._count >= MOST_QUESTIONS:
            self._drop(next(iter(self._by_cell)))
        if cell != self._cell or cell not in self._by_cell:
            self._cell, self._earlier = cell, self._drop(cell)
            self._by_cell[cell] = []
        asked = self._by_cell[cell]
        place = len(asked)
        asked.append(question)
        self._count += 1
        self._readers[subject][cell] = None
        if place >= len(self._earlier):
            return None
        old_form, old_subject = self._earlier[place]
        form.changes = 0 if form.text == old_form.text else old_form.changes + 1
        return None if form.changes else old_subject

    def reader_count(self, subject: str) -> int:
        return len(self._readers.get(subject, ()))

    def readers(self, subject: str) -> list[str]:
        """The cells that asked about a subject, latest first."""
        return list(reversed(self._readers.get(subject, {})))

    def upcoming(self, subject: str, cells: Sequence[str]) -> Iterator[Form]:
        """What the formula in hand has yet to ask about a subject, and then what the other cells will."""
        own = self._cell
        to_come = self._earlier[len(self._by_cell[own]) :]
        others = (self._by_cell.get(cell, ()) for cell in cells if cell != own)
        asked = chain(to_come, chain.from_iterable(others))
        return (form for form, about in asked if about == subject and form.changes < UNSTEADY)

    def _drop(self, cell: str) -> Sequence[Question]:
        asked = self._by_cell.pop(cell, ())
        self._count -= len(asked)
        for _, subject in asked:
            readers = self._readers[subject]
            readers.pop(cell, None)
            if not readers:
                del self._readers[subject]
        return asked
