"""The process that Excel starts: `python -m addin.hosts.excel.server CLSID`."""

from __future__ import annotations

import logging
import os
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from types import ModuleType

import platformdirs

_LOG_BYTES = 1_000_000
# xlwings loads each of these if it can, for features that the add-in does not use.
_XLWINGS_EXTRAS = ("pandas", "polars", "matplotlib", "plotly", "PIL", "xlwings.pro")


def log_path() -> Path:
    return platformdirs.user_log_path("curvecore", appauthor=False) / "excel.log"


def _start_log() -> None:
    with suppress(OSError):  # a log that cannot be written is no reason not to calculate
        log_path().parent.mkdir(parents=True, exist_ok=True)
        full = log_path().exists() and log_path().stat().st_size > _LOG_BYTES
        logging.basicConfig(
            filename=log_path(),
            filemode="w" if full else "a",
            encoding="utf-8",
            format="%(asctime)s %(process)d %(levelname)s %(message)s",
        )


def _bare_xlwings() -> ModuleType:
    hidden = [name for name in _XLWINGS_EXTRAS if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]  # None makes an import fail
    try:
        return import_module("xlwings")
    finally:
        for name in hidden:
            del sys.modules[name]


def main(clsid: str) -> None:
    os.chdir(sys.prefix)  # otherwise the folder Excel was in could not be renamed until Excel quits
    _start_log()
    try:
        xlwings = _bare_xlwings()
        # Imported now so that a broken installation fails once, at the start, and not in every cell.
        import_module("addin.hosts.excel.gateway")
        xlwings.serve(clsid)
    except Exception:
        logging.exception("the server stopped")
        sys.exit(1)


if __name__ == "__main__":
    main(sys.argv[1])
