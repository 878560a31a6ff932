"""A curve that is given by its publisher's parameters: the Fed's and the ECB's βs and τs, or EIOPA's Qb."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError, located, some_of, squash
from curvecore.basics.notes import LEFT_OUT, WARNING, Note
from curvecore.dates.serials import iso
from curvecore.instruments.convention import Convention
from curvecore.instruments.deals import Quote
from curvecore.interpolation.kernels import SmithWilson
from curvecore.interpolation.methods import AUTO, Method
from curvecore.interpolation.scheme import Scheme
from curvecore.interpolation.svensson import USUAL_TAUS, Svensson
from curvecore.reading.cells.days import day_order, looks_like_day, read_day
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.cells.values import PER_UNIT, Plain, is_gap, read_number, read_plain_number, shown
from curvecore.reading.layout.grid import TITLE_ROWS, Grid
from curvecore.reading.layout.histories import choose_day
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.options import METHOD_OPTIONS
from curvecore.reading.quotes.sections import Request
from curvecore.reading.quotes.table import UNDATED, quotes_at
from curvecore.reading.units import LARGEST_DECIMAL, LARGEST_RATE

_NAME = re.compile(r"(?:.*[^a-z])?(beta|β|tau|τ)[ _]?([0-4]?)\)?")
_VALUE_HEADERS = ("obsvalue", "value")
# Risk is shown on the convention's own instruments at these terms.
_TERMS = ("3M", "6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "15Y", "20Y", "30Y")
_UNDATED_ROW = 0


class Published(NamedTuple):
    """`weights` are the βs as decimals, or the Qb. The rest of the parameters are in `method`."""

    method: Method
    convention: Convention
    weights: Array
    quotes: tuple[Quote, ...]
    today: float
    units: str
    notes: tuple[Note, ...]

    def nodes_on(self, scheme: Scheme) -> Array:
        if isinstance(scheme, SmithWilson):
            scheme.check(nodes := scheme.nodes_of(self.weights))
            return nodes
        return np.append(self.weights, np.zeros(len(self.weights) - 2))


def read_parameters(grid: Grid, method: Method, request: Request) -> Published | None:
    """None if the table holds quotes, or the options ask for the yields beside the parameters."""
    if method.name == "smith_wilson":
        found = _smith_wilson(grid, method, request)
    else:
        found = _svensson(grid, method, request) if "tau1" in method.settings else None
    if found and (method.robust or "lam" in dict(method.options)):
        raise CurveError("options: lam and robust are for a fit to quotes, and these are parameters")
    return found


def _published(
    method: Method, weights: Array, terms: Sequence[Plain], request: Request, units: str, notes: list[Note]
) -> Published:
    convention, today = request.convention, request.day or request.today
    if convention.own_kind == "bond":
        convention = convention.changed(quoted_as="zero")
    quotes = quotes_at(terms, request._replace(convention=convention, day=today), "parameters")
    given = Note("Parameters", "as given; the quotes are the curve's own rates")
    return Published(
        method=method,
        convention=convention,
        weights=weights,
        quotes=quotes,
        today=today,
        units=units,
        notes=(given, *notes, *([] if request.day else [UNDATED])),
    )


@lru_cache(maxsize=4096)
def _parameter(cell: Plain) -> str:
    """beta0 for BETA0, β0, or the ECB's long name that ends in it. Blank for any other cell."""
    match = _NAME.fullmatch(cell.lower()) if type(cell) is str else None
    if match is None:
        return ""
    letter, digit = match.groups()
    return f"tau{digit or 1}" if letter[0] in "tτ" else f"beta{digit}" if digit else ""


class _Entry(NamedTuple):
    day: Plain
    name: str
    cell: Plain
    place: str


def _wanted(grid: Grid, headers: Sequence[Plain], options: TableOptions) -> list[int]:
    """The rows that the option `where` keeps."""
    rows, names = list(range(len(grid.rows))), [squash(shown(cell)) for cell in headers]
    for each in options.filters():
        if squash(each.column) not in names:
            raise CurveError(f"options: where: the parameters have no column {each.column}")
        rows = [row for row in rows if each.keeps(grid.rows[row][names.index(squash(each.column))])]
    return rows


def _across(grid: Grid, options: TableOptions) -> list[_Entry]:
    """From a row of names, with a row for each date below it."""
    for top, headers in enumerate(grid.rows[:TITLE_ROWS]):
        names = {i: name for i, cell in enumerate(headers) if (name := _parameter(cell))}
        if len(set(names.values())) > 2:
            body = grid.after(top)
            others = (i for i in range(len(headers)) if i not in names)
            days = body.column(next((i for i in others if any(map(looks_like_day, body.column(i)))), None))
            return [
                _Entry(days[row], name, body.rows[row][i], body.place(row))
                for row in _wanted(body, headers, options)
                for i, name in names.items()
            ]
    return []


def _listed(grid: Grid, options: TableOptions) -> list[_Entry]:
    """From a row for each parameter and date, as the ECB's data service gives them."""
    for top, headers in enumerate(grid.rows[:TITLE_ROWS]):
        names = [squash(shown(cell)) for cell in headers]
        value = next((names.index(name) for name in _VALUE_HEADERS if name in names), None)
        date = next((names.index(name) for name in ("timeperiod", "date") if name in names), None)
        if value is not None:
            body = grid.after(top)
            return [
                _Entry(
                    None if date is None else body.rows[row][date],
                    name,
                    body.rows[row][value],
                    body.place(row),
                )
                for row in _wanted(body, headers, options)
                if (name := next(filter(None, map(_parameter, body.rows[row])), ""))
            ]
    return []


def _one_day(
    entries: list[_Entry], request: Request, notes: list[Note]
) -> tuple[dict[str, _Entry], float | None]:
    order = request.options.date_order or day_order(each.day for each in entries)
    by_day: dict[int, dict[str, _Entry]] = {}
    is_dated = any(each.day is not None for each in entries)
    for entry in entries:
        if not is_gap(entry.cell) and (
            not is_dated or re.search("[0-9]", shown(entry.day) + shown(entry.cell))
        ):
            with located(entry.place):
                day = read_day(entry.day, order) if is_dated else _UNDATED_ROW
            first = by_day.setdefault(day, {}).setdefault(entry.name, entry)
            if first.cell != entry.cell:
                raise CurveError(f"{first.place} and {entry.place} both give {entry.name}; keep one curve")
    if not is_dated:
        return by_day.get(_UNDATED_ROW, {}), request.day
    day = choose_day(list(by_day), request.day)
    if len(by_day) > 1:
        notes.append(Note(LEFT_OUT, f"the parameters of {len(by_day) - 1} dates other than {iso(day)}"))
    if request.day is None:
        notes.append(Note(WARNING, f"no date was given, so the table's latest, {iso(day)}, is used"))
    return by_day[day], day


def _svensson(grid: Grid, method: Method, request: Request) -> Published | None:
    options, notes = request.options, list[Note]()
    wants_yields = any(map(_parameter, options.ignore)) or any(
        squash(each.column) == "series" for each in options.filters()
    )
    texts = {cell for row in grid.rows for cell in row if type(cell) is str}
    if wants_yields or not {"beta1", "beta2"} <= set(map(_parameter, texts)):
        return None
    entries = _across(grid, options) or _listed(grid, options) or _across(grid.turned(), options)
    given, day = _one_day(entries, request, notes)
    if missing := [name for name in ("beta0", "beta1", "beta2", "tau1") if name not in given]:
        raise CurveError(f"the parameters lack {', '.join(missing)}; name them BETA0 to BETA3, TAU1 and TAU2")
    if method.options:
        raise CurveError("options: the table gives the taus; remove the options tau1 and tau2")
    numbers = {}
    for name, entry in given.items():
        with located(f"{entry.place}, {name}"):
            numbers[name] = read_number(entry.cell, "a number")
    values = {name: number.value for name, number in numbers.items()}
    # The Fed marks a curve with one hump by a tau2 of −999.99.
    if not values.setdefault("beta3", 0.0):
        if values.get("tau2", 0) > 0 and "beta3" not in given:
            raise CurveError("the parameters have tau2 but lack beta3")
        values["tau2"] = values["tau2"] if values.get("tau2", 0) > 0 else USUAL_TAUS[1]
    elif method.name == "nelson_siegel":
        raise CurveError(f"{given['beta3'].place}: beta3 is a second hump; give the method svensson")
    elif "tau2" not in given:
        raise CurveError("the parameters have beta3 but lack tau2")
    taus = {name: values[name] for name in method.settings}
    with located(given["tau1"].place):
        method = method.changed(**taus)

    names = [f"beta{i}" for i in range(2 + len(taus))]
    times = np.linspace(0.25, 30, 120)
    sampler = Svensson(times, tuple(taus.values())).at(times)

    def size(betas: Array) -> float:
        return float(np.abs(sampler.y(np.append(betas, [0.0] * len(taus))) / times).max())

    betas = np.array([values[name] for name in names])
    unit = options.units or ("percent" if size(betas) > LARGEST_DECIMAL else "decimal")
    betas /= [PER_UNIT[(name in numbers and numbers[name].unit) or unit] for name in names]
    if size(betas) > LARGEST_RATE:
        raise CurveError("the parameters give rates beyond ±200%; check them and their units")
    units = f"{unit}, from {'the units option' if options.units else 'the size of the rates'}"
    return _published(method, betas, _TERMS, request._replace(day=day), units, notes)


def _qb_columns(grid: Grid, options: TableOptions) -> tuple[int, dict[int, str]]:
    """The row of headers, and the name over each column of Qb. The times are in the column before it."""
    is_eiopas = False
    for top, row in enumerate(grid.rows[:TITLE_ROWS]):
        names = {i: options.renamed(cell, i) or cell for i, cell in enumerate(row) if i and type(cell) is str}
        below = grid.rows[top + 1] if top + 1 < len(grid.rows) else [None] * len(row)
        found = {
            i: re.sub(r"(?i)[ _]values$", "", name)
            for i, name in names.items()
            if bare_number(below[i]) is not None
            and (is_eiopas or squash(name) in ("q", "qb", "qbvalue") or _is_paired(name, row[i - 1]))
        }
        if found:
            return top, found
        is_eiopas |= any("parametersofthesmithwilson" in squash(str(cell)) for cell in row)
    return -1, {}


def _is_paired(name: str, before: Plain) -> bool:
    return squash(name).endswith("values") and squash(shown(before)) == squash(name)[:-6] + "maturities"


def _check_not_qb(grid: Grid) -> None:
    """Two columns that are cut from EIOPA's sheet have no header to tell them from rates in percent."""
    values = np.array([row[-1] for row in grid.rows if type(row[-1]) is float])
    texts = [cell for row in grid.rows for cell in row if type(cell) is str]
    flips = np.abs(np.diff(values))[values[1:] * values[:-1] < 0]
    if all(len(text) <= 3 and text.isalpha() for text in texts) and len(flips) > 2 and flips.max() > 0.05:
        raise CurveError("these look like EIOPA's Qb and not like rates; head their column Qb, or else Rate")


def _smith_wilson(grid: Grid, method: Method, request: Request) -> Published | None:
    top, columns = _qb_columns(grid, request.options)
    if not columns:
        _check_not_qb(grid)
        return None
    every = list(columns.values())
    for each in request.options.filters():
        columns = {i: name for i, name in columns.items() if each.keeps(name)}
    if len(columns) != 1:
        raise CurveError(
            f"the table holds the curves {some_of(every)}; choose one with the option where=Series:{every[0]}"
        )
    (column,), body, settings, pairs = columns, grid.after(top), dict(method.options), []
    for row, cells in enumerate(body.rows):
        label = next(
            (squash(cell) for cell in cells[:column] if type(cell) is str and bare_number(cell) is None), ""
        )
        with located(body.place(row)):
            if label in ("ufr", "alpha"):
                stated = METHOD_OPTIONS[label](cells[column])
                if settings.setdefault(label, stated) == AUTO or not np.isclose(settings[label], stated):
                    raise CurveError(f"{label} is not as the options have it; keep one")
            elif label not in ("couponfreq", "llp", "convergence", "cra", "va") and not all(
                map(is_gap, cells[column - 1 : column + 1])
            ):
                pairs.append([read_plain_number(cell) for cell in cells[column - 1 : column + 1]])
    if "ufr" not in settings or settings.get("alpha", AUTO) == AUTO:
        raise CurveError(
            "options: Qb holds only for the ufr and alpha that were published with it; give both"
        )
    limits.check(len(pairs), limits.QUOTES, "values of Qb", "select one curve")
    times, weights = np.array(pairs).reshape(-1, 2).T
    if not len(times) or np.diff(times, prepend=0).min() < 0.01 or times[-1] > limits.YEARS:
        raise CurveError(f"the column before Qb must hold years that rise, up to {limits.YEARS}")
    method = replace(method.changed(**settings), knots=tuple(times.tolist()))
    return _published(method, weights, [f"{time:.10g}Y" for time in times], request, "none, for Qb", [])
