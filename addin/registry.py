"""The one list of worksheet functions, from which every host and the help are made."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Literal, TypeVar

from curvecore.basics.cells import Value

Returns = Literal["handle", "value", "table"]
Body = TypeVar("Body", bound=Callable[..., Value])


@dataclass(frozen=True)
class Argument:
    name: str
    help: str
    optional: bool


@dataclass(frozen=True)
class Function:
    name: str
    summary: str
    arguments: tuple[Argument, ...]
    returns: Returns
    run: Callable[..., Value]

    @property
    def is_repeatable(self) -> bool:
        """Whether a host may call it before its cell does, and keep the result for that calculation.

        So a function that returns a "value" must depend on its arguments alone, and change nothing.
        """
        return self.returns == "value"

    @property
    def signature(self) -> str:
        names = (f"[{each.name}]" if each.optional else each.name for each in self.arguments)
        return f"{self.name}({', '.join(names)})"


FUNCTIONS: dict[str, Function] = {}

# The address of the cell being calculated, where the host knows it.
caller: ContextVar[str] = ContextVar("caller", default="")


def worksheet_function(returns: Returns, /, **help_by_argument: str) -> Callable[[Body], Body]:
    """Register a function under its upper-case name, with its docstring as the summary."""

    def register(body: Body) -> Body:
        arguments = tuple(
            Argument(name, help_by_argument[name], parameter.default is None)
            for name, parameter in inspect.signature(body).parameters.items()
        )
        name = body.__name__.upper()
        FUNCTIONS[name] = Function(name, " ".join((body.__doc__ or "").split()), arguments, returns, body)
        return body

    return register
