"""The failures that users are meant to read."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable, Mapping
from typing import TypeVar

from curvecore.basics.rules import Rule, column_of, row_of

T = TypeVar("T")

_LONGEST_LIST, _SHORT_LIST = 12, 6
_WHERE_LISTED = {
    "method": "CURVE_METHODS lists them",
    "convention": "CURVE_CONVENTIONS lists them",
    "function": "CURVE_HELP lists them",
    "option": "the manual lists them under Inputs",
    "quote": "CURVE_NODES lists the curve's labels",
}


class CurveError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the remedy.

    Where it is about a table, `rule` says what kind of fault it is, and `row` and `column` where.
    """

    def __init__(self, message: str, rule: Rule | None = None, row: int = 0, column: str = "") -> None:
        super().__init__(message)
        self.rule, self.row, self.column = rule, row, column

    def at(self, place: str) -> CurveError:
        """The same error, with `place` in front. The narrower of two places is kept."""
        row, column = self.row or row_of(place), self.column or column_of(place)
        return type(self)(f"{place}: {self}", self.rule, row, column)


class SolveError(CurveError):
    """Input that was read correctly but has no numerical answer."""


class located:
    """Put `place` in front of the message of any CurveError raised inside."""

    __slots__ = ("_place",)

    def __init__(self, place: str) -> None:
        self._place = place

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if isinstance(error, CurveError):
            raise error.at(self._place) from None


def squash(name: str) -> str:
    """A name without case, spaces or punctuation, which never carry meaning in a choice."""
    return "".join(filter(str.isalnum, name.lower()))


def some_of(names: Iterable[str]) -> str:
    """A list that is short enough to read in a cell."""
    listed = list(names)
    if len(listed) <= _LONGEST_LIST:
        return ", ".join(listed)
    return f"{', '.join(listed[:_SHORT_LIST])} and {len(listed) - _SHORT_LIST:,} more"


def _is_slip(typed: str, name: str) -> bool:
    """Whether `typed` may be `name` mistyped. With other digits, or a word more, it is another thing."""
    digits = [re.findall("[0-9]+", each) for each in (typed, name)]
    return (not digits[0] or digits[0] == digits[1]) and len(typed) <= len(name) + 2


def unknown(what: str, name: str, known: Iterable[str]) -> CurveError:
    """The error for a name that is not on offer, with the one that it may be a slip for."""
    names, typed = {squash(option): option for option in known}, squash(name)
    alike = [each for each in names if _is_slip(typed, each)]
    if nearest := difflib.get_close_matches(typed, alike, n=1, cutoff=0.8):
        remedy = f"did you mean {names[nearest[0]]}?"
    else:
        remedy = _WHERE_LISTED.get(what, "") if len(names) > _LONGEST_LIST else ""
    remedy = remedy or f"use one of {some_of(names.values())}"
    return CurveError(f"unknown {what} '{name[:60]}'; {remedy}", Rule.UNREADABLE)


class Choices(dict[str, T]):
    """Named values that are looked up as people type them."""

    def __init__(self, what: str, values: Mapping[str, T], aliases: Mapping[str, str] | None = None) -> None:
        super().__init__(values)
        self._what = what
        self._names = {squash(alias): name for alias, name in (aliases or {}).items()}
        self._names |= {squash(name): name for name in values}

    def knows(self, text: str) -> bool:
        return squash(text) in self._names

    def name(self, text: str) -> str:
        """The proper spelling of `text`."""
        if text in self:
            return text
        if not self.knows(text):
            raise unknown(self._what, text, self)
        return self._names[squash(text)]

    def pick(self, text: str) -> T:
        return self[self.name(text)]


def words(what: str, *names: str, **aliases: str) -> Choices[str]:
    """A choice between plain words."""
    return Choices(what, {name: name for name in names}, aliases)
