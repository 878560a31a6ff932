"""What the first release gave and stored still holds. `record.py` made the files in its folder."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from addin.hosts.headless import Workbook
from tests.release import cases
from tests.release.record import run_cases
from tests.sheet import ok
from tests.workbooks.support import calculated, differences, passes, saved

RELEASE = Path(__file__).with_name("7242aaa")
RECORDED = json.loads((RELEASE / "results.json").read_text())
# These lists may gain rows, so each recorded row must only be among today's.
LISTS = ("CURVE_INFO", "CURVE_METHODS", "CURVE_CONVENTIONS")
# Results that were wrong in the release, each with the reason and the table that was meant.
_FIXINGS_AS_SWAPS = "an untyped tenor no longer than the index's is a deposit, and was taken for a swap"
CORRECTED = {
    f"CURVE_BUILD convention EUR-EURIBOR{months}M": (
        _FIXINGS_AS_SWAPS,
        [
            ["Type", *cases.SWAPS[0]],
            *(["deposit" if row[0] in short else "swap", *row] for row in cases.SWAPS[1:]),
        ],
    )
    for months, short in ((3, ["1M"]), (6, ["1M", "6M"]))
}


def same(now, then):
    if isinstance(then, list):
        return isinstance(now, list) and len(now) == len(then) and all(map(same, now, then))
    if isinstance(then, float):
        # Amounts of 100m that net to nothing differ between machines by a millionth.
        return now == pytest.approx(then, rel=1e-9, abs=1e-11) or max(abs(now), abs(then)) < 1e-5
    return now == then


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    return json.loads(run_cases(RELEASE.parents[2], tmp_path_factory.mktemp("store")))


@pytest.mark.parametrize("name", RECORDED["worksheet"])
def test_worksheet_functions(today, name):
    now, then = today["worksheet"][name], RECORDED["worksheet"][name]
    if name in CORRECTED:
        why, typed = CORRECTED[name]
        right = ok("DF", ok("BUILD", typed, "raw", name.split()[-1], cases.DAY), cases.TIMES)
        assert same(now, right), why
        assert not same(now, then)
    elif name.startswith(LISTS):
        assert [row for row in then if not any(same(each, row) for each in now)] == []
    else:
        assert same(now, then), (now, then)


def test_every_released_function_was_recorded():
    assert len({name.split()[0] for name in RECORDED["worksheet"]}) == 33


@pytest.mark.parametrize("name", RECORDED["python"])
def test_python_examples(today, name):
    assert same(today["python"][name], RECORDED["python"][name])


def test_the_build_command(today):
    assert len(today["command"]) == 11
    assert today["command"] == RECORDED["command"]


def test_the_same_cells_give_the_same_handles(today):
    assert today["handles"] == RECORDED["handles"]


def test_pasted_handles_open_from_the_store_that_the_release_wrote(tmp_path):
    shutil.copy(RELEASE / "handles-1.sqlite", tmp_path)
    ask = "import json, sys, tests.release.cases as c; print(json.dumps(c.behind(json.load(sys.stdin))))"
    done = subprocess.run(
        [sys.executable, "-c", ask],
        input=json.dumps(RECORDED["handles"]),
        cwd=RELEASE.parents[2],
        env=os.environ | {"CURVECORE_CACHE_DIR": str(tmp_path)},
        capture_output=True,
        text=True,
        check=True,
    )
    opened = json.loads(done.stdout)
    assert [name for name, then in RECORDED["behind"].items() if not same(opened[name], then)] == []


@pytest.mark.parametrize("name", ["hedging", "methods", "markets", "desk"])
def test_released_templates_recalculate_to_their_saved_values(name):
    book = Workbook(path := RELEASE / f"{name}.xlsx")
    assert book.recalculate() == []
    changed = differences(calculated(book), saved(path))
    # In hedging.xlsx, CURVE_INFO fills columns K and L of Nodes, and now goes on to account for each column.
    gained = {
        place
        for place, (_, then) in changed.items()
        if place[0] == "Nodes" and place[2] > 10 and then is None
    }
    assert changed.keys() == (gained if name == "hedging" else set())
    assert passes(book)
