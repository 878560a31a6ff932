"""From what a user typed to a solved market."""

from __future__ import annotations

import datetime as dt
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from curvecore.basics.cells import Tabular
from curvecore.basics.errors import CurveError, located
from curvecore.basics.notes import Note
from curvecore.curves.bootstrap.calibration import CurveDefinition, shared_calibration
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.curves.prices import rates_from
from curvecore.curves.tuning import tuned
from curvecore.dates import serials
from curvecore.dates.daycounts import ICMA
from curvecore.instruments.convention import Convention
from curvecore.instruments.conventions import CONVENTIONS, DEFAULT_CONVENTION
from curvecore.instruments.fixings import FixingHistory, Fixings
from curvecore.instruments.pairs import Pair
from curvecore.interpolation.methods import AUTO, DEFAULT_METHOD, METHODS, Method
from curvecore.reading.cells.days import read_day
from curvecore.reading.cells.fx import known_pair, pair_named
from curvecore.reading.cells.values import Plain, read_text
from curvecore.reading.data.curve_data import CurveData
from curvecore.reading.data.dated import DatedTable
from curvecore.reading.filling import filled_from
from curvecore.reading.layout.grid import Grid
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.options import CONVENTION_OPTIONS, METHOD_OPTIONS, PAIR_OPTIONS
from curvecore.reading.pair_building import build_pair
from curvecore.reading.parents import market_of_quotes, parents_of
from curvecore.reading.quotes.parameters import read_parameters
from curvecore.reading.quotes.published import Published
from curvecore.reading.quotes.sections import Request
from curvecore.reading.quotes.table import convention_of_tickers, read_quotes

_DATED_ONLY = (
    "calendar",
    "fixing_calendar",
    "spot_lag",
    "payment_lag",
    "fixing_lag",
    "roll",
    "end_of_month",
    "ex_dividend",
    "holidays",
)


def current_day() -> int:
    return serials.serial(dt.date.today())


def method_name(cell: Plain) -> str:
    with located("method"):
        return (
            DEFAULT_METHOD
            if cell is None
            else METHODS.name(read_text(cell, "a method such as monotone_convex"))
        )


def convention_name(cell: Plain) -> str:
    with located("convention"):
        if pair := pair_named(cell):
            return known_pair(pair).name
        return (
            DEFAULT_CONVENTION
            if cell is None
            else CONVENTIONS.name(read_text(cell, "a convention such as USD-SOFR"))
        )


# A method checks its options when it is made, which a tick need not do again.
_plain_method = cache(Method)


def _method(name: str, options: dict[str, Any]) -> Method:
    if not options:
        return _plain_method(name)
    settings = {key: options[key] for key in sorted(options) if key in METHOD_OPTIONS}
    if settings.get("lam", AUTO) != AUTO and name != "bspline":
        if len(settings["lam"]) > 1:
            raise CurveError("lam must be one number")
        if METHODS[name].form:
            settings["lam"] = settings["lam"][0]
    if "convergence" in settings and name == "smith_wilson" and settings.setdefault("alpha", AUTO) != AUTO:
        raise CurveError("convergence is for choosing alpha; give one or the other")
    return Method(
        name=name,
        options=tuple(settings.items()),
        left=options.get("left"),
        right=options.get("right"),
        robust=options.get("robust", False),
    )


def _convention(name: str, options: dict[str, Any], holidays: DatedTable | None) -> Convention:
    convention = CONVENTIONS[name]
    if not options:
        return convention
    fields = {key: value for key, value in options.items() if key in CONVENTION_OPTIONS}
    if holidays:
        fields["holidays"] = tuple(sorted(set(holidays.days)))
    if convention.is_textbook:
        for key in fields:
            if key in _DATED_ONLY or key.endswith("day_count"):
                raise CurveError(
                    f"{key} does not apply to {name}, which counts plain years; use a dated convention"
                )
    _check_promises(fields, convention)
    for both in ("frequency", "day_count"):
        if both in fields:
            value = fields.pop(both)
            fields = {f"fixed_{both}": value} | ({} if value == ICMA else {f"float_{both}": value}) | fields
    if "end_of_month" in fields:
        fields["cash_end_of_month"] = False
    if convention.basis_frequency and "float_frequency" in fields:
        fields["basis_frequency"] = fields["float_frequency"]
    if "fixed_day_count" in fields:
        fields["equal_coupons"] = False
    if fields.get("float_day_count") == ICMA:
        raise CurveError(f"{ICMA} is for fixed coupons; choose another float_day_count")
    return convention.changed(**fields)


def _check_promises(fields: dict[str, Any], convention: Convention) -> None:
    """Refuse an option that would leave the curve as it is, though its name promises a change."""
    name, style = convention.name, convention.style
    points = fields.get("quoted_as", convention.points)
    if convention.is_textbook and fields.pop("quoted_as", points) != convention.points:
        raise CurveError(
            "quoted_as is for a dated convention such as USD-SOFR; "
            f"in plain years, give the convention {points.upper()}"
        )
    if fields.get("fixing_lag") and style == "overnight":
        raise CurveError(f"on {name} a fixing_lag would be a lookback, which the quoted swaps do not have")
    if fields.get("ex_dividend") and style not in ("bond", "par_yield"):
        raise CurveError(f"ex_dividend is for bonds, and {name} is for swaps")
    if style in ("bond", "par_yield"):
        for key in ("fixing_lag", "fixing_calendar"):
            if fields.get(key):
                raise CurveError(f"{key} is for floating rates, and {name} has none")


def _check_compounding(convention: Convention) -> None:
    if convention.compounding and convention.points not in ("zero", "forward"):
        quotes = "discount factors" if convention.points else f"{convention.name} instruments"
        raise CurveError(
            f"options: compounding is for zero rates and forwards, and these quotes are {quotes}"
        )


def _check_fixings(fixings: Fixings, today: float, first_rate: float) -> None:
    """Percent below 0.2 cannot be told from decimals by size, but the curve's own short end can tell."""
    recent = [rate for _, rate in fixings.recent(today, 14)]
    if recent and abs(recent[-1]) >= max(30 * abs(first_rate), 0.009):
        raise CurveError(
            f"options: fixings: the latest is read as {recent[-1]:.3%}, "
            f"but the curve starts at {first_rate:.3%}; "
            "state the fixings' units, or write them with a % sign"
        )


def build(
    quotes: Tabular,
    method: Plain,
    convention: Plain,
    date: Plain,
    options: dict[str, Any],
    today: int | None = None,
) -> Market:
    """The new curve, with those that it is built on.

    `options` are from `read_options`, with objects in place of handles. `today` is the default date.
    """
    with located("date"):
        day = None if date is None else read_day(date, options.get("date_order"))
    grid = Grid.of(quotes)
    if convention is None:
        convention = convention_of_tickers(grid)
    method_key, convention_key = method_name(method), convention_name(convention)
    with located("options"):
        data = CurveData.among(options)
        chosen, rules = _method(method_key, options), _convention(convention_key, options, data.holidays)
    request = Request(
        convention=rules,
        convention_given=convention is not None,
        day=day,
        today=today or current_day(),
        options=TableOptions.among(options),
    )
    if isinstance(rules, Pair):
        _check_compounding(rules)
        return build_pair(grid, chosen, request, options, data)
    published = read_parameters(grid, chosen, request, options) if chosen.is_formula else None
    if published:
        chosen, rules = published.method, published.convention
    _check_compounding(rules)
    table = published or read_quotes(grid, request)
    with located("options"):
        if published and "history" in options:
            raise CurveError("history fills in missing quotes, and this curve is given by its parameters")
        for key in filter(options.__contains__, PAIR_OPTIONS):
            raise CurveError(f"{key} is for a currency pair, such as the convention EURUSD")
        with located("fixings"):
            fixings = data.fixings_of(rules, request.options.units)
        turns = data.turns_on(rules, table.today)
        discount, basis_to = parents_of(options, rules, table.today)

    name = options.get("name", rules.name)
    history = FixingHistory(convention=rules, today=table.today, fixings=fixings)
    definition = CurveDefinition(
        quotes=table.quotes,
        market=market_of_quotes(name, history, discount, basis_to),
        volatility=options.get("volatility", 0.0),
    )
    calibration = shared_calibration(definition, chosen, data.meeting_days)
    if isinstance(table, Published):
        rates = np.zeros(len(table.quotes))
    else:
        table.check_scale(calibration.order, rules)
        rates = rates_from(calibration.instruments, table.values[calibration.order])
    curve = Curve(
        name=name,
        calibration=calibration,
        rates=rates,
        discount=discount,
        basis_to=basis_to,
        turns=turns,
        notes=(Note("Units", str(table.units)), *table.notes, *data.notes),
    )
    if published:
        curve = replace(curve, nodes=published.nodes_on(curve.scheme)).requoted()
    if data.fixings and calibration.quotes[0].kind != "basis" and not data.fixings.unit_is_stated:
        _check_fixings(fixings, table.today, curve.rates[0])
    if "history" in options:
        with located("options: history"):
            curve = filled_from(options["history"], curve, request)
    solved = curve if published else tuned(curve)
    return Market.of(solved) if discount else Market(curves=(solved,))
