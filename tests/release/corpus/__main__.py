"""Replay the corpus, and print how today's outcomes differ from those of release cbaf13b."""

import argparse
import os
import sys
import tempfile

from tests.release.corpus.calls import readable
from tests.release.corpus.replay import groups, recorded, replay, told
from tests.release.corrected import IN_CORPUS
from tests.release.differences import ALLOWED, BROKEN_PROMISES, matches, unexplained


def _arguments():
    parser = argparse.ArgumentParser("python -m tests.release.corpus", description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="a regular expression to find in cases' names")
    parser.add_argument("--all", action="store_true", help=f"also show what is allowed: {', '.join(ALLOWED)}")
    parser.add_argument("--kind", choices=[*BROKEN_PROMISES, *ALLOWED], help="show only this kind")
    parser.add_argument("--corrected", action="store_true", help="also show what corrected.py covers")
    parser.add_argument("--brief", action="store_true", help="one line for each difference")
    parser.add_argument("--show", action="store_true", help="print the recorded cases, and replay nothing")
    return parser.parse_args()


def _show(pattern):
    for group in groups():
        recipes, cases = recorded(group)
        for case in (each for each in cases if matches(pattern, each.name)):
            print(f"{case.name}\n{readable(case.call, recipes)}\n  old: {told(case.old)}\n")


def _report(asked):
    """True if every promise is kept."""
    found = [each for group in groups() for each in replay(group, asked.pattern)]
    broken = set(unexplained(found, IN_CORPUS))
    shown = [asked.kind] if asked.kind else [*BROKEN_PROMISES, *(ALLOWED if asked.all else ())]
    counts = []
    for kind in (*BROKEN_PROMISES, *ALLOWED):
        every = [each for each in found if each.kind == kind]
        open_ = [each for each in every if each in broken or kind in ALLOWED]
        if every:
            counts.append(
                f"{len(open_):,} {kind}" + f" ({len(every) - len(open_):,} corrected)" * (open_ != every)
            )
        if kind in shown and (listed := every if asked.corrected else open_):
            print(f"== {kind}: {len(listed):,}\n")
            for each in listed:
                print(f"{each.name} -> {' '.join(each.new.split())}" if asked.brief else f"{each}\n")
    total = sum(matches(asked.pattern, case.name) for group in groups() for case in recorded(group)[1])
    print(f"{total:,} cases: {', '.join(counts) or 'no difference'}")
    return total > 0 and not broken


if __name__ == "__main__":
    asked = _arguments()
    if asked.show:
        _show(asked.pattern)
    else:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as store:
            os.environ["CURVECORE_CACHE_DIR"] = store
            sys.exit(0 if _report(asked) else 1)
