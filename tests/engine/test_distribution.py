"""The law of T against mpmath, its limits, and its own inverse."""

import numpy as np
import pytest
from engine import oracle
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from bfcore import InputError, behrens_fisher

sizes = st.integers(2, 40) | st.integers(2, 10**7)
ratios = st.floats(-12, 12).map(lambda e: 10.0**e)
ts = st.floats(-8, 6).map(lambda e: 10.0**e)


def random_points(count, seed):
    rng = np.random.default_rng(seed)
    n1, n2 = np.round(2 * 5e6 ** (rng.random((2, count)) ** 3)).astype(int)
    ratio = 10 ** (12 * rng.uniform(-1, 1, count) ** 3)
    t = 10 ** np.where(
        rng.random(count) < 0.5, rng.uniform(-1, 1.3, count), rng.uniform(-8, 6, count)
    )
    return t, n1, n2, ratio


def close_logs(actual, expected):
    return np.all(abs(actual - expected) <= 1e-12 * np.maximum(1, abs(expected)))


CORNERS = [
    (t, n1, n2, ratio)
    for t in (1e-6, 2.0, 1e6)
    for n1, n2, ratio in [(2, 2, 1e12), (2, 10**7, 1e-12), (2, 10**7, 1e12), (10**7, 10**7, 3.0)]
]
RANDOM = list(zip(*(column.tolist() for column in random_points(40, 1)), strict=True))


@pytest.mark.parametrize(("t", "n1", "n2", "ratio"), CORNERS + RANDOM)
def test_tail_and_density_match_mpmath(t, n1, n2, ratio):
    law = behrens_fisher(n1, n2, ratio)
    assert close_logs(law.logsf(t), oracle.log_sf(t, n1, n2, ratio))
    assert close_logs(law.logpdf(t), oracle.log_pdf(t, n1, n2, ratio))


@given(ts, sizes, sizes, ratios)
def test_swapping_the_groups_changes_nothing(t, n1, n2, ratio):
    one, other = behrens_fisher(n1, n2, ratio), behrens_fisher(n2, n1, 1 / ratio)
    assert close_logs(one.logsf(t), other.logcdf(-t))
    assert close_logs(one.logpdf(t), other.logpdf(-t))


@given(ts, sizes, sizes)
def test_student_limits(t, n1, n2):
    pooled = n1 * (n1 - 1) / (n2 * (n2 - 1))
    for ratio, df in [(0, n2 - 1), (np.inf, n1 - 1), (1e-200, n2 - 1), (pooled, n1 + n2 - 2)]:
        assert close_logs(behrens_fisher(n1, n2, ratio).logsf(t), oracle.log_student_sf(t, df))


def test_infinite_samples_are_limits():
    t = np.array([1e-5, 0.5, 3, 30])
    assert close_logs(behrens_fisher(np.inf, np.inf, 2).logsf(t), stats.norm.logsf(t))
    assert close_logs(behrens_fisher(np.inf, 7, 2).logsf(t), stats.t.logsf(t, 6))
    assert behrens_fisher(np.inf, np.inf, 2).var() == pytest.approx(1, rel=1e-12)


def test_ends_of_the_line():
    law = behrens_fisher(4, 9, 2.5)
    assert law.sf([-np.inf, 0, np.inf]).tolist() == [1, 0.5, 0]
    assert law.pdf([-np.inf, np.inf]).tolist() == [0, 0]
    assert law.ppf([0, 0.5, 1]).tolist() == [-np.inf, 0, np.inf]
    assert close_logs(law.logpdf(0), oracle.log_pdf(0, 4, 9, 2.5))
    assert close_logs(law.logsf(1e300), oracle.log_sf(1e300, 4, 9, 2.5))
    assert law.logcdf(1e3) == pytest.approx(
        -np.exp(oracle.log_sf(1e3, 4, 9, 2.5)), rel=1e-12, abs=0
    )
    assert np.isnan([law.sf(np.nan), law.pdf(np.nan), law.ppf(np.nan)]).all()
    assert behrens_fisher(2, 2, 0).ilogsf(-1000) == np.inf


def test_quantiles_round_trip():
    t, n1, n2, ratio = random_points(5000, 2)
    law = behrens_fisher(n1, n2, ratio)
    assert np.all(abs(law.ilogsf(law.logsf(t)) - t) <= 1e-11 * np.maximum(t, 1e-3))
    rng = np.random.default_rng(3)
    for q in (
        rng.random(5000),
        10 ** rng.uniform(-300, 0, 5000),
        0.5 + 10 ** rng.uniform(-16, -1, 5000),
    ):
        np.testing.assert_allclose(law.sf(law.isf(q)), q, rtol=1e-11)
        np.testing.assert_allclose(law.cdf(law.ppf(q)), q, rtol=1e-11)
    near_one = -(10 ** rng.uniform(-200, 0, 5000))
    np.testing.assert_allclose(law.logcdf(law.ilogcdf(near_one)), near_one, rtol=1e-11)


@pytest.mark.parametrize("name", ["sf", "logcdf", "pdf", "isf"])
def test_a_batch_gives_the_bits_of_single_calls(name):
    t, n1, n2, ratio = random_points(3000, 4)
    x = 1 / (1 + t) if name == "isf" else t
    batch = getattr(behrens_fisher(n1, n2, ratio), name)(x)
    singles = [
        getattr(behrens_fisher(*point[1:]), name)(point[0])
        for point in zip(x, n1, n2, ratio, strict=True)
    ]
    assert batch.tolist() == singles
    assert getattr(behrens_fisher(n1[:9], n2[:9], ratio[:9]), name)(x[:9]).tolist() == singles[:9]


def test_arguments_broadcast_and_scalars_give_scalars():
    assert behrens_fisher([[3], [4]], 5, [1, 2, 3]).cdf(np.zeros((4, 1, 1))).shape == (4, 2, 3)
    assert type(behrens_fisher(3, 5, 1).cdf(1)) is float
    assert behrens_fisher(3, 5, 1).cdf([]).shape == (0,)
    assert np.isnan(behrens_fisher([3, np.nan], 5, 1).cdf(1)).tolist() == [False, True]


def test_random_values_follow_the_law():
    law = behrens_fisher(3, 12, 5)
    assert stats.kstest(law.rvs(50_000, random_state=5), law.cdf).pvalue > 0.01
    assert law.rvs(random_state=6) == law.rvs(random_state=np.random.default_rng(6))
    assert behrens_fisher([3, 4], 5, 1).rvs(
        (7, 2), random_state=np.random.RandomState(1)
    ).shape == (7, 2)


def test_moments_exist_only_below_the_tail_index():
    assert behrens_fisher(9, 5, np.inf).var() == pytest.approx(8 / 6, rel=1e-14)
    assert behrens_fisher(6, 6, 1).moment(4) == pytest.approx(stats.t.moment(4, 10), rel=1e-12)
    np.testing.assert_array_equal(
        behrens_fisher(2, 3, 4).moment([0, 1, 3, 4]), [1, 0, np.nan, np.inf]
    )
    assert behrens_fisher(2, 50, np.inf).var() == np.inf


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: behrens_fisher(1, 5, 1), "n1 must be a whole number, at least 2"),
        (lambda: behrens_fisher(5, 2.5, 1), "n2 must be a whole number"),
        (lambda: behrens_fisher(5, 5, [1, -1]), "var_ratio must be 0 or more, but it is -1"),
        (lambda: behrens_fisher(5, 5, np.nan), "var_ratio .* missing"),
        (lambda: behrens_fisher("5", 5, 1), "n1 must be numeric, not text"),
        (lambda: behrens_fisher([5, 6], [5, 6, 7], 1), "do not fit together"),
        (lambda: behrens_fisher([5, 6], 5, 1).sf([1, 2, 3]), "do not fit together"),
        (lambda: behrens_fisher(5, 5, 1).ppf(1.5), "from 0 to 1"),
        (lambda: behrens_fisher(5, 5, 1).ilogsf(0.1), "0 or less"),
        (lambda: behrens_fisher(5, 5, 1).moment(1.5), "whole number"),
        (lambda: behrens_fisher(5, 5, 1).rvs(-1), "size"),
        (lambda: behrens_fisher(5, 5, 1).rvs(3, "seed"), "random_state"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()
