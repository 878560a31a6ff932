"""How the rates that a table's βs give are compounded."""

from __future__ import annotations

from curvecore.basics.errors import CurveError, located, squash
from curvecore.instruments.convention import CONTINUOUS, SIMPLE
from curvecore.reading.cells.terms import read_compounding
from curvecore.reading.cells.values import Plain, shown
from curvecore.reading.layout.grid import TITLE_ROWS, Grid
from curvecore.reading.quotes.captions import check_compounding
from curvecore.reading.quotes.parameter_names import parameter
from curvecore.reading.quotes.points import COMPOUNDINGS
from curvecore.reading.quotes.sections import Request

# The row of CURVE_INFO that says so. Its row Compounding is about the quotes, and a fit's βs are continuous.
BETAS_COMPOUND = "Compounding of betas"
_INFO_ROWS = {"Convention", "Terms", "Spot", "Method", "Instruments"}


def _stated(grid: Grid, name: str) -> Plain:
    """The cell after this name, beside it or under it."""
    for each in (grid, grid.turned()):
        for row in each.rows:
            cells = [cell for cell in row if cell is not None]
            if len(cells) > 1 and squash(shown(cells[0])) == squash(name) and not any(map(parameter, cells)):
                return cells[1]
    return None


def beta_compounding(grid: Grid, request: Request, is_option: bool) -> int:
    """Months between compoundings, or CONTINUOUS. `is_option` says that the convention's was given."""
    top, months = grid.only(range(min(len(grid.rows), TITLE_ROWS))), request.convention.compounding
    is_info = set(top.column(0)) >= _INFO_ROWS
    if (cell := _stated(top, BETAS_COMPOUND if is_info else "Compounding")) is not None:
        with located("the table's compounding"):
            own = read_compounding(cell)
        if is_option and own != months and not is_info:
            raise CurveError(
                f"the table's compounding is {COMPOUNDINGS[own]}, and not as the options have it"
            )
        months = own
    elif is_info:
        months = CONTINUOUS
    elif not (is_option or request.options.ignores_titles):
        texts = (cell for row in top.rows for cell in row if type(cell) is str)
        check_compounding("\n".join(texts), request.convention.changed(quoted_as="zero", style="zero"))
    if months == SIMPLE:
        raise CurveError("the rates of betas are continuous or compounded, and never simple")
    return months
