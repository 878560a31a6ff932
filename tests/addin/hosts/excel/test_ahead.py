"""Filled-down formulas in the VBA interpreter: their trips, and that they show what single calls do."""

import datetime as dt
import itertools
import math
import random
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyopenvba.interpreter import MISSING, VBAErrorValue

from addin import CellError, call, failures, handles
from addin.dispatch import FUNCTIONS
from addin.handles.store import Store
from addin.hosts import guesses, habits
from addin.hosts.excel import ahead, gateway, modules, questions
from addin.hosts.excel.values import ERROR_NUMBERS, from_excel, to_addin
from curvecore.basics.errors import CurveError
from tests import samples
from tests.addin.hosts.excel.contract import BUILD, QUOTES
from tests.addin.hosts.excel.simulated import Excel, InProcess, LinkError, com_error, from_com, to_com

NOON = dt.datetime(2026, 3, 18, 12)
TIMES = [row / 7 for row in range(1, 41)]
_ticks = itertools.count(1)


class Clock:
    """Stands in for the timer, so that no count of trips depends on how busy the machine is."""

    now, step = 0.0, 0.0

    def __call__(self):
        self.now += self.step
        return self.now


@pytest.fixture(autouse=True)
def clock(monkeypatch, excel):
    excel.app.freeze_clock(NOON)
    monkeypatch.setattr(guesses, "perf_counter", clock := Clock())
    monkeypatch.setattr(gateway, "perf_counter", clock)
    return clock


@pytest.fixture
def guessed(monkeypatch):
    """The cell of each call that is made ahead."""

    def attempt(function, cell, arguments):
        cells.append(cell.partition("!")[2])
        return real(function, cell, arguments)

    cells, real = [], guesses.attempt
    monkeypatch.setattr(guesses, "attempt", attempt)
    return cells


def new_quotes():
    return [*QUOTES, ["20Y", 4.2 + next(_ticks) / 1e4]]


def new_curve(method="monotone_convex"):
    return call("CURVE_BUILD", new_quotes(), method, *BUILD[2:])


def column(letter, name, curve, times=TIMES):
    return [(f"{letter}{row}", name, curve, t) for row, t in enumerate(times, 1)]


def calculate(excel, link, formulas, is_over=True):
    """Makes each call from its cell, checks it bit for bit against a single call, and counts the trips."""
    before = len(link.sent)
    shown = [excel.call(name, *map(_for_vba, args), cell=cell) for cell, name, *args in formulas]
    if is_over:
        excel.event("watched_AfterCalculate")
    latest = list(failures.latest)
    assert list(map(repr, shown)) == [repr(_single(name, args)) for _, name, *args in formulas]
    failures.latest.clear()
    failures.latest.extend(latest)
    return len(link.sent) - before


def _for_vba(value):
    if isinstance(value, CellError):
        return VBAErrorValue(ERROR_NUMBERS[value.code])
    return MISSING if value is None else from_com(value)


def _single(name, args):
    result = to_addin(call(name, *args))
    if isinstance(result, list):
        return tuple(map(tuple, result))
    return to_com(VBAErrorValue(result)) if type(result) is int else result


def register(monkeypatch, body):
    """Makes CURVE_DF another function."""
    monkeypatch.setitem(FUNCTIONS, "CURVE_DF", replace(FUNCTIONS["CURVE_DF"], run=body))


def reason(excel, cell):
    return excel.call("CURVE_ERROR", excel.put(cell, CellError("#VALUE!")), cell="Z1")


def test_a_tick_takes_two_trips_however_many_cells_read_the_curve(excel, link):
    def tick():
        before = len(link.sent)
        curve = excel.formula("CURVE_BUILD", new_quotes(), *BUILD[1:], cell="B1")
        calculate(excel, link, column("A", "CURVE_DF", curve, [row / 61 for row in range(500)]))
        return len(link.sent) - before

    assert [tick() for _ in range(3)] == [501, 2, 2]


@pytest.mark.parametrize("name", [name for name, each in FUNCTIONS.items() if each.returns == "value"])
def test_every_function_that_gives_a_value_is_asked_ahead(excel, link, name):
    def one_cell(arg):
        if arg is samples.BOOK:
            return call("CURVE_BOOK", arg)
        if isinstance(arg, list):
            return one_cell(arg[0])
        return arg.isoformat() if isinstance(arg, dt.date) else arg

    args = list(map(one_cell, dict(samples.calls(call))[name]))
    formulas = [(f"A{row}", name, *args) for row in range(1, 6)]
    assert [calculate(excel, link, formulas) for _ in range(2)] == [5, 1]


@pytest.mark.parametrize("method", ["raw", "monotone_convex", "natural_cubic"])
def test_columns_of_different_functions_share_one_trip_in_any_order(excel, link, method):
    def sheet(curve):
        dates = [46200.0 + 91 * row for row in range(10)]
        return [
            *column("A", "CURVE_DF", curve, dates),
            *column("B", "CURVE_FWD", curve),
            *column("C", "CURVE_PAR", curve, ["2Y", "7Y", "18M"]),
            *column("D", "CURVE_PV", curve, [call("CURVE_SWAP", end, 0.04) for end in ("3Y", "9Y")]),
            *((f"E{row}", "CURVE_ZERO", curve, t, None, "ACT/360") for row, t in enumerate(dates, 1)),
        ]

    calculate(excel, link, sheet(new_curve(method)))
    assert calculate(excel, link, sheet(new_curve(method))) == 1
    assert calculate(excel, link, sheet(new_curve(method))[::-1]) == 1


def test_curves_of_one_name_in_two_workbooks_tick_apart(excel, link, guessed):
    other = excel.app.add_workbook()

    def elsewhere(curve):
        return [
            (excel.range(cell, other), *rest) for cell, *rest in column("A", "CURVE_DF", curve, TIMES[:9])
        ]

    calculate(excel, link, column("A", "CURVE_DF", new_curve()) + elsewhere(new_curve()))
    assert calculate(excel, link, elsewhere(new_curve())) == 1
    assert len(guessed) == 8
    assert calculate(excel, link, column("A", "CURVE_DF", new_curve()) + elsewhere(new_curve())) == 2


def test_a_formula_may_read_two_curves_of_which_one_ticks(excel, link):
    def spreads(first, second):
        return list(
            itertools.chain(
                *zip(column("A", "CURVE_DF", first), column("A", "CURVE_DF", second), strict=True)
            )
        )

    steady = new_curve()
    calculate(excel, link, spreads(new_curve(), steady))
    assert [calculate(excel, link, spreads(new_curve(), steady)) for _ in range(2)] == [2, 2]


def test_one_formula_may_make_many_calls(excel, link):
    def mapped(curve):
        return [("A1", "CURVE_DF", curve, t) for t in TIMES]

    assert [calculate(excel, link, mapped(new_curve())) for _ in range(3)] == [40, 1, 1]


def test_two_curves_that_were_one_go_their_own_ways(excel, link):
    def sheet(first, second):
        return list(
            itertools.chain(
                *zip(column("A", "CURVE_DF", first), column("B", "CURVE_DF", second), strict=True)
            )
        )

    calculate(excel, link, sheet(*[new_curve()] * 2))
    assert [calculate(excel, link, sheet(new_curve(), new_curve())) for _ in range(2)] == [2, 2]


LOOKALIKES = [
    *(1.0, "1", True, 0.0, False, None, "", " 1", "1 ", "n 1", "b", "t", "e2042", "#N/A", 46100.0),
    *("5y", "5Y", "ß", "ss", "1,5", 1.5, 0.1 + 0.2, 0.3, math.nextafter(46100.0, 0), -0.25, 1e-300, 1e300),
    *("a\tb", "a\nb", "x" * 600, "€ 円 😀", CellError("#N/A"), CellError("#REF!")),
    *("2026-03-19", [1.0, 2.0], [[1.0], [2.0]]),
]  # fmt: skip


def test_arguments_that_look_alike_are_never_confused(excel, link, monkeypatch):
    def cells(subject, shift):
        return column("A", "CURVE_DF", subject, LOOKALIKES[shift:] + LOOKALIKES[:shift])

    def echo(curve, t):
        return ascii((curve, [t] if isinstance(t, list) and not isinstance(t[0], list) else t))

    register(monkeypatch, echo)
    calculate(excel, link, cells("curve", 0))
    without_text = 7  # the tiny and the huge number, three texts and the arrays
    assert calculate(excel, link, cells("Curve", 0), is_over=False) == 1 + without_text
    for subject, shift in (("CURVE", 0), ("Curve", 1), ("Curve", -1)):
        calculate(excel, link, cells(subject, shift), is_over=False)


@pytest.fixture(scope="module")
def one_excel(addin_file):
    return Excel(addin_file, InProcess())


@given(st.floats(allow_nan=False, allow_infinity=False) | st.floats(-1e5, 1e5))
def test_a_number_is_written_exactly_or_not_at_all(one_excel, number):
    text = one_excel.call("QuestionText", "A1", "CURVE_DF", from_com([None, number]))
    assert text or not 1e-8 < abs(number) < 1e12
    if text:
        assert questions.parse(text)[0].rest == (number,)


@pytest.mark.parametrize("text", ["n 1,5", "n 1", "s1.5"])
def test_a_question_that_does_not_match_its_call_is_not_learnt(text):
    guesser = ahead.Ahead()
    for subject in ("a", "b"):
        guesser.hear("", True, True)
        for cell in ("A1", "A2"):
            assert guesser.batch(f"{cell}\tCURVE_DF\ts{subject}\t{text}\t", [subject, 1.5], 0.0) is None


def test_failures_are_sent_ahead_and_each_keeps_its_reason(excel, link):
    times = [1.0, "soon", None, CellError("#N/A"), 40000.0, 2.0]
    calculate(excel, link, column("A", "CURVE_DF", new_curve(), times))
    failures.by_cell.clear()
    assert calculate(excel, link, column("A", "CURVE_DF", curve := new_curve(), times)) == 1
    for row in (2, 3, 4, 5):
        assert reason(excel, f"A{row}") == call("CURVE_DF", curve, times[row - 1]).reason


def test_a_curve_that_breaks_and_mends_takes_one_trip_and_leaves_no_failure_listed(excel, link):
    def listed():
        table = from_excel(excel.call("CURVE_ERROR"))
        return [row for row in table if "!H" in row[1]]

    broken = str(call("CURVE_BUILD", [*QUOTES, ["20Y", CellError("#N/A")]], *BUILD[1:]))
    calculate(excel, link, column("H", "CURVE_DF", new_curve()))
    assert calculate(excel, link, column("H", "CURVE_DF", broken)) == 1
    assert len(listed()) == failures.latest.maxlen
    assert calculate(excel, link, column("H", "CURVE_DF", new_curve())) == 1
    assert listed() == []


def test_a_failure_that_no_cell_took_is_not_logged(excel, link):
    calculate(excel, link, column("J", "CURVE_DF", new_curve(), [1.0, "soon"]))
    failures.by_cell.clear()
    calculate(excel, link, column("J", "CURVE_DF", new_curve(), [1.0]))
    excel.call("CURVE_METHODS")
    assert not failures.by_cell


def test_reasons_outlast_a_refused_trip(excel, link):
    for _ in range(2):
        failures.by_cell.clear()
        calculate(excel, link, column("A", "CURVE_DF", new_curve(), [1.0, "soon"]))
    link.refusal = 0x8001010D - 2**32
    excel.call("CURVE_METHODS")
    link.refusal = None
    assert "soon" in reason(excel, "A2")


@pytest.mark.parametrize("padding", ["", " "])
def test_a_lost_handle_fails_as_it_does_alone_until_its_cell_is_calculated(
    excel, link, monkeypatch, tmp_path, padding
):
    quotes = new_quotes()
    curve = call("CURVE_BUILD", quotes, *BUILD[1:])
    sheet = column("A", "CURVE_DF", curve + padding)
    assert [calculate(excel, link, sheet) for _ in range(2)] == [40, 1]

    monkeypatch.setattr(handles, "_store", store := Store(tmp_path / "empty.sqlite"))
    monkeypatch.setattr(handles, "_cache", type(handles._cache)())
    monkeypatch.setattr(handles, "_weight", 0.0)
    assert "not known" in call("CURVE_DF", curve, 1.0).reason
    calculate(excel, link, sheet, is_over=False)
    assert excel.formula("CURVE_BUILD", quotes, *BUILD[1:], cell="B1") == curve
    calculate(excel, link, sheet)
    store.close()


def test_a_restarted_python_learns_the_sheet_from_excel(excel, link):
    for _ in range(2):
        calculate(excel, link, column("A", "CURVE_DF", new_curve()))
    link.running = False
    assert calculate(excel, link, column("A", "CURVE_DF", new_curve())) == 2
    assert len(link.commands) == 2


def test_a_reply_that_is_lost_does_not_confuse_the_next(excel, link, monkeypatch):
    def lose(*args):
        real(*args)
        raise LinkError("User interrupt occurred", 18)

    def sheet(letter, times):
        return column(letter, "CURVE_DF", new_curve(), times)

    real = link.ask
    calculate(excel, link, sheet("A", TIMES) + sheet("B", TIMES[::-1]))
    calculate(excel, link, sheet("A", TIMES))
    with monkeypatch.context() as escaped:
        escaped.setattr(link, "ask", lose)
        cell, *formula = sheet("B", TIMES[::-1])[0]
        assert excel.call(*formula, cell=cell) == com_error("#VALUE!")
    assert calculate(excel, link, sheet("B", TIMES[::-1])[1:] + sheet("A", TIMES)) == 2


def test_ticks_take_one_trip_while_events_are_off(excel, link):
    trips = [calculate(excel, link, column("A", "CURVE_DF", new_curve()), is_over=False) for _ in range(3)]
    assert trips == [40, 1, 1]


@pytest.mark.parametrize("ending", ["event", "a minute", "midnight", "Recalculate", "Python's death"])
def test_no_answer_outlasts_its_calculation(excel, link, monkeypatch, ending):
    late = dt.datetime(2026, 3, 18, 23, 59, 58)
    excel.app.freeze_clock(late if ending == "midnight" else NOON)
    sign = 1
    register(monkeypatch, lambda curve, t: sign * t)
    sheet = column("A", "CURVE_DF", "curve")
    calculate(excel, link, sheet)
    assert calculate(excel, link, sheet, is_over=ending == "event") == 1
    if ending in ("a minute", "midnight"):
        excel.app.freeze_clock(
            late + dt.timedelta(seconds=3) if ending == "midnight" else NOON + dt.timedelta(seconds=61)
        )
    elif ending == "Recalculate":
        excel.press("OnRecalculate")
    elif ending == "Python's death":
        link.running = False
        excel.call("CURVE_METHODS")
    sign = -1
    calculate(excel, link, sheet[::-1])


def test_an_answer_does_not_hide_the_1904_date_system(excel, link):
    sheet = column("A", "CURVE_DF", new_curve())
    calculate(excel, link, sheet)
    calculate(excel, link, sheet, is_over=False)
    excel.book.is_1904 = True
    assert excel.call(*sheet[5][1:], cell=sheet[5][0]) == com_error("#VALUE!")


def test_slow_calls_tables_and_handles_are_never_guessed(excel, link, clock, guessed, monkeypatch):
    def slow(curve, t):
        clock.now += 2 * guesses.SLOW_SECONDS * (t == 1.0)
        return [[t], [t]] if t == 2.0 else t

    def sheet(curve):
        return [
            *column("A", "CURVE_DF", curve, [3.0, 1.0, 2.0, 4.0]),
            ("B1", "CURVE_BUMP", curve, "5Y"),
            ("C1", "CURVE_NODES", curve),
        ]

    register(monkeypatch, slow)
    for _ in range(3):
        calculate(excel, link, sheet(new_curve()))
    assert guessed == ["A4", "A4"]


def test_a_trip_spends_a_limited_time_and_the_next_goes_on(excel, link, clock, guessed):
    calculate(excel, link, column("A", "CURVE_DF", new_curve(), [row / 9 for row in range(120)]))
    clock.step = guesses.MOST_SECONDS / 49.5
    assert calculate(excel, link, column("A", "CURVE_DF", new_curve(), [row / 9 for row in range(120)])) == 3
    assert len(guessed) == len(set(guessed)) == 117


def test_little_is_guessed_for_one_cell_of_a_curve_that_has_not_moved(excel, link, clock, guessed):
    sheet = column("A", "CURVE_DF", new_curve())
    calculate(excel, link, sheet)
    clock.step = guesses.FIRST_SECONDS / 2.5
    calculate(excel, link, sheet[7:8])
    assert len(guessed) == 3
    assert calculate(excel, link, sheet) == 2


def test_cells_that_are_gone_are_guessed_once(excel, link, guessed):
    calculate(excel, link, column("A", "CURVE_DF", new_curve()))
    for _ in range(3):
        calculate(excel, link, column("A", "CURVE_DF", new_curve(), TIMES[:3]))
    assert len(guessed) == 39 + 2 + 2


def test_a_cell_whose_other_arguments_tick_too_is_no_longer_guessed(excel, link, guessed):
    for tick in range(6):
        calculate(excel, link, column("A", "CURVE_DF", new_curve(), [1.0, 2.0, 3.0 + tick]))
    assert (guessed.count("A2"), guessed.count("A3")) == (5, 2)


def test_any_run_of_calls_gives_what_single_calls_do(addin_file, link, monkeypatch):
    def echo(curve, t):
        if t == "bad":
            raise CurveError(f"not on {curve}")
        return ascii((curve, t))

    register(monkeypatch, echo)
    monkeypatch.setattr(habits, "MOST_QUESTIONS", 25)
    excel = Excel(addin_file, link, replace={"Answers": modules.own_modules()["Answers"]})
    draw, terms = random.Random(0), [1.0, "1", "5y", "5Y", "bad", None]
    sheet = [[f"A{1 + call * 2 // 3}", draw.randrange(3), draw.choice(terms)] for call in range(20)]
    curves, calls = ["a", "A", 1.0], 0
    for hour in range(120):
        excel.app.freeze_clock(NOON + dt.timedelta(hours=hour // 9))
        curves[draw.randrange(3)] = draw.choice(["a", "A", "b", "", None, 1.0, CellError("#N/A")])
        draw.choice(sheet)[2] = draw.choice(terms)
        link.running = draw.random() > 0.5 or hour % 9 > 0
        chosen = sheet[draw.randrange(5) :][:: draw.choice([1, 1, -1])]
        formulas = [(cell, "CURVE_DF", curves[curve], t) for cell, curve, t in chosen]
        calculate(excel, link, formulas, is_over=draw.random() < 0.7)
        calls += len(formulas)
    assert len(link.sent) < calls * 0.7


def test_memory_is_bounded_on_both_sides(addin_file, link, monkeypatch):
    def size(name):
        return excel.app.interpreter.modules["answers"].variables[name].value

    monkeypatch.setattr(habits, "MOST_QUESTIONS", 50)
    excel = Excel(addin_file, link, replace={"Answers": modules.own_modules()["Answers"]})
    for letter in "AAAAABBB":
        sheet = column(letter, "CURVE_DF", new_curve())
        calculate(excel, link, sheet * 3, is_over=False)
        assert len(size("held").vba_items()) < 100
        assert size("usedcount") <= 50
        assert len(size("knownforms").items) < 100
        assert len(link.gateway._ahead._guesser.habits) <= 50
