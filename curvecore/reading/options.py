"""Options, given as `key=value; key=value`, as a two-column range, or as keyword arguments."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from curvecore.basics.errors import Choices, CurveError, located, squash, words
from curvecore.dates.calendars import ROLLS, calendar_name
from curvecore.dates.daycounts import DAY_COUNTS
from curvecore.dates.schedules import STUBS
from curvecore.dates.tenors import parse_tenor
from curvecore.interpolation.methods import AUTO
from curvecore.interpolation.spline import EXTRAPOLATIONS
from curvecore.reading.cells.currencies import CODES, currency_named
from curvecore.reading.cells.days import DATE_ORDERS
from curvecore.reading.cells.fx import read_fx_rate
from curvecore.reading.cells.terms import read_compounding, read_frequency
from curvecore.reading.cells.values import (
    PER_UNIT,
    UNITS,
    Plain,
    clean,
    is_error,
    read_flag,
    read_number,
    read_plain_number,
    read_text,
    read_whole,
    shown,
    unreadable,
)
from curvecore.reading.layout.grid import Grid
from curvecore.reading.meaning.choices import TableOptions, read_names, read_pairs

_POINTS = words("kind of point", "zero", "discount", "forward", df="discount", discount_factor="discount")


def _rate(cell: Plain) -> float:
    number = read_number(cell)
    return number.value / PER_UNIT[number.unit or "decimal"]


def _volatility(cell: Plain) -> float:
    if not 0 <= (volatility := _rate(cell)) <= 0.1:
        raise unreadable(cell, "a normal volatility of at most 10% a year, such as 1% or 90bp")
    return volatility


def _numbers(cell: Plain) -> tuple[float, ...]:
    if type(cell) is not str or is_error(cell):
        return (read_plain_number(cell),)
    parts = re.split(r"[ ,|]+", cell.strip("[]() "))
    return tuple(map(_years, parts))


def _or_auto(reader: Callable[[Plain], Any]) -> Callable[[Plain], Any]:
    return lambda cell: AUTO if type(cell) is str and squash(cell) == AUTO else reader(cell)


def _years(cell: Plain) -> float:
    return tenor.years if type(cell) is str and (tenor := parse_tenor(cell)) else read_plain_number(cell)


def _ufr(cell: Plain) -> float:
    """EIOPA writes it in percent, with no sign."""
    number = read_number(cell)
    return number.value / PER_UNIT[number.unit or ("percent" if number.value >= 1 else "decimal")]


def _choice(choices: Choices[Any]) -> Callable[[Plain], str]:
    return lambda cell: choices.name(read_text(cell, f"one of {', '.join(choices)}"))


def _units(cell: Plain) -> str:
    return "percent" if cell == "%" else _choice(UNITS)(cell)


def _calendar(cell: Plain) -> str:
    return calendar_name(read_text(cell, "a calendar such as TARGET"))


def _lag(cell: Plain) -> int:
    return read_whole(cell, 0, 15)


def _currency(cell: Plain) -> str:
    code = currency_named(read_text(cell, "a currency such as USD"))
    if code not in CODES:
        raise unreadable(cell, "a currency such as USD")
    return code


def _name(cell: Plain) -> str:
    return shown(cell) if type(cell) is float else read_text(cell, "a name")


# These take text, or in Python a list or a dict.
_LISTS: dict[str, Callable[[Any], Any]] = {"columns": read_pairs, "ignore": read_names, "where": read_pairs}
READING_OPTIONS: dict[str, Callable[[Plain], Any]] = {
    "units": _units,
    "date_order": _choice(DATE_ORDERS),
    **_LISTS,
}
METHOD_OPTIONS: dict[str, Callable[[Plain], Any]] = {
    "positive": read_flag,
    "origin": read_flag,
    "floor": _rate,
    "lam": _or_auto(_numbers),
    "sigma": read_plain_number,
    "w": read_plain_number,
    "knots": _numbers,
    "left_slope": _rate,
    "right_slope": _rate,
    "tau1": _years,
    "tau2": _years,
    "ufr": _ufr,
    "alpha": _or_auto(_rate),
    "convergence": _years,
}
CONVENTION_OPTIONS: dict[str, Callable[[Plain], Any]] = {
    "calendar": _calendar,
    "fixing_calendar": _calendar,
    "spot_lag": _lag,
    "payment_lag": _lag,
    "fixing_lag": _lag,
    "frequency": read_frequency,
    "fixed_frequency": read_frequency,
    "float_frequency": read_frequency,
    "day_count": _choice(DAY_COUNTS),
    "fixed_day_count": _choice(DAY_COUNTS),
    "float_day_count": _choice(DAY_COUNTS),
    "roll": _choice(ROLLS),
    "end_of_month": read_flag,
    "stub": _choice(STUBS),
    "ex_dividend": _lag,
    "compounding": read_compounding,
    "quoted_as": _choice(_POINTS),
}
PAIR_OPTIONS: dict[str, Callable[[Plain], Any]] = {
    "spot": read_fx_rate,
    "resets": read_flag,
    "points": _choice(
        words("scale of points", "pips", "price", "outright", pip="pips", outrights="outright")
    ),
}

# Their values are curves or tables, which the caller supplies whole.
CURVE_OPTIONS = ("discount", "basis_to")
DATA_OPTIONS = ("fixings", "meetings", "turns", "holidays", "history")

_READERS = Choices[Callable[[Plain], Any] | None](
    "option",
    {
        **READING_OPTIONS,
        **METHOD_OPTIONS,
        **CONVENTION_OPTIONS,
        **PAIR_OPTIONS,
        "left": _choice(EXTRAPOLATIONS),
        "right": _choice(EXTRAPOLATIONS),
        "robust": read_flag,
        "name": _name,
        "volatility": _volatility,
        "currency": _currency,
        **dict.fromkeys((*CURVE_OPTIONS, *DATA_OPTIONS)),
    },
    {
        "lambda": "lam",
        "tau": "tau1",
        "vol": "volatility",
        "unit": "units",
        "eom": "end_of_month",
        "settlement_lag": "spot_lag",
        "settlement_days": "spot_lag",
        "pay_lag": "payment_lag",
        "resetting": "resets",
        "mtm": "resets",
        "ccy": "currency",
    },
)
MARKET_OPTIONS = ("currency",)
ALL_OPTIONS = tuple(key for key in _READERS if key not in MARKET_OPTIONS)


def _text_pairs(text: str) -> Iterable[tuple[Plain, Plain]]:
    for part in re.split(r"[;\n]|,(?=\s*[A-Za-z_ ]+=)", text):
        key, equals, value = (each.strip() for each in part.partition("="))
        if key and not value:
            raise CurveError(f"'{shown(part.strip())}' has no value; write options as key=value; key=value")
        if key or equals:
            yield key, value


def option_key(cell: Plain) -> str:
    return _READERS.name(read_text(cell, "the name of an option"))


def option_pairs(options: Any) -> Iterable[tuple[Plain, Any]]:
    """Each key and value as typed."""
    if options is None:
        return
    if isinstance(options, Mapping):
        yield from options.items()
        return
    grid = Grid.of(options)
    if (
        len(grid.rows) == 2
        and all(type(cell) is str and _READERS.knows(cell) for cell in grid.rows[0])
        and len(grid.rows[0]) > 1
    ):
        grid = grid.turned()
    for row in grid.rows:
        # A formula that joins blank options leaves only its semicolons.
        cells = [cell for cell in row if cell is not None and (type(cell) is not str or cell.strip("; "))]
        if all(
            type(cell) is str and re.search(r"=." if len(cells) > 1 else "=", cell) and not is_error(cell)
            for cell in cells
        ):
            yield from _text_pairs(";".join(map(str, cells)))
        elif len(row) == 1 or len(cells) > 2:
            raise unreadable(cells[-1], "key=value; key=value, or a range of keys beside values")
        elif [squash(shown(cell)) for cell in cells] not in (["option", "value"], ["key", "value"]):
            yield cells[0], cells[1] if len(cells) > 1 else None


def read_options(options: Any, allowed: Iterable[str] = ALL_OPTIONS) -> dict[str, Any]:
    """Each option under its proper key. A key beside a blank cell is not given."""
    found: dict[str, Any] = {}
    for cell, value in option_pairs(options):
        key = option_key(cell)
        if key not in allowed:
            if key in MARKET_OPTIONS:
                raise CurveError(f"{key} is an option of CURVE_MARKET")
            raise CurveError(f"{key} is an option of a curve; here the options are {', '.join(allowed)}")
        if value is None:
            continue
        if key in found:
            raise CurveError(f"{key} is given twice; keep one")
        reader = _READERS[key]
        with located(key):
            if key in ("lam", "knots") and isinstance(value, Iterable) and not isinstance(value, str):
                value = " ".join(map(str, value))
            found[key] = reader(value if key in _LISTS else clean(value)) if reader else value
    return found


def read_table_options(options: Any) -> TableOptions:
    """The options of a table that makes no curve."""
    with located("options"):
        return TableOptions.among(read_options(options, READING_OPTIONS))
