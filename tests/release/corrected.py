"""Released results that were wrong, each kind with its reason. An entry that covers no difference fails."""

from tests.release.differences import NEWLY_ACCEPTED, NEWLY_REFUSED, NUMBER_CHANGED, WENT_QUIET, Correction

_WRONG_NUMBERS = [
    ("a list's bonds took no Payment lag", r"^bonds: .* / Payment lag = 5 /"),
    ("loans were valued as swaps", r"^refusals: a (title|heading) / Loans$"),
    (
        "P beside S was a sale, and not a purchase",
        r"^refusals: sides of a pair of trades / (bond|bill|future) Side$",
    ),
    (
        "a flag for paying fixed overruled Buy on a security or a future",
        r"^terms: (bill|bond|future) / Pay (Fixed|Leg) /",
    ),
    (
        "euro government bonds settled T+2 on every date",
        r"^suite: instruments/test_bond_lists::test_(price_yield_and_risk|spreads_and_books) ",
    ),
    (
        "the fixed leg against Euribor was 30E/360, and is 30/360",
        r"::test_(notional_and_rate_schedules|zero_coupon_swaps|a_rolled_maturity_gives_the_schedule\w+) ",
    ),
    (
        "accrued interest on a floating leg did not follow that leg's day count and resets",
        r"::test_(each_leg_on_its_own_terms|zero_coupon_swaps) |^terms: basis / Start / Start = 2026-06-17 /",
    ),
    ("a zero-coupon swap dropped these", r"^terms: zero_coupon_swap / (Float day count|Fixed compounding) /"),
    ("a FRA dropped its own fixing", r"^terms: fra / .* / First Fixing = "),
    ("a cross-currency swap dropped these", r"^terms: xccy / (Compound spread|Principal exchange) /"),
]
_PRICED_WRONGLY = [
    ("a floater was valued at its current coupon", r"^bonds: .* = SOFR \+ 50bp /"),
    ("fixed rates were taken for a cross-currency basis", r"^quotes: xccy / Quote / \w+ = 3\.3% /"),
    ("the second of two blotters side by side was dropped", r"^refusals: side by side /"),
    (
        "a basis swap dropped a frequency that it cannot have",
        r"^terms: basis / (Float f|F)requency / .* = 1M /",
    ),
    ("an annuity took a basis swap's spread for its rate", r"^terms: basis / Amortisation / .* = annuity /"),
    (
        "a lone P on a security or a future was a sale",
        r"^terms: (bill|bond|future) / Direction / Direction = P /",
    ),
]
_NOW_PRICED = [
    ("loans", r"^terms: \w[\w ]* / Type / (Type|Product) = (loan|-) /"),
    ("a column headed P/S", r"^refusals: sides of a pair of trades / \w+ P/S$"),
    ("two floating legs", r"^refusals: two floating legs /"),
    ("zero-coupon swaps under a heading", r"^refusals: a heading / Zero coupon swaps$"),
    (
        "Fixed compounding",
        r"^terms: zero_coupon_swap / Fixed compounding /|does_not_fit_is_refused_by_row 39 ",
    ),
    (
        "a cross-currency swap's exchanges and schedules",
        r"^refusals: an exchange of principal /|^terms: xccy / (\w+ schedule|Amortisation) /"
        r"|::test_a_trade_that_cannot_be_right_is_refused 2[67] ",
    ),
]
_CANNOT_MATTER = [
    ("a pair only tags a trade in one currency", r"^terms: zero_coupon_swap / Pair /"),
    ("one period has no stub", r"^terms: \w+ / Stub / Stub = 4\.4% /"),
    ("a signed FX trade needs no party", r"^terms: (fx_\w+|xccy) / Fixed Rate Payer /"),
    (
        "buy or sell says nothing beside pay or receive",
        r"^terms: xccy / Direction / .* = sell / lone beside Direction",
    ),
    ("it is the fixing lag of the swap's own rates", r"^terms: xccy / Fixing lag / Fixing lag = 0 /"),
]
_ONLY_WARNED_OF = (
    r"^terms: ([\w ]+ / Stub / Stub Rate = long_back|fx_\w+ / (Resets|USD Rate|Zork) /"
    r"|zero_coupon_swap / Float frequency /)"
)

# Cases of the corpus, as `python -m tests.release.corpus` names them.
IN_CORPUS = [
    *(Correction(reason, NUMBER_CHANGED, name) for reason, name in _WRONG_NUMBERS),
    *(Correction(reason, NEWLY_REFUSED, name) for reason, name in _PRICED_WRONGLY),
    *(Correction(reason, NEWLY_ACCEPTED, name) for reason, name in (*_NOW_PRICED, *_CANNOT_MATTER)),
    Correction("it changes nothing, and a warning says so", NEWLY_ACCEPTED, _ONLY_WARNED_OF, new="warning: "),
    Correction(
        "a column that only numbers the rows is no flag", WENT_QUIET, "^suite: reading/", old="column #1"
    ),
]

# Results of the releases, as a failure of `test_release.py` names them.
IN_RELEASES = [
    Correction(
        "an untyped tenor no longer than the index's is a deposit, and was taken for a swap",
        NUMBER_CHANGED,
        r"^7242aaa worksheet: CURVE_BUILD convention EUR-EURIBOR[36]M$",
    ),
]
