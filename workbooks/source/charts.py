"""Line and point charts on a true time axis, and bar charts."""

from __future__ import annotations

from typing import Any, NamedTuple

from workbooks.source.sheets import Sheet
from workbooks.source.styles import GREY, NAVY, RULE

_COLOURS = ("#1F5FA8", "#E07B1A", "#1E9470", "#B0399B")
_MARKERS = ("circle", "square", "triangle", "diamond")
_DASHES = ("solid", "solid", "solid", "dash")
# Charts move with their cells, and keep their size.
_ANCHORING = {"object_position": 2}
_FONT = {"name": "Arial", "size": 8, "color": GREY, "bold": False}


class Series(NamedTuple):
    """`name` is text, or a formula that refers to a cell."""

    name: str
    x: str
    y: str
    as_points: bool = False


class Axis(NamedTuple):
    """`limits` is the least value, and the greatest if there is one. None leaves it to the data."""

    title: str
    number_format: str
    limits: tuple[float | None, ...] = ()


YEARS = Axis("", 'General"y"')
DATES = Axis("", "dd-mmm-yy", (None,))
BASIS_POINTS = Axis("bp", "General")
RATE = Axis("", "0.00%")
THOUSANDS = Axis("Thousands", "#,##0,")
MILLIONS = Axis("Millions", "#,##0,,")


def lines(
    sheet: Sheet,
    cell: str,
    title: str,
    series: list[Series],
    y: Axis = RATE,
    x: Axis = YEARS,
    size: tuple[int, int] = (620, 330),
    shift: int = 0,
) -> None:
    """`size` and `shift`, to the right, are in pixels."""
    chart = sheet.template.book.add_chart({"type": "scatter", "subtype": "straight"})
    for each, colour, dash in zip(series, _COLOURS, _DASHES, strict=False):
        look: dict[str, Any] = {"line": {"color": colour, "width": 1.5, "dash_type": dash}}
        if each.as_points:
            marker = {"type": "circle", "size": 4, "fill": {"color": NAVY}, "border": {"color": NAVY}}
            look = {"line": {"none": True}, "marker": marker}
        chart.add_series({**_data(each), **look})
    chart.set_x_axis({"min": 0, **_axis(x)})
    _finish(chart, title, y, size, len(series) > 1)
    sheet.page.insert_chart(cell, chart, {**_ANCHORING, "description": title, "x_offset": shift})


def points(sheet: Sheet, cell: str, title: str, series: list[Series], y: Axis, size: tuple[int, int]) -> None:
    """Each series has a shape as well as a colour, to tell them apart in print."""
    chart = sheet.template.book.add_chart({"type": "scatter"})
    for each, colour, shape in zip(series, _COLOURS, _MARKERS, strict=False):
        marker = {"type": shape, "size": 7, "fill": {"color": colour}, "border": {"color": colour}}
        chart.add_series({**_data(each), "marker": marker})
    chart.set_x_axis({"min": 0, **_axis(YEARS)})
    _finish(chart, title, y, size, len(series) > 1)
    sheet.page.insert_chart(cell, chart, {**_ANCHORING, "description": title})


def bars(
    sheet: Sheet,
    cell: str,
    title: str,
    series: list[Series],
    y: Axis,
    size: tuple[int, int] = (620, 270),
    upright: bool = True,
    shift: int = 0,
    label_format: str = "General",
) -> None:
    """Upright labels all show, however many there are. A name that is a formula always shows."""
    chart = sheet.template.book.add_chart({"type": "column"})
    for each, colour in zip(series, _COLOURS, strict=False):
        chart.add_series({**_data(each), "fill": {"color": colour}, "gap": 50})
    labels = {"interval_unit": 1, "major_tick_mark": "none", "num_font": {**_FONT, "rotation": -90 * upright}}
    # Excel would otherwise space labels that are dates by the day, with a thin bar for each.
    as_text = {} if label_format == "General" else {"text_axis": True}
    chart.set_x_axis({**_axis(Axis("", label_format)), **labels, **as_text})
    _finish(chart, title, y, size, len(series) > 1 or series[0].name.startswith("="))
    sheet.page.insert_chart(cell, chart, {**_ANCHORING, "description": title, "x_offset": shift})


def _data(series: Series) -> dict[str, str]:
    return {"name": series.name, "categories": f"={series.x}", "values": f"={series.y}"}


def _axis(axis: Axis) -> dict[str, Any]:
    options = {
        "name": axis.title or None,
        "name_font": _FONT,
        "num_font": _FONT,
        "num_format": axis.number_format,
        "label_position": "low",
        "line": {"color": "#B8BFCA"},
    }
    return options | dict(zip(("min", "max"), axis.limits, strict=False))


def _finish(chart: Any, title: str, y: Axis, size: tuple[int, int], has_legend: bool) -> None:
    chart.set_y_axis({**_axis(y), "major_gridlines": {"visible": True, "line": {"color": RULE}}})
    chart.set_title({"name": title, "name_font": {**_FONT, "size": 10, "bold": True, "color": NAVY}})
    chart.set_legend({"position": "bottom", "font": _FONT} if has_legend else {"none": True})
    chart.set_chartarea({"border": {"color": RULE}})
    chart.set_size({"width": size[0], "height": size[1]})
