"""One dated value, and the series that it belongs to."""

from __future__ import annotations

from typing import NamedTuple

from curvecore.instruments.convention import Convention
from curvecore.reading.cells.fx import pair_within
from curvecore.reading.cells.indices import ANY_OVERNIGHT, ANY_TERM, IndexName, index_within
from curvecore.reading.cells.labels import parse_label, tenors_within
from curvecore.reading.cells.values import Number
from curvecore.reading.meaning.headers import Header


class SeriesName(NamedTuple):
    """`name` is as typed. `floating` is what it names, which may be no more than a tenor or a currency."""

    name: str = ""
    floating: IndexName | None = None
    currency: str = ""
    pair: str = ""

    @classmethod
    def of(cls, name: str, title: IndexName | None = None, currency: str = "") -> SeriesName:
        """`title` is the index that the table's title names, and `currency` that in a column beside it."""
        if (pair := pair_within(name)) and not index_within(name):
            return cls(name, pair=pair)
        index, (tenors, rest) = index_within(name), tenors_within(name)
        label = parse_label(tenors[0] if len(tenors) == 1 and not rest else name) if name else None
        if label and label.floating:
            index = label.floating
        elif index and index.is_overnight and any(each[-1] in "MY" for each in tenors):
            # Among fixings, SOFR 3M is no overnight rate.
            index = index._replace(variant=index.variant or "term")
        elif index is None and label:
            years = getattr(label.end, "years", 0)
            index = (
                IndexName(ANY_TERM, months=round(48 * years) / 4)
                if years > 0.01
                else IndexName(ANY_OVERNIGHT)
            )
            index = title._replace(months=index.months) if title and not title.is_overnight else index
        index = index or (None if name else title)
        if index and currency and not index.currency:
            index = index._replace(currency=currency)
        return cls(name or str(index or currency), index, "" if index else currency)

    @property
    def names_rate(self) -> bool:
        return bool(self.floating or self.pair)

    @property
    def is_anonymous(self) -> bool:
        return not (self.floating or self.currency or self.pair)

    def suits(self, convention: Convention) -> bool:
        """Whether it names the convention's currency and nothing more."""
        return bool(self.currency) and convention.currency in ("", self.currency)


class DatedEntry(NamedTuple):
    """`number` is None where the row has no value. `header` is that of the value's column."""

    day: int
    end: int | None
    number: Number | None
    place: str
    header: Header
    series: SeriesName
