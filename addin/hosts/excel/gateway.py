"""The COM object that the add-in calls, from vba/Connection.bas.

It is called by its default member. A call by name, such as xlwings' `CallUDF`, takes a second trip to look
the name up.
"""

from __future__ import annotations

from time import perf_counter
from typing import Any

import xlwings as xw

from addin.dispatch import FUNCTIONS
from addin.hosts.excel import calls, commands
from addin.hosts.excel.ahead import Ahead
from addin.hosts.excel.values import to_addin

_COMMANDS = {each.__name__: each for each in (commands.template_path, commands.report)}


class Gateway:
    _public_methods_ = ()

    def __init__(self) -> None:
        self._ahead = Ahead()

    def _value_(
        self, procedure: str, arguments: tuple[Any, ...], question: str, news: tuple[str, bool, bool]
    ) -> object:
        """A value, rows, or the flat list that `KeepAnswers` reads in vba/Answers.bas.

        Never a tuple, which pywin32 would take for several results.
        """
        self._ahead.hear(*news)
        if procedure in _COMMANDS:
            return to_addin(_COMMANDS[procedure](*arguments))
        origin, *given = arguments
        began = perf_counter()
        result = to_addin(calls.answer(FUNCTIONS[procedure], calls.Origin(*origin), given))
        if not question or isinstance(result, list):
            return result
        batch = self._ahead.batch(question, given, perf_counter() - began)
        return [result, *batch[:-1], *batch.answers] if batch else result


# It outlives a connection, so that the cells are still known after VBA has been reset.
_gateway = Gateway()


@xw.func
@xw.ret("raw")
def connect() -> Any:
    from win32com.server.util import wrap

    return [[wrap(_gateway)]]
