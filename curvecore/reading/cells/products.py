"""What a phrase such as 'Payer Swap', 'IborDeposit' or 'Cancelled EUR trades' says about a deal."""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from curvecore.basics.errors import CurveError, unknown
from curvecore.instruments.pairs import FX_KINDS
from curvecore.reading.cells import indices
from curvecore.reading.cells.currencies import CODES
from curvecore.reading.cells.indices import IndexName
from curvecore.reading.cells.states import DEAD_WORDS, LIVE_WORDS, is_alive
from curvecore.reading.cells.values import Plain, read_text, shown
from curvecore.reading.cells.words import Lexicon

KINDS = ("swap", "basis", "deposit", "fra", "future", "bill", "bond", "cashflow")
POINTS = ("zero", "discount", "forward")
NOT_PLAIN_BONDS = ("linked to inflation", "a floating-rate note")
FIXED, FLOAT = "fixed", "float"
# No quote can be one of these. A trade can, if its row gives the terms.
CHANGING, ZERO_COUPON = "a trade whose notional or rate changes", "a zero-coupon swap"
TWO_CURRENCIES = "in two currencies"

# Each entry is a word with its other spellings.
_PRICED = """
    swap irs interestrateswap swp sw irswap, basis tenorbasis floatfloat floatingfloating,
    deposit depo dep mm moneymarket, fra forwardrateagreement, future fut stir, bill tbill,
    bond note gilt tnote tbond bund, cashflow payment fee, zerocoupon zc,
    zero, discount df discountfactor, forward fwd"""
_SIDES = """
    pay p payer paid paying payeur borrow borrowing outflow out, receive r rec rcv recv receiver received
    receiving receveur rcvr lend lending inflow, buy b long bought buyer purchase, sell s short sold seller
    sale, fixed fix fxd, float floating flt variable"""
_UNPRICED = {
    "an option": """swaption option opt cap floor capfloor caplet floorlet collar straddle strangle callable
        cancellable cancelable puttable putable extendible extendable bermudan""",
    "linked to inflation": """inflation infl tips tii linker linked indexed cpi rpi hicp zciis zcis yoy ilb
        oatei oati btpei btpi dbri obli ukti jgbi spgbei""",
    "not deliverable": "ndf nds nondeliverable",
    TWO_CURRENCIES: "xccy ccs ccirs cirs crosscurrency crossccy currencyswap fx",
    CHANGING: """amortising amortizing amortiser amortizer amort amortised
        amortized accreting accreter rollercoaster sinking stepup stepped""",
    "a floating-rate note": "frn floater floatingratenote ccteu",
    "another kind of product": """cds credit equity commodity trs totalreturn cms rangeaccrual tarn snowball
        quanto assetswap asw repo convertible perpetual mbs variance exotic structured""",
}
_WHY_UNPRICED = {word: why for why, words in _UNPRICED.items() for word in words.split()}
# Words that leave a trade as it is, or that only say that a list follows.
_FILLER = """vanilla plain standard std regular generic linear interest rate ir ird derivative otc cleared
bilateral listed spot starting start imm mac par leg vs versus v to for and of the our we us trade deal
position portfolio book blotter list quote market based hedge outright term overnight on indexed index
compound compounded single government govt treasury ust sovereign conventional nominal corporate coupon bullet
fixing helper curve instrument contract strip quarterly monthly serial meeting dated m y w d end cash house
client customer internal external firm novation novated amendment trading banking inventory holding
currency"""
_IDLE = frozenset(_FILLER.split()) | LIVE_WORDS
_LEXICON = Lexicon(
    f"{_PRICED}, {_SIDES}, {indices.SPELLINGS}, ois overnightindexswap overnightindexedswap, "
    "eur euro, gbp sterling, jpy yen, treasury treasuries, single singlecurrency, m mo month, y yr year, "
    "average avg averaged",
    [*_WHY_UNPRICED, *_IDLE, *DEAD_WORDS, *indices.FAMILIES, *(code.lower() for code in CODES)],
)
_OPPOSITE = {"pay": "receive", "receive": "pay", "buy": "sell", "sell": "buy", "": ""}
_BETWEEN_LEGS = ("vs", "versus", "v", "to", "for", "and", "rate", "leg")
_GOVERNMENT = ("treasury", "ust", "government", "govt", "sovereign", "corporate", "conventional")


class Product(NamedTuple):
    """Each field is blank where the phrase is silent. `direction` is that of the fixed leg.

    `leg` is set where the phrase names one leg alone. `unpriced` says why we cannot value the product.
    """

    kind: str = ""
    direction: str = ""
    floating: IndexName | None = None
    currency: str = ""
    leg: str = ""
    points: str = ""
    is_dead: bool = False
    unpriced: str = ""
    unknown: tuple[str, ...] = ()

    @property
    def says_anything(self) -> bool:
        return any(self._replace(unknown=()))


def opposite(direction: str) -> str:
    return _OPPOSITE[direction]


def _direction(words: list[str]) -> str:
    """'Pay float' receives fixed, and so does 'Pay SOFR, receive fixed'."""
    found = set()
    sides = [i for i, word in enumerate(words) if word in _OPPOSITE]
    legs = [FLOAT if word in indices.FAMILIES and word != "ois" else word for word in words]
    # Where a leg comes first, as in 'Float payer', each side belongs to the word before it.
    leg_leads = bool(sides) and (FIXED in words[: sides[0]] or FLOAT in words[: sides[0]])
    for i in sides:
        near = legs[i - 1 :: -1][:i] if leg_leads else legs[i + 1 :]
        leg = next((word for word in near if word in (FIXED, FLOAT, *_OPPOSITE)), "")
        is_pair = leg_leads and FIXED in words and FLOAT in words and len(sides) == 1
        flips = leg == FLOAT and not is_pair and words[i] in ("pay", "receive")
        # In 'Pay SOFR swap' the index may only name the market.
        if flips and FLOAT not in words and FIXED not in words and len(sides) == 1:
            return "?"
        found.add(opposite(words[i]) if flips else words[i])
    return found.pop() if len(found) == 1 else "?" if found else ""


def _has_two(leg: str, words: list[str]) -> bool:
    """As in 'Fixed-Fixed' and 'floating vs floating'."""
    return (leg, leg) in pairwise(word for word in words if word not in _BETWEEN_LEGS)


def _kind(words: list[str]) -> tuple[str, str]:
    """The kind, and the reason if the words name something that only sounds like one of ours."""
    if _has_two(FIXED, words):
        return "", "a swap of two fixed legs"
    kinds = {word for word in words if word in KINDS} | ({"basis"} if _has_two(FLOAT, words) else set())
    if "zerocoupon" in words or {"zero", "swap"} <= set(words):
        is_swap = "swap" in kinds or "ois" in words
        return ("", ZERO_COUPON) if is_swap else ("bill" if "bill" in kinds else "cashflow", "")
    if "future" in kinds and ({"bond", "swap"} & kinds or set(_GOVERNMENT) & set(words)):
        return "", "a future on a bond or a swap"
    if "bond" in kinds and FLOAT in words:
        return "", "a floating-rate note"
    if kinds == {"basis", "swap"}:
        return "basis", ""
    if kinds:
        return (kinds.pop(), "") if len(kinds) == 1 else ("?", "")
    if "cash" in words and {"pay", "receive"} & set(words):
        return "cashflow", ""
    if "cash" in words or "fixing" in words:
        return "deposit", ""
    if "ois" in words or {FIXED, FLOAT} <= set(words) or "vanilla" in words:
        return "swap", ""
    return "bond" if set(_GOVERNMENT) & set(words) else "", ""


def _gravest(reasons: list[str | None]) -> str:
    """One that other columns can answer must not hide one that they cannot."""
    given = list(dict.fromkeys(filter(None, reasons)))
    given.sort(key=lambda each: each == TWO_CURRENCIES)
    return next((each for each in given if each not in (CHANGING, ZERO_COUPON)), " and ".join(given))


@lru_cache(maxsize=4096)
def parse_product(text: str) -> Product:
    words = _LEXICON.split(
        re.sub(r"(?i)\bbtp.?italia\b", "btpi", re.sub(r"(?i)\bzcs\b", "zc swap", text)).replace("'s", "")
    )
    (kind, unpriced), direction = _kind(words), _direction(words)
    # An 'overnight indexed' swap is no linker.
    reasons = [_WHY_UNPRICED.get(word) for word in words if word != "indexed" or "overnight" not in words]
    index, rest = indices.index_among(words)
    currencies = {word.upper() for word in words if word.upper() in CODES}
    legs = [word for word in dict.fromkeys(words) if word in (FIXED, FLOAT)]
    strange = [
        word
        for word in rest
        if not (_LEXICON.word(word) or word == "%" or word[0].isdigit()) or word in indices.FAMILIES
    ]
    if "?" in (kind, direction):
        strange.append(text)
    if index and index.family == indices.ANY_TERM:
        # IborSwap is a class of swaps in some systems, whatever their rate.
        index = None
    if index is None and (versus := re.search(r"(?i)\bvs?\.? ?([136])[ms]\b", text)):
        index = IndexName(indices.ANY_TERM, months=int(versus[1]))
    return Product(
        kind=kind.strip("?"),
        direction=direction.strip("?"),
        floating=index,
        currency=min(currencies) if len(currencies) == 1 else "",
        leg=legs[0] if len(legs) == 1 and not direction else "",
        points="" if kind else next((word for word in words if word in POINTS), ""),
        is_dead=bool(DEAD_WORDS.intersection(words)),
        unpriced=_gravest([*reasons, unpriced, TWO_CURRENCIES if len(currencies) > 1 else ""]),
        unknown=tuple(strange),
    )


def parse_heading(text: str) -> Product:
    """In a heading, Long and Short may be maturities, and a lone letter is part of a name such as 2s10s."""
    product = parse_product(text)
    if re.search(r"(?i)(?<![a-z])(long|short|[bsrp]|out)(?![a-z])", text):
        return product._replace(direction="", unknown=(*product.unknown, text))
    if product.is_dead and is_alive(text) is None:
        return product._replace(unknown=(*product.unknown, text))
    return product


def is_no_plain_bond(name: Plain) -> bool:
    """Whether a security's name is that of a linker or a floater. Letters inside a CUSIP say nothing."""
    is_code = type(name) is not str or re.fullmatch(r"[0-9A-Z]{9}|[0-9A-Z]{12}", name)
    return not is_code and parse_product(str(name)).unpriced in NOT_PLAIN_BONDS


def unpriced(cell: Plain, product: Product) -> CurveError:
    if product.unpriced == CHANGING:
        return CurveError(
            f"'{shown(cell)}' is {CHANGING}; it needs a Notional schedule, Rate schedule or Amortisation"
        )
    if product.unpriced == ZERO_COUPON:
        return CurveError(f"'{shown(cell)}' is {ZERO_COUPON}, which only a blotter's Type column can give")
    if product.unpriced == TWO_CURRENCIES:
        return CurveError(
            f"'{shown(cell)}' is {TWO_CURRENCIES}; a quote needs its pair, such as EURUSD, as the "
            "convention, "
            "and a trade the Type fx_forward, fx_swap or xccy"
        )
    return CurveError(f"'{shown(cell)}' is {product.unpriced}, which curvecore cannot price")


def unknown_type(cell: Plain) -> CurveError:
    return unknown("type", shown(cell), (*KINDS, "zero_coupon_swap", *FX_KINDS))


def read_product(cell: Plain) -> Product:
    """A product that we price, all of whose words are known."""
    product = parse_product(read_text(cell, "a type such as swap"))
    if product.unpriced:
        raise unpriced(cell, product)
    if product.unknown:
        raise unknown_type(cell)
    return product


def read_direction(cell: Plain) -> str:
    """Pay or receive fixed, or buy or sell."""
    product = parse_product(read_text(cell, "pay or receive"))
    if product.unpriced:
        raise unpriced(cell, product)
    if product.unknown or not product.direction:
        raise unknown("direction", shown(cell), ("pay", "receive", "buy", "sell"))
    return product.direction
