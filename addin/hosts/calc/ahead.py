"""Numbers for the bridge to keep, so that the cells that read one handle need only one trip to the worker.

The bridge writes a call as its form, the JSON of its function and later arguments, and then its handle.
"""

from __future__ import annotations

import json
from collections.abc import Sequence

from addin.dispatch import FUNCTIONS
from addin.hosts.calc.values import from_calc
from addin.hosts.guesses import Guesser
from addin.hosts.habits import UNSTEADY, Form, Question


class Ahead:
    def __init__(self) -> None:
        self._guesser = Guesser()

    def hear(self, used: Sequence[Sequence[str]], is_new_calculation: bool) -> None:
        """Take in the calls that the bridge answered for itself."""
        for question in filter(None, map(_question, used)):
            self._guesser.habits.note(question)
        if is_new_calculation:
            self._guesser.begin_calculation()

    def answers(self, call: Sequence[str], seconds: float) -> dict[str, float]:
        """By form, for the same handle as `call`. A failure takes its own trip, which records its reason."""
        if not (question := _question(call)):
            return {}
        results = self._guesser.after(question, (question[1],), seconds)
        return {form.text: result for form, result in results if isinstance(result, float)}


def _question(call: Sequence[str]) -> Question | None:
    text, handle = call
    name, *given = json.loads(text)
    rest = from_calc(given)
    while rest and rest[-1] is None:
        rest.pop()
    # A 0 may be a skipped argument, which only the document's formulas can tell.
    if name not in FUNCTIONS or not FUNCTIONS[name].is_repeatable or 0 in rest:
        return None
    # Calc does not name the cell, so the form stands for it, and is not guessed until it has come twice.
    return Form(text, text, FUNCTIONS[name], tuple(rest), changes=UNSTEADY), handle
