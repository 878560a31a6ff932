"""Opening the templates, and comparing what two engines make of them."""

import datetime as dt
import math
import re

import openpyxl
from openpyxl.utils.datetime import to_excel

from addin.hosts import templates
from addin.hosts.headless import Workbook
from curvecore.basics.cells import CellError


def opened(name, changes=None):
    book = Workbook(templates.path(name))
    for reference, value in (changes or {}).items():
        book.set(reference, value)
    return book


def passes(book):
    return bool(re.fullmatch(r"All \d+ checks pass(, with \d+ warnings? .*)?", book.value("Status")))


def filled(rows):
    return [row for row in rows if any(cell not in (None, "") for cell in row)]


def values(book, reference):
    return [row[0] for row in filled(book.read(reference))]


def records(rows):
    headers, *body = filled(rows)
    return [dict(zip(headers, row, strict=True)) for row in body]


def assert_sound(book):
    assert passes(book), book.value("Status")
    assert errors(calculated(book)) == {}


def column(rows, header):
    headers, *body = filled(rows)
    return [row[headers.index(header)] for row in body]


def cells_of(sheets):
    """Each cell that shows something, by sheet, row and column."""
    return {
        (sheet, down + 1, across + 1): value
        for sheet, rows in sheets.items()
        for down, row in enumerate(rows)
        for across, value in enumerate(row)
        if value not in (None, "")
    }


def calculated(book):
    return cells_of({sheet: book.read(sheet) for sheet in book.sheets})


def saved(path):
    sheets = {
        sheet.title: [
            [to_excel(value) if isinstance(value, dt.date) else value for value in row]
            for row in sheet.values
        ]
        for sheet in openpyxl.load_workbook(path, data_only=True)
    }
    return cells_of(sheets)


def errors(cells):
    return {
        place: value
        for place, value in cells.items()
        if isinstance(value, CellError) or str(value).startswith("#")
    }


def differences(first, second):
    pairs = {place: (first.get(place), second.get(place)) for place in first.keys() | second.keys()}
    return {place: pair for place, pair in pairs.items() if not _agree(*pair)}


def _agree(first, second):
    if isinstance(first, int | float) and isinstance(second, int | float):
        # An amount that should be zero is the difference of amounts in millions.
        return math.isclose(first, second, rel_tol=1e-6, abs_tol=1e-6) or max(abs(first), abs(second)) < 1e-4
    if isinstance(first, str) and isinstance(second, str):
        # The hash of a calculated hedge depends on its last digits.
        return re.sub(r"#\w{12}$", "", first) == re.sub(r"#\w{12}$", "", second)
    return first == second
