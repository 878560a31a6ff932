"""Every template, live in LibreOffice Calc, against the embedded engine."""

import datetime as dt

import pytest

from addin.hosts import templates
from tests.addin.hosts.calc.conftest import calc  # noqa: F401
from tests.addin.hosts.calc.driver import running_calc
from tests.workbooks.support import calculated, cells_of, differences, errors, opened, passes

pytestmark = pytest.mark.libreoffice

# Each moves a quote, fills a spare row, and so lengthens the results.
CHANGES = {
    "hedging": {
        "Market!B22": 4.0,
        "Market!A39": "40Y",
        "Market!B39": 4.15,
        "Method": "harmonic_rt",
        "HedgeBy": "sparse",
        "LoanFrequency": "monthly",
        "LoanAmortisation": "linear",
        "LoanStart": dt.date(2026, 10, 1),
    },
    "methods": {"Data!X22": 4.0, "DataSet": "Your own", "Method_2": "bessel_rt"},
    "markets": {
        "SOFR!F15": 96.8,
        "SOFR!J24": dt.date(2026, 12, 31),
        "SOFR!K24": 15.0,
        "EUR!A47": "40Y",
        "EUR!B47": 2.75,
        "Treasury!E16": "98-16+",
        # After blank rows, a bond that ties with one above.
        "AssetSwaps!A37": "Twin",
        "AssetSwaps!B37": 3.0,
        "AssetSwaps!C37": dt.date(2033, 5, 25),
        "AssetSwaps!D37": "OAT",
        "AssetSwaps!E37": 99.18,
    },
    "desk": {"Market!B22": 4.0, "Risk!J15": "20Y", "Horizon": "3M", "Blotter!G8": "New", "Books!A17": "15Y"},
    "trading": {
        "Market!E28": 4.0,
        "Monitor!A37": "3s7s",
        "Monitor!A9": None,
        "Forwards!K7": "4Y",
        "Forwards!A21": "18M",
        "TicketStructure": "SFRH7/SFRH8",
        "Horizon": "1M",
    },
    "currencies": {
        "Currency": "EUR",
        "GroupBy": "Collateral",
        "Spot": 1.17,
        "Basis!A35": "4M",
        "Basis!B35": 69.5,
        "Summary!I27": "EUR-ESTR:20Y",
        "Blotter!A47": "F9",
        "Blotter!B47": "fx_forward",
        "Blotter!C47": "EURUSD",
        "Blotter!E47": "2Y",
        "Blotter!F47": 1e7,
        "Blotter!G47": "sell",
        "Blotter!I47": 1.2,
    },
}
QUOTES = {
    "hedging": "Market!B12",
    "methods": "Data!X12",
    "markets": "EUR!B12",
    "desk": "Market!B12",
    "trading": "Market!E21",
    "currencies": "Rates!G12",
}


@pytest.mark.parametrize("name", templates.NAMES)
def test_calc_follows_the_inputs_and_agrees_with_the_embedded_engine(calc, name):  # noqa: F811
    with calc.open(templates.path(name)) as document:
        for reference, value in CHANGES[name].items():
            document.set(reference, value)
        cells = cells_of(document.read_all())
        assert errors(cells) == {}
        assert passes(document)
        assert differences(cells, calculated(opened(name, CHANGES[name]))) == {}

        quote = document.value(QUOTES[name])
        document.set(QUOTES[name], "abc")
        assert f"({'3Y' if name == 'trading' else '1Y'}): cannot read 'abc'" in document.value("Status")
        document.set(QUOTES[name], quote)
        assert differences(cells, cells_of(document.read_all())) == {}


def test_a_cleared_method_drops_out_in_calc(calc):  # noqa: F811
    with calc.open(templates.path("methods")) as document:
        document.set("Method_2", None)
        assert passes(document)
        assert {sheet for sheet, _, _ in errors(cells_of(document.read_all()))} == {"Workings"}


def test_a_cleared_ticket_and_a_mistyped_structure_in_calc(calc):  # noqa: F811
    with calc.open(templates.path("trading")) as document:
        document.set("TicketStructure", None)
        cells = cells_of(document.read_all())
        assert errors(cells) == {}
        assert differences(cells, calculated(opened("trading", {"TicketStructure": None}))) == {}
        document.set("Monitor!A15", "10s2s")
        assert "does not run from short to long" in document.value("Status")


def test_without_the_add_in_the_status_line_says_so(tmp_path):
    with running_calc(tmp_path / "plain profile") as plain:
        for name in templates.NAMES:
            with plain.open(templates.path(name), recalculate=False) as document:
                assert "add-in is not loaded" in document.value("Status")
