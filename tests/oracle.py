"""The same markets in QuantLib. The terms here are written out apart from the engine's table."""

import datetime as dt
from typing import NamedTuple

import holidays
import QuantLib as ql

ACT360, ACT365 = ql.Actual360(), ql.Actual365Fixed()
FED, TARGET, LONDON = ql.UnitedStates(ql.UnitedStates.FederalReserve), ql.TARGET(), ql.UnitedKingdom()


def sydney():
    """New South Wales has made Anzac Day a Monday holiday in 2026 and 2027; QuantLib has not."""
    mondays = closed_on("Sydney 2026", [dt.date(2026, 4, 27), dt.date(2027, 4, 26)])
    return ql.JointCalendar(ql.Australia(), mondays)


def closed_on(name, days):
    calendar = ql.BespokeCalendar(name)
    calendar.addWeekend(ql.Saturday)
    calendar.addWeekend(ql.Sunday)
    for day in days:
        calendar.addHoliday(ql.Date(day.day, day.month, day.year))
    return calendar


def with_christmas_eves(calendar, since):
    eves = (dt.date(year, 12, 24) for year in range(since, 2101))
    return ql.JointCalendar(calendar, closed_on(f"Christmas Eves from {since}", eves))


def listed(country, *categories):
    """For holidays that are decreed or lunar, of which QuantLib has few or none beyond this year.

    These days are the engine's own source, so tests/dates/test_calendars.py compares them with QuantLib's.
    """
    days = holidays.country_holidays(country, categories=categories or None, years=range(2020, 2101))
    return closed_on(country, days)


class Market(NamedTuple):
    calendar: ql.Calendar
    spot: int
    lag: int
    fixed: ql.DayCounter
    floating: ql.DayCounter
    months: int = 0  # of the term rate; zero for an overnight rate
    fixed_months: int = 12
    end_of_month: bool = False
    fixing_calendar: ql.Calendar | None = None
    fixing_days: int | None = None  # of a term rate, where they are not the spot lag
    is_libor: bool = False

    def index(self, curve=None, name="rate"):
        handle, calendar = curve or ql.YieldTermStructureHandle(), self.fixing_calendar or self.calendar
        if not self.months:
            return ql.OvernightIndex(name, 0, ql.USDCurrency(), calendar, self.floating, handle)
        tenor = ql.Period(self.months, ql.Months)
        if self.is_libor:
            return ql.USDLibor(tenor, handle)
        return ql.IborIndex(
            name,
            tenor,
            self.spot if self.fixing_days is None else self.fixing_days,
            ql.EURCurrency(),
            calendar,
            ql.ModifiedFollowing,
            False,
            self.floating,
            handle,
        )

    def spot_date(self):
        if self.is_libor:
            return self.calendar.adjust(
                LONDON.advance(LONDON.adjust(ql.Settings.instance().evaluationDate), 2, ql.Days)
            )
        return self.calendar.advance(
            self.calendar.adjust(ql.Settings.instance().evaluationDate), self.spot, ql.Days
        )

    def schedule(self, start, end, months, rule=ql.DateGeneration.Backward, end_of_month=None):
        rolls = self.end_of_month if end_of_month is None else end_of_month
        roll = ql.ModifiedFollowing
        return ql.Schedule(start, end, ql.Period(months, ql.Months), self.calendar, roll, roll, rule, rolls)

    def swap(self, start, end, rate, curve, discount=None, spread=0.0, notional=1e8, **schedule):
        """A receiver. The coupons of a term rate use the forward over their accrual period."""
        fixed, index = self.schedule(start, end, self.fixed_months, **schedule), self.index(curve)
        if self.months:
            floating = self.schedule(start, end, self.months, **schedule)
            swap = ql.VanillaSwap(
                ql.Swap.Receiver, notional, fixed, rate, self.fixed, floating, index, spread, self.floating
            )
        else:
            swap = ql.OvernightIndexedSwap(
                ql.Swap.Receiver,
                notional,
                fixed,
                rate,
                self.fixed,
                index,
                spread,
                self.lag,
                ql.Following,
                self.calendar,
            )
        swap.setPricingEngine(ql.DiscountingSwapEngine(discount or curve))
        return swap

    def helper(self, tenor, quote, discount=None):
        quote, tenor, discount = (
            ql.QuoteHandle(quote),
            ql.Period(tenor),
            discount or ql.YieldTermStructureHandle(),
        )
        if self.months:
            frequency = 12 // self.fixed_months
            terms = self.calendar, frequency, ql.ModifiedFollowing, self.fixed, self.index()
            if self.is_libor or self.fixing_days is not None:
                # QuantLib would take the spot date from the index.
                start = self.spot_date()
                return ql.SwapRateHelper.forDates(
                    quote, start, start + tenor, *terms, ql.QuoteHandle(), discount
                )
            return ql.SwapRateHelper(quote, tenor, *terms, ql.QuoteHandle(), ql.Period(0, ql.Days), discount)
        # Explicit dates, because QuantLib would count spot and the tenor on the fixing calendar.
        start = self.spot_date()
        rolls = (
            self.end_of_month and self.calendar.isEndOfMonth(start) and tenor.units() in (ql.Months, ql.Years)
        )
        end = ql.Date.endOfMonth(start + tenor) if rolls else start + tenor
        return ql.OISRateHelper.forDates(
            start, end, quote, self.index(), discount, True, self.lag, ql.Following, 12 // self.fixed_months,
            self.calendar, endOfMonth=rolls, fixedCalendar=self.calendar, overnightCalendar=self.calendar,
        )  # fmt: skip

    def curve(self, rows, discount=None):
        """The log-linear curve, and the quotes that move it."""
        quotes = [ql.SimpleQuote(rate) for _, rate in rows]
        return bootstrap(
            [self.helper(tenor, quote, discount) for (tenor, _), quote in zip(rows, quotes, strict=True)]
        ), quotes


EUROBOND, BOND_BASIS = ql.Thirty360(ql.Thirty360.European), ql.Thirty360(ql.Thirty360.BondBasis)
NEW_ZEALAND = ql.JointCalendar(ql.NewZealand(ql.NewZealand.Auckland), ql.NewZealand(ql.NewZealand.Wellington))
WARSAW, BUDAPEST = with_christmas_eves(ql.Poland(), 2025), with_christmas_eves(listed("HU"), 2020)
MARKETS = {
    "USD-SOFR": Market(FED, 2, 2, ACT360, ACT360, fixing_calendar=ql.UnitedStates(ql.UnitedStates.SOFR)),
    "USD-FEDFUNDS": Market(FED, 2, 2, ACT360, ACT360),
    "EUR-ESTR": Market(TARGET, 2, 1, ACT360, ACT360),
    "EUR-EONIA": Market(TARGET, 2, 1, ACT360, ACT360),
    "GBP-SONIA": Market(LONDON, 0, 0, ACT365, ACT365, end_of_month=True),
    "JPY-TONA": Market(ql.Japan(), 2, 2, ACT365, ACT365),
    "CHF-SARON": Market(ql.Switzerland(), 2, 2, ACT360, ACT360),
    "CAD-CORRA": Market(ql.Canada(), 1, 1, ACT365, ACT365),
    "AUD-AONIA": Market(sydney(), 1, 2, ACT365, ACT365),
    "EUR-EURIBOR3M": Market(TARGET, 2, 0, BOND_BASIS, ACT360, 3),
    "EUR-EURIBOR6M": Market(TARGET, 2, 0, BOND_BASIS, ACT360, 6),
    "ZAR-JIBAR3M": Market(ql.SouthAfrica(), 0, 0, ACT365, ACT365, 3, 3),
    "AUD-BBSW3M": Market(sydney(), 1, 0, ACT365, ACT365, 3, 3, fixing_days=0),
    "AUD-BBSW6M": Market(sydney(), 1, 0, ACT365, ACT365, 6, 6, fixing_days=0),
    "NZD-BKBM3M": Market(NEW_ZEALAND, 2, 0, ACT365, ACT365, 3, 6, fixing_days=0),
    "SEK-STIBOR3M": Market(ql.Sweden(), 2, 0, BOND_BASIS, ACT360, 3),
    **{
        f"{rate}{months}M": Market(calendar, 2, 0, fixed, floating, months)
        for rate, calendar, fixed, floating in (
            ("NOK-NIBOR", ql.Norway(), BOND_BASIS, ACT360),
            ("DKK-CIBOR", ql.Denmark(), BOND_BASIS, ACT360),
            ("PLN-WIBOR", WARSAW, ql.ActualActual(ql.ActualActual.ISDA), ACT365),
            ("CZK-PRIBOR", ql.CzechRepublic(), ACT360, ACT360),
            ("HUF-BUBOR", BUDAPEST, ACT365, ACT360),
        )
        for months in (6, 3)
    },
    "SGD-SORA": Market(listed("SG"), 2, 2, ACT365, ACT365, fixed_months=6),
    "HKD-HIBOR3M": Market(listed("HK", "public", "optional"), 0, 0, ACT365, ACT365, 3, 3),
    "KRW-CD3M": Market(listed("KR", "public", "bank"), 1, 0, ACT365, ACT365, 3, 3),
    "ZAR-ZARONIA": Market(ql.SouthAfrica(), 0, 2, ACT365, ACT365),
    "USD-LIBOR3M": Market(ql.JointCalendar(LONDON, FED), 2, 0, BOND_BASIS, ACT360, 3, 6, is_libor=True),
}


def bootstrap(helpers):
    today = ql.Settings.instance().evaluationDate
    curve = ql.PiecewiseLogLinearDiscount(today, helpers, ACT365, ql.IterativeBootstrap(1e-14))
    curve.enableExtrapolation()
    return ql.YieldTermStructureHandle(curve)


def value_on(day):
    ql.IndexManager.instance().clearHistories()
    ql.Settings.instance().evaluationDate = date(day)


def date(day):
    return ql.Date(day.day, day.month, day.year)


def random_day(random, calendar=None, first=dt.date(2025, 1, 1), days=1400):
    day = first + dt.timedelta(int(random.integers(days)))
    return calendar.adjust(date(day)).to_date() if calendar else day


def central_ladder(instrument, quotes):
    deltas = []
    for quote in quotes:
        rate, values = quote.value(), []
        for move in (1e-4, -1e-4):
            quote.setValue(rate + move)
            values.append(instrument.NPV())
        quote.setValue(rate)
        deltas.append((values[0] - values[1]) / 2)
    return deltas


def fix_history(market, since, name="rate"):
    """Give QuantLib made-up fixings up to yesterday, and return them as rows."""
    index, today = market.index(name=name), ql.Settings.instance().evaluationDate
    days = index.fixingCalendar().businessDayList(date(since), today - 1)
    rates = [0.036 + (day.serialNumber() * 37 % 101) * 4e-5 for day in days]
    index.addFixings(days, rates)
    return [[day.to_date(), rate] for day, rate in zip(days, rates, strict=True)]
