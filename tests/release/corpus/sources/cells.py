"""Cells and tables, written as text."""


def cell(text):
    """A number or a flag as a sheet would hold it."""
    text = text.strip()
    try:
        return float(text)
    except ValueError:
        return {"TRUE": True, "FALSE": False, "": None}.get(text, text)


def grid(text):
    """Rows are parted by `&`, and cells by commas."""
    rows = [[cell(each) for each in line.split(",")] for line in text.split("&")]
    return [row + [None] * (max(map(len, rows)) - len(row)) for row in rows]


def said(value):
    """As a case's name has it."""
    return (
        str(value).upper()
        if isinstance(value, bool)
        else f"{value:.12g}"
        if isinstance(value, float)
        else value
    )
