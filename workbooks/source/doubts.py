"""The Doubts sheet: what CURVE_CHECK finds in all of a template's curves and trades, as one list."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from workbooks.source import styles
from workbooks.source.sheets import HEADER_ROW, Sheet
from workbooks.source.styles import COUNT, LABEL, WORDS
from workbooks.source.tables import Table

FINDING = {"Level": LABEL, "Where": WORDS._replace(width=32), "Finding": WORDS._replace(width=120)}
_COLUMNS = {"About": WORDS._replace(width=28), **FINDING}
_ROWS = 30


class Doubts(NamedTuple):
    """`anchors` has each subject's CURVE_CHECK cell. `warnings` is a formula for the status line."""

    anchors: dict[str, str]
    warnings: str


def write(sheet: Sheet, workings: Sheet, subjects: Mapping[str, str]) -> Doubts:
    """`subjects` gives the arguments of CURVE_CHECK under a caption."""
    found = {}
    # Side by side, so that a long list has room to spill.
    for across, (caption, arguments) in enumerate(subjects.items()):
        corner = xl_rowcol_to_cell(HEADER_ROW - 1, 4 * across)
        found[caption] = Table(workings, corner, _ROWS, caption, header_lines=1)
        found[caption].spill(f"=CURVE_CHECK({arguments})", FINDING)
    merged = _merged(workings, found)

    table = Table(sheet, "A7", _ROWS, header_lines=1)
    place = f"ROWS({sheet.reference(table.top, 0)}:[^About])"
    for key, kind in _COLUMNS.items():
        value = merged.look_up(key, "Order", f"SMALL({merged['Order']},{place})")
        table.formulas(key, kind, f'=IF({place}>COUNT({merged["Order"]}),"",{value})')
    table.colour("Level", '=[Level]="warning"', styles.DOUBTFUL)
    count, more = f"COUNT({merged['Order']})", f"The list is full: {workings.name} may have more."
    # After a failure, an empty list is not good news.
    empty = 'IF(LEFT(Status,4)="All ","Nothing found.","")'
    summary = f'=IF({count}=0,{empty},IF({count}<ROWS({table["Level"]}),"","{more}"))'
    sheet.put(table.top - 1, 0, summary, "caption")
    return Doubts(
        {caption: each.anchor("Level") for caption, each in found.items()}, _warnings(merged, table)
    )


def _merged(workings: Sheet, found: Mapping[str, Table]) -> Table:
    """The lists end to end. Order puts warnings first, and skips what an earlier list has said."""
    corner = xl_rowcol_to_cell(HEADER_ROW - 1, 4 * len(found))
    table = Table(workings, corner, _ROWS * len(found), "End to end", header_lines=1)
    rows = [(caption, each, row) for caption, each in found.items() for row in range(1, _ROWS + 1)]
    table.constants("About", _COLUMNS["About"], [caption for caption, _, _ in rows])
    for key, kind in FINDING.items():
        # A list that fails has a check of its own, and must not hide the others.
        table.formulas(key, kind, [f'=IFERROR({each.cell(key, row)}&"","")' for _, each, row in rows])
    repeats = "SUMPRODUCT(([$Where]:[^Where]=[Where])*([$Finding]:[^Finding]=[Finding]))"
    order = f'ROWS([$Level]:[^Level])+IF([Level]="warning",0,ROWS({table["Level"]}))'
    table.formulas("Order", COUNT, f'=IF([Level]="","",IF({repeats}>0,"",{order}))')
    return table


def _warnings(merged: Table, listed: Table) -> str:
    """The count of warnings and the first of them, which is blank if there are none."""
    count = f'COUNTIF({merged["Order"]},"<="&ROWS({merged["Order"]}))'
    first = f'{listed.cell("Where", 1)}&": "&{listed.cell("Finding", 1)}'
    return f'IF({count}=0,"",", with "&{count}&IF({count}=1," warning"," warnings")&" on Doubts. "&{first})'
