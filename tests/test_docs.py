import re
from pathlib import Path

import pytest

from curvecore.reading.options import ALL_OPTIONS
from docs.generate import DOCS, refreshed
from tests.sheet import ok, sofr

PAGES = {page.name: page for page in (DOCS.parent / "README.md", *DOCS.glob("*.md"))}


def text(name):
    return PAGES[name].read_text(encoding="utf-8")


@pytest.mark.parametrize("name", sorted(name for name in PAGES if "<!-- generated" in text(name)))
def test_generated_parts_are_current(name):
    assert text(name) == refreshed(text(name)), "run python -m docs.generate"


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for name, page in PAGES.items():
        for target in re.findall(r"\]\((?!http)([^)#]+)", text(name)):
            assert (page.parent / Path(target)).exists(), f"{name}: {target}"
        assert name == "README.md" or f"docs/{name}" in text("README.md")


def test_every_option_is_documented():
    assert [key for key in ALL_OPTIONS if f"`{key}`" not in text("inputs.md")] == []


def test_the_example_blotter_is_quiet():
    lines = text("trades.md").split("\n\n")[1].splitlines()
    rows = [[cell.strip() or None for cell in line.split("|")[1:-1]] for line in lines if "---" not in line]
    curve, book = sofr(), ok("BOOK", rows)
    assert book.startswith("book of 3 trades #")
    assert not [row for row in ok("CHECK", curve, book) if row[0] == "warning" and "trades" in row[1]]


def test_the_python_examples_run(capsys):
    exec("\n".join(re.findall(r"```python\n(.*?)```", text("python.md"), re.DOTALL)), {})
    assert "Notional" in capsys.readouterr().out
