"""The arbitrary-precision forms against each other, and against the definition of T."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
from mpmath import mp, mpf
from scipy import integrate, stats

from bfcore import InputError, paper

# t, n1, n2, var_ratio, and the forms that do not apply there.
POINTS = [
    (2.1, 5, 9, 4, {"ramanujan"}),
    (2.1, 5, 10, 0.05, {"ramanujan", "finite"}),  # Double poles: the logarithmic case.
    (12, 4, 7, "1/3", {"finite"}),
    (30, 3, 5, 2, set()),
    (0.3, 2, 2, 1e-3, {"ramanujan", "finite"}),
    (1e-7, 6, 3, 1e9, {"ramanujan", "finite"}),
    (2.5, 401, 8, 1, {"ramanujan", "finite"}),  # Where SciPy's ₂F₁ gives NaN.
    (1e40, 3, 7, 1e-20, {"residue-series"}),
]


def relative(value, expected):
    with mp.workdps(200):
        return abs(value / expected - 1)


@pytest.mark.parametrize(("t", "n1", "n2", "ratio", "refusing"), POINTS)
@pytest.mark.parametrize(
    ("function", "forms"), [(paper.pdf, paper.PDF_FORMS), (paper.sf, paper.SF_FORMS)]
)
def test_forms_agree_or_refuse(function, forms, t, n1, n2, ratio, refusing):
    reference = function(t, n1, n2, ratio, digits=30)
    for form in forms[1:]:
        if form in refusing:
            with pytest.raises(InputError, match=r"diverges|too slowly|needs even"):
                function(t, n1, n2, ratio, form=form, digits=18)
        else:
            assert relative(function(t, n1, n2, ratio, form=form, digits=18), reference) < 1e-18


def test_every_form_reaches_forty_five_digits():
    for function, forms in ((paper.pdf, paper.PDF_FORMS), (paper.sf, paper.SF_FORMS)):
        reference = function(9, 3, 5, 0.7, form="finite", digits=90)
        for form in forms:
            assert relative(function(9, 3, 5, 0.7, form=form, digits=45), reference) < 1e-45


def test_against_the_double_integral_that_defines_the_law():
    t, n1, n2, ratio = 1.7, 4, 7, 2.5
    g, h = ratio / n1, 1 / n2

    def mean(conditional):
        def integrand(r2, r1):  # Over the roots of the two chi-square variables.
            scale = math.sqrt((g * r1**2 / 3 + h * r2**2 / 6) / (g + h))
            weight = math.sqrt(2 / math.pi) / 8 * r1**2 * r2**5 * math.exp(-(r1**2 + r2**2) / 2)
            return weight * conditional(scale)

        return integrate.dblquad(integrand, 0, 12, 0, 12, epsabs=1e-13, epsrel=1e-12)[0]

    tail = mean(lambda s: math.erfc(t * s / math.sqrt(2)) / 2)
    density = mean(lambda s: s * math.exp(-((t * s) ** 2) / 2) / math.sqrt(2 * math.pi))
    assert relative(paper.sf(t, n1, n2, ratio), tail) < 1e-11
    assert relative(paper.pdf(t, n1, n2, ratio), density) < 1e-11


@pytest.mark.parametrize(
    ("ratio", "df"), [(Fraction(5 * 4, 9 * 8), 12), (1e-300, 8), (1e300, 4)], ids=str
)
def test_student_limits(ratio, df):
    for form in ("appell", "elementary", "finite"):
        assert relative(paper.sf(2, 5, 9, ratio, form=form, digits=15), stats.t.sf(2, df)) < 1e-14
    for form in ("hypergeometric", "mellin-barnes", "euler-beta", "finite"):
        assert relative(paper.pdf(2, 5, 9, ratio, form=form, digits=15), stats.t.pdf(2, df)) < 1e-14


def test_finite_form_survives_its_cancellation():
    nearly_student = 1 + Fraction(1, 10**25)  # About 475 digits cancel.
    value = paper.sf(2, 21, 21, nearly_student, form="finite", digits=25)
    assert relative(value, paper.sf(2, 21, 21, nearly_student)) < 1e-25


def test_residue_series_survives_its_cancellation():
    for n2 in (41, 42):
        value = paper.pdf(2, 41, n2, 0.7, form="residue-series", digits=25)
        assert relative(value, paper.pdf(2, 41, n2, 0.7)) < 1e-25


@pytest.mark.parametrize("design", [(10**6, 10**6, 30), (10**9, 10**12, 1e-5), (300, 300, 1e4)])
def test_very_large_groups(design):
    for function, other in ((paper.pdf, "mellin-barnes"), (paper.sf, "euler-beta")):
        value = function(2, *design, form=other, digits=16)
        assert relative(value, function(2, *design, digits=20)) < 1e-16


def test_hopeless_cases_are_refused():
    with pytest.raises(InputError, match="cancellation"):
        paper.pdf(2, 41, 41, 1 + Fraction(1, 10**200), form="finite")
    with pytest.raises(InputError, match="too slowly"):
        paper.pdf(2, 10, 10, 1.00001, form="residue-series")
    with pytest.raises(InputError, match="exactly Student"):
        paper.pdf(2, 10, 10, 1, form="residue-series")


def test_symmetries():
    assert paper.sf(0, 4, 9, 3) == 0.5
    assert paper.pdf(-2, 4, 9, 3) == paper.pdf(2, 4, 9, 3)
    assert paper.cdf(-2, 4, 9, 3) == paper.sf(2, 4, 9, 3)
    assert relative(paper.sf(2, 9, 4, "1/3"), paper.sf(2, 4, 9, 3)) < 1e-30
    with mp.workdps(40):
        assert abs(paper.cdf(2, 4, 9, 3) + paper.sf(2, 4, 9, 3) - 1) < 1e-30


def test_arguments_are_taken_exactly_and_the_global_precision_is_left_alone():
    with mp.workdps(5):
        text = paper.pdf("0.1", 4, 9, 3)
        assert mp.dps == 5
    assert text == paper.pdf(Fraction(1, 10), np.int64(4), 9.0, mpf(3))
    assert 1e-22 < relative(paper.pdf(0.1, 4, 9, 3), text) < 1e-17
    assert paper.sf(mpf(-1.5), 4, 9, 3) == paper.sf(-1.5, 4, 9, 3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"t": math.nan}, "t must be one finite"),
        ({"t": [1, 2]}, "t must be one finite"),
        ({"t": "two"}, "t must be one finite"),
        ({"n1": 1}, "n1 must be a whole"),
        ({"n2": 3.5}, "n2 must be a whole"),
        ({"var_ratio": 0}, "above 0"),
        ({"var_ratio": math.inf}, "var_ratio must be one finite"),
        ({"var_ratio": True}, "var_ratio must be one finite"),
        ({"var_ratio": "1e-9999"}, "between 1e-1000"),
        ({"digits": 0}, "digits must"),
        ({"digits": 10**6}, "at most"),
        ({"form": "gauss"}, "form must be one of"),
    ],
)
def test_bad_input(changes, message):
    for function in (paper.pdf, paper.sf, paper.cdf):
        with pytest.raises(InputError, match=message):
            function(**{"t": 1, "n1": 4, "n2": 5, "var_ratio": 2, **changes})


def test_ramanujan_coefficients_match_their_closed_form():
    n1, n2, ratio = 4, 7, 3
    with mp.workdps(40):
        a, b, p = mpf(3) / 2, mpf(3), mpf(ratio * n2) / (ratio * n2 + n1)
        rate1, rate2 = 3 / p, 6 / (1 - p)
        for m in (0, 1, 2, 25):
            inner = mp.fsum(
                mp.binomial(m, j) * mp.rf(a, j) * mp.rf(b, m - j) * rate1**j * rate2 ** (m - j)
                for j in range(m + 1)
            )
            expected = rate1**a * rate2**b * mp.rf(a + b + m, 0.5) / mp.sqrt(mp.pi) * inner
            assert relative(paper.ramanujan_coefficient(m, n1, n2, ratio), expected) < 1e-30


def test_ramanujan_bound_holds_and_is_tight():
    rng, shares = random.Random(5), []
    for _ in range(60):
        design = rng.randint(2, 12), rng.randint(2, 12), 10 ** rng.uniform(-1.5, 1.5)
        t, density = 10 ** rng.uniform(0.7, 2.3), rng.random() < 0.5
        truth = (paper.pdf if density else paper.sf)(t, *design, digits=60)
        for terms in (1, 2, 3, 8):
            try:
                value, bound = paper.ramanujan_series(t, *design, terms=terms, density=density)
            except InputError:
                continue
            assert bound < value
            with mp.workdps(80):
                shares.append(abs(value - truth) / bound)
    assert len(shares) > 100
    assert 0.99 < max(shares) <= 1
    assert np.median(np.array(shares, dtype=float)) > 0.5


def test_ramanujan_bound_holds_where_the_series_diverges():
    with pytest.raises(InputError, match=r"diverges.*1\.41421"):
        paper.sf(1.4, 2, 2, 1, form="ramanujan")
    value, bound = paper.ramanujan_series(1.4, 2, 2, 1, terms=1)
    assert abs(value - stats.t.sf(1.4, 2)) < bound < value


@pytest.mark.parametrize("terms", [1, 2, 5, 400])
def test_ramanujan_refuses_a_useless_bound(terms):
    with pytest.raises(InputError, match=r"no use.*14\.1421"):
        paper.ramanujan_series(9, 21, 21, "1/9", terms=terms)


def test_ramanujan_bad_input():
    with pytest.raises(InputError, match="above 0"):
        paper.ramanujan_series(-30, 3, 3, 1, terms=2)
    with pytest.raises(InputError, match="terms must"):
        paper.ramanujan_series(30, 3, 3, 1, terms=0)
    with pytest.raises(InputError, match="m must"):
        paper.ramanujan_coefficient(-1, 3, 3, 1)


@pytest.mark.parametrize("t", [0.05, 0.9, 2, 15])
def test_saddle_point_against_numerical_derivatives(t):
    with mp.workdps(40):
        p = mpf(27) / 31  # n = 4 and 9, ratio 3.
        A, B = p * mpf(t) ** 2 / 3, (1 - p) * mpf(t) ** 2 / 8

        def cumulant(s):
            return -mp.log(1 - 2 * s) / 2 - 1.5 * mp.log(1 + 2 * s * A) - 4 * mp.log(1 + 2 * s * B)

        low, high = -1 / (2 * A), mpf(0.5)
        for _ in range(130):
            s = (low + high) / 2
            low, high = (s, high) if mp.diff(cumulant, s) < 0 else (low, s)
        w, u = mp.sign(s) * mp.sqrt(-2 * cumulant(s)), s * mp.sqrt(mp.diff(cumulant, s, 2))
        expected = (1 - mp.ncdf(w) + mp.npdf(w) * (1 / u - 1 / w)) / 2
    value = paper.saddle_point_sf(t, 4, 9, 3, digits=25)
    assert relative(value, expected) < 1e-25
    assert relative(value, paper.sf(t, 4, 9, 3, digits=6)) < 0.15


def test_saddle_point_is_continuous_at_its_special_points():
    step = Fraction(1, 10**40)
    for t in (0, 1):
        for side in (-step, step):
            nearby = paper.saddle_point_sf(t + side, 4, 9, 3)
            assert relative(nearby, paper.saddle_point_sf(t, 4, 9, 3)) < 1e-30


@pytest.mark.parametrize("k", [-0.5, 0, 1, 2, 5.5, 8])
def test_moments_integrate_the_density(k):
    def integrand(x):  # In x = log t.
        return 2 * math.exp((k + 1) * x) * float(paper.pdf(math.exp(x), 4, 9, 0.4, digits=13))

    step, low, high = 0.25, -26 / (k + 1), 3 + 26 / (11 - k)
    expected = step * math.fsum(integrand(x) for x in np.arange(low, high, step))
    assert relative(paper.absolute_moment(k, 4, 9, 0.4), expected) < 1e-9


def test_moments_at_the_edges():
    assert relative(paper.absolute_moment(2, 6, 6, 1), mpf(10) / 8) < 1e-30
    assert paper.absolute_moment(11, 4, 9, 2) == paper.absolute_moment(-1, 4, 9, 2) == mp.inf
    # Finite at every ratio, but growing without bound towards Student's law with 1 df.
    growth = paper.absolute_moment(3, 2, 9, "1e120") / paper.absolute_moment(3, 2, 9, "1e100")
    assert relative(growth, mpf(10) ** 20) < 1e-14


@pytest.mark.parametrize(
    "point",
    [(2, 5, 10, 4), (2, 5, 10, "1/40"), (0, 3, 3, 7), (-40, 2, 30, 1), (1, 6, 6, "1.000001")],
)
def test_gradient_matches_a_central_difference(point):
    *rest, ratio = point
    step = Fraction(1, 10**20)
    with mp.workdps(70):
        above, below = (paper.pdf(*rest, Fraction(ratio) + d, digits=60) for d in (step, -step))
        expected = mp.log(above / below) * 10**20 / 2
    assert relative(paper.logpdf_gradient(*point), expected) < 1e-30


def test_gradient_vanishes_where_the_law_is_students():
    student = Fraction(5 * 4, 9 * 8)
    assert paper.logpdf_gradient(3, 5, 9, student) == 0
    assert 0 < abs(paper.logpdf_gradient(3, 5, 9, student + Fraction(1, 10**30))) < 1e-28
