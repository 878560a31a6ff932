"""A Python that is busy, dead or blocked, and the cells that failed meanwhile, in the VBA interpreter."""

import datetime as dt

import pytest
from pyopenvba.apps.excel import Worksheet

from addin import call, failures
from addin.hosts.excel import gateway, wizard
from tests.addin.hosts.excel.behaviours import key_of
from tests.addin.hosts.excel.contract import BUILD, QUOTES
from tests.addin.hosts.excel.simulated import LinkError, com_error

NOON = dt.datetime(2026, 3, 18, 12)
IN_A_FEEDS_EVENT = 0x8001010D - 2**32
DENIED = (
    "Could not create Python process.\nError message: Access is denied.\r\n\nCommand: pythonw\nWorking Dir: "
)


def run_timers(excel):
    """The end of a calculation, and the idle moment after it. Gives the sheets that were marked."""
    excel.session.marked.clear()
    excel.event("watched_AfterCalculate")
    while excel.session.timers:
        excel.call(excel.session.timers.pop().rpartition("!")[2])
    return set(excel.session.marked)


def test_every_workbook_shares_one_python(excel, link):
    excel.call("CURVE_METHODS", cell="A1")
    excel.call("CURVE_METHODS", cell=excel.range("A1", excel.app.add_workbook()))
    assert link.commands == [r'"C:\venv\Scripts\pythonw.exe" -E -P -m addin.hosts.excel.server $(CLSID) 0']


@pytest.mark.parametrize("code", [462, *(each - 2**32 for each in (0x800706BA, 0x800706BE, 0x80010108))])
def test_a_dead_python_is_replaced_within_the_call(excel, link, code):
    before = excel.call("CURVE_METHODS")
    link.running, link.death = False, code
    assert excel.call("CURVE_METHODS") == before
    assert len(set(link.commands)) == 2


def test_a_refused_call_leaves_python_alone_and_its_sheet_is_calculated_again(excel, link):
    excel.call("CURVE_METHODS")
    link.refusal = IN_A_FEEDS_EVENT
    assert excel.call("CURVE_METHODS", cell="B2") == com_error("#VALUE!")
    link.refusal = None
    assert link.running
    assert isinstance(excel.call("CURVE_METHODS", cell="C3"), tuple)
    assert len(link.commands) == 1
    assert run_timers(excel) == {"Sheet1"}
    assert run_timers(excel) == set()


def test_a_cell_that_is_always_refused_is_not_tried_for_ever(excel, link):
    excel.app.freeze_clock(NOON)
    excel.call("CURVE_METHODS")
    link.refusal, marked = IN_A_FEEDS_EVENT, []
    for _ in range(6):
        excel.call("CURVE_METHODS", cell="B2")
        marked.append(len(run_timers(excel)))
    assert marked == [1, 1, 1, 0, 0, 0]
    excel.app.freeze_clock(NOON + dt.timedelta(minutes=2))
    assert run_timers(excel) == {"Sheet1"}


def test_an_exception_does_not_restart_python_or_show_a_traceback(excel, link, monkeypatch):
    monkeypatch.setattr(gateway, "FUNCTIONS", {})
    shown = excel.formula("CURVE_BUILD", *BUILD)
    assert shown.startswith("#CURVE! Python did not answer (KeyError: 'CURVE_BUILD')")
    assert "Traceback" not in shown
    assert len(link.commands) == 1
    assert run_timers(excel) == set()


def test_a_python_that_dies_on_every_call_is_started_twice_and_no_more(excel, link, monkeypatch):
    def die(*_):
        link.running = False
        raise LinkError("The remote procedure call failed.", 0x800706BE - 2**32)

    with monkeypatch.context() as poisoned:
        poisoned.setattr(link, "ask", die)
        shown = [excel.call("CURVE_SWAP", "5Y", cell=f"A{row}") for row in range(1, 51)]
    assert len(link.commands) == 2
    assert "stopped twice, the second time in CURVE_SWAP" in shown[-1]
    assert "press Recalculate" in shown[-1]
    excel.press("OnRecalculate")
    assert excel.call("CURVE_SWAP", "5Y") == call("CURVE_SWAP", "5Y")


def test_a_call_that_takes_an_hour_to_kill_python_is_tried_twice(excel, link, monkeypatch):
    def die_slowly(*_):
        assert len(link.commands) < 5
        excel.app.freeze_clock(NOON + dt.timedelta(hours=len(link.commands)))
        link.running = False
        raise LinkError("The remote procedure call failed.", 0x800706BE - 2**32)

    monkeypatch.setattr(link, "ask", die_slowly)
    assert "stopped twice" in excel.call("CURVE_SWAP", "5Y", cell="A1")
    assert len(link.commands) == 2


def test_two_deaths_an_hour_apart_are_each_survived(excel, link):
    for hour in range(3):
        excel.app.freeze_clock(NOON + dt.timedelta(hours=hour))
        assert isinstance(excel.call("CURVE_METHODS"), tuple)
        link.running = False


def test_a_start_that_froze_excel_is_not_tried_again_until_the_user_asks(excel, link, monkeypatch):
    def time_out(command, mode):
        link.commands.append(command)
        excel.app.freeze_clock(NOON + dt.timedelta(minutes=2))
        raise LinkError("Could not activate Python COM server, hr = -2147221164")

    excel.app.freeze_clock(NOON)
    with monkeypatch.context() as store_excel:
        store_excel.setattr(link, "activate", time_out)
        excel.call("CURVE_METHODS")
        excel.app.freeze_clock(NOON + dt.timedelta(hours=3))
        assert "press Recalculate" in excel.call("CURVE_ERROR")
    assert len(link.commands) == 1
    excel.press("OnRecalculate")
    assert isinstance(excel.call("CURVE_METHODS"), tuple)


def test_a_python_that_does_not_start_gives_windows_reason_and_is_tried_again_later(excel, link):
    excel.app.freeze_clock(NOON)
    link.start_failure = DENIED
    reason = "Python did not start (Could not create Python process. Error message: Access is denied.); run"
    assert excel.formula("CURVE_BUILD", *BUILD).startswith(f"#CURVE! {reason}")
    assert excel.call("CURVE_METHODS", cell="A5") == com_error("#VALUE!")
    assert reason in excel.call("CURVE_ERROR")
    assert len(link.commands) == 1
    assert run_timers(excel) == set()

    link.start_failure = ""
    excel.app.freeze_clock(NOON + dt.timedelta(minutes=1))
    assert excel.formula("CURVE_BUILD", *BUILD) == call("CURVE_BUILD", *BUILD)
    assert run_timers(excel) == {"Sheet1"}


def test_a_first_start_that_is_refused_as_busy_is_tried_again_a_second_later(excel, link):
    excel.app.freeze_clock(NOON)
    link.start_failure = f"Could not activate Python COM server, hr = {IN_A_FEEDS_EVENT}"
    assert [excel.call("CURVE_METHODS", cell=cell) for cell in ("A1", "A2")] == [com_error("#VALUE!")] * 2
    assert len(link.commands) == 1
    link.start_failure = ""
    excel.app.freeze_clock(NOON + dt.timedelta(seconds=1))
    assert run_timers(excel) == {"Sheet1"}
    assert isinstance(excel.call("CURVE_METHODS", cell="A1"), tuple)


def test_a_missing_dll_is_named(excel, link):
    link.has_dll = False
    assert ".dll is missing" in excel.call("CURVE_ERROR")


def test_after_midnight_every_curve_with_no_date_moves_to_the_new_day(excel):
    excel.app.freeze_clock(NOON)
    excel.formula("CURVE_BUILD", QUOTES, "raw", "USD-SOFR", cell="A1")
    dated = excel.book.vba_get("Worksheets").vba_get("Add", [], {"After": excel.book.sheets_[0]})
    excel.formula("CURVE_BUILD", *BUILD, cell=dated.vba_get("Range", ["A2"]))
    assert run_timers(excel) == set()
    excel.app.freeze_clock(NOON + dt.timedelta(hours=13))
    assert run_timers(excel) == {"Sheet1"}
    assert run_timers(excel) == set()


def test_a_copied_range_does_not_hold_back_the_new_day(excel):
    excel.app.freeze_clock(NOON)
    excel.formula("CURVE_BUILD", QUOTES, "raw", "USD-SOFR", cell="A1")
    excel.range("A1").vba_get("Copy")
    assert excel.application.vba_get("CutCopyMode")
    excel.app.freeze_clock(NOON + dt.timedelta(days=1))
    excel.event("watched_AfterCalculate")
    excel.call("RecoverSheets")
    assert excel.session.marked == ["Sheet1"]


def test_a_sheet_that_is_calculated_as_it_is_marked_is_remembered_for_the_next_day(excel, monkeypatch):
    def build(*_):
        excel.formula("CURVE_BUILD", QUOTES, "raw", "USD-SOFR", cell="A1")

    def mark_and_calculate(sheet, is_on):
        mark(sheet, is_on)
        is_on and build()

    member = Worksheet._vba_members["enablecalculation"]
    mark = member.setter
    monkeypatch.setattr(member, "setter", mark_and_calculate)
    excel.app.freeze_clock(NOON)
    build()
    for day in (1, 2):
        excel.app.freeze_clock(NOON + dt.timedelta(days=day))
        assert run_timers(excel) == {"Sheet1"}


def test_the_first_call_after_a_macro_was_ended_watches_workbooks_again(excel):
    def watched():
        module = excel.app.interpreter.modules["thisworkbook"]
        module.initialise()
        return module.document.variables["watched"].value

    assert watched() is not excel.application
    excel.call("CURVE_METHODS", cell="A1")
    assert watched() is excel.application


def test_a_precedent_that_has_yet_to_be_calculated_is_no_failure(excel, link):
    precedent = excel.range("B1")
    precedent.vba_set("Formula2", "=CURVE_BUILD(C1:D9)")
    excel.session.shown[key_of(precedent)] = excel.range("Z9").vba_get("Value2")
    assert excel.call("CURVE_DF", precedent, 5.0, cell="A1") == com_error("#N/A")
    assert link.sent == []


def test_a_failure_is_forgotten_when_its_cell_works(excel):
    def listed():
        return [each.function for each in failures.latest if each.cell == "[Book.xlsx]Sheet1!K9"]

    excel.call("CURVE_DATE", "soon", "1Y", cell="K9")
    excel.call("CURVE_METHODS", cell="K9")
    assert listed() == ["CURVE_DATE"]
    excel.call("CURVE_DATE", 46000.0, "1Y", cell="K9")
    assert listed() == []


@pytest.mark.parametrize("name", sorted(wizard.SLOW))
def test_the_wizard_runs_quick_functions_and_leaves_slow_ones_until_after(excel, link, name):
    excel.session.in_wizard = True
    assert isinstance(excel.call("CURVE_METHODS", cell="A1"), tuple)
    assert excel.call(name, "curve", cell="A2") == com_error("#N/A")
    assert len(link.sent) == 1
    assert run_timers(excel) == {"Sheet1"}
