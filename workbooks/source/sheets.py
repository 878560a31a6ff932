"""A template and its sheets, each with the same heading, legend and print set-up."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_cell_to_rowcol, xl_range_abs, xl_rowcol_to_cell

from workbooks.source import styles
from workbooks.source.styles import LABEL, Kind

Entry = str | float | dt.date | None
# A list of entries, or a formula that names the range that holds them.
Choices = Sequence[str] | str

# Tables start on this row, under their captions, and it stays in view.
HEADER_ROW = 7
_GAP_WIDTH, _PADDING = 2.5, 1
_STATUS_COLUMNS = 26
# Excel shows an @ before these, and before a defined name, unless the formula is stored as a dynamic array.
_MAY_GIVE_SEVERAL = re.compile(r"CURVE_|INDEX\(|[a-z]")
_NO_NAMES = re.compile(r'"[^"]*"|\w+!')


class Template:
    def __init__(self, path: Path, title: str) -> None:
        self.book = xlsxwriter.Workbook(path, {"default_format_properties": styles.FONT})
        # A fixed date keeps the file the same from one run to the next.
        self.book.set_properties({"title": title, "author": "curvecore", "created": dt.datetime(2026, 7, 21)})
        self.book.set_size(2600, 1500)
        self._formats: dict[tuple[str, Kind], Any] = {}
        self._sheets: list[Sheet] = []

    def sheet(self, name: str, title: str, about: str) -> Sheet:
        self._sheets.append(Sheet(self, name, title, about))
        return self._sheets[-1]

    def name(self, name: str, reference: str) -> str:
        self.book.define_name(name, f"={reference}")
        return name

    def format(self, role: str, kind: Kind = LABEL) -> Any:
        if (role, kind) not in self._formats:
            self._formats[role, kind] = self.book.add_format(styles.properties(role, kind))
        return self._formats[role, kind]

    def close(self) -> None:
        for sheet in self._sheets:
            sheet.finish()
        self.book.close()


class Sheet:
    """Rows and columns count from 0, as in XlsxWriter."""

    def __init__(self, template: Template, name: str, title: str, about: str) -> None:
        self.template, self.name = template, name
        self.page = template.book.add_worksheet(name)
        self._widths: dict[int, float] = {}
        self._is_long = False
        self.text("A1", title, "title")
        self.text("A2", about)
        self.text("A3", "=Status", "status")
        self._legend()
        self.page.set_row(0, 24)
        self.page.set_row(4, 6)
        self.page.hide_gridlines(2)
        self.page.freeze_panes(3, 0)

    def reference(self, row: int, column: int) -> str:
        return f"{self.name}!{xl_rowcol_to_cell(row, column, True, True)}"

    def local(self, formula: str) -> str:
        return re.sub(rf"\b{self.name}!", "", formula)

    def put(self, row: int, column: int, entry: Entry, role: str, kind: Kind = LABEL) -> None:
        style = self.template.format(role, kind)
        if isinstance(entry, str) and entry.startswith("="):
            if _MAY_GIVE_SEVERAL.search(_NO_NAMES.sub("", entry)):
                self.page.write_dynamic_array_formula(row, column, row, column, self.local(entry), style)
            else:
                self.page.write_formula(row, column, self.local(entry), style)
        else:
            self.page.write(row, column, entry, style)

    def text(self, cell: str, text: str, role: str = "note") -> None:
        row, column = xl_cell_to_rowcol(cell)
        self.put(row, column, text, role)

    def notes(self, cell: str, *lines: str) -> None:
        row, column = xl_cell_to_rowcol(cell)
        for down, line in enumerate(lines):
            self.put(row + down, column, line, "note")

    def paragraph(self, area: tuple[int, int, int, int], cell: str) -> None:
        """Show the text of `cell` in a box. Excel takes no array formula in merged cells, so it is a link."""
        self.page.merge_range(*area, "", self.template.format("paragraph"))
        self.put(area[0], area[1], f"={cell}", "paragraph")

    def free_corner(self) -> str:
        """Where a table can start, to the right of all that the sheet has so far."""
        return xl_rowcol_to_cell(HEADER_ROW - 1, max(self._widths, default=-2) + 2)

    def widen(self, column: int, width: float) -> None:
        self._widths[column] = max(width + _PADDING, self._widths.get(column, 0))

    def validate(self, area: tuple[int, int, int, int], kind: Kind, choices: Choices | None) -> None:
        if choices:
            source = self.local(choices) if isinstance(choices, str) else list(choices)
            self.page.data_validation(*area, {"validate": "list", "source": source})
        elif kind.number_format == styles.DATE.number_format and area[0] == area[2]:
            rule = {"validate": "date", "criteria": ">", "value": dt.date(1990, 1, 1)}
            self.page.data_validation(*area, {**rule, "error_message": "Enter a date."})

    def colour(self, area: tuple[int, int, int, int], condition: str, colours: dict[str, str]) -> None:
        style = self.template.book.add_format(colours)
        self.page.conditional_format(*area, {"type": "formula", "criteria": condition, "format": style})

    def heat(self, area: tuple[int, int, int, int], *, is_signed: bool = True) -> None:
        """From blue for the lowest to orange for the highest. White is zero, or else the median."""
        scale = {"min_color": styles.LOW, "mid_color": "#FFFFFF", "max_color": styles.HIGH}
        middle: dict[str, Any] = {}
        if is_signed:
            # The ends are equally far from zero, so that one shade is one size on both sides.
            largest = "MAX(MAX({0}),-MIN({0}))".format(xl_range_abs(*area))
            middle = {"mid_type": "num", "mid_value": 0, "min_type": "formula", "max_type": "formula"}
            middle |= {"min_value": f"=-{largest}", "max_value": f"={largest}"}
        self.page.conditional_format(*area, {"type": "3_color_scale", **scale, **middle})

    def keep_headers_in_view(self, columns: int = 0, *, is_long: bool = False) -> None:
        """A long sheet prints on as many pages as it needs."""
        self.page.freeze_panes(HEADER_ROW, columns)
        if is_long:
            self.print_on_many_pages()
            self.page.repeat_rows(HEADER_ROW - 1)

    def print_on_many_pages(self) -> None:
        self._is_long = True

    def finish(self) -> None:
        last = max(self._widths)
        for column in range(last + 1):
            self.page.set_column(column, column, self._widths.get(column, _GAP_WIDTH))
        banner = (2, 0, 2, _STATUS_COLUMNS)
        self.colour(banner, '=AND(LEFT($A$3,4)="All ",RIGHT($A$3,11)="checks pass")', styles.GOOD)
        self.colour(banner, '=AND(LEFT($A$3,4)="All ",RIGHT($A$3,11)<>"checks pass")', styles.DOUBTFUL)
        self.colour(banner, '=LEFT($A$3,4)<>"All "', styles.BAD)
        self.page.set_landscape()
        self.page.set_paper(9)
        self.page.set_margins(0.4, 0.4, 0.4, 0.6)
        self.page.set_footer("&L&8&F: &A&R&8Page &P of &N")
        self.page.fit_to_pages(1, 0 if self._is_long else 1)

    def _legend(self) -> None:
        parts: list[Any] = []
        for colour, words in (
            (styles.INPUT_BLUE, "Blue on cream: inputs.   "),
            (styles.FUNCTION_GREEN, "Green: CURVE_ functions.   "),
            ("#000000", "Black: plain formulas."),
        ):
            parts += [self.template.book.add_format({**styles.FONT, "font_color": colour}), words]
        self.page.write_rich_string("A4", *parts, self.template.format("note"))
