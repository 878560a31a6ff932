"""What opening a workbook does, and leaves alone, in the VBA interpreter."""

import copy
import re

import pytest
import xlsxwriter
from pyopenvba.apps.excel import Range, Worksheet
from pyopenvba.exceptions import VBARuntimeError

from addin.hosts import templates
from tests.addin.hosts.excel.behaviours import AUTOMATIC, MANUAL, NAME_ERROR, Interrupted

DF = "=CURVE_DF($H$1,5)"


def in_a_table_column(book, sheet):
    sheet.add_table("A1:B5", {"data": [[1], [2], [3], [4]]})
    sheet.write_dynamic_array_formula("B3", DF)


def beside_a_table(book, sheet):
    sheet.add_table("A1:B4", {"data": [[1, 2]] * 3})
    sheet.write_formula("C2", DF)
    sheet.write_formula("A5", DF)


def beside_a_date(book, sheet):
    sheet.write("A1", 46000, book.add_format({"num_format": "dd-mmm-yy"}))
    sheet.write_formula("B1", "=A1+CURVE_DF($H$1,5)")


def of_every_form(book, sheet):
    sheet.write_formula("A1", "=2*curve_pv(H1,H2)")
    sheet.write_formula("A2", "=IFERROR(CURVE_DF(H1,5),0)")
    sheet.write_formula("A3", DF, book.add_format({"num_format": "@"}))
    sheet.write_array_formula("C1:D3", "{=CURVE_NODES(H1)}")
    sheet.write_formula("A9", "=SUM(H1:H2)")


def on_a_protected_sheet(book, sheet):
    sheet.write_formula("A1", DF)
    sheet.protect()


def far_down_a_large_sheet(book, sheet):
    sheet.write("A1", 1)
    sheet.write_formula("AX900", DF)


def a_csv_with_a_curve_id(book, sheet):
    sheet.write_row("A1", ["curve_id", "CURVE_DF(", "rate"])
    sheet.write_string("A2", DF)


def formulas_that_only_look_like_ours(book, sheet):
    sheet.write_formula("A1", '="CURVE_DF("&B1')
    sheet.write_formula("A2", "=MY_CURVE_DF(B1)+curve_id")
    sheet.write_formula("A3", "=SUM(B1:B2)")


# Each with the cells that must be entered again.
WITH_CURVES = {
    in_a_table_column: ["B3"],
    beside_a_table: ["A5", "C2"],
    beside_a_date: ["B1"],
    of_every_form: ["A1", "A2", "C1:D3"],
    on_a_protected_sheet: [],
    far_down_a_large_sheet: ["AX900"],
}
WITHOUT = [a_csv_with_a_curve_id, formulas_that_only_look_like_ours, lambda book, sheet: None]


@pytest.fixture
def opened(excel, tmp_path):
    """Loads a workbook that another program wrote. The add-in has not seen it yet."""

    def load(fill):
        with xlsxwriter.Workbook(path := tmp_path / "sent.xlsx") as book:
            fill(book, book.add_worksheet())
        return excel.app.open_workbook(path)

    return load


@pytest.fixture
def written(monkeypatch):
    """Each formula that VBA writes, by address."""
    addresses, write = [], Range.vba_set

    def recorded(self, name, *args, **options):
        if name.lower().startswith("formula"):
            addresses.append(self.vba_get("Address", [False, False]))
        return write(self, name, *args, **options)

    monkeypatch.setattr(Range, "vba_set", recorded)
    return addresses


def settings(excel):
    names = ("Calculation", "EnableEvents", "EnableCancelKey", "ScreenUpdating", "DisplayAlerts", "StatusBar")
    options, search = excel.session.auto_correct, vars(excel.application.find_state)
    return [*map(excel.application.vba_get, names), options.fills, options.expands, copy.copy(search)]


def everything(excel):
    """Every cell, format, table and setting of every open workbook."""
    sheets = [sheet for book in excel.application.workbooks_.books for sheet in book.sheets_]
    contents = [
        (
            {
                place: (cell.formula.upper() or cell.value, cell.number_format)
                for place, cell in sheet.cells_.items()
                if not cell.is_blank()
                and (cell.formula or not any(area.contains(*place) for area in sheet.array_formulas.values()))
            },
            [str(table.area) for table in sheet.tables],
            dict(sheet.array_formulas),
            sheet.vba_get("EnableCalculation"),
        )
        for sheet in sheets
    ]
    return contents, settings(excel), excel.application.active_book


def search_for_whole_cells(excel):
    excel.range("A1:B2").vba_get("Find", ["5Y"], {"LookAt": 1})


@pytest.mark.parametrize("mode", [AUTOMATIC, MANUAL])
@pytest.mark.parametrize("fill", [*WITH_CURVES, *WITHOUT])
def test_opening_changes_no_cell_format_or_setting(excel, opened, written, fill, mode):
    book = opened(fill)
    excel.application.vba_set("Calculation", mode)
    search_for_whole_cells(excel)
    before = everything(excel)
    excel.event("watched_WorkbookOpen", book)
    assert everything(excel) == before
    assert sorted(written) == WITH_CURVES.get(fill, [])
    assert set(excel.session.calculated) == ({book.name} if fill in WITH_CURVES else set())


@pytest.mark.parametrize("fill", WITHOUT)
def test_a_workbook_with_no_curves_is_only_read(excel, opened, monkeypatch, link, fill):
    book, changed = opened(fill), []
    for kind in (type(excel.application), type(book), Worksheet, Range):
        monkeypatch.setattr(kind, "vba_set", lambda self, name, *_, **__: changed.append(name))
    excel.event("watched_WorkbookOpen", book)
    assert set(changed) <= {"EnableCancelKey"}
    assert link.commands == excel.session.calculated == []


def test_bound_formulas_are_only_calculated_and_the_workbook_stays_saved(excel, opened, written, link):
    book = opened(of_every_form)
    excel.session.bound |= {(book.sheets_[0], *place) for place in book.sheets_[0].cells_}
    book.saved = True
    excel.event("watched_WorkbookOpen", book)
    assert (written, book.saved) == ([], True)
    assert {origin[0][-2:] for origin, *_ in link.sent} == {"A1", "A2", "A3", "C1"}


def beside_other_sheets(book, sheet):
    sheet.write_formula("A1", DF)
    book.add_worksheet("Frozen").write_formula("A1", "=RAND()")
    hidden = book.add_worksheet("Hidden")
    hidden.write_formula("A1", "=1+1", book.add_format({"hidden": True}))
    hidden.write("A2", 1)
    hidden.protect()
    book.add_worksheet("Locked").protect()


def test_only_sheets_that_may_hold_curves_are_calculated(excel, opened):
    book = opened(beside_other_sheets)
    excel.application.vba_set("Calculation", MANUAL)
    excel.event("watched_WorkbookOpen", book)
    assert set(excel.session.marked) == excel.session.calculated_sheets == {"Sheet1", "Hidden"}


def test_a_workbook_whose_formulas_are_all_hidden_is_known_by_its_link(excel, opened):
    book = opened(beside_other_sheets)
    excel.range("A1", book).vba_get("Clear")
    excel.event("watched_WorkbookOpen", book)
    assert excel.session.marked == []
    book.links = [excel.addin.vba_get("FullName")]
    excel.event("watched_WorkbookOpen", book)
    assert excel.session.marked == ["Hidden"]


@pytest.mark.parametrize(("meaning", "marked"), [("=CURVE_BUILD(Sheet1!$A$1:$B$9)", ["Sheet1"]), ("=1", [])])
def test_a_curve_in_a_defined_name_is_calculated(excel, opened, meaning, marked):
    excel.event("watched_WorkbookOpen", opened(lambda book, _: book.define_name("Sofr", meaning)))
    assert excel.session.marked == marked


def test_a_refusal_to_trap_esc_shows_no_error_and_is_tried_again(excel, opened, written, monkeypatch):
    def refuse(*_):
        raise VBARuntimeError(1004, "Method failed")

    book = opened(beside_a_date)
    with monkeypatch.context() as protected_view:
        protected_view.setattr(type(excel.application)._vba_members["enablecancelkey"], "setter", refuse)
        excel.event("watched_WorkbookOpen", book)
    excel.event("watched_WorkbookActivate", book)
    assert written == ["B1"]


def test_a_repair_binds_the_formulas_and_shows_as_a_change(excel, opened):
    book = opened(beside_a_table)
    book.saved = True
    excel.event("watched_WorkbookOpen", book)
    excel.session.calculate(book.sheets_[0])
    assert len(excel.session.shown) == 2
    assert NAME_ERROR not in excel.session.shown.values()
    assert not book.saved


def test_a_formula_whose_error_is_hidden_is_bound_too(excel, opened, written):
    excel.event(
        "watched_WorkbookOpen", opened(lambda _, sheet: sheet.write("A1", "=IFERROR(CURVE_DF(H1,5),0)"))
    )
    assert written == ["A1"]


@pytest.mark.parametrize("step", ["entering", "marking", "calculating"])
def test_esc_leaves_the_settings_as_they_were(excel, opened, monkeypatch, link, step):
    def escape(*_):
        excel.session.escape()

    def pause_and_escape(sheet, is_on):
        sheet.is_paused = not is_on
        is_on or escape()

    book = opened(beside_a_table)
    before = everything(excel)
    if step == "entering":
        monkeypatch.setattr(Range._vba_members["formula2"], "setter", escape)
    elif step == "marking":
        monkeypatch.setattr(Worksheet._vba_members["enablecalculation"], "setter", pause_and_escape)
    else:
        excel.session.bound.add((book.sheets_[0], 2, 3))
        monkeypatch.setattr(link, "ask", escape)
    try:
        excel.event("watched_WorkbookOpen", book)
    except Interrupted:
        pytest.fail("Esc ended the macro with no clean-up")
    assert everything(excel) == before
    assert (book.sheets_[0], 5, 1) not in excel.session.bound


def test_a_workbook_that_refuses_as_it_leaves_protected_view_is_repaired_on_activation(
    excel, opened, written, monkeypatch
):
    def refuse(*_):
        raise VBARuntimeError(1004, "Method failed")

    book = opened(beside_a_date)
    with monkeypatch.context() as protected_view:
        protected_view.setattr(type(book)._vba_members["worksheets"], "getter", refuse)
        excel.event("watched_WorkbookOpen", book)
    assert written == []
    for _ in range(2):
        excel.event("watched_WorkbookActivate", book)
    assert written == ["B1"]
    assert excel.session.calculated.count(book.name) == 1


def test_links_to_a_colleagues_addin_are_pointed_at_this_one(excel):
    others = [r"C:\desk\rates.xlsx", r"C:\desk\notcurvecore.xlam"]
    excel.book.links = [r"C:\Users\kim\AddIns\CurveCore.xlam", *others]
    excel.event("watched_WorkbookOpen", excel.book)
    assert excel.book.links == [excel.addin.vba_get("FullName"), *others]


def test_a_workbook_that_was_open_first_is_repaired(excel, opened, written):
    opened(beside_a_date)
    excel.event("Workbook_Open")
    assert written == ["B1"]


def formulas_of(book):
    cells = [sheet.vba_get("UsedRange").vba_get("Formula2").items for sheet in book.sheets_]
    return [cell for sheet in cells for cell in sheet if str(cell).startswith("=")]


def test_a_template_keeps_its_formulas_and_spills(excel, written):
    book = excel.app.open_workbook(templates.path("desk"))
    before = formulas_of(book)
    excel.event("watched_WorkbookOpen", book)
    assert formulas_of(book) == before
    assert len(written) == sum("CURVE_" in re.sub('"[^"]*"', "", each) for each in before)


@pytest.mark.parametrize("name", templates.NAMES)
def test_no_formula_of_a_template_shows_an_at_sign(excel, name):
    assert [each for each in formulas_of(excel.app.open_workbook(templates.path(name))) if "@" in each] == []


@pytest.mark.parametrize(("name", "cell"), [("hedging", "Method"), ("hedging", "Quotes"), ("desk", "Quotes")])
def test_an_input_of_a_template_takes_a_link(excel, name, cell):
    book = excel.app.open_workbook(templates.path(name))
    first = (
        book.vba_get("Names", [cell])
        .vba_get("RefersToRange")
        .vba_get("Cells", [2 if cell == "Quotes" else 1, 1])
    )
    first.vba_set("Formula2", "=A1")
    assert first.vba_get("HasFormula")
