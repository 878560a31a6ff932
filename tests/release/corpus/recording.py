"""Run on a release, this writes each source's cases with their outcomes. `tests.release.record` runs it."""

import importlib
import json
import lzma
import sys
from functools import cache
from pathlib import Path

from addin.dispatch import FUNCTIONS
from tests.release.corpus.calls import TOKEN, Handles, Recipes, as_json
from tests.release.corpus.outcomes import largest_notional, outcome
from tests.release.corpus.replay import BATCH, SUFFIX
from tests.release.recording_day import on_recording_day

SOURCES = ("suite", "terms", "bonds", "quotes", "thresholds", "refusals")


def _rounded(value):
    """Twelve digits are a hundredth of the tightest tolerance, and the rest would not compress."""
    if isinstance(value, list):
        return [_rounded(each) for each in value]
    return float(f"{round(value, 13):.12g}") + 0.0 if isinstance(value, float) else value


def _notional(stored, handles):
    function, *args = handles.filled(stored)
    names = [argument.name for argument in FUNCTIONS[function].arguments]
    return largest_notional(args[names.index("trades")]) if "trades" in names[: len(args)] else None


def _only_needed(recipes, calls):
    """The recipes that the calls need, and the calls, with their tokens numbered afresh."""
    kept = Recipes()

    @cache
    def token(number):
        return kept(*json.loads(renumbered(as_json(recipes[number]))))

    def renumbered(text):
        return TOKEN.sub(lambda found: token(int(found[1])), text)

    calls = list(map(renumbered, calls))
    return kept.calls, calls


def record(source, folder):
    made, names = Recipes(), {}
    for name, *call in importlib.import_module(f"tests.release.corpus.sources.{source}").cases(made):
        names.setdefault(as_json(call), name)
    (recipes, calls), cases = _only_needed(made.calls, list(names)), []
    for number, (text, name) in enumerate(zip(calls, names.values(), strict=True)):
        if number % BATCH == 0:
            handles = Handles(recipes)
        old = outcome(stored := json.loads(text), handles)
        if "result" in old:
            old["result"] = _rounded(old["result"])
        cases.append([name, stored, None if "refusal" in old else _notional(stored, handles), old])
    packed = lzma.compress(
        as_json({"recipes": recipes, "cases": cases}).encode(), preset=9 | lzma.PRESET_EXTREME
    )
    Path(folder, f"{source}{SUFFIX}").write_bytes(packed)
    refused = sum("refusal" in case[-1] for case in cases)
    print(f"{source}: {len(cases):,} cases, {refused:,} refused, {len(packed):,} bytes")


if __name__ == "__main__":
    with on_recording_day():
        for each in sys.argv[2:] or SOURCES:
            record(each, sys.argv[1])
