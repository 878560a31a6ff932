"""The Books sheet of desk.xlsx: value and bucketed risk for each book of the blotter."""

from __future__ import annotations

from collections.abc import Mapping

from workbooks.source import charts
from workbooks.source.charts import Series
from workbooks.source.checks import Checks
from workbooks.source.sheets import Sheet
from workbooks.source.styles import LABEL, MONEY
from workbooks.source.tables import Table

_BOOK_ROWS, _BUCKET_ROWS = 8, 10
_BUCKETS = ("1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "20Y", "30Y")
_DELTA = MONEY._replace(width=10)
_CHART = (600, 320)


def write(sheet: Sheet, workings: Sheet, blotter: Mapping[str, str], checks: Checks) -> None:
    """`blotter` has the cells of its totals."""
    terms = Table(sheet, "A7", _BUCKET_ROWS, "Buckets", header_lines=1)
    terms.inputs("Tenor", LABEL, _BUCKETS)
    sheet.template.name("Buckets", terms["Tenor"])

    table = Table(sheet, "C7", _BOOK_ROWS, "CURVE_RISK, by the blotter's column Book", header_lines=1)
    buckets = [f"Bucket {number}" for number in range(1, _BUCKET_ROWS + 1)]
    columns = {"Group": LABEL._replace(width=14), "PV": MONEY, "DV01": _DELTA}
    table.spill('=CURVE_RISK(Curve,Book,"Book","sparse",Buckets)', columns | dict.fromkeys(buckets, _DELTA))
    sheet.template.name("BookRisk", table.span("Group", buckets[-1]))
    sheet.heat(table.area(buckets[0], buckets[-1]))
    checks.works("The risk by book is found", table.anchor("PV"))

    totals = table.totals("PV", "DV01")
    summed = Table(workings, workings.free_corner(), _BUCKET_ROWS, "Books: chart")
    summed.formulas("Bucket", LABEL, [f'={table.cell(key, 0)}&""' for key in buckets])
    summed.formulas("Delta", MONEY, [f'=IF([Bucket]="","",{table.over(key)})' for key in buckets])
    for row, key in enumerate(buckets, 1):
        sheet.put(
            table.top + table.rows + 1, table.area(key)[1], f"={summed.cell('Delta', row)}", "total", _DELTA
        )
    for key, whole in (("PV", "PV"), ("DV01", "DV01 (per bp)")):
        remedy = f"Books has room for {_BOOK_ROWS} books"
        checks.small(
            f"The books add up to the blotter's {key}", f"{totals[key]}-{blotter[whole]}", 0.01, remedy
        )

    by_book, by_bucket = (
        Series("DV01", table["Group"], table["DV01"]),
        Series("Delta", summed["Bucket"], summed["Delta"]),
    )
    charts.bars(sheet, "A20", "DV01 by book, USD", [by_book], charts.THOUSANDS, _CHART, upright=False)
    title = "Delta of all books by bucket, USD per bp"
    charts.bars(sheet, "A20", title, [by_bucket], charts.THOUSANDS, _CHART, False, _CHART[0] + 10)
