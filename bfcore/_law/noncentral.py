"""The upper tail of the noncentral t: SciPy's where it is sound, and an integral elsewhere.

In SciPy 1.17, ``nctdtr`` gives NaN at scattered points, is slow for a large noncentrality, and has
only absolute accuracy in its far tail.
"""

import numpy as np
from scipy.special import log_ndtr, nctdtr

from .._numerics.elementwise import Values, replace
from .mixture import log_expectation

_LARGEST_SHIFT = 40.0
_AROUND_STEP = np.array([-8.0, 0.0, 8.0])


def noncentral_tail(x: Values, df: Values, shift: Values, scale: Values) -> Values:
    """P((Z + shift)/√(χ²/df) > x) for x ≥ 0, with an error far below ``scale``. 1-D arrays."""
    usual = (abs(shift) < _LARGEST_SHIFT) & (scale >= 1e-4) & (df < 1e6)
    tail = replace(np.full_like(x, np.nan), usual, nctdtr, df, -shift, -x)
    return replace(tail, np.isnan(tail), _by_quadrature, x, df, shift, scale)


def _by_quadrature(x: Values, df: Values, shift: Values, scale: Values) -> Values:
    """E[Φ(shift − x·e^(z/2))], where z = log(χ²/df) is the mixture's z with an infinite ν₂."""
    log_floor = np.log(scale) - 40

    def log_normal_tail(row: Values, z: Values) -> Values:
        return np.logaddexp(log_ndtr(shift[row] - x[row] * np.exp(z / 2)), log_floor[row])

    # Φ steps down where its argument passes 0, over a width of about 2/shift.
    reach = np.maximum(shift, 1.0)[:, None]
    breaks = 2 * np.log(reach / x[:, None]) + 2 * _AROUND_STEP / reach
    return np.exp(
        log_expectation(log_normal_tail, df, np.full_like(df, 1e40), np.log(scale), breaks)
    )
