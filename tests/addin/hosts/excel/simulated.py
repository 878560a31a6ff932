"""The built add-in's VBA, run in pyopenvba's interpreter and its model of Excel.

Only the two calls into DLLs are replaced. They go to a `link`: `InProcess`, or the real thing under Wine.
"""

import datetime as dt
import importlib
import re
import traceback

from pyopenvba.apps.excel import Application, ExcelApplication, Range, Workbook
from pyopenvba.apps.excel._model import ColumnsOf
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    VBAArray,
    VBADate,
    VBAErrorValue,
    VBAInt,
    VBAObject,
    member,
    method,
)

from addin import CellError
from addin.hosts.excel import gateway, xlam
from addin.hosts.excel.values import ERROR_BASE, ERROR_NUMBERS
from tests.addin.hosts.excel.behaviours import Session, add, shown_value

_DLL_CALLS = """
Private Function LoadLibrary(ByVal path As String) As Long
    LoadLibrary = Application.Link.Load(path)
End Function

Private Function XLPyDLLActivateAuto(result As Variant, ByVal config As String, ByVal mode As Long) As Long
    result = Application.Link.Activate(config, mode)
    If result = "" Then Set result = Application.Link Else XLPyDLLActivateAuto = -1
End Function
"""


def _describe(application, macro, description, category, arguments):
    if application.refuses_help:
        raise VBARuntimeError(1004, "Cannot edit a macro on a hidden workbook")
    application.help[macro] = (description, category, () if arguments is MISSING else to_com(arguments))
    return EMPTY


def _change_link(book, old, new, kind):
    book.links[book.links.index(old)] = new
    return EMPTY


def _whole_value2(cells):
    """The model stops at the used range by itself, which would hide a failure to trim."""
    if (shown := shown_value(cells)) is not None:
        return shown
    area = cells.first
    assert area.rows * area.columns < 500_000, "a huge range was read whole"
    rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
    items = [cells._read(row, column, raw=True) for column in columns for row in rows]
    return items[0] if len(items) == 1 else VBAArray([(1, area.rows), (1, area.columns)], items=items)


Range._vba_members["value2"].getter = _whole_value2

# What Excel has and pyopenvba's model lacks.
add(Application, "Link", lambda application: application.link)
add(Application, "Caller", lambda application: application.caller)
add(Application, "MacroOptions", _describe, "Macro", "Description", "Category", "ArgumentDescriptions")
add(ColumnsOf, "AutoFit", lambda cells: EMPTY)
add(Workbook, "Date1904", lambda book: getattr(book, "is_1904", False))
add(Workbook, "IsAddin", lambda book: book.name.endswith(".xlam"))
add(Workbook, "LinkSources", lambda book, _: from_com(getattr(book, "links", None)), "Type")
add(Workbook, "ChangeLink", _change_link, "Name", "NewName", "Type")


def to_com(value):
    """A VBA value as pywin32 gives it to Python, where an error is an integer."""
    if isinstance(value, VBAArray):
        spans = [range(lower, upper + 1) for lower, upper in value.bounds]
        if len(spans) == 1:
            return tuple(map(to_com, value.items))
        return tuple(tuple(to_com(value.get([row, column])) for column in spans[1]) for row in spans[0])
    if isinstance(value, VBAErrorValue):
        return ERROR_BASE + value.number
    if isinstance(value, VBADate):
        return value.to_datetime().replace(tzinfo=dt.UTC)
    if value is MISSING:
        return -2147352572
    return None if value is EMPTY else int(value) if isinstance(value, VBAInt) else value


def from_com(value):
    if isinstance(value, list | tuple):
        if not isinstance(value[0], list | tuple):
            return VBAArray([(0, len(value) - 1)], items=[*map(from_com, value)])
        items = [from_com(cell) for column in zip(*value, strict=True) for cell in column]
        return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)
    if type(value) is int:
        return VBAInt(value, "Long")
    return EMPTY if value is None else value


def com_error(code):
    return ERROR_BASE + ERROR_NUMBERS[code]


class LinkError(Exception):
    """A COM call failed. `number` is VBA's for it; by default that of an exception in Python."""

    def __init__(self, message, number=0x80004005 - 2**32):
        super().__init__(message)
        self.number = number


class InProcess:
    """Stands in for xlwings' DLL and server. `sent` has the arguments of each trip to the gateway."""

    def __init__(self):
        self.commands = []
        self.sent = []
        self.running = False
        self.start_failure = ""
        self.has_dll = True
        self.death, self.refusal = 462, None

    def load(self, path):
        return self.has_dll

    def activate(self, command, mode):
        if mode == 1:
            self.commands.append(command)
            if self.start_failure:
                raise LinkError(self.start_failure)
        self.running = mode == 1

    def connect(self, module, procedure, arguments):
        self._reach()
        assert getattr(importlib.import_module(module), procedure) is gateway.connect
        self.gateway = gateway.Gateway()

    def ask(self, procedure, arguments, *more):
        self._reach()
        self.sent.append(arguments)
        try:
            return self.gateway._value_(procedure, arguments, *more)
        except Exception as error:
            raise LinkError(f"Unexpected Python Error: {traceback.format_exc()}") from error

    def _reach(self):
        if not self.running:
            raise LinkError("The RPC server is unavailable.", self.death)
        if self.refusal:
            raise LinkError("An outgoing call cannot be made.", self.refusal)


def _over_com(remote, *args):
    try:
        return from_com(remote(*map(to_com, args)))
    except LinkError as error:
        raise VBARuntimeError(error.number, str(error)) from None


class _Gateway(VBAObject):
    def __init__(self, link):
        self._link = link

    @method(default=True)
    def Value(self, *args):
        return _over_com(self._link.ask, *args)


class _Link(VBAObject):
    def __init__(self, link):
        self._link = link

    @method
    def Load(self, path):
        return VBAInt(self._link.load(path), "Long")

    @method
    def Activate(self, command, mode):
        try:
            self._link.activate(command, int(mode))
        except LinkError as error:
            return str(error)
        return ""

    @method
    def CallUDF(self, module, procedure, args, *_book_and_caller):
        if procedure != "connect":
            return _over_com(self._link.invoke, "CallUDF", module, procedure, args)
        _over_com(self._link.connect, module, procedure, args)
        return _Gateway(self._link)


class _Button(VBAObject):
    vba_type_name = "IRibbonControl"

    def __init__(self, tag):
        self.tag = tag

    @member
    def Tag(self):
        return self.tag


class Excel:
    """An Excel with the add-in loaded and one new workbook open."""

    def __init__(self, addin, link, replace=None):
        self.app = ExcelApplication()
        self.application = self.app.application
        self.addin = self.application._this_workbook = self.app.add_workbook()
        self.addin.name, self.addin.path = "curvecore.xlam", "/xlstart"
        self.book = self.app.add_workbook()
        self.book.name = "Book.xlsx"
        self.session = Session(self)
        vars(self.application).update(
            session=self.session, link=_Link(link), caller=VBAErrorValue(2023), help={}, refuses_help=False
        )
        for name, source in (xlam.code(addin) | (replace or {})).items():
            if name == "xlwings":
                source = re.sub(r"(?m)^ *Private Declare .*\n", "", source) + _DLL_CALLS
            source = source.replace("Private WithEvents", "Private")  # the interpreter has no event sinks
            if name != "Sheet2":
                self.app.add_module(
                    source, name=name, kind="document" if name == "ThisWorkbook" else "standard"
                )

    def range(self, address, book=None):
        return self.app.sheet(1, workbook=book or self.book).sheet.vba_get("Range", [address])

    def put(self, corner, value):
        """Enter a value or rows as constants, and give their range."""
        rows = value if isinstance(value, list | tuple) else [[value]]
        block = self.range(corner).vba_get("Resize", [len(rows), len(rows[0])])
        for r, row in enumerate(rows, 1):
            for c, cell in enumerate(row, 1):
                if cell is not None:
                    block.vba_get("Cells", [r, c]).vba_set("Value2", _constant(cell))
        return block

    def call(self, name, *args, cell=None):
        """Run a procedure as a formula in `cell` would, or as a macro would without one."""
        self.application.caller = self.range(cell) if isinstance(cell, str) else cell or VBAErrorValue(2023)
        return to_com(self.app.interpreter.run(name, list(args)))

    def event(self, handler, *args):
        interpreter = self.app.interpreter
        module = interpreter.modules["thisworkbook"]
        module.initialise()
        interpreter.call(module.procedure(handler), module, list(args), {}, me=module.document)

    def press(self, callback, tag=""):
        self.call(callback, _Button(tag))

    def formula(self, name, *args, cell="A1"):
        """`call`, with each argument put on the sheet and passed by reference, and None left out."""
        self.range("C:XFD").vba_get("Clear")
        corners = (
            self.range("C1").vba_get("Offset", [0, 300 * i]).vba_get("Address") for i in range(len(args))
        )
        given = [MISSING if arg is None else self.put(at, arg) for at, arg in zip(corners, args, strict=True)]
        return self.call(name, *given, cell=cell)


def _constant(cell):
    if isinstance(cell, CellError):
        return VBAErrorValue(ERROR_NUMBERS[cell.code])
    if isinstance(cell, dt.date):
        return VBADate(float(cell.toordinal() - dt.date(1899, 12, 30).toordinal()))
    return f"'{cell}" if isinstance(cell, str) else cell if isinstance(cell, bool) else float(cell)


class Automated:
    """One of the model's objects, as pywin32 presents Excel's to Python."""

    def __init__(self, target):
        self._target = target

    def __getattr__(self, name):
        if name in ("Cells", "Range", "Worksheets"):
            return lambda *args: self._get(name, [getattr(arg, "_target", arg) for arg in args])
        return self._get(name, [])

    def _get(self, name, args):
        value = self._target.vba_get(name, args)
        return Automated(value) if isinstance(value, VBAObject) else to_com(value)
