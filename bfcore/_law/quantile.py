"""Upper quantiles of T, by safeguarded Newton steps in log t from Welch's value."""

import numpy as np
from scipy.special import stdtrit

from .._numerics.elementwise import Values, larger, smaller, where
from .._numerics.roots import find_root
from .shares import welch_df
from .tail import LOG_HALF, log_pdf, log_sf

_LOG_SMALLEST = -40.0  # The tail is ½ to the last bit below this log t.
LOG_LARGEST = float(np.log(np.finfo(float).max))


def upper_quantile(log_tail: Values, nu1: Values, nu2: Values, p: Values, q: Values) -> Values:
    """The t ≥ 0 with log P(T > t) = log_tail."""
    target = larger(log_tail, -np.finfo(float).max)
    start = _welch_start(target, welch_df(nu1, nu2, p, q))
    log_t = find_root(_miss, start, _LOG_SMALLEST, LOG_LARGEST, (target, nu1, nu2, p, q), 1e-12)
    overflow = (log_t > LOG_LARGEST - 1e-9) | (log_tail == -np.inf)
    return where(log_tail >= LOG_HALF, 0.0, where(overflow, np.inf, np.exp(log_t)))


def _welch_start(log_tail: Values, df: Values) -> Values:
    log_t = np.log(-stdtrit(df, np.exp(log_tail)))
    # Where SciPy gives no answer, solve (1 + t²/df)^(−df/2) = 2·tail.
    power = 2 * (LOG_HALF - log_tail) / df
    rough = (np.log(df) + power + np.log(-np.expm1(-power))) / 2
    start = where(abs(log_t) < np.inf, log_t, where(power > 0, rough, 0.0))
    return smaller(larger(start, _LOG_SMALLEST), LOG_LARGEST)


def _miss(log_t: Values, target: Values, *law: Values) -> tuple[Values, Values]:
    """The miss in the log tail and its slope, as shares of the target."""
    t = np.exp(log_t)
    log_tail = log_sf(t, *law)
    return 1 - log_tail / target, np.exp(log_t + log_pdf(t, *law) - log_tail) / target
