"""Trades with terms of their own, the same markets in QuantLib, and what must hold for any trade."""

import datetime as dt
from dataclasses import replace

import numpy as np
import QuantLib as ql

from addin.functions.convert import market_of
from curvecore.pricing.portfolio import Portfolio
from curvecore.reports.cashflows import cashflows
from curvecore.reports.prices import blotter_of
from curvecore.risk.attribution import carry_and_roll, explain
from curvecore.risk.exact import dv01, exact_deltas
from curvecore.risk.ladders import Ladder
from curvecore.risk.moves import rolled
from tests import oracle
from tests.samples import quotes
from tests.sheet import near, ok

CENT = 0.01
TENORS = ["1Y", "2Y", "3Y", "5Y", "10Y"]


def book_of(curve, *trades):
    """Each trade is a row of a blotter, by header. Schedules are lists with a value for each period."""
    headers = list(dict.fromkeys(name for each in trades for name in each))

    def cell(value):
        return "; ".join(map(repr, map(float, value))) if isinstance(value, list | np.ndarray) else value

    return blotter_of([headers, *([cell(each.get(name)) for name in headers] for each in trades)]).on(
        market_of(curve)
    )


def priced(curve, *trades):
    return Portfolio(book_of(curve, *trades), market_of(curve))


def flows(curve, trade, leg):
    """One leg's lines of the cash flow report, by column."""
    headers, *rows = cashflows(market_of(curve), book_of(curve, trade)).rows()
    return {name: [row[i] for row in rows if row[1] == leg] for i, name in enumerate(headers)}


def day(text):
    return ql.DateParser.parseISO(text)


def swap(start, end, **terms):
    return {"Start": start, "End": end, "Rate": "3%", "Notional": 1e8} | {
        name.replace("_", " ").capitalize(): cell for name, cell in terms.items()
    }


class Rate:
    """One index with made-up fixings and a curve, in both libraries. Call `oracle.value_on` first."""

    def __init__(self, name, level=0.0, options="", *, more_fixings=(), fixed_until=None):
        self.market, today = oracle.MARKETS[name], ql.Settings.instance().evaluationDate
        index = self.market.index(name=name)
        days = index.fixingCalendar().businessDayList(today - 900, fixed_until or today - 1)
        rates = [0.036 + level + (each.serialNumber() * 37 % 101) * 4e-5 for each in days]
        index.addFixings(days, rates, True)
        own = [[each.to_date(), name, rate] for each, rate in zip(days, rates, strict=True)]
        fixings = ok("DATA", [["Date", "Index", "Rate"], *own, *more_fixings])
        options = f"fixings={fixings}; {options}"
        self.curve = ok("BUILD", quotes(TENORS, level), "raw", name, today.to_date(), options)
        self.theirs = their_curve(self.curve)
        self.index = self.market.index(self.theirs, name)

    def schedule(self, start, end, months=None, rule=ql.DateGeneration.Backward):
        return self.market.schedule(day(start), day(end), months or self.market.months, rule)

    def fixed(self, start, end, rate=0.03):
        market = self.market
        schedule = self.schedule(start, end, market.fixed_months)
        return ql.FixedRateLeg(
            schedule, market.fixed, [1e8], [rate], paymentCalendar=market.calendar, paymentLag=market.lag
        )

    def floating(self, start, end, months=None, spread=0.0, day_count=None, **terms):
        market = self.market
        leg = ([1e8], self.schedule(start, end, months), self.index, day_count or market.floating)
        if market.months:
            return ql.IborLeg(*leg, spreads=[spread], **terms)
        lag = {"paymentCalendar": market.calendar, "paymentLag": market.lag}
        return ql.OvernightLeg(*leg, spreads=[spread], **lag | terms)

    def value(self, received, paid=()):
        return sum(
            sign * each.amount() * self.theirs.discount(each.date())
            for sign, leg in ((1, received), (-1, paid))
            for each in leg
            if not each.hasOccurred()
        )


def their_curve(curve):
    today = ql.Settings.instance().evaluationDate.to_date()
    days = [today + dt.timedelta(i) for i in range(3700)]
    factors = ok("DF", curve, [days])[0]
    return ql.YieldTermStructureHandle(ql.DiscountCurve(list(map(oracle.date, days)), factors, oracle.ACT365))


def accrued(received, paid=()):
    return sum(
        sign * ql.CashFlows.accruedAmount(leg, False) for sign, leg in ((1, received), (-1, paid)) if leg
    )


def check_reports(curve, *trades, is_free_at_par=True):
    """Risk, cash flows, par, a roll and an explanation all agree with the value."""
    market, book = market_of(curve), book_of(curve, *trades)
    portfolio, size = (
        Portfolio(book, market),
        np.abs(book.notional * Portfolio(book, market).fx_rates[0]).max(),
    )
    bumped = Ladder(market, "central", 0.01).deltas(portfolio, by_deal=True)
    near(exact_deltas(portfolio, market, by_deal=True), bumped, 1e-11 * size)
    near(exact_deltas(portfolio, market), bumped.sum(axis=1), 1e-10 * size)
    near(dv01(portfolio, market), market.outright @ bumped, 1e-10 * size)

    def lines(on):
        headers, *rows = cashflows(on, book).rows()
        return [dict(zip(headers, row, strict=True)) for row in rows]

    now = lines(market)
    near([sum(each["PV"] for each in now if each["Id"] == name) for name in book.ids], portfolio.values, 1e-4)

    is_live = ~np.isnan(portfolio.par)
    for rate in (portfolio.par, np.full(len(book), np.nan)) * is_free_at_par:
        at_par = replace(book, rate=rate, rate_steps=None)
        near(Portfolio(at_par, market).values[is_live], 0, 1e-11 * size)

    # If forwards are realised, no amount changes.
    later = market.today + 130
    left = [each["Amount"] for each in now if each["Pay"] > later]
    near(
        [each["Amount"] for each in lines(rolled(market, later, "forwards"))], left, 1e-9 * np.abs(left).max()
    )

    explained = explain(book, market, rolled(market, later, "same"))
    near(explained.unexplained, 0, 1e-8 * size)
    near(explained.total, np.sum(carry_and_roll(book, market, later)), 1e-11 * size)
