"""The Implied sheet of currencies.xlsx: the euro yield that each FX swap implies, beside ESTR."""

from __future__ import annotations

import datetime as dt

from workbooks.source import charts, curves
from workbooks.source.charts import Series
from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sheets import Sheet
from workbooks.source.styles import BP, COUNT, DATE, LABEL, PERCENT, QUOTE, YEARS, Kind
from workbooks.source.tables import Table

_ROWS = 16
_RATE = PERCENT._replace(number_format="0.000%", width=9)
_OUTRIGHT = QUOTE._replace(number_format="0.000000")
_BASIS = BP._replace(number_format="0.00")
_CURVES = {"USD SOFR": "SOFRCurve", "EUR implied": "EURUSDCurve", "EUR ESTR": "ESTRCurve"}
_CHART = (560, 300)


def has_points(quotes: Table) -> str:
    """A formula for whether a row's Label is an FX swap among the pair's `quotes`."""
    return f'SUMPRODUCT((TRIM({quotes["Tenor"]})=[Label])*({quotes["Points (pips)"]}<>""))>0'


def write(sheet: Sheet, workings: Sheet, quotes: Table, nodes: Table, checks: Checks) -> None:
    swaps = Table(workings, workings.free_corner(), nodes.rows, "Implied: the FX swaps among the nodes")
    swaps.copy_rows(nodes, {"Label": ("Label", LABEL), "Near": ("Start", DATE), "Far": ("End", DATE)})
    swaps.formulas("No.", COUNT, f'=IF([Label]="","",IF({has_points(quotes)},COUNT([$No.]:[^No.])+1,""))')

    table = Table(sheet, "A7", _ROWS, "Each FX swap on Basis, in order of time")
    place = "ROWS([$Tenor]:[^Tenor])"
    table.formulas(
        "Tenor", LABEL, f'=IF({place}>COUNT({swaps["No."]}),"",{swaps.look_up("Label", "No.", place)})'
    )
    for key, kind, formula in (
        *((f"{key} date", DATE, swaps.look_up(key, "No.", place)) for key in ("Near", "Far")),
        ("Days", COUNT, "[Far date]-[Near date]"),
        *((f"{key} outright", _OUTRIGHT, f"CURVE_FX(EURUSDCurve,[{key} date])") for key in ("Near", "Far")),
        *((key, _RATE, f"CURVE_FWD({curve},[Near date],[Far date])") for key, curve in _CURVES.items()),
        ("Implied basis (bp)", _BASIS._replace(width=10), "([EUR implied]-[EUR ESTR])*10000"),
    ):
        table.formulas(key, kind, f'=IF([Tenor]="","",{formula})')
    sheet.template.name("ImpliedYields", table.span("Tenor", "Implied basis (bp)"))
    sheet.heat(table.area("Implied basis (bp)"))
    unlisted = f"COUNT({swaps['No.']})-COUNT({table['Days']})"
    checks.small("Every FX swap has its implied yield", unlisted, 0, f"Implied has room for {_ROWS}")
    _broken_date(sheet, checks)
    _charts(table, workings)


def _broken_date(sheet: Sheet, checks: Checks) -> None:
    panel = Panel(sheet, "L7", "Any two dates", 13)
    panel.input("Near date", DATE, dt.date(2026, 9, 16), name="NearDate")
    panel.input("Far date", DATE, dt.date(2026, 12, 16), name="FarDate")

    def line(label: str, kind: Kind, formula: str) -> str:
        is_ahead = "AND(COUNT(NearDate,FarDate)=2,NearDate>=ValuationDate,FarDate>NearDate)"
        return panel.formula(label, kind._replace(align="left"), f'=IF({is_ahead},{formula},"")')

    near, far = (
        line(f"{key} outright", _OUTRIGHT, f"CURVE_FX(EURUSDCurve,{key}Date)") for key in ("Near", "Far")
    )
    line("Points (pips)", YEARS, f"({far}-{near})*10000")
    _, implied, estr = (
        line(key, _RATE, f"CURVE_FWD({curve},NearDate,FarDate)") for key, curve in _CURVES.items()
    )
    checks.works("The two dates are priced", line("Implied basis (bp)", _BASIS, f"({implied}-{estr})*10000"))
    sheet.notes(
        "L18",
        "Both dates must be ahead, and in order.",
        "",
        "A negative basis means that dollars cost",
        "more through the swap than SOFR.",
    )


def _charts(table: Table, workings: Sheet) -> None:
    keys = ["Far date", "EUR implied", "EUR ESTR", "Implied basis (bp)"]
    points = curves.without_gaps(workings, "Implied: charts", table, *keys)
    points.formulas("Months", YEARS, "=([Far date]-ValuationDate)/365.25*12")
    months = charts.Axis("", 'General"m"')
    series = [Series(key, points["Months"], points[key]) for key in ("EUR implied", "EUR ESTR")]
    charts.lines(table.sheet, "A25", "Euro yields, by months to the far date", series, x=months, size=_CHART)
    basis = Series("Basis", points["Months"], points["Implied basis (bp)"])
    title = "Implied basis: the implied yield less ESTR"
    charts.lines(table.sheet, "A25", title, [basis], charts.BASIS_POINTS, months, _CHART, _CHART[0] + 10)
