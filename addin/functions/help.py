"""What is on offer, and why a cell failed."""

from __future__ import annotations

from addin import failures
from addin.registry import FUNCTIONS, worksheet_function
from curvecore.basics.cells import CellError, Value
from curvecore.basics.errors import Choices
from curvecore.reports import catalogue
from curvecore.reports.arguments import Cells, choice
from curvecore.reports.report import Report


@worksheet_function("table")
def curve_methods() -> Value:
    """Lists the interpolations and fits, with their options."""
    return catalogue.methods().rows()


@worksheet_function("table")
def curve_conventions() -> Value:
    """Lists the conventions and their terms."""
    return catalogue.conventions().rows()


@worksheet_function("table", name="A function, such as CURVE_DF or DF; all by default.")
def curve_help(name: Value = None) -> Value:
    """Lists the functions, or explains one function's arguments."""
    names = Choices("function", FUNCTIONS, {each.removeprefix("CURVE_"): each for each in FUNCTIONS})
    headers = ["Name", "Description", "Form"]
    if not (chosen := choice("name", name, names, "")):
        return Report.of_rows(
            headers, ((each.name, each.summary, each.signature) for each in FUNCTIONS.values())
        ).rows()
    function = FUNCTIONS[chosen]
    arguments = [
        (each.name, each.help, "optional" if each.optional else "required") for each in function.arguments
    ]
    return Report.of_rows(headers, [(function.name, function.summary, function.signature), *arguments]).rows()


def _reason(error: CellError) -> str:
    if error.reason:
        return error.reason
    recorded = failures.by_cell.get(error.cell)
    if recorded and recorded.code == error.code:
        return recorded.reason
    if not error.cell:
        for failure in reversed(failures.latest):
            if failure.code == error.code:
                return f"the latest {error.code} came from {failure.function}: {failure.reason}"
    return f"no CURVE_ function is known to have given this {error.code}; check the cell's inputs"


@worksheet_function("table", cell="A cell that shows an error. Without it, the latest failures are listed.")
def curve_error(cell: Value = None) -> Value:
    """Gives the reason for a cell's error, or lists the latest failures."""
    if cell is None:
        rows = [
            (each.function, each.cell or None, each.code, each.reason) for each in reversed(failures.latest)
        ]
        return Report.of_rows(["Function", "Cell", "Error", "Reason"], rows).rows()
    for value in Cells.of("cell", cell).cells:
        if isinstance(value, CellError):
            return _reason(value)
        if isinstance(value, str) and value.startswith(failures.HANDLE_ERROR):
            return value.removeprefix(failures.HANDLE_ERROR).strip()
    return ""
