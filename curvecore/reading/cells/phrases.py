"""What a phrase such as 'Payer Swap', 'IborDeposit' or 'Cancelled EUR trades' says about a deal."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from curvecore.basics.errors import CurveError, unknown
from curvecore.basics.rules import Rule
from curvecore.products import PRODUCTS
from curvecore.products.terms import Term
from curvecore.reading.cells import indices
from curvecore.reading.cells.currencies import CODES
from curvecore.reading.cells.indices import IndexName
from curvecore.reading.cells.states import DEAD_WORDS, LIVE_WORDS, is_alive
from curvecore.reading.cells.values import Plain, read_text, shown
from curvecore.reading.cells.words import Lexicon

POINTS = ("zero", "discount", "forward")
NOT_PLAIN_BONDS = ("linked to inflation",)
FIXED, FLOAT = "fixed", "float"
CHANGING, TWO_CURRENCIES = "a trade whose notional or rate changes", "in two currencies"

_IN_ONE_CURRENCY = {name: each for name, each in PRODUCTS.items() if not each.in_two_currencies}
# Each entry is a word with its other spellings.
_PRICED = ", ".join(f"{name} {each.spellings}" for name, each in _IN_ONE_CURRENCY.items())
_OF_CURVES = "zerocoupon zc, zero, discount df discountfactor, forward fwd"
_SIDES = """
    pay p payer paid paying borrow borrowing outflow out, receive r rec rcv recv receiver received
    receiving receveur rcvr lend lending inflow, buy b long bought bot buyer purchase, sell s short sold sld
    seller sale, fixed fix fxd, float floating flt variable"""
_UNPRICED = {
    "an option": """swaption option opt cap floor capfloor caplet floorlet collar straddle strangle callable
        cancellable cancelable puttable putable extendible extendable bermudan""",
    "linked to inflation": """inflation infl tips tii linker linked indexed cpi rpi hicp zciis zcis yoy ilb
        oatei oati btpei btpi dbri obli ukti jgbi spgbei""",
    "not deliverable": "ndf nds nondeliverable",
    TWO_CURRENCIES: "xccy ccs ccirs cirs crosscurrency crossccy currencyswap fx",
    CHANGING: """amortising amortizing amortiser amortizer amort amortised
        amortized accreting accreter rollercoaster sinking stepup stepped""",
    "another kind of product": """cds credit equity commodity trs totalreturn cms rangeaccrual tarn snowball
        quanto assetswap asw repo convertible perpetual mbs variance exotic structured""",
}
_WHY_UNPRICED = {word: why for why, words in _UNPRICED.items() for word in words.split()}
# Words that leave a trade as it is, or that only say that a list follows.
_FILLER = """vanilla plain standard std regular generic linear interest rate ir ird derivative otc cleared
bilateral listed spot starting start par leg vs versus v to for and of the our we us trade deal
position portfolio book blotter list quote market based hedge outright term overnight on indexed index
compound compounded single government govt treasury ust sovereign conventional nominal corporate coupon bullet
fixing helper curve instrument contract serial meeting dated m y w d end cash house
internal external firm amendment trading banking inventory holding currency asx ice cme cbot eurex
interbank"""
# Words that may change a trade, each with the term that would say how.
_TELLING: dict[str, Term | None] = {
    **dict.fromkeys(("client", "customer", "novation", "novated")),
    **dict.fromkeys(("imm", "mac"), Term.ROLL),
    **dict.fromkeys(("quarterly", "monthly"), Term.FREQUENCY),
    **dict.fromkeys(("strip", "zero", "discount"), Term.RATE),
    "forward": Term.START,
}
_IDLE = frozenset(_FILLER.split()) | LIVE_WORDS | _TELLING.keys()
_LEXICON = Lexicon(
    f"{_PRICED}, {_OF_CURVES}, {_SIDES}, {indices.SPELLINGS}, "
    "ois overnightindexswap overnightindexedswap, "
    "eur euro, gbp sterling, jpy yen, treasury treasuries, single singlecurrency, m mo month, y yr year, "
    "average avg averaged",
    [*_WHY_UNPRICED, *_IDLE, *DEAD_WORDS, *indices.FAMILIES, *(code.lower() for code in CODES)],
)
_OPPOSITE = {"pay": "receive", "receive": "pay", "buy": "sell", "sell": "buy", "": ""}
_VERSUS = ("vs", "versus", "v")
_BETWEEN_LEGS = (*_VERSUS, "to", "for", "and", "rate", "leg")
_GOVERNMENT = ("treasury", "ust", "government", "govt", "sovereign", "corporate", "conventional")


class Phrase(NamedTuple):
    """Each field is blank where the phrase is silent.

    `direction` is that of the fixed leg, and `is_turned` if it was said of the floating one. `leg` is set
    where the phrase names one leg alone. `unpriced` says why it is no plain instrument, and `untraded` why no
    row of a blotter can be it either. `skipped` are words that may matter, each with any term that would say
    how.
    """

    kind: str = ""
    direction: str = ""
    floating: IndexName | None = None
    currency: str = ""
    leg: str = ""
    points: str = ""
    is_dead: bool = False
    unpriced: str = ""
    untraded: str = ""
    changes: bool = False
    is_turned: bool = False
    unknown: tuple[str, ...] = ()
    skipped: tuple[tuple[str, Term | None], ...] = ()

    @property
    def says_anything(self) -> bool:
        return any(self._replace(unknown=(), skipped=()))


def opposite(direction: str) -> str:
    return _OPPOSITE[direction]


def side_word(word: str) -> str:
    """pay, receive, buy or sell, if that is all that the word says."""
    own = _LEXICON.word(word.lower()) or ""
    return own if own in _OPPOSITE else ""


def _direction(words: list[str]) -> str:
    """'Pay float' receives fixed, and so does 'Pay SOFR, receive fixed'."""
    found = set()
    sides = [i for i, word in enumerate(words) if word in _OPPOSITE]
    legs = [FLOAT if word in indices.FAMILIES and word != "ois" else word for word in words]
    # Where a leg comes first, as in 'Float payer', each side belongs to the word before it.
    leg_leads = bool(sides) and (FIXED in words[: sides[0]] or FLOAT in words[: sides[0]])
    for i in sides:
        near = legs[i - 1 :: -1][:i] if leg_leads else legs[i + 1 :]
        leg = next((word for word in near if word in (FIXED, FLOAT, *_OPPOSITE, *_VERSUS)), "")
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
    kinds = {word for word in words if word in _IN_ONE_CURRENCY}
    kinds |= {"basis"} if _has_two(FLOAT, words) else set()
    phrased = {name for name, each in PRODUCTS.items() for own in each.phrases if {*own.split()} <= {*words}}
    if "zerocoupon" in words and not phrased:
        return "cashflow", ""
    if "future" in kinds and ({"bond", "swap"} & kinds or set(_GOVERNMENT) & set(words)):
        return "", "a future on a bond or a swap"
    if {FIXED, FLOAT} <= {*words} and any(
        not PRODUCTS[kind].sides.has_legs or PRODUCTS[kind].is_security for kind in kinds
    ):
        return "", "a coupon that turns from fixed to floating"
    kinds = (kinds | phrased) - {PRODUCTS[kind].variant_of for kind in kinds | phrased}
    if any(PRODUCTS[kind].is_loan for kind in kinds) and {"hedge", "buy", "sell"} & set(words):
        # It hedges a loan, or B is its tranche.
        return "?", ""
    if kinds:
        return (kinds.pop(), "") if len(kinds) == 1 else ("?", "")
    if "cash" in words and {"pay", "receive"} & set(words):
        return "cashflow", ""
    if "cash" in words or "fixing" in words:
        return "deposit", ""
    if "ois" in words or {FIXED, FLOAT} <= set(words) or "vanilla" in words:
        return "swap", ""
    return "bond" if set(_GOVERNMENT) & set(words) else "", ""


def _gravest(reasons: Iterable[str | None]) -> str:
    """Two currencies are priced under another Type, so any other reason comes first."""
    return min(filter(None, reasons), key=lambda each: each == TWO_CURRENCIES, default="")


def _skipped(
    rest: list[str], kind: str, direction: str, has_tenor: bool
) -> Iterator[tuple[str, Term | None]]:
    """`rest` are the words that are no part of an index's name, though one may have given it its tenor."""
    for word, following in pairwise([*rest, ""]):
        if (
            word[0].isdigit()
            and following != "y"
            and kind != "future"
            and not (has_tenor and following == "m")
        ):
            yield word, None
        elif word in ("pay", "receive") and following == "index":
            yield following, None
        elif word in ("client", "customer"):
            yield from [(word, None)] * bool(direction)
        elif word in _TELLING and kind not in ("future", "cashflow", "bill", "zero_coupon_swap"):
            yield word, _TELLING[word]


@lru_cache(maxsize=4096)
def parse_phrase(text: str) -> Phrase:
    plain = re.sub(r"(?i)\bbtp.?italia\b", "btpi", re.sub(r"(?i)\bzcs\b", "zc swap", text))
    # The French word must not be taken from Pay EUR.
    plain = re.sub(r"(?i)\bpayeur\b", "pay", plain)
    # In 3s6s, the letter is no sale.
    words = _LEXICON.split(re.sub(r"(?i)(?<![0-9])([136])s(?![a-z])", r"\1m", plain.replace("'s", "")))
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
    kind, direction = kind.strip("?"), direction.strip("?")
    untraded = _gravest([*(each for each in reasons if each != CHANGING), unpriced])
    untraded = _gravest([untraded, TWO_CURRENCIES * (len(currencies) > 1)])
    product = PRODUCTS.get(kind)
    is_mistakable = (
        product and product.variant_of and PRODUCTS[product.variant_of].quoted and not product.quoted
    )
    mistakable = product.noun if product and is_mistakable else ""
    return Phrase(
        kind=kind,
        direction=direction,
        floating=index,
        currency=min(currencies) if len(currencies) == 1 else "",
        leg=legs[0] if len(legs) == 1 and not direction else "",
        points="" if kind else next((word for word in words if word in POINTS), ""),
        is_dead=bool(DEAD_WORDS.intersection(words)),
        unpriced=untraded or mistakable or CHANGING * (CHANGING in reasons),
        untraded=untraded,
        changes=CHANGING in reasons,
        is_turned=bool(direction) and direction not in words,
        unknown=tuple(strange),
        skipped=tuple(_skipped(rest, kind, direction, bool(index and index.months))),
    )


def parse_heading(text: str) -> Phrase:
    """In a heading, Long and Short may be maturities, and a lone letter is part of a name such as 2s10s."""
    product = parse_phrase(text)
    if re.search(r"(?i)(?<![a-z])(long|short|[bsrp]|out)(?![a-z])", text):
        return product._replace(direction="", unknown=(*product.unknown, text))
    if product.is_dead and is_alive(text) is None:
        return product._replace(unknown=(*product.unknown, text))
    return product


def security_named(name: Plain) -> Phrase:
    """What a security's name says. Letters inside a CUSIP or an ISIN say nothing."""
    is_code = type(name) is not str or re.fullmatch(r"[0-9A-Z]{9}|[0-9A-Z]{12}", name)
    return Phrase() if is_code else parse_phrase(str(name))


def is_no_plain_bond(name: Plain) -> bool:
    """Whether a security's name is that of a linker or a floater."""
    phrase = security_named(name)
    return phrase.unpriced in NOT_PLAIN_BONDS or (
        phrase.kind in PRODUCTS and PRODUCTS[phrase.kind].variant_of == "bond"
    )


def unpriced(cell: Plain, phrase: Phrase) -> CurveError:
    if phrase.unpriced == CHANGING:
        remedy = "; it needs a Notional schedule, Rate schedule or Amortisation"
    elif phrase.unpriced == TWO_CURRENCIES:
        remedy = (
            "; a quote needs its pair, such as EURUSD, as the convention, "
            "and a trade the Type fx_forward, fx_swap or xccy"
        )
    elif phrase.untraded:
        remedy = ", which curvecore cannot price"
    else:
        remedy = ", which is priced only as a trade of that Type"
    return CurveError(f"'{shown(cell)}' is {phrase.unpriced}{remedy}", Rule.NOT_ITS_TERM)


def unknown_type(cell: Plain) -> CurveError:
    return unknown("type", shown(cell), PRODUCTS)


def read_phrase(cell: Plain) -> Phrase:
    """A product that we price, all of whose words are known."""
    product = parse_phrase(read_text(cell, "a type such as swap"))
    if product.unpriced:
        raise unpriced(cell, product)
    if product.unknown:
        raise unknown_type(cell)
    return product


def read_direction(cell: Plain) -> Phrase:
    """A phrase that says pay or receive, or buy or sell."""
    phrase = parse_phrase(read_text(cell, "pay or receive"))
    if phrase.untraded:
        raise unpriced(cell, phrase)
    if phrase.unknown or not phrase.direction:
        raise unknown("direction", shown(cell), ("pay", "receive", "buy", "sell"))
    return phrase
