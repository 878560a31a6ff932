"""What Install.cmd runs: copies the bundle to its place, and has the copy install the add-in.

It runs as a script, and uses only the standard library. So it works in a folder that was unzipped over an
older bundle, whose packages may be a mixture.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path

# Lists the bundle's own files. Only they are copied, so what an older bundle left in the folder is not.
CONTENTS = "python/contents.txt"


def _copy(source: Path, target: Path) -> None:
    for name in (source / CONTENTS).read_text(encoding="utf-8").splitlines():
        if not (source / name).is_file():
            sys.exit(
                f"{source / name} is missing. Unzip the whole bundle again, into a folder with a short path."
            )
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        # Only the content is copied, without the mark that makes Excel distrust a download.
        shutil.copyfile(source / name, target / name)


def _run(app: Path, *arguments: str) -> int:
    return subprocess.call([app / "python" / "python.exe", "-I", *arguments], cwd=app.parent)


def _replace(source: Path, app: Path) -> int:
    """The older copy stays until the new one has been seen to work."""
    new, old = app.with_name("app.new"), app.with_name("app.old")
    for leftover in (new, old):
        shutil.rmtree(leftover, ignore_errors=True)
    try:
        print(f"Copying curvecore to {app} ...", flush=True)
        _copy(source, new)
        # This also compiles the packages, so that Excel's first call does not wait for that.
        if _run(new, "-c", "import pythoncom, addin.hosts.excel.gateway"):
            sys.exit("The bundle's Python cannot load curvecore on this PC. Nothing was changed.")
        if app.exists():
            app.rename(old)
        new.rename(app)
        if code := _run(app, "-m", "addin.cli", "install"):
            app.rename(new)
        return code
    finally:
        if old.exists() and not app.exists():
            old.rename(app)
        for leftover in (new, old) if app.exists() else (new,):
            shutil.rmtree(leftover, ignore_errors=True)


def main() -> int:
    source, app = Path(sys.executable).parents[1], Path(os.environ["LOCALAPPDATA"], "curvecore", "app")
    if app.exists() and source.samefile(app):
        return _run(app, "-m", "addin.cli", "install")
    try:
        return _replace(source, app)
    except PermissionError as error:
        sys.exit(f"{error.filename} is in use, or is not yours. Close Excel, and run Install.cmd again.")
    except OSError as error:
        sys.exit(f"curvecore could not be copied: {error}")


if __name__ == "__main__":
    sys.exit(main())
