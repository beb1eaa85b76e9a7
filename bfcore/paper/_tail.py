"""The upper tail as Appell's function and as an elementary integral, for t > 0."""

from fractions import Fraction

from mpmath import mp, mpf

from ._law import Law, real
from ._precision import binomial_product, integrate

_SERIES_TERMS = 4000  # Beyond this many terms, Euler's integral is the quicker way to F₁.


def elementary_sf(law: Law, t: Fraction) -> list[mpf]:
    """(1+A)^−a (1+B)^−b · (1/π) ∫₀^∞ (1+xu²)^−a (1+yu²)^−b du/(1+u²)."""
    a, b = law.shapes
    x, y = (real(value / (1 + value)) for value in law.scaled(t))
    width = 1 / mp.sqrt(1 + a * x + b * y)

    def integrand(s: mpf) -> mpf:
        u2 = (width * mp.sinh(s)) ** 2
        return (1 + x * u2) ** -a * (1 + y * u2) ** -b * width * mp.cosh(s) / (1 + u2)

    return [law.envelope(t) * integrate(integrand, a + b, even=True) / (2 * mp.pi)]


def appell_sf(law: Law, t: Fraction) -> list[mpf]:
    """(1+A)^−a (1+B)^−b · B(a+b+½, ½)/2π · F₁(½; a, b; a+b+1; 1/(1+A), 1/(1+B))."""
    a, b = law.shapes
    gaps = [real(value / (1 + value)) for value in law.scaled(t)]
    by = _appell_series if min(gaps) * _SERIES_TERMS > mp.prec * mp.ln2 else _appell_integral
    return [law.envelope(t) * mp.beta(a + b + 0.5, 0.5) / (2 * mp.pi) * by(a, b, *gaps)]


def _appell_series(a: mpf, b: mpf, gap1: mpf, gap2: mpf) -> mpf:
    """F₁(½; a, b; a+b+1; 1−gap1, 1−gap2), summing its double series along the diagonals."""
    total, factor = mpf(0), mpf(1)
    for m, diagonal in enumerate(binomial_product(a, b, 1 - gap1, 1 - gap2)):
        term = factor * diagonal
        total += term
        if term < mp.eps * min(gap1, gap2):  # The terms fall faster than the larger argument.
            break
        factor *= (m + 0.5) / (a + b + 1 + m)
    return total


def _appell_integral(a: mpf, b: mpf, gap1: mpf, gap2: mpf) -> mpf:
    """The same function from Euler's integral, taken over the logit of its variable."""
    mode = 1 / (1 + a * gap1 + b * gap2)

    def integrand(x: mpf) -> mpf:
        odds = mode * mp.exp(2 * x)
        return 2 * mp.sqrt(odds) / (1 + odds) * (1 + gap1 * odds) ** -a * (1 + gap2 * odds) ** -b

    return integrate(integrand, a + b) / mp.beta(0.5, a + b + 0.5)
