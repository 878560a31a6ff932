"""The template workbooks that are installed with the package."""

from __future__ import annotations

from importlib.util import find_spec
from itertools import count
from pathlib import Path

from curvecore.basics.errors import CurveError, words

NAMES = ("hedging", "methods", "markets", "desk", "trading", "currencies")


def path(name: str) -> Path:
    """The installed template called `name`."""
    filename = f"{words('template', *NAMES).name(name)}.xlsx"
    # find_spec locates the package without running it: the code there imports this layer.
    package = find_spec("workbooks.source")
    for folder in (package and package.submodule_search_locations) or ():
        if (template := Path(folder).with_name(filename)).is_file():
            return template
    raise CurveError(f"the template {filename} is missing; install curvecore again")


def copy_to(directory: Path | str) -> list[Path]:
    """Copy every template into `directory`. Beside a file that differs, the copy is `name (2).xlsx`."""
    sources = [path(name) for name in NAMES]
    folder = Path(directory)
    folder.mkdir(parents=True, exist_ok=True)
    return [_copy(source, folder) for source in sources]


def _copy(source: Path, folder: Path) -> Path:
    content = source.read_bytes()
    target = folder / source.name
    numbers = count(2)
    while target.exists():
        if target.is_file() and target.read_bytes() == content:
            return target
        target = folder / f"{source.stem} ({next(numbers)}).xlsx"
    with target.open("xb") as file:
        file.write(content)
    return target
