"""The Checks sheet, and the status line that it gives to every other sheet."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from workbooks.source import doubts, styles
from workbooks.source.sheets import Template
from workbooks.source.styles import LABEL, WORDS, Kind
from workbooks.source.tables import Table

_NO_ADD_IN = "The curvecore add-in is not loaded, or cannot reach Python, so nothing here is calculated"
_MEASURE = Kind("#,##0.000000", 18)


class _Check(NamedTuple):
    claim: str
    measure: str
    limit: float
    reason: str


class Checks:
    """Add causes before their consequences: the status line tells of the first check that fails."""

    def __init__(self, template: Template) -> None:
        self._template = template
        self._checks: list[_Check] = []

    def works(self, claim: str, cell: str) -> None:
        """The CURVE_ formula in `cell` has not failed."""
        failed = f'IF(ISERROR({cell}),1,IF(LEFT({cell},7)="#CURVE!",1,0))'
        self._checks.append(_Check(claim, failed, 0, f"CURVE_ERROR({cell})"))

    def small(self, claim: str, measure: str, limit: float, remedy: str) -> None:
        reason = f'IF(ISNUMBER([Measure]),"{remedy}","an error stops it from being measured")'
        self._checks.append(_Check(claim, f"ABS({measure})", limit, reason))

    def none(self, claim: str, count: str, reason: str) -> None:
        """`count` counts faults, and `reason` is a formula that tells of the first."""
        self._checks.append(_Check(claim, count, 0, reason))

    def _list_doubts(self, subjects: Mapping[str, str]) -> str:
        """Gives a formula for what the status line says of the warnings."""
        about = "What CURVE_CHECK finds. A warning is worth a look; a note says what was set aside."
        sheet = self._template.sheet("Doubts", "Doubts", about)
        workings = self._template.sheet("Findings", "Findings", "The lists that Doubts gathers into one.")
        found = doubts.write(sheet, workings, subjects)
        for caption, anchor in found.anchors.items():
            self.works(f"CURVE_CHECK runs on {caption[0].lower()}{caption[1:]}", anchor)
        return found.warnings

    def write(self, subjects: Mapping[str, str]) -> None:
        """`subjects` gives the arguments of CURVE_CHECK under a caption, for each curve of the template."""
        warnings = self._list_doubts(subjects)
        about = "Each measure must be within its limit. The first failure is shown at the top of every sheet."
        sheet = self._template.sheet("Checks", "Checks", about)
        claims, measures, limits, reasons = zip(*self._checks, strict=True)
        table = Table(sheet, "A7", len(claims), header_lines=1)
        table.constants("Check", WORDS._replace(width=62), claims)
        table.formulas("Measure", _MEASURE, [f"={measure}" for measure in measures])
        table.inputs("Limit", _MEASURE, limits)
        table.formulas("Result", LABEL, '=IF(ISNUMBER([Measure]),IF([Measure]<=[Limit],"ok","FAIL"),"FAIL")')
        why = [f'=IF([Result]="ok","",{reason})' for reason in reasons]
        table.formulas("Reason", WORDS._replace(width=80), why)
        flag(table, "Result")

        results = table["Result"]
        claim, reason = (table.look_up(key, "Result", '"FAIL"') for key in ("Check", "Reason"))
        passed = f'"All "&ROWS({results})&" checks pass"&{warnings}'
        row = table.top + table.rows + 2
        verdict = (
            f'IF(COUNTIF({results},"ok")=ROWS({results}),{passed},"Check failed ("&{claim}&"): "&{reason})'
        )
        # LibreOffice calculates only CURVE_ cells as it opens a file, so this cell must be one of them.
        status = f'=IF(ISERROR(CURVE_YEARFRAC(40000,40365)),"{_NO_ADD_IN}",{verdict})'
        sheet.put(row, 0, status, "status")
        self._template.name("Status", sheet.reference(row, 0))


def flag(table: Table, key: str) -> None:
    """Red for anything but ok."""
    table.colour(key, f'=AND([{key}]<>"",[{key}]<>"ok")', styles.BAD)
