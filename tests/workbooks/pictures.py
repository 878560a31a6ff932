"""`python -m tests.workbooks.pictures [NAME]...` remakes the tour's pictures, with Calc and poppler."""

import re
import subprocess
import tempfile
from pathlib import Path

import click
from PIL import Image, ImageOps

from addin.hosts import templates
from tests.addin.hosts.calc.driver import running_calc

FOLDER = Path(__file__).parents[2] / "docs" / "images"
_ABOVE_FOOTER, _COLOURS, _MARGIN = 0.93, 256, 8


def first_pages(pdf):
    """The page on which each sheet begins, from the footers. WhatIf is called what-if."""
    text = subprocess.run(
        ["pdftotext", "-layout", pdf, "-"], check=True, capture_output=True, text=True
    ).stdout
    pages = {}
    # Very small print comes out with spaces inside its words.
    for sheet, page in re.findall(r"\.xlsx:(\w+?)Page(\d+)of", "".join(text.split())):
        pages.setdefault(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", "-", sheet).lower(), page)
    return pages


def save_page(pdf, page, target):
    stem = pdf.with_suffix("")
    subprocess.run(["pdftoppm", "-r", "120", "-png", "-singlefile", "-f", page, pdf, stem], check=True)
    with Image.open(stem.with_suffix(".png")) as whole:
        body = whole.convert("RGB").crop((0, 0, whole.width, int(whole.height * _ABOVE_FOOTER)))
    trimmed = ImageOps.expand(body.crop(ImageOps.invert(body).getbbox()), _MARGIN, "white")
    trimmed.quantize(_COLOURS, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE).save(target, optimize=True)


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(templates.NAMES))
@click.option("--every-sheet", type=click.Path(path_type=Path), help="Draw every sheet, into this folder.")
def main(names, every_sheet):
    """Draw the sheets that the tour shows, of the named templates or of all."""
    folder, tour = every_sheet or FOLDER, FOLDER.with_name("tour.md").read_text(encoding="utf-8")
    folder.mkdir(exist_ok=True)
    with running_calc() as calc, tempfile.TemporaryDirectory() as scratch:
        for name in names or templates.NAMES:
            pdf = Path(scratch, f"{name}.pdf")
            with calc.open(templates.path(name)) as document:
                document.export_pdf(pdf)
            for sheet, page in first_pages(pdf).items():
                picture = f"tour-{name}-{sheet}.png"
                if every_sheet or picture in tour:
                    save_page(pdf, page, folder / picture)


if __name__ == "__main__":
    main()
