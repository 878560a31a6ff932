"""The Fixings sheet, for trades that have begun."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sheets import Entry, Sheet, Template
from workbooks.source.styles import DATE, LABEL, QUOTE, Kind
from workbooks.source.tables import Table

SOFR = QUOTE._replace(number_format="0.00")
_ROWS = 400


def sheet(template: Template, title: str = "SOFR fixings") -> Sheet:
    about = "Made up. A swap needs every fixing of its current period. Add new ones at the bottom."
    return template.sheet("Fixings", title, about)


def write(page: Sheet, columns: Mapping[str, Kind], rows: Sequence[Sequence[Entry]], checks: Checks) -> str:
    """Names the handle FixingData, and gives it as a curve's options."""
    table = Table(page, "A7", _ROWS)
    table.input_rows({"Date": DATE, **columns}, rows)
    page.template.name("FixingRates", table.span("Date", table.keys[-1]))
    panel = Panel(page, page.free_corner(), "Read as", 52)
    panel.formula("Fixings", LABEL, "=CURVE_DATA(FixingRates)", name="FixingData")
    checks.works("The fixings are read", panel.last)
    return panel.lines_from(panel.last)
