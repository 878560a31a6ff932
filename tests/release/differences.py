"""How a result may differ from a release's, and the form in which a deliberate difference is listed."""

import re
from collections.abc import Callable
from typing import NamedTuple

INTERNAL_ERROR = "internal error"
NUMBER_CHANGED = "number changed"
SHAPE_CHANGED = "shape changed"
HANDLE_CHANGED = "handle changed"
NEWLY_REFUSED = "newly refused"
NEWLY_ACCEPTED = "newly accepted"
WENT_QUIET = "went quiet"
BROKEN_PROMISES = (
    INTERNAL_ERROR,
    NUMBER_CHANGED,
    SHAPE_CHANGED,
    HANDLE_CHANGED,
    NEWLY_REFUSED,
    NEWLY_ACCEPTED,
    WENT_QUIET,
)
NEWLY_WARNED = "newly warned"
FEWER_WARNINGS = "fewer warnings"
MESSAGE_CHANGED = "message changed"
ALLOWED = (NEWLY_WARNED, FEWER_WARNINGS, MESSAGE_CHANGED)
_SHOWN_CELLS = 6


class Difference(NamedTuple):
    """`given` is the case's input, and `old` and `new` are what came of it, all as text."""

    name: str
    kind: str
    old: str
    new: str
    given: str = ""

    def __str__(self):
        return "\n".join(filter(None, [self.name, self.given, f"  old: {self.old}", f"  new: {self.new}"]))


def old_and_new(cells):
    """Two texts, from the (row, header, old, new) of each cell that changed."""
    more = f"; and {len(cells) - _SHOWN_CELLS} more" * (len(cells) > _SHOWN_CELLS)
    return [
        "; ".join(f"row {row} {header} = {values[side]!r}" for row, header, *values in cells[:_SHOWN_CELLS])
        + more
        for side in (0, 1)
    ]


Pattern = str | Callable[[str], bool]


def matches(pattern: Pattern, text):
    return bool(pattern(text) if callable(pattern) else re.search(pattern, text))


class Correction(NamedTuple):
    """Covers the differences of a `kind`, or of several, in the cases that `name` finds.

    `given`, `old` and `new` narrow it by those texts of the difference. Each is a regular expression to
    search for, or a function of the text.
    """

    reason: str
    kind: str | tuple[str, ...]
    name: Pattern = ""
    given: Pattern = ""
    old: Pattern = ""
    new: Pattern = ""

    def covers(self, difference):
        kinds = (self.kind,) if isinstance(self.kind, str) else self.kind
        texts = ("name", "given", "old", "new")
        return (
            difference.kind in kinds
            and difference.kind != INTERNAL_ERROR
            and all(matches(getattr(self, each), getattr(difference, each)) for each in texts)
        )


def unexplained(differences, corrections):
    return [
        each
        for each in differences
        if each.kind in BROKEN_PROMISES and not any(correction.covers(each) for correction in corrections)
    ]
