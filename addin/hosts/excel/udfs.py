"""The xlwings UDF module, for xlwings' own add-in: one function for each in the registry.

xlwings reloads this file when it changes, so it holds no state.
"""

from __future__ import annotations

from collections.abc import Callable
from inspect import Parameter, Signature
from typing import Any

import xlwings as xw

from addin.dispatch import FUNCTIONS
from addin.hosts.excel import calls, ranges, wizard
from addin.hosts.excel.values import error_as_number, error_as_text, to_excel
from addin.registry import Function


def _udf(function: Function) -> Callable[..., object]:
    def run(origin, *arguments):  # type: ignore[no-untyped-def]  # xlwings would take hints for converters
        if isinstance(origin, tuple):  # from an older add-in; xlwings' wrappers send Application.Caller
            return to_excel(calls.answer(function, calls.Origin(*origin), arguments), error_as_number)
        return to_excel(calls.answer(function, *ranges.read(origin, arguments)), error_as_text)

    names = [wizard.argument_name(argument) for argument in function.arguments]
    kind = Parameter.POSITIONAL_OR_KEYWORD
    udf: Any = run
    udf.__name__ = function.name
    udf.__doc__ = wizard.summary(function)
    udf.__signature__ = Signature(
        [Parameter("origin", kind), *(Parameter(n, kind, default=None) for n in names)]
    )
    udf = xw.arg("origin", ranges.Raw, vba="Application.Caller")(udf)
    for name, argument in zip(names, function.arguments, strict=True):
        udf = xw.arg(name, ranges.Raw, doc=wizard.argument_help(argument))(udf)
    # `func` goes last: the other decorators reset the category.
    return xw.func(category=wizard.CATEGORY)(xw.ret("raw")(udf))


globals().update({name: _udf(function) for name, function in FUNCTIONS.items()})
