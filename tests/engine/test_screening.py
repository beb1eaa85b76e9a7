"""Holm's adjustment, and the cautions about the shape of the data."""

import numpy as np
import pytest

from bfcore import InputError, holm, shape_cautions


def test_holm_matches_r():
    # p.adjust(c(0.04, NA, 0.01, 0.03, 0.6, 0.005, 0.7), "holm")
    adjusted = holm([0.04, None, 0.01, 0.03, 0.6, 0.005, 0.7])
    np.testing.assert_allclose(adjusted, [0.12, np.nan, 0.05, 0.12, 1, 0.03, 1], rtol=1e-15)
    with pytest.raises(InputError, match="from 0 to 1"):
        holm([0.1, 2])


@pytest.mark.parametrize("n", [5, 10, 30, 300])
def test_normal_samples_seldom_get_a_caution(n):
    samples = np.random.default_rng(n).normal(size=(1000, n))
    assert np.mean([bool(shape_cautions(sample, "A")) for sample in samples]) < 0.04


@pytest.mark.parametrize("scale", [1e-300, 1, 1e300])
def test_outliers_are_found_even_when_they_mask_each_other(scale):
    values = np.array([5.1, 4.8, 5.6, 5.0, 4.4, 5.3, 4.9, 5.2, 4.6, 5.5, 51, 49]) * scale
    assert 'The group "A" has at least 2 outliers' in shape_cautions(values, "A")[0]


def test_skew_is_reported_with_its_size():
    values = -np.log(np.linspace(0.01, 0.99, 60))
    assert "strongly skewed (skewness 1.64)" in shape_cautions(values, "A")[-1]  # scipy.stats.skew


def test_too_little_data_gets_no_caution():
    assert shape_cautions([1, 1, 90, None], "A") == shape_cautions([3] * 9, "A") == ()
