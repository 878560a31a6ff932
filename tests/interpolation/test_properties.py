"""What must hold for every method, on generated curves that include flat and negative ones."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, interpolate

from curvecore import CurveError
from tests.interpolation.helpers import bind, zeros_and_forwards
from tests.sheet import EXACT_METHODS, METHODS, SPLINES, near

NEED_POSITIVE = {"linear_log_rate", "rational"}
POSITIVE = [
    *("raw", "linear_discount", "rational", "monotone_convex", "monotone_convex_ameliorated"),
    *("harmonic_rt", "smooth_positive", "monotone_rt"),
]
JUMPING = {
    *("raw", "linear_rate", "linear_log_rate", "linear_discount", "rational_quadlin"),
    *("monotone_convex", "monotone_convex_ameliorated"),
}
# The intervals on each side of a node that its zero rate can reach.
REACH = {
    **dict.fromkeys(("raw", "linear_rate", "linear_log_rate", "linear_discount"), 1),
    **dict.fromkeys(("bessel", "bessel_rt", "hyman", "rational", "rational_quadlin", "monotone_convex"), 2),
    **dict.fromkeys(("harmonic_rt", "smooth_positive", "monotone_rt"), 2),
    "monotone_convex_ameliorated": 3,
}
few = settings(max_examples=12)
seeds = st.integers(0, 2**32)
shapes = st.sampled_from(["positive", "flat", "negative", "crossing"])


def random_curve(seed, shape, name="raw", count=None):
    random = np.random.default_rng(seed)
    widths = np.sort(random.uniform(0.2, 4, count or random.integers(2, 12)))
    low, high = {"positive": (0.002, 0.09), "flat": (0.03, 0.03), "negative": (-0.02, -0.001)}.get(
        shape, (-0.01, 0.02)
    )
    forwards = random.uniform(low, high, len(widths))
    if name in NEED_POSITIVE:
        forwards = np.abs(forwards) + 0.001
    times = np.cumsum(widths)
    return times, np.cumsum(forwards * widths) / times


@pytest.mark.parametrize("name", EXACT_METHODS)
@few
@given(seed=seeds, shape=shapes)
def test_nodes_are_recovered(name, seed, shape):
    times, rates = random_curve(seed, shape, name)
    near(zeros_and_forwards(name, times, rates, times)[0], rates, 1e-13)


@pytest.mark.parametrize("name", SPLINES)
@few
@given(seed=seeds, shape=shapes, right=st.sampled_from([None, "flat_zero", "flat_forward", "linear_zero"]))
def test_the_forward_integrates_to_y(name, seed, shape, right):
    times, rates = random_curve(seed, shape, name)
    edges = np.array([0, *times, times[-1] + 3])
    # Points crowd towards the ends, where a forward can turn very sharply.
    across = 0.5 - 0.5 * np.cos(np.linspace(0, np.pi, 4001))
    at = edges[:-1, None] + 1e-10 + (np.diff(edges)[:, None] - 2e-10) * across
    options = {"right": right, "left": right}
    forwards = zeros_and_forwards(name, times, rates, at.ravel(), **options)[1].reshape(at.shape)
    zeros = zeros_and_forwards(name, times, rates, edges[1:], **options)[0]
    near(np.cumsum(integrate.simpson(forwards, x=at)), zeros * edges[1:], 2e-8)


@pytest.mark.parametrize("name", SPLINES)
@few
@given(
    seed=seeds,
    shape=st.sampled_from(["positive", "negative", "crossing"]),
    end=st.sampled_from([None, "linear_zero"]),
)
def test_exact_derivatives_agree_with_differences_away_from_kinks(name, seed, shape, end):
    times, rates = random_curve(seed, shape, name)
    scheme = bind(name, times, left=end, right=end)
    nodes, sampler = scheme.nodes_for(rates), scheme.at(np.linspace(0.01, times[-1] + 2, 57))
    step = 1e-8 * np.eye(len(nodes))
    up, down = (
        (sampler.y(nodes + step) - sampler.y(nodes)) / 1e-8,
        (sampler.y(nodes) - sampler.y(nodes - step)) / 1e-8,
    )
    smooth = np.abs(up - down) < 1e-3
    assert smooth.mean() > 0.4
    exact = sampler.sensitivity(nodes).dense().T
    np.testing.assert_allclose(exact[smooth], ((up + down) / 2)[smooth], rtol=1e-5, atol=1e-5)


@pytest.mark.parametrize("name", SPLINES)
@pytest.mark.parametrize("level", [0.03, 0.0, -0.005])
def test_on_a_flat_curve_the_derivatives_add_up_to_the_parallel_move(name, level):
    times, at = np.arange(1.0, 11), np.array([0.4, 4.25, 9.9, 12])
    scheme = bind(name, times)
    nodes = scheme.nodes_for(np.full(10, level))
    if name in NEED_POSITIVE and level <= 0:
        with pytest.raises(CurveError, match=name):
            scheme.check(nodes)
    elif name == "linear_discount":
        near(scheme.at(times).sensitivity(nodes).dense().sum(axis=1), times, 1e-12)
    else:
        near(scheme.at(at).forward(nodes), level, 1e-10)
        near(scheme.at(at).sensitivity(nodes).along(scheme.nodes_for(np.ones(10))), at, 1e-8)


@pytest.mark.parametrize("name", POSITIVE)
@given(seed=seeds)
def test_positive_inputs_give_positive_forwards(name, seed):
    times, rates = random_curve(seed, "positive")
    assert zeros_and_forwards(name, times, rates, np.linspace(0, times[-1] + 1, 2000))[1].min() >= -1e-15


@pytest.mark.parametrize("name", sorted(set(METHODS) - JUMPING | {"monotone_convex"}))
@few
@given(seed=seeds, shape=shapes)
def test_the_forward_is_continuous_at_inner_nodes(name, seed, shape):
    times, rates = random_curve(seed, shape, name, count=8)
    before, after = (
        zeros_and_forwards(name, times, rates, times[1:-1] + side)[1] for side in (-2e-11, 2e-11)
    )
    near(before, after, 1e-7)


@pytest.mark.parametrize("name", REACH)
@few
@given(seed=seeds, shape=shapes)
def test_a_bump_stays_local(name, seed, shape):
    times, rates = random_curve(seed, shape, name, count=11)
    at = np.linspace(0.01, times[-1], 500)
    bumped = rates + 1e-5 * (np.arange(11) == 5)
    moved = (
        np.abs(zeros_and_forwards(name, times, bumped, at)[1] - zeros_and_forwards(name, times, rates, at)[1])
        > 1e-12
    )
    assert times[5 - REACH[name]] <= at[moved].min() < at[moved].max() <= times[5 + REACH[name]]


@pytest.mark.parametrize("name", SPLINES)
def test_one_node_is_a_flat_curve(name):
    near(zeros_and_forwards(name, [2.0], [0.04], [0.5, 2, 7]), 0.04, 1e-15)


@pytest.mark.parametrize("name", SPLINES)
def test_many_curves_at_once_equal_one_at_a_time_after_pickling(name):
    times, rates = random_curve(1, "positive", count=7)
    scheme, at = bind(name, times), np.linspace(0, 30, 41)
    nodes = scheme.nodes_for(rates * np.array([[1.0], [1.1]]))
    copy = pickle.loads(pickle.dumps(scheme))
    near(scheme.at(at).y(nodes), [copy.at(at).y(row) for row in nodes], 1e-13)


@pytest.mark.parametrize(
    ("name", "options", "ends"),
    [
        ("natural_cubic", {}, "natural"),
        ("tension", {"sigma": 0.0}, "natural"),
        ("not_a_knot_cubic", {}, "not-a-knot"),
        ("financial_cubic", {}, ("natural", "clamped")),
        ("clamped_cubic", {"left_slope": 0.01, "right_slope": -0.002}, ((1, 0.01), (1, -0.002))),
    ],
)
@few
@given(seed=seeds)
def test_cubic_splines_match_scipy(name, options, ends, seed):
    times, rates = random_curve(seed, "crossing")
    at = np.linspace(times[0], times[-1], 50)
    near(
        zeros_and_forwards(name, times, rates, at, **options)[0],
        interpolate.CubicSpline(times, rates, bc_type=ends)(at),
        1e-12,
    )


def test_great_tension_is_linear():
    times, rates = random_curve(3, "positive", count=6)
    at = np.linspace(0.1, 20, 50)
    near(zeros_and_forwards("tension", times, rates, at, sigma=1e8)[0], np.interp(at, times, rates), 1e-9)


@pytest.mark.parametrize("times", [[], [0.0, 1.0], [2.0, 1.0], [1.0, 1.0], [1.0, np.nan], [1.0, np.inf]])
def test_bad_node_times_are_refused(times):
    with pytest.raises(CurveError, match="rise from zero"):
        bind("raw", times)


@pytest.mark.parametrize("name", ["raw", "linear_rate"])
def test_many_times_fall_in_the_same_intervals_as_few(name):
    times = np.array([1, 2, 3, 40, 41, 365, 3650]) / 365
    scheme, nodes = bind(name, times), np.linspace(0.03, 0.05, 7)
    at = np.concatenate(
        [times, times - 1e-9, np.arange(9000) / 730, np.random.default_rng(0).uniform(0, 0.2, 999)]
    )
    reader = scheme.reader(nodes)
    near(scheme.at(at).forward(nodes), [reader.forward(t) for t in at], 1e-14)
