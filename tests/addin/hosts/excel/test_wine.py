"""The Windows path under Wine: the commands, then the installed VBA, xlwings' DLL and its COM server."""

import re
import shutil
from contextlib import closing

import pytest

from addin import CellError, call
from addin.dispatch import FUNCTIONS
from addin.hosts.excel import xlam
from addin.hosts.excel.launch import Launch
from tests.addin.hosts.excel.contract import BUILD, QUOTES, Formulas, assert_shows
from tests.addin.hosts.excel.simulated import Excel, from_com
from tests.addin.hosts.excel.wine import WindowsLink, Wine, windows_path

pytestmark = [
    pytest.mark.wine,
    pytest.mark.skipif(
        not (shutil.which("wine") and shutil.which("wineserver")),
        reason="needs Wine: apt-get install wine wine64",
    ),
]


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    with Wine(tmp_path_factory.mktemp("wine")) as started:
        yield started


def install(wine):
    code, output = wine.curvecore("install")
    assert code == 0, output
    return wine.local_path(re.search("Installed (.*)", output)[1])


def doctor(wine):
    """Whether each check passed. Wine has no Excel, so doctor as a whole always fails."""
    code, output = wine.curvecore("doctor")
    assert code == 1
    assert output.count("FAIL") == output.count("Remedy: "), output
    return {name: verdict == "ok" for verdict, name in re.findall(r"(?m)^(ok|FAIL) +([^:]+):", output)}


@pytest.fixture(scope="module")
def addin_file(wine, tmp_path_factory):
    return shutil.copy(install(wine), tmp_path_factory.mktemp("installed"))


@pytest.fixture(scope="module")
def link(wine):
    with closing(WindowsLink(wine)) as opened:
        yield opened


@pytest.fixture
def own_link(wine):
    with closing(WindowsLink(wine)) as opened:
        yield opened


class TestFormulas(Formulas):
    pass


def test_killing_the_server_between_two_calls_loses_nothing(addin_file, own_link):
    excel = Excel(addin_file, own_link)
    build = ([*QUOTES, ["20Y", 4.2345]], *BUILD[1:])
    curve, swap = excel.formula("CURVE_BUILD", *build), excel.formula("CURVE_SWAP", "7Y", "3.5%")
    bumped = excel.formula("CURVE_BUMP", curve, "5Y")
    first = own_link.server_id()
    own_link.kill_server()

    shown = excel.formula("CURVE_PV", bumped, swap)
    assert own_link.server_id() != first
    expected_curve = call("CURVE_BUMP", call("CURVE_BUILD", *build), "5Y")
    assert shown == pytest.approx(call("CURVE_PV", expected_curve, call("CURVE_SWAP", "7Y", "3.5%")))


def test_one_server_serves_every_workbook_and_runs_nothing_from_their_folder(addin_file, own_link, tmp_path):
    for name in ("addin", "xlwings", "numpy", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('this is not the installed package')")
    own_link.move_to(windows_path(tmp_path))
    excel = Excel(addin_file, own_link)
    assert_shows(excel.call("CURVE_METHODS", cell="A1"), call("CURVE_METHODS"))
    first = own_link.server_id()
    excel.call("CURVE_METHODS", cell=excel.range("A1", excel.app.add_workbook()))
    assert own_link.server_id() == first
    assert tmp_path.name not in own_link.in_server("__import__('sys').path + [__import__('os').getcwd()]")


def test_a_python_that_has_gone_is_explained(wine, own_link, tmp_path):
    xlam.write(tmp_path / "old.xlam", Launch(wine.interpreter.replace("python.exe", "gone.exe")))
    shown = Excel(tmp_path / "old.xlam", own_link).call("CURVE_ERROR")
    assert "Python did not start (Could not create Python process" in shown


def test_answers_sent_ahead_are_those_of_single_calls(excel, link):
    times = [1 / 3, 46500.0, "5Y", "soon", "€ 円 😀", True, *(row / 7 for row in range(30))]
    for rate in (4.21, 4.22, 4.23):
        curve = excel.formula("CURVE_BUILD", [*QUOTES, ["20Y", rate]], *BUILD[1:])
        singly = [excel.call("CURVE_DF", curve, t) for t in times]
        link.take_times()
        assert [excel.call("CURVE_DF", curve, t, cell=f"B{row}") for row, t in enumerate(times, 1)] == singly
        excel.event("watched_AfterCalculate")
    assert len(link.take_times()) < len(times) / 2
    assert "soon" in excel.call("CURVE_ERROR", excel.put("B4", CellError("#VALUE!")), cell="A2")


def test_the_server_loads_neither_pandas_nor_xlwings_pro(excel, link):
    excel.call("CURVE_METHODS")
    assert (
        link.in_server("{'pandas', 'xlwings.pro', 'xlwings'} & set(__import__('sys').modules)")
        == "{'xlwings'}"
    )


def test_an_exception_in_python_is_shown_without_its_traceback(excel):
    shown = excel.call("Forward", "CURVE_GONE", True, False, from_com([1.0]))
    assert shown.startswith("#CURVE! Python did not answer (KeyError: 'CURVE_GONE'); run")


def test_an_older_addin_still_gets_its_answers(excel, link):
    excel.call("CURVE_METHODS")
    arguments = (("A1", "", ""), 46000.0, 46365.0)
    assert link.invoke("CallUDF", "addin.hosts.excel.udfs", "CURVE_YEARFRAC", arguments) == 1.0


def test_the_ribbon_reaches_its_commands(excel, link):
    excel.call("CURVE_METHODS")
    table = link.ask("report", ("CURVE_HELP",), "", ("", False, False))
    assert set(FUNCTIONS) <= {row[0] for row in table}


def test_xlwings_own_wrappers_work(addin_file, link):
    source, categories = link.stock_wrappers()
    assert categories == dict.fromkeys(FUNCTIONS, "Curves")
    excel = Excel(addin_file, link, replace={"Functions": f'#Const App = "Microsoft Excel"\n{source}'})
    excel.call("CURVE_METHODS")
    curve = excel.call("CURVE_BUILD", excel.put("A1", QUOTES).vba_get("Value2"), "raw", "USD-SOFR", 46099.0)
    assert curve == call("CURVE_BUILD", *BUILD)
    assert_shows(excel.call("CURVE_ZERO", curve, 5.0), call("CURVE_ZERO", curve, 5.0))
    assert_shows(excel.call("CURVE_NODES", curve), call("CURVE_NODES", curve))
    assert excel.call("CURVE_DF", curve, "soon") == f"#VALUE! {call('CURVE_DF', curve, 'soon').reason}"


def test_install_replaces_an_old_addin_and_uninstall_removes_it(wine):
    installed = install(wine)
    xlam.write(installed, Launch(r"C:\older\python.exe"))
    assert doctor(wine) == {"Python": True, "xlwings DLLs": True, "Add-in": False, "Server": True}

    assert install(wine) == installed
    assert list(installed.parent.iterdir()) == [installed]
    assert doctor(wine) == {
        "Python": True,
        "xlwings DLLs": True,
        "Add-in": True,
        "Server": True,
        "Excel": False,
    }

    for expected in ("Removed", "Nothing to remove"):
        code, output = wine.curvecore("uninstall")
        assert (code, output[: len(expected)]) == (0, expected)
    assert not installed.exists()


@pytest.mark.parametrize("command", ["install", "uninstall"])
def test_an_addin_that_excel_holds_open_is_left_whole(wine, command):
    installed = install(wine)
    before = installed.read_bytes()
    holding = "from addin.hosts.excel.setup import addin_path; held = addin_path().open('rb')"
    code, output = wine.python("-c", f"{holding}; from addin.cli import main; main(['{command}'])")
    assert code == 1
    assert "close Excel" in output
    assert installed.read_bytes() == before
    assert not list(installed.parents[2].rglob("*.part"))


def test_doctor_finds_a_missing_dll_a_damaged_addin_and_a_broken_package(wine):
    install(wine).write_bytes(b"not a workbook")
    dll = next(wine.home.glob("xlwings32-*.dll"))
    hidden = dll.rename(dll.with_suffix(".hidden"))
    (broken := wine.home / "xlwings.py").write_text("raise ImportError('broken')")
    try:
        assert doctor(wine) == {"Python": False, "xlwings DLLs": False, "Add-in": False}
    finally:
        hidden.rename(dll)
        broken.unlink()
