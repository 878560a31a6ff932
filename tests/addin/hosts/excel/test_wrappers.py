"""The built wrappers, in the VBA interpreter."""

from dataclasses import replace

import pytest

from addin import CellError, call
from addin.dispatch import FUNCTIONS
from tests.addin.hosts.excel.contract import BUILD, QUOTES, Formulas, assert_shows
from tests.addin.hosts.excel.simulated import com_error


class TestFormulas(Formulas):
    pass


def test_the_caller_is_its_workbook_sheet_and_first_cell(excel, link):
    excel.call("CURVE_METHODS", cell="B2:D9")
    assert link.sent[0][0] == ("[Book.xlsx]Sheet1!B2", "", "")


def test_whole_columns_stop_at_the_used_part(excel, link):
    excel.put("A3", QUOTES)
    rows = ((None, None), (None, None), *map(tuple, QUOTES))
    shown = excel.call("CURVE_BUILD", excel.range("A:B"), "raw", "USD-SOFR", 46099.0)
    assert link.sent[0][1] == rows
    assert shown == call("CURVE_BUILD", rows, *BUILD[1:])


def test_a_large_range_beyond_the_used_part_is_one_blank(excel, link):
    excel.put("A1", 1.0)
    excel.call("CURVE_INFO", excel.range("F9:G900000"))
    assert link.sent[0][1] is None


def test_a_small_range_keeps_its_spare_rows(excel):
    curve = call("CURVE_BUILD", *BUILD)
    excel.put("A1", 1.0)
    assert excel.call("CURVE_DF", curve, excel.range("A1:A3"))[1:] == (("",), ("",))


def test_currency_cells_are_not_rounded(excel, link):
    cell = excel.put("A1", 0.041234567)
    cell.vba_set("NumberFormat", "$#,##0.00")
    excel.call("CURVE_INFO", cell)
    assert link.sent[0][1] == 0.041234567


def test_a_range_in_several_areas_is_refused(excel):
    excel.put("A1", QUOTES)
    assert "several ranges" in excel.call("CURVE_BUILD", excel.range("A1:B2,A4:B4"))


def test_a_1904_workbook_is_refused_with_a_reason(excel):
    excel.book.is_1904 = True
    assert "1904" in excel.formula("CURVE_BUILD", *BUILD)
    assert excel.call("CURVE_DATE", 44637.0, "1Y", cell="A2") == com_error("#VALUE!")
    assert "1904" in excel.call("CURVE_ERROR", excel.put("A2", CellError("#VALUE!")), cell="A3")


def test_a_reference_into_a_1904_workbook_is_refused(excel):
    other = excel.app.add_workbook()
    other.is_1904 = True
    assert "1904" in excel.call(
        "CURVE_BUILD", excel.put("A1", QUOTES), "raw", "USD-SOFR", excel.range("A1", other)
    )


@pytest.mark.parametrize("rows", [[[1.0, 2036]], [[1.0], [2036]], [[1.0, 2.0], [2036, 3.0]]])
def test_an_error_inside_a_table_is_an_error_value(excel, monkeypatch, rows):
    expected = [[CellError("#NUM!") if cell == 2036 else cell for cell in row] for row in rows]
    monkeypatch.setitem(FUNCTIONS, "CURVE_METHODS", replace(FUNCTIONS["CURVE_METHODS"], run=lambda: expected))
    assert_shows(excel.call("CURVE_METHODS"), expected)
