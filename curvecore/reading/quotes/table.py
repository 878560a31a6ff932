"""A table of quotes, read into instruments and their values."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError, some_of
from curvecore.basics.notes import LEFT_OUT, NO_DATE, Note
from curvecore.basics.rules import Rule, in_column
from curvecore.dates.serials import iso
from curvecore.instruments.convention import Convention
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.deals import Quote
from curvecore.reading import units
from curvecore.reading.account import Account
from curvecore.reading.cells.days import looks_like_day, read_day
from curvecore.reading.cells.indices import IndexName
from curvecore.reading.cells.labels import bare_number, looks_like_label, parse_label
from curvecore.reading.cells.values import Plain, parse_number, shown
from curvecore.reading.layout.grid import Grid
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.contents import known_phrase
from curvecore.reading.meaning.headers import header_of
from curvecore.reading.quotes import points
from curvecore.reading.quotes.layouts import find_layout
from curvecore.reading.quotes.numbers import TELLING_SIZES
from curvecore.reading.quotes.parameter_names import check_not_parameters, check_not_qb_alone
from curvecore.reading.quotes.possible import check_possible
from curvecore.reading.quotes.rows import Row, RowReader
from curvecore.reading.quotes.scaling import Scaling, with_coupons
from curvecore.reading.quotes.sections import Layout, Request

# Two figures of one rate agree to this share of it, though they may be in different units.
_SAME_RATE, _UNITS = 0.03, (1, 100, 0.01)
_KEPT_TABLES = 32
_TITLES = 6
UNDATED = Note(NO_DATE, "none was given, so the curve has the day on which its formula was last calculated")

# Words in a header or title that show the quotes not to be zero rates, and the convention to suggest.
_NOT_ZERO_RATES = (
    (re.compile("treasury par"), "UST-PAR"),
    (
        re.compile(r"(?<![a-z])(par|swaps?|ois|irs)(?![a-z])|parrate|swaprate|paryield"),
        "such as USD-SOFR or PAR-6M",
    ),
    (re.compile(r"forward|fwd"), "FORWARD"),
    (re.compile(r"discount.?factor"), "DISCOUNT"),
)


class QuoteTable(NamedTuple):
    """In the order typed. `values` are prices where a quote says so, and otherwise decimal rates."""

    quotes: tuple[Quote, ...]
    values: Array
    today: float
    notes: tuple[Note, ...]
    units: units.Units
    scaling: Scaling

    def check_scale(self, order: Array, convention: Convention) -> None:
        """Refuse a rate that is out of scale, or impossible, now that the order in time is known."""
        chosen = order if self.scaling.all_outright else order[self.scaling.is_outright[order]]

        def place(i: int) -> str:
            return self.quotes[chosen[i]].place

        rates, marked = self.values[chosen], self.scaling.marked[chosen]
        check_possible(rates, marked, self.units, convention, place)
        units.check_scale(rates, marked, self.units, place)


class _Known(NamedTuple):
    """A table that was read before.

    `cells` has the size of each quote in its place, and `places` says where.
    """

    cells: list[Any]
    places: list[int]
    table: QuoteTable


# On a live feed only the quotes change, so what the rest of a table says is kept.
_known: dict[Hashable, _Known] = {}


def read_quotes(table: Any, request: Request) -> QuoteTable:
    grid = Grid.of(table)
    if len(grid.rows) > limits.QUOTES:
        return _read(grid, request)[0]
    cells = list(chain.from_iterable(grid.rows))
    # The text is in the key, where TRUE cannot pass for 1.
    key = (request, len(cells), *grid.numbers, *[None if type(cell) is float else (cell,) for cell in cells])
    if known := _known.get(key):
        numbers = _take_quotes(cells, known.places)
        if cells == known.cells:
            values, used = known.table.scaling.scaled(numbers)
            return known.table._replace(values=values, units=used)
        cells = list(chain.from_iterable(grid.rows))
    check_not_qb_alone(grid)
    try:
        result, rows = _read(grid, request)
    except CurveError:
        check_not_parameters(grid)
        raise
    if places := _places(grid, rows):
        if len(_known) >= _KEPT_TABLES:
            _known.clear()
        _take_quotes(cells, places)
        _known[key] = _Known(cells, places, result)
    return result


def quotes_at(terms: Sequence[Plain], request: Request, source: str) -> tuple[Quote, ...]:
    """The convention's own instrument for each term. `source` says where the terms came from."""
    figure = 0.9 if request.convention.points == "discount" else 0.04
    grid = Grid([(term, figure) for term in terms], list(range(1, len(terms) + 1)), "term")
    quotes = read_quotes(grid, request._replace(options=TableOptions(units="decimal"))).quotes
    if len(quotes) < len(terms):
        raise CurveError("a term has no length; leave out its column")
    return tuple(quote._replace(place=f"{source} ({quote.label})") for quote in quotes)


def _take_quotes(cells: list[Any], places: list[int]) -> Array:
    """The quotes' numbers. In `cells` each is replaced by its place among the sizes that tell."""
    numbers = np.array([cells[place] for place in places])
    for place, size in zip(places, TELLING_SIZES.searchsorted(numbers).tolist(), strict=True):
        cells[place] = size
    return numbers


def _places(grid: Grid, rows: Sequence[Row]) -> list[int]:
    """Where the quotes are among the cells, if each is one number that nothing else was checked against."""
    row_of, places = {number: row for row, number in enumerate(grid.numbers)}, []
    for row in rows:
        section, cells = row.section, row.section.grid.rows[row.position]
        if (
            row.field not in ("rate", "price")
            or "bid" in section.columns
            or _rival_rates(row)
            or type(cells[section.columns[row.field]]) is not float
        ):
            return []
        own = row_of.get(section.grid.numbers[row.position])
        if own is None or grid.rows[own] is not cells:
            return []
        places.append(own * len(cells) + section.columns[row.field])
    return places


def _read(grid: Grid, request: Request) -> tuple[QuoteTable, list[Row]]:
    """The table, and its rows if their numbers may change without its being read again."""
    account, convention = Account(request.options), request.convention
    layout = find_layout(grid, request, account)
    check_convention(layout.about, request)
    today = request.day or layout.day or request.today
    rows = _rows(layout, request, today, account)
    day = layout.day or (None if request.day else points.own_date(rows, convention))
    today = request.day or day or today
    if not (request.day or day):
        _check_undated(rows, convention)
    elif request.day is None:
        account.warn(
            "",
            f"no date was given, so the table's {'latest' if layout.day else 'first'}, {iso(today)}, is used",
        )
    check_stated_date(grid, today, account)
    if convention.points or convention.is_textbook:
        rows = points.after_today(rows, convention, today, account)
    if not rows:
        reasons = [
            note.line[1] for note in account.notes() if note.item == LEFT_OUT and note.text != "a title"
        ]
        cause = (
            f"every row is left out, such as {reasons[-1]}"
            if reasons
            else "select a column of labels and a column of rates"
        )
        raise CurveError(f"no quotes were found; {cause}")
    _check_one_curve(rows, account)
    quotes = with_coupons(rows, request.options.units, request.convention.currency)
    if convention.points == "forward":
        quotes = points.chained(quotes, convention, today)
    scaling = Scaling(rows, request.options.units, layout.percent_elsewhere)
    values, used = scaling.scaled(np.array([row.number.value for row in rows]))
    _check_other_figures(rows, account)
    is_checked = convention.points == "zero" and points.check_against_factors(
        rows, values, convention, today, account
    )
    notes = (*account.notes(), *([] if request.day or day else [UNDATED]))
    is_fixed = is_checked or layout.day is not None
    return QuoteTable(
        quotes=tuple(quotes), values=values, today=today, notes=notes, units=used, scaling=scaling
    ), [] if is_fixed else rows


def _rows(layout: Layout, request: Request, today: float, account: Account) -> list[Row]:
    rows: list[Row] = []
    for section in layout.sections:
        reader = RowReader(section, request.convention, today, request.options.date_order, account)
        for index in range(len(section.grid.rows)):
            if row := reader.read(index):
                rows.append(row)
            if len(rows) > limits.QUOTES:
                raise CurveError(
                    f"there are more than {limits.QUOTES:,} quotes, which is the limit for one curve"
                )
    return rows


def check_stated_date(grid: Grid, today: float, account: Account) -> None:
    """A title such as 'As of' beside a date."""
    for row, cells in enumerate(grid.rows[:_TITLES]):
        name, day, *_ = [*(cell for cell in cells if cell is not None), None]
        if looks_like_day(day) and header_of(name).words - {"date"} in ({"asof"}, {"valuation"}, {"curve"}):
            with suppress(CurveError):
                if read_day(day) != today:
                    account.warn(
                        grid.place(row),
                        f"the quotes are dated {iso(read_day(day))}, but the curve is dated {iso(today)}",
                    )


def _check_undated(rows: Sequence[Row], convention: Convention) -> None:
    for row in rows if convention.is_textbook else ():
        if isinstance(row.quote.end, float):
            raise CurveError(
                f"{row.quote.place}: a date needs a valuation date to count from; give the date argument"
            )


def _cell(row: Row, field: str) -> Plain:
    columns = row.section.columns
    return row.section.grid.rows[row.position][columns[field]] if field in columns else None


def _check_one_curve(rows: Sequence[Row], account: Account) -> None:
    """A Curve column with several names of the user's own may hold several curves."""
    header = rows[0].section.header("curve")
    every = dict.fromkeys(shown(_cell(row, "curve")) for row in rows if "curve" in header.words)
    if len(names := [name for name in every if name and not known_phrase(name).kind]) > 1:
        advice = (
            f"it names several curves ({some_of(names)}); keep one with the option "
            f"where={header.text}:{next(iter(names))}"
        )
        if len({(row.quote.kind, row.quote.start, row.quote.end) for row in rows}) < len(rows):
            raise CurveError(f"the column '{header.text}': {advice}")
        account.warn(f"column {header.text}", advice)


def _figure(row: Row, field: str) -> float | None:
    """In the unit of the row's quote."""
    number = parse_number(cell) if type(cell := _cell(row, field)) is str else None
    return number.value if number and number.suffix == row.number.suffix else bare_number(cell)


def _rival_rates(row: Row) -> list[str]:
    """The fields that could as well have given the row's rate."""
    if row.quote.quoted_as != "rate" or row.quote.kind == "bill":
        return []
    return [name for name in ("rate", "yield", "bank_discount") if name != row.field and _figure(row, name)]


def _check_other_figures(rows: Sequence[Row], account: Account) -> None:
    """A column that gives no row its quote is only checked, or is another system's figure."""
    sections = {id(row.section): row.section for row in rows}
    given = {row.section.header(row.field).text for row in rows}
    for section in sections.values():
        spare = [name for name in ("rate", "price", "yield", "bank_discount") if name in section.columns]
        for column in (
            each for each in section.read if any(each.position == section.columns[n] for n in spare)
        ):
            if column.header.text not in given:
                account.give_back(column.name, "another column gives the quotes")
    for row in rows:
        value = row.number.value
        if row.field == "rate" and "bid" in row.section.columns:
            bid, ask = (_figure(row, side) for side in ("bid", "ask"))
            if bid and ask and abs(2 * value - bid - ask) > 3 * abs(bid - ask) + 1e-3 * abs(bid):
                account.warn(
                    row.quote.place, f"its quote, {value:g}, is outside its bid and ask", Rule.RIVALS
                )
        for name in _rival_rates(row):
            if all(
                abs((_figure(row, name) or 0) - value * unit) > _SAME_RATE * abs(value * unit)
                for unit in _UNITS
            ):
                place, used = in_column(row.quote.place, row.section.header(name).text), row.header.text
                account.warn(place, f"it is not the same as {used}, which is used", Rule.RIVALS)
                return


def check_convention(title: str, request: Request) -> None:
    """`title` is what the table calls its quotes."""
    about = title.lower()
    if "instantaneous" in about and "forward" in about:
        raise CurveError(
            "these are instantaneous forwards, which no convention takes; use the spot (zero) rates"
        )
    if about and not request.convention_given:
        for pattern, convention in _NOT_ZERO_RATES:
            if pattern.search(about):
                raise CurveError(
                    f"'{title[:60]}' are not zero rates, which are the default; "
                    f"give a convention: {convention}"
                )
    if title.startswith("Treasury par") and request.convention.style in ("overnight", "term"):
        raise CurveError(
            "these are the Treasury's par yields, and no swap rates; give the convention UST-PAR"
        )


def convention_of_tickers(grid: Grid) -> str | None:
    """The one convention that the table's tickers name, unless its headers speak of points of a curve."""
    texts = [cell for row in grid.rows[: limits.QUOTES] for cell in row if type(cell) is str]
    labels = [
        label for text in texts if looks_like_label(text) and len(text) > 3 and (label := parse_label(text))
    ]
    swaps = [label.floating for label in labels if label.floating and label.kind not in ("deposit", "future")]
    indices: list[IndexName] = list(
        dict.fromkeys(swaps or [label.floating for label in labels if label.floating])
    )
    if not indices or any(re.search(r"(?i)zero|spot.?rate|^df$|^discount", text) for text in texts[:40]):
        return None
    names = [name for name, each in CONVENTIONS.items() if all(index.is_rate_of(each) for index in indices)]
    exact = [name for name in names if any(index.convention == name for index in indices)]
    if not names:
        raise CurveError(
            f"the tickers are on {some_of(map(str, indices))}, which is not one convention of ours; "
            "give the convention"
        )
    return (exact or names)[0]
