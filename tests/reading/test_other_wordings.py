"""Terms as other systems word them. Each reads as its plain form, or else is warned of or refused."""

from functools import cache

import pytest

from tests.reading.every_term import markets
from tests.sheet import near, ok, reason, table, trade

SOFR, EURIBOR, PAIR = "USD-SOFR", "EUR-EURIBOR6M", "EURUSD"
curves = cache(markets)
SWAP = {"Start": "2026-11-16", "End": "2029-11-16", "Rate": "4%", "Notional": 1e8}
LOAN = SWAP | {"Type": "loan", "Start": "2026-05-18", "Frequency": "3M", "Day count": "ACT/360"}
FLOATING = LOAN | {"Rate": None, "Index": "SOFR", "Spread": "2%"}
BASIS = SWAP | {"Type": "basis", "Rate": None, "Direction": "receive"}
LEGS = SWAP | {"Rate": None, "Pay index": "Euribor 6M", "Receive index": "Euribor 3M + 15bp"}
XCCY = SWAP | {"Type": "xccy", "Rate": "2%", "USD Notional": 1.1e8, "USD Rate": "4%", "Resets": False}
ONCE = SWAP | {"Type": "zero coupon swap"}
STUB = SWAP | {"Start": "2026-09-16"}
FUTURE = {"Type": "future", "Tenor": "Nov-26", "Price": 96.1, "Notional": 5e7}
BOND = {"Type": "bond", "Convention": "UST", "Maturity": "2030-05-15", "Coupon": "4%", "Face": 1e8}


def cells(text):
    return dict(each.split("=") for each in text.split(", ") if each)


def typed(row, text):
    row = row | {name: cell or None for name, cell in cells(text).items()}
    return trade(**{name: cell for name, cell in row.items() if cell is not None})


def warnings(on, rows):
    found = ok("CHECK", curves()[on], rows)
    return " ".join(
        f"{where}: {text}" for level, where, text in found if level == "warning" and "trades" in where
    )


NO_EXCHANGE = ("Principal exchange type", "Principal exch", "Nominal exchange", "Notional exchanged")
ALIKE = [
    *((PAIR, XCCY, f"{header}=None", "Principal exchange=none") for header in NO_EXCHANGE),
    (PAIR, XCCY, "Pay principal exchange=none, Rec principal exchange=none", "Principal exchange=none"),
    (PAIR, XCCY, "Exchange=Final", "Principal exchange=final"),
    (SOFR, ONCE, "Fixed leg compounding method=Straight", "Fixed compounding=annual"),
    (SOFR, FUTURE, "Tenor=Z6, Description=hedge of 1M SOFR loan", "Tenor=SFRZ6"),
    (SOFR, FUTURE, "Tenor=SFRZ6, Rate=N/A", "Tenor=SFRZ6"),
    (SOFR, FLOATING, "Rate=0", "Rate="),
    (EURIBOR, BASIS, "Spread=10bp, Fixed frequency=12M", "Spread=10bp"),
    (PAIR, XCCY, "Float day count=0", "Resets=FALSE"),
    (SOFR, ONCE, "Fixed compounding=Simple interest", "Fixed compounding=simple"),
    *((SOFR, LOAN, f"Side={word}", "Direction=borrow") for word in ("Liability", "Borrowed", "Borrower")),
    (SOFR, LOAN, "Lend/Borrow=Borrow", "Direction=borrow"),
    (SOFR, LOAN, "Type=Term Loan B", "Direction=lend"),
    (SOFR, LOAN, "Rate=SOFR + 2%", "Rate=, Index=SOFR, Spread=2%"),
    (SOFR, BOND, "P/S=S", "Direction=sell"),
    *(
        (SOFR, FUTURE, words, "Tenor=SERX6")
        for words in ("Ticker=SERX6", "Symbol=SR1", "Name=One-Month SOFR")
    ),
    (SOFR, FUTURE, "Type=SOFR1M FUT", "Tenor=SERX6"),
    (EURIBOR, SWAP, "Side=Payeur", "Side=pay"),
    (EURIBOR, SWAP, "Side=Pay vs float", "Side=pay"),
    (EURIBOR, SWAP, "Side=Pay fixed vs 6M", "Side=pay"),
    (EURIBOR, SWAP, "Leg 2 First rate=5%, Leg 1 Type=Fixed", "First fixing=5%"),
    (EURIBOR, SWAP, "1st Fixing=5%", "First fixing=5%"),
    (EURIBOR, STUB, "Initial stub rate=5%", "Stub rate=5%"),
    (EURIBOR, BASIS, "Pay spread=0, Rec spread=15bp", "Spread=15bp"),
    (EURIBOR, BASIS, "Pay spread=15bp, Rec spread=0", "Spread=0, Other spread=15bp"),
    (EURIBOR, LEGS, "Rec day count=30/360", "Rec day count=30/360, Pay day count=ACT/360"),
    (EURIBOR, LEGS, "Day count=30/360", "Rec day count=30/360, Pay day count=30/360"),
]


@pytest.mark.parametrize(("on", "row", "text", "plain"), ALIKE, ids=[each[2] for each in ALIKE])
def test_it_reads_as_its_plain_form(on, row, text, plain):
    near(ok("PV", curves()[on], typed(row, text)), ok("PV", curves()[on], typed(row, plain)), 1e-6)
    assert "not understood" not in warnings(on, typed(row, text))


WARNED = [
    (SOFR, SWAP, "Wobble=None", "Wobble"),
    (SOFR, ONCE, "Compounding=Daily", "the fixed rate compounds yearly"),
    *((SOFR, ONCE, f"Fixed compounding={word}", "write simple") for word in ("None", "0", "FALSE")),
    (EURIBOR, BASIS, "Spread=10bp, Fixed frequency=12M", "no fixed leg"),
    (EURIBOR, SWAP, "Start=2026-05-16, Last fixing=5.1%", "not its running period's fixing"),
    (EURIBOR, SWAP, "Start=2026-10-16, Stub rate=interpolated", "no tenor on one side"),
    (PAIR, XCCY, "USD Notional=, Spot rate=1.15", "struck at the curve's spot"),
    *(
        (SOFR, SWAP, f"{name}={cell}", name)
        for name, cell in cells("Frequency name=Q3, Index ID=EUR003M").items()
    ),
    (PAIR, XCCY, "USD Payment lag=5", "taken for both"),
    (SOFR, LOAN, "Account type=Liability", "taken as lent"),
    (SOFR, SWAP, "Type=Borrowing", "valued as a swap"),
    (SOFR, SWAP, "Borrower=Acme", "taken for a swap"),
    (SOFR, FLOATING, "CSA=26bp", "CSA"),
    (SOFR, FLOATING, "Spread=, Initial margin=200bp", "paid flat"),
    (SOFR, FLOATING, "All-in rate=6.3%", "All-in rate"),
    (SOFR, BOND, "Name=BNP FRN 06/29", "a floater"),
    (SOFR, FUTURE, "Type=1M SOFR future, Tenor=SR3Z6", "not the length of its contract"),
    (EURIBOR, BASIS, "Spread=10bp, Pay frequency=3M, Receive frequency=6M", "the other leg's"),
    (EURIBOR, SWAP, "First fixing=0.00%", "taken for a blank"),
    (EURIBOR, SWAP, "Side=Pay index", "'index'"),
    *(
        (SOFR, SWAP, f"Status={text}", "Status")
        for text in ("Rejected unwind", "Traded out", "Settled early")
    ),
]


@pytest.mark.parametrize(("on", "row", "text", "words"), WARNED, ids=[each[2] for each in WARNED])
def test_it_is_warned_of(on, row, text, words):
    assert words in warnings(on, typed(row, text))


REFUSED = [
    (PAIR, XCCY, "USD Rate schedule=2027-11-16:2%", "the other leg's"),
    (PAIR, XCCY, "USD Notional schedule=2027-11-16:55m", "the other leg's"),
    (EURIBOR, STUB, "Final stub rate=5%", "short_back"),
    (EURIBOR, STUB, "Initial stub rate=5%, Stub=short back", "short_front"),
    (SOFR, ONCE, "Fixed compounding=continuous", "continuous"),
    (SOFR, FLOATING, "Type=Fix to float bond", "turns from fixed"),
    (SOFR, SWAP, "Side=Liability", "only of a loan"),
    (SOFR, SWAP, "Side=Pay EUR", "EUR"),
    (SOFR, SWAP, "Side=Pay fixed vs 3M", "has only"),
]


@pytest.mark.parametrize(("on", "row", "text", "words"), REFUSED, ids=[each[2] for each in REFUSED])
def test_it_is_refused(on, row, text, words):
    assert words in reason("PV", curves()[on], typed(row, text))


@pytest.mark.parametrize(
    "text",
    [
        "Executing Broker=X, FCM=X, SEF=X, LCH Ref=1, Our Ref=1, Murex No=1, MV=1, Mkt Val=1, % of Net Assets=1",
        "% NAV=1, IR01=1, PAI=1, Cost Centre=X, Reviewed by=X, Input By=X, Bank=X, Company=X, Team=X, Analyst=X",
        "COB Date=2026-07-21, Business Date=2026-07-21, Run Date=2026-07-21, Input Date=2026-07-20",
        "Status=Signed off, Comment=hedge of the term loan",
        "Status=Cancelled, Frequency=6M",
    ],
)
def test_ordinary_columns_are_quiet(text):
    assert warnings(SOFR, typed(SWAP, text)) == ""


def test_signed_off_is_live():
    near(
        ok("PV", curves()[SOFR], typed(SWAP, "Status=Signed off")),
        ok("PV", curves()[SOFR], typed(SWAP, "")),
        0,
    )


def test_loans_under_a_heading_of_debts():
    headers, row = typed(LOAN, "")
    assert "taken as lent" in warnings(SOFR, [headers, ["Assets"], row, ["Liabilities"], row])


def test_a_title_gives_a_futures_length_and_size():
    rows = [["One-Month SOFR Futures"], *trade(Contract="X6", Price=96.1, Lots=10)]
    near(ok("PV", curves()[SOFR], rows), ok("PV", curves()[SOFR], typed(FUTURE, "Tenor=SERX6")), 1e-6)


def test_a_listed_bond_that_is_called_floating():
    rows = trade(Name="TF Float 07/31/28", Maturity="2028-07-31", Coupon="4.4%", Convention="UST", Price=100)
    assert "give a spread" in reason("BONDS", curves()[SOFR], rows)
    assert table("BONDS", curves()[SOFR], [rows[0], ["T 4.4 07/31/28", *rows[1][1:]]])["Clean"] == [100]


def test_a_last_fixing_that_agrees_is_quiet():
    row = typed(SWAP, "Start=2026-05-16, Spread=20bp")
    flows = table("CASHFLOWS", curves()[EURIBOR], row)
    coupon = flows["Rate"][flows["Leg"].index("float")]
    for figure in (f"{coupon:.4%}", f"{coupon - 0.002:.6f}"):
        assert warnings(EURIBOR, typed(SWAP, f"Start=2026-05-16, Spread=20bp, Last fixing={figure}")) == ""


@pytest.mark.parametrize(
    "title", ["SOFR curve 1M to 30Y", "USD SOFR 1M-30Y", "Futures P&L 1M", "30-day average SOFR"]
)
def test_a_tenor_in_a_title_is_no_contracts_length(title):
    rows = trade(Type="future", Tenor="Z6", Price=96.1)
    titled, plain = (
        table("NODES", ok("BUILD", each, None, SOFR, "2026-07-21")) for each in ([[title], *rows], rows)
    )
    assert titled["End"] == plain["End"]


def test_a_payer_under_a_heading_of_loans_is_a_swap():
    headers, row = typed(SWAP, "Direction=Pay fixed")
    assert table("READ", ok("BOOK", [headers, ["Loans"], row]))["Type"] == ["swap"]
    assert "valued as a swap" in warnings(SOFR, [headers, ["Loans"], row])
    assert table("READ", ok("BOOK", [headers, ["Loans"], [*row[:-1], "borrow"]]))["Type"] == ["loan"]


def test_two_legs_side_by_side_are_one_swap():
    headers, row = typed(SWAP, "")
    rows = [[*headers, None, "End", "Notional", "Index"], [*row, None, SWAP["End"], 1e8, "SOFR"]]
    near(ok("PV", curves()[SOFR], rows), ok("PV", curves()[SOFR], [headers, row]), 0)


def test_a_listed_floater_may_have_its_size():
    row = {"Type": "floater", "Maturity": "2029-09-17", "Spread": "50bp", "Price": 99.8}
    assert ok("BONDS", curves()[EURIBOR], trade(**row, Face="10m")) == ok(
        "BONDS", curves()[EURIBOR], trade(**row)
    )
