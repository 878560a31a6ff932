"""The part of the Hedge sheet that says whether the hedge holds still, beside one that does."""

from __future__ import annotations

from typing import NamedTuple

from workbooks.source import charts, styles
from workbooks.source.blotter import HEDGE_COLUMNS
from workbooks.source.charts import Series
from workbooks.source.checks import Checks
from workbooks.source.doubts import FINDING
from workbooks.source.panels import Panel
from workbooks.source.sheets import Sheet
from workbooks.source.styles import LABEL, MONEY
from workbooks.source.tables import Table

_STEADY = "harmonic_rt"
# The finding on the hedge comes after those on every quote and trade.
_FINDING_ROWS = 120
_TOP, _LEFT, _RIGHT, _LINES = 11, 11, 13, 3


class Measure(NamedTuple):
    how: str
    terms: str

    def hedge(self, curve: str) -> str:
        return f'=CURVE_HEDGE({curve},Book,{self.how},"",{self.terms})'


def write(hedge: Table, workings: Sheet, measure: Measure, checks: Checks) -> None:
    sheet = hedge.sheet
    panel = Panel(workings, workings.free_corner(), f"Hedge: under {_STEADY}", 44)
    build = f'=CURVE_BUILD(Quotes,"{_STEADY}",Convention,ValuationDate,CurveOptions)'
    panel.formula("Curve", LABEL, build, name="SteadyCurve")
    checks.works(f"The {_STEADY} curve builds", panel.last)
    steady = Table(workings, workings.free_corner(), hedge.rows, f"Hedge: CURVE_HEDGE under {_STEADY}")
    steady.spill(measure.hedge("SteadyCurve"), HEDGE_COLUMNS)
    checks.works(f"The {_STEADY} hedge is found", steady.anchor("Notional"))

    hedge.caption(f"Under {_STEADY}")
    hedge.derive("Steady", MONEY, steady.look_up("Notional", "Label", "[Label]"), "Notional")
    hedge.derive("Gap", MONEY._replace(width=11), "[Notional]-[Steady]", "Yours less this")
    hedge.totals("Delta", "Proof")

    sheet.widen(_RIGHT, 32)
    for column in range(_LEFT, _RIGHT + 1):
        heading = "Does the exact hedge hold still when a quote ticks?" if column == _LEFT else None
        sheet.put(_TOP, column, heading, "heading")
    where = _verdict(sheet, _TOP + 1, panel, "Curve", "Method", checks)
    _verdict(sheet, _TOP + 1 + _LINES, panel, "SteadyCurve", f'"{_STEADY}"', checks)
    sheet.template.name("UnsteadyTenor", where)
    for key in ("Label", "Notional", "Steady", "Gap"):
        hedge.colour(key, '=AND([Label]<>"",[Label]=UnsteadyTenor)', styles.DOUBTFUL)

    series = [
        Series(f"={sheet.reference(row, _LEFT)}", hedge["Label"], hedge[key])
        for row, key in ((_TOP + 1, "Notional"), (_TOP + 1 + _LINES, "Steady"))
    ]
    charts.bars(sheet, "L20", "Hedge notional: positive receives fixed", series, charts.MILLIONS, (640, 230))


def _verdict(sheet: Sheet, row: int, panel: Panel, curve: str, method: str, checks: Checks) -> str:
    """A box for what CURVE_CHECK finds at "hedge, ...". Gives the cell that has the tenor, if any."""
    found = Table(panel.sheet, panel.sheet.free_corner(), _FINDING_ROWS, f"Hedge: CURVE_CHECK of {curve}")
    found.spill(f"=CURVE_CHECK({curve},Book)", FINDING)
    found.formulas("Tenor", LABEL, '=IF(LEFT([Where],7)="hedge, ",MID([Where],8,99),"")')
    found.formulas("Is hedge", LABEL, '=IF(OR([Tenor]<>"",AND([Where]="hedge",[Level]="warning")),1,0)')
    checks.works(f"The steadiness of the hedge on {curve} is tested", found.anchor("Level"))

    is_steady = f"SUM({found['Is hedge']})=0"
    tenor, finding = (f"INDEX({found[key]},MATCH(1,{found['Is hedge']},0))" for key in ("Tenor", "Finding"))
    where = panel.formula(f"{curve}: tenor", LABEL, f'=IFERROR({tenor},"")')
    unsteady = f'"No"&IF({where}="","",", not in "&{where})&": "&{finding}&"."'
    verdict = f'IF({is_steady},"Yes. No tick of 0.25 bp moves it much.",{unsteady})'
    text = f'=IF(ISERROR({found.anchor("Level")}),"Not tested: see the top line.",{verdict})'
    last = row + _LINES - 1
    box = (row, _LEFT + 1, last, _RIGHT)
    sheet.paragraph((row, _LEFT, last, _LEFT), panel.formula(f"{curve}: method", LABEL, f"={method}"))
    sheet.paragraph(box, panel.formula(f"{curve}: verdict", LABEL, text))
    shown = sheet.local(sheet.reference(row, _LEFT + 1))
    for start, colours in (("Y", styles.GOOD), ("N", styles.DOUBTFUL)):
        sheet.colour((row, _LEFT, last, _RIGHT), f'=LEFT({shown},1)="{start}"', colours)
    return where
