"""Answers for vba/Answers.bas to keep, and what it reports of those that cells have used."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from addin import handles
from addin.dispatch import settle
from addin.failures import Failure
from addin.hosts import habits
from addin.hosts.excel import questions
from addin.hosts.excel.values import from_excel, to_addin
from addin.hosts.guesses import Guesser
from addin.hosts.habits import Form, Question
from curvecore.basics.cells import CellError, Value
from curvecore.basics.errors import CurveError
from curvecore.reading.cells.values import clean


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


class Ahead:
    def __init__(self) -> None:
        self._guesser = Guesser()
        self._form_numbers: dict[str, str] = {}
        # The rest lasts for one calculation, as the answers do in Excel.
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
            self._guesser.habits.note(question)
            settle(form.function.name, form.cell, self._failures.get((form.text, subject)))
        if is_new_calculation:
            self._guesser.begin_calculation()
            self._answered, self._failures = [], {}

    def batch(self, text: str, raw_arguments: Sequence[object], seconds: float) -> Batch | None:
        """What to send with the answer to the question `text`, which has just taken `seconds`."""
        if not (question := _faithful(text, raw_arguments)):
            return None
        subject = question[1]
        first, forms, answers = questions.values(subject), [], []
        for form, result in self._guesser.after(question, first, seconds):
            if not isinstance(result, Failure):
                if type(answer := to_addin(result)) is not list:
                    forms.append(form)
                    answers.append(answer)
            elif all(map(_is_sound, first + form.rest)):
                self._failures[form.text, subject] = result
                forms.append(form)
                answers.append(to_addin(CellError(result.code)))
        return self._numbered(subject, forms, answers) if forms else None

    def _numbered(self, subject: str, forms: list[Form], answers: list[object]) -> Batch:
        if len(self._form_numbers) >= habits.MOST_QUESTIONS:
            self._form_numbers = {}
        numbers, first_form, first_answer = self._form_numbers, len(self._form_numbers), len(self._answered)
        new_forms = dict.fromkeys(form.text for form in forms if form.text not in numbers)
        numbers.update((text, str(number)) for number, text in enumerate(new_forms, first_form))
        self._answered += [(form, subject) for form in forms]
        chosen = "\n".join([numbers[form.text] for form in forms])
        return Batch(subject, first_form, "\n".join(new_forms), first_answer, chosen, answers)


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
    if handles.looks_like_handle(clean(argument)):
        try:
            handles.anything("handle", argument)
        except CurveError:
            return False
    return True
