"""Reference values in mpmath, by routes that share no formula with the engine's fast path."""

from mpmath import mp, mpf

precise = mp.workdps(40)


def student_sf(t, df):
    """P(T > t) for t ≥ 0, from the incomplete beta function's series or continued fraction."""
    t, a = mpf(t), mpf(df) / 2
    x, y = df / (df + t * t), t * t / (df + t * t)
    front = x**a * mp.sqrt(y) / mp.beta(a, 0.5)
    if y < 0.5 and a * y < 15:
        return 0.5 - front * mp.hyp2f1(a + 0.5, 1, 1.5, y)
    fraction = mpf(1)
    for m in range(60, -1, -1):
        fraction = 1 + (m + 1) * (-0.5 - m) * x / ((a + 2 * m + 1) * (a + 2 * m + 2)) / fraction
        fraction = 1 - (a + m) * (a + m + 0.5) * x / ((a + 2 * m) * (a + 2 * m + 1)) / fraction
    return front / (2 * a * fraction)


def student_pdf(t, df):
    return (1 + t * t / df) ** (-mpf(df + 1) / 2) / (mp.sqrt(df) * mp.beta(mpf(df) / 2, 0.5))


def _over_beta(function, nu1, nu2, centre):
    """E[function(U, 1 − U)] for U ~ Beta(ν₁/2, ν₂/2): the trapezoid rule in logit U, outwards."""
    a, b = mpf(nu1) / 2, mpf(nu2) / 2
    step = min(mpf("0.5"), mp.sqrt(1 / a + 1 / b)) * mpf("0.45")
    total = 0
    for direction, k in ((1, 0), (-1, 1)):
        while True:
            odds = mp.exp(centre + direction * k * step)
            u, v = odds / (1 + odds), 1 / (1 + odds)
            term = u**a * v**b * function(u, v)
            total, k = total + term, k + 1
            if term < total * 1e-18:
                break
    return total * step / mp.beta(a, b)


def _mixture(given_root_k, t, n1, n2, var_ratio):
    t, nu1, nu2 = mpf(t), n1 - 1, n2 - 1
    g, h = mpf(var_ratio) / n1, mpf(1) / n2
    c1, c2 = g / (g + h) / nu1, h / (g + h) / nu2
    centre = mp.log(nu1 * (1 + c2 * t * t) / (nu2 * (1 + c1 * t * t)))
    return _over_beta(
        lambda u, v: given_root_k(mp.sqrt((nu1 + nu2) * (c1 * u + c2 * v))), nu1, nu2, centre
    )


@precise
def log_sf(t, n1, n2, var_ratio):
    tail = _mixture(lambda r: student_sf(t * r, n1 + n2 - 2), t, n1, n2, var_ratio)
    return float(mp.log(tail))


@precise
def log_pdf(t, n1, n2, var_ratio):
    density = _mixture(lambda r: r * student_pdf(t * r, n1 + n2 - 2), t, n1, n2, var_ratio)
    return float(mp.log(density))


@precise
def log_student_sf(t, df):
    return float(mp.log(student_sf(t, mpf(df))))


@mp.workdps(25)
def log_fisher_sf(t, n1, n2, p):
    """log P(√p·T₁ + √(1−p)·T₂ > t), as a convolution of the two Student laws."""
    s, c = mp.sqrt(p), mp.sqrt(1 - mpf(p))

    def integrand(x):
        rest = (t - s * x) / c
        tail = student_sf(abs(rest), n2 - 1)
        return student_pdf(x, n1 - 1) * (tail if rest > 0 else 1 - tail)

    peaks = (0, t * s, t / s)
    scale = max(map(integrand, peaks))
    offsets = [0] + [sign * 8**k for sign in (-1, 1) for k in range(int(mp.log(2 + t / s, 8)) + 2)]
    points = [-mp.inf, *sorted({peak + offset for peak in peaks for offset in offsets}), mp.inf]
    with mp.workdps(16):
        return float(
            mp.log(
                scale * mp.quad(mp.workdps(35)(lambda x: integrand(x) / scale), points, maxdegree=4)
            )
        )


@precise
def noncentral_sf(x, df, shift):
    """P((Z + shift)/√(χ²/df) > x), conditioning on Z."""

    def integrand(z):
        return mp.npdf(z) * mp.gammainc(
            mpf(df) / 2, 0, df * ((z + shift) / x) ** 2 / 2, regularized=True
        )

    start = max(-shift, -12)
    with mp.workdps(20):
        return float(mp.quad(integrand, mp.linspace(start, max(start, 0) + 12, 7)))
