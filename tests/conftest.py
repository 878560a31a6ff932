import os
import re
import tempfile

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

# The tests run a process on each core, where BLAS's own threads would only compete.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# Keeps the tests out of the user's own handle store. Each worker runs this, and so has its own.
_store = tempfile.TemporaryDirectory(prefix="curvecore-tests-", ignore_cleanup_errors=True)
os.environ["CURVECORE_CACHE_DIR"] = _store.name


# These calculate a template again, run it in the VBA interpreter, fill a limit, or sweep every term twice.
# The quick tests replay a quarter of the corpus.
_SLOW = re.compile(
    r"tests/workbooks/"
    r"|tests/addin/hosts/excel/test_(opening|ahead)"
    r"|tests/addin/functions/test_limits"
    r"|tests/reading/test_every_term.py::test_(beside|what_is_taken)"
    r"|tests/release/test_corpus.py::test_(every_correction|recorded\w+\[([3-9]|1[01])\])"
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if _SLOW.match(item.nodeid):
            item.add_marker(pytest.mark.slow)
        # Tests that share Wine's download, or a running LibreOffice, go to one worker.
        if item.get_closest_marker("wine"):
            item.add_marker(pytest.mark.xdist_group("wine"))
        elif item.get_closest_marker("libreoffice"):
            item.add_marker(pytest.mark.xdist_group(item.path.stem))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """With CURVECORE_NO_SKIPS set, as `.ci/run` sets it, a missing host is a failure."""
    report = yield
    if report.skipped and os.environ.get("CURVECORE_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"skipped, but every test must run here: {report.longrepr}"
    return report
