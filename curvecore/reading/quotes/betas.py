"""A Svensson or Nelson–Siegel curve from its βs and τs, as the Fed and the ECB publish them."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError, located, squash
from curvecore.basics.notes import Note
from curvecore.interpolation.methods import Method
from curvecore.interpolation.svensson import USUAL_TAUS, Svensson
from curvecore.reading.account import Account
from curvecore.reading.cells.days import day_order, looks_like_day, read_day
from curvecore.reading.cells.values import PER_UNIT, Plain, is_gap, read_number, shown
from curvecore.reading.layout.grid import TITLE_ROWS, Grid
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.headers import header_of, time_unit
from curvecore.reading.publishers import IN_PERCENT, OF_BETAS, Publisher
from curvecore.reading.quotes.beta_compounding import BETAS_COMPOUND, beta_compounding
from curvecore.reading.quotes.parameter_names import has_betas, parameter, unit_beside
from curvecore.reading.quotes.points import COMPOUNDINGS
from curvecore.reading.quotes.published import USUAL_TERMS, Published, chosen_day, published, stated_day
from curvecore.reading.quotes.sections import Request
from curvecore.reading.units import LARGEST_RATE, Units, decide

_VALUE_HEADERS = ("obsvalue", "value")
_UNDATED_ROW = 0
_KNOWN = ("beta0", "beta1", "beta2", "beta3", "tau1", "tau2")
# The Fed's tau2 for a curve with one hump.
_NO_HUMP = -999.99
# Rates that reach between these could be decimals, or else a low market's in percent.
_DOUBTFUL = (0.08, 1.0)
_PUBLISHERS_UNITS = Units("percent", "the publisher's names")


class _Entry(NamedTuple):
    day: Plain
    name: str
    cell: Plain
    place: str
    label: Plain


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
        names = {i: name for i, cell in enumerate(headers) if (name := parameter(cell))}
        if len(set(names.values())) > 2:
            body = grid.after(top)
            others = (i for i in range(len(headers)) if i not in names)
            days = body.column(next((i for i in others if any(map(looks_like_day, body.column(i)))), None))
            return [
                _Entry(days[row], name, body.rows[row][i], body.place(row), headers[i])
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
                    parameter(label),
                    body.rows[row][value],
                    body.place(row),
                    label,
                )
                for row in _wanted(body, headers, options)
                if (label := next(filter(parameter, body.rows[row]), None))
            ]
    return []


def _is_same(one: Plain, other: Plain) -> bool:
    """CURVE_INFO shows a τ that is held twice, and the two may differ in the last digit."""
    return math.isclose(one, other) if type(one) is float and type(other) is float else one == other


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
            if not _is_same(first.cell, entry.cell):
                raise CurveError(f"{first.place} and {entry.place} both give {entry.name}; keep one curve")
    if not is_dated:
        return by_day.get(_UNDATED_ROW, {}), request.day
    day = chosen_day(list(by_day), request, notes)
    return by_day[day], day


def _settle_second_hump(values: dict[str, float], given: dict[str, _Entry], method: Method) -> None:
    """Without it the curve is quite another, so it is taken as none only where that is said."""
    tau2 = values.get("tau2", 0.0)
    if "beta3" not in values and tau2 > 0:
        raise CurveError("the parameters have tau2 but lack beta3")
    if "beta3" not in values and tau2 != _NO_HUMP and method.name == "svensson":
        raise CurveError(
            "the parameters lack beta3 and tau2, the second hump; add them or, if the curve has only one, "
            "give the method nelson_siegel"
        )
    if not values.setdefault("beta3", 0.0):
        values["tau2"] = tau2 if tau2 > 0 else USUAL_TAUS[1]
    elif method.name == "nelson_siegel":
        raise CurveError(f"{given['beta3'].place}: beta3 is a second hump; give the method svensson")
    elif "tau2" not in values:
        raise CurveError("the parameters have beta3 but lack tau2")


def _years(tau: float, entry: _Entry | None) -> float:
    unit = time_unit(unit_beside(entry.label)) if entry else None
    return tau / {"M": 12, "D": 365}.get(unit or "", 1)


def _publisher(grid: Grid, options: TableOptions) -> Publisher | None:
    for top, headers in enumerate(grid.rows[:TITLE_ROWS]):
        for each in OF_BETAS:
            # A row for each parameter names its series among its cells.
            listed = (row for row in grid.rows[top + 1 :] if any(map(parameter, row)))
            if each.wrote(headers, options, series=(" ".join(map(str, row)) for row in listed)):
                return each
    return None


def _units(size: float, is_published: bool, betas: list[_Entry], option: str | None) -> Units:
    """`size` is the largest of the rates that the βs give, as they stand."""
    headers = [header_of(unit_beside(each.label))._replace(text=shown(each.label)) for each in betas]
    if len({header.unit for header in headers} - {None}) > 1:
        raise CurveError("the betas are headed with different units; give them all in one")
    header = next((each for each in headers if each.unit), headers[0])
    if not (option or header.unit):
        if size > _DOUBTFUL[0] and is_published:
            return _PUBLISHERS_UNITS
        if _DOUBTFUL[0] < size < _DOUBTFUL[1]:
            raise CurveError(
                f"the parameters give rates as large as {size:.3g}, which could be percent or a decimal; "
                "give the option units=percent or units=decimal"
            )
    return decide(np.array([size]), header, option, lambda _: betas[0].place)


def read_betas(grid: Grid, method: Method, request: Request, has_compounding: bool) -> Published | None:
    """`has_compounding` says that the option was given."""
    options, notes = request.options, list[Note]()
    wants_yields = any(map(parameter, options.ignore)) or any(
        squash(each.column) == "series" for each in options.filters()
    )
    if wants_yields or not has_betas(grid):
        return None
    entries = _across(grid, options) or _listed(grid, options) or _across(grid.turned(), options)
    if all(each.day is None for each in entries) and (stated := stated_day(grid)):
        entries = [each._replace(day=stated) for each in entries]
    given, day = _one_day(entries, request, notes)
    for entry in (each for name, each in given.items() if name not in _KNOWN):
        why = "may be a tau or its inverse" if entry.name.startswith("lambda") else "is not a parameter"
        raise CurveError(f"{entry.place}: {entry.label} {why}; name them BETA0 to BETA3, TAU1 and TAU2")
    if missing := [name for name in ("beta0", "beta1", "beta2", "tau1") if name not in given]:
        raise CurveError(f"the parameters lack {', '.join(missing)}; name them BETA0 to BETA3, TAU1 and TAU2")
    if method.options:
        raise CurveError("options: the table gives the taus; remove the options tau1 and tau2")
    numbers = {}
    for name, entry in given.items():
        with located(f"{entry.place}, {name}"):
            numbers[name] = read_number(entry.cell, "a number")
    values = {name: number.value for name, number in numbers.items()}
    _settle_second_hump(values, given, method)
    taus = {name: _years(values[name], given.get(name)) for name in method.settings}
    with located(given["tau1"].place):
        method = method.changed(**taus)

    names = [f"beta{i}" for i in range(2 + len(taus))]
    times = np.linspace(0.25, 30, 120)
    sampler = Svensson(times, tuple(taus.values())).at(times)

    def size(betas: Array) -> float:
        return float(np.abs(sampler.y(np.append(betas, [0.0] * len(taus))) / times).max())

    betas = np.array([values[name] for name in names])
    suffixes = [numbers[name].unit if name in numbers else "decimal" for name in names]
    used, publisher = Units("as marked", "each rate's suffix"), _publisher(grid, options)
    if any(beta and not suffix for beta, suffix in zip(betas, suffixes, strict=True)):
        entries = [given[name] for name in names if name in given]
        used = _units(size(betas), publisher is not None, entries, options.units)
    if publisher:
        account = Account()
        publisher.acknowledge(
            account, [IN_PERCENT] * (used == _PUBLISHERS_UNITS and size(betas) < _DOUBTFUL[1])
        )
        notes += account.notes()
    betas /= [PER_UNIT.get(suffix or used.name, 1.0) for suffix in suffixes]
    if size(betas) > LARGEST_RATE:
        raise CurveError("the parameters give rates beyond ±200%; check them and their units")
    if months := beta_compounding(grid, request, has_compounding):
        if size(betas) * months / 12 >= 1:
            raise CurveError("the parameters give rates too large to compound; check them and their units")
        method = replace(method, period=months / 12)
        notes.append(Note(BETAS_COMPOUND, COMPOUNDINGS[months]))
    return published(method, betas, USUAL_TERMS, request._replace(day=day), str(used), notes)
