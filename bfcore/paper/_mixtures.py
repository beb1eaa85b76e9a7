"""T as a mixture of Student laws: the Euler–Beta integral, and the finite form for even df."""

import math
from collections.abc import Callable
from fractions import Fraction

from mpmath import mp, mpf
from mpmath.libmp import NoConvergence

from .._errors import InputError
from ._law import Law, real
from ._precision import MAX_TERMS, integrate

_MAX_FINITE_DF = 2000

# A function of (t, df, scale): the density or the tail at t of Student's variable over `scale`.
Student = Callable[[mpf, int, mpf], mpf]


def student_pdf(t: mpf, df: int, scale: mpf) -> mpf:
    half = mpf(df) / 2
    peak = scale * mp.rf(half, 0.5) / mp.sqrt(mp.pi * df)
    return peak * (1 + (t * scale) ** 2 / df) ** -(half + 0.5)


def student_sf(t: mpf, df: int, scale: mpf) -> mpf:
    """The incomplete beta function, by whichever of its two positive series is the shorter."""
    half, square = mpf(df) / 2, (t * scale) ** 2
    if square < min(df, mp.prec):
        with mp.extraprec(int(square) + 10):  # The tail is above exp(−t²/2)/4t.
            square = (t * scale) ** 2
            series = mp.hyp2f1(half + 0.5, 1, 1.5, square / (df + square), maxterms=MAX_TERMS)
            return 0.5 - t * student_pdf(t, df, scale) * series
    # Summed here because, for x near 1, mpmath's ₂F₁ turns to a transformation that cancels.
    x, term, series = df / (df + square), mpf(1), mpf(0)
    for k in range(MAX_TERMS):
        series += term
        if term < mp.eps * (1 - x):
            return t * student_pdf(t, df, scale) * series / df
        term *= x * (half + 0.5 + k) / (half + 1 + k)
    raise NoConvergence


def euler_beta(student: Student, law: Law, t: Fraction) -> list[mpf]:
    """The mean over U ~ Beta(a, b) of Student's law with N df, scaled by √k(U)."""
    (a, b), (A, B), at = law.shapes, law.scaled(t), real(t)
    first, second = (real(law.df * weight) for weight in law.weights)
    # In logit U the integrand is close to a beta density with this mode and spread.
    mode, spread = a / b * real((1 + B) / (1 + A)), 2 * mp.sqrt(1 / a + 1 / b)

    def given(x: mpf) -> mpf:
        odds = mode * mp.exp(spread * x)
        k = (first * odds + second) / (1 + odds)
        return odds**a / (1 + odds) ** (a + b) * student(at, law.df, mp.sqrt(k))

    return [spread * integrate(given, a + b) / mp.beta(a, b)]


def finite(student: Student, law: Law, t: Fraction) -> list[mpf]:
    """Partial fractions make V a signed mixture of gamma laws, and T one of Student laws."""
    if law.df1 % 2 or law.df2 % 2:
        raise InputError(
            "The finite form needs even degrees of freedom in both groups, that is, odd n1 and n2; "
            f"these are {law.df1 + 1} and {law.df2 + 1}."
        )
    if law.weights[0] == law.weights[1]:  # The two poles merge, leaving one term.
        return [student(real(t), law.df, mpf(1))]
    if law.df > _MAX_FINITE_DF:
        raise InputError(f"The finite form is limited to {_MAX_FINITE_DF} degrees of freedom.")
    terms = []
    for side in (law, law.swapped()):
        a, b, (own, other) = side.df1 // 2, side.df2 // 2, side.weights
        lead, step = real(own / (own - other)) ** b, real(other / (other - own))
        for j in range(1, a + 1):
            weight = math.comb(a + b - j - 1, a - j) * lead * step ** (a - j)
            terms.append(weight * student(real(t), 2 * j, mp.sqrt(real(2 * j * own))))
    return terms
