"""What the names, types and headings in a list of bonds say that each is."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError, located
from curvecore.basics.rules import Rule
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.products import PRODUCTS
from curvecore.products.bond import BOND
from curvecore.reading.cells.currencies import currency_named
from curvecore.reading.cells.indices import parse_index, split_spread
from curvecore.reading.cells.phrases import FLOAT, NOT_PLAIN_BONDS, security_named, unpriced
from curvecore.reading.cells.values import (
    Plain,
    read_text,
    shown,
)
from curvecore.reading.layout.blocks import Heading
from curvecore.reading.meaning.columns import Clarity, Column
from curvecore.reading.meaning.contents import known_phrase
from curvecore.reading.trades.binding import plainly
from curvecore.reading.trades.descriptions import Description
from curvecore.reading.trades.records import (
    Records,
    combined,
    each_row,
    overlaid,
)

_OTHER_NAMES = {"treasury": "UST", "treasuries": "UST", "dbr": "BUND", "ukt": "GILT", "frtr": "OAT"}


def _named_convention(cell: Plain) -> str:
    text = shown(cell)
    name = _OTHER_NAMES.get(text.lower()) or (CONVENTIONS.name(text) if CONVENTIONS.knows(text) else "")
    return name if name and CONVENTIONS[name].style == "bond" else ""


def _kind_named(cell: Plain, *, is_type: bool = False) -> str:
    """A name or a type is free text, but must not be that of something that a list cannot hold."""
    phrase = security_named(cell)
    product = PRODUCTS.get(phrase.kind)
    if phrase.untraded in NOT_PLAIN_BONDS:
        raise unpriced(cell, phrase)
    if product and product.variant_of == BOND.name and product.listed:
        return product.name
    if not is_type and re.search(r"(?i)\bfloat(ing)?\b", shown(cell)):
        return BOND.floating_form
    known = known_phrase(cell)
    is_other = (
        known.unpriced
        or known.kind not in ("", BOND.name)
        or re.search(r"(?i)\b(step|float|variable)", shown(cell))
    )
    if is_type and is_other:
        if known.leg == FLOAT:
            return BOND.floating_form
        raise CurveError(
            f"'{shown(cell)}' is no plain bond; leave the row out, as with the option where",
            Rule.NOT_ITS_TERM,
        )
    return ""


def _convention_in(cell: Plain) -> str:
    return _named_convention(cell) or CONVENTIONS.name(read_text(cell, "a convention such as UST"))


def _index_in(cell: Plain) -> Description:
    name, spread = split_spread(shown(cell))
    return Description(floating=parse_index(name), spread=spread, has_index=True)


def _kind_under(heading: Heading | None) -> str:
    with located(heading.place if heading else ""):
        return _kind_named(heading.text) if heading and not heading.is_title else ""


def describe_bonds(records: Records) -> Categorical[Description]:
    """The convention is from its column, or else from a type or a heading such as BTPs."""

    def said(columns: Iterable[Column], reader: Callable[[Plain], Any]) -> list[Categorical[Any]]:
        return [records.read(each, plainly(reader)(each)) for each in columns]

    headings, live = (
        Categorical.of(records.headings),
        [c for c in records.columns if c.clarity != Clarity.IGNORED],
    )
    types = records.claims("type")
    names = [each for each in live if each.field == "id" or each.clarity == Clarity.UNKNOWN]
    statements = {
        "kind": [
            Categorical([_kind_under(each) for each in headings.values], headings.codes),
            *said(names, _kind_named),
            *said((each for each in live if each.field == "type"), partial(_kind_named, is_type=True)),
        ],
        "convention": [
            *said(records.claims("convention"), _convention_in),
            *said(types[::-1], _named_convention),
            Categorical([each and _named_convention(each.text) for each in headings.values], headings.codes),
        ],
        "currency": said(
            records.claims("currency"), lambda cell: currency_named(shown(cell)) or shown(cell).upper()
        ),
        "index": said(records.claims("index"), _index_in),
    }
    firsts = {name: _first_given(records, own) for name, own in statements.items()}
    rows, codes = combined(list(firsts.values()), len(records))
    found = []
    for row in rows.tolist():
        kind, convention, currency, index = (each.values[each.codes[row]] for each in firsts.values())
        own = index or Description()
        found.append(
            own._replace(kind=kind or BOND.name, convention=convention or "", currency=currency or "")
        )
    return Categorical(found, codes)


def _first_given(records: Records, readings: list[Categorical[Any]]) -> Categorical[Any]:
    found = records.blank()
    for each in reversed(readings):
        found = overlaid(found, each, each_row(each, bool, bool))
    return Categorical.of(found.values).take(found.codes)


def off_bond_markets(described: Categorical[Description], floats: Array) -> Categorical[Description]:
    """A floater's convention is its index's. That of a bond market gives only its currency."""
    if not floats.any():
        return described
    every = [described.values[code] for code in described.codes.tolist()]
    for row in np.flatnonzero(floats).tolist():
        if (said := every[row]).convention and (own := CONVENTIONS[said.convention]).style == "bond":
            every[row] = said._replace(convention="", currency=said.currency or own.currency)
    return Categorical.of(every)
