"""What each trade is, which way round, in which currency and on which index.

Several columns may speak of each of these, and so may a heading. All are read, and they must agree.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError, unknown
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.reading.cells.currencies import ANY_DOLLAR, currency_named, currency_within, same_currency
from curvecore.reading.cells.indices import IndexName, parse_index, split_spread
from curvecore.reading.cells.products import (
    CHANGING,
    FLOAT,
    NOT_PLAIN_BONDS,
    ZERO_COUPON,
    Product,
    opposite,
    parse_heading,
    parse_product,
    read_direction,
    read_product,
    unknown_type,
    unpriced,
)
from curvecore.reading.cells.terms import parse_frequency
from curvecore.reading.cells.values import Plain, is_gap, is_numeric, read_flag, read_text, shown
from curvecore.reading.layout.blocks import Heading
from curvecore.reading.meaning.columns import Column
from curvecore.reading.meaning.contents import is_index, known_product
from curvecore.reading.trades.records import Records, combined

_A_LIST = re.compile(r"(?i)([a-z]s|inventory)$")
_A_NAME = re.compile(r"(?i)hedge|book|^notes$")


class Nature(NamedTuple):
    """Each field is blank where the row is silent.

    `floating` is a rate named too loosely to be a `convention`. `changes` is the phrase, if any, that calls
    the trade amortising or stepped.
    """

    kind: str = ""
    direction: str = ""
    currency: str = ""
    convention: str = ""
    floating: IndexName | None = None
    spread: str = ""
    zero_coupon: bool = False
    changes: str = ""


def headed(heading: Heading | None) -> Product:
    """What a heading says of the trades under it.

    A lone title is often only the book's name. It counts if it is a plain plural, such as FRAs or EUR swaps,
    and otherwise only for its currency.
    """
    product = parse_heading(heading.text) if heading else Product()
    if heading is None:
        return product
    if heading.is_title:
        is_list = _A_LIST.search(heading.text) and not _A_NAME.search(heading.text)
        if product.unknown:
            return Product()
        return product._replace(is_dead=False) if is_list else Product(currency=product.currency)
    is_telling = (
        product.is_dead
        or product.unpriced
        or product.kind not in ("", "swap")
        or parse_product(heading.text).direction
    )
    if product.unknown and is_telling and not heading.is_first and len(heading.text.split()) < 7:
        raise CurveError(
            f"{heading.place}: the heading '{heading.text}' may say something of the trades under it; "
            "put that in a column, or remove the row"
        )
    return Product(currency=product.currency * (not heading.is_first)) if product.unknown else product


class _Statements:
    """What one row's cells say, each with the column that said it."""

    def __init__(self) -> None:
        self._said: dict[str, tuple[str, str]] = {}
        self._indices: list[tuple[IndexName, str]] = []
        self._unread: list[tuple[Plain, Product, str]] = []
        self._months, self._changes, self._zero_coupon = 0, "", False
        # The column being read, for messages.
        self.source = ""

    def _say(self, what: str, value: str) -> None:
        known, source = self._said.get(what, ("", ""))
        if (
            not value
            or value == known
            or (
                known
                and value in ("swap", ANY_DOLLAR)
                and known != value
                and (known == "basis" or (what == "currency" and same_currency(known, value)))
            )
        ):
            return
        if known and not (
            (known, value) == ("swap", "basis") or (what == "currency" and same_currency(known, value))
        ):
            reason = (
                "; if it is in two currencies, give it the Type xccy"
                if what == "currency"
                else f"; mend one, or set it aside with ignore={self.source}"
            )
            raise CurveError(f"it says {value}, but {source} says {known}{reason}")
        self._said[what] = value, self.source

    def _direction(self, direction: str, leg: str = "") -> None:
        direction = opposite(direction) if leg == FLOAT else direction
        self._say("fixed leg" if direction in ("pay", "receive") else "bought", direction)

    def _index(self, index: IndexName | None) -> None:
        for known, source in self._indices if index else ():
            if index and not index.agrees(known):
                raise CurveError(
                    f"it says {index}, but {source} says {known}; mend one, or set it aside with "
                    f"ignore={self.source}"
                )
        self._indices += [(index, self.source)] if index else []

    def product(self, cell: Plain, product: Product) -> None:
        if product.unpriced == CHANGING:
            self._changes, product = shown(cell), product._replace(unpriced="")
        elif product.unpriced == ZERO_COUPON and not product.unknown:
            self._zero_coupon, product = True, product._replace(unpriced="", kind="swap")
        if product.unpriced and not product.unknown:
            raise unpriced(cell, product)
        if product.unknown:
            self._unread.append((cell, product, self.source))
            return
        if product.leg == FLOAT and not product.kind:
            raise CurveError(
                f"'{shown(cell)}' is one floating leg; give each swap one row, with its fixed rate"
            )
        if product.is_dead:
            raise CurveError(f"it says '{shown(cell)}'; put that in a Status column")
        self._say("kind", product.kind)
        self._direction(product.direction)
        self._say("currency", product.currency)
        self._index(product.floating if product.kind != "basis" else None)

    def cell(self, column: Column, cell: Plain) -> None:
        header, self.source = column.header, column.name
        if column.field == "direction" and cell is not None:
            self._direction(read_direction(cell), header.leg)
            self.product(cell, parse_product(shown(cell))._replace(direction=""))
        elif is_gap(cell):
            return
        elif column.field == "pays":
            self._direction(header.side if read_flag(cell) else opposite(header.side), header.leg)
        elif column.field == "type":
            self.product(cell, parse_product(read_text(cell, "a type such as swap")))
        elif column.field == "leg":
            if is_index(cell):
                self._convention(cell)
            else:
                self.product(cell, read_product(cell))
        elif column.field == "currency":
            text = read_text(cell, "a currency")
            self._say("currency", currency_named(text) or text.upper())
        elif column.field in ("index_tenor", "frequency"):
            self._months = self._months or max(parse_frequency(cell) or 0, 0)
        elif column.field == "convention":
            self._convention(cell)
        elif cell != ANY_DOLLAR or "currency" not in self._said:
            self._say("currency", str(cell))

    def _convention(self, cell: Plain) -> None:
        if is_numeric(cell) or known_product(cell)._replace(leg="") == Product() != known_product(cell):
            return  # The floating leg's latest fixing, or the word Fixed.
        name, spread = split_spread(read_text(cell, "a convention such as USD-SOFR"))
        self._say("spread", spread)
        if CONVENTIONS.knows(name):
            self._say("convention", CONVENTIONS.name(name))
        elif not parse_index(name):
            raise unknown("convention", name, CONVENTIONS)
        self._index(parse_index(name))

    def nature(self, heading: Heading | None) -> Nature:
        """A heading speaks only where the row is silent."""
        said = {what: value for what, (value, _) in self._said.items()}
        above = headed(heading)
        kind = said.get("kind", "")
        for cell, product, source in self._unread:
            self.source = source
            if product.unpriced and (
                kind not in ("bond", "bill") or product.unpriced in (*NOT_PLAIN_BONDS, "an option")
            ):
                raise unpriced(cell, product)
            if not kind or (product.direction and "fixed leg" not in said and kind == "swap"):
                raise CurveError(f"{unknown_type(cell)}, or set the column aside with ignore={self.source}")
        self.source = "its heading"
        if heading and above.unpriced == CHANGING and not heading.is_title:
            self._changes = heading.text
        elif (
            heading
            and above.unpriced
            and not (heading.is_title and kind)
            and not (above.unpriced == ZERO_COUPON and self._zero_coupon)
        ):
            raise unpriced(heading.text, above)
        index = self._fullest_index() or (
            None
            if "convention" in said
            or (heading and heading.is_title and above.floating and not above.floating.currency)
            else above.floating
        )
        convention = said.get("convention", index.convention if index else "")
        if heading and heading.is_title and "fixed leg" in said and above.kind == "bond":
            above = above._replace(kind="")
        return Nature(
            kind=kind or above.kind,
            direction=said.get("fixed leg") or said.get("bought") or above.direction,
            currency=said.get("currency", above.currency),
            convention=convention,
            floating=None if convention else index,
            spread=said.get("spread", ""),
            zero_coupon=self._zero_coupon,
            changes=self._changes,
        )

    def _fullest_index(self) -> IndexName | None:
        if not self._indices:
            return None
        indices = [index for index, _ in self._indices]
        best = max(indices, key=lambda index: (bool(index.currency), index.family not in ("ois", "ibor")))
        months = max(index.months for index in indices) or self._months * (not best.is_overnight)
        return best._replace(months=months)


def _amounts_currency(records: Records) -> list[Column]:
    """The currency in the notional's header or cells, as a column. Of several notionals, the first counts."""
    columns = records.claims("notional")
    first = min(columns, key=lambda each: (each.rank, bool(each.header.currency)), default=None)
    alike = [
        each
        for each in columns
        if first and each.rank == first.rank and (first.header.currency or not each.header.currency)
    ]
    found = []
    for column in alike:
        named: dict[Plain, str] = {
            cell: currency_within(cell) for cell in column.distinct if type(cell) is str
        }
        if column.header.currency or any(named.values()):
            cells = [
                None if cell is None else named.get(cell) or column.header.currency or None
                for cell in column.cells
            ]
            found.append(
                Column(position=column.position, header=column.header, cells=cells, field="notional")
            )
    return found


def read_natures(records: Records) -> Categorical[Nature]:
    columns = records.claims("type", "direction", "pays", "leg", "currency", "convention", "index_tenor")
    for column in columns:
        records.use(column, "Direction" if column.field == "pays" else "")
    floating = [each for each in records.claims("frequency") if each.header.leg == FLOAT]
    columns += [*floating, *_amounts_currency(records)]
    parts = [column.coded for column in columns]
    firsts, codes = combined(
        [*parts, Categorical.of(records.headings)] if any(records.headings) else parts, len(records)
    )
    natures: list[Nature] = [Nature()] * len(firsts)
    for code in np.argsort(firsts).tolist():
        natures[code] = _nature(records, columns, int(firsts[code]))
    return Categorical(natures, codes)


def _nature(records: Records, columns: Sequence[Column], row: int) -> Nature:
    statements = _Statements()
    try:
        for column in columns:
            statements.cell(column, column.cells[row])
        return statements.nature(records.headings[row])
    except CurveError as error:
        raise records.fail(row, statements.source, error) from None
