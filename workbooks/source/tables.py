"""A table that grows a column at a time, and hands out references to its cells."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from xlsxwriter.utility import xl_cell_to_rowcol, xl_range_abs, xl_rowcol_to_cell

from workbooks.source.sheets import Choices, Entry, Sheet
from workbooks.source.styles import COUNT, LABEL, Kind, role_of

_COLUMN = re.compile(r"\[([$^]?)([^\]]+)\]")
_LINE_HEIGHT = 13


class Table:
    """`corner` is the first header. The caption goes above it, and `rows` rows below."""

    def __init__(
        self, sheet: Sheet, corner: str, rows: int, caption: str = "", header_lines: int = 2
    ) -> None:
        self.sheet, self.rows = sheet, rows
        self.top, self.left = xl_cell_to_rowcol(corner)
        self._columns: dict[str, tuple[int, Kind]] = {}
        self._anchors: dict[str, str] = {}
        sheet.page.set_row(self.top, _LINE_HEIGHT * header_lines + 2)
        if caption:
            self.caption(caption)

    def __getitem__(self, key: str) -> str:
        """A column, without its header."""
        return self.span(key, key, headers=False)

    @property
    def keys(self) -> list[str]:
        return list(self._columns)

    @property
    def headers(self) -> str:
        area = xl_range_abs(self.top, self.left, self.top, self.left + len(self._columns) - 1)
        return f"{self.sheet.name}!{area}"

    def span(self, first: str, last: str, *, headers: bool = True) -> str:
        top = self.top if headers else self.top + 1
        area = xl_range_abs(top, self._columns[first][0], self.top + self.rows, self._columns[last][0])
        return f"{self.sheet.name}!{area}"

    def first(self, key: str, rows: int) -> str:
        column = self._columns[key][0]
        return f"{self.sheet.name}!{xl_range_abs(self.top + 1, column, self.top + rows, column)}"

    def area(self, key: str, last: str = "") -> tuple[int, int, int, int]:
        return self.top + 1, self._columns[key][0], self.top + self.rows, self._columns[last or key][0]

    def kind(self, key: str) -> Kind:
        return self._columns[key][1]

    def colour(self, key: str, condition: str, colours: dict[str, str]) -> None:
        """Where `condition` holds for a row. It names columns as in `formulas`."""
        self.sheet.colour(self.area(key), self.sheet.local(self._resolved(condition, 1)), colours)

    def input_header(self, key: str, value: Entry) -> None:
        self.sheet.put(self.top, self._columns[key][0], value, "input", LABEL._replace(align="right"))

    def cell(self, key: str, row: int) -> str:
        """Row 0 is the header."""
        return self.sheet.reference(self.top + row, self._columns[key][0])

    def anchor(self, key: str) -> str:
        """The cell with the formula that spills this column, which is where its failure shows."""
        return self._anchors[key]

    def look_up(self, key: str, by: str, value: str) -> str:
        formula = f"INDEX({self[key]},MATCH({value},{self[by]},0))"
        return formula if self._anchors.get(key) == self._anchors.get(by) else self._guarded(formula, [key])

    def over(self, key: str, summary: str = "SUM({})") -> str:
        """A summary of a column, or the error of the spill that it rests on."""
        spilled = [key] if key in self._anchors else list(self._anchors)[:1]
        return self._guarded(summary.format(self[key]), spilled)

    def largest(self, key: str) -> str:
        return self.over(key, "MAX(MAX({0}),-MIN({0}))")

    def caption(self, text: str, role: str = "caption") -> None:
        """Above the next column to be added."""
        self.sheet.put(self.top - 1, self.left + len(self._columns), text, role)

    def inputs(
        self, header: str, kind: Kind, values: Sequence[Entry] = (), choices: Choices | None = None
    ) -> None:
        self._fill(header, kind, values, "input")
        self.sheet.validate(self.area(header), kind, choices)

    def input_rows(
        self,
        columns: Mapping[str, Kind],
        rows: Sequence[Sequence[Entry]],
        choices: Mapping[str, Choices] = {},
    ) -> None:
        for place, (header, kind) in enumerate(columns.items()):
            self.inputs(header, kind, [row[place] for row in rows], choices.get(header))

    def constants(self, header: str, kind: Kind, values: Sequence[Entry]) -> None:
        self._fill(header, kind, values, "formula")

    def formulas(
        self,
        key: str,
        kind: Kind,
        formulas: str | Sequence[str],
        header: str = "",
        row_kinds: Sequence[Kind] = (),
    ) -> None:
        """One formula for all rows, or one for each, the last of which fills the rest.

        [Key] stands for that column's cell in the same row, [^Key] for the one above, and [$Key] for its
        header.
        """
        given = [formulas] if isinstance(formulas, str) else formulas
        column = self._add(key, kind, header or key)
        for row in range(1, self.rows + 1):
            formula = self._resolved(given[min(row, len(given)) - 1], row)
            self.sheet.put(
                self.top + row, column, formula, role_of(formula), row_kinds[row - 1] if row_kinds else kind
            )

    def derive(self, key: str, kind: Kind, expression: str, header: str = "") -> None:
        """A formula on spilled columns, for each row that has a Label."""
        guarded = self._guarded(expression, [used for _, used in _COLUMN.findall(expression)])
        self.formulas(key, kind, f'=IF([Label]="","",{guarded})', header)

    def copy_rows(self, other: Table, columns: Mapping[str, tuple[str, Kind]]) -> None:
        """`columns` gives, for each new header, a column of `other` and its kind. Spare rows stay blank."""
        for header, (key, kind) in columns.items():
            cell = self.mirror(other, key)
            self.formulas(header, kind, "=" + other._guarded(f'IF({cell}="","",{cell})', [key]))

    def number_rows(self) -> None:
        """Results skip the blank rows of their input, so No. counts the others."""
        typed = f"COUNTA([{self.keys[0]}]:[{self.keys[-1]}])"
        self.formulas("No.", COUNT, f'=IF({typed}=0,"",COUNT([$No.]:[^No.])+1)')

    def add_results(self, results: Table, columns: Mapping[str, tuple[str, Kind]]) -> None:
        """Put each numbered row's results beside it. `columns` is as in `copy_rows`."""
        for header, (key, kind) in columns.items():
            # By header, so that a failed result gives #N/A and not the 0 of an empty cell.
            value = f'HLOOKUP("{key}",{results.span(results.keys[0], key)},[No.]+1,FALSE)'
            self.formulas(header, kind, f'=IF([No.]="","",{value})')

    def mirror(self, other: Table, key: str) -> str:
        """A relative reference, for `formulas`, to the same row of another table."""
        return f"[{other.sheet.name}!{other.top} {other._columns[key][0]}]"

    def spill(self, formula: str, columns: Mapping[str, Kind]) -> None:
        """A result that brings its own headers."""
        first = self.left + len(self._columns)
        for key, kind in columns.items():
            self._fill(key, kind, (), "function", header=None)
            self._anchors[key] = self.sheet.reference(self.top, first)
        self._array(formula, self.top, first, len(columns), "header", next(iter(columns.values())))

    def spill_column(self, key: str, kind: Kind, formula: str, header: str = "") -> None:
        """A result of one column with no header."""
        column = self._fill(key, kind, (), "function", header or key)
        self._anchors[key] = self.sheet.reference(self.top + 1, column)
        self._array(formula, self.top + 1, column, 1, "function", kind)

    def totals(self, *keys: str, above: bool = False) -> dict[str, str]:
        row = -1 if above else self.rows + 1
        for place, (key, (column, kind)) in enumerate(self._columns.items()):
            entry = f"={self.over(key)}" if key in keys else None if place else "Total"
            self.sheet.put(self.top + row, column, entry, "total", kind if place else LABEL)
        return {key: self.cell(key, row) for key in keys}

    def _guarded(self, formula: str, keys: Sequence[str]) -> str:
        """In Excel a spill that fails leaves its other cells empty, and they must not count as 0."""
        for anchor in dict.fromkeys(self._anchors[key] for key in keys if key in self._anchors):
            formula = f"IF(ISERROR({anchor}),{anchor},{formula})"
        return formula

    def _add(self, key: str, kind: Kind, header: str | None) -> int:
        column = self.left + len(self._columns)
        self._columns[key] = column, kind
        self.sheet.widen(column, kind.width)
        self.sheet.put(self.top, column, header, "header", kind._replace(number_format="General"))
        return column

    def _fill(self, key: str, kind: Kind, values: Sequence[Entry], role: str, header: str | None = "") -> int:
        column = self._add(key, kind, key if header == "" else header)
        entries = [*values, *[None] * (self.rows - len(values))]
        for row, entry in zip(range(1, self.rows + 1), entries, strict=True):
            self.sheet.put(self.top + row, column, entry, role, kind)
        return column

    def _array(self, formula: str, top: int, left: int, width: int, role: str, kind: Kind) -> None:
        """Stored over its full range, since LibreOffice cannot grow it. The cells keep their formats."""
        area = (top, left, self.top + self.rows, left + width - 1)
        style = self.sheet.template.format(role, kind)
        self.sheet.page.write_dynamic_array_formula(*area, self.sheet.local(formula), style)
        for column, column_kind in self._columns.values():
            for row in range(top, area[2] + 1):
                if left <= column <= area[3] and (row, column) != (top, left):
                    self.sheet.put(
                        row, column, None, "header" if row == self.top else "function", column_kind
                    )

    def _resolved(self, formula: str, row: int) -> str:
        def reference(match: re.Match[str]) -> str:
            key = match[2]
            if match[1] == "$":
                return self.cell(key, 0)
            if mirrored := re.fullmatch(r"(\w+!)(\d+) (\d+)", key):
                return mirrored[1] + xl_rowcol_to_cell(int(mirrored[2]) + row, int(mirrored[3]))
            return xl_rowcol_to_cell(self.top + row - len(match[1]), self._columns[key][0])

        return _COLUMN.sub(reference, formula)
