"""The search over variance ratios, against dense grids and a size integral written with SciPy."""

import math

import numpy as np
import pytest
from scipy import integrate, special, stats

import bfcore


def welch_size(alpha, n1, n2, ratio, tails=2):
    df1, df2, p = n1 - 1, n2 - 1, ratio / n1 / (ratio / n1 + 1 / n2)

    def given(logit):
        u, v = special.expit(logit), special.expit(-logit)
        g, h = p * u / df1, (1 - p) * v / df2
        critical = -special.stdtrit((g + h) ** 2 / (g**2 / df1 + h**2 / df2), alpha / tails)
        tail = special.stdtr(df1 + df2, -critical * math.sqrt((df1 + df2) * (g + h)))
        return tails * tail * u ** (df1 / 2) * v ** (df2 / 2) / special.beta(df1 / 2, df2 / 2)

    return integrate.quad(given, -80, 80, points=range(-30, 31, 3), epsabs=0, limit=200)[0]


@pytest.mark.parametrize(
    ("alpha", "n1", "n2", "tails"), [(0.05, 3, 30, 2), (0.025, 20, 4, 1), (1e-6, 2, 2, 2)]
)
def test_worst_size_is_a_peak_of_the_independent_integral(alpha, n1, n2, tails):
    size, ratio = bfcore.worst_size(alpha, n1, n2, tails=tails, method="welch")
    assert size == pytest.approx(welch_size(alpha, n1, n2, ratio, tails), rel=1e-8)
    assert all(welch_size(alpha, n1, n2, ratio * step, tails) < size for step in (0.99, 1.01))


@pytest.mark.parametrize("method", ["welch", "calibrated"])
@pytest.mark.parametrize(
    ("alpha", "n1", "n2"), [(0.05, 9, 8), (0.05, 8, 9), (1e-11, 2, 2), (1e-8, 3, 4), (0.3, 4, 5000)]
)
def test_no_ratio_on_a_dense_wide_grid_is_worse(alpha, n1, n2, method):
    sizes = bfcore.true_size(alpha, n1, n2, np.exp(np.arange(-90, 90, 0.13)), method=method)
    worst = bfcore.worst_size(alpha, n1, n2, method=method).size
    assert sizes.max() * (1 - 1e-9) <= worst <= sizes.max() * 1.002


@pytest.mark.parametrize("design", [(0.05, 10, 10), (0.05, 5, 15), (0.05, 3, 30), (0.001, 5, 50)])
def test_calibrated_spends_its_level_and_no_more(design):
    alpha, accuracy = design[0], 1e-8  # That of true_size.
    assert alpha < bfcore.worst_size(*design).size <= alpha * (1 + 1e-4) + accuracy


@pytest.mark.parametrize("method", ["fisher", "exact"])
def test_a_method_that_is_never_liberal_is_worst_in_the_limit(method):
    size, ratio = bfcore.worst_size(0.05, 5, 15, method=method)
    assert size == pytest.approx(0.05, rel=1e-9)
    assert ratio in (0, math.inf)


def test_ratio_range():
    def worst(*ends):
        return bfcore.worst_size(0.05, 5, 15, method="welch", ratio_range=ends)

    peak = worst(0, math.inf)
    assert worst(0.25, 1) == (pytest.approx(welch_size(0.05, 5, 15, 1), rel=1e-8), 1)
    assert worst(4, math.inf).var_ratio == worst(4, 4).var_ratio == 4
    assert worst(0, 0.1).var_ratio == pytest.approx(worst(1e-4, 0.02).var_ratio, rel=1e-3)
    assert worst(peak.var_ratio * 0.98, 50).size == pytest.approx(peak.size, rel=1e-10)
    assert worst(math.inf, math.inf).size == worst(0, 0).size == pytest.approx(0.05)
    assert worst(1e200, math.inf).size == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("alpha", "n1", "n2", "tails"), [(0.05, 10, 10, 2), (0.05, 3, 30, 2), (1e-4, 6, 2, 1)]
)
def test_crossings_part_liberal_from_conservative(alpha, n1, n2, tails):
    low, high = bfcore.welch_crossings(alpha, n1, n2, tails=tails)
    for ratio in (low, high):
        assert welch_size(alpha, n1, n2, ratio, tails) == pytest.approx(alpha, rel=1e-8)
    probes = low / 2, math.sqrt(low * high), high * 2
    assert [welch_size(alpha, n1, n2, r, tails) > alpha for r in probes] == [True, False, True]
    swapped = bfcore.welch_crossings(alpha, n2, n1, tails=tails)
    assert swapped == pytest.approx((1 / high, 1 / low), rel=1e-7)


def test_crossings_lost_in_rounding_are_refused():
    with pytest.raises(bfcore.InputError, match="too close"):
        bfcore.welch_crossings(0.05, 10**6, 10**6)


def test_welch_is_safe():
    assert bfcore.welch_is_safe(0.05, 10, 10) is True  # Its worst size is 0.05087.
    assert bfcore.welch_is_safe(0.05, 10, 10, tolerance=0.017) is False
    assert bfcore.welch_is_safe(0.05, 5, 15) is False
    assert bfcore.welch_is_safe(0.05, 10, 10, tolerance=0, ratio_range=(1 / 3.5, 3.5))
    assert not bfcore.welch_is_safe(0.05, 10, 10, tolerance=0, ratio_range=(1, 3.6))


def test_power_integral_behind_the_papers_example():
    """The known-ratio test has 37.99% power there; 37.96% belongs to the sample-ratio test."""
    critical = bfcore.behrens_fisher(15, 15, 4).isf(0.025)

    def given(u):
        bound = critical * math.sqrt(2 * (0.8 * u + 0.2 * (1 - u)))
        return stats.ncf.sf(bound**2, 1, 28, 3) * stats.beta.pdf(u, 7, 7)

    expected = integrate.quad(given, 0, 1)[0]
    assert bfcore.power(1, 15, 15, 2, 1, method="exact") == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"alpha": 5}, "alpha must be between"),
        ({"n1": [5, 6]}, "single number"),
        ({"n2": math.nan}, "n2 must be"),
        ({"tails": 3}, "tails"),
        ({"tolerance": -0.1}, "tolerance"),
        ({"ratio_range": (4, 1)}, "ratio_range"),
        ({"ratio_range": (-1, 1)}, "ratio_range"),
        ({"ratio_range": (1, None)}, "ratio_range"),
        ({"ratio_range": 4}, "ratio_range"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(bfcore.InputError, match=message):
        bfcore.welch_is_safe(**{"alpha": 0.05, "n1": 5, "n2": 6, **changes})
