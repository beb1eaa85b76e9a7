"""Moments of T, from the mixture: E[Tᵏ] = E[t_Nᵏ]·E[k(U)^(−k/2)].

The closed form has a ₂F₁ that SciPy cannot evaluate at ordinary parameters.
"""

import numpy as np

from .._numerics.elementwise import Values, replace, where
from .mixture import log_expectation, log_k

_OVERFLOWS = 302  # From this order on even the normal moment, a lower bound, overflows.


def raw_moment(order: Values, nu1: Values, nu2: Values, p: Values, q: Values) -> Values:
    df = where(p == 0, nu2, where(q == 0, nu1, nu1 + nu2))
    odd, exists = order % 2 == 1, order < df
    value = where(exists, where(odd, 0.0, 1.0), where(odd, np.nan, np.inf))
    even = exists & ~odd & (order > 0)
    value = replace(value, even, lambda k, df: np.exp(_log_student(k, df)), order, df)
    return replace(
        value, even & (order < _OVERFLOWS) & (p > 0) & (q > 0), _mixed, order, nu1, nu2, p, q
    )


def _log_student(order: Values, df: Values) -> Values:
    """log E[t_dfᵏ] for even k: the product of (2i − 1)·df/(df − 2i) over i up to k/2."""
    total = where(order > _OVERFLOWS, np.inf, 0.0)
    for i in range(1, int(min(np.max(order), _OVERFLOWS)) // 2 + 1):
        total += where(2 * i <= order, np.log((2 * i - 1) * (df / (df - 2 * i))), 0.0)
    return total


def _mixed(*args: Values) -> Values:
    order, nu1, nu2, p, q = np.atleast_1d(*args)
    log_p, log_q = np.log(p), np.log(q)

    def log_power(row: Values, z: Values) -> Values:
        return order[row] / -2 * log_k(z, nu1[row], nu2[row], log_p[row], log_q[row])

    # k(U) runs between pN/ν₁ and qN/ν₂, and turns where the two groups contribute equally.
    floor = order / -2 * abs(log_p - log_q - np.log(nu1 / nu2))
    turn = (log_q - log_p)[:, None]
    value = np.exp(
        _log_student(order, nu1 + nu2) + log_expectation(log_power, nu1, nu2, floor, turn)
    )
    return value.reshape(np.shape(args[0]))[()]
