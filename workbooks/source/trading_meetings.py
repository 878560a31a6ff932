"""The Meetings sheet of trading.xlsx: the overnight rate that is priced after each meeting."""

from __future__ import annotations

from workbooks.source import charts, market_quotes
from workbooks.source.charts import Series
from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sheets import Sheet
from workbooks.source.styles import BP, COUNT, DATE, PERCENT, YEARS
from workbooks.source.tables import Table

_ROWS, _STEPS, _DAYS_AFTER = 12, 365, 42
_CHART = (520, 320)


def write(sheet: Sheet, workings: Sheet, checks: Checks) -> None:
    dates = Table(sheet, "A7", _ROWS, "Meetings")
    dates.inputs("New rate starts", DATE, market_quotes.MEETINGS)
    sheet.template.name("MeetingDates", dates["New rate starts"])
    step = Panel(sheet, "I7", "Settings", 10).input(
        "One move (bp)", BP._replace(number_format="General"), 25, name="MoveSize"
    )

    table = Table(sheet, "C7", _ROWS, "CURVE_MEETINGS: those still to come")
    wide = BP._replace(width=12)
    columns = {"Meeting": DATE, "Rate": PERCENT._replace(number_format="0.000%"), "Change": wide}
    table.spill(f"=CURVE_MEETINGS(SOFRCurve,{step})", {**columns, "Cumulative": wide, "Moves": YEARS})
    sheet.template.name("MeetingsPriced", table.span("Meeting", "Moves"))
    checks.works("The meetings are priced", table.anchor("Rate"))
    sheet.heat(table.area("Change"))
    sheet.notes(
        "I10",
        "Rate is the mean SOFR until the next meeting.",
        "Cumulative is from today's rate. Moves counts it",
        "in steps of the size above: negative for cuts.",
        "",
        "A meeting swap on Market has dates of its own:",
        "when you change a date here, change it there.",
    )

    path = Table(workings, workings.free_corner(), _STEPS + 1, "Meetings: chart")
    path.constants("Step", COUNT, range(path.rows))
    span = f"MAX({table['Meeting']},ValuationDate)+{_DAYS_AFTER}-ValuationDate"
    path.formulas("Day", DATE, f"=ValuationDate+ROUND(({span})*[Step]/{_STEPS},0)")
    path.formulas("Next day", DATE, "=[Day]+1")
    path.spill_column("SOFR", PERCENT, f"=CURVE_FWD(SOFRCurve,{path['Day']},{path['Next day']})")
    rates = Series("SOFR", path["Day"], path["SOFR"])
    charts.lines(sheet, "A21", "The overnight rate that is priced", [rates], x=charts.DATES, size=_CHART)
    series = [Series(key, table["Meeting"], table[key]) for key in ("Change", "Cumulative")]
    title = "Priced for each meeting, and in all"
    charts.bars(
        sheet, "A21", title, series, charts.BASIS_POINTS, _CHART, True, _CHART[0] + 10, DATE.number_format
    )
