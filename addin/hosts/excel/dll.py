"""Starts the server through xlwings' DLL from Python, as the add-in does from VBA. Windows only."""

from __future__ import annotations

import ctypes
from pathlib import Path
from typing import Any

import pythoncom

from addin.hosts.excel.calls import Origin
from curvecore.basics.errors import CurveError

_START, _STOP = 1, -1


class Variant(ctypes.Structure):
    _fields_ = (
        ("type", ctypes.c_ushort),
        ("reserved", ctypes.c_ushort * 3),
        ("value", ctypes.c_void_p),
        ("record", ctypes.c_void_p),
    )


class Dll:
    def __init__(self, path: Path) -> None:
        self._library = ctypes.WinDLL(str(path))  # type: ignore[attr-defined, unused-ignore]

    def start(self, command: str) -> Any:
        """The IDispatch of the server that `command` runs, which is started unless it is running."""
        return pythoncom.ObjectFromAddress(self.activate(command, _START).value, pythoncom.IID_IDispatch)

    def stop(self, command: str) -> None:
        self.activate(command, _STOP)

    def activate(self, command: str, mode: int) -> Variant:
        result = Variant()
        if self._library.XLPyDLLActivateAuto(ctypes.byref(result), command.encode("mbcs"), mode):
            raise CurveError(ctypes.wstring_at(result.value))
        return result


def call_function(server: Any, name: str) -> Any:
    """A worksheet function's result with no arguments, asked for as vba/Connection.bas asks."""
    member, flags = (
        server.GetIDsOfNames("CallUDF"),
        pythoncom.DISPATCH_METHOD | pythoncom.DISPATCH_PROPERTYGET,
    )
    gateway = server.Invoke(member, 0, flags, True, "addin.hosts.excel.gateway", "connect", [])
    return gateway.Invoke(pythoncom.DISPID_VALUE, 0, flags, True, name, [Origin()], "", ["", False, True])
