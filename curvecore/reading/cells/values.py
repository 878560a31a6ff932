"""Single cells: blanks, text, flags and numbers in their many spellings."""

from __future__ import annotations

import datetime as dt
import math
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from curvecore.basics.cells import CellError
from curvecore.basics.errors import CurveError, words
from curvecore.basics.rules import Rule
from curvecore.dates import serials
from curvecore.reading.cells.currencies import CODE_IN_TEXT, CODES

# A cell after `clean`: dates are serials, and numbers are finite floats.
Plain: TypeAlias = float | str | bool | CellError | None

UNITS = words(
    "unit", "percent", "decimal", "bp", pct="percent", bps="bp", basis_points="bp", decimals="decimal"
)
PER_UNIT = {"percent": 100.0, "decimal": 1.0, "bp": 10_000.0}

_SUFFIXES = {"%": "percent", "pct": "percent", "percent": "percent", "bp": "bp", "bps": "bp"}
_LIKELY_DAYS = (20_000, 90_000)  # 1954 to 2146
_ERROR_TEXT = re.compile(r"#[A-Za-z]|Err:[0-9]")
_GAPS = {
    "n/a",
    "na",
    "n.a.",
    "n/d",
    "nd",
    "nan",
    "nat",
    "<na>",
    "null",
    "none",
    ".",
    "..",
    "-",
    "--",
    "–",
    "—",
}
_FLAGS = dict.fromkeys(("true", "t", "yes", "y", "on", "1", "1.0", "x", "✓", "✔"), True) | dict.fromkeys(
    ("false", "f", "no", "n", "off", "0", "0.0"), False
)
_SIGNS = str.maketrans("−–—\N{HYPHEN}’′", "----''", "\u200b\u200e\u200f\ufeff")
SIZES = {
    **dict.fromkeys(("k", "thousand", "thousands"), 1e3),
    **dict.fromkeys(("m", "mm", "mn", "mio", "mln", "mil", "mill", "million", "millions"), 1e6),
    **dict.fromkeys(("b", "bn", "bln", "billion", "billions"), 1e9),
}
_NUMBER = re.compile(
    r"([+-]?) ?([0-9.,][0-9.,' ]*?)(e[+-]?[0-9]{1,3})? ?(%|percent|[mb]illions?|thousands?|mill|[a-z]{1,3})?"
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,]([0-9]*))?")
_ONE_GROUP = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_THIRTY_SECONDS = re.compile(r"([0-9]{1,3})[-':]([0-9]{2})(\+|[0-7]|[.,][0-9]+| ?[137][/\u2044][248])?")


_SPACES = " \t\r\n\xa0\u202f\u2009\u200b\ufeff"
_NOT_A_NUMBER = CellError("#NUM!", "it is not a number")


def clean(cell: Any) -> Plain:
    kind = type(cell)
    if kind is str:
        return cell.strip(_SPACES) or None
    if cell is None or (kind is float and cell - cell == 0):
        return cell
    if kind is int and -(2**53) < cell < 2**53:
        return float(cell)
    if isinstance(cell, dt.date):
        if cell != cell:  # pandas' missing date
            return None
        day = serials.serial(cell)
        return float(day) if serials.FIRST_DAY <= day <= serials.LAST_DAY else cell.isoformat()
    if isinstance(cell, CellError):
        return cell
    if isinstance(cell, bool | np.bool_):
        return bool(cell)
    if isinstance(cell, str):
        return clean(str(cell))
    if isinstance(cell, Real | Decimal) and not isinstance(cell, np.timedelta64):
        with suppress(OverflowError, ValueError):
            if math.isfinite(number := float(cell)):
                return number
            if math.isnan(number):
                return _NOT_A_NUMBER
        return CellError("#NUM!")
    if isinstance(cell, np.datetime64):
        return clean(cell.astype("datetime64[D]").item())
    return CellError("#VALUE!", f"a {kind.__name__} is not something that a cell can hold")


def clean_table(cells: Iterable[Any]) -> list[Plain]:
    """`clean` for the cells of a table, where NaN is a gap, as it is in a DataFrame.

    Numbers and text are dealt with in line, since a call for each would take most of the time.
    """
    return [
        cell
        if (kind := type(cell)) is float and cell - cell == 0
        else cell.strip(_SPACES) or None
        if kind is str
        else "NaN"
        if (cleaned := clean(cell)) is _NOT_A_NUMBER
        else cleaned
        for cell in cells
    ]


@lru_cache(maxsize=4096)
def plain_text(text: str) -> str:
    """Text in lower case, with ordinary spaces and signs."""
    return " ".join(
        unicodedata.normalize("NFKC", text.replace("½", " 1/2")).translate(_SIGNS).lower().split()
    )


def shown(cell: Plain) -> str:
    """A cell as a message or a label gives it."""
    if isinstance(cell, CellError):
        return cell.code
    if isinstance(cell, float):
        return f"{cell:.15g}"
    text = "" if cell is None else str(cell).upper() if isinstance(cell, bool) else cell
    return text if len(text) <= 80 else f"{text[:77]}..."


def spoken(cell: Plain) -> str:
    """A cell as a message gives it where a date is likely, so that no one has to read a serial."""
    is_serial = type(cell) is float and _LIKELY_DAYS[0] <= cell <= _LIKELY_DAYS[1]
    return serials.iso(cell) if is_serial else shown(cell)


def is_gap(cell: Plain) -> bool:
    """Whether the cell says that there is no value, which is never the same as zero or as an error."""
    return cell is None or (type(cell) is str and (cell.lower() in _GAPS or not cell.strip("-=_")))


def is_error(cell: Plain) -> bool:
    return _ERROR_TEXT.match(cell) is not None if type(cell) is str else isinstance(cell, CellError)


def unreadable(cell: Plain, expected: str) -> CurveError:
    if cell is None:
        return CurveError(f"it is blank; give {expected}", Rule.MISSING)
    if not is_error(cell):
        problem = f"cannot read '{spoken(cell)}'; give {expected}"
    elif isinstance(cell, str) and cell.startswith("#CURVE!"):
        problem = f"an earlier formula failed: {cell.removeprefix('#CURVE! ')}"
    elif isinstance(cell, str) and "requesting" in cell.lower():
        problem = f"the feed is still loading ('{shown(cell)}'); wait for it"
    else:
        cause = f" ({cell.reason})" if isinstance(cell, CellError) and cell.reason else ""
        problem = f"the cell holds the error {shown(cell)}{cause}; mend it or clear it"
    return CurveError(problem, Rule.UNREADABLE)


def read_text(cell: Plain, expected: str) -> str:
    if not isinstance(cell, str) or is_error(cell):
        raise unreadable(cell, expected)
    return cell


def parse_flag(cell: Plain) -> bool | None:
    return _FLAGS.get(shown(cell).lower())


def read_flag(cell: Plain) -> bool:
    if (flag := parse_flag(cell)) is None:
        raise unreadable(cell, "TRUE or FALSE")
    return flag


class Number(NamedTuple):
    """`mark` is the decimal mark that the spelling shows. In 1,234 it is in `doubt`, and taken as one."""

    value: float
    suffix: str = ""
    mark: str = ""
    doubt: bool = False

    @property
    def unit(self) -> str | None:
        return _SUFFIXES.get(self.suffix)


@lru_cache(maxsize=4096)
def parse_number(text: str) -> Number | None:
    text = plain_text(text)
    if len(text) > 50:
        return None
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1].strip()}"
    if fraction := re.fullmatch(r"([0-9]{1,2}) ([1-7])[/\u2044]([248]) ?(%?)", text):
        return Number(int(fraction[1]) + int(fraction[2]) / int(fraction[3]), fraction[4])
    match = _NUMBER.fullmatch(re.sub(r"(?:us)?[$€£¥] ?", "", text, count=1).strip())
    if not match:
        return None
    sign, digits, exponent, suffix = match.groups("")
    digits, doubt = digits.strip(), bool(_ONE_GROUP.fullmatch(digits.strip()))
    if not doubt and (grouped := _GROUPED.fullmatch(digits)):
        mark = {".": ",", ",": "."}.get(grouped[1], "")
        digits = digits.replace(grouped[1], "")
    else:
        mark = "," if "," in digits else "." if "." in digits else ""
    try:
        value = float(sign + digits.replace(",", ".") + exponent)
    except ValueError:
        return None
    return Number(value=value, suffix=suffix, mark=mark, doubt=doubt) if math.isfinite(value) else None


def is_numeric(cell: Plain) -> bool:
    """Whether the cell holds a number, or starts like a price."""
    if type(cell) is str:
        number = parse_number(cell)
        if number:
            return not number.suffix or number.unit is not None
        return re.fullmatch(r"-?[0-9.,]+ ?%? ?[-'/:] ?-?[0-9.,]+ ?[+%]?", plain_text(cell)) is not None
    return type(cell) is float


def _in_doubt(cell: Plain) -> CurveError:
    return CurveError(
        f"'{shown(cell)}' could have a decimal mark or a thousands separator; enter it as a number"
    )


def read_number(cell: Plain, expected: str = "a number", *, comma_is_decimal: bool = False) -> Number:
    """A number, perhaps with a rate's suffix."""
    if type(cell) is float:
        return Number(cell)
    number = parse_number(cell) if isinstance(cell, str) else None
    if number is None or (number.suffix and not number.unit):
        raise unreadable(cell, expected)
    if number.doubt and number.mark == "," and not comma_is_decimal and number.unit != "percent":
        raise _in_doubt(cell)
    return number


def read_plain_number(cell: Plain, expected: str = "a number") -> float:
    number = read_number(cell, expected)
    if number.suffix:
        raise unreadable(cell, expected)
    return number.value


def read_whole(cell: Plain, lowest: int, highest: int) -> int:
    expected = f"a whole number from {lowest} to {highest}"
    value = read_plain_number(cell, expected)
    if value % 1 or not lowest <= value <= highest:
        raise unreadable(cell, expected)
    return int(value)


def read_bp(cell: Plain, unit: str = "bp", *, comma_is_decimal: bool = False) -> float:
    """A size in basis points, unless its suffix or `unit` says otherwise."""
    number = read_number(cell, "a size in basis points", comma_is_decimal=comma_is_decimal)
    size = number.value * (PER_UNIT["bp"] / PER_UNIT[number.unit or unit])
    if abs(size) > 10_000:
        raise CurveError(f"{shown(cell)} is more than the limit of 10,000 basis points")
    return size


def decimal_mark(cells: Any) -> str:
    """The decimal mark that a column's spellings agree on, if they show one."""
    numbers = [number for cell in cells if type(cell) is str and (number := parse_number(cell))]
    marks = {number.mark for number in numbers if not number.doubt} - {""}
    return marks.pop() if len(marks) == 1 else ""


def has_decimal_commas(cells: Any) -> bool:
    """For rates and prices, which never reach a thousand: several such as 3,855 settle it too."""
    texts = [cell for cell in cells if type(cell) is str]
    mark = decimal_mark(texts)
    return mark == "," or (not mark and sum("," in text for text in texts) > 1)


def read_amount(cell: Plain, mark: str = "") -> float:
    """A notional such as 25m or (10,000,000). `mark` is its column's decimal mark."""
    number = Number(cell) if type(cell) is float else None
    if type(cell) is str:
        number = parse_number(cell) or parse_number(CODE_IN_TEXT.sub("", cell, count=1))
        if number and number.suffix.upper() in CODES:
            number = number._replace(suffix="")
    if number is None or (number.suffix and number.suffix not in SIZES):
        raise unreadable(cell, "an amount such as 25000000, 25m or 1.5bn")
    value = number.value * SIZES.get(number.suffix, 1.0)
    if number.doubt:
        is_round = not number.suffix and number.mark == "," and round(value * 1000) % 100 == 0
        if not (mark or is_round or (number.suffix and number.mark == ".")):
            raise _in_doubt(cell)
        if (mark and mark != number.mark) or (is_round and not mark):
            value = round(value * 1000, 6)
    if abs(value) > 1e18:
        raise CurveError(f"{shown(cell)} is too large to be a notional")
    return value


def thirty_seconds(cell: Plain) -> float | None:
    """A cash bond's price such as 99-16+, in which a third digit counts eighths of a 32nd."""
    match = _THIRTY_SECONDS.fullmatch(plain_text(cell)) if isinstance(cell, str) else None
    if not match:
        return None
    points, ticks, rest = match.groups("")
    if int(ticks) >= 32:
        raise CurveError(f"'{cell}' has {ticks} thirty-seconds; there can be at most 31")
    rest = rest.strip()
    if rest[:1] in (".", ","):
        part = float(f"0.{rest[1:]}")
    else:
        part = int(rest[0]) / int(rest[2]) if len(rest) == 3 else 0.5 if rest == "+" else int(rest or 0) / 8
    return int(points) + (int(ticks) + part) / 32
