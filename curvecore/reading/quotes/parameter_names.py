"""The names of a formula's parameters, and what they say where quotes were expected."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from curvecore.basics.errors import CurveError, squash
from curvecore.reading.cells.values import Plain
from curvecore.reading.layout.grid import Grid
from curvecore.reading.layout.series import series_of

_NAME = re.compile(r"(?:.*[^a-z])?(beta|β|tau|τ|lambda|λ)[ _]?([0-9]?)\)?|([bt])[ _]?([0-9])")
_UNIT = re.compile(r"(?i),? *[(\[]?(?:in )?(%|per ?cent|bps?|decimal|years?|yrs?|months?|days?)[)\]]?$")
_QB = re.compile(r"qb(values?|vector)?|calibrationvector(qb)?")


def unit_beside(cell: Plain) -> str:
    """The % of beta0 (%), or the years of tau1 (years)."""
    return match[1] if type(cell) is str and (match := _UNIT.search(cell)) else ""


@lru_cache(maxsize=4096)
def parameter(cell: Plain) -> str:
    """beta0 for BETA0, β₀, b0, or the ECB's long name that ends in it. Blank for any other cell."""
    if type(cell) is not str:
        return ""
    match = _NAME.fullmatch(_UNIT.sub("", unicodedata.normalize("NFKC", cell).lower()))
    if match is None:
        return ""
    letter, digit = (match[1] or match[3])[0], match[2] or match[4]
    if letter in "bβ":
        return f"beta{digit}" if digit else ""
    return f"{'tau' if letter in 'tτ' else 'lambda'}{digit or 1}"


def has_betas(grid: Grid) -> bool:
    """B1 and B2 may be the labels of bonds, so such short names count only as a whole set."""
    texts = {cell for row in grid.rows for cell in row if type(cell) is str and parameter(cell)}
    names = set(map(parameter, texts))
    is_whole = {"beta1", "beta2", "beta3" if "beta0" not in names else "beta0", "tau1"} <= names
    return {"beta1", "beta2"} <= {parameter(text) for text in texts if len(text) > 3 or text[0] in "βΒ"} or (
        is_whole and "beta5" not in names
    )


def is_qb(cell: Plain) -> bool:
    return type(cell) is str and _QB.fullmatch(squash(cell)) is not None


def qb_time(cell: Plain) -> float | None:
    """The years in a label of CURVE_INFO, such as Qb 2.5."""
    match = re.fullmatch(r"Qb ([0-9]+(?:\.[0-9]+)?)", cell) if type(cell) is str else None
    return float(match[1]) if match else None


def check_not_qb_alone(grid: Grid) -> None:
    """Qb beside its years would pass for rates."""
    if len(grid.rows) > 1 and 2 in (len(grid.rows), len(grid.rows[0])):
        _refuse_qb([*grid.rows[0][:2], *grid.rows[1][:2]])


def check_not_parameters(grid: Grid) -> None:
    """For a table that could not be read as quotes. If it has yields as well, the fault lies in those."""
    texts = {cell for row in grid.rows for cell in row if type(cell) is str}
    _refuse_qb(texts)
    if has_betas(grid) and not any(
        series_of(text) for text in texts if len(text) < 30 and not parameter(text)
    ):
        method = "svensson" if "beta3" in map(parameter, texts) else "nelson_siegel"
        raise CurveError(f"these are the parameters of a curve, and no quotes; give the method {method}")


def _refuse_qb(cells: Iterable[Plain]) -> None:
    if any(is_qb(cell) or qb_time(cell) for cell in cells):
        raise CurveError("these are Smith–Wilson's Qb, and no quotes; give the method smith_wilson")
