"""From a pair's quotes to the curve that discounts its other currency under USD collateral."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from curvecore.basics.errors import CurveError, located
from curvecore.basics.notes import WARNING, Note
from curvecore.curves.bootstrap.calibration import CurveDefinition, shared_calibration
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.curves.prices import rates_from
from curvecore.curves.spot import spot_curve
from curvecore.curves.tuning import tuned
from curvecore.instruments.fixings import NO_FIXINGS, FixingHistory
from curvecore.instruments.pairs import Pair
from curvecore.interpolation.methods import Method
from curvecore.reading.data.curve_data import CurveData
from curvecore.reading.data.fixings import read_fx_fixings
from curvecore.reading.layout.grid import Grid
from curvecore.reading.options import CONVENTION_OPTIONS
from curvecore.reading.parents import market_of_quotes, parents_of_pair
from curvecore.reading.quotes.fx.fixed import check_not_fixed
from curvecore.reading.quotes.fx.possible import check_indices, check_points, check_spot
from curvecore.reading.quotes.fx.table import FxTable, read_fx_quotes
from curvecore.reading.quotes.sections import Request

_OF_PAIRS = (
    *("calendar", "fixing_calendar", "spot_lag", "payment_lag", "fixing_lag"),
    *("frequency", "roll", "end_of_month", "stub"),
)


def _with_options(pair: Pair, table: FxTable, options: dict[str, Any], own: Curve | None) -> Pair:
    for key in options.keys() & {*CONVENTION_OPTIONS, "volatility", "history"} - {*_OF_PAIRS}:
        why = "which is quoted in points" if key == "history" else "whose legs follow their own curves"
        raise CurveError(f"{key} does not apply to {pair.name}, {why}")
    stated = {options.get("resets"), table.resets} - {None}
    if len(stated) > 1:
        raise CurveError("resets is not as the table of quotes has it; keep one")
    # With their frequency given, basis swaps need no terms of ours.
    index = pair.basis_index or (own.convention.name if own and "frequency" in options else "")
    return pair.changed(resets=stated.pop() if stated else pair.resets, basis_index=index)


def _unusual_legs(pair: Pair, dollars: Curve, own: Curve | None) -> Iterator[Note]:
    for curve, usual in ((dollars, "USD-SOFR"), (own, pair.basis_index)):
        if curve and curve.convention.index != usual:
            yield Note(
                WARNING,
                f"{pair.name} basis swaps are usually on {usual}, and these are on {curve.convention.name}",
            )


def build_pair(
    grid: Grid, method: Method, request: Request, options: dict[str, Any], data: CurveData
) -> Market:
    table = read_fx_quotes(grid, request, options.get("spot"), options.get("points"))
    assert isinstance(request.convention, Pair)
    with located("options"):
        dollars, own = parents_of_pair(options, request.convention, table.today)
        pair = _with_options(request.convention, table, options, own)
        with located("fixings"):
            fixings = read_fx_fixings(data.fixings.entries, pair) if data.fixings else NO_FIXINGS
        turns = data.turns_on(pair, table.today)
    check_indices(table.indices, dollars, own)
    doubts = list(check_spot(table.spot, pair, fixings, table.today))

    name, spot = options.get("name", pair.name), spot_curve(pair, table.today, table.spot)
    history = FixingHistory(convention=pair, today=table.today, fixings=fixings)
    definition = CurveDefinition(
        quotes=table.quotes, market=market_of_quotes(name, history, dollars, own, spot)
    )
    calibration = shared_calibration(definition, method, data.meeting_days)
    instruments, values = calibration.instruments, table.values[calibration.order]
    doubts += check_points(instruments, values, table.spot, dollars, own, is_stated="points" in options)
    if own and table.swaps:
        typed = [each.position for each in table.swaps]
        ends = instruments.end[calibration.order.argsort()[typed]]
        doubts += dict.fromkeys(check_not_fixed(table.swaps, table.values[typed], ends, own))
    doubts += _unusual_legs(pair, dollars, own) if "xccy" in instruments.members else ()
    curve = Curve(
        name=name,
        calibration=calibration,
        rates=rates_from(instruments, values),
        discount=dollars,
        basis_to=own,
        spot=spot,
        turns=turns,
        notes=(*table.notes, *doubts, *data.notes),
    )
    return Market.of(tuned(curve))
