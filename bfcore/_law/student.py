"""Student's law: SciPy's routines where they are sound, and the fast path (p = 1) elsewhere.

In SciPy 1.17, ``stdtr`` underflows, gives 0 for a huge t and loses digits near t = 0. ``stdtrit``
gives 0 near the median, and an infinity of the wrong sign or a wrong value far in the tail.
"""

import numpy as np
from scipy.special import stdtr, stdtrit

from .._numerics.elementwise import Values, replace
from .quantile import upper_quantile
from .tail import log_sf


def student_tail(t: Values, df: Values) -> tuple[Values, Values]:
    """P(T > t) and its log, for t ≥ 0."""
    tail = stdtr(df, -t)
    return replace((tail, np.log(tail)), (tail < 1e-100) | (t < 1e-3), _own_tail, t, df)


def student_quantile(tail: Values, df: Values) -> Values:
    """The t ≥ 0 with P(T > t) = tail."""
    doubtful = (tail < 1e-30) | (tail > 0.49) | (df > 1e8)
    return replace(-stdtrit(df, tail), doubtful, _own_quantile, tail, df)


def _own_tail(t: Values, df: Values) -> tuple[Values, Values]:
    log_tail = log_sf(t, df, df, 1.0, 0.0)
    return np.exp(log_tail), log_tail


def _own_quantile(tail: Values, df: Values) -> Values:
    return upper_quantile(np.log(tail), df, df, 1.0, 0.0)
