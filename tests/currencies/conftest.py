import pytest

from tests.fx_samples import pair_curve, two_pairs
from tests.sheet import ok


@pytest.fixture(scope="module")
def market():
    return two_pairs(ok)


@pytest.fixture(scope="module")
def eurusd():
    return pair_curve(ok, "EURUSD")
