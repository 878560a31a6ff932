"""What is known of a publisher's file applies to that file alone, and is said."""

import datetime as dt

import pytest

from tests.curves.test_published_parameters import ECB, EIOPA, FED, PAIRS
from tests.reading.blotters import grid
from tests.samples import TODAY
from tests.sheet import near, notes, ok, reason, serial, table

NEW_YORK, TREASURY = "Effective Date,Rate Type,Rate (%)", "Date,3 Mo,2 Yr,10 Yr"


def test_the_new_york_feds_dates_are_month_first():
    data = ok("DATA", grid(f"{NEW_YORK}|03/02/2026,SOFR,4.3"))
    assert table("READ", data)["Date"][0] == serial(dt.date(2026, 3, 2))
    assert "month first" in notes(data, "Warning")[0]
    for day, options in (("03/13/2026", None), ("2026-03-02", None), ("03/02/2026", "date_order=mdy")):
        data = ok("DATA", grid(f"{NEW_YORK}|{day},SOFR,4.3"), options)
        assert "New York Fed" in notes(data, "Layout")[0]
        assert not notes(data, "Warning")


@pytest.mark.parametrize(
    "text",
    [
        "Date,Rate Type,Rate|03/02/2026,SONIA,4.7",
        "Date,Rate Type,Rate|03/02/2026,SOFR,4.7",
        f"{NEW_YORK}|03/02/2026,SONIA,4.7",
        f"{NEW_YORK},Source|03/02/2026,SOFR,4.7,London",
    ],
)
def test_other_fixings_under_like_headers_must_give_their_order(text):
    assert "date_order" in reason("DATA", grid(text))


def test_the_treasurys_file_settles_dates_and_units_aloud():
    def built(row):
        return ok("BUILD", grid(f"{TREASURY}|{row}"), None, "UST-PAR", "2020-03-09")

    assert "month first" in notes(built("03/09/2020,1.3,1.4,1.5"), "Warning")[0]
    assert "as percent" in notes(built("2020-03-09,0.33,0.38,0.54"), "Warning")[0]
    plain = built("2020-03-09,0.33,0.38,1.54")
    assert (notes(plain, "Layout"), notes(plain, "Warning")) == (["that of the US Treasury's par yields"], [])


def test_a_table_with_other_terms_too_is_not_the_treasurys():
    rows = grid(f"{TREASURY},50 Yr|03/09/2026,4,4.1,4.3,4.5")
    assert "date_order" in reason("BUILD", rows, None, "UST-PAR")
    curve = ok("BUILD", rows, None, "UST-PAR", None, "date_order=dmy")
    near(ok("PAR", curve, "50Y"), 0.045, 1e-12)
    assert any("have 50 Yr too" in text for text in notes(curve, "Warning"))
    assert notes(ok("BUILD", rows, None, "UST-PAR", None, "ignore=50 Yr"), "Date") == ["2026-03-09"]


def test_low_betas_are_percent_only_under_a_publishers_whole_row():
    rows = grid("Date,BETA0,BETA1,BETA2,TAU1,SVENY01|2026-07-21,0.18,-0.1,-0.1,2,0.1")
    assert "as percent" in notes(ok("BUILD", rows, "nelson_siegel", None, TODAY), "Warning")[0]
    other = [[*rows[0], "Our fit"], [*rows[1], 0.1]]
    assert "could be percent or a decimal" in reason("BUILD", other, "nelson_siegel", None, TODAY)
    for rows, name in ((FED, "Federal Reserve"), (ECB, "ECB")):
        assert name in notes(ok("BUILD", rows, "svensson", None, TODAY), "Layout")[0]


def test_eiopas_title_does_not_make_qb_of_rates():
    options = "ufr=3.45; alpha=0.12"
    sheet = ok("BUILD", EIOPA, "smith_wilson", None, TODAY, f"{options}; where=Series:EUR")
    assert "EIOPA" in notes(sheet, "Layout")[0]
    title = EIOPA[0][1:]
    rates = ok(
        "BUILD", [title, ["Years", "Rate"], [1, 0.03], [5, 0.035]], "smith_wilson", None, TODAY, options
    )
    near(ok("ZERO", rates, 5), 0.035, 1e-9)
    assert "head their column Qb" in reason("BUILD", [title, ["Years", "Euro"], *PAIRS], "smith_wilson")
