"""The rows of a table of FX quotes: what each is, and the figure that it quotes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from curvecore.basics.errors import CurveError, located, unknown
from curvecore.basics.rules import Rule
from curvecore.dates.serials import iso
from curvecore.instruments.deals import When
from curvecore.instruments.pairs import USD, Pair
from curvecore.products.terms import Term
from curvecore.reading.account import Account
from curvecore.reading.cells.currencies import currency_named
from curvecore.reading.cells.days import day_order, looks_like_day, read_day
from curvecore.reading.cells.fx import fx_product, pair_named, pair_within, read_fx_rate, sides_of
from curvecore.reading.cells.labels import bare_number, read_label, read_start
from curvecore.reading.cells.states import is_nil, is_tick
from curvecore.reading.cells.values import (
    Number,
    Plain,
    has_decimal_commas,
    is_error,
    is_gap,
    is_numeric,
    read_flag,
    read_number,
    read_text,
    shown,
)
from curvecore.reading.layout.blocks import Block
from curvecore.reading.meaning.columns import Clarity, Column, best_claims, rival_claims, title_of
from curvecore.reading.meaning.contents import mostly
from curvecore.reading.meaning.headers import Header
from curvecore.reading.meaning.vocabulary import FX_QUOTES
from curvecore.reading.quotes.agreement import term_and_list
from curvecore.reading.quotes.fx.fixed import REMEDY, Wording, says_fixed, wording_of
from curvecore.reading.quotes.fx.names import SPOT, QuoteName, names_term, parse_name
from curvecore.reading.quotes.numbers import LeftOut
from curvecore.reading.quotes.products import filled_down

FIGURES = ("points", "basis", "rate", "outright")
TERMS = ("tenor", "label", "end")
INFERRED, UNSURE = "inferred", "unsure"
_SUFFIXES = {"%": "%", "pct": "%", "percent": "%", "bp": "bp", "bps": "bp", "pip": "", "pips": ""}
# Where each kind of row looks for its figure, in order.
_SOURCES = {
    "fx_swap": ("points", "rate", "outright"),
    "xccy": ("basis", "rate"),
    "spot": ("outright", "rate", "points"),
    "": FIGURES,
}
_KINDS = {"fx_swap": "fx_swap", "fx_forward": "fx_swap", "points": "fx_swap", "xccy": "xccy", "spot": "spot"}


class FxRow(NamedTuple):
    """`kind` is spot, fx_swap, xccy, or blank where nothing says. `field` is the column of its figure.

    `outright` and `value_date` are any that stand beside its points and its label, and `day` is any date of
    the quote itself.
    `indices` are the floating rates that it names. `sign` is `INFERRED` for points with none that were taken
    as negative, and `UNSURE` for figures that would then be in doubt.
    """

    label: str
    place: str
    kind: str
    start: When
    end: When
    number: Number
    field: str
    header: Header
    outright: float | None
    day: int | None
    value_date: int | None
    indices: tuple[str, ...]
    sign: str
    wording: Wording


def _side(column: Column) -> str:
    return min(column.header.words & {"bid", "ask", "offer"}, default="").replace("offer", "ask")


def _is_figure(cell: Plain) -> bool:
    return is_error(cell) or (all(map(is_numeric, sides_of(cell))) and not looks_like_day(cell))


def _figure_columns(columns: Sequence[Column]) -> dict[str, list[Column]]:
    """For each field its mid, or else its bid and ask."""
    found: dict[str, list[Column]] = {}
    for field in FIGURES:
        by_side: dict[str, Column] = {}
        for column in sorted(columns, key=lambda each: each.rank):
            if column.is_clear and column.field == field and column.sample:
                first = by_side.setdefault(_side(column), column)
                if first.rank == column.rank and tuple(first.cells) != tuple(column.cells):
                    raise rival_claims(first, column)
        if by_side:
            found[field] = (
                [by_side[""]] if "" in by_side else [by_side[side] for side in sorted(by_side)[::-1]]
            )
    return found


class BlockReader:
    """`resets` collects what the rows say of their basis swaps."""

    def __init__(self, block: Block, pair: Pair, order: str | None, account: Account) -> None:
        self._block, self._pair, self._account = block, pair, account
        self.resets: set[bool] = set()
        every = block.columns(FX_QUOTES)
        columns = [each for each in every if each.clarity != Clarity.IGNORED and each.sample]
        columns = self._of_own_pair(columns)
        self._figures = _figure_columns(columns)
        self._fields = best_claims(each for each in columns if each.field not in FIGURES)
        if "date" in self._fields and 1 < len((days := self._fields["date"]).sample) == sum(
            map(looks_like_day, days.cells)
        ):
            # A date of its own on every row is a value date.
            self._fields.setdefault("end", self._fields.pop("date"))
        self._find_by_contents([each for each in columns if not each.is_clear])
        used = [*self._fields.items(), *((key, each) for key, own in self._figures.items() for each in own)]
        self._beside = [each for each in columns if each not in [column for _, column in used]]
        for field, column in used:
            account.use(column.name, title_of(field))
        for column in every:
            if pair_within(column.header.text) not in ("", pair.name):
                account.set_aside(column.name, "it is of another pair")
            elif column.is_clear and column.sample:
                account.set_aside(column.name, "it adds nothing")
        account.pass_over(each for each in every if not account.knows(each.name))
        dates = [cell for key in ("start", "end", "tenor", "date") for cell in self._column(key)]
        self._order = order or day_order(dates)
        self._types = filled_down(self._column("type"))
        self._is_ticked = any(map(is_tick, self._column("use")))
        figures = [cell for own in self._figures.values() for each in own for cell in each.cells]
        self._commas = has_decimal_commas([side for cell in figures for side in sides_of(cell)])

    def _of_own_pair(self, columns: list[Column]) -> list[Column]:
        """A table may have a column of quotes for each pair."""
        named = {each: pair_within(each.header.text) for each in columns if pair_within(each.header.text)}
        if named and self._pair.name not in named.values():
            raise CurveError(f"the column '{next(iter(named)).name}' does not hold {self._pair.name} quotes")
        for column in columns:
            if column.field == "basis" and column.header.currency == USD and column not in named:
                raise CurveError(
                    f"the column '{column.name}' is on the dollar leg; the basis is on the other"
                )
        return [
            replace(each, field="rate", clarity=Clarity.CLEAR)
            if each in named and not each.header.words
            else each
            for each in columns
            if named.get(each, self._pair.name) == self._pair.name
        ]

    def _column(self, field: str) -> Sequence[Plain]:
        return self._fields[field].cells if field in self._fields else [None] * len(self._block.body.rows)

    def _find_by_contents(self, spare: list[Column]) -> None:
        """Under headers that do not say, or with none."""
        spare = [each for each in spare if each.clarity != Clarity.OTHER_MATTER]
        tests = {
            "type": lambda cell: type(cell) is str and fx_product(cell) is not None,
            "pair": lambda cell: bool(pair_named(cell)),
            "tenor": lambda cell: names_term(cell) or looks_like_day(cell),
        }
        for field, test in tests.items():
            found = [each for each in spare if mostly(test, each.sample)]
            if found and not self._fields.keys() & ({*TERMS} if field == "tenor" else {field}):
                self._fields[field] = found[0]
                spare.remove(found[0])
        if not self._fields.keys() & {*TERMS}:
            raise CurveError("no column of terms was found; select labels such as 3M beside the points")
        numeric = [each for each in spare if mostly(_is_figure, each.sample) and not each.counts_rows]
        if not self._figures and len(numeric) != 1:
            raise CurveError("it is not clear which column has the quotes; head it Quote, Points or Basis")
        for column in (
            numeric if any(len(own) == 1 and _side(own[0]) for own in self._figures.values()) else ()
        ):
            raise CurveError(
                f"the column '{column.name}' may be the other side of the quotes; "
                "head it Bid or Ask, or give "
                f"the option ignore={column.name}"
            )
        self._figures = self._figures or {"rate": numeric}
        for column in spare:
            if "leg" in column.header.words and USD in map(shown, column.sample):
                raise CurveError(f"the column '{column.name}' says USD; the basis must be on the other leg")
            if column.field in ("unit", "start", "use", "exclude", "type") and not all(
                map(is_nil, column.sample)
            ):
                title = title_of(column.field)
                raise CurveError(
                    f"the column '{column.name}' may be the {title}; give the option "
                    f"columns={column.name}:{title}, or ignore={column.name}"
                )

    def rows(self) -> Iterator[FxRow]:
        body = self._block.body
        for row in range(len(body.rows)):
            cells = {
                key: each.cells[row] for key, each in self._fields.items() if not is_gap(each.cells[row])
            }
            term = next((cells[key] for key in TERMS if key in cells), self._types[row])
            place = body.place(row, iso(read_day(term, self._order)) if _is_serial(term) else shown(term))
            try:
                with located(place):
                    yield self._read(row, cells, place)
            except LeftOut as reason:
                self._account.leave_out(place, *reason.args)

    def _check_wanted(self, row: int, cells: dict[str, Plain], names: list[QuoteName]) -> None:
        if "use" in self._fields and not (read_flag(cells["use"]) if "use" in cells else not self._is_ticked):
            raise LeftOut("its Use is off")
        if "exclude" in cells and read_flag(cells["exclude"]):
            raise LeftOut(f"its {self._fields['exclude'].name} is on")
        own, heading = {self._pair.currency, USD}, self._block.headings[row]
        stated = shown(cells.get("pair"))
        others = {*(code for name in names for code in name.currencies), currency_named(stated)} - own - {""}
        if stated and not (pair_within(stated) or currency_named(stated)):
            raise CurveError(f"cannot read '{stated}'; give a pair such as {self._pair.name}")
        pairs = [pair_within(stated), *(name.pair for name in names)]
        above = pair_within(heading.text) if heading else ""
        if above and heading and heading.is_title and not any(pairs) and {above[:3], above[3:]} != own:
            raise CurveError(f"the title '{heading.text}' is not that of {self._pair.name} quotes")
        named = [each for each in pairs if each] or [above] * bool(above)
        if others or any({each[:3], each[3:]} != own for each in named) or any(n.is_of_rates for n in names):
            raise LeftOut(f"it is not a {self._pair.name} quote")
        if all(is_gap(each.cells[row]) for own in self._figures.values() for each in own):
            for column in self._beside:
                if is_numeric(column.cells[row]) and wording_of(column.header.text, ()).fixed:
                    raise CurveError(f"its only quote is under '{column.name}'; {REMEDY}, or remove the row")
            raise LeftOut("no quote", Rule.BLANK)

    def _stated_kind(self, row: int) -> str:
        cell, heading = self._types[row], self._block.headings[row]
        if is_gap(cell):
            product = fx_product(heading.text) if heading else None
            return _KINDS.get(product.kind, "") if product else ""
        text = read_text(cell, "fx_swap or xccy")
        if says_fixed(text):
            raise CurveError(f"'{shown(cell)}' has a fixed rate; {REMEDY}")
        product = fx_product(text)
        if product is None or product.kind not in _KINDS:
            raise unknown("type", shown(cell), ("fx_swap", "xccy", "spot"))
        self.resets |= {product.resets} - {None}  # type: ignore[arg-type]
        return _KINDS[product.kind]

    def _read(self, row: int, cells: dict[str, Plain], place: str) -> FxRow:
        names = [parse_name(cell) for key in TERMS if type(cell := cells.get(key)) is str]
        self._check_wanted(row, cells, names)
        named = next((name for name in names if name.term and name.is_understood), QuoteName())
        kind = "spot" if named.term == SPOT else self._stated_kind(row) or named.kind
        if kind == "spot" and named.term not in ("", SPOT) and is_gap(self._types[row]):
            kind = named.kind
        if kind != "xccy" and named.pair not in ("", self._pair.name):
            raise CurveError(f"{named.pair} is upside down; give the quotes of {self._pair.name}")
        filled = [
            key for key, own in self._figures.items() if not all(is_gap(each.cells[row]) for each in own)
        ]
        field = next((key for key in _SOURCES[kind] if key in filled), None)
        if field is None or (not kind and {"points", "basis"} <= {*filled}):
            raise CurveError(
                f"its Type does not say whether to use {' or '.join(map(title_of, filled))}; "
                "give it the Type "
                "fx_swap for points, or xccy for a basis"
            )
        kind = kind or {"points": "fx_swap", "outright": "fx_swap", "basis": "xccy"}.get(field, "")
        if "resets" in cells and Term.RESETS in term_and_list("resets", kind)[1].takes:
            self.resets.add(read_flag(cells["resets"]))
        is_rate = kind == "spot" or field == "outright"
        label, start, end = (SPOT, None, None) if kind == "spot" else self._term(cells, named)
        number, sign = (
            (Number(self._fx_rate(field, row)), "") if is_rate else self._figure(field, row, kind, place)
        )
        if "unit" in cells and not is_rate:
            if (suffix := _SUFFIXES.get(shown(cells["unit"]).lower())) is None:
                raise unknown("unit", shown(cells["unit"]), ("pips", "bp", "%"))
            number = number._replace(suffix=number.suffix or suffix)
        return FxRow(
            label=label,
            place=place,
            kind=kind,
            start=start,
            end=end,
            number=number,
            sign=sign,
            indices=(*named.indices, *re.split(r"/| vs? ", shown(cells["index"])))
            if "index" in cells
            else named.indices,
            field=field,
            header=self._figures[field][0].header,
            outright=self._fx_rate("outright", row) if "outright" in filled and not is_rate else None,
            day=read_day(cells["date"], self._order) if "date" in cells else None,
            value_date=read_day(cells["end"], self._order) if looks_like_day(cells.get("end")) else None,
            wording=Wording() if kind in ("spot", "fx_swap") else self._wording(row, field, cells),
        )

    def _wording(self, row: int, field: str, cells: dict[str, Plain]) -> Wording:
        heading, title = self._block.headings[row], self._block.title.splitlines()
        # Under a heading of its own, the row is not under the first one too.
        above = [heading.text, *title[:-1]] if heading and not heading.is_title else title
        own = [self._types[row], *cells.values(), *(each.cells[row] for each in self._beside)]
        legs = [each.header.text for each in self._beside if each.header.leg and each.cells[row] is not None]
        texts = [*(cell for cell in own if type(cell) is str), *legs, *above]
        return wording_of("Basis" if field == "basis" else self._figures[field][0].header.text, texts)

    def _term(self, cells: dict[str, Plain], named: QuoteName) -> tuple[str, When, When]:
        """A tenor rules over a date beside it, since screens show the value date of each tenor."""
        cell = named.term or next((cells[key] for key in ("end", "tenor", "label") if key in cells), None)
        unit = self._fields["tenor"].header.time_unit if "tenor" in self._fields else None
        label = read_label(cell, self._order, unit)
        start = label.start or read_start(cells.get("start"), self._order)
        if isinstance(label.end, float):
            return iso(label.end), start, label.end
        return f"{shown(cell)}{unit if bare_number(cell) is not None else ''}", start, label.end

    def _sides(self, field: str, row: int) -> list[Plain]:
        cells = (each.cells[row] for each in self._figures[field])
        bare = (re.sub(r"(?i) ?(pips?|pts)$", "", cell) if type(cell) is str else cell for cell in cells)
        return [side for cell in bare if not is_gap(cell) for side in sides_of(cell)]

    def _fx_rate(self, field: str, row: int) -> float:
        rates = [read_fx_rate(side) for side in self._sides(field, row)]
        if max(rates) > 1.02 * min(rates):
            raise CurveError("its bid and ask are too far apart; write both in full")
        return sum(rates) / len(rates)

    def _figure(self, field: str, row: int, kind: str, place: str) -> tuple[Number, str]:
        sides = [
            Number(0.0)
            if shown(side).lower() == "par"
            else read_number(side, "points or a basis, or leave it blank", comma_is_decimal=self._commas)
            for side in self._sides(field, row)
        ]
        if len(sides) == 1:
            if _side(self._figures[field][0]):
                self._account.warn(place, "only one side is quoted, and it is used as the mid")
            return sides[0], ""
        bid, ask = sides[0].value, sides[-1].value
        suffix = sides[0].suffix or sides[-1].suffix
        is_basis = kind == "xccy" or bool(suffix)
        if len(sides) > 2 or abs(bid - ask) > max(15 if is_basis else 5, 0.3 * max(abs(bid), abs(ask))):
            raise CurveError(f"its bid and ask, {bid:g} and {ask:g}, are too far apart; write both in full")
        if bid > ask >= 0 and not is_basis:
            self._account.warn("", "points with no sign whose bid is above their ask are taken as negative")
            return Number(-(bid + ask) / 2), INFERRED
        return Number((bid + ask) / 2, suffix), UNSURE if bid >= ask > 0 else ""


def _is_serial(cell: Plain) -> bool:
    return type(cell) is float and looks_like_day(cell)
