"""The sheet of methods.xlsx that fits curves through a list of bonds."""

from __future__ import annotations

import datetime as dt

import numpy as np

import curvecore
from workbooks.source import charts, curves
from workbooks.source.charts import Axis, Series
from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sample_market import TODAY
from workbooks.source.sheets import Entry, Sheet
from workbooks.source.styles import DATE, ERROR, FACTOR, LABEL, PERCENT, QUOTE, RATIO, WORDS, YEARS
from workbooks.source.tables import Table

_BONDS, _ROWS = 44, 50
_STALE_BP = {17: 9.0, 30: -7.0}
_FITS = (("kernel_ridge", "lam=auto; robust=true"), ("svensson", "robust=true"), ("bspline", None))
_CHOICES = ("kernel_ridge", "svensson", "nelson_siegel", "smith_wilson", "bspline")
_FAIR = {"BETA0": 2.6, "BETA1": 1.2, "BETA2": -1.0, "BETA3": 7.6, "TAU1": 1.5, "TAU2": 15.0}
_BP = YEARS._replace(width=10)


def _bonds() -> list[list[Entry]]:
    draw = np.random.RandomState(1)
    months = TODAY.month + 3 + np.rint(np.arange(_BONDS) * (2 + 6.2 * np.linspace(0, 1, _BONDS))).astype(int)
    ends = [dt.date(TODAY.year + month // 12, month % 12 + 1, 15) for month in months.tolist()]
    coupons = (draw.randint(24, 39, _BONDS) / 8).tolist()
    listed = {"Coupon": coupons, "Maturity": ends, "Convention": ["UST"] * _BONDS}
    fair = curvecore.Curve(_FAIR, "svensson", None, TODAY).bonds(listed)["Yield"]
    errors = draw.normal(0, 0.6, _BONDS) + [_STALE_BP.get(row, 0) for row in range(_BONDS)]
    prices = curvecore.bonds(TODAY, {**listed, "Yield": fair + errors / 1e4})["Clean"].round(4)
    return [
        [f"T {coupon:g} {end:%m/%y}", coupon, end, price]
        for coupon, end, price in zip(coupons, ends, prices.tolist(), strict=True)
    ]


def write_fits(sheet: Sheet, workings: Sheet, checks: Checks) -> None:
    panel = Panel(sheet, "A7", "Settings", 21)
    date, convention = panel.input("Date", DATE, TODAY), panel.input("Convention", LABEL, "UST")
    bonds = Table(sheet, "D7", _ROWS, "Bonds")
    columns = {"Label": LABEL._replace(width=13), "Coupon (%)": RATIO._replace(width=8), "Maturity": DATE}
    bonds.input_rows({**columns, "Price": QUOTE}, _bonds())
    quotes = sheet.template.name("FittedBonds", bonds.span("Label", "Price"))

    handles, fits = Panel(workings, "A63", "The fits", 50), []
    for number, (name, given) in enumerate(_FITS, 1):
        method = panel.input(f"Fit {number}", LABEL, name, _CHOICES)
        options = panel.input("   its options", LABEL, given, name=f"FitOptions_{number}")
        build = f'=CURVE_BUILD({quotes},{method},{convention},{date},{options}&"")'
        fits.append((method, handles.formula(f"Fit {number}", LABEL, build)))
        checks.works(f"Fit {number} goes through the bonds", handles.last)

    nodes = Table(workings, "BD7", _ROWS, "The nodes of fit 1")
    values = {"Time": YEARS, "Quote": QUOTE, "Zero": PERCENT, "DF": FACTOR, "Error": ERROR, "Rich": LABEL}
    dates = dict.fromkeys(("Start", "End", "Pillar"), DATE)
    nodes.spill(f"=CURVE_NODES({fits[0][1]})", {"Label": WORDS._replace(width=13), **dates, **values})
    bonds.caption("On fit 1")
    for header, key, kind in (
        ("Error (bp)", "Error", _BP),
        ("Rich/Cheap", "Rich", LABEL._replace(align="right")),
    ):
        bonds.formulas(header, kind, f'=IF([Label]="","",{nodes.look_up(key, "Label", "[Label]")})')
    points = curves.padded(workings, "BO7", "Its errors", nodes, {"Time": YEARS, "Error": _BP})

    shown = Table(sheet, "A18", 6, "The parameters of fit 2", header_lines=1)
    shown.constants("Item", LABEL, ["beta0", "beta1", "beta2", "beta3", "tau1", "tau2"])
    look_up = f'=IFERROR(VLOOKUP([Item],CURVE_INFO({fits[1][1]}),2,FALSE),"none")'
    shown.formulas("Value", PERCENT, look_up, row_kinds=[PERCENT] * 4 + [RATIO] * 2)
    sheet.notes(
        "A26",
        "A bond is rich if its yield is below the",
        "curve's, which is a positive error.",
        "",
        "robust=true gives no weight to prices that",
        "are far from the rest. Clear it to see the",
        "two stale ones bend the forward.",
        "",
        "By default bspline follows the noise.",
        "Give it lam=auto.",
    )

    grid = curves.time_grid(workings, "BR7", "Fits", nodes.over("Time", "MAX({})"), steps=200)
    for cell, name, function in (("K7", "Zero rates", "CURVE_ZERO"), ("K25", "Forwards", "CURVE_FWD")):
        series = []
        for number, (method, curve) in enumerate(fits, 1):
            grid.spill_column(key := f"{name} {number}", PERCENT, f"={function}({curve},{grid['Years']})")
            series.append(Series(f"={method}", grid["Years"], grid[key]))
        charts.lines(sheet, cell, name, series, size=(700, 320))
    errors = [Series("Error", points["Time"], points["Error"])]
    charts.points(sheet, "K43", "Rich and cheap on fit 1", errors, Axis("bp", "0"), (700, 280))
    for column in range(10, 20):
        sheet.widen(column, 9)
