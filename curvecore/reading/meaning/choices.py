"""What the user has said about a table, in the options `units`, `date_order`, `columns`, `ignore` and
`where`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from curvecore.basics.errors import CurveError, squash, unknown
from curvecore.reading.cells.days import looks_like_day, read_day
from curvecore.reading.cells.values import (
    Plain,
    clean,
    parse_flag,
    parse_number,
    plain_text,
    shown,
    unreadable,
)
from curvecore.reading.meaning.headers import Header, header_of

# In `ignore`, these stand for the rows above the headers, and for all that is not understood.
TITLES, REST = "titles", "rest"
_NOT = re.compile(r"<>|!=?|not ")


def read_names(value: Any) -> tuple[str, ...]:
    """The entries of `ignore`: text parted by commas, or a list."""
    parts = value if isinstance(value, list | tuple) else _text(value, "names of columns").split(",")
    return tuple(name for part in parts if (name := _whole(clean(part)).strip()))


def read_pairs(value: Any) -> tuple[str, ...]:
    """The entries of `columns` or `where`, each as `column:value`."""
    if isinstance(value, Mapping):
        return tuple(
            f"{column}:{_whole(clean(each))}"
            for column, values in value.items()
            for each in (values if isinstance(values, list | tuple | set) else [values])
        )
    expected = "pairs such as Book:RATES1, Ccy:USD"
    parts = value if isinstance(value, list | tuple) else re.split(r",(?=[^,]*:)", _text(value, expected))
    for part in parts:
        if not re.fullmatch(r"(?s)\s*[^:\s].*:.*", str(part)):
            raise unreadable(clean(part), expected)
    return tuple(str(part).strip() for part in parts)


def _whole(cell: Plain) -> str:
    return cell if type(cell) is str else shown(cell)


def _text(value: Any, expected: str) -> str:
    cell = clean(value)
    if type(cell) is float:
        return shown(cell)
    if type(cell) is not str or re.match("#[A-Za-z]", cell):
        raise unreadable(cell, expected)
    return cell


def _same_name(name: str, cell: Plain, position: int) -> bool:
    """A column goes by its header, with or without its unit, or by its number, as #3."""
    if re.fullmatch(r"#[0-9]+", name):
        return int(name[1:]) == position + 1
    text = _whole(cell)
    bare = re.sub(r"\s*[(\[].*[)\]]$", "", text)
    return cell is not None and (squash(name) or name) in (squash(text) or text, squash(bare))


def _matches(cell: Plain, wanted: str) -> bool:
    if plain_text(_whole(cell)) == plain_text(wanted):
        return True
    if looks_like_day(cell) and looks_like_day(wanted):
        return read_day(cell) == read_day(wanted)
    if type(cell) is bool:
        return parse_flag(wanted) == cell
    return (
        type(cell) is float
        and (number := parse_number(wanted)) is not None
        and (number.value, number.suffix) == (cell, "")
    )


class Filter(NamedTuple):
    """A row is kept if its cell is one of `wanted`, where there are any, and none of `unwanted`."""

    column: str
    wanted: list[str]
    unwanted: list[str]

    def keeps(self, cell: Plain) -> bool:
        is_wanted = not self.wanted or any(_matches(cell, value) for value in self.wanted)
        return is_wanted and not any(_matches(cell, value) for value in self.unwanted)


class TableOptions(NamedTuple):
    units: str | None = None
    date_order: str | None = None
    columns: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    where: tuple[str, ...] = ()

    @classmethod
    def among(cls, options: Mapping[str, Any]) -> TableOptions:
        return cls(**{key: options[key] for key in cls._fields if key in options})

    @property
    def ignores_titles(self) -> bool:
        return TITLES in map(squash, self.ignore)

    @property
    def ignores_rest(self) -> bool:
        return REST in map(squash, self.ignore)

    def headers(self, cells: Sequence[Plain]) -> list[Header]:
        """A row of headers, as `columns` and `ignore` leave them."""
        if not (self.columns or self.ignore):
            return list(map(header_of, cells))
        return [self._header(cell, position) for position, cell in enumerate(cells)]

    def renamed(self, cell: Plain, position: int) -> str:
        """What `columns` says that a column is, or blank."""
        pairs = (pair.rpartition(":") for pair in self.columns)
        return next((new.strip() for old, _, new in pairs if _same_name(old.strip(), cell, position)), "")

    def _header(self, cell: Plain, position: int) -> Header:
        typed = header_of(cell)
        if any(_same_name(name, cell, position) for name in self.ignore):
            return Header(typed.text, is_ignored=True)
        if not (new := self.renamed(cell, position)):
            return typed
        chosen = header_of(new)
        return Header(
            text=typed.text or f"#{position + 1}",
            words=chosen.words,
            unit=chosen.unit or typed.unit,
            size=max(chosen.size, typed.size),
            currency=chosen.currency or typed.currency,
            is_chosen=True,
            under=new,
        )

    def filters(self) -> list[Filter]:
        """One for each column. Values are parted by | or commas, and `not` turns them round."""
        found: dict[str, Filter] = {}
        for pair in self.where:
            column, _, text = (part.strip() for part in pair.partition(":"))
            each = found.setdefault(squash(column), Filter(column, [], []))
            negation = _NOT.match(text.lower())
            text = text[negation.end() :].strip() if negation else text
            values = [text, *(part.strip() for part in re.split(r"[|,]", text))]
            (each.unwanted if negation else each.wanted).extend(values)
        return list(found.values())

    def check_names(self, header_rows: Iterable[Sequence[Plain]]) -> None:
        """An option that names no column would do nothing, and is most likely a slip."""
        rows = list(header_rows)
        named = {
            "columns": [pair.rpartition(":")[0] for pair in self.columns],
            "ignore": [name for name in self.ignore if squash(name) not in (TITLES, REST)],
        }
        for option, names in named.items():
            for name in names:
                if all(position_of(name, row) is None for row in rows):
                    raise no_such_column(option, name, rows)


def position_of(name: str, headers: Sequence[Plain]) -> int | None:
    return next((i for i, cell in enumerate(headers) if _same_name(name.strip(), cell, i)), None)


def no_such_column(option: str, name: str, header_rows: Iterable[Sequence[Plain]]) -> CurveError:
    headers = [shown(cell) for row in header_rows for cell in row if cell is not None]
    return CurveError(f"{option}: {unknown('column', name.strip(), headers or ['#1', '#2'])}")
