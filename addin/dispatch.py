"""The one entry point through which every host calls a worksheet function."""

from __future__ import annotations

import logging
from collections.abc import Sequence

import numpy as np

from addin import failures, functions  # noqa: F401  (importing `functions` fills the registry)
from addin.failures import Failure, HandleError
from addin.registry import FUNCTIONS, Function, caller
from curvecore.basics.cells import CellError, Value
from curvecore.basics.errors import CurveError, SolveError, unknown

__all__ = ["FUNCTIONS", "attempt", "call", "call_from", "quietly", "settle"]

_log = logging.getLogger(__name__)


def call(name: str, *args: Value) -> Value:
    """Call a worksheet function with what cells hold. A failure is returned as a CellError, never raised."""
    return call_from("", name, args)


def call_from(cell: str, name: str, args: Sequence[Value]) -> Value:
    """`call`, for a host that knows the address of the calling cell."""
    function = FUNCTIONS.get(name) or FUNCTIONS.get(str(name).upper())
    if function is None:
        return CellError("#NAME?", str(unknown("function", str(name), FUNCTIONS)))
    caller.set(cell)
    with quietly():
        result = attempt(function, cell, args)
    if not isinstance(result, Failure):
        settle(function.name, cell, None)
        return result
    settle(function.name, cell, result)
    if function.returns == "handle":
        return HandleError(result.reason)
    return CellError(result.code, result.reason)


def quietly() -> np.errstate:
    """To go round any attempts. Results are checked for being finite, so NumPy's warnings are only noise."""
    return np.errstate(all="ignore")


def attempt(function: Function, cell: str, args: Sequence[Value]) -> Value | Failure:
    """A call that leaves the log of failures alone, until it is settled."""
    try:
        return function.run(*(args if len(args) == len(function.arguments) else _complete(function, args)))
    except CurveError as error:
        code, reason = "#NUM!" if isinstance(error, SolveError) else "#VALUE!", str(error)
    except MemoryError:
        code, reason = "#NUM!", "there is not enough memory for this calculation; split the input"
    except RecursionError:
        code, reason = "#NUM!", "too many moves are chained one on another; make them from an earlier curve"
    except Exception as error:
        _log.exception("%s failed", function.name)
        code, reason = "#VALUE!", f"internal error ({type(error).__name__}: {error}); please report it"
    return Failure(function.name, cell, code, reason)


def settle(name: str, cell: str, failure: Failure | None) -> None:
    """Log the outcome of a call whose result the cell has taken."""
    if failure:
        failures.record(failure)
    elif cell:
        failures.forget(name, cell)


def _complete(function: Function, args: Sequence[Value]) -> Sequence[Value]:
    spare = len(function.arguments) - len(args)
    if spare < 0:
        raise CurveError(f"too many arguments; the form is {function.signature}")
    return (*args, *(None,) * spare)
