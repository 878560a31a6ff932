"""methods.xlsx: up to four interpolation methods, side by side on one data set."""

from __future__ import annotations

from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from curvecore.reports.quality import USUAL_METHODS
from workbooks.source import charts, curves
from workbooks.source.charts import Axis, Series
from workbooks.source.checks import Checks
from workbooks.source.method_examples import DATA_SETS, write_papers
from workbooks.source.method_fits import write_fits
from workbooks.source.method_learned import write_learned
from workbooks.source.method_scores import write_scores
from workbooks.source.panels import Panel
from workbooks.source.sample_market import TODAY
from workbooks.source.sheets import Sheet, Template
from workbooks.source.styles import BP, DATE, ERROR, LABEL, PERCENT, QUOTE, RATIO, WORDS
from workbooks.source.tables import Table

TITLE = "Interpolation methods compared"
_QUOTE_ROWS, _CHARTED = 32, 12
_METHODS = ("raw", "natural_cubic", "monotone_convex", "harmonic_rt")
_CONVENTIONS = (
    "ZERO",
    "FORWARD",
    "PAR-3M",
    "PAR-6M",
    "PAR-1Y",
    "UST-PAR",
    "USD-SOFR",
    "EUR-ESTR",
    "GBP-SONIA",
    "JPY-TONA",
)
_CHART = (520, 355)


class _Slot(NamedTuple):
    """The cells of one chosen method."""

    method: str
    curve: str
    bumped: str

    def unless_blank(self, formula: str, blank: str = "NA()") -> str:
        """By default #N/A, the only value that a chart leaves out."""
        return f'=IF({self.method}="",{blank},{formula})'


def write(template: Template) -> None:
    compare = template.sheet(
        "Compare",
        "Methods side by side",
        "Pick a data set and up to four methods. Clear a method to drop it.",
    )
    hedges = template.sheet(
        "Hedges",
        "Hedging one swap",
        "The notional of each quoted instrument that hedges a payer swap of notional 1.",
    )
    scorecard = template.sheet(
        "Scorecard",
        "Scorecard",
        "The chosen methods, measured on the chosen data set. Below the first three rows, lower is better.",
    )
    everything = template.sheet(
        "AllMethods", "Every interpolation", "One formula, CURVE_COMPARE, on the chosen data set."
    )
    papers = template.sheet(
        "Papers", "The papers' examples", "These do not depend on the choices on Compare."
    )
    learned = template.sheet(
        "Learned",
        "Marking from five live quotes",
        "The other terms come from the History sheet. Both are made up: paste your own over them.",
    )
    fits = template.sheet(
        "Fits",
        "Fits through a bond list",
        "The bonds are made up, and two have stale prices: paste your own.",
    )
    history = template.sheet(
        "History", "History", "Made-up closing SOFR swap rates, in percent, for Learned."
    )
    data = template.sheet(
        "Data", "Data sets", "ZERO quotes are continuous zero rates; the others are par rates."
    )
    workings = template.sheet(
        "Workings", "Workings", "What the charts draw on. A method that is cleared shows #N/A here."
    )
    checks = Checks(template)

    index, sets = _data(data)
    panel = Panel(compare, "A7", "Settings", 27)
    panel.input("Data set", LABEL, "SOFR swaps", f"={index['Data set']}", name="DataSet")
    panel.input("Valuation date", DATE, TODAY, name="ValuationDate")
    nodes = _choose(workings, index, sets, checks)
    slots = _slots(compare, workings, panel, nodes, checks)
    _curve_charts(compare, workings, slots, nodes)
    _hedges(hedges, slots, nodes, checks)
    write_scores(scorecard, everything, [slot.method for slot in slots], checks)
    write_papers(papers, workings, sets, checks)
    write_learned(learned, history, workings, checks)
    write_fits(fits, workings, checks)
    checks.write({"The quotes": "BaseCurve", "The learned curve": "LearnedCurve"})
    workings.keep_headers_in_view(is_long=True)


def _data(sheet: Sheet) -> tuple[Table, dict[str, Table]]:
    index = Table(sheet, "A7", len(DATA_SETS))
    index.constants("Data set", WORDS._replace(width=17), list(DATA_SETS))
    index.inputs(
        "Convention", LABEL._replace(width=12), [each.convention for each in DATA_SETS.values()], _CONVENTIONS
    )
    index.constants("Source", WORDS._replace(width=22), [each.source for each in DATA_SETS.values()])
    sets = {}
    for place, (name, each) in enumerate(DATA_SETS.items()):
        table = sets[name] = Table(sheet, xl_rowcol_to_cell(6, 4 + 3 * place), _QUOTE_ROWS, name)
        table.inputs("Tenor", LABEL._replace(width=7), list(each.rates))
        table.inputs("Rate (%)", QUOTE._replace(width=9), list(each.rates.values()))
    sheet.template.name("OwnQuotes", sets["Your own"].span("Tenor", "Rate (%)"))
    sheet.keep_headers_in_view()
    return index, sets


def _choose(workings: Sheet, index: Table, sets: dict[str, Table], checks: Checks) -> Table:
    """Copy the chosen data set into one place, and give its nodes."""
    panel = Panel(workings, "A42", "The chosen set", 50)
    place = panel.formula("Its place in the list", LABEL, f"=MATCH(DataSet,{index['Data set']},0)")
    checks.small("The data set exists", f"1-COUNT({place})", 0, "pick one from the list")
    panel.formula("Convention", LABEL, f"=INDEX({index['Convention']},{place})", name="Convention")
    panel.formula(
        "Its raw curve", LABEL, '=CURVE_BUILD(Quotes,"raw",Convention,ValuationDate)', name="BaseCurve"
    )
    checks.works("The quotes make a curve", panel.last)
    curves.check_date(checks, "ValuationDate")

    quotes = Table(workings, "A7", _QUOTE_ROWS, "The chosen quotes")
    for header, kind in (("Tenor", LABEL), ("Rate (%)", QUOTE)):
        cell = f"CHOOSE({place},{','.join(quotes.mirror(each, header) for each in sets.values())})"
        quotes.formulas(header, kind, f'=IF({cell}="","",{cell})')
    workings.template.name("Quotes", quotes.span("Tenor", "Rate (%)"))
    nodes = curves.nodes(workings, "Z7", "BaseCurve", _QUOTE_ROWS, "Its nodes", dated=False)
    curves.add_status(quotes, nodes)
    curves.check_quotes(checks, "The raw curve", quotes, nodes)
    return nodes


def _slots(sheet: Sheet, workings: Sheet, panel: Panel, nodes: Table, checks: Checks) -> list[_Slot]:
    choices, methods = curves.method_list(workings, "AV7", USUAL_METHODS), []
    for number, method in enumerate(_METHODS, 1):
        panel.input(f"Method {number}", LABEL, method, choices, name=f"Method_{number}")
        # A chart's legend needs the cell, and cannot take its name.
        methods.append(panel.last)
    quote = panel.input("Quote to bump", LABEL, "5Y", f"={nodes['Label']}", name="BumpedQuote")
    size = panel.input("Bump (bp)", BP, 1, name="BumpSize")
    panel.formula("Convention", LABEL, "=Convention")

    handles, errors, slots = (
        Panel(workings, "A47", "The curves", 50),
        Panel(sheet, "A18", "Repricing error (bp)"),
        [],
    )
    for number, method in enumerate(methods, 1):
        slot = _Slot(method, "", "")
        build = f"CURVE_BUILD(Quotes,{method},Convention,ValuationDate)"
        curve = handles.formula(f"Method {number}", LABEL, slot.unless_blank(build, '""'))
        bump = slot.unless_blank(f"CURVE_BUMP({curve},{quote},{size})", '""')
        slots.append(_Slot(method, curve, handles.formula(f"Method {number}, bumped", LABEL, bump)))
        error = f'VLOOKUP("Largest error (bp)",CURVE_INFO({curve}),2,FALSE)'
        errors.formula(f'={method}&""', ERROR._replace(align="left"), slot.unless_blank(error, '""'))
        checks.works(f"Method {number} fits the quotes", curve)
        checks.works(f"Method {number} takes the bump", slots[-1].bumped)
    sheet.notes(
        "A24",
        "A good method keeps forwards smooth and",
        "positive, and answers a bump only near",
        "the bumped quote.",
        "",
        "Every method but bspline, which is a fit,",
        "reprices the quotes exactly.",
        "",
        "Paste your quotes on the Data sheet, and",
        "pick Your own.",
    )
    return slots


def _curve_charts(sheet: Sheet, workings: Sheet, slots: list[_Slot], nodes: Table) -> None:
    grid = curves.time_grid(workings, "F7", "Charts", nodes.over("Time", "MAX({})"), steps=300)
    for cell, name, function in (("D", "Zero", "CURVE_ZERO"), ("K", "Forward", "CURVE_FWD")):
        levels = [f"{function}({slot.curve},{grid['Years']})" for slot in slots]
        changes = [
            f"({function}({slot.bumped},{grid['Years']})-{level})*10000"
            for slot, level in zip(slots, levels, strict=True)
        ]
        for row, title, formulas, kind, axis in (
            (7, f"{name} rates", levels, PERCENT, charts.RATE),
            (25, f"{name} rates: response to the bump", changes, RATIO, Axis("bp", "0.0")),
        ):
            grid.caption(title)
            series = []
            for number, (slot, formula) in enumerate(zip(slots, formulas, strict=True), 1):
                key = f"{title} {number}"
                grid.spill_column(key, kind, slot.unless_blank(formula), f"Method {number}")
                series.append(Series(f"={slot.method}", grid["Years"], grid[key]))
            charts.lines(sheet, f"{cell}{row}", title, series, axis, size=_CHART)
    for column in range(3, 17):
        sheet.widen(column, 9)


def _hedges(sheet: Sheet, slots: list[_Slot], nodes: Table, checks: Checks) -> None:
    panel = Panel(sheet, "A7", "Settings", 25)
    term = panel.input("Swap to hedge", LABEL, "51M", name="HedgedSwap")
    bumps = panel.input("Bumps are", LABEL, "up", ("up", "down", "central", "exact"), name="BumpsAre")
    swap = panel.formula("The trade", LABEL, f'=CURVE_SWAP({term},"",1,"pay")')
    checks.works("The swap is read", swap)
    sheet.notes(
        "A12",
        "Bumps rebuild the curve, so the hedge",
        "depends on the method. Splines leak",
        "into swaps that are far away.",
        "",
        "Triangles and boxes move the forwards",
        "of the finished curve. Triangles give",
        "notionals of alternating sign; boxes",
        "use little but the two neighbours.",
        "",
        "Try down and exact bumps under",
        "monotone_convex, which has kinks.",
    )
    for column, title, how in (
        ("D", "Bumps", bumps),
        ("J", "Triangles", '"triangle"'),
        ("P", "Boxes", '"box"'),
    ):
        table = Table(sheet, f"{column}25", _QUOTE_ROWS, header_lines=1)
        table.formulas("Quote", LABEL._replace(width=7), f'={table.mirror(nodes, "Label")}&""')
        series = []
        for number, slot in enumerate(slots, 1):
            key = f"Method {number}"
            table.caption(f'={slot.method}&""', "tag")
            notionals = slot.unless_blank(f"INDEX(CURVE_HEDGE({slot.curve},{swap},{how}),0,4)", '""')
            table.spill(notionals, {key: RATIO._replace(width=16)})
            series.append(
                Series(f"={slot.method}", table.first("Quote", _CHARTED), table.first(key, _CHARTED))
            )
            checks.works(f"Method {number} hedges by {title.lower()}", table.anchor(key))
        charts.bars(
            sheet, f"{column}7", f"{title}: the first {_CHARTED} quotes", series, Axis("", "0.0"), (555, 320)
        )
