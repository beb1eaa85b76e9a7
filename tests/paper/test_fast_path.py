"""The everyday distribution against the arbitrary-precision forms."""

import random
import subprocess
import sys

import pytest
from mpmath import mp

import bfcore
from bfcore import paper


def _designs(seed, count):
    rng = random.Random(seed)
    for _ in range(count):
        n1, n2 = (round(2 * 10 ** rng.uniform(0, rng.choice([1, 3]))) for _ in range(2))
        yield rng, (n1, n2, 10 ** rng.uniform(-5, 5))


def test_log_density_and_log_tail():
    for rng, design in _designs(1, 40):
        t, law = 10 ** rng.uniform(-2, 3), bfcore.behrens_fisher(*design)
        for fast, slow in ((law.logpdf, paper.pdf), (law.logsf, paper.sf)):
            expected = float(mp.log(slow(t, *design, digits=16)))
            assert fast(t) == pytest.approx(expected, rel=1e-12), (t, design)


def test_moments():
    for rng, design in _designs(2, 60):
        k = 2 * rng.randint(1, 5)
        expected = float(paper.absolute_moment(k, *design, digits=16))
        assert bfcore.behrens_fisher(*design).moment(k) == pytest.approx(expected, rel=1e-11), (
            design
        )


@pytest.mark.parametrize(
    "design", [(2, 3, 1e12), (2, 30, 1e-9), (3, 2, 1), (2, 2, 5), (3, 500, 1e30)]
)
def test_variance_where_one_group_alone_would_have_none(design):
    expected = float(paper.absolute_moment(2, *design, digits=16))
    assert bfcore.behrens_fisher(*design).var() == pytest.approx(expected, rel=1e-11)


def test_the_everyday_test_imports_none_of_this():
    code = (
        "import sys, bfcore; bfcore.bf_test([1, 2, 4], [3, 5, 9, 4]).confidence_interval();"
        "print([name for name in ('bfcore.paper', 'mpmath', 'scipy.interpolate', 'matplotlib')"
        " if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
