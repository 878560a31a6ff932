"""The recorded cases, and how today's outcomes differ from theirs."""

import json
import lzma
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from tests.release import differences as kinds
from tests.release.corpus.calls import Handles, readable, table_lines
from tests.release.corpus.outcomes import outcome
from tests.release.differences import Difference, matches
from tests.release.recording_day import on_recording_day
from tests.release.sameness import changed_cells, shape

FOLDER = Path(__file__).parents[1] / "cbaf13b" / "corpus"
SUFFIX = ".json.xz"
# The store of handles is bounded, so those that cases share are made again after this many.
BATCH = 200
# That of CURVE_SWAP, for a case whose trades give none.
_DEFAULT_NOTIONAL = 1e6
_SHOWN_ROWS = 6


class Case(NamedTuple):
    name: str
    call: list
    notional: float | None
    old: dict


def groups():
    return sorted(path.name.removesuffix(SUFFIX) for path in FOLDER.glob(f"*{SUFFIX}"))


@cache
def recorded(group):
    """A group's recipes, and its cases."""
    stored = json.loads(lzma.decompress((FOLDER / f"{group}{SUFFIX}").read_bytes()))
    return stored["recipes"], [Case(f"{group}: {name}", *rest) for name, *rest in stored["cases"]]


def told(outcome):
    if "refusal" in outcome:
        return f"refused: {outcome['refusal']}"
    result = outcome.get("result", outcome.get("hash"))
    lines = table_lines(result, _SHOWN_ROWS) if isinstance(result, list) else [str(result)]
    return "\n       ".join([*lines, *(f"warning: {each}" for each in outcome.get("warnings", ()))])


def compared(case, new):
    """The gravest kind of difference, with the old and the new as text; or None."""
    old, now, then = case.old, new.get("result"), case.old.get("result")
    warned, warns = old.get("warnings", []), new.get("warnings", [])
    if "internal error" in new.get("refusal", ""):
        kind = kinds.INTERNAL_ERROR
    elif ("refusal" in old) != ("refusal" in new):
        kind = kinds.NEWLY_ACCEPTED if "refusal" in old else kinds.NEWLY_REFUSED
    elif shape(now) != shape(then):
        kind = kinds.SHAPE_CHANGED
    elif cells := changed_cells(case.call[0], now, then, case.notional or _DEFAULT_NOTIONAL):
        return kinds.NUMBER_CHANGED, *kinds.old_and_new(cells)
    elif old.get("hash") != new.get("hash"):
        return kinds.HANDLE_CHANGED, old["hash"], new["hash"]
    elif len(warns) != len(warned):
        fewer = kinds.FEWER_WARNINGS if warns else kinds.WENT_QUIET
        kind = kinds.NEWLY_WARNED if len(warns) > len(warned) else fewer
    elif (warned, old.get("refusal")) != (warns, new.get("refusal")):
        kind = kinds.MESSAGE_CHANGED
    else:
        return None
    return kind, told(old), told(new)


@cache
def _difference(group, number):
    recipes, cases = recorded(group)
    case = cases[number]
    with on_recording_day():
        found = compared(case, outcome(case.call, _handles(group, number // BATCH)))
    return found and Difference(case.name, *found, readable(case.call, recipes))


@lru_cache(maxsize=1)
def _handles(group, batch):
    return Handles(recorded(group)[0])


def replay(group, name="", part=0, parts=1):
    """The differences in the cases that `name` finds. The cases are dealt into `parts` by whole batches."""
    for number, case in enumerate(recorded(group)[1]):
        if (
            number // BATCH % parts == part
            and matches(name, case.name)
            and (found := _difference(group, number))
        ):
            yield found
