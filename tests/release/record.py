"""`python -m tests.release.record COMMIT` runs `cases` on that commit, and keeps what it gave and stored."""

import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

HERE = Path(__file__).parent
# A curve with no date has the day of its calculation in its handle, so that day is fixed: 2026-12-19.
_RUN = """
import json, runpy, sys, curvecore
from addin.functions.build import building
assert curvecore.__file__.startswith(sys.argv[2]), curvecore.__file__
building.current_day = lambda: 46375
print(json.dumps(runpy.run_path(sys.argv[1])["results"](), separators=(",", ":")))
"""
# Results are compared down to their rounding, so every x86 processor must run the same instructions.
_SAME_ARITHMETIC = {
    "OPENBLAS_CORETYPE": "Haswell",
    "OPENBLAS_NUM_THREADS": "1",
    "NPY_DISABLE_CPU_FEATURES": "X86_V4 AVX512_ICL AVX512_SPR",
}


def run_cases(code, store):
    """The results as JSON, from the code in one folder and with a handle store in another."""
    folders = {"PYTHONPATH": str(code), "CURVECORE_CACHE_DIR": str(store)}
    command = [sys.executable, "-c", _RUN, HERE / "cases.py", code]
    return subprocess.check_output(command, cwd=code, env=os.environ | folders | _SAME_ARITHMETIC, text=True)


def record(commit):
    (target := HERE / commit).mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(
            ["git", "archive", commit], cwd=HERE.parents[1], capture_output=True, check=True
        )
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        (target / "results.json").write_text(run_cases(folder, folder))
        for store in Path(folder).glob("handles-*.sqlite"):
            (target / store.name).unlink(missing_ok=True)
            with closing(sqlite3.connect(store)) as connection:
                connection.execute("VACUUM INTO ?", (str(target / store.name),))
        for template in Path(folder, "workbooks").glob("*.xlsx"):
            shutil.copy(template, target)


if __name__ == "__main__":
    record(sys.argv[1])
