"""Runs in Windows Python, under Wine: makes the DLL and COM calls that the add-in's VBA asks for.

Arguments are laid out as VBA lays them out, with ctypes, since pywin32 cannot send an error value.
"""

import ctypes
import datetime as dt
import os
import pickle
import struct
import sys
import time
from ctypes import byref, c_void_p
from io import StringIO
from pathlib import Path
from types import SimpleNamespace

import pythoncom
from pythoncom import (
    VT_ARRAY,
    VT_BOOL,
    VT_BSTR,
    VT_BYREF,
    VT_DATE,
    VT_DISPATCH,
    VT_ERROR,
    VT_I4,
    VT_R8,
    VT_VARIANT,
)

from addin.hosts.excel.dll import Dll, Variant
from curvecore.basics.errors import CurveError

_ole = ctypes.windll.oleaut32
_ole.SysAllocString.restype = _ole.SafeArrayCreate.restype = c_void_p
_INVOKE = 6  # its place in IDispatch's table


def _variant(value):
    if isinstance(value, tuple):
        return _array([len(value)], {(i,): _item(item) for i, item in enumerate(value, 1)})
    if isinstance(value, str):
        return Variant(VT_BSTR, value=_ole.SysAllocString(value))
    if isinstance(value, bool):
        return Variant(VT_BOOL, value=0xFFFF * value)
    if isinstance(value, int):
        return Variant(VT_ERROR if value < -(2**30) else VT_I4, value=value % 2**32)
    if isinstance(value, dt.datetime):
        return _double(VT_DATE, (value - dt.datetime(1899, 12, 30, tzinfo=dt.UTC)) / dt.timedelta(days=1))
    return Variant() if value is None else _double(VT_R8, value)


def _item(value):
    """An item of Array(...), where nested tuples are a range's two dimensions."""
    if not (isinstance(value, tuple) and isinstance(value[0], tuple)):
        return _variant(value)
    cells = {(r, c): _variant(cell) for r, row in enumerate(value, 1) for c, cell in enumerate(row, 1)}
    return _array([len(value), len(value[0])], cells)


def _double(kind, number):
    return Variant(kind, value=struct.unpack("Q", struct.pack("d", number))[0])


def _array(shape, items):
    def longs(numbers):
        return (ctypes.c_long * len(numbers))(*numbers)

    array = _ole.SafeArrayCreate(VT_VARIANT, len(shape), longs([n for size in shape for n in (size, 1)]))
    for index, item in items.items():
        _ole.SafeArrayPutElement(c_void_p(array), longs(index), byref(item))
    return Variant(VT_ARRAY | VT_VARIANT, value=array)


def _value(variant):
    """A result, whose arrays must count from 0 and whose integers must be Longs, as the VBA expects."""
    bits = variant.value or 0
    if variant.type == VT_ARRAY | VT_VARIANT:
        return _elements(c_void_p(bits), ())
    return {
        VT_BSTR: lambda: ctypes.wstring_at(bits) if bits else "",
        VT_BOOL: lambda: bool(bits % 2**16),
        VT_I4: lambda: ctypes.c_int32(bits).value,
        VT_R8: lambda: struct.unpack("d", struct.pack("Q", bits))[0],
    }[variant.type]()


def _elements(array, index):
    if len(index) == _ole.SafeArrayGetDim(array):
        item = Variant()
        ctypes.oledll.oleaut32.SafeArrayGetElement(array, (ctypes.c_long * len(index))(*index), byref(item))
        return _value(item)
    _ole.SafeArrayGetUBound(array, len(index) + 1, byref(last := ctypes.c_long()))
    return [_elements(array, (*index, i)) for i in range(last.value + 1)]


class Windows:
    def __init__(self):
        self.dll = self.pointer = self.server = self.gateway = None
        self.times = []

    def load(self, path):
        if Path(path).is_file():
            self.dll = Dll(Path(path))
        return Path(path).is_file()

    def activate(self, command, mode):
        self.pointer = self.dll.activate(command, mode).value
        self.server = self.pointer and pythoncom.ObjectFromAddress(self.pointer, pythoncom.IID_IDispatch)

    def invoke(self, name, *args):
        variables = [_variant(arg) for arg in args]
        references = [Variant(VT_BYREF | VT_VARIANT, value=ctypes.addressof(each)) for each in variables]
        return _value(self._invoke(self.pointer, self.server.GetIDsOfNames(name), references))

    def connect(self, *args):
        result = self._invoke(self.pointer, self.server.GetIDsOfNames("CallUDF"), list(map(_variant, args)))
        assert result.type == VT_DISPATCH
        self.gateway = result.value

    def ask(self, *args):
        return _value(self._invoke(self.gateway, pythoncom.DISPID_VALUE, list(map(_variant, args))))

    def take_times(self):
        """The seconds of each COM call since this was last asked."""
        times, self.times = self.times, []
        return times

    def _invoke(self, pointer, member, variants):
        laid_out = (Variant * len(variants))(*reversed(variants))
        parameters = (c_void_p * 3)(ctypes.addressof(laid_out), None, len(variants))  # DISPPARAMS
        table = ctypes.cast(pointer, ctypes.POINTER(ctypes.POINTER(c_void_p)))[0]
        invoke = ctypes.WINFUNCTYPE(ctypes.c_long, *[c_void_p] * 9)(table[_INVOKE])
        result, null_iid, exception = Variant(), (c_void_p * 2)(), (c_void_p * 8)()
        method_or_property = 3
        began = time.perf_counter()
        code = invoke(
            pointer, member, null_iid, 0, method_or_property, parameters, byref(result), exception, 0
        )
        self.times.append(time.perf_counter() - began)
        if code < 0:
            if exception[2]:
                raise CurveError(ctypes.wstring_at(exception[2]))
            raise pythoncom.com_error(code, f"COM error {code}", None, None)
        return result

    def in_server(self, expression):
        def ask(name, argument):
            return self.server.Invoke(self.server.GetIDsOfNames(name), 0, 1, True, argument)

        return ask("Str", ask("Eval", expression))

    def server_id(self):
        return int(self.in_server("__import__('os').getpid()"))

    def kill_server(self):
        os.kill(self.server_id(), 9)

    def move_to(self, folder):
        """As Excel does when a workbook is opened there, with the worst PYTHONPATH a user might have."""
        os.chdir(folder)
        os.environ["PYTHONPATH"] = "."

    def stock_wrappers(self):
        """The VBA that xlwings' Import Functions writes, and what it tells the wizard of each function."""
        from xlwings.udfs import generate_vba_wrapper

        from addin.hosts.excel import udfs

        generate_vba_wrapper(udfs.__name__, udfs, text := StringIO(), SimpleNamespace(Name="Book.xlsm"))
        marked = (each.__xlfunc__ for each in vars(udfs).values() if hasattr(each, "__xlfunc__"))
        return text.getvalue(), {each["name"]: each["category"] for each in marked}


def main():
    windows = Windows()
    while sys.stdin.buffer.peek(1):
        name, args = pickle.load(sys.stdin.buffer)
        try:
            reply = True, getattr(windows, name)(*args)
        except CurveError as error:
            reply = False, (str(error),)
        except pythoncom.com_error as error:
            reply = False, (str(error), error.hresult)
        pickle.dump(reply, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
