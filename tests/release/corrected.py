"""Released results that were wrong, each kind with its reason. An entry that covers no difference fails."""

from tests.release.differences import NUMBER_CHANGED, Correction

# Cases of the corpus, as `python -m tests.release.corpus` names them.
IN_CORPUS: list[Correction] = []

# Results of the releases, as a failure of `test_release.py` names them.
IN_RELEASES = [
    Correction(
        "an untyped tenor no longer than the index's is a deposit, and was taken for a swap",
        NUMBER_CHANGED,
        r"^7242aaa worksheet: CURVE_BUILD convention EUR-EURIBOR[36]M$",
    ),
]
