"""The tables of dates that a curve's options name."""

from __future__ import annotations

from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from curvecore.basics.errors import located
from curvecore.basics.notes import Note
from curvecore.curves.overlays import Turn
from curvecore.dates.serials import YEAR
from curvecore.instruments.convention import Convention
from curvecore.instruments.fixings import NO_FIXINGS, Fixings
from curvecore.reading.data.dated import DatedTable, read_dated
from curvecore.reading.data.fixings import curve_fixings
from curvecore.reading.meaning.choices import TableOptions

# A curve is built again on every tick, from the same table.
_read_fixings: WeakKeyDictionary[DatedTable, dict[tuple[str, str | None], Fixings]] = WeakKeyDictionary()


class CurveData(NamedTuple):
    fixings: DatedTable | None = None
    meetings: DatedTable | None = None
    turns: DatedTable | None = None
    holidays: DatedTable | None = None

    @classmethod
    def among(cls, options: dict[str, Any]) -> CurveData:
        tables = {}
        for key in filter(options.__contains__, cls._fields):
            with located(key):
                tables[key] = read_dated(options[key], TableOptions(date_order=options.get("date_order")))
        return cls(**tables)

    @property
    def meeting_days(self) -> tuple[int, ...]:
        return tuple(sorted(set(self.meetings.days))) if self.meetings else ()

    @property
    def notes(self) -> list[Note]:
        given = zip(self._fields, self, strict=True)
        return [Note(key.capitalize(), f"{len(table.days)} dates") for key, table in given if table]

    def fixings_of(self, convention: Convention, curve_unit: str | None) -> Fixings:
        if self.fixings is None:
            return NO_FIXINGS
        kept, key = _read_fixings.setdefault(self.fixings, {}), (convention.name, curve_unit)
        if key not in kept:
            kept[key] = curve_fixings(self.fixings.entries, convention, self.fixings.unit, curve_unit)
        return kept[key]

    def turns_on(self, convention: Convention, today: float) -> tuple[Turn, ...]:
        """A turn adds to the overnight rate from the last business day on or before its date to the next."""
        if self.turns is None:
            return ()
        calendar, turns = convention.business_days, []
        per_year = YEAR / 360 if convention.float_day_count == "ACT/360" else 1.0
        with located("turns"):
            for day, given_end, size in self.turns.turns():
                start = day if given_end else calendar.preceding(day)
                end = given_end or calendar.following(day + 1)
                turns.append(Turn((start - today) / YEAR, (end - today) / YEAR, size * per_year))
        return tuple(turn for turn in turns if turn.end > 0)
