"""The Euler–Beta mixture: expectations over U ~ Beta(a, b).

Given U, the statistic T is Student's with N degrees of freedom divided by √k(U), and the estimated
ratio is fixed. The variable of integration is its error, z = ℓ̂ − ℓ = logit U − log(ν₁/ν₂).
"""

import numpy as np
from scipy.special import gammaln

from .._numerics.elementwise import Values, replace
from .._numerics.quadrature import LogIntegrand, log_integral

_DEPTH = 30.0  # Mass below exp(−_DEPTH) of the answer is left out.
_AROUND_CENTRE = np.array([-6.0, -2.5, 0.0, 2.5, 6.0])  # In standard deviations of z.
_ACROSS = np.linspace(0, 1, 4)


def log_expectation(
    log_function: LogIntegrand, nu1: Values, nu2: Values, log_floor: Values, breaks: Values
) -> Values:
    """log E[exp(log_function(row, z))], for each row of the 1-D arguments.

    ``log_floor`` is a lower bound on the log of the answer over the function's largest value.
    ``breaks`` holds, for each row, values of z at which the function has a kink or turns.
    """
    a, b = nu1 / 2, nu2 / 2
    depth = _DEPTH - log_floor
    spread = np.sqrt(1 / a + 1 / b)
    low = -(depth / a + np.sqrt(2 * depth) * spread)[:, None]
    high = (depth / b + np.sqrt(2 * depth) * spread)[:, None]
    edges = np.hstack([low + (high - low) * _ACROSS, spread[:, None] * _AROUND_CENTRE, breaks])
    log_mode = (_stirling_rest(a + b) - _stirling_rest(a) - _stirling_rest(b)) - np.log(
        np.sqrt(2 * np.pi) * spread
    )
    # The density's formula cancels least with the smaller group first.
    sign, weight, total = np.where(a <= b, 1.0, -1.0), np.minimum(a, b) / (a + b), a + b

    def log_integrand(row: Values, z: Values) -> Values:
        return log_function(row, z) - total[row] * _deviance(sign[row] * z, weight[row])

    return log_mode + log_integral(log_integrand, np.clip(edges, low, high))


def log_k(z: Values, nu1: Values, nu2: Values, log_p: Values, log_q: Values) -> Values:
    """log k(U), where k(U) = N(pU/ν₁ + q(1−U)/ν₂) = (p·eᶻ + q)/(eᶻ·ν₁/N + ν₂/N)."""
    total = nu1 + nu2
    pooled = np.logaddexp(z + np.log(nu1 / total), np.log(nu2 / total))
    return np.logaddexp(z + log_p, log_q) - pooled


def _deviance(z: Values, w: Values) -> Values:
    """log(1 − w + w·eᶻ) − wz: how far the log density of z lies below its mode, over a + b."""
    value = np.log1p(w * np.expm1(z)) - w * z
    value = replace(value, z > 700, lambda z, w: np.log(w) + (1 - w) * z, z, w)
    return replace(value, abs(z) < 1e-3, _deviance_series, z, w)


def _deviance_series(z: Values, w: Values) -> Values:
    """The same near 0, where it cancels, from the cumulants of a Bernoulli variable."""
    v, skew = w * (1 - w), 1 - 2 * w
    return (
        v
        * z
        * z
        * (1 / 2 + z * (skew / 6 + z * ((1 - 6 * v) / 24 + z * skew * (1 - 12 * v) / 120)))
    )


def _stirling_rest(x: Values) -> Values:
    """log Γ(x) less Stirling's formula. For large x the series avoids the cancellation."""
    direct = gammaln(x) - (x - 0.5) * np.log(x) + x - np.log(2 * np.pi) / 2
    r = 1 / (x * x)
    return np.where(x < 20, direct, (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r / 1680))) / x)
