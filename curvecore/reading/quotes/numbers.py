"""The number that a row quotes: a rate or a price, or the mid of a bid and an ask."""

from __future__ import annotations

import numpy as np

from curvecore.basics.errors import CurveError
from curvecore.basics.rules import Rule
from curvecore.dates.serials import FIRST_DAY
from curvecore.instruments.convention import Convention
from curvecore.reading.account import Account
from curvecore.reading.cells.values import (
    Number,
    Plain,
    has_decimal_commas,
    is_error,
    is_gap,
    parse_number,
    read_number,
    shown,
    thirty_seconds,
    unreadable,
)
from curvecore.reading.quotes.sections import VALUES, Section

# In a column that mixes rates and prices, nothing above this is a rate and nothing below it a price.
_LOWEST_PRICE = 20.0
_LOWEST_FUTURE = 50.0
# A number's size changes how its table is read only as it passes one of these. A discount factor of
# exactly 1 may mark the valuation date, and a large number may be a date.
TELLING_SIZES = np.array([0.0, np.nextafter(1.0, 0.0), 1.0, _LOWEST_PRICE, _LOWEST_FUTURE, FIRST_DAY - 1])


class LeftOut(Exception):
    """A row that is not a quote, for a reason that the user will be told, and with any rule."""


class NumberReader:
    """`commas` says that the table's numbers have decimal commas."""

    def __init__(self, section: Section, convention: Convention, account: Account) -> None:
        self._section, self._convention, self._account = section, convention, account
        grid, columns = section.grid, section.columns
        self.fields = [name for name in VALUES if name in columns]
        self.commas = has_decimal_commas(
            [
                cell
                for name in (*self.fields, "coupon")
                if name in columns
                for cell in grid.column(columns[name])
            ]
        )

    def read(self, cells: dict[str, Plain], kind: str, place: str) -> tuple[Number, str, bool]:
        """The number, its column, and whether it is a price."""
        priced, cell = kind in ("future", "bill", "bond"), cells.get("rate")
        if type(cell) is float and cell >= FIRST_DAY:
            raise unreadable(cell, "a rate or a price")
        if type(cell) is float and not priced and kind != "basis" and self._convention.points != "discount":
            return Number(cell), "rate", False
        given = [name for name in self.fields if not is_gap(cells.get(name))]
        if "spread" in given and len(self.fields) > 1:
            # Beside other columns a spread is a basis swap's quote, or else the gap from bid to ask.
            given = ["spread"] if kind == "basis" else given[:-1]
            if not given:
                raise LeftOut("no quote", Rule.BLANK)
        field = (
            "price"
            if priced and "price" in given
            else next((name for name in given if name != "price"), "price")
        )
        sides = [cells[field]]
        if field in ("bid", "ask"):
            sides = [cells[name] for name in ("bid", "ask") if name in given]
        elif (
            type(sides[0]) is str
            and sides[0].count("/") == 1
            and not is_error(sides[0])
            and not thirty_seconds(sides[0])
        ):
            sides = [side.strip() for side in sides[0].split("/")]
        number = self._mid([self._side(side, kind) for side in sides], field, place)
        says_price = "price" in self._section.header(field).words or field == "price"
        is_price = (
            priced
            and not number.suffix
            and (says_price or (number.value > _LOWEST_PRICE and field != "yield"))
        )
        is_price |= self._convention.points == "discount"
        if kind == "future" and not (is_price and number.value > _LOWEST_FUTURE):
            raise CurveError(f"a future is quoted as a price such as 96.125, not {shown(cells[field])}")
        if says_price and not priced and not is_price and not number.suffix and number.value > _LOWEST_FUTURE:
            raise CurveError(
                f"{shown(cells[field])} is a price, but the row names no future; give the contract's code, "
                "such as SFRZ6, or the Type future"
            )
        if is_price and number.value <= 0:
            raise CurveError(f"a price or discount factor must be above zero, not {shown(cells[field])}")
        return number, field, is_price

    def _side(self, cell: Plain, kind: str) -> Number:
        if kind in ("bond", "bill") and (price := thirty_seconds(cell)) is not None:
            return Number(price)
        return read_number(cell, "a rate or a price, or leave it blank", comma_is_decimal=self.commas)

    def _mid(self, sides: list[Number], field: str, place: str) -> Number:
        if field in ("bid", "ask", "last") and not any(side.value for side in sides):
            raise LeftOut("zero stands for no quote")
        # A zero beside a real quote is a placeholder. Beside a tiny one it may be a real zero rate.
        if (
            len(sides) == 2
            and not all(side.value for side in sides)
            and max(abs(side.value) for side in sides) > self._tiny(field)
        ):
            sides = [side for side in sides if side.value]
        if len(sides) == 2:
            self._check_close(sides[0], sides[1], self._section.header(field).unit)
            return Number((sides[0].value + sides[1].value) / 2, sides[0].suffix or sides[1].suffix)
        if field in ("bid", "ask"):
            self._account.warn(place, "only one side is quoted, and it is used as the mid")
        return sides[0]

    def _check_close(self, bid: Number, ask: Number, unit: str | None) -> None:
        small, large = sorted((abs(bid.value), abs(ask.value)))
        too_wide = abs(bid.value - ask.value) > max(1, 0.05 * large) or (
            large > 0.2 and 30 * small < large < 300 * small
        )
        if (too_wide and "bp" not in (unit, bid.unit, ask.unit)) or (
            bid.unit and ask.unit and bid.unit != ask.unit
        ):
            raise CurveError(
                f"its bid and ask, {bid.value:g} and {ask.value:g}, are too far apart; write both in full, "
                "in one unit"
            )

    def _tiny(self, field: str) -> float:
        """Ten basis points, in the units that the column seems to have."""
        cells = self._section.grid.column(self._section.columns[field])
        sizes = (
            abs(cell)
            if type(cell) is float
            else abs(getattr(parse_number(cell), "value", 0))
            if type(cell) is str
            else 0
            for cell in cells
        )
        return 0.1 if any(0.2 < size < _LOWEST_PRICE for size in sizes) else 0.001
