"""Market conventions, as data in one table."""

from __future__ import annotations

import datetime as dt
from typing import Any

from curvecore.dates.daycounts import ICMA
from curvecore.dates.serials import serial
from curvecore.instruments.convention import Convention, Style, YieldRule
from curvecore.instruments.convention_names import ConventionNames
from curvecore.instruments.pairs import PAIRS


def _legs(months: int, day_count: str = "ACT/365F") -> dict[str, Any]:
    return {
        "fixed_frequency": months,
        "float_frequency": months,
        "fixed_day_count": day_count,
        "float_day_count": day_count,
    }


def _textbook(name: str, style: Style, summary: str, months: int = 6) -> Convention:
    return Convention(name=name, style=style, summary=summary, roll="unadjusted", **_legs(months))


def _overnight(name: str, market: str, *, spot: int, pay: int, day_count: str, **rest: Any) -> Convention:
    currency, rate = name.split("-")
    fields = {"index": name, "spot_lag": spot, "payment_lag": pay, **_legs(12, day_count), **rest}
    return Convention(
        name=name,
        style="overnight",
        summary=f"Overnight swaps on compounded {rate}",
        currency=currency,
        calendar=market,
        **fields,
    )


def _term(
    rate: str,
    months: int,
    market: str,
    *,
    fixed: tuple[int, str],
    day_count: str = "ACT/365F",
    spot: int = 2,
    **rest: Any,
) -> Convention:
    """`fixed` is the fixed leg's months and day count. The rate fixes `spot` days ahead, unless told."""
    currency, family = rate.split("-")
    name = f"{rate.upper()}{months}M"
    fields = {"summary": f"Swaps against {months}-month {family}", "fixing_lag": spot, **rest}
    return Convention(
        name=name,
        style="term",
        currency=currency,
        index=name,
        calendar=market,
        spot_lag=spot,
        fixed_frequency=fixed[0],
        fixed_day_count=fixed[1],
        float_frequency=months,
        float_day_count=day_count,
        **fields,
    )


def _euribor(months: int) -> Convention:
    return _term(
        "EUR-Euribor", months, "TARGET", fixed=(12, "30/360"), day_count="ACT/360", cash_end_of_month=True
    )


def _bbsw(months: int, usual_for: str) -> Convention:
    return _term(
        "AUD-BBSW",
        months,
        "AUSY",
        fixed=(months, "ACT/365F"),
        spot=1,
        fixing_lag=0,
        summary=f"Swaps against {months}-month BBSW, as quoted {usual_for}",
        own_imm_day="the Thursday before the second Friday",
        fra_discounting="yield",
    )


def _six_and_three(rate: str, market: str, fixed_day_count: str, day_count: str) -> list[Convention]:
    """Annual fixed against either tenor. Six months is the usual one, so it comes first."""
    return [
        _term(rate, months, market, fixed=(12, fixed_day_count), day_count=day_count) for months in (6, 3)
    ]


def _bonds(name: str, style: Style, summary: str, currency: str, market: str, **rest: Any) -> Convention:
    fields = {**_legs(6), "fixed_day_count": ICMA, "roll": "following", "end_of_month": True, **rest}
    return Convention(
        name=name, style=style, summary=summary, currency=currency, index=name, calendar=market, **fields
    )


def _next_day_settlement(two_days_from: str, one_day_from: str) -> dict[str, Any]:
    """The lags of a market that went from T+3 to T+2, and then to T+1, for trades from these dates."""
    first, second = (serial(dt.date.fromisoformat(day)) for day in (two_days_from, one_day_from))
    return {"spot_lag": 1, "earlier_spot_lags": ((first, 3), (second, 2))}


def _euro_government(name: str, summary: str, *, months: int, yield_rule: YieldRule) -> Convention:
    terms = {"fixed_frequency": months, "float_day_count": "ACT/360", "yield_rule": yield_rule}
    lags = _next_day_settlement("2014-10-06", "2027-10-11")
    return _bonds(name, "bond", summary, "EUR", "TARGET", **lags, **terms)


CONVENTIONS = ConventionNames(
    {
        convention.name: convention
        for convention in (
            _textbook("ZERO", "zero", "Continuously compounded zero rates"),
            _textbook("DISCOUNT", "discount", "Discount factors"),
            _textbook("FORWARD", "forward", "Continuous forward rates from each node to the next"),
            _textbook("PAR-3M", "par", "Textbook quarterly par swaps", 3),
            _textbook("PAR-6M", "par", "Textbook semi-annual par swaps", 6),
            _textbook("PAR-1Y", "par", "Textbook annual par swaps", 12),
            _bonds(
                "UST-PAR",
                "par_yield",
                "The US Treasury's published par yields",
                "USD",
                "USGS",
                roll="unadjusted",
                yield_rule="simple_last",
            ),
            _overnight("USD-SOFR", "USNY", spot=2, pay=2, day_count="ACT/360", fixing_calendar="SOFR"),
            _overnight("EUR-ESTR", "TARGET", spot=2, pay=1, day_count="ACT/360"),
            _overnight("EUR-EONIA", "TARGET", spot=2, pay=1, day_count="ACT/360", index="EUR-ESTR"),
            _overnight("GBP-SONIA", "GBLO", spot=0, pay=0, day_count="ACT/365F", end_of_month=True),
            _overnight("JPY-TONA", "JPTO", spot=2, pay=2, day_count="ACT/365F"),
            _overnight("CHF-SARON", "CHZU", spot=2, pay=2, day_count="ACT/360"),
            _overnight("CAD-CORRA", "CATO", spot=1, pay=1, day_count="ACT/365F"),
            _overnight("AUD-AONIA", "AUSY", spot=1, pay=2, day_count="ACT/365F"),
            _euribor(3),
            _euribor(6),
            _term(
                "ZAR-JIBAR",
                3,
                "ZAJO",
                fixed=(3, "ACT/365F"),
                spot=0,
                last_fixing=serial(dt.date(2026, 12, 31)),
            ),
            _bonds(
                "UST",
                "bond",
                "US Treasury bills, notes and bonds",
                "USD",
                "USGS",
                spot_lag=1,
                float_day_count="ACT/360",
                yield_rule="simple_last",
            ),
            _bonds("GILT", "bond", "UK Treasury bills and gilts", "GBP", "GBLO", spot_lag=1, ex_dividend=7),
            _overnight(
                "USD-FEDFUNDS",
                "USNY",
                spot=2,
                pay=2,
                day_count="ACT/360",
                futures_months=1,
                basis_against="USD-SOFR",
                basis_frequency=3,
            ),
            _euro_government("BUND", "German government bonds", months=12, yield_rule="simple_last"),
            _euro_government("OAT", "French government bonds", months=12, yield_rule="street"),
            _euro_government("BTP", "Italian government bonds", months=6, yield_rule="annual"),
            _bonds(
                "JGB",
                "bond",
                "Japanese government bonds",
                "JPY",
                "JPTO",
                **_next_day_settlement("2012-04-23", "2018-05-01"),
                fixed_day_count="ACT/365F",
                yield_rule="japanese",
                equal_coupons=True,
            ),
            _bonds(
                "USD-CORP",
                "bond",
                "US corporate bonds",
                "USD",
                "USGS",
                **_next_day_settlement("2017-09-05", "2024-05-28"),
                fixed_day_count="30/360",
                float_day_count="ACT/360",
                yield_rule="simple_last",
                equal_coupons=True,
            ),
            _bbsw(3, "up to 3Y"),
            _bbsw(6, "from 4Y"),
            _term(
                "NZD-BKBM",
                3,
                "NZAU+NZWE",
                fixed=(6, "ACT/365F"),
                fixing_lag=0,
                own_imm_day="the first Wednesday after the 9th",
                fra_discounting="yield",
            ),
            _term("SEK-STIBOR", 3, "SEST", fixed=(12, "30/360"), day_count="ACT/360"),
            *_six_and_three("NOK-NIBOR", "NOOS", "30/360", "ACT/360"),
            *_six_and_three("DKK-CIBOR", "DKCO", "30/360", "ACT/360"),
            *_six_and_three("PLN-WIBOR", "PLWA", "ACT/ACT ISDA", "ACT/365F"),
            *_six_and_three("CZK-PRIBOR", "CZPR", "ACT/360", "ACT/360"),
            *_six_and_three("HUF-BUBOR", "HUBU", "ACT/365F", "ACT/360"),
            _overnight(
                "SGD-SORA", "SGSI", spot=2, pay=2, day_count="ACT/365F", fixed_frequency=6, float_frequency=6
            ),
            _term("HKD-HIBOR", 3, "HKHK", fixed=(3, "ACT/365F"), spot=0),
            _term(
                "KRW-CD", 3, "KRSE", fixed=(3, "ACT/365F"), spot=1, summary="Swaps against the 91-day CD rate"
            ),
            _overnight("ZAR-ZARONIA", "ZAJO", spot=0, pay=2, day_count="ACT/365F"),
            _term(
                "USD-LIBOR",
                3,
                "GBLO+USNY",
                fixed=(6, "30/360"),
                day_count="ACT/360",
                summary="Swaps against 3-month LIBOR, which ceased in June 2023",
                fixing_calendar="GBLO",
                spot_on_fixing_days=True,
                cash_end_of_month=True,
                last_fixing=serial(dt.date(2023, 6, 30)),
            ),
            *PAIRS.values(),
        )
    },
    {
        "SOFR": "USD-SOFR",
        "ESTR": "EUR-ESTR",
        "ESTER": "EUR-ESTR",
        "EONIA": "EUR-EONIA",
        "SONIA": "GBP-SONIA",
        "TONA": "JPY-TONA",
        "JPY-TONAR": "JPY-TONA",
        "SARON": "CHF-SARON",
        "CORRA": "CAD-CORRA",
        "AONIA": "AUD-AONIA",
        "EURIBOR3M": "EUR-EURIBOR3M",
        "EURIBOR6M": "EUR-EURIBOR6M",
        "JIBAR3M": "ZAR-JIBAR3M",
        "PAR-12M": "PAR-1Y",
        "GILTS": "GILT",
        "FEDFUNDS": "USD-FEDFUNDS",
        "EFFR": "USD-FEDFUNDS",
        **{f"{name}S": name for name in ("BUND", "OAT", "BTP", "JGB")},
        "SORA": "SGD-SORA",
        "ZARONIA": "ZAR-ZARONIA",
        **dict.fromkeys(("KRW CD 91D", "KRW 91D CD", "KRW CD 13W", "CD 91D", "CD91"), "KRW-CD3M"),
    },
)
DEFAULT_CONVENTION = "ZERO"
