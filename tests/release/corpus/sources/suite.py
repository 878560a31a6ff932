"""The calls that the release's own tests make."""

import json
import re
from collections import Counter
from unittest.mock import patch

import pytest

from addin import CellError, dispatch
from tests.release.corpus.calls import Handles, as_json
from tests.release.corpus.outcomes import BOOKS, MAKERS, outcome
from tests.release.corpus.sources.markets import markets

_PATHS = ["tests/reading", "tests/instruments", "tests/currencies", "tests/curves", "tests/addin/cli"]
_HASH = re.compile(r" #[0-9a-f]{12}")
_READERS = (*BOOKS, "CURVE_BUILD", "CURVE_DATA", "CURVE_PRICE", "CURVE_BONDS")
# A test that sweeps dates, methods or bumps repeats one layout, so only its first calls are kept.
_MOST_OF_A_LAYOUT, _MOST_QUESTIONS = 6, 3
_LONGEST_CALL = 60_000


class _Listener:
    """A pytest plugin that keeps each call as text, with tokens for its handles."""

    def __init__(self, made):
        self.made, self.test, self.calls, self._tokens = made, "", {}, {}
        self._call_from = dispatch.call_from

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_setup(self, item):
        self.test = re.sub(r"^tests/|\.py(?=::)|\[.*", "", item.nodeid, flags=re.DOTALL)

    def call_from(self, cell, function, args):
        result = self._call_from(cell, function, args)
        if text := self._as_text(function, args):
            self.calls.setdefault(text, self.test)
            if function in MAKERS and not isinstance(result, CellError):
                known = json.dumps(result)[1:-1], self.made(*json.loads(text))
                self._tokens.setdefault(result[-14:], known)
        return result

    def _as_text(self, function, args):
        """None for what no sheet could send: an array, a frame, or a handle that no call made."""
        try:
            text = as_json([function, *args])
        except TypeError:
            return None
        for found in set(_HASH.findall(text)) & self._tokens.keys():
            text = text.replace(*self._tokens[found])
        is_plain = not any(isinstance(arg, dict) for arg in args)
        return text if is_plain and len(text) <= _LONGEST_CALL and not _HASH.search(text) else None


def _with_prices(function, args):
    """Whatever is asked of some trades, their values are kept too."""
    names = [argument.name for argument in dispatch.FUNCTIONS[function].arguments]
    given = dict(zip(names, args, strict=False))
    if function != "CURVE_PRICE" and given.get("trades") and given.get("curve"):
        yield "CURVE_PRICE", [given["curve"], given["trades"]]
    yield function, args


def _layout(args):
    """A call without its figures, which a sweep changes."""
    return re.sub(r"-?\d[\d.e-]*", "0", as_json(args))


def _first_that_prices(book, curves, made):
    handles = Handles(made.calls)
    priced = (each for each in curves if "result" in outcome(["CURVE_PRICE", each, book], handles))
    return next(priced, curves[0])


def cases(made):
    heard = _Listener(made)
    with patch.object(dispatch, "call_from", heard.call_from):
        assert pytest.main(["-q", "-p", "no:cacheprovider", *_PATHS], [heard]) == 0
    counts, kept = Counter(), {}
    for text, test in heard.calls.items():
        asked, *given = json.loads(text)
        for function, args in _with_prices(asked, given):
            is_reader = function in _READERS
            # The tests of reading vary their figures on purpose.
            sweep = test, function, is_reader and (as_json(args) if "reading" in test else _layout(args))
            counts[sweep] += 1
            if counts[sweep] <= (_MOST_OF_A_LAYOUT if is_reader else _MOST_QUESTIONS):
                kept.setdefault(as_json([function, *args]), test)
    priced = {call[2] for call in map(json.loads, kept) if call[0] == "CURVE_PRICE" and type(call[2]) is str}
    curves, numbers = list(markets(made).values()), Counter()
    for text, test in kept.items():
        function, *args = json.loads(text)
        numbers[test] += 1
        # Under a fit with free taus, a hedge's notionals differ between processors by more than is allowed.
        if function == "CURVE_HEDGE" and "test_fits" in test:
            continue
        yield f"{test} {numbers[test]} {function}", function, *args
        if function in BOOKS and (book := made(function, *args)) not in priced:
            curve = _first_that_prices(book, curves, made)
            yield f"{test} {numbers[test]} CURVE_PRICE", "CURVE_PRICE", curve, book
