"""The public Python API: the worksheet functions, with objects for handles and DataFrames for tables."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from curvecore.basics.errors import CurveError, located
from curvecore.basics.notes import count_of_warnings
from curvecore.curves.market import Market
from curvecore.dates.serials import as_date
from curvecore.pricing import book
from curvecore.reading import building
from curvecore.reading.cells.days import read_day
from curvecore.reading.options import CURVE_OPTIONS, read_options
from curvecore.reading.trades.joining import joined
from curvecore.reports import backtest as backtests
from curvecore.reports import bonds as bond_reports
from curvecore.reports import (
    catalogue,
    curves,
    describe,
    findings,
    groups,
    markets,
    plots,
    prices,
    quality,
    rates,
    risk,
    structures,
    understood,
)
from curvecore.reports.arguments import scalar, single
from curvecore.reports.cashflows import cashflows
from curvecore.reports.hedges import hedge
from curvecore.reports.meetings import meetings
from curvecore.reports.value_at_risk import value_at_risk

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame, Index, Series

Time: TypeAlias = float | str | dt.date
Times: TypeAlias = "Sequence[Time] | NDArray[Any] | Series[Any] | Index[Any]"
TableLike: TypeAlias = "DataFrame | Series[Any] | Sequence[Any] | dict[Any, Any]"
Trades: TypeAlias = "Book | TableLike"
Names: TypeAlias = str | list[str]
Pairs: TypeAlias = str | dict[str, Any]
Sizes: TypeAlias = float | Sequence[float] | NDArray[Any]
Floats: TypeAlias = NDArray[np.float64]


def _unwrapped(values: NDArray[Any] | float) -> Any:
    return values if np.ndim(values) else float(values)


def _inner(trades: Any) -> Any:
    return trades._blotter if isinstance(trades, Book) else trades


class Book:
    """Trades, read once and priced on any curve."""

    def __init__(
        self,
        trades: TableLike,
        *,
        units: str | None = None,
        date_order: str | None = None,
        columns: Pairs | None = None,
        ignore: Names | None = None,
        where: Pairs | None = None,
    ) -> None:
        options = {
            "units": units,
            "date_order": date_order,
            "columns": columns,
            "ignore": ignore,
            "where": where,
        }
        self._blotter = prices.blotter_of(trades, options)

    def __add__(self, other: Book) -> Book:
        """The two books' trades, one after the other."""
        if not isinstance(other, Book):
            return NotImplemented
        both = object.__new__(Book)
        both._blotter = joined([self._blotter, other._blotter])
        return both

    def info(self) -> DataFrame:
        """What became of each column and row."""
        return describe.info(self._blotter).frame()

    def read(self) -> DataFrame:
        """The trades as they were understood, under the documented headers."""
        return understood.read_back(self._blotter).frame()

    def __len__(self) -> int:
        return len(self._blotter)

    def __repr__(self) -> str:
        return f"<Book of {len(self)} trades{count_of_warnings(self._blotter.notes)}>"


class Curve:
    """A solved curve. It never changes, and it pickles. Each method is the CURVE_ function of that name."""

    _market: Market

    def __init__(
        self,
        quotes: TableLike,
        method: str | None = None,
        convention: str | None = None,
        date: Time | None = None,
        **options: Any,
    ) -> None:
        with located("options"):
            given = read_options(options)
            for key in given.keys() & CURVE_OPTIONS:
                if not isinstance(given[key], Curve):
                    raise CurveError(f"{key} must be a Curve")
                given[key] = given[key]._market
        self._market = building.build(
            quotes, single("method", method), single("convention", convention), single("date", date), given
        )

    @classmethod
    def _of(cls, solved: Market) -> Curve:
        wrapper = object.__new__(cls)
        wrapper._market = solved
        return wrapper

    def _book(self, trades: Trades) -> book.Book:
        return prices.blotter_of(_inner(trades)).on(self._market)

    def __repr__(self) -> str:
        market = self._market
        words = (
            [*market.named, str(self.date)]
            if market.is_joined
            else [market.main.name, str(self.date), self.method]
        )
        currency = [f"in {market.currency}"] if market.is_mixed or market.results_in else []
        return f"<Curve {' '.join([*words, *currency, *market.moves])}{count_of_warnings(market.notes)}>"

    @property
    def date(self) -> dt.date:
        return as_date(self._market.today)

    @property
    def method(self) -> str:
        return self._market.main.calibration.method.name

    @overload
    def df(self, t: Time) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def df(self, t: Times) -> Floats: ...
    def df(self, t: Any) -> Any:
        """Discount factors. `t` is years (ACT/365F), dates, or tenors from spot."""
        return _unwrapped(rates.discount_factors(markets.one_curve(self._market), t))

    @overload
    def zero(self, t: Time, compounding: str | None = None, day_count: str | None = None) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def zero(self, t: Times, compounding: str | None = None, day_count: str | None = None) -> Floats: ...
    def zero(self, t: Any, compounding: str | None = None, day_count: str | None = None) -> Any:
        """Zero rates as decimals; continuous ACT/365F by default."""
        return _unwrapped(rates.zero_rates(markets.one_curve(self._market), t, compounding, day_count))

    def fwd(
        self,
        t: Time | Times,
        t2: Time | Times | None = None,
        compounding: str | None = None,
        day_count: str | None = None,
    ) -> float | Floats:
        """Instantaneous forwards or, with `t2`, the rates for the periods."""
        return _unwrapped(rates.forward_rates(markets.one_curve(self._market), t, t2, compounding, day_count))

    def par(self, end: Time | Times, start: Time | Times | None = None) -> float | Floats:
        """Par swap rates. A tenor `end` counts from `start`."""
        return _unwrapped(rates.par_rates(self._market, end, start))

    def rate(self, what: Time | Times) -> float | Floats:
        """The rates of outrights, spreads and flies, such as "5y5y", "2s10s" or "2s5s10s"."""
        return _unwrapped(structures.rates(self._market, what))

    def structure(self, what: Time, dv01: float | str) -> DataFrame:
        """The DV01-neutral trades at par that gain `dv01` when `rate(what)` rises 1 bp."""
        return structures.structure(self._market, what, dv01).frame()

    def meetings(self, step: float = 25.0) -> DataFrame:
        """The overnight rate priced after each meeting, and the number of moves of `step` basis points."""
        return meetings(markets.one_curve(self._market), step).frame()

    def plot(self, axes: Axes | None = None) -> Axes:
        """Draw the zero and forward rates. It needs matplotlib."""
        return plots.plot_curve(markets.one_curve(self._market), axes)

    def plot_ladder(
        self, trades: Trades, how: str = "exact", terms: Times | None = None, axes: Axes | None = None
    ) -> Axes:
        """Draw the deltas as bars. It needs matplotlib."""
        ladder = risk.delta(self._market, self._book(trades), how, None, terms)
        return plots.plot_ladder(ladder, self._market.currency, axes)

    def fx(self, t: Time | Times, pair: str | None = None) -> float | Floats:
        """Outright FX forwards, as the pair is quoted.

        A market of several needs `pair`, which may be a cross.
        """
        return _unwrapped(markets.fx_forwards(self._market, t, pair))

    def nodes(self) -> DataFrame:
        """Each quote with its dates, zero rate, discount factor and repricing error."""
        return curves.nodes(markets.one_curve(self._market)).frame()

    def info(self) -> DataFrame:
        """How the input was read, the rows left out, and any warnings."""
        return describe.info(self._market).frame()

    def read(self) -> DataFrame:
        """The quotes as they were understood, under the documented headers."""
        return understood.read_back(self._market).frame()

    def check(self, trades: Trades | None = None, hedges: Trades | None = None, **options: Any) -> DataFrame:
        """Every doubt about the curve, about the trades or the bonds on it, and about hedging with `hedges`.

        The options are those of `Book`, for trades or bonds that are given as a table.
        """
        return findings.check(self._market, _inner(trades), _inner(hedges), options).frame()

    def bump(self, which: Time | Times, bp: Sizes = 1.0) -> Curve:
        """The curve rebuilt with quotes moved: labels, positions from 1, or "ALL"."""
        return self._of(curves.bump(self._market, which, bp))

    def shift(
        self, terms: Time | Times | None, bp: Sizes, shape: str = "zero", only: str | None = None
    ) -> Curve:
        """The curve with its zero rates moved, or its forwards by "box" or "triangle"."""
        return self._of(curves.shift(self._market, terms, bp, shape, only))

    def roll(self, to: Time, how: str = "forwards") -> Curve:
        """The curve at a later date, with "forwards" realised or the "same" shape."""
        return self._of(curves.roll(self._market, to, how))

    def pv(self, trades: Trades) -> float:
        """The total present value."""
        return prices.present_value(self._market, self._book(trades))

    def price(self, trades: Trades) -> DataFrame:
        """PV, par rate, DV01 and accrued interest by trade."""
        return prices.price(self._market, self._book(trades)).frame()

    def cashflows(self, trades: Trades) -> DataFrame:
        """Every payment still to come."""
        return cashflows(self._market, self._book(trades)).frame()

    def bond(
        self,
        coupon: float | str,
        maturity: Time,
        price: float | str | None = None,
        convention: str | None = None,
        issue: Time | None = None,
        first_coupon: Time | None = None,
    ) -> DataFrame:
        """A bond's price, yield, duration and Z-spread."""
        return bond_reports.bond(
            self._market, coupon, maturity, price, convention, issue, first_coupon
        ).frame()

    def bonds(self, bonds: TableLike, **options: Any) -> DataFrame:
        """Each bond's price, yield, risk and spreads. The options are those of `Book`."""
        return bond_reports.bonds(self._market, bonds, options).frame()

    def delta(
        self, trades: Trades, how: str = "exact", bp: float = 1.0, terms: Times | None = None
    ) -> DataFrame:
        """The change in value for +1 bp on each quote, or on each box or triangle of the forwards."""
        return risk.delta(self._market, self._book(trades), how, bp, terms).frame()

    def hedge(
        self,
        trades: Trades,
        how: str = "exact",
        bp: float = 1.0,
        hedges: Trades | None = None,
        terms: Times | None = None,
        history: TableLike | None = None,
    ) -> DataFrame:
        """The trades that cancel the delta, and what is left."""
        return hedge(self._market, self._book(trades), how, bp, _inner(hedges), terms, history).frame()

    def risk(
        self, trades: Trades, by: str | None = None, how: str = "exact", terms: Times | None = None
    ) -> DataFrame:
        """PV, DV01 and the ladder of each trade, or of each group in the column `by`."""
        return groups.risk(self._market, prices.blotter_of(_inner(trades)), by, how, terms).frame()

    def var(
        self, trades: Trades, history: TableLike, confidence: float = 0.99, days: int = 1, **options: Any
    ) -> DataFrame:
        """Historical VaR and expected shortfall, and the worst days.

        `options` are the history's, as for `pca`.
        """
        return value_at_risk(self._market, self._book(trades), history, confidence, days, options).frame()

    def gamma(self, trades: Trades) -> DataFrame:
        """The change in each delta (rows) per basis point of each quote (columns)."""
        return risk.gamma(self._market, self._book(trades)).frame().set_index("Label")

    def jacobian(self) -> DataFrame:
        """The change in each node's zero rate (rows) per change of each quote (columns)."""
        return risk.jacobian(self._market).frame().set_index("Label")

    def scenarios(self, trades: Trades, scenarios: TableLike) -> DataFrame:
        """PV and P&L by full rebuild. `scenarios` has names down, terms across and basis points inside."""
        return risk.scenario_table(self._market, self._book(trades), scenarios).frame()

    def carry(self, trades: Trades, horizon: Time) -> DataFrame:
        """What each trade earns by the horizon if the curve keeps its shape."""
        return risk.carry(self._market, self._book(trades), horizon).frame()

    def explain(self, after: Curve, trades: Trades) -> DataFrame:
        """The P&L from this curve to `after`, by cause."""
        return risk.explain(self._market, after._market, self._book(trades)).frame()

    def quality(self, trades: Trades | None = None) -> DataFrame:
        """How the method behaves on these quotes."""
        return quality.quality(self._market, None if trades is None else self._book(trades)).frame()

    def compare(self, methods: Sequence[str] | None = None, trades: Trades | None = None) -> DataFrame:
        """The scorecard, with a row for each method."""
        return quality.compare(self._market, methods, None if trades is None else self._book(trades)).frame()


def market(curves: Sequence[Curve], currency: str | None = None) -> Curve:
    """Several curves, and all that they are built on, as one. Results are in `currency`, USD by default."""
    if not all(isinstance(each, Curve) for each in curves):
        raise CurveError("curves: each must be a Curve")
    chosen = markets.results_currency({"currency": currency})
    return Curve._of(markets.market([each._market for each in curves], chosen))


def pca(
    history: TableLike,
    n: int | None = None,
    *,
    units: str | None = None,
    date_order: str | None = None,
    columns: Pairs | None = None,
    ignore: Names | None = None,
    where: Pairs | None = None,
) -> DataFrame:
    """One standard deviation of each principal component of the daily changes, in basis points."""
    options = {"units": units, "date_order": date_order, "columns": columns, "ignore": ignore, "where": where}
    return risk.pca(history, n, options).frame()


def backtest(
    history: TableLike,
    live: Times | str,
    methods: Names | None = None,
    convention: str | None = None,
    terms: Times | str | None = None,
    **options: Any,
) -> DataFrame:
    """The errors of marking the other terms from the `live` ones each day. The options are `Book`'s."""
    return backtests.backtest(history, live, methods, convention, terms, options).frame()


def bonds(date: Time, bonds: TableLike, **options: Any) -> DataFrame:
    """Each bond's price, yield and risk on a trade date, with no curve. The options are those of `Book`."""
    day = scalar("date", date, lambda cell: float(read_day(cell, options.get("date_order"))))
    return bond_reports.bonds(day, bonds, options).frame()


def methods() -> DataFrame:
    """The interpolation methods and their options."""
    return catalogue.methods().frame()


def conventions() -> DataFrame:
    """The market conventions."""
    return catalogue.conventions().frame()
