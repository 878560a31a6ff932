"""What is kept of a call: its refusal, or the figures that pin its meaning and the warnings that it gave."""

from collections import Counter
from contextlib import suppress
from functools import lru_cache
from unittest.mock import patch

from curvecore.reports import findings
from tests.release.corpus.calls import Refused, answer
from tests.release.sameness import is_number, without_words

CURVES = ("CURVE_BUILD", "CURVE_BUMP", "CURVE_SHIFT", "CURVE_ROLL")
BOOKS = ("CURVE_BOOK", "CURVE_SWAP")
MAKERS = (*CURVES, *BOOKS, "CURVE_DATA", "CURVE_MARKET")
# These may gain rows, and their words may change.
_LISTS = ("CURVE_INFO", "CURVE_CHECK", "CURVE_METHODS", "CURVE_CONVENTIONS", "CURVE_HELP")
_BETWEEN_NODES = [[0.3, 3.7, 17.0]]
_DATA_ROWS = 8


def _warnings(check):
    return [f"{where}: {finding}" for level, where, finding in check[1:] if level == "warning"]


@lru_cache(maxsize=64)
def _of_curve(handle):
    return _warnings(answer("CURVE_CHECK", handle))


def _of_trades(check, curve):
    """Less the curve's own, which would hide a book that went quiet."""
    own = _of_curve(curve) if isinstance(curve, str) else _warnings(answer("CURVE_CHECK", curve))
    return list((Counter(_warnings(check)) - Counter(own)).elements())


def _curve_figures(handle):
    """A market of several curves has none: it is pinned by what is asked of it."""
    try:
        headers, *nodes = answer("CURVE_NODES", handle)
        between = answer("CURVE_DF", handle, _BETWEEN_NODES)[0]
    except Refused as refusal:
        if "internal error" in str(refusal):
            raise
        return None
    time, factor = headers.index("Time"), headers.index("DF")
    return [
        ["Time", "DF"],
        *([node[time], node[factor]] for node in nodes),
        *map(list, zip(_BETWEEN_NODES[0], between, strict=True)),
    ]


def _data_figures(handle):
    """The first and last rows, and each column's count and mean."""
    _, *rows = answer("CURVE_READ", handle)
    numbers = [list(filter(is_number, column)) for column in zip(*rows, strict=True)]
    ends = rows if len(rows) <= 2 * _DATA_ROWS else [*rows[:_DATA_ROWS], *rows[-_DATA_ROWS:]]
    return [*ends, [len(each) for each in numbers], [sum(each) / max(len(each), 1) for each in numbers]]


def _accepted(function, args):
    result = answer(function, *args)
    if function in CURVES:
        return {
            "hash": without_words(result),
            "result": _curve_figures(result),
            "warnings": _of_curve(result),
        }
    if function == "CURVE_DATA":
        warnings = [text for item, text in answer("CURVE_INFO", result) if item == "Warning"]
        return {"hash": without_words(result), "result": _data_figures(result), "warnings": warnings}
    if function in MAKERS:
        return {"hash": without_words(result)}
    if function == "CURVE_PRICE":
        return {"result": result, "warnings": _checked(*args[:2])}
    if function == "CURVE_CHECK":
        has_trades = len(args) > 1 and args[1] is not None
        return {
            "result": result[:1],
            "warnings": _of_trades(result, args[0]) if has_trades else _warnings(result),
        }
    if function == "CURVE_READ":
        return {"result": [["Rows", "Columns"], [len(result), len(result[0])]]}
    return {"result": result[:1] if function in _LISTS else result}


def _checked(curve, trades):
    """Doubts about the hedge are left out: they follow from the priced book, and take most of the time."""
    try:
        with patch.object(findings, "hedge_findings", lambda *_: ()):
            return _of_trades(answer("CURVE_CHECK", curve, trades), curve)
    except Refused as refusal:
        if "internal error" in str(refusal):
            raise
        return [f"CURVE_CHECK is refused: {refusal}"]


def outcome(stored, handles):
    try:
        function, *args = handles.filled(stored)
        return {key: value for key, value in _accepted(function, args).items() if value not in (None, [])}
    except Refused as refusal:
        return {"refusal": str(refusal)}


def largest_notional(trades):
    """Of a handle or a table. Amounts are compared to a share of it."""
    with suppress(Refused, ValueError):
        headers, *rows = answer(
            "CURVE_READ", trades if isinstance(trades, str) else answer("CURVE_BOOK", trades)
        )
        sizes = [row[headers.index("Notional")] for row in rows]
        return max(map(abs, filter(is_number, sizes)))
    return None
