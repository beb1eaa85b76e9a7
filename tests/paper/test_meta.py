"""Pooling studies."""

import math
import warnings

import numpy as np
import pytest
from scipy import stats

import bfcore

STUDIES = {
    "mean1": [5, 6, 4.2],
    "sd1": [2, 3, 1],
    "n1": [4, 6, 5],
    "mean2": [3, 3.5, 3],
    "sd2": [1, 1, 2],
    "n2": [10, 12, 5],
}


def options(method):
    return {"method": method, "var_ratio": 2 if method == "exact" else None}


@pytest.mark.parametrize("weights", [None, [1, 5, 2]])
@pytest.mark.parametrize("alternative", ["greater", "less"])
def test_against_scipys_stouffer(alternative, weights):
    columns = [np.array(values) for values in STUDIES.values()]
    each = stats.ttest_ind_from_stats(*columns, equal_var=False, alternative=alternative).pvalue
    n1, n2 = columns[2], columns[5]
    expected = stats.combine_pvalues(each, "stouffer", weights or np.sqrt(n1 * n2 / (n1 + n2)))
    pooled = bfcore.combine_studies(
        **STUDIES, method="welch", alternative=alternative, weights=weights
    )
    assert pooled.pvalue == pytest.approx(expected.pvalue, rel=1e-10)
    assert pooled.study_pvalues == pytest.approx(each, rel=1e-10)


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
@pytest.mark.parametrize("method", bfcore.METHODS)
def test_one_study_gives_its_own_test(method, alternative):
    study, settings = (9, 4, 3, 3, 2, 14), {"mu": 1, "alternative": alternative, **options(method)}
    own, pooled = (
        f(*study, **settings) for f in (bfcore.bf_test_from_stats, bfcore.combine_studies)
    )
    assert pooled.pvalue == pytest.approx(own.pvalue, rel=1e-10)
    assert pooled.estimate == pytest.approx(6, rel=1e-10)
    for level in (0.3, 0.999):
        assert pooled.confidence_interval(level) == pytest.approx(
            own.confidence_interval(level), rel=1e-7
        )


@pytest.mark.parametrize("method", bfcore.METHODS)
def test_interval_and_estimate_agree_with_the_pvalue(method):
    def pooled(mu=0):
        return bfcore.combine_studies(**STUDIES, mu=mu, **options(method))

    result = pooled()
    assert pooled(result.estimate).pvalue == pytest.approx(1, rel=1e-9)
    for end in result.confidence_interval(0.9):
        assert pooled(end).pvalue == pytest.approx(0.1, rel=1e-8)


def test_level_in_a_simulation_where_the_normal_approximation_fails():
    rng, runs, n1, n2, sd1 = np.random.default_rng(3), 20_000, 3, 12, 2.0
    difference = rng.normal(0, math.sqrt(sd1**2 / n1 + 1 / n2), (runs, 4))
    s1, s2 = (
        sd * np.sqrt(rng.chisquare(n - 1, (runs, 4)) / (n - 1)) for sd, n in ((sd1, n1), (1, n2))
    )
    precision = 1 / (s1**2 / n1 + s2**2 / n2)
    assert np.mean(abs((precision * difference).sum(1)) / np.sqrt(precision.sum(1)) > 1.96) > 0.15
    for settings, least in (({"var_ratio": sd1**2}, 0.0455), ({}, 0.025)):
        each = bfcore.bf_test_from_stats(
            difference, s1, n1, 0, s2, n2, alternative="greater", **settings
        )
        pvalues = 2 * stats.norm.sf(abs(stats.norm.isf(each.pvalue).sum(1)) / 2)
        assert least < np.mean(pvalues < 0.05) < 0.0545  # Three standard errors.
        with warnings.catch_warnings(action="ignore", category=bfcore.BFWarning):
            for i in range(5):  # The batch above is the same calculation.
                pooled = bfcore.combine_studies(difference[i], s1[i], n1, 0, s2[i], n2, **settings)
                assert pooled.pvalue == pytest.approx(pvalues[i], rel=1e-8)


@pytest.mark.parametrize("scale", [1e-150, 1e150])
def test_units_do_not_matter(scale):
    scaled = {k: v if k.startswith("n") else np.multiply(v, scale) for k, v in STUDIES.items()}
    plain, result = bfcore.combine_studies(**STUDIES), bfcore.combine_studies(**scaled)
    assert result.pvalue == pytest.approx(plain.pvalue, rel=1e-9)
    assert np.divide(result.confidence_interval(), scale) == pytest.approx(
        plain.confidence_interval()
    )


def test_the_log_pvalue_outlives_the_pvalue():
    result = bfcore.combine_studies([50, 50], 1, 1000, 0, 1, 1000, method="welch")
    assert result.pvalue == 0
    one = bfcore.bf_test_from_stats(50, 1, 1000, 0, 1, 1000, method="welch")
    assert result.log_pvalue == pytest.approx(2 * one.log_pvalue, rel=1e-3)
    assert "p < 1e-300" in str(result)


def test_disagreeing_studies_are_flagged():
    with pytest.warns(bfcore.BFWarning, match="more than chance"):
        result = bfcore.combine_studies([5, -5], 1, 20, 0, 1, 20)
    assert "more than chance" in result.to_dict()["cautions"][0]
    # Very unequal precision, under equal weights, is not disagreement.
    assert bfcore.combine_studies([0, 100], [0.01, 200], 20, 0, [0.01, 200], 20).cautions == ()


def test_a_caution_names_its_study():
    with pytest.warns(bfcore.BFWarning, match="Study 2: .* is constant"):
        result = bfcore.combine_studies(**{**STUDIES, "sd2": [1, 0, 2]})
    assert len(result.cautions) == 1


def test_the_result_keeps_its_own_copy_of_the_data():
    means = np.array([5.0, 6.0, 4.2])
    result = bfcore.combine_studies(**{**STUDIES, "mean1": means})
    before = result.confidence_interval()
    means += 100
    assert result.confidence_interval() == before


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"mean1": [5, None, 4]}, "Study 2: mean1.*missing"),
        ({"n2": [10, 12, 1]}, "Study 3: n2"),
        ({"sd1": [0, 3, 1], "sd2": [0, 1, 2]}, "Study 1: Neither group varies"),
        ({"sd1": [2, 3]}, "sd1 has 2"),
        ({"sd1": [2]}, "sd1 has 1"),
        ({key: [] for key in STUDIES}, "one value for each study"),
        ({key: [values] for key, values in STUDIES.items()}, "flat"),
        ({"weights": [1, 0, 1]}, "Study 2: The weight"),
        ({"var_ratio": [1, 1, math.nan]}, "Study 3: var_ratio"),
        ({"method": "exact"}, "needs the true variance ratio"),
        ({"mu": [0, 1, 2]}, "single number"),
        ({"alternative": "bigger"}, "alternative"),
        ({"mean1": ["5", "6", "4"]}, "numeric"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(bfcore.InputError, match=message):
        bfcore.combine_studies(**{**STUDIES, **changes})
