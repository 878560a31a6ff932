"""Whether a table holds its publisher's parameters in place of quotes, and which."""

from __future__ import annotations

from collections.abc import Collection

from curvecore.basics.errors import CurveError
from curvecore.basics.notes import WARNING, Note
from curvecore.interpolation.methods import Method
from curvecore.reading.layout.grid import Grid
from curvecore.reading.quotes.betas import read_betas
from curvecore.reading.quotes.published import Published
from curvecore.reading.quotes.qb import read_qb
from curvecore.reading.quotes.sections import Request


def read_parameters(grid: Grid, method: Method, request: Request, given: Collection[str]) -> Published | None:
    """None if the table holds quotes, or the options ask for the yields beside the parameters.

    `given` are the names of the options.
    """
    if method.name == "smith_wilson":
        # `units` may still settle those of the fixings.
        found, idle = read_qb(grid, method, request), ["ignore", *["units"] * ("fixings" not in given)]
    else:
        found = (
            read_betas(grid, method, request, "compounding" in given) if "tau1" in method.settings else None
        )
        idle = ["columns", "ignore"]
    if found is None:
        return None
    if method.robust or "lam" in dict(method.options):
        raise CurveError("options: lam and robust are for a fit to quotes, and these are parameters")
    idle = [key for key in idle if key in given and not (key == "ignore" and request.options.ignores_titles)]
    doubts = (Note(WARNING, f"the option {key} has no effect on these parameters") for key in idle)
    return found._replace(notes=(*found.notes, *doubts))
