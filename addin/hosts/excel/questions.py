"""A call from a cell, with one value for each argument, as the text that vba/Questions.bas writes.

The cell, the function and each argument end in a tab. An argument's first letter gives its type.
"""

from __future__ import annotations

from addin.dispatch import FUNCTIONS
from addin.hosts.excel.values import ERROR_BASE, from_excel
from addin.hosts.habits import Form, Question
from curvecore.basics.cells import Value

_PART = 2.0**40
_CONSTANTS = {"b": None, "t": True, "f": False}


def parse(text: str) -> Question:
    """The subject stays as text, and leaves an empty field in the form.

    A number is no subject, so that a column of dates is taken together.
    """
    cell, name, arguments = text.split("\t", 2)
    end = 0 if arguments.startswith("n") else arguments.find("\t") + 1
    subject, rest = arguments[:end], arguments[end:]
    gap = "\t" if subject else ""
    return Form(f"{cell}\t{name}\t{gap}{rest}", cell, FUNCTIONS[name], values(rest)), subject


def values(arguments: str) -> tuple[Value, ...]:
    return tuple(map(_value, arguments.split("\t")[:-1]))


def _value(field: str) -> Value:
    kind, text = field[0], field[1:]
    if kind == "n":
        whole, *fraction = text.split()
        if not fraction:
            return float(whole)
        high, low = fraction
        return float(whole) + (float(high) + float(low) / _PART) / _PART
    if kind == "e":
        return from_excel(ERROR_BASE + int(text))
    return text if kind == "s" else _CONSTANTS[kind]
