"""Run the cases on a release, and keep what it gave and stored in a folder of its name.

python -m tests.release.record COMMIT                      its results, store and templates
python -m tests.release.record COMMIT corpus [SOURCE...]   the corpus, or some of its sources
"""

import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

HERE = Path(__file__).resolve().parent
_RESULTS = """
import json, sys
from tests.release.releases import results
print(json.dumps(results(sys.argv[1]), separators=(",", ":")))
"""
_STORE = """
import sys
from tests.release.releases import handles
handles(sys.argv[1])
"""


def python_in(code, store, *arguments, given=None):
    """What Python prints, with the project in one folder and its handle store in another."""
    folders = {"PYTHONPATH": str(code), "CURVECORE_CACHE_DIR": str(store)}
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, cwd=code, env=os.environ | folders, input=given, text=True)


def _unpack(commit, code):
    archive = subprocess.check_output(["git", "archive", commit], cwd=HERE.parents[1])
    subprocess.run(["tar", "-x", "-C", code], input=archive, check=True)


def _add_cases(code):
    shutil.rmtree(code / "tests" / "release", ignore_errors=True)
    shutil.copytree(HERE, code / "tests" / "release")


def _keep_results(commit, code, target):
    for template in (code / "workbooks").glob("*.xlsx"):
        shutil.copy(template, target)
    _add_cases(code)
    (target / "results.json").write_text(python_in(code, code / "spare", "-c", _RESULTS, commit))
    python_in(code, code, "-c", _STORE, commit)
    for store in code.glob("handles-*.sqlite"):
        (target / store.name).unlink(missing_ok=True)
        with closing(sqlite3.connect(store)) as connection:
            connection.execute("VACUUM INTO ?", (str(target / store.name),))


def _keep_corpus(code, target, sources):
    target.mkdir(exist_ok=True)
    _add_cases(code)
    print(python_in(code, code, "-m", "tests.release.corpus.recording", target, *sources), end="")


def record(commit, what=None, *sources):
    (target := HERE / commit).mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        _unpack(commit, code := Path(folder))
        if what == "corpus":
            _keep_corpus(code, target / "corpus", sources)
        else:
            _keep_results(commit, code, target)


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[2:3] not in ([], ["corpus"]):
        sys.exit(__doc__)
    record(*sys.argv[1:])
