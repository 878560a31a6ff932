"""Currency pairs against the dollar, as data in one table."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from curvecore.basics.arrays import BP, Array
from curvecore.dates.calendars import Calendar, calendar, calendar_name
from curvecore.instruments.convention import Convention

USD = "USD"
# The kinds of deal that are in two currencies.
FX_KINDS = ("fx_forward", "fx_swap", "xccy")


@dataclass(frozen=True, kw_only=True)
class Pair(Convention):
    """The convention of a curve that discounts `currency` under USD collateral.

    `calendar` is the joint one, and `home_calendar` the other currency's alone. `end_of_month` is the rule of
    FX tenors. The frequencies, the payment lag and `resets` are those of the basis swaps, whose other leg is
    usually on `basis_index`; that is blank where we know of none. No spot has been outside `spot_range`.
    """

    home_calendar: str
    pip: float
    spot_range: tuple[float, float]
    basis_index: str
    resets: bool = True

    @property
    def base(self) -> str:
        return self.name[:3]

    @property
    def counter(self) -> str:
        """The currency in which the rate is quoted."""
        return self.name[3:6]

    @property
    def power(self) -> int:
        """The quoted rate to this power is dollars for one unit of `currency`."""
        return -1 if self.base == USD else 1

    @property
    def per_price(self) -> float:
        """The engine holds spot and points so that its basis point is a pip: as prices times this."""
        return BP / self.pip

    @cached_property
    def home_days(self) -> Calendar:
        return calendar(self.home_calendar, self.holidays)

    def spot(self, today: float) -> float:
        """A dollar holiday counts as one of the days, but spot cannot fall on one."""
        return int(self.business_days.following(self.home_days.advance(int(today), self.spot_lag)))

    def tomorrow(self, today: float) -> int:
        return int(self.business_days.advance(int(today), 1))

    def in_dollars(self, quoted: Array) -> Array:
        """Dollars for one unit of `currency`, from the rate as it is quoted; or the reverse."""
        return quoted**self.power

    def terms(self) -> str:
        basis = (
            f"basis swaps {self.float_frequency}M, {'resetting' if self.resets else 'constant notional'}, "
            f"spread on {self.basis_index}, pays T+{self.payment_lag}"
            if self.basis_index
            else "basis swaps need the option frequency"
        )
        return f"{self.calendar}; spot T+{self.spot_lag}; pip {self.pip:g}; {basis}"


def _pair(
    name: str,
    home: str,
    day_count: str,
    spot_range: tuple[float, float],
    basis_index: str,
    *,
    pip: float = 0.0001,
    spot_lag: int = 2,
) -> Pair:
    return Pair(
        name=name,
        style="fx",
        summary=f"FX swaps{' and cross-currency basis swaps' * bool(basis_index)} on {name}",
        currency=name.replace(USD, ""),
        index=name,
        calendar=calendar_name(f"{home}+USNY"),
        home_calendar=home,
        spot_lag=spot_lag,
        payment_lag=2,
        fixing_lag=2,
        fixed_frequency=3,
        float_frequency=3,
        fixed_day_count=day_count,
        float_day_count=day_count,
        end_of_month=True,
        pip=pip,
        spot_range=spot_range,
        basis_index=basis_index,
    )


PAIRS = {
    pair.name: pair
    for pair in (
        _pair("EURUSD", "TARGET", "ACT/360", (0.7, 2.0), "EUR-ESTR"),
        _pair("GBPUSD", "GBLO", "ACT/365F", (0.9, 3.0), "GBP-SONIA"),
        _pair("USDJPY", "JPTO", "ACT/365F", (50, 400), "JPY-TONA", pip=0.01),
        _pair("USDCHF", "CHZU", "ACT/360", (0.5, 2.0), "CHF-SARON"),
        _pair("USDCAD", "CATO", "ACT/365F", (0.85, 2.0), "CAD-CORRA", spot_lag=1),
        _pair("AUDUSD", "AUSY", "ACT/365F", (0.4, 1.2), "AUD-BBSW3M"),
        _pair("NZDUSD", "NZAU+NZWE", "ACT/365F", (0.3, 1.1), "NZD-BKBM3M"),
        _pair("USDSEK", "SEST", "ACT/360", (4, 20), "SEK-STIBOR3M"),
        _pair("USDNOK", "NOOS", "ACT/360", (4, 20), "NOK-NIBOR3M"),
        _pair("USDDKK", "DKCO", "ACT/360", (4, 15), "DKK-CIBOR3M"),
        _pair("USDHKD", "HKHK", "ACT/365F", (5, 12), "HKD-HIBOR3M"),
        _pair("USDZAR", "ZAJO", "ACT/365F", (4, 50), "ZAR-JIBAR3M"),
        _pair("USDSGD", "SGSI", "ACT/365F", (0.95, 2.5), ""),
        _pair("USDPLN", "PLWA", "ACT/365F", (1.5, 8), ""),
        _pair("USDHUF", "HUBU", "ACT/360", (100, 800), "", pip=0.01),
    )
}
