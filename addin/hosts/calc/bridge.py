"""Passes calls from Basic to the worker, and answers the worker's questions about open documents.

This file is copied into the user's profile and runs in LibreOffice's own Python, which may be as old
as 3.8 and has only the standard library and `uno`.
"""

from __future__ import annotations

import json
import struct
import subprocess
import time
from contextlib import suppress
from typing import Any

import uno
import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.document import XDocumentEventListener
from com.sun.star.uno import Exception as UnoException

# Filled in when the file is installed.
WORKER_COMMAND: list[str] = []

_FORMULA_CELLS = 16
_ERROR_RESULTS = 4
_VALUE_ERROR = 519
_QUIET_NAN = 0x7FF8 << 48
_PLAIN = {str, float, int, bool, type(None)}
_LONGEST_CALL = 500
_MOST_ANSWERS = 100_000
# Calc does not say when a calculation ends, so a pause is taken for that.
_PAUSE_SECONDS, _MOST_SECONDS = 0.1, 60.0

_worker: subprocess.Popen[str] | None = None


def call(function: str, gives_text: bool, arguments: tuple[Any, ...]) -> Any:
    written = _written(function, arguments)
    try:
        number = _answers.recall(written)
        return _ask(function, gives_text, arguments, written) if number is None else number
    finally:
        _answers.idle_since = time.monotonic()


def _written(function: str, arguments: tuple[Any, ...]) -> tuple[str, str] | None:
    """A call on a handle with one value for each argument, as ahead.py reads it."""
    if arguments and arguments[0] and type(arguments[0]) is str and set(map(type, arguments)) <= _PLAIN:
        form = json.dumps([function, *arguments[1:]])
        if len(form) + len(arguments[0]) <= _LONGEST_CALL:
            return form, arguments[0]
    return None


def _ask(function: str, gives_text: bool, arguments: tuple[Any, ...], written: tuple[str, str] | None) -> Any:
    documents = _documents()
    _refresher.watch(documents)
    request = {
        "function": function,
        "arguments": list(map(_argument, arguments)),
        "epoch_years": {each.RuntimeUID: each.NullDate.Year for each in documents},
        "call": written,
    }
    request.update(_answers.news(request["epoch_years"]))
    # The second try is for a worker that died since the last call.
    for _ in range(2):
        with suppress(OSError, ValueError):
            reply = _converse(request)
            if written:
                _answers.keep(written[1], reply.get("ahead", {}))
            return _result(reply["result"])
        _stop()
    if gives_text:
        return "#CURVE! the curvecore process stopped or cannot start; run curvecore doctor --host calc"
    return _result({"error": _VALUE_ERROR})


def _converse(request: dict[str, Any]) -> dict[str, Any]:
    global _worker
    if _worker is None:
        no_window = getattr(subprocess, "CREATE_NO_WINDOW", 0)
        pipe = subprocess.PIPE
        _worker = subprocess.Popen(
            WORKER_COMMAND,
            stdin=pipe,
            stdout=pipe,
            stderr=subprocess.DEVNULL,
            text=True,
            creationflags=no_window,
        )
    worker, message = _worker, request
    assert worker.stdin is not None
    assert worker.stdout is not None
    while True:
        print(json.dumps(message, default=str), file=worker.stdin, flush=True)
        reply = json.loads(worker.stdout.readline())
        if "question" not in reply:
            return reply
        question, uid, *details = reply["question"]
        try:
            document = next(each for each in _documents() if each.RuntimeUID == uid)
            message = {"answer": _QUESTIONS[question](document, *details)}
        except (UnoException, StopIteration):
            message = {"answer": None}


def _stop() -> None:
    global _worker
    if _worker is not None:
        _worker.kill()
        _worker.wait()
    _worker = None


def _broadcaster() -> Any:
    return uno.getComponentContext().getByName("/singletons/com.sun.star.frame.theGlobalEventBroadcaster")


def _documents() -> list[Any]:
    return [model for model in _broadcaster() if hasattr(model, "Sheets")]


def _argument(value: Any) -> Any:
    if not hasattr(value, "getCellRange"):
        return value
    cells = value.getCellRange()
    document = cells.Spreadsheet.DrawPage.Forms.Parent
    return {"document": document.RuntimeUID, **_describe(cells)}


def _result(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_result, value))
    if isinstance(value, dict):
        # Calc keeps an error's number in the low bits of a NaN.
        return struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | value["error"]))[0]
    return value


def _describe(cells: Any) -> dict[str, Any]:
    """The values of a range, and its first error cell if it has one."""
    rows = cells.DataArray
    for cell in cells.queryFormulaCells(_ERROR_RESULTS).Cells:
        error = {"number": cell.getError(), "formula": cell.Formula, "address": cell.AbsoluteName}
        return {"rows": rows, "error": {**error, "sheet": cell.CellAddress.Sheet}}
    return {"rows": rows, "error": None}


def _read(document: Any, sheet: int, reference: str) -> dict[str, Any] | None:
    page = document.Sheets.getByIndex(sheet)
    for names in (page.NamedRanges, document.NamedRanges):
        if names.hasByName(reference):
            cells = names.getByName(reference).ReferredCells
            return None if cells is None else _describe(cells)
    if "." in reference:
        return _describe(document.Sheets.getCellRangesByName(reference)[0])
    return _describe(page.getCellRangeByName(reference))


def _formulas(document: Any) -> list[tuple[str, int, int]]:
    """Each formula that calls a CURVE_ function, with the rows and columns of its array; none for a name."""
    found = set()
    for holder in (document, *document.Sheets):
        found |= {(name.Content, 0, 0) for name in holder.NamedRanges if "CURVE_" in name.Content.upper()}
    for sheet in document.Sheets:
        arrays: list[Any] = []
        for block in sheet.queryContentCells(_FORMULA_CELLS):
            corner = block.RangeAddress
            for row, texts in enumerate(block.FormulaArray, corner.StartRow):
                for column, text in enumerate(texts, corner.StartColumn):
                    if "CURVE_" not in text.upper():
                        continue
                    if not text.startswith("{"):
                        found.add((text, 1, 1))
                    elif not any(a <= row <= b and c <= column <= d for a, b, c, d in reversed(arrays)):
                        cursor = sheet.createCursorByRange(sheet.getCellByPosition(column, row))
                        cursor.collapseToCurrentArray()
                        at = cursor.RangeAddress
                        arrays.append((at.StartRow, at.EndRow, at.StartColumn, at.EndColumn))
                        found.add((text, cursor.Rows.Count, cursor.Columns.Count))
    return list(found)


class _Answers:
    """Numbers that the worker has sent ahead. They last for one calculation, as a handle may be lost."""

    def __init__(self) -> None:
        self.idle_since = self._began = 0.0
        self._held: dict[tuple[str, str], float] = {}
        self._used: list[tuple[str, str]] = []
        self._epoch_years: object = None
        self._is_new = True

    def recall(self, written: tuple[str, str] | None) -> float | None:
        now = time.monotonic()
        if now - self.idle_since > _PAUSE_SECONDS or now - self._began > _MOST_SECONDS:
            self._forget()
        if written is None or written not in self._held or len(self._used) >= _MOST_ANSWERS:
            return None
        self._used.append(written)
        return self._held[written]

    def news(self, epoch_years: object) -> dict[str, Any]:
        """What goes with a trip."""
        if epoch_years != self._epoch_years or len(self._held) >= _MOST_ANSWERS:
            self._forget()
        news = {"used": self._used, "is_new_calculation": self._is_new}
        self._used, self._is_new, self._epoch_years = [], False, epoch_years
        return news

    def keep(self, handle: str, by_form: dict[str, float]) -> None:
        self._held.update(((form, handle), number) for form, number in by_form.items())

    def _forget(self) -> None:
        self._held, self._is_new, self._began = {}, True, time.monotonic()


class _Refresher(unohelper.Base, XCallback, XDocumentEventListener):  # type: ignore[misc]
    """Recalculates each document once, as soon as Calc is free.

    Its saved handles may be from another machine, and its formulas cannot be seen while it loads.
    """

    def __init__(self) -> None:
        self._seen: set[str] = set()
        self._is_listening = False

    def watch(self, documents: list[Any]) -> None:
        if not self._is_listening:
            self._is_listening = True
            _broadcaster().addDocumentEventListener(self)
        for document in documents:
            if document.RuntimeUID not in self._seen:
                self._seen.add(document.RuntimeUID)
                services = uno.getComponentContext().ServiceManager
                services.createInstance("com.sun.star.awt.AsyncCallback").addCallback(self, document)

    def documentEventOccured(self, event: Any) -> None:
        if event.EventName == "OnLoadFinished" and hasattr(event.Source, "Sheets"):
            self._seen.add(event.Source.RuntimeUID)
            self.notify(event.Source)

    def notify(self, document: Any) -> None:
        with suppress(UnoException):  # The document may have been closed.
            if _formulas(document):
                document.calculateAll()

    def disposing(self, _: Any) -> None:
        """Part of the listener's interface; there is nothing to release."""


_answers = _Answers()
_refresher = _Refresher()
_QUESTIONS: dict[str, Any] = {"formulas": _formulas, "read": _read}
g_exportedScripts = (call,)
