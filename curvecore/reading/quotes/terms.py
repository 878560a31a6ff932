"""When a row's instrument starts and ends, from its label and the dates beside it."""

from __future__ import annotations

from dataclasses import replace

from curvecore.basics.errors import CurveError
from curvecore.basics.rules import Rule
from curvecore.dates.serials import YEAR, iso
from curvecore.dates.tenors import UNIT_OF, Tenor
from curvecore.instruments.contracts import Contract, parse_contract
from curvecore.instruments.convention import Convention
from curvecore.instruments.deal_dates import day_after
from curvecore.instruments.deals import FromSpot, When
from curvecore.instruments.rolls import rolled
from curvecore.reading.account import Account
from curvecore.reading.cells.days import day_order, looks_like_day, read_day
from curvecore.reading.cells.indices import parse_index
from curvecore.reading.cells.labels import (
    Label,
    bare_number,
    contract_month,
    looks_like_label,
    parse_label,
    read_label,
    read_start,
    term_in_name,
)
from curvecore.reading.cells.values import Plain, is_error, is_gap, read_text, read_whole, shown, unreadable
from curvecore.reading.quotes.futures import Lengths, contract_on, stray_date
from curvecore.reading.quotes.sections import Section

_DATES = ("start", "end", "maturity", "expiry")
# The most days that rolling moves a date.
_ROLLED = 5
_USUAL_UNITS = {*UNIT_OF, "ACTDATE", "%", "PERCENT", "PER CENT", "PCT"}


class SpanReader:
    def __init__(
        self, section: Section, convention: Convention, today: float, order: str | None, account: Account
    ) -> None:
        self._convention, self._today, self._account = convention, today, account
        dated = (
            section.columns[name]
            for name in ("tenor", "issue", "first_coupon", *_DATES)
            if name in section.columns
        )
        self.order = order or day_order(cell for column in dated for cell in section.grid.column(column))
        self._unit = section.time_unit or ("Y" if convention.is_textbook or convention.points else None)
        self._lengths = Lengths(section, convention, today, account)

    def read(self, row: int, cells: dict[str, Plain], kind: str, place: str) -> Label:
        cells = {name: cell for name, cell in cells.items() if name not in _DATES or not is_gap(cell)}
        named = self._naming_cell(cells, kind)
        if is_error(named):
            raise unreadable(named, "a term")
        if not is_gap(cells.get("unit")) and shown(cells["unit"]).upper() not in _USUAL_UNITS:
            problem = f"'{shown(cells['unit'])}' changes nothing; give the rates' unit with the option units"
            self._account.warn("column Unit", problem, Rule.UNITS)
        if future := self._future(row, named, cells, kind, place):
            return future
        start = read_start(cells.get("start"), self.order)
        ending = next((cells[name] for name in ("end", "maturity", "expiry") if name in cells), None)
        if ending is not None and (
            self._convention.style == "bond" or not (looks_like_label(named) or "unit" in cells)
        ):
            term = self._label(ending, self._unit)
        elif named is None:
            raise CurveError("it has a value but no term; give its tenor or end date, or remove the row")
        else:
            unit = (
                read_text(cells["unit"], "a unit such as YR")
                if "unit" in cells and not looks_like_label(named)
                else self._unit
            )
            term = self._with_ticker(self._label(named, unit), cells.get("label"), place)
            if looks_like_label(cells.get("expiry")) and looks_like_label(named) and cells["expiry"] != named:
                raise CurveError(
                    "it has both an expiry and a tenor; if it starts later, head that column Start"
                )
            if looks_like_day(ending):
                return self._with_end_date(term, start, read_day(ending, self.order), "end" in cells, place)
        if start is not None and (term.start is not None or isinstance(term.end, Contract)) and term.kind:
            raise CurveError("its label fixes its start; clear the Start cell, or give an End date too")
        if kind == "future" and not isinstance(term.end, Contract) and start is None:
            raise CurveError("a future needs a code such as SFRZ6, or Start and End dates")
        return term if start is None else term._replace(start=start)

    def _naming_cell(self, cells: dict[str, Plain], kind: str) -> Plain:
        """The tenor, unless the label is the code of a future."""
        named, code = cells.get("tenor", cells.get("label")), cells.get("label")
        if type(code) is not str or not parse_contract(code):
            return named
        if (
            "tenor" in cells
            and not (is_gap(cells.get("rate")) or is_gap(cells.get("price")))
            and kind != "future"
        ):
            raise CurveError(
                f"it has a tenor with a rate, and {code} with a price; give each a row of its own"
            )
        return code if kind in ("", "future") and self._convention.style != "bond" else named

    def _label(self, cell: Plain, unit: str | None) -> Label:
        if type(cell) is str and not parse_label(cell) and (named := term_in_name(cell)):
            return named
        label = read_label(cell, self.order, unit)
        if (
            self._convention.quoted_as
            and bare_number(cell) is not None
            and unit == "Y"
            and isinstance(label.end, Tenor)
        ):
            # As in CURVE_DF, a number of years counts from the valuation date.
            return Label(self._today + round(label.end.years * YEAR, 6))
        return label

    def _with_ticker(self, term: Label, cell: Plain, place: str) -> Label:
        """A ticker beside a tenor gives its index, and checks the tenor."""
        ticker = parse_label(cell) if looks_like_label(cell) and type(cell) is str else None
        if (
            ticker is None
            or ticker.floating is None
            or isinstance(ticker.end, Contract)
            or self._convention.points
        ):
            return term
        if ticker.start is not None and term.start is None:
            return ticker
        if (
            isinstance(term.end, Tenor)
            and isinstance(ticker.end, Tenor)
            and abs(term.end.years - ticker.end.years) > 0.01
        ):
            self._account.warn(place, f"its tenor is not that of its ticker, {cell}; the tenor is used")
        return term._replace(floating=ticker.floating, kind=term.kind or ticker.kind)

    def _future(self, row: int, named: Plain, cells: dict[str, Plain], kind: str, place: str) -> Label | None:
        """A contract, by its code, its month or one of its dates. Any other dates are checked against it."""
        if self._convention.style == "bond":
            return None
        days = {name: read_day(cells[name], self.order) for name in _DATES if looks_like_day(cells.get(name))}
        label = parse_label(named) if type(named) is str else None
        contract = label.end if label and isinstance(label.end, Contract) else None
        if {"start", "end"} <= days.keys() or {"start", "maturity"} <= days.keys():
            # Both dates are given, and they rule.
            return None
        is_known = bool(contract and (contract.index or contract.length == 1))
        if contract is None and label is None and kind in ("", "future") and (kind or not days):
            contract = contract_month(named)
            if contract and "months" in cells:
                contract, is_known = replace(contract, length=_length(cells["months"])), True
        elif contract and bare_number(cells.get("months")) in {1, 3} - {contract.month, contract.length}:
            if is_known:
                self._account.warn(place, f"it is a {contract.length}-month contract, in spite of its Months")
            else:
                contract, is_known = replace(contract, length=_length(cells["months"])), True
        if contract is None and kind == "future" and (label is None or "start" not in days):
            days = days or ({"tenor": read_day(named, self.order)} if looks_like_day(named) else {})
            field = next(
                (name for name in ("start", "expiry", "end", "maturity", "tenor") if name in days), None
            )
            contract = contract_on(days[field], field, self._convention) if field else None
            is_known = True
        if contract is None or kind not in ("", "future") or ("start" in cells and "start" not in days):
            return None
        contract = self._lengths.settled(contract, row, place, is_known=is_known)
        if self._convention.style in ("overnight", "term") and (
            stray := stray_date(contract, days, self._convention, self._today)
        ):
            problem = f"{iso(days[stray])}, its {stray} date, is not a date of the contract {shown(named)}"
            if stray == "start":
                raise CurveError(f"{problem}; clear the Start cell, or give an End date too")
            self._account.warn(place, f"{problem}; the contract's own dates are used")
        # Scheduling refuses a contract on another index, but EONIA has ESTR's.
        own = parse_index(contract.index) if contract.index == self._convention.index else None
        return Label(contract, kind="future", floating=own)

    def _with_end_date(self, term: Label, start: When, end: int, is_binding: bool, place: str) -> Label:
        """A tenor keeps its roll day where the dates beside it agree. Otherwise an End column rules."""
        convention = self._convention
        if convention.quoted_as:
            return Label(float(end), start)
        if isinstance(term.end, Tenor) and term.start is None and (start is None or isinstance(start, float)):
            expected = day_after(start or convention.spot(self._today), term.end, convention)
            if expected == rolled(end, convention) or (convention.is_textbook and not is_binding):
                return term._replace(start=None if start == convention.spot(self._today) else start)
            kept = f"{iso(end)}, its End" if is_binding or start else f"{iso(expected)}, by its tenor"
            self._account.warn(place, f"its tenor and its date disagree; it is taken to end on {kept}")
        if start is not None:
            return term._replace(end=float(end), start=start)
        if isinstance(term.end, FromSpot):
            expected = day_after(convention.spot(self._today), term.end.tenor, convention)
            # A FRA's expiry may be its start.
            if end > expected + _ROLLED or (is_binding and end < expected - _ROLLED):
                problem = (
                    f"its label and its date disagree; it is taken to end on {iso(expected)}, by its label"
                )
                self._account.warn(place, problem, Rule.RIVALS)
        return term._replace(end=float(end)) if is_binding and isinstance(term.end, Tenor) else term


def _length(cell: Plain) -> int:
    if (months := read_whole(cell, 1, 3)) == 2:
        raise unreadable(cell, "1 or 3, the months of the contract")
    return months
