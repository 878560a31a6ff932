"""The process that answers LibreOffice's calls, one JSON line at a time, until its input closes."""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Iterator
from functools import partial
from typing import Any, TextIO

from addin import failures
from addin.dispatch import FUNCTIONS, call_from
from addin.hosts.calc.ahead import Ahead
from addin.hosts.calc.formulas import Formula, Survey
from addin.hosts.calc.reasons import Reasons
from addin.hosts.calc.values import from_calc, padded, to_calc
from curvecore.basics.cells import CellError, Value
from curvecore.basics.errors import CurveError

# Calls that follow each other faster than this are one recalculation, with no edit between them.
_PAUSE_SECONDS = 0.1
_USUAL_EPOCH_YEAR = 1899


class Worker:
    def __init__(self, requests: TextIO, replies: TextIO) -> None:
        self._messages: Iterator[dict[str, Any]] = map(json.loads, requests)
        self._replies = replies
        self._reasons = Reasons()
        self._ahead = Ahead()
        self._epoch_years: dict[str, int] = {}
        self._formulas: dict[str, list[Formula]] = {}
        self._survey: Survey | None = None
        self._idle_since = 0.0

    def serve(self) -> Any:
        """Answer calls until the answer to a question arrives; reading a cell can cause further calls."""
        for message in self._messages:
            if "answer" in message:
                return message["answer"]
            # A bridge that was installed by an earlier version sends no news and no call.
            self._ahead.hear(message.get("used", ()), message.get("is_new_calculation", True))
            began = time.monotonic()
            reply = self._reply(message["function"], message["arguments"], message["epoch_years"])
            if message.get("call") and isinstance(reply["result"], float):
                reply["ahead"] = self._ahead.answers(message["call"], time.monotonic() - began)
            self._send(reply)
            self._idle_since = time.monotonic()
        raise SystemExit

    def _send(self, message: dict[str, Any]) -> None:
        print(json.dumps(message), file=self._replies, flush=True)

    def _ask(self, *question: Any) -> Any:
        self._send({"question": question})
        return self.serve()

    def _reply(self, function: str, given: list[Any], epoch_years: dict[str, int]) -> dict[str, Any]:
        if epoch_years != self._epoch_years or time.monotonic() - self._idle_since > _PAUSE_SECONDS:
            self._epoch_years, self._formulas, self._survey = epoch_years, {}, None
        arguments = list(map(self._argument, given))
        result = self._call(function, arguments)
        if isinstance(result, CellError):
            self._reasons.record(function, arguments, result)
        cells = to_calc(result)
        if isinstance(cells, list):
            cells = padded(cells or [[]], *self._surveyed().room(function))
        return {"result": cells}

    def _argument(self, given: Any) -> Value:
        if not isinstance(given, dict):
            return from_calc(given)
        if given["error"]:
            return self._reasons.explain(given["error"], partial(self._ask, "read", given["document"]))
        return from_calc(given["rows"])

    def _call(self, function: str, arguments: list[Value]) -> Value:
        arguments = list(arguments)
        try:
            if any(
                year != _USUAL_EPOCH_YEAR and self._formulas_in(uid)
                for uid, year in self._epoch_years.items()
            ):
                raise CurveError(
                    "an open workbook does not count dates from 1899-12-30, so they would be misread; "
                    "close it, or change its date system and enter its dates again"
                )
            if 0 in arguments:
                arguments = self._surveyed().without_skipped(function, arguments)
        except CurveError as error:
            if function == "CURVE_ERROR":
                return getattr(arguments[0], "reason", "") or str(error)
            failures.record(failures.Failure(function, "", "#VALUE!", str(error)))
            is_handle = function in FUNCTIONS and FUNCTIONS[function].returns == "handle"
            return failures.HandleError(str(error)) if is_handle else CellError("#VALUE!", str(error))
        while arguments and arguments[-1] is None:
            arguments.pop()
        return call_from("", function, arguments)

    def _formulas_in(self, uid: str) -> list[Formula]:
        if uid not in self._formulas:
            self._formulas[uid] = [Formula(*each) for each in self._ask("formulas", uid) or ()]
        return self._formulas[uid]

    def _surveyed(self) -> Survey:
        if self._survey is None:
            self._survey = Survey([each for uid in self._epoch_years for each in self._formulas_in(uid)])
        return self._survey


if __name__ == "__main__":
    replies, sys.stdout = sys.stdout, sys.stderr  # A stray print must not be taken for a reply.
    Worker(sys.stdin, replies).serve()
