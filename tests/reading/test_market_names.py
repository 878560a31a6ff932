"""Markets as traders name them: in the convention argument, in titles, as tickers and in blotters."""

import pytest

from tests.samples import TODAY
from tests.sheet import notes, ok, reason, table, trade

ROWS = [["2Y", 0.03], ["5Y", 0.032], ["10Y", 0.035]]
SWAP = {"Start": "1M", "End": "5Y", "Rate": 0.04, "Notional": 1e8}
NAMES = {
    "AUD-BBSW3M": ["BBSW3M", "AUD 3M", "3M BBSW", "AUD-BBSW-3M"],
    "AUD-BBSW6M": ["BBSW 6M", "AUD 6M"],
    "NZD-BKBM3M": ["BKBM", "NZD 3M", "NZD-BKBM"],
    "SEK-STIBOR3M": ["STIBOR", "SEK 3M", "3M Stibor", "SEK STIBOR 3M"],
    "NOK-NIBOR6M": ["NIBOR", "NOK 6M"],
    "NOK-NIBOR3M": ["NIBOR 3M"],
    "DKK-CIBOR6M": ["CIBOR", "DKK-CIBOR-6M"],
    "PLN-WIBOR6M": ["WIBOR", "WIBOR6M"],
    "CZK-PRIBOR3M": ["CZK 3M"],
    "HUF-BUBOR6M": ["BUBOR"],
    "SGD-SORA": ["SORA", "SGD SORA"],
    "HKD-HIBOR3M": ["HIBOR", "HKD 3M"],
    "KRW-CD3M": ["KRW CD", "KRW CD 91D", "KRW 91D CD", "CD91", "KRW 3M"],
    "ZAR-ZARONIA": ["ZARONIA"],
    "USD-LIBOR3M": ["3M USD LIBOR", "USD LIBOR", "USD-LIBOR-3M"],
}
CONFIRMED = {
    "AUD-BBSW6M": ["AUD-BBR-BBSW", "BBSW"],
    "NZD-BKBM3M": ["NZD-BBR-FRA", "NZD-BKBM FRA"],
    "SEK-STIBOR3M": ["SEK-STIBOR-SIDE", "STIB3M Index"],
    "NOK-NIBOR3M": ["NOK-NIBOR-OIBOR", "NOK-NIBOR-NIBR", "NIBOR"],
    "DKK-CIBOR6M": ["DKK-CIBOR2-DKNA13"],
    "PLN-WIBOR3M": ["PLN-WIBOR-WIBO", "WIBR3M"],
    "CZK-PRIBOR6M": ["CZK-PRIBOR-PRBO"],
    "HUF-BUBOR6M": ["HUF-BUBOR-Reuters", "BUBOR06M Index"],
    "SGD-SORA": ["SGD-SORA-OIS Compound", "SIBCSORA Index"],
    "HKD-HIBOR3M": ["HKD-HIBOR-HKAB", "HIHD03M"],
    "KRW-CD3M": ["KRW-CD-KSDA-Bloomberg", "KRW-CD-3220", "KRW-CD-13W", "KWCDC Curncy"],
    "ZAR-ZARONIA": ["ZAR-ZARONIA-OIS-COMPOUND"],
    "USD-LIBOR3M": ["USD-LIBOR-BBA", "US0003M", "3M LIBOR"],
}


def pairs(names):
    return [(convention, name) for convention, typed in names.items() for name in typed]


def curve(convention, rows=ROWS):
    return ok("BUILD", rows, "raw", convention, TODAY)


@pytest.mark.parametrize(("convention", "name"), pairs(NAMES))
def test_the_convention_argument(convention, name):
    assert notes(curve(name), "Convention") == [convention]


@pytest.mark.parametrize(("convention", "name"), pairs(NAMES) + pairs(CONFIRMED))
def test_a_blotters_index(convention, name):
    swap = trade(**SWAP, Index=name)
    assert ok("PV", curve(convention), swap) == ok("PV", curve(convention), trade(**SWAP))
    assert "curve has only USD-SOFR" in reason("PV", curve("USD-SOFR"), swap)


@pytest.mark.parametrize(("convention", "name"), pairs(NAMES | {"KRW-CD3M": ["KRW CD 91D", "KRW 3M"]}))
def test_a_title(convention, name):
    rows = [[f"{name} swaps", None], ["Tenor", "Rate"], *ROWS]
    assert ok("DF", curve(convention, rows), "7Y") == ok("DF", curve(convention), "7Y")
    assert not [note for note in notes(curve(convention, rows), "Warning") if "title" in note]
    assert "is not that of EUR-ESTR quotes" in reason("BUILD", rows, "raw", "EUR-ESTR", TODAY)


@pytest.mark.parametrize(
    ("convention", "tickers"),
    [
        ("AUD-BBSW3M", "BBSW3M_Index ADSWAP1 ADSWAP3"),
        ("AUD-BBSW6M", "BBSW6M_Index ADSWAP4 ADSWAP10"),
        ("NZD-BKBM3M", "NDBB3M_Curncy NDSWAP2 NDSWAP10"),
        ("SEK-STIBOR3M", "STIB3M_Index SKSW2 SKSW10_Curncy"),
        ("NOK-NIBOR6M", "NIBOR6M_Index NKSW2 NKSW10"),
        ("DKK-CIBOR6M", "CIBO06M_Index DKSW2 DKSW10"),
        ("PLN-WIBOR6M", "WIBR6M_Index PZSW2 PZSW10_BGN_Curncy"),
        ("CZK-PRIBOR6M", "CKSW2 CKSW5 CKSW10"),
        ("HUF-BUBOR6M", "BUBOR06M_Index HFSW2 HFSW10"),
        ("KRW-CD3M", "KWCDC_Curncy KWSWNI2 KWSW10"),
    ],
)
def test_tickers_give_the_convention(convention, tickers):
    handle = curve(None, [[ticker.replace("_", " "), 0.03] for ticker in tickers.split()])
    assert notes(handle, "Convention") == [convention]
    assert len(table("NODES", handle)["End"]) == 3


@pytest.mark.parametrize("name", ["AUD", "BBSW", "AUD-BBSW", "AUD IRS"])
def test_australian_swaps_must_say_their_frequency(name):
    assert "quarterly up to 3Y and semi-annually from 4Y" in reason("BUILD", ROWS, None, name, TODAY)


@pytest.mark.parametrize("convention", [None, "AUD-BBSW3M", "AUD-BBSW6M"])
def test_australian_tickers_of_both_frequencies_are_refused(convention):
    assert "AUD BBSW" in reason("BUILD", [["ADSWAP3", 0.04], ["ADSWAP4", 0.042]], None, convention, TODAY)


@pytest.mark.parametrize("name", ["USD", "ZAR", "USD 3M", "EURIBOR", "CD", "STIBOR 6M", "SEK 6M"])
def test_names_of_no_one_convention(name):
    assert "unknown convention" in reason("BUILD", ROWS, None, name, TODAY)


@pytest.mark.parametrize("name", ["GBP LIBOR", "GBP-LIBOR3M", "USD LIBOR 6M", "LIBOR"])
def test_no_other_libor_is_a_convention(name):
    assert "the only LIBOR is USD-LIBOR3M" in reason("BUILD", ROWS, None, name, TODAY)


@pytest.mark.parametrize(
    ("convention", "terms", "problem"),
    [
        ("USD-LIBOR3M", {"Index": "GBP-LIBOR-BBA"}, "GBP"),
        ("USD-LIBOR3M", {"Index": "USD LIBOR 6M"}, "LIBOR 6M"),
        ("USD-LIBOR3M", {"Index": "USD-LIBOR-BBA", "Index tenor": "1M"}, "LIBOR 1M"),
        ("USD-LIBOR3M", {"Index": "3M LIBOR", "Currency": "JPY"}, "JPY"),
        ("SEK-STIBOR3M", {"Index": "STIBOR", "Index tenor": "6M"}, "STIBOR 6M"),
        ("SEK-STIBOR3M", {"Index": "SEK-STIBOR-OIS Compound"}, "compounded STIBOR"),
        ("NOK-NIBOR6M", {"Index": "NIBOR", "Index tenor": "3M"}, "NOK-NIBOR3M"),
        ("AUD-AONIA", {"Index": "BBSW"}, "BBSW"),
        ("ZAR-JIBAR3M", {"Index": "ZARONIA"}, "ZARONIA"),
        ("KRW-CD3M", {"Type": "KRW CDS"}, "another kind of product"),
    ],
)
def test_a_trade_on_a_neighbouring_rate_is_refused(convention, terms, problem):
    assert problem in reason("PV", curve(convention), trade(**SWAP, **terms))


@pytest.mark.parametrize(("convention", "code"), [("AUD-AONIA", "AUD"), ("NOK-NIBOR6M", "NOK")])
@pytest.mark.parametrize("header", [[], [["Name", "Rate"]]])
def test_a_currency_and_a_tenor_still_label_a_quote(convention, code, header):
    rows = [["3M", 0.03], ["6M", 0.031], ["2Y", 0.033]]
    named = [*header, *([f"{code} {tenor}", rate] for tenor, rate in rows)]
    assert ok("DF", curve(convention, named), "18M") == ok("DF", curve(convention, rows), "18M")
