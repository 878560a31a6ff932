"""Outrights, spreads and flies as traders write them: 10Y, 5y5y, 2s10s, 2s5s10s, 1y1y/2y1y."""

from __future__ import annotations

import re
from typing import NamedTuple

from curvecore.basics.errors import CurveError
from curvecore.reading.cells.days import looks_like_day
from curvecore.reading.cells.labels import looks_like_label
from curvecore.reading.cells.values import Plain, is_error, shown, unreadable

FORMS = "a term such as 10Y, 5y5y or 3x6, a spread such as 2s10s or 1y1y/2y1y, or a fly such as 2s5s10s"
# A spread is its second leg less its first, and a fly twice its belly less its wings.
_WEIGHTS = {1: (1.0,), 2: (-1.0, 1.0), 3: (-1.0, 2.0, -1.0)}
_IN_YEARS = re.compile(r"(?i)([0-9]{1,3}(?:\.5)?)'?s[ -]?")
_THREE_TENORS = re.compile(r"(?i)([0-9]+[ym])[ -]?([0-9]+[ym])[ -]?([0-9]+[ym])")
_FORWARD = r"([0-9]+[ymw]) ?(?:f|fwd|forward)"
_STARTS_FORWARD = re.compile(rf"(?i){_FORWARD} (.+)|(.+) {_FORWARD}")
_IDLE = re.compile(r"(?i) (fly|butterfly|spread|curve)$")


class Leg(NamedTuple):
    """`term` is a label or a date, perhaps with its curve's name and a colon in front."""

    term: Plain
    weight: float


def in_years(cell: Plain) -> Plain:
    """10s as 10Y. Any other cell is as it was."""
    found = re.fullmatch(r"(?i)(.*: ?)?([0-9]{1,3}(?:\.5)?)'?s", cell) if type(cell) is str else None
    return f"{found[1] or ''}{found[2]}Y" if found else cell


def _run_together(text: str) -> list[str]:
    """The tenors of 2s5s10s or 2y5y10y, which must rise. None, for any other text."""
    if tenors := _THREE_TENORS.fullmatch(text):
        found = list(tenors.groups())
    elif _IN_YEARS.match(text) and not _IN_YEARS.sub("", text if text[-1] in "sS" else f"{text}s"):
        found = [f"{years}Y" for years in re.findall(r"[0-9.]+", text)]
    else:
        return []
    months = [float(each[:-1]) * (12 if each[-1] in "yY" else 1) for each in found]
    if months != sorted(set(months)):
        raise CurveError(f"'{text}' does not run from short to long; write it as 2s10s or 2s5s10s")
    return found


def _terms(text: str) -> list[Plain]:
    if re.fullmatch(r"[1-9][0-9]?(/[1-9][0-9]?){1,2}", text):
        # Never a date, whose year is written in full here.
        return [*_run_together(text.replace("/", "s"))]
    curve, colon, rest = text.rpartition(":")
    if ("/" in text and not (looks_like_label(rest) or looks_like_day(rest))) or text.count(":") > 1:
        terms = [str(in_years(part.strip())) for part in text.split("/")]
        # One name in front serves every leg.
        shared = terms[0].rpartition(":")[0] + ":" if text.count(":") == 1 and ":" in terms[0] else ""
        return [term if ":" in term else shared + term for term in terms]
    if "/" in curve:
        return [in_years(part.strip()) for part in text.split("/")]
    rest = rest.strip()
    if forward := _STARTS_FORWARD.fullmatch(rest):
        start, body = forward[1] or forward[4], forward[2] or forward[3]
        return [f"{curve}{colon}{start}{term}" for term in _run_together(body) or [body]]
    return [f"{curve}{colon}{term}" for term in _run_together(rest) or [rest]]


def read_structure(cell: Plain) -> list[Leg]:
    if cell is None or type(cell) is bool or is_error(cell):
        raise unreadable(cell, FORMS)
    terms = _terms(_IDLE.sub("", cell)) if type(cell) is str else [cell]
    if len(terms) not in _WEIGHTS or not all(terms):
        raise CurveError(f"'{shown(cell)}' has {len(terms)} legs; give {FORMS}")
    if len(set(map(str.upper, map(shown, terms)))) < len(terms):
        raise CurveError(f"'{shown(cell)}' has one leg twice")
    return list(map(Leg, terms, _WEIGHTS[len(terms)]))
