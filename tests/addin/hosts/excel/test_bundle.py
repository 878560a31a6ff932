"""The bundle, built here and used as a trader would, in a Wine prefix that has no Python."""

import re
import shutil
import zipfile
from contextlib import closing

import pytest
from click.testing import CliRunner

from addin import call
from addin.cli import main
from addin.hosts import templates
from addin.hosts.excel import causes
from tests.addin.hosts.excel.contract import BUILD
from tests.addin.hosts.excel.simulated import Excel
from tests.addin.hosts.excel.wine import FOR_WINE, WindowsLink, Wine, embeddable_zip

UNZIPPED = r"C:\Mes téléchargements (2)\curvecore"


def bundle(*arguments):
    return CliRunner().invoke(main, ["bundle", *map(str, arguments)])


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    if not (shutil.which("wine") and shutil.which("wineserver")):
        pytest.skip("needs Wine: apt-get install wine wine64")
    folder = tmp_path_factory.mktemp("bundle")
    (folder / "wine.txt").write_text("\n".join(FOR_WINE))
    result = bundle(
        embeddable_zip(folder / "python.zip"), folder / "out.zip", "--constraint", folder / "wine.txt"
    )
    assert result.exit_code == 0, result.output
    yield folder / "out.zip"
    shutil.rmtree(folder)


class Desk:
    def __init__(self, wine):
        self.wine = wine
        user = next(each for each in (wine.prefix / "drive_c" / "users").iterdir() if each.name != "Public")
        self.app = user / "AppData" / "Local" / "curvecore" / "app"
        self.addin = user / "AppData" / "Roaming" / "Microsoft" / "Excel" / "XLSTART" / "curvecore.xlam"
        self.windows_app = rf"C:\users\{user.name}\AppData\Local\curvecore\app"
        wine.interpreter = rf"{self.windows_app}\python\python.exe"

    def click(self, folder, name):
        return self.wine.run("cmd", "/c", "call", rf"{folder}\{name}")

    def install(self, folder=UNZIPPED):
        code, output = self.click(folder, "Install.cmd")
        assert code == 0, output

    def doctor(self):
        output = self.click(self.windows_app, "Doctor.cmd")[1]
        return {name: verdict == "ok" for verdict, name in re.findall(r"(?m)^(ok|FAIL) +([^:]+):", output)}


@pytest.fixture(scope="module")
def unzipped(built, tmp_path_factory):
    with Wine(tmp_path_factory.mktemp("desk"), with_python=False) as wine:
        assert not list(wine.prefix.rglob("python*.exe"))
        with zipfile.ZipFile(built) as archive:
            archive.extractall(wine.local_path(UNZIPPED).parent)
        yield Desk(wine)


@pytest.fixture
def desk(unzipped):
    if not unzipped.addin.exists():
        unzipped.install()
    return unzipped


UP_TO_EXCEL = {"Python": True, "xlwings DLLs": True, "Add-in": True, "Server": True, "Excel": False}


@pytest.mark.wine
def test_it_holds_all_that_it_should_and_nothing_of_this_machine(built):
    with zipfile.ZipFile(built) as archive:
        names = {name.removeprefix("curvecore/") for name in archive.namelist()}
        packages = archive.read("curvecore/licences/Packages.txt").decode().splitlines()
        assert b"\r\n" in archive.read("curvecore/Install.cmd")
    assert {
        "README.txt",
        "add-in/curvecore.xlam",
        *(f"templates/{name}.xlsx" for name in templates.NAMES),
    } <= names
    listed = {line.split()[0].strip(":") for line in packages}
    assert {"Python", "curvecore", "numpy", "xlwings", "pywin32"} <= listed
    assert listed == {name.split("/")[1] for name in names if re.match("licences/.+/", name)}
    assert not [
        name for name in names if re.search(r"xlwings/pro/|site-packages/bin/|direct_url|\.so$|\.pyc$", name)
    ]
    assert max(map(len, names)) < 150  # Windows' limit is 260, with the folder that it is unzipped in


@pytest.mark.wine
def test_it_installs_passes_doctor_and_answers_through_the_dll_after_its_folder_has_moved(desk):
    folder = desk.wine.local_path(UNZIPPED)
    moved = folder.rename(folder.with_name("moved"))
    try:
        assert desk.doctor() == UP_TO_EXCEL
        with closing(WindowsLink(desk.wine)) as link:
            excel = Excel(desk.addin, link)
            curve = excel.formula("CURVE_BUILD", *BUILD)
            assert curve == call("CURVE_BUILD", *BUILD)
            assert excel.formula("CURVE_DF", curve, 5.0) == pytest.approx(
                call("CURVE_DF", curve, 5.0), abs=1e-14
            )
            assert (
                link.in_server("__import__('curvecore').__file__")
                .lower()
                .startswith(desk.windows_app.lower())
            )
    finally:
        moved.rename(folder)


@pytest.mark.wine
def test_the_users_own_python_packages_are_never_imported(desk):
    own = desk.addin.parents[3] / "Python" / "Python311" / "site-packages"
    own.mkdir(parents=True)
    (own / "usercustomize.py").write_text("import os; os._exit(7)")
    assert desk.wine.python("-E", "-P", "-c", "import pythoncom, addin.hosts.excel.gateway") == (0, "")


@pytest.mark.wine
def test_installing_over_an_older_one_leaves_none_of_its_files(desk):
    for root in (desk.app, desk.wine.local_path(UNZIPPED)):
        (root / "python" / "Lib" / "site-packages" / "numpy.py").write_text("an older bundle's")
    desk.addin.write_bytes(b"an older add-in")
    desk.install()
    assert not (desk.app / "python" / "Lib" / "site-packages" / "numpy.py").exists()
    assert not list(desk.app.parent.glob("app.*"))
    assert desk.doctor() == UP_TO_EXCEL


@pytest.mark.wine
def test_a_bundle_that_was_not_wholly_unzipped_leaves_the_older_one_working(desk):
    readme = desk.wine.local_path(UNZIPPED) / "README.txt"
    hidden = readme.rename(readme.with_suffix(".hidden"))
    code, output = desk.click(UNZIPPED, "Install.cmd")
    hidden.rename(readme)
    assert (code, "README.txt is missing" in output) == (1, True)
    assert (desk.app / "README.txt").exists()
    assert not list(desk.app.parent.glob("app.*"))


@pytest.mark.wine
def test_the_ready_made_add_in_passes_and_defenders_rule_is_found(desk):
    key = r"HKLM\SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
    shutil.copyfile(desk.app / "add-in" / "curvecore.xlam", desk.addin)
    desk.wine.run("reg", "add", rf"{key}\Rules", "/v", causes.CHILD_PROCESS_RULE.upper(), "/d", "1", "/f")
    assert desk.doctor() == UP_TO_EXCEL | {"Defender": False}
    desk.wine.run(
        "reg",
        "add",
        rf"{key}\ASROnlyExclusions",
        "/v",
        r"C:\users\*\AppData\Local\curvecore",
        "/d",
        "0",
        "/f",
    )
    assert desk.doctor() == UP_TO_EXCEL


@pytest.mark.parametrize("where", ["unzipped", "installed"])
@pytest.mark.wine
def test_uninstalling_keeps_only_what_the_user_stored(desk, where):
    (kept := desk.app.with_name("handles.sqlite")).write_text("a saved close")
    code, output = desk.click(UNZIPPED if where == "unzipped" else desk.windows_app, "Uninstall.cmd")
    assert code == 0, output
    assert (desk.addin.exists(), kept.exists()) == (False, True)
    # Wine's cmd.exe holds a batch file open while it runs, so there one cannot delete itself.
    assert [path.name for path in desk.app.rglob("*")] in ([], ["Uninstall.cmd"] * (where == "installed"))


def program(machine):
    return bytes(0x3C) + (0x40).to_bytes(4, "little") + b"PE\0\0" + machine.to_bytes(2, "little")


@pytest.mark.parametrize(
    ("paths", "machine", "message"),
    [
        ("python310._pth", 0x8664, "Python 3.10"),
        ("python312._pth", 0x14C, "another processor"),
        ("a", 0, "not an"),
    ],
)
def test_the_wrong_python_is_refused(tmp_path, paths, machine, message):
    with zipfile.ZipFile(tmp_path / "python.zip", "w") as archive:
        for name in (paths, "python.exe", "pythonw.exe", "LICENSE.txt"):
            archive.writestr(name, program(machine))
    result = bundle(tmp_path / "python.zip", tmp_path / "out.zip")
    assert (result.exit_code, message in result.output) == (1, True)
    assert [path.name for path in tmp_path.iterdir()] == ["python.zip"]


@pytest.mark.parametrize(
    ("target", "message"), [("a.zip", "not a zip"), ("python.zip", "another name"), ("a.7z", ".zip")]
)
def test_bad_files_are_refused(tmp_path, target, message):
    (tmp_path / "python.zip").write_text("an installer")
    assert message in bundle(tmp_path / "python.zip", tmp_path / target).output
