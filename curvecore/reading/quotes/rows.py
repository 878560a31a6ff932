"""One row of a quote table: which instrument it is, and the number quoted."""

from __future__ import annotations

import re
from typing import NamedTuple

from curvecore.basics.arrays import BP
from curvecore.basics.errors import CurveError
from curvecore.basics.rules import Rule
from curvecore.dates.serials import iso
from curvecore.dates.tenors import Tenor, parse_tenor
from curvecore.instruments.convention import Convention
from curvecore.instruments.deals import FromSpot, FromToday, Quote
from curvecore.products.terms import Term
from curvecore.reading.account import Account
from curvecore.reading.cells.days import looks_like_day, read_day
from curvecore.reading.cells.labels import Label, looks_like_label
from curvecore.reading.cells.phrases import Phrase
from curvecore.reading.cells.states import is_alive, is_tick
from curvecore.reading.cells.values import (
    Number,
    Plain,
    is_gap,
    is_numeric,
    read_bp,
    read_flag,
    read_number,
    shown,
)
from curvecore.reading.meaning.columns import Clarity
from curvecore.reading.meaning.contents import is_term
from curvecore.reading.meaning.headers import Header
from curvecore.reading.quotes import products
from curvecore.reading.quotes.agreement import Agreement, advice_for_points, check_index, term_and_list
from curvecore.reading.quotes.numbers import LeftOut, NumberReader
from curvecore.reading.quotes.sections import TERMS, VALUES, Section
from curvecore.reading.quotes.terms import SpanReader

_LONGEST_BILL = 400
_LARGEST_PLAIN_RATE = 20.0
_SILENT = Phrase()
_ECB_SERIES = re.compile(r"(SR|IF|PY)_|(BETA|TAU)[0-9]$")
_DATED_KINDS = {
    "overnight": ("deposit", "fra", "future", "swap", "basis"),
    "term": ("deposit", "fra", "future", "swap", "basis"),
    "bond": ("bill", "bond", "deposit"),
}


class Row(NamedTuple):
    """`field` is the column that the number came from, and `header` that column's.

    `position` is its place in its section.
    """

    quote: Quote
    number: Number
    field: str
    header: Header
    coupon: Number | None
    section: Section
    position: int


class RowReader:
    def __init__(
        self, section: Section, convention: Convention, today: float, order: str | None, account: Account
    ) -> None:
        self._section, self._convention, self._today, self._account = section, convention, today, account
        grid, columns = section.grid, section.columns
        self._numbers = NumberReader(section, convention, account)
        self._terms = SpanReader(section, convention, today, order, account)
        self._types = (
            products.filled_down(grid.column(columns["type"])) if "type" in columns and grid.rows else ()
        )
        self._ticked = "use" in columns and any(map(is_tick, grid.column(columns["use"])))
        self._is_bare = (
            columns.keys() == {"tenor", "rate"}
            and convention.own_kind == "swap"
            and not (any(section.headings) or section.product.kind)
        )
        agreements = {
            each.position: Agreement(each, section, convention, today, self._terms.order, account)
            for each in (*section.read, *section.beside)
        }
        self._agreements = {position: each for position, each in agreements.items() if each.matters}

    def read(self, index: int) -> Row | None:
        """None for a row that is left out, which the account then lists."""
        values = self._section.grid.rows[index]
        cells = {name: values[i] for name, i in self._section.columns.items() if values[i] is not None}
        label = self._label(cells)
        place = self._section.grid.place(index, label[:80])
        try:
            row = self._quoted(index, cells, label, place)
            for position, agreement in self._agreements.items():
                agreement.check(values[position], row.quote)
        except LeftOut as reason:
            self._account.leave_out(place, *reason.args)
            return None
        except CurveError as error:
            raise error.at(place) from None
        return row

    def _label(self, cells: dict[str, Plain]) -> str:
        """The row's name as the user typed it."""
        names = ("label", "tenor") if self._convention.style == "bond" else ("tenor", "label")
        cell = next(
            (cells[name] for name in (*names, "end", "maturity", "expiry", "start") if name in cells), None
        )
        if type(cell) is float and looks_like_day(cell):
            return iso(read_day(cell))
        text = cell if type(cell) is str else shown(cell)
        return (
            f"{text} {shown(cells['unit'])}"
            if "unit" in cells and not (looks_like_day(cell) or looks_like_label(cell))
            else text
        )

    def _check_wanted(self, index: int, cells: dict[str, Plain], label: str, place: str) -> None:
        section = self._section
        if "use" in section.columns and not (read_flag(cells["use"]) if "use" in cells else not self._ticked):
            raise LeftOut("its Use is off")
        if not is_gap(cells.get("exclude")) and read_flag(cells["exclude"]):
            raise LeftOut(f"its {section.header('exclude').text} is on")
        # A market that is closed still has its quotes.
        if (
            "status" in cells
            and is_alive(cells["status"]) is False
            and "close" not in shown(cells["status"]).lower()
        ):
            raise LeftOut(f"its status is {shown(cells['status'])}")
        if "curve" in cells:
            products.check_curve(cells["curve"], self._convention)
        if all(is_gap(cells.get(name)) for name in self._numbers.fields):
            for column in section.beside:
                if (
                    column.field in VALUES
                    and column.clarity <= Clarity.SUGGESTED
                    and is_numeric(cell := section.grid.rows[index][column.position])
                    and cell
                ):
                    self._account.warn(
                        place, f"it is left out with no quote, though it has one under '{column.name}'"
                    )
            raise LeftOut("no quote", Rule.BLANK)
        if looks_like_day(cells.get("rate")) and not any(is_term(cells.get(name)) for name in TERMS):
            raise LeftOut("a remark")
        series = _ECB_SERIES.match(label)
        if series and series[1] != ("SR" if self._convention.points else "PY"):
            raise LeftOut(f"not a {self._convention.name} quote")

    def _quoted(self, index: int, cells: dict[str, Plain], label: str, place: str) -> Row:
        section, convention = self._section, self._convention
        if self._is_bare and (row := self._plain_swap(index, cells, label, place)):
            return row
        self._check_wanted(index, cells, label, place)
        stated = products.stated_product(self._types[index]) if self._types else Phrase()
        named = products.named_product(cells.get("label"), convention)
        headed = (
            products.headed_product(section.headings[index], convention) if section.headings else Phrase()
        )
        if stated.points not in ("", convention.points):
            raise CurveError(
                f"it is not a {convention.name} quote; {advice_for_points(stated.points, convention)}"
            )

        kind, general = stated.kind, named.kind or section.product.kind or headed.kind
        if convention.style == "bond" and not kind and "coupon" not in cells:
            kind = (
                "bill" if "coupon" in section.columns or "bank_discount" in cells or general == "bill" else ""
            )
        term = self._terms.read(
            index,
            cells,
            kind or ("future" if general == "future" and not self._has_tenor(cells) else ""),
            place,
        )
        kind = kind or term.kind or self._usual_kind(general, term, stated)
        number, field, is_price = self._numbers.read(cells, kind, place)
        if field == "spread" and kind != "basis":
            raise CurveError("it is quoted as a spread; if it is a basis swap, give it the Type basis")
        if convention.points:
            quote = self._point(label, place, stated.kind or "node", term)
            return Row(
                quote=quote,
                number=number,
                field=field,
                header=section.header(field),
                coupon=None,
                section=section,
                position=index,
            )

        self._check_kind(kind, term, cells)
        by_yield = kind == "bill" and (field == "yield" or "yield" in section.header(field).words)
        is_issued = kind == "bill" and isinstance(term.start, float) and term.start < self._today
        quote = Quote(
            label,
            place,
            kind,
            start=None if is_issued else term.start,
            end=term.end,
            quoted_as="price" if is_price else "yield" if by_yield else "rate",
            convexity=self._convexity(cells, kind, place),
        )
        if kind == "bond" and not is_gap(cells.get("first_coupon")):
            quote = quote._replace(first_coupon=float(read_day(cells["first_coupon"], self._terms.order)))
            if quote.start is None and not is_gap(cells.get("issue")):
                quote = quote._replace(start=float(read_day(cells["issue"], self._terms.order)))
        for each in (term.floating, stated.floating, named.floating):
            check_index(each, quote, convention, self._account)
        coupon = (
            read_number(cells["coupon"], "a coupon", comma_is_decimal=self._numbers.commas)
            if kind == "bond"
            else None
        )
        return Row(
            quote=quote,
            number=number,
            field=field,
            header=section.header(field),
            coupon=coupon,
            section=section,
            position=index,
        )

    def _plain_swap(self, index: int, cells: dict[str, Plain], label: str, place: str) -> Row | None:
        """The commonest row by far, a tenor beside a number, needs none of the other steps."""
        tenor, rate = cells.get("tenor"), cells.get("rate")
        term = parse_tenor(tenor) if type(tenor) is str else None
        if term is None or type(rate) is not float or rate > _LARGEST_PLAIN_RATE:
            return None
        quote = Quote(
            label=label, place=place, kind=self._usual_kind("", Label(term), _SILENT), start=None, end=term
        )
        return Row(
            quote=quote,
            number=Number(rate),
            field="rate",
            header=self._section.header("rate"),
            coupon=None,
            section=self._section,
            position=index,
        )

    @staticmethod
    def _has_tenor(cells: dict[str, Plain]) -> bool:
        """Whether the row is a rate for a tenor, which no heading makes a future."""
        return (
            looks_like_label(cells.get("tenor"))
            and type(rate := cells.get("rate")) is float
            and abs(rate) < 20
        )

    def _usual_kind(self, general: str, term: Label, stated: Phrase) -> str:
        """The kind of a row that does not give its own. `general` is that of its heading or headers."""
        convention = self._convention
        length = term.end.years * 12 if isinstance(term.end, Tenor) and term.start is None else float("inf")
        if general in ("deposit", "swap", "basis", "bill", "bond") or (
            general == "fra" and term.start is not None
        ):
            return "node" if convention.points else general
        # A term rate's own name is for its fixings, and no swap is as short as one floating period.
        names_fixing = stated.floating is not None and not stated.floating.is_overnight and length <= 12
        is_one_period = convention.style == "term" and length <= convention.float_frequency + 0.01
        return "deposit" if (names_fixing or is_one_period) and not convention.points else convention.own_kind

    def _check_kind(self, kind: str, term: Label, cells: dict[str, Plain]) -> None:
        allowed = _DATED_KINDS.get(self._convention.style, ("deposit", "fra", "swap"))
        if kind not in allowed:
            raise CurveError(
                f"a {self._convention.name} curve takes no {kind}; it takes {', '.join(allowed)}"
            )
        if kind == "bill" and isinstance(term.end, float) and term.end > self._today + _LONGEST_BILL:
            raise CurveError(
                "with no coupon it is a bill, but it runs for over a year; give its coupon, even if that is 0"
            )
        if kind == "bond" and "coupon" not in cells:
            said = (
                f" (the option columns={self._section.header('rate').text}:Coupon, if that is it)"
                if {"rate", "price"} <= cells.keys()
                else ""
            )
            raise CurveError(f"a bond needs its coupon; add a Coupon column{said}, or set its Type to bill")

    def _convexity(self, cells: dict[str, Plain], kind: str, place: str) -> float | None:
        if is_gap(cells.get("convexity")) or Term.CONVEXITY not in term_and_list("convexity", kind)[1].takes:
            return None
        unit = self._section.header("convexity").unit or "bp"
        convexity = BP * read_bp(cells["convexity"], unit, comma_is_decimal=self._numbers.commas)
        if convexity < 0 or 0 < convexity < BP / 1000:
            self._account.warn(
                place, f"its convexity is read as {convexity / BP:g} bp, to be taken off its rate"
            )
        return convexity

    def _point(self, label: str, place: str, kind: str, term: Label) -> Quote:
        """A forward keeps any start, to be checked against the end of the one before."""
        convention, start, end = self._convention, term.start, term.end
        if term.kind == "deposit" and isinstance(end, Tenor) and end.business_days:
            days = 1 + (start.business_days if isinstance(start, FromToday) else 2)
            end, start = FromToday(days) if convention.quoted_as else Tenor.of_business_days(days), None
        elif (
            convention.quoted_as
            and kind != "future"
            and not isinstance(end, FromSpot)
            and start is None
            and term.kind != "future"
        ):
            pass  # A saved curve names each point for the instrument that made it.
        elif start in (self._today, FromToday(0)) and kind == "node" and not term.kind:
            start = None
        elif (
            kind != "node"
            or term.kind
            or isinstance(end, FromSpot)
            or (start is not None and not (convention.points == "forward" and isinstance(start, float)))
        ):
            what = term.kind or (kind if kind != "node" else "forward-starting quote")
            advice = (
                "give its end date alone" if convention.quoted_as else "give a convention such as USD-SOFR"
            )
            raise CurveError(f"a curve of {convention.points} points takes no {what}; {advice}")
        return Quote(
            label=label,
            place=place,
            kind="node",
            start=start,
            end=end,
            quoted_as="price" if convention.points == "discount" else "rate",
        )
