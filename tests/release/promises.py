"""Which parts of a release's results and templates are promised, and how today's differ from those."""

import re

import openpyxl
from openpyxl.utils import range_boundaries

from addin.hosts.headless import Workbook
from tests.release import differences as kinds
from tests.release import sameness
from tests.release.differences import Difference
from tests.release.sameness import changed_cells, same_cell, same_printing, shape
from tests.workbooks.support import calculated, saved

# That of the largest trade in the cases, and of the books in the templates.
NOTIONAL = 1e8
# Results of Python that are not named for their function.
_NAMED_OTHERWISE = {"bump": "PV", "moves": "PV"}
# The words beside these items of CURVE_INFO are an account for people, and not for formulas.
_ACCOUNT = ("Column used", "Column set aside", "Columns ignored", "Left out", "No date", "Units", "Warning")
_ACCOUNT += ("History", "Parameters", "Solver", "Terms")
_CATALOGUES = ("METHODS", "CONVENTIONS", "HELP")


def _as_table(result):
    is_flat = isinstance(result, list) and not all(isinstance(row, list) for row in result)
    return [result] if is_flat else result


def _warns(rows):
    return any(row[0] in ("Warning", "warning") for row in rows)


def _in_list(function, now, then):
    """A list may gain rows, so each promised row must only be among today's."""

    def is_kept(row):
        if function in _CATALOGUES:
            return row[0] in (each[0] for each in now)
        is_promised = function == "INFO" and row[0] not in _ACCOUNT
        return not is_promised or any(
            not changed_cells(function, [now[0], each], [then[0], row], NOTIONAL) for each in now
        )

    if now[0] != then[0]:
        return kinds.SHAPE_CHANGED, str(then[0]), str(now[0])
    if lost := [row for row in then[1:] if not is_kept(row)]:
        return (
            kinds.NUMBER_CHANGED,
            str(lost),
            str([row for row in now if row[0] in (each[0] for each in lost)]),
        )
    return (kinds.WENT_QUIET, str(then), str(now)) if _warns(then) and not _warns(now) else None


def _in_result(function, now, then):
    if function in ("INFO", "CHECK", *_CATALOGUES):
        return _in_list(function, now, then)
    if shape(now) != shape(then):
        return kinds.SHAPE_CHANGED, str(then), str(now)
    cells = changed_cells(function, now, then, NOTIONAL)
    return (kinds.NUMBER_CHANGED, *kinds.old_and_new(cells)) if cells else None


def _in_printing(now, then):
    is_same = len(now) == len(then) and all(map(same_printing, now, then))
    return None if is_same else (kinds.NUMBER_CHANGED, "\n".join(["", *then]), "\n".join(["", *now]))


def compared(section, name, now, then):
    """The kind of difference, with the old and the new as text; or None."""
    if isinstance(now, str) and now.startswith("#CURVE!") and now != then:
        return kinds.NEWLY_REFUSED, str(then), now
    if section == "handles":
        return None if same_cell(now, then, 0) else (kinds.HANDLE_CHANGED, then, now)
    if section == "command" and isinstance(then[0], str):
        return _in_printing(now, then)
    function = name.split()[0].removeprefix("CURVE_")
    function = _NAMED_OTHERWISE.get(function, function.upper()) if section not in ("behind", "store") else ""
    return _in_result(function, _as_table(now), _as_table(then))


def in_results(release, section, now, then):
    found = {name: compared(section, name, now[name], old) for name, old in then.items()}
    return [Difference(f"{release} {section}: {name}", *each) for name, each in found.items() if each]


_LIST = re.compile(r"=CURVE_(INFO|CHECK)\(")
# These sheets only gather the words of CURVE_CHECK. The status line says whether it found any warning.
_OF_FINDINGS = ("Doubts", "Findings")
_BOOK = re.compile(r"book of \d+ trade")
_WARNINGS = re.compile(r"(?<=checks pass), with \d+ warnings? .*")


def _tolerance_of(number_format):
    """A template's formats say what its figures are."""
    if "00%" in number_format or number_format == "0.00000000":
        return sameness.RATE
    if number_format in ("#,##0", "#,##0.000000"):
        return sameness.AMOUNT * NOTIONAL
    return sameness.PER_100 if number_format == "0.0000" else sameness.BP


def _in_lists(book):
    """The cells that CURVE_INFO and CURVE_CHECK may fill."""
    for sheet in book:
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if _LIST.match(getattr(cell.value, "text", "")):
                left, top, right, bottom = range_boundaries(cell.value.ref)
                for row in range(top + 1, bottom + 1):
                    yield from ((sheet.title, row, column) for column in range(left, right + 1))


def _same_text(now, then):
    if sameness.is_handle(then):
        # The hash of a book of calculated hedges depends on their last digits, so its size stands for it.
        size = _BOOK.match(then)
        return sameness.is_handle(now) and now.startswith(size[0]) if size else same_cell(now, then, 0)
    return same_printing(_WARNINGS.sub("", now), _WARNINGS.sub("", then))


def in_template(release, path):
    """One difference for each sheet whose figures have moved, and one if its warnings have gone."""
    name, today, formats = f"{release} template: {path.stem}", Workbook(path), openpyxl.load_workbook(path)
    if problems := today.recalculate():
        return [Difference(name, kinds.NEWLY_REFUSED, "no failures", str(problems[:5]))]
    now, then, changed = calculated(today), saved(path), {}
    for place in sorted((now.keys() | then.keys()) - set(_in_lists(formats))):
        (sheet, row, column), new, old = place, now.get(place), then.get(place)
        if new == old or sheet in _OF_FINDINGS:
            continue
        cell, is_text = formats[sheet].cell(row, column), isinstance(new, str) and isinstance(old, str)
        if not (_same_text(new, old) if is_text else same_cell(new, old, _tolerance_of(cell.number_format))):
            changed.setdefault(sheet, []).append((row, cell.column_letter, old, new))
    found = [
        Difference(f"{name} {sheet}", kinds.NUMBER_CHANGED, *kinds.old_and_new(cells))
        for sheet, cells in changed.items()
    ]
    warned = [text for text in then.values() if isinstance(text, str) and _WARNINGS.search(text)]
    if warned and not _WARNINGS.search(status := today.value("Status")):
        found.append(Difference(name, kinds.WENT_QUIET, warned[0], status))
    return found
