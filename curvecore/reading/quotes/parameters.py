"""Whether a table holds its publisher's parameters in place of quotes, and which."""

from __future__ import annotations

from curvecore.basics.errors import CurveError
from curvecore.interpolation.methods import Method
from curvecore.reading.layout.grid import Grid
from curvecore.reading.quotes.betas import read_betas
from curvecore.reading.quotes.published import Published
from curvecore.reading.quotes.qb import read_qb
from curvecore.reading.quotes.sections import Request


def read_parameters(grid: Grid, method: Method, request: Request) -> Published | None:
    """None if the table holds quotes, or the options ask for the yields beside the parameters."""
    if method.name == "smith_wilson":
        found = read_qb(grid, method, request)
    else:
        found = read_betas(grid, method, request) if "tau1" in method.settings else None
    if found and (method.robust or "lam" in dict(method.options)):
        raise CurveError("options: lam and robust are for a fit to quotes, and these are parameters")
    return found
