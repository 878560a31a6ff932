"""The add-in's VBA: the files in vba/, filled in from the registry."""

from __future__ import annotations

import re
from importlib.resources import files

from addin.dispatch import FUNCTIONS
from addin.failures import HANDLE_ERROR
from addin.hosts import habits
from addin.hosts.excel import ranges, wizard
from addin.hosts.excel.launch import Launch
from addin.registry import Function
from curvecore.basics.errors import CurveError

FILE_NAME = "curvecore.xlam"
_PLAIN_MODULES = ("Questions", "Connection", "Recovery", "Settings", "Formulas", "Layouts", "CurveRibbon")


def filled(filename: str, **values: str) -> str:
    """A file from vba/, with each ${name} replaced."""
    text = (files(__package__) / "vba" / filename).read_text(encoding="ascii")
    return re.sub(r"\$\{(\w+)\}", lambda match: values[match[1]], text)


def own_modules() -> dict[str, str]:
    functions = FUNCTIONS.values()
    return {
        "ThisWorkbook": filled("ThisWorkbook.cls"),
        "Functions": "Option Explicit\n" + "".join(map(_wrapper, functions)),
        "Calls": filled(
            "Calls.bas",
            large_range=str(ranges.LARGE_RANGE),
            handle_error=literal(HANDLE_ERROR),
            date_argument=str([each.name for each in FUNCTIONS["CURVE_BUILD"].arguments].index("date") + 1),
        ),
        "Answers": filled("Answers.bas", most_questions=str(habits.MOST_QUESTIONS)),
        **{name: filled(f"{name}.bas") for name in _PLAIN_MODULES},
        "Repair": filled("Repair.bas", file_name=literal(FILE_NAME)),
        "Help": filled(
            "Help.bas",
            category=literal(wizard.CATEGORY),
            names="\n".join(f'    spaced = spaced & " {name}"' for name in FUNCTIONS),
            descriptions="\n".join(map(_description, functions)),
        ),
    }


def xlwings_module(stock: str, launch: Launch) -> str:
    """xlwings' module, cut down to its licence and what starts the server.

    The rest would let a workbook name the program to run, by a settings sheet or by =RunPython(...).
    """
    stock = stock.replace("\r\n", "\n")
    declarations = _only(r"^'Version: .*?^Public Const XLWINGS_VERSION [^\n]*\n", stock)
    parts = [
        'Attribute VB_Name = "xlwings"\nOption Explicit\nOption Private Module\n',
        re.sub(r"(?m)^( *)Declare ", r"\1Private Declare ", declarations),
        _only(r"^Function XLPy\(\)\n.*?^End Function\n", stock),
        _only(r"^Sub KillPy\(\)\n.*?^End Sub\n", stock),
        filled(
            "Launch.bas",
            command=_expanded(launch.command),
            dll_folders=", _\n            ".join(map(_expanded, launch.dll_folders)),
        ),
    ]
    return "\n".join(parts)


def _only(pattern: str, source: str) -> str:
    found = re.findall(pattern, source, re.MULTILINE | re.DOTALL)
    if len(found) != 1:
        raise CurveError(
            "this xlwings has VBA that curvecore does not know; install curvecore again with pip"
        )
    return found[0]


def _wrapper(function: Function) -> str:
    # Every argument is Optional, so that Python, not Excel, reports a missing one, and with a reason.
    names = [wizard.argument_name(argument) for argument in function.arguments]
    parameters = ", ".join(f"Optional {name} As Variant" for name in names)
    fails_as_text = function.returns == "handle" or function.name == "CURVE_ERROR"
    flags = f"{fails_as_text}, {function.is_repeatable}"
    guard = f"    If WaitsForWizard() Then {function.name} = CVErr(xlErrNA): Exit Function\n"
    return (
        f"\nPublic Function {function.name}({parameters}) As Variant\n"
        f"{guard if function.name in wizard.SLOW else ''}"
        f'    {function.name} = Forward("{function.name}", {flags}, Array({", ".join(names)}))\n'
        "End Function\n"
    )


def _description(function: Function) -> str:
    arguments = ", _\n        ".join(literal(wizard.argument_help(each)) for each in function.arguments)
    return (
        f'    Describe "{function.name}", {literal(wizard.summary(function))}, _\n        Array({arguments})'
    )


def literal(text: str) -> str:
    """A VBA expression for `text`, in ASCII so that it reads the same under every code page."""
    parts = []
    for plain, other in re.findall(r"([ -~]+)|([^ -~])", text):
        units = memoryview(other.encode("utf-16-le")).cast("H")
        parts += ['"' + plain.replace('"', '""') + '"'] if plain else [f"ChrW({unit})" for unit in units]
    return " & ".join(parts) or '""'


def _expanded(text: str) -> str:
    """`literal`, with each %VARIABLE% read on the user's machine."""
    pieces = enumerate(re.split(r"%(\w+)%", text))
    return " & ".join(f'Environ$("{piece}")' if i % 2 else literal(piece) for i, piece in pieces if piece)
