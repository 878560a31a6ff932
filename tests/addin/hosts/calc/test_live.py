"""Unmodified .xlsx files in a real LibreOffice."""

import os
import re
import signal
from contextlib import suppress
from pathlib import Path

import pytest

from addin.dispatch import call
from addin.hosts.headless import Workbook
from curvecore.basics.cells import CellError
from tests.addin.hosts.calc.driver import running_calc
from tests.addin.hosts.headless import every_function
from tests.addin.hosts.headless.books import BUILD, DATE, QUOTES, curve_book

pytestmark = pytest.mark.libreoffice


def workers(calc):
    """The ids of the worker processes that this LibreOffice started."""
    found = []
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            is_ours = os.getpgid(int(folder.name)) == calc.process_group
            if is_ours and b"addin.hosts.calc.worker" in (folder / "cmdline").read_bytes():
                found.append(int(folder.name))
    return found


def test_an_edit_reaches_every_dependent_as_in_the_embedded_engine(calc, path, curve):
    with curve_book(path) as (book, sheet):
        book.define_name("curve", "=S!$D$1")
        sheet.write("D2", "=CURVE_DF(curve,2)")
        sheet.write_dynamic_array_formula("E1:E8", "=CURVE_DF(curve,B1:B6)")
        sheet.write_dynamic_array_formula("G1:P8", "=CURVE_NODES(curve)")
        sheet.write_dynamic_array_formula("R1:R9", "=INDEX(CURVE_NODES(curve),0,8)")
    embedded = Workbook(path)
    embedded.save(path)
    with calc.open(path) as document:
        assert document.value("curve") == curve
        for cell, value in (("B2", 4.3), ("A4", "7Y"), ("B4", 4.6)):
            document.set(cell, value)
            embedded.set(cell, value)
        expected = [[None if value == "" else value for value in row] for row in embedded.read("A1:R9")]
        assert document.read_all() == {"S": expected}
        assert expected[4][6] == "7Y"
        document.export_pdf(path.with_suffix(".pdf"))
    assert path.with_suffix(".pdf").read_bytes().startswith(b"%PDF")


def test_padding_never_changes_a_count(calc, path):
    with curve_book(path) as (_, sheet):
        sheet.write("D2", "=ROWS(CURVE_NODES(D1))")
        sheet.write_dynamic_array_formula("G1:O8", "=CURVE_NODES(D1)")
    with calc.open(path) as document:
        assert document.value("D2") == 4


@pytest.mark.parametrize("quotes", ["A1:B6", 'IF(A1:B3="","",A1:B3)'])
def test_an_error_among_the_quotes_is_never_a_blank(calc, path, quotes):
    with curve_book(path) as (_, sheet):
        sheet.write("B2", "=NA()")
        sheet.write_array_formula("D2", f"{{={BUILD.replace('A1:B6', quotes)}}}")
        sheet.write("D3", "=CURVE_DF(D2,1)")
    with calc.open(path) as document:
        assert isinstance(document.value("D3"), CellError)


def test_each_cell_has_its_own_reason(calc, path, curve):
    with curve_book(path) as (book, sheet):
        book.define_name("curve", "=S!$D$1")
        other = book.add_worksheet("It's 2")
        other.write_column("A1", ["later", "=CURVE_DF(curve,A1)"])
        sheet.write_column("F1", ['=CURVE_DF(D1,"soon")', "=CURVE_DF(D1,'It''s 2'!A1)", "='It''s 2'!A2*2"])
        sheet.write("F4", '=CURVE_BUILD(A1:B3,"wiggly")')
        sheet.write("F5", '="a"+1')
        sheet.write_column("C1", [f"=CURVE_ERROR(F{row})" for row in range(1, 7)])
    soon, later, never = (call("CURVE_DF", curve, t) for t in ("soon", "later", "never"))
    with calc.open(path) as document:
        assert document.value("F1") == CellError(soon.code)
        assert document.value("F4") == str(call("CURVE_BUILD", QUOTES, "wiggly"))
        assert document.read("C1:C2") == [[soon.reason], [later.reason]]
        assert document.value("C3") == f"'It''s 2'.A2: {later.reason}"
        assert "wiggly" in document.value("C4")
        assert "no CURVE_ function" in document.value("C5")
        assert document.value("C6") is None
        document.set("'It''s 2'!A1", "never")
        assert document.read("C1:C2") == [[soon.reason], [never.reason]]


def test_a_skipped_argument_is_not_zero(calc, path):
    with curve_book(path) as (_, sheet):
        sheet.write_column(
            "F1", ['=CURVE_SWAP("5Y",,100)', '=CURVE_SWAP("7Y",0,100)', '=CURVE_SWAP("9Y","",100)']
        )
        sheet.write_column("G1", ['=CURVE_SWAP("2Y",,100)', '=CURVE_SWAP("2Y",0,100)'])
    expected = [
        [call("CURVE_SWAP", end, rate, 100.0)] for end, rate in (("5Y", None), ("7Y", 0.0), ("9Y", None))
    ]
    with calc.open(path) as document:
        assert document.read("F1:F3") == expected
        assert all("0 or is skipped" in shown for (shown,) in document.read("G1:G2"))


def test_too_many_arguments_are_an_error(calc, path):
    with curve_book(path) as (_, sheet):
        sheet.write("F1", "=CURVE_DF(D1,1,2)")
    with calc.open(path) as document:
        assert document.value("F1") == CellError("#VALUE!")


@pytest.mark.parametrize("has_chart", [False, True])
def test_a_handle_saved_on_another_machine_is_rebuilt_on_opening(path, has_chart):
    with curve_book(path) as (book, sheet):
        sheet.write_formula("D1", f"={BUILD}", None, "ZERO 2026-03-18 raw #000000000000")
        sheet.write_dynamic_array_formula("G1:O8", "=CURVE_NODES(D1)")
        if has_chart:  # Calc calculates a chart's cells while the file is still loading.
            chart = book.add_chart({"type": "line"})
            chart.add_series({"values": "=S!$L$2:$L$8"})
            sheet.insert_chart("A10", chart)
    with running_calc() as calc, calc.open(path, recalculate=False) as document:
        document.read("G1")
        calc.wait_until_idle()
        assert document.read("G1:G5") == [["Label"], ["1Y"], ["2Y"], ["5Y"], [None]]


def test_a_file_saved_by_excel_works_once_it_is_unlinked(calc, path, curve):
    with curve_book(path) as (_, sheet):
        sheet.write("F1", "=[1]!CURVE_DF(D1,2)")
        sheet.write_dynamic_array_formula("G1:G4", "=[1]!CURVE_DF(D1,B1:B3)")
    Workbook(path).save(path, unlink=True)
    with calc.open(path) as document:
        assert document.read("F1:G1") == [[call("CURVE_DF", curve, t) for t in (2.0, 4.0)]]


def test_the_1904_date_system_is_refused(calc, path):
    with curve_book(path, date_1904=True):
        pass
    with calc.open(path) as document:
        assert "date system" in document.value("D1")


def test_one_worker_serves_all_calls_and_is_replaced_if_it_dies(calc, path):
    with curve_book(path) as (_, sheet):
        sheet.write_row("F1", ["=CURVE_DF(D1,2)", "=CURVE_ERROR(F1)"])
    with calc.open(path) as document:
        (worker,) = workers(calc)
        os.kill(worker, signal.SIGKILL)
        document.set("B2", 5.0)
        moved = call("CURVE_BUILD", [QUOTES[0], ["2Y", 5.0], QUOTES[2]], "raw", None, DATE)
        assert document.value("F1") == call("CURVE_DF", moved, 2.0)
        assert len(workers(calc)) == 1


def test_filled_down_cells_share_a_few_trips_and_show_what_single_calls_do(calc, path):
    def replies():
        """Every write that the worker has made, of which a trip takes at least one."""
        (worker,) = workers(calc)
        return int(re.search(r"syscw: (\d+)", Path(f"/proc/{worker}/io").read_text())[1])

    times = ["soon", "5y", "5Y", "1", 1.0, 0.0, *(row / 64 for row in range(1, 395))]
    with curve_book(path) as (_, sheet):
        sheet.write("D2", '=CURVE_BUMP(D1,"2Y")')
        sheet.write("D3", "=CURVE_ERROR(G1)")
        for row, t in enumerate(times, 1):
            sheet.write_row(f"F{row}", [t, f"=CURVE_DF($D$1,F{row})", f"=CURVE_DF($D$2,F{row})"])
            sheet.write(f"I{row}", f"=CURVE_FWD($D$2,F{row})-CURVE_FWD($D$1,F{row})")
    with calc.open(path) as document:
        for rate in (4.3, 4.4, 4.5):
            before = replies()
            document.set("B2", rate)
            shown = document.read(f"G2:I{len(times)}")
            trips = replies() - before
            (curve,), (bumped,) = document.read("D1:D2")
            assert curve == call("CURVE_BUILD", [QUOTES[0], ["2Y", rate], QUOTES[2]], "raw", None, DATE)
            for row, t in zip(shown, times[1:], strict=True):
                assert row[:2] == [call("CURVE_DF", curve, t), call("CURVE_DF", bumped, t)]
                assert row[2] == pytest.approx(call("CURVE_FWD", bumped, t) - call("CURVE_FWD", curve, t))
        assert 0 < trips < len(times) / 4
        assert document.value("D3") == call("CURVE_DF", curve, "soon").reason


def test_every_function_gives_what_a_direct_call_does(calc, path):
    expectations = every_function.write(path)
    with calc.open(path) as document:
        every_function.check(document, expectations)
