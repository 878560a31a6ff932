"""A handle's recipe: the function and the cells that made it, as JSON that is the same on any machine."""

from __future__ import annotations

import json
import re
from hashlib import blake2b
from typing import Any

from curvecore.basics.cells import CellError
from curvecore.reading.layout.grid import Grid
from curvecore.reports.arguments import is_range

_WARNINGS = re.compile(r" \([0-9]+ warnings?\)(?= #[0-9a-f]{12})")
_encoder = json.JSONEncoder(
    separators=(",", ":"), check_circular=False, default=lambda error: {"error": error.code}
)


def table_of(value: Any) -> Grid:
    """A range as it goes into a recipe, which keeps only the rows that hold anything."""
    return Grid.of(value if is_range(value) else [[value]])


def without_counts(text: str) -> str:
    """A handle's count of warnings is no part of its name, since a later release may warn of more."""
    return _WARNINGS.sub("", text) if " warning" in text else text


def encode(maker: str, arguments: tuple[Any, ...]) -> str:
    plain = ({"rows": each.rows, "at": each.numbers} if type(each) is Grid else each for each in arguments)
    return without_counts(_encoder.encode([maker, *plain]))


def decode(recipe: str) -> tuple[str, list[Any]]:
    def revive(fields: dict[str, Any]) -> Any:
        return CellError(fields["error"]) if "error" in fields else Grid(fields["rows"], fields["at"])

    maker, *arguments = json.loads(recipe, object_hook=revive)
    return maker, arguments


def digest(recipe: str) -> str:
    return blake2b(recipe.encode(), digest_size=6).hexdigest()
