"""Every table of the corpus means what it did in release cbaf13b, unless `corrected.py` says why not."""

import pytest

from tests.release import differences as kinds
from tests.release.corpus.recording import SOURCES
from tests.release.corpus.replay import Case, compared, groups, recorded, replay
from tests.release.corrected import IN_CORPUS
from tests.release.differences import Correction, Difference, unexplained

PARTS = 12
SHOWN = 10


@pytest.mark.parametrize("part", range(PARTS))
def test_recorded_cases_keep_their_outcomes(part):
    found = [each for group in groups() for each in replay(group, part=part, parts=PARTS)]
    if broken := unexplained(found, IN_CORPUS):
        told = "\n\n".join(f"{each.kind}: {each}" for each in broken[:SHOWN])
        pytest.fail(f"{told}\n\n{len(broken)} differ; see python -m tests.release.corpus", False)


def test_no_source_has_lost_its_cases():
    assert groups() == sorted(SOURCES)
    assert min(len(recorded(group)[1]) for group in groups()) > 500


def test_every_correction_covers_a_difference():
    def is_needed(correction):
        return any(correction.covers(each) for group in groups() for each in replay(group, correction.name))

    assert [each.reason for each in IN_CORPUS if not is_needed(each)] == []


def priced(pv=1000.0, par=0.04, **rest):
    return {"result": [["Id", "PV", "Par"], ["a", pv, par]], **rest}


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        (priced(), priced(1000.09, 0.04 + 9e-11), None),
        (priced(), priced(1000.11), kinds.NUMBER_CHANGED),
        (priced(), priced(par=0.04 + 1.1e-10), kinds.NUMBER_CHANGED),
        (priced(), priced(float("nan")), kinds.NUMBER_CHANGED),
        (priced(), priced(None), kinds.NUMBER_CHANGED),
        (priced(), {"result": [["Id", "PV", "Par", "More"], ["a", 1000.0, 0.04, 1.0]]}, kinds.SHAPE_CHANGED),
        (priced(), {"refusal": "no"}, kinds.NEWLY_REFUSED),
        ({"refusal": "no"}, priced(), kinds.NEWLY_ACCEPTED),
        ({"refusal": "no"}, {"refusal": "never"}, kinds.MESSAGE_CHANGED),
        ({"refusal": "no"}, {"refusal": "internal error (KeyError: 1)"}, kinds.INTERNAL_ERROR),
        (priced(warnings=["odd"]), priced(), kinds.WENT_QUIET),
        (priced(warnings=["odd", "far"]), priced(warnings=["odd"]), kinds.FEWER_WARNINGS),
        (priced(), priced(warnings=["odd"]), kinds.NEWLY_WARNED),
        ({"hash": "#3f9a1c27e0b4"}, {"hash": "#3f9a1c27e0b5"}, kinds.HANDLE_CHANGED),
    ],
)
def test_each_kind_of_difference_is_seen(old, new, kind):
    found = compared(Case("a swap of 100m", ["CURVE_PRICE"], 1e8, old), new)
    assert (found and found[0]) == kind


def test_a_correction_covers_only_its_own_kind_and_cases():
    correction = Correction("why", (kinds.NEWLY_REFUSED, kinds.INTERNAL_ERROR), "bond", new="has no Index")
    covered = Difference("terms: bond", kinds.NEWLY_REFUSED, "1.0", "a bond has no Index")
    others = [
        covered._replace(name="terms: swap"),
        covered._replace(new="it is blank"),
        covered._replace(kind=kinds.NUMBER_CHANGED),
        covered._replace(kind=kinds.INTERNAL_ERROR),
    ]
    assert unexplained([covered, *others], [correction]) == others
