"""Installing into a profile, and what doctor says about it."""

import sys
from pathlib import Path

import pytest

from addin.hosts.calc import basic, office, setup
from curvecore.basics.cells import CellError
from curvecore.basics.errors import CurveError
from tests.addin.hosts.calc.driver import running_calc
from tests.addin.hosts.headless.books import curve_book

INDEX = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE library:library PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "library.dtd">
<library:library xmlns:library="http://openoffice.org/2000/library" library:name="Standard">
 <library:element library:name="Mine"/>
</library:library>"""


@pytest.fixture
def profile(tmp_path, monkeypatch):
    folder = tmp_path / "my profile é"
    monkeypatch.setenv("CURVECORE_CALC_PROFILE", str(folder))
    return folder


@pytest.fixture
def library(profile, monkeypatch):
    """A profile with a macro of the user's, on a machine where LibreOffice cannot be found."""
    monkeypatch.setattr(office, "program", lambda: None)
    folder = profile / "user" / "basic" / "Standard"
    folder.mkdir(parents=True)
    (folder / "script.xlb").write_text(INDEX)
    (folder / "Mine.xba").write_text("my macro")
    return folder


@pytest.fixture
def installed(profile):
    if office.program() is None:
        pytest.skip("LibreOffice Calc is not installed")
    setup.install()
    return profile


def files(folder):
    return {path.name: path.read_text() for path in folder.rglob("*") if path.is_file()}


def test_installing_repeats_and_uninstalling_leaves_the_users_macros(profile, library):
    setup.install()
    once = files(profile)
    setup.install()
    assert files(profile) == once
    assert all(f'"{name}"' in once["script.xlb"] for name in ("Mine", *basic.MODULE_NAMES))
    assert setup.uninstall().startswith("Removed")
    left = files(profile)
    assert (set(left), left["Mine.xba"]) == ({"script.xlb", "Mine.xba"}, "my macro")
    assert left["script.xlb"].splitlines()[1:] == INDEX.splitlines()[1:]
    assert "not installed" in setup.uninstall()


def test_doctor_tells_missing_from_outdated(library, monkeypatch):
    def detail():
        return list(setup.checks())[1].detail

    assert detail().startswith("not installed")
    setup.install()
    assert [check.passed for check in setup.checks()] == [False, True]
    monkeypatch.setattr(sys, "executable", "another python")
    assert detail().startswith("from another version or environment")


def test_a_damaged_list_of_macros_is_not_replaced(library):
    (library / "script.xlb").write_text("<half")
    with pytest.raises(CurveError, match="damaged"):
        setup.install()
    assert (library / "script.xlb").read_text() == "<half"


def test_installing_needs_libreoffice(profile, monkeypatch):
    monkeypatch.setattr(office, "program", lambda: None)
    with pytest.raises(CurveError, match="LibreOffice was not found"):
        setup.install()


@pytest.mark.parametrize(
    ("system", "folder"),
    [
        ("linux", ".config/libreoffice/4"),
        ("darwin", "Library/Application Support/LibreOffice/4"),
        ("win32", "AppData/Roaming/LibreOffice/4"),
    ],
)
def test_usual_profiles(monkeypatch, system, folder):
    for name in ("CURVECORE_CALC_PROFILE", "XDG_CONFIG_HOME", "APPDATA"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(sys, "platform", system)
    assert office.profile() == Path.home() / folder


@pytest.mark.libreoffice
def test_doctor_calculates_in_libreoffice(installed):
    checks = list(setup.checks())
    assert [check.passed for check in checks] == [True] * 3, checks


@pytest.mark.parametrize("missing", ["script", "environment"])
@pytest.mark.libreoffice
def test_a_broken_installation_gives_errors_and_not_numbers(installed, path, missing, monkeypatch):
    if missing == "script":
        next(installed.rglob(basic.SCRIPT)).unlink()
    else:
        monkeypatch.setattr(sys, "executable", str(installed / "gone"))
        setup.install()
    with curve_book(path) as (_, sheet):
        sheet.write("F1", "=SUM(CURVE_DF(D1,2))")
    with running_calc(installed) as calc, calc.open(path) as document:
        assert "curvecore doctor" in document.value("D1")
        assert document.value("F1") == CellError("#VALUE!")
