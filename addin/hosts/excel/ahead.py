"""Answers the calls that other cells are about to make, so that they need no trip of their own.

When a cell repeats its call with a new handle, the cells that shared its old handle are likely to follow. A
wrong guess wastes time, but cannot give a wrong value: an answer is used only for exactly its own question.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from time import perf_counter
from typing import NamedTuple

from addin import handles
from addin.dispatch import attempt, quietly, settle
from addin.failures import Failure
from addin.hosts.excel import habits, questions
from addin.hosts.excel.questions import Form, Question
from addin.hosts.excel.values import from_excel, to_addin
from curvecore.basics.cells import CellError, Value
from curvecore.basics.errors import CurveError

# A call that takes longer than this gains little from saving its trip, so it is never guessed.
SLOW_SECONDS = 0.02
# The time that one trip may spend on guesses. Where the handle is the same, perhaps only a few cells are
# being calculated, so it starts at about the cost of a trip and grows for as long as more cells ask.
FIRST_SECONDS, GROWTH, MOST_SECONDS = 0.002, 16, 0.5


class Batch(NamedTuple):
    """Answers about one subject, as `KeepBatch` reads them in vba/Answers.bas.

    Text is slow to send, so forms and answers are numbered. `new_forms` has the text of those that Excel has
    not seen, from the number `first_form`, and `forms` the number of each answer's. Both are in lines.
    """

    subject: str
    first_form: int
    new_forms: str
    first_answer: int
    forms: str
    answers: list[object]


@dataclass
class _Guess:
    forms: Iterator[Form]
    seconds: float


class Ahead:
    def __init__(self) -> None:
        self._habits = habits.Habits()
        self._form_numbers: dict[str, str] = {}
        # The rest lasts for one calculation, as the answers do in Excel.
        self._readers: dict[str, list[str]] = {}
        self._guesses: dict[tuple[str, str], _Guess] = {}
        self._answered: list[Question] = []
        self._failures: dict[tuple[str, str], Failure] = {}

    def hear(self, used: str, is_in_step: bool, is_new_calculation: bool) -> None:
        """Take in the answers that cells have used, as if each call had come here.

        They are lines of numbers, or of whole questions if a trip has failed or this Python is new.
        """
        if not is_in_step:
            self._form_numbers = {}
        for line in used.split("\n") if used else ():
            form, subject = question = self._answered[int(line)] if is_in_step else questions.parse(line)
            self._habits.note(question)
            settle(form.function.name, form.cell, self._failures.get((form.text, subject)))
        if is_new_calculation:
            self._habits.end_formula()
            self._readers, self._guesses, self._answered, self._failures = {}, {}, [], {}

    def batch(self, text: str, raw_arguments: Sequence[object], seconds: float) -> Batch | None:
        """What to send with the answer to the question `text`, which has just taken `seconds`."""
        if seconds > SLOW_SECONDS or not (question := _faithful(text, raw_arguments)):
            return None
        old, subject = self._habits.note(question), question[1]
        if old is None:
            return None
        with quietly():
            forms, answers = self._answer(self._guess(old, subject), subject)
        return self._numbered(subject, forms, answers) if forms else None

    def _answer(self, guess: _Guess, subject: str) -> tuple[list[Form], list[object]]:
        """Each call is made on its own, since an array's last digit can differ from a single value's."""
        deadline = perf_counter() + guess.seconds
        guess.seconds = min(guess.seconds * GROWTH, MOST_SECONDS)
        first, forms, answers = questions.values(subject), [], []
        for form in guess.forms:
            result = attempt(form.function, form.cell, first + form.rest)
            if not isinstance(result, Failure):
                if type(answer := to_addin(result)) is not list:
                    forms.append(form)
                    answers.append(answer)
            elif all(map(_is_sound, first + form.rest)):
                self._failures[form.text, subject] = result
                forms.append(form)
                answers.append(to_addin(CellError(result.code)))
            if perf_counter() > deadline:
                break
        return forms, answers

    def _numbered(self, subject: str, forms: list[Form], answers: list[object]) -> Batch:
        if len(self._form_numbers) >= habits.MOST_QUESTIONS:
            self._form_numbers = {}
        numbers, first_form, first_answer = self._form_numbers, len(self._form_numbers), len(self._answered)
        new_forms = dict.fromkeys(form.text for form in forms if form.text not in numbers)
        numbers.update((text, str(number)) for number, text in enumerate(new_forms, first_form))
        self._answered += [(form, subject) for form in forms]
        chosen = "\n".join([numbers[form.text] for form in forms])
        return Batch(subject, first_form, "\n".join(new_forms), first_answer, chosen, answers)

    def _guess(self, old: str, new: str) -> _Guess:
        is_first = old not in self._readers or self._habits.reader_count(old) > 2 * len(self._readers[old])
        if is_first:
            self._readers[old] = self._habits.readers(old)
        if is_first or (old, new) not in self._guesses:
            # Only a handle's first successor is trusted at once: its cells may each be going their own way.
            seconds = MOST_SECONDS if is_first and new != old else FIRST_SECONDS
            self._guesses[old, new] = _Guess(self._habits.upcoming(old, self._readers[old]), seconds)
        return self._guesses[old, new]


def _faithful(text: str, raw_arguments: Sequence[object]) -> Question | None:
    """The question, if it reads back as exactly the arguments that came with it."""
    try:
        form, subject = questions.parse(text)
        read = questions.values(subject) + form.rest
    except ValueError:
        return None
    return (form, subject) if repr(read) == repr(tuple(map(from_excel, raw_arguments))) else None


def _is_sound(argument: Value) -> bool:
    """False for a lost handle. Its cell may yet be calculated, so a failure with it is not final."""
    if handles.looks_like_handle(argument):
        try:
            handles.anything("handle", argument)
        except CurveError:
            return False
    return True
