"""The releases that are held, and the results of their cases.

A module of cases has `handles`, `behind`, `worksheet_calls`, `python_examples` and `commands`, and uses only
what its release made public. Once a release is recorded, its inputs may not change.
"""

import importlib

from tests.release.recording_day import on_recording_day

# A release is recorded with its own cases, and with those of the releases before it.
RELEASES = {"7242aaa": ("cases",), "cbaf13b": ("cases", "cases_cbaf13b")}


def _modules(release):
    return [importlib.import_module(f"tests.release.{name}") for name in RELEASES[release]]


def _gathered(release, function, *arguments):
    found = {}
    with on_recording_day():
        for module in _modules(release):
            part = getattr(module, function)(*arguments)
            assert not found.keys() & part.keys()
            found |= part
    return found


def handles(release):
    return _gathered(release, "handles")


def behind(release, made):
    """What the handles of a release stand for, asked without making any."""
    return _gathered(release, "behind", made)


def results(release):
    made = handles(release)
    return {
        "handles": made,
        "behind": behind(release, made),
        "worksheet": _gathered(release, "worksheet_calls"),
        "python": _gathered(release, "python_examples"),
        "command": _gathered(release, "commands"),
    }
