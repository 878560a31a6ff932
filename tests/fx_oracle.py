"""A currency pair in QuantLib: its curve, FX forwards and cross-currency swaps."""

from functools import partial

import QuantLib as ql

from tests import fx_samples, oracle

_OTHER, _DOLLAR = ql.EURCurrency(), ql.USDCurrency()
# With the Fed's calendar for fixings too, both sides project a period that ends on Good Friday alike.
SOFR = oracle.MARKETS["USD-SOFR"]._replace(fixing_calendar=None)


def spot_lag(pair):
    return 1 if pair == "USDCAD" else 2


def points_helper(pair, tenor, points, spot, dollars):
    in_weeks, home = tenor.endswith("W"), oracle.MARKETS[fx_samples.SAMPLES[pair].index].calendar
    return ql.FxSwapRateHelper(
        ql.QuoteHandle(points), ql.QuoteHandle(spot), ql.Period(tenor), spot_lag(pair), home,
        ql.Following if in_weeks else ql.ModifiedFollowing, not in_weeks, pair.startswith("USD"), dollars,
        oracle.FED,
    )  # fmt: skip


class PairMarket:
    """`quotes` are in the order of the engine's ladder, each with the size of one of its units."""

    def __init__(self, pair, resets=True):
        self.sample = sample = fx_samples.SAMPLES[pair]
        self.power, self.own = -1 if pair.startswith("USD") else 1, oracle.MARKETS[sample.index]
        self.calendar = ql.JointCalendar(self.own.calendar, oracle.FED)
        self.pair, self.today = pair, ql.Settings.instance().evaluationDate
        self.spot_date = self.calendar.adjust(self.own.calendar.advance(self.today, spot_lag(pair), ql.Days))
        self.dollars, dollar_quotes = SOFR.curve(fx_samples.rates())
        self.other, other_quotes = self.own.curve(fx_samples.rates(pair))
        self.sofr, self.index = SOFR.index(self.dollars, "dollars"), self.own.index(self.other, "other")
        if not self.own.months:
            # QuantLib tells the legs apart by their currencies.
            self.index = ql.OvernightIndex(
                "other", 0, _OTHER, self.own.calendar, self.own.floating, self.other
            )
        self.spot = ql.SimpleQuote(sample.spot)
        self.dollar_spot = ql.QuoteHandle(
            ql.DerivedQuote(ql.QuoteHandle(self.spot), partial(pow, exp=self.power))
        )
        self.quotes = [*((each, 1e-4) for each in (*dollar_quotes, *other_quotes)), (self.spot, sample.pip)]
        helpers = [self._points(*row) for row in self.points(pair)]
        helpers += [self._basis(*row, resets) for row in fx_samples.basis(pair)]
        self.curve = oracle.bootstrap(helpers)

    @staticmethod
    def points(pair):
        """QuantLib strikes ON and TN at spot, and not at their own near rates, so they are left out."""
        return fx_samples.points(pair, fx_samples.POINT_TENORS[3:])

    def _points(self, tenor, pips):
        quote = ql.SimpleQuote(pips * self.sample.pip)
        self.quotes.append((quote, self.sample.pip))
        return points_helper(self.pair, tenor, quote, self.spot, self.dollars)

    def _basis(self, tenor, bp, resets):
        quote = ql.SimpleQuote(bp * 1e-4)
        self.quotes.append((quote, 1e-4))
        terms = (
            ql.QuoteHandle(quote),
            ql.Period(tenor),
            2,
            self.calendar,
            ql.ModifiedFollowing,
            False,
            self.index,
            self.sofr,
            self.dollars,
            False,
            True,
        )
        if resets:
            return ql.MtMCrossCurrencyBasisSwapRateHelper(
                *terms, False, ql.Quarterly, 2, ql.Quarterly, 2, self.calendar
            )
        return ql.ConstNotionalCrossCurrencyBasisSwapRateHelper(*terms, ql.Quarterly, 2)

    def dollars_per_unit(self, day):
        """For value on that day."""
        carry = [self.curve.discount(each) / self.dollars.discount(each) for each in (day, self.spot_date)]
        return self.dollar_spot.value() * carry[0] / carry[1]

    def forward_value(self, day, base_amount, rate):
        other, dollars = (base_amount, -rate * base_amount)[:: self.power]
        return other * self.dollars_per_unit(self.today) * self.curve.discount(
            day
        ) + dollars * self.dollars.discount(day)

    def schedule(self, start, end):
        roll = ql.ModifiedFollowing
        return ql.Schedule(
            start, end, ql.Period("3M"), self.calendar, roll, roll, ql.DateGeneration.Backward, False
        )

    def swap(self, start, end, notional, spread, dollar_notional=None, dollar_spread=0.0):
        """It receives the other currency's leg. With no dollar notional, it resets."""
        dates = self.schedule(start, end)
        other, dollars = (
            (_OTHER, dates, self.index, spread, 1.0),
            (_DOLLAR, dates, self.sofr, dollar_spread, 1.0),
        )
        curves = (_DOLLAR, self.dollars, _OTHER, self.curve, self.dollar_spot, False, self.today, self.today)
        if dollar_notional:
            swap = ql.ConstNotionalCrossCurrencyBasisSwap(
                dollar_notional, *dollars, notional, *other, 2, 2, telescopicValueDates=True
            )
            swap.setPricingEngine(ql.DiscountingConstNotionalCrossCurrencySwapEngine(*curves, self.spot_date))
            return swap
        swap = ql.MtMCrossCurrencyBasisSwap(
            ql.MtMCrossCurrencyBasisSwap.ReceiveFxBaseCurrency,
            notional,
            *other,
            notional,
            *dollars,
            False,
            2,
            self.calendar,
            2,
            2,
            telescopicValueDates=True,
        )
        swap.setPricingEngine(ql.DiscountingMtMCrossCurrencyBasisSwapEngine(*curves, self.spot_date))
        return swap
