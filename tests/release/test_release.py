"""What each release gave and stored still holds. `record.py` made the files in their folders."""

import json
import shutil
import tempfile
from functools import cache
from pathlib import Path

import pytest

from tests.release import cases, promises
from tests.release import differences as kinds
from tests.release.corrected import IN_RELEASES
from tests.release.differences import unexplained
from tests.release.record import python_in
from tests.release.releases import RELEASES, results
from tests.sheet import near, ok

# One worker runs them all, since they share today's results.
pytestmark = pytest.mark.xdist_group("releases")

HERE = Path(__file__).parent
SECTIONS = ("handles", "behind", "worksheet", "python", "command")
_OPEN = """
import json, sys
from tests.release.releases import behind
print(json.dumps(behind(sys.argv[1], json.load(sys.stdin)), default=lambda error: "#CURVE! " + error.reason))
"""


def templates(release):
    return sorted(path.name for path in (HERE / release).glob("*.xlsx"))


PARTS = [(release, part) for release in RELEASES for part in (*SECTIONS, "store", *templates(release))]


@cache
def recorded(release):
    return json.loads((HERE / release / "results.json").read_text())


@cache
def today():
    """The latest release's cases include all the others'."""
    return json.loads(json.dumps(results(list(RELEASES)[-1])))


def opened(release):
    """What the release's handles stand for, to a new process that has only the store that it wrote."""
    with tempfile.TemporaryDirectory() as store:
        shutil.copy(HERE / release / "handles-1.sqlite", store)
        pasted = json.dumps(recorded(release)["handles"])
        return json.loads(python_in(HERE.parents[1], store, "-c", _OPEN, release, given=pasted))


@cache
def differences(release, part):
    if part in SECTIONS:
        return promises.in_results(release, part, today()[part], recorded(release)[part])
    if part == "store":
        return promises.in_results(release, part, opened(release), recorded(release)["behind"])
    return promises.in_template(release, HERE / release / part)


@pytest.mark.parametrize(("release", "part"), PARTS)
def test_released_results_hold(release, part):
    if broken := unexplained(differences(release, part), IN_RELEASES):
        pytest.fail("\n\n".join(f"{each.kind}: {each}" for each in broken), pytrace=False)


def test_every_correction_covers_a_difference():
    def is_needed(correction):
        return any(correction.covers(each) for part in PARTS for each in differences(*part))

    assert [each.reason for each in IN_RELEASES if not is_needed(each)] == []


@pytest.mark.parametrize(("release", "functions", "workbooks"), [("7242aaa", 33, 4), ("cbaf13b", 44, 6)])
def test_every_released_function_and_template_was_recorded(release, functions, workbooks):
    assert len({name.split()[0] for name in recorded(release)["worksheet"]}) == functions
    assert len(templates(release)) == workbooks


@pytest.mark.parametrize(("months", "fixings"), [(3, ["1M"]), (6, ["1M", "6M"])])
def test_the_corrected_euribor_curves_are_those_of_the_table_that_was_meant(months, fixings):
    convention, (headers, *rows) = f"EUR-EURIBOR{months}M", cases.SWAPS
    typed = [["Type", *headers], *(["deposit" if row[0] in fixings else "swap", *row] for row in rows)]
    now, right = (
        ok("DF", ok("BUILD", each, "raw", convention, cases.DAY), cases.TIMES)
        for each in (cases.SWAPS, typed)
    )
    near(now, right, 1e-12)


def info(*rows):
    return [["Item", "Value"], *map(list, rows)]


@pytest.mark.parametrize(
    ("section", "name", "then", "now", "kind"),
    [
        ("worksheet", "CURVE_DF", [[0.9]], [[0.9 + 9e-11]], None),
        ("worksheet", "CURVE_DF", [[0.9]], [[0.9 + 1.1e-10]], kinds.NUMBER_CHANGED),
        ("worksheet", "CURVE_PV", 0.0, 0.09, None),
        ("python", "bump", 0.0, 0.11, kinds.NUMBER_CHANGED),
        ("worksheet", "CURVE_INFO", info(["Trades", 2]), info(["Warning", "new"], ["Trades", 2]), None),
        ("worksheet", "CURVE_INFO", info(["Trades", 2]), info(["Trades", 3]), kinds.NUMBER_CHANGED),
        ("worksheet", "CURVE_INFO", info(["Column used", "a"]), info(["Column used", "b"]), None),
        ("worksheet", "CURVE_INFO", info(["Warning", "odd"]), info(), kinds.WENT_QUIET),
        ("worksheet", "CURVE_METHODS", [["Method"], ["raw"]], [["Method"], ["new"]], kinds.NUMBER_CHANGED),
        ("worksheet", "CURVE_CHECK", [["Level"]], [["Level", "Rule"]], kinds.SHAPE_CHANGED),
        ("handles", "book", "book #3f9a1c27e0b4", "book (2 warnings) #3f9a1c27e0b4", None),
        ("handles", "book", "book #3f9a1c27e0b4", "book #3f9a1c27e0b5", kinds.HANDLE_CHANGED),
        ("command", "build", ["5Y  0.8230  -0.000"], ["5Y  0.8229   0.000"], None),
        ("command", "build", ["5Y  0.8230"], ["5Y  0.8228"], kinds.NUMBER_CHANGED),
        ("command", "build", ["5Y  2031-07-23"], ["5Y  2031-07-24"], kinds.NUMBER_CHANGED),
    ],
)
def test_only_what_is_promised_is_compared(section, name, then, now, kind):
    found = promises.compared(section, name, now, then)
    assert (found and found[0]) == kind
