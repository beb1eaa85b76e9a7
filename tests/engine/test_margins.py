"""Equivalence and non-inferiority."""

import numpy as np
import pytest
from cases import SLEEP_1, SLEEP_2
from scipy import stats

import bfcore
from bfcore import InputError, equivalence_test, noninferiority_test


def scipy_welch(mu, alternative):
    shifted = np.subtract(SLEEP_1, mu)
    return stats.ttest_ind(shifted, SLEEP_2, equal_var=False, alternative=alternative).pvalue


def test_welch_versions_match_scipy():
    data = (SLEEP_1, SLEEP_2)
    expected = max(scipy_welch(-3, "greater"), scipy_welch(1, "less"))
    assert equivalence_test(*data, -3, 1, method="welch").pvalue == pytest.approx(
        expected, rel=1e-12
    )
    for better, mu, side in (("higher", -3, "greater"), ("lower", 3, "less")):
        result = noninferiority_test(*data, 3, better=better, method="welch")
        assert result.pvalue == pytest.approx(scipy_welch(mu, side), rel=1e-12)


@pytest.mark.parametrize("method", bfcore.METHODS)
def test_the_interval_lies_within_the_margins_exactly_when_equivalence_is_shown(method):
    rng = np.random.default_rng(1)
    x, y = rng.normal(0, 2, (6, 100)), rng.normal(0, 1, (11, 100))
    result = equivalence_test(
        x, y, -2, 2.5, method=method, var_ratio=4 if method == "exact" else None
    )
    low, high = result.confidence_interval()
    shown = result.pvalue <= 0.05
    assert 10 < shown.sum() < 90
    np.testing.assert_array_equal(shown, (low >= -2) & (high <= 2.5))
    np.testing.assert_array_equal(
        result.pvalue, np.maximum(result.lower.pvalue, result.upper.pvalue)
    )


def test_summary_statistics_give_the_same_results():
    r = bfcore.bf_test(SLEEP_1, SLEEP_2)
    summary = (r.estimate, r.sd1, r.n1, 0, r.sd2, r.n2)
    assert (
        bfcore.equivalence_test_from_stats(*summary, -3, 1).pvalue
        == equivalence_test(SLEEP_1, SLEEP_2, -3, 1).pvalue
    )
    one_sided = bfcore.noninferiority_test_from_stats(*summary, 3, better="higher")
    assert one_sided.pvalue == bfcore.bf_test(SLEEP_1, SLEEP_2, mu=-3, alternative="greater").pvalue


@pytest.mark.parametrize("method", ["calibrated", "fisher", "plugin"])
def test_one_open_margin_is_non_inferiority(method):
    result = equivalence_test(SLEEP_1, SLEEP_2, -3, np.inf, method=method)
    assert (
        result.pvalue
        == noninferiority_test(SLEEP_1, SLEEP_2, 3, better="higher", method=method).pvalue
    )
    assert "between -3 and inf" in str(result)


def test_a_constant_group_warns_once():
    with pytest.warns(bfcore.BFWarning, match="constant") as caught:
        equivalence_test(SLEEP_1, [1, 1, 1], -3, 3)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: equivalence_test(SLEEP_1, SLEEP_2, 1, -1), r"reversed .* lower margin \(1\)"),
        (lambda: equivalence_test(SLEEP_1, SLEEP_2, [0, 1], 1), "reversed or equal"),
        (lambda: equivalence_test(SLEEP_1, SLEEP_2, -np.inf, np.inf), "must be finite"),
        (lambda: equivalence_test(SLEEP_1, SLEEP_2, None, 1), "lower margin .* missing"),
        (
            lambda: noninferiority_test(SLEEP_1, SLEEP_2, -1, better="higher"),
            "margin must be above 0",
        ),
        (lambda: noninferiority_test(SLEEP_1, SLEEP_2, 1, better="up"), '"higher", "lower"'),
    ],
)
def test_a_bad_margin_is_an_error(call, message):
    with pytest.raises(InputError, match=message):
        call()
