"""The density as a Mellin–Barnes integral, as its residues, and as Gauss's function.

Like every form, each takes t ≥ 0 and returns terms whose sum is the value, so that the caller
can see how many digits cancel.
"""

from collections.abc import Iterator
from fractions import Fraction

from mpmath import mp, mpf
from mpmath.libmp import NoConvergence

from .._errors import InputError
from ._law import Law, real
from ._precision import MAX_TERMS, decades, integrate

# With c − a above this, Gauss's series is short even near 1, where mpmath would turn to a
# transformation that cancels heavily.
_QUICK_SERIES = 100


def _reduced(law: Law, t: Fraction) -> tuple[mpf, mpf, Fraction, mpf]:
    """a, b, z and C, with the groups ordered so that z ≤ 1."""
    law = law.ordered()
    u, v = (weight / (1 + weight * t**2) for weight in law.weights)
    a, b = law.shapes
    return a, b, u / v, law.envelope(t) * mp.sqrt(real(v) / mp.pi)


def gauss(first: mpf, a: mpf, c: mpf, z: Fraction) -> mpf:
    """₂F₁(first, a; c; 1−z) for 0 < z ≤ 1, with enough digits that 1−z still holds z."""
    with mp.extradps(decades(z)):
        x = real(1 - z)
        if c - a > max(first, _QUICK_SERIES):
            term, total, negligible = mpf(1), mpf(0), mp.eps * real(z)
            for k in range(MAX_TERMS):
                total += term
                factor = (first + k) * (a + k) / ((c + k) * (k + 1))  # Once below 1, it stays so.
                if factor < 1 and abs(term) < negligible * total:
                    return total
                term *= factor * x
        try:
            return mp.hyp2f1(first, a, c, x, maxterms=MAX_TERMS)
        except ValueError as error:  # How mpmath reports that its own precision ran out.
            raise NoConvergence from error


def hypergeometric_pdf(law: Law, t: Fraction) -> list[mpf]:
    """C · Γ(a+b+½)/Γ(a+b) · ₂F₁(−½, a; a+b; 1−z)."""
    a, b, z, C = _reduced(law, t)
    return [C * mp.rf(a + b, 0.5) * gauss(mpf(-0.5), a, a + b, z)]


def log_ratio_score(law: Law, t: Fraction) -> list[mpf]:
    """∂ log f/∂ log(var_ratio), from the Gauss form."""
    a, b, z, _ = _reduced(law, t)
    ordered = law.ordered()
    (A, B), p, q = ordered.scaled(t), ordered.p, 1 - ordered.p
    slope = gauss(mpf(0.5), a + 1, a + b + 1, z) / gauss(mpf(-0.5), a, a + b, z)
    terms = [
        -a * real(q * A / (1 + A)),
        b * real(p * B / (1 + B)),
        -real(p / (1 + B)) / 2,
        a / (2 * (a + b)) * slope * real(z * (q / (1 + A) + p / (1 + B))),
    ]
    return terms if ordered is law else [-term for term in terms]


def mellin_barnes_pdf(law: Law, t: Fraction) -> list[mpf]:
    """The contour integral of G(s) = Γ(−s) Γ(s−½) Γ(a+s) Γ(b+½−s) zˢ along Re s = ¼."""
    a, b, ratio, C = _reduced(law, t)
    z = real(ratio)

    def along_line(x: mpf) -> mpf:
        s = mp.mpc(1, x) / 4  # The nearest poles are then at x = ±i.
        return (
            mp.gamma(-s) * mp.gamma(s - 0.5) * mp.gamma(a + s) * mp.gamma(b + 0.5 - s) * z**s
        ).real / (8 * mp.pi)

    # That line leaves s = 0 and s = ½ on the wrong sides.
    at_zero = mp.gamma(-0.5) * mp.gamma(a) * mp.gamma(b + 0.5)
    at_half = mp.gamma(-0.5) * mp.gamma(a + 0.5) * mp.gamma(b) * mp.sqrt(z)
    line = integrate(along_line, a + b, even=True, beside=at_zero + at_half)
    return _scaled_contour([line, at_zero, at_half], a, b, C)


def residue_series_pdf(law: Law, t: Fraction) -> list[mpf]:
    """The same integral, closed to the right over the poles at s = k and s = b+½+k."""
    a, b, ratio, C = _reduced(law, t)
    if ratio == 1:
        raise InputError(
            "The residue series diverges at this variance ratio, where T is exactly Student's. "
            "Use the hypergeometric form."
        )
    z, m = real(ratio), b + 0.5
    if m + (a + b + mp.prec * mp.ln2) * z / real(1 - ratio) > MAX_TERMS:
        raise NoConvergence
    first = mp.gamma(-0.5) * mp.gamma(a) * mp.gamma(m)
    if mp.isint(m):
        simple = _ladder(first, mpf(0), a, b, z)
        terms = [next(simple) for _ in range(int(m))] + list(_double_poles(a, b, z))
    else:
        second = mp.gamma(-m) * mp.gamma(b) * mp.gamma(a + m) * z**m
        terms = [*_ladder(first, mpf(0), a, b, z), *_ladder(second, m, a, b, z)]
    return _scaled_contour(terms, a, b, C)


def _scaled_contour(terms: list[mpf], a: mpf, b: mpf, C: mpf) -> list[mpf]:
    factor = C / (mp.gamma(-0.5) * mp.gamma(a) * mp.gamma(b))
    return [factor * term for term in terms]


def _ladder(term: mpf, s: mpf, a: mpf, b: mpf, z: mpf) -> Iterator[mpf]:
    """The terms at the poles s, s+1, …, given the first, until the rest is below rounding."""
    largest = abs(term)
    for _ in range(MAX_TERMS):
        yield term
        growth = z * (a + s) / (s + 0.5 - b)  # Past s = b it falls, and bounds the term ratio.
        if s > b and growth < 1 and abs(term) < mp.eps * largest * (1 - growth):
            return
        term, s = term * growth * (s - 0.5) / (s + 1), s + 1
        largest = max(largest, abs(term))
    raise NoConvergence


def _double_poles(a: mpf, b: mpf, z: mpf) -> Iterator[mpf]:
    """The logarithmic terms: for odd ν₂ the two ladders coincide from s = m = b+½ onwards."""
    m = b + 0.5
    first = -((-1) ** int(m)) * mp.gamma(b) * mp.gamma(a + m) * z**m / mp.factorial(m)
    bracket = mp.log(z) + mp.psi(0, b) + mp.psi(0, a + m) - mp.psi(0, m + 1) - mp.psi(0, 1)
    for j, term in enumerate(_ladder(first, m, a, b, z)):
        yield term * bracket
        bracket += 1 / (b + j) + 1 / (a + m + j) - 1 / (m + j + 1) - mpf(1) / (j + 1)
