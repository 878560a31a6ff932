"""What the ribbon asks of Python."""

from __future__ import annotations

from addin.dispatch import call
from addin.hosts import templates
from curvecore.basics.cells import Value


def template_path(name: str) -> Value:
    return str(templates.path(name))


def report(name: str) -> Value:
    """A worksheet function's result as rows of text, under a title that keeps it two-dimensional."""
    result = call(name)
    rows = result if isinstance(result, list | tuple) else [[result]]
    return [[f"{name}()"], *(["" if cell is None else str(cell) for cell in row] for row in rows)]
