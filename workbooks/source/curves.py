"""What every template shows about a curve: its nodes, how each quote fared, and points to chart."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from curvecore.interpolation.methods import METHODS
from workbooks.source import checks
from workbooks.source.charts import Series
from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sheets import Sheet
from workbooks.source.styles import DATE, ERROR, FACTOR, LABEL, PERCENT, WORDS, YEARS, Kind
from workbooks.source.tables import Table

# A fit does not reprice its quotes, so it would always fail the repricing check.
_EXACT_METHODS = [name for name, family in METHODS.items() if family.form]
_DATE_OR_YEARS = DATE._replace(number_format="[<1000]0.00;dd-mmm-yy")
_REPRICING_BP = 1e-6


def method_list(sheet: Sheet, corner: str, names: Sequence[str] = _EXACT_METHODS) -> str:
    """The source of a drop-down. Written into the rule itself, it would pass Excel's 255 characters."""
    table = Table(sheet, corner, len(names), "Drop-down list")
    table.constants("Method", WORDS._replace(width=28), names)
    return f"={table['Method']}"


def nodes(
    sheet: Sheet,
    corner: str,
    curve: str,
    rows: int,
    caption: str,
    label: Kind = LABEL,
    quote: Kind = PERCENT,
    dated: bool = True,
) -> Table:
    """A curve that may not be `dated` has years where the others have dates."""
    table = Table(sheet, corner, rows, caption)
    dates = dict.fromkeys(("Start", "End", "Pillar"), DATE if dated else _DATE_OR_YEARS)
    values = {"Time": YEARS, "Quote": quote, "Zero": PERCENT, "DF": FACTOR, "Error": ERROR}
    table.spill(f"=CURVE_NODES({curve})", {"Label": label, **dates, **values})
    return table


def add_status(quotes: Table, solved: Table, label: str = "Tenor") -> None:
    """Nodes come in order of time and without gaps, so each quote finds its own by label."""
    typed = "&".join(f"[{key}]" for key in quotes.keys)
    name = f"TRIM([{label}])"
    found = f'IF(ISNUMBER(MATCH({name},{solved["Label"]},0)),"ok",IF({name}="","no label","left out"))'
    status = f'=IF({typed}="","",IF(ISERROR({solved.anchor("Label")}),"no curve",{found}))'
    quotes.formulas("Status", LABEL, status)
    quotes.formulas("Error (bp)", ERROR, f'=IF([Status]="ok",{solved.look_up("Error", "Label", name)},"")')
    checks.flag(quotes, "Status")


def check_quotes(found: Checks, what: str, quotes: Table, solved: Table) -> None:
    left_out = f'SUMPRODUCT(--({quotes["Status"]}<>""))-COUNT({solved["Time"]})'
    remedy = f"complete or clear the row that is left out; see Status on {quotes.sheet.name}"
    found.small(f"{what} uses every quote", left_out, 0, remedy)
    remedy = "choose a method that reprices exactly"
    found.small(f"{what} reprices its quotes (bp)", solved.largest("Error"), _REPRICING_BP, remedy)


class Solver(NamedTuple):
    """Builds curves from typed quotes, with their nodes on `sheet`."""

    sheet: Sheet
    checks: Checks

    def solve(
        self, name: str, panel: Panel, quotes: Table, arguments: str, corner: str = "", quote: Kind = PERCENT
    ) -> Table:
        """Build the curve `name`Curve from `name`Quotes, show how each quote fared, and give the nodes."""
        panel.sheet.template.name(f"{name}Quotes", quotes.span(quotes.keys[0], quotes.keys[-1]))
        panel.formula(f"{name} curve", LABEL, f"=CURVE_BUILD({name}Quotes,{arguments})", name=f"{name}Curve")
        self.checks.works(f"The {name} curve builds", panel.last)
        corner = corner or self.sheet.free_corner()
        solved = nodes(self.sheet, corner, f"{name}Curve", quotes.rows, name, quote=quote)
        add_status(quotes, solved, "Name" if "Name" in quotes.keys else "Tenor")
        check_quotes(self.checks, f"The {name} curve", quotes, solved)
        return solved


def check_date(found: Checks, name: str) -> None:
    found.small(f"{name} is a date", f"1-COUNT({name})", 0, "enter one; a blank would mean today")


def years(tenor: str) -> str:
    """A formula for about how long a tenor is, to place it on a chart."""
    return f"(CURVE_DATE(ValuationDate,{tenor})-ValuationDate)/365.25"


def time_grid(sheet: Sheet, corner: str, caption: str, end: str, steps: int = 240) -> Table:
    """Times from 0 to `end`, closer together at the front, where the quotes are. No row is spare."""
    table = Table(sheet, corner, steps + 1, caption)
    table.constants("Step", YEARS._replace(number_format="0"), range(steps + 1))
    table.formulas("Years", YEARS, f"={end}*([Step]/{table.cell('Step', steps + 1)})^2")
    return table


def zeros_and_forwards(grid: Table, curve: str, prefix: str = "") -> list[Series]:
    series = []
    for name, function in ((f"{prefix}Zero", "CURVE_ZERO"), (f"{prefix}Forward", "CURVE_FWD")):
        grid.spill_column(name, PERCENT, f"={function}({curve},{grid['Years']})")
        series.append(Series(name, grid["Years"], grid[name]))
    return series


def padded(sheet: Sheet, corner: str, caption: str, solved: Table, columns: Mapping[str, Kind]) -> Table:
    """Spare rows repeat the last node: one blank among its times would make Excel number the points."""
    table = Table(sheet, corner, solved.rows, caption)
    for key, kind in columns.items():
        node = table.mirror(solved, key)
        table.formulas(
            key, kind, [f"=IF(ISNUMBER({node}),{node},{other})" for other in ("NA()", f"[^{key}]")]
        )
    return table


def node_points(sheet: Sheet, corner: str, solved: Table) -> Series:
    table = padded(sheet, corner, "Node markers", solved, {"Time": YEARS, "Zero": PERCENT})
    return Series("Nodes", table["Time"], table["Zero"], as_points=True)


def without_gaps(sheet: Sheet, caption: str, source: Table, time: str, *values: str) -> Table:
    """Columns of `source` for a chart. A row with no time repeats the last that has one, or the earliest."""
    table = Table(sheet, sheet.free_corner(), source.rows, caption)
    for key in (time, *values):
        earliest = source.look_up(key, time, f"MIN({source[time]})")
        own = f"=IF(ISNUMBER({table.mirror(source, time)}),{table.mirror(source, key)}"
        table.formulas(key, source.kind(key), [f"{own},{earliest})", f"{own},[^{key}])"])
    return table
