"""The moves of a market's quotes that a history gives."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.cells import Tabular
from curvecore.basics.errors import CurveError, located, some_of
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.reading.cells.days import looks_like_day
from curvecore.reading.cells.values import Plain, shown
from curvecore.reading.data.changes import Levels, read_levels, read_spots
from curvecore.reading.layout.grid import TITLE_ROWS, Grid
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.headers import header_of
from curvecore.reading.units import LARGEST_DECIMAL
from curvecore.reports.scenario_moves import spread_over
from curvecore.reports.targets import Target, named_target, target_of

_FAR, _WILD_DAY, _SMALLEST_BASIS = 0.06, 0.0025, 0.6


class PastMoves(NamedTuple):
    """A row of `moves` for each period, which ends on its entry of `days`.

    `series` has the rates, under the curves that their columns name.
    """

    days: Array
    moves: Array
    longest_gap: tuple[int, int]
    series: dict[tuple[Curve, ...], Levels]

    @property
    def curves(self) -> tuple[Curve, ...]:
        return tuple(curve for curves in self.series for curve in curves)

    @property
    def is_dated(self) -> bool:
        return all(each.is_dated for each in self.series.values())


def _rates_unit(level: float, values: Array) -> str | None:
    """Figures below 1 are percent if as decimals they are far from today's `level`, or jump every day."""
    size = np.abs(values).max()
    if size >= 1:
        return None
    is_wild = np.abs(values[-1] - level).min() > _FAR or np.diff(values, axis=0).std() > _WILD_DAY
    return "percent" if is_wild or size > LARGEST_DECIMAL else "decimal"


def _basis_unit(values: Array) -> str:
    if np.abs(values).max() < _SMALLEST_BASIS:
        raise CurveError(
            "a basis is in basis points, and these are too small for that; head it with (%) or (decimal)"
        )
    return "bp"


def _levels(grid: Grid, curve: Curve, options: TableOptions, fewest_terms: int) -> Levels:
    if curve.is_spot:
        return read_spots(grid, curve.convention, options)
    settle = _basis_unit if curve.spot else partial(_rates_unit, float(curve.y(np.array([5.0]))[0]) / 5)
    return read_levels(grid, options, fewest_terms=fewest_terms, settle=settle)


def _by_curve(history: Tabular, market: Market, options: TableOptions) -> dict[tuple[Curve, ...], Levels]:
    """In a mixed market, columns such as EUR 5Y or EURUSD are the histories of those curves."""
    grid = Grid.of(history)
    for top, typed in enumerate(grid.rows[:TITLE_ROWS]):
        if float in map(type, typed) or len(typed) - typed.count(None) < 2:
            continue
        headers = options.headers(typed)
        names = {
            i: options.renamed(cell, i) or cell
            for i, cell in enumerate(typed)
            if cell is not None and not headers[i].is_ignored
        }
        read = target_of if market.is_mixed else named_target
        targets = {i: found for i, name in names.items() if (found := read(name, market))}
        # On one curve's handle, a history of one curve stands for all that the handle holds.
        if len({each.curves for each in targets.values()}) > (not market.is_mixed):
            return _of_targets(grid.after(top - 1), names, targets, options)
        if len(codes := {header_of(name).currency for name in names.values()} - {""}) > 1:
            raise CurveError(
                f"its columns are in {some_of(sorted(codes))}; keep one currency's with the option ignore"
            )
    own = market.rate_curves[-1]
    return {(): _levels(grid, own, options, 2)}


def _of_targets(
    grid: Grid, names: Mapping[int, Plain], targets: dict[int, Target], options: TableOptions
) -> dict[tuple[Curve, ...], Levels]:
    body = grid.after(0)
    dates = [
        i for i in range(len(grid.rows[0])) if i not in targets and any(map(looks_like_day, body.column(i)))
    ][:1]
    if not dates or options.where:
        raise CurveError("a history of several curves needs a column of dates, and takes no option where")
    for i, name in names.items():
        if i not in dates and not (i in targets and (targets[i].term or targets[i].is_spot)):
            raise CurveError(
                f"the column '{shown(name)}' names no curve and term of the market; "
                "head it as EUR 5Y or EURUSD"
            )
    found: dict[tuple[Curve, ...], Levels] = {}
    groups = dict.fromkeys(each.curves for each in targets.values())
    for curves in groups:
        columns = [i for i, each in targets.items() if each.curves == curves]
        rows = [
            ["Date", *(targets[i].key_term for i in columns)],
            *([row[i] for i in (*dates, *columns)] for row in body.rows),
        ]
        units = {header_of(names[i]).unit for i in columns}
        with located(shown(names[columns[0]])):
            if len(units) > 1:
                raise CurveError("the columns of one curve must have one unit")
            unit = units.pop() or (None if curves[0].spot else options.units)
            # Rates do not add up as moves do, so a curve with columns of its own leaves its currency's.
            own = tuple(
                each
                for each in curves
                if not any(each in other and set(other) < set(curves) for other in groups)
            )
            if not own or any(set(own) & set(other) for other in found):
                raise CurveError("other columns are the history of the same curve; keep one set")
            found[own] = _levels(
                Grid(rows, grid.numbers), curves[0], TableOptions(unit, options.date_order), 1
            )
    return found


def past_moves(
    market: Market, history: Tabular, days: int = 1, options: TableOptions | None = None
) -> PastMoves:
    """Over each run of so many rows, on the dates that all its series have. Spot moves in proportion."""
    with located("history"):
        series = _by_curve(history, market, options or TableOptions())
        shared = reduce(np.intersect1d, (each.days for each in series.values()))
        if len(shared) <= days:
            raise CurveError(f"its {len(shared)} days hold no move over {days}; give a longer one")
    moves = np.zeros((len(shared) - days, len(market.quotes)))
    for curves, levels in series.items():
        rates = levels.rates[np.isin(levels.days, shared)]
        if curves and curves[0].is_spot:
            moves[:, market.quote_slices[curves[0]]] = (rates[days:] / rates[:-days] - 1) * curves[0].rates
        else:
            moves += spread_over("history", market, curves, levels.labels, rates[days:] - rates[:-days])
    gap = int(np.diff(shared).argmax())
    return PastMoves(
        days=shared[days:],
        moves=moves,
        longest_gap=(shared[gap], shared[gap + 1]),
        series=series,
    )
