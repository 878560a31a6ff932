"""Whether a status says that a trade is alive, and the words for a tick, for par and for nothing."""

from __future__ import annotations

from curvecore.basics.errors import CurveError, squash
from curvecore.reading.cells.values import Plain, is_gap, parse_number, read_text, shown
from curvecore.reading.cells.words import Lexicon

_DEAD = """cancelled canceled cancel cancellation canc cxl cxld cncl terminated termination terminate matured
expired void voided deleted unwound unwind closed closedout dead compressed rejected inactive tornup tearup
killed withdrawn removed reversed redeemed novatedout novatedaway steppedout ended archived superseded lapsed
aborted annulled busted knockedout disabled excluded off"""
_LIVE = """live active open new alive valid validated verified confirmed affirmed matched booked executed done
approved authorised authorized accepted cleared registered settled outstanding current running amended
modified ok good effective traded released unconfirmed unmatched unsettled pending novatedin inforce enabled
included forward starting seasoned ongoing signed signedoff filled"""
# These turn a status round, or leave part of the trade standing.
_QUALIFYING = frozenset(("not", "non", "no", "partial", "partially", "part", "pending", "requested", "to"))
_PARTLY = frozenset(("partial", "partially", "part"))
_UNDOING = frozenset(("rejected", "withdrawn", "reversed", "aborted"))
_IDLE, _BESIDE_DEAD = frozenset(("fully", "full", "trade", "deal", "is", "and", "in")), {"early", "out", "up"}
DEAD_WORDS = frozenset(_DEAD.split())
LIVE_WORDS = frozenset(_LIVE.split())
_LEXICON = Lexicon("not", DEAD_WORDS | LIVE_WORDS | _QUALIFYING)
_NOTHING = """false no n none nil null off notapplicable bullet flat constant regular standard vanilla plain
noncallable nc nonamortising nonamortizing nostub d days bd"""
_NIL = frozenset(_NOTHING.split())


def is_alive(cell: Plain) -> bool | None:
    """None where the cell does not say."""
    if cell is True or squash(shown(cell)) in ("true", "yes", "y", "a", "l", "act", "ver", "val", "conf"):
        return True
    words = set(_LEXICON.split(cell)) if type(cell) is str else set()
    if words & DEAD_WORDS:
        if words - DEAD_WORDS == {"not"}:
            return True
        return None if words & _QUALIFYING or words & {"live", "active", "open"} else False
    return True if words & LIVE_WORDS and not words & {"not", "non", "no"} else None


def skipped_in_status(cell: Plain) -> list[str]:
    """The words that `is_alive` does not weigh, as in 'Live (duplicate)' and 'Cancellation rejected'."""
    words = _LEXICON.split(cell) if type(cell) is str else []
    if len(words) < 2:
        return []
    dead = [word for word in words if word in DEAD_WORDS]
    idle = _IDLE | _BESIDE_DEAD if dead else _IDLE
    unknown = [word for word in words if word in _PARTLY or not (_LEXICON.word(word) or word in idle)]
    return [*unknown, *(word for word in dead if word in _UNDOING and len(dead) > 1)]


def read_status(cell: Plain) -> bool:
    alive = is_alive(cell)
    if alive is None:
        text = read_text(cell, "a status such as Live or Cancelled")
        raise CurveError(f"'{shown(text)}' does not say whether the trade is live; write Live or Cancelled")
    return alive


def is_tick(cell: Plain) -> bool:
    """In a column that marks its rows so, a blank means no."""
    return shown(cell).lower() in ("x", "✓", "✔")


def says_par(cell: Plain) -> bool:
    """Whether a word in place of a rate asks for the market's."""
    return shown(cell).lower() in ("par", "atm")


def is_nil(cell: Plain) -> bool:
    """Whether the cell is blank or zero, or says No, None or Bullet."""
    if is_gap(cell) or cell == 0:
        return True
    if type(cell) is not str:
        return False
    number = parse_number(cell)
    return number.value == 0 if number else squash(cell).lstrip("0 ") in _NIL
