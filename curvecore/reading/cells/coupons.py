"""How a floating leg observes and compounds its rate, as systems write it."""

from __future__ import annotations

import re

from curvecore.basics.errors import CurveError, squash
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.terms import parse_inclusion, read_lag
from curvecore.reading.cells.values import Plain, parse_flag, shown, unreadable

_METHODS = {
    **dict.fromkeys(("flat", "isdaflat"), "flat"),
    **dict.fromkeys(("straight", "isdastraight", "spreadinclusive", "inclusive"), "straight"),
    **dict.fromkeys(("spreadexclusive", "exclusive", "excludingspread", "excludespread"), "spread exclusive"),
}
# These say no more than that an overnight leg compounds, or that a term rate does not.
_USUAL = re.compile(r"(ois|daily|comp|simple|overnight|inarrears|arrears|business|yes|y|true|1)*")


def read_lookback(cell: Plain) -> int:
    """Or a lockout."""
    return 0 if is_nil(cell) else read_lag(cell)


def read_shift(cell: Plain) -> int | bool | None:
    """TRUE, or else the days of the shift, as some systems give it. The number 1 may be either."""
    if is_nil(cell):
        return None
    return True if bare_number(cell) is None and parse_flag(cell) else read_lag(cell)


def is_negated(cell: Plain) -> bool:
    return re.match(r"(?i)(no|not|non|without)(\b|(?=av|look|lock|comp))", shown(cell)) is not None


def names_average(cell: Plain) -> bool:
    is_named = re.search(r"(?i)av(era)?g|weighted|arithmetic|daily.?simple", shown(cell)) is not None
    return is_named and not is_negated(cell)


def read_averaging(cell: Plain) -> bool | None:
    text = shown(cell).lower()
    if re.search("unweighted|geometric", text) or ("compound" in text and names_average(cell)):
        raise CurveError(f"'{shown(cell)}' is not an average weighted by days; write TRUE for that, or FALSE")
    if names_average(cell) or parse_flag(cell) or "simple" in text:
        return True
    if not (is_nil(cell) or is_negated(cell) or "comp" in text):
        raise unreadable(cell, "TRUE or FALSE")
    return None


def parse_method(cell: Plain) -> str | None:
    """How a leg compounds; blank if the cell says nothing new, and None if it is not understood."""
    word = re.sub("compound(ed|ing)?", "", squash(shown(cell)))
    is_usual = is_nil(cell) or is_negated(cell) or _USUAL.fullmatch(word)
    return _METHODS.get(word) or ("" if is_usual else None)


def read_inclusion(cell: Plain) -> bool:
    if (is_included := parse_inclusion(cell)) is None:
        raise unreadable(cell, "TRUE or FALSE")
    return is_included


def says_interpolated(cell: Plain) -> bool:
    return (
        cell is True
        or re.fullmatch(r"(linear(ly)?)?(interp[a-z]*)?|y(es)?|true", squash(shown(cell)) or "-") is not None
    )


def parse_timing(cell: Plain) -> bool | None:
    """Whether a rate is set in arrears."""
    text = shown(cell).lower()
    if "arrear" in text or text.endswith("end"):
        return True
    return False if "advance" in text or text.endswith(("start", "begin")) else None
