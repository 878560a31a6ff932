"""Cell values as COM carries them, to and from the forms that `addin.call` uses."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from curvecore.basics.cells import Cell, CellError, Value

ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
    "#BUSY!": 2051,
}
# VBA's CVErr(n) crosses COM as the signed HRESULT 0x800A0000 + n.
ERROR_BASE = 0x800A0000 - 2**32
_CODES = {number: code for code, number in ERROR_NUMBERS.items()}

# One longer text in an array turns a VBA function's whole result into #VALUE!.
LONGEST_IN_TABLE = 255
LONGEST_IN_CELL = 32_767


def from_excel(raw: Any) -> Value:
    """One argument. An array constant such as {1,2,3} has one dimension, and is a row."""
    if not isinstance(raw, tuple):
        return _cell(raw)
    rows = raw if raw and isinstance(raw[0], tuple) else (raw,)
    return [[_cell(item) for item in row] for row in rows]


def _cell(raw: Any) -> Cell:
    if raw is None or isinstance(raw, float | str | bool):
        return raw
    if isinstance(raw, int) and 0 <= raw - ERROR_BASE < 2**16:
        return CellError(_CODES.get(raw - ERROR_BASE, "#UNKNOWN!"))
    if isinstance(raw, int | Decimal):  # from a macro: cells give only floats
        return float(raw)
    if isinstance(raw, dt.datetime):  # pywin32 calls it UTC, but it is the date that the user wrote
        return dt.datetime.combine(raw.date(), raw.time())
    return CellError("#VALUE!")


def to_excel(result: Value, show_error: Callable[[CellError], int | str]) -> list[list[object]]:
    """A result as rows, which xlwings wants even for one value."""
    rows = result if isinstance(result, list | tuple) else [[result]]
    width = max(map(len, rows), default=0)
    if width == 0:
        return [[""]]
    longest = LONGEST_IN_CELL if len(rows) == width == 1 else LONGEST_IN_TABLE

    def shown(cell: Any) -> object:
        if cell is None:
            return ""  # Excel would not show an empty value as a blank
        if isinstance(cell, bool):
            return cell
        if not isinstance(cell, str):
            if not isinstance(cell, CellError) and math.isfinite(cell):
                return float(cell)
            cell = show_error(cell if isinstance(cell, CellError) else CellError("#NUM!"))
        return shortened(str(cell), longest) if isinstance(cell, str) else cell

    return [[*map(shown, row), *[""] * (width - len(row))] for row in rows]


def to_addin(result: Value) -> object:
    """A result for the add-in's own VBA, which takes one value bare."""
    if type(result) is float and math.isfinite(result):
        return result
    rows = to_excel(result, error_as_number)
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


def shortened(text: str, longest: int) -> str:
    """`text` in at most `longest` of the UTF-16 units that Excel counts."""
    units = text.encode("utf-16-le", "replace")
    if len(units) <= 2 * longest:
        return text
    return units[: 2 * (longest - 3)].decode("utf-16-le", "ignore") + "..."


def error_as_number(error: CellError) -> int:
    """pywin32 cannot send an error value. No other result is an integer, so vba/Calls.bas makes it one."""
    return ERROR_NUMBERS.get(error.code, ERROR_NUMBERS["#VALUE!"])


def error_as_text(error: CellError) -> str:
    """For xlwings' stock wrappers, which pass on whatever they are sent."""
    return f"{error.code} {error.reason}".rstrip()
