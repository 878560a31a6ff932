"""Checks each link from Excel to the engine, in order. Windows only."""

from __future__ import annotations

import os
import platform
import shutil
import struct
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from pyopenvba.exceptions import PyOpenVBAError

from addin.hosts import templates
from addin.hosts.checks import Check
from addin.hosts.excel import causes, server, setup, xlam
from addin.hosts.excel.launch import BUNDLED_PYTHON, Launch, dll_name
from curvecore.basics.errors import CurveError

_PACKAGES = ("curvecore", "xlwings", "pywin32", "numpy", "scipy")
_INSTALL = "close Excel and run Install.cmd, or: curvecore install"
_MACROS_AS_THE_USER_SET_THEM = 2  # msoAutomationSecurityByUI; a program's default would allow them all


def checks() -> Iterator[Check]:
    """Every check that can be made: a later step is left out when one that it needs has failed."""
    addin = setup.addin_path()
    launch = Launch.here()
    basics = [_interpreter(launch), _dlls(launch)]
    yield from basics
    yield from _defender(launch)
    yield (installed := _addin(addin, launch))
    if all(check.passed for check in basics):
        yield (serving := _server(launch))
        if serving.passed and installed.passed:
            yield from _excel(addin, launch)


def _interpreter(launch: Launch) -> Check:
    if obstacle := setup.obstacle(launch):
        return Check("Python", False, launch.python, obstacle)
    if cause := _import_failure():
        remedy = "run Install.cmd again, or install curvecore with pip into this Python, not on PYTHONPATH"
        return Check("Python", False, f"{sys.executable}: {cause}", remedy)
    versions = ", ".join(f"{name} {version(name)}" for name in _PACKAGES)
    return Check("Python", True, f"{platform.python_version()} at {launch.python}; {versions}")


def _defender(launch: Launch) -> Iterator[Check]:
    """The rule stops only Excel, so the Server check would pass all the same."""
    if causes.defender_blocks(launch.python):
        detail = (
            "a rule stops Excel from starting other programs, and no exclusion for this Python can be seen"
        )
        yield Check("Defender", False, detail, causes.exclusion(launch.python))


def _import_failure() -> str:
    """Why a Python started as the add-in starts it cannot load the functions, if it cannot."""
    command = [sys.executable, "-E", "-P", "-c", "import pythoncom, addin.hosts.excel.gateway"]
    with tempfile.TemporaryFile("w+", errors="replace") as output:  # a helper process can hold a pipe open
        code = subprocess.call(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
        output.seek(0)
        return (output.read().strip().rpartition("\n")[2] or f"exit code {code}") if code else ""


def _find_dlls(launch: Launch, bits: int) -> list[Path]:
    places = (Path(folder, dll_name(bits)) for folder in launch.dll_folders)
    return [place for place in places if place.is_file()]


def _dlls(launch: Launch) -> Check:
    # Both, since it is Excel that loads one, and Excel's width need not be Python's.
    missing = [dll_name(bits) for bits in (32, 64) if not _find_dlls(launch, bits)]
    if missing:
        detail = f"no {' or '.join(missing)} in {' or '.join(launch.dll_folders)}"
        pip = f"pip install --force-reinstall --no-deps --only-binary xlwings xlwings=={version('xlwings')}"
        return Check("xlwings DLLs", False, detail, f"close Excel and run Install.cmd, or: {pip}")
    return Check("xlwings DLLs", True, str(_find_dlls(launch, 64)[0]))


def _addin(addin: Path, launch: Launch) -> Check:
    if not addin.is_file():
        return Check("Add-in", False, f"there is no {addin}", _INSTALL)
    try:
        installed = xlam.code(addin)
    except (PyOpenVBAError, zipfile.BadZipFile):
        return Check("Add-in", False, f"{addin} is damaged", _INSTALL)
    # The add-in that comes ready in the bundle names this Python through a variable.
    is_bundled = os.path.expandvars(BUNDLED_PYTHON).lower() == launch.python.lower()
    with tempfile.TemporaryDirectory() as folder:
        for each in (launch, Launch(BUNDLED_PYTHON)) if is_bundled else (launch,):
            xlam.write(fresh := Path(folder, addin.name), each)
            if installed == xlam.code(fresh):
                return Check("Add-in", True, str(addin))
    return Check("Add-in", False, f"{addin} was made for another version or another Python", _INSTALL)


def _server(launch: Launch) -> Check:
    import pythoncom

    from addin.hosts.excel.dll import Dll, call_function

    try:
        dll = Dll(_find_dlls(launch, 8 * struct.calcsize("P"))[0])
        try:
            call_function(dll.start(launch.command), "CURVE_METHODS")
        finally:
            dll.stop(launch.command)
    except (CurveError, OSError, pythoncom.com_error) as error:
        reason = " ".join(str(error).split())
        return Check("Server", False, reason, causes.remedy_for(reason, launch.python, server.log_path()))
    return Check("Server", True, "starts through the DLL and answers")


def _excel(addin: Path, launch: Launch) -> Iterator[Check]:
    import pythoncom
    from win32com.client import DispatchEx

    try:
        excel = DispatchEx("Excel.Application")  # a new Excel, apart from the user's own
    except pythoncom.com_error as error:
        remedy = "install desktop Excel and open it once, or use LibreOffice: curvecore install --host calc"
        yield Check("Excel", False, f"Excel did not start: {error.strerror}", remedy)
        return
    from addin.hosts.excel import (
        trial,
    )  # late: its workbook reader does not load in Wine, where the rest is tested

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            excel.Visible = True  # so that a prompt can be seen and answered
            excel.AutomationSecurity = _MACROS_AS_THE_USER_SET_THEM
            yield from trial.checks(
                excel, addin, Path(shutil.copy(templates.path("hedging"), folder)), launch
            )
        except pythoncom.com_error as error:
            cause = (error.excepinfo and error.excepinfo[2]) or error.strerror
            remedy = f"allow macros from {addin.parent} in File > Options > Trust Center > Trusted Locations"
            yield Check("Add-in in Excel", False, cause, remedy)
        finally:
            with suppress(pythoncom.com_error):
                excel.DisplayAlerts = False
                excel.Quit()
