"""Makes the calls that other cells are about to make, so that they need no trip of their own.

When a cell repeats its call with a new handle, the cells that shared its old handle are likely to follow. A
wrong guess wastes time, but cannot give a wrong value: a host uses an answer only for exactly its own call.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from time import perf_counter

from addin.dispatch import attempt, quietly
from addin.failures import Failure
from addin.hosts.habits import Form, Habits, Question
from curvecore.basics.cells import Value

# A call that takes longer than this gains little from saving its trip, so it is never guessed.
SLOW_SECONDS = 0.02
# The time that one trip may spend on guesses. Where the handle is the same, perhaps only a few cells are
# being calculated, so it starts at about the cost of a trip and grows for as long as more cells ask.
FIRST_SECONDS, GROWTH, MOST_SECONDS = 0.002, 16, 0.5


@dataclass
class _Guess:
    forms: Iterator[Form]
    seconds: float


class Guesser:
    def __init__(self) -> None:
        self.habits = Habits()
        self._readers: dict[str, list[str]] = {}
        self._guesses: dict[tuple[str, str], _Guess] = {}

    def begin_calculation(self) -> None:
        """The host has dropped its answers, so any of them may be wanted again."""
        self.habits.end_formula()
        self._readers, self._guesses = {}, {}

    def after(
        self, question: Question, first: tuple[Value, ...], seconds: float
    ) -> Iterator[tuple[Form, Value | Failure]]:
        """The calls to follow one that took `seconds`, with their results. `first` holds its subject.

        Each is made on its own, since an array's last digit can differ from a single value's.
        """
        if seconds > SLOW_SECONDS or (old := self.habits.note(question)) is None:
            return iter(())
        guess = self._guess(old, question[1])
        deadline = perf_counter() + guess.seconds
        guess.seconds = min(guess.seconds * GROWTH, MOST_SECONDS)
        forms, results = [], []
        with quietly():
            for form in guess.forms:
                forms.append(form)
                results.append(attempt(form.function, form.cell, first + form.rest))
                if perf_counter() > deadline:
                    break
        return zip(forms, results, strict=True)

    def _guess(self, old: str, new: str) -> _Guess:
        is_first = old not in self._readers or self.habits.reader_count(old) > 2 * len(self._readers[old])
        if is_first:
            self._readers[old] = self.habits.readers(old)
        if is_first or (old, new) not in self._guesses:
            # Only a handle's first successor is trusted at once: its cells may each be going their own way.
            seconds = MOST_SECONDS if is_first and new != old else FIRST_SECONDS
            self._guesses[old, new] = _Guess(self.habits.upcoming(old, self._readers[old]), seconds)
        return self._guesses[old, new]
