"""Calls as data. A handle among the arguments is a token, such as `<made 3>`, for the call that makes it."""

import datetime as dt
import json
import re

from addin import CellError, call

TOKEN = re.compile(r"<made (\d+)>")
_TYPES = {"date": dt.date, "datetime": dt.datetime, "time": dt.time}
_SHOWN_ROWS = 14


def _plain(cell):
    if isinstance(cell, CellError):
        return {"error": cell.code}
    if type(cell) in _TYPES.values():
        return {type(cell).__name__: cell.isoformat()}
    raise TypeError(f"no cell holds a {type(cell).__name__}")


def _revived(fields):
    ((kind, text),) = fields.items()
    return CellError(text) if kind == "error" else _TYPES[kind].fromisoformat(text)


def as_json(value):
    return json.dumps(value, separators=(",", ":"), default=_plain)


class Recipes:
    """The calls behind the tokens. Calling it, as `call` is called, gives a token in place of a handle."""

    def __init__(self):
        self.numbers = {}

    def __call__(self, function, *args):
        number = self.numbers.setdefault(as_json([function, *args]), len(self.numbers))
        return f"<made {number}>"

    @property
    def calls(self):
        return [json.loads(text) for text in self.numbers]


class Refused(Exception):
    pass


def answer(function, *args):
    result = call(function, *args)
    if isinstance(result, CellError):
        raise Refused(result.reason)
    return result


class Handles:
    """Makes the handles that tokens stand for, once each."""

    def __init__(self, recipes):
        self._recipes, self._made = recipes, {}

    def filled(self, stored):
        """A stored call, ready to be made. If a handle that it needs is refused, so is it."""
        text = TOKEN.sub(lambda token: json.dumps(self._handle(int(token[1])))[1:-1], json.dumps(stored))
        return json.loads(text, object_hook=_revived)

    def _handle(self, number):
        if number not in self._made:
            self._made[number] = answer(*self.filled(self._recipes[number]))
        return self._made[number]


def _cell_text(cell):
    if isinstance(cell, dict):
        return " ".join(map(str, cell.values()))
    return "" if cell is None else f"{cell:.12g}" if isinstance(cell, float) else str(cell)


def table_lines(rows, most=_SHOWN_ROWS):
    lines = [" | ".join(map(_cell_text, row if isinstance(row, list) else [row])) for row in rows[:most]]
    return lines + [f"and {len(rows) - most} more rows"] * (len(rows) > most)


def readable(stored, recipes):
    """A call with its tables, and then the calls that it needs. Only its own and its trades' are in full."""
    lines, waiting, seen = [], [("", stored)], set()
    for label, (function, *args) in waiting:
        is_own = not label or function == "CURVE_BOOK"
        listed = [f"[{len(arg)} rows]" if isinstance(arg, list) else _cell_text(arg) for arg in args]
        lines.append(f"  {label}{function}({', '.join(listed).rstrip(', ')})")
        for table in (arg for arg in args if is_own and isinstance(arg, list)):
            lines += [f"      {line}" for line in table_lines(table)]
        for number in map(int, TOKEN.findall(json.dumps(args)) if is_own else ()):
            if number not in seen:
                seen.add(number)
                waiting.append((f"<made {number}> = ", recipes[number]))
    return "\n".join(lines)
